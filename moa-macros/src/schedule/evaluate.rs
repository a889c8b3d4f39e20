//! Straight-line code for terms whose variables are all bound. A shared part is computed once.

use super::plan::{Block, Buffer, Expr, Statement};
use super::work::{Loop, Work};
use super::{Key, Routine, Scheduler};
use crate::form::{
    Facts, Function, Local, Poly, Primitive, Rewrite, Term, TermKind, Var, row_major_offset, subterms_where,
};

impl Scheduler<'_> {
    pub(super) fn evaluate(&mut self, term: Term) -> Expr {
        self.prepare(&[term]);
        self.value(term)
    }

    /// Likewise for a term that is all of a pass, and no branch of one.
    pub(super) fn evaluate_alone(&mut self, term: Term) -> Expr {
        let work = self.share_among_branches(Work::of_value(term));
        self.evaluate(work.writes[0].value)
    }

    /// Evaluates, parts first, all that the roots need. So no branch computes what is needed after it anyway.
    pub(super) fn prepare(&mut self, roots: &[Term]) {
        let parts = subterms_where(roots, |part| !self.is_known(part));
        let is_choice = |part: &Term| {
            matches!(*part.kind(), TermKind::If(..) | TermKind::Select(..))
                || !part.kind().binders().is_empty()
        };
        if !parts.iter().any(is_choice) {
            return;
        }
        let needed = self.needs(roots);
        let mut due = parts;
        due.retain(|part| {
            needed.contains(part) && self.is_ready(&part.free()) && !part.is_written_in_place()
        });
        let loops = Vec::from_iter(due.iter().copied().filter(|part| part.is_long_loop()));
        for part in due {
            if loops.len() > 1 {
                self.evaluate_jointly(part, &loops);
            }
            self.value(part);
        }
    }

    pub(super) fn value(&mut self, term: Term) -> Expr {
        if let Some(&local) = self.known.get(&Key::Term(term)) {
            return local.into();
        }
        if self.is_spent() {
            return Expr::Bool(false);
        }
        let expr = self.compute(term);
        if term.is_written_in_place() {
            return expr;
        }
        let local = self.hold(expr);
        self.remember(Key::Term(term), local);
        local.into()
    }

    fn branch(&mut self, term: Term) -> Block {
        self.block(|this| Some(this.evaluate(term)))
    }

    fn compute(&mut self, term: Term) -> Expr {
        match &*term.kind() {
            TermKind::Literal(literal) => Expr::Literal(literal.clone()),
            TermKind::Scalar(local) | TermKind::Held(local) => (*local).into(),
            TermKind::Memory(array) => self.arrays[array.0].local.into(),
            TermKind::Lent(cache, rust) => {
                let value = Term::apply(Function::Rust(rust.clone()), &[], rust.site());
                self.cached(*cache, Term::primitive(Primitive::Same, &[value], rust.site()))
            }
            TermKind::Position(poly) => Expr::Call(Routine::Position, vec![self.integer(*poly)]),
            TermKind::Integer(poly) => self.integer(*poly),
            TermKind::Apply(Function::Primitive(Primitive::NothingKept), memory, _) => {
                Expr::Unchecked(Routine::NothingKept, vec![self.value(memory[0])])
            }
            TermKind::Apply(Function::Primitive(Primitive::Storing), arguments, _) => {
                let value = self.value(arguments[2]);
                let write = vec![self.value(arguments[0]), self.value(arguments[1]), self.hold(value).into()];
                self.run(Expr::Unchecked(Routine::Write, write));
                self.value(arguments[3])
            }
            TermKind::Apply(function, arguments, site) => Expr::Apply(
                function.clone(),
                arguments.iter().map(|&argument| self.value(argument)).collect(),
                *site,
            ),
            // Rustc would turn the branches of `&&` and `||` into jumps past the next test, which keep a loop from lanes.
            &TermKind::If(left, right, no) if no == Term::boolean(false) && self.is_known(right) => {
                Expr::Call(Routine::Both, vec![self.value(left), self.value(right)])
            }
            &TermKind::If(left, yes, right) if yes == Term::boolean(true) && self.is_known(right) => {
                Expr::Call(Routine::Either, vec![self.value(left), self.value(right)])
            }
            TermKind::If(condition, yes, no) => {
                Expr::If(Box::new(self.value(*condition)), self.branch(*yes), self.branch(*no))
            }
            TermKind::Select(index, options) => Expr::Match(
                Box::new(self.integer(*index)),
                options.iter().map(|&option| self.branch(option)).collect(),
            ),
            TermKind::Element(array, index) => {
                let whole = Expr::Borrow(Box::new(self.value(*array)));
                let item = index.iter().fold(whole, |array, &position| {
                    Expr::Call(Routine::Item, vec![array, self.integer(position)])
                });
                Expr::Call(Routine::Copied, vec![item])
            }
            TermKind::Read(memory, offset) => {
                Expr::Unchecked(Routine::Read, vec![self.value(*memory), self.integer(*offset)])
            }
            TermKind::Early(inner, _) => self.value(*inner),
            TermKind::Cached(cache, inner) => Expr::Call(Routine::Copied, vec![self.cached(*cache, *inner)]),
            TermKind::Carry(carry) => self.reduce(carry),
            TermKind::Small(var, body) => self.small(*var, *body),
            TermKind::Table { vars, body, sorted, .. } => self.table(vars, *body, *sorted),
            TermKind::Load(..) => unreachable!("the ONF has no loads"),
        }
    }

    /// A closure of one index that gives the term.
    pub(super) fn item_closure(&mut self, var: Var, term: Term) -> Expr {
        self.closure_over(var, |_| term)
    }

    pub(super) fn closure_over(&mut self, var: Var, term: impl FnOnce(&mut Self) -> Term) -> Expr {
        let index = Local::fresh();
        let body = self.block(|this| {
            this.bind(var, index);
            let term = term(this);
            Some(this.evaluate_alone(term))
        });
        Expr::Closure(vec![index], body)
    }

    fn cached(&mut self, cache: Local, term: Term) -> Expr {
        let is_shared = !self.own_caches.contains(&cache);
        let body = self.block(|this| {
            // One thread fills it for all, so its buffers must outlive that thread's part of the work.
            this.context.is_pooled &= !is_shared;
            Some(this.evaluate(term))
        });
        Expr::Cached(cache, body)
    }

    /// Memory that is allocated before anything is written, one for each thread.
    pub(super) fn buffer(&mut self, count: Expr) -> Local {
        let (buffer, pooled) = (Local::fresh(), self.context.is_pooled);
        self.buffers.push(Buffer { local: buffer, count, pooled });
        let mut memory = buffer;
        if pooled {
            let lease = Local::fresh();
            memory = Local::fresh();
            self.pools.push(buffer);
            self.leases.push(Statement::Let(
                lease,
                Expr::Own(Box::new(Expr::Call(Routine::Lease, vec![buffer.into()]))),
            ));
            self.leases.push(Statement::Let(memory, Expr::Call(Routine::Leased, vec![lease.into()])));
        }
        memory
    }

    fn table(&mut self, vars: &[Var], body: Term, sorted: bool) -> Expr {
        let shape: Vec<_> = vars.iter().map(|var| var.extent()).collect();
        let count = super::integer(Poly::product(&shape));
        let memory = self.buffer(count.clone());
        let fresh: Vec<_> = shape.iter().map(|&extent| Var::fresh(extent)).collect();
        let index: Vec<Poly> = fresh.iter().map(|&var| var.into()).collect();
        let body = Rewrite::of_vars(&Facts::inert(), vars.iter().copied().zip(index.clone())).term(body);
        let loops = fresh.into_iter().map(Loop::whole).collect();
        self.nest_if_not_empty(Work::filling(memory, loops, row_major_offset(&shape, &index), body));
        if sorted {
            self.run(Expr::Unchecked(Routine::Sort, vec![memory.into(), count]));
        }
        memory.into()
    }
}
