//! The ways in which elements can lie in memory, as types.

/// How an operand's elements lie in memory. The layouts of this module are the only ones.
///
/// ```
/// use moa_runtime::operand::{Layout, Operand, View};
///
/// fn rank<L: Layout>(view: View<'_, i32, L>) -> usize {
///     view.shape().len()
/// }
/// assert_eq!(rank([[1, 2], [3, 4]].as_operand()), 2);
/// ```
pub trait Layout: Geometry + 'static {
    /// False if every view with this layout is dense and in row-major order.
    #[doc(hidden)]
    const STRIDED: bool;
}

/// A layout that can take a declaration of rank `R`. Code that is generic over operands names it:
/// `where O::Layout: HasRank<2>`. That admits a flat buffer, so the declaration may leave only one extent unknown.
///
/// ```
/// use moa_runtime::{Operand, moa, operand::HasRank};
///
/// fn corner<O: Operand<Layout: HasRank<2>>>(a: &O) -> O::Element {
///     moa!(a: <n 2>; <0 0> psi a)
/// }
/// assert_eq!(corner(&[[7, 8], [9, 10]]), 7);
/// ```
#[diagnostic::on_unimplemented(
    message = "this array is declared with rank {R}, but its type has another rank",
    label = "its type has the layout `{Self}`",
    note = "declare one extent for each axis, then use `ravel` or `reshape` to change the rank"
)]
pub trait HasRank<const R: usize>: Layout {}

/// A buffer with a length and no shape, such as a slice.
///
/// ```
/// # use moa_runtime::operand::{Flat, Operand, View};
/// let view: View<i32, Flat> = [1, 2, 3].as_operand();
/// assert_eq!(view.shape(), [3]);
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Flat {}

/// `R` dense axes, of which the last varies fastest.
///
/// ```
/// # use moa_runtime::operand::{Operand, RowMajor, View};
/// let view: View<i32, RowMajor<2>> = [[1, 2, 3], [4, 5, 6]].as_operand();
/// assert_eq!(view.shape(), [2, 3]);
/// ```
#[derive(Clone, Copy, Debug)]
pub enum RowMajor<const R: usize> {}

/// `R` axes with any strides.
///
/// ```
/// # use moa_runtime::operand::{Strided, View};
/// let view: View<i32, Strided<1>> = View::strided(&[1, 2, 3], 0, [2], [2])?;
/// assert_eq!(view.shape(), [2]);
/// # Ok::<(), moa_runtime::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Strided<const R: usize> {}

/// Any strides, and a rank that is checked at run time.
///
/// ```
/// # #[cfg(feature = "ndarray")] {
/// # use moa_runtime::operand::{DynamicStrided, Operand, View};
/// let a = ndarray::ArrayD::zeros(vec![2, 3]);
/// let view: View<f64, DynamicStrided> = a.as_operand();
/// assert_eq!(view.shape(), [2, 3]);
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub enum DynamicStrided {}

/// Dense axes, of which the last varies fastest, and a rank that is checked at run time.
///
/// ```
/// # use moa_runtime::operand::{DynamicRowMajor, Operand, View};
/// let a = moa_runtime::DynArray::zeros(&[2, 3]);
/// let view: View<f64, DynamicRowMajor> = a.as_operand();
/// assert_eq!(view.shape(), [2, 3]);
/// ```
#[derive(Clone, Copy, Debug)]
pub enum DynamicRowMajor {}

/// Two axes with any strides. One that has a single row or column also counts as rank 1.
///
/// ```
/// # #[cfg(feature = "nalgebra")] {
/// let v = nalgebra::Vector3::new(1, 2, 3);
/// assert_eq!(moa_runtime::moa!(v: <3>; sum(v)), moa_runtime::moa!(v: <3 1>; sum(ravel(v))));
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Matrix {}

/// What a view stores about its axes. Other crates cannot name this trait, which seals [`Layout`].
pub trait Geometry {
    /// The extents, and the strides if the layout does not imply them.
    type Axes<'a>: Copy + Send + Sync;
    /// Whether the declaration supplies the shape.
    const FLAT: bool = false;
    /// Whether a single row or column takes a declaration of rank 1.
    const MAY_BE_VECTOR: bool = false;

    /// The extents, and the strides in elements unless they are dense and row-major.
    fn split<'s, 'a: 's>(axes: &'s Self::Axes<'a>) -> (&'s [usize], Option<&'s [isize]>);

    /// A copy with a shorter lifetime: an associated type is never covariant by itself.
    fn reborrow<'s, 'a: 's>(axes: &'s Self::Axes<'a>) -> Self::Axes<'s>;
}

macro_rules! dense_axes {
    ($shape:ty) => {
        type Axes<'a> = $shape;

        #[inline(always)]
        fn split<'s, 'a: 's>(shape: &'s Self::Axes<'a>) -> (&'s [usize], Option<&'s [isize]>) {
            (shape, None)
        }

        #[inline(always)]
        fn reborrow<'s, 'a: 's>(shape: &'s Self::Axes<'a>) -> Self::Axes<'s> {
            *shape
        }
    };
}

macro_rules! strided_axes {
    ($shape:ty, $strides:ty) => {
        type Axes<'a> = ($shape, $strides);

        #[inline(always)]
        fn split<'s, 'a: 's>((shape, strides): &'s Self::Axes<'a>) -> (&'s [usize], Option<&'s [isize]>) {
            (shape, Some(strides))
        }

        #[inline(always)]
        fn reborrow<'s, 'a: 's>(axes: &'s Self::Axes<'a>) -> Self::Axes<'s> {
            *axes
        }
    };
}

impl Geometry for Flat {
    const FLAT: bool = true;
    dense_axes!([usize; 1]);
}
impl Layout for Flat {
    const STRIDED: bool = false;
}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasRank<R> for Flat {}

impl<const R: usize> Geometry for RowMajor<R> {
    dense_axes!([usize; R]);
}
impl<const R: usize> Layout for RowMajor<R> {
    const STRIDED: bool = false;
}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasRank<R> for RowMajor<R> {}

impl<const R: usize> Geometry for Strided<R> {
    strided_axes!([usize; R], [isize; R]);
}
impl<const R: usize> Layout for Strided<R> {
    const STRIDED: bool = true;
}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasRank<R> for Strided<R> {}

impl Geometry for DynamicStrided {
    strided_axes!(&'a [usize], &'a [isize]);
}
impl Layout for DynamicStrided {
    const STRIDED: bool = true;
}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasRank<R> for DynamicStrided {}

impl Geometry for DynamicRowMajor {
    dense_axes!(&'a [usize]);
}
impl Layout for DynamicRowMajor {
    const STRIDED: bool = false;
}
#[diagnostic::do_not_recommend]
impl<const R: usize> HasRank<R> for DynamicRowMajor {}

impl Geometry for Matrix {
    const MAY_BE_VECTOR: bool = true;
    strided_axes!([usize; 2], [isize; 2]);
}
impl Layout for Matrix {
    const STRIDED: bool = true;
}
#[diagnostic::do_not_recommend]
impl HasRank<1> for Matrix {}
#[diagnostic::do_not_recommend]
impl HasRank<2> for Matrix {}
