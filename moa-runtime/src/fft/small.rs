//! Small powers of two: the same three steps as for any length, but with constant shapes, mostly in registers.

use core::fmt;

use super::butterfly::{Butterfly, Radices, dft};
use super::roots::{Roots, Twiddles};
use crate::lanes::{Job, Lanes, Vector, WIDEST};
use crate::simd::Level;
use crate::{Complex, Real, ShapeError, moa};

#[derive(Clone)]
pub struct Small<T> {
    shape: [usize; 2],
    twiddles: Twiddles<T>,
}

impl<T: Real> Small<T> {
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let shape @ [rows, columns] = match n {
            16 => [4, 4],
            32 => [8, 4],
            64 => [8, 8],
            128 => [16, 8],
            256 => [16, 16],
            _ => return Ok(None),
        };
        Ok(Some(Small { shape, twiddles: Twiddles::new(&Roots::new(n)?, rows, columns)? }))
    }

    /// `factors` multiply the imaginary parts on the way in, and each part on the way out.
    #[inline]
    pub fn run(&self, signal: &mut [Complex<T>], factors: [T; 3]) {
        let (level, twiddles) = (Level::current(), &self.twiddles);
        match signal.len() {
            16 => T::on_4_lanes(level, Whole::<T, 4, 4> { signal, twiddles, factors }),
            32 => T::on_4_lanes(level, Whole::<T, 8, 4> { signal, twiddles, factors }),
            64 => T::on_8_lanes(level, Whole::<T, 8, 8> { signal, twiddles, factors }),
            128 => T::on_8_lanes(level, Whole::<T, 16, 8> { signal, twiddles, factors }),
            _ => T::on_16_lanes(level, Whole::<T, 16, 16> { signal, twiddles, factors }),
        }
    }
}

/// The transform of a signal that is viewed as `<R C>`.
struct Whole<'a, T, const R: usize, const C: usize> {
    signal: &'a mut [Complex<T>],
    twiddles: &'a Twiddles<T>,
    factors: [T; 3],
}

impl<T: Real, const R: usize, const C: usize> Job<T> for Whole<'_, T, R, C>
where
    Radices: Butterfly<R> + Butterfly<C>,
{
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        V::compile(
            proof,
            #[inline(always)]
            || {
                let Whole { signal, twiddles, factors: [sign, re_scale, im_scale] } = self;
                moa! {
                    #![inline]
                    signal: <R C>, re: <R WIDEST> = twiddles.re, im: <R WIDEST> = twiddles.im;
                    fn vectors(a, rows, columns) = <1 0 2> transpose <rows (columns / W) W> reshape a;
                    fn factors(a) = vectors(C take@<0 1> a, R, C);
                    let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, vectors(signal, R, C));
                    let w = call@<1 1>(|re, im| Lanes::<V>::from_parts(proof, re, im), <>, factors(re), factors(im));
                    let down = call@<1>(dft::<V, R>, <R>, x.split().stretched(T::one(), sign)) * w;
                    let turned = store(<1 0 2> transpose call@<1>(Lanes::transposed, <W>, <(C / W) (R / W) W> reshape down));
                    let across = call@<1>(dft::<V, C>, <C>, <(R / W) C> reshape turned);
                    vectors(signal, C, R) = call@<0>(Lanes::to_memory, <W>, across.stretched(re_scale, im_scale).joined())
                }
            },
        );
    }
}

impl<T> fmt::Display for Small<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns] = self.shape;
        writeln!(
            formatter,
            "  one pass over <{rows} {columns}>: radix {rows}, twiddle and transpose, radix {columns}"
        )
    }
}
