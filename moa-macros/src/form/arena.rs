//! The interning tables of one expansion.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::rc::Rc;

use super::atom::{AtomKind, Var};
use super::poly::Monomial;
use super::term::TermKind;
use crate::limits;

/// Macros are built unoptimised, where the standard hasher would be most of the expansion time.
#[derive(Default)]
pub struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_i128(&mut self, word: i128) {
        self.write_u64(word as u64);
    }
}

pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;
pub type Set<K> = HashSet<K, BuildHasherDefault<QuickHasher>>;

/// What a node inherits from its parts.
#[derive(Clone, Default)]
pub struct Summary {
    /// The variables that it depends on, sorted.
    pub free: Vec<Var>,
    pub depth: u32,
    /// One more than the highest number of a binder inside it.
    pub binders: u32,
    /// Whether it holds a term: for a polynomial, whether it depends on data.
    pub has_term: bool,
}

impl Summary {
    pub fn absorb(&mut self, part: &Summary) {
        for var in &part.free {
            if let Err(at) = self.free.binary_search(var) {
                self.free.insert(at, *var);
            }
        }
        self.depth = self.depth.max(part.depth);
        self.binders = self.binders.max(part.binders);
        self.has_term |= part.has_term;
    }
}

pub struct Table<K> {
    nodes: Vec<(Rc<K>, Rc<Summary>)>,
    ids: Map<Rc<K>, u32>,
}

pub type Shared<K> = std::thread::LocalKey<RefCell<Table<K>>>;

impl<K> Default for Table<K> {
    fn default() -> Self {
        Table { nodes: Vec::new(), ids: Map::default() }
    }
}

thread_local! {
    pub static POLYS: RefCell<Table<Vec<Monomial>>> = RefCell::default();
    pub static ATOMS: RefCell<Table<AtomKind>> = RefCell::default();
    pub static TERMS: RefCell<Table<TermKind>> = RefCell::default();
    static SERIAL: Cell<u32> = const { Cell::new(0) };
    static NODES: Cell<usize> = const { Cell::new(0) };
    /// The terms that may still be rewritten before the rest are skimmed.
    static PATIENCE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The id of `node`. `summarise` is given that id, and runs only if the node is new.
pub fn intern<K: Hash + Eq>(table: &'static Shared<K>, node: K, summarise: fn(&K, u32) -> Summary) -> u32 {
    let id = match table.with_borrow(|table| table.ids.get(&node).copied().ok_or(table.nodes.len())) {
        Ok(known) => return known,
        Err(next) => next as u32,
    };
    let summary = summarise(&node, id);
    NODES.set(NODES.get().saturating_add(1));
    if summary.depth > limits::DEPTH {
        exhaust();
    }
    let node = Rc::new(node);
    table.with_borrow_mut(|table| {
        table.nodes.push((node.clone(), Rc::new(summary)));
        table.ids.insert(node, id);
    });
    id
}

pub fn node<K>(table: &'static Shared<K>, id: u32) -> Rc<K> {
    table.with_borrow(|table| table.nodes[id as usize].0.clone())
}

pub fn summary<K>(table: &'static Shared<K>, id: u32) -> Rc<Summary> {
    table.with_borrow(|table| table.nodes[id as usize].1.clone())
}

/// A number that this expansion has not used.
pub fn serial() -> u32 {
    SERIAL.replace(SERIAL.get() + 1)
}

/// Records that a limit was passed. Forms are meaningless from then on, and no code comes of them.
pub fn exhaust() {
    NODES.set(usize::MAX);
}

pub fn is_exhausted() -> bool {
    NODES.get() > limits::NODES
}

/// Runs a task with limits of its own, and gives its result unless it passed them.
pub fn apart<R>(task: impl FnOnce() -> R) -> Option<R> {
    let before = NODES.replace(0);
    let result = Some(task()).filter(|_| !is_exhausted());
    NODES.set(before);
    result
}

/// Whether to leave the next term as it is, where it should be rewritten.
pub fn skips_rewrite() -> bool {
    let left = PATIENCE.get().map(|left| left.saturating_sub(1));
    PATIENCE.set(left);
    left == Some(0) || is_exhausted()
}

/// Rewriting can take time that is cubic in the depth. So once a task has done much of it, the rest is skimmed, to see
/// whether it passes a limit anyway. If not, it is done again in full.
pub fn skimming_first<R>(task: impl Fn() -> R, is_too_large: impl Fn(&R) -> bool) -> R {
    let before = NODES.get();
    PATIENCE.set(Some(limits::REWRITES_BEFORE_SKIMMING));
    let result = task();
    if PATIENCE.take() != Some(0) {
        return result;
    }
    if is_exhausted() || is_too_large(&result) {
        exhaust();
        return result;
    }
    NODES.set(before);
    task()
}

/// Runs one expansion, and frees its tables: they hold spans, which die with the expansion.
pub fn with_arena<R>(expand: impl FnOnce() -> R) -> R {
    struct Release;
    impl Drop for Release {
        fn drop(&mut self) {
            TERMS.take();
            ATOMS.take();
            POLYS.take();
            SERIAL.set(0);
            NODES.set(0);
            PATIENCE.set(None);
        }
    }
    let _release = Release;
    expand()
}
