//! The Psi Correspondence Theorem: `i ψ a` is the element of `a`'s memory at γ of `i`.

use super::blend::harmless_parts;
use super::{Layout, Nest, Write};
use crate::form::program::{Array, Formula, Pace, Sink};
use crate::form::{
    AtomKind, Carry, Facts, Function, Items, Poly, Primitive, Rewrite, Term, TermKind, Var, row_major_offset,
    subterms,
};

pub fn lower(formula: &Formula, arrays: &[Array], layout: Layout) -> Nest {
    let facts = &formula.facts;
    let mut loops: Vec<_> = formula.vars.iter().map(|var| Var::fresh(facts.normal(var.extent()))).collect();
    let mut index = Vec::from_iter(loops.iter().map(|var| var.index()));
    if let Pace::Leads(band) = formula.pace {
        loops[0] = Var::fresh(AtomKind::Held(band.count).into());
        index[0] = loops[0].index() + Poly::from(AtomKind::Held(band.start));
    }
    let mut rewrite = Rewrite::refreshing(facts);
    formula.vars.iter().zip(&index).for_each(|(old, &new)| rewrite.replace_atom(old.atom(), new));

    for part in subterms(&formula.roots()) {
        let rebuilt = rewrite.rebuild(part);
        let image = match &*rebuilt.kind() {
            TermKind::Load(array, index) => TermKind::Read(
                TermKind::Memory(*array).into(),
                offset(&arrays[array.0], index, layout, facts),
            )
            .into(),
            &TermKind::Read(table, offset) => {
                TermKind::Read(table, guarded(offset, count_of(table), facts)).into()
            }
            &TermKind::Carry(ref scan @ Carry { items: Items::Running(length), .. })
                if length.reads_data() =>
            {
                let length = guarded(length - 1, facts.normal(scan.var.extent()), facts) + 1;
                with_normal_extents(Carry { items: Items::Running(length), ..scan.clone() }.into(), facts)
            }
            TermKind::Apply(Function::Primitive(Primitive::Storing), arguments, site)
                if let TermKind::Read(memory, offset) = *arguments[0].kind() =>
            {
                let place = [memory, TermKind::Integer(offset).into()];
                Term::primitive(Primitive::Storing, &[&place, &arguments[1..]].concat(), *site)
            }
            TermKind::If(..) => {
                let after = |choice: Term, early: Term| {
                    Term::primitive(Primitive::AfterHarmless, &[rewrite.term(early), choice], formula.site)
                };
                harmless_parts(part, arrays, facts).into_iter().fold(rebuilt, after)
            }
            _ => with_normal_extents(rebuilt, facts),
        };
        rewrite.replace_term(part, image);
    }
    let mut write = |(sink, term): (Sink, Term)| {
        let offset = match &sink {
            Sink::Fresh { array, .. } => offset(&arrays[array.0], &index, layout, facts),
            Sink::Update(array, index, _) => offset(&arrays[array.0], &rewrite.polys(index), layout, facts),
            Sink::Scalar(_) | Sink::Several(_) | Sink::Append { .. } => 0.into(),
        };
        let own = sink.array().filter(|&array| Some(array) != formula.sink.array());
        Write { offset, value: rewrite.term(term), to: own.map(|array| TermKind::Memory(array).into()) }
    };
    let writes = if formula.sink.takes_value() {
        vec![write((formula.sink.clone(), formula.term))]
    } else {
        formula.outputs().into_iter().map(write).collect()
    };
    let loops = Vec::from_iter(loops.into_iter().filter(|var| !var.extent().is(1)));
    let place = rewrite.polys(formula.sink.index());
    let may_repeat = |&var: &Var| {
        formula.sink.operator().is_some() && !place.iter().any(|&position| tells_apart(position, var))
    };
    let ordered = loops.iter().copied().filter(may_repeat).collect();
    Nest { loops, writes, ordered }
}

/// Whether the position differs for each value of the variable, whatever the others are.
fn tells_apart(position: Poly, var: Var) -> bool {
    let is_line =
        |(slope, rest): (Poly, Poly)| slope.constant().is_some_and(|slope| slope != 0) && rest.is_closed();
    !position.reads_data() && position.linear_in(var.atom()).is_some_and(is_line)
}

fn offset(array: &Array, index: &[Poly], layout: Layout, facts: &Facts) -> Poly {
    let mut shape: Vec<_> = array.shape.iter().map(|&extent| facts.normal(extent)).collect();
    let mut index = Vec::from_iter(index.iter().zip(&shape).map(|(&at, &extent)| guarded(at, extent, facts)));
    match (&array.operand, layout) {
        (Some(operand), _) if operand.column_major => {}
        (Some(_), Layout::ColumnMajor) => {}
        (Some(operand), Layout::Strided) => {
            if let Some(axes) = array.run_time_axes {
                return AtomKind::Located { axes, limit: shape[0], position: index[0] }.into();
            }
            return index
                .iter()
                .zip(&operand.strides)
                .fold(0.into(), |sum: Poly, (&i, &(_, stride))| sum + i * stride);
        }
        _ => return row_major_offset(&shape, &index),
    }
    shape.reverse();
    index.reverse();
    row_major_offset(&shape, &index)
}

/// The index, checked once more if it is in range only as long as some data have the value that they had in a test.
///
/// The schedule evaluates those data once. With this, memory is safe even if it did not, and the caller's function
/// answered differently.
fn guarded(index: Poly, extent: Poly, facts: &Facts) -> Poly {
    // No element of an empty axis is ever read.
    let is_evident = || {
        [index, extent - 1 - index].into_iter().all(|natural| facts.proves_anywhere(natural, &[extent - 1]))
    };
    if !index.reads_data() || is_evident() { index } else { Poly::bounded(index, extent) }
}

fn count_of(table: Term) -> Poly {
    match &*table.kind() {
        TermKind::Early(inner, _) => count_of(*inner),
        kind => Poly::product(&Vec::from_iter(kind.binders().iter().map(|var| var.extent()))),
    }
}

/// The term, with what the checks have shown applied to the extents of its own loops.
fn with_normal_extents(term: Term, facts: &Facts) -> Term {
    let kind = term.kind();
    let vars: Vec<_> =
        kind.binders().iter().map(|var| Var::new(var.role(), facts.normal(var.extent()))).collect();
    if vars == kind.binders() {
        return term;
    }
    let mut rename =
        Rewrite::of_vars(facts, kind.binders().iter().copied().zip(vars.iter().map(|var| var.index())));
    Term::from(match (*kind).clone() {
        TermKind::Carry(carry) => {
            TermKind::Carry(Carry { var: vars[0], body: rename.term(carry.body), ..carry })
        }
        TermKind::Table { body, sorted, site, .. } => {
            TermKind::Table { body: rename.term(body), vars, sorted, site }
        }
        other => other,
    })
}
