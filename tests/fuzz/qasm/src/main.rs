//! Any text is a program or an error at a place in it, and a small program gives a state and all its shots.
#![no_main]

use std::time::{Duration, Instant};

use moa_qasm::{NoiseModel, Program, QasmError};

const SHOTS: usize = 5;
const MOST_QUBITS: usize = 4;
/// A program that takes longer to read has expanded to more than is worth running.
const QUICK: Duration = Duration::from_micros(500);

fn check_place(error: QasmError, text: &str) {
    let places = 1..=text.len() + 1;
    assert!(places.contains(&error.line()) && places.contains(&error.column()), "{error}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, start) = (String::from_utf8_lossy(bytes), Instant::now());
    let program = match Program::<f64>::parse(&text) {
        Ok(program) => program,
        Err(error) => return check_place(error, &text),
    };
    // An endless loop takes seconds to reach its limit, so few loops are run.
    let is_slow = start.elapsed() > QUICK || (text.contains("while") && bytes.len() % 32 != 0);
    if program.qubits() > MOST_QUBITS || is_slow {
        return;
    }
    let (mut noise, mut uniform) = (NoiseModel::default(), 0.0);
    noise.readout(Some(0), 0.125, 0.25).unwrap();
    match program.state(&noise) {
        Ok(rho) => assert!((rho.trace() - 1.0).abs() < 1e-9, "the trace is {}", rho.trace()),
        Err(error) => return check_place(error, &text),
    }
    let golden = || {
        uniform = (uniform + 0.618_033_988_749_895) % 1.0;
        uniform
    };
    match program.counts(&noise, SHOTS, golden) {
        Ok(counts) => assert_eq!(counts.values().sum::<usize>(), SHOTS),
        Err(error) => check_place(error, &text),
    }
});
