//! Running workloads under criterion.

use std::collections::HashSet;
use std::env;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion};

use crate::harness::{Row, Side, Workload};

/// `check_sizes` gives a workload's sizes for when nothing is timed.
pub fn run(workloads: Vec<&Workload>, check_sizes: fn(&Workload) -> &'static [usize]) {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    // `cargo test --benches` leaves the flag out, and runs each side once, unoptimised.
    let timing = env::args_os().any(|argument| argument == "--bench");
    let mut measured = HashSet::new();
    for workload in chosen(workloads) {
        for &n in if timing { workload.sizes } else { check_sizes(workload) } {
            workload.for_each_row(n, |row| measure(&mut criterion, &mut measured, row));
        }
    }
    criterion.final_summary();
}

/// Criterion filters only once the operands exist, and making them all takes many seconds. So a first
/// argument that starts with part of some workloads' names leaves the others out beforehand.
fn chosen(workloads: Vec<&Workload>) -> Vec<&Workload> {
    let filter = env::args().nth(1).unwrap_or_default();
    let name = filter.split('/').next().unwrap_or_default();
    let named: Vec<_> = workloads.iter().copied().filter(|workload| workload.name.contains(name)).collect();
    if named.is_empty() { workloads } else { named }
}

/// Our side stands in a row with each of its peers, and is measured in the first only.
fn measure(criterion: &mut Criterion, measured: &mut HashSet<[String; 3]>, mut row: Row) {
    if let Some(difference) = row.difference() {
        panic!("{difference}");
    }
    let mut group = criterion.benchmark_group(row.workload);
    for (side, name) in [(Side::Ours, "moa"), (Side::Peer, row.peer.name)] {
        if measured.insert([row.workload, row.size, name].map(String::from)) {
            group.bench_function(BenchmarkId::new(name, row.size), |bencher| {
                bencher.iter_custom(|times| row.time(side, times));
            });
        }
    }
    group.finish();
}
