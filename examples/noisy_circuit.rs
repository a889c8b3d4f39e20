//! A GHZ state and its quantum Fourier transform under noise, and the block-diagonal view of a gate that Lenore
//! Mullin and James Raynolds describe in *Conformal Computing*.
//!
//! ```text
//! cargo run --release --example noisy_circuit -- [QUBITS] [NOISE]
//! ```

use std::error::Error;
use std::f64::consts::PI;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use moa_runtime::density::{Channel, Circuit, DensityError, DensityMatrix, Gate};
use moa_runtime::{Array, moa};

const USAGE: &str = "usage: noisy_circuit [QUBITS] [NOISE], as in `noisy_circuit 12 0.01`";
/// A run that has taken this long starts to show its progress.
const PATIENCE: Duration = Duration::from_millis(300);
/// Outcomes that agree in this many of their highest bits share a bar.
const CHARTED_BITS: usize = 4;
const BAR_WIDTH: f64 = 50.0;

/// Gates, each with its qubits.
type Stage = Vec<(Gate, Vec<usize>)>;

/// `(|0…0⟩ + |1…1⟩) / √2`
fn ghz(qubits: usize) -> Vec<Stage> {
    let chain = (1..qubits).map(|qubit| (Gate::cx(), vec![qubit - 1, qubit]));
    vec![[(Gate::h(), vec![0])].into_iter().chain(chain).collect()]
}

/// A stage for each qubit from the highest, and one that reverses their order.
fn fourier(qubits: usize) -> Vec<Stage> {
    let stage = |high: usize| {
        let turn = move |low: usize| (Gate::cp(PI / 2_f64.powi((high - low) as i32)), vec![low, high]);
        [(Gate::h(), vec![high])].into_iter().chain((0..high).rev().map(turn)).collect()
    };
    let reversal = (0..qubits / 2).map(|qubit| (Gate::swap(), vec![qubit, qubits - 1 - qubit]));
    (0..qubits).rev().map(stage).chain([reversal.collect()]).collect()
}

/// Runs the stages, with `noise` on each qubit of a gate after it.
fn run(rho: &mut DensityMatrix, stages: Vec<Stage>, noise: &Channel) -> Result<(), DensityError> {
    let (start, total, mut done) = (Instant::now(), stages.iter().map(Vec::len).sum::<usize>(), 0);
    for stage in stages {
        let mut circuit = Circuit::new(rho.qubits());
        done += stage.len();
        for (gate, qubits) in stage {
            circuit.gate(gate, &qubits)?;
            qubits.iter().try_for_each(|&qubit| circuit.channel(noise.clone(), &[qubit]))?;
        }
        rho.run(&circuit)?;
        if start.elapsed() > PATIENCE {
            eprint!("\r{done} of {total} gates{}", if done == total { "\n" } else { "" });
        }
    }
    Ok(())
}

fn chart(title: &str, rho: &DensityMatrix) -> String {
    let (probabilities, bits) = (rho.probabilities(), rho.qubits().min(CHARTED_BITS));
    let bars = moa!(probabilities: <{1 << bits} _>; sum@<1>(probabilities));
    let widths = moa!(bars: <n>; (BAR_WIDTH * bars / max(bars)).round() as usize);
    let mut text = format!("{title}: purity {:.4}\n", rho.purity());
    for (outcome, (probability, width)) in bars.into_iter().zip(widths).enumerate() {
        let others = "·".repeat(rho.qubits() - bits);
        text += &format!("  {outcome:0bits$b}{others} {:.4} {}\n", probability.abs(), "█".repeat(width));
    }
    text
}

/// The order of the hypercube's axes that makes the gated bits the lowest, of both the row and the column.
fn gated_last(qubits: usize, gated: &[usize]) -> Vec<usize> {
    let is_gated = |axis: usize| gated.contains(&(qubits - 1 - axis));
    moa!(let place = grade(grade(map(is_gated, iota(qubits)))); place cat (place + qubits)).into_vec()
}

/// The number, from 1, of the block of elements that a gate mixes with their own diagonal; or 0.
fn diagonal_blocks(qubits: usize, gated: &[usize]) -> Array<usize, 2> {
    let others = Vec::from_iter((0..qubits).filter(|qubit| !gated.contains(qubit)));
    let block = |index: usize| others.iter().rev().fold(0, |bits, qubit| 2 * bits + (index >> qubit & 1));
    Array::from_fn([1 << qubits; 2], |[i, j]| if block(i) == block(j) { block(i) + 1 } else { 0 })
}

/// The monograph's formula. Within a larger one it would be fused, and nothing would be moved.
fn permuted(d: &Array<usize, 2>, t: &[usize]) -> Array<usize, 2> {
    moa!(d: <n n>, t: <r>; <n n> reshape t transpose (r reshape 2) reshape d)
}

fn block_view(gated: [usize; 2]) -> String {
    const QUBITS: usize = 4;
    let (d, t) = (diagonal_blocks(QUBITS, &gated), gated_last(QUBITS, &gated));
    let rows = |matrix: &Array<usize, 2>| {
        let marks =
            |row: &[usize]| String::from_iter(row.iter().map(|&block| ["· ", "a ", "b ", "c ", "d "][block]));
        Vec::from_iter(matrix.as_slice().chunks(1 << QUBITS).map(marks))
    };
    let mut text =
        format!("A gate on bits {} and {}: its blocks, and their view with t = {t:?}\n", gated[0], gated[1]);
    for (before, after) in rows(&d).into_iter().zip(rows(&permuted(&d, &t))) {
        text += &format!("  {before}     {}\n", after.trim_end());
    }
    text
}

fn settings(arguments: &[String]) -> Result<(usize, f64), String> {
    let argument = |at: usize, default| arguments.get(at).map_or(default, String::as_str);
    let (qubits, noise) = (argument(0, "10"), argument(1, "0.01"));
    match (qubits.parse(), noise.parse(), arguments.get(2)) {
        (Ok(qubits @ 1..), Ok(noise), None) => Ok((qubits, noise)),
        (Ok(1..), Ok(_), Some(extra)) => Err(format!("`{extra}` is one argument too many\n{USAGE}")),
        (Ok(1..), ..) => Err(format!("`{noise}` is not a probability\n{USAGE}")),
        _ => Err(format!("`{qubits}` is not a positive number of qubits\n{USAGE}")),
    }
}

fn report(arguments: &[String], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let (qubits, strength) = settings(arguments)?;
    let (noise, mut rho) = (Channel::depolarizing(strength)?, DensityMatrix::new(qubits)?);
    writeln!(out, "{qubits} qubits, each depolarized by {strength} after every gate on it.\n")?;
    for (title, stages) in [("The GHZ state", ghz(qubits)), ("Its Fourier transform", fourier(qubits))] {
        run(&mut rho, stages, &noise)?;
        writeln!(out, "{}", chart(title, &rho))?;
    }
    Ok(write!(out, "{}\n{}", block_view([0, 2]), block_view([1, 2]))?)
}

fn main() -> ExitCode {
    let arguments =
        Vec::from_iter(std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    let Err(error) = report(&arguments, &mut io::stdout()) else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}

#[test]
fn without_noise_the_transform_of_ghz_is_a_raised_cosine() {
    for qubits in 1..=5 {
        let (mut rho, none) = (DensityMatrix::new(qubits).unwrap(), Channel::depolarizing(0.0).unwrap());
        run(&mut rho, [ghz(qubits), fourier(qubits)].concat(), &none).unwrap();
        let n = f64::from(1 << qubits);
        for (found, k) in rho.probabilities().into_iter().zip(0..) {
            assert!((found - (1.0 + (2.0 * PI * f64::from(k) / n).cos()) / n).abs() < 1e-14, "{k} of {n}");
        }
    }
}

#[test]
fn the_view_is_block_diagonal() {
    for (gated, t) in [([0, 2], [0, 2, 1, 3, 4, 6, 5, 7]), ([1, 2], [0, 2, 3, 1, 4, 6, 7, 5])] {
        assert_eq!(gated_last(4, &gated), t);
        assert_eq!(permuted(&diagonal_blocks(4, &gated), &t), diagonal_blocks(4, &[0, 1]));
    }
}

#[test]
fn the_report_charts_outcomes_and_refuses_bad_arguments() {
    let outcome = |words: &str| {
        let mut out = Vec::new();
        let done = report(&Vec::from_iter(words.split(' ').map(String::from)), &mut out);
        done.map_or_else(|error| error.to_string(), |()| String::from_utf8(out).unwrap())
    };
    assert!(outcome("5 0").contains(&format!("1111· 0.5000 {}\n", "█".repeat(50))));
    for (words, cause) in
        [("0", "positive"), ("3 x", "`x`"), ("3 2", "[0, 4/3]"), ("3 0 1", "too many"), ("40", "bytes")]
    {
        assert!(outcome(words).contains(cause), "{words}");
    }
}
