//! Bins, sparse rows and recurrences.
use moa_runtime::{Array, moa};

type Vector = Array<f64, 1>;

/// The mean of `data` in each of `rings` rings of equal width, by one pass for each ring.
#[inline(never)]
pub fn azimint_naive(data: &Vector, radius: &Vector, rings: usize) -> Vector {
    moa! {
        data, radius: <n>;
        let width = max(radius) / rings as f64;
        fn within(k) = k * width <= radius && radius < (k + 1.0) * width;
        fn average(ring) = sum(if ring { data } else { 0.0 }) / sum(ring as usize) as f64;
        each(k in 0..rings; average(within(k as f64)))
    }
}

/// The same means by a histogram, whose bins span the radii.
#[inline(never)]
pub fn azimint_hist(data: &Vector, radius: &Vector, rings: usize) -> Vector {
    let (mut total, mut hits) = (vec![0.0; rings], vec![0.0; rings]);
    moa! {
        data, radius: <n>, total, hits: <k>;
        let low = min(radius);
        let scale = k as f64 / (max(radius) - low);
        let bin = (((radius - low) * scale) as usize).min(k - 1);
        total[bin] += data;
        hits[bin] += 1.0;
        total / hits
    }
}

/// A matrix in compressed rows, times a vector.
#[inline(never)]
pub fn spmv(starts: &[u32], columns: &[u32], values: &[f64], x: &Vector) -> Vector {
    moa! {
        starts: <r>, columns, values: <z>, x: <m>;
        each(i in 0..r - 1; sum(p in starts[i]..starts[i + 1]; values[p] * x[columns[p]]))
    }
}

/// The shortest paths between all pairs, in place.
#[inline(never)]
pub fn floyd_warshall(d: &mut Array<i32, 2>) {
    for k in 0..d.shape()[0] {
        moa!(d: <n n>; d = d.min(store(d[.., k]) outer(+) store(d[k])))
    }
}

/// Implicit vertical advection: a tridiagonal system along the last axis of each column, by Thomas's method.
/// `w` is staggered, with one more item than the others.
#[inline(never)]
pub fn vadv(
    rate: f64,
    w: &Array<f64, 3>,
    stage: &Array<f64, 3>,
    u: &Array<f64, 3>,
    force: &Array<f64, 3>,
    tend: &mut Array<f64, 3>,
) {
    let eliminate = |(c, d): (f64, f64), sub: f64, sup: f64, rhs: f64| {
        let pivot = rate - sub - sup - sub * c;
        (sup / pivot, (rhs - sub * d) / pivot)
    };
    moa! {
        w: <_ m l>, stage, u, force, tend: <n m l>;
        fn column(wind, stage, source) {
            let sub = <0.0> cat (-0.125 * wind[1..]);
            let sup = (0.125 * wind[1..]) cat <0.0>;
            let around = 1 extend(edge) stage;
            let rhs = source - sub * (around[..l] - stage) - sup * (around[2..] - stage);
            let sweep = store(scan(eliminate, (0.0, 0.0), sub, sup, rhs));
            rev(scan(|x: f64, (c, d): (f64, f64)| d - c * x, 0.0, rev(sweep)))
        }
        tend = rate * (column@<1 1 1>(w[1..] + w[..n], stage, rate * u + force + tend) - u)
    }
}
