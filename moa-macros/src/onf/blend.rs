//! What a choice by data may evaluate before it chooses. With nothing left in its branches, it is a blend of lanes.

use crate::form::program::Array;
use crate::form::{Binary, Facts, Function, Map, Poly, Term, TermKind, Unary, subterms, subterms_where};

/// The most terms in the branches of such a choice.
const SLIGHT_BRANCHES: usize = 32;

/// What is known of a term that cannot fail, and does nothing but give its value.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Harmless {
    OfAnyType,
    /// So arithmetic on two such cannot fail either.
    Float,
}

/// The largest parts of the branches that are harmless, and that the condition does not have.
pub fn harmless_parts(choice: Term, arrays: &[Array], facts: &Facts) -> Vec<Term> {
    let TermKind::If(condition, yes, no) = *choice.kind() else { return Vec::new() };
    let (tested, branches) = (subterms(&[condition]), subterms(&[yes, no]));
    let is_by_data =
        tested.iter().any(|part| matches!(*part.kind(), TermKind::Load(..)) && !part.is_closed());
    let own = Vec::from_iter(branches.iter().filter(|part| !tested.contains(part)));
    if !is_by_data || own.len() > SLIGHT_BRANCHES || own.iter().any(|part| !part.kind().binders().is_empty())
    {
        return Vec::new();
    }
    // The condition's own branches may not have been taken.
    let evaluated = subterms_where(&[condition], |part| matches!(*part.kind(), TermKind::Apply(..)));
    let mut known: Map<Term, Harmless> = Map::default();
    for part in subterms(&[condition, yes, no]) {
        let found = judge(part, &known, &evaluated, arrays, facts)
            .or(evaluated.contains(&part).then_some(Harmless::OfAnyType));
        known.extend(found.map(|kind| (part, kind)));
    }
    let mut parts = subterms_where(&[yes, no], |part| {
        !known.contains_key(&part) && matches!(*part.kind(), TermKind::Apply(..))
    });
    parts.retain(|part| {
        let is_at_hand = part.is_written_in_place() || matches!(*part.kind(), TermKind::Scalar(_));
        known.contains_key(part) && !evaluated.contains(part) && !is_at_hand
    });
    parts
}

fn judge(
    term: Term,
    known: &Map<Term, Harmless>,
    evaluated: &[Term],
    arrays: &[Array],
    facts: &Facts,
) -> Option<Harmless> {
    let kind = term.kind();
    let parts: Vec<Harmless> =
        kind.children().iter().map(|part| known.get(part).copied()).collect::<Option<_>>()?;
    // With a float, another type is harmless only if the condition has called the same operator on it.
    let as_floats = |term: Term| {
        let operand = |part: &Term| (known.get(part) != Some(&Harmless::Float)).then_some(*part);
        (term.function(), Vec::from_iter(term.kind().children().iter().map(operand)))
    };
    let is_float_arithmetic = || {
        !parts.contains(&Harmless::OfAnyType)
            || (parts.contains(&Harmless::Float)
                && evaluated.iter().any(|&other| as_floats(other) == as_floats(term)))
    };
    let of = |is_float: bool| Some(if is_float { Harmless::Float } else { Harmless::OfAnyType });
    match &*kind {
        TermKind::Literal(literal) => {
            of(literal.to_string().parse::<f64>().is_ok() && literal.to_string().contains('.'))
        }
        TermKind::Scalar(_) => of(false),
        TermKind::Position(position) if position.as_atom().is_some() && !position.reads_data() => of(false),
        TermKind::Load(array, index) => {
            let is_whole_axis = |(at, &extent): (&Poly, &Poly)| matches!(at.free()[..], [var] if *at == var.into() && facts.normal(var.extent()) == facts.normal(extent));
            of(false).filter(|_| index.iter().zip(&arrays[array.0].shape).all(is_whole_axis))
        }
        TermKind::Apply(Function::Cast(target), ..) => {
            of(["f32", "f64"].contains(&target.to_string().as_str()))
        }
        TermKind::Apply(Function::Infix(symbol), ..) if symbol.is_comparison() => of(false),
        TermKind::Apply(
            Function::Infix(Binary::Add | Binary::Subtract | Binary::Multiply)
            | Function::Prefix(Unary::Negate),
            ..,
        ) => of(true).filter(|_| is_float_arithmetic()),
        _ => None,
    }
}
