//! One formula, timed as a fused loop and as a loop for each operator.

use std::hint::black_box;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use moa_runtime::moa;
use moa_runtime::simd::Level;

/// Small enough to stay in the cache, where the width of the SIMD lanes shows.
const LENGTH: usize = 4096;
const TIME_FOR_EACH: Duration = Duration::from_millis(50);

type Operands = [Vec<f64>; 4];

pub fn show(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "SIMD level in use: {}\n", Level::current())?;
    if cfg!(debug_assertions) {
        writeln!(out, "This is a debug build: add --release for times that mean something.\n")?;
    }
    writeln!(out, "out = a * b + c * d - a, on {LENGTH} elements")?;

    let operands = operands();
    let naive_time = best_time(|| drop(black_box(naive(black_box(&operands)))));
    writeln!(out, "    {:<34}{naive_time:>9.2?}", "naive, an array for each operator")?;

    let mut result = vec![0.0; LENGTH];
    for level in Level::available() {
        let time = level.run(|| best_time(|| fused(black_box(&mut result), black_box(&operands))));
        let (label, gain) = (format!("fused, {level}"), naive_time.div_duration_f64(time));
        writeln!(out, "    {label:<34}{time:>9.2?}  {gain:.1} times as fast")?;
    }
    Ok(())
}

fn operands() -> Operands {
    [1.0, 2.0, 3.0, 4.0].map(|step| moa!((iota(LENGTH) as f64 * step).sin()).into_vec())
}

fn fused(out: &mut [f64], [a, b, c, d]: &Operands) {
    moa!(a, b, c, d: <n>; out = a * b + c * d - a);
}

fn naive([a, b, c, d]: &Operands) -> Vec<f64> {
    let ab = combine(a, b, |x, y| x * y);
    let cd = combine(c, d, |x, y| x * y);
    let total = combine(&ab, &cd, |x, y| x + y);
    combine(&total, a, |x, y| x - y)
}

fn combine(left: &[f64], right: &[f64], operator: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    left.iter().zip(right).map(|(&x, &y)| operator(x, y)).collect()
}

/// The least time that a call takes, since whatever else the machine does can only add to it.
fn best_time(mut work: impl FnMut()) -> Duration {
    // One call is too short for some clocks.
    const CALLS: u32 = 32;
    let (began, mut best) = (Instant::now(), Duration::MAX);
    while best == Duration::MAX || began.elapsed() < TIME_FOR_EACH {
        let start = Instant::now();
        (0..CALLS).for_each(|_| work());
        best = best.min(start.elapsed() / CALLS);
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fused_and_naive_agree_on_every_level() {
        let operands = operands();
        for level in Level::available() {
            let mut out = vec![0.0; LENGTH];
            level.run(|| fused(&mut out, &operands));
            assert_eq!(out, naive(&operands), "{level}");
        }
    }
}
