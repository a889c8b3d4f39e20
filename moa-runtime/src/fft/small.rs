//! Small powers of two: the same three steps as for any length, but with constant shapes, mostly in registers.

use core::fmt;

use bytemuck::cast_slice_mut;

use super::butterfly::{Butterfly, Radices, dft};
use super::forms::{Form, written_as};
use super::norm::Scaling;
use super::opening::{opened, opening_twiddles};
use super::roots::Roots;
use crate::fft::formulas::moa;
use crate::simd::Level;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Job, Lanes, Pairs, Vector, Width};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Small<T> {
    shape: [usize; 2],
    level: Level,
    twiddles: Aligned<T>,
}

impl<T: Real> Small<T> {
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let Width { level, lanes } = Width::widest::<T>();
        let shape @ [rows, _] = match n {
            _ if lanes == 1 => return Ok(None),
            16 => [4, 4],
            32 => [8, 4],
            64 => [8, 8],
            128 => [8, 16],
            256 => [16, 16],
            _ => return Ok(None),
        };
        Ok(Some(Small { shape, level, twiddles: opening_twiddles(&Roots::new(n)?, shape, lanes.min(rows))? }))
    }

    #[inline]
    pub fn run(&self, signal: &mut [Complex<T>], scaling: Scaling<T>) {
        let (level, twiddles) = (self.level, self.twiddles.as_slice());
        match signal.len() {
            16 => T::on_4_lanes(level, Whole::<T, 4, 4> { signal, twiddles, scaling }),
            32 => T::on_8_lanes(level, Whole::<T, 8, 4> { signal, twiddles, scaling }),
            64 => T::on_8_lanes(level, Whole::<T, 8, 8> { signal, twiddles, scaling }),
            128 => T::on_8_lanes(level, Whole::<T, 8, 16> { signal, twiddles, scaling }),
            _ => T::on_16_lanes(level, Whole::<T, 16, 16> { signal, twiddles, scaling }),
        }
    }
}

/// The transform of a signal that is viewed as `<R C>`.
struct Whole<'a, T, const R: usize, const C: usize> {
    signal: &'a mut [Complex<T>],
    twiddles: &'a [T],
    scaling: Scaling<T>,
}

impl<T: Real, const R: usize, const C: usize> Job<T> for Whole<'_, T, R, C>
where
    Radices: Butterfly<R> + Butterfly<C>,
{
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        }
        V::compile(
            proof,
            #[inline(always)]
            || {
                let Whole { signal, twiddles, scaling } = self;
                let mut pass = {
                    #[inline(always)]
                    |from, to| {
                        moa! {
                            #![inline]
                            signal: <R {2 * C}> = cast_slice_mut::<_, T>(signal), twiddles: <{2 * C / W} {R / 2} 2 W>;
                            let vectors = <1 0 2> transpose <R (2 * C / W) W> reshape signal;
                            let x = call@<1>(|memory| Pairs(V::from_array(proof, memory)), <>, vectors);
                            let parts = <(R / 2) 2> reshape@<1 1> call@<1>(|x| opened::<V, W, R>(from, x), <R>, x);
                            let w = call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, twiddles);
                            let turned = store(call@<1>(|[re, im]| Lanes { re, im }, <>, parts) * w);
                            let rows = transpose(<C (R / W)> reshape turned);
                            let across = call@<1>(|x| written_as(to, dft::<Lanes<V>, C>(x)), <C>, rows);
                            <1 0 2 3> transpose <C (R / W) 2 W> reshape signal = call@<0>(Lanes::to_parts, <2 W>, across)
                        }
                    }
                };
                if scaling.is_inverse || scaling.scale != T::one() {
                    let [sign, re, im] = scaling.factors();
                    pass(Form::Callers(Some([T::one(), sign])), Form::Callers(Some([re, im])))
                } else {
                    pass(Form::Callers(None), Form::Callers(None))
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
