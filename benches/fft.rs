//! The FFT and its peers under criterion, for following one transform from change to change.
//!
//! ```text
//! cargo bench -p moa-benches --bench fft [--features fftw] [-- FILTER]
//! ```

#[expect(dead_code, reason = "parts of it serve only formulas, or the table of ratios")]
mod harness;
mod sampling;
#[expect(dead_code, reason = "some kinds of transform serve only the sweep")]
mod transforms;

fn main() {
    transforms::pool(1)
        .install(|| sampling::run(transforms::WORKLOADS.iter().collect(), transforms::check_sizes));
}
