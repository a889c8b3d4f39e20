//! Turning a tile of an operand round, so that the loop that reads it is contiguous.

use core::any::TypeId;

use super::failure::or_panic;
use super::room::SpareRoom;
use super::scalars::tabulate;
use crate::simd::lanes::{Job, Vector, on_lanes, shuffled};
use crate::support::pointer::{Handle, Length, Target, prefetch, read, read_run, write};
use crate::{Element, Real};

/// Rows this long keep memory streaming. For `f64` the tile takes an eighth of a common second cache.
const SIDE: i64 = 128;
const SQUARE_BYTES: usize = (SIDE * (SIDE + 8) * 8) as usize;

/// Whether a square repays borrowing its memory.
#[inline(always)]
pub fn is_large_square(rows: i64, columns: i64) -> bool {
    rows >= 8 && columns >= 8 && rows * columns >= 2048
}

#[inline]
pub fn square<H: Handle>(room: &mut SpareRoom<H::Element>, source: H) -> Target<'_, H::Element> {
    or_panic(room.take(square_side(source) * square_pitch(source)))
}

/// A side, and a pitch that keeps a column out of one set of the cache, that fit a square.
const fn side_and_pitch<T>() -> (i64, i64) {
    match size_of::<T>() {
        0..=8 => (SIDE, SIDE + if size_of::<T>() > 4 { 8 } else { 16 }),
        size => {
            let side = ((SQUARE_BYTES / size).isqrt().saturating_sub(1) | 1) as i64;
            (side, side)
        }
    }
}

#[inline(always)]
pub fn square_side<H: Handle>(_source: H) -> i64 {
    const { side_and_pitch::<H::Element>().0 }
}

#[inline(always)]
pub fn square_pitch<H: Handle>(_source: H) -> i64 {
    const { side_and_pitch::<H::Element>().1 }
}

/// `target[i·target_pitch + j] = source[j·source_pitch + i]` for `i < rows` and `j < columns`.
#[derive(Clone, Copy)]
struct Turn<'a, T> {
    source: Target<'a, T>,
    source_pitch: i64,
    target: Target<'a, T>,
    target_pitch: i64,
    rows: i64,
    columns: i64,
}

/// Copies a block of `[rows, columns]` to `target`, from the transposed block of `source`. Each has an offset and a pitch.
///
/// # Safety
/// All of both blocks are elements, those of the source are initialised, and the two do not overlap.
#[inline(always)]
pub unsafe fn copy_transposed<T: Element>(
    source: impl Handle<Element = T>,
    [source_offset, source_pitch]: [i64; 2],
    target: Target<'_, T>,
    [target_offset, target_pitch]: [i64; 2],
    [rows, columns]: [i64; 2],
) {
    let turn = Turn {
        source: source.for_reading().from(source_offset),
        source_pitch,
        target: target.from(target_offset),
        target_pitch,
        rows,
        columns,
    };
    // Every bit of these types is a value, which a shuffle of floats keeps.
    let is_among = |ids: &[TypeId]| ids.contains(&TypeId::of::<T>());
    let words = [TypeId::of::<f64>(), TypeId::of::<i64>(), TypeId::of::<u64>()];
    // SAFETY: as the caller promises, and each cast is to a type of the same size.
    unsafe {
        if is_among(&words) {
            turn_doubles(turn.cast());
        } else if is_among(&[TypeId::of::<f32>(), TypeId::of::<i32>(), TypeId::of::<u32>()]) {
            turn_singles(turn.cast());
        } else {
            turn.one_by_one(0, 0);
        }
    }
}

/// # Safety
/// As for [`copy_transposed`].
unsafe fn turn_doubles(turn: Turn<'_, f64>) {
    on_lanes(usize::MAX, turn);
}

/// # Safety
/// As for [`copy_transposed`].
unsafe fn turn_singles(turn: Turn<'_, f32>) {
    on_lanes(usize::MAX, turn);
}

impl<'a, T: Copy> Turn<'a, T> {
    #[inline(always)]
    fn cast<U>(self) -> Turn<'a, U> {
        let Turn { source, source_pitch, target, target_pitch, rows, columns } = self;
        Turn { source: source.cast(1), source_pitch, target: target.cast(1), target_pitch, rows, columns }
    }

    /// Does all but the first rows of the first columns. Compiled without wide vectors, it uses no slow gathers.
    ///
    /// # Safety
    /// As for [`copy_transposed`].
    #[inline(never)]
    unsafe fn one_by_one(self, rows_done: i64, columns_done: i64) {
        for j in 0..self.columns {
            for i in if j < columns_done { rows_done } else { 0 }..self.rows {
                // SAFETY: as the caller promises.
                unsafe {
                    write(
                        self.target,
                        i * self.target_pitch + j,
                        read(self.source, j * self.source_pitch + i),
                    )
                };
            }
        }
    }
}

/// A `Turn` is made only by [`copy_transposed`], so its blocks are as that function's caller promised.
impl<T: Real> Job<T> for Turn<'_, T> {
    type Output = ();

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        let width = W as i64;
        let (rows, columns) =
            if W == 1 { (0, 0) } else { (self.rows / width * width, self.columns / width * width) };
        V::compile(
            proof,
            #[inline(always)]
            move || {
                for j in (0..columns).step_by(W) {
                    for i in (0..rows).step_by(W) {
                        let vectors: [V; W] = tabulate(
                            #[inline(always)]
                            |line| {
                                let offset = (j + line) * self.source_pitch + i;
                                prefetch(self.source, offset + width * self.source_pitch);
                                // SAFETY: the run lies in the source's block.
                                V::from_array(proof, unsafe { read_run(self.source, offset, Length) })
                            },
                        );
                        for (line, vector) in (i..).zip(shuffled(vectors)) {
                            // SAFETY: the run lies in the target's block.
                            unsafe { self.target.copy_in(line * self.target_pitch + j, &vector.to_array()) };
                        }
                    }
                }
            },
        );
        if (rows, columns) != (self.rows, self.columns) {
            // SAFETY: the blocks are as promised.
            unsafe { self.one_by_one(rows, columns) };
        }
    }
}
