//! Gathers steps into passes over memory. The steps of one pass have few qubits between them.

use alloc::vec::Vec;

use super::action::{Action, Step};
use super::bits::{members, set_of};
use crate::Real;

/// How many steps ahead a pass looks.
const WINDOW: usize = 512;

pub struct Pass<'a, T> {
    pub qubits: Vec<usize>,
    pub steps: Vec<Step<'a, T>>,
}

struct Waiting<'a, T> {
    step: Step<'a, T>,
    qubits: usize,
    /// Nothing, if it needs a pass to itself.
    cost: Option<usize>,
}

/// Whether a step on these qubits can be done on the `free` ones. If not, neither can a later step on any of its own.
#[inline]
pub fn takes_turn(qubits: usize, free: &mut usize) -> bool {
    let fits = qubits & !*free == 0;
    *free &= if fits { !0 } else { !qubits };
    fits
}

impl<T> Waiting<'_, T> {
    fn takes_turn(&self, free: &mut usize) -> bool {
        *free &= if self.cost.is_some() { !0 } else { !self.qubits };
        takes_turn(self.qubits, free)
    }
}

/// The work that a pass on these qubits would do.
fn gain<T>(window: &[Waiting<'_, T>], mut free: usize) -> usize {
    let turn = |waiting: &Waiting<'_, T>| {
        (free != 0).then(|| usize::from(waiting.takes_turn(&mut free)) * waiting.cost.unwrap_or(0))
    };
    window.iter().map_while(turn).sum()
}

/// The qubits with those of one more step, which gains the most for each qubit that it adds.
fn grown<T>(window: &[Waiting<'_, T>], qubits: usize, room: usize) -> Option<usize> {
    let (before, mut free, mut unseen) = (gain(window, qubits), qubits, !0);
    let mut best = (0, None);
    for waiting in window {
        if waiting.takes_turn(&mut free) || waiting.qubits & unseen == 0 {
            continue;
        }
        unseen &= !waiting.qubits;
        let more = qubits | waiting.qubits;
        if more != qubits && more.count_ones() as usize <= room {
            let rate = 60 * (gain(window, more) - before) / (more ^ qubits).count_ones() as usize;
            best = if rate > best.0 { (rate, Some(more)) } else { best };
        }
    }
    best.1
}

/// Keeps the order of the steps on each qubit. A pass has at most `room` qubits, unless its first step has more.
pub fn gather<'a, T: Real>(steps: &[Step<'a, T>], room: usize) -> Vec<Pass<'a, T>> {
    let mut later = steps.iter().map(|&step| Waiting {
        step,
        qubits: set_of(step.qubits),
        cost: (!matches!(step.action, Action::Kraus(_))).then(|| step.action.cost()),
    });
    let (mut window, mut passes) = (Vec::new(), Vec::new());
    loop {
        window.extend(later.by_ref().take(WINDOW - window.len()));
        let Some(first) = window.first() else { return passes };
        if first.cost.is_none() {
            let step = window.remove(0).step;
            passes.push(Pass { qubits: step.qubits.to_vec(), steps: alloc::vec![step] });
            continue;
        }
        let mut qubits = first.qubits;
        while let Some(more) = grown(&window, qubits, room) {
            qubits = more;
        }
        let mut free = qubits;
        let steps =
            window.extract_if(.., |waiting| waiting.takes_turn(&mut free)).map(|waiting| waiting.step);
        passes.push(Pass { qubits: members(qubits).collect(), steps: steps.collect() });
    }
}
