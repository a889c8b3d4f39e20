//! Large products of plain `f32` and `f64` matrices, by the `matrixmultiply` crate.
//!
//! It packs into a buffer on the heap, of a fixed size that is too large for the stack. That wins once the
//! operands have outgrown the second cache. Below that, and for complex numbers, our own tiles are as fast.

use core::any::TypeId;

use crate::pointer::{Handle, Target};

/// The most that every extent of a product may be, and still leave it to our own tiles.
const LONGEST_OWN: i64 = 256;
/// A thinner product is bound by memory, not by packing.
const THINNEST: i64 = 64;

/// Writes the product of `left` and `right` to `target` and gives true, or does nothing and gives false.
///
/// Each matrix has the offset of its first element and its two strides. The `whole` product decides, so
/// that the share of it that a thread has, `[rows, columns, depth]`, cannot change a bit.
///
/// # Safety
/// Every index within those positive extents is that of an element, which in the factors is initialised.
/// The target's elements are distinct, and apart from those of the factors.
#[inline(always)]
#[expect(clippy::too_many_arguments, reason = "generated code is the only caller")]
pub unsafe fn product_by_library<A: 'static, B: 'static, T: 'static>(
    left: impl Handle<Element = A>,
    left_layout: [i64; 3],
    right: impl Handle<Element = B>,
    right_layout: [i64; 3],
    target: Target<'_, T>,
    target_layout: [i64; 3],
    extents: [i64; 3],
    whole: [i64; 3],
) -> bool {
    if whole.iter().all(|&extent| extent <= LONGEST_OWN) || whole.iter().any(|&extent| extent < THINNEST) {
        return false;
    }
    let [rows, columns, depth] = extents.map(|extent| extent as usize);
    let [[_, a_row, a_column], [_, b_row, b_column], [_, c_row, c_column]] =
        [left_layout, right_layout, target_layout].map(|layout| layout.map(|x| x as isize));
    // SAFETY: each offset is that of a matrix's first element.
    let (a, b, c) = unsafe {
        (
            left.address(left_layout[0]),
            right.address(right_layout[0]),
            target.address(target_layout[0]).cast_mut(),
        )
    };
    macro_rules! multiply_if {
        ($float:ty, $gemm:ident) => {
            if [TypeId::of::<A>(), TypeId::of::<B>(), TypeId::of::<T>()] == [TypeId::of::<$float>(); 3] {
                // SAFETY: as the caller promises. With a β of zero, the target need not be initialised.
                unsafe {
                    matrixmultiply::$gemm(
                        rows,
                        depth,
                        columns,
                        1.0,
                        a.cast(),
                        a_row,
                        a_column,
                        b.cast(),
                        b_row,
                        b_column,
                        0.0,
                        c.cast(),
                        c_row,
                        c_column,
                    );
                }
                return true;
            }
        };
    }
    multiply_if!(f64, dgemm);
    multiply_if!(f32, sgemm);
    false
}
