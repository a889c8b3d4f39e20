//! The entry points of all the heavy code, which are not generic.
//!
//! With a `prebuilt-density-*` feature they are compiled once, in this crate. Otherwise they are inline, so only a crate
//! that calls one compiles it. Nothing large may be reached but through them: `build.rs` may force it inline, and an
//! unoptimised crate would make huge frames of it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::pauli::{self, PauliString};
use super::plan::action::{Action, Step};
use super::plan::execute;
use super::plan::operators::{self, Incomplete};
#[cfg(feature = "mpi")]
use super::tiling::sweep::Program;
use super::{Circuit, DensityError, DensityMatrix, matrix, readout, sampling, spectrum};
use crate::threads::scratch::Scratch;
#[cfg(feature = "mpi")]
use crate::threads::team::Team;
use crate::{Complex, Complex64, Real};

macro_rules! entry_points {
    (@for $real:ty, $is_prebuilt:ident; $($(#[$when:meta])? fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:path;)*) => {
        impl Prebuilt for $real {$(
            $(#[$when])?
            #[cfg_attr($is_prebuilt, inline(never))]
            #[cfg_attr(not($is_prebuilt), inline)]
            fn $name($($argument: $type),*) -> $result {
                $body($($argument),*)
            }
        )*}
    };
    (@declare $($(#[$when:meta])? fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:path;)*) => {
        /// A caller's generic code sees these names through [`Real`], so they have a prefix.
        pub trait Prebuilt: Sized {$(
            $(#[$when])?
            #[doc(hidden)]
            fn $name($($argument: $type),*) -> $result where Self: Real;
        )*}
    };
    ($($table:tt)*) => {
        entry_points!(@declare $($table)*);
        entry_points!(@for f32, prebuilt_density_f32; $($table)*);
        entry_points!(@for f64, prebuilt_density_f64; $($table)*);
    };
}

type Checked<T> = Result<T, DensityError>;
type Elements<T> = Vec<Complex<T>>;

entry_points! {
    // Making states.
    fn density_ground_state(qubits: usize) -> Checked<Elements<Self>> = matrix::ground_state;
    fn density_pure_state(psi: &[Complex<Self>]) -> Checked<Elements<Self>> = matrix::pure_state;
    fn density_check_finite(what: &'static str, entries: &[Complex<Self>]) -> Checked<()> = operators::check_finite;

    // Making operations.
    fn density_action(what: &'static str, matrices: &[&[Complex<Self>]], incomplete: Option<Incomplete>)
        -> Checked<Action<Self>> = Action::checked;
    fn density_known_action(what: &'static str, matrices: &[&[Complex64]]) -> Checked<Action<Self>> = Action::known;
    fn density_pauli_mixture(qubits: usize, terms: &[(PauliString, f64)]) -> Checked<Action<Self>> = pauli::mixture;
    fn density_add(circuit: &mut Circuit<Self>, action: Action<Self>, qubits: &[usize]) -> Checked<()> = Circuit::add;

    // Doing them.
    fn density_run(elements: &mut [Complex<Self>], steps: &[Step<'_, Self>], scratch: &Scratch<Self>)
        -> Checked<()> = execute::run;
    fn density_run_circuit(elements: &mut [Complex<Self>], steps: &[Step<'_, Self>], scratch: &Scratch<Self>)
        -> Checked<()> = execute::run_circuit;
    #[cfg(feature = "mpi")]
    fn density_run_program(program: &Program<'_, Self>, elements: &mut [Complex<Self>], team: &mut Team<'_, Complex<Self>>)
        -> () = Program::run;

    // Read-outs.
    fn density_probabilities(rho: &DensityMatrix<Self>) -> Vec<Self> = readout::probabilities;
    fn density_trace(rho: &DensityMatrix<Self>) -> Self = readout::trace;
    fn density_trace_with(rho: &DensityMatrix<Self>, operator: &[Complex<Self>]) -> Complex<Self> = readout::trace_with;
    fn density_sum_of_squares(elements: &[Complex<Self>]) -> Self = readout::sum_of_squares;
    fn density_partial_trace(rows: &[Complex<Self>], first: usize, total: usize, kept: &[usize])
        -> Checked<Elements<Self>> = readout::partial_trace;
    fn density_pauli_expectation(rho: &DensityMatrix<Self>, string: PauliString) -> f64 = pauli::expectation;
    fn density_sample(rho: &DensityMatrix<Self>, qubits: &[usize], shots: usize, uniform: &mut dyn FnMut() -> Self)
        -> Checked<BTreeMap<u64, usize>> = sampling::sample;
    fn density_entropy(rho: &DensityMatrix<Self>) -> Checked<f64> = spectrum::entropy;
    fn density_fidelity(rho: &DensityMatrix<Self>, sigma: &DensityMatrix<Self>) -> Checked<f64> = spectrum::fidelity;
}
