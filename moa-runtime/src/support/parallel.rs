//! Sharing a loop or a reduction among rayon's threads. Where it is cut never changes a result.

use alloc::vec::Vec;
use std::sync::{Mutex, PoisonError};

use super::buffer::{Unfilled, unfilled, unfilled_memory};
use super::fold::Tree;
use super::order::BLOCK;
use super::room::{bytes_for, with_room};
use crate::ShapeError;
use crate::support::pointer::{Finished, Target, read, write};
use crate::threads::team::{LEAST_SHARE, threads_for};
use crate::threads::{BATCHES_FOR_EACH_THREAD, Gate, split};

/// The threads that share some work, and the parts that it is cut into.
#[derive(Clone, Copy)]
pub struct Crew<'a> {
    gate: &'a Gate,
    threads: usize,
    parts: i64,
}

/// The effort may have wrapped.
pub fn crew(gate: &Gate, effort: i64) -> Crew<'_> {
    let effort = usize::try_from(effort as u64).unwrap_or(usize::MAX);
    let threads = threads_for(effort);
    let parts = if threads == 1 { 1 } else { (effort / LEAST_SHARE).min(threads * BATCHES_FOR_EACH_THREAD) };
    Crew { gate, threads, parts: parts as i64 }
}

/// The same with fewer parts, for a product: each part packs the right factor again.
pub fn coarse(crew: Crew<'_>) -> Crew<'_> {
    Crew { parts: crew.parts.min(3 * crew.threads as i64), ..crew }
}

impl Crew<'_> {
    fn each(self, count: i64, task: &(dyn Fn(i64) + Sync)) {
        split(self.threads.min(count as usize), count as usize, self.gate, &|number, _| task(number as i64));
    }
}

/// Calls `part` on ranges that are not empty, and together make `start..end`.
pub fn in_parallel(crew: Crew<'_>, start: i64, end: i64, part: impl Fn(i64, i64) -> Finished + Sync) {
    fn share(crew: Crew<'_>, start: i64, end: i64, part: &(dyn Fn(i64, i64) -> Finished + Sync)) {
        // A cut at a multiple of 16 keeps vectors and register tiles whole.
        let unit = if (end - start) / crew.parts >= 64 { 16 } else { 1 };
        let units = (end - start + unit - 1) / unit;
        let parts = crew.parts.min(units);
        let cut = |number: i64| end.min(start + unit * (units / parts * number + number.min(units % parts)));
        crew.each(parts, &|number| _ = part(cut(number), cut(number + 1)));
    }
    if crew.parts == 1 { _ = part(start, end) } else { share(crew, start, end, &part) }
}

/// Reduces `0..length` in parts that are each a subtree of the fixed order's.
pub fn fold_in_parallel<T: Copy + Send>(
    crew: Crew<'_>,
    length: i64,
    part: impl Fn(i64, i64) -> T + Sync,
    mut combine: impl FnMut(T, T) -> T,
) -> T {
    struct Totals<'a, T>(Target<'a, T>);
    // SAFETY: each thread only writes a total of its own, which the first thread reads when all are done.
    unsafe impl<T: Send> Sync for Totals<'_, T> {}

    let each = BLOCK << (length / crew.parts / BLOCK).max(1).ilog2();
    if crew.parts == 1 || length <= each {
        return part(0, length);
    }
    let (count, mut whole) = ((length - 1) / each + 1, None);
    with_room(bytes_for::<T>(count), &mut |mut room| {
        let totals = &Totals(room.take(count));
        crew.each(count, &|number| {
            let (totals, total) = (totals, part(number * each, length.min((number + 1) * each)));
            // SAFETY: there is room for each number, which only this task has.
            unsafe { write(totals.0, number, total) }
        });
        // SAFETY: every task has ended, so its total is written.
        let (total, mut tree) = (|number: i64| unsafe { read(totals.0, number) }, Tree::new());
        (0..count - 1).for_each(|number| tree.push(total(number), &mut combine));
        whole = Some(tree.finish(total(count - 1), &mut combine));
    });
    whole.expect("the room has been lent")
}

/// Buffers for the threads. The first is allocated before anything is written.
pub struct Pool<T> {
    free: Mutex<Vec<Unfilled<T>>>,
    count: i64,
}

pub fn pool<T>(count: i64) -> Result<Pool<T>, ShapeError> {
    let first = (count > 0).then(|| unfilled(count)).transpose()?;
    Ok(Pool { free: Mutex::new(Vec::from_iter(first)), count })
}

/// The crew, with no more threads than the pool can allocate a buffer for.
pub fn equipped<'a, T>(crew: Crew<'a>, pool: &Pool<T>) -> Crew<'a> {
    let mut free = pool.free.lock().unwrap_or_else(PoisonError::into_inner);
    while free.len() < crew.threads
        && let Ok(buffer) = unfilled(pool.count)
    {
        free.push(buffer);
    }
    Crew { threads: crew.threads.min(free.len()), ..crew }
}

pub struct Lease<'a, T>(&'a Pool<T>, Option<Unfilled<T>>);

pub fn lease<T>(pool: &Pool<T>) -> Lease<'_, T> {
    Lease(pool, pool.free.lock().unwrap_or_else(PoisonError::into_inner).pop())
}

pub fn leased<'a, T>(lease: &'a mut Lease<'_, T>) -> Target<'a, T> {
    unfilled_memory(lease.1.as_mut().expect("a crew is equipped with a buffer for each thread"))
}

impl<T> Drop for Lease<'_, T> {
    fn drop(&mut self) {
        self.0.free.lock().unwrap_or_else(PoisonError::into_inner).extend(self.1.take());
    }
}
