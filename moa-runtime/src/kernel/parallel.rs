//! Sharing a loop or a reduction among rayon's threads. Where it is cut never changes a result.

use alloc::vec::Vec;
use std::sync::{Mutex, PoisonError};

use super::buffer::{Unfilled, unfilled, unfilled_memory};
use super::order::BLOCK;
use crate::ShapeError;
use crate::pointer::Target;
use crate::simd::Level;

/// The least effort that is worth a part of its own: waking a thread takes microseconds.
const PART_EFFORT: u64 = 1 << 15;
/// Enough parts that a slow thread does not hold up the rest.
const PARTS_FOR_EACH_THREAD: u64 = 8;

/// Into how many parts to cut work of this effort, which may have wrapped.
fn parts(effort: i64) -> u64 {
    match effort as u64 / PART_EFFORT {
        0 | 1 => 1,
        _ if rayon::current_num_threads() == 1 => 1,
        most => most.min(rayon::current_num_threads() as u64 * PARTS_FOR_EACH_THREAD),
    }
}

/// Calls `part` on ranges that are not empty, and together make `start..end`.
pub fn in_parallel(effort: i64, start: i64, end: i64, part: impl Fn(i64, i64) + Sync) {
    fn share(start: i64, end: i64, parts: u64, level: Level, part: &(dyn Fn(i64, i64) + Sync)) {
        let half = (end - start) / 2;
        if parts < 2 || half == 0 {
            return level.run(|| part(start, end));
        }
        // A cut at a multiple of 16 keeps vectors and register tiles whole.
        let middle = start + if half >= 64 { half & !15 } else { half };
        rayon::join(
            || share(start, middle, parts / 2, level, part),
            || share(middle, end, parts / 2, level, part),
        );
    }
    share(start, end, parts(effort), Level::current(), &part);
}

/// Reduces `0..length` by cutting it only where the fixed order's tree does.
pub fn fold_in_parallel<T: Send>(
    effort: i64,
    length: i64,
    part: impl Fn(i64, i64) -> T + Sync,
    combine: impl Fn(T, T) -> T + Sync,
) -> T {
    fn share<T: Send>(
        start: i64,
        end: i64,
        longest: i64,
        level: Level,
        part: &(dyn Fn(i64, i64) -> T + Sync),
        combine: &(dyn Fn(T, T) -> T + Sync),
    ) -> T {
        if end - start <= longest {
            return level.run(|| part(start, end));
        }
        let middle = start + (BLOCK << ((end - start - 1) / BLOCK).ilog2());
        let (left, right) = rayon::join(
            || share(start, middle, longest, level, part, combine),
            || share(middle, end, longest, level, part, combine),
        );
        combine(left, right)
    }
    share(0, length, BLOCK.max(length / parts(effort) as i64), Level::current(), &part, &combine)
}

/// A buffer for each thread, allocated before anything is written.
pub struct Pool<T> {
    free: Mutex<Vec<Unfilled<T>>>,
    count: i64,
}

pub fn pool<T>(count: i64) -> Result<Pool<T>, ShapeError> {
    let threads = if count == 0 { 0 } else { rayon::current_num_threads() };
    Ok(Pool { free: Mutex::new((0..threads).map(|_| unfilled(count)).collect::<Result<_, _>>()?), count })
}

pub struct Lease<'a, T>(&'a Pool<T>, Unfilled<T>);

/// The pool runs dry only if the caller's own function waits on rayon, and so lets a thread start a second part.
pub fn lease<T>(pool: &Pool<T>) -> Lease<'_, T> {
    let spare = pool.free.lock().unwrap_or_else(PoisonError::into_inner).pop();
    Lease(pool, spare.unwrap_or_else(|| super::failure::or_panic(unfilled(pool.count))))
}

pub fn leased<'a, T>(lease: &'a mut Lease<'_, T>) -> Target<'a, T> {
    unfilled_memory(&mut lease.1)
}

impl<T> Drop for Lease<'_, T> {
    fn drop(&mut self) {
        if let (Ok(mut free), Ok(empty)) = (self.0.free.lock(), unfilled(0)) {
            free.push(core::mem::replace(&mut self.1, empty));
        }
    }
}
