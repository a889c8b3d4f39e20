//! The FFT workloads that are timed one by one. They run inside a pool of one thread, and make their plans only when run.

mod contender;
#[cfg(feature = "fftw")]
mod fftw;
#[expect(dead_code, reason = "only the plain form is a peer")]
#[path = "../../examples/hypercube_fft.rs"]
mod hypercube;
mod peers;
pub mod problem;

use std::mem;

use contender::Layout::{Interleaved, Split};
use contender::{Buffer, Contender};
use moa_runtime::fft::{self, Fft};
pub use peers::Precision;
use problem::{Kind, Problem};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::harness::{Bench, CHECK_SIZES, Peer, Workload, random};

/// Three smooth lengths and two primes.
pub const OTHER_LENGTHS: &[usize] = &[1000, 44100, 1_000_000, 10007, 1_000_003];
const POWER_OF_TWO: &str = "2^N";
const POWERS: &[usize] = &[4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24];

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "complex f64", shape: POWER_OF_TWO, sizes: powers_from(4), run: power_of_two::<f64> },
    Workload { name: "complex f32", shape: POWER_OF_TWO, sizes: powers_from(10), run: power_of_two::<f32> },
    Workload { name: "plan and transform", shape: POWER_OF_TWO, sizes: powers_from(20), run: first_call },
    Workload { name: "other length", shape: "N", sizes: OTHER_LENGTHS, run: other_length },
    Workload { name: "real", shape: POWER_OF_TWO, sizes: &[20], run: real },
    Workload { name: "two axes", shape: "N×N", sizes: &[1024], run: every_axis::<2> },
    Workload { name: "three axes", shape: "N×N×N", sizes: &[128], run: every_axis::<3> },
    Workload { name: "blocked radix 2", shape: POWER_OF_TWO, sizes: powers_from(20), run: blocked },
    Workload { name: "two threads", shape: POWER_OF_TWO, sizes: &[22], run: two_threads },
];

const fn powers_from(least: usize) -> &'static [usize] {
    POWERS.split_at(least - POWERS[0]).1
}

/// Sizes for checking values.
pub fn check_sizes(workload: &Workload) -> &'static [usize] {
    if workload.shape == POWER_OF_TWO { &[4, 11, 16] } else { CHECK_SIZES }
}

pub fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started")
}

/// Names the peers of a row, which share its bar and its goal.
pub fn target(bar: f64, goal: f64) -> impl Fn(&'static str) -> Peer + Copy {
    move |name| Peer::new(name).bar(bar).goal(goal).rounding()
}

/// The interleaved parts of `n` complex numbers.
fn signal<T: Precision>(n: usize) -> Vec<T> {
    random([2 * n], 1).into_vec()
}

fn power_of_two<T: Precision>(bench: &mut Bench, power: usize) {
    let (bar, goal) = match power {
        ..5 => (0.7, 1.2),
        5..10 => (0.9, 1.3),
        10..18 => (1.0, 1.5),
        18.. => (1.7, 3.0),
    };
    Problem::new(Kind::Complex, 1, &[1 << power]).compare::<T>(bench, target(bar, goal));
}

fn other_length(bench: &mut Bench, n: usize) {
    Problem::new(Kind::Complex, 1, &[n]).compare::<f64>(bench, target(1.0, 1.5));
}

/// `FFTW_MEASURE` is left out: its trial runs alone take many times as long as any of these.
fn first_call(bench: &mut Bench, power: usize) {
    let (n, peer) = (1 << power, target(1.5, 4.0));
    let input = signal::<f64>(n);
    let mut ours = Contender::replacing(&input, Interleaved, |data| fft::forward(data.complex()).unwrap());
    ours.against(
        bench,
        peer("RustFFT"),
        Contender::replacing(&input, Interleaved, |data| peers::rustfft(n)(data)),
    );
    ours.against(bench, peer("PhastFT"), Contender::replacing(&input, Split, |data| f64::phastft(n)(data)));
    #[cfg(feature = "fftw")]
    ours.against(
        bench,
        peer("FFTW_ESTIMATE"),
        Contender::replacing(&input, Interleaved, fftw::estimate_and_transform),
    );
}

fn real(bench: &mut Bench, power: usize) {
    Problem::new(Kind::Real, 1, &[1 << power]).compare::<f64>(bench, target(1.0, 1.5));
}

fn every_axis<const RANK: usize>(bench: &mut Bench, side: usize) {
    Problem::new(Kind::Complex, 1, &[side; RANK]).compare::<f64>(bench, target(1.0, 2.0));
}

fn blocked(bench: &mut Bench, power: usize) {
    let n = 1 << power;
    let (input, weights, mut spare) = (signal::<f64>(n), hypercube::weights(n), Buffer::zeros(2 * n));
    let unblocked = Contender::replacing(&input, Interleaved, |data| {
        hypercube::plain(data.complex(), spare.complex(), &weights);
        mem::swap(data, &mut spare);
    });
    let plan = Fft::builder(n).radix(2).build().unwrap();
    Contender::of_plan(&input, plan).against(bench, target(4.0, 10.0)("unblocked radix 2"), unblocked);
}

fn two_threads(bench: &mut Bench, power: usize) {
    let (input, two) = (signal::<f64>(1 << power), pool(2));
    let side = || Contender::of_plan(&input, Fft::new(1 << power).unwrap());
    two.install(side).within(&two).against(bench, target(1.6, 1.9)("one thread"), side());
}
