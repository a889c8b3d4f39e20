use moa_runtime::density::{Channel, Circuit, DensityMatrix, Gate};
use moa_runtime::{Complex64, dist, moa};

use crate::support::{World, assert_close, noise, place, rows_of, signal};

/// One state, spread and whole. Nothing, if the number of processes does not suit.
fn both(world: &World, qubits: usize) -> Option<(dist::DensityMatrix, DensityMatrix)> {
    let mut psi = signal(1 << qubits);
    moa!(psi: <_>; psi /= sum(psi.norm_sqr()).sqrt());
    let spread = || dist::DensityMatrix::from_state(world, &psi).unwrap();
    place(world).1.is_power_of_two().then(|| (spread(), DensityMatrix::from_state(&psi).unwrap()))
}

#[track_caller]
fn assert_same(spread: &dist::DensityMatrix, whole: &DensityMatrix, case: impl std::fmt::Debug) {
    assert_close(spread.as_slice(), rows_of(whole.as_slice(), spread.rows(), 1 << whole.qubits()), case);
}

/// A dense unitary: the Fourier matrix, with a phase on each row.
fn dense(qubits: usize, seed: usize) -> Gate {
    let side = 1 << qubits;
    let angle = |i: usize, j: usize| std::f64::consts::TAU * (i * j) as f64 / side as f64 + noise(seed + i);
    let entry = |at: usize| Complex64::cis(angle(at / side, at % side)) / (side as f64).sqrt();
    Gate::new(&Vec::from_iter((0..side * side).map(entry))).unwrap()
}

fn some_qubits(total: usize, count: usize, seed: usize) -> Vec<usize> {
    let mut all = Vec::from_iter(0..total);
    all.sort_by(|a, b| noise(31 * seed + a).total_cmp(&noise(31 * seed + b)));
    all[..count].to_vec()
}

pub fn operations_on_any_qubits(world: &World) {
    for total in [2, 3, 5] {
        let Some((mut spread, mut whole)) = both(world, total) else { return };
        for seed in 0..24 {
            let qubits = some_qubits(total, 1 + seed % (total - 1), seed);
            let (gate, noise) = (dense(qubits.len(), seed), Channel::amplitude_damping(0.05).unwrap());
            spread.apply(&gate, &qubits).and_then(|()| spread.apply_channel(&noise, &qubits[..1])).unwrap();
            whole.apply(&gate, &qubits).and_then(|()| whole.apply_channel(&noise, &qubits[..1])).unwrap();
            assert_same(&spread, &whole, qubits);
        }
    }
}

pub fn circuits_agree_with_one_process(world: &World) {
    for (total, length) in [(4, 0), (4, 7), (4, 40), (5, 25), (5, 60), (6, 50)] {
        let Some((mut spread, mut whole)) = both(world, total) else { return };
        let mut circuit = Circuit::new(total);
        for seed in length..2 * length {
            let gate =
                [dense(1, seed), Gate::cx(), dense(2, seed), Gate::ccx(), Gate::rz(0.3), dense(3, seed)]
                    [seed % 6]
                    .clone();
            let qubits = some_qubits(total, gate.qubits(), seed);
            circuit.gate(gate, &qubits).unwrap();
            circuit.channel(Channel::depolarizing(0.01).unwrap(), &qubits[..1]).unwrap();
        }
        spread.run(&circuit).unwrap();
        whole.run(&circuit).unwrap();
        assert_same(&spread, &whole, (total, length));
    }
}

pub fn long_runs_are_swapped_in_pieces(world: &World) {
    let Some((mut spread, mut whole)) = both(world, 9) else { return };
    // The first displaces a high bit, and the second a low one.
    let mut circuit = Circuit::new(9);
    (1..8).for_each(|qubit| circuit.gate(Gate::cp(0.4), &[8, qubit]).unwrap());
    spread.apply(&Gate::x(), &[8]).and_then(|()| spread.run(&circuit)).unwrap();
    whole.apply(&Gate::x(), &[8]).and_then(|()| whole.run(&circuit)).unwrap();
    assert_same(&spread, &whole, 9);
}

pub fn read_outs_agree_with_one_process(world: &World) {
    let Some((spread, mut whole)) = both(world, 5) else { return };
    let mut spread = dist::DensityMatrix::from_vec(world, spread.into_vec()).unwrap();
    let reals = |values: &[f64]| Vec::from_iter(values.iter().map(Complex64::from));
    for (qubit, uniform) in [(4, 0.1), (0, 0.95), (3, 0.9)] {
        assert_eq!(spread.measure(qubit, uniform).unwrap(), whole.measure(qubit, uniform).unwrap());
        spread.apply(&dense(2, qubit), &[qubit, 1]).and_then(|()| spread.reset(qubit)).unwrap();
        whole.apply(&dense(2, qubit), &[qubit, 1]).and_then(|()| whole.reset(qubit)).unwrap();
        assert_same(&spread, &whole, qubit);

        assert_close(&reals(&spread.probabilities().unwrap()), &reals(&whole.probabilities()), qubit);
        let sums = [spread.trace().unwrap(), spread.purity().unwrap()];
        assert_close(&reals(&sums), &reals(&[whole.trace(), whole.purity()]), qubit);
        for kept in [&[4, 0][..], &[1, 3, 2], &[2, 4, 3, 0, 1]] {
            assert_close(
                spread.reduced(kept).unwrap().as_slice(),
                whole.reduced(kept).unwrap().as_slice(),
                kept,
            );
            let operator = signal(1 << (2 * kept.len()));
            assert_close(
                &[spread.expectation(&operator, kept).unwrap()],
                &[whole.expectation(&operator, kept).unwrap()],
                kept,
            );
        }
    }
    let mut fresh = dist::DensityMatrix::new(world, 3).unwrap();
    assert_same(&fresh, &DensityMatrix::new(3).unwrap(), "new");
    moa!(fresh: <_ 8>; fresh *= 2.0);
    assert_eq!(fresh.trace(), Ok(2.0));
}

pub fn read_outs_leave_out_rounding(world: &World) {
    let count = place(world).1;
    if !count.is_power_of_two() {
        return;
    }
    let diagonal = |entries: [f64; 4]| {
        let element = |at: usize| Complex64::from(if at.is_multiple_of(5) { entries[at / 5] } else { 0.0 });
        let own = (0..16).skip(16 / count * place(world).0).take(16 / count);
        dist::DensityMatrix::from_vec(world, own.map(element).collect()).unwrap()
    };
    let mut rho = diagonal([0.0, 1.0_f64.next_up(), -1e-18, 0.0]);
    assert_eq!((rho.probabilities().unwrap(), rho.purity()), (vec![0.0, 1.0, 0.0, 0.0], Ok(1.0)));
    assert_eq!(rho.reduced(&[0]).unwrap().as_slice(), [0.0, 0.0, 0.0, 1.0].map(Complex64::from));
    assert_eq!((rho.trace(), rho.measure(0, 0.0)), (Ok(1.0_f64.next_up()), Ok(true)));

    assert_eq!(diagonal([1e-16, 1.0, 1e-16, 0.0]).measure(0, 0.0), Ok(true));
    assert_eq!(diagonal([3e-7, 1.0, -2e-7, 0.0]).measure(0, 0.0), Ok(true));
    assert_eq!(diagonal([1e-10, 1.0, 0.0, 0.0]).measure(0, 0.0), Ok(false));
    assert_eq!(diagonal([4.0, -0.5, 0.0, 1.0]).probabilities().unwrap(), [4.0, -0.5, 0.0, 1.0]);

    let mut single = dist::DensityMatrix::<f32>::new(world, 3).unwrap();
    for angle in [0.2, 0.7, -0.9, std::f32::consts::PI] {
        single.apply(&Gate::ry(angle), &[2]).unwrap();
    }
    assert!(single.probabilities().unwrap().iter().all(|p| (0.0..=1.0).contains(p)));
    assert_eq!(single.measure(2, 0.0), Ok(true));
}
