//! `ndarray`'s arrays and views.
//!
//! An `ArrayRef` promises what a view needs: its indices reach initialised elements of one allocation,
//! and behind `&mut` those are unshared and distinct.

use alloc::vec::Vec;

use ndarray::{ArrayBase, ArrayRef, ArrayView, ArrayViewMut, Data, DataMut, Dim, Dimension, IxDyn};

use crate::allocate::try_vec;
use crate::operand::{DynamicStrided, Operand, OperandMut, Strided, View, ViewMut};
use crate::support::failure::or_panic;
use crate::{Array, DynArray, Element, ShapeError, shape};

type Rank<const R: usize> = Dim<[usize; R]>;

#[inline(always)]
fn axes<T, const R: usize>(array: &ArrayRef<T, Rank<R>>) -> ([usize; R], [isize; R])
where
    Rank<R>: Dimension,
{
    let mut axes = ([0; R], [0; R]);
    axes.0.copy_from_slice(array.shape());
    axes.1.copy_from_slice(array.strides());
    axes
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> Operand for ArrayRef<T, Rank<R>>
where
    Rank<R>: Dimension,
{
    type Element = T;
    type Layout = Strided<R>;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, Strided<R>> {
        // SAFETY: these are the array's own origin and axes.
        unsafe { View::from_raw(self.as_ptr(), axes(self)) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const R: usize> OperandMut for ArrayRef<T, Rank<R>>
where
    Rank<R>: Dimension,
{
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, Strided<R>> {
        // SAFETY: these are the array's own origin and axes, borrowed exclusively.
        unsafe { ViewMut::from_raw(self.as_mut_ptr(), axes(self)) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for ArrayRef<T, IxDyn> {
    type Element = T;
    type Layout = DynamicStrided;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, T, DynamicStrided> {
        // SAFETY: these are the array's own origin and axes.
        unsafe { View::from_raw(self.as_ptr(), (self.shape(), self.strides())) }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> OperandMut for ArrayRef<T, IxDyn> {
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, T, DynamicStrided> {
        let origin = self.as_mut_ptr();
        // SAFETY: these are the array's own origin and axes, borrowed exclusively.
        unsafe { ViewMut::from_raw(origin, (self.shape(), self.strides())) }
    }
}

#[diagnostic::do_not_recommend]
impl<T, S: Data<Elem = T>, D> Operand for ArrayBase<S, D, T>
where
    ArrayRef<T, D>: Operand,
{
    type Element = <ArrayRef<T, D> as Operand>::Element;
    type Layout = <ArrayRef<T, D> as Operand>::Layout;

    #[inline(always)]
    fn as_operand(&self) -> View<'_, Self::Element, Self::Layout> {
        Operand::as_operand(&**self)
    }
}

/// An `ArcArray` or `CowArray` that shares its elements is first given its own, as by any `ndarray` write.
#[diagnostic::do_not_recommend]
impl<T, S: DataMut<Elem = T>, D: Dimension> OperandMut for ArrayBase<S, D, T>
where
    ArrayRef<T, D>: OperandMut,
{
    #[inline(always)]
    fn as_operand_mut(&mut self) -> ViewMut<'_, Self::Element, Self::Layout> {
        OperandMut::as_operand_mut(&mut **self)
    }
}

const FILLS_SHAPE: &str = "an array's elements fill its shape";

fn dimension<const R: usize>(shape: [usize; R]) -> Rank<R>
where
    Rank<R>: Dimension,
{
    let mut dimension = Rank::<R>::default();
    for (axis, extent) in shape.into_iter().enumerate() {
        dimension[axis] = extent;
    }
    dimension
}

/// Never copies.
impl<T, const R: usize> From<Array<T, R>> for ndarray::Array<T, Rank<R>>
where
    Rank<R>: Dimension,
{
    fn from(array: Array<T, R>) -> Self {
        Self::from_shape_vec(dimension(array.shape()), array.into_vec()).expect(FILLS_SHAPE)
    }
}

/// Never copies.
impl<T, const R: usize> From<Array<T, R>> for ndarray::ArrayD<T> {
    fn from(array: Array<T, R>) -> Self {
        Self::from_shape_vec(IxDyn(&array.shape()), array.into_vec()).expect(FILLS_SHAPE)
    }
}

// `ndarray` itself makes a view of rank 1 from whatever is `AsRef<[T]>`.
macro_rules! views {
    ($($rank:literal)*) => {$(
        impl<'a, T> From<&'a Array<T, $rank>> for ArrayView<'a, T, Rank<$rank>> {
            fn from(array: &'a Array<T, $rank>) -> Self {
                Self::from_shape(array.shape(), array.as_slice()).expect(FILLS_SHAPE)
            }
        }

        impl<'a, T> From<&'a mut Array<T, $rank>> for ArrayViewMut<'a, T, Rank<$rank>> {
            fn from(array: &'a mut Array<T, $rank>) -> Self {
                Self::from_shape(array.shape(), array.as_mut_slice()).expect(FILLS_SHAPE)
            }
        }
    )*};
}
views!(0 2 3 4 5 6);

/// Keeps the allocation if the elements are in row-major order, and otherwise moves them to a new one.
///
/// # Panics
/// If the array is too large to count, or that new allocation fails.
impl<T, const R: usize> From<ndarray::Array<T, Rank<R>>> for Array<T, R>
where
    Rank<R>: Dimension,
{
    #[track_caller]
    fn from(array: ndarray::Array<T, Rank<R>>) -> Self {
        or_panic(into_row_major(array))
    }
}

/// Fails if the rank is not `R`. Keeps the allocation if the elements are in row-major order.
impl<T, const R: usize> TryFrom<ndarray::ArrayD<T>> for Array<T, R> {
    type Error = ShapeError;

    fn try_from(array: ndarray::ArrayD<T>) -> Result<Self, ShapeError> {
        into_row_major(array)
    }
}

/// Never copies.
impl<T> From<DynArray<T>> for ndarray::ArrayD<T> {
    fn from(array: DynArray<T>) -> Self {
        Self::from_shape_vec(IxDyn(array.shape()), array.into_vec()).expect(FILLS_SHAPE)
    }
}

impl<'a, T> From<&'a DynArray<T>> for ArrayView<'a, T, IxDyn> {
    fn from(array: &'a DynArray<T>) -> Self {
        Self::from_shape(array.shape(), array.as_slice()).expect(FILLS_SHAPE)
    }
}

impl<'a, T> From<&'a mut DynArray<T>> for ArrayViewMut<'a, T, IxDyn> {
    fn from(array: &'a mut DynArray<T>) -> Self {
        Self::from_shape(IxDyn(array.shape()), array.as_mut_slice()).expect(FILLS_SHAPE)
    }
}

/// Keeps the allocation if the elements are in row-major order, and otherwise moves them to a new one.
///
/// # Panics
/// If the array is too large to count, or that new allocation fails.
impl<T, D: Dimension> From<ndarray::Array<T, D>> for DynArray<T> {
    #[track_caller]
    fn from(array: ndarray::Array<T, D>) -> Self {
        let shape = array.shape().to_vec();
        Self::from_parts(&shape, or_panic(into_elements(array)))
    }
}

fn into_row_major<T, D: Dimension, const R: usize>(
    array: ndarray::Array<T, D>,
) -> Result<Array<T, R>, ShapeError> {
    Array::from_vec(shape::of_rank(array.shape())?, into_elements(array)?)
}

fn into_elements<T, D: Dimension>(array: ndarray::Array<T, D>) -> Result<Vec<T>, ShapeError> {
    let count = shape::count::<T>(array.shape())?;
    let data = if array.is_standard_layout() {
        // An array sliced in place still owns the elements around its own.
        let (mut data, first) = array.into_raw_vec_and_offset();
        let first = first.unwrap_or(0);
        data.truncate(first + count);
        data.drain(..first);
        data
    } else {
        let mut data = try_vec(count)?;
        data.extend(array);
        data
    };
    Ok(data)
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use ndarray::{Array2, Array3, ArrayD, ArrayView2, arr0, array, s};

    use crate::support::bind::tests::{elements, message};
    use crate::support::bind::{Extent, Open, bind, update_all};
    use crate::{Array, ShapeErrorKind};

    fn counting() -> Array3<i32> {
        Array3::from_shape_vec((3, 4, 5), Vec::from_iter(0..60)).unwrap()
    }

    #[test]
    fn views_with_any_strides_read_as_ndarray_iterates() {
        let a = counting();
        let row = array![1, 2, 3];
        for view in [
            a.view(),
            a.t(),
            a.slice(s![..;-1, 1..;2, ..;-2]),
            a.slice(s![1..2, ..0, ..]),
            a.view().permuted_axes([1, 2, 0]),
            row.broadcast((2, 2, 3)).unwrap(),
        ] {
            let expected = (view.dim().into(), Vec::from_iter(view.iter().copied()));
            assert_eq!(elements::<_, 3>(&view), expected);
            assert_eq!(elements(&*view), expected);
            assert_eq!(elements(&view.into_dyn()), expected);
        }
        assert_eq!(elements(&arr0(7)), ([], vec![7]));
    }

    #[test]
    fn a_dynamic_rank_is_checked() {
        assert_eq!(
            message(&counting().into_dyn(), [Extent::Any], "<n>"),
            "`a` has shape <3 4 5>, but is declared <n>, which needs rank 1"
        );
    }

    #[test]
    #[cfg(target_pointer_width = "64")]
    fn a_broadcast_too_large_to_count_is_refused() {
        let one = array![1];
        let huge = one.broadcast((1 << 31, 1 << 31)).unwrap();
        let error = bind(&huge, Open, [Extent::Any; 2], "a", "<n m>").err().unwrap();
        assert_eq!(error.kind(), ShapeErrorKind::Overflow);
    }

    #[test]
    fn writes_reach_only_the_view() {
        let (mut a, mut expected) = (counting(), counting());
        update_all(&mut a.slice_mut(s![..;-2, 1.., ..;3]), |x| x + 100);
        update_all(&mut a.slice_mut(s![1, .., ..]).reversed_axes().into_dyn(), |x| -x);
        expected.slice_mut(s![..;-2, 1.., ..;3]).mapv_inplace(|x| x + 100);
        expected.slice_mut(s![1, .., ..]).mapv_inplace(|x| -x);
        assert_eq!(a, expected);
    }

    #[test]
    fn a_shared_array_is_unshared_before_a_write() {
        let original = counting().into_shared();
        let mut part = original.clone().slice_move(s![..1, ..;2, ..2]);
        update_all(&mut part, |x| x + 1);
        assert_eq!(part, array![[[1, 2], [11, 12]]]);
        assert_eq!(original, counting());
    }

    #[test]
    fn row_major_conversions_keep_the_allocation() {
        let ours = Array::from_fn([2, 3], |[i, j]| 3 * i + j);
        let address = ours.as_slice().as_ptr();
        assert_eq!(ArrayView2::from(&ours).as_ptr(), address);
        let theirs = Array2::from(ours);
        assert_eq!(theirs, array![[0, 1, 2], [3, 4, 5]]);
        let back = Array::<_, 2>::try_from(ArrayD::from(Array::from(theirs))).unwrap();
        assert_eq!((back.shape(), back.as_slice().as_ptr()), ([2, 3], address));
    }

    #[test]
    fn other_layouts_convert_by_index() {
        for theirs in [
            counting().reversed_axes(),
            counting().slice_move(s![1..2, .., ..]),
            counting().slice_move(s![.., ..;-2, ..]),
            counting().slice_move(s![2.., ..0, ..]),
        ] {
            let expected = Array::from_fn(theirs.dim().into(), |index: [usize; 3]| theirs[index]);
            assert_eq!(Array::from(theirs), expected);
        }
        let wrong_rank = Array::<_, 2>::try_from(counting().into_dyn());
        assert_eq!(wrong_rank.unwrap_err().kind(), ShapeErrorKind::Mismatch);
    }
}
