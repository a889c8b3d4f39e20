//! The loops over a signal. Only these are compiled for each SIMD level; the algorithms call them through a table.
//!
//! Each SIMD lane has a column to itself, so no butterfly shuffles. Between the first pass and the last, the memory of
//! `W` complex numbers holds `W` real parts and then `W` imaginary ones.

mod butterfly;
mod forms;
mod opening;
mod splits;
mod table;
mod transposes;
pub mod views;

use core::panic::RefUnwindSafe;

pub use self::butterfly::{Butterfly, LARGEST_RADIX, Radices, dft, root};
pub use self::forms::{Form, written_as};
pub use self::opening::{FEW_ROWS, Opening, ROWS, opened};
pub use self::splits::reversed;
pub use self::table::passes_for;
pub use self::transposes::{Square, Turn};
use crate::Complex;
use crate::simd::prefetch::Ahead;
use crate::threads::team::Shared;

/// Some neighbouring columns of a matrix, which are a whole number of vectors.
#[derive(Clone, Copy)]
pub struct Panel {
    pub pitch: usize,
    pub start: usize,
    pub width: usize,
}

impl Panel {
    /// All the columns.
    #[inline]
    pub fn whole(pitch: usize) -> Self {
        Panel { pitch, start: 0, width: pitch }
    }
}

/// A block of `radix · rows` rows becomes `radix` blocks of `rows`.
#[derive(Clone, Copy)]
pub struct Split {
    pub radix: usize,
    pub rows: usize,
}

/// What the first pass reads.
#[derive(Clone, Copy)]
pub struct Input<'a, T> {
    pub matrix: &'a Shared<'a, Complex<T>>,
    pub panel: Panel,
    pub form: Form<T>,
}

/// What the last pass writes.
pub struct Output<'a, 'b, T> {
    pub matrix: &'a mut Shared<'b, Complex<T>>,
    pub panel: Panel,
    pub form: Form<T>,
}

/// The passes for one type of vector. Those that take an [`Ahead`] fetch half as much as they read.
pub trait Passes<T>: Sync + RefUnwindSafe {
    /// A power of two.
    fn lanes(&self) -> usize;

    /// Splits one block, which needs no roots, into a panel of the target.
    fn first(
        &self,
        split: Split,
        input: &Input<'_, T>,
        target: &mut Shared<'_, Complex<T>>,
        place: Panel,
        ahead: &Ahead,
    );

    /// The same in place.
    fn first_in_place(&self, split: Split, block: &mut Shared<'_, Complex<T>>, panel: Panel, form: Form<T>) {
        // SAFETY: the block is this thread's own.
        let (input, target) = (Input { matrix: block, panel, form }, &mut unsafe { block.alias() });
        self.first(split, &input, target, panel, &Ahead::new(None, None));
    }

    /// Splits a run of blocks in place, each with its own `radix` roots, of which the first is taken to be 1.
    fn middle(
        &self,
        split: Split,
        roots: &[Complex<T>],
        blocks: &mut Shared<'_, Complex<T>>,
        panel: Panel,
        ahead: &Ahead,
    );

    /// Splits blocks of `radix` whole rows of `width`, in place. Without roots, there is one block.
    fn split_rows(&self, radix: usize, roots: Option<&[Complex<T>]>, blocks: &mut [Complex<T>], width: usize);

    /// Splits blocks of `radix` rows, taken in an order, and writes the rows in natural order. It may spoil the blocks.
    fn last(
        &self,
        radix: usize,
        roots_and_order: (&[Complex<T>], &[usize]),
        blocks: (&mut [Complex<T>], Panel),
        output: &mut Output<'_, '_, T>,
        ahead: &Ahead,
    );

    /// Does the columns of a matrix with few rows, twiddles, and transposes.
    fn open(&self, opening: &Opening<'_, T>, turned: &mut [Complex<T>]);

    /// Twiddles and transposes some rows of a panel.
    fn turn(&self, turn: &Turn<'_, T>, target: &mut Shared<'_, Complex<T>>);

    /// Twiddles and transposes a square whose rows are in reversed order.
    fn turn_square(&self, square: &Square<'_, T>, turned: &mut [Complex<T>]);
}
