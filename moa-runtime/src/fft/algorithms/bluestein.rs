//! Bluestein's algorithm, for any length.
//!
//! Since `2jk = j² + k² − (k − j)²`, the transform is a convolution with the chirp `exp(πi·j²/n)`, and a
//! convolution may be done by transforms of any length from `2n − 1` up.

use core::fmt;

use super::convolution::Convolver;
use crate::fft::formulas::{moa, try_moa};
use crate::fft::norm::Scaling;
use crate::fft::paired::{Pass, table};
use crate::fft::passes::Form;
use crate::fft::plan::Tuning;
use crate::fft::twiddles::Roots;
use crate::simd::lanes::Width;
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Bluestein<T: 'static> {
    length: usize,
    /// Multiplies by `exp(−πi·j²/n)`.
    chirp: Pass<T>,
    convolver: Convolver<T>,
}

impl<T: Real> Bluestein<T> {
    pub fn new(n: usize, m: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        let mut filter = try_moa!(#![inline] m reshape { Complex::<T>::default() })?.into_vec();
        let roots = Roots::new(2 * n)?;
        let square = |j: usize| (j as u128 * j as u128 % (2 * n) as u128) as usize;
        let chirp = try_moa!(#![inline] map(|j| roots.at::<T>(square(j)), iota(n)))?.into_vec();
        moa! {
            #![inline]
            chirp: <n>, filter: <m>;
            n take filter = chirp.conj();
            (1 - n) take filter = rev(1 drop chirp).conj()
        }
        let multiply = Pass::new(table::multiply(Width::fitting::<T>(2 * n)), 0, [0; 2]);
        let chirp = multiply.with_table([1, 1, n], &|[_, _, j]| chirp[j])?;
        Ok(Bluestein { length: n, chirp, convolver: Convolver::new(filter, tuning)? })
    }

    pub fn needs(&self) -> Needs {
        self.convolver.needs()
    }

    pub fn run(
        &self,
        ends: &mut Ends<'_, T>,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (n, [from, to], plain) = (self.length, scaling.forms(), Form::Callers(None));
        let (padded, shared) = self.convolver.split(shared);
        self.chirp.run(&mut Ends::apart(ends.source::<T>(), &mut padded[..n]), 1, &[from, plain]);
        moa!(#![inline] padded: <_>; padded[n..] = Complex::<T>::default());
        self.convolver.run(padded, Scaling::unscaled(true), None, shared, team);
        self.chirp.run(&mut Ends::apart(&padded[..n], ends.target::<T>()), 1, &[plain, to]);
    }
}

impl<T> fmt::Display for Bluestein<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "  Bluestein's {}", self.convolver)
    }
}
