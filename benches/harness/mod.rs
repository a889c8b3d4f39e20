//! What a workload is, and how it hands its two sides to whichever benchmark is measuring.

mod data;
mod values;

use std::hint::black_box;
use std::time::{Duration, Instant};

pub use data::{Sample, random};
pub use values::{Tolerance, Values};

/// Sizes for checking values: one below most lane counts, and one that leaves every tile a remainder.
pub const CHECK_SIZES: &[usize] = &[3, 67];

/// One formula and its peers. No data exists until it is run.
pub struct Workload {
    pub name: &'static str,
    /// How to write the size, with `N` standing for one of `sizes`.
    pub shape: &'static str,
    pub sizes: &'static [usize],
    /// Makes operands of the given size, and compares our side with each peer.
    pub run: fn(&mut Bench, usize),
}

/// What we are measured against, and the ratios of its time to ours that we must and hope to reach.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    pub bar: Option<f64>,
    pub goal: Option<f64>,
    pub tolerance: Tolerance,
}

#[derive(Clone, Copy)]
pub enum Side {
    Ours,
    Peer,
}

/// A workload at one size against one peer, ready to be timed.
pub struct Row<'a> {
    pub workload: &'static str,
    pub size: &'a str,
    pub peer: Peer,
    agreement: Result<(), String>,
    /// Runs one side the given number of times.
    repeat: &'a mut dyn FnMut(Side, u64),
}

/// Turns a workload's comparisons into rows.
pub struct Bench<'a> {
    workload: &'static str,
    size: String,
    measure: &'a mut dyn FnMut(Row),
}

impl Workload {
    pub fn size(&self, n: usize) -> String {
        self.shape.replace('N', &n.to_string())
    }

    pub fn for_each_row(&self, n: usize, mut measure: impl FnMut(Row)) {
        (self.run)(&mut Bench::new(self.name, self.size(n), &mut measure), n);
    }
}

impl Peer {
    /// A peer that gives the same bits, and that we must not be slower than.
    pub const fn new(name: &'static str) -> Self {
        Self { name, bar: Some(1.0), goal: None, tolerance: Tolerance::Exact }
    }

    pub const fn bar(self, bar: f64) -> Self {
        Self { bar: Some(bar), ..self }
    }

    pub const fn no_bar(self) -> Self {
        Self { bar: None, ..self }
    }

    pub const fn goal(self, goal: f64) -> Self {
        Self { goal: Some(goal), ..self }
    }

    /// For a peer that adds in another order.
    pub const fn rounding(self) -> Self {
        Self { tolerance: Tolerance::Rounding, ..self }
    }
}

impl Row<'_> {
    /// How long one side takes to run `times` times.
    pub fn time(&mut self, side: Side, times: u64) -> Duration {
        let start = Instant::now();
        (self.repeat)(side, times);
        start.elapsed()
    }

    /// Names the row and the difference, if the two sides gave different values.
    pub fn difference(&self) -> Option<String> {
        let difference = self.agreement.as_ref().err()?;
        Some(format!("{}, {}, against {}: {difference}", self.workload, self.size, self.peer.name))
    }
}

impl<'a> Bench<'a> {
    pub fn new(workload: &'static str, size: String, measure: &'a mut dyn FnMut(Row)) -> Self {
        Bench { workload, size, measure }
    }

    /// Each side starts from `out` to give its values. Both are then timed on one buffer, so that neither is
    /// luckier in its alignment or its pages.
    pub fn compare<O: Values + Clone>(
        &mut self,
        peer: Peer,
        out: &O,
        mut ours: impl FnMut(&mut O),
        mut theirs: impl FnMut(&mut O),
    ) {
        let (mut our_result, mut their_result) = (out.clone(), out.clone());
        ours(&mut our_result);
        theirs(&mut their_result);
        let agreement = if our_result.values().eq(out.values()) {
            Err("our side left the output as it was".to_owned())
        } else {
            peer.tolerance.check::<O>(our_result.values(), their_result.values())
        };
        let mut out = our_result;
        self.row(peer, agreement, |side, times| match side {
            Side::Ours => (0..times).for_each(|_| black_box(&mut ours)(black_box(&mut out))),
            Side::Peer => (0..times).for_each(|_| black_box(&mut theirs)(black_box(&mut out))),
        });
    }

    /// For sides that cannot share an output, and so are checked by the workload.
    pub fn row(&mut self, peer: Peer, agreement: Result<(), String>, mut repeat: impl FnMut(Side, u64)) {
        (self.measure)(Row {
            workload: self.workload,
            size: &self.size,
            peer,
            agreement,
            repeat: &mut repeat,
        });
    }
}
