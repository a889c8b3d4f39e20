//! The risk of a portfolio, by Monte Carlo. It holds equal sums of assets whose daily log returns are jointly normal,
//! with the mean and the covariance of their history.
//!
//! ```text
//! cargo run --release --example portfolio                   # a made-up history
//! cargo run --release --example portfolio -- returns.npy    # float64 log returns: a row a day, a column an asset
//! ```

use std::cell::Cell;
use std::error::Error;
use std::f64::consts::TAU;
use std::fs::File;
use std::process::ExitCode;

use moa_runtime::{Array, moa};

const PATHS: usize = 20_000;
const DAYS: usize = 20;

/// Standard normal numbers, by Box and Muller's method on a linear congruential generator.
fn normals(count: usize, seed: u64) -> Vec<f64> {
    let state = Cell::new(seed);
    let uniform = |_: usize| {
        state.set(state.get().wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
        ((state.get() >> 11) + 1) as f64 / (1_u64 << 53) as f64
    };
    let draws = moa! {
        let u = <count 2> reshape store(map(uniform, iota(2 * count)));
        sqrt(-2.0 * ln(u[.., 0])) * cos(TAU * u[.., 1])
    };
    draws.into_vec()
}

/// The mean return, and the lower triangle `l` for which `l dot transpose(l)` is the covariance.
fn fit(returns: &Array<f64, 2>) -> (Array<f64, 1>, Array<f64, 2>) {
    let (drift, covariance) = moa! {
        returns: <t a>;
        let drift = store(mean(returns));
        let centred = returns -@<1 1> drift;
        (drift, transpose(centred) dot centred / (t as f64 - 1.0))
    };
    let mut l = Array::<f64, 2>::zeros(covariance.shape());
    for j in 0..drift.len() {
        moa! {
            covariance, l: <a a>;
            let column = covariance[j.., j] - l[j.., ..j] dot l[j, ..j];
            l[j.., j] = column / sqrt(column[0])
        }
    }
    (drift, l)
}

/// The loss that one path in twenty exceeds, and the mean loss of those that do, as parts of the sum invested.
fn risk(drift: &Array<f64, 1>, l: &Array<f64, 2>, paths: usize) -> (f64, f64) {
    let (z, days) = (normals(paths * drift.len(), 1), DAYS as f64);
    moa! {
        drift: <a>, l: <a a>, z: <p a>;
        let growth = exp(days.sqrt() * (z dot transpose(l)) +@<1 1> (days * drift));
        let loss = store(1.0 - mean@<1>(growth));
        let worst = loss[grade(loss)][p - p / 20..];
        (worst[0], mean(worst))
    }
}

/// Four assets that follow one market, each with noise of its own.
fn made_up_history() -> Array<f64, 2> {
    let (market, own) = (normals(500, 2), normals(500 * 4, 3));
    moa!(market: <t>, own: <t a>; each(i in 0..t; 0.0003 + 0.008 * market[i] + 0.01 * own[i]))
}

fn run() -> Result<(), Box<dyn Error>> {
    let returns = match std::env::args().nth(1) {
        Some(path) => Array::read_npy(File::open(&path).map_err(|error| format!("{path}: {error}"))?)?,
        None => made_up_history(),
    };
    let [history, assets] = returns.shape();
    if assets == 0 || history <= assets {
        return Err(format!("{history} days of {assets} assets: there must be assets, and more days").into());
    }
    let (drift, l) = fit(&returns);
    if !l.iter().all(|x| x.is_finite()) {
        return Err("a return is not finite, or an asset is constant or a mix of the others".into());
    }
    let (at_risk, shortfall) = risk(&drift, &l, PATHS);
    println!("{assets} assets, held for {DAYS} days, on {PATHS} paths:");
    println!("    value at risk (95%): {:.2}%", 100.0 * at_risk);
    println!("    expected shortfall:  {:.2}%", 100.0 * shortfall);
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

#[test]
fn the_fit_is_the_mean_and_a_root_of_the_covariance() {
    // The covariance is [[4, 2], [2, 4]].
    let (drift, l) = fit(&Array::from_vec([3, 2], vec![3.0, 2.0, 1.0, 4.0, -1.0, 0.0]).unwrap());
    assert_eq!(drift.as_slice(), [1.0, 2.0]);
    assert!(l.iter().zip([2.0, 0.0, 1.0, 3_f64.sqrt()]).all(|(found, exact)| (found - exact).abs() < 1e-15));
}

#[test]
fn assets_that_move_as_one_have_the_risk_of_a_lognormal() {
    let l = Array::from_vec([2, 2], vec![0.01, 0.0, 0.01, 0.0]).unwrap();
    let (at_risk, shortfall) = risk(&vec![0.001; 2].into(), &l, PATHS);
    let (mean, deviation) = (0.001 * DAYS as f64, 0.01 * (DAYS as f64).sqrt());
    // A standard normal has its 5% point at −1.645, and below that its mean is −2.063.
    let loss_at = |z: f64| 1.0 - (mean + z * deviation).exp();
    assert!((at_risk - loss_at(-1.645)).abs() < 0.002, "{at_risk}");
    assert!((shortfall - loss_at(-2.063)).abs() < 0.002, "{shortfall}");
}
