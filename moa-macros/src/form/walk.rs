//! Traversals of terms, which visit each shared part once.

use super::arena::Set;
use super::atom::{Atom, AtomKind};
use super::poly::Poly;
use super::term::Term;

impl Poly {
    /// The terms that its value is read from.
    pub fn terms(self) -> Vec<Term> {
        if !self.reads_data() {
            return Vec::new();
        }
        let value = |atom: Atom| match &*atom.kind() {
            AtomKind::Value(term) => Some(*term),
            _ => None,
        };
        atoms_in([self]).into_iter().filter_map(value).collect()
    }
}

impl Term {
    /// Its children, and the terms inside its indices.
    pub fn parts(self) -> Vec<Term> {
        let kind = self.kind();
        let mut parts: Vec<_> = kind.indices().into_iter().flat_map(Poly::terms).collect();
        parts.extend(kind.children());
        parts
    }
}

/// The roots and all their parts, each after its own parts.
pub fn subterms(roots: &[Term]) -> Vec<Term> {
    subterms_where(roots, |_| true)
}

/// Likewise, but with only the parts of terms that pass `enter`.
pub fn subterms_where(roots: &[Term], mut enter: impl FnMut(Term) -> bool) -> Vec<Term> {
    fn visit(term: Term, enter: &mut dyn FnMut(Term) -> bool, seen: &mut Set<Term>, found: &mut Vec<Term>) {
        if seen.insert(term) {
            if enter(term) {
                term.parts().into_iter().for_each(|part| visit(part, enter, seen, found));
            }
            found.push(term);
        }
    }
    let (mut seen, mut found) = (Set::default(), Vec::new());
    roots.iter().for_each(|&root| visit(root, &mut enter, &mut seen, &mut found));
    found
}

/// The indices of the terms themselves, without those of their parts.
pub fn indices_in(terms: &[Term]) -> Vec<Poly> {
    terms.iter().flat_map(|term| term.kind().indices()).collect()
}

/// The atoms of the polynomials and those nested in them, each after all that it holds.
pub fn atoms_in(polys: impl IntoIterator<Item = Poly>) -> Vec<Atom> {
    let mut pending: Vec<_> = polys.into_iter().collect();
    let (mut seen, mut found) = (Set::default(), Vec::new());
    while let Some(poly) = pending.pop() {
        for monomial in poly.monomials().iter() {
            for &atom in &monomial.atoms {
                if seen.insert(atom) {
                    found.push(atom);
                    pending.extend(atom.kind().operands());
                }
            }
        }
    }
    found.sort();
    found
}
