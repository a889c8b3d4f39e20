//! Updates such as `h[u] += e` share a pass only if no index can stop one halfway, with the next already begun.

use super::order::Hazards;
use crate::form::program::{Formula, Program, Sink};
use crate::form::{AtomKind, Binary, Function, Poly, Primitive, Term, TermKind, subterms};

/// Whether all accumulate into different arrays at one index, which is in range for every element if it is for any.
pub fn accumulate_alike(
    first: &[(Sink, Term)],
    second: &[(Sink, Term)],
    formula: &Formula,
    program: &Program<Formula>,
) -> bool {
    let (outputs, lead) = ([first, second].concat(), &second[0].0);
    let targets = Vec::from_iter(outputs.iter().filter_map(|(sink, _)| sink.array()));
    let index = Vec::from_iter(lead.index().iter().flat_map(|position| position.terms()));
    let roots = Vec::from_iter(outputs.iter().map(|&(_, term)| term).chain(index.iter().copied()));
    let is_target =
        |part: &Term| matches!(*part.kind(), TermKind::Load(array, _) if targets.contains(&array));
    let is_alike = |(at, (sink, _)): (usize, &(Sink, Term))| {
        sink.operator() == lead.operator()
            && sink.index() == lead.index()
            && !targets[..at].contains(&targets[at])
    };
    let extents = || program.arrays[targets[0].0].shape.iter().map(|&extent| formula.facts.normal(extent));
    matches!(lead.operator(), Some(Binary::Add | Binary::Subtract | Binary::Multiply))
        && !program.options.allow_scatter
        && targets.len() == outputs.len()
        && outputs.iter().enumerate().all(is_alike)
        && !index.is_empty()
        && lead
            .index()
            .iter()
            .zip(extents())
            .all(|(&position, extent)| !position.reads_data() || is_clamped(position, extent, formula))
        && !subterms(&roots).iter().any(is_target)
}

/// Whether the index is `(x as usize).min(extent - 1)`, and so fails for the first element if for any.
fn is_clamped(position: Poly, extent: Poly, formula: &Formula) -> bool {
    let leaf = |term: Term| term.arguments_of(Primitive::Wide).map(|arguments| arguments[0]);
    let clamped = || {
        let AtomKind::Bounded(index, _) = *position.as_atom()?.kind() else { return None };
        let AtomKind::Value(index) = *index.as_atom()?.kind() else { return None };
        let least = index.arguments_of(Primitive::Index)?[0];
        let (Function::Method(method), &[value, last]) = (least.function()?, &least.kind().children()[..])
        else {
            return None;
        };
        let (Function::Infix(Binary::Subtract), &[count, one]) =
            (last.function()?, &last.kind().children()[..])
        else {
            return None;
        };
        let (Function::Cast(unsigned), TermKind::Integer(count), TermKind::Literal(one)) =
            (leaf(value)?.function()?, &*leaf(count)?.kind(), &*leaf(one)?.kind())
        else {
            return None;
        };
        let words = [&method, &unsigned, one].map(ToString::to_string);
        Some(
            words == ["min", "usize", "1i128"]
                && formula.facts.normal(*count) == extent
                && fails_at_once(value),
        )
    };
    clamped().unwrap_or(false)
}

/// Whether it fails for the first element if for any: at worst it divides, in no branch, by one number.
fn fails_at_once(term: Term) -> bool {
    let hazards = Hazards::of(&[term]);
    let divides_by_scalar = |part: &Term| matches!(&*part.kind(), TermKind::Apply(Function::Infix(_), sides, _) if sides[1].is_closed());
    let has_branch =
        subterms(&[term]).iter().any(|part| matches!(*part.kind(), TermKind::If(..) | TermKind::Select(..)));
    hazards.rust.is_empty()
        && !hazards.has_checks
        && hazards.panics.iter().all(|part| !has_branch && divides_by_scalar(part))
}
