//! Orders a circuit's passes so that most of them visit only a part of the matrix.
//!
//! While a qubit is still 0, only the elements without its bits are not zero. And a Hermitian matrix can be
//! [folded](hermitian) into half of its rows for as long as one qubit, the pivot, is idle. So a pass keeps away from such
//! qubits, unless that leaves it too little to do.

use alloc::vec::Vec;

use bytemuck::cast_slice;

use super::action::Step;
use super::bits::members;
use super::passes::{Agenda, Choice, Pass};
use crate::density::formulas::moa;
use crate::density::kernels::hermitian;
use crate::{Complex, Real};

/// A smaller matrix is a few tiles, and would not repay the planning.
pub const LEAST_TOTAL: usize = 8;
/// The least work that repays folding, in the units of an action's cost.
const LEAST_FOLDED_WORK: usize = 100;
/// A pass that avoids this many qubits which are 0 already costs next to nothing.
const MOST_AVOIDED: usize = 2;
/// Zeros are looked for in runs of this many elements. A tile's runs are seldom shorter.
const RUN: usize = 64;

/// Passes that are done on the matrix as it is, or folded at one pivot.
pub struct Phase<'a, T> {
    pub pivot: Option<usize>,
    pub passes: Vec<Pass<'a, T>>,
}

pub fn phases<'a, T: Real>(elements: &[Complex<T>], steps: &[Step<'a, T>], room: usize) -> Vec<Phase<'a, T>> {
    let (total, support) = (elements.len().ilog2() as usize / 2, support(elements));
    let (all, mut unused, mut is_hermitian) = ((1 << total) - 1, !support, None);
    let (mut agenda, mut phases) = (Agenda::new(steps, room), Vec::<Phase<'a, T>>::new());
    while let Some(plain) = agenda.choose(0) {
        let at_zero = unused >> total & all;
        let folded_at = |pivot: usize| Some((Some(pivot), worthwhile(&agenda, 1 << pivot, plain)?));
        let (pivot, choice) = (phases.last().and_then(|phase| folded_at(phase.pivot?)))
            .or_else(|| Some((None, avoiding(&agenda, at_zero, plain)?)))
            .or_else(|| {
                let (work, pivot) = furthest(&agenda, 0, all & !at_zero & hermitian::PIVOTS)?;
                let may_fold = work >= LEAST_FOLDED_WORK
                    && *is_hermitian.get_or_insert_with(|| hermitian::holds(elements, support));
                folded_at(pivot).filter(|_| may_fold)
            })
            .unwrap_or((None, plain));
        unused &= !(choice.qubits << total | choice.qubits);
        let skipped = unused | pivot.map_or(0, |pivot| 1 << (total + pivot));
        let pass = Pass { skipped, ..agenda.take(choice) };
        match phases.last_mut().filter(|phase| phase.pivot == pivot) {
            Some(phase) => phase.passes.push(pass),
            None => phases.push(Phase { pivot, passes: alloc::vec![pass] }),
        }
    }
    phases
}

/// The bits that the offsets of the elements other than zero have between them, and those of a run.
///
/// Only a run that could add a bit is read, so a full matrix costs one run for each bit.
fn support<T: Real>(elements: &[Complex<T>]) -> usize {
    let mut support = RUN - 1;
    for (run, offset) in elements.as_chunks::<RUN>().0.iter().zip((0..).step_by(RUN)) {
        let words = cast_slice::<_, u32>(run);
        if offset & !support != 0 && moa!(#![inline] words: <_>; reduce(|, 0, words)) != 0 {
            support |= offset;
        }
    }
    support
}

/// The candidate that can stay idle, beside those that are, for the most work; and that work.
fn furthest<T: Real>(agenda: &Agenda<'_, '_, T>, idle: usize, candidates: usize) -> Option<(usize, usize)> {
    members(candidates & !idle).map(|qubit| (agenda.reach(idle | 1 << qubit), qubit)).max()
}

/// A pass without the `idle` qubits, if it does half the work of `rival`, which visits twice as much.
fn worthwhile<T: Real>(agenda: &Agenda<'_, '_, T>, idle: usize, rival: Choice) -> Option<Choice> {
    agenda.choose(idle).filter(|choice| 2 * choice.work >= rival.work)
}

/// A pass that leaves some of the qubits which are 0 as they are.
fn avoiding<T: Real>(agenda: &Agenda<'_, '_, T>, at_zero: usize, plain: Choice) -> Option<Choice> {
    let (mut idle, mut best) = (0_usize, None);
    while (idle.count_ones() as usize) < MOST_AVOIDED
        && let Some((_, qubit)) = furthest(agenda, idle, at_zero)
        && let Some(choice) = worthwhile(agenda, idle | 1 << qubit, best.unwrap_or(plain))
    {
        (idle, best) = (idle | 1 << qubit, Some(choice));
    }
    best
}
