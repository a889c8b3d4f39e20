//! The ways to transform real samples, at about half the cost of complex ones.

use alloc::boxed::Box;
use core::fmt;

use super::stockham::Stockham;
use super::whole::Whole;
use super::{Algorithm, LEAST_BATCH};
use crate::fft::formulas::moa;
use crate::fft::norm::Scaling;
use crate::fft::paired::{EXTENTS, Pass, table};
use crate::fft::passes::Form;
use crate::fft::plan::{Recipe, Signal, Tuning};
use crate::fft::twiddles::Roots;
use crate::simd::lanes::{WIDEST, Width, rounded};
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Complex64, Real, ShapeError};

/// A row of bins that fills more vectors than this is quicker by butterflies than by its defining sums.
const MOST_VECTORS: usize = 3;
/// So is a row of fewer samples than this.
const LEAST_DIRECT: usize = 9;

/// Transforms rows of `n` samples to rows of `n / 2 + 1` bins, and back.
#[derive(Clone)]
pub struct RealAlgorithm<T: 'static> {
    length: usize,
    /// The numbers that a block of rows has in the scratch.
    buffer: usize,
    method: Method<T>,
    /// A quicker way forwards for one short row of even length.
    direct: Option<Box<Stockham<T>>>,
}

/// Where there are two passes, the second is for the inverse.
#[derive(Clone)]
enum Method<T: 'static> {
    Whole([Whole<T>; 2]),
    /// For a batch, the product with the matrix of the definition.
    Direct([Pass<T>; 2]),
    /// The even and the odd samples are the two parts of one complex signal of half the length, whose bins are then untangled.
    Halved(Algorithm<T>, [Pass<T>; 2]),
    /// For an odd length. Unfolding the bins gives the Hartley transform, which is its own inverse.
    Odd(Box<Stockham<T>>, Pass<T>),
    /// The samples are made complex.
    Widened(Algorithm<T>),
}

impl<T: Real> RealAlgorithm<T> {
    pub fn new(n: usize) -> Result<Self, ShapeError> {
        Self::on(n, 1, |n, block| Algorithm::new(n, block, &Tuning::default()))
    }

    /// For up to `block` rows at once.
    pub fn for_batches(n: usize, block: usize) -> Result<Self, ShapeError> {
        if let Some(butterflies) = Whole::for_real_batches(n) {
            return Ok(RealAlgorithm {
                length: n,
                buffer: 0,
                direct: None,
                method: Method::Whole(butterflies),
            });
        }
        let width = Width::fitting::<T>(n);
        if block < LEAST_BATCH
            || width.lanes == 1
            || n < LEAST_DIRECT
            || (n + 2).div_ceil(width.lanes) > MOST_VECTORS
        {
            return Self::on(n, block, Algorithm::for_batches);
        }
        let (roots, kernel, floats) = (Roots::new(n)?, table::rows_times_table(width), n / 2 * 2 + 2);
        // Float `at` of the bins.
        let part = |j: usize, at: usize| {
            let root = roots.at::<T>(j * (at / 2) % n);
            if at.is_multiple_of(2) { root.re } else { root.im }
        };
        let forward = Pass::new(kernel, n, [n, floats]).with_matrix([n, floats], &part)?;
        // The imaginary parts that must be zero are left out. Each bin but those stands for its mirror image too.
        let inverse = Pass::new(kernel, n, [floats, n]).with_matrix([n, n], &|row, j| match row {
            0 => T::one(),
            _ if row + 1 == n && n.is_multiple_of(2) => part(j, n),
            _ => part(j, row + 1) + part(j, row + 1),
        })?;
        Ok(RealAlgorithm { length: n, buffer: 0, direct: None, method: Method::Direct([forward, inverse]) })
    }

    fn on(
        n: usize,
        block: usize,
        complex: fn(usize, usize) -> Result<Algorithm<T>, ShapeError>,
    ) -> Result<Self, ShapeError> {
        let h = n / 2;
        let is_odd = n % 2 == 1 && n > table::LONGEST_WHOLE && 4 * n < EXTENTS;
        // The longer butterflies leave most lanes idle, which a batch would fill.
        let (buffer, method) = if let Some(butterflies) =
            Whole::real(n).filter(|_| block < LEAST_BATCH || n <= table::LONGEST_WHOLE)
        {
            (0, Method::Whole(butterflies))
        } else if n.is_multiple_of(2) && h >= 2 {
            let (roots, kernel) = (Roots::new(n)?, table::untangle(Width::fitting::<T>(h / 2 * 2)));
            let weight = |k: usize| rounded::<T>((1.0 - Complex64::I * roots.at::<f64>(k + 1)) / 2.0);
            let forward =
                Pass::new(kernel, h, [n, n + 2]).with_table([1, 1, h / 2], &|[_, _, k]| weight(k))?;
            let inverse =
                Pass::new(kernel, h, [n + 2, n]).with_table([1, 1, h / 2], &|[_, _, k]| weight(k).conj())?;
            (if block > 1 { h } else { 0 }, Method::Halved(complex(h, block)?, [forward, inverse]))
        } else if let Some(recipe) = is_odd.then(|| Self::recipe(n, block)).flatten() {
            let unfold = Pass::new(table::unfold(Width::fitting::<T>(h)), n, [0; 2]);
            (h + 1, Method::Odd(Box::new(Stockham::of_real(recipe, block)?), unfold))
        } else {
            (n, Method::Widened(complex(n, block)?))
        };
        let direct = matches!(method, Method::Halved(..))
            .then(|| Recipe::direct_real::<T>(n))
            .flatten()
            .filter(|_| block == 1);
        let direct = direct.map(|recipe| Stockham::of_real(recipe, 1).map(Box::new)).transpose()?;
        Ok(RealAlgorithm { length: n, buffer: (block * buffer).next_multiple_of(WIDEST), method, direct })
    }

    /// The passes for an odd length, unless a convolution would be quicker.
    fn recipe(n: usize, block: usize) -> Option<Recipe> {
        let widened = Recipe::cheapest::<T>(n, Signal::Complex, block)?.cost + 8 * n as u64;
        Recipe::cheapest::<T>(n, Signal::Real, block).filter(|recipe| recipe.cost < widened)
    }

    pub fn needs(&self) -> Needs {
        let inner = match &self.method {
            Method::Whole(_) | Method::Direct(_) => Needs::default(),
            Method::Halved(algorithm, _) | Method::Widened(algorithm) => algorithm.needs(),
            Method::Odd(passes, _) => passes.needs(),
        };
        inner.and_shared(self.buffer)
    }

    /// The scaling of the complex or the forward transform that does the work.
    #[inline]
    fn inner(&self, scaling: Scaling<T>) -> Scaling<T> {
        match self.method {
            Method::Whole(_) | Method::Direct(_) | Method::Odd(..) => {
                Scaling { is_inverse: false, ..scaling }
            }
            Method::Halved(..) if scaling.is_inverse => {
                Scaling { scale: scaling.scale + scaling.scale, ..scaling }
            }
            Method::Halved(..) | Method::Widened(_) => scaling,
        }
    }

    /// What [`Self::try_small`] takes.
    pub fn forms(&self, scaling: Scaling<T>) -> [Form<T>; 2] {
        self.inner(scaling).forms()
    }

    /// Transforms one row if that needs no scratch, which would take longer to find.
    #[inline]
    pub fn try_small(&self, ends: &mut Ends<'_, T>, is_inverse: bool, forms: &[Form<T>; 2]) -> bool {
        let Method::Whole(butterflies) = &self.method else {
            return self.try_longer(ends, is_inverse, forms);
        };
        butterflies[usize::from(is_inverse)].run_one(ends, forms);
        true
    }

    /// This is apart, so that a call for one butterfly does not pay for its frame.
    #[inline(never)]
    fn try_longer(&self, ends: &mut Ends<'_, T>, is_inverse: bool, forms: &[Form<T>; 2]) -> bool {
        match &self.method {
            _ if let (Some(sums), false) = (&self.direct, is_inverse) => sums.run_small(ends, 1, forms),
            Method::Halved(algorithm, passes) if algorithm.is_small() => {
                self.halved(passes, (ends, 1), is_inverse, |ends| _ = algorithm.try_small(ends, forms))
            }
            Method::Odd(passes, _) if passes.is_small() && !is_inverse => passes.run_small(ends, 1, forms),
            Method::Odd(passes, unfold) if passes.fits_stack() => {
                let plain = &[Form::Callers(None); 2];
                unfold.run(ends, 1, plain);
                passes.run_small_and(&mut Ends::in_place(ends.target::<T>()), forms, unfold);
            }
            _ => return false,
        }
        true
    }

    /// With no buffer between its two steps. Going forwards, that leaves room for only one row.
    #[inline(always)]
    fn halved(
        &self,
        [untangle, tangle]: &[Pass<T>; 2],
        (ends, count): (&mut Ends<'_, T>, usize),
        is_inverse: bool,
        transform: impl FnOnce(&mut Ends<'_, T>),
    ) {
        let plain = &[Form::Callers(None); 2];
        if is_inverse {
            tangle.run(ends, count, plain);
            transform(&mut Ends::in_place(ends.target::<T>()));
        } else {
            transform(&mut ends.cells(0..1, [self.length; 2]));
            untangle.run(
                &mut Ends::in_place(ends.target::<T>()).cells(0..1, [self.length, self.length + 2]),
                1,
                plain,
            );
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
        let (n, h, plain) = (self.length, self.length / 2, &[Form::Callers(None); 2]);
        let (buffer, shared) = shared.split_at_mut(self.buffer);
        let (is_inverse, scaling) = (scaling.is_inverse, self.inner(scaling));
        match (&self.method, is_inverse) {
            (Method::Whole(butterflies), _) => {
                butterflies[usize::from(is_inverse)].run(ends, count, &scaling.forms())
            }
            (Method::Direct(passes), _) => passes[usize::from(is_inverse)].run(ends, count, &scaling.forms()),
            (Method::Halved(algorithm, [untangle, _]), false) if count > 1 => {
                let z = &mut buffer[..count * h];
                algorithm.run(&mut Ends::apart(ends.source::<T>(), z), count, scaling, shared, team);
                untangle.run(&mut Ends::apart(z, ends.target::<T>()), count, plain);
            }
            (Method::Halved(algorithm, passes), _) => {
                self.halved(passes, (ends, count), is_inverse, |ends| {
                    algorithm.run(ends, count, scaling, shared, team)
                })
            }
            (Method::Odd(passes, _), false) => passes.run(ends, count, scaling, shared, team),
            (Method::Odd(passes, unfold), true) => {
                let bins = &mut buffer[..count * (h + 1)];
                unfold.run(ends, count, plain);
                passes.run(&mut Ends::apart(ends.target::<T>(), bins), count, scaling, shared, team);
                unfold.run(&mut Ends::apart(bins, ends.target::<T>()), count, plain);
            }
            (Method::Widened(algorithm), false) => {
                let (z, zero) = (&mut buffer[..count * n], T::zero());
                moa!(samples: <_> = ends.source::<T>(); z = Complex::new(samples, zero));
                algorithm.run(&mut Ends::in_place(z), count, scaling, shared, team);
                moa! {
                    #![inline]
                    z: <{count} {n}>, bins: <{count} {h + 1}> = ends.target::<Complex<T>>();
                    bins = z[.., ..=h];
                    bins[.., 0] = Complex::new(z[.., 0].re, zero)
                }
            }
            (Method::Widened(algorithm), true) => {
                let (z, zero) = (&mut buffer[..count * n], T::zero());
                moa! {
                    z: <{count} {n}>, bins: <{count} {h + 1}> = ends.source::<Complex<T>>();
                    z[.., ..=h] = bins;
                    z[.., 0] = Complex::new(bins[.., 0].re, zero);
                    z[.., h + 1..] = rev@<1>(bins[.., 1..n - h]).conj()
                }
                algorithm.run(&mut Ends::in_place(z), count, scaling, shared, team);
                moa!(z: <_>, samples: <_> = ends.target::<T>(); samples = z.re);
            }
        }
    }
}

impl<T> fmt::Display for RealAlgorithm<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.method {
            Method::Whole([forward, _]) => forward.fmt(formatter),
            Method::Direct(_) => writeln!(formatter, "  direct sums of length {}", self.length),
            Method::Halved(algorithm, _) => {
                if self.direct.is_some() {
                    writeln!(formatter, "  one row forwards by direct sums, and else")?;
                }
                write!(formatter, "  by a complex transform of length {}:\n{algorithm}", self.length / 2)
            }
            Method::Odd(passes, _) => write!(formatter, "  by passes over half of the bins:\n{passes}"),
            Method::Widened(algorithm) => {
                write!(formatter, "  by a complex transform of length {}:\n{algorithm}", self.length)
            }
        }
    }
}
