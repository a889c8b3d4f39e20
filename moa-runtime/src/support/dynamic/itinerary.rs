//! The order in which a loop nest of run-time rank visits its elements.
//!
//! The axes fall into two groups. The *columns* are the target's fastest axes; the *rows* are the others, those
//! along which some operand moves least coming first. A tile is a strip of each, and has a table of offsets for
//! each strip, so that an element costs one addition for each operand.

use super::walk::{MAX_AXES, Walk, align, split};

/// The rows of a tile, and its columns. Of `f64`, a tile reads and writes runs of 512 bytes.
const STRIP: usize = 64;
/// The columns of a tile, if they are contiguous in every operand.
const RUN_STRIP: i64 = 4096;
/// A shorter run would not repay the set-up of a vector loop.
const SHORTEST_RUN: i64 = 16;
/// Elements of `f64` in a cache line, and the lines that one set of a first cache commonly holds.
const LINE: usize = 8;

#[derive(Clone, Copy)]
struct Axis<const K: usize> {
    extent: i64,
    strides: [i64; K],
}

impl<const K: usize> Axis<K> {
    /// How far walk `k` moves. One that stands still has no say in the order.
    fn step(&self, k: usize) -> u64 {
        if self.strides[k] == 0 { u64::MAX } else { self.strides[k].unsigned_abs() }
    }

    fn least_step(&self) -> u64 {
        (0..K).map(|k| self.step(k)).min().unwrap_or(u64::MAX)
    }
}

fn count<const K: usize>(axes: &[Axis<K>]) -> i64 {
    axes.iter().map(|axis| axis.extent).product()
}

#[inline(always)]
fn plus<const K: usize>(mut offsets: [i64; K], steps: [i64; K], times: i64) -> [i64; K] {
    for k in 0..K {
        offsets[k] = offsets[k].wrapping_add(steps[k].wrapping_mul(times));
    }
    offsets
}

/// A visit to every pass of `K` walks, of which the first is the target's.
pub struct Itinerary<const K: usize> {
    bases: [i64; K],
    /// Those of the columns, and then those of the rows.
    axes: [Axis<K>; MAX_AXES],
    column_axes: usize,
    rank: usize,
    /// Whether the columns are one axis, along which every walk is contiguous.
    has_runs: bool,
    /// The columns that go down all the rows of a tile together.
    width: usize,
    column_strips: i64,
    tiles: i64,
}

/// It has no tiles if the walks have no axes in common.
#[inline(never)]
pub fn itinerary<const K: usize>(walks: [&Option<Walk>; K]) -> Itinerary<K> {
    let (mut axes, mut rank) = ([Axis { extent: 1, strides: [0; K] }; MAX_AXES], 0);
    let bases = align(walks, |extent, strides| {
        axes[rank] = Axis { extent, strides };
        rank += 1;
    });
    let used = &mut axes[..rank];
    used.sort_unstable_by_key(|axis| axis.step(0));
    let has_runs = used.first().is_some_and(|axis| axis.strides == [1; K] && axis.extent >= SHORTEST_RUN);
    let column_axes = if has_runs { 1 } else { column_axes(used) };
    let (columns, rows) = used.split_at_mut(column_axes);
    rows.sort_unstable_by_key(Axis::least_step);

    // Where rows share cache lines, a few columns at a time keep those lines in the first cache.
    let width = if rows.first().is_some_and(|axis| axis.least_step() < LINE as u64) { LINE } else { STRIP };
    let column_strips = (count(columns) - 1) / if has_runs { RUN_STRIP } else { STRIP as i64 } + 1;
    let tiles = if bases.is_some() { column_strips * ((count(rows) - 1) / STRIP as i64 + 1) } else { 0 };
    Itinerary {
        bases: bases.unwrap_or([0; K]),
        axes,
        column_axes,
        rank,
        has_runs,
        width,
        column_strips,
        tiles,
    }
}

/// Enough of the first axes to fill a strip, or a line if the next is an operand's fastest and should be a row.
fn column_axes<const K: usize>(axes: &[Axis<K>]) -> usize {
    let is_fastest = |at: usize| (1..K).any(|k| axes.iter().all(|other| other.step(k) >= axes[at].step(k)));
    let is_enough = |&at: &usize| {
        count(&axes[..at]) >= STRIP as i64 || (count(&axes[..at]) >= LINE as i64 && is_fastest(at))
    };
    (0..axes.len()).find(is_enough).unwrap_or(axes.len())
}

#[inline(always)]
pub fn tiles_of<const K: usize>(itinerary: &Itinerary<K>) -> i64 {
    itinerary.tiles
}

/// The offsets of one strip of some axes.
#[inline(never)]
fn tabulate<'t, const K: usize>(
    axes: &[Axis<K>],
    mut offsets: [i64; K],
    strip: i64,
    table: &'t mut [[i64; K]; STRIP],
) -> &'t [[i64; K]] {
    let (mut digits, mut rest) = ([0; MAX_AXES], strip * STRIP as i64);
    let length = (count(axes) - rest).min(STRIP as i64) as usize;
    for (digit, axis) in digits.iter_mut().zip(axes) {
        (rest, *digit) = split(rest, axis.extent);
        offsets = plus(offsets, axis.strides, *digit);
    }
    for entry in &mut table[..length] {
        *entry = offsets;
        for (digit, axis) in digits.iter_mut().zip(axes) {
            *digit += 1;
            if *digit < axis.extent {
                offsets = plus(offsets, axis.strides, 1);
                break;
            }
            (*digit, offsets) = (0, plus(offsets, axis.strides, 1 - axis.extent));
        }
    }
    &table[..length]
}

/// Calls `visit` with the value of each walk, once for each pass in the tiles `start..end`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn travel<const K: usize, R>(
    itinerary: &Itinerary<K>,
    start: i64,
    end: i64,
    mut visit: impl FnMut([i64; K]) -> R,
) {
    let &Itinerary { bases, has_runs, width, column_strips, .. } = itinerary;
    let (column_axes, row_axes) = itinerary.axes[..itinerary.rank].split_at(itinerary.column_axes);
    let (mut row_table, mut column_table) = ([[0; K]; STRIP], [[0; K]; STRIP]);
    let (mut rows, mut columns) = (&[][..], &[][..]);
    for tile in start..end {
        let (row_strip, column_strip) = split(tile, column_strips);
        if tile == start || column_strip == 0 {
            rows = tabulate(row_axes, bases, row_strip, &mut row_table);
        }
        if has_runs {
            let first = column_strip * RUN_STRIP;
            let last = column_axes[0].extent.min(first + RUN_STRIP);
            for &row in rows {
                for column in first..last {
                    visit(plus(row, [1; K], column));
                }
            }
            continue;
        }
        if tile == start || column_strips > 1 {
            columns = tabulate(column_axes, [0; K], column_strip, &mut column_table);
        }
        for group in columns.chunks(width) {
            for &row in rows {
                for &column in group {
                    visit(plus(row, column, 1));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::*;

    /// The itinerary of `<256 256> reshape order transpose (16 reshape 2) reshape d`, for rows of `d` 300 apart.
    fn of_hypercube(order: [i64; 16]) -> super::Itinerary<2> {
        let cube = shaped_axes(&listed([2; 16]), "").unwrap();
        let pass = walk_of_loop(&[1 << 16], 0, 0);
        let position = walk_located(&permuted_axes(&listed(order), &cube, "").unwrap(), &pass);
        itinerary([&pass, &walk_sum(0, [1, 300 - 256], [&position, &walk_divided(&position, 256)])])
    }

    #[test]
    fn axes_that_stay_last_make_one_run() {
        let plan = of_hypercube([1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        assert_eq!((plan.has_runs, plan.axes[0].extent, plan.rank, plan.tiles), (true, 256, 4, 4));
    }

    #[test]
    fn a_tile_of_a_bit_reversal_takes_whole_runs_of_both_arrays() {
        let plan = of_hypercube(core::array::from_fn(|axis| 15 - axis as i64));
        let mut runs = [0, 1].map(|_| alloc::collections::BTreeSet::new());
        travel(&plan, 5, 6, |[to, from]| {
            runs[0].insert(to / 64);
            runs[1].insert((from / 300 * 256 + from % 300) / 64);
        });
        assert_eq!((plan.tiles, runs.map(|runs| runs.len())), (16, [64, 64]));
    }
}
