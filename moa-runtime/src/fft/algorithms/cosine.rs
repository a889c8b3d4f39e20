//! The ways to take a cosine transform of type II, `y[k] = 2·Σ x[j]·cos(π·k·(2j + 1) / 2n)`, and its inverse times `2n`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use bytemuck::cast_slice_mut;

use super::RealAlgorithm;
use crate::fft::formulas::{moa, try_moa};
use crate::fft::norm::Scaling;
use crate::fft::paired::table::{self, NARROW_BYTES};
use crate::fft::paired::{LONGEST_PRODUCT, Pass};
use crate::fft::twiddles::Roots;
use crate::simd::lanes::{WIDEST, Width};
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

/// The products of vectors, for each element, that a fast transform of a row costs. One of a column, which must be
/// gathered, costs twice as many.
const MOST_PRODUCTS: usize = 6;
/// A matrix of more elements, with its copy, would leave the second cache.
const LARGEST_MATRIX: usize = 1 << 15;

/// Transforms cells in place: rows, or the columns of matrices.
#[derive(Clone)]
pub struct Cosine<T: 'static> {
    length: usize,
    /// The numbers that a block of cells has in each buffer of the scratch.
    buffer: usize,
    method: Method<T>,
}

#[derive(Clone)]
enum Method<T: 'static> {
    /// A product with the matrix of the definition, or with that of the inverse; and the floats that it makes of a cell.
    Direct(Box<[Pass<T>; 2]>, usize),
    /// Makhoul's. The even samples and then the odd ones in reverse have bins which, times `exp(−πi·k/2n)`, are
    /// `(y[k] − i·y[n − k]) / 2`. Those factors are kept.
    Reordered(Box<RealAlgorithm<T>>, Vec<Complex<T>>),
}

impl<T: Real> Cosine<T> {
    /// For up to `block` rows at once.
    pub fn new(n: usize, block: usize) -> Result<Self, ShapeError> {
        if let Some(plan) = Self::direct([n, 1], block)? {
            return Ok(plan);
        }
        let roots = Roots::new(4 * n)?;
        let shifts = try_moa!(#![inline] map(|k| roots.at::<T>(k), iota(n / 2 + 1)))?.into_vec();
        let buffer = (block * shifts.len()).next_multiple_of(WIDEST);
        Ok(Cosine {
            length: n,
            buffer,
            method: Method::Reordered(Box::new(RealAlgorithm::for_batches(n, block)?), shifts),
        })
    }

    /// For up to `block` matrices of this shape at once, if their columns are short enough for the definition.
    pub fn direct([n, pitch]: [usize; 2], block: usize) -> Result<Option<Self>, ShapeError> {
        // A row that is shorter than the narrowest SIMD vector is padded.
        let along = if pitch == 1 { n.max(NARROW_BYTES / size_of::<T>()) } else { pitch };
        let width = Width::fitting::<T>(along);
        let (lanes, floats) = (width.lanes.max(2), if pitch == 1 { along } else { n * pitch });
        let products = if pitch == 1 { along.div_ceil(lanes) } else { n * pitch.div_ceil(lanes) / pitch };
        let most = if pitch == 1 { MOST_PRODUCTS } else { 2 * MOST_PRODUCTS };
        if products > most || n > LONGEST_PRODUCT || n * pitch > LARGEST_MATRIX {
            return Ok(None);
        }
        let roots = Roots::new(4 * n)?;
        let (kernel, pitches, columns) = match pitch {
            1 => (table::rows_times_table(width), [n, along], along),
            _ => (table::table_times_columns(width), [pitch; 2], n),
        };
        let pass = |is_inverse: bool| {
            Pass::new(kernel, n, pitches).with_matrix([n, columns], &|row, column| {
                let (k, j) = if is_inverse == (pitch == 1) { (row, column) } else { (column, row) };
                let cosine = roots.at::<T>(k * (2 * j + 1) % (4 * n)).re;
                if is_inverse && k == 0 { cosine } else { cosine + cosine }
            })
        };
        let buffer = (block * floats).div_ceil(2).next_multiple_of(WIDEST);
        Ok(Some(Cosine {
            length: n,
            buffer,
            method: Method::Direct(Box::new([pass(false)?, pass(true)?]), floats),
        }))
    }

    pub fn needs(&self) -> Needs {
        match &self.method {
            Method::Direct(..) => Needs { shared: self.buffer, own: 0 },
            Method::Reordered(real, _) => real.needs().and_shared(2 * self.buffer),
        }
    }

    /// Transforms `count` cells.
    pub fn run(
        &self,
        x: &mut [T],
        count: usize,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (buffer, shared) = shared.split_at_mut(self.buffer);
        let (real, shifts, v) = match self.method {
            Method::Reordered(ref real, ref shifts) => {
                (real, shifts, &mut cast_slice_mut::<_, T>(buffer)[..x.len()])
            }
            Method::Direct(ref passes, floats) => {
                let (y, forms) = (
                    &mut cast_slice_mut::<_, T>(buffer)[..count * floats],
                    Scaling { is_inverse: false, ..scaling }.forms(),
                );
                passes[usize::from(scaling.is_inverse)].run(&mut Ends::apart(x, y), count, &forms);
                if y.len() == x.len() {
                    return x.copy_from_slice(y);
                }
                // By columns, since the rows are too short for a loop each.
                let n = self.length;
                return (0..n).for_each(
                    |k| moa!(#![inline] x: <{count} {n}>, y: <{count} {floats}>; x[.., k] = y[.., k]),
                );
            }
        };
        let (n, h, (bins, shared)) = (self.length, self.length / 2, shared.split_at_mut(self.buffer));
        let bins = &mut bins[..count * (h + 1)];
        if scaling.is_inverse {
            moa! {
                x: <{count} {n}>, bins: <{count} {h + 1}>, shifts: <{h + 1}>;
                bins[.., 0] = Complex::new(x[.., 0], T::zero());
                bins[.., 1..] = (Complex::new(x[.., 1..=h], rev@<1>(x)[.., ..h]) *@<1 1> shifts[1..]).conj()
            }
            real.run(&mut Ends::apart(bins, v), count, scaling, shared, team);
            moa! {
                x, v: <{count} {n}>;
                fn pair(even, odd) = <even odd>;
                x[.., ..2 * h] = ravel@<2>(pair@<0 0>(v[.., ..h], rev@<1>(v)[.., ..h]));
                x[.., 2 * h..] = v[.., h..n - h]
            }
        } else {
            moa! {
                x, v: <{count} {n}>;
                v[.., ..n - h] = x[.., ..;2];
                rev@<1>(v)[.., ..h] = x[.., 1..;2]
            }
            real.run(
                &mut Ends::apart(v, bins),
                count,
                Scaling { scale: scaling.scale + scaling.scale, ..scaling },
                shared,
                team,
            );
            moa! {
                x: <{count} {n}>, bins: <{count} {h + 1}>, shifts: <{h + 1}>;
                let y = bins *@<1 1> shifts;
                x[.., ..=h] = y.re;
                rev@<1>(x)[.., ..n - h - 1] = -y[.., 1..n - h].im
            }
        }
    }
}

impl<T> fmt::Display for Cosine<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.method {
            Method::Direct(..) => writeln!(formatter, "  direct sums of length {}", self.length),
            Method::Reordered(real, _) => {
                write!(formatter, "  a real transform of length {}:\n{real}", self.length)
            }
        }
    }
}
