//! The sections about one formula: its two normal forms and its schedule.

use super::Forms;
use super::names::Names;
use super::page::{Page, folded, table};
use super::terms::{Printer, equation, inline};
use super::visits::{Range, Visit, Visits};
use crate::form::program::Sink;
use crate::form::{
    AtomKind, Carry, Function, Poly, Primitive, Rewrite, Term, TermKind, Var, atoms_in, subterms,
};
use crate::onf::Nest;

/// The most accesses whose strides are listed.
const ACCESSES: usize = 16;

fn name_of(sink: &Sink, names: &Names) -> String {
    match *sink {
        Sink::Scalar(scalar) => names.scalar(scalar),
        _ => sink.array().map_or_else(String::new, |array| names.array(array).to_owned()),
    }
}

fn as_tuple(parts: impl Iterator<Item = String>) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => only.clone(),
        several => format!("({})", several.join(", ")),
    }
}

impl Forms {
    /// Whether it is a literal, or only prepares or measures a shape of run-time rank.
    pub fn is_incidental(&self) -> bool {
        let function = match &*self.dnf.term.kind() {
            TermKind::Apply(function, ..) => function.clone(),
            TermKind::Carry(carry) => carry.combine.function.clone(),
            TermKind::Literal(_) => return matches!(self.dnf.sink, Sink::Scalar(_)),
            _ => return false,
        };
        matches!(
            function,
            Function::Primitive(
                Primitive::Listed
                    | Primitive::WithItem
                    | Primitive::CountOf
                    | Primitive::RankOf
                    | Primitive::Copied
            )
        )
    }

    /// An integer, simplified by the checks that were made after it.
    pub fn simplified(&self, poly: Poly) -> Poly {
        Rewrite::refreshing(&self.dnf.facts).poly(poly)
    }

    pub fn describe(&self, names: &mut Names, page: &mut Page) {
        names.scoped(|names| page.section("DNF", self.denotational(names).into_iter().flat_map(folded)));
        // A scalar of scalars has no loops to speak of.
        let is_array_work =
            |part: &Term| matches!(*part.kind(), TermKind::Load(..)) || !part.kind().binders().is_empty();
        if self.dnf.vars.is_empty() && !subterms(&[self.dnf.term]).iter().any(is_array_work) {
            return;
        }
        names.scoped(|names| {
            page.section("ONF", self.operational(names));
            page.section("Schedule", self.schedule(names));
        });
    }

    fn denotational(&self, names: &mut Names) -> Vec<String> {
        let vars = Vec::from_iter(self.dnf.vars.iter().copied().filter(|var| !var.extent().is(1)));
        let ranges = Vec::from_iter(
            vars.iter()
                .map(|&var| format!("{} < {}", names.bind(var), names.poly(self.simplified(var.extent())))),
        );
        let place = |sink: &Sink| {
            let index = match sink {
                Sink::Fresh { .. } => Some(Vec::from_iter(self.dnf.vars.iter().map(|var| var.index()))),
                Sink::Update(_, index, _) => Some(index.iter().map(|&at| self.simplified(at)).collect()),
                Sink::Scalar(_) | Sink::Several(_) | Sink::Append { .. } => None,
            };
            (name_of(sink, names), index)
        };
        let places = Vec::from_iter(self.dnf.outputs().iter().map(|(sink, _)| place(sink)));
        let target = |printer: &mut Printer<'_>| {
            as_tuple(places.iter().map(|(name, index)| {
                index.as_ref().map_or(name.clone(), |index| printer.selection(index, name))
            }))
        };
        let mut lines = equation(
            names,
            target,
            self.dnf.sink.operator(),
            Rewrite::refreshing(&self.dnf.facts).term(self.dnf.term),
        );
        lines.extend((!ranges.is_empty()).then(|| format!("  for {}", ranges.join(", "))));
        if let Sink::Fresh { sorted: true, .. } = self.dnf.sink {
            lines.push(format!("  and then {} holds the positions that sort those values", places[0].0));
        }
        lines
    }

    fn operational(&self, names: &mut Names) -> Vec<String> {
        let loops = self.in_order(&self.rolled.loops);
        self.rolled.loops.iter().for_each(|&var| _ = names.bind(var));
        let header = |(depth, &var): (usize, &Var)| {
            format!(
                "{}for {} in 0..{}",
                "  ".repeat(depth),
                names.poly(var.into()),
                names.poly(self.simplified(var.extent()))
            )
        };
        let mut lines = Vec::from_iter(loops.iter().enumerate().map(header));
        let sinks = &self.dnf.sink.parts()[..self.dnf.outputs().len()];
        let offsets =
            self.rolled.writes.iter().map(|write| write.offset).filter(|_| !self.dnf.sink.takes_value());
        let offsets = Vec::from_iter(offsets);
        let places = Vec::from_iter(sinks.iter().map(|sink| name_of(sink, names)));
        let target = |printer: &mut Printer<'_>| {
            as_tuple(places.iter().enumerate().map(|(at, name)| {
                offsets.get(at).map_or(name.clone(), |&offset| printer.access(name, offset))
            }))
        };
        let values = |nest: &Nest| Vec::from_iter(nest.writes.iter().map(|write| write.value));
        let value = match values(&self.rolled)[..] {
            [only] => only,
            ref several => Term::apply(Function::Tuple, several, self.dnf.site),
        };
        let equation = equation(names, target, self.dnf.sink.operator(), value);
        lines.extend(equation.into_iter().flat_map(|line| folded("  ".repeat(loops.len()) + &line)));

        let written = sinks.iter().filter_map(Sink::array).zip(offsets);
        let written =
            written.map(|(array, offset)| Term::from(TermKind::Read(TermKind::Memory(array).into(), offset)));
        let roots = Vec::from_iter(written.chain(values(&self.rolled.with_scans_as(Carry::latest))));
        let (mut rows, mut listed) =
            (vec![["access", "start", "loop", "stop", "stride"].map(String::from).to_vec()], Vec::new());
        for visit in Visits::of(&roots, &loops, &self.dnf.facts, self.folding()).all {
            let access = names.scoped(|names| self.strides(names, &visit));
            if !access.is_empty() && !listed.contains(&access) {
                listed.push(access);
            }
        }
        let unlisted = listed.len().saturating_sub(ACCESSES);
        rows.extend(listed.into_iter().take(ACCESSES).flatten());
        if rows.len() > 1 {
            lines.push(String::new());
            lines.extend(table(&rows));
            lines.extend((unlisted > 0).then(|| format!("and {unlisted} more")));
        }
        lines
    }

    /// A row for each loop along which an access moves: where that loop alone would take it, and in what steps.
    fn strides(&self, names: &mut Names, Visit { term, loops }: &Visit) -> Vec<Vec<String>> {
        let TermKind::Read(memory, offset) = *term.kind() else { return Vec::new() };
        if !matches!(*memory.kind(), TermKind::Memory(_)) || offset.is_closed() {
            return Vec::new();
        }
        let moving = Vec::from_iter(loops.iter().filter(|range| offset.depends_on(range.var)));
        for range in &moving {
            if names.vars.iter().all(|(var, _)| *var != range.var) {
                names.bind(range.var);
            }
        }
        let mut facts = self.dnf.facts.clone();
        loops.iter().for_each(|range| facts.assume(range.end - range.start - 1));
        let start =
            Rewrite::of_vars(&facts, moving.iter().map(|range| (range.var, range.start))).poly(offset);
        let mut first = vec![
            inline(names, *term),
            if offset.reads_data() { "from data".to_owned() } else { names.poly(start) },
        ];
        let row = |&&Range { var, start: from, end }: &&Range| {
            let mut row = std::mem::replace(&mut first, vec![String::new(); 2]);
            let bend = atoms_in([offset])
                .into_iter()
                .rfind(|&atom| atom != var.atom() && atom.free().contains(&var));
            let slope = offset.slope(var).filter(|slope| slope.is_closed() && !slope.is(0));
            let stop = match (bend, slope) {
                (None, Some(slope)) if !offset.reads_data() => Ok(start + slope * (end - from)),
                (Some(atom), Some(_)) if matches!(*atom.kind(), AtomKind::Floor(..)) => Err("wraps"),
                _ => Err("varies"),
            };
            let text = |poly: Poly| names.poly(self.simplified(poly));
            row.extend([
                text(var.into()),
                stop.map_or_else(String::from, text),
                slope.map_or("varies".to_owned(), text),
            ]);
            if let (Ok(stop), Some(slope), 1) = (stop, slope, moving.len())
                && let (Some(first), Some(last)) = (start.constant(), (stop - slope).constant())
            {
                row.push(format!("offsets {first} to {last}"));
            }
            row
        };
        moving.iter().map(row).collect()
    }
}
