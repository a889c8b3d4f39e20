//! Branches that wait at a measurement or at the end. Those that have the same future become one.

use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use moa_runtime::Real;

use super::branch::Branch;
use super::plan::Split;

/// The least goes first.
///
/// A branch with more open measurements goes before one with fewer, so that each open measurement holds one matrix.
/// Among equals the earliest goes, so that it can catch up with the others and join them. A loop is finished before
/// anything else, so that all its exits go on as one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    open: Reverse<u32>,
    next: usize,
    ones: BTreeSet<usize>,
}

#[derive(Default)]
pub struct Queue<T: Real>(BTreeMap<Key, Branch<T>>);

impl<T: Real> Queue<T> {
    /// `split` is the measurement that it waits at, if any.
    pub fn push(&mut self, mut branch: Branch<T>, split: Option<Split>) {
        let open = Reverse(split.map_or(0, |split| if split.is_in_loop { u32::MAX } else { split.open }));
        match self.0.entry(Key { open, next: branch.next, ones: std::mem::take(&mut branch.ones) }) {
            Entry::Occupied(mut twin) => twin.get_mut().absorb(branch),
            Entry::Vacant(place) => _ = place.insert(branch),
        }
    }

    pub fn pop(&mut self) -> Option<Branch<T>> {
        self.0.pop_first().map(|(key, branch)| Branch { ones: key.ones, ..branch })
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn weight(&self) -> f64 {
        self.0.values().map(|branch| branch.weight).sum()
    }
}
