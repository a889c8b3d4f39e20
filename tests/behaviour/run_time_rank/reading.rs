use moa_runtime::{Array, DynArray, moa};
use ndarray::{ArrayD, Axis, Slice};

use super::{Random, Tensor, cell, counting, for_random_arrays, reshaped, transposed};
use crate::support::on_every_level;

#[test]
fn a_transpose_moves_each_axis_and_joins_repeats() {
    for_random_arrays(1, |random, a| {
        let t = random.order(a.shape());
        assert_eq!(moa!(a: <..>, t: <r>; t transpose a), transposed(&t, &a), "{t:?} of {:?}", a.shape());
        let reversal = Vec::from_iter((0..t.len()).rev());
        assert_eq!(moa!(a: <..>; transpose(a)), transposed(&reversal, &a));
    });
}

#[test]
fn the_hypercube_permutation_moves_the_bits_of_an_offset() {
    on_every_level(|| {
        let mut random = Random(2);
        for qubits in 0..=7 {
            let (d, t) = (crate::support::counting([1 << qubits; 2]), random.permutation(2 * qubits));
            let bit = |offset: usize, axis: usize| (offset >> (t.len() - 1 - axis)) as i64 & 1;
            let source = |offset| t.iter().fold(0, |bits, &axis| 2 * bits + bit(offset, axis));
            let expected = Array::from_fn(d.shape(), |[i, j]| source(i << qubits | j));
            assert_eq!(moa!(d: <n n>, t: <r>; <n n> reshape t transpose (r reshape 2) reshape d), expected);

            let mut d = ndarray::Array2::from(moa!(d: <n n>; transpose(d)));
            d.swap_axes(0, 1);
            assert_eq!(moa!(d: <n n>, t: <r>; <n n> reshape t transpose (r reshape 2) reshape d), expected);
        }
    });
}

#[test]
fn views_compose_whether_or_not_they_have_strides() {
    for_random_arrays(3, |random, a| {
        let t = random.order(a.shape());
        let first = transposed(&t, &a);
        let s =
            Vec::from_iter(random.permutation(first.shape().len()).iter().map(|&axis| first.shape()[axis]));
        let u = random.order(&s);
        let second = transposed(&u, &reshaped(&s, &first));
        let i = random.index(second.shape());
        let actual = moa!(a: <..>, t: <_>, s, u: <r>, i: <_>; i psi u transpose s reshape t transpose a);
        assert_eq!(actual, cell(&i, &second), "{i:?} {u:?} {s:?} {t:?} {:?}", a.shape());
    });
}

#[test]
fn operators_pair_the_elements_of_different_views() {
    for_random_arrays(4, |random, a| {
        let t = random.permutation(a.shape().len());
        let first = transposed(&t, &a);
        let b = counting(first.shape());
        let c = moa!(b: <..>; transpose(b * b));
        let actual = moa! {
            a, b, c: <..>, t: <r>;
            fn position(x) = shape(x) reshape iota(count(x));
            let moved = t transpose a;
            if moved % 3 == 0 { (-moved).abs() + transpose(c) } else { map(i64::min, b, 40) - position(b) as i64 }
        };
        let rule = |i: &[usize]| if first[i] % 3 == 0 { first[i] + b[i] * b[i] } else { b[i].min(40) - b[i] };
        assert_eq!(actual, Tensor::from_fn(b.shape(), rule));
    });
}

#[test]
fn strided_operands_read_as_their_copies() {
    for_random_arrays(5, |random, a| {
        let mut theirs = ArrayD::from(a.clone()).permuted_axes(random.permutation(a.shape().len()));
        for axis in 0..theirs.ndim() {
            theirs.slice_axis_inplace(Axis(axis), Slice::new(0, None, [1, 1, -1, 2, -3][random.below(5)]));
        }
        let doubled = theirs.broadcast([&[2], theirs.shape()].concat()).unwrap();
        for view in [theirs.view(), doubled] {
            let copy = Tensor::from_fn(view.shape(), |index| view[index]);
            let t = random.order(copy.shape());
            assert_eq!(moa!(view: <..>; view), copy);
            assert_eq!(moa!(view: <..>, t: <r>; t transpose view), transposed(&t, &copy));
            assert_eq!(moa!(view: <..>; sum(ravel(view))), view.sum());
        }
    });
}

#[test]
fn reshaped_to_a_known_rank_it_is_ordinary() {
    for_random_arrays(6, |random, a| {
        let t = random.order(a.shape());
        let v = transposed(&t, &a).into_vec();
        let (weighted, joined, turned) = (
            moa!(a: <..>, t: <r>; let v = ravel(t transpose a); sum(v * iota(count(v)) as i64)),
            moa!(a: <..>, t: <r>; <7> cat rev(ravel(t transpose a))),
            moa!(a: <..>, t: <r>; 3 rotate ravel(t transpose a)),
        );
        assert_eq!(weighted, v.iter().zip(0..).map(|(x, i)| x * i).sum());
        assert_eq!(joined, [7].into_iter().chain(v.iter().copied().rev()).collect());
        assert_eq!(turned, (0..v.len()).map(|i| v[(i + 3) % v.len()]).collect());
    });
}

#[test]
fn every_operand_has_a_shape() {
    let (flat, nested, matrix) =
        (vec![1, 2, 3], [[1, 2], [3, 4]], nalgebra::Matrix2x3::new(0, 1, 2, 3, 4, 5));
    assert_eq!(moa!(flat: <..>; shape(flat)).as_slice(), [3]);
    assert_eq!(moa!(nested: <..>; <(dim(nested)) (count(nested))>).as_slice(), [2, 4]);
    assert_eq!(moa!(matrix: <..>; matrix), counting(&[2, 3]));
    assert_eq!(moa!(a: <..> = counting(&[2, 3]), matrix: <n m>; a - matrix), Tensor::zeros(&[2, 3]));
}

#[test]
fn rank_zero_holds_one_element() {
    let (a, none, i) = (counting(&[2, 3]), Vec::<u8>::new(), [1_u8, 2]);
    let seven = moa!(none: <r>; none reshape 7);
    assert_eq!(seven, DynArray::from_vec(&[], vec![7]).unwrap());
    assert_eq!(moa!(seven: <..>, none: <r>; none transpose <> psi seven), seven);
    assert_eq!(moa!(a: <..>, i: <k>; <> reshape i psi a), 5);
    assert_eq!(moa!(a: <..>; <1> psi <1 0> transpose a).as_slice(), [1, 4]);
}

#[test]
fn left_arguments_are_formulas() {
    let (a, p, k) = (counting(&[2, 3, 4]), vec![2, 0, 1], 1_usize);
    assert_eq!(moa!(a: <..>, p: <r>; grade(p) transpose a), transposed(&[1, 2, 0], &a));
    assert_eq!(moa!(a: <..>; (-k rotate iota(dim(a))) transpose a), transposed(&[2, 0, 1], &a));
    assert_eq!(moa!(a: <..>; (<1> cat (6 - shape(a))) reshape a), reshaped(&[1, 4, 3, 2], &a));
}

#[test]
fn each_cell_may_pass_through_run_time_rank() {
    let (a, t) = (crate::support::counting([3, 64]), vec![5, 4, 3, 2, 1, 0]);
    let actual = moa!(a: <n m>, t: <r>; fn mix(x) = ravel(t transpose (r reshape 2) reshape x); mix@<1>(a));
    assert_eq!(actual, Array::from_fn([3, 64], |[i, j]| a[[i, j.reverse_bits() >> (usize::BITS - 6)]]));
}

#[test]
fn threads_share_the_tiles() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for (shape, t) in [([67, 5, 301], [2, 1, 0]), ([3, 7, 5000], [1, 0, 2])] {
        let a = counting(&shape);
        assert_eq!(pool.install(|| moa!(#![parallel] a: <..>, t: <r>; t transpose a)), transposed(&t, &a));
    }
}
