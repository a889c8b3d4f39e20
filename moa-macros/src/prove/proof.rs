//! The proof of a claim: its cases, and what must be shown in each.

use super::Fuel;
use super::case::{Attempt, Case, Need, unit_in, unknown};
use super::meaning::{Meaning, free_name};
use super::normalise::Normaliser;
use super::ring::Element;
use crate::form::program::{Check, Test};
use crate::form::{
    Atom, AtomKind, Binary, Carry, Function, Map, Operation, Poly, Primitive, Term, TermKind, Var,
};
use crate::reduce::Claim;

/// A case that is stuck is tried at each value of an unknown that has no more than this many.
const FEW: i128 = 64;

struct Proof<'a> {
    claim: &'a Claim,
    meaning: &'a Meaning,
    unknowns: Map<Term, Var>,
    index: Vec<(Var, Poly)>,
}

pub fn succeeds(claim: &Claim, meaning: &Meaning) -> bool {
    // Only the elements that the result uses are followed, so a buffer on the right must not fail in the others.
    let [left, right] = claim.sides.each_ref().map(|side| side.term);
    let is_buffer = |part: &Term| matches!(*part.kind(), TermKind::Table { .. } | TermKind::Small(..));
    let mut buffers = Vec::from_iter(meaning.ahead[1].iter().map(|&(_, term)| term));
    buffers.extend(meaning.parts(vec![right]).into_iter().filter(|part| left != right && is_buffer(part)));
    let is_shared = |term: Term| meaning.ahead[0].contains(&(Vec::new(), term));
    if buffers.into_iter().any(|buffer| !is_shared(buffer) && meaning.may_fail(buffer)) {
        return false;
    }

    let extents = meaning.extents.iter().map(|&(atom, _)| TermKind::Integer(atom.into()).into());
    let names =
        meaning.parts(super::roots(claim, meaning)).into_iter().filter(|&part| free_name(part).is_some());
    let unknowns = Vec::from_iter(extents.chain(names).map(|term| (term, unknown())));
    let index = Vec::from_iter(claim.vars.iter().map(|&var| (var, unknown())));
    let own = unknowns.iter().map(|pair| pair.1).chain(index.iter().map(|pair| pair.1)).collect();
    let index = index.into_iter().map(|(var, unknown)| (var, unknown.into())).collect();
    let proof = Proof { claim, meaning, unknowns: Map::from_iter(unknowns), index };

    let fuel = Fuel::new(super::PROOF_STEPS);
    let mut pending = vec![Case::new(&fuel, own)];
    while let Some(case) = pending.pop() {
        match proof.attempt(&case) {
            _ if !fuel.spend(100) => return false,
            Ok(()) => {}
            Err(Need::Stuck) => match narrowed(case) {
                Some(cases) => pending.extend(cases),
                None => return false,
            },
            Err(need) => pending.extend(case.meeting(need)),
        }
    }
    true
}

/// Smaller cases that cover one which is stuck.
fn narrowed(mut case: Case<'_>) -> Option<Vec<Case<'_>>> {
    if case.is_empty() {
        return Some(Vec::new());
    }
    for width in [1, 2, 4, FEW] {
        // Only constant bounds are followed far. Any others are worth trying if they pin an unknown down.
        for (&var, &bound) in
            case.own.iter().rev().flat_map(|var| case.known().iter().map(move |bound| (var, bound)))
        {
            if let Some((sign, rest)) = unit_in(bound, var)
                && (width == 1 || rest.constant().is_some())
                && case.proves(-bound + (width - 1))
            {
                let at = |step| case.clone().meeting(Need::Solve(var, sign * (-rest + step)));
                return Some((0..width).flat_map(at).filter(|case| !case.is_empty()).collect());
            }
        }
    }
    let quotient =
        Poly::from(std::iter::from_fn(|| case.quotients.pop()).find(|var| case.own.contains(var))?);
    let cases =
        case.meeting(Need::Sign(quotient)).into_iter().flat_map(|case| case.meeting(Need::Sign(-quotient)));
    Some(cases.filter(|case| !case.is_empty()).collect())
}

impl Proof<'_> {
    /// Succeeds if the left side is not defined in this case, or else equals the right.
    fn attempt(&self, case: &Case<'_>) -> Attempt<()> {
        let require = |is_shown: bool| if is_shown { Ok(()) } else { Err(Need::Stuck) };
        let [mut left, mut right] = [(); 2].map(|()| Normaliser::new(self.meaning, &self.unknowns, case));
        let [given, needed] = &self.meaning.checks;
        // A check in a branch is not relied on, and on the right it must hold even outside the branch.
        for check in given.iter().filter(|check| check.conditions.is_empty()) {
            if !passes(&mut left, check)? {
                return Ok(());
            }
        }
        let [ours, theirs] = &self.claim.sides;
        for check in needed {
            if !(holds_at_every_index(&mut right, check)? || passes(&mut right, check)?) {
                // Then the left side must have elements, and they must fail.
                for &extent in &ours.shape {
                    require(case.decide(left.integer(extent, &[])? - 1)?)?;
                }
                return require(self.left_element(&mut left)?.is_none());
            }
        }
        require(ours.shape.len() == theirs.shape.len())?;
        for (&ours, &theirs) in ours.shape.iter().zip(&theirs.shape) {
            require(case.proves_zero(left.integer(ours, &[])? - right.integer(theirs, &[])?))?;
        }
        // Extents and checks read no data but through scalars that are evaluated ahead, which cannot fail.
        if ours.term == theirs.term {
            return Ok(());
        }
        let Some(value) = self.left_element(&mut left)? else { return Ok(()) };
        let difference = value.minus(right.element(theirs.term, &self.index)?);
        require(right.failures.0.is_empty() || case.is_zero(left.failures.minus(right.failures))?)?;
        require(case.is_zero(difference)?)
    }

    /// `None` if the index is out of range in this case, or the element fails.
    fn left_element(&self, left: &mut Normaliser<'_>) -> Attempt<Option<Element>> {
        let (case, side) = (left.case, &self.claim.sides[0]);
        for (&(_, position), &extent) in self.index.iter().zip(&side.shape) {
            let (position, extent) = (case.current(position), left.integer(extent, &[])?);
            if !(case.decide(position)? && case.decide(extent - 1 - position)?) {
                return Ok(None);
            }
        }
        let value = left.element(side.term, &self.index)?;
        let fails = left.failures.0.iter().any(|sum| sum.vars.is_empty() && sum.domain.is_empty());
        Ok((!fails).then_some(value))
    }
}

/// Whether a check on the least or the greatest of many indices holds because it does for each of them.
fn holds_at_every_index(side: &mut Normaliser<'_>, check: &Check) -> Attempt<bool> {
    let Test::AtMost(low, high) = check.test else { return Ok(false) };
    let is_extreme = |atom: &Atom| matches!(*atom.kind(), AtomKind::Held(_));
    let Some(extreme) = (high - low).atoms().into_iter().find(is_extreme) else { return Ok(false) };
    let scan = side.meaning.source(extreme).and_then(|scalar| side.meaning.definition(scalar));
    let gap = |index: Poly| (high - low).map_atoms(|atom| (atom == extreme).then_some(index));
    // The check's own guards make sure that there is some index.
    let Some(count) = scan.and_then(|scan| violations(scan, &gap)) else { return Ok(false) };
    let count = side.element(count, &[])?;
    side.case.is_zero(count)
}

/// The number of the indices in a scan whose `gap` is negative.
fn violations(scan: Term, gap: &dyn Fn(Poly) -> Poly) -> Option<Term> {
    Some(Term::from(match &*scan.kind() {
        TermKind::Integer(index) => TermKind::Integer(AtomKind::Step(-gap(*index) - 1).into()),
        TermKind::Carry(carry)
            if matches!(carry.combine.function, Function::Primitive(Primitive::Min | Primitive::Max)) =>
        {
            TermKind::Carry(Carry {
                body: violations(carry.body, gap)?,
                combine: Operation::new(Function::Infix(Binary::Add), carry.combine.site),
                ..carry.clone()
            })
        }
        _ => return None,
    }))
}

fn passes(side: &mut Normaliser<'_>, check: &Check) -> Attempt<bool> {
    let case = side.case;
    for &extent in &check.extents {
        if !case.decide(side.integer(extent, &[])? - 1)? {
            return Ok(true);
        }
    }
    match check.test {
        Test::AtMost(low, high) => case.decide(side.integer(high - low, &[])?),
        Test::NonZero(value) => Ok(!case.decide_zero(side.integer(value, &[])?)?),
        Test::Equal(left, right) => {
            let gap = side.integer(left - right, &[])?;
            if !case.decide_zero(gap)? {
                return Ok(false);
            }
            let solution = case.own.iter().rev().find_map(|&var| Some((var, unit_in(gap, var)?)));
            solution.map_or(Ok(true), |(var, (sign, rest))| Err(Need::Solve(var, -sign * rest)))
        }
        Test::Fits(_) | Test::Count(_) => Ok(true),
    }
}
