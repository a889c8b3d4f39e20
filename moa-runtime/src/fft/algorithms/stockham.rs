//! Stockham's FFT, for signals and small matrices of any length. Its passes go to and fro between buffers.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::Algorithm;
use crate::fft::formulas::moa;
use crate::fft::norm::Scaling;
use crate::fft::paired::{Kernel, Pass, table};
use crate::fft::passes::Form;
use crate::fft::plan::{Listed, Method, Recipe, Signal, Step, Tuning, direct_groups};
use crate::fft::twiddles::{Roots, root};
use crate::simd::lanes::{WIDEST, rounded};
use crate::threads::ends::{Ends, STACK_BYTES};
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Complex64, Real, ShapeError};

#[derive(Clone)]
pub struct Stockham<T: 'static> {
    steps: Vec<Step>,
    /// The transform of each column, if no pass does the first step.
    convolution: Option<Box<Algorithm<T>>>,
    /// With the numbers that each leaves of a signal.
    passes: Vec<(Pass<T>, usize)>,
    /// The numbers in a buffer of the scratch, and how many of those there are.
    buffers: [usize; 2],
}

impl<T: Real> Stockham<T> {
    /// For up to `block` complex signals or matrices at once.
    pub fn new(recipe: Recipe, signal: Signal, block: usize) -> Result<Self, ShapeError> {
        Self::with_kernels(recipe, signal, block, &|step, key| match step.method {
            Method::Open => table::open(step.width, key),
            Method::Direct => table::direct(step.width, key),
            Method::Merge | Method::Convolve => table::merge(step.width, key),
        })
    }

    /// The forward transform of real samples.
    pub fn of_real(recipe: Recipe, block: usize) -> Result<Self, ShapeError> {
        Self::with_kernels(recipe, Signal::Real, block, &|step, key| match step.method {
            Method::Open => table::open_real(step.width, key),
            Method::Direct => table::direct_real(step.width, key),
            Method::Merge | Method::Convolve => table::merge_real(step.width, key),
        })
    }

    fn with_kernels(
        Recipe { steps, .. }: Recipe,
        signal: Signal,
        block: usize,
        kernel: &dyn Fn(Step, usize) -> Kernel<T>,
    ) -> Result<Self, ShapeError> {
        let n = steps.iter().map(|step| step.radix).product();
        let (roots, mut convolution, mut passes, mut done) = (Roots::new(n)?, None, Vec::new(), 1);
        for &step in &steps {
            let layout = Layout { signal, block, step, done, rest: n / done / step.radix };
            done *= step.radix;
            let pass = match step.method {
                Method::Open => layout.open(kernel(step, step.radix))?,
                Method::Direct => layout.direct(kernel)?,
                Method::Merge => layout.merge(kernel(step, step.radix), &roots)?,
                Method::Convolve => {
                    convolution = Some(Box::new(Algorithm::convolving(step.radix, &Tuning::default())?));
                    continue;
                }
            };
            passes.push((pass, layout.rest * signal.row(done)));
        }
        let longest = passes.iter().map(|&(_, length)| length).max().unwrap_or(0);
        let count = match steps[..] {
            [Step { method: Method::Direct, radix, width }] => usize::from(
                signal == Signal::Complex && direct_groups((radix / 2 * 2).div_ceil(width.lanes))[1] > 1,
            ),
            // No vector overlaps another, so each is written where it was read.
            [Step { method: Method::Merge, width, .. }] => {
                usize::from(!(2 * signal.row(1)).is_multiple_of(width.lanes))
            }
            [_, _] if passes.len() == 2 && block * longest * size_of::<Complex<T>>() <= STACK_BYTES => 0,
            _ => (steps.len() - 1).clamp(1, 2),
        };
        Ok(Stockham {
            steps,
            convolution,
            passes,
            buffers: [(block * longest).next_multiple_of(WIDEST), count],
        })
    }

    pub fn needs(&self) -> Needs {
        let inner = self.convolution.as_ref().map(|inner| inner.needs());
        inner.unwrap_or_default().and_shared(self.buffers[0] * self.buffers[1])
    }

    /// Whether it needs no scratch.
    #[inline]
    pub fn is_small(&self) -> bool {
        self.buffers[1] == 0
    }

    /// [`Self::run`] for such a plan.
    #[inline]
    pub fn run_small(&self, ends: &mut Ends<'_, T>, count: usize, forms: &[Form<T>; 2]) {
        match &self.passes[..] {
            [(only, _)] => only.run(ends, count, forms),
            _ => self.run_twice(ends, count, forms),
        }
    }

    /// Whether it is small, and one result fits the stack.
    #[inline]
    pub fn fits_stack(&self) -> bool {
        self.is_small() && self.buffers[0] * size_of::<Complex<T>>() <= STACK_BYTES
    }

    /// Transforms one signal of such a plan, and takes the result to the target by a further pass.
    #[inline]
    pub fn run_small_and(&self, ends: &mut Ends<'_, T>, forms: &[Form<T>; 2], further: &Pass<T>) {
        let (floats, plain) = (2 * self.passes[self.passes.len() - 1].1, &[Form::Callers(None); 2]);
        // SAFETY: the places of a pass cover its target, which is an operand of formulas only.
        unsafe {
            ends.through_stack(
                floats,
                |ends| self.run_small(ends, 1, forms),
                |ends| further.run(ends, 1, plain),
            )
        }
    }

    /// Only a first pass heeds the form of what it reads.
    #[inline(never)]
    fn run_twice(&self, ends: &mut Ends<'_, T>, count: usize, forms: &[Form<T>; 2]) {
        let [(first, length), (second, _)] = &self.passes[..] else {
            unreachable!("more passes need scratch")
        };
        let from = &[forms[0], Form::Callers(None)];
        // SAFETY: the places of a pass cover its target, which is an operand of formulas only.
        unsafe {
            ends.through_stack(
                2 * count * length,
                |ends| first.run(ends, count, from),
                |ends| second.run(ends, count, forms),
            )
        }
    }

    pub fn run(
        &self,
        ends: &mut Ends<'_, T>,
        count: usize,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let ([from, to], plain, [size, buffers]) = (scaling.forms(), Form::Callers(None), self.buffers);
        let Some(((last, length), mut earlier)) = self.passes.split_last() else { return };
        if buffers == 0 || (self.steps.len() == 1 && !ends.is_in_place()) {
            return self.run_small(ends, count, &[from, to]);
        }
        let (mut full, rest) = shared.split_at_mut(size);
        let (mut free, shared) = rest.split_at_mut(size * (buffers - 1));
        let mut filled = count * length;
        if let Some(inner) = &self.convolution {
            self.convolve(inner, (ends.source(), &mut full[..filled]), scaling.factors()[0], shared, team);
        } else if let Some((first, length)) = earlier.split_off_first() {
            filled = count * length;
            first.run(&mut Ends::apart(ends.source::<T>(), &mut full[..filled]), count, &[from, plain]);
        } else {
            full[..filled].copy_from_slice(ends.source());
        }
        for (pass, length) in earlier {
            pass.run(&mut Ends::apart(&full[..filled], &mut free[..count * length]), count, &[plain; 2]);
            (full, free, filled) = (free, full, count * length);
        }
        last.run(&mut Ends::apart(&full[..filled], ends.target::<T>()), count, &[from, to]);
    }

    /// The first step. The `sign` is that of the imaginary parts.
    #[inline(never)]
    fn convolve(
        &self,
        inner: &Algorithm<T>,
        (signals, rows): (&[Complex<T>], &mut [Complex<T>]),
        sign: T,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (radix, length) = (self.steps[0].radix, self.passes[0].1);
        let (count, columns) = (rows.len() / length, length / radix);
        moa! {
            #![inline]
            signals: <{count} {radix} {columns}>;
            rows = <0 2 1> transpose Complex::new(signals.re, sign * signals.im)
        }
        inner.run(&mut Ends::in_place(rows), count * columns, Scaling::unscaled(false), shared, team);
    }
}

/// Where one step reads and writes, in floats.
struct Layout {
    signal: Signal,
    block: usize,
    step: Step,
    /// The products of the radices before it, and of those after it.
    done: usize,
    rest: usize,
}

impl Layout {
    /// Where a vector starts, of those that cover so many floats.
    fn start(&self, vector: usize, floats: usize) -> usize {
        (vector * self.step.width.lanes).min(floats - self.step.width.lanes)
    }

    /// The floats of an element of the signal, and of a row after this step.
    fn sizes(&self) -> [usize; 2] {
        [if self.signal == Signal::Real { 1 } else { 2 }, 2 * self.signal.row(self.done * self.step.radix)]
    }

    fn open<T: Real>(&self, kernel: Kernel<T>) -> Result<Pass<T>, ShapeError> {
        let [parts, row] = self.sizes();
        let pitch = parts * self.rest;
        let shape = [self.block, 1, pitch.div_ceil(self.step.width.lanes)];
        Pass::new(kernel, self.step.radix, [pitch, row]).with_places(shape, &|[signal, _, vector]| {
            let column = self.start(vector, pitch);
            [signal * self.step.radix * pitch + column, (signal * self.rest + column / parts) * row, 0, 0]
        })
    }

    fn direct<T: Real>(&self, kernel: &dyn Fn(Step, usize) -> Kernel<T>) -> Result<Pass<T>, ShapeError> {
        let (Step { radix, width, .. }, [parts, row]) = (self.step, self.sizes());
        let (half, numbers) = (radix / 2, width.lanes / 2);
        let ([sums, groups], roots) =
            (direct_groups(half.div_ceil(numbers)), Vec::from_iter((0..radix).map(|k| root(k, radix))));
        Pass::new(kernel(self.step, sums), radix, [parts * self.rest, row])
            .with_places([self.block, self.rest, groups], &|[signal, column, group]| {
                let (source, target) = (signal * radix * self.rest + column, signal * self.rest + column);
                [parts * source, target * row, group * half * sums * width.lanes, group * sums * width.lanes]
            })?
            .with_table([groups, half, sums * numbers], &|[group, j, at]| {
                let k = 1 + self.start(group * sums + at / numbers, 2 * half) / 2 + at % numbers;
                let root: Complex64 = roots[(j + 1) * k % radix];
                rounded(if 2 * (j + 1) == radix { root / 2.0 } else { root })
            })
    }

    fn merge<T: Real>(&self, kernel: Kernel<T>, roots: &Roots) -> Result<Pass<T>, ShapeError> {
        let (Step { radix, width, .. }, [_, merged]) = (self.step, self.sizes());
        let (row, is_real) = (2 * self.signal.row(self.done), self.signal == Signal::Real);
        let (vectors, columns) = (row.div_ceil(width.lanes), self.signal.row(1));
        let pitch = if is_real { 2 * self.done } else { row };
        // Before any pass, every twiddle factor is 1.
        let sets = if self.done == 1 { 1 } else { vectors };
        Pass::new(kernel, self.done, [self.rest * row, pitch])
            .with_places([self.block, self.rest, vectors], &|[signal, block, vector]| {
                let (column, target) = (self.start(vector, row), (signal * self.rest + block) * merged);
                let mirror = target + pitch + 2 - width.lanes - column;
                [
                    (signal * radix * self.rest + block) * row + column,
                    target + column,
                    vector % sets * radix * width.lanes,
                    mirror,
                ]
            })?
            .with_table([sets, radix, width.lanes / 2], &|[vector, j, at]| {
                roots.at(j * ((self.start(vector, row) / 2 + at) / columns) * self.rest)
            })
    }
}

impl<T> fmt::Display for Stockham<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, radices) = (self.steps[0], Listed(self.steps.iter().map(|step| step.radix)));
        write!(formatter, "  Stockham's passes: {radices}")?;
        match &self.convolution {
            Some(inner) => write!(formatter, ", the first by\n{inner}"),
            None if first.method == Method::Direct => writeln!(formatter, ", the first by direct sums"),
            None => writeln!(formatter),
        }
    }
}
