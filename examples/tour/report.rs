//! The analysis of a signal, in words.

use std::io::{self, Write};

use moa_runtime::moa;

use crate::analysis::{self, Peak};
use crate::spectrum;

const WINDOW: usize = 11;
/// Each lag costs a pass over the signal. This bound on the products in all keeps any search to seconds.
const MAX_PRODUCTS: u64 = 1 << 32;
const CHART_COLUMNS: usize = 72;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub fn show(out: &mut impl Write, samples: &[f64]) -> io::Result<()> {
    writeln!(out, "Samples: {}", samples.len())?;
    show_moving_mean(out, samples)?;
    show_first_peak(out, samples)?;
    show_spectrum(out, samples)
}

fn show_moving_mean(out: &mut impl Write, samples: &[f64]) -> io::Result<()> {
    let width = WINDOW.min(samples.len());
    let means = analysis::moving_mean(samples, width).into_vec();
    let (lowest, highest) = moa!(means: <n>; (argmin(means), argmax(means)));
    writeln!(
        out,
        "Moving mean, in windows of {width}:\n    {}",
        chart(&means, means[lowest], means[highest])
    )?;
    for (label, start) in [("lowest", lowest), ("highest", highest)] {
        writeln!(out, "    {label} {}, for the window that starts at index {start}", readable(means[start]))?;
    }
    Ok(())
}

fn show_first_peak(out: &mut impl Write, samples: &[f64]) -> io::Result<()> {
    let max_lag = usize::try_from(MAX_PRODUCTS / samples.len() as u64).unwrap_or(usize::MAX);
    write!(out, "Circular autocorrelation, mean removed:\n    ")?;
    match analysis::first_peak(samples, max_lag) {
        Peak::At { lag, correlation } => writeln!(out, "first peak at lag {lag}: {correlation:.6}"),
        Peak::Undefined => writeln!(out, "undefined, as the signal is constant"),
        Peak::Absent => writeln!(out, "no peak at any lag"),
        Peak::Beyond(lag) => writeln!(out, "no peak up to lag {lag}, the limit for a signal this long"),
    }
}

fn show_spectrum(out: &mut impl Write, samples: &[f64]) -> io::Result<()> {
    write!(out, "Spectrum, mean removed:\n    ")?;
    let Some(magnitudes) = spectrum::magnitudes(samples).map_err(io::Error::other)? else {
        return writeln!(out, "empty, as the signal is constant");
    };
    let bin = spectrum::strongest_bin(&magnitudes);
    // The highest of each group, as a chart of evenly spaced bins could step over a peak.
    let groups = magnitudes.chunks(magnitudes.len().div_ceil(CHART_COLUMNS));
    let heights: Vec<f64> = groups.map(|group| moa!(group: <n>; max(group))).collect();
    writeln!(out, "{}", chart(&heights, 0.0, moa!(heights: <n>; max(heights))))?;
    writeln!(out, "    strongest at bin {bin}, a period of {:.2}", samples.len() as f64 / bin as f64)
}

/// One bar for each of some evenly spaced values.
fn chart(values: &[f64], lowest: f64, highest: f64) -> String {
    let columns = CHART_COLUMNS.min(values.len());
    let bar = |column: usize| {
        let value = values[(column as f64 / columns as f64 * values.len() as f64).round() as usize];
        // Halves cannot overflow when subtracted. A flat signal gives NaN, which casts to the lowest bar.
        let height = (value / 2.0 - lowest / 2.0) / (highest / 2.0 - lowest / 2.0);
        BARS[(height * (BARS.len() - 1) as f64).round() as usize]
    };
    (0..columns).map(bar).collect()
}

/// Six decimals, with an exponent where they would hide the value or run on.
fn readable(value: f64) -> String {
    if value == 0.0 || (1e-3..1e12).contains(&value.abs()) {
        format!("{value:.6}")
    } else {
        format!("{value:.6e}")
    }
}

#[cfg(test)]
mod tests {
    use std::env;
    use std::path::PathBuf;

    use super::*;
    use crate::signal;

    #[track_caller]
    fn assert_reports(samples: &[f64], phrases: &[&str]) {
        let mut out = Vec::new();
        show(&mut out, samples).unwrap();
        let text = String::from_utf8(out).unwrap();
        for phrase in phrases {
            assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
        }
    }

    #[test]
    fn a_signal_shorter_than_the_window_has_one_mean() {
        assert_reports(&[7.0], &["windows of 1:", "highest 7.000000", "constant"]);
        assert_reports(&[1.0, 2.0, 6.0], &["windows of 3:", "highest 3.000000", "no peak at any lag"]);
    }

    #[test]
    fn the_spectrum_gives_the_period() {
        let sawtooth: Vec<f64> = (0..70).map(|i| f64::from(i % 7)).collect();
        assert_reports(&sawtooth, &["bin 10, a period of 7.00"]);
        assert_reports(&[3.0; 8], &["empty, as the signal is constant"]);
    }

    #[test]
    fn extreme_values_stay_readable() {
        assert_reports(&[1e308; 20], &["highest 1.000000e308"]);
        assert_reports(&[-2e-300; 20], &["lowest -2.000000e-300"]);
    }

    #[test]
    fn the_chart_spans_lowest_to_highest() {
        assert_eq!(chart(&[0.0, 7.0, 3.0], 0.0, 7.0), "▁█▄");
        assert_eq!(chart(&[f64::MIN, f64::MAX], f64::MIN, f64::MAX), "▁█");
        assert_eq!(chart(&[2.0; 1000], 2.0, 2.0), "▁".repeat(CHART_COLUMNS));
    }

    /// NOAA's yearly sunspot numbers for 1700 to 2008 are not in the repository: `MOA_SUNSPOTS` names them.
    #[test]
    fn sunspots_repeat_after_ten_years() {
        let path =
            PathBuf::from(env::var_os("MOA_SUNSPOTS").unwrap_or("../shared/cases/sunspots.txt".into()));
        if !path.exists() {
            // Unlike `eprintln!`, this is not captured by the test harness.
            writeln!(io::stderr(), "skipping the sunspot check: {} is missing", path.display()).unwrap();
            return;
        }
        let highest = "highest 95.590909, for the window that starts at index 249";
        let phrases = ["Samples: 309", highest, "lag 10: 0.652303", "bin 28, a period of 11.04"];
        assert_reports(&signal::load(&path).unwrap(), &phrases);
    }
}
