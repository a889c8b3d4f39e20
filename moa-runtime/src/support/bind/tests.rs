use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::Extent::{Any, Is, SameAs};
use super::*;
use crate::operand::{View, ViewMut};
use crate::{Array, ShapeErrorKind};

/// The shape and row-major elements of an operand, read as a generated loop reads them.
pub(crate) fn elements<O: Operand + ?Sized, const R: usize>(operand: &O) -> ([usize; R], Vec<O::Element>)
where
    O::Layout: HasRank<R>,
{
    let bound = bind(operand, Rows, [Any; R], &("a", "<_>")).unwrap();
    let array = Array::from_fn(bound.shape.map(|n| n as usize), |index| {
        let offset = index.iter().zip(bound.strides).map(|(&i, stride)| i as i64 * stride).sum();
        // SAFETY: the index lies inside the bound shape.
        unsafe { crate::support::pointer::read(bound.data, offset) }
    });
    (array.shape(), array.into_vec())
}

fn inferred<const R: usize>(length: usize, pattern: [Extent; R]) -> Result<[i64; R], ShapeErrorKind> {
    bind(&vec![0_u8; length], Rows, pattern, &("a", ""))
        .map(|bound| bound.shape)
        .map_err(|error| error.kind())
}

pub(crate) fn message<O: Operand, const R: usize>(
    a: &O,
    pattern: [Extent; R],
    declared: &'static str,
) -> String
where
    O::Layout: HasRank<R>,
{
    bind(a, Rows, pattern, &("a", declared)).err().unwrap().to_string()
}

#[test]
fn a_flat_buffer_takes_any_shape_of_its_count() {
    assert_eq!(inferred(12, [Is(3), Is(4)]), Ok([3, 4]));
    assert_eq!(inferred(12, [Is(2), Any, SameAs(0)]), Ok([2, 3, 2]));
    assert_eq!(inferred(18, [Any, Is(2), SameAs(0)]), Ok([3, 2, 3]));
    assert_eq!(inferred(1, []), Ok([]));
    assert_eq!(inferred(0, [Is(0), Any]), Ok([0, 0]));
    assert_eq!(inferred(0, [Any, Is(5)]), Ok([0, 5]));
}

#[test]
fn a_flat_buffer_refuses_every_other_shape() {
    assert_eq!(inferred(13, [Any, Is(4)]), Err(ShapeErrorKind::Mismatch));
    assert_eq!(inferred(3, [Is(0), Any]), Err(ShapeErrorKind::Mismatch));
    assert_eq!(inferred(0, []), Err(ShapeErrorKind::Mismatch));
    assert_eq!(inferred(4, [Is(-2), Is(-2)]), Err(ShapeErrorKind::OutOfRange));
    assert_eq!(inferred(0, [Is(1 << 32), Is(1 << 32)]), Err(ShapeErrorKind::Overflow));
    assert_eq!(inferred(0, [Any, Is(1 << 30), Is(1 << 30)]), Err(ShapeErrorKind::Overflow));
}

#[test]
fn repeated_names_are_inferred_by_exact_roots() {
    for length in 0..1400 {
        let root = |power| (0..40_i64).find(|n| n.pow(power) == length as i64);
        assert_eq!(inferred(length, [Any, SameAs(0)]).ok(), root(2).map(|n| [n; 2]));
        assert_eq!(inferred(length, [Any, SameAs(0), SameAs(1)]).ok(), root(3).map(|n| [n; 3]));
        assert_eq!(inferred(length, [Any, SameAs(0), SameAs(0), SameAs(0)]).ok(), root(4).map(|n| [n; 4]));
    }
}

#[test]
fn the_mode_orders_a_flat_buffer() {
    let data = [0.0; 24];
    let rows = bind(&data, Rows, [Is(2), Any, Is(4)], &("a", "")).unwrap();
    assert_eq!((rows.strides, rows.row_major, rows.column_major), ([12, 4, 1], true, false));
    let columns = bind(&data, Columns, [Is(2), Any, Is(4)], &("a", "")).unwrap();
    assert_eq!((columns.strides, columns.row_major, columns.column_major), ([1, 2, 6], false, true));
    let thin = bind(&data, Columns, [Is(1), Any], &("a", "")).unwrap();
    assert!(thin.row_major && thin.column_major);
}

#[test]
fn dense_strides_are_recognised() {
    let orders = |shape, strides| {
        let view = View::strided(&[0; 24], 6, shape, strides).unwrap();
        let bound = bind(&view, Open, [Any; 3], &("a", "")).unwrap();
        (bound.row_major, bound.column_major)
    };
    assert_eq!(orders([2, 1, 3], [3, 99, 1]), (true, false));
    assert_eq!(orders([2, 1, 3], [1, -7, 2]), (false, true));
    assert_eq!(orders([2, 1, 3], [4, 3, 1]), (false, false));
    assert_eq!(orders([1, 1, 3], [3, 3, -1]), (false, false));
    assert_eq!(orders([2, 0, 3], [5, 5, 5]), (true, true));
}

#[test]
fn errors_name_the_operand_and_both_shapes() {
    let a = Array::<f64, 2>::zeros([3, 4]);
    assert_eq!(
        message(&a, [Is(5), Is(4)], "<n 4>"),
        "`a` has shape <3 4>, but is declared <n 4>, here <5 4>"
    );
    assert_eq!(message(&a, [Any, Is(5)], "<n 5>"), "`a` has shape <3 4>, but is declared <n 5>");
    assert_eq!(
        message(&a, [Any, SameAs(0)], "<n n>"),
        "`a` has shape <3 4>, but is declared <n n>, which needs axes 0 and 1 to be equal"
    );
    assert_eq!(
        message(&a, [Is(-1), Any], "<{k} m>"),
        "`a` has shape <3 4>, but is declared <{k} m>, here <-1 _>: an extent cannot be negative"
    );
    assert_eq!(
        message(&[0; 10], [Any, Is(4)], "<n 4>"),
        "`a` has 10 elements, but is declared <n 4>, which needs a multiple of 4"
    );
    assert_eq!(
        message(&[0; 10], [Is(3), Is(4)], "<n m>"),
        "`a` has 10 elements, but is declared <n m>, here <3 4>, which needs 12"
    );
}

#[test]
fn an_empty_type_cannot_smuggle_in_a_huge_extent() {
    let a = [[0.0; 0]; usize::MAX];
    assert_eq!(bind(&a, Open, [Any; 2], &("a", "")).err().unwrap().kind(), ShapeErrorKind::Overflow);
}

#[test]
fn a_target_writes_through() {
    let mut a = [[0; 3]; 2];
    let bound = bind_mut(&mut a, Open, [Any; 2], &("a", "")).unwrap();
    // SAFETY: `<1 2>` lies inside the shape.
    unsafe { crate::support::pointer::write(bound.data, bound.strides[0] + 2 * bound.strides[1], 7) };
    assert_eq!(a, [[0, 0, 0], [0, 0, 7]]);
}

#[test]
fn update_all_reaches_each_element_once() {
    let mut a = [[1, 2], [3, 4]];
    update_all(&mut a, |x| 10 * x);
    assert_eq!(a, [[10, 20], [30, 40]]);

    let touched = |origin, shape, strides| {
        let mut data = [0; 12];
        update_all(&mut ViewMut::strided(&mut data, origin, shape, strides).unwrap(), |x| x + 1);
        data
    };
    assert_eq!(touched(2, [2, 1, 3], [-1, 0, 2]), [0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0]);
    assert_eq!(touched(6, [2, 2, 2], [1, -6, 3]), [1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0]);
    assert_eq!(touched(5, [1, 1, 1], [9, 9, 9]), [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
    assert_eq!(touched(0, [2, 0, 3], [1, 1, 1]), [0; 12]);
}
