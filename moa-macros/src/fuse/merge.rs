//! Two formulas over one domain become one, with an output for each.
//!
//! ```text
//! low = min(v); high = max(v)         (low, high) = (min(v), max(v))
//! v += a; x += v                      (v[i], x[i]) = (v[i] + a[i], x[i] + (v[i] + a[i]))
//! ```

use super::accumulate::accumulate_alike;
use super::order::{Hazards, is_total_method};
use crate::form::program::{Formula, Pace, Program, Sink};
use crate::form::{ArrayId, Function, Poly, Primitive, Rewrite, Set, Term, TermKind, subterms};

/// More streams than these gain nothing by a shared pass, and keep it from lanes.
pub const MOST_ARRAYS: usize = 4;
const MOST_SCALARS: usize = 12;
/// A larger pass no longer keeps its values in registers.
const MOST_TERMS: usize = 200;

pub fn merged(earlier: &Formula, later: &Formula, program: &Program<Formula>) -> Option<Formula> {
    let is_alike = earlier.vars.len() == later.vars.len()
        && matches!(earlier.pace, Pace::Alone)
        && earlier
            .vars
            .iter()
            .zip(&later.vars)
            .all(|(x, y)| later.facts.normal(x.extent()) == later.facts.normal(y.extent()));
    if !is_alike || subterms(&[earlier.term, later.term]).len() > MOST_TERMS {
        return None;
    }
    let first = outputs_as(earlier, later);
    let mut second = outputs_as(later, later);
    let [ours, theirs] =
        [&first, &second].map(|outputs| Vec::from_iter(outputs.iter().map(|&(_, term)| term)));
    let parts = [subterms(&ours), subterms(&theirs)];
    let shares_work = parts[0].iter().any(|part| {
        (part.is_long_loop() || (part.is_dear() && !part.is_closed())) && parts[1].contains(part)
    });
    if shares_untyped(&parts)
        || !can_interleave([&ours, &theirs], earlier.is_update() || later.is_update(), shares_work)
    {
        return None;
    }
    let all = |test: fn(&Sink) -> bool| first.iter().chain(&second).all(|(sink, _)| test(sink));
    let count = first.len() + second.len();
    let mut first = first.clone();
    if all(|sink| matches!(sink, Sink::Scalar(_))) {
        let passes = parts.each_ref().map(|parts| passes(parts, later));
        let shares_pass = passes[0].iter().any(|pass| passes[1].contains(pass));
        if count > MOST_SCALARS || !shares_pass || earlier.feeds(later.term) || later.feeds(earlier.term) {
            return None;
        }
    } else if all(|sink| matches!(sink, Sink::Fresh { sorted: false, .. } | Sink::Update(_, _, None))) {
        let (ours, theirs) = (earlier.arrays(), later.arrays());
        let is_plain =
            ours.iter().chain(&theirs).all(|array| program.arrays[array.0].run_time_axes.is_none());
        let is_large = !Poly::product(&Vec::from_iter(later.vars.iter().map(|var| var.extent()))).is_const();
        let shares_memory = is_large
            && streams(&first, &parts[0], later)
                .iter()
                .any(|array| streams(&second, &parts[1], later).contains(array));
        if count > MOST_ARRAYS
            || !is_plain
            || program.options.allow_scatter
            || !(shares_work || shares_memory)
            || !have_like_loops(&parts)
        {
            return None;
        }
        pass_on(&mut first, &mut second, later)?;
    } else if count > MOST_ARRAYS
        || !accumulate_alike(&first, &second, later, program)
        || !have_like_loops(&parts)
    {
        return None;
    }
    let (mut sinks, terms): (Vec<Sink>, Vec<Term>) = first.into_iter().chain(second).unzip();
    sinks.extend([earlier, later].into_iter().flat_map(Formula::riders).cloned());
    Some(Formula {
        sink: Sink::Several(sinks),
        term: Term::apply(Function::Tuple, &terms, later.site),
        ..later.clone()
    })
}

/// The outputs of a formula, in the variables of another and under its facts. What is the same is then one term.
fn outputs_as(formula: &Formula, other: &Formula) -> Vec<(Sink, Term)> {
    let mut rewrite = Rewrite::refreshing(&other.facts);
    formula.vars.iter().zip(&other.vars).for_each(|(old, new)| rewrite.replace_atom(old.atom(), new.index()));
    let image = |(sink, term): (Sink, Term)| match sink {
        Sink::Update(array, index, operator) => {
            (Sink::Update(array, rewrite.polys(&index), operator), rewrite.term(term))
        }
        _ => (sink, rewrite.term(term)),
    };
    formula.outputs().into_iter().map(image).collect()
}

/// Whether both have a part that takes its type from where it is used, as `a as _` does. Merged, it would have only one.
pub fn shares_untyped([first, second]: &[Vec<Term>; 2]) -> bool {
    let mut untyped = Set::default();
    for &part in first {
        let all = |parts: &[Term]| parts.iter().all(|part| untyped.contains(part));
        let is_untyped = match &*part.kind() {
            TermKind::Literal(literal) => !["true", "false"].contains(&literal.to_string().as_str()),
            TermKind::Apply(Function::Cast(target), ..) => target.to_string().contains('_'),
            TermKind::Apply(Function::Infix(symbol), ..) if symbol.is_comparison() => false,
            TermKind::Apply(Function::Method(_), ..) if !is_total_method(part) => true,
            TermKind::Apply(function, arguments, _) => !function.is_callers() && all(arguments),
            TermKind::If(_, yes, no) => all(&[*yes, *no]),
            TermKind::Select(_, options) => all(options),
            TermKind::Carry(carry) => all(&[carry.body]),
            _ => false,
        };
        untyped.extend(is_untyped.then_some(part));
    }
    second.iter().any(|part| untyped.contains(part) && !part.is_written_in_place())
}

/// Whether passes of the two may take turns. Functions with a state must still be called in their order, and a panic in
/// one update must leave the other done or not begun. Only a costly `let` of both outweighs that, as it runs once.
pub fn can_interleave(terms: [&[Term]; 2], is_seen: bool, shares_work: bool) -> bool {
    let [first, second] = terms.map(Hazards::of);
    let within = |some: &[Term], all: &[Term]| some.iter().all(|term| all.contains(term));
    let nested = [within(&first.rust, &second.rust), within(&second.rust, &first.rust)];
    if !is_seen {
        return nested.contains(&true);
    }
    let cannot_fail = first.is_empty() && second.is_empty();
    cannot_fail || (shares_work && nested == [true; 2] && !first.has_checks && !second.has_checks)
}

/// The length of each reduction that could share a pass, with each array that it reads.
fn passes(parts: &[Term], formula: &Formula) -> Vec<(Poly, ArrayId)> {
    let reductions =
        parts.iter().filter(|part| part.is_closed() && part.is_long_loop()).filter_map(|part| part.carry());
    let mut passes = Vec::new();
    for carry in reductions.filter(|carry| carry.order.has_lanes()) {
        for read in subterms(&[carry.body]) {
            if let TermKind::Load(array, _) = *read.kind() {
                passes.push((formula.facts.normal(carry.length()), array));
            }
        }
    }
    passes
}

/// The arrays that are written, or of which each pass reads other elements.
fn streams(outputs: &[(Sink, Term)], parts: &[Term], formula: &Formula) -> Vec<ArrayId> {
    let read = parts.iter().filter_map(|part| match *part.kind() {
        TermKind::Load(array, _)
            if formula.vars.iter().all(|&var| part.depends_on(var) || var.extent().is_few()) =>
        {
            Some(array)
        }
        _ => None,
    });
    read.chain(outputs.iter().filter_map(|(sink, _)| sink.array())).collect()
}

/// Whether one order of the loops suits both. A product shares its tiles only with what reads it.
fn have_like_loops(parts: &[Vec<Term>; 2]) -> bool {
    let keeps_order = |part: &Term| {
        matches!(*part.kind(), TermKind::Early(..) | TermKind::Table { .. })
            || part.carry().is_some_and(|carry| carry.is_scan())
    };
    let [ours, theirs] = parts.each_ref().map(|parts| {
        Vec::from_iter(parts.iter().copied().filter(|part| part.is_long_loop() && !part.is_closed()))
    });
    let loops = [&ours[..], &theirs].concat();
    let are_along_one_axis =
        loops.iter().all(|part| part.free().len() == 1 && part.free() == loops[0].free());
    !parts.iter().flatten().any(keeps_order)
        && (ours == theirs || (are_along_one_axis && !ours.is_empty() && !theirs.is_empty()))
}

/// Has the second outputs take what they read of the first from the same pass. It fails if any element of a target is
/// used in another pass than its own.
fn pass_on(first: &mut [(Sink, Term)], second: &mut [(Sink, Term)], formula: &Formula) -> Option<()> {
    let element = |sink: &Sink| match sink {
        Sink::Update(array, index, _) => Some(Term::from(TermKind::Load(*array, index.clone()))),
        _ => Some(TermKind::Load(sink.array()?, formula.vars.iter().map(|var| var.index()).collect()).into()),
    };
    let accesses = |outputs: &[(Sink, Term)]| {
        subterms(&Vec::from_iter(
            outputs.iter().flat_map(|(sink, term)| element(sink).into_iter().chain([*term])),
        ))
    };
    let (before, after) = (accesses(first), accesses(second));
    for (outputs, others) in [(&*first, &after), (&*second, &before)] {
        for (sink, _) in outputs {
            let is_elsewhere = |part: &Term| match *part.kind() {
                TermKind::Load(array, _) | TermKind::Memory(array) => {
                    sink.array() == Some(array) && element(sink) != Some(*part)
                }
                _ => false,
            };
            if others.iter().any(is_elsewhere) {
                return None;
            }
        }
    }
    let mut rewrite = Rewrite::new(&formula.facts);
    for (sink, term) in
        first.iter_mut().filter(|(sink, _)| element(sink).is_some_and(|own| after.contains(&own)))
    {
        // One reduction's variable would hide another's.
        if term.binders() > 0 && second.iter().any(|(_, reader)| reader.binders() > 0) {
            return None;
        }
        *term =
            Term::primitive(Primitive::Like, &[TermKind::Memory(sink.array()?).into(), *term], formula.site);
        rewrite.replace_term(element(sink)?, *term);
    }
    second.iter_mut().for_each(|(_, term)| *term = rewrite.term(*term));
    Some(())
}
