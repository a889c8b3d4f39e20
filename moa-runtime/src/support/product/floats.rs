//! The kernels of `dot` for floats and complex numbers, with fused multiply-add.

use core::any::TypeId;

use super::general::General;
use super::{Kernel, Pass};
use crate::simd::lanes::{Job, Packed, Pairs, Precision, Vector};
use crate::simd::{Features, Level};
use crate::support::order::{place_in_tree, tree_slots};
use crate::support::pointer::{Length, Target, read, read_run, write, write_run};
use crate::{Complex32, Complex64, Real};

/// The rows of a register tile, which is two vectors wide: for AVX2, and for the levels with 32 registers.
const FEW_ROWS: usize = 6;
const MANY_ROWS: usize = 8;

/// A sum in any order. It uses the kernels here if the types are theirs and the pair is known to multiply, and the
/// functions if not.
pub struct AnyOrder<P, C, const MULTIPLIES: bool>(pub General<P, C, false>);

#[derive(Clone, Copy)]
struct Kind {
    is_double: bool,
    /// Floats in one element.
    parts: i64,
}

#[inline(always)]
fn kind<A: 'static, B: 'static, T: 'static, const MULTIPLIES: bool>(level: Level) -> Option<Kind> {
    let all_are = |id: TypeId| [TypeId::of::<A>(), TypeId::of::<B>(), TypeId::of::<T>()] == [id; 3];
    let (is_double, parts) = match () {
        () if !MULTIPLIES => return None,
        () if matches!(level.0, Features::Baseline)
            && !cfg!(all(target_arch = "aarch64", target_feature = "neon")) =>
        {
            return None;
        }
        () if all_are(TypeId::of::<f64>()) => (true, 1),
        () if all_are(TypeId::of::<f32>()) => (false, 1),
        () if all_are(TypeId::of::<Complex64>()) => (true, 2),
        () if all_are(TypeId::of::<Complex32>()) => (false, 2),
        () => return None,
    };
    Some(Kind { is_double, parts })
}

impl<A: Copy + 'static, B: Copy + 'static, T: Copy + 'static, P, C, const MULTIPLIES: bool> Kernel<A, B, T>
    for AnyOrder<P, C, MULTIPLIES>
where
    P: FnMut(A, B) -> T,
    C: FnMut(T, T) -> T,
{
    fn slots(&self, level: Level, depth: i64) -> i64 {
        tree_slots((depth - 1) / group_length(kind::<A, B, T, MULTIPLIES>(level)) + 1)
    }

    fn shape(&self, level: Level) -> [i64; 2] {
        let Some(kind) = kind::<A, B, T, MULTIPLIES>(level) else { return self.0.shape(level) };
        let (rows, row_bytes) = match level.0 {
            Features::Baseline => (MANY_ROWS as i64, 32),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(_) => (FEW_ROWS as i64, 64),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(_) => (MANY_ROWS as i64, 128),
        };
        [rows / kind.parts, row_bytes / size_of::<T>().max(1) as i64]
    }

    fn edge(&self, level: Level) -> i64 {
        self.shape(level)[1]
            / if kind::<A, B, T, MULTIPLIES>(level).is_some_and(|kind| kind.parts == 1) { 2 } else { 1 }
    }

    #[inline(always)]
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>) {
        let kind = kind::<A, B, T, MULTIPLIES>(level);
        let (group, number) = (pass.number / group_length(kind), pass.number % group_length(kind));
        let slot = |slot: i64| pass.totals.from(slot * pass.slot_pitch);
        let (top, merges) = place_in_tree(group, pass.is_last);
        let own = Pass { totals: slot(top), number, ..pass };
        // SAFETY: as the caller promises. The types are floats, or pairs of them with a C layout.
        unsafe {
            match kind {
                Some(Kind { is_double: true, parts }) => doubles(level, own.as_floats(parts), parts),
                Some(Kind { is_double: false, parts }) => singles(level, own.as_floats(parts), parts),
                None => self.0.run(level, own),
            }
        }
        if !pass.is_last && number + 1 < group_length(kind) {
            return;
        }
        for (lower, upper) in (top - merges..top).rev().map(|lower| (slot(lower), slot(lower + 1))) {
            for start in (0..self.shape(level)[0]).map(|row| row * pass.totals_pitch) {
                for at in start..start + pass.columns {
                    // SAFETY: earlier groups have written the lower slots, for whole register tiles.
                    let (earlier, later) = unsafe { (read(lower, at), read(upper, at)) };
                    let total = self.0.1(earlier, later);
                    // SAFETY: the element has just been read.
                    unsafe { write(lower, at, total) };
                }
            }
        }
    }
}

/// How many blocks add up in one slot. Groups combine as a tree, so that a long axis is as accurate as in a `sum`.
/// The kernels here begin each block from zero, where the general one would keep a running total.
#[inline(always)]
fn group_length(kind: Option<Kind>) -> i64 {
    if kind.is_some() { 16 } else { 1 }
}

impl<'a, A, B, T> Pass<'a, A, B, T> {
    #[inline(always)]
    fn as_floats<F>(&self, parts: i64) -> Pass<'a, F, F, F> {
        Pass {
            panel: self.panel.cast(parts),
            panel_pitch: self.panel_pitch,
            block: self.block.cast(parts),
            block_pitch: self.block_pitch * parts,
            totals: self.totals.cast(parts),
            totals_pitch: self.totals_pitch * parts,
            slot_pitch: self.slot_pitch * parts,
            columns: self.columns * parts,
            depth: self.depth,
            number: self.number,
            is_last: self.is_last,
        }
    }
}

/// Not generic, so that it is compiled once.
///
/// # Safety
/// As for [`Kernel::run`].
unsafe fn doubles(level: Level, pass: Pass<'_, f64, f64, f64>, parts: i64) {
    f64::on_16_lanes(level, Tiles { pass, parts });
}

/// # Safety
/// Likewise.
unsafe fn singles(level: Level, pass: Pass<'_, f32, f32, f32>, parts: i64) {
    f32::on_16_lanes(level, Tiles { pass, parts });
}

/// Only those two make one, and so its pass is as [`Kernel::run`] asks.
struct Tiles<'a, F> {
    pass: Pass<'a, F, F, F>,
    parts: i64,
}

impl<F: Real> Job<F> for Tiles<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<W, Real = F>, const W: usize>(self, proof: V::Proof) {
        let Tiles { pass, parts } = self;
        // SAFETY: the pass is sound, and these are the rows that `shape` gives.
        V::compile(
            proof,
            #[inline(always)]
            || unsafe {
                if const { W == 1 } {
                    unreachable!("without fused multiply-add, the general kernel is used")
                } else if const { size_of::<V>() == 32 } {
                    if parts == 1 {
                        tiles::<V, W, FEW_ROWS, 1>(proof, pass)
                    } else {
                        tiles::<V, W, FEW_ROWS, 2>(proof, pass)
                    }
                } else if parts == 1 {
                    tiles::<V, W, MANY_ROWS, 1>(proof, pass)
                } else {
                    tiles::<V, W, MANY_ROWS, 2>(proof, pass)
                }
            },
        );
    }
}

/// Register tiles of `ROWS` rows by two vectors, and for real numbers perhaps a last by one.
///
/// # Safety
/// As for [`Kernel::run`].
#[inline(always)]
unsafe fn tiles<V: Vector<W>, const W: usize, const ROWS: usize, const PARTS: i64>(
    proof: V::Proof,
    pass: Pass<'_, V::Real, V::Real, V::Real>,
) {
    let mut first = 0;
    // SAFETY: each tile lies in the pass.
    unsafe {
        while first + 2 * W as i64 <= pass.columns {
            tile::<V, W, ROWS, PARTS, 2>(proof, pass, first);
            first += 2 * W as i64;
        }
        if const { PARTS == 1 } && first < pass.columns {
            tile::<V, W, ROWS, PARTS, 1>(proof, pass, first);
        }
    }
}

/// One tile, so many `VECTORS` wide from the column `first`.
///
/// With two `PARTS`, the real and the imaginary parts of a row of the panel count as two rows, `re` and
/// `im`. Each multiplies the block as it lies, and the result is `re + i·im`.
///
/// # Safety
/// As for [`Kernel::run`].
#[inline(always)]
unsafe fn tile<V: Vector<W>, const W: usize, const ROWS: usize, const PARTS: i64, const VECTORS: usize>(
    proof: V::Proof,
    pass: Pass<'_, V::Real, V::Real, V::Real>,
    first: i64,
) {
    let load = |memory: Target<'_, V::Real>, offset: i64| {
        // SAFETY: the pass has whole register tiles, and the totals are read only after the first block.
        V::from_array(proof, unsafe { read_run(memory, offset, Length::<W>) })
    };
    let (length, zero) = (W as i64, V::splat(proof, num_traits::zero()));
    let mut tile = [[zero; 2]; ROWS];
    for k in 0..pass.depth {
        let start = k * pass.block_pitch + first;
        let right_low = load(pass.block, start);
        let right_high = if VECTORS == 2 { load(pass.block, start + length) } else { zero };
        let mut row = 0;
        // An iterator would take most of the time of a debug build.
        while row < ROWS as i64 {
            // SAFETY: all of the panel has been written, padding included.
            let left = V::splat(proof, unsafe {
                read(pass.panel, (row / PARTS * pass.panel_pitch + k) * PARTS + row % PARTS)
            });
            let [low, high] = &mut tile[row as usize];
            *low = left.mul_add(right_low, *low);
            if VECTORS == 2 {
                *high = left.mul_add(right_high, *high);
            }
            row += 1;
        }
    }
    for row in 0..ROWS / PARTS as usize {
        for half in [0, 1].into_iter().take(VECTORS) {
            let mut total = match PARTS {
                1 => tile[row][half],
                _ => Pairs(tile[2 * row][half]).crossed(Pairs(tile[2 * row + 1][half]))[1].0,
            };
            let offset = row as i64 * pass.totals_pitch + first + half as i64 * length;
            if pass.number > 0 {
                total = total + load(pass.totals, offset);
            }
            // SAFETY: the totals have room for whole register tiles.
            unsafe { write_run(pass.totals, offset, Length::<W>, total.to_array()) };
        }
    }
}
