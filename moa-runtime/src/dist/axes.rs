//! Transforms along some axes of a spread array. The first axis is made local by a transpose.

use alloc::format;
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use mpi::traits::Communicator;

use super::DistError;
use super::blocks::zeros;
use super::fft::{Direction, RESERVED};
use super::link::Link;
use super::transpose::Transpose;
use crate::fft::{self, FftError, Norm};
use crate::shape::{self, Angled};
use crate::{Complex, Real, ShapeError, ShapeErrorKind};

/// A plan for transforms along some axes of an array that is split as a [`dist::Array`](super::Array) is.
///
/// ```
/// use moa_runtime::{Complex64, dist};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let world = universe.world();
/// let mut x = dist::Array::from_fn(&world, [300, 200], |[i, j]| Complex64::from((i * j) as f64))?;
/// let mut spectrum = dist::Array::zeros(&world, [200, 300])?;
/// let plan = dist::FftNd::<f64>::new(&world, &[300, 200])?;
/// plan.forward_transposed(x.as_mut_slice(), spectrum.as_mut_slice())?;
/// plan.inverse_transposed(spectrum.as_mut_slice(), x.as_mut_slice())?;
/// # Ok::<(), dist::DistError>(())
/// ```
#[derive(Clone)]
pub struct FftNd<T: Real> {
    link: Link,
    norm: Norm,
    /// Whether the first axis is transformed.
    is_across: bool,
    /// As the caller has the array, and with the first two axes exchanged.
    sides: [Side<T>; 2],
    scratch: RefCell<Vec<Complex<T>>>,
}

#[derive(Clone)]
struct Side<T: Real> {
    shape: Vec<usize>,
    /// For the axes that are done on this side, in this process's block.
    plan: fft::FftNd<T>,
}

impl<T: Real> Side<T> {
    fn new(link: &Link, shape: Vec<usize>, axes: &[usize]) -> Result<Self, FftError> {
        let plan = fft::FftNd::along(&[&[link.block(shape[0]).len()], &shape[1..]].concat(), axes)?;
        Ok(Side { shape, plan })
    }

    fn len(&self) -> usize {
        self.plan.shape().iter().product()
    }

    fn prepare(&self, link: &Link, block: usize) -> Result<Transpose<Complex<T>>, DistError> {
        FftError::check_length("block", self.len(), block)?;
        self.plan.reserve()?;
        Ok(Transpose::new(link, &self.shape)?)
    }

    fn run(&self, block: &mut [Complex<T>], direction: Direction) {
        match direction {
            Direction::Forward => self.plan.forward(block).expect(RESERVED),
            Direction::Inverse => self.plan.inverse(block).expect(RESERVED),
        }
    }
}

impl<T: Real> FftNd<T> {
    /// Plans for every axis, with the inverse scaled by `1/n`. Any number of processes will do.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert!(dist::FftNd::<f64>::new(&world, &[30, 20]).is_ok());
    /// ```
    ///
    /// # Errors
    /// As [`Self::along`].
    pub fn new(communicator: &impl Communicator, shape: &[usize]) -> Result<Self, DistError> {
        Self::along(communicator, shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans for the chosen axes, in any order. Without axis 0, a transform sends nothing.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let mut x = dist::Array::from_fn(&world, [8, 2], |_| Complex64::ONE)?;
    /// dist::FftNd::along(&world, &[8, 2], &[1])?.forward(x.as_mut_slice())?; // each row
    /// assert_eq!(x.local()[[0, 0]].re, 2.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the shape has fewer than two axes, the processes differ in their arguments, or as [`fft::FftNd::along`].
    pub fn along(
        communicator: &impl Communicator,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let prepare = || {
            if shape.len() < 2 {
                let message = format!("shape {} has fewer than two axes; use `dist::Fft`", Angled(shape));
                return Err(ShapeError::new(ShapeErrorKind::Mismatch, message).into());
            }
            shape::count::<Complex<T>>(shape)?;
            let (first, later): (Vec<usize>, Vec<usize>) = axes.iter().partition(|&&axis| axis == 0);
            if first.len() > 1 {
                return Err(FftError::RepeatedAxis(0).into());
            }
            let mut turned = shape.to_vec();
            turned.swap(0, 1);
            let sides =
                [Side::new(&link, shape.to_vec(), &later)?, Side::new(&link, turned, &[1][..first.len()])?];
            Ok(FftNd {
                link: link.clone(),
                norm: Norm::default(),
                is_across: !first.is_empty(),
                sides,
                scratch: RefCell::default(),
            })
        };
        link.agree(
            format_args!("for an FFT of {} along {axes:?} in {}", Angled(shape), type_name::<T>()),
            prepare(),
        )
    }

    /// The same plan with another scaling.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*, fft::Norm};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::FftNd::new(&world, &[4, 4])?;
    /// let mut block = vec![Complex64::ONE; 4 * plan.rows().len()];
    /// plan.norm(Norm::Ortho).forward(&mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 4.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, sides: self.sides.map(|side| Side { plan: side.plan.norm(norm), ..side }), ..self }
    }

    /// The shape of the whole array.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::FftNd::<f64>::new(&world, &[8, 3])?.shape(), [8, 3]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn shape(&self) -> &[usize] {
        &self.sides[0].shape
    }

    /// The rows that this process holds.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let x = dist::Array::<Complex64, 2>::zeros(&world, [8, 3])?;
    /// assert_eq!(dist::FftNd::<f64>::new(&world, &x.shape())?.rows(), x.rows());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn rows(&self) -> Range<usize> {
        self.link.block(self.shape()[0])
    }

    /// Transforms the array in place, in natural order. The plan keeps scratch of one block for the next call.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::FftNd::new(&world, &[4, 4])?;
    /// let mut block = vec![Complex64::ONE; 4 * plan.rows().len()];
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
    /// let plan = dist::FftNd::new(&world, &[4, 4])?;
    /// let mut block = vec![Complex64::ONE; 4 * plan.rows().len()];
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

    /// [`Self::forward`] without the last exchange. The result has its first two axes exchanged, and `transposed` is
    /// this process's block of that. `block` is overwritten.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::FftNd::new(&world, &[4, 4])?;
    /// let mut block = vec![Complex64::ONE; 4 * plan.rows().len()];
    /// plan.forward_transposed(&mut block.clone(), &mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 16.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forward`].
    pub fn forward_transposed(
        &self,
        block: &mut [Complex<T>],
        transposed: &mut [Complex<T>],
    ) -> Result<(), DistError> {
        self.one_way([&self.sides[0], &self.sides[1]], [block, transposed], Direction::Forward)
    }

    /// Undoes [`Self::forward_transposed`]. `transposed` is overwritten.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let plan = dist::FftNd::new(&world, &[4, 4])?;
    /// let mut block = vec![Complex64::ONE; 4 * plan.rows().len()];
    /// plan.inverse_transposed(&mut block.clone(), &mut block)?;
    /// assert_eq!(block[0].re, if world.rank() == 0 { 1.0 } else { 0.0 });
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forward`].
    pub fn inverse_transposed(
        &self,
        transposed: &mut [Complex<T>],
        block: &mut [Complex<T>],
    ) -> Result<(), DistError> {
        self.one_way([&self.sides[1], &self.sides[0]], [transposed, block], Direction::Inverse)
    }

    fn one_way(
        &self,
        sides: [&Side<T>; 2],
        [from, to]: [&mut [Complex<T>]; 2],
        direction: Direction,
    ) -> Result<(), DistError> {
        let prepared =
            sides[1].prepare(&self.link, to.len()).and_then(|_| sides[0].prepare(&self.link, from.len()));
        let mut there = self
            .link
            .agree(format_args!("the FFT ({direction:?}, transposed, norm {:?})", self.norm), prepared)?;
        sides[0].run(from, direction);
        there.run(&self.link, from, to);
        sides[1].run(to, direction);
        Ok(())
    }

    fn natural(&self, block: &mut [Complex<T>], direction: Direction) -> Result<(), DistError> {
        let ([own, turned], mut scratch) = (&self.sides, self.scratch.borrow_mut());
        let mut prepare = || {
            let transposes =
                [own.prepare(&self.link, block.len())?, turned.prepare(&self.link, turned.len())?];
            if self.is_across && scratch.is_empty() {
                *scratch = zeros(turned.len())?;
            }
            Ok(transposes)
        };
        let [mut there, mut back] =
            self.link.agree(format_args!("the FFT ({direction:?}, norm {:?})", self.norm), prepare())?;
        own.run(block, direction);
        if self.is_across {
            there.run(&self.link, block, &mut scratch);
            turned.run(&mut scratch, direction);
            back.run(&self.link, &scratch, block);
        }
        Ok(())
    }
}

impl<T: Real> fmt::Debug for FftNd<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("FftNd")
            .field("shape", &self.shape())
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
