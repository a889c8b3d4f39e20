//! Constructors of the compound atoms, each with the identities that avoid it.

use super::atom::{AtomKind, ParamRole};
use super::facts::Facts;
use super::poly::{Monomial, Poly, row_major_strides};
use super::term::{Term, TermKind};
use crate::limits;

impl Facts {
    /// `⌊x / q⌋`, for `q` positive wherever the value matters.
    pub fn floor(&self, x: Poly, q: Poly) -> Poly {
        let (x, q) = (self.normal(x), self.normal(q));
        match (x.constant(), q.constant()) {
            (_, Some(..=0)) => return 0.into(),
            (Some(x), Some(q)) => return x.div_euclid(q).into(),
            _ => {}
        }
        // ⌊(q·a + r) / q⌋ = a + ⌊r / q⌋
        let (whole, rest) = x.divide(q);
        if rest.is(0) {
            return whole;
        }
        if !self.is_inert() {
            let within = |r: Poly, extent: Poly| {
                self.proves_given(extent - 1 - r, q - 1) && self.proves_given(r, q - 1)
            };
            // ⌊r / q⌋ = c, if c·q <= r < (c + 1)·q
            let constant = rest.filter(|monomial| monomial.atoms.is_empty()).constant().unwrap_or(0);
            let guess = q.constant().map_or(-i128::from(constant < 0), |q| constant.div_euclid(q));
            if within(rest - q * guess, q) {
                return whole + guess;
            }
            if !whole.is(0) && within(x, q) {
                return 0.into();
            }
            // ⌊(g·a + r) / (g·b)⌋ = ⌊a / b⌋, if 0 <= r < g
            for factor in varying_slopes(rest) {
                let Some(smaller) = q.divide_exactly(factor).filter(|_| !factor.is(1) && factor != q) else {
                    continue;
                };
                let (multiple, low) = rest.divide(factor);
                for borrow in [0, 1] {
                    if self.proves_given(factor, q - 1) && within(low + factor * borrow, factor) {
                        return whole + self.floor(multiple - borrow, smaller);
                    }
                }
            }
        }
        whole + AtomKind::Floor(rest, q)
    }

    /// `x mod q`, in `0..q`.
    pub fn modulo(&self, x: Poly, q: Poly) -> Poly {
        x - q * self.floor(x, q)
    }

    /// MoA's γ′. Each digit is a difference of floors, so that γ of the result is `offset` again.
    pub fn unravel(&self, shape: &[Poly], offset: Poly) -> Vec<Poly> {
        let mut above = Poly::from(0);
        let digit = |(&extent, stride): (&Poly, Poly)| {
            let floor = if extent.is(1) { above } else { self.floor(offset, stride) };
            floor - extent * std::mem::replace(&mut above, floor)
        };
        shape.iter().zip(row_major_strides(shape)).map(digit).collect()
    }

    /// 1 if `x >= 0`, else 0.
    pub fn step(&self, x: Poly) -> Poly {
        match self.sign(x) {
            Some(is_natural) => i128::from(is_natural).into(),
            None => AtomKind::Step(x).into(),
        }
    }

    pub fn abs(&self, x: Poly) -> Poly {
        if self.proves(x) {
            x
        } else if self.proves(-x) {
            -x
        } else if x.monomials()[0].coefficient < 0 {
            AtomKind::Abs(-x).into()
        } else {
            AtomKind::Abs(x).into()
        }
    }

    fn sign(&self, x: Poly) -> Option<bool> {
        if self.proves(x) { Some(true) } else { self.proves(-x - 1).then_some(false) }
    }
}

/// The sizes of the coefficients of the atoms that vary, highest degree first.
fn varying_slopes(poly: Poly) -> Vec<Poly> {
    let varying = poly.atoms().into_iter().filter(|atom| !atom.free().is_empty());
    let slopes = varying.filter_map(|atom| poly.linear_in(atom)).map(|(slope, _)| slope.unsigned());
    let mut slopes: Vec<_> = slopes.filter(|slope| slope.is_closed()).collect();
    slopes.sort_by_key(|slope| std::cmp::Reverse(slope.rough_size()));
    slopes.dedup();
    slopes
}

impl Poly {
    /// Itself or its negation, whichever has no minus in front.
    pub fn unsigned(self) -> Poly {
        if self.monomials().iter().all(|monomial| monomial.coefficient < 0) { -self } else { self }
    }

    /// A key that orders strides: by degree, then by leading coefficient.
    pub fn rough_size(self) -> (usize, u128) {
        (self.degree(), self.monomials().first().map_or(0, |leading| leading.coefficient.unsigned_abs()))
    }

    pub fn residue(x: Poly, q: Poly) -> Poly {
        match (x.constant(), q.constant()) {
            (_, Some(..=1)) | (Some(0), _) => 0.into(),
            (Some(x), Some(q)) => x.rem_euclid(q).into(),
            _ => AtomKind::Residue(x, q).into(),
        }
    }

    pub fn quotient(x: Poly, y: Poly) -> Poly {
        match (x.constant(), y.constant()) {
            (Some(x), Some(y)) => x.checked_div(y).unwrap_or(0).into(),
            (_, Some(_)) => x.divide_exactly(y).unwrap_or_else(|| AtomKind::Quotient(x, y).into()),
            _ => AtomKind::Quotient(x, y).into(),
        }
    }

    pub fn pick(index: Poly, options: &[Poly]) -> Poly {
        if let Some(at) = index.constant() {
            return options[at.clamp(0, options.len() as i128 - 1) as usize];
        }
        let constants: Option<Vec<_>> = options.iter().map(|option| option.constant()).collect();
        match constants.as_deref() {
            _ if options.iter().all(|option| *option == options[0]) => options[0],
            // Evenly spaced numbers are a line.
            Some(all @ &[first, second, ..])
                if all.iter().all(|value| value.abs() < 1 << 31)
                    && all.windows(2).all(|pair| pair[1] - pair[0] == second - first) =>
            {
                index * (second - first) + first
            }
            _ => AtomKind::Pick(index, options.to_vec()).into(),
        }
    }

    pub fn bounded(index: Poly, extent: Poly) -> Poly {
        match (index.constant(), extent.constant()) {
            (Some(at), Some(end)) if (0..end).contains(&at) => index,
            _ => AtomKind::Bounded(index, extent).into(),
        }
    }

    pub fn value(term: Term) -> Poly {
        match *term.kind() {
            TermKind::Integer(poly) => poly,
            _ => AtomKind::Value(term).into(),
        }
    }

    /// Whether its form alone shows that its value fits an `i64` with room to spare.
    pub fn is_tame(self) -> bool {
        let monomials = self.monomials();
        monomials.len() <= 8 && monomials.iter().all(is_tame)
    }

    /// The same value, in a form whose parts are all small whenever the whole is.
    ///
    /// The identities above take polynomials apart. That is exact in `i64` only if no two huge parts
    /// cancel, so such parts are kept together.
    pub fn tamed(self) -> Poly {
        let is_wild =
            |monomial: &Monomial| !is_tame(monomial) && monomial.atoms.iter().all(|a| a.free().is_empty());
        if self.monomials().iter().filter(|monomial| is_wild(monomial)).count() <= 1 {
            return self;
        }
        let closed = self.filter(|monomial| monomial.atoms.iter().all(|atom| atom.free().is_empty()));
        self - closed + AtomKind::Group(closed)
    }
}

/// An extent is at most [`limits::COUNT`], so a small multiple of one is below 2^60.
fn is_tame(monomial: &Monomial) -> bool {
    const TAME: u128 = 1 << 60;
    let is_extent = |atom: &super::Atom| match &*atom.kind() {
        AtomKind::Param(param) => matches!(param.role, ParamRole::NamedExtent | ParamRole::Extent),
        AtomKind::Var { .. } | AtomKind::Step(_) | AtomKind::Bounded(..) => true,
        _ => false,
    };
    match &monomial.atoms[..] {
        [] => monomial.coefficient.unsigned_abs() < TAME,
        [atom] => monomial.coefficient.unsigned_abs() < TAME / limits::COUNT as u128 && is_extent(atom),
        _ => false,
    }
}
