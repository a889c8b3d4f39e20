//! A cyclic convolution with a fixed filter, by two transforms.

use alloc::vec::Vec;
use core::fmt;

use super::Algorithm;
use crate::fft::norm::Scaling;
use crate::fft::paired::{Pass, table};
use crate::fft::passes::Form;
use crate::fft::plan::Tuning;
use crate::simd::lanes::{WIDEST, Width};
use crate::threads::ends::Ends;
use crate::threads::scratch::{Needs, Scratch};
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Convolver<T: 'static> {
    length: usize,
    inner: Algorithm<T>,
    /// By the filter's transform over its length, with zeros up to a whole number of vectors.
    multiply: Pass<T>,
}

impl<T: Real> Convolver<T> {
    pub fn new(mut filter: Vec<Complex<T>>, tuning: &Tuning) -> Result<Self, ShapeError> {
        let (length, width) = (filter.len(), Width::widest::<T>());
        let inner = Algorithm::new(length, 1, tuning)?;
        let scaling = Scaling { is_inverse: false, scale: T::rounded(1.0 / length as f64) };
        Scratch::default().with(inner.needs(), length, |shared, team| {
            inner.run(&mut Ends::in_place(&mut filter), 1, scaling, shared, team)
        })?;
        let multiply = Pass::new(table::multiply(width), 0, [0; 2])
            .with_table([1, 1, length.next_multiple_of(WIDEST)], &|[_, _, k]| {
                filter.get(k).copied().unwrap_or_default()
            })?;
        Ok(Convolver { length, inner, multiply })
    }

    pub fn needs(&self) -> Needs {
        self.inner.needs().and_shared(self.length)
    }

    /// Takes the buffer of a signal out of the scratch.
    #[inline]
    pub fn split<'a>(&self, shared: &'a mut [Complex<T>]) -> (&'a mut [Complex<T>], &'a mut [Complex<T>]) {
        shared.split_at_mut(self.length.next_multiple_of(WIDEST))
    }

    /// Convolves the start of that buffer, and adds any `offset` to each element. If the scaling of the second transform is
    /// not the inverse, the result is in reverse. Gives the signal's sum.
    #[inline]
    pub fn run(
        &self,
        buffer: &mut [Complex<T>],
        scaling: Scaling<T>,
        offset: Option<Complex<T>>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) -> Complex<T> {
        let mut transform = |buffer: &mut [Complex<T>], scaling| {
            let ends = &mut Ends::in_place(&mut buffer[..self.length]);
            self.inner.run(ends, 1, scaling, shared, team)
        };
        transform(buffer, Scaling::unscaled(false));
        let sum = buffer[0];
        self.multiply.run(&mut Ends::in_place(buffer), 1, &[Form::Callers(None); 2]);
        if let Some(offset) = offset {
            buffer[0] += offset;
        }
        transform(buffer, scaling);
        sum
    }
}

impl<T> fmt::Display for Convolver<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "convolution, by two transforms of length {}:\n{}", self.length, self.inner)
    }
}
