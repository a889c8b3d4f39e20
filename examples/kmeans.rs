//! k-means clustering, by Lloyd's method.
//!
//! ```text
//! cargo run --release --example kmeans                                # three made-up clusters
//! cargo run --release --example kmeans -- points.npy 5 labels.npy     # a float64 matrix, with a point in each row
//! ```

use std::error::Error;
use std::fs::File;
use std::process::ExitCode;

use moa_runtime::{Array, moa};

const MOST_ROUNDS: usize = 300;

/// Starts from the first point, and keeps adding the one that is farthest from those chosen.
fn spread_out(x: &Array<f64, 2>, k: usize) -> Array<f64, 2> {
    let (mut chosen, mut gap) = (vec![0], vec![f64::INFINITY; x.shape()[0]]);
    while chosen.len() < k {
        let last = chosen[chosen.len() - 1];
        chosen.push(moa! {
            x: <n d>, gap: <n>;
            gap = gap.min(each(i in 0..n; sum((x[i] - x[last]).powi(2))));
            argmax(gap)
        });
    }
    moa!(x: <n d>, chosen: <k>; x[chosen])
}

/// The centres, and the number of each point's centre.
fn kmeans(x: &Array<f64, 2>, k: usize) -> (Array<f64, 2>, Array<usize, 1>) {
    let (mut centres, mut labels) = (spread_out(x, k), Array::default());
    for _ in 0..MOST_ROUNDS {
        let nearest = moa! {
            x: <n d>, centres: <k d>;
            each(i in 0..n; argmin(each(j in 0..k; sum((x[i] - centres[j]).powi(2)))))
        };
        if nearest == labels {
            break;
        }
        labels = nearest;
        let (mut totals, mut sizes) = (Array::<f64, 2>::zeros(centres.shape()), vec![0.0; k]);
        moa! {
            x: <n d>, labels: <n>, centres, totals: <k d>, sizes: <k>;
            totals[labels] += x;
            sizes[labels] += 1.0;
            centres = each(j in 0..k; if sizes[j] > 0.0 { totals[j] / sizes[j] } else { centres[j] })
        }
    }
    (centres, labels)
}

const MIDDLES: [[f64; 2]; 3] = [[0.0, 0.0], [6.0, 1.0], [2.0, 7.0]];

/// A hundred points, evenly spaced on a unit circle, round each of the middles in turn.
fn rings() -> Array<f64, 2> {
    Array::from_fn([300, 2], |[i, axis]| {
        let angle = std::f64::consts::TAU * (i / 3) as f64 / 100.0;
        MIDDLES[i % 3][axis] + [angle.cos(), angle.sin()][axis]
    })
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let (points, k) = match arguments {
        [] => (rings(), MIDDLES.len()),
        [path, k] | [path, k, _] => {
            let file = File::open(path).map_err(|error| format!("{path}: {error}"))?;
            (Array::read_npy(file)?, k.parse().map_err(|_| format!("{k} is not a number of clusters"))?)
        }
        _ => return Err("the arguments are POINTS.npy CLUSTERS [LABELS.npy]".into()),
    };
    let [n, _] = points.shape();
    if !(1..=n).contains(&k) {
        return Err(format!("{n} points cannot form {k} clusters").into());
    }
    if let Some(bad) = points.iter().find(|x| !x.is_finite()) {
        return Err(format!("a point has the coordinate {bad}").into());
    }
    let (centres, labels) = kmeans(&points, k);
    println!("The centres of {n} points:\n{centres:.3}");
    if let [_, _, path] = arguments {
        labels.write_npy(File::create(path)?)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run(&Vec::from_iter(std::env::args().skip(1))) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

#[test]
fn each_ring_is_a_cluster_round_its_middle() {
    let (centres, labels) = kmeans(&rings(), 3);
    for (i, &label) in labels.iter().enumerate() {
        let [x, y] = MIDDLES[i % 3];
        assert!((centres[[label, 0]] - x).hypot(centres[[label, 1]] - y) < 1e-12, "point {i}: {centres}");
    }
}
