//! Rader's algorithm, for a prime `p`.
//!
//! The powers of a generator `g` are all the indices but 0. With `j = g^m` and `k = g^−q`, the product `jk` is `g^(m − q)`,
//! so the transform is a cyclic convolution of length `p − 1`.

use alloc::vec::Vec;
use core::fmt;

use super::convolution::Convolver;
use crate::fft::formulas::{moa, try_moa};
use crate::fft::norm::Scaling;
use crate::fft::plan::{Tuning, generator};
use crate::fft::twiddles::Roots;
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Rader<T: 'static> {
    /// `g^m`
    powers: Vec<u32>,
    /// The `m` of each index from 1.
    logarithms: Vec<u32>,
    convolver: Convolver<T>,
}

impl<T: Real> Rader<T> {
    pub fn new(p: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        let (g, roots, m) = (generator(p) as u64, Roots::new(p)?, p - 1);
        let next = |power: u32, m: usize| if m == 0 { 1 } else { (u64::from(power) * g % p as u64) as u32 };
        let powers = try_moa!(#![inline] scan(next, 1, iota(m)))?.into_vec();
        let mut logarithms = try_moa!(#![inline] m reshape 0_u32)?.into_vec();
        moa!(#![inline] #![allow(scatter)] powers, logarithms: <m>; logarithms[powers - 1] = iota(m) as u32);
        let filter =
            try_moa!(#![inline] powers: <_>; map(|k| roots.at::<T>(k as usize), -1 rotate rev(powers)))?;
        Ok(Rader { powers, logarithms, convolver: Convolver::new(filter.into_vec(), tuning)? })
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
        let (Rader { powers, logarithms, convolver }, signal) = (self, ends.source::<Complex<T>>());
        let ((buffer, shared), first) = (convolver.split(shared), signal[0]);
        moa!(#![inline] signal: <_>, powers: <m>, buffer: <_>; buffer[..m] = signal[powers]);
        let sum = convolver.run(buffer, Scaling { is_inverse: false, ..scaling }, Some(first), shared, team);
        let bins = ends.target::<Complex<T>>();
        bins[0] = (first + sum) * scaling.scale;
        // The inverse has at `k` what the forward transform has at `−k`.
        if scaling.is_inverse {
            moa!(#![inline] logarithms: <_>, buffer: <_>, bins: <_>; bins[1..] = buffer[rev(logarithms)]);
        } else {
            moa!(#![inline] logarithms: <_>, buffer: <_>, bins: <_>; bins[1..] = buffer[logarithms]);
        }
    }
}

impl<T> fmt::Display for Rader<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "  Rader's {}", self.convolver)
    }
}
