//! Random programs that measure, reset and branch, against a model that keeps a matrix for every value of the bits.

use std::fmt::Write;

use moa_density_reference::Matrix;
use moa_model::Random;
use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::{Channel, Gate};

use super::{THREE, TWO, assert_drawn_from, clean, counts, program};
use crate::support::{assert_close, some_qubits};

const SIZE: usize = 3;
const DAMPING: f64 = 0.25;
const WRONG: [f64; 2] = [0.125, 0.25];

enum Statement {
    Turn(f64, usize),
    Cx(Vec<usize>),
    Reset(usize),
    Measure(usize, usize),
    Flip(usize),
    /// Whether the bits under a mask have a value, and the two blocks.
    If(usize, usize, [Vec<Statement>; 2]),
}

fn some_block(random: &mut Random, length: usize) -> Vec<Statement> {
    let statement = |_| match (random.below(12), random.below(SIZE), random.below(SIZE)) {
        (0..=2, qubit, _) => Statement::Turn(0.25 * random.between(2, 10) as f64, qubit),
        (3 | 4, ..) => Statement::Cx(some_qubits(random, 2, SIZE)),
        (5, qubit, _) => Statement::Reset(qubit),
        (6, _, bit) => Statement::Flip(bit),
        (7 | 8, _, bit) if length > 1 => {
            let mask = random.pick(&[1 << bit, 1 << bit, 7]);
            let blocks = [length / 4, random.below(2)].map(|length| some_block(random, length));
            Statement::If(mask, random.below(8) & mask, blocks)
        }
        (_, qubit, bit) => Statement::Measure(qubit, bit),
    };
    (0..length).map(statement).collect()
}

fn written(block: &[Statement]) -> String {
    let mut text = String::new();
    for statement in block {
        match statement {
            Statement::Turn(angle, qubit) => writeln!(text, "rx({angle}) q[{qubit}];"),
            Statement::Cx(qubits) => writeln!(text, "cx q[{}], q[{}];", qubits[0], qubits[1]),
            Statement::Reset(qubit) => writeln!(text, "reset q[{qubit}];"),
            Statement::Measure(qubit, bit) => writeln!(text, "c[{bit}] = measure q[{qubit}];"),
            Statement::Flip(bit) => writeln!(text, "c[{bit}] = !c[{bit}];"),
            Statement::If(mask, value, [yes, no]) => {
                let subject = if *mask == 7 { "c".into() } else { format!("c[{}]", mask.ilog2()) };
                let value = value >> mask.trailing_zeros();
                writeln!(text, "if ({subject} == {value}) {{\n{}}} else {{\n{}}}", written(yes), written(no))
            }
        }
        .unwrap();
    }
    text
}

fn damping(gamma: f64) -> [Matrix; 2] {
    [[1.0, 0.0, 0.0, (1.0 - gamma).sqrt()], [0.0, gamma.sqrt(), 0.0, 0.0]].map(|k| Matrix::real(&k))
}

/// From the matrix for each value of the bits, whose trace is that value's probability, to those afterwards.
fn modelled(block: &[Statement], mut parts: Vec<Matrix>) -> Vec<Matrix> {
    let each = |parts: &[Matrix], operators: &[Matrix], qubits: &[usize]| {
        Vec::from_iter(parts.iter().map(|part| part.after(operators, qubits)))
    };
    let projector = |value: usize| Matrix::from_fn(2, |i, j| f64::from([i, j] == [value; 2]).into());
    let matrix = |gate: Gate| [Matrix(gate.matrix().to_vec())];
    for statement in block {
        parts = match *statement {
            Statement::Turn(angle, qubit) => each(&parts, &matrix(Gate::rx(angle)), &[qubit]),
            Statement::Cx(ref qubits) => {
                qubits.iter().fold(each(&parts, &matrix(Gate::cx()), qubits), |parts, &qubit| {
                    each(&parts, &damping(DAMPING), &[qubit])
                })
            }
            Statement::Reset(qubit) => each(&parts, &damping(1.0), &[qubit]),
            Statement::Flip(bit) => (0..8).map(|bits| parts[bits ^ 1 << bit].clone()).collect(),
            Statement::Measure(qubit, bit) => {
                let read = |bits: usize| {
                    let given = |truth: usize| {
                        if truth == bits >> bit & 1 { 1.0 - WRONG[truth] } else { WRONG[truth] }
                    };
                    let operators = [0, 1].map(|truth| projector(truth).scaled(given(truth).sqrt()));
                    (&parts[bits] + &parts[bits ^ 1 << bit]).after(&operators, &[qubit])
                };
                (0..8).map(read).collect()
            }
            Statement::If(mask, value, ref blocks) => {
                let taken = |is: bool| {
                    (0..8).map(|bits| parts[bits].scaled(f64::from((bits & mask == value) == is))).collect()
                };
                let (yes, no) = (modelled(&blocks[0], taken(true)), modelled(&blocks[1], taken(false)));
                yes.iter().zip(&no).map(|(yes, no)| yes + no).collect()
            }
        };
    }
    parts
}

#[test]
fn random_programs_agree_with_the_model() {
    let mut noise = NoiseModel::default();
    noise.after("cx", None, Channel::amplitude_damping(DAMPING).unwrap()).unwrap();
    noise.readout(None, WRONG[0], WRONG[1]).unwrap();
    let ground = Matrix::from_fn(1 << SIZE, |i, j| f64::from(i + j == 0).into());
    let programs = std::env::var("MOA_PROGRAMS").map_or(40, |count| count.parse().unwrap());
    for stream in 0..programs {
        let random = &mut Random::new(81, stream);
        let mut block = some_block(random, 14);
        block.insert(random.below(14), Statement::Measure(0, 0));
        let text = format!("qubit[3] q; bit[3] c;\n{}", written(&block));
        let parts = modelled(&block, (0..8).map(|bits| ground.scaled(f64::from(bits == 0))).collect());
        let expected = Vec::from_iter((0..8).map(|bits| (format!("{bits:03b}"), parts[bits].trace().re)));
        assert_drawn_from(&counts(&program(THREE, &text), &noise, 4000), &expected, &text);
        // With a gate after them, no measurement ends the program.
        let rho = program(THREE, &format!("{text} id q;")).state(&noise).unwrap();
        let average = parts.iter().fold(ground.scaled(0.0), |sum, part| &sum + part);
        assert_close(rho.as_slice(), &average, format_args!("{text}"));
    }
}

#[test]
fn shots_one_at_a_time_have_the_same_distribution() {
    let text = "qubit[2] q; bit c; ry(1) q[0]; c = measure q[0]; if (c) h q[1]; c = measure q[1];";
    let (program, mut random, mut total) =
        (program(THREE, text), Random::new(82, 0), std::collections::BTreeMap::new());
    for shots in [1, 2, 3].repeat(150) {
        for (key, count) in program.counts(&NoiseModel::default(), shots, || random.fraction()).unwrap() {
            *total.entry(key).or_default() += count;
        }
    }
    let one = 0.5_f64.sin().powi(2) / 2.0;
    assert_drawn_from(&total, &[("0", 1.0 - one), ("1", one)], text);
}

#[test]
fn only_the_measurements_that_end_a_program_are_left_out() {
    let purity = |text: &str| {
        clean(TWO, &format!("qreg q[2]; creg c[1]; h q[0]; measure q[0] -> c[0]; {text}")).purity()
    };
    for (text, expected) in [
        ("barrier q; x q[1];", 1.0),
        ("measure q[0] -> c[0];", 1.0),
        ("z q[0];", 0.5),
        ("if (c == 1) z q[1];", 0.5),
    ] {
        assert!((purity(text) - expected).abs() < 1e-14, "{text}");
    }
}

#[test]
fn branches_join_once_their_bits_are_spent() {
    // Each round opens two branches, and each bit is still needed when the other is measured.
    let round =
        "h q[0]; measure q[0] -> a[0]; if (b == 1) x q[1]; h q[1]; measure q[1] -> b[0]; if (a == 1) x q[0];";
    let text = format!("qreg q[2]; creg a[1]; creg b[1]; {} if (b == 1) x q[1];", round.repeat(60));
    assert!((clean(TWO, &text).probabilities()[0] - 1.0).abs() < 1e-13);
    let single =
        Program::<f32>::parse(&format!("{TWO}{text}")).unwrap().state(&NoiseModel::default()).unwrap();
    assert!((single.probabilities()[0] - 1.0).abs() < 1e-5);
    // So the shots need no random numbers until the last round.
    let (mut random, mut draws) = (Random::new(83, 0), 0);
    let uniform = || {
        draws += 1;
        random.fraction()
    };
    let counts = program(TWO, &text).counts(&NoiseModel::default(), 1000, uniform).unwrap();
    assert_drawn_from(&counts, &["0 0", "0 1", "1 0", "1 1"].map(|key| (key, 0.25)), "rounds");
    assert!(draws < 4000, "{draws}");
}

#[test]
fn a_loop_repeats_until_success() {
    // Each turn succeeds with probability 1/2, so the turns are odd with probability 2/3.
    let text = "qubit[2] q; bit c; bit odd; while (!c) { reset q[0]; h q[0]; x q[1]; c = measure q[0]; } odd = measure q[1];";
    assert!((clean(THREE, text).probabilities()[0b11] - 2.0 / 3.0).abs() < 1e-14);
    let counts = counts(&program(THREE, text), &NoiseModel::default(), 3000);
    assert_drawn_from(&counts, &[("11", 2.0 / 3.0), ("01", 1.0 / 3.0)], text);
}

#[test]
fn progress_rises_to_one() {
    let text = "qreg q[1]; creg c[3]; h q; measure q[0] -> c[0]; h q; measure q[0] -> c[1]; h q; measure q[0] -> c[2];";
    let (mut random, mut parts) = (Random::new(84, 0), Vec::new());
    program(TWO, text)
        .counts_with_progress(&NoiseModel::default(), 100, || random.fraction(), |part| parts.push(part))
        .unwrap();
    assert!(
        parts.len() > 4 && parts.is_sorted() && parts[0] < 0.5 && parts.last() == Some(&1.0),
        "{parts:?}"
    );
}
