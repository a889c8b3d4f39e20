//! Dense linear algebra.
use moa_runtime::{Array, moa};

type Matrix = Array<f64, 2>;
type Vector = Array<f64, 1>;

/// C ← αAB + βC.
#[inline(never)]
pub fn gemm(alpha: f64, beta: f64, a: &Matrix, b: &Matrix, c: &mut Matrix) {
    moa!(a: <n k>, b: <k m>, c: <n m>; c = alpha * (a dot b) + beta * c)
}

/// A ← A + u₁v₁ᵀ + u₂v₂ᵀ, then x ← x + βAᵀy + z, then w ← w + αAx.
#[inline(never)]
pub fn gemver(alpha: f64, beta: f64, a: &mut Matrix, given: &[Vector; 6], x: &mut Vector, w: &mut Vector) {
    let [u1, v1, u2, v2, y, z] = given;
    moa! {
        a: <n n>, u1, v1, u2, v2, x, y, z, w: <n>;
        a += u1 outer(*) v1 + u2 outer(*) v2;
        x += beta * (y dot a) + z;
        w += alpha * (a dot x)
    }
}

/// AᵀAx.
#[inline(never)]
pub fn atax(a: &Matrix, x: &Vector) -> Vector {
    moa!(a: <n m>, x: <m>; store(a dot x) dot a)
}

/// Aᵀr and Ap.
#[inline(never)]
pub fn bicg(a: &Matrix, p: &Vector, r: &Vector) -> (Vector, Vector) {
    moa!(a: <n m>, p: <m>, r: <n>; (r dot a, a dot p))
}

/// The lower triangle of C ← αAAᵀ + βC.
#[inline(never)]
pub fn syrk(alpha: f64, beta: f64, a: &Matrix, c: &mut Matrix) {
    moa! {
        a: <n k>, c: <n n>;
        let gram = a dot transpose(a);
        c = each(i in 0..n, j in 0..n; if j <= i { alpha * gram[i, j] + beta * c[i, j] } else { c[i, j] })
    }
}
