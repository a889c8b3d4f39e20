//! Small powers of two: the same three steps as for any length, but with constant shapes, mostly in registers.

use alloc::boxed::Box;
use core::fmt;
use core::panic::{AssertUnwindSafe, RefUnwindSafe};

use crate::fft::formulas::moa;
use crate::fft::paired::views::numbers;
use crate::fft::passes::views::{to_parts, twiddled_columns};
use crate::fft::passes::{Butterfly, Form, Radices, dft, opened, written_as};
use crate::fft::twiddles::{Roots, opening_twiddles};
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Job, Lanes, Pairs, Vector, Width};
use crate::threads::ends::Ends;
use crate::{Real, ShapeError};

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
    pub fn run(&self, ends: &mut Ends<'_, T>, forms: &[Form<T>; 2]) {
        self.formula.run(ends, self.twiddles.as_slice(), forms);
    }
}

/// The transform of one length, on one type of vector.
trait Formula<T>: Sync + RefUnwindSafe {
    fn run(&self, ends: &mut Ends<'_, T>, twiddles: &[T], forms: &[Form<T>; 2]);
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
    fn run(&self, ends: &mut Ends<'_, T>, twiddles: &[T], forms: &[Form<T>; 2]) {
        let proof = *self.0;
        V::compile(
            proof,
            #[inline(always)]
            move || {
                // SAFETY: the ends are this thread's own.
                let (source, mut signal) = unsafe { ends.views::<T, T>() };
                let [from, to] = forms;
                moa! {
                    #![inline]
                    use {numbers, to_parts, twiddled_columns};
                    source, signal: <R {2 * C}>, twiddles: <{2 * C / W} {R / 2} 2 W>;
                    let x = numbers(proof, <1 0 2> transpose <R (2 * C / W) W> reshape source);
                    let down = call@<1>(|x| opened::<V, W, R>(*from, x), <R>, x);
                    let turned = store(twiddled_columns(proof, down, twiddles));
                    let rows = transpose(<C (R / W)> reshape turned);
                    let across = call@<1>(|x| written_as(to.as_callers(), dft::<Lanes<V>, C>(x)), <C>, rows);
                    <1 0 2 3> transpose <C (R / W) 2 W> reshape signal = to_parts(across)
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
