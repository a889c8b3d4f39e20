//! Fetches the next panel from memory, a little with each butterfly, while this one is worked on.

use core::cell::Cell;

use crate::simd::CACHE_LINE;
use crate::support::pointer::{Target, prefetch};
use crate::threads::team::Shared;

/// Some rows of memory, in bytes.
#[derive(Clone, Copy)]
pub struct Rows {
    first: Target<'static, u8>,
    count: usize,
    length: usize,
    pitch: usize,
}

impl Rows {
    #[inline(always)]
    fn none() -> Self {
        Rows { first: Target::new(core::ptr::null_mut(), 0..0), count: 0, length: 0, pitch: 0 }
    }

    /// `count` rows of `length` elements, of which the first begins at `start`. They may lie outside the matrix.
    #[inline]
    pub fn new<E>(matrix: &Shared<'_, E>, start: usize, [count, length]: [usize; 2], pitch: usize) -> Self {
        let [start, length, pitch] = [start, length, pitch].map(|elements| elements * size_of::<E>());
        Rows { first: matrix.bytes().from(start as i64), count, length, pitch }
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
            next: rows.first.into(),
            left: rows.length.into(),
            rows: rows.into(),
            afterwards: afterwards.into(),
        }
    }

    /// Asks for so many more bytes, in whole lines.
    #[inline(always)]
    pub fn fetch(&self, bytes: usize) {
        let (left, step) = (self.left.get(), bytes.next_multiple_of(CACHE_LINE));
        if left == 0 {
            return;
        }
        let next = self.next.get();
        for line in 0..step / CACHE_LINE {
            prefetch(next, (line * CACHE_LINE) as i64);
        }
        if left > step {
            self.next.set(next.from(step as i64));
            return self.left.set(left - step);
        }
        core::hint::cold_path();
        let rows = match self.rows.get() {
            rows @ Rows { count: 2.., .. } => {
                Rows { first: rows.first.from(rows.pitch as i64), count: rows.count - 1, ..rows }
            }
            _ => self.afterwards.take().unwrap_or(Rows::none()),
        };
        self.next.set(rows.first);
        self.left.set(rows.length);
        self.rows.set(rows);
    }
}
