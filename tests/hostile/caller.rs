//! The Rust that formulas call. It counts the calls at each site, and misbehaves as its mood says.
#![allow(dead_code, reason = "a short run of formulas may not use every method")]

use std::panic::resume_unwind;
use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread::sleep;
use std::time::Duration;

use rayon::ThreadPool;

use crate::pools::small_stack_pool;

/// Later calls at a site do without rayon, to keep a large trial quick.
const CALLS_WITH_RAYON: usize = 3;

static OTHER_POOL: LazyLock<ThreadPool> = LazyLock::new(|| small_stack_pool(2, "the caller's pool"));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mood {
    Calm,
    Panics { site: usize, call: usize },
    Leaves { site: usize },
    UsesRayon,
}

/// The payload of the caller's own panic.
pub struct Tantrum;

#[derive(Debug)]
pub struct Caller {
    pub mood: Mood,
    /// The fickle function gives these in turn.
    answers: Vec<usize>,
    questions: AtomicUsize,
    calls: Vec<AtomicUsize>,
    has_interrupted: AtomicBool,
}

impl Caller {
    pub fn new(mood: Mood, sites: usize, answers: &[usize]) -> Self {
        let calls = (0..sites).map(|_| 0.into()).collect();
        Self { mood, answers: answers.to_vec(), questions: 0.into(), calls, has_interrupted: false.into() }
    }

    pub fn note<T>(&self, site: usize, value: T) -> T {
        let call = self.calls[site].fetch_add(1, Relaxed);
        if self.mood == (Mood::Panics { site, call }) {
            self.has_interrupted.store(true, Relaxed);
            // Unlike `panic!`, this prints nothing.
            resume_unwind(Box::new(Tantrum));
        }
        if self.mood == Mood::UsesRayon && call < CALLS_WITH_RAYON {
            wait_in_rayon();
        }
        value
    }

    /// `None` makes the macro round the call leave the formula.
    pub fn offer<T>(&self, site: usize, value: T) -> Option<T> {
        let leaves = self.mood == Mood::Leaves { site };
        self.has_interrupted.fetch_or(leaves, Relaxed);
        self.note(site, (!leaves).then_some(value))
    }

    pub fn answer(&self) -> usize {
        self.answers[self.questions.fetch_add(1, Relaxed) % self.answers.len()]
    }

    pub fn answers_given(&self) -> usize {
        self.questions.load(Relaxed)
    }

    pub fn calls(&self, site: usize) -> usize {
        self.calls[site].load(Relaxed)
    }

    /// Whether it has panicked or left.
    pub fn has_interrupted(&self) -> bool {
        self.has_interrupted.load(Relaxed)
    }
}

/// A worker that waits takes up other jobs of its pool, among them the rest of the formula.
fn wait_in_rayon() {
    let pause = || sleep(Duration::from_micros(200));
    OTHER_POOL.install(pause);
    rayon::join(pause, pause);
}
