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
