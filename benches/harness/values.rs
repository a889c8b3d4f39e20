//! Checking that two outputs hold the same values.

use moa_runtime::Array;
use nalgebra::Matrix4;
use ndarray::Array2;

use super::Sample;

/// How far sums in different orders may part, in epsilons of the largest value. Orders differ by about
/// the root of the number of terms, and a term left out makes a far larger difference.
const ROUNDING_EPSILONS: f64 = 1000.0;

/// An output of a workload.
pub trait Values {
    type Element: Sample;

    fn elements(&self) -> impl Iterator<Item = &Self::Element> + Clone;

    fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.elements().flat_map(|element| element.parts())
    }
}

#[derive(Clone, Copy)]
pub enum Tolerance {
    Exact,
    Rounding,
}

impl Tolerance {
    /// Names the first value that differs. A NaN differs from everything.
    pub fn check<O: Values>(
        self,
        ours: impl Iterator<Item = f64> + Clone,
        theirs: impl Iterator<Item = f64> + Clone,
    ) -> Result<(), String> {
        let (our_count, their_count) = (ours.clone().count(), theirs.clone().count());
        if our_count != their_count {
            return Err(format!("we gave {our_count} values and the peer {their_count}"));
        }
        let allowed = match self {
            Self::Exact => 0.0,
            Self::Rounding => {
                ROUNDING_EPSILONS * O::Element::EPSILON * theirs.clone().map(f64::abs).fold(0.0, f64::max)
            }
        };
        ours.zip(theirs).enumerate().try_for_each(|(position, (our, their))| {
            if (our - their).abs() <= allowed {
                Ok(())
            } else {
                Err(format!("value {position} is {our} from us and {their} from the peer"))
            }
        })
    }
}

impl Values for f64 {
    type Element = f64;

    fn elements(&self) -> impl Iterator<Item = &f64> + Clone {
        std::iter::once(self)
    }
}

impl<T: Sample, const R: usize> Values for Array<T, R> {
    type Element = T;

    fn elements(&self) -> impl Iterator<Item = &T> + Clone {
        self.into_iter()
    }
}

impl Values for Array2<f64> {
    type Element = f64;

    fn elements(&self) -> impl Iterator<Item = &f64> + Clone {
        self.iter()
    }
}

impl Values for Matrix4<f64> {
    type Element = f64;

    fn elements(&self) -> impl Iterator<Item = &f64> + Clone {
        self.as_slice().iter()
    }
}
