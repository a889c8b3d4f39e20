//! The Markdown table, printed a row at a time.

use std::{env, fs, thread};

use moa_runtime::simd::Level;

use crate::harness::Peer;
use crate::timing::Times;

pub fn print_heading() {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    println!("CPU: {}, {cores} cores. SIMD level: {}.", cpu_name(), Level::current());
    println!("A ratio is the peer's time over ours: above 1, we are faster.\n");
    println!("| Workload | Size | Peer | Our time | Peer's time | Ratio | Bar | Goal | |");
    println!("| --- | --- | --- | ---: | ---: | ---: | ---: | ---: | --- |");
}

pub fn print_row(workload: &str, size: &str, peer: Peer, times: Times) {
    let optional = |ratio: Option<f64>| ratio.map(|ratio| ratio.to_string()).unwrap_or_default();
    let missed = peer.bar.is_some_and(|bar| times.ratio() < bar);
    let cells: [&str; 9] = [
        workload,
        size,
        peer.name,
        &duration(times.ours),
        &duration(times.peer),
        // Rounded down, so that a miss never reads as the bar.
        &format!("{:.2}", (times.ratio() * 100.0).floor() / 100.0),
        &optional(peer.bar),
        &optional(peer.goal),
        if missed { "miss" } else { "" },
    ];
    println!("| {} |", cells.join(" | "));
}

/// Three significant digits.
fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

/// The model where Linux gives it, and otherwise the architecture.
fn cpu_name() -> String {
    let description = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = description.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}
