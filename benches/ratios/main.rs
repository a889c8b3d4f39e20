//! Times each workload beside its peers in one process, and prints the ratios as a Markdown table.
//!
//! ```text
//! cargo bench -p moa-benches --bench ratios [--features faer] [-- FILTER...]
//! cargo bench -p moa-benches --bench ratios -- --check
//! ```
//!
//! A filter is part of a workload's name and size, such as `stencil 256`. `--check` times nothing: it
//! compares the values at small sizes, on every SIMD level. Different values are a failure; a miss is not.

mod command;
#[path = "../harness/mod.rs"]
mod harness;
mod table;
mod timing;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::process::ExitCode;

use harness::{CHECK_SIZES, Workload};
use moa_runtime::simd::Level;

fn main() -> ExitCode {
    command::run(|options| {
        let chosen = options.choose(workloads::all());
        if chosen.is_empty() {
            return vec![options.no_match()];
        }
        if options.is_timing() { measure(&chosen) } else { check(&chosen) }
    })
}

fn check(chosen: &[(&Workload, Vec<usize>)]) -> Vec<String> {
    let mut differences = Vec::new();
    for level in Level::available() {
        let mut outcomes = Vec::new();
        for (workload, _) in chosen {
            for &n in CHECK_SIZES {
                level.run(|| workload.for_each_row(n, |row| outcomes.push(row.difference())));
            }
        }
        let agreeing = outcomes.iter().filter(|outcome| outcome.is_none()).count();
        println!("{level}: {agreeing} of {} comparisons agree", outcomes.len());
        differences.extend(outcomes.into_iter().flatten().map(|difference| format!("{level}: {difference}")));
    }
    differences
}

fn measure(chosen: &[(&Workload, Vec<usize>)]) -> Vec<String> {
    let mut differences = Vec::new();
    table::print_heading();
    for (workload, sizes) in chosen {
        for &n in sizes {
            workload.for_each_row(n, |mut row| match row.difference() {
                Some(difference) => differences.push(difference),
                None => {
                    let times = timing::median_round(&mut row);
                    table::print_row(row.workload, row.size, row.peer, times);
                }
            });
        }
    }
    differences
}
