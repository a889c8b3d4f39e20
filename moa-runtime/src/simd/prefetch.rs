//! Fetches the next panel or tile from memory, a little at a time, while the kernels work on this one.

use core::cell::Cell;

use crate::simd::CACHE_LINE;
use crate::support::pointer::{Target, prefetch};
use crate::threads::team::Shared;

/// Asks at once for `rows` rows of so many `bytes`, which begin `pitch` bytes apart.
#[inline(always)]
pub fn fetch_rows(first: Target<'_, u8>, rows: usize, bytes: usize, pitch: usize) {
    for row in 0..rows {
        for line in 0..bytes.div_ceil(CACHE_LINE) {
            prefetch(first, (row * pitch + line * CACHE_LINE) as i64);
        }
    }
}

/// Some rows of memory, in bytes.
#[derive(Clone, Copy)]
pub struct Rows {
    origin: Target<'static, u8>,
    /// From there to the first row.
    offset: usize,
    count: usize,
    length: usize,
    pitch: usize,
    /// The bits that no offset has.
    skipped: usize,
}

impl Rows {
    #[inline(always)]
    fn none() -> Self {
        let origin = Target::new(core::ptr::null_mut(), 0..0);
        Rows { origin, offset: 0, count: 0, length: 0, pitch: 0, skipped: 0 }
    }

    /// `count` rows of `length` elements, of which the first begins at `start`. They may lie outside the matrix.
    #[inline]
    pub fn new<E>(matrix: &Shared<'_, E>, start: usize, [count, length]: [usize; 2], pitch: usize) -> Self {
        let [start, length, pitch] = [start, length, pitch].map(|elements| elements * size_of::<E>());
        Rows { origin: matrix.bytes().from(start as i64), offset: 0, count, length, pitch, skipped: 0 }
    }

    /// The elements whose offsets from `start` have no bits but those of `axes`.
    #[inline]
    pub fn of_hypercube<E>(matrix: &Shared<'_, E>, start: usize, axes: usize) -> Self {
        let length = 1 << axes.trailing_ones();
        let rows = Rows::new(matrix, start, [(1 << axes.count_ones()) / length, length], length);
        Rows { skipped: !axes << size_of::<E>().ilog2(), ..rows }
    }

    #[inline(always)]
    fn first(self) -> Target<'static, u8> {
        self.origin.from(self.offset as i64)
    }

    #[inline(always)]
    fn without_first(self) -> Self {
        // With the skipped bits set, a carry passes through them.
        let offset = (self.offset | self.skipped).wrapping_add(self.pitch) & !self.skipped;
        Rows { offset, count: self.count - 1, ..self }
    }
}

pub struct Ahead {
    next: Cell<Target<'static, u8>>,
    /// The bytes from there to the end of its row. None are left only when all is done.
    left: Cell<usize>,
    /// From the current row on.
    rows: Cell<Rows>,
    afterwards: Cell<Option<Rows>>,
}

impl Ahead {
    /// Without `rows`, it fetches nothing.
    #[inline]
    pub fn new(rows: Option<Rows>, afterwards: Option<Rows>) -> Self {
        let rows = rows.unwrap_or(Rows::none());
        Ahead {
            next: rows.first().into(),
            left: rows.length.into(),
            rows: rows.into(),
            afterwards: afterwards.into(),
        }
    }

    /// Asks for so many more bytes, in whole lines. What is past the end of a row is wasted.
    #[cfg_attr(inlined, inline(always))]
    pub fn fetch(&self, bytes: usize) {
        let (left, step) = (self.left.get(), bytes.next_multiple_of(CACHE_LINE));
        if left == 0 {
            return;
        }
        let next = self.next.get();
        fetch_rows(next, 1, step, 0);
        if left > step {
            self.next.set(next.from(step as i64));
            return self.left.set(left - step);
        }
        core::hint::cold_path();
        let rows = match self.rows.get() {
            rows @ Rows { count: 2.., .. } => rows.without_first(),
            _ => self.afterwards.take().unwrap_or(Rows::none()),
        };
        self.next.set(rows.first());
        self.left.set(rows.length);
        self.rows.set(rows);
    }
}
