//! Which branches stand round each site of the caller's Rust, and whether any element takes them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::syntax::Expr;
use crate::{Scalar, Tensor};

#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub guard: Guard,
    /// It errs towards `true`, since it counts elements that the result never asks for.
    pub is_taken: bool,
}

/// The conditions round a site. A later variant hides an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    None,
    /// A planted condition, which is always plain Rust.
    Plain,
    /// One that may depend on the element.
    Element,
}

pub struct Tracker {
    current: Cell<Reach>,
    sites: RefCell<HashMap<usize, Reach>>,
}

impl Tracker {
    pub fn new() -> Self {
        Self { current: Cell::new(Reach { guard: Guard::None, is_taken: true }), sites: RefCell::default() }
    }

    /// Evaluates the branch that an element takes if its item of `truths` is `taken_on`.
    pub fn branch<T>(
        &self,
        condition: &Expr,
        truths: &Tensor,
        taken_on: bool,
        evaluate: impl FnOnce() -> T,
    ) -> T {
        let outer = self.current.get();
        let guard = if matches!(condition, Expr::Planted(_)) { Guard::Plain } else { Guard::Element };
        let is_taken = outer.is_taken && truths.data.iter().any(|&truth| truth != Scalar::Truth(!taken_on));
        self.current.set(Reach { guard: outer.guard.max(guard), is_taken });
        let value = evaluate();
        self.current.set(outer);
        value
    }

    /// Evaluates a part that fixes a shape, and so may run in a branch that nothing takes.
    pub fn for_shape<T>(&self, evaluate: impl FnOnce() -> T) -> T {
        let outer = self.current.replace(Reach { is_taken: true, ..self.current.get() });
        let value = evaluate();
        self.current.set(outer);
        value
    }

    pub fn is_taken(&self) -> bool {
        self.current.get().is_taken
    }

    /// Under Ω a site is visited once for each cell.
    pub fn visit(&self, site: usize) {
        let current = self.current.get();
        self.sites.borrow_mut().entry(site).or_insert(current).is_taken |= current.is_taken;
    }

    pub fn into_reaches(self) -> HashMap<usize, Reach> {
        self.sites.into_inner()
    }
}
