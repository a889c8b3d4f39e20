//! Assignments that read their own target. The result must be as if the right side came first.
//!
//! Fix some of the loop variables, and the elements written as the rest vary are a *cell*. A part of
//! the formula that reads only its own cell can be evaluated just before that cell is written, and
//! is marked `Early`. For `a = a /@<1 0> sum@<1>(a)`, the cells are the rows.

use super::{Reduced, Reducer};
use crate::form::{
    ArrayId, AtomKind, Carry, Facts, Items, Local, Map, Poly, Rewrite, Term, TermKind, Var, atoms_in,
    is_subset, row_major_offset, subterms, subterms_where,
};
use crate::parse::ast::Expr;

/// An index of the target that is read.
type Reading = Vec<Poly>;

struct Update<'a> {
    facts: &'a Facts,
    array: ArrayId,
    shape: &'a [Poly],
    /// The index that is written. No two values of `vars` give the same one.
    written: Vec<Poly>,
    vars: &'a [Var],
}

impl Reducer {
    pub(super) fn protect_reads(
        &mut self,
        array: ArrayId,
        index: &[Poly],
        vars: &[Var],
        term: Term,
        source: &Expr,
    ) -> Reduced<Term> {
        let is_read = |part: &Term| matches!(*part.kind(), TermKind::Load(read, _) if read == array);
        if !subterms(&[term]).iter().any(is_read) || vars.iter().any(|var| var.extent().is(0)) {
            return Ok(term);
        }
        let (facts, vars) =
            (self.facts().clone(), Vec::from_iter(vars.iter().copied().filter(|var| !var.extent().is(1))));
        let mut refresh = Rewrite::refreshing(&facts);
        let shape = refresh.polys(&self.arrays[array.0].shape);
        let update =
            Update { facts: &facts, array, shape: &shape, written: refresh.polys(index), vars: &vars };
        let term = refresh.term(term);
        if let Some(term) = self.with_cells_of(&update, &vars, term) {
            return Ok(term);
        }

        // Failing that, evaluate a whole small cell first. Try the largest, and then shrink it.
        let (mut cell, mut fixed): (Vec<Var>, Vec<Var>) =
            vars.iter().partition(|var| var.extent().is_array_length());
        let mut protected = self.with_cells_of(&update, &fixed, term);
        for var in cell.clone() {
            if let Some(smaller) = self.with_cells_of(&update, &[&fixed[..], &[var]].concat(), term) {
                cell.retain(|&other| other != var);
                fixed.push(var);
                protected = Some(smaller);
            }
        }
        let extents: Vec<_> = cell.iter().map(|var| var.extent()).collect();
        let name = self.arrays[array.0].name().to_owned();
        let Some(body) =
            protected.filter(|_| Poly::product(&extents).constant() <= Some(crate::limits::SMALL))
        else {
            let message = format!(
                "this reads elements of `{name}` that the statement may already have overwritten; evaluate it first \
                 with `store({})`, or `store@<…>` if each cell reads only itself, or assign to another array",
                source.text()
            );
            return self.error(source.site(), message);
        };
        self.require_small(
            &extents,
            &format!("without `store`, a cell of `{name}` that is rearranged in place"),
            source.site(),
        )?;
        let whole = early(Term::small(&cell, body), &vars, &fixed);
        Ok(Term::element(whole, &Vec::from_iter(cell.into_iter().map(Poly::from))))
    }

    /// The term with its early parts marked, if the rest of it reads only the cell that `fixed` picks.
    fn with_cells_of(&self, update: &Update<'_>, fixed: &[Var], term: Term) -> Option<Term> {
        let extents: Vec<_> = update.vars.iter().map(|var| var.extent()).collect();
        let in_range_here = subterms_where(&[term], |part| {
            // A scan that is evaluated has an item.
            (part.kind().binders().is_empty() || part.carry().is_some_and(|carry| carry.is_scan()))
                && !matches!(*part.kind(), TermKind::Select(..))
        });
        let paced = always_evaluated(term);
        let mut readings: Map<Term, Vec<Reading>> = Map::default();
        let mut cells: Vec<Vec<Var>> = Vec::new();
        let inert = Facts::inert();
        let mut marking = Rewrite::new(&inert);
        for part in subterms(&[term]) {
            let mut own: Vec<Reading> =
                part.parts().iter().flat_map(|inner| readings[inner].clone()).collect();
            if let TermKind::Load(array, index) = &*part.kind()
                && *array == update.array
                && !update.is_never_written(index)
            {
                own.push(index.clone());
            }
            if let Some(scan) =
                part.carry().filter(|scan| paced.contains(&part) && update.is_paced_with(scan))
            {
                let mut latest = Rewrite::of_vars(update.facts, [(scan.var, scan.length() - 1)]);
                own.iter_mut().for_each(|reading| *reading = latest.polys(reading));
            }
            own.sort();
            own.dedup();
            let free = part.free();
            let is_nested = |other: &Vec<Var>| is_subset(other, &free) || is_subset(&free, other);
            if !own.is_empty()
                && !part.kind().binders().is_empty()
                && free.len() < fixed.len()
                && is_subset(&free, fixed)
                && cells.iter().all(is_nested)
                && own.iter().all(|reading| update.is_in_cell(reading, &free))
                && (in_range_here.contains(&part) || self.is_safe_anywhere(part, &extents))
            {
                let marked = early(marking.rebuild(part), update.vars, &free);
                marking.replace_term(part, marked);
                cells.push(free);
                own.clear();
            }
            readings.insert(part, own);
        }
        readings[&term].iter().all(|reading| update.is_in_cell(reading, fixed)).then(|| marking.term(term))
    }
}

/// The cell's number keeps the term dependent on all of `fixed`, however it is simplified later.
fn early(term: Term, vars: &[Var], fixed: &[Var]) -> Term {
    let digits = vars.iter().filter(|var| fixed.contains(var));
    TermKind::Early(term, digits.fold(0.into(), |number: Poly, &var| number * var.extent() + var)).into()
}

/// The parts that stand in no branch, and in no range that may leave some of them out.
fn always_evaluated(term: Term) -> Vec<Term> {
    let is_straight = |part: Term| match &*part.kind() {
        TermKind::If(..) | TermKind::Select(..) => false,
        TermKind::Carry(carry) => !matches!(carry.items, Items::First(_)),
        _ => true,
    };
    subterms_where(&[term], is_straight)
}

impl Update<'_> {
    /// Whether each pass of one loop takes just one more item of the scan, from its first. It then reads only that item.
    fn is_paced_with(&self, scan: &Carry) -> bool {
        let Some(var) = scan.axis() else { return false };
        [Poly::from(var) + 1, var.extent() - var]
            .into_iter()
            .any(|length| self.facts.proves_equal(length, scan.length()))
    }

    fn offset(&self, index: &[Poly]) -> Poly {
        row_major_offset(self.shape, index)
    }

    /// Whether no pass of the loops writes this element.
    fn is_never_written(&self, reading: &[Poly]) -> bool {
        if reading == self.written {
            return false;
        }
        let others = self.vars.iter().map(|&var| (var, Var::fresh(var.extent()).into()));
        let written = Rewrite::of_vars(&Facts::inert(), others).polys(&self.written);
        let is_nonzero = |gap: Poly| self.facts.proves(gap - 1) || self.facts.proves(-gap - 1);
        let gap = self.offset(&written) - self.offset(reading);
        // As with the even and the odd elements: the gap is never a multiple of some stride.
        let misses_multiples = |stride: Poly| {
            let (rest, stride) = (gap.divide(stride).1, stride.unsigned());
            is_nonzero(rest) && self.facts.proves(stride - 1 - rest) && self.facts.proves(stride - 1 + rest)
        };
        written.iter().zip(reading).any(|(&written, &read)| is_nonzero(written - read))
            || is_nonzero(gap)
            || gap.free().into_iter().filter_map(|var| gap.slope(var)).any(misses_multiples)
            || self.before_transpose(reading, |update, reading| update.is_never_written(reading))
    }

    /// Holds `test` against the positions before a run-time transpose that both indices pass through alike.
    /// A view that can be assigned is one to one, so the elements are the same just when those positions are.
    fn before_transpose(&self, reading: &[Poly], test: impl Fn(&Update<'_>, &[Poly]) -> bool) -> bool {
        let (inert, hole) = (Facts::inert(), AtomKind::Held(Local::fresh()));
        let opened = |index: &[Poly]| {
            atoms_in(index.iter().copied()).into_iter().rev().find_map(|atom| {
                let AtomKind::Located { axes, limit, position } = *atom.kind() else { return None };
                let mut rewrite = Rewrite::new(&inert);
                rewrite.replace_atom(atom, hole.clone().into());
                Some(((axes, limit, rewrite.polys(index)), position))
            })
        };
        let (Some((view, written)), Some((other, read))) = (opened(&self.written), opened(reading)) else {
            return false;
        };
        view == other
            && !written.is_closed()
            && view.2.iter().all(|position| position.is_closed())
            && test(&Update { shape: &[view.1], written: vec![written], ..*self }, &[read])
    }

    /// Whether only passes that agree with this one on `fixed` can write the element that is read.
    fn is_in_cell(&self, reading: &[Poly], fixed: &[Var]) -> bool {
        fixed.is_empty()
            || self.shares_axes(reading, fixed)
            || self.is_written_in_cell(reading, fixed)
            || self.is_same_item_of_a_row(reading)
            || self.before_transpose(reading, |update, reading| update.is_in_cell(reading, fixed))
    }

    /// Whether one loop writes a row, and reads the same item of a row that is a whole number of rows away.
    fn is_same_item_of_a_row(&self, reading: &[Poly]) -> bool {
        let (&[var], &[written], &[read]) = (self.vars, &self.written[..], reading) else { return false };
        (written - Poly::from(var)).is_closed()
            && (read - written).is_closed()
            && (read - written).divide_exactly(self.facts.normal(var.extent())).is_some()
    }

    /// Whether the two indices agree on axes that between them determine `fixed`.
    fn shares_axes(&self, reading: &[Poly], fixed: &[Var]) -> bool {
        let is_shared = |&(&written, &read): &(&Poly, &Poly)| {
            is_subset(&written.free(), fixed) && self.facts.proves_equal(written, read)
        };
        let (shared, others): (Vec<_>, Vec<_>) = self.written.iter().zip(reading).partition(is_shared);
        let is_spelled_out = |var: Var| {
            shared.iter().any(|(position, _)| {
                position
                    .linear_in(var.atom())
                    .is_some_and(|(slope, rest)| slope.unsigned().is(1) && rest.is_closed())
            })
        };
        fixed
            .iter()
            .all(|&var| is_spelled_out(var) || others.iter().all(|(position, _)| !position.depends_on(var)))
    }

    /// Whether some values of the other variables make the written offset the one that is read.
    fn is_written_in_cell(&self, reading: &[Poly], fixed: &[Var]) -> bool {
        let (mut base, mut digits) = (self.offset(&self.written), Vec::new());
        for &var in self.vars.iter().filter(|var| !fixed.contains(var)) {
            let Some((slope, rest)) = base.linear_in(var.atom()).filter(|(slope, _)| slope.is_closed())
            else {
                return false;
            };
            let stride = slope.unsigned();
            base = if stride == slope { rest } else { rest + slope * (var.extent() - 1) };
            digits.push((stride, var.extent()));
        }
        digits.sort_by_key(|(stride, _)| std::cmp::Reverse(stride.rough_size()));
        let mut rest = self.offset(reading) - base;
        is_subset(&base.free(), fixed)
            && digits.into_iter().all(|(stride, extent)| {
                let digit = if stride.constant().is_some() {
                    self.facts.floor(rest, stride)
                } else {
                    rest.divide(stride).0
                };
                rest = rest - digit * stride;
                self.facts.proves(stride) && self.facts.proves_within(digit, extent)
            })
            && self.facts.proves_equal(rest, 0.into())
    }
}
