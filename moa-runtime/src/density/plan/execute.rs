//! Chooses how to do some steps. A lone step is done where the matrix lies if it can be, and all else in tiles.

use alloc::vec::Vec;

use super::action::{Action, Step};
use super::savings::{self, Phase};
use crate::density::DensityError;
use crate::density::kernels::hermitian;
use crate::density::kernels::lone_monomial::LoneMonomial;
use crate::density::kernels::one_qubit::CellMap;
use crate::density::tiling::sweep::Program;
use crate::threads::scratch::{Needs, Scratch};
use crate::threads::team::Team;
use crate::{Complex, Real};

/// Does the steps, whose qubits have been checked. If it fails, nothing has changed.
pub fn run<T: Real>(
    elements: &mut [Complex<T>],
    steps: &[Step<'_, T>],
    scratch: &Scratch<T>,
) -> Result<(), DensityError> {
    if let [Step { action, qubits }] = steps
        && let Some(map) = CellMap::new(action)
    {
        map.apply(elements, qubits[0]);
        return Ok(());
    }
    let total = elements.len().ilog2() as usize / 2;
    if let [Step { action: Action::Monomial(monomial), qubits }] = steps
        && let Some(lone) = LoneMonomial::new(monomial, qubits, total)
    {
        return with_team(elements, scratch, lone.buffer_len(), |elements, team| lone.run(elements, team));
    }
    let program = Program::new(steps, &axes(total), 2 * total);
    with_team(elements, scratch, program.buffer_len(), |elements, team| program.run(elements, team))
}

/// The same for a circuit, which is worth a look at the matrix first, for the [savings](super::savings) that it allows.
pub fn run_circuit<T: Real>(
    elements: &mut [Complex<T>],
    steps: &[Step<'_, T>],
    scratch: &Scratch<T>,
) -> Result<(), DensityError> {
    let total = elements.len().ilog2() as usize / 2;
    if total < savings::LEAST_TOTAL || steps.len() < 2 {
        return T::density_run(elements, steps, scratch);
    }
    let program = |Phase { pivot, passes }| (pivot, Program::of_passes(passes, &axes(total), 2 * total));
    let phases =
        Vec::from_iter(savings::phases(elements, steps, Program::<T>::room(total)).into_iter().map(program));
    let own = phases.iter().map(|(_, program)| program.buffer_len()).max().unwrap_or(0);
    with_team(elements, scratch, own, |elements, team| {
        for (pivot, program) in &phases {
            pivot.inspect(|&pivot| hermitian::fold(elements, pivot));
            program.run(elements, team);
            pivot.inspect(|&pivot| hermitian::unfold(elements, pivot));
        }
    })
}

/// The column bit and the row bit of each qubit.
#[inline]
fn axes(total: usize) -> Vec<[usize; 2]> {
    (0..total).map(|qubit| [qubit, qubit + total]).collect()
}

/// Runs `work` with a buffer of `own` elements for each thread.
fn with_team<T: Real>(
    elements: &mut [Complex<T>],
    scratch: &Scratch<T>,
    own: usize,
    work: impl FnOnce(&mut [Complex<T>], &mut Team<'_, Complex<T>>),
) -> Result<(), DensityError> {
    scratch
        .with(Needs { shared: 0, own }, elements.len(), |_, team| work(elements, team))
        .map_err(DensityError::Allocation)
}
