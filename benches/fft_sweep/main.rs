//! Times whole families of transforms beside their fastest peers, and prints the worst ratio of each family and the
//! geometric mean, as a Markdown table.
//!
//! ```text
//! cargo bench -p moa-benches --bench fft_sweep --features fftw [-- FILTER...]
//! ```
//!
//! A filter is part of a precision and a family, such as `f32 real rows`. `MOA_SEED` draws another sample of lengths.
//! If `MOA_TIMES` names a file, the times of every transform are written to it. Values that differ from a peer's
//! are failures, and `--check` only looks for those; a miss of speed is not.

#[path = "../ratios/command.rs"]
#[expect(dead_code, reason = "it has families, not workloads")]
mod command;
mod families;
#[expect(dead_code, reason = "parts of it serve only formulas")]
#[path = "../harness/mod.rs"]
mod harness;
#[expect(dead_code, reason = "it has a list of its own")]
#[path = "../transforms/mod.rs"]
mod transforms;

use std::process::ExitCode;
use std::time::Duration;
use std::{env, fs};

use command::Options;
use families::{Family, families};
use harness::{Bench, Row, Side};
use moa_runtime::simd::Level;
use transforms::Precision;

/// Turns are short and the least counts, so that some escape whatever else the machine is doing.
const TURN: Duration = Duration::from_micros(200);
const ROUNDS: usize = 15;

#[derive(Default)]
struct Findings {
    differences: Vec<String>,
    /// A line for each transform.
    times: String,
}

fn main() -> ExitCode {
    transforms::pool(1).install(|| command::run(run))
}

fn run(options: &Options) -> Vec<String> {
    let Ok(seed) = env::var("MOA_SEED").map_or(Ok(1), |seed| seed.parse::<u32>()) else {
        return vec!["MOA_SEED is not a whole number".to_owned()];
    };
    let (families, mut findings) = (families(seed.into()), Findings::default());
    let precisions = [("f64", sweep::<f64> as fn(&str, &Family, bool, &mut Findings)), ("f32", sweep::<f32>)];
    let all = families.iter().flat_map(|family| {
        precisions.map(|(precision, sweep)| (format!("{precision} {}", family.name), family, sweep))
    });
    let chosen = Vec::from_iter(all.filter(|(name, ..)| options.matches(name)));
    if chosen.is_empty() {
        return vec![options.no_match()];
    }
    if options.is_timing() {
        println!("SIMD level: {}. A ratio is the fastest peer's time over ours.\n", Level::current());
        println!("| Family | Transforms | Worst ratio | At | Geometric mean | Bar | Goal | Below the bar |");
        println!("| --- | ---: | ---: | --- | ---: | ---: | ---: | ---: |");
    }
    for (name, family, sweep) in chosen {
        sweep(&name, family, options.is_timing(), &mut findings);
    }
    let unwritten = env::var_os("MOA_TIMES").and_then(|path| fs::write(path, findings.times).err());
    findings
        .differences
        .extend(unwritten.map(|error| format!("cannot write the file of MOA_TIMES: {error}")));
    findings.differences
}

fn sweep<T: Precision>(name: &str, family: &Family, is_timing: bool, findings: &mut Findings) {
    let ((bar, goal), mut ratios) = (family.target, Vec::new());
    for problem in &family.problems {
        let mut peers = Vec::new();
        let measure = &mut |mut row: Row| match row.difference() {
            Some(difference) => findings.differences.push(format!("{name}: {difference}")),
            None => peers.extend(is_timing.then(|| (row.peer.name, least_times(&mut row)))),
        };
        problem.compare::<T>(
            &mut Bench::new("sweep", problem.to_string(), measure),
            transforms::target(bar, goal),
        );
        let ratio = |[ours, theirs]: [f64; 2]| theirs / ours;
        if let Some((peer, times)) = peers.into_iter().min_by(|a, b| ratio(a.1).total_cmp(&ratio(b.1))) {
            findings.times += &format!("{name}\t{problem}\t{peer}\t{:e}\t{:e}\n", times[0], times[1]);
            ratios.push((ratio(times), problem));
        }
    }
    // Without FFTW, some have no peer.
    let Some((worst, at)) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
    let (count, misses) = (ratios.len(), ratios.iter().filter(|(ratio, _)| *ratio < bar).count());
    let mean = (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / count as f64).exp();
    // Rounded down, so that a miss never reads as the bar.
    let worst = (worst * 100.0).floor() / 100.0;
    println!("| {name} | {count} | {worst:.2} | {at} | {mean:.2} | {bar} | {goal} | {misses} |");
}

/// Seconds for one run of ours and one of the peer's, which take turns.
fn least_times(row: &mut Row) -> [f64; 2] {
    let sides = [Side::Ours, Side::Peer].map(|side| {
        let mut runs = 1;
        while row.time(side, runs).min(row.time(side, runs)) < TURN {
            runs *= 2;
        }
        (side, runs)
    });
    (0..ROUNDS).fold([f64::INFINITY; 2], |[ours, theirs], _| {
        let [our, their] = sides.map(|(side, runs)| row.time(side, runs).as_secs_f64() / runs as f64);
        [ours.min(our), theirs.min(their)]
    })
}
