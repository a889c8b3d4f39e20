//! The kernels of `dot` for floats and complex numbers, with fused multiply-add.

use core::any::TypeId;

use fearless_simd::{Simd, SimdFloat};

use super::general::General;
use super::{Kernel, Pass};
use crate::simd::{Features, Level};
use crate::support::order::{place_in_tree, tree_slots};
use crate::support::pointer::{Target, read, write};
use crate::support::scalars::tabulate;
use crate::{Complex32, Complex64};

/// The rows of a register tile, which is two vectors wide.
const NEON_ROWS: usize = 8;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
const AVX2_ROWS: usize = 6;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
const AVX512_ROWS: usize = 8;

/// Uses the kernels here if the types are theirs, and the functions if not.
pub struct Numbers<P, C>(General<P, C, false>);

pub fn numbers<P, C>(pair: P, combine: C) -> Numbers<P, C> {
    Numbers(General(pair, combine))
}

#[derive(Clone, Copy)]
struct Kind {
    is_double: bool,
    /// Floats in one element.
    parts: i64,
}

#[inline(always)]
fn kind<A: 'static, B: 'static, T: 'static>(level: Level) -> Option<Kind> {
    let all_are = |id: TypeId| [TypeId::of::<A>(), TypeId::of::<B>(), TypeId::of::<T>()] == [id; 3];
    let (is_double, parts) = match () {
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

impl<A: Copy + 'static, B: Copy + 'static, T: Copy + 'static, P, C> Kernel<A, B, T> for Numbers<P, C>
where
    P: FnMut(A, B) -> T,
    C: FnMut(T, T) -> T,
{
    fn slots(&self, level: Level, depth: i64) -> i64 {
        tree_slots((depth - 1) / group_length(kind::<A, B, T>(level)) + 1)
    }

    fn shape(&self, level: Level) -> [i64; 2] {
        let Some(kind) = kind::<A, B, T>(level) else { return self.0.shape(level) };
        let (rows, row_bytes) = match level.0 {
            Features::Baseline => (NEON_ROWS as i64, 32),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx2(_) => (AVX2_ROWS as i64, 64),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Features::Avx512(_) => (AVX512_ROWS as i64, 128),
        };
        [rows / kind.parts, row_bytes / size_of::<T>().max(1) as i64]
    }

    #[inline(always)]
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>) {
        let kind = kind::<A, B, T>(level);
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

macro_rules! kernels {
    ($($name:ident: $float:ty, $vector:ident;)*) => {$(
        /// # Safety
        /// As for [`Kernel::run`].
        unsafe fn $name(level: Level, pass: Pass<'_, $float, $float, $float>, parts: i64) {
            /// # Safety
            /// Likewise.
            #[inline(always)]
            unsafe fn on<S: Simd, const ROWS: usize>(simd: S, pass: Pass<'_, $float, $float, $float>, parts: i64) {
                // SAFETY: as the caller promises.
                simd.vectorize(#[inline(always)] || unsafe {
                    if parts == 1 { tiles::<S, S::$vector, ROWS, 1>(simd, pass) } else { tiles::<S, S::$vector, ROWS, 2>(simd, pass) }
                })
            }
            // SAFETY: as the caller promises, and these are the rows that `shape` gives.
            unsafe {
                match level.0 {
                    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
                    Features::Baseline => on::<_, NEON_ROWS>(crate::simd::neon(), pass, parts),
                    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
                    Features::Baseline => unreachable!("without fused multiply-add, the general kernel is used"),
                    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                    Features::Avx2(simd) => on::<_, AVX2_ROWS>(simd, pass, parts),
                    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                    Features::Avx512(simd) => on::<_, AVX512_ROWS>(simd, pass, parts),
                }
            }
        }
    )*};
}
kernels! {
    doubles: f64, f64s;
    singles: f32, f32s;
}

/// Register tiles of `ROWS` rows by two vectors.
///
/// With two `PARTS`, the real and the imaginary parts of a row of the panel count as two rows, `re` and
/// `im`. Each multiplies the block as it lies, and the result is `re + i·im`.
///
/// # Safety
/// As for [`Kernel::run`].
#[inline(always)]
unsafe fn tiles<S: Simd, V: SimdFloat<S, Element: num_traits::Float>, const ROWS: usize, const PARTS: i64>(
    simd: S,
    pass: Pass<'_, V::Element, V::Element, V::Element>,
) {
    let load = |memory: Target<'_, V::Element>, offset: i64| {
        // SAFETY: the pass has whole register tiles, and the totals are read only after the first block.
        V::from_slice(simd, unsafe { memory.slice(offset, V::LEN) })
    };
    let (length, zero) = (V::LEN as i64, V::splat(simd, num_traits::zero()));
    let turn =
        V::from_fn(
            simd,
            |lane| if lane % 2 == 0 { -num_traits::one::<V::Element>() } else { num_traits::one() },
        );
    for first in (0..pass.columns / (2 * length)).map(|number| 2 * length * number) {
        let mut tile = [[zero; 2]; ROWS];
        for k in 0..pass.depth {
            let start = k * pass.block_pitch + first;
            let right = [load(pass.block, start), load(pass.block, start + length)];
            for (row, totals) in (0..).zip(&mut tile) {
                // SAFETY: all of the panel has been written, padding included.
                let left = V::splat(simd, unsafe {
                    read(pass.panel, (row / PARTS * pass.panel_pitch + k) * PARTS + row % PARTS)
                });
                *totals = [left.mul_add(right[0], totals[0]), left.mul_add(right[1], totals[1])];
            }
        }
        for row in 0..ROWS / PARTS as usize {
            let mut totals: [V; 2] = tabulate(
                #[inline(always)]
                |half| match PARTS {
                    1 => tile[row][half as usize],
                    _ => {
                        let (re, im) = (tile[2 * row][half as usize], tile[2 * row + 1][half as usize]);
                        V::from_fn(
                            simd,
                            #[inline(always)]
                            |lane| im[lane ^ 1],
                        )
                        .mul_add(turn, re)
                    }
                },
            );
            for (half, total) in (0..).zip(&mut totals) {
                let offset = row as i64 * pass.totals_pitch + first + half * length;
                if pass.number > 0 {
                    *total += load(pass.totals, offset);
                }
                // SAFETY: the totals have room for whole register tiles.
                unsafe { pass.totals.copy_in(offset, total.as_slice()) };
            }
        }
    }
}
