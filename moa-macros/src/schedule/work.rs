//! What is left to schedule at some depth of the loops.

use crate::form::{
    AtomKind, Facts, Local, Operation, Poly, Rewrite, Term, TermKind, Var, indices_in, subterms,
};
use crate::onf::Write;

/// A loop over a range that is not empty.
#[derive(Clone, Copy)]
pub struct Loop {
    pub var: Var,
    pub start: Poly,
    pub end: Poly,
    /// Whether the range is short enough for a tile.
    pub is_strip: bool,
    /// Whether it stays inside the ordered loops before it, on one thread.
    pub is_ordered: bool,
}

impl Loop {
    pub fn whole(var: Var) -> Loop {
        Loop { var, start: 0.into(), end: var.extent(), is_strip: false, is_ordered: false }
    }

    pub fn between(self, start: Local, end: Local) -> Loop {
        Loop { start: held(start), end: held(end), ..self }
    }

    /// How far the variable is from the start.
    pub fn position(self) -> Poly {
        Poly::from(self.var) - self.start
    }
}

pub fn held(local: Local) -> Poly {
    AtomKind::Held(local).into()
}

/// Where the values go.
#[derive(Clone)]
pub enum Output {
    Store(Term),
    /// Combined with what is there, which an earlier pass may have written.
    Combine(Term, Operation),
    /// Combined into a row of memory, or stored there if `first`.
    Accumulate {
        row: Term,
        first: Local,
        combine: Operation,
    },
    /// In order, into a reduction. There is one loop and one value.
    Feed {
        stream: Local,
        combine: Operation,
    },
}

#[derive(Clone)]
pub struct Work {
    pub loops: Vec<Loop>,
    pub writes: Vec<Write>,
    pub output: Output,
}

impl Work {
    /// `memory[offset] = value` over the loops.
    pub fn filling(memory: Local, loops: Vec<Loop>, offset: Poly, value: Term) -> Work {
        Work {
            loops,
            writes: vec![Write::new(offset, value)],
            output: Output::Store(TermKind::Held(memory).into()),
        }
    }

    /// One value, which goes nowhere.
    pub fn of_value(value: Term) -> Work {
        Work::filling(Local::fresh(), Vec::new(), 0.into(), value)
    }

    pub fn values(&self) -> Vec<Term> {
        self.writes.iter().flat_map(Write::roots).collect()
    }

    pub fn parts(&self) -> Vec<Term> {
        subterms(&self.values())
    }

    /// Every offset and index in it, given its parts.
    pub fn indices(&self, parts: &[Term]) -> Vec<Poly> {
        self.writes.iter().map(|write| write.offset).chain(indices_in(parts)).collect()
    }

    pub fn vars(&self) -> Vec<Var> {
        self.loops.iter().map(|each| each.var).collect()
    }

    pub fn loop_of(&self, var: Var) -> Loop {
        self.loops.iter().copied().find(|each| each.var == var).unwrap_or(Loop::whole(var))
    }

    pub fn has_ordered_loop(&self) -> bool {
        self.loops.iter().any(|each| each.is_ordered)
    }

    /// Whether the loop may go outside all the others.
    pub fn may_lead(&self, var: Var) -> bool {
        !self.loop_of(var).is_ordered
            || self.loops.iter().find(|each| each.is_ordered).is_some_and(|first| first.var == var)
    }

    /// The same work, with another range for one of its loops.
    pub fn narrowed(mut self, narrower: Loop) -> Work {
        self.loops.iter_mut().filter(|each| each.var == narrower.var).for_each(|each| *each = narrower);
        self
    }

    /// The same work, with each of the terms replaced.
    pub fn with_terms(&self, images: &[(Term, Term)]) -> Work {
        self.replacing(|rewrite| images.iter().for_each(|&(term, image)| rewrite.replace_term(term, image)))
    }

    /// The same work, with the replacements that `replace` asks for.
    pub fn replacing(&self, replace: impl FnOnce(&mut Rewrite<'_>)) -> Work {
        let inert = Facts::inert();
        let mut rewrite = Rewrite::new(&inert);
        replace(&mut rewrite);
        let writes = self.writes.iter().map(|write| write.rewritten(&mut rewrite)).collect();
        Work { writes, loops: self.loops.clone(), output: self.output.clone() }
    }
}
