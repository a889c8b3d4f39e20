//! A statement that runs a band of rows at a time, just ahead of a reduction that then finds those rows in the cache.

use super::pointer::{Finished, finished};

/// The elements of a band, unless five rows are more.
const BAND_ELEMENTS: i64 = 4096;

/// What a reduction tells how far it has come.
pub trait Lead {
    /// Whether it gains by the reduction taking whole rows.
    const WANTS_WHOLE_ROWS: bool;

    /// Returns once the rows before `end` are done.
    fn reach(&mut self, end: i64);
}

pub struct Alone;

#[inline(always)]
pub fn no_leader() -> Alone {
    Alone
}

impl Lead for Alone {
    const WANTS_WHOLE_ROWS: bool = false;

    #[inline(always)]
    fn reach(&mut self, _: i64) {}
}

pub struct Leader<'a> {
    done: i64,
    rows: i64,
    band: i64,
    work: &'a mut dyn FnMut(i64, i64) -> Finished,
}

/// `work(start, count)` does so many of the rows. Each row is given to it once, and in order.
#[inline]
pub fn leader(rows: i64, row_length: i64, work: &mut dyn FnMut(i64, i64) -> Finished) -> Leader<'_> {
    Leader { done: 0, rows, band: (BAND_ELEMENTS / row_length.max(1)).max(5), work }
}

impl Lead for &mut Leader<'_> {
    const WANTS_WHOLE_ROWS: bool = true;

    #[inline]
    fn reach(&mut self, end: i64) {
        if end > self.done {
            let count = (end - self.done).max(self.band).min(self.rows - self.done);
            (self.work)(self.done, count);
            self.done += count;
        }
    }
}

/// Does all the rows that are left.
#[inline]
pub fn catch_up(mut leader: &mut Leader<'_>) -> Finished {
    let rows = leader.rows;
    leader.reach(rows);
    // SAFETY: `work` has given its proof for every row.
    unsafe { finished() }
}
