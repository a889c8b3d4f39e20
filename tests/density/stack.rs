//! Everything runs on as little stack as musl gives a thread.

use moa_density_reference::{Family, unstructured};
use moa_model::Random;
use moa_runtime::density::{Channel, DensityMatrix, Gate};
use moa_runtime::simd::Level;
use moa_runtime::{Complex, Real};

use crate::support::{Operation, circuit, number, state};

/// Enough for the widest vectors, and too few for other threads, which have stacks of their own.
const TOTAL: usize = 7;

/// The lowest qubit of an operation decides which shuffles it needs.
fn operations<T: Real>(random: &mut Random) {
    for total in [3, TOTAL] {
        let mut rho = state::<T>(&unstructured(random, total));
        let mut all = Vec::new();
        for width in 1..=3 {
            for lowest in 0..=(total - width).min(4) {
                let families =
                    if lowest == 0 { &Family::ALL[..] } else { &[Family::Dense, Family::Monomial] };
                let qubits = Vec::from_iter(lowest..lowest + width);
                all.extend(families.iter().map(|&family| Operation::of(family, qubits.clone(), random)));
            }
        }
        all.iter().for_each(|operation| operation.apply(&mut rho));
        rho.run(&circuit(total, &all)).unwrap();
    }
}

fn standard_gates_and_readouts<T: Real>() {
    let mut rho = DensityMatrix::<T>::new(TOTAL).unwrap();
    for gate in [Gate::h(), Gate::rxx(T::one()), Gate::crx(T::one()), Gate::cswap()] {
        rho.apply(&gate, &[0, 6, 3][..gate.qubits()]).unwrap();
    }
    rho.apply_channel(&Channel::depolarizing(number(0.1)).unwrap(), &[1]).unwrap();
    assert_eq!(rho.probabilities().len(), 1 << TOTAL);
    assert!(rho.purity() < rho.trace());
    rho.expectation(&Gate::cz(), &[2, 5]).unwrap();
    rho.reduced(&[4, 0, 2]).unwrap();
    rho.sample(&[5, 1], 3, || number(0.5)).unwrap();
    rho.expectation_paulis(&[("XYZIXYZ", T::one())]).unwrap();
    rho.apply_channel(&Channel::depolarizing_on(2, number(0.1)).unwrap(), &[1, 4]).unwrap();
    assert!(rho.entropy().unwrap() > T::zero() && rho.fidelity(&rho).unwrap() > number(0.99));
    rho.project(1, false).unwrap();
    rho.measure(0, number(0.5)).unwrap();
    rho.reset(6).unwrap();
    DensityMatrix::<T>::from_state(&[Complex::from(T::one()); 1 << TOTAL]).unwrap();
}

fn on_every_level<T: Real>() {
    for (level, stream) in Level::available().zip(0..) {
        let test = move || {
            operations::<T>(&mut Random::new(20, stream));
            standard_gates_and_readouts::<T>();
        };
        let thread = std::thread::Builder::new().stack_size(128 << 10);
        thread.spawn(move || level.run(test)).unwrap().join().unwrap();
    }
}

#[test]
fn small_stack_in_f64() {
    on_every_level::<f64>();
}

#[test]
fn small_stack_in_f32() {
    on_every_level::<f32>();
}
