//! Small powers of two: the same three steps as for any length, but with constant shapes, mostly in registers.

use core::fmt;

use super::butterfly::{Butterfly, Radices, dft, twiddled};
use super::forms::{Form, read_as, written_as};
use super::norm::Scaling;
use super::roots::{Roots, twiddles};
use crate::aligned::Aligned;
use crate::lanes::{Job, Lanes, Vector, Width};
use crate::simd::Level;
use crate::{Complex, Real, ShapeError, moa};

#[derive(Clone)]
pub struct Small<T> {
    shape: [usize; 2],
    level: Level,
    twiddles: Aligned<T>,
}

impl<T: Real> Small<T> {
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let Width { level, lanes } = Width::widest::<T>();
        let shape @ [rows, columns] = match n {
            16 => [4, 4],
            32 => [8, 4],
            64 => [8, 8],
            128 => [8, 16],
            // With fewer registers, two butterflies of 16 are slower than four passes.
            256 if level.has_many_registers() => [16, 16],
            _ => return Ok(None),
        };
        Ok(Some(Small {
            shape,
            level,
            twiddles: twiddles(&Roots::new(n)?, shape, lanes.min(rows).min(columns))?,
        }))
    }

    #[inline]
    pub fn run(&self, signal: &mut [Complex<T>], scaling: Scaling<T>) {
        let (level, twiddles) = (self.level, self.twiddles.as_slice());
        match signal.len() {
            16 => T::on_4_lanes(level, Whole::<T, 4, 4> { signal, twiddles, scaling }),
            32 => T::on_4_lanes(level, Whole::<T, 8, 4> { signal, twiddles, scaling }),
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
        if const { R * C == 256 && (W == 1 || size_of::<V>() == 32) } {
            unreachable!("it is planned only with many registers");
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
                            signal: <R C>, twiddles: <{C / W} R 2 W>;
                            fn vectors(a, rows, columns) = <1 0 2> transpose <rows (columns / W) W> reshape a;
                            fn lanes(a) = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, a);
                            let x = lanes(vectors(signal, R, C));
                            let w = <(C / W) R> reshape call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, twiddles);
                            let down = call@<1 1>(|x, w| twiddled(dft(read_as(from, x)), w), <R>, x, w);
                            let turned = call@<1>(Lanes::transposed, <W>, <(R / W) W> reshape@<1 1> down);
                            let kept = store(call@<0>(Lanes::to_memory, <W>, turned));
                            let rows = C reshape@<0 2> <1 0 2> transpose lanes(kept);
                            let across = call@<1>(|x| written_as(to, dft::<V, C>(x)), <C>, rows);
                            vectors(signal, C, R) = call@<0>(Lanes::to_memory, <W>, across)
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
