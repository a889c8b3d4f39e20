//! Shares shots out by the caller's random numbers.

use moa_runtime::Real;

use crate::error::{Position, Result, refuse};

/// In how many of some shots a thing of probability `p` happens.
///
/// It draws the gaps between the rarer of the two cases, so that a rare one takes few random numbers.
pub fn binomial<T: Real>(
    shots: usize,
    p: f64,
    uniform: &mut dyn FnMut() -> T,
    at: Position,
) -> Result<usize> {
    let rarer = p.min(1.0 - p);
    let (mut left, mut found, rate) = (shots, 0, (-rarer).ln_1p());
    while rarer > 0.0 && left > 0 {
        let draw = uniform().to_f64().unwrap_or(f64::NAN);
        if !(0.0..1.0).contains(&draw) {
            refuse!(at, Sampling, "the random number is {draw}, but must be in [0, 1)");
        }
        let gap = ((-draw).ln_1p() / rate) as usize;
        if gap >= left {
            break;
        }
        (left, found) = (left - gap - 1, found + 1);
    }
    Ok(if p <= 0.5 { found } else { shots - found })
}
