//! Integers as the list of nodes that the runtime's `Explanation` evaluates.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::Names;
use crate::form::program::{Check, Test};
use crate::form::{Atom, AtomKind, Map, Poly};

pub struct Arithmetic<'a> {
    names: &'a Names,
    pub nodes: Vec<TokenStream>,
    atoms: Map<Atom, usize>,
}

fn step(x: Poly) -> Poly {
    AtomKind::Step(x).into()
}

impl<'a> Arithmetic<'a> {
    pub fn new(names: &'a Names) -> Self {
        Arithmetic { names, nodes: Vec::new(), atoms: Map::default() }
    }

    fn push(&mut self, node: TokenStream) -> usize {
        self.nodes.push(quote!(__moa::Node::#node));
        self.nodes.len() - 1
    }

    pub fn poly(&mut self, poly: Poly) -> usize {
        let mut products = Vec::new();
        for monomial in poly.monomials().iter() {
            let (coefficient, factors) =
                (monomial.coefficient, monomial.atoms.iter().map(|&atom| self.atom(atom)));
            products.push(quote!((#coefficient, &[#(#factors),*])));
        }
        self.push(quote!(Sum(&[#(#products),*])))
    }

    fn atom(&mut self, atom: Atom) -> usize {
        if let Some(&known) = self.atoms.get(&atom) {
            return known;
        }
        let node = match *atom.kind() {
            AtomKind::Floor(x, y) | AtomKind::Quotient(x, y) => {
                let (x, y) = (self.poly(x), self.poly(y));
                self.push(if matches!(*atom.kind(), AtomKind::Floor(..)) {
                    quote!(Floor(#x, #y))
                } else {
                    quote!(Quotient(#x, #y))
                })
            }
            AtomKind::Step(x) => {
                let x = self.poly(x);
                self.push(quote!(Step(#x)))
            }
            AtomKind::Residue(x, q) => self.poly(x - q * AtomKind::Floor(x, q)),
            AtomKind::Abs(x) => self.poly(x * (step(x) * 2 - 1)),
            AtomKind::Group(x) | AtomKind::Bounded(x, _) => self.poly(x),
            AtomKind::Pick(index, ref options) => {
                let changes =
                    options.windows(2).zip(1..).map(|(pair, at)| step(index - at) * (pair[1] - pair[0]));
                self.poly(changes.fold(options[0], |sum, change| sum + change))
            }
            _ => {
                let name = self.names.leaf(atom).unwrap_or_default();
                self.push(quote!(Name(#name)))
            }
        };
        self.atoms.insert(atom, node);
        node
    }

    /// A node that is negative just if the check fails, for one that is about neither data nor overflow.
    pub fn check(&mut self, check: &Check) -> Option<usize> {
        let is_zero = |x: Poly| step(x) * step(-x);
        let fails = match check.test {
            _ if !check.conditions.is_empty() => return None,
            Test::Equal(left, right) => -is_zero(left - right) + 1,
            Test::AtMost(low, high) => step(low - high - 1),
            Test::NonZero(value) => is_zero(value),
            Test::Fits(_) | Test::Count(_) => return None,
        };
        Some(self.poly(check.extents.iter().fold(-fails, |fails, &extent| fails * step(extent - 1))))
    }
}
