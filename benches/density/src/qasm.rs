//! Our side of `benches/density/qasm.py`. `QUBITS` is `any`, or numbers joined by commas.
//!
//! | Command | Does | Answers |
//! | --- | --- | --- |
//! | `file PATH` | Takes the text of a program | |
//! | `after GATE QUBITS CHANNEL` | Adds `depolarizing WIDTH P`, `thermal T1 T2 TIME P`, or `pauli LABEL=P…` | |
//! | `readout QUBITS P P` | Sets the error of a read-out | |
//! | `state` | Works out the state | Its elements |
//! | `spectrum` | | Its entropy, and its fidelity with the state without noise |
//! | `paulis LABEL=WEIGHT…` | | Its expectation |
//! | `counts SHOTS` | Reads the text, and runs it | Seconds for all that, and then `KEY=COUNT`, with `_` for a space |
//! | `peak` | | The most bytes that have been resident, on Linux |

use std::fs;
use std::time::Instant;

use moa_model::Random;
use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::{Channel, DensityMatrix};

use crate::{Outcome, answer_lines, joined, peak_bytes};

fn qubits(word: &str) -> Outcome<Option<Vec<usize>>> {
    Ok((word != "any").then(|| word.split(',').map(str::parse).collect()).transpose()?)
}

fn terms<'a>(words: &[&'a str]) -> Outcome<Vec<(&'a str, f64)>> {
    let term = |word: &&'a str| {
        let (label, number) = word.split_once('=').ok_or("a term is LABEL=NUMBER")?;
        Ok((label, number.parse()?))
    };
    words.iter().map(term).collect()
}

fn channel(words: &[&str]) -> Outcome<Channel> {
    Ok(match words {
        ["depolarizing", width, p] => Channel::depolarizing_on(width.parse()?, p.parse()?)?,
        ["thermal", t1, t2, time, p] => {
            Channel::thermal_relaxation(t1.parse()?, t2.parse()?, time.parse()?, p.parse()?)?
        }
        ["pauli", rest @ ..] => Channel::pauli(&terms(rest)?)?,
        _ => return Err(format!("{words:?} is not a channel").into()),
    })
}

pub fn serve() -> Outcome<()> {
    let (mut text, mut noise, mut rho) = (String::new(), NoiseModel::default(), DensityMatrix::new(0)?);
    let mut random = Random::new(1, 0);
    answer_lines(|command, words| {
        match (command, words) {
            ("file", path) => text = fs::read_to_string(path.join(" "))?,
            ("after", [gate, on, rest @ ..]) => noise.after(gate, qubits(on)?.as_deref(), channel(rest)?)?,
            ("readout", [on, up, down]) => {
                noise.readout(qubits(on)?.map(|on| on[0]), up.parse()?, down.parse()?)?
            }
            ("state", []) => {
                rho = Program::parse(&text)?.state(&noise)?;
                return Ok(joined(rho.as_slice().iter().flat_map(|z| [z.re, z.im])));
            }
            ("spectrum", []) => {
                let ideal = Program::parse(&text)?.state(&NoiseModel::default())?;
                return Ok(joined([rho.entropy()?, rho.fidelity(&ideal)?]));
            }
            ("paulis", rest) => return Ok(joined([rho.expectation_paulis(&terms(rest)?)?])),
            ("counts", [shots]) => {
                let start = Instant::now();
                let counts = Program::parse(&text)?.counts(&noise, shots.parse()?, || random.fraction())?;
                let seconds = start.elapsed().as_secs_f64();
                let counts = counts.iter().map(|(key, count)| format!(" {}={count}", key.replace(' ', "_")));
                return Ok(joined([seconds]) + &String::from_iter(counts));
            }
            ("peak", []) => return Ok(joined(peak_bytes())),
            _ => return Err(format!("`{command}` with {} words is not a command", words.len()).into()),
        }
        Ok(String::new())
    })
}
