//! What can be read from a spread state: each process sums over its own rows, and the sums are added.

use alloc::vec::Vec;
use core::fmt;

use bytemuck::{Pod, cast_slice};

use super::DensityMatrix;
use crate::density::{self, Channel, DensityError, check_operator};
use crate::dist::DistError;
use crate::dist::agreement::digest;
use crate::dist::blocks::{PIECE_BYTES, zeros};
use crate::{Complex, Element, Real, Zero, moa};

type Whole<T> = density::DensityMatrix<T>;

/// Reading and measuring, as on [one process](density::DensityMatrix). Every process gets the same bits.
///
/// # Errors
/// As there, or if the processes differ in their arguments.
impl<T: Real> DensityMatrix<T> {
    fn total<E: Element + Pod + Zero>(
        &self,
        call: fmt::Arguments<'_>,
        own: Result<Vec<E>, DistError>,
    ) -> Result<Vec<E>, DistError> {
        let prepared = own.and_then(|own| Ok((zeros(own.len().min(PIECE_BYTES / size_of::<E>()))?, own)));
        let (mut spare, mut sums) = self.link.agree(call, prepared)?;
        self.link.reduce(&mut sums, &mut spare, |x, y| x + y);
        Ok(sums)
    }

    /// The probability of each outcome of measuring every qubit.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.probabilities()?.len(), 8);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn probabilities(&self) -> Result<Vec<T>, DistError> {
        let (rows, side) = (self.rows(), 1_usize << self.qubits);
        let own = zeros::<T>(side).map(|mut all| {
            moa! {
                #![inline]
                rho: <r {side}> = self.block, all: <{side}>;
                r take rows.start drop all = (<0 0> transpose <r r> take <0 (rows.start)> drop rho).re
            }
            all
        });
        self.total(format_args!("probabilities()"), own.map_err(DistError::from)).map(Whole::probabilities_of)
    }

    /// The sum of the diagonal.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.trace()?, 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn trace(&self) -> Result<T, DistError> {
        Ok(self.total(format_args!("trace()"), self.own_trace().map(|own| alloc::vec![own]))?[0])
    }

    fn own_trace(&self) -> Result<T, DistError> {
        Ok(self.own_part(&[])?.trace())
    }

    /// `Tr ρ†ρ`
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.purity()?, 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn purity(&self) -> Result<T, DistError> {
        let own = T::density_sum_of_squares(&self.block);
        let sums =
            self.total(format_args!("purity()"), self.own_trace().map(|trace| alloc::vec![own, trace]))?;
        Ok(Whole::in_range(sums[0], sums[1]))
    }

    /// `Tr Oρ`, for any `2ᵏ × 2ᵏ` matrix on `k` qubits.
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.expectation(&Gate::z(), &[2])?.re, 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn expectation<O>(&self, operator: &O, qubits: &[usize]) -> Result<Complex<T>, DistError>
    where
        O: AsRef<[Complex<T>]> + ?Sized,
    {
        let name = digest(cast_slice::<_, u8>(operator.as_ref()));
        let own = || {
            let operator = check_operator(operator.as_ref(), qubits)?;
            Ok(alloc::vec![T::density_trace_with(&self.own_part(qubits)?, operator)])
        };
        Ok(self.total(format_args!("expectation(#{name:x}, {qubits:?})"), own())?[0])
    }

    fn own_part(&self, qubits: &[usize]) -> Result<Whole<T>, DensityError> {
        T::density_partial_trace(&self.block, self.rows().start, self.qubits, qubits).map(Whole::of)
    }

    /// The state of some qubits, whole on every process.
    ///
    /// ```
    /// # use moa_runtime::dist;
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// assert_eq!(dist::DensityMatrix::<f64>::new(&world, 3)?.reduced(&[2])?.probabilities(), [1.0, 0.0]);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn reduced(&self, qubits: &[usize]) -> Result<density::DensityMatrix<T>, DistError> {
        let own = self.own_part(qubits).map(Whole::into_vec).map_err(DistError::from);
        Ok(Whole::of(self.total(format_args!("reduced({qubits:?})"), own)?).with_diagonal_in_range())
    }

    /// Measures a qubit, and leaves the state collapsed. Every process gives the same `uniform`.
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let mut rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// rho.apply(&Gate::h(), &[2])?;
    /// assert!(rho.measure(2, 0.9)?);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn measure(&mut self, qubit: usize, uniform: T) -> Result<bool, DistError> {
        // The deficit travels behind the four elements of the qubit's state.
        let deficit = Whole::deficit(&self.block, self.rows().start, 1 << self.qubits);
        let own = self.own_part(&[qubit]).map(|part| [part.as_slice(), &[deficit.into()]].concat());
        let sums = self.total(format_args!("measure({qubit}, {uniform})"), own.map_err(DistError::from))?;
        let (outcome, collapse) = Whole::of(sums[..4].to_vec()).collapse(uniform, sums[4].re)?;
        self.apply_channel(&collapse, &[qubit]).map(|()| outcome)
    }

    /// Sets a qubit to 0.
    ///
    /// ```
    /// # use moa_runtime::{density::*, dist};
    /// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
    /// let mut rho = dist::DensityMatrix::<f64>::new(&world, 3)?;
    /// rho.apply(&Gate::x(), &[2])?;
    /// rho.reset(2)?;
    /// assert_eq!(rho.probabilities()?[0], 1.0);
    /// # Ok::<(), dist::DistError>(())
    /// ```
    pub fn reset(&mut self, qubit: usize) -> Result<(), DistError> {
        self.apply_channel(&Channel::amplitude_damping(T::one())?, &[qubit])
    }
}
