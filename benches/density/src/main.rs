//! Our side of `benches/density/compare.py`. It answers each line of its input with a line of numbers.
//!
//! The one argument is `f32` or `f64`, or else `qasm` for [that module](qasm). A complex number is two words.
//!
//! | Command | Does | Answers |
//! | --- | --- | --- |
//! | `state AMPLITUDES` | Starts from a pure state | |
//! | `add COUNT QUBITS ENTRIES` | Adds an operation on `COUNT` qubits: a gate's matrix, or a channel's | |
//! | `apply TIMES` | Applies the operations one by one, so many times | Seconds for one time |
//! | `run QUBITS` | Makes a circuit of the operations and a new state, and runs it | Seconds for all that, and for the run |
//! | `pass TIMES` | Negates the matrix in place, an even number of times | Seconds for one pass |
//! | `times VECTOR` | | The matrix times the vector |
//! | `peak` | | The most bytes that have been resident, on Linux |

mod qasm;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use std::{env, fs, io};

use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::{Complex, Complex64, Real, moa};

type Outcome<T> = Result<T, Box<dyn Error>>;

enum Operation<T: Real> {
    Gate(Gate<T>),
    Channel(Channel<T>),
}

struct Bench<T: Real> {
    rho: DensityMatrix<T>,
    operations: Vec<(Operation<T>, Vec<usize>)>,
}

fn complex<T: Real>(numbers: &[f64]) -> Vec<Complex<T>> {
    let rounded = |x: f64| T::from(x).unwrap_or(T::nan());
    numbers.as_chunks().0.iter().map(|&[re, im]| Complex::new(rounded(re), rounded(im))).collect()
}

fn seconds_for_one(times: f64, mut work: impl FnMut() -> Outcome<()>) -> Outcome<Vec<f64>> {
    let start = Instant::now();
    (0..times as usize).try_for_each(|_| work())?;
    Ok(vec![start.elapsed().as_secs_f64() / times])
}

fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(1024.0 * kibibytes.trim().parse::<f64>().ok()?)
}

impl<T: Real> Bench<T> {
    fn answer(&mut self, command: &str, numbers: &[f64]) -> Outcome<Vec<f64>> {
        match (command, numbers) {
            ("state", _) => self.rho = DensityMatrix::from_state(&complex(numbers))?,
            ("add", &[count, ref rest @ ..]) => {
                let (qubits, entries) = rest.split_at_checked(count as usize).ok_or("too few qubits")?;
                self.add(qubits.iter().map(|&qubit| qubit as usize).collect(), &complex(entries))?
            }
            ("apply", &[times]) => return seconds_for_one(times, || self.apply()),
            ("run", &[qubits]) => return self.run(qubits as usize),
            ("pass", &[times]) => return self.pass(times),
            ("times", _) => return Ok(self.times(&complex(numbers))),
            ("peak", []) => return Ok(peak_bytes().into_iter().collect()),
            _ => return Err(format!("`{command}` with {} numbers is not a command", numbers.len()).into()),
        }
        Ok(Vec::new())
    }

    fn add(&mut self, qubits: Vec<usize>, entries: &[Complex<T>]) -> Outcome<()> {
        let operation = match &Vec::from_iter(entries.chunks(1 << (2 * qubits.len())))[..] {
            [unitary] => Operation::Gate(Gate::new(unitary)?),
            operators => Operation::Channel(Channel::new(operators)?),
        };
        self.operations.push((operation, qubits));
        Ok(())
    }

    fn apply(&mut self) -> Outcome<()> {
        Ok(self.operations.iter().try_for_each(|(operation, qubits)| match operation {
            Operation::Gate(gate) => self.rho.apply(gate, qubits),
            Operation::Channel(channel) => self.rho.apply_channel(channel, qubits),
        })?)
    }

    /// The old state goes first, so that there are never two.
    fn take(&mut self) -> Outcome<DensityMatrix<T>> {
        Ok(std::mem::replace(&mut self.rho, DensityMatrix::new(0)?))
    }

    fn run(&mut self, qubits: usize) -> Outcome<Vec<f64>> {
        self.take()?;
        let (start, mut circuit) = (Instant::now(), Circuit::new(qubits));
        self.operations.iter().try_for_each(|(operation, qubits)| match operation {
            Operation::Gate(gate) => circuit.gate(gate.clone(), qubits),
            Operation::Channel(channel) => circuit.channel(channel.clone(), qubits),
        })?;
        self.rho = DensityMatrix::new(qubits)?;
        let ready = Instant::now();
        self.rho.run(&circuit)?;
        Ok(vec![start.elapsed().as_secs_f64(), ready.elapsed().as_secs_f64()])
    }

    fn pass(&mut self, times: f64) -> Outcome<Vec<f64>> {
        let mut elements = self.take()?.into_vec();
        let seconds = seconds_for_one(times, || {
            moa!(x: <n> = black_box(&mut elements); x = -x);
            Ok(())
        });
        self.rho = DensityMatrix::from_vec(elements)?;
        seconds
    }

    fn times(&self, vector: &[Complex64]) -> Vec<f64> {
        let wide = |x: T| x.to_f64().unwrap_or(f64::NAN);
        let product = |(z, v): (&Complex<T>, &Complex64)| Complex64::new(wide(z.re), wide(z.im)) * v;
        let rows = self.rho.as_slice().chunks(1 << self.rho.qubits());
        rows.map(|row| row.iter().zip(vector).map(product).sum())
            .flat_map(|z: Complex64| [z.re, z.im])
            .collect()
    }
}

fn joined(numbers: impl IntoIterator<Item = f64>) -> String {
    Vec::from_iter(numbers.into_iter().map(|x| format!("{x:e}"))).join(" ")
}

/// `answer` takes the first word of a line, and the others.
fn answer_lines(mut answer: impl FnMut(&str, &[&str]) -> Outcome<String>) -> Outcome<()> {
    for line in io::stdin().lines() {
        let line = line?;
        let mut words = line.split_whitespace();
        println!("{}", answer(words.next().unwrap_or(""), &Vec::from_iter(words))?);
    }
    Ok(())
}

fn serve<T: Real>() -> Outcome<()> {
    let mut bench = Bench::<T> { rho: DensityMatrix::new(0)?, operations: Vec::new() };
    answer_lines(|command, words| {
        let numbers = words.iter().map(|word| word.parse()).collect::<Result<Vec<_>, _>>()?;
        bench.answer(command, &numbers).map(joined)
    })
}

fn main() -> Outcome<()> {
    match env::args().nth(1).as_deref() {
        Some("f32") => serve::<f32>(),
        Some("f64") => serve::<f64>(),
        Some("qasm") => qasm::serve(),
        _ => Err("this is the Rust side of benches/density/compare.py; run that".into()),
    }
}
