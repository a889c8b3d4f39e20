//! The cheapest passes for Stockham's FFT, by an estimate of their instructions.

use alloc::vec::Vec;

use super::factors::{divisors, is_prime, rough_part};
use crate::Real;
use crate::fft::paired::EXTENTS;
use crate::fft::paired::table::{LONGEST_DIRECT, LONGEST_WHOLE, MERGING, MOST_SUMS, OPENING};
use crate::simd::lanes::Width;

/// In vector instructions, of which about four finish in a cycle.
pub type Cost = u64;

/// Starting a pass, and waiting for the one before.
const CALL: Cost = 200;
/// The operations of a butterfly of each radix.
const BUTTERFLY: [Cost; LONGEST_WHOLE + 1] = [0, 0, 2, 7, 9, 17, 20, 31, 29, 52, 44, 72, 55, 98, 76, 86, 95];

/// What is transformed.
#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    Complex,
    /// Of odd length, unless it is transformed directly.
    Real,
    /// The columns of a matrix that has so many.
    Columns(usize),
}

impl Signal {
    /// The numbers in a row, after passes whose radices multiply to `done`.
    pub fn row(self, done: usize) -> usize {
        match self {
            Signal::Complex => done,
            Signal::Real => done / 2 + 1,
            Signal::Columns(columns) => done * columns,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// A butterfly, and a transpose.
    Open,
    /// The defining sums.
    Direct,
    /// A convolution for each column.
    Convolve,
    /// Twiddle factors and a butterfly.
    Merge,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub method: Method,
    pub radix: usize,
    pub width: Width,
}

#[derive(Clone)]
pub struct Recipe {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

/// The vectors for rows of so many floats, and how many of them cover a row.
fn covering<T: Real>(floats: usize) -> Option<(Width, Cost)> {
    let width = Width::fitting::<T>(floats);
    (2..=floats).contains(&width.lanes).then(|| (width, floats.div_ceil(width.lanes) as Cost))
}

/// With its loads and stores, and more of those if it overflows the registers.
fn butterfly(radix: usize, width: Width) -> Cost {
    let spills = if width.level.has_many_registers() { 0 } else { 4 * radix.saturating_sub(9) };
    BUTTERFLY[radix] + (4 * radix + spills + 12) as Cost
}

/// The sums that a direct transform makes at once, and how often, for so many vectors of bins.
pub fn direct_groups(vectors: usize) -> [usize; 2] {
    let groups = vectors.div_ceil(MOST_SUMS);
    [vectors.div_ceil(groups), groups]
}

/// The ways to begin with this radix, in a signal that then has so many columns.
fn openings<T: Real>(signal: Signal, radix: usize, columns: usize) -> [Option<(Step, Cost)>; 2] {
    let parts = if signal == Signal::Real { 1 } else { 2 };
    let open = covering::<T>(parts * columns).filter(|_| OPENING[2 - parts].contains(&radix)).map(
        |(width, vectors)| {
            let shuffles = radix as Cost * Cost::from(width.lanes.ilog2() - 1 + 4 * (2 - parts as u32));
            (Step { method: Method::Open, radix, width }, vectors * (butterfly(radix, width) + shuffles))
        },
    );
    let direct = covering::<T>(radix / 2 * 2).filter(|_| radix <= LONGEST_DIRECT).map(|(width, vectors)| {
        let [sums, groups] = direct_groups(vectors as usize);
        // A lone column waits for each sum to finish.
        let term = (2 * parts * (sums + 1)).max(if columns * groups == 1 { 16 } else { 10 });
        let cost = columns * groups * (radix / 2 * term + 12 * parts * sums + 70);
        (Step { method: Method::Direct, radix, width }, cost as Cost)
    });
    [open, direct]
}

impl Recipe {
    /// The defining sums for real samples of an even length, if they are quicker than a complex transform and untangling.
    pub fn direct_real<T: Real>(n: usize) -> Option<Recipe> {
        let [_, direct] = openings::<T>(Signal::Real, n, 1);
        direct
            .filter(|&(_, cost)| cost <= 4 * CALL)
            .map(|(step, cost)| Recipe { steps: alloc::vec![step], cost })
    }

    /// For one of a `block` of signals. There is none without SIMD, or if some row would be shorter than a vector.
    pub fn cheapest<T: Real>(n: usize, signal: Signal, block: usize) -> Option<Recipe> {
        // For each divisor, the cheapest last step that reaches it, with the cost so far.
        let (rough, smooth) = (rough_part(n), divisors(n / rough_part(n)));
        let mut best: Vec<Option<(Step, Cost)>> = Vec::with_capacity(smooth.len());
        for &part in &smooth {
            let done = rough * part;
            let merge = |&radix: &usize| {
                let before =
                    smooth.binary_search(&(part / radix)).ok().filter(|_| part.is_multiple_of(radix))?;
                let is_first = done == radix && matches!(signal, Signal::Columns(_));
                let earlier = if is_first { 0 } else { best[before]?.1 };
                let (width, vectors) = covering::<T>(2 * signal.row(done / radix))?;
                let cost = (n / done) as Cost * vectors * (butterfly(radix, width) + 6 * (radix as Cost - 1));
                Some((Step { method: Method::Merge, radix, width }, earlier + cost))
            };
            let merges = MERGING[usize::from(signal == Signal::Real)].iter().filter_map(merge);
            let openings = match signal {
                Signal::Columns(_) => [None; 2],
                _ => openings::<T>(signal, done, n / done),
            };
            let convolve = (part == 1 && rough > 1 && signal == Signal::Complex).then(|| {
                let step = Step { method: Method::Convolve, radix: rough, width: Width::widest::<T>() };
                (step, (n / rough) as Cost * (Convolution::cheapest::<T>(rough).1 + 4 * rough as Cost))
            });
            let all = merges.chain(openings.into_iter().flatten()).chain(convolve);
            let cheapest =
                all.min_by_key(|&(_, cost)| cost).map(|(step, cost)| (step, cost + CALL / block as Cost));
            best.push(cheapest);
        }
        let (mut steps, mut done, cost) = (Vec::new(), n, (*best.last()?)?.1);
        while done > 1 {
            let (step, _) = best[smooth.binary_search(&(done / rough)).ok()?]?;
            steps.insert(0, step);
            done /= step.radix;
        }
        Some(Recipe { steps, cost })
    }
}

/// How a length with no small factor becomes a cyclic convolution.
#[derive(Clone, Copy)]
pub enum Convolution {
    /// Of one element fewer.
    Rader,
    /// Of this length.
    Bluestein(usize),
}

impl Convolution {
    pub fn cheapest<T: Real>(n: usize) -> (Self, Cost) {
        let lanes = Width::widest::<T>().lanes as Cost;
        let convolving = |m: usize| {
            // Without SIMD, about four operations for each element and bit.
            let transform = Recipe::cheapest::<T>(m, Signal::Complex, 1).map(|recipe| recipe.cost);
            // The methods for a long power of two beat the estimate, and need no second array.
            let share = if m.is_power_of_two() { 13 } else { 16 };
            let transform = transform.unwrap_or(4 * m as Cost * Cost::from(m.ilog2() + 1)) * share / 16;
            2 * transform + 24 * m as Cost / lanes + 3 * CALL
        };
        let least = 2 * n - 1;
        let lengths =
            [1, 3, 5, 7, 9, 15, 25, 27].map(|odd| odd * least.div_ceil(odd).next_power_of_two().max(8));
        let bluestein = lengths.map(|m| (Convolution::Bluestein(m), convolving(m) + 32 * n as Cost / lanes));
        // A convolution within a convolution would never be the cheapest.
        let has_direct = lanes > 1 && n < EXTENTS / 4;
        let roughest = if has_direct { LONGEST_DIRECT / 2 } else { 1 };
        let has_rader = u32::try_from(n).is_ok() && rough_part(n - 1) <= roughest && is_prime(n);
        let rader = has_rader.then(|| (Convolution::Rader, convolving(n - 1) + 10 * n as Cost));
        rader.into_iter().chain(bluestein).min_by_key(|&(_, cost)| cost).unwrap_or(bluestein[0])
    }
}
