//! The spectrum of a signal that is finite and not empty.

use moa_runtime::fft::{FftError, RealFft};
use moa_runtime::{Complex64, moa};

/// Magnitudes closer than this, relative to the largest, differ only by rounding.
const ROUNDING: f64 = 1e-12;

/// The magnitude of each bin, on an arbitrary scale and with the mean removed. A constant signal has none.
pub fn magnitudes(x: &[f64]) -> Result<Option<Vec<f64>>, FftError> {
    if moa!(x: <n>; min(x) == max(x)) {
        return Ok(None);
    }
    let deviations = moa! {
        x: <n>;
        // At this scale the sums neither overflow nor vanish.
        let scaled = x / max(x.abs());
        scaled - mean(scaled)
    };
    let plan = RealFft::new(x.len())?;
    let mut bins = vec![Complex64::ZERO; plan.bins_len()];
    plan.forward(deviations.as_slice(), &mut bins)?;
    Ok(Some(moa!(bins: <m>; bins.norm()).into_vec()))
}

/// The largest bin but the first; of equals, the lowest.
pub fn strongest_bin(magnitudes: &[f64]) -> usize {
    1 + moa!(magnitudes: <m>; argmax(magnitudes[1..] >= max(magnitudes[1..]) * (1.0 - ROUNDING)))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn strongest(x: &[f64]) -> Option<usize> {
        magnitudes(x).unwrap().map(|magnitudes| strongest_bin(&magnitudes))
    }

    #[test]
    fn the_louder_of_two_tones_wins_on_any_scale() {
        let tone = |bin: f64, i: u32| (TAU * bin * f64::from(i) / 45.0).cos();
        for scale in [1.0, -1e-300, 1e307] {
            let x: Vec<_> = (0..45).map(|i| scale * (5.0 + tone(3.0, i) + 2.0 * tone(8.0, i))).collect();
            assert_eq!(strongest(&x), Some(8));
        }
    }

    #[test]
    fn the_last_bin_can_win_and_ties_go_to_the_lowest() {
        assert_eq!(strongest(&[1.0, -1.0, 1.0, -1.0]), Some(2));
        assert_eq!(strongest(&[0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0]), Some(1));
        assert_eq!(strongest(&[4.0]), None);
    }
}
