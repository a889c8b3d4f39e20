//! A product that is wanted only on one side of a line, as in `if j <= i { a dot b } else { c }`, or is its own mirror image.
//!
//! Tiles on the line compute results that the branch discards. That is done only for floats, where it cannot panic.

use super::hoist::{is_callers_function, is_early};
use super::plan::Expr;
use super::work::{Loop, Output, Work, held};
use super::{Routine, Scheduler};
use crate::form::{
    Atom, Binary, Carry, Facts, Function, Local, Order, Poly, Term, TermKind, Var, atoms_in, subterms,
    subterms_where,
};

const MIRRORED_COLUMNS: i128 = 8;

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

impl Scheduler<'_> {
    /// Whether the factors are one matrix and its transpose, and the work may do an element on the diagonal twice.
    pub(super) fn is_symmetric(
        &self,
        work: &Work,
        product: Term,
        [left, right]: [Term; 2],
        [rows, columns]: [Loop; 2],
    ) -> bool {
        let rest = subterms_where(&work.values(), |part| part != product);
        let is_whole = |each: Loop| each.start.is(0) && each.end == each.var.extent();
        let is_plain = |&part: &Term| {
            part == product
                || !(is_callers_function(part) || is_early(part) || !part.kind().binders().is_empty())
        };
        let is_even = |atom: &Atom| atom.free().is_empty() || atom.kind().operands().is_empty();
        rows.var.extent() == columns.var.extent()
            && is_whole(columns)
            && (is_whole(rows) || self.context.share == Some([rows.start, rows.end]))
            && left.at(&Facts::inert(), rows.var, columns.var.into()) == right
            && matches!(work.output, Output::Store(_))
            && rest.iter().all(is_plain)
            && atoms_in(work.indices(&rest)).iter().all(is_even)
            && work.indices(&rest).iter().all(|index| !index.reads_data())
    }

    /// Does the work for each element of a block that is not above the diagonal, and for its mirror image.
    pub(super) fn mirror(&mut self, work: &Work, product: Term, total: Term, [rows, columns]: [Loop; 2]) {
        let stand_in = Local::fresh();
        let own = work.with_terms(&[(product, TermKind::Held(stand_in).into())]);
        let image = own.replacing(|rewrite| {
            rewrite.replace_atom(rows.var.atom(), columns.var.into());
            rewrite.replace_atom(columns.var.atom(), rows.var.into());
        });
        let both =
            Work { loops: vec![rows], writes: [own.writes, image.writes].concat(), output: own.output };
        let both = both.with_terms(&[(TermKind::Held(stand_in).into(), total)]);
        // So the lines of the image stay in the cache until they are full, whatever the pitch of its rows.
        self.strips(columns, Expr::number(MIRRORED_COLUMNS), |this, columns| {
            this.open_with(rows.var, both, |this, row| {
                let ends = [columns.end, Poly::from(rows.var) + 1].map(|end| this.integer(end));
                let columns =
                    Loop { end: held(this.hold(Expr::Call(Routine::Min, ends.to_vec()))), ..columns };
                let then = |this: &mut Self| {
                    this.open(columns.var, Work { loops: vec![columns], ..row.clone() });
                    None
                };
                let guarded = this.if_positive(&[columns.end - columns.start], then, |_| None);
                this.run(guarded);
                Work { writes: Vec::new(), ..row }
            });
        });
    }
}
