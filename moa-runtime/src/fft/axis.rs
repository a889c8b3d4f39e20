//! One axis of an array, as a run of cells that an algorithm takes a block at a time, on any number of threads.

use alloc::vec::Vec;
use core::fmt;

use bytemuck::{Pod, cast_slice_mut};

use super::FftError;
use super::formulas::moa;
use crate::simd::CACHE_LINE;
use crate::simd::lanes::WIDEST;
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Element, Real};

/// A block, and two buffers of its size, stay in the first cache.
const BLOCK_BYTES: usize = 8 << 10;
/// Columns that are gathered at once fill cache lines, so that each is fetched once, unless they would take more than this.
const GATHERED_BYTES: usize = 2 << 20;
/// With this many cells, each thread takes whole ones.
pub const MANY_CELLS: usize = 16;

/// Transforms so many cells, with shared scratch and a team.
pub type Work<'a, T> =
    &'a (dyn Fn(&mut Ends<'_, T>, usize, &mut [Complex<T>], &mut Team<'_, Complex<T>>) + Sync);

/// The axes that were asked for, from the last of the shape to the first.
pub fn checked_axes(rank: usize, axes: &[usize]) -> Result<Vec<usize>, FftError> {
    let mut is_chosen = alloc::vec![false; rank];
    for &axis in axes {
        let chosen = is_chosen.get_mut(axis).ok_or(FftError::Axis { axis, rank })?;
        if core::mem::replace(chosen, true) {
            return Err(FftError::RepeatedAxis(axis));
        }
    }
    Ok((0..rank).rev().filter(|&axis| is_chosen[axis]).collect())
}

/// The array is a batch of matrices `<length pitch>`, and is not empty.
#[derive(Clone, Copy)]
pub struct Axis {
    pub number: usize,
    pub length: usize,
    pub pitch: usize,
    pub matrices: usize,
    /// Whether a cell is a column, which is gathered first, and not a whole matrix.
    is_gathered: bool,
    /// The most cells that are transformed at once.
    pub block: usize,
    /// The floats in a cell, or a few more.
    floats: usize,
}

impl Axis {
    /// Each matrix is a cell. An element has so many `parts`.
    pub fn new<T>(shape: &[usize], number: usize, parts: usize) -> Self {
        let (length, pitch) = (shape[number], shape[number + 1..].iter().product::<usize>());
        let (matrices, floats) = (shape[..number].iter().product(), parts * length * pitch);
        // The shortest cells take a lane each.
        let fitting = BLOCK_BYTES / (floats * size_of::<T>());
        let block =
            if fitting > WIDEST / 2 { fitting & !(WIDEST / 2 - 1) } else { fitting.max(1) }.min(matrices);
        Axis { number, length, pitch, matrices, is_gathered: false, block, floats }
    }

    /// Each column is a cell.
    pub fn by_lines<T>(self) -> Self {
        if self.pitch == 1 {
            return self;
        }
        let floats = self.floats / self.pitch;
        let (bytes, line) = (floats * size_of::<T>(), CACHE_LINE / size_of::<T>());
        let block = (BLOCK_BYTES / bytes).next_multiple_of(line).max(line).min(GATHERED_BYTES / bytes).max(2);
        let block =
            if block < self.pitch { block } else { self.pitch * (block / self.pitch).min(self.matrices) };
        Axis { is_gathered: true, block, floats: floats + 2, ..self }
    }

    /// The numbers in one buffer of gathered columns.
    fn lines_len(&self) -> usize {
        (self.block * self.floats).div_ceil(2).next_multiple_of(WIDEST)
    }

    /// Given what a block needs.
    pub fn needs(&self, block: Needs) -> Needs {
        if self.is_gathered {
            Needs { shared: 0, own: 2 * self.lines_len() + block.len(1) }
        } else if self.matrices >= MANY_CELLS {
            Needs { shared: 0, own: block.len(1) }
        } else {
            block
        }
    }

    /// Does the `work` on so many matrices. A column of the source has `lengths[0]` elements `E`, and one of the target
    /// `lengths[1]` elements `F`.
    pub fn run<T: Real, E: Element + Pod + Send + Sync, F: Element + Pod + Send + Sync>(
        &self,
        (ends, matrices): (&mut Ends<'_, T>, usize),
        lengths: [usize; 2],
        (needs, work): (Needs, Work<'_, T>),
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        if self.is_gathered {
            return self.gathering::<T, E, F>((ends, matrices), lengths, (needs, work), team);
        }
        let floats = [lengths[0] * size_of::<E>(), lengths[1] * size_of::<F>()]
            .map(|bytes| bytes / size_of::<T>() * self.pitch);
        if self.matrices >= MANY_CELLS {
            return ends.each_block(team, [matrices, self.block], floats, |count, cells, own| {
                needs.lend(own, 1, |shared, alone| work(cells, count, shared, alone))
            });
        }
        let mut done = 0;
        while done < matrices {
            let count = self.block.min(matrices - done);
            work(&mut ends.cells(done..done + count, floats), count, shared, team);
            done += count;
        }
    }

    fn gathering<T: Real, E: Element + Pod + Send + Sync, F: Element + Pod + Send + Sync>(
        &self,
        (ends, matrices): (&mut Ends<'_, T>, usize),
        [read, written]: [usize; 2],
        (needs, work): (Needs, Work<'_, T>),
        team: &mut Team<'_, Complex<T>>,
    ) {
        // A block is some columns of one matrix, or a stack of whole ones.
        let (pitch, stack, ends) = (self.pitch, (self.block / self.pitch).max(1), &*ends);
        let each = pitch.div_ceil(self.block);
        team.each(matrices.div_ceil(stack) * each, |number, own| {
            let (top, start) = (number / each * stack, number % each * self.block);
            let (height, width) = (stack.min(matrices - top), self.block.min(pitch - start));
            let (count, (first, own)) = (height * width, own.split_at_mut(self.lines_len()));
            let (second, own) = own.split_at_mut(self.lines_len());
            // SAFETY: each task reads and writes only its own columns.
            let (source, mut target) = unsafe { ends.views::<E, F>() };
            let lines = &mut cast_slice_mut::<_, E>(first)[..count * read];
            moa!(source: <{matrices} {read} {pitch}>; lines = transpose@<2>(source[top..top + height, .., start..start + width]));
            let mut cells = if size_of::<E>() == size_of::<F>() {
                Ends::in_place(lines)
            } else {
                Ends::apart(lines, &mut cast_slice_mut::<_, F>(second)[..count * written])
            };
            needs.lend(own, 1, |shared, alone| work(&mut cells, count, shared, alone));
            moa! {
                target: <{matrices} {written} {pitch}>, lines: <{height} {width} {written}> = &*cells.target::<F>();
                target[top..top + height, .., start..start + width] = transpose@<2>(lines)
            }
        });
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "axis {}", self.number)?;
        if self.is_gathered {
            write!(formatter, ", gathered {} columns at a time", self.block)
        } else {
            Ok(())
        }
    }
}
