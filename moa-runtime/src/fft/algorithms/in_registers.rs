//! Small powers of two: the same three steps as for any length, but with constant shapes, mostly in registers.

use alloc::boxed::Box;
use core::fmt;
use core::panic::{AssertUnwindSafe, RefUnwindSafe};

use bytemuck::cast_slice_mut;

use crate::fft::formulas::moa;
use crate::fft::norm::Scaling;
use crate::fft::passes::{Butterfly, Form, Radices, dft, opened, written_as};
use crate::fft::twiddles::{Roots, opening_twiddles};
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Job, Lanes, Pairs, Vector, Width};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct InRegisters<T: 'static> {
    shape: [usize; 2],
    formula: &'static dyn Formula<T>,
    twiddles: Aligned<T>,
}

impl<T: Real> InRegisters<T> {
    pub fn new(n: usize) -> Result<Option<Self>, ShapeError> {
        let Width { level, lanes } = Width::widest::<T>();
        let (shape @ [rows, _], formula) = match n {
            _ if lanes == 1 => return Ok(None),
            16 => T::on_4_lanes(level, Shape::<4, 4>),
            32 => T::on_8_lanes(level, Shape::<8, 4>),
            64 => T::on_8_lanes(level, Shape::<8, 8>),
            128 => T::on_8_lanes(level, Shape::<8, 16>),
            256 => T::on_16_lanes(level, Shape::<16, 16>),
            _ => return Ok(None),
        };
        Ok(Some(InRegisters {
            shape,
            formula,
            twiddles: opening_twiddles(&Roots::new(n)?, shape, lanes.min(rows))?,
        }))
    }

    #[inline]
    pub fn run(&self, signal: &mut [Complex<T>], scaling: Scaling<T>) {
        self.formula.run(signal, self.twiddles.as_slice(), scaling);
    }
}

/// The transform of one length, on one type of vector.
trait Formula<T>: Sync + RefUnwindSafe {
    fn run(&self, signal: &mut [Complex<T>], twiddles: &[T], scaling: Scaling<T>);
}

/// Chooses the formula for a signal that is viewed as `<R C>`.
struct Shape<const R: usize, const C: usize>;

impl<T: Real, const R: usize, const C: usize> Job<T> for Shape<R, C>
where
    Radices: Butterfly<R> + Butterfly<C>,
{
    type Output = ([usize; 2], &'static dyn Formula<T>);

    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> Self::Output {
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        }
        // A proof has no size, so nothing is allocated.
        ([R, C], Box::leak(Box::new(Whole::<V, W, R, C>(AssertUnwindSafe(proof)))))
    }
}

struct Whole<V: Vector<W>, const W: usize, const R: usize, const C: usize>(AssertUnwindSafe<V::Proof>);

impl<T: Real, V: Vector<W, Real = T>, const W: usize, const R: usize, const C: usize> Formula<T>
    for Whole<V, W, R, C>
where
    Radices: Butterfly<R> + Butterfly<C>,
{
    fn run(&self, signal: &mut [Complex<T>], twiddles: &[T], scaling: Scaling<T>) {
        let proof = *self.0;
        V::compile(
            proof,
            #[inline(always)]
            move || {
                let mut pass = {
                    #[cfg_attr(inlined_fft, inline(always))]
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

impl<T> fmt::Display for InRegisters<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns] = self.shape;
        writeln!(
            formatter,
            "  one pass over <{rows} {columns}>: radix {rows}, twiddle and transpose, radix {columns}"
        )
    }
}
