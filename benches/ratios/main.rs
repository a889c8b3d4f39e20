//! Times each workload beside its peers in one process, and prints the ratios as a Markdown table.
//!
//! ```text
//! cargo bench --bench ratios [--features faer] [-- FILTER...]
//! cargo bench --bench ratios -- --check
//! ```
//!
//! A filter is part of a workload's name and size, such as `stencil 256`. `--check` times nothing: it
//! compares the values at small sizes, on every SIMD level. Different values are a failure; a miss is not.

#[path = "../harness/mod.rs"]
mod harness;
mod table;
mod timing;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::env;
use std::process::ExitCode;

use harness::{CHECK_SIZES, Workload};
use moa_runtime::simd::Level;

fn main() -> ExitCode {
    let errors = run().unwrap_or_else(|usage| vec![usage]);
    errors.iter().for_each(|error| eprintln!("error: {error}"));
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The differences in value, or what is wrong with the arguments.
fn run() -> Result<Vec<String>, String> {
    let (flags, filters): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|word| word.starts_with("--"));
    if let Some(flag) = flags.iter().find(|&flag| flag != "--bench" && flag != "--check") {
        return Err(format!("unknown option {flag}; give --check, or parts of workloads' names"));
    }
    let chosen = choose(&filters);
    if chosen.is_empty() {
        return Err(format!("no workload matches {filters:?}"));
    }
    // `cargo test --benches` leaves `--bench` out, and its build is not worth timing.
    let given = |flag: &str| flags.iter().any(|given| given == flag);
    Ok(if given("--check") || !given("--bench") { check(&chosen) } else { measure(&chosen) })
}

/// The workloads that match any filter, each with its sizes that do.
fn choose(filters: &[String]) -> Vec<(&'static Workload, Vec<usize>)> {
    let matches = |label: String| filters.is_empty() || filters.iter().any(|filter| label.contains(filter));
    let with_sizes = |workload: &'static Workload| {
        let wanted = |&n: &usize| matches(format!("{} {}", workload.name, workload.size(n)));
        (workload, workload.sizes.iter().copied().filter(wanted).collect::<Vec<_>>())
    };
    workloads::all().map(with_sizes).filter(|(_, sizes)| !sizes.is_empty()).collect()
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
                    table::print_row(&row, times);
                }
            });
        }
    }
    differences
}
