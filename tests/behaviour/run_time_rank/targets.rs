use moa_runtime::{Array, moa};
use ndarray::{ArrayD, s};

use super::{Random, Tensor, cell, counting, for_random_arrays, transposed};

/// `a`, which counts, with `change` applied to the elements that a view of it names.
fn changed(a: &Tensor, view: &Tensor, change: impl Fn(usize, i64) -> i64) -> Tensor {
    let mut expected = a.clone();
    for (position, &offset) in view.into_iter().enumerate() {
        expected.as_mut_slice()[offset as usize] = change(position, offset);
    }
    expected
}

#[test]
fn a_view_is_written_and_may_read_itself() {
    for_random_arrays(7, |random, mut a| {
        let t = random.order(a.shape());
        let i = random.index(transposed(&t, &a).shape());
        let view = cell(&i, &transposed(&t, &a));
        let (b, expected) =
            (counting(view.shape()), changed(&a, &view, |position, x| x * x - position as i64));
        let mut strided = ArrayD::from(moa!(a: <..>; transpose(a))).reversed_axes();

        moa!(a, b: <..>, t: <r>, i: <k>; i psi t transpose a *= i psi t transpose a; i psi t transpose a -= b);
        assert_eq!(a, expected);
        moa!(strided, b: <..>, t: <r>, i: <k>; let part = i psi t transpose strided; part = part * part - b);
        assert_eq!(Tensor::from(strided), expected);
    });
}

#[test]
fn a_whole_target_takes_the_shape_of_the_value() {
    let (a, t) = (counting(&[6, 7]), vec![1, 0]);
    let expected = transposed(&t, &a);
    let (mut any, mut fixed, mut flat) = (Tensor::zeros(&[7, 6]), Array::zeros([7, 6]), vec![0; 42]);
    let mut wide = ndarray::Array2::zeros((7, 12));
    let mut part = wide.slice_mut(s![.., ..;2]);
    moa!(a: <..>, t: <r>; let b = t transpose a; any = b; fixed = b; flat = b; part = b; flat += 0 * b);
    for written in [any.as_slice(), fixed.as_slice(), &flat, &Vec::from_iter(part.iter().copied())] {
        assert_eq!(written, expected.as_slice());
    }
    moa!(a: <..>, fixed: <n m>; transpose(fixed) = -a);
    moa!(any: <..>, fixed: <n m>; any += fixed);
    assert_eq!(any, Tensor::zeros(&[7, 6]));
}

#[test]
fn the_right_side_comes_first() {
    let (mut a, t) = (counting(&[7, 7]), vec![1, 0]);
    moa!(a: <..>, t: <r>; a = store(t transpose a); a -= max(ravel(a)));
    assert_eq!(a, Tensor::from_fn(&[7, 7], |i| (7 * i[1] + i[0]) as i64 - 48));

    for (i, j) in [(0, 2), (1, 1)] {
        let (mut a, before) = (counting(&[3, 2, 20]), counting(&[3, 2, 20]));
        moa!(a: <..>; <i> psi a += <j> psi a);
        assert_eq!(a, changed(&before, &cell(&[i], &before), |at, x| x + (40 * j + at) as i64));
    }
}

#[test]
fn a_butterfly_works_in_place_along_any_axis() {
    let mut random = Random(8);
    for rank in 1..=8 {
        let (before, t) = (counting(&vec![2; rank]), random.permutation(rank));
        let mut x = before.clone().into_vec();
        moa! {
            x: <n>, t: <r>;
            fn butterfly(pair) = <(<0> psi pair + <1> psi pair) (<0> psi pair * <1> psi pair)>;
            let pairs = <(n / 2) 2> reshape t transpose (r reshape 2) reshape x;
            <(n / 2) 2> reshape t transpose (r reshape 2) reshape x = butterfly@<1>(pairs)
        }
        let view = transposed(&t, &before);
        let partner = |position: usize| view.as_slice()[position ^ 1];
        let expected =
            changed(&before, &view, |at, x| if at % 2 == 0 { x + partner(at) } else { x * partner(at) });
        assert_eq!(x, expected.into_vec());
    }
}

#[test]
fn an_order_that_is_assigned_is_read_again() {
    let (a, mut t) = (counting(&[2, 2]), vec![0, 1]);
    let (mut first, mut second) = ([0; 4], [0; 4]);
    moa!(a: <..>, t: <r>; first = t transpose a; t = 1 - t; second = t transpose a);
    assert_eq!((first, second), ([0, 1, 2, 3], [0, 2, 1, 3]));
}
