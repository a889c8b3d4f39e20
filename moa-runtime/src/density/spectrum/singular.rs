//! Singular values: Householder reflections make the matrix bidiagonal, and bisection does the rest.

use alloc::vec::Vec;

use num_traits::Float;

use crate::density::formulas::{moa, try_moa};
use crate::{Complex64, Element, ShapeError};

/// The singular values of a matrix whose norm is at most 1, each to within a few roundings of 1.
#[inline]
pub fn singular_values(matrix: Vec<Complex64>, columns: usize) -> Result<Vec<f64>, ShapeError> {
    let rank = columns.min(matrix.len() / columns);
    let squares = bidiagonal(matrix, columns)?;
    Ok(moa!(#![inline] map(|order| bisected(&squares, order), iota(rank))).into_vec())
}

/// The squared entries of the bidiagonal form, from the diagonal and from beside it in turn.
///
/// A step reflects the first row onto its first entry, drops it, and transposes the rest. So the next step does the
/// same to the first column.
#[inline]
fn bidiagonal(mut matrix: Vec<Complex64>, mut columns: usize) -> Result<Vec<f64>, ShapeError> {
    let mut squares = Vec::new();
    while !matrix.is_empty() {
        let (normal, rest) = matrix.split_at_mut(columns);
        let square = moa!(#![inline] normal: <_>; sum(normal.norm_sqr()));
        squares.push(square);
        let (length, (first, phase)) = (Float::sqrt(square), normal[0].to_polar());
        normal[0] += Complex64::from_polar(length, phase);
        let scale = if square >= f64::MIN_POSITIVE { (length * (length + first)).recip() } else { 0.0 };
        let reflected = try_moa! {
            normal: <n>, rest: <_ n>;
            let along = store(scale * reduce@<1>(+, { Complex64::ZERO }, rest *@<1 1> normal.conj()));
            transpose(rest - along outer(*) normal)
        }?;
        columns = reflected.shape()[1];
        matrix = reflected.into_vec();
    }
    Ok(squares)
}

/// The singular value that has `order` others above it.
#[inline]
fn bisected(squares: &[f64], order: usize) -> f64 {
    let (mut low, mut step) = (0.0, 1.0);
    while step > f64::EPSILON / 16.0 {
        low += if count_above(squares, low + step) > order { step } else { 0.0 };
        step /= 2.0;
    }
    low
}

/// How many singular values are above `x`, by Sturm's count. With their negatives, they are the eigenvalues of the
/// tridiagonal matrix that has zeros on its diagonal and the bidiagonal's entries beside it.
#[inline]
fn count_above(squares: &[f64], x: f64) -> usize {
    let next = |Sturm { pivot, negative }, square: f64| {
        let pivot = x - square / pivot;
        let negative = negative + usize::from(pivot < 0.0);
        Sturm { pivot: if pivot == 0.0 { f64::MIN_POSITIVE } else { pivot }, negative }
    };
    let first = Sturm { pivot: x, negative: 0 };
    moa!(#![inline] squares: <_>; reduce(next, first, squares)).negative
}

/// The latest pivot of an elimination, and how many have been negative.
#[derive(Clone, Copy)]
struct Sturm {
    pivot: f64,
    negative: usize,
}

#[diagnostic::do_not_recommend]
impl Element for Sturm {}
