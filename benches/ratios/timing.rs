//! Timing the two sides of a row in turn, so that a slow spell of the machine falls on both.

use std::time::{Duration, Instant};

use crate::harness::{Row, Side};

const TIME_FOR_A_ROW: Duration = Duration::from_millis(500);
const MIN_ROUNDS: usize = 5;
/// Long enough to hide the clock's cost, and the cache that the other side left behind.
const MIN_TURN: Duration = Duration::from_millis(5);

/// Seconds for one run of each side.
#[derive(Clone, Copy)]
pub struct Times {
    pub ours: f64,
    pub peer: f64,
}

impl Times {
    pub fn ratio(self) -> f64 {
        self.peer / self.ours
    }
}

/// The times of the round whose ratio is the median.
pub fn median_round(row: &mut Row) -> Times {
    let (our_runs, peer_runs) = (runs_in_a_turn(row, Side::Ours), runs_in_a_turn(row, Side::Peer));
    let mut turn = |side, runs| row.time(side, runs).as_secs_f64() / runs as f64;
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < MIN_ROUNDS || start.elapsed() < TIME_FOR_A_ROW || rounds.len() % 2 == 0 {
        rounds.push(Times { ours: turn(Side::Ours, our_runs), peer: turn(Side::Peer, peer_runs) });
    }
    rounds.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
    rounds[rounds.len() / 2]
}

/// Also warms the side up.
fn runs_in_a_turn(row: &mut Row, side: Side) -> u64 {
    let mut runs = 1;
    while row.time(side, runs) < MIN_TURN {
        runs *= 2;
    }
    runs
}
