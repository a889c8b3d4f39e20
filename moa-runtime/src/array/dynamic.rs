//! The owned array whose rank is known only at run time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Array;
use super::common::{array_api, indexing};
use crate::{ShapeError, shape};

/// An owned array of any rank, held in row-major order: an [`Array`] whose shape is a slice.
///
/// `moa!` returns one for a value of run-time rank, and reads one under `<..>` or a declaration of its rank.
///
/// ```
/// use moa_runtime::{Array, DynArray, moa};
///
/// let a = DynArray::from_fn(&[2, 3], |index| 10 * index[0] + index[1]);
/// let order = vec![1, 0];
/// let b = moa!(a: <..>, order: <r>; order transpose a);
/// assert_eq!((b.shape(), b[[2, 1]]), (&[3, 2][..], 12));
/// assert_eq!(Array::try_from(b)?, moa!(a: <n m>; transpose(a)));
/// # Ok::<(), moa_runtime::ShapeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DynArray<T> {
    shape: Box<[usize]>,
    data: Vec<T>,
}

array_api! {
    impl[] DynArray<T>;
    vector: DynArray<T>;
    axes: &[usize], lent by &;
    name: "DynArray";
    matrix: "DynArray::<f64>";
    bad_index: "has another rank or lies outside the shape";
}

// A blanket over `AsRef<[usize]>` would rule out any other kind of index for good.
indexing! {
    impl[const R: usize] Index<[usize; R]> for DynArray<T>;
    impl[const R: usize] Index<&[usize; R]> for DynArray<T>;
    impl[] Index<&[usize]> for DynArray<T>;
    impl[] Index<Vec<usize>> for DynArray<T>;
    impl[] Index<&Vec<usize>> for DynArray<T>;
}

/// An empty vector.
impl<T> Default for DynArray<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

/// Never copies.
impl<T, const R: usize> From<Array<T, R>> for DynArray<T> {
    fn from(array: Array<T, R>) -> Self {
        Self::from_parts(&array.shape, array.data)
    }
}

/// Fails if the rank is not `R`. Never copies.
impl<T, const R: usize> TryFrom<DynArray<T>> for Array<T, R> {
    type Error = ShapeError;

    fn try_from(array: DynArray<T>) -> Result<Self, ShapeError> {
        Ok(Self::from_parts(shape::of_rank(&array.shape)?, array.data))
    }
}
