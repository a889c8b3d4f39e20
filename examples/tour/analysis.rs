//! The moving mean and the circular autocorrelation of a signal that is finite and not empty.

use moa_runtime::{Array, moa};

/// Correlations closer than this differ only by rounding, which must not make a peak on a plateau.
const ROUNDING: f64 = 1e-12;

/// How the search for the first peak ended.
#[derive(Debug, PartialEq)]
pub enum Peak {
    At {
        lag: usize,
        correlation: f64,
    },
    /// The signal has no variance to divide by.
    Undefined,
    Absent,
    /// There is none up to this lag, where the search stopped.
    Beyond(usize),
}

/// The mean of every `width` neighbouring samples.
pub fn moving_mean(x: &[f64], width: usize) -> Array<f64, 1> {
    // Dividing first keeps the sum of huge samples finite, which `mean` would not.
    moa!(x: <n>; sum@<1>((width windows x) / width as f64))
}

/// The first lag, up to `max_lag`, whose correlation is above the one before and not below the one after.
pub fn first_peak(x: &[f64], max_lag: usize) -> Peak {
    if moa!(x: <n>; min(x) == max(x)) {
        return Peak::Undefined;
    }
    let deviations = moa! {
        x: <n>;
        // Correlation ignores scale, and at this one the squares neither overflow nor vanish.
        let scaled = x / max(x.abs());
        scaled - mean(scaled)
    };
    let covariance = |lag: usize| moa!(deviations: <n>; sum(deviations * lag rotate deviations));
    let variance = covariance(0);

    // Later lags mirror the first half.
    let last_lag = x.len() / 2;
    let (mut before, mut correlation) = (1.0, covariance(1) / variance);
    for lag in 1..=last_lag.min(max_lag) {
        let after = covariance(lag + 1) / variance;
        if correlation > before + ROUNDING && correlation + ROUNDING >= after {
            return Peak::At { lag, correlation };
        }
        (before, correlation) = (correlation, after);
    }
    if max_lag < last_lag { Peak::Beyond(max_lag) } else { Peak::Absent }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal;

    fn sawtooth(period: usize, length: usize, scale: f64) -> Vec<f64> {
        (0..length).map(|i| (i % period) as f64 * scale).collect()
    }

    #[track_caller]
    fn assert_peak(x: &[f64], expected_lag: usize, expected: f64) {
        let peak = first_peak(x, usize::MAX);
        let Peak::At { lag, correlation } = peak else { panic!("{peak:?}") };
        assert_eq!(lag, expected_lag);
        assert!((correlation - expected).abs() < 1e-12, "{correlation} is not {expected}");
    }

    #[test]
    fn the_moving_mean_has_one_value_for_each_window() {
        let x = [3.0, 6.0, 12.0, 0.0, -3.0];
        assert_eq!(moving_mean(&x, 1).as_slice(), x);
        assert_eq!(moving_mean(&x, 3).as_slice(), [7.0, 6.0, 3.0]);
        assert_eq!(moving_mean(&x[..2], 2).as_slice(), [4.5]);
        assert_eq!(moving_mean(&[f64::MAX; 2], 2).as_slice(), [f64::MAX]);
    }

    #[test]
    fn a_periodic_signal_peaks_at_its_period_on_any_scale() {
        for scale in [1.0, -1e-300, 1e307] {
            assert_peak(&sawtooth(7, 70, scale), 7, 1.0);
        }
    }

    #[test]
    fn a_peak_halfway_round_is_found() {
        assert_peak(&sawtooth(5, 10, 1.0), 5, 1.0);
        assert_peak(&[1.0, 0.0, 1.0, 0.0, 0.0], 2, 1.0 / 6.0);
    }

    #[test]
    fn the_generated_signal_agrees_with_plain_loops() {
        let x = signal::generated();
        let n = x.len();
        let mean = x.iter().sum::<f64>() / n as f64;
        let covariance = |lag| (0..n).map(|i| (x[i] - mean) * (x[(i + lag) % n] - mean)).sum::<f64>();
        assert_peak(&x, signal::PERIOD, covariance(signal::PERIOD) / covariance(0));
    }

    #[test]
    fn a_constant_signal_has_no_autocorrelation() {
        for x in [&[5.0][..], &[0.0; 9], &[0.1; 1000]] {
            assert_eq!(first_peak(x, usize::MAX), Peak::Undefined);
        }
    }

    #[test]
    fn short_signals_ramps_and_impulses_have_no_peak() {
        let mut impulse = vec![0.1; 101];
        impulse[17] = 0.7;
        for x in [vec![1.0, 2.0], vec![1.0, 5.0, 2.0], sawtooth(100, 100, 1.0), impulse] {
            assert_eq!(first_peak(&x, usize::MAX), Peak::Absent, "{x:?}");
        }
    }

    #[test]
    fn the_search_says_when_it_stops_early() {
        let x = sawtooth(20, 100, 1.0);
        assert_eq!(first_peak(&x, 19), Peak::Beyond(19));
        assert!(matches!(first_peak(&x, 20), Peak::At { lag: 20, .. }));
    }
}
