//! The schedule in words. It is read off the plan, by the functions of the runtime that the plan calls.

use super::Forms;
use super::names::Names;
use super::visits::Folding;
use crate::form::{TermKind, Var, subterms};
use crate::limits;
use crate::onf::Nest;
use crate::schedule::plan::{Block, Expr, Statement};

const TOPICS: [&str; 7] = ["loops", "order", "pieces", "tiles", "lanes", "threads", "layouts"];
const PRODUCTS: &[&str] =
    &["product_of_numbers", "product_of_extremes", "product_leftwards", "product_blockwise"];

/// A topic, the functions that show a decision about it, and that decision, in which `LANES` and `BLOCK` stand
/// for those [`limits`].
const DECISIONS: [(&str, &[&str], &str); 12] = [
    ("loops", &["travel"], "the run-time axes become strides, and are walked tile by tile with no division"),
    (
        "pieces",
        &["piece_end"],
        "a loop is cut where an index wraps or changes operand, so no pass divides or branches",
    ),
    ("tiles", PRODUCTS, "a large product runs in cache and register tiles"),
    (
        "tiles",
        &["tile_side", "tile_side_for"],
        "square, since the operands are contiguous along different loops",
    ),
    ("tiles", &["square"], "in large arrays, each tile that is read across its rows is transposed first"),
    (
        "tiles",
        &["tile_length"],
        "a loop runs in strips, and what is computed once for each index is kept for a strip",
    ),
    (
        "lanes",
        &["fold_blocked", "blockwise"],
        "a reduction runs along its axis in LANES lanes, in blocks of BLOCK",
    ),
    ("lanes", &["fold_across"], "a reduction runs row by row, with neighbouring results in the lanes"),
    ("lanes", &["leftwards", "seeded"], "a fold runs strictly in order"),
    (
        "lanes",
        &["dispatch", "dispatch_unless_slight"],
        "compiled for each SIMD level, of which the CPU's best is run",
    ),
    ("threads", &["in_parallel"], "an outer loop is shared among rayon's, if the work is large"),
    (
        "threads",
        &["fold_in_parallel"],
        "the blocks of a reduction are shared among rayon's, if the work is large",
    ),
];

/// The functions of the runtime that a block calls.
pub fn calls(block: &Block, found: &mut Vec<&'static str>) {
    for statement in &block.statements {
        match statement {
            Statement::Let(_, expr) | Statement::Do(expr) => calls_in(expr, found),
            Statement::For { body, .. } | Statement::Parts { body, .. } => calls(body, found),
        }
    }
    block.value.iter().for_each(|value| calls_in(value, found));
}

fn calls_in(expr: &Expr, found: &mut Vec<&'static str>) {
    match expr {
        Expr::Call(name, arguments) | Expr::Unchecked(name, arguments) => {
            found.push(name);
            arguments.iter().for_each(|argument| calls_in(argument, found));
        }
        Expr::Apply(_, parts, _) | Expr::List(parts) => parts.iter().for_each(|part| calls_in(part, found)),
        Expr::Own(inner) | Expr::Borrow(inner) => calls_in(inner, found),
        Expr::Block(block) | Expr::Cached(_, block) | Expr::Closure(_, block) | Expr::Kernel(_, block) => {
            calls(block, found)
        }
        Expr::If(condition, yes, no) => {
            calls_in(condition, found);
            [yes, no].into_iter().for_each(|arm| calls(arm, found));
        }
        Expr::Match(_, arms) => arms.iter().for_each(|arm| calls(arm, found)),
        _ => {}
    }
}

impl Forms {
    fn calls_any(&self, names: &[&str]) -> bool {
        self.calls.iter().any(|call| names.contains(call))
    }

    pub fn folding(&self) -> Folding {
        match (self.calls_any(PRODUCTS), self.calls_any(&["fold_across"])) {
            (true, _) => Folding::Tiled,
            (_, true) => Folding::Across,
            _ => Folding::Along,
        }
    }

    /// The loops from the outermost in. Those that are unrolled come last.
    pub fn in_order(&self, loops: &[Var]) -> Vec<Var> {
        let mut loops = loops.to_vec();
        loops.sort_by_key(|var| self.order.iter().position(|other| other == var).unwrap_or(usize::MAX));
        loops
    }

    pub fn schedule(&self, names: &Names) -> Vec<String> {
        let mut decisions = Vec::new();
        let unrolled = self.rolled.loops.iter().filter(|var| !self.nest.loops.contains(var));
        let unrolled = Vec::from_iter(unrolled.map(|&var| names.poly(var.into())));
        if !unrolled.is_empty() {
            decisions.push(("loops", format!("unrolled over {}", unrolled.join(" and "))));
        }
        let has = |nest: &Nest, test: fn(&TermKind) -> bool| {
            subterms(&Vec::from_iter(nest.writes.iter().map(|write| write.value)))
                .iter()
                .any(|part| test(&part.kind()))
        };
        let is_reduction = |kind: &TermKind| matches!(kind, TermKind::Reduce(_));
        if has(&self.rolled, is_reduction) && !has(&self.nest, is_reduction) {
            decisions.push(("loops", "each reduction is written out".to_owned()));
        }
        if has(&self.rolled, |kind| matches!(kind, TermKind::Early(..))) {
            decisions.push((
                "order",
                "what reads other elements of the target is evaluated before they are written".to_owned(),
            ));
        }
        // Strips and rows are then only the plan for a product that is too small for tiles.
        let is_fallback =
            |calls: &[&str]| self.calls_any(PRODUCTS) && matches!(calls, ["tile_length" | "fold_across"]);
        let made = DECISIONS.iter().filter(|(_, calls, _)| self.calls_any(calls) && !is_fallback(calls));
        let with_sizes = |decision: &str| {
            decision.replace("LANES", &limits::LANES.to_string()).replace("BLOCK", &limits::BLOCK.to_string())
        };
        decisions.extend(made.map(|&(topic, _, decision)| (topic, with_sizes(decision))));
        for (topic, otherwise) in [
            ("lanes", "no dispatch: the code is inlined, with the target features of its caller"),
            ("threads", "one"),
        ] {
            if decisions.iter().all(|(other, _)| *other != topic) {
                decisions.push((topic, otherwise.to_owned()));
            }
        }
        if self.has_versions {
            decisions.push(("layouts", "operands that are not row-major get loops of their own".to_owned()));
        }
        decisions.sort_by_key(|&(topic, _)| TOPICS.iter().position(|&other| other == topic));
        let topics = std::iter::once("").chain(decisions.iter().map(|&(topic, _)| topic));
        let row = |(&(topic, ref decision), before): (&(&str, String), &str)| {
            vec![if topic == before { "" } else { topic }.to_owned(), decision.clone()]
        };
        super::page::table(&Vec::from_iter(decisions.iter().zip(topics).map(row)))
    }
}
