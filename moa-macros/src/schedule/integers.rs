//! Evaluating polynomials, with each compound atom computed once in a scope.

use super::plan::Expr;
use super::{Key, Routine, Scheduler};
use crate::form::program::Options;
use crate::form::{Atom, AtomKind, Facts, ParamRole, Poly, Primitive};
use crate::limits;

/// A closed polynomial, as an `i64`.
pub fn integer(poly: Poly) -> Expr {
    standalone(|this| this.integer(poly))
}

/// A closed polynomial, in arithmetic that notices overflow.
pub fn exact(poly: Poly) -> Expr {
    standalone(|this| {
        let mut factor = |atom: Atom| match *atom.kind() {
            // These two overflow at the least `i64`.
            AtomKind::Abs(x) => Expr::Call(Routine::ExactAbs, vec![this.integer(x)]),
            AtomKind::Quotient(x, y) => {
                Expr::Call(Routine::ExactQuotient, vec![this.integer(x), this.integer(y)])
            }
            _ => Expr::Call(Routine::Exact, vec![this.atom(atom)]),
        };
        Expr::Exact(
            poly.monomials()
                .iter()
                .map(|m| (m.coefficient, m.atoms.iter().copied().map(&mut factor).collect()))
                .collect(),
        )
    })
}

fn standalone(build: impl FnOnce(&mut Scheduler<'_>) -> Expr) -> Expr {
    let block = Scheduler::new(&Facts::inert(), &[], Options::default()).block(|this| Some(build(this)));
    match block.value {
        Some(value) if block.statements.is_empty() => *value,
        _ => Expr::Block(block),
    }
}

impl Scheduler<'_> {
    pub(super) fn integer(&mut self, poly: Poly) -> Expr {
        if let Some(atom) = poly.as_atom() {
            return self.atom(atom);
        }
        let monomials = poly.monomials();
        Expr::Polynomial(
            monomials
                .iter()
                .map(|m| (m.coefficient, m.atoms.iter().map(|&atom| self.atom(atom)).collect()))
                .collect(),
        )
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Expr {
        if let Some(&local) = self.known.get(&Key::Atom(atom)) {
            return local.into();
        }
        let kind = atom.kind();
        if let AtomKind::Bounded(index, extent) = *kind
            && let Some(AtomKind::Value(term)) = index.as_atom().map(Atom::kind).as_deref()
            && let Some(value) = term.arguments_of(Primitive::Index).filter(|_| !self.is_known(*term))
        {
            let checked = Expr::Call(Routine::BoundedIndex, vec![self.value(value[0]), self.integer(extent)]);
            return self.remembered(atom, checked);
        }
        let mut operands: Vec<_> = kind.operands().into_iter().map(|operand| self.integer(operand)).collect();
        let expr = match &*kind {
            AtomKind::Param(param) if param.role == ParamRole::Unbounded => {
                return Expr::number(limits::COUNT);
            }
            AtomKind::Param(param) => return param.local.into(),
            AtomKind::Held(local) => return (*local).into(),
            AtomKind::Const(name) => return Expr::Const(name.clone()),
            AtomKind::Value(term) => return self.value(*term),
            AtomKind::Var { .. } => unreachable!("a variable is used only inside its loop"),
            AtomKind::Group(_) => operands.remove(0),
            AtomKind::Floor(_, divisor) if divisor.is_const() => {
                Expr::Call(Routine::FloorByConstant, operands)
            }
            AtomKind::Floor(..) => Expr::Call(Routine::Floor, operands),
            AtomKind::Residue(..) => Expr::Call(Routine::Residue, operands),
            AtomKind::Quotient(..) => Expr::Call(Routine::Quotient, operands),
            AtomKind::Step(_) => Expr::Call(Routine::Step, operands),
            AtomKind::Abs(_) => Expr::Call(Routine::Abs, operands),
            AtomKind::Bounded(..) => Expr::Call(Routine::Bounded, operands),
            AtomKind::Located { axes, .. } => {
                Expr::Call(Routine::Locate, vec![(*axes).into(), operands.remove(1)])
            }
            AtomKind::Pick(..) => Expr::Call(Routine::Pick, vec![operands.remove(0), Expr::List(operands)]),
        };
        self.remembered(atom, expr)
    }

    fn remembered(&mut self, atom: Atom, expr: Expr) -> Expr {
        let local = self.hold(expr);
        self.remember(Key::Atom(atom), local);
        local.into()
    }
}
