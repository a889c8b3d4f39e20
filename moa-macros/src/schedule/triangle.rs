//! A product that is wanted only on one side of a line, as in `if j <= i { a dot b } else { c }`.
//!
//! Tiles on the line compute results that the branch discards. That is done only for floats, where it cannot panic.

use super::work::Work;
use crate::form::{Binary, Carry, Function, Order, Poly, Term, TermKind, Var, subterms, subterms_where};

pub struct Triangle {
    /// `[base, p, q]`: a result is wanted where `base + p·row + q·column >= 0`.
    pub wanted: [Poly; 3],
    /// What the factors read.
    pub memories: Vec<Term>,
}

/// If it chooses by comparing indices: what is at least zero when it takes the arm with a loop, and that arm.
pub fn index_test(choice: Term) -> Option<(Poly, Term)> {
    let TermKind::If(condition, yes, no) = *choice.kind() else { return None };
    let TermKind::Apply(Function::Infix(symbol), sides, _) = &*condition.kind() else { return None };
    let (&TermKind::Position(left), &TermKind::Position(right)) = (&*sides[0].kind(), &*sides[1].kind())
    else {
        return None;
    };
    let margin = match symbol {
        Binary::AtMost => right - left,
        Binary::Less => right - left - 1,
        Binary::AtLeast => left - right,
        Binary::Greater => left - right - 1,
        _ => return None,
    };
    let has_loop = |arm: Term| subterms(&[arm]).into_iter().any(Term::is_long_loop);
    match [yes, no].map(has_loop) {
        [true, false] => Some((margin, yes)),
        [false, true] => Some((-margin - 1, no)),
        _ => None,
    }
}

pub fn is_only_under(term: Term, choice: Term, work: &Work) -> bool {
    !subterms_where(&work.values(), |part| part != choice).contains(&term)
}

impl Triangle {
    pub fn of(margin: Poly, product: &Carry, [row, column]: [Var; 2]) -> Option<Triangle> {
        let (by_row, rest) = margin.linear_in(row.atom())?;
        let (by_column, base) = rest.linear_in(column.atom())?;
        let is_gentle = |slope: Poly| slope.constant().is_some_and(|slope| slope.abs() <= 1);
        let mut memories = Vec::new();
        let mut is_harmless = |part: Term| match &*part.kind() {
            TermKind::Read(memory, offset) => {
                memories.push(*memory);
                !offset.reads_data()
            }
            TermKind::Apply(Function::Infix(symbol), ..) => symbol.is_arithmetic() && !part.is_closed(),
            TermKind::Apply(function, ..) => matches!(function, Function::Elementary(_)),
            kind => matches!(kind, TermKind::Memory(_) | TermKind::Literal(_)),
        };
        let is_line = is_gentle(by_row)
            && is_gentle(by_column)
            && base.is_closed()
            && base.is_tame()
            && !base.reads_data();
        let is_fit = is_line
            && product.order == Order::Free
            && subterms(&[product.body]).into_iter().all(&mut is_harmless);
        (is_fit && !memories.is_empty()).then_some(Triangle { wanted: [base, by_row, by_column], memories })
    }
}
