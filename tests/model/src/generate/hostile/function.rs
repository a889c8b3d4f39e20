//! The caller's functions of elements.

use crate::extent::Extent;
use crate::generate::plan::Content;
use crate::generate::scan::Direction;
use crate::generate::{Builder, rules};
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator, Scan};
use crate::{Exit, Site};

impl Builder {
    pub(super) fn mapped(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let is_made = self.random.percent(20);
        let form = self.random.below(3);
        let site = self.site(match (is_made, form) {
            (false, _) => Site::Function,
            (true, 0 | 1) => Site::Plain,
            (true, _) => Site::MacroFunction,
        });
        let numbers = self.number(shape, depth);
        if !is_made {
            return self.counted_elements(site, numbers);
        }
        let call = format!("caller.note({site}, {})", self.doubling());
        let function = match form {
            0 => call,
            1 => format!("{{ {call} }}"),
            _ => format!("pasted!({call})"),
        };
        self.doubled_by(&function, site, numbers)
    }

    pub(super) fn mapped_by_macro(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let exit = self.random.pick(&Exit::ALL);
        let or_leave = exit.macro_name();
        let site = self.site(Site::LeavingFunction(exit));
        let numbers = self.number(shape, depth);
        self.doubled_by(&format!("{or_leave}!(caller.offer({site}, {}))", self.doubling()), site, numbers)
    }

    fn doubling(&self) -> String {
        format!("|x: {}| x + x", self.formula.kind.type_name())
    }

    fn doubled_by(&self, function: &str, site: usize, numbers: Expr) -> Expr {
        let spelling = format!("map({function}, {})", self.text(&numbers));
        numbers.unary(Unary::Double).spelt(spelling, Some(site))
    }

    /// Passes each element through the caller unchanged.
    pub(super) fn counted_elements(&mut self, site: usize, numbers: Expr) -> Expr {
        let (number, x) = (self.formula.kind.type_name(), self.text(&numbers));
        let closure = format!("|x: {number}| caller.note({site}, x)");
        let spelling = match self.random.below(6) {
            0 => format!("Caller::note(&caller, {site}, {x})"),
            1 => format!("map({}, {x})", self.pass_in(closure)),
            // Threads cannot share a closure that changes its captures.
            2 | 3 if !self.formula.parallel => {
                format!("map(move |x: {number}| {{ copied += 1; caller.note({site}, x) }}, {x})")
            }
            2 => format!("map(move {closure}, {x})"),
            _ => format!("map({closure}, {x})"),
        };
        numbers.spelt(spelling, Some(site))
    }

    pub(super) fn scanned_by_closure(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let rank = self.frame_and_cell(shape, 1)?.1.len();
        let (site, number) = (self.site(Site::Function), self.formula.kind.type_name());
        let closure = format!("|x: {number}, y: {number}| caller.note({site}, y - x)");
        Some(self.fused_or_stored(Direction::Forward, shape, |builder| {
            let items = builder.number(shape, depth);
            let spelling = format!("scan@<{rank}>({closure}, {})", builder.text(&items));
            Operator::Scan(Scan::Fold(Binary::SubFrom, None))
                .at([rank])
                .of([items])
                .spelt(spelling, Some(site))
        }))
    }

    /// A closure in `reduce` or `inner`.
    pub(super) fn folded(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let plan = match self.random.percent(50) {
            true => rules::contraction(self, Operator::Inner(Binary::Add, Binary::SubFrom), shape),
            false => {
                rules::over_first_axis(self, Operator::Reduce(Binary::SubFrom, None), Content::Numbers, shape)
            }
        }?;
        let (site, number) = (self.site(Site::Function), self.formula.kind.type_name());
        let closure = format!("|x: {number}, y: {number}| caller.note({site}, y - x)");
        let folded = self.carry_out(plan, shape, depth);
        let Expr::Apply(_, operands) = &folded else { panic!("a plan applies an operator") };
        let spelling = match &operands[..] {
            [a, b] => format!("{} inner(+, {closure}) {}", self.text(a), self.text(b)),
            _ => format!("reduce({closure}, {})", self.text(&operands[0])),
        };
        Some(folded.spelt(spelling, Some(site)))
    }
}
