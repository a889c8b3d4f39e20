//! A costly term that is needed at one index in several places, or is cheaper in bulk, goes through a tile.
//!
//! ```text
//! e[j] + e[j + 1]          for each strip:  tile = e over the strip and one more;  tile[j] + tile[j + 1]
//! e[j] / Σ e[k]            if the row fits:  tile = e;  tile[j] / Σ tile[k]
//! min (a dot b)[i, j]      for each band of rows:  tile = a dot b;  min tile[i, j]
//! ```

use super::contract::factors;
use super::nest::Survey;
use super::plan::{Expr, Statement};
use super::strides::reads;
use super::work::{Loop, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{
    Atom, AtomKind, Carry, Facts, Items, Local, Poly, Term, TermKind, Var, atoms_in, indices_in, subterms,
};

/// The most terms of a row's work, which is written twice: for a row that fits, and for one that does not.
const MOST_TERMS: usize = 80;
/// The greatest distance between the neighbours that share a tile, unless they are a window.
const FARTHEST: i128 = 64;
/// A band of fewer rows does not repay the packing of a product's right factor.
const FEWEST_ROWS: i128 = 4;
/// No tile is begun past this many.
const MOST_TILES: u8 = 8;

/// One term at several distances along a loop.
struct Family {
    first: Term,
    /// Each member, with its distance from the first.
    members: Vec<(Term, Poly)>,
    /// How many positions the members take up.
    width: Poly,
}

fn read(tile: Local, offset: Poly) -> Term {
    TermKind::Read(TermKind::Held(tile).into(), offset).into()
}

/// If the term is a plain function of elements that `var` moves through evenly, the offset of one, and its step.
fn anchor(term: Term, var: Var) -> Option<(Poly, Poly)> {
    let parts = subterms(&[term]);
    let is_plain = |part: &Term| {
        !part.depends_on(var)
            || (part.kind().binders().is_empty()
                && !matches!(*part.kind(), TermKind::Select(..) | TermKind::Early(..)))
    };
    let is_even = atoms_in(indices_in(&parts))
        .into_iter()
        .all(|atom| atom == var.atom() || !atom.free().contains(&var));
    let offset = reads(&parts).find(|offset| offset.depends_on(var))?;
    (is_even && parts.iter().all(is_plain) && !term.is_aggregate()).then_some((offset, offset.slope(var)?))
}

impl Scheduler<'_> {
    pub(super) fn keep_neighbours(&mut self, work: &Work, survey: &Survey) -> bool {
        let &[inner] = &work.loops[..] else { return false };
        if self.context.tiles >= MOST_TILES || !survey.parts.iter().any(|part| part.is_dear()) {
            return false;
        }
        let Some(family) = self.window(survey, inner.var).or_else(|| self.shifted(survey, inner.var)) else {
            return false;
        };
        self.decide(Decision::Neighbours);
        self.in_strips(inner, |this, strip| {
            let reach = Var::fresh(inner.var.extent() + family.width - 1);
            let range = Loop {
                var: reach,
                end: strip.end + family.width - 1,
                is_strip: false,
                is_ordered: false,
                ..strip
            };
            let tile = this.new_tile(range);
            let fill = |this: &mut Self| {
                let value = family.first.at(&Facts::inert(), inner.var, reach.into());
                this.without_gaps(&family, range, |this, part| {
                    this.nest(Work::filling(tile, vec![part], range.position(), value));
                });
                None
            };
            let guarded = this.if_positive(&[family.width], fill, |_| None);
            this.run(guarded);
            let images =
                family.members.iter().map(|&(term, shift)| (term, read(tile, strip.position() + shift)));
            this.nest(work.with_terms(&Vec::from_iter(images)).narrowed(strip));
        });
        true
    }

    /// Covers what some member reads of a range. A short strip leaves gaps between them, where the call might panic.
    fn without_gaps(&mut self, family: &Family, range: Loop, fill: impl FnOnce(&mut Self, Loop)) {
        let mut shifts = Vec::from_iter(family.members.iter().filter_map(|(_, shift)| shift.constant()));
        shifts.sort();
        if shifts.windows(2).all(|pair| pair[1] == pair[0] + 1) {
            return fill(self, range);
        }
        let (member, length) = (Local::fresh(), range.end - range.start - family.width + 1);
        let body = self.body(|this| {
            let mut pick = |options: Vec<Poly>| {
                let options = Expr::List(options.into_iter().map(|option| this.integer(option)).collect());
                held(this.hold(Expr::Call(Routine::Pick, vec![member.into(), options])))
            };
            let end = pick(shifts.iter().map(|&shift| range.start + length + shift).collect());
            let steps = shifts.windows(2).map(|pair| Poly::from(pair[1] - pair[0]));
            let step = pick([length].into_iter().chain(steps).collect());
            let count = [step, length].map(|count| this.integer(count));
            let count = held(this.hold(Expr::Call(Routine::Min, count.to_vec())));
            fill(this, Loop { start: end - count, end, ..range });
        });
        self.push(Statement::For {
            var: member,
            start: Expr::number(0),
            end: Expr::number(shifts.len() as i128),
            body,
        });
    }

    /// The largest costly term that the work is certain to need at several constant distances.
    fn shifted(&self, survey: &Survey, var: Var) -> Option<Family> {
        let calls = survey.certain().filter(|&part| part.is_dear() && self.unbound(part) == [var]);
        let calls = Vec::from_iter(calls.filter_map(|call| Some((call, anchor(call, var)?))));
        let family = |&(first, (base, step)): &(Term, (Poly, Poly))| {
            let member = |&(other, (offset, _)): &(Term, (Poly, Poly))| {
                let shift = (offset - base)
                    .divide_exactly(step)?
                    .constant()
                    .filter(|shift| (0..=FARTHEST).contains(shift))?;
                (first.at(&Facts::inert(), var, Poly::from(var) + shift) == other).then_some((other, shift))
            };
            let members = Vec::from_iter(
                calls.iter().filter(|(other, _)| other.function() == first.function()).filter_map(member),
            );
            let last = members.iter().map(|&(_, shift)| shift).max().filter(|&last| last > 0)?;
            let members = members.into_iter().map(|(term, shift)| (term, shift.into())).collect();
            Some(Family { first, members, width: (last + 1).into() })
        };
        calls.iter().filter_map(family).max_by_key(|family| (family.first.depth(), family.members.len()))
    }

    /// The largest costly term that a reduction takes over a window, which slides as `var` does.
    fn window(&self, survey: &Survey, var: Var) -> Option<Family> {
        let family = |carry: &Carry, call: Term| {
            let ((offset, step), width) = (anchor(call, var)?, carry.var.extent());
            anchor(call, carry.var)?;
            let is_forward = offset.slope(carry.var)? == step;
            let [origin, shift] =
                if is_forward { [0.into(), carry.var.into()] } else { [width - 1, width - 1 - carry.var] };
            let first = call.at(&Facts::inert(), carry.var, origin);
            let is_window =
                self.unbound(first) == [var] && first.at(&Facts::inert(), var, shift + var) == call;
            is_window.then(|| Family { first, members: vec![(call, shift)], width })
        };
        let is_whole = |carry: &Carry| {
            carry.items == Items::All
                && !carry.var.is_unbounded()
                && self.is_ready(&carry.var.extent().free())
        };
        let mut carries = survey.certain().filter_map(Term::carry).filter(is_whole);
        carries.find_map(|carry| self.dear_items(&carry).into_iter().find_map(|call| family(&carry, call)))
    }

    /// The costly terms that every item of the carry needs, from the largest.
    fn dear_items(&self, carry: &Carry) -> Vec<Term> {
        let (mut calls, needed) = (subterms(&[carry.body]), self.needs(&[carry.body]));
        calls.retain(|part| part.is_dear() && part.depends_on(carry.var) && needed.contains(part));
        calls.reverse();
        calls
    }

    /// It comes before hoisting, which would evaluate the reduction.
    pub(super) fn keep_row(&mut self, work: &Work) -> bool {
        let &[row] = &work.loops[..] else { return false };
        let is_whole = row.start.is(0) && row.end == row.var.extent() && !row.end.is_few();
        let is_shared = self.options.parallel && !self.context.is_inside;
        if !is_whole || is_shared || self.context.has_long_row || self.context.tiles >= MOST_TILES {
            return false;
        }
        let parts = work.parts();
        if parts.len() > MOST_TERMS || !parts.iter().any(|part| part.is_dear()) {
            return false;
        }
        let needed = self.needs(&work.values());
        let is_due =
            |part: &Term| needed.contains(part) && !self.is_known(*part) && self.is_ready(&part.free());
        let mut carries = parts.iter().copied().filter(is_due).filter_map(Term::carry);
        let shared = carries.find_map(|carry| {
            let is_alike = carry.items == Items::All && carry.var.extent() == row.end;
            self.dear_items(&carry).into_iter().filter(|_| is_alike).find_map(|call| {
                let own = call.at(&Facts::inert(), carry.var, row.var.into());
                (needed.contains(&own) && anchor(own, row.var).is_some()).then_some((own, call, carry.var))
            })
        });
        let Some((own, call, var)) = shared else { return false };
        self.decide(Decision::KeptRow);
        let longest = held(self.hold(Expr::Call(Routine::LongTileLength, Vec::new())));
        let kept = self.body(|this| {
            let tile = this.new_tile(row);
            let row = Loop { is_ordered: false, ..row };
            this.nest(Work::filling(tile, vec![row], row.position(), own));
            this.nest(work.with_terms(&[(own, read(tile, row.var.into())), (call, read(tile, var.into()))]));
        });
        let repeated = self.body(|this| {
            this.context.has_long_row = true;
            this.nest(work.clone());
        });
        let fits = Expr::Positive(vec![self.integer(longest + 1 - row.end)]);
        self.run(Expr::If(Box::new(fits), kept, repeated));
        true
    }

    /// Gives a product two loops, and so its tiles, where a reduction takes one of them.
    pub(super) fn keep_product(&mut self, work: &Work, survey: &Survey) -> bool {
        let &[rows] = &work.loops[..] else { return false };
        let is_whole = |carry: &Carry| {
            carry.items == Items::All && carry.var.extent().is_closed() && !carry.var.extent().is_few()
        };
        let product_in = |outer: Carry| {
            let (mut parts, needed) = (subterms(&[outer.body]), self.needs(&[outer.body]));
            parts.retain(|part| needed.contains(part) && self.unbound(*part).len() == 2);
            let is_product = |inner: &Carry| {
                is_whole(inner)
                    && !inner.var.is_unbounded()
                    && factors(inner.body, [rows.var, outer.var, inner.var]).is_some()
            };
            parts
                .into_iter()
                .find(|part| part.carry().is_some_and(|inner| is_product(&inner)))
                .map(|product| (product, outer.var))
        };
        if self.context.has_long_row
            || self.context.products > 0
            || self.context.tiles >= MOST_TILES
            || rows.var.extent().is_few()
        {
            return false;
        }
        let outers =
            survey.certain().filter(|&part| self.unbound(part) == [rows.var]).filter_map(Term::carry);
        let found = outers.filter(|outer| is_whole(outer) && !outer.var.is_unbounded()).find_map(product_in);
        let Some((product, var)) = found else { return false };
        self.decide(Decision::KeptProduct);
        let (width, longest) =
            (var.extent(), held(self.hold(Expr::Call(Routine::LongTileLength, Vec::new()))));
        let kept = |this: &mut Self| {
            let height = this.atom(Atom::new(AtomKind::Floor(longest, width)));
            this.strips(rows, height, |this, band| {
                let (band, column) = (Loop { is_strip: false, ..band }, Loop::whole(Var::fresh(width)));
                let tile =
                    this.new_tile(Loop { start: 0.into(), end: (band.end - band.start) * width, ..band });
                let value = product.at(&Facts::inert(), var, column.var.into());
                this.context.has_long_row = true;
                this.nest(Work::filling(
                    tile,
                    vec![band, column],
                    band.position() * width + column.var,
                    value,
                ));
                this.nest(
                    work.with_terms(&[(product, read(tile, band.position() * width + var))]).narrowed(band),
                );
            });
            None
        };
        let plain = |this: &mut Self| {
            this.context.has_long_row = true;
            this.nest(work.clone());
            None
        };
        let either = self.if_positive(&[width, longest + 1 - width * FEWEST_ROWS], kept, plain);
        self.run(either);
        true
    }
}
