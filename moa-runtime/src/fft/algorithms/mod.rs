//! The ways to transform a length, each of which is an order of passes, and the choice among them.

mod blocked;
mod bluestein;
mod columns;
mod convolution;
mod cosine;
mod four_step;
mod in_cache;
mod in_registers;
mod rader;
mod real;
mod squares;
mod stockham;
mod whole;

use alloc::boxed::Box;
use core::fmt;

use self::blocked::Blocked;
use self::bluestein::Bluestein;
use self::columns::Columns;
pub use self::cosine::Cosine;
use self::four_step::FourStep;
use self::in_cache::InCache;
use self::in_registers::InRegisters;
use self::rader::Rader;
pub use self::real::RealAlgorithm;
use self::stockham::Stockham;
use self::whole::Whole;
use super::norm::Scaling;
use super::paired::EXTENTS;
use super::paired::table::LONGEST_WHOLE;
use super::passes::Form;
use super::plan::{Convolution, Method, Recipe, Signal, Tuning, best_shape, is_smooth};
use crate::fft::formulas::moa;
use crate::simd::lanes::{WIDEST, Width};
use crate::threads::ends::Ends;
use crate::threads::scratch::Needs;
use crate::threads::team::Team;
use crate::{Complex, Real, ShapeError};

/// From here, passes on separate real and imaginary parts repay the shuffles that part them.
const LEAST_IN_CACHE: usize = 256;
/// A longer signal, with the buffers and the tables of Stockham's passes, would leave the second cache.
const STOCKHAM_BYTES: usize = 192 << 10;
/// Stockham's passes over columns have a table as large as the matrix, and all should stay in the first cache.
const MATRIX_BYTES: usize = 8 << 10;
/// A block of so many signals fills the widest vector.
const LEAST_BATCH: usize = WIDEST / 2;
/// A longer column leaves no room in the cache for a panel of them.
const LONGEST_COLUMN: usize = 1 << 13;

/// Transforms cells that lie one after another: signals, or the columns of matrices.
#[derive(Clone)]
#[repr(u8)]
pub enum Algorithm<T: 'static> {
    /// A length of 0 or 1.
    Identity,
    Whole(Whole<T>),
    InRegisters(InRegisters<T>),
    Stockham(Box<Stockham<T>>),
    InCache(Box<InCache<T>>),
    FourStep(Box<FourStep<T>>),
    Blocked(Box<Blocked<T>>),
    Rader(Box<Rader<T>>),
    Bluestein(Box<Bluestein<T>>),
    /// With the columns of a matrix.
    Columns(Box<Columns<T>>, usize),
}

impl<T: Real> Algorithm<T> {
    /// For up to `block` signals of length `n` at once.
    pub fn new(n: usize, block: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        if n < 2 {
            return Ok(Self::Identity);
        }
        if tuning.leaves_free::<T>(n) {
            // Stockham's passes do a whole batch in one call, and fill the lanes that a long butterfly leaves idle.
            if let Some(plan) = Whole::new(n).filter(|_| block < LEAST_BATCH || n <= LONGEST_WHOLE) {
                return Ok(Self::Whole(plan));
            }
            if (block < LEAST_BATCH || n >= LEAST_IN_CACHE / 2)
                && let Some(plan) = InRegisters::new(n)?
            {
                return Ok(Self::InRegisters(plan));
            }
            if n >= LEAST_IN_CACHE
                && is_smooth(n)
                && let Some(plan) = InCache::new(n)?
            {
                return Ok(Self::InCache(Box::new(plan)));
            }
            if let Some(recipe) = Self::recipe(n, block) {
                return Ok(Self::Stockham(Box::new(Stockham::new(recipe, Signal::Complex, block)?)));
            }
        }
        if !is_smooth(n) {
            return Self::convolving(n, tuning);
        }
        Ok(match tuning.blocking::<T>(n) {
            Some(blocking) => Self::Blocked(Box::new(Blocked::new(n, blocking, tuning.radix)?)),
            None => {
                let shape = best_shape(n, tuning.radix, Width::widest::<T>().lanes);
                Self::FourStep(Box::new(FourStep::new(shape, tuning)?))
            }
        })
    }

    /// Stockham's passes, unless another method suits the length better.
    fn recipe(n: usize, block: usize) -> Option<Recipe> {
        let is_short = match is_smooth(n) {
            // The rows of a long power of two would share a few sets of the cache.
            true if n.is_power_of_two() => n < LEAST_IN_CACHE,
            true => n * size_of::<Complex<T>>() <= STOCKHAM_BYTES,
            false => n < EXTENTS / 4,
        };
        let recipe = is_short.then(|| Recipe::cheapest::<T>(n, Signal::Complex, block))??;
        (recipe.steps.len() > 1 || recipe.steps[0].method != Method::Convolve).then_some(recipe)
    }

    fn convolving(n: usize, tuning: &Tuning) -> Result<Self, ShapeError> {
        Ok(match Convolution::cheapest::<T>(n).0 {
            Convolution::Rader => Self::Rader(Box::new(Rader::new(n, tuning)?)),
            Convolution::Bluestein(m) => Self::Bluestein(Box::new(Bluestein::new(n, m, tuning)?)),
        })
    }

    /// The same where there may be many, so that the shortest take a lane each.
    pub fn for_batches(n: usize, block: usize) -> Result<Self, ShapeError> {
        match Whole::for_batches(n) {
            Some(plan) => Ok(Self::Whole(plan)),
            None => Self::new(n, block, &Tuning::default()),
        }
    }

    /// For the columns of up to `block` matrices at once, in an array of `count` elements, if they can share vectors.
    pub fn for_columns(
        shape @ [n, pitch]: [usize; 2],
        block: usize,
        count: usize,
    ) -> Result<Option<Self>, ShapeError> {
        let signal = Signal::Columns(pitch);
        let has_lanes = is_smooth(n) && n <= LONGEST_COLUMN && pitch >= WIDEST / 2;
        let is_small =
            n * pitch * size_of::<Complex<T>>() <= if has_lanes { MATRIX_BYTES } else { 4 * MATRIX_BYTES };
        if let Some(recipe) = is_small.then(|| Recipe::cheapest::<T>(n, signal, block)).flatten() {
            return Ok(Some(Self::Stockham(Box::new(Stockham::new(recipe, signal, block)?))));
        }
        let columns = has_lanes.then(|| Columns::new(shape, count, &Tuning::default())).transpose()?;
        Ok(columns.map(|columns| Self::Columns(Box::new(columns), pitch)))
    }

    pub fn needs(&self) -> Needs {
        match self {
            Self::Identity | Self::Whole(_) | Self::InRegisters(_) => Needs::default(),
            Self::Stockham(plan) => plan.needs(),
            Self::FourStep(plan) => Needs { shared: plan.shared_len(), own: plan.own_len() },
            Self::InCache(plan) => Needs { shared: plan.shared_len(), own: 0 },
            Self::Blocked(plan) => Needs { shared: 0, own: plan.own_len() },
            Self::Rader(plan) => plan.needs(),
            Self::Bluestein(plan) => plan.needs(),
            Self::Columns(plan, _) => Needs { shared: 0, own: plan.in_place_len() },
        }
    }

    /// Whether [`Self::try_small`] will.
    #[inline]
    fn is_small(&self) -> bool {
        match self {
            Self::Stockham(plan) => plan.is_small(),
            _ => matches!(self, Self::Whole(_) | Self::InRegisters(_)),
        }
    }

    /// Transforms one signal if that needs no scratch, which would take longer to find.
    #[inline]
    pub fn try_small(&self, ends: &mut Ends<'_, T>, forms: &[Form<T>; 2]) -> bool {
        match self {
            Self::Whole(plan) => plan.run_one(ends, forms),
            Self::InRegisters(plan) => plan.run(ends, forms),
            Self::Stockham(plan) if plan.is_small() => plan.run_small(ends, 1, forms),
            _ => return false,
        }
        true
    }

    /// Transforms `count` cells.
    pub fn run(
        &self,
        ends: &mut Ends<'_, T>,
        count: usize,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        match self {
            Self::Stockham(plan) => plan.run(ends, count, scaling, shared, team),
            Self::Whole(plan) => plan.run(ends, count, &scaling.forms()),
            _ if count == 1 => self.run_one(ends, scaling, shared, team),
            _ => {
                let lengths = [ends.lengths()[0] / count; 2];
                for cell in 0..count {
                    self.run_one(&mut ends.cells(cell..cell + 1, lengths), scaling, shared, team);
                }
            }
        }
    }

    #[inline(always)]
    fn run_one(
        &self,
        ends: &mut Ends<'_, T>,
        scaling: Scaling<T>,
        shared: &mut [Complex<T>],
        team: &mut Team<'_, Complex<T>>,
    ) {
        match self {
            Self::Identity => moa!(#![inline] signal: <_> = ends.filled::<T>(); signal *= scaling.scale),
            Self::Whole(plan) => plan.run_one(ends, &scaling.forms()),
            Self::InRegisters(plan) => plan.run(ends, &scaling.forms()),
            Self::Stockham(plan) => plan.run(ends, 1, scaling, shared, team),
            Self::FourStep(plan) => plan.run(ends, scaling.forms(), &mut shared[..plan.shared_len()], team),
            Self::InCache(plan) => plan.run(ends, scaling, &mut shared[..plan.shared_len()]),
            Self::Blocked(plan) => plan.run(ends, scaling.forms(), team),
            Self::Rader(plan) => plan.run(ends, scaling, shared, team),
            Self::Bluestein(plan) => plan.run(ends, scaling, shared, team),
            Self::Columns(plan, pitch) => plan.in_place((ends.filled(), *pitch), scaling.forms(), team),
        }
    }
}

impl<T> fmt::Display for Algorithm<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identity => writeln!(formatter, "  no passes"),
            Self::Whole(plan) => plan.fmt(formatter),
            Self::InRegisters(plan) => plan.fmt(formatter),
            Self::Stockham(plan) => plan.fmt(formatter),
            Self::InCache(plan) => plan.fmt(formatter),
            Self::FourStep(plan) => plan.fmt(formatter),
            Self::Blocked(plan) => plan.fmt(formatter),
            Self::Rader(plan) => plan.fmt(formatter),
            Self::Bluestein(plan) => plan.fmt(formatter),
            Self::Columns(plan, _) => writeln!(formatter, "  a column in each lane: {plan}"),
        }
    }
}
