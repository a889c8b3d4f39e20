//! The monograph's FFT with the processes as the first axis. View the signal as `<P m>`; then
//!
//! 1. transform the columns and twiddle, between two all-to-alls, a piece at a time while it is in the cache;
//! 2. transform each row, on its own process;
//! 3. reshape-transpose, by a third all-to-all.

use alloc::format;
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use mpi::traits::Communicator;

use super::DistError;
use super::blocks::{PIECE_BYTES, piece, zeros};
use super::link::Link;
use crate::fft::{self, FftError, Norm, Roots};
use crate::{Complex, Real, moa, try_moa};

/// A plan for transforms of a signal of which each process holds an equal block.
///
/// ```
/// use moa_runtime::{Complex64, dist};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let world = universe.world();
/// let mut x = dist::Array::from_fn(&world, [1 << 20], |[k]| Complex64::from((k % 7) as f64))?;
/// let plan = dist::Fft::<f64>::new(&world, 1 << 20)?;
/// plan.forward(x.as_mut_slice())?;
/// plan.inverse(x.as_mut_slice())?;
/// # Ok::<(), dist::DistError>(())
/// ```
#[derive(Clone)]
pub struct Fft<T: Real> {
    link: Link,
    norm: Norm,
    rows: fft::Fft<T>,
    /// For a piece `<P width>`.
    columns: fft::FftNd<T>,
    /// Those of the first piece. Any other's are these times one root for each row.
    twiddles: Vec<Complex<T>>,
    roots: Roots,
    scratch: RefCell<Vec<Complex<T>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    Forward,
    Inverse,
}

/// The local plans have reserved their scratch, and are given buffers of their own lengths.
pub(super) const RESERVED: &str = "a transform that has been agreed on cannot fail";

impl<T: Real> Fft<T> {
    /// Plans for any length that the number of processes divides, with the inverse scaled by `1/n`.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::<f64>::new(&world, 100 * world.size() as usize)?;
    /// assert_eq!(plan.rows().len(), 100);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If it does not divide the length, the processes differ in the length, or as [`fft::Fft::new`].
    pub fn new(communicator: &impl Communicator, length: usize) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let prepare = || {
            let count = link.count;
            if !length.is_multiple_of(count) {
                return Err(DistError::Processes { count, need: format!("divide the length, {length}") });
            }
            let rows = fft::Fft::new(length / count)?;
            // Messages should be long, but the pieces small beside a block.
            let width =
                (PIECE_BYTES / size_of::<Complex<T>>() / count).max(2048).min(rows.len() / count / 8).max(1);
            let roots = Roots::new(length.max(count))?;
            let twiddles =
                try_moa!(#![inline] map(|k| roots.at(k), iota(count) outer(*) iota(width)))?.into_vec();
            let columns = fft::FftNd::along(&[count, width], &[0])?;
            Ok(Fft {
                link: link.clone(),
                norm: Norm::default(),
                rows,
                columns,
                twiddles,
                roots,
                scratch: RefCell::default(),
            })
        };
        link.agree(format_args!("for an FFT of {length} in {}", type_name::<T>()), prepare())
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*, fft::Norm};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::new(&world, 16)?;
    /// let mut block = vec![Complex64::ONE; plan.rows().len()];
    /// plan.norm(Norm::Ortho).forward(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 4.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, rows: self.rows.norm(norm), columns: self.columns.norm(norm), ..self }
    }

    /// The length of the whole signal.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::Fft::<f64>::new(&world, 16)?.len(), 16);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn len(&self) -> usize {
        self.rows.len() * self.link.count
    }

    /// Whether that length is zero.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert!(dist::Fft::<f64>::new(&world, 0)?.is_empty());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The part of the signal that this process holds.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::Fft::<f64>::new(&world, 16)?.rows().len(), 16 / world.size() as usize);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn rows(&self) -> Range<usize> {
        self.link.block(self.len())
    }

    /// Transforms the signal in place, in natural order. The plan keeps scratch of one block for the next call.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::new(&world, 16)?;
    /// let mut block = vec![Complex64::ONE; plan.rows().len()];
    /// plan.forward(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 16.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If a process's block has another length, or its scratch cannot be allocated.
    pub fn forward(&self, block: &mut [Complex<T>]) -> Result<(), DistError> {
        self.natural(block, Direction::Forward)
    }

    /// Undoes [`Self::forward`].
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::new(&world, 16)?;
    /// let mut block = vec![Complex64::ONE; plan.rows().len()];
    /// plan.inverse(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 1.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forward`].
    pub fn inverse(&self, block: &mut [Complex<T>]) -> Result<(), DistError> {
        self.natural(block, Direction::Inverse)
    }

    /// [`Self::forward`] without the last exchange, or its scratch: item `k` of process `p` is bin `p + k·P`.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::new(&world, 16)?;
    /// let mut block = vec![Complex64::ONE; plan.rows().len()];
    /// plan.forward_transposed(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 16.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forward`].
    pub fn forward_transposed(&self, block: &mut [Complex<T>]) -> Result<(), DistError> {
        self.agree("Forward, transposed", block, 0)?;
        self.across(block, Direction::Forward, false);
        self.rows.forward(block).expect(RESERVED);
        Ok(())
    }

    /// Undoes [`Self::forward_transposed`].
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::Fft::new(&world, 16)?;
    /// let mut block = vec![Complex64::ONE; plan.rows().len()];
    /// plan.inverse_transposed(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 1.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forward`].
    pub fn inverse_transposed(&self, block: &mut [Complex<T>]) -> Result<(), DistError> {
        self.agree("Inverse, transposed", block, 0)?;
        self.rows.inverse(block).expect(RESERVED);
        self.across(block, Direction::Inverse, true);
        Ok(())
    }

    fn agree(&self, call: &str, block: &[Complex<T>], scratch: usize) -> Result<(), DistError> {
        let prepare = || {
            FftError::check_length("block", self.rows.len(), block.len())?;
            self.rows.reserve()?;
            self.columns.reserve()?;
            let length = scratch.max(self.twiddles.len());
            if self.scratch.borrow().len() < length {
                self.scratch.replace(zeros(length)?);
            }
            Ok(())
        };
        self.link.agree(format_args!("the FFT ({call}, norm {:?})", self.norm), prepare())
    }

    fn natural(&self, block: &mut [Complex<T>], direction: Direction) -> Result<(), DistError> {
        let (Link { own, count, .. }, length) = (self.link.clone(), self.rows.len());
        let pitch = if count == 1 { 0 } else { length.div_ceil(count) + 1 };
        self.agree(&format!("{direction:?}"), block, count * pitch)?;
        self.across(block, direction, false);
        match direction {
            Direction::Forward => self.rows.forward(block).expect(RESERVED),
            Direction::Inverse => self.rows.inverse(block).expect(RESERVED),
        }
        if count == 1 {
            return Ok(());
        }
        // The items of `holder` that are among the bins of `process`.
        let items = |holder: usize, process: usize| {
            let edge = |bin: usize| (bin + count - 1 - holder) / count;
            edge(process * length)..edge((process + 1) * length)
        };
        let (first, skipped) = (own * length / count, own * length % count);
        let place = |from: usize| {
            from * pitch + items(from, own).start - first..from * pitch + items(from, own).end - first
        };
        let bins = &mut self.scratch.borrow_mut()[..count * pitch];
        self.link.all_to_all((block, |to| items(own, to)), (bins, place));
        interleave(bins, count, skipped, block);
        Ok(())
    }

    /// Transforms the columns, with the twiddle factors before or after that.
    fn across(&self, block: &mut [Complex<T>], direction: Direction, twiddles_first: bool) {
        let (Link { own, count, .. }, all) = (self.link.clone(), 0..block.len());
        let (columns, width) =
            (&mut self.scratch.borrow_mut()[..self.twiddles.len()], self.twiddles.len() / count);
        let sign = if direction == Direction::Forward { T::one() } else { -T::one() };
        let rounds = if count == 1 { 0 } else { block.len().div_ceil(count * width) };
        for round in 0..rounds {
            let theirs = |process: usize| piece(&all, width, round * count + process);
            let row = |process: usize| process * width..process * width + theirs(own).len();
            let twiddle = |columns: &mut [Complex<T>]| {
                moa! {
                    columns: <{count} {width}>, twiddles: <{count} {width}> = self.twiddles;
                    let w = twiddles *@<1 0> map(|row| self.roots.at::<T>(row * theirs(own).start), iota(count));
                    1 drop columns *= 1 drop Complex::new(w.re, sign * w.im)
                }
            };
            self.link.all_to_all((block, theirs), (columns, row));
            if twiddles_first {
                twiddle(columns);
            }
            match direction {
                Direction::Forward => self.columns.forward(columns).expect(RESERVED),
                Direction::Inverse => self.columns.inverse(columns).expect(RESERVED),
            }
            if !twiddles_first {
                twiddle(columns);
            }
            self.link.all_to_all((columns, row), (block, theirs));
        }
    }
}

/// Takes one element from each of `count` rows in turn, after skipping some.
fn interleave<T: Real>(rows: &[Complex<T>], count: usize, skipped: usize, block: &mut [Complex<T>]) {
    let (head, rest) = block.split_at_mut(block.len().min((count - skipped) % count));
    let (body, tail) = rest.split_at_mut(rest.len() / count * count);
    moa! {
        rows: <{count} _>, head: <h>, body: <b {count}>, tail: <t>;
        let columns = { usize::from(skipped > 0) } drop transpose(rows);
        head = h take skipped drop <0> psi transpose(rows);
        body = b take columns;
        tail = t take ravel(b drop columns)
    }
}

impl<T: Real> fmt::Debug for Fft<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Fft")
            .field("length", &self.len())
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
