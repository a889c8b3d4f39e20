//! From 8 qubits, a circuit skips what is zero and folds what is Hermitian. Single operations do neither, so they check it.
//!
//! `MOA_ROUNDS` asks for more circuits than the one of each kind.

use moa_density_reference::{Family, Matrix, unstructured};
use moa_model::Random;
use moa_runtime::{Complex64, Real};

use crate::support::{Operation, assert_close, circuit, matrix, some_qubits, state};

const TOTAL: usize = 8;

/// It is not positive, which nothing here needs.
fn hermitian(random: &mut Random) -> Matrix {
    let any = unstructured(random, TOTAL);
    &any + &any.adjoint()
}

/// Zero in every row and column that has a bit outside its set.
fn confined(full: &Matrix, rows: usize, columns: usize) -> Matrix {
    Matrix::from_fn(full.side(), |i, j| {
        if i & !rows == 0 && j & !columns == 0 { full.at(i, j) } else { Complex64::ZERO }
    })
}

fn check<T: Real>(random: &mut Random, before: &Matrix, length: usize, case: &str) {
    let operations = Vec::from_iter((0..length).map(|number| {
        let (family, width) = if number % 4 == 3 {
            (random.pick(&Family::ALL), random.between(1, 3))
        } else {
            (Family::Dense, 2)
        };
        Operation::of(family, some_qubits(random, width, TOTAL), random)
    }));
    let mut singly = state::<T>(before);
    operations.iter().for_each(|operation| operation.apply(&mut singly));
    let [one, three] = [1, 3].map(|threads| {
        let (mut rho, pool) = (state::<T>(before), rayon::ThreadPoolBuilder::new().num_threads(threads));
        pool.stack_size(128 << 10)
            .build()
            .unwrap()
            .install(|| rho.run(&circuit(TOTAL, &operations)))
            .unwrap();
        rho
    });
    assert_close(one.as_slice(), &matrix(singly.as_slice()), format_args!("{case}"));
    assert!(one == three, "{case}");
}

fn rounds() -> impl Iterator<Item = (Random, usize)> {
    let count = std::env::var("MOA_ROUNDS").map_or(1, |count| count.parse().unwrap());
    (0..count).map(|round| (Random::new(90, round), 6 + round as usize % 32))
}

#[test]
fn a_hermitian_matrix_is_folded_on_a_small_stack() {
    for (mut random, length) in rounds() {
        let full = hermitian(&mut random);
        check::<f64>(&mut random, &full, length, "a full matrix");
        check::<f32>(&mut random, &confined(&full, 0, 0), 2 * length, "the ground state");
    }
}

#[test]
fn what_is_nearly_hermitian_or_nearly_zero_is_kept() {
    for (mut random, length) in rounds() {
        let (mut full, [rows, columns, i, j]) =
            (hermitian(&mut random), [(); 4].map(|()| random.below(1 << TOTAL)));
        full.0[(i << TOTAL) + j].im += 1e-9;
        check::<f64>(&mut random, &full, length, "one element out");
        let mut part = confined(&full, rows, columns);
        part.0[(j << TOTAL) + i].im += 1e-9;
        check::<f64>(&mut random, &part, length / 2, "some rows and columns");
    }
}
