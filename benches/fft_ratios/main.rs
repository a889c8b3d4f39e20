//! Times the FFT beside its fastest peer, and prints the ratios, its memory and its error as Markdown tables.
//!
//! ```text
//! cargo bench -p moa-benches --bench fft_ratios [--features fftw] [-- FILTER...]
//! cargo bench -p moa-benches --bench fft_ratios -- --check
//! ```
//!
//! A filter is part of a row's name and size, such as `complex f64 2^20`, `memory` or `error f32`. `--check`
//! times nothing: it compares values with the peers at small sizes, and holds the error to its bound at all
//! sizes. Different values and errors over the bound are failures; a miss of speed or memory is not.
//! If `MOA_TIMES` names a file, the seconds of every peer are written to it, for the plots.

#[path = "../ratios/command.rs"]
mod command;
#[path = "../../tests/fft/counting.rs"]
mod counting;
#[expect(dead_code, reason = "parts of it serve only formulas")]
#[path = "../harness/mod.rs"]
mod harness;
mod limits;
#[path = "../ratios/table.rs"]
mod table;
#[path = "../ratios/timing.rs"]
mod timing;
#[expect(dead_code, reason = "some kinds of transform serve only the sweep")]
#[path = "../transforms/mod.rs"]
mod transforms;

use std::process::ExitCode;
use std::{env, fs};

use command::Options;
use harness::Workload;

fn main() -> ExitCode {
    transforms::pool(1).install(|| command::run(run))
}

fn run(options: &Options) -> Vec<String> {
    let chosen = options.choose(transforms::WORKLOADS.iter());
    let (memory, error) = (limits::memory_rows(options), limits::error_rows(options));
    if chosen.is_empty() && memory.is_empty() && error.is_empty() {
        return vec![options.no_match()];
    }
    let mut failures = match chosen.as_slice() {
        [] => Vec::new(),
        chosen if options.is_timing() => measure(chosen),
        chosen => check(chosen),
    };
    limits::print_memory(&memory);
    failures.extend(limits::print_errors(&error));
    failures
}

fn check(chosen: &[(&Workload, Vec<usize>)]) -> Vec<String> {
    let mut outcomes = Vec::new();
    for (workload, _) in chosen {
        for &n in transforms::check_sizes(workload) {
            workload.for_each_row(n, |row| outcomes.push(row.difference()));
        }
    }
    let agreeing = outcomes.iter().filter(|outcome| outcome.is_none()).count();
    println!("{agreeing} of {} comparisons with peers agree", outcomes.len());
    outcomes.into_iter().flatten().collect()
}

/// Each peer is timed in turns with us, and the one with the lowest ratio is shown.
fn measure(chosen: &[(&Workload, Vec<usize>)]) -> Vec<String> {
    let (mut differences, mut every_time) = (Vec::new(), String::new());
    table::print_heading();
    for (workload, sizes) in chosen {
        for &n in sizes {
            let mut peers = Vec::new();
            workload.for_each_row(n, |mut row| match row.difference() {
                Some(difference) => differences.push(difference),
                None => peers.push((row.peer, timing::median_round(&mut row))),
            });
            for (peer, times) in &peers {
                every_time +=
                    &format!("{},{n},{},{:e},{:e}\n", workload.name, peer.name, times.ours, times.peer);
            }
            if let Some((peer, times)) = peers.into_iter().min_by(|a, b| a.1.ratio().total_cmp(&b.1.ratio()))
            {
                table::print_row(workload.name, &workload.size(n), peer, times);
            }
        }
    }
    let unwritten = env::var_os("MOA_TIMES").and_then(|path| fs::write(path, every_time).err());
    differences.extend(unwritten.map(|error| format!("cannot write the file of MOA_TIMES: {error}")));
    differences
}
