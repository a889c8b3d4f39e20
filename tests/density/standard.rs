//! The named gates and channels, against their definitions in terms of Pauli matrices and projectors.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use moa_density_reference::{Matrix, unstructured};
use moa_model::Random;
use moa_runtime::density::{Channel, Gate};
use moa_runtime::{Complex64, Real};

use crate::support::{assert_close, number, some_qubits, state};

pub fn paulis() -> [Matrix; 4] {
    let (x, z) = (Matrix::real(&[0.0, 1.0, 1.0, 0.0]), Matrix::real(&[1.0, 0.0, 0.0, -1.0]));
    let y = (&x * &z).scaled(Complex64::I);
    [Matrix::identity(1), x, y, z]
}

/// `|0⟩⟨0|` and `|1⟩⟨1|`
pub fn projectors() -> [Matrix; 2] {
    [[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0]].map(|entries| Matrix::real(&entries))
}

/// `exp(−iθH/2)`, by its power series.
fn rotation(h: &Matrix, theta: f64) -> Matrix {
    let one = Matrix::identity(h.qubits());
    (1..40).rev().fold(one.clone(), |sum, k| {
        &one + &(h * &sum).scaled(Complex64::new(0.0, -theta / 2.0) / f64::from(k))
    })
}

/// The control is the lowest qubit.
fn controlled(u: &Matrix) -> Matrix {
    let [zero, one] = projectors();
    &Matrix::identity(u.qubits()).kronecker(&zero) + &u.kronecker(&one)
}

fn definitions<T: Real>() -> Vec<(&'static str, Gate<T>, Matrix)> {
    let [i, x, y, z] = paulis();
    let (theta, phi, lambda, gamma) = (0.75, -1.25, 2.5, 0.375);
    let p = |angle: f64| rotation(&z, angle).scaled(Complex64::cis(angle / 2.0));
    let u = |theta: f64| &(&p(phi) * &rotation(&y, theta)) * &p(lambda);
    let h = (&x + &z).scaled(FRAC_1_SQRT_2);
    let sx = &(&h * &p(PI / 2.0)) * &h;
    let [ii, xx, yy, zz] = [&i, &x, &y, &z].map(|pauli| pauli.kronecker(pauli));
    let swap = (&(&ii + &xx) + &(&yy + &zz)).scaled(0.5);
    macro_rules! table {
        ($($name:ident($($angle:ident),*) = $matrix:expr;)*) => {
            vec![$((stringify!($name), Gate::$name($(number($angle)),*), $matrix)),*]
        };
    }
    table! {
        id() = i.clone();
        x() = x.clone();
        y() = y.clone();
        z() = z.clone();
        h() = h.clone();
        s() = p(PI / 2.0);
        sdg() = p(-PI / 2.0);
        t() = p(PI / 4.0);
        tdg() = p(-PI / 4.0);
        sx() = sx.clone();
        sxdg() = sx.adjoint();
        rx(theta) = rotation(&x, theta);
        ry(theta) = rotation(&y, theta);
        rz(theta) = rotation(&z, theta);
        p(lambda) = p(lambda);
        phase(lambda) = p(lambda);
        u1(lambda) = p(lambda);
        u2(phi, lambda) = u(PI / 2.0);
        u3(theta, phi, lambda) = u(theta);
        u(theta, phi, lambda) = u(theta);
        cx() = controlled(&x);
        cy() = controlled(&y);
        cz() = controlled(&z);
        ch() = controlled(&h);
        csx() = controlled(&sx);
        cp(lambda) = controlled(&p(lambda));
        cphase(lambda) = controlled(&p(lambda));
        cu1(lambda) = controlled(&p(lambda));
        crx(theta) = controlled(&rotation(&x, theta));
        cry(theta) = controlled(&rotation(&y, theta));
        crz(theta) = controlled(&rotation(&z, theta));
        cu3(theta, phi, lambda) = controlled(&u(theta));
        cu(theta, phi, lambda, gamma) = controlled(&u(theta).scaled(Complex64::cis(gamma)));
        swap() = swap.clone();
        rxx(theta) = rotation(&xx, theta);
        ryy(theta) = rotation(&yy, theta);
        rzz(theta) = rotation(&zz, theta);
        rzx(theta) = rotation(&x.kronecker(&z), theta);
        ecr() = &(&rotation(&x.kronecker(&z), -PI / 4.0) * &i.kronecker(&x)) * &rotation(&x.kronecker(&z), PI / 4.0);
        iswap() = rotation(&(&xx + &yy), -PI / 2.0);
        ccx() = controlled(&controlled(&x));
        cswap() = controlled(&swap);
    }
}

fn gates<T: Real>() {
    let random = &mut Random::new(20, 0);
    for (name, gate, definition) in definitions::<T>() {
        assert_close(gate.matrix(), &definition, format_args!("the matrix of {name}"));
        let (before, qubits) = (unstructured(random, 4), some_qubits(random, gate.qubits(), 4));
        let mut rho = state(&before);
        rho.apply(&gate, &qubits).unwrap();
        assert_close(
            rho.as_slice(),
            &before.after(&[definition], &qubits),
            format_args!("{name} on {qubits:?}"),
        );
    }
}

#[test]
fn every_gate_is_its_definition() {
    gates::<f64>();
    gates::<f32>();
}

fn channels<T: Real>() {
    let before = unstructured(&mut Random::new(21, 0), 1);
    let [a, b, c, d] = before.0[..] else { unreachable!() };
    let check = |name: &str, channel: Channel<T>, expected: Matrix| {
        let mut rho = state(&before);
        rho.apply_channel(&channel, &[0]).unwrap();
        assert_close(rho.as_slice(), &expected, format_args!("{name}"));
    };
    for p in [0.0, 0.25, 1.0, 4.0 / 3.0] {
        let expected = &before.scaled(1.0 - p) + &Matrix::identity(1).scaled(before.trace() * p / 2.0);
        check("depolarizing", Channel::depolarizing(number(p)).unwrap(), expected);
    }
    for gamma in [0.0, 0.25, 1.0] {
        let [b, c] = [b, c].map(|coherence| coherence * f64::sqrt(1.0 - gamma));
        let damped = Matrix(vec![a + d * gamma, b, c, d * (1.0 - gamma)]);
        check("amplitude damping", Channel::amplitude_damping(number(gamma)).unwrap(), damped);
        check("phase damping", Channel::phase_damping(number(gamma)).unwrap(), Matrix(vec![a, b, c, d]));
    }
}

#[test]
fn every_channel_is_its_definition() {
    channels::<f64>();
    channels::<f32>();
}

#[test]
fn a_pauli_channel_flips_by_the_weights_of_x_and_y() {
    let weighted = |(pauli, weight): (Matrix, f64)| pauli.scaled(weight.sqrt()).0;
    let operators = Vec::from_iter(paulis().into_iter().zip([0.7, 0.1, 0.1, 0.1]).map(weighted));
    let mut rho = state::<f64>(&projectors()[0]);
    rho.apply_channel(&Channel::new(&operators).unwrap(), &[0]).unwrap();
    assert_close(rho.as_slice(), &Matrix::real(&[0.8, 0.0, 0.0, 0.2]), format_args!("the zero state"));
}
