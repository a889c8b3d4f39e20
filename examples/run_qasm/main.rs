//! Runs an OpenQASM file with noise, and draws its counts.
//!
//! ```text
//! cargo run --release --example run_qasm -- examples/run_qasm/teleport.qasm --shots 10000 --two 0.01 --readout 0.02
//! ```

mod chart;
mod options;
mod text;

use std::error::Error;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::Channel;

use self::options::{Options, USAGE};

/// A run shows its progress after this long, and then as often.
const PATIENCE: Duration = Duration::from_millis(500);

fn noise(program: &Program, options: &Options) -> Result<NoiseModel, Box<dyn Error>> {
    let mut noise = NoiseModel::default();
    for (gate, qubits) in program.gates() {
        let p = if qubits == 1 { options.one } else { options.two };
        if p > 0.0 {
            noise.after(gate, None, Channel::depolarizing_on(if qubits == 2 { 2 } else { 1 }, p)?)?;
        }
        if options.damping > 0.0 {
            noise.after(gate, None, Channel::amplitude_damping(options.damping)?)?;
        }
    }
    noise.readout(None, options.readout, options.readout)?;
    Ok(noise)
}

/// SplitMix64, as numbers in `[0, 1)`.
fn uniform(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// One line that is rewritten on a terminal, and a line for each tenth in a log.
fn progress(start: Instant) -> impl FnMut(f64) {
    let (is_terminal, mut last, mut shown) = (io::stderr().is_terminal(), start, None);
    move |part| {
        let percent = (100.0 * part) as u32;
        let is_news = shown.is_none_or(|shown| is_terminal || percent / 10 > shown / 10);
        let is_due = if percent == 100 { shown.is_some() } else { last.elapsed() >= PATIENCE };
        if is_news && is_due && shown != Some(100) {
            let end = if is_terminal && percent < 100 { '\r' } else { '\n' };
            eprint!("{percent:3}% after {:.0} s{end}", start.elapsed().as_secs_f64());
            (last, shown) = (Instant::now(), Some(percent));
        }
    }
}

fn run(options: &Options) -> Result<(), Box<dyn Error>> {
    let in_file = |error: &dyn Error| format!("{}: {error}", options.file.display());
    let text = text::read(&options.file).map_err(|error| in_file(&error))?;
    let program = Program::parse(&text).map_err(|error| in_file(&error))?;
    let (noise, start) = (noise(&program, options)?, Instant::now());
    let counts = program.counts_with_progress(&noise, options.shots, uniform(options.seed), progress(start));
    match io::stdout()
        .write_all(chart::draw(&counts.map_err(|error| in_file(&error))?, options.rows).as_bytes())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    if std::env::args_os().any(|word| word == "--help" || word == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    let options =
        Options::parse(std::env::args_os().skip(1)).map_err(|error| format!("{error}\n\n{USAGE}").into());
    match options.and_then(|options| run(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
