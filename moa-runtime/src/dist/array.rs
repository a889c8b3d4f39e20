//! An array whose first axis is split among the processes.

use alloc::format;
use alloc::vec::Vec;
use core::any::type_name;
use core::fmt;
use core::ops::Range;

use bytemuck::Pod;
use mpi::traits::Communicator;

use super::DistError;
use super::blocks::{block, scaled, zeros};
use super::link::Link;
use super::transpose::Transpose;
use crate::operand::{Operand, OperandMut, RowMajor, View, ViewMut};
use crate::shape::{self, Angled};
use crate::{Element, ShapeError, ShapeErrorKind};

/// An array of rank `R`, of which each process holds some rows: items of the first axis.
///
/// Process `p` of `P` has the rows from `⌊p·n/P⌋`. In `moa!` the array stands for that block. The elements are
/// sent as bytes, so they are [`Pod`]: numbers, complex numbers, or a plain type of your own.
///
/// ```
/// use moa_runtime::{dist, moa};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let u = dist::Array::from_fn(&universe.world(), [100, 8], |[i, _]| (i * i) as f64)?;
/// let mut curvature = u.clone();
/// let [above, below] = u.halo(1)?;
/// moa! {
///     u, curvature: <n m>, above, below: <1 m>;
///     let rows = above cat u cat below;
///     curvature = 2 drop rows + -2 drop rows - 2.0 * u
/// }
/// if let Some(whole) = curvature.transpose()?.gather(0)? {
///     assert_eq!(whole[[3, 50]], 2.0);
/// }
/// # Ok::<(), dist::DistError>(())
/// ```
#[derive(Clone)]
pub struct Array<T, const R: usize> {
    link: Link,
    shape: [usize; R],
    local: crate::Array<T, R>,
}

fn with_rows<const R: usize>(mut shape: [usize; R], rows: usize) -> [usize; R] {
    const { assert!(R > 0, "a distributed array needs an axis to split") };
    shape[0] = rows;
    shape
}

fn blank<T: Element + Pod, const R: usize>(shape: [usize; R]) -> Result<crate::Array<T, R>, ShapeError> {
    crate::Array::from_vec(shape, zeros(shape::count::<T>(&shape)?)?)
}

impl<T: Element + Pod, const R: usize> Array<T, R> {
    /// Makes this process's block, whose shape `fill` is given.
    fn prepare(
        link: &Link,
        shape: [usize; R],
        fill: impl FnOnce([usize; R]) -> Result<crate::Array<T, R>, ShapeError>,
    ) -> Result<Self, DistError> {
        shape::count::<T>(&shape)?;
        Ok(Array { link: link.clone(), shape, local: fill(with_rows(shape, link.block(shape[0]).len()))? })
    }

    fn create(
        communicator: &impl Communicator,
        shape: [usize; R],
        fill: impl FnOnce(usize, [usize; R]) -> Result<crate::Array<T, R>, ShapeError>,
    ) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let prepared = Self::prepare(&link, shape, |local| fill(link.block(shape[0]).start, local));
        link.agree(format_args!("for an array {} of {}", Angled(&shape), type_name::<T>()), prepared)
    }

    /// An array whose bytes are all zero.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert!(dist::Array::<f64, 2>::zeros(&world, [8, 3])?.as_slice().iter().all(|&x| x == 0.0));
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the processes differ in the shape, or a block cannot be allocated.
    pub fn zeros(communicator: &impl Communicator, shape: [usize; R]) -> Result<Self, DistError> {
        Self::create(communicator, shape, |_, local| blank(local))
    }

    /// Calls `element` for this process's block, with indices in the whole array.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let a = dist::Array::from_fn(&world, [8], |[i]| i)?;
    /// assert_eq!(a.as_slice(), Vec::from_iter(a.rows()));
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::zeros`].
    pub fn from_fn(
        communicator: &impl Communicator,
        shape: [usize; R],
        mut element: impl FnMut([usize; R]) -> T,
    ) -> Result<Self, DistError> {
        Self::create(communicator, shape, |first, local| {
            crate::Array::try_from_fn(local, |index| element(with_rows(index, first + index[0])))
        })
    }

    /// Takes the elements of this process's block, in row-major order. `shape` is that of the whole array.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let a = dist::Array::from_vec(&world, [world.size() as usize, 2], vec![world.rank(); 2])?;
    /// assert_eq!(a.local().shape(), [1, 2]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the processes differ in the shape, or one's elements do not fill its block.
    pub fn from_vec(
        communicator: &impl Communicator,
        shape: [usize; R],
        block: Vec<T>,
    ) -> Result<Self, DistError> {
        Self::create(communicator, shape, |_, local| crate::Array::from_vec(local, block))
    }

    /// Spreads the array that process `root` gives. The others give `None`.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let whole = (world.rank() == 0).then(|| moa_runtime::Array::from_iter(0..8));
    /// assert_eq!(dist::Array::scatter(&world, 0, whole.as_ref())?.gather(0)?, whole);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the root is no process or gives no array, or a block cannot be allocated.
    pub fn scatter(
        communicator: &impl Communicator,
        root: usize,
        whole: Option<&crate::Array<T, R>>,
    ) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let call = format_args!("to scatter {R} axes of {} from process {root}", type_name::<T>());
        let missing = || ShapeError::new(ShapeErrorKind::Empty, "the root has no array to scatter".into());
        let has_array = if link.own == root && whole.is_none() { Err(missing().into()) } else { Ok(()) };
        link.agree(call, link.check_root(root).and(has_array))?;
        let mut shape = whole.map_or([0; R], crate::Array::shape);
        link.broadcast(root, &mut shape);
        let mut spread = link.agree(call, Self::prepare(&link, shape, blank))?;
        let (held, wanted) = (spread.all_on(root), spread.spans());
        link.redistribute((whole.map_or(&[], crate::Array::as_slice), held), (spread.as_mut_slice(), wanted));
        Ok(spread)
    }

    /// The whole array on process `root`, and `None` on the others.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// if let Some(whole) = dist::Array::from_fn(&world, [4], |[i]| i)?.gather(0)? {
    ///     assert_eq!(whole.as_slice(), [0, 1, 2, 3]);
    /// }
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the root is no process, or cannot allocate the array.
    pub fn gather(&self, root: usize) -> Result<Option<crate::Array<T, R>>, DistError> {
        let room = || (self.link.own == root).then(|| blank(self.shape)).transpose().map_err(DistError::from);
        let mut whole =
            self.agree(format_args!("gather({root})"), self.link.check_root(root).and_then(|()| room()))?;
        let target = whole.as_mut().map_or(&mut [][..], crate::Array::as_mut_slice);
        self.link.redistribute((self.as_slice(), self.spans()), (target, self.all_on(root)));
        Ok(whole)
    }

    /// The `width` rows before this process's block, and those after it. They wrap round at the ends, as `rotate` does.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let a = dist::Array::from_fn(&world, [8], |[i]| i)?;
    /// let [before, after] = a.halo(1)?;
    /// assert_eq!((before[[0]], after[[0]]), ((a.rows().start + 7) % 8, a.rows().end % 8));
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the array has fewer rows than that, or they cannot be allocated.
    pub fn halo(&self, width: usize) -> Result<[crate::Array<T, R>; 2], DistError> {
        let prepare = || {
            if width > self.shape[0] {
                let message = format!("a halo of {width} is wider than shape {}", Angled(&self.shape));
                return Err(ShapeError::new(ShapeErrorKind::OutOfRange, message));
            }
            Ok([blank(with_rows(self.shape, width))?, blank(with_rows(self.shape, width))?])
        };
        let mut halos = self.agree(format_args!("halo({width})"), prepare().map_err(DistError::from))?;
        let (spans, count, length) =
            (self.spans(), self.shape.iter().product::<usize>(), halos[0].as_slice().len());
        // Three copies of the array in a row stand for the circle.
        let shifted =
            |span: Range<usize>, copies: usize| span.start + copies * count..span.end + copies * count;
        for (is_after, halo) in [false, true].into_iter().zip(&mut halos) {
            let wanted = |process| match shifted(spans(process), 1) {
                own if is_after => own.end..own.end + length,
                own => own.start - length..own.start,
            };
            for copy in 0..3 {
                let held = |process| shifted(spans(process), copy);
                self.link.redistribute((self.as_slice(), held), (halo.as_mut_slice(), wanted));
            }
        }
        Ok(halos)
    }

    /// The same elements in another shape, split along its first axis. Only those that change process are sent.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::Array::<f64, 1>::zeros(&world, [8])?.reshape([4, 2])?.shape(), [4, 2]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the counts differ, or a block cannot be allocated.
    pub fn reshape<const S: usize>(&self, shape: [usize; S]) -> Result<Array<T, S>, DistError> {
        let fits = shape::check_length::<T>(&shape, self.shape.iter().product()).map_err(DistError::from);
        let prepared = fits.and_then(|()| Array::prepare(&self.link, shape, blank));
        let mut reshaped = self.agree(format_args!("reshape({})", Angled(&shape)), prepared)?;
        let wanted = reshaped.spans();
        self.link.redistribute((self.as_slice(), self.spans()), (reshaped.as_mut_slice(), wanted));
        Ok(reshaped)
    }

    /// The array with its first two axes exchanged, and split along what was the second.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::Array::<f64, 3>::zeros(&world, [2, 3, 4])?.transpose()?.shape(), [3, 2, 4]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If a block cannot be allocated.
    pub fn transpose(&self) -> Result<Self, DistError> {
        const { assert!(R > 1, "a transpose needs two axes; `reshape` first") };
        let mut shape = self.shape;
        shape.swap(0, 1);
        let prepare =
            || Ok((Self::prepare(&self.link, shape, blank)?, Transpose::new(&self.link, &self.shape)?));
        let (mut transposed, mut transpose) = self.agree(format_args!("transpose()"), prepare())?;
        transpose.run(&self.link, self.as_slice(), transposed.as_mut_slice());
        Ok(transposed)
    }

    /// Arrays that are made from one another share a link, so the call names this one.
    fn agree<X>(&self, call: fmt::Arguments<'_>, prepared: Result<X, DistError>) -> Result<X, DistError> {
        self.link.agree(format_args!("{call} of an array {}", Angled(&self.shape)), prepared)
    }

    /// The offsets in the whole array that each process holds.
    fn spans(&self) -> impl Fn(usize) -> Range<usize> + use<T, R> {
        let (rows, pitch, count) = (self.shape[0], self.shape[1..].iter().product(), self.link.count);
        move |process| scaled(block(rows, count, process), pitch)
    }

    fn all_on(&self, root: usize) -> impl Fn(usize) -> Range<usize> + use<T, R> {
        let count = self.shape.iter().product();
        move |process| 0..if process == root { count } else { 0 }
    }
}

impl<T, const R: usize> Array<T, R> {
    /// The shape of the whole array.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::Array::<f64, 2>::zeros(&world, [8, 3])?.shape(), [8, 3]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn shape(&self) -> [usize; R] {
        self.shape
    }

    /// The rows that this process holds.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// println!("this process has rows {:?}", dist::Array::<f64, 2>::zeros(&world, [8, 3])?.rows());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn rows(&self) -> Range<usize> {
        self.link.block(self.shape[0])
    }

    /// This process's block.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// println!("{}", dist::Array::<f64, 2>::zeros(&world, [8, 3])?.local());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn local(&self) -> &crate::Array<T, R> {
        &self.local
    }

    /// The elements of the block, in row-major order.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert!(dist::Array::from_fn(&world, [8], |[i]| i)?.as_slice().is_sorted());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn as_slice(&self) -> &[T] {
        self.local.as_slice()
    }

    /// The elements of the block, to change them.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// dist::Array::<f64, 2>::zeros(&world, [8, 3])?.as_mut_slice().fill(1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.local.as_mut_slice()
    }

    /// The elements of the block, without a copy.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let block: Vec<f64> = dist::Array::<f64, 2>::zeros(&world, [8, 3])?.into_vec();
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn into_vec(self) -> Vec<T> {
        self.local.into_vec()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> Operand for Array<T, R> {
    type Element = T;
    type Layout = RowMajor<R>;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, RowMajor<R>> {
        self.local.as_operand()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> OperandMut for Array<T, R> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, RowMajor<R>> {
        self.local.as_operand_mut()
    }
}

impl<T, const R: usize> fmt::Debug for Array<T, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Array")
            .field("shape", &self.shape)
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
