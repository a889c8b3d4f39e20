//! The one list of FFT workloads. They run inside a pool of one thread, and make their plans only when run.

mod contender;
#[cfg(feature = "fftw")]
mod fftw;
#[expect(dead_code, reason = "only the plain form is a peer")]
#[path = "../../examples/hypercube_fft.rs"]
mod hypercube;
mod peers;

use std::mem;

use contender::Layout::{Interleaved, Split};
use contender::{Buffer, Contender};
#[cfg(feature = "fftw")]
use fftw::Linked;
#[cfg(not(feature = "fftw"))]
use moa_runtime::Real as Linked;
use moa_runtime::fft::{self, Fft, FftNd, RealFft};
use peers::Precision;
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
fn target(bar: f64, goal: f64) -> impl Fn(&'static str) -> Peer + Copy {
    move |name| Peer::new(name).bar(bar).goal(goal).rounding()
}

/// The interleaved parts of `n` complex numbers.
fn signal<T: Precision>(n: usize) -> Vec<T> {
    random([2 * n], 1).into_vec()
}

fn ours<T: Precision>(input: &[T], plan: Fft<T>) -> Contender<'static, T> {
    let mut scratch = Buffer::zeros(2 * plan.scratch_len());
    Contender::complex(input, Interleaved, move |data| {
        plan.forward_with_scratch(data.complex(), scratch.complex()).unwrap();
    })
}

#[cfg_attr(not(feature = "fftw"), expect(unused_variables))]
fn against_fftw<T: Precision + Linked>(
    bench: &mut Bench,
    ours: &mut Contender<T>,
    peer: impl Fn(&'static str) -> Peer,
    input: &[T],
    shape: &[usize],
) {
    #[cfg(feature = "fftw")]
    for (name, is_in_place) in [("FFTW", true), ("FFTW out of place", false)] {
        ours.against(
            bench,
            peer(name),
            Contender::complex(input, Interleaved, fftw::measured(shape, is_in_place)),
        );
    }
}

fn one_axis<T: Precision + Linked>(bench: &mut Bench, n: usize, peer: impl Fn(&'static str) -> Peer) {
    let input = signal::<T>(n);
    let mut ours = ours(&input, Fft::new(n).unwrap());
    ours.against(bench, peer("RustFFT"), Contender::complex(&input, Interleaved, peers::rustfft(n)));
    if n.is_power_of_two() {
        ours.against(bench, peer("PhastFT"), Contender::complex(&input, Split, T::phastft(n)));
    }
    against_fftw(bench, &mut ours, peer, &input, &[n]);
}

fn power_of_two<T: Precision + Linked>(bench: &mut Bench, power: usize) {
    let (bar, goal) = match power {
        ..10 => (0.8, 1.2),
        10..18 => (1.0, 1.5),
        18.. => (1.5, 3.0),
    };
    one_axis::<T>(bench, 1 << power, target(bar, goal));
}

fn other_length(bench: &mut Bench, n: usize) {
    one_axis::<f64>(bench, n, target(0.8, 1.5));
}

/// `FFTW_MEASURE` is left out: its trial runs alone take many times as long as any of these.
fn first_call(bench: &mut Bench, power: usize) {
    let (n, peer) = (1 << power, target(1.5, 4.0));
    let input = signal::<f64>(n);
    let mut ours = Contender::complex(&input, Interleaved, |data| fft::forward(data.complex()).unwrap());
    ours.against(
        bench,
        peer("RustFFT"),
        Contender::complex(&input, Interleaved, |data| peers::rustfft(n)(data)),
    );
    ours.against(bench, peer("PhastFT"), Contender::complex(&input, Split, |data| f64::phastft(n)(data)));
    #[cfg(feature = "fftw")]
    ours.against(
        bench,
        peer("FFTW_ESTIMATE"),
        Contender::complex(&input, Interleaved, fftw::estimate_and_transform),
    );
}

fn real(bench: &mut Bench, power: usize) {
    let (n, peer) = (1 << power, target(1.0, 2.0));
    let (samples, plan) = (random::<f64, 1>([n], 1).into_vec(), RealFft::new(n).unwrap());
    let mut ours = Contender::real(&samples, Interleaved, |samples, bins| {
        plan.forward(samples, bins.complex()).unwrap()
    });
    ours.against(bench, peer("realfft"), peers::realfft(&samples));
    #[cfg(feature = "fftw")]
    ours.against(bench, peer("FFTW"), Contender::real(&samples, Interleaved, fftw::measured_real(n)));
}

fn every_axis<const RANK: usize>(bench: &mut Bench, side: usize) {
    let (shape, peer) = ([side; RANK], target(1.0, 2.0));
    let (input, plan) = (signal::<f64>(shape.iter().product()), FftNd::new(&shape).unwrap());
    let mut ours = Contender::complex(&input, Interleaved, |data| plan.forward(data.complex()).unwrap());
    let theirs = Contender::complex(&input, Interleaved, peers::rustfft_with_transposes(side, RANK as u32));
    ours.against(bench, peer("RustFFT with transposes"), theirs);
    against_fftw(bench, &mut ours, peer, &input, &shape);
}

fn blocked(bench: &mut Bench, power: usize) {
    let n = 1 << power;
    let (input, weights, mut spare) = (signal::<f64>(n), hypercube::weights(n), Buffer::zeros(2 * n));
    let unblocked = Contender::complex(&input, Interleaved, |data| {
        hypercube::plain(data.complex(), spare.complex(), &weights);
        mem::swap(data, &mut spare);
    });
    let plan = Fft::builder(n).radix(2).build().unwrap();
    ours(&input, plan).against(bench, target(4.0, 10.0)("unblocked radix 2"), unblocked);
}

fn two_threads(bench: &mut Bench, power: usize) {
    let (input, two) = (signal::<f64>(1 << power), pool(2));
    let side = || ours(&input, Fft::new(1 << power).unwrap());
    two.install(side).within(&two).against(bench, target(1.6, 1.9)("one thread"), side());
}
