//! One gate or channel at a time.

use moa_density_reference::{Family, Matrix, unstructured};
use moa_model::Random;
use moa_runtime::density::{self, Channel, Gate};
use moa_runtime::simd::Level;
use moa_runtime::{Complex, Real};

use crate::support::{MOST_QUBITS, Operation, assert_close, entries, matrix, some_qubits, state};

/// The matrix is not Hermitian, so that no mistake hides behind a symmetry.
fn check<T: Real>(family: Family, qubits: Vec<usize>, total: usize, random: &mut Random) {
    let (before, operation) = (unstructured(random, total), Operation::of(family, qubits, random));
    let mut rho = state::<T>(&before);
    operation.apply(&mut rho);
    let case = format_args!("{family:?} on {:?} of {total}, with {}", operation.qubits, Level::current());
    assert_close(rho.as_slice(), &operation.expected(&before), case);
}

/// Every list of different qubits, the empty one too.
fn ordered_choices(total: usize) -> Vec<Vec<usize>> {
    let (mut choices, mut next) = (vec![Vec::new()], 0);
    while let Some(choice) = choices.get(next).cloned() {
        let unused = (0..total).filter(|qubit| !choice.contains(qubit));
        choices.extend(unused.map(|qubit| [&choice[..], &[qubit]].concat()));
        next += 1;
    }
    choices
}

#[test]
fn dense_gates_on_every_ordered_choice_of_qubits() {
    let random = &mut Random::new(1, 0);
    assert_eq!(ordered_choices(5).len(), 1 + 5 + 20 + 60 + 120 + 120);
    for total in 0..=5 {
        ordered_choices(total)
            .into_iter()
            .for_each(|qubits| check::<f64>(Family::Dense, qubits, total, random));
    }
}

#[test]
fn dense_channels_on_every_ordered_choice_of_qubits() {
    let random = &mut Random::new(2, 0);
    for total in 0..=5 {
        for qubits in ordered_choices(total) {
            let operators = moa_density_reference::channel(random, qubits.len(), 2);
            let (before, operation) = (unstructured(random, total), Operation { operators, qubits });
            let mut rho = state::<f64>(&before);
            operation.apply(&mut rho);
            assert_close(
                rho.as_slice(),
                &operation.expected(&before),
                format_args!("{:?}", operation.qubits),
            );
        }
    }
}

/// Each family has each width once on each level. The state's size varies, and the dearest cases get small ones.
fn every_family_and_width<T: Real>() {
    for (level, stream) in Level::available().zip(0..) {
        let random = &mut Random::new(3, stream);
        for (family, width) in
            Family::ALL.into_iter().flat_map(|family| (1..=5).map(move |width| (family, width)))
        {
            let total = random.between(width, (MOST_QUBITS - width.div_ceil(2)).max(width));
            level.run(|| check::<T>(family, some_qubits(random, width, total), total, random));
        }
    }
}

#[test]
fn every_family_and_width_on_every_level_in_f64() {
    every_family_and_width::<f64>();
}

#[test]
fn every_family_and_width_on_every_level_in_f32() {
    every_family_and_width::<f32>();
}

/// Which qubits lie inside a vector, a tile or neither depends on their places.
fn every_place<T: Real>() {
    for (level, stream) in Level::available().zip(0..) {
        let random = &mut Random::new(4, stream);
        for qubit in 0..MOST_QUBITS - 1 {
            let total = MOST_QUBITS - 1;
            let qubits = Vec::from_iter((0..random.between(1, 3)).map(|step| (qubit + step) % total));
            level.run(|| check::<T>(random.pick(&Family::ALL[..6]), qubits, total, random));
        }
    }
}

#[test]
fn low_middle_and_high_qubits() {
    every_place::<f64>();
    every_place::<f32>();
}

/// The highest qubit's column bit lies between runs of memory. A controlled gate leaves some runs as they are.
fn lone_moves<T: Real>() {
    let (random, total) = (&mut Random::new(8, 0), 7);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for (qubits, level) in [[0, 3], [6, 1], [2, 6], [5, 4]]
        .into_iter()
        .zip(Vec::from_iter(Level::available()).into_iter().cycle())
    {
        for family in [Family::Diagonal, Family::Permutation, Family::Monomial, Family::Dephasing] {
            level.run(|| check::<T>(family, qubits.to_vec(), total, random));
        }
        let controlled = [Gate::cx(), Gate::cy(), Gate::cp(T::one()), Gate::cp(T::zero())]
            .map(|gate| (gate, qubits.to_vec()));
        for (gate, qubits) in controlled.into_iter().chain([(Gate::ccx(), vec![qubits[0], 7, qubits[1]])]) {
            let before = unstructured(random, total.max(qubits[1] + 1));
            let mut rho = state::<T>(&before);
            pool.install(|| level.run(|| rho.apply(&gate, &qubits))).unwrap();
            let expected = before.after(&[matrix(gate.as_ref())], &qubits);
            assert_close(rho.as_slice(), &expected, format_args!("{gate:?} on {qubits:?}, with {level}"));
        }
    }
}

#[test]
fn lone_diagonal_and_permutation_gates() {
    lone_moves::<f64>();
    lone_moves::<f32>();
}

#[test]
fn a_gate_may_be_wider_than_five_qubits() {
    let random = &mut Random::new(5, 0);
    for family in [Family::Dense, Family::Monomial, Family::Controlled] {
        check::<f64>(family, some_qubits(random, 6, 6), 6, random);
    }
    check::<f32>(Family::Permutation, some_qubits(random, 6, 7), 7, random);
}

#[test]
fn a_general_channel_need_not_keep_the_trace() {
    let random = &mut Random::new(6, 0);
    for (width, count) in [(0, 2), (1, 1), (1, 3), (2, 1), (2, 2), (3, 1), (3, 2)] {
        let dense = Vec::from_iter((0..count).map(|_| unstructured(random, width)));
        let projector = Matrix::from_fn(1 << width, |i, j| f64::from((i, j) == (0, 0)).into());
        for operators in [dense, vec![projector.scaled(0.0)], vec![projector]] {
            let (before, qubits) = (unstructured(random, 4), some_qubits(random, width, 4));
            let mut rho = state::<f64>(&before);
            let channel = Channel::general(&Vec::from_iter(operators.iter().map(entries))).unwrap();
            rho.apply_channel(&channel, &qubits).unwrap();
            assert_close(rho.as_slice(), &before.after(&operators, &qubits), format_args!("{qubits:?}"));
        }
    }
}

fn at_every_alignment<T: Real>() {
    let (random, guard) = (&mut Random::new(7, 0), Complex::new(T::one(), -T::one()));
    for start in 0..8 {
        let (width, total) = (1 + start % 3, 3 + start % 4);
        let operation = Operation::of(Family::ALL[start % 6], some_qubits(random, width, total), random);
        let before = unstructured(random, total);
        let mut buffer = [vec![guard; start], entries(&before), vec![guard; 8]].concat();
        let (gate, end) = (Gate::new(&entries(&operation.operators[0])).unwrap(), buffer.len() - 8);
        density::apply(&mut buffer[start..end], &gate, &operation.qubits).unwrap();
        assert_close(&buffer[start..end], &operation.expected(&before), format_args!("from {start}"));
        assert!(buffer[..start].iter().chain(&buffer[end..]).all(|&z| z == guard), "from {start}");
    }
}

#[test]
fn a_callers_buffer_may_start_anywhere_and_its_neighbours_are_untouched() {
    at_every_alignment::<f64>();
    at_every_alignment::<f32>();
}
