//! Chooses how a length is transformed, from its factors alone and with no trial run.

use alloc::boxed::Box;
use core::fmt;

use super::blocked::Blocked;
use super::bluestein::Bluestein;
use super::factors::{best_shape, is_smooth};
use super::norm::Scaling;
use super::short::Short;
use super::small::Small;
use super::tuning::Tuning;
use super::two_step::TwoStep;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Job, Vector, Width};
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub enum Algorithm<T> {
    /// A length of 0 or 1.
    Identity,
    Small(Small<T>),
    Short(Box<Short<T>>),
    TwoStep(Box<TwoStep<T>>),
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
            if let Some(small) = Small::new(n)? {
                return Ok(Self::Small(small));
            }
            if let Some(short) = Short::new(n)? {
                return Ok(Self::Short(Box::new(short)));
            }
        }
        Ok(match tuning.blocking::<T>(n) {
            Some(blocking) => Self::Blocked(Box::new(Blocked::new(n, blocking, tuning.radix)?)),
            None => {
                let shape = best_shape(n, tuning.radix, Width::widest::<T>().lanes);
                Self::TwoStep(Box::new(TwoStep::new(shape, tuning)?))
            }
        })
    }

    pub fn needs(&self) -> Needs {
        match self {
            Self::Identity | Self::Small(_) => Needs::default(),
            Self::TwoStep(plan) => Needs { shared: plan.shared_len(), own: plan.own_len() },
            Self::Short(plan) => Needs { shared: plan.shared_len(), own: 0 },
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
            Self::Small(plan) => plan.run(signal, scaling),
            Self::TwoStep(plan) => plan.width.run(Run { algorithm: self, signal, scaling, shared, team }),
            Self::Short(plan) => plan.run(signal, scaling, &mut shared[..plan.shared_len()]),
            Self::Blocked(plan) => plan.width.run(Run { algorithm: self, signal, scaling, shared, team }),
            Self::Bluestein(plan) => plan.run(signal, scaling, shared, team),
        }
    }
}

struct Run<'a, 'b, T> {
    algorithm: &'a Algorithm<T>,
    signal: &'a mut [Complex<T>],
    scaling: Scaling<T>,
    shared: &'a mut [Complex<T>],
    team: &'a mut Team<'b, Complex<T>>,
}

impl<T: Real> Job<T> for Run<'_, '_, T> {
    type Output = ();

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        let Run { algorithm, signal, scaling, shared, team } = self;
        match algorithm {
            Algorithm::TwoStep(plan) => {
                plan.run::<V, W>(proof, signal, scaling.forms(), &mut shared[..plan.shared_len()], team)
            }
            Algorithm::Blocked(plan) => plan.run::<V, W>(proof, signal, scaling.forms(), team),
            _ => unreachable!("the others choose their own lanes"),
        }
    }
}

impl<T> fmt::Display for Algorithm<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identity => writeln!(formatter, "  no passes"),
            Self::Small(plan) => plan.fmt(formatter),
            Self::Short(plan) => plan.fmt(formatter),
            Self::TwoStep(plan) => plan.fmt(formatter),
            Self::Blocked(plan) => plan.fmt(formatter),
            Self::Bluestein(plan) => plan.fmt(formatter),
        }
    }
}
