//! A target may appear on the right, and the result is as if the right side came first.

use moa_runtime::{Array, moa};

use crate::support::{assert_each, counting, digits, fractions};

/// Around the edges of lanes and tiles, where a write could overtake a read.
const SHAPES: [[usize; 2]; 6] = [[1, 1], [3, 7], [17, 16], [2, 257], [300, 5], [65, 1030]];

#[test]
fn an_element_reads_itself() {
    for shape in SHAPES {
        let (old, mut a) = (counting(shape), counting(shape));
        moa!(a: <n m>; a = if a % 2 == 0 { a * a } else { a + 1 });
        assert_each(&a, shape, |i| if old[i] % 2 == 0 { old[i] * old[i] } else { old[i] + 1 });
    }
}

#[test]
fn an_element_reads_itself_through_any_spelling_of_its_index() {
    let (old, mut a) = (counting([3, 4]), counting([3, 4]));
    moa!(a: <n m>; transpose(a) = transpose(a) + transpose(rev(rev(a))); ravel(a) += ravel(a));
    assert_each(&a, [3, 4], |i| 4 * old[i]);
}

#[test]
fn a_reduction_of_the_whole_array_comes_first() {
    for [_, length] in SHAPES {
        let mut v = Array::from_fn([length], |[i]| i as i64 + 5);
        moa!(v: <n>; v -= min(v));
        assert_eq!(v, counting([length]));
        moa!(v: <n>; v = sum(v) - v);
        assert_each(&v, [length], |[i]| (length * (length - 1) / 2 - i) as i64);
    }
}

#[test]
fn a_reduction_of_the_elements_own_row_comes_first() {
    for shape @ [_, columns] in SHAPES {
        let old = Array::from_fn(shape, |[i, j]| (1 + i + j) as f64);
        let mut a = old.clone();
        moa!(a: <n m>; a = a /@<1 0> sum@<1>(a));
        assert_each(&a, shape, |[i, j]| old[[i, j]] / (columns * (2 * i + columns + 1) / 2) as f64);
    }
}

#[test]
fn a_reduction_of_the_elements_own_column_comes_first() {
    for shape @ [rows, _] in SHAPES {
        let old = digits::<i64, 2>(shape, 1);
        let mut a = old.clone();
        moa!(a: <n m>; a = a -@<1 1> sum(a));
        assert_each(&a, shape, |[i, j]| old[[i, j]] - (0..rows).map(|i| old[[i, j]]).sum::<i64>());
    }
}

#[test]
fn one_reduction_may_depend_on_another() {
    let old = fractions([9, 13], 1);
    let mut a = old.clone();
    moa!(a: <n m>; fn softmax(r) = (r - max(r)).exp() / sum((r - max(r)).exp()); a = softmax@<1>(a));
    assert_each(&a, [9, 13], |[i, j]| {
        let row = &old.as_slice()[13 * i..][..13];
        let peak = row.iter().copied().fold(f64::MIN, f64::max);
        (row[j] - peak).exp() / row.iter().map(|x| (x - peak).exp()).sum::<f64>()
    });
}

#[test]
fn a_small_array_is_read_whole_before_it_is_written() {
    let (mut v, mut a) = ([1, 2, 3], [[1, 2], [3, 4]]);
    moa!(v: <3>, a: <2 2>; v = rev(v); a = a dot transpose(a));
    assert_eq!((v, a), ([3, 2, 1], [[5, 11], [11, 25]]));
}

#[test]
fn butterflies_read_their_own_pair() {
    let mut z = digits::<i64, 1>([64], 1);
    let old = z.clone();
    for half in [1, 2, 4, 8, 16, 32] {
        moa! {
            z: <n>;
            let s = <(n / (2 * half)) 2 half>;
            fn butterfly(pair) = <(pair[0] + pair[1]) (pair[0] - pair[1])>;
            <0 2 1> transpose s reshape z = butterfly@<1>(<0 2 1> transpose s reshape z)
        }
    }
    let hadamard = |i: usize, j: usize| if (i & j).count_ones().is_multiple_of(2) { 1 } else { -1 };
    assert_each(&z, [64], |[i]| (0..64).map(|j| hadamard(i, j) * old[[j]]).sum());
}

#[test]
fn a_gate_reads_its_own_small_cell() {
    let (old, u) = (digits::<f64, 2>([70, 4], 1), digits::<f64, 2>([4, 4], 2));
    let mut a = old.clone();
    moa!(a: <n 4>, u: <4 4>; a = u dot@<2 1> a);
    assert_each(&a, [70, 4], |[i, j]| (0..4).map(|k| u[[j, k]] * old[[i, k]]).sum());
}

#[test]
fn a_stored_cell_may_be_read_in_any_order() {
    for shape @ [_, columns] in SHAPES {
        let (old, mut a) = (counting(shape), counting(shape));
        moa!(a: <n m>; a = rev@<1>(store@<1>(a)));
        assert_each(&a, shape, |[i, j]| old[[i, columns - 1 - j]]);
        moa!(a: <n m>; fn back(r) = store(rev(r)); a = back@<1>(a));
        assert_eq!(a, old);
    }
}

#[test]
fn store_makes_any_update_possible() {
    let (m, old) = (digits::<f64, 2>([40, 40], 1), digits::<f64, 1>([40], 2));
    let (mut v, mut w, mut a) = (old.clone(), old.clone(), m.clone());
    moa!(m, a: <n n>, v, w: <n>; v = store(m dot v); w = m dot store(w); a = store(transpose(a)));
    assert_each(&v, [40], |[i]| (0..40).map(|k| m[[i, k]] * old[[k]]).sum());
    assert_eq!(w, v);
    assert_each(&a, [40, 40], |[i, j]| m[[j, i]]);
}

#[test]
fn parts_that_are_not_written_may_be_read() {
    let mut v = counting([7]);
    moa!(v: <n>; let half = n / 2; half take v = rev(half take half drop v));
    assert_eq!(v.as_slice(), [5, 4, 3, 3, 4, 5, 6]);

    let mut a = counting([3, 2]);
    moa!(a: <n m>; 1 drop a = (1 drop a) -@<1 1> (<0> psi a));
    assert_eq!(a.as_slice(), [0, 1, 2, 2, 4, 4]);
}

#[test]
fn elimination_steps_factor_a_matrix() {
    const SIZE: usize = 20;
    let factors = digits::<f64, 2>([SIZE, SIZE], 1);
    let packed = |[i, j]: [usize; 2]| if i == j { 2.0 } else { factors[[i, j]] };
    let lower = |i, k| if i == k { 1.0 } else { packed([i, k]) };
    let mut a =
        Array::from_fn([SIZE; 2], |[i, j]| (0..=i.min(j)).map(|k| lower(i, k) * packed([k, j])).sum::<f64>());
    for k in 0..SIZE {
        moa! {
            a: <n n>;
            let j = k + 1;
            j drop <k> psi transpose(a) /= <k k> psi a;
            <j j> drop a -= (j drop <k> psi transpose(a)) outer(*) (j drop <k> psi a)
        }
    }
    assert_each(&a, [SIZE; 2], packed);
}

#[test]
fn a_single_element_is_read_before_it_is_overwritten() {
    let mut v = vec![2, 4, 6];
    moa!(v: <n>; let first = v[0]; v /= first);
    assert_eq!(v, [1, 2, 3]);
}
