//! The ways to transform a length, each of which is an order of passes, and the choice among them.

mod blocked;
mod bluestein;
mod columns;
mod four_step;
mod in_cache;
mod in_registers;
mod squares;

use alloc::boxed::Box;
use core::fmt;

use self::blocked::Blocked;
use self::bluestein::Bluestein;
pub use self::columns::Columns;
use self::four_step::FourStep;
use self::in_cache::InCache;
use self::in_registers::InRegisters;
use super::norm::Scaling;
use super::plan::{Tuning, best_shape, is_smooth};
use crate::fft::formulas::moa;
use crate::simd::lanes::Width;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub enum Algorithm<T: 'static> {
    /// A length of 0 or 1.
    Identity,
    InRegisters(InRegisters<T>),
    InCache(Box<InCache<T>>),
    FourStep(Box<FourStep<T>>),
    Blocked(Box<Blocked<T>>),
    Bluestein(Box<Bluestein<T>>),
}

impl<T: Real> Algorithm<T> {
    pub fn new(n: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        if n < 2 {
            return Ok(Self::Identity);
        }
        if !is_smooth(n) {
            return Ok(Self::Bluestein(Box::new(Bluestein::new(n, tuning)?)));
        }
        if tuning.leaves_free::<T>(n) {
            if let Some(plan) = InRegisters::new(n)? {
                return Ok(Self::InRegisters(plan));
            }
            if let Some(plan) = InCache::new(n)? {
                return Ok(Self::InCache(Box::new(plan)));
            }
        }
        Ok(match tuning.blocking::<T>(n) {
            Some(blocking) => Self::Blocked(Box::new(Blocked::new(n, blocking, tuning.radix)?)),
            None => {
                let shape = best_shape(n, tuning.radix, Width::widest::<T>().lanes);
                Self::FourStep(Box::new(FourStep::new(shape, tuning)?))
            }
        })
    }

    pub fn needs(&self) -> Needs {
        match self {
            Self::Identity | Self::InRegisters(_) => Needs::default(),
            Self::FourStep(plan) => Needs { shared: plan.shared_len(), own: plan.own_len() },
            Self::InCache(plan) => Needs { shared: plan.shared_len(), own: 0 },
            Self::Blocked(plan) => Needs { shared: 0, own: plan.own_len() },
            Self::Bluestein(plan) => plan.inner().needs().and_shared(plan.padded_len()),
        }
    }

    #[inline]
    pub fn run(
        &self,
        signal: &mut [Complex<T>],
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        match self {
            Self::Identity => moa!(#![inline] signal: <_>; signal *= scaling.scale),
            Self::InRegisters(plan) => plan.run(signal, scaling),
            Self::FourStep(plan) => plan.run(signal, scaling.forms(), &mut shared[..plan.shared_len()], team),
            Self::InCache(plan) => plan.run(signal, scaling, &mut shared[..plan.shared_len()]),
            Self::Blocked(plan) => plan.run(signal, scaling.forms(), team),
            Self::Bluestein(plan) => plan.run(signal, scaling, shared, team),
        }
    }
}

impl<T> fmt::Display for Algorithm<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identity => writeln!(formatter, "  no passes"),
            Self::InRegisters(plan) => plan.fmt(formatter),
            Self::InCache(plan) => plan.fmt(formatter),
            Self::FourStep(plan) => plan.fmt(formatter),
            Self::Blocked(plan) => plan.fmt(formatter),
            Self::Bluestein(plan) => plan.fmt(formatter),
        }
    }
}
