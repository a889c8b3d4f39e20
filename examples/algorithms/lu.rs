//! LU decomposition with partial pivoting.

use moa_runtime::{Array, moa};

/// Overwrites `a` with U, and with L below the diagonal, whose ones are left out. Row `i` of `L·U` is row
/// `order[i]` of the matrix. Gives `None` if it is singular.
pub fn factorise(a: &mut Array<f64, 2>) -> Option<Vec<usize>> {
    let mut order = Vec::from_iter(0..a.shape()[0]);
    for k in 0..order.len() {
        let p = moa! {
            a: <n n>;
            let sizes = (k drop <k> psi transpose(a)).abs();
            k + min(if sizes < max(sizes) { n } else { iota(n - k) })
        };
        if a[[p, k]] == 0.0 {
            return None;
        }
        order.swap(k, p);
        moa! {
            a: <n n>;
            fn beyond(x) = (k + 1) drop <k> psi x;
            let pivot_row = store(<p> psi a);
            <p> psi a = <k> psi a;
            <k> psi a = pivot_row;
            beyond(transpose(a)) /= <k k> psi a;
            <(k + 1) (k + 1)> drop a -= beyond(transpose(a)) outer(*) beyond(a)
        }
    }
    Some(order)
}

/// Solves `a·x = b`, given what [`factorise`] made of `a`.
pub fn solve(lu: &Array<f64, 2>, order: &[usize], b: &[f64]) -> Array<f64, 1> {
    let mut x = moa!(b, order: <n>; b[order]);
    for k in 0..b.len() {
        moa!(lu: <n n>, x: <n>; x[k] -= (k take lu[k]) dot (k take x));
    }
    for k in (0..b.len()).rev() {
        moa!(lu: <n n>, x: <n>; x[k] = (x[k] - ((k + 1) drop lu[k]) dot ((k + 1) drop x)) / <k k> psi lu);
    }
    x
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;
    use crate::{distance, sample};

    #[test]
    fn the_factors_and_the_pivots_are_those_of_nalgebra() {
        for n in [0, 1, 2, 7, 40] {
            let mut a = sample([n, n]);
            let (pivots, l, u) = DMatrix::from_row_slice(n, n, a.as_slice()).lu().unpack();
            let mut rows = DMatrix::from_fn(n, 1, |i, _| i);
            pivots.permute_rows(&mut rows);
            assert_eq!(factorise(&mut a).unwrap(), rows.as_slice());
            assert!(
                distance(&a, &Array::from_fn([n, n], |[i, j]| if i > j { l[(i, j)] } else { u[(i, j)] }))
                    < 1e-11
            );
        }
    }

    #[test]
    fn a_system_is_solved_even_with_a_zero_in_the_corner() {
        let mut a = Array::from_vec([3, 3], vec![0.0, 2.0, 1.0, 1.0, 1.0, 1.0, 4.0, 0.0, -1.0]).unwrap();
        let order = factorise(&mut a).unwrap();
        assert!(distance(&solve(&a, &order, &[7.0, 6.0, 1.0]), &Array::from_iter([1.0, 2.0, 3.0])) < 1e-14);
    }

    #[test]
    fn a_singular_matrix_has_no_factors() {
        assert_eq!(factorise(&mut Array::from_vec([2, 2], vec![1.0, 2.0, 2.0, 4.0]).unwrap()), None);
    }
}
