//! Stencils on grids.
use moa_runtime::{Array, moa};

type Grid = Array<f64, 2>;
type Cube = Array<f64, 3>;

/// Replaces each inner point by the mean of itself and its four neighbours, `sweeps` times.
#[inline(never)]
pub fn jacobi_2d(sweeps: usize, a: &mut Grid, b: &mut Grid) {
    for _ in 0..sweeps {
        moa! {
            a, b: <n m>;
            b[1..n - 1, 1..m - 1] = each(i in 1..n - 1, j in 1..m - 1;
                0.2 * (a[i, j] + a[i, j - 1] + a[i, j + 1] + a[i - 1, j] + a[i + 1, j]))
        }
        std::mem::swap(a, b);
    }
}

/// Yee's scheme for a transverse electric wave, driven along the first row.
#[inline(never)]
pub fn fdtd_2d(source: &[f64], ex: &mut Grid, ey: &mut Grid, hz: &mut Grid) {
    for &drive in source {
        moa! {
            ex, ey, hz: <n m>;
            fn diff(x) = 1 drop x - -1 drop x;
            ey[0] = drive;
            ey[1..] -= 0.5 * diff(hz);
            ex[.., 1..] -= 0.5 * diff@<1>(hz);
            hz[..n - 1, ..m - 1] -= 0.7 * (diff@<1>(ex[..n - 1]) + diff(ey[.., ..m - 1]))
        }
    }
}

/// Fourth-order horizontal diffusion with a flux limiter. `field` has a halo of two in its first two axes.
#[inline(never)]
pub fn hdiff(field: &Cube, coeff: &Cube, out: &mut Cube) {
    moa! {
        field: <p q l>, coeff, out: <n m l>;
        fn lap(i, j) = 4.0 * field[i, j] - ((field[i + 1, j] + field[i - 1, j]) + (field[i, j + 1] + field[i, j - 1]));
        fn flux(i, j, k, h) {
            let flux = lap(k, h) - lap(i, j);
            if flux * (field[k, h] - field[i, j]) > 0.0 { 0.0 } else { flux }
        }
        fn divergence(i, j) = (flux(i, j, i + 1, j) - flux(i - 1, j, i, j)) + (flux(i, j, i, j + 1) - flux(i, j - 1, i, j));
        out = each(i in 2..n + 2, j in 2..m + 2; field[i, j] - coeff[i - 2, j - 2] * divergence(i, j))
    }
}
