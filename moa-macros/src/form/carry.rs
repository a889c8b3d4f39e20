//! Carries: a state that goes through the items of an axis. Every reduction, `argmax`, `scan` and `compress` is one.
//!
//! ```text
//! reduce(f, a)          f over k < n       of a[k]
//! argmax(a)             first_max over k < n of (a[k], k)
//! sum(k in 0..i; a[k])  + over k < i       of a[k]
//! <i> ψ scan(f, a)      f over k < i + 1   of a[k], going on from where it was for the `i` before
//! ```

use super::{Facts, Local, Operation, Poly, Primitive, Rewrite, Term, TermKind, Var, subterms};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Carry {
    /// Its extent bounds the number of items.
    pub var: Var,
    pub items: Items,
    pub body: Term,
    pub combine: Operation,
    pub order: Order,
    pub start: Start,
}

/// How many of its variable's values a carry takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Items {
    All,
    /// So many, or none if that is negative. The body may be out of range at the others.
    First(Poly),
    /// So many, which is at least one. It is one state of a scan, and is never computed afresh for each.
    Running(Poly),
    /// Likewise, where the schedule keeps the latest state in a slot of some memory.
    Resumed {
        length: Poly,
        cursors: Local,
        slot: Poly,
    },
}

/// Whether partial results may be merged.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Order {
    /// No: it goes strictly from the left.
    Left,
    /// In the fixed order of lanes, blocks and a tree.
    Blocked,
    /// In any order, and with fused multiply-add: `dot`.
    Free,
    /// Those of neighbouring ranges, as the result is one of the items. Each is a key with its own position.
    Selecting,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Start {
    /// From the first item. This is the result if there is none.
    Otherwise(Term),
    From(Term),
}

impl Order {
    pub fn has_lanes(self) -> bool {
        matches!(self, Order::Blocked | Order::Free)
    }
}

impl Start {
    pub fn term(self) -> Term {
        let (Start::Otherwise(term) | Start::From(term)) = self;
        term
    }
}

impl Items {
    pub fn indices(self) -> Vec<Poly> {
        match self {
            Items::All => Vec::new(),
            Items::First(length) | Items::Running(length) => vec![length],
            Items::Resumed { length, slot, .. } => vec![length, slot],
        }
    }

    fn with_indices(self, indices: &[Poly]) -> Items {
        match self {
            Items::All => Items::All,
            Items::First(_) => Items::First(indices[0]),
            Items::Running(_) => Items::Running(indices[0]),
            Items::Resumed { cursors, .. } => {
                Items::Resumed { length: indices[0], cursors, slot: indices[1] }
            }
        }
    }
}

impl Carry {
    /// The same carry over a bound variable, where its own is still free in other terms.
    pub fn bound(self) -> Term {
        let var = Var::binding(&self.children(), self.var.extent());
        self.over(var, var.index()).into()
    }

    /// The same carry over another variable, which makes `index` of the old one.
    pub fn over(self, var: Var, index: Poly) -> Carry {
        Carry { var, body: self.body.at(&Facts::inert(), self.var, index), ..self }
    }

    pub fn children(&self) -> Vec<Term> {
        [&[self.body, self.start.term()], &self.combine.captured[..]].concat()
    }

    /// One like it, with other indices and children.
    pub(super) fn with_parts(&self, indices: &[Poly], children: &[Term]) -> Carry {
        Carry {
            items: self.items.with_indices(indices),
            body: children[0],
            start: match self.start {
                Start::Otherwise(_) => Start::Otherwise(children[1]),
                Start::From(_) => Start::From(children[1]),
            },
            combine: Operation { captured: children[2..].to_vec(), ..self.combine.clone() },
            ..*self
        }
    }

    pub fn length(&self) -> Poly {
        self.items.indices().first().copied().unwrap_or(self.var.extent())
    }

    pub fn is_scan(&self) -> bool {
        matches!(self.items, Items::Running(_) | Items::Resumed { .. })
    }

    /// The variables that change only how far a scan has come, and not what it takes.
    pub fn readers(&self) -> Vec<Var> {
        let mut vars = if self.is_scan() { self.length().free() } else { Vec::new() };
        vars.retain(|&var| self.children().iter().all(|child| !child.depends_on(var)));
        vars
    }

    /// The reader whose loop a scan keeps pace with.
    pub fn axis(&self) -> Option<Var> {
        self.readers().into_iter().max_by_key(|var| !var.extent().is_few())
    }

    /// The last of its items.
    pub fn latest(&self) -> Term {
        self.body.at(&Facts::inert(), self.var, self.length() - 1)
    }

    /// Stands for the one step that a scan takes in a pass, which is all that it costs.
    pub fn step(&self) -> Term {
        let before = [TermKind::Integer(self.length()).into(), self.start.term()];
        self.advanced(Term::primitive(Primitive::AfterCheck, &before, self.combine.site), self.latest())
    }

    /// The state of a scan, given its last item and the state before, which is not read if there is none.
    pub fn advanced(&self, before: Term, item: Term) -> Term {
        match self.start {
            Start::From(_) => self.combine.apply(&[before, item]),
            Start::Otherwise(_) => {
                let before = Term::primitive(Primitive::LikeItem, &[item, before], self.combine.site);
                Term::select(
                    Facts::inert().step(self.length() - 2),
                    vec![item, self.combine.apply(&[before, item])],
                )
            }
        }
    }
}

impl From<Carry> for Term {
    /// A number of items that has become a constant is the extent.
    fn from(carry: Carry) -> Term {
        let plain = match carry.items {
            Items::First(length) | Items::Running(length) if length == carry.var.extent() => carry,
            Items::First(length) | Items::Running(length) if let Some(length) = length.constant() => {
                let var = Var::new(carry.var.role(), length.max(0).into());
                carry.over(var, var.index())
            }
            _ => return TermKind::Carry(carry).into(),
        };
        TermKind::Carry(Carry { items: Items::All, ..plain }).into()
    }
}

impl Term {
    pub fn carry(self) -> Option<Carry> {
        match &*self.kind() {
            TermKind::Carry(carry) => Some(carry.clone()),
            _ => None,
        }
    }

    /// If it is a scan, the variable that it keeps pace with.
    pub fn scan_axis(self) -> Option<Var> {
        match &*self.kind() {
            TermKind::Carry(carry) => carry.axis(),
            _ => None,
        }
    }

    pub fn has_scan_along(self, var: Var) -> bool {
        subterms(&[self]).into_iter().any(|part| part.scan_axis() == Some(var))
    }
}

impl Rewrite<'_> {
    /// Replaces each scan among the roots that keeps pace with a loop, after those inside it.
    pub fn replace_scans(&mut self, roots: &[Term], image: fn(&Carry) -> Term) {
        for part in subterms(roots).into_iter().filter(|part| part.scan_axis().is_some()) {
            if let Some(scan) = self.rebuild(part).carry() {
                self.replace_term(part, image(&scan));
            }
        }
    }
}
