//! LU decomposition with partial pivoting.

use moa_runtime::{Array, moa};

/// Overwrites `a` with U, and with L below the diagonal, whose ones are left out. Row `i` of `L·U` is row
/// `order[i]` of the matrix. Gives `None` if it is singular.
pub fn factorise(a: &mut Array<f64, 2>) -> Option<Vec<usize>> {
    let mut order = Vec::from_iter(0..a.shape()[0]);
    for k in 0..order.len() {
        let p = k + moa!(a: <n n>; argmax(a[k.., k].abs()));
        if a[[p, k]] == 0.0 {
            return None;
        }
        order.swap(k, p);
        moa! {
            a: <n n>;
            let pivot_row = store(a[p]);
            a[p] = a[k];
            a[k] = pivot_row;
            a[k + 1.., k] /= a[k, k];
            a[k + 1.., k + 1..] -= a[k + 1.., k] outer(*) a[k, k + 1..]
        }
    }
    Some(order)
}

/// Solves `a·x = b`, given what [`factorise`] made of `a`.
pub fn solve(lu: &Array<f64, 2>, order: &[usize], b: &[f64]) -> Array<f64, 1> {
    let mut x = moa!(b, order: <n>; b[order]);
    for k in 0..b.len() {
        moa!(lu: <n n>, x: <n>; x[k] -= lu[k, ..k] dot x[..k]);
    }
    for k in (0..b.len()).rev() {
        moa!(lu: <n n>, x: <n>; x[k] = (x[k] - lu[k, k + 1..] dot x[k + 1..]) / lu[k, k]);
    }
    x
}
