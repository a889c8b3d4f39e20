//! Inner products: a reduction of some function of a row's item and a column's item.
//!
//! The runtime supplies the register and cache tiles. It is given closures that evaluate a block of
//! each factor, whatever formula that is, and one that does the rest of the statement on a block of results.

use super::nest::Survey;
use super::plan::Expr;
use super::triangle::{Triangle, index_test, is_only_under};
use super::work::{Loop, Work, held};
use super::{Decision, Routine, Scheduler};
use crate::form::{
    Binary, Carry, Facts, Function, Items, Local, Operation, Order, Poly, Rewrite, Start, Term, TermKind,
    Var, subterms, subterms_where,
};
use crate::source::Fragment;

/// Products whose tiles may be on the stack at once.
const MOST_PRODUCTS: u8 = 2;

/// The one part of the body that varies with `i` and the one that varies with `j`, if nothing varies with both.
pub(super) fn factors(body: Term, [i, j, k]: [Var; 3]) -> Option<[Term; 2]> {
    let is_mixed = |part: Term| part.depends_on(i) && part.depends_on(j);
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for part in subterms_where(&[body], is_mixed) {
        match *part.kind() {
            TermKind::Apply(..) if is_mixed(part) => {}
            _ if is_mixed(part) => return None,
            _ if part.depends_on(j) => right.push(part),
            _ if part.depends_on(i) || part.depends_on(k) => left.push(part),
            _ => {}
        }
    }
    let is_factor = |part: Term| part.depends_on(k) && !part.is_aggregate() && !part.is_written_in_place();
    match (&left[..], &right[..]) {
        (&[left], &[right]) if left.depends_on(i) && is_factor(left) && is_factor(right) => {
            Some([left, right])
        }
        _ => None,
    }
}

impl Scheduler<'_> {
    pub(super) fn contract(&mut self, work: &Work, survey: &Survey) -> bool {
        if work.loops.len() < 2 || self.context.products >= MOST_PRODUCTS {
            return false;
        }
        let mut vars = work.vars();
        vars.sort_by_key(|&var| self.step_cost(work.writes[0].offset, var));
        let pairs: Vec<_> =
            vars.iter().flat_map(|&j| vars.iter().filter(move |&&i| i != j).map(move |&i| (i, j))).collect();
        let product = |term: Term| {
            let TermKind::Carry(carry @ Carry { start: Start::Otherwise(_), items: Items::All, .. }) =
                &*term.kind()
            else {
                return None;
            };
            let is_placed = !carry.body.has_scan_along(carry.var)
                && self.unbound(term).iter().all(|var| vars.contains(var))
                && carry.combine.captured.iter().all(|captured| self.is_ready(&captured.free()));
            let &(i, j) = pairs
                .iter()
                .find(|&&(i, j)| is_placed && factors(carry.body, [i, j, carry.var]).is_some())?;
            Some((term, carry.clone(), i, j))
        };
        let in_triangle = |choice: Term| {
            let (margin, arm) = index_test(choice)?;
            let needed = self.needs(&[arm]);
            let (term, carry, i, j) =
                subterms(&[arm]).into_iter().filter(|part| needed.contains(part)).find_map(&product)?;
            Some((Triangle::of(margin, &carry, [i, j])?, (term, carry, i, j)))
        };
        let (triangle, (term, carry, i, j)) = match survey.certain().find_map(&product) {
            Some(product) => (None, product),
            // Another use of the product would read the tiles that are skipped.
            None => match survey.certain().find_map(|choice| {
                in_triangle(choice).filter(|(_, found)| is_only_under(found.0, choice, work))
            }) {
                Some((triangle, product)) => (Some(triangle), product),
                None => return false,
            },
        };
        if let Some(batch) = work.vars().into_iter().find(|&var| var != i && var != j) {
            self.open(batch, work.clone());
            return true;
        }

        self.decide(Decision::Product);
        // Whole extents decide, so that how the rows are shared among threads cannot change a bit.
        let extents = [i, j, carry.var].map(|var| self.integer(var.extent()));
        let mut is_large = Box::new(Expr::Call(Routine::IsLargeProduct, extents.to_vec()));
        for &memory in triangle.iter().flat_map(|triangle| &triangle.memories) {
            self.decide(Decision::Triangle);
            let is_harmless = Expr::Call(Routine::HoldsFloats, vec![self.value(memory)]);
            *is_large = Expr::Call(Routine::Both, vec![*is_large, is_harmless]);
        }
        let wanted = triangle.map_or([0.into(); 3], |triangle| triangle.wanted);
        let tiled = self
            .body(|this| this.tiled_product(work, term, &carry, [work.loop_of(i), work.loop_of(j)], wanted));
        let plain = self.body(|this| {
            this.context.products = MOST_PRODUCTS;
            this.nest(work.clone());
        });
        self.run(Expr::If(is_large, tiled, plain));
        true
    }

    fn tiled_product(
        &mut self,
        work: &Work,
        term: Term,
        carry: &Carry,
        [rows, columns]: [Loop; 2],
        wanted: [Poly; 3],
    ) {
        self.positive.push(carry.var.extent());
        self.context.products += 1;
        let carry = self.opened(carry);
        let (body, depth) = (self.hoist_from(carry.body), Loop::whole(carry.var));
        let Some([left, right]) = factors(body, [rows.var, columns.var, depth.var]) else {
            unreachable!("hoisting leaves the factors of a product as they were")
        };
        let mut arguments = vec![Expr::promise()];
        arguments.push(Expr::List(
            [rows.start, rows.end, columns.start, columns.end, depth.end]
                .map(|bound| self.integer(bound))
                .to_vec(),
        ));
        let is_dot = carry.order == Order::Free && is_bare_product(body, left, right);
        let is_symmetric = is_dot
            && wanted == [0.into(); 3]
            && self.is_symmetric(work, term, [left, right], [rows, columns]);
        if !is_symmetric {
            arguments.push(Expr::List(wanted.map(|part| self.integer(part)).to_vec()));
        }
        for (factor, loops) in [(left, [rows, depth]), (right, [depth, columns])] {
            arguments.push(self.block_closure(loops, |this, loops, memory, offset| {
                this.context.products = MOST_PRODUCTS;
                this.nest(Work::filling(memory, loops.to_vec(), offset, factor));
            }));
        }
        let items = [Local::fresh(), Local::fresh()];
        let inert = Facts::inert();
        let mut abstracted = Rewrite::new(&inert);
        [left, right]
            .into_iter()
            .zip(items)
            .for_each(|(factor, item)| abstracted.replace_term(factor, TermKind::Held(item).into()));
        let pair = abstracted.term(body);
        arguments.push(Expr::Kernel(items.to_vec(), self.block(|this| Some(this.evaluate(pair)))));
        let extreme = named_extreme(&carry.combine);
        arguments.push(match extreme {
            Some(path) => Expr::Apply(Function::Rust(path.clone()), Vec::new(), carry.combine.site),
            None => self.combiner(&carry.combine),
        });
        arguments.push(self.block_closure([rows, columns], |this, [rows, columns], memory, offset| {
            let result = TermKind::Read(TermKind::Held(memory).into(), offset).into();
            this.nest(
                work.replacing(|rewrite| rewrite.replace_term(term, result)).narrowed(rows).narrowed(columns),
            );
        }));
        if is_symmetric {
            self.decide(Decision::Symmetric);
            arguments.push(self.block_closure([rows, columns], |this, loops, memory, offset| {
                this.mirror(work, term, TermKind::Read(TermKind::Held(memory).into(), offset).into(), loops);
            }));
        }
        let driver = match carry.order {
            _ if is_symmetric => Routine::SymmetricProduct,
            _ if extreme.is_some() => Routine::ProductOfExtremes,
            Order::Left | Order::Selecting => Routine::ProductLeftwards,
            Order::Blocked => Routine::ProductBlockwise,
            Order::Free if is_dot => Routine::ProductOfNumbers,
            Order::Free => Routine::ProductInAnyOrder,
        };
        self.run(Expr::Call(driver, arguments));
    }

    /// A closure that takes two ranges, and memory with a row of `pitch` elements for each index of the first.
    fn block_closure(
        &mut self,
        [outer, inner]: [Loop; 2],
        fill: impl FnOnce(&mut Self, [Loop; 2], Local, Poly),
    ) -> Expr {
        let parameters @ [top, bottom, first, last, memory, pitch] = [(); 6].map(|()| Local::fresh());
        let loops = [outer.between(top, bottom), inner.between(first, last)];
        let offset = loops[0].position() * held(pitch) + loops[1].position();
        Expr::Kernel(parameters.to_vec(), self.body(|this| fill(this, loops, memory, offset)))
    }
}

/// The function's path, if it reads as a float's `min` or `max`. The runtime checks that by its type.
fn named_extreme(combine: &Operation) -> Option<&Fragment> {
    let Function::Named(path) = &combine.function else { return None };
    let text: String = path.tokens().iter().map(ToString::to_string).collect();
    ["f32::min", "f32::max", "f64::min", "f64::max"].contains(&text.as_str()).then_some(path)
}

/// Whether the body just multiplies the factors, as the runtime's own kernels do.
fn is_bare_product(body: Term, left: Term, right: Term) -> bool {
    let parts = body.kind().children();
    body.function() == Some(Function::Infix(Binary::Multiply))
        && (parts == [left, right] || parts == [right, left])
}
