//! The operators that make indices or move elements, each against its definition.

use moa_runtime::{Array, moa};

use crate::support::{assert_each, assert_matrix, assert_vector, counting};

#[test]
fn shape_dim_and_count_measure_an_array() {
    let a = counting([3, 5, 4]);
    assert_vector(moa!(a: <p q r>; shape(a)), &[3_usize, 5, 4]);
    assert_eq!((moa!(a: <p q r>; dim(a)), moa!(a: <p q r>; count(a))), (3_usize, 60_usize));
}

#[test]
fn a_scalar_differs_from_a_vector_of_one_item() {
    let x = 7;
    assert_eq!((moa!(dim(x)), moa!(count(x)), moa!(shape(x)).shape()), (0, 1, [0]));
    assert_eq!((moa!(dim(<x>)), moa!(count(<x>))), (1, 1));
    assert_vector(moa!(ravel(x)), &[7]);
}

#[test]
fn iota_gives_indices() {
    let (rows, columns) = (2, 3);
    assert_vector(moa!(iota(columns)), &[0_usize, 1, 2]);
    assert_each(&moa!(iota(<rows columns>)), [2, 3, 2], |[i, j, axis]| [i, j][axis]);
    assert_matrix(moa!(iota(<rows>)), [[0], [1]]);
}

#[test]
fn psi_takes_a_full_or_partial_index() {
    let (a, index) = (counting([3, 5, 4]), [2_usize, 1]);
    assert_eq!(moa!(a: <p q r>; <2 1 3> psi a), a[[2, 1, 3]]);
    assert_each(&moa!(a: <p q r>, index: <2>; index psi a), [4], |[k]| a[[2, 1, k]]);
    assert_eq!(moa!(a: <p q r>; <> psi a), a);
}

#[test]
fn a_gather_puts_the_shape_of_the_indices_first() {
    let (a, u) = (counting([4, 2]), [[3_u8, 0, 3], [1, 1, 2]]);
    assert_each(&moa!(a: <n m>, u: <p q>; a[u]), [2, 3, 2], |[i, j, k]| a[[usize::from(u[i][j]), k]]);
    assert_vector(moa!(a: <n m>; a[n - 1]), &[6, 7]);
}

#[test]
fn gamma_and_its_inverse_follow_row_major_order() {
    for (offset, [i, j, k]) in Array::from_fn([3, 5, 4], |index| index).into_iter().enumerate() {
        assert_eq!(moa!(gamma(<3 5 4>, <i j k>)), offset);
        assert_vector(moa!(gamma_inv(<3 5 4>, offset)), &[i, j, k]);
    }
}

#[test]
fn reshape_keeps_the_row_major_order() {
    let (a, b) = (counting([2, 6]), counting([4, 3]));
    assert_eq!(moa!(a: <n m>; <3 2 2> reshape a), counting([3, 2, 2]));
    assert_eq!(moa!(a: <n m>; (n * m) reshape a), counting([12]));
    assert_eq!(moa!(a: <n m>, b: <p q>; shape(b) reshape a), b);
    assert_matrix(moa!(<2 3> reshape 7), [[7; 3]; 2]);
}

#[test]
fn resize_repeats_or_cuts() {
    let a = counting([2, 2]);
    assert_matrix(moa!(a: <n m>; <2 3> resize a), [[0, 1, 2], [3, 0, 1]]);
    assert_vector(moa!(a: <n m>; 3 resize transpose(a)), &[0, 2, 1]);
}

#[test]
fn take_and_drop_count_from_either_end() {
    let v = counting([5]).into_vec();
    for k in 0..=5_usize {
        assert_vector(moa!(v: <n>; k take v), &v[..k]);
        assert_vector(moa!(v: <n>; k drop v), &v[k..]);
        assert_vector(moa!(v: <n>; -k take v), &v[5 - k..]);
        assert_vector(moa!(v: <n>; -k drop v), &v[..5 - k]);
    }
}

#[test]
fn rotate_takes_any_amount() {
    let v = counting([5]);
    for k in -12..=12_i64 {
        assert_each(&moa!(v: <n>; k rotate v), [5], |[i]| (i as i64 + k).rem_euclid(5));
    }
}

#[test]
fn a_vector_gives_one_amount_for_each_leading_axis() {
    let a = counting([3, 4, 2]);
    assert_each(&moa!(a: <p q r>; <2 -3> take a), [2, 3, 2], |[i, j, k]| a[[i, j + 1, k]]);
    assert_each(&moa!(a: <p q r>; <-1 2> drop a), [2, 2, 2], |[i, j, k]| a[[i, j + 2, k]]);
    assert_each(&moa!(a: <p q r>; <1 -1> rotate a), [3, 4, 2], |[i, j, k]| a[[(i + 1) % 3, (j + 3) % 4, k]]);
}

#[test]
fn rev_and_cat_act_on_the_first_axis() {
    let (a, b) = (counting([2, 2]), [[8, 9]]);
    assert_matrix(moa!(a: <n m>, b: <k m>; rev(a) cat b), [[2, 3], [0, 1], [8, 9]]);
}

#[test]
fn transpose_sends_each_axis_to_its_place() {
    let a = counting([2, 3, 4]);
    assert_each(&moa!(a: <p q r>; transpose(a)), [4, 3, 2], |[i, j, k]| a[[k, j, i]]);
    assert_each(&moa!(a: <p q r>; <2 0 1> transpose a), [3, 4, 2], |[i, j, k]| a[[k, i, j]]);
    assert_each(&moa!(a: <p q r>; grade(<2 0 1>) transpose a), [4, 2, 3], |[i, j, k]| a[[j, k, i]]);
}

#[test]
fn a_repeated_axis_takes_a_diagonal() {
    let a = counting([3, 2, 3]);
    assert_each(&moa!(a: <n m n>; <1 0 1> transpose a), [2, 3], |[i, j]| a[[j, i, j]]);
}

#[test]
fn a_left_argument_may_be_computed() {
    let x = counting([32]);
    let rotated = moa!(x: <32>; ravel((-4 rotate iota(5)) transpose (5 reshape 2) reshape x));
    assert_each(&rotated, [32], |[i]| (i % 16 * 2 + i / 16) as i64);

    let a = counting([2, 3]);
    assert_eq!(moa!(a: <n m>; (rev(shape(a)) cat <1>) reshape a), counting([3, 2, 1]));
    assert_matrix(moa!(a: <n m>; (shape(a) - 1) take a), [[0, 1]]);
}

#[test]
fn grade_is_a_stable_sort() {
    let v = Array::from_fn([100], |[i]| (i * 7 % 5) as f64);
    let mut order = Vec::from_iter(0..100);
    order.sort_by_key(|i| i * 7 % 5);
    assert_vector(moa!(v: <n>; grade(v)), &order);
    assert_each(&moa!(v: <n>; v[grade(v)]), [100], |[i]| (i / 20) as f64);
}

#[test]
fn call_hands_over_whole_rust_arrays() {
    fn cross(a: [i64; 3], b: [i64; 3]) -> [i64; 3] {
        std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
    }
    fn determinant([[a, b], [c, d]]: [[i64; 2]; 2]) -> i64 {
        a * d - b * c
    }
    let (x, y, a) = ([1, 0, 0], [0, 1, 0], [[1, 2], [3, 4]]);
    assert_vector(moa!(x, y: <3>; call(cross, <3>, x, 2 * y)), &[0, 0, 2]);
    assert_eq!(moa!(a: <2 2>; call(determinant, <>, rev(a))), 2);
    assert_matrix(moa!(x: <3>; call(|[p, q, _]: [i64; 3]| [[p, q], [-q, 5]], <2 2>, x)), [[1, 0], [0, 5]]);
}

#[test]
fn every_operator_takes_extents_of_zero_and_one() {
    for [rows, columns] in [[0, 0], [0, 1], [1, 0], [1, 1], [0, 3], [3, 0]] {
        let a = Array::from_fn([rows, columns], |_| 7);
        let same = [
            moa!(a: <n m>; rev(rev@<1>(a))),
            moa!(a: <n m>; <3 -2> rotate a),
            moa!(a: <n m>; <n m> take <0 0> drop a),
            moa!(a: <n m>; (0 take a) cat a),
            moa!(a: <n m>; <n m> reshape ravel(transpose(a))),
            moa!(a: <n m>; <n m> resize store(a)),
            moa!(a: <n m>; a[iota(n)]),
            moa!(a: <n m>; iota(shape(a)) psi@<1 2> a),
        ];
        assert!(same.iter().all(|result| *result == a), "{same:?} at {rows} by {columns}");
        assert_each(&moa!(a: <n m>; sum(a) + product(a)), [columns], |_| {
            7 * rows as i32 + 7_i32.pow(rows as u32)
        });
        assert_each(&moa!(a: <n m>; a dot transpose(a)), [rows, rows], |_| 49 * columns as i32);
        assert_each(&moa!(a: <n m>; a outer(-) a), [rows, columns, rows, columns], |_| 0);
        assert_eq!(moa!(a: <n m>; grade(ravel(a))).shape(), [rows * columns]);
    }
}
