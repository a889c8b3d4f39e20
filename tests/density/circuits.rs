//! Many operations, which a circuit merges and reorders.

use moa_density_reference::{Family, Matrix, mixed_state, unstructured};
use moa_model::Random;
use moa_runtime::Real;
use moa_runtime::simd::Level;

use crate::support::{MOST_QUBITS, Operation, assert_close, circuit, matrix, some_qubits, state, tolerance};

/// Often on the qubits of the one before, so that there is much to merge.
fn operations(random: &mut Random, total: usize, length: usize, families: &[Family]) -> Vec<Operation> {
    let mut qubits = Vec::new();
    let next = |_| {
        if qubits.is_empty() || random.percent(60) {
            let width = random.pick(&[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3]).min(total);
            qubits = some_qubits(random, width, total);
        }
        random.shuffle(&mut qubits);
        let width = if random.percent(30) { qubits.len().min(1) } else { qubits.len() };
        Operation::of(random.pick(families), qubits[..width].to_vec(), random)
    };
    (0..length).map(next).collect()
}

fn expected(before: &Matrix, operations: &[Operation]) -> Matrix {
    operations.iter().fold(before.clone(), |rho, operation| operation.expected(&rho))
}

fn random_circuits<T: Real>() {
    let sparse = [Family::Diagonal, Family::Permutation, Family::Monomial, Family::Dephasing, Family::Real];
    for (level, stream) in Level::available().zip(0..) {
        let random = &mut Random::new(10, stream);
        for (total, families) in
            (0..MOST_QUBITS).flat_map(|total| [(total, &Family::ALL[..]), (total, &sparse)])
        {
            let operations = operations(random, total, if total < 6 { 24 } else { 10 }, families);
            let before = unstructured(random, total);
            let (mut merged, expected) = (state::<T>(&before), expected(&before, &operations));
            level.run(|| merged.run(&circuit(total, &operations)).unwrap());
            assert_close(merged.as_slice(), &expected, format_args!("{total} qubits, with {level}"));
            if total < 5 {
                let mut singly = state::<T>(&before);
                level.run(|| operations.iter().for_each(|operation| operation.apply(&mut singly)));
                assert_close(
                    singly.as_slice(),
                    &expected,
                    format_args!("{total} qubits singly, with {level}"),
                );
            }
        }
    }
}

#[test]
fn a_circuit_is_its_operations_in_order_in_f64() {
    random_circuits::<f64>();
}

#[test]
fn a_circuit_is_its_operations_in_order_in_f32() {
    random_circuits::<f32>();
}

#[test]
fn a_circuit_may_be_empty_and_may_run_again() {
    let random = &mut Random::new(11, 0);
    let (before, operations) = (unstructured(random, 3), operations(random, 3, 10, &Family::ALL));
    let (mut rho, empty, full) = (state::<f64>(&before), circuit(3, &[]), circuit(3, &operations));
    assert_eq!((empty.is_empty(), full.is_empty(), full.len(), full.qubits()), (true, false, 10, 3));
    rho.run(&empty).unwrap();
    assert_eq!(rho, state(&before));
    (0..2).for_each(|_| rho.run(&full).unwrap());
    assert_close(
        rho.as_slice(),
        &expected(&expected(&before, &operations), &operations),
        format_args!("twice"),
    );
}

fn on_threads<T: Real>() {
    let random = &mut Random::new(12, 0);
    let (before, top) = (unstructured(random, MOST_QUBITS), MOST_QUBITS - 1);
    let steps = [
        (Family::Dense, vec![0, top]),
        (Family::Monomial, vec![top, 3]),
        (Family::Controlled, vec![1, 5, 2]),
    ];
    let operations = steps.map(|(family, qubits)| Operation::of(family, qubits, random));
    let results = [1, 2, 3].map(|threads| {
        let mut rho = state::<T>(&before);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| rho.run(&circuit(MOST_QUBITS, &operations))).unwrap();
        rho
    });
    assert_close(results[0].as_slice(), &expected(&before, &operations), format_args!("one thread"));
    assert!(results.iter().all(|rho| *rho == results[0]));
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    on_threads::<f64>();
    on_threads::<f32>();
}

/// Rounding errors may add up, but no faster than one for each operation.
fn long_run<T: Real>() {
    const LENGTH: usize = 1000;
    let random = &mut Random::new(13, 0);
    let (before, operations) = (mixed_state(random, 3), operations(random, 3, LENGTH, &Family::ALL));
    let (mut singly, mut merged) = (state::<T>(&before), state::<T>(&before));
    operations.iter().for_each(|operation| operation.apply(&mut singly));
    merged.run(&circuit(3, &operations)).unwrap();
    let (expected, bound) = (expected(&before, &operations), tolerance::<T>() * LENGTH as f64 / 64.0);
    for rho in [singly, merged].map(|rho| matrix(rho.as_slice())) {
        let errors = [(rho.trace() - 1.0).norm(), rho.distance(&rho.adjoint()), expected.distance(&rho)];
        assert!(errors.iter().all(|&error| error <= bound), "{errors:?} against {bound:e}");
    }
}

#[test]
fn trace_and_hermiticity_hold_over_a_long_run() {
    long_run::<f64>();
    long_run::<f32>();
}
