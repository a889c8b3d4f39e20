//! Elements of a commutative ring, in a normal form: sums, over sets of integer points, of polynomials.
//!
//! The atoms of those polynomials are integer unknowns, elements of operands, and opaque functions.

use proc_macro2::Span;

use super::case::unknown;
use crate::form::{Binary, Facts, Function, Poly, Rewrite, Role, Term, TermKind, Var};

/// A product with more monomials than this is left unexpanded.
const MONOMIALS: usize = 256;

/// The sum of `body` over the values of `vars` at which each of `domain` is at least zero. They are finitely many.
#[derive(Clone)]
pub struct Sum {
    pub vars: Vec<Var>,
    pub domain: Vec<Poly>,
    pub body: Poly,
}

#[derive(Clone, Default)]
pub struct Element(pub Vec<Sum>);

impl Sum {
    /// Its parts with unknowns replaced, as a sum over `vars`.
    pub fn over(&self, vars: Vec<Var>, images: &[(Var, Poly)]) -> Sum {
        let inert = Facts::inert();
        let mut rewrite = Rewrite::of_vars(&inert, images.iter().copied());
        let mut domain = rewrite.polys(&self.domain);
        domain.retain(|bound| bound.constant().is_none_or(|value| value < 0));
        Sum { vars, domain, body: rewrite.poly(self.body) }
    }

    /// The same sum, with one unknown fixed.
    pub fn at(&self, var: Var, value: Poly) -> Sum {
        self.over(self.vars.iter().copied().filter(|&other| other != var).collect(), &[(var, value)])
    }

    /// The same sum, over unknowns that nothing else has.
    pub fn renamed(&self) -> Sum {
        self.renamed_to(self.vars.iter().map(|_| unknown()).collect())
    }

    fn renamed_to(&self, vars: Vec<Var>) -> Sum {
        let images = Vec::from_iter(self.vars.iter().zip(&vars).map(|(&old, &new)| (old, new.into())));
        self.over(vars, &images)
    }
}

impl From<Poly> for Element {
    fn from(body: Poly) -> Element {
        Element::default().plus(Element(vec![Sum { vars: Vec::new(), domain: Vec::new(), body }]))
    }
}

impl Element {
    pub fn plus(mut self, other: Element) -> Element {
        for sum in other.0 {
            match self.0.iter_mut().find(|ours| ours.vars == sum.vars && ours.domain == sum.domain) {
                Some(ours) => ours.body = ours.body + sum.body,
                None => self.0.push(sum),
            }
        }
        self.0.retain(|sum| !sum.body.is(0));
        self
    }

    pub fn minus(self, mut other: Element) -> Element {
        other.0.iter_mut().for_each(|sum| sum.body = -sum.body);
        self.plus(other)
    }

    pub fn times(&self, other: &Element) -> Element {
        let size = |element: &Element| element.0.iter().map(|sum| sum.body.monomials().len()).sum::<usize>();
        if size(self) * size(other) > MONOMIALS {
            return opaque(Function::Infix(Binary::Multiply), &[self.clone(), other.clone()]).into();
        }
        let product = |(ours, theirs): (&Sum, Sum)| Sum {
            vars: [&ours.vars[..], &theirs.vars].concat(),
            domain: [&ours.domain[..], &theirs.domain].concat(),
            body: ours.body * theirs.body,
        };
        let pairs = self.0.iter().flat_map(|ours| other.0.iter().map(move |theirs| (ours, theirs.renamed())));
        Element::default().plus(Element(pairs.map(product).collect()))
    }

    /// Its sum over more unknowns.
    pub fn summed(mut self, vars: &[Var], domain: &[Poly]) -> Element {
        for sum in &mut self.0 {
            sum.vars.splice(0..0, vars.iter().copied());
            sum.domain.splice(0..0, domain.iter().copied());
        }
        self
    }

    fn plain(&self) -> Option<Poly> {
        match &self.0[..] {
            [] => Some(0.into()),
            [only] if only.vars.is_empty() && only.domain.is_empty() => Some(only.body),
            _ => None,
        }
    }

    /// Itself as one polynomial, in which any sum is an atom.
    pub fn as_poly(&self) -> Poly {
        self.plain().unwrap_or_else(|| opaque(Function::Uninterpreted("itself"), std::slice::from_ref(self)))
    }

    /// Itself as a term, which can be an argument inside an atom and so takes part in substitution.
    fn packed(&self) -> Term {
        let site = Span::call_site().into();
        let table = |sum: &Sum| {
            // Numbered as the compiler's binders are, so that each attempt at a case meets the same atoms.
            let inner =
                sum.domain.iter().chain([&sum.body]).flat_map(|poly| poly.terms()).map(Term::binders).max();
            let vars = Vec::from_iter(
                (inner.unwrap_or(0)..).take(sum.vars.len()).map(|at| Var::new(Role::Bound(at), 0.into())),
            );
            let Sum { vars, domain, body } = &sum.renamed_to(vars);
            let parts =
                Vec::from_iter([body].into_iter().chain(domain).map(|&poly| TermKind::Integer(poly).into()));
            TermKind::Table {
                vars: vars.clone(),
                body: Term::apply(Function::Uninterpreted("where"), &parts, site),
                sorted: false,
                site,
            }
            .into()
        };
        match self.plain() {
            Some(poly) => TermKind::Integer(poly).into(),
            None => {
                Term::apply(Function::Uninterpreted("sums"), &Vec::from_iter(self.0.iter().map(table)), site)
            }
        }
    }

    pub fn unpacked(term: Term) -> Element {
        let sum = |table: Term| {
            let kind = table.kind();
            let mut parts = kind.children()[0].kind().children().into_iter().map(Poly::value);
            let body = parts.next().unwrap_or(0.into());
            Sum { vars: kind.binders().to_vec(), domain: parts.collect(), body }.renamed()
        };
        match *term.kind() {
            TermKind::Integer(poly) => poly.into(),
            ref sums => Element(sums.children().into_iter().map(sum).collect()),
        }
    }
}

/// A function of which nothing is known, but that equal arguments give equal results.
pub fn opaque(function: Function, arguments: &[Element]) -> Poly {
    let arguments = Vec::from_iter(arguments.iter().map(Element::packed));
    Poly::value(Term::apply(function, &arguments, Span::call_site().into()))
}
