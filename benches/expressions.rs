//! Every workload and its peers under criterion, for following one of them from change to change.
//!
//! ```text
//! cargo bench -p moa-benches --bench expressions [-- FILTER]
//! ```

#[expect(dead_code, reason = "only the table of ratios shows bars and goals")]
mod harness;
mod sampling;
mod workloads;

fn main() {
    sampling::run(workloads::all().collect(), |_| harness::CHECK_SIZES);
}
