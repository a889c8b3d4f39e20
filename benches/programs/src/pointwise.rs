//! Element-wise formulas, and sums over pairs.
use moa_runtime::{Array, Complex, moa};

type Matrix = Array<f64, 2>;
type Vector = Array<f64, 1>;

/// The angle between pairs of points on a sphere, by the haversine formula.
#[inline(never)]
pub fn arc_distance(lat1: &Vector, lon1: &Vector, lat2: &Vector, lon2: &Vector) -> Vector {
    moa! {
        lat1, lon1, lat2, lon2: <n>;
        fn hav(x) = sin(x / 2.0).powi(2);
        let h = hav(lat2 - lat1) + cos(lat1) * cos(lat2) * hav(lon2 - lon1);
        2.0 * atan2(sqrt(h), sqrt(1.0 - h))
    }
}

/// Adds the trace of tanh A to every element.
#[inline(never)]
pub fn go_fast(a: &Matrix) -> Matrix {
    moa!(a: <n n>; a + sum(i in 0..n; tanh(a[i, i])))
}

/// Iterates z ← z² + c while |z| < 2. Gives the last z, and the number of steps taken.
#[inline(never)]
pub fn mandelbrot1(re: &Vector, im: &Vector, limit: usize) -> (Array<Complex<f64>, 2>, Array<i64, 2>) {
    let shape = [im.shape()[0], re.shape()[0]];
    let (mut z, mut steps) = (Array::<Complex<f64>, 2>::zeros(shape), Array::<i64, 2>::zeros(shape));
    for _ in 0..limit {
        moa! {
            re: <m>, im: <n>, z, steps: <n m>;
            let c = im outer(|y, x| Complex::new(x, y)) re;
            let alive = z.norm_sqr() < 4.0;
            steps += alive as i64;
            z = if alive { z * z + c } else { z }
        }
    }
    (z, steps)
}

/// Leapfrog steps of softened gravity, with G = 1. Gives the kinetic and the potential energy after each step.
#[inline(never)]
pub fn nbody(
    steps: usize,
    dt: f64,
    soft: f64,
    mass: &Vector,
    pos: &mut Matrix,
    vel: &mut Matrix,
) -> Vec<f64> {
    let pull = |pos: &Matrix| {
        moa! {
            pos: <n 3>, mass: <n>;
            fn pull(d, mass) { let r2 = sum(d * d) + soft * soft; mass / (r2 * sqrt(r2)) * d }
            each(i in 0..n; sum(j in 0..n; pull(pos[j] - pos[i], mass[j])))
        }
    };
    let mut energies = Vec::new();
    let mut acc = pull(pos);
    for _ in 0..steps {
        moa!(pos, vel, acc: <n 3>; vel += 0.5 * dt * acc; pos += dt * vel);
        acc = pull(pos);
        moa!(vel, acc: <n 3>; vel += 0.5 * dt * acc);
        energies.push(moa!(vel: <n 3>, mass: <n>; 0.5 * (mass dot sum@<1>(vel * vel))));
        energies.push(moa! {
            pos: <n 3>, mass: <n>;
            fn length(d) = sqrt(sum(d * d));
            -sum(i in 0..n, j in 0..i; mass[i] * mass[j] / length(pos[j] - pos[i]))
        });
    }
    energies
}
