//! QR decomposition by Householder reflections.

use moa_runtime::{Array, moa};

/// An orthogonal `q` and an upper triangular `r` whose product is `a`.
pub fn factorise(a: &Array<f64, 2>) -> [Array<f64, 2>; 2] {
    let [rows, columns] = a.shape();
    let (mut q, mut r) = (crate::identity(rows), a.clone());
    for k in 0..rows.min(columns) {
        // `I − v·vᵀ` reflects the column onto its first axis, away from the nearer end, which avoids cancellation.
        let mut v = moa!(r: <n m>; k drop <k> psi transpose(r));
        if moa!(v: <p>; all(v == 0.0)) {
            continue;
        }
        moa! {
            q: <n n>, r: <n m>, v: <p>;
            v[0] += (v dot v).sqrt().copysign(v[0]);
            v /= (v dot v / 2.0).sqrt();
            <k k> drop r -= v outer(*) (v dot <k k> drop r);
            <0 k> drop q -= ((<0 k> drop q) dot v) outer(*) v
        }
    }
    [q, r]
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;
    use crate::{distance, identity, sample};

    #[test]
    fn r_is_that_of_nalgebra_but_for_the_signs_of_its_rows() {
        for shape @ [n, m] in [[1, 1], [5, 5], [30, 12], [4, 9]] {
            let a = sample(shape);
            let [q, r] = factorise(&a);
            let theirs = DMatrix::from_row_slice(n, m, a.as_slice()).qr().r();
            let signed = |[i, j]: [usize; 2]| {
                if i < m { theirs[(i, j)] * (theirs[(i, i)] * r[[i, i]]).signum() } else { 0.0 }
            };
            assert!(distance(&r, &Array::from_fn(shape, signed)) < 1e-12);
            assert!(distance(&moa!(q: <n n>, r: <n m>; q dot r), &a) < 1e-12);
            assert!(distance(&moa!(q: <n n>; transpose(q) dot q), &identity(n)) < 1e-12);
        }
    }

    #[test]
    fn a_column_of_zeros_needs_no_reflection() {
        let a = Array::from_vec([2, 2], vec![0.0, 3.0, 0.0, 4.0]).unwrap();
        let [q, r] = factorise(&a);
        assert!(distance(&moa!(q, r: <n n>; q dot r), &a) < 1e-14);
    }
}
