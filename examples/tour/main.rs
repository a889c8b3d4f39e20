//! A tour of `moa!`: a few formulas, the normal forms of one, what fusing gains, and the analysis of a signal.
//!
//! ```text
//! cargo run --release --example tour [-- FILE]
//! ```
//!
//! `FILE` holds one number a line. Without it, the tour analyses a generated signal.

mod analysis;
mod explaining;
mod formulas;
mod report;
mod signal;
mod spectrum;
mod timing;

use std::env;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: cargo run --release --example tour [-- FILE]
FILE holds one number a line. Without it, the tour analyses a generated signal.";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    // The file is read first, so that a mistake in it is not buried under the rest of the tour.
    let (title, samples) = match arguments.as_slice() {
        [] => (format!("a generated signal of period {}", signal::PERIOD), signal::generated()),
        [flag] if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            return ExitCode::SUCCESS;
        }
        [file] => match signal::load(Path::new(file)) {
            Ok(samples) => (file.display().to_string(), samples),
            Err(error) => return fail(&format!("{}: {error}", file.display())),
        },
        _ => return fail(&format!("expected one file at most\n{USAGE}")),
    };
    match tour(&mut io::stdout().lock(), &title, &samples) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => fail(&error.to_string()),
        _ => ExitCode::SUCCESS,
    }
}

fn tour(out: &mut impl Write, title: &str, samples: &[f64]) -> io::Result<()> {
    writeln!(out, "== Formulas ==\n")?;
    formulas::show(out)?;
    writeln!(out, "== Normal forms and cost ==\n")?;
    explaining::show(out)?;
    writeln!(out, "== Fused against naive ==\n")?;
    timing::show(out)?;
    writeln!(out, "\n== Analysis of {title} ==\n")?;
    report::show(out, samples)
}

fn fail(message: &str) -> ExitCode {
    eprintln!("error: {message}");
    ExitCode::FAILURE
}
