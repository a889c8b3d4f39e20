//! Substitution. Every ψ rule is one: it replaces a value's index, and the result is simplified.

use super::arena::{self, Map};
use super::atom::{Atom, AtomKind, Var};
use super::facts::Facts;
use super::poly::Poly;
use super::term::{Term, TermKind};

/// A simultaneous replacement of atoms and terms, which remembers what it has rebuilt.
pub struct Rewrite<'a> {
    facts: &'a Facts,
    /// If it replaces nothing but these, whatever lacks them is left alone.
    only_vars: Option<Vec<(Var, Poly)>>,
    /// Whether to simplify unchanged atoms too, as more may be known than when they were made.
    refresh: bool,
    atoms: Map<Atom, Option<Poly>>,
    polys: Map<Poly, Poly>,
    terms: Map<Term, Term>,
}

impl<'a> Rewrite<'a> {
    pub fn new(facts: &'a Facts) -> Self {
        let (atoms, polys, terms) = Default::default();
        Rewrite { facts, only_vars: None, refresh: false, atoms, polys, terms }
    }

    pub fn of_vars(facts: &'a Facts, images: impl IntoIterator<Item = (Var, Poly)>) -> Self {
        let moved: Vec<_> =
            images.into_iter().filter(|(var, image)| image.as_atom() != Some(var.atom())).collect();
        let mut rewrite = Rewrite::new(facts);
        moved.iter().for_each(|&(var, image)| rewrite.replace_atom(var.atom(), image));
        Rewrite { only_vars: Some(moved), ..rewrite }
    }

    /// Applies the known equalities, and simplifies everything again.
    pub fn refreshing(facts: &'a Facts) -> Self {
        let mut rewrite = Rewrite { refresh: true, ..Rewrite::new(facts) };
        facts.solved().iter().for_each(|&(atom, image)| rewrite.replace_atom(atom, image));
        rewrite
    }

    pub fn replace_atom(&mut self, atom: Atom, image: Poly) {
        self.atoms.insert(atom, Some(image));
    }

    pub fn replace_term(&mut self, term: Term, image: Term) {
        self.terms.insert(term, image);
    }

    fn spares(&self, free: &[Var]) -> bool {
        self.only_vars.as_ref().is_some_and(|images| images.iter().all(|(var, _)| !free.contains(var)))
    }

    pub fn poly(&mut self, poly: Poly) -> Poly {
        if let Some(&known) = self.polys.get(&poly) {
            return known;
        }
        if self.spares(&poly.summary().free) {
            return poly;
        }
        let image = poly.map_atoms(|atom| self.atom(atom));
        self.polys.insert(poly, image);
        image
    }

    pub fn polys(&mut self, polys: &[Poly]) -> Vec<Poly> {
        polys.iter().map(|&poly| self.poly(poly)).collect()
    }

    /// The atom's image, if it changes.
    fn atom(&mut self, atom: Atom) -> Option<Poly> {
        if let Some(&known) = self.atoms.get(&atom) {
            return known;
        }
        let kind = atom.kind();
        let before = kind.operands();
        let parts = self.polys(&before);
        let image = match &*kind {
            AtomKind::Value(term) => Some(Poly::value(self.term(*term))),
            _ if parts == before && !self.refresh => None,
            AtomKind::Floor(..) => Some(self.facts.floor(parts[0], parts[1])),
            AtomKind::Residue(..) => Some(Poly::residue(parts[0], parts[1])),
            AtomKind::Quotient(..) => Some(Poly::quotient(parts[0], parts[1])),
            AtomKind::Step(_) => Some(self.facts.step(parts[0])),
            AtomKind::Abs(_) => Some(self.facts.abs(parts[0])),
            AtomKind::Pick(..) => Some(Poly::pick(parts[0], &parts[1..])),
            AtomKind::Group(_) => Some(parts[0].tamed()),
            AtomKind::Bounded(..) => Some(Poly::bounded(parts[0], parts[1])),
            &AtomKind::Located { axes, .. } => {
                Some(AtomKind::Located { axes, limit: parts[0], position: parts[1] }.into())
            }
            AtomKind::Param(_) | AtomKind::Const(_) | AtomKind::Var { .. } | AtomKind::Held(_) => None,
        };
        let image = image.filter(|image| image.as_atom() != Some(atom));
        self.atoms.insert(atom, image);
        image
    }

    pub fn term(&mut self, term: Term) -> Term {
        if let Some(&known) = self.terms.get(&term) {
            return known;
        }
        if self.spares(&term.summary().free) || arena::skips_rewrite() {
            return term;
        }
        let kind = term.kind();
        let image = match &self.only_vars {
            Some(images) if images.iter().any(|(var, _)| kind.binders().contains(var)) => {
                let unshadowed = images.iter().filter(|(var, _)| !kind.binders().contains(var));
                Rewrite::of_vars(self.facts, unshadowed.copied()).term(term)
            }
            _ => self.rebuild(term),
        };
        self.terms.insert(term, image);
        image
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    /// The term made of the images of its parts.
    pub fn rebuild(&mut self, term: Term) -> Term {
        let kind = term.kind();
        let (old_indices, old_children) = (kind.indices(), kind.children());
        let indices = self.polys(&old_indices);
        if let TermKind::Select(_, options) = &*kind
            && indices[0].constant().is_some()
        {
            return self.term(Term::select(indices[0], options.clone()));
        }
        let children = self.terms(&old_children);
        if indices == old_indices && children == old_children {
            term
        } else {
            assemble(&kind, indices, children)
        }
    }
}

/// A term like `kind`, with other indices and children.
fn assemble(kind: &TermKind, indices: Vec<Poly>, children: Vec<Term>) -> Term {
    Term::from(match kind {
        TermKind::Position(_) => TermKind::Position(indices[0]),
        TermKind::Integer(_) => TermKind::Integer(indices[0]),
        TermKind::Load(array, _) => TermKind::Load(*array, indices),
        TermKind::Apply(function, _, site) => TermKind::Apply(function.clone(), children, *site),
        TermKind::If(..) => TermKind::If(children[0], children[1], children[2]),
        TermKind::Select(..) => return Term::select(indices[0], children),
        TermKind::Carry(carry) => return carry.with_parts(&indices, &children).into(),
        TermKind::Small(var, _) => TermKind::Small(*var, children[0]),
        TermKind::Element(..) => return Term::element(children[0], &indices),
        TermKind::Table { vars, sorted, site, .. } => {
            TermKind::Table { vars: vars.clone(), body: children[0], sorted: *sorted, site: *site }
        }
        TermKind::Read(..) => TermKind::Read(children[0], indices[0]),
        TermKind::Early(..) => TermKind::Early(children[0], indices[0]),
        TermKind::Cached(cache, ..) => TermKind::Cached(*cache, children[0]),
        leaf => leaf.clone(),
    })
}

impl Term {
    /// The term with one variable replaced.
    pub fn at(self, facts: &Facts, var: Var, index: Poly) -> Term {
        Rewrite::of_vars(facts, [(var, index)]).term(self)
    }
}
