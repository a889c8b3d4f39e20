//! The standard gates of OpenQASM, with Qiskit's matrices. A control is the first qubit listed.

use alloc::vec::Vec;
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

use super::Gate;
use super::plan::operators::widened;
use crate::density::formulas::moa;
use crate::{Complex64, Real};

const O: Complex64 = Complex64::ZERO;
const L: Complex64 = Complex64::ONE;
const I: Complex64 = Complex64::I;

pub const ID: [Complex64; 4] = [L, O, O, L];
pub const X: [Complex64; 4] = [O, L, L, O];
pub const Y: [Complex64; 4] = [O, Complex64::new(0.0, -1.0), I, O];
pub const Z: [Complex64; 4] = [L, O, O, Complex64::new(-1.0, 0.0)];
const SWAP: [Complex64; 16] = [L, O, O, O, O, O, L, O, O, L, O, O, O, O, O, L];

#[inline]
fn hadamard() -> [Complex64; 4] {
    [L, L, L, -L].map(|entry| entry * FRAC_1_SQRT_2)
}

#[inline]
fn root_of_x() -> [Complex64; 4] {
    [L + I, L - I, L - I, L + I].map(|entry| entry / 2.0)
}

#[inline]
fn phase(lambda: f64) -> [Complex64; 4] {
    [L, O, O, Complex64::cis(lambda)]
}

#[inline]
fn general(theta: f64, phi: f64, lambda: f64) -> [Complex64; 4] {
    let (Complex64 { re: cos, im: sin }, cis) = (Complex64::cis(theta / 2.0), Complex64::cis);
    [L * cos, -cis(lambda) * sin, cis(phi) * sin, cis(phi) * cis(lambda) * cos]
}

/// `exp(−iθP/2)`, for a matrix whose square is the identity.
#[inline]
fn rotation(pauli: &[Complex64], theta: f64) -> Vec<Complex64> {
    let (Complex64 { re: cos, im: sin }, side) = (Complex64::cis(theta / 2.0), pauli.len().isqrt());
    moa!(#![inline] pauli: <{side} n>; (if iota(n) outer(==) iota(n) { cos } else { 0.0 }) - pauli * { I * sin }).into_vec()
}

/// One matrix on each of two qubits.
#[inline]
fn on_each(first: [Complex64; 4], second: [Complex64; 4]) -> Vec<Complex64> {
    moa!(#![inline] first, second: <2 2>; <0 2 1 3> transpose (second outer(*) first)).into_vec()
}

/// The matrix with one more qubit, as its lowest, that must be 1 for it to act.
#[inline]
fn controlled(matrix: &[Complex64]) -> Vec<Complex64> {
    let side = matrix.len().isqrt();
    let entry = |row: usize, column: usize| match (row & column & 1, row == column) {
        (1, _) => matrix[row / 2 * side + column / 2],
        (_, true) => L,
        _ => O,
    };
    moa!(#![inline] iota(2 * side) outer(entry) iota(2 * side)).into_vec()
}

macro_rules! gates {
    ($($doc:literal $name:ident($($angle:ident),*) = $matrix:expr;)*) => {
        /// The standard gates of OpenQASM, with Qiskit's matrices. Controls are the first qubits listed, and
        /// angles are in radians.
        ///
        /// ```
        /// use moa_runtime::density::{DensityMatrix, Gate};
        ///
        /// let mut rho = DensityMatrix::<f64>::new(2)?;
        /// rho.apply(&Gate::ry(std::f64::consts::PI), &[1])?;
        /// rho.apply(&Gate::cx(), &[1, 0])?;
        /// assert!((rho.probabilities()[0b11] - 1.0).abs() < 1e-15);
        /// # Ok::<(), moa_runtime::density::DensityError>(())
        /// ```
        impl<T: Real> Gate<T> {$(
            #[doc = $doc]
            ///
            /// ```
            /// # use moa_runtime::density::{DensityMatrix, Gate};
            $(#[doc = concat!("let ", stringify!($angle), " = 0.5;")])*
            #[doc = concat!("let gate = Gate::<f64>::", stringify!($name($($angle),*)), ";")]
            /// DensityMatrix::new(3)?.apply(&gate, &[0, 1, 2][..gate.qubits()])?;
            /// # Ok::<(), moa_runtime::density::DensityError>(())
            /// ```
            pub fn $name($($angle: T),*) -> Self {
                $(let $angle = widened($angle);)*
                Self::known(&$matrix)
            }
        )*}
    };
}
gates! {
    "The identity." id() = ID;
    "Pauli X." x() = X;
    "Pauli Y." y() = Y;
    "Pauli Z." z() = Z;
    "Hadamard." h() = hadamard();
    "`diag(1, i)`" s() = [L, O, O, I];
    "The inverse of `s`." sdg() = [L, O, O, -I];
    "`diag(1, exp(iπ/4))`" t() = phase(FRAC_PI_4);
    "The inverse of `t`." tdg() = phase(-FRAC_PI_4);
    "The square root of X." sx() = root_of_x();
    "The inverse of `sx`." sxdg() = root_of_x().map(|entry| entry.conj());
    "`exp(−iθX/2)`" rx(theta) = rotation(&X, theta);
    "`exp(−iθY/2)`" ry(theta) = rotation(&Y, theta);
    "`exp(−iθZ/2)`" rz(theta) = rotation(&Z, theta);
    "`diag(1, exp(iλ))`" p(lambda) = phase(lambda);
    "Another name of `p`." phase(lambda) = phase(lambda);
    "Any gate of one qubit: `p(φ)·ry(θ)·p(λ)`." u(theta, phi, lambda) = general(theta, phi, lambda);
    "Another name of `p`." u1(lambda) = phase(lambda);
    "`u(π/2, φ, λ)`" u2(phi, lambda) = general(FRAC_PI_2, phi, lambda);
    "Another name of `u`." u3(theta, phi, lambda) = general(theta, phi, lambda);
    "Controlled X, or CNOT." cx() = controlled(&X);
    "Controlled Y." cy() = controlled(&Y);
    "Controlled Z." cz() = controlled(&Z);
    "Controlled `h`." ch() = controlled(&hadamard());
    "Controlled `sx`." csx() = controlled(&root_of_x());
    "Controlled `p`." cp(lambda) = controlled(&phase(lambda));
    "Another name of `cp`." cphase(lambda) = controlled(&phase(lambda));
    "Controlled `rx`." crx(theta) = controlled(&rotation(&X, theta));
    "Controlled `ry`." cry(theta) = controlled(&rotation(&Y, theta));
    "Controlled `rz`." crz(theta) = controlled(&rotation(&Z, theta));
    "Controlled `exp(iγ)·u(θ, φ, λ)`." cu(theta, phi, lambda, gamma) =
        controlled(&general(theta, phi, lambda).map(|entry| entry * Complex64::cis(gamma)));
    "Another name of `cp`." cu1(lambda) = controlled(&phase(lambda));
    "Controlled `u`." cu3(theta, phi, lambda) = controlled(&general(theta, phi, lambda));
    "Exchanges two qubits." swap() = SWAP;
    "`exp(−iθ·X⊗X/2)`" rxx(theta) = rotation(&on_each(X, X), theta);
    "`exp(−iθ·Y⊗Y/2)`" ryy(theta) = rotation(&on_each(Y, Y), theta);
    "`exp(−iθ·Z⊗Z/2)`" rzz(theta) = rotation(&on_each(Z, Z), theta);
    "`exp(−iθ·Z⊗X/2)`, with Z on the first qubit." rzx(theta) = rotation(&on_each(Z, X), theta);
    "The echoed cross-resonance gate: `rzx(π/4)`, then `x` on the first qubit, then `rzx(−π/4)`." ecr() =
        [O, L, O, I, L, O, -I, O, O, I, O, L, -I, O, L, O].map(|entry| entry * FRAC_1_SQRT_2);
    "Exchanges two qubits, with a factor of `i` where they differ." iswap() =
        [L, O, O, O, O, O, I, O, O, I, O, O, O, O, O, L];
    "Toffoli: X with two controls." ccx() = controlled(&controlled(&X));
    "Fredkin: controlled `swap`." cswap() = controlled(&SWAP);
}
