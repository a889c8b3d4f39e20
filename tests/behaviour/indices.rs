//! Slices, `each`, and reductions with binders.

use moa_runtime::{ShapeErrorKind, moa, try_moa};

use crate::support::{
    Counter, assert_each, assert_matrix, assert_vector, counting, digits, on_every_level, panic_of,
};

#[test]
fn a_slice_is_rusts_range_with_a_step() {
    let (v, all) = (counting([7]), Vec::from_iter(0..7));
    for (start, end, step) in (-1..9)
        .flat_map(|start| (-1..9).flat_map(move |end| [0, 1, 3, isize::MAX].map(|step| (start, end, step))))
    {
        let expected = all.get(start as usize..end as usize).filter(|_| step > 0);
        let expected = expected.map(|part| Vec::from_iter(part.iter().copied().step_by(step as usize)));
        let found = try_moa!(v: <n>; v[start..end;step])
            .map(|part| part.as_slice().to_vec())
            .map_err(|error| error.kind());
        assert_eq!(found, expected.ok_or(ShapeErrorKind::OutOfRange), "{start}..{end};{step}");
    }
}

#[test]
fn subscripts_mix_as_values_and_as_targets() {
    let (mut a, u) = (counting([3, 4]), [3, 0, 3]);
    assert_matrix(moa!(a: <n m>, u: <k>; a[1.., u]), [[7, 4, 7], [11, 8, 11]]);
    assert_matrix(moa!(a: <n m>; each(i in 0..n; a[i, i..=i + 1])), [[0, 1], [5, 6], [10, 11]]);
    macro_rules! part {
        ($range:expr) => { moa!(a: <n m>; a[2, $range]) };
    }
    assert_vector(part!(1..3), &[9, 10]);
    moa!(a: <n 4>; a[.., ..;2] = -a[.., 1..;2]; a[0, 1] = 50);
    assert_matrix(a, [[-1, 50, -3, 3], [-5, 5, -7, 7], [-9, 9, -11, 11]]);
    // What is not declared is Rust's to slice.
    assert_eq!(moa!(u[1..].len() + 1), 3);
}

#[test]
fn a_sum_of_products_over_several_axes_is_right_in_any_order() {
    for [n, p, q, m] in [[2, 3, 2, 2], [37, 9, 11, 41], [5, 0, 3, 4]] {
        let (a, b) = (digits::<f64, 3>([n, p, q], 1), digits::<f64, 3>([q, m, p], 2));
        let pairs = || (0..p).flat_map(|k| (0..q).map(move |l| (k, l)));
        on_every_level(|| {
            let c = moa!(a: <n p q>, b: <q m p>; each(i in 0..n, j in 0..m; sum(l in 0..q, k in 0..p; a[i, k, l] * b[l, j, k])));
            assert_each(&c, [n, m], |[i, j]| pairs().map(|(k, l)| a[[i, k, l]] * b[[l, j, k]]).sum());
        });
        let squares = moa!(a: <n p q>; sum(l in 0..q, i in 0..n, k in 0..p; a[i, k, l] * a[i, k, l]));
        assert_eq!(squares, a.as_slice().iter().map(|x| x * x).sum());
    }
}

#[test]
fn a_triangular_subscript_is_checked_on_just_its_domain() {
    for (n, shift) in (0..5).flat_map(|n| (-2..3).map(move |shift| (n, shift))) {
        let v = counting([n]);
        let at =
            |i: usize, k: usize| v.as_slice().get((i as isize - 1 - k as isize + shift) as usize).copied();
        let expected: Option<Vec<i64>> = (0..n).map(|i| (0..i).map(|k| at(i, k)).sum()).collect();
        let found = try_moa!(v: <n>; each(i in 0..n; sum(k in 0..i; v[i - 1 - k + shift])));
        assert_eq!(found.ok().map(|sums| sums.as_slice().to_vec()), expected, "{n} {shift}");
    }
}

#[test]
fn an_extreme_needs_an_item_among_all_its_ranges() {
    let (v, one) = ([4, 9, 2, 7], [4]);
    assert_eq!(moa!(v: <n>; max(i in 0..n, j in 0..i; v[i] - v[j])), 5);
    assert_vector(moa!(v: <n>; each(i in 0..n; min(k in i..n; v[k]))), &[2, 2, 2, 7]);
    assert_eq!(
        try_moa!(one: <n>; max(i in 0..n, j in 0..i; one[i] - one[j])).unwrap_err().kind(),
        ShapeErrorKind::Empty
    );
    assert_eq!(
        try_moa!(v: <n>; each(i in 0..n; max(k in 0..i; v[k]))).unwrap_err().kind(),
        ShapeErrorKind::Empty
    );
    assert_eq!(
        moa!(v: <n>; (product(i in n..2; v[i]), all(i in 1..n; v[i] > 1), any(i in 3..1; true))),
        (1, true, false)
    );
}

#[test]
fn ranges_from_data_make_a_sparse_product() {
    let (starts, columns, values, x) =
        ([0_u32, 2, 2, 1, 3], [2_u8, 0, 1], [1.0, 2.0, 3.0], [10.0, 20.0, 30.0]);
    let product = |columns: &[u8]| {
        moa!(starts: <r>, columns, values: <z>, x: <m>;
             each(i in 0..r - 1; sum(p in starts[i]..starts[i + 1]; values[p] * x[columns[p]])))
    };
    assert_vector(product(&columns), &[50.0, 0.0, 0.0, 80.0]);
    let (starts, none) = ([0; 3], [0; 0]);
    assert_vector(
        moa!(starts: <r>, none: <z>; each(i in 0..r - 1; sum(p in starts[i]..starts[i + 1]; (2 * none)[p]))),
        &[0, 0],
    );
    assert!(panic_of(|| product(&[2, 3, 1])).message.contains("out of bounds"));
}

#[test]
fn an_element_of_an_axis_that_may_be_empty_has_its_type_in_a_branch() {
    let (x, c) = ([[1.0_f32, 2.0], [-4.0, 8.0], [16.0, 32.0]], [true, false]);
    let least = moa!(x: <n m>, c: <m>; if c { min(i in 0..n - 1; (1 drop x)[i].abs() - x[i]) } else { 0.0 });
    assert_vector(least, &[3.0, 0.0]);
}

#[test]
fn an_index_is_signed_only_in_a_subscript() {
    let (v, start) = ([1, 2, 4, 8], -1);
    assert_vector(
        moa!(v: <n>; each(i in 0..n; sum(d in -1..=1; v[(i + d).clamp(0, n - 1)]))),
        &[4, 7, 14, 20],
    );
    assert_vector(moa!(v: <n>; each(i in 0..n; if i > 0 { v[i - 1] } else { i as i32 })), &[0, 1, 2, 4]);
    assert_eq!(try_moa!(each(i in start..2; i)).unwrap_err().kind(), ShapeErrorKind::OutOfRange);
}

#[test]
fn a_reduction_runs_once_for_each_index_that_it_depends_on() {
    let (a, reads) = (counting([40, 30]), Counter::default());
    let centred =
        moa!(a: <n m>; each(i in 0..n, j in 0..m; a[i, j] - sum(k in 0..n; map(|x| reads.pass(x), a[k, j]))));
    assert_each(&centred, [40, 30], |[i, j]| a[[i, j]] - (0..40).map(|k| a[[k, j]]).sum::<i64>());
    assert_eq!(reads.take(), 40 * 30);
}
