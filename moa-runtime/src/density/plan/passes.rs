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
    /// Bits of an offset. The elements that have any of them need not be visited.
    pub skipped: usize,
}

/// A pass that could be the next.
#[derive(Clone, Copy)]
pub struct Choice {
    pub qubits: usize,
    pub work: usize,
    /// The place of its one step, if that needs a pass to itself.
    alone: Option<usize>,
}

/// The steps that are still to do.
pub struct Agenda<'a, 'b, T> {
    window: Vec<Waiting<'a, T>>,
    later: &'b [Step<'a, T>],
    room: usize,
}

#[derive(Clone, Copy)]
struct Waiting<'a, T> {
    step: Step<'a, T>,
    qubits: usize,
    cost: usize,
    needs_own_pass: bool,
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
        *free &= if self.needs_own_pass { !self.qubits } else { !0 };
        takes_turn(self.qubits, free)
    }
}

/// The work that a pass on these qubits would do.
fn gain<T>(window: &[Waiting<'_, T>], mut free: usize) -> usize {
    let turn = |waiting: &Waiting<'_, T>| {
        (free != 0).then(|| usize::from(waiting.takes_turn(&mut free)) * waiting.cost)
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

impl<'a, 'b, T: Real> Agenda<'a, 'b, T> {
    /// A pass has at most `room` qubits, unless its first step has more.
    pub fn new(steps: &'b [Step<'a, T>], room: usize) -> Self {
        let mut agenda = Agenda { window: Vec::new(), later: steps, room };
        agenda.fill();
        agenda
    }

    fn fill(&mut self) {
        let (next, later) = self.later.split_at(self.later.len().min(WINDOW - self.window.len()));
        self.later = later;
        for &step in next {
            let needs_own_pass = matches!(step.action, Action::Kraus(_));
            self.window.push(Waiting {
                step,
                qubits: set_of(step.qubits),
                cost: step.action.cost(),
                needs_own_pass,
            });
        }
    }

    /// The steps that can be done before any on the `idle` qubits, with their places.
    fn before(&self, idle: usize) -> impl Iterator<Item = (usize, &Waiting<'a, T>)> {
        let mut free = !idle;
        self.window.iter().enumerate().filter(move |(_, waiting)| takes_turn(waiting.qubits, &mut free))
    }

    /// The work of those steps.
    pub fn reach(&self, idle: usize) -> usize {
        self.before(idle).map(|(_, waiting)| waiting.cost).sum()
    }

    /// A pass that starts with the first of them, and has only such steps.
    pub fn choose(&self, idle: usize) -> Option<Choice> {
        let (place, first) = self.before(idle).next()?;
        if first.needs_own_pass {
            return Some(Choice { qubits: first.qubits, work: first.cost, alone: Some(place) });
        }
        let (window, mut qubits) =
            (Vec::from_iter(self.before(idle).map(|(_, waiting)| *waiting)), first.qubits);
        while let Some(more) = grown(&window, qubits, self.room) {
            qubits = more;
        }
        Some(Choice { qubits, work: gain(&window, qubits), alone: None })
    }

    /// It keeps the order of the steps on each qubit.
    pub fn take(&mut self, choice: Choice) -> Pass<'a, T> {
        let (qubits, steps) = match choice.alone.map(|place| self.window.remove(place).step) {
            Some(step) => (step.qubits.to_vec(), alloc::vec![step]),
            None => {
                let mut free = choice.qubits;
                let taken = self.window.extract_if(.., |waiting| waiting.takes_turn(&mut free));
                (members(choice.qubits).collect(), taken.map(|waiting| waiting.step).collect())
            }
        };
        self.fill();
        Pass { qubits, steps, skipped: 0 }
    }
}

/// The passes for a matrix of which nothing is known.
pub fn gather<'a, T: Real>(steps: &[Step<'a, T>], room: usize) -> Vec<Pass<'a, T>> {
    let mut agenda = Agenda::new(steps, room);
    core::iter::from_fn(|| agenda.choose(0).map(|choice| agenda.take(choice))).collect()
}
