//! The kernel for any pair of functions and any types. The compiler vectorises its register tile.

use core::mem::MaybeUninit;

use super::{Kernel, Pass};
use crate::simd::{Features, Level};
use crate::support::order::{LANE_SLOTS, Run, place_in_tree, run_numbers, run_of_block, tree_slots};
use crate::support::pointer::{Length, Target, read, read_run};
use crate::support::ranges::keep_passes_apart;
use crate::support::scalars::tabulate;

/// The function of a pair, and the one that combines their results.
pub struct General<P, C, const IS_BLOCKED: bool>(pub P, pub C);

const fn largest<A, B, T>() -> usize {
    let (a, b, t) = (size_of::<A>(), size_of::<B>(), size_of::<T>());
    if a >= b && a >= t {
        a
    } else if b >= t {
        b
    } else {
        t
    }
}

/// Gives a macro the rows of a level's register tile, and its columns for elements of 4, 8 and 16 bytes.
/// A row is two vectors, and the rows take half of the registers. LLVM unrolls no row longer than 16.
macro_rules! with_tile_shapes {
    ($level:expr, $then:ident) => {
        match $level.0 {
            Features::Baseline => $then!(4, 8, 4, 2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(proof) => $then!(4, 16, 8, 4, proof),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(proof) => $then!(8, 16, 16, 8, proof),
        }
    };
}

impl<A: Copy, B: Copy, T: Copy, P, C, const IS_BLOCKED: bool> Kernel<A, B, T> for General<P, C, IS_BLOCKED>
where
    P: FnMut(A, B) -> T,
    C: FnMut(T, T) -> T,
{
    fn slots(&self, _: Level, depth: i64) -> i64 {
        if IS_BLOCKED { tree_slots(depth) } else { 1 }
    }

    fn shape(&self, level: Level) -> [i64; 2] {
        macro_rules! shape {
            ($rows:literal, $for_4:literal, $for_8:literal, $for_16:literal $(, $proof:ident)?) => {{
                $(let _ = $proof;)?
                match largest::<A, B, T>() {
                    ..=4 => [$rows, $for_4],
                    5..=8 => [$rows, $for_8],
                    9..=16 => [$rows, $for_16],
                    _ => [2, 2],
                }
            }};
        }
        with_tile_shapes!(level, shape)
    }

    #[inline(always)]
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>) {
        let General(pair, combine) = self;
        macro_rules! run {
            ($($extent:literal),*) => { pass.by_size::<$($extent,)* IS_BLOCKED>(pair, combine) };
            ($($extent:literal,)* $proof:ident) => {
                crate::simd::x86::Proof::vectorize($proof, #[inline(always)] || run!($($extent),*))
            };
        }
        // SAFETY: as the caller promises, and these are the shapes that `shape` gives.
        unsafe { with_tile_shapes!(level, run) }
    }
}

type Tile<T, const ROWS: usize, const COLUMNS: usize> = [[T; COLUMNS]; ROWS];

/// Runs a block once for each row of a tile, written out. LLVM would not unroll so much, and the tile
/// would stay in memory.
macro_rules! for_each_row {
    (|$row:ident| $body:block) => {
        for_each_row!(|$row| $body, 0 1 2 3 4 5 6 7)
    };
    (|$row:ident| $body:block, $($number:literal)*) => {$(
        if const { $number < ROWS } {
            let $row: usize = $number % ROWS;
            $body
        }
    )*};
}

impl<A: Copy, B: Copy, T: Copy> Pass<'_, A, B, T> {
    /// The three widths are for elements of 4, 8 and 16 bytes. Only one of them is compiled.
    ///
    /// # Safety
    /// As for [`Kernel::run`].
    #[inline(always)]
    unsafe fn by_size<
        const ROWS: usize,
        const FOR_4: usize,
        const FOR_8: usize,
        const FOR_16: usize,
        const IS_BLOCKED: bool,
    >(
        self,
        pair: &mut impl FnMut(A, B) -> T,
        combine: &mut impl FnMut(T, T) -> T,
    ) {
        // SAFETY: as the caller promises.
        unsafe {
            if const { largest::<A, B, T>() <= 4 } {
                self.tiles::<ROWS, FOR_4, IS_BLOCKED>(pair, combine);
            } else if const { largest::<A, B, T>() <= 8 } {
                self.tiles::<ROWS, FOR_8, IS_BLOCKED>(pair, combine);
            } else if const { largest::<A, B, T>() <= 16 } {
                self.tiles::<ROWS, FOR_16, IS_BLOCKED>(pair, combine);
            } else {
                self.tiles::<2, 2, IS_BLOCKED>(pair, combine);
            }
        }
    }

    /// # Safety
    /// As for [`Kernel::run`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn tiles<const ROWS: usize, const COLUMNS: usize, const IS_BLOCKED: bool>(
        self,
        pair: &mut impl FnMut(A, B) -> T,
        combine: &mut impl FnMut(T, T) -> T,
    ) {
        let mut lanes = [const { MaybeUninit::<Tile<T, ROWS, COLUMNS>>::uninit() }; LANE_SLOTS];
        let lanes = Target::of_buffer(&mut lanes).cast::<T>((ROWS * COLUMNS) as i64);
        for first in (0..self.columns).step_by(COLUMNS) {
            let totals = |slot: i64| (self.totals.from(slot * self.slot_pitch + first), self.totals_pitch);
            if !IS_BLOCKED {
                let run = Run {
                    slot: 0,
                    start: 0,
                    step: 1,
                    count: self.depth,
                    is_fresh: self.number == 0,
                    merges: 0,
                };
                // SAFETY: unless this is the first block, the one before has written the totals.
                unsafe { self.fold::<ROWS, COLUMNS>(first, run, totals, pair, combine) };
                continue;
            }
            // The lanes of this block stand on top of the results of the earlier ones, as one stack.
            let (base, tree_merges) = place_in_tree(self.number, self.is_last);
            let stack = |slot: i64| match slot - base {
                ..=0 => totals(slot),
                lane => (lanes.from(lane * (ROWS * COLUMNS) as i64), COLUMNS as i64),
            };
            let numbers = run_numbers(self.depth);
            for number in numbers.clone() {
                let run = run_of_block(number, self.depth);
                let merges = run.merges + if number + 1 == numbers.end { tree_merges } else { 0 };
                // SAFETY: a run reads only slots that earlier runs or blocks have written.
                unsafe {
                    self.fold::<ROWS, COLUMNS>(
                        first,
                        Run { slot: base + run.slot, merges, ..run },
                        stack,
                        pair,
                        combine,
                    )
                };
            }
        }
    }

    /// Does one run for the register tile at column `first`. `stack` gives the memory and pitch of a slot.
    ///
    /// # Safety
    /// The run lies inside the pass, and the slots that it reads have been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn fold<'s, const ROWS: usize, const COLUMNS: usize>(
        self,
        first: i64,
        run: Run,
        stack: impl Fn(i64) -> (Target<'s, T>, i64),
        pair: &mut impl FnMut(A, B) -> T,
        combine: &mut impl FnMut(T, T) -> T,
    ) where
        T: 's,
    {
        // SAFETY: all of the panel has been written, padding included.
        let left = |row: usize, k: i64| unsafe { read(self.panel, row as i64 * self.panel_pitch + k) };
        // SAFETY: so has all of the block.
        let right = |k: i64| unsafe { read_run(self.block, k * self.block_pitch + first, Length::<COLUMNS>) };
        let saved = |slot: i64, row: usize| {
            let (memory, pitch) = stack(slot);
            // SAFETY: as the caller promises.
            unsafe { read_run(memory, row as i64 * pitch, Length::<COLUMNS>) }
        };

        if run.is_fresh {
            let ((memory, pitch), items) = (stack(run.slot), right(run.start));
            for row in 0..ROWS {
                let factor = left(row, run.start);
                let totals: [T; COLUMNS] = tabulate(
                    #[inline(always)]
                    |column| pair(factor, items[column as usize]),
                );
                // SAFETY: a slot has room for a register tile.
                unsafe { memory.copy_in(row as i64 * pitch, &totals) };
            }
        }
        let mut tile: Tile<T, ROWS, COLUMNS> = [saved(run.slot, 0); ROWS];
        for_each_row!(|row| { tile[row] = saved(run.slot, row) });
        for index in i64::from(run.is_fresh)..run.count {
            let k = run.start + index * run.step;
            let items = right(k);
            // Integers may be reassociated, which would tempt LLVM to put one `k` in each lane.
            keep_passes_apart();
            for_each_row!(|row| {
                let factor = left(row, k);
                for column in 0..COLUMNS {
                    tile[row][column] = combine(tile[row][column], pair(factor, items[column]));
                }
            });
        }
        let (memory, pitch) = stack(run.slot);
        // SAFETY: a slot has room for a register tile.
        for_each_row!(|row| { unsafe { memory.copy_in(row as i64 * pitch, &tile[row]) } });
        for slot in (run.slot - run.merges..run.slot).rev() {
            let (memory, pitch) = stack(slot);
            for row in 0..ROWS {
                let (lower, upper) = (saved(slot, row), saved(slot + 1, row));
                let totals: [T; COLUMNS] = tabulate(
                    #[inline(always)]
                    |column| combine(lower[column as usize], upper[column as usize]),
                );
                // SAFETY: the row has just been read.
                unsafe { memory.copy_in(row as i64 * pitch, &totals) };
            }
        }
    }
}
