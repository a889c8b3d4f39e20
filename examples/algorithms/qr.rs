//! QR decomposition by Householder reflections.

use moa_runtime::{Array, moa};

/// An orthogonal `q` and an upper triangular `r` whose product is `a`.
pub fn factorise(a: &Array<f64, 2>) -> [Array<f64, 2>; 2] {
    let [rows, columns] = a.shape();
    let (mut q, mut r) = (crate::matrices::identity(rows), a.clone());
    for k in 0..rows.min(columns) {
        // `I − v·vᵀ` reflects the column onto its first axis, away from the nearer end, which avoids cancellation.
        let mut v = moa!(r: <n m>; r[k.., k]);
        if moa!(v: <p>; all(v == 0.0)) {
            continue;
        }
        moa! {
            q: <n n>, r: <n m>, v: <p>;
            v[0] += (v dot v).sqrt().copysign(v[0]);
            v /= (v dot v / 2.0).sqrt();
            r[k.., k..] -= v outer(*) (v dot r[k.., k..]);
            q[.., k..] -= (q[.., k..] dot v) outer(*) v
        }
    }
    [q, r]
}
