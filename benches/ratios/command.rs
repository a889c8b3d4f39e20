//! The command line of a benchmark that prints ratios.

use std::env;
use std::process::ExitCode;

use crate::harness::Workload;

pub struct Options {
    /// `cargo test --benches` leaves `--bench` out, and its build is not worth timing.
    pub is_optimised: bool,
    is_check: bool,
    filters: Vec<String>,
}

/// Fails if the arguments are wrong, or if `benchmark` returns any errors.
pub fn run(benchmark: impl FnOnce(&Options) -> Vec<String>) -> ExitCode {
    let errors = Options::parse().map_or_else(|usage| vec![usage], |options| benchmark(&options));
    errors.iter().for_each(|error| eprintln!("error: {error}"));
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

impl Options {
    fn parse() -> Result<Self, String> {
        let (flags, filters): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|word| word.starts_with("--"));
        if let Some(flag) = flags.iter().find(|&flag| flag != "--bench" && flag != "--check") {
            return Err(format!("unknown option {flag}; give --check, or parts of workloads' names"));
        }
        let given = |flag: &str| flags.iter().any(|given| given == flag);
        Ok(Options { is_optimised: given("--bench"), is_check: given("--check"), filters })
    }

    pub fn is_timing(&self) -> bool {
        self.is_optimised && !self.is_check
    }

    pub fn matches(&self, label: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| label.contains(filter))
    }

    /// The workloads that match any filter, each with its sizes that do.
    pub fn choose<'a>(
        &self,
        workloads: impl Iterator<Item = &'a Workload>,
    ) -> Vec<(&'a Workload, Vec<usize>)> {
        let with_sizes = |workload: &'a Workload| {
            let wanted = |&n: &usize| self.matches(&format!("{} {}", workload.name, workload.size(n)));
            (workload, workload.sizes.iter().copied().filter(wanted).collect::<Vec<_>>())
        };
        workloads.map(with_sizes).filter(|(_, sizes)| !sizes.is_empty()).collect()
    }

    pub fn no_match(&self) -> String {
        format!("no workload matches {:?}", self.filters)
    }
}
