//! The shortest signals, which are one butterfly each.

use core::fmt;

use crate::Real;
use crate::fft::paired::table::{self, LONGER_SINGLES, LONGEST_WHOLE, NARROW_BYTES};
use crate::fft::paired::{Kernel, Pass};
use crate::fft::passes::Form;
use crate::simd::lanes::Width;
use crate::threads::ends::Ends;

#[derive(Clone)]
pub struct Whole<T: 'static> {
    length: usize,
    /// The floats in a row of the source, and in one of the target.
    floats: [usize; 2],
    single: Pass<T>,
    /// For batches: a pass over groups of rows, and the logarithm of the rows in a group.
    abreast: Option<(Pass<T>, u32)>,
}

/// The vectors for one signal, if there is SIMD.
fn narrow<T: Real>() -> Option<Width> {
    Some(Width::fitting::<T>(NARROW_BYTES / size_of::<T>())).filter(|width| width.lanes > 1)
}

impl<T: Real> Whole<T> {
    fn of(kernel: Kernel<T>, length: usize, floats: [usize; 2]) -> Self {
        Whole { length, floats, single: Pass::new(kernel, length, floats), abreast: None }
    }

    fn and_abreast(self, kernel: fn(Width, usize) -> Kernel<T>) -> Self {
        let width = Width::widest::<T>();
        let pass = Pass::new(kernel(width, self.length), self.length, self.floats);
        Whole { abreast: Some((pass, width.lanes.ilog2() - 1)), ..self }
    }

    pub fn new(n: usize) -> Option<Self> {
        let width =
            narrow::<T>().filter(|_| (2..=LONGEST_WHOLE).contains(&n) || LONGER_SINGLES.contains(&n))?;
        Some(Self::of(table::single(width, n), n, [2 * n; 2]))
    }

    pub fn for_batches(n: usize) -> Option<Self> {
        Self::new(n).filter(|_| n <= LONGEST_WHOLE).map(|whole| whole.and_abreast(table::abreast))
    }

    /// From real samples to their bins, and back.
    pub fn real(n: usize) -> Option<[Self; 2]> {
        let (width, floats) = (narrow::<T>()?, n / 2 * 2 + 2);
        let [forward, inverse] = match n % 2 {
            0 if (2..=2 * LONGEST_WHOLE).contains(&n) => {
                [table::even(width, n), table::inverse_even(width, n)]
            }
            1 if (2..=LONGEST_WHOLE).contains(&n) => [table::odd(width, n), table::inverse_odd(width, n)],
            _ => return None,
        };
        Some([Self::of(forward, n, [n, floats]), Self::of(inverse, n, [floats, n])])
    }

    pub fn for_real_batches(n: usize) -> Option<[Self; 2]> {
        let [forward, inverse] = Self::real(n).filter(|_| n.is_multiple_of(2) && n <= LONGEST_WHOLE)?;
        Some([forward.and_abreast(table::even_abreast), inverse.and_abreast(table::inverse_even_abreast)])
    }

    #[inline]
    pub fn run_one(&self, ends: &mut Ends<'_, T>, forms: &[Form<T>; 2]) {
        self.single.run(ends, 1, forms);
    }

    pub fn run(&self, ends: &mut Ends<'_, T>, count: usize, forms: &[Form<T>; 2]) {
        let mut done = 0;
        if let Some((pass, bits)) = self.abreast.as_ref().filter(|(_, bits)| count >> bits > 0) {
            done = count >> bits << bits;
            pass.run(&mut ends.cells(0..done, self.floats), count >> bits, forms);
        }
        // Only the kernels for real rows have a loop over them.
        if self.floats[0] == self.floats[1] {
            (done..count).for_each(|row| self.run_one(&mut ends.cells(row..row + 1, self.floats), forms));
        } else if done < count {
            self.single.run(&mut ends.cells(done..count, self.floats), count - done, forms);
        }
    }
}

impl<T> fmt::Display for Whole<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lanes = if self.abreast.is_some() { ", with a row in each lane" } else { "" };
        writeln!(formatter, "  one butterfly of length {}{lanes}", self.length)
    }
}
