//! A density matrix of which each process holds some rows.

mod readout;
mod schedule;

use alloc::format;
use alloc::vec::Vec;
use core::any::type_name;
use core::fmt;
use core::ops::Range;

use bytemuck::cast_slice;
use mpi::traits::Communicator;

use self::schedule::{Phase, schedule};
use super::DistError;
use super::agreement::digest;
use super::blocks::{PIECE_BYTES, zeros};
use super::link::Link;
use crate::density::{Action, Channel, Circuit, DensityError, Gate, Step};
use crate::operand::{Flat, Operand, OperandMut, View, ViewMut};
use crate::threads::scratch::{Needs, Scratch};
use crate::{Complex, Real, moa, shape, try_moa};

/// The state of `n` qubits, split by rows among a power of two of processes. In `moa!` it stands for this
/// process's rows, as a flat buffer.
///
/// The highest qubits select the process. An operation on one of them swaps it with a local qubit and back, and
/// each swap sends half of the block. A circuit needs far fewer swaps than its operations would alone.
///
/// ```
/// use moa_runtime::{density::Gate, dist};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let mut rho = dist::DensityMatrix::<f64>::new(&universe.world(), 10)?;
/// rho.apply(&Gate::h(), &[9])?;
/// rho.apply(&Gate::cx(), &[9, 0])?;
/// assert_eq!(rho.measure(0, 0.3)?, rho.measure(9, 0.8)?);
/// # Ok::<(), dist::DistError>(())
/// ```
#[derive(Clone)]
pub struct DensityMatrix<T: Real = f64> {
    link: Link,
    qubits: usize,
    block: Vec<Complex<T>>,
    scratch: Scratch<T>,
}

impl<T: Real> DensityMatrix<T> {
    /// `fill` is given the rows of this process.
    fn prepare(
        link: &Link,
        qubits: usize,
        fill: impl FnOnce(Range<usize>) -> Result<Vec<Complex<T>>, DistError>,
    ) -> Result<Self, DistError> {
        let side = u32::try_from(qubits).ok().and_then(|qubits| 1_usize.checked_shl(qubits));
        let side = side.filter(|&side| shape::checked_count(&[side, side]).is_some());
        let side = side.ok_or_else(|| DensityError::too_large::<Complex<T>>(qubits))?;
        if !link.count.is_power_of_two() || link.count > side {
            let need = format!("be a power of two up to {side}, for {qubits} qubits");
            return Err(DistError::Processes { count: link.count, need });
        }
        Ok(DensityMatrix {
            link: link.clone(),
            qubits,
            block: fill(link.block(side))?,
            scratch: Scratch::default(),
        })
    }

    /// The state `|0…0⟩⟨0…0|`.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.probabilities()?[0], 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// Unless the number of processes is a power of two up to `2ⁿ`; or if a block cannot be allocated.
    pub fn new(communicator: &impl Communicator, qubits: usize) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let prepared = Self::prepare(&link, qubits, |rows| {
            let mut block = zeros::<Complex<T>>(rows.len() << qubits)?;
            block[0].re = if rows.start == 0 { T::one() } else { T::zero() };
            Ok(block)
        });
        link.agree(format_args!("for {qubits} qubits in {}", type_name::<T>()), prepared)
    }

    /// The pure state `|ψ⟩⟨ψ|`. Every process gives all `2ⁿ` amplitudes.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let rho = dist::DensityMatrix::from_state(&world, &[Complex64::from(0.5); 4])?;
    /// assert_eq!(rho.probabilities()?, [0.25; 4]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If their number is not a power of two, one is not finite, or as [`Self::new`].
    pub fn from_state(communicator: &impl Communicator, psi: &[Complex<T>]) -> Result<Self, DistError> {
        let link = Link::new(communicator)?;
        let prepare = || {
            T::density_check_finite("state vector", psi)?;
            Self::prepare(&link, DensityError::exponent("state vector", 2, psi.len())?, |rows| {
                Ok(try_moa!(ket: <_> = psi[rows], bra: <_> = psi; ket outer(*) bra.conj())?.into_vec())
            })
        };
        let state = digest(cast_slice::<_, u8>(psi));
        link.agree(format_args!("for the state #{state:x} of {} amplitudes", psi.len()), prepare())
    }

    /// Takes the elements of this process's rows, without a copy.
    ///
    /// ```
    /// # use moa_runtime::{Complex64, dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let block = vec![Complex64::from(0.25); 16 / world.size() as usize];
    /// assert_eq!(dist::DensityMatrix::from_vec(&world, block)?.trace()?, 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If they are not `4ⁿ` on all processes together, one is not finite, or as [`Self::new`].
    pub fn from_vec(communicator: &impl Communicator, block: Vec<Complex<T>>) -> Result<Self, DistError> {
        let (link, length) = (Link::new(communicator)?, block.len());
        let prepare = || {
            T::density_check_finite("block", &block)?;
            let qubits = DensityError::qubits_of_matrix("density matrix", length.saturating_mul(link.count))?;
            Self::prepare(&link, qubits, |_| Ok(block))
        };
        link.agree(format_args!("for a block of {length} in {}", type_name::<T>()), prepare())
    }

    /// The number of qubits.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.qubits(), 3);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The rows that this process holds.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.rows().len(), 8 / world.size() as usize);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn rows(&self) -> Range<usize> {
        self.link.block(1 << self.qubits)
    }

    /// The elements of those rows.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// assert_eq!(rho.as_slice().len(), 8 * rho.rows().len());
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn as_slice(&self) -> &[Complex<T>] {
        &self.block
    }

    /// The elements of those rows, without a copy.
    ///
    /// ```
    /// # use moa_runtime::{dist, dist::mpi::traits::*};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// assert_eq!(rho.into_vec().len(), 64 / world.size() as usize);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn into_vec(self) -> Vec<Complex<T>> {
        self.block
    }

    /// ρ ← UρU†
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let mut rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// rho.apply(&Gate::x(), &[2])?;
    /// assert_eq!(rho.probabilities()?[0b100], 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the processes differ in their arguments; if the gate has `k` qubits and there are over `4ⁿ⁻ᵏ` processes;
    /// or as [`DensityMatrix::apply`](crate::density::DensityMatrix::apply).
    pub fn apply(&mut self, gate: &Gate<T>, qubits: &[usize]) -> Result<(), DistError> {
        self.apply_action(gate.action(), qubits)
    }

    /// ρ ← Σ KρK†
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let mut rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// rho.apply_channel(&Channel::depolarizing(1.0)?, &[2])?;
    /// assert!((rho.purity()? - 0.5).abs() < 1e-15);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::apply`].
    pub fn apply_channel(&mut self, channel: &Channel<T>, qubits: &[usize]) -> Result<(), DistError> {
        self.apply_action(Ok(&channel.action), qubits)
    }

    /// Applies every operation of a circuit.
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let (mut rho, mut circuit) = (dist::DensityMatrix::<f64>::new(&world, 3)?, Circuit::new(3));
    /// circuit.gate(Gate::x(), &[2])?;
    /// rho.run(&circuit)?;
    /// assert_eq!(rho.probabilities()?[0b100], 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    ///
    /// # Errors
    /// If the circuit has another number of qubits, or as [`Self::apply`].
    pub fn run(&mut self, circuit: &Circuit<T>) -> Result<(), DistError> {
        let steps = circuit.steps(self.qubits);
        let name = digest(&steps.as_ref().ok());
        self.run_steps(format_args!("the circuit #{name:x} of {} operations", circuit.len()), steps)
    }

    fn apply_action(
        &mut self,
        action: Result<&Action<T>, DensityError>,
        qubits: &[usize],
    ) -> Result<(), DistError> {
        let name = digest(&action.as_ref().ok());
        let step = action.and_then(|action| Step::checked(action, qubits, self.qubits));
        self.run_steps(
            format_args!("the operation #{name:x} on {qubits:?}"),
            step.map(|step| alloc::vec![step]),
        )
    }

    fn run_steps(
        &mut self,
        call: fmt::Arguments<'_>,
        steps: Result<Vec<Step<'_, T>>, DensityError>,
    ) -> Result<(), DistError> {
        let DensityMatrix { ref link, qubits, ref mut block, ref scratch } = *self;
        let (transpose, length) =
            (Action::transpose(), (PIECE_BYTES / size_of::<Complex<T>>()).min(block.len() / 2));
        let prepare = || {
            let steps = steps?;
            let widest = steps.iter().map(|step| step.qubits.len()).max().unwrap_or(0);
            let most = 1 << (2 * (qubits - widest));
            if link.count > most {
                let need = format!("be at most {most}, for an operation on {widest} of {qubits} qubits");
                return Err(DistError::Processes { count: link.count, need });
            }
            let phases = schedule(&steps, [qubits, link.count.ilog2() as usize], &transpose);
            let own = |phase: &Phase<'_, T>| {
                if let Phase::Local(program) = phase { program.buffer_len() } else { 0 }
            };
            let needs = Needs { shared: 2 * length, own: phases.iter().map(own).max().unwrap_or(0) };
            scratch.with(needs, block.len(), |_, _| ())?;
            Ok((phases, needs))
        };
        let (phases, needs) = link.agree(call, prepare())?;
        let done = scratch.with(needs, block.len(), |buffers, team| {
            for phase in &phases {
                match *phase {
                    Phase::Local(ref program) => T::density_run_program(program, block, team),
                    Phase::Swap { process_bit, place } => {
                        swap(link, process_bit, (block, place), &mut buffers[..2 * length])
                    }
                }
            }
        });
        done.expect("the scratch has been reserved");
        Ok(())
    }
}

/// Transposes a bit of the process with one of the block: the half in which they differ goes to the partner.
fn swap<T: Real>(
    link: &Link,
    process_bit: usize,
    (block, place): (&mut [Complex<T>], usize),
    buffers: &mut [Complex<T>],
) {
    let (partner, half) = (link.own ^ (1 << process_bit), 1 - (link.own >> process_bit & 1));
    let (sent, received) = buffers.split_at_mut(buffers.len() / 2);
    let run = 1_usize << place;
    if run >= sent.len() {
        for part in block.chunks_mut(run).skip(half).step_by(2).flat_map(|run| run.chunks_mut(sent.len())) {
            link.exchange((partner, part), (partner, received));
            moa!(received: <_>; part = received);
        }
        return;
    }
    for part in block.chunks_mut(2 * sent.len()) {
        moa!(part: <_ 2 {run}>; sent = <half> psi <1 0 2> transpose part);
        link.exchange((partner, sent), (partner, received));
        moa!(part: <r 2 {run}>, received: <r {run}>; <half> psi <1 0 2> transpose part = received);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Real> Operand for DensityMatrix<T> {
    type Element = Complex<T>;
    type Layout = Flat;

    #[inline]
    fn as_operand(&self) -> View<'_, Complex<T>, Flat> {
        View::flat(&self.block)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Real> OperandMut for DensityMatrix<T> {
    #[inline]
    fn as_operand_mut(&mut self) -> ViewMut<'_, Complex<T>, Flat> {
        ViewMut::flat(&mut self.block)
    }
}

impl<T: Real> fmt::Debug for DensityMatrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("DensityMatrix")
            .field("qubits", &self.qubits)
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
