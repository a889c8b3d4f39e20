//! Integer polynomials over atoms, in one canonical form. Extents, indices and offsets are these.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use super::arena::{self, POLYS, Summary};
use super::atom::{Atom, AtomKind, Var};
use crate::limits;

/// A coefficient times a sorted product of atoms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Monomial {
    pub atoms: Vec<Atom>,
    pub coefficient: i128,
}

impl Monomial {
    /// The atoms left when those of `divisor` are taken out, if all of them are there.
    pub fn without(&self, divisor: &[Atom]) -> Option<Vec<Atom>> {
        if divisor.len() > self.atoms.len() {
            return None;
        }
        let mut rest = self.atoms.clone();
        for atom in divisor {
            rest.remove(rest.iter().position(|other| other == atom)?);
        }
        Some(rest)
    }
}

/// Monomials by falling degree, so the first leads in division and the constant is last.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly(u32);

fn or_exhaust(value: Option<i128>) -> i128 {
    value.unwrap_or_else(|| {
        arena::exhaust();
        0
    })
}

impl Poly {
    pub fn new(mut monomials: Vec<Monomial>) -> Poly {
        monomials.sort_by(|a, b| b.atoms.len().cmp(&a.atoms.len()).then_with(|| a.atoms.cmp(&b.atoms)));
        monomials.dedup_by(|next, kept| {
            let alike = next.atoms == kept.atoms;
            if alike {
                kept.coefficient = or_exhaust(kept.coefficient.checked_add(next.coefficient));
            }
            alike
        });
        monomials.retain(|monomial| monomial.coefficient != 0);
        if monomials.len() > limits::MONOMIALS || monomials.first().is_some_and(|m| m.atoms.len() > 64) {
            arena::exhaust();
            monomials.clear();
        }
        Poly(arena::intern(&POLYS, monomials, |monomials, _| {
            let mut summary = Summary::default();
            monomials.iter().flat_map(|m| &m.atoms).for_each(|atom| summary.absorb(&atom.summary()));
            summary
        }))
    }

    pub fn monomial(coefficient: i128, atoms: Vec<Atom>) -> Poly {
        Poly::new(vec![Monomial { atoms, coefficient }])
    }

    pub fn product(factors: &[Poly]) -> Poly {
        factors.iter().fold(1.into(), |product, &factor| product * factor)
    }

    pub fn monomials(self) -> Rc<Vec<Monomial>> {
        arena::node(&POLYS, self.0)
    }

    pub(super) fn summary(self) -> Rc<Summary> {
        arena::summary(&POLYS, self.0)
    }

    pub fn constant(self) -> Option<i128> {
        match &self.monomials()[..] {
            [] => Some(0),
            [only] if only.atoms.is_empty() => Some(only.coefficient),
            _ => None,
        }
    }

    pub fn is(self, value: i128) -> bool {
        self.constant() == Some(value)
    }

    /// Whether doing something this many times leaves the order of the work as it is.
    pub fn is_few(self) -> bool {
        self.constant().is_some_and(|times| times <= limits::FEW)
    }

    pub fn as_atom(self) -> Option<Atom> {
        match &self.monomials()[..] {
            [only] if only.coefficient == 1 && only.atoms.len() == 1 => Some(only.atoms[0]),
            _ => None,
        }
    }

    /// Its own atoms, oldest first, without those nested in them.
    pub fn atoms(self) -> Vec<Atom> {
        let mut atoms: Vec<_> = self.monomials().iter().flat_map(|m| m.atoms.iter().copied()).collect();
        atoms.sort();
        atoms.dedup();
        atoms
    }

    pub fn degree(self) -> usize {
        self.monomials().first().map_or(0, |leading| leading.atoms.len())
    }

    pub fn free(self) -> Vec<Var> {
        self.summary().free.clone()
    }

    pub fn depends_on(self, var: Var) -> bool {
        self.summary().free.contains(&var)
    }

    /// Whether it has one value for the whole statement.
    pub fn is_closed(self) -> bool {
        self.summary().free.is_empty()
    }

    pub fn reads_data(self) -> bool {
        self.summary().has_term
    }

    /// Whether rustc knows its value: it holds nothing but numbers and named constants.
    pub fn is_const(self) -> bool {
        self.atoms().iter().all(|atom| match &*atom.kind() {
            AtomKind::Const(_) => true,
            AtomKind::Located { .. } => false,
            kind => !kind.operands().is_empty() && kind.operands().iter().all(|part| part.is_const()),
        })
    }

    /// Whether it can be the length of a Rust array in generic code.
    pub fn is_array_length(self) -> bool {
        self.constant().is_some()
            || self.as_atom().is_some_and(|atom| matches!(*atom.kind(), AtomKind::Const(_)))
    }

    /// The monomials that pass `keep`.
    pub fn filter(self, keep: impl Fn(&Monomial) -> bool) -> Poly {
        Poly::new(self.monomials().iter().filter(|m| keep(m)).cloned().collect())
    }

    /// `(slope, rest)` with `self = slope · atom + rest`, unless a power of the atom occurs.
    pub fn linear_in(self, atom: Atom) -> Option<(Poly, Poly)> {
        let (mut slope, mut rest) = (Vec::new(), Vec::new());
        for monomial in self.monomials().iter() {
            match monomial.without(&[atom]) {
                Some(atoms) if atoms.contains(&atom) => return None,
                Some(atoms) => slope.push(Monomial { atoms, coefficient: monomial.coefficient }),
                None => rest.push(monomial.clone()),
            }
        }
        Some((Poly::new(slope), Poly::new(rest)))
    }

    /// Its step along `var`, between the points where an atom that holds `var` changes.
    pub fn slope(self, var: Var) -> Option<Poly> {
        self.linear_in(var.atom()).map(|(slope, _)| slope)
    }

    /// Long division: `(quotient, remainder)` with `self = quotient · divisor + remainder`.
    pub fn divide(self, divisor: Poly) -> (Poly, Poly) {
        let (mut quotient, mut remainder) = (Poly::from(0), self);
        let Some(leading) = divisor.monomials().first().cloned() else { return (quotient, remainder) };
        for _ in 0..64 {
            let divided = |monomial: &Monomial| {
                let atoms = monomial.without(&leading.atoms)?;
                let exact = monomial.coefficient.checked_rem(leading.coefficient)? == 0;
                exact.then(|| Monomial { atoms, coefficient: monomial.coefficient / leading.coefficient })
            };
            let part: Vec<_> = remainder.monomials().iter().filter_map(divided).collect();
            if part.is_empty() {
                break;
            }
            let part = Poly::new(part);
            quotient = quotient + part;
            remainder = remainder - part * divisor;
        }
        (quotient, remainder)
    }

    pub fn divide_exactly(self, divisor: Poly) -> Option<Poly> {
        let (quotient, remainder) = self.divide(divisor);
        (remainder.is(0) && !divisor.is(0)).then_some(quotient)
    }

    /// Itself with each atom replaced by its image.
    pub fn map_atoms(self, mut image: impl FnMut(Atom) -> Option<Poly>) -> Poly {
        let mut changed = false;
        let mut sum = Vec::new();
        for monomial in self.monomials().iter() {
            let mut kept = Vec::new();
            let mut factors = Vec::new();
            for &atom in &monomial.atoms {
                match image(atom) {
                    Some(poly) => factors.push(poly),
                    None => kept.push(atom),
                }
            }
            let mut product = vec![Monomial { atoms: kept, coefficient: monomial.coefficient }];
            for factor in factors {
                changed = true;
                product = multiply(&product, &factor.monomials());
            }
            sum.extend(product);
        }
        if changed { Poly::new(sum) } else { self }
    }
}

fn multiply(left: &[Monomial], right: &[Monomial]) -> Vec<Monomial> {
    let mut product = Vec::new();
    if left.len() * right.len() > 16 * limits::MONOMIALS {
        arena::exhaust();
        return product;
    }
    for a in left {
        for b in right {
            let mut atoms = [&a.atoms[..], &b.atoms[..]].concat();
            atoms.sort();
            product
                .push(Monomial { atoms, coefficient: or_exhaust(a.coefficient.checked_mul(b.coefficient)) });
        }
    }
    product
}

/// How far apart neighbours along each axis are, in row-major order.
pub fn row_major_strides(shape: &[Poly]) -> Vec<Poly> {
    (1..=shape.len()).map(|next| Poly::product(&shape[next..])).collect()
}

/// MoA's γ.
pub fn row_major_offset(shape: &[Poly], index: &[Poly]) -> Poly {
    shape.iter().zip(index).fold(0.into(), |offset, (&extent, &position)| offset * extent + position)
}

impl From<i128> for Poly {
    fn from(value: i128) -> Poly {
        Poly::monomial(value, Vec::new())
    }
}

impl From<Atom> for Poly {
    fn from(atom: Atom) -> Poly {
        Poly::monomial(1, vec![atom])
    }
}

impl From<AtomKind> for Poly {
    fn from(kind: AtomKind) -> Poly {
        Atom::new(kind).into()
    }
}

impl From<Var> for Poly {
    fn from(var: Var) -> Poly {
        var.atom().into()
    }
}

impl<P: Into<Poly>> Add<P> for Poly {
    type Output = Poly;
    fn add(self, other: P) -> Poly {
        Poly::new([&self.monomials()[..], &other.into().monomials()[..]].concat())
    }
}

impl<P: Into<Poly>> Sub<P> for Poly {
    type Output = Poly;
    fn sub(self, other: P) -> Poly {
        let mut monomials = other.into().monomials().to_vec();
        monomials.iter_mut().for_each(|m| m.coefficient = or_exhaust(m.coefficient.checked_neg()));
        monomials.extend_from_slice(&self.monomials());
        Poly::new(monomials)
    }
}

impl<P: Into<Poly>> Mul<P> for Poly {
    type Output = Poly;
    fn mul(self, other: P) -> Poly {
        Poly::new(multiply(&self.monomials(), &other.into().monomials()))
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly::from(0) - self
    }
}

impl Poly {
    /// Its text, in parentheses unless it is one word: as it is written in a vector.
    pub fn as_item(self) -> String {
        let text = self.to_string();
        if text.contains(' ') && self.as_atom().is_none() { format!("({text})") } else { text }
    }
}

impl fmt::Display for Poly {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut monomials = self.monomials().to_vec();
        monomials.sort_by_key(|monomial| monomial.coefficient < 0);
        if monomials.is_empty() {
            return formatter.write_str("0");
        }
        for (position, Monomial { atoms, coefficient }) in monomials.iter().enumerate() {
            let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
            let size = coefficient.unsigned_abs();
            let number = (size != 1 || atoms.is_empty()).then(|| size.to_string());
            let power = |run: &[Atom]| {
                if run.len() > 1 { format!("{}^{}", run[0], run.len()) } else { run[0].to_string() }
            };
            let factors: Vec<_> = number.into_iter().chain(atoms.chunk_by(Atom::eq).map(power)).collect();
            write!(formatter, "{}{}", signs[usize::from(*coefficient < 0)], factors.join(" * "))?;
        }
        Ok(())
    }
}
