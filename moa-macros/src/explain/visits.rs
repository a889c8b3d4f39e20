//! How often each part of a nest of loops is evaluated.

use crate::form::{AtomKind, Facts, Function, Poly, Primitive, Set, Term, TermKind, Var, subterms};
use crate::schedule::is_costly;

/// The part of a variable's extent that is run through.
#[derive(Clone, Copy)]
pub struct Range {
    pub var: Var,
    pub start: Poly,
    pub end: Poly,
}

/// A term, with the loops round it from the outermost in.
pub struct Visit {
    pub term: Term,
    pub loops: Vec<Range>,
}

/// What the schedule does with the body of a reduction.
#[derive(Clone, Copy)]
pub enum Folding {
    /// Its loop is the innermost.
    Along,
    /// Its loop is outside the innermost of the others.
    Across,
    /// Its factors are evaluated into tiles.
    Tiled,
}

pub struct Visits<'a> {
    facts: &'a Facts,
    folding: Folding,
    seen: Set<Term>,
    pub all: Vec<Visit>,
    /// Whether some branches count in full, because it cannot be told how often each is taken.
    pub is_bound: bool,
}

impl Range {
    pub fn whole(var: Var) -> Range {
        Range { var, start: 0.into(), end: var.extent() }
    }
}

pub fn passes<'a>(loops: impl IntoIterator<Item = &'a Range>) -> Poly {
    loops.into_iter().fold(1.into(), |count: Poly, range| count * (range.end - range.start))
}

/// Whether it applies an operator or a function to elements. Moving, converting and indexing them do not count.
pub fn is_flop(term: Term) -> bool {
    use Function::{Call, Capturing, Closure, Copying, Infix, Kept, Method, Named, Prefix};
    let is_index = || {
        subterms(&[term]).iter().all(|part| {
            part.is_written_in_place()
                || matches!(
                    *part.kind(),
                    TermKind::Position(_) | TermKind::Apply(Infix(_), ..) | TermKind::Scalar(_)
                )
        }) && subterms(&[term]).iter().any(|part| matches!(*part.kind(), TermKind::Position(_)))
    };
    match &*term.kind() {
        TermKind::Apply(Infix(_) | Prefix(_), ..) => !term.is_written_in_place() && !is_index(),
        TermKind::Apply(function, ..) => {
            matches!(
                function,
                Method(_)
                    | Function::Elementary(_)
                    | Named(_)
                    | Closure(_)
                    | Call
                    | Kept { .. }
                    | Copying(..)
                    | Capturing(..)
                    | Function::Primitive(
                        Primitive::Mean
                            | Primitive::FirstMin
                            | Primitive::FirstMax
                            | Primitive::Min
                            | Primitive::Max
                            | Primitive::Any
                            | Primitive::All
                    )
            )
        }
        _ => false,
    }
}

impl<'a> Visits<'a> {
    pub fn of(roots: &[Term], loops: &[Var], facts: &'a Facts, folding: Folding) -> Self {
        let mut visits = Visits { facts, folding, seen: Set::default(), all: Vec::new(), is_bound: false };
        visits.region(roots, &Vec::from_iter(loops.iter().copied().map(Range::whole)));
        visits
    }

    /// Branches come last, since they reuse whatever is evaluated outside them.
    fn region(&mut self, roots: &[Term], loops: &[Range]) {
        let mut choices = Vec::new();
        roots.iter().for_each(|&root| self.visit(root, loops, &mut choices));
        for Visit { term, loops } in choices {
            let kind = term.kind();
            let arms = &kind.children()[usize::from(matches!(*kind, TermKind::If(..)))..];
            match self.pieces(term, &loops) {
                Some(pieces) => {
                    for (&arm, loops) in arms.iter().zip(pieces) {
                        let seen = self.seen.clone();
                        self.region(&[arm], &loops);
                        self.seen = seen;
                        // Nested pieces multiply, so past some number each term counts once.
                        if self.all.len() > crate::limits::OPERATORS {
                            self.seen.extend(subterms(&[arm]));
                        }
                    }
                }
                None => {
                    let before = self.all.len();
                    self.region(arms, &loops);
                    self.is_bound |= self.all[before..]
                        .iter()
                        .any(|visit| is_flop(visit.term) || matches!(*visit.term.kind(), TermKind::Read(..)));
                }
            }
        }
    }

    /// The loops of each of the two sides of a `cat`.
    fn pieces(&self, choice: Term, loops: &[Range]) -> Option<[Vec<Range>; 2]> {
        let TermKind::Select(index, _) = *choice.kind() else { return None };
        let AtomKind::Step(x) = *index.as_atom()?.kind() else { return None };
        let at = loops.iter().position(|range| x.free() == [range.var])?;
        let Range { var, start, end } = loops[at];
        let (slope, rest) = x
            .linear_in(var.atom())
            .filter(|(slope, rest)| slope.unsigned().is(1) && rest.is_closed() && !rest.reads_data())?;
        let cut = if slope.is(1) { -rest } else { rest + 1 };
        let excess = |x: Poly| if self.facts.proves(-x) { 0.into() } else { x * self.facts.step(x - 1) };
        let cut = cut + excess(start - cut) - excess(cut - end);
        let mut pieces = [loops.to_vec(), loops.to_vec()];
        (pieces[0][at].end, pieces[1][at].start) = (cut, cut);
        if !slope.is(1) {
            pieces.reverse();
        }
        Some(pieces)
    }

    fn visit(&mut self, term: Term, loops: &[Range], choices: &mut Vec<Visit>) {
        if !self.seen.insert(term) {
            return;
        }
        // Anything leaves the loops inside the last that it depends on. What is costly leaves the others too.
        let mut loops = loops
            [..loops.iter().rposition(|range| term.depends_on(range.var)).map_or(0, |last| last + 1)]
            .to_vec();
        if loops.iter().any(|range| !term.depends_on(range.var)) {
            let is_staged = |part: Term| is_costly(part) && part.free() == term.free();
            if matches!(self.folding, Folding::Tiled) || subterms(&[term]).into_iter().any(is_staged) {
                loops.retain(|range| term.depends_on(range.var));
            }
        }
        let kind = term.kind();
        kind.indices().into_iter().flat_map(Poly::terms).for_each(|part| self.visit(part, &loops, choices));
        match (&*kind, kind.binders()) {
            (TermKind::If(condition, ..), _) => {
                self.visit(*condition, &loops, choices);
                choices.push(Visit { term, loops: loops.clone() });
            }
            (TermKind::Select(..), _) => choices.push(Visit { term, loops: loops.clone() }),
            (_, []) => kind.children().into_iter().for_each(|part| self.visit(part, &loops, choices)),
            (_, vars) => {
                let is_across = matches!((&*kind, self.folding), (TermKind::Carry(_), Folding::Across));
                let (mut inner, at) = (loops.clone(), loops.len().saturating_sub(is_across.into()));
                inner.splice(at..at, vars.iter().copied().map(Range::whole));
                self.region(&kind.children(), &inner);
                // Another loop may have the same variable, but evaluates everything again.
                self.seen.retain(|part| vars.iter().all(|&var| !part.depends_on(var)));
            }
        }
        self.all.push(Visit { term, loops });
    }
}
