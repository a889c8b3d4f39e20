//! The tables of memory and of error.

use moa_fft_reference::{BOUND_F32, BOUND_F64, Spectrum, bound_at, noise};
use moa_runtime::fft::{self, Fft};
use moa_runtime::{Complex, Complex64, Real};

use crate::command::Options;
use crate::counting::peak_bytes;
use crate::transforms::OTHER_LENGTHS;

const MEMORY_BAR: f64 = 1.25;
/// Longer transforms take too long without optimisation.
const LONGEST_UNOPTIMISED: usize = 1 << 14;

pub struct Precision {
    name: &'static str,
    bound: f64,
    memory: fn(usize) -> (usize, f64),
    error: fn(usize) -> f64,
}

const PRECISIONS: &[Precision] = &[
    Precision { name: "f64", bound: BOUND_F64, memory: memory::<f64>, error: error::<f64> },
    Precision { name: "f32", bound: BOUND_F32, memory: memory::<f32>, error: error::<f32> },
];

type Case = (&'static Precision, usize);

pub fn memory_rows(options: &Options) -> Vec<Case> {
    choose(options, "memory", (16..=24).map(|power| 1 << power).filter(|_| options.is_timing()))
}

pub fn error_rows(options: &Options) -> Vec<Case> {
    let lengths = (1..=24).map(|power| 1 << power).chain(OTHER_LENGTHS.iter().copied());
    choose(options, "error", lengths.filter(|&n| options.is_optimised || n <= LONGEST_UNOPTIMISED))
}

fn choose(options: &Options, table: &str, lengths: impl Iterator<Item = usize> + Clone) -> Vec<Case> {
    let all = PRECISIONS.iter().flat_map(|precision| lengths.clone().map(move |n| (precision, n)));
    all.filter(|(precision, n)| options.matches(&format!("{table} {} {}", precision.name, size(*n))))
        .collect()
}

fn size(n: usize) -> String {
    if n.is_power_of_two() { format!("2^{}", n.ilog2()) } else { n.to_string() }
}

pub fn print_memory(rows: &[Case]) {
    if !rows.is_empty() {
        println!(
            "\n| Memory beyond the data | Size | Peak bytes of plan and scratch | Over the data's | Bar | |"
        );
        println!("| --- | --- | ---: | ---: | ---: | --- |");
    }
    for &(precision, n) in rows {
        let (bytes, share) = (precision.memory)(n);
        let verdict = if share <= MEMORY_BAR { "" } else { "miss" };
        println!("| {} | {} | {bytes} | {share:.4} | {MEMORY_BAR} | {verdict} |", precision.name, size(n));
    }
}

/// Returns the violations.
pub fn print_errors(rows: &[Case]) -> Vec<String> {
    if !rows.is_empty() {
        println!("\n| Error against double-double | Size | Relative L2 error | Bound | |");
        println!("| --- | --- | ---: | ---: | --- |");
    }
    let violation = |&(precision, n): &Case| {
        let (name, size) = (precision.name, size(n));
        let (error, bound) = ((precision.error)(n), bound_at(n, precision.bound));
        let is_within = error <= bound;
        println!("| {name} | {size} | {error:.2e} | {bound:.1e} | {} |", if is_within { "" } else { "miss" });
        (!is_within).then(|| format!("{name}, {size}: the error of {error:.2e} is over {bound:.1e}"))
    };
    rows.iter().filter_map(violation).collect()
}

/// In bytes, and over the size of the data.
fn memory<T: Real>(n: usize) -> (usize, f64) {
    let mut x = vec![Complex::<T>::default(); n];
    let bytes = peak_bytes(|| Fft::new(n).unwrap().forward(&mut x).unwrap());
    (bytes, bytes as f64 / size_of_val(x.as_slice()) as f64)
}

fn error<T: Real + Into<f64>>(n: usize) -> f64 {
    let narrow = |part: f64| T::from(part).unwrap();
    let widened =
        |x: &[Complex<T>]| x.iter().map(|z| Complex64::new(z.re.into(), z.im.into())).collect::<Vec<_>>();
    let mut x: Vec<_> = noise(n).into_iter().map(|z| Complex::new(narrow(z.re), narrow(z.im))).collect();
    let exact = Spectrum::of(&widened(&x));
    fft::forward(&mut x).unwrap();
    exact.error_of(&widened(&x))
}
