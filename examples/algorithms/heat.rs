//! The heat equation on a plate whose edges keep their temperatures, and a picture of it.

use moa_runtime::{Array, moa};

/// The diffusivity times the time step, over the square of the spacing. Past 0.25, the steps are unstable.
const RATE: f64 = 0.2;

pub fn diffuse(mut u: Array<f64, 2>, steps: usize) -> Array<f64, 2> {
    let mut next = u.clone();
    for _ in 0..steps {
        moa! {
            u, next: <n m>;
            let centre = u[1..n - 1, 1..m - 1];
            let neighbours = u[..n - 2, 1..m - 1] + u[2.., 1..m - 1] + u[1..n - 1, ..m - 2] + u[1..n - 1, 2..];
            next[1..n - 1, 1..m - 1] = centre + RATE * (neighbours - 4.0 * centre)
        }
        std::mem::swap(&mut u, &mut next);
    }
    u
}

/// A cold plate with a hot ring on it, and a hot lower edge.
pub fn plate(side: usize) -> Array<f64, 2> {
    moa! {
        let x = iota(side) as f64 / side as f64 - 0.5;
        let is_ring = (x outer(f64::hypot) x - 0.25).abs() < 0.04;
        each(i in 0..side, j in 0..side; if is_ring[i, j] || i == side - 1 { 1.0 } else { 0.0 })
    }
}

/// A binary PPM file, in which 0 to 1 runs from black through red and yellow to white.
pub fn picture(u: &Array<f64, 2>) -> Vec<u8> {
    let [rows, columns] = u.shape();
    let pixels =
        moa!(u: <n m>; (255.0 * ((3.0 * u) outer(-) <0.0_f64 1.0 2.0>).clamp(0.0, 1.0)).round() as u8);
    [format!("P6\n{columns} {rows}\n255\n").as_bytes(), pixels.as_slice()].concat()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::matrices::distance;

    /// A product of sines that vanishes on the edges keeps its form, and shrinks by one factor at each step.
    #[test]
    fn a_mode_decays_at_its_own_rate() {
        let (down, across) = (PI / 10.0, 3.0 * PI / 16.0);
        let mode = |size: f64| {
            Array::from_fn([11, 17], |[i, j]| size * (down * i as f64).sin() * (across * j as f64).sin())
        };
        let factor = 1.0 - 2.0 * RATE * (2.0 - down.cos() - across.cos());
        assert!(distance(&diffuse(mode(1.0), 25), &mode(factor.powi(25))) < 1e-14);
    }

    #[test]
    fn the_ring_and_the_lower_edge_are_hot() {
        let u = plate(40);
        assert_eq!([u[[20, 20]], u[[20, 30]], u[[0, 5]], u[[39, 5]]], [0.0, 1.0, 0.0, 1.0]);
    }

    #[test]
    fn the_picture_runs_from_black_to_white() {
        let u = Array::from_vec([1, 3], vec![0.0, 0.5, 1.0]).unwrap();
        assert_eq!(picture(&u), b"P6\n3 1\n255\n\x00\x00\x00\xff\x80\x00\xff\xff\xff");
    }
}
