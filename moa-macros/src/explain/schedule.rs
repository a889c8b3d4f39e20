//! The schedule in words.

use super::Forms;
use super::names::Names;
use super::visits::Folding;
use crate::form::{TermKind, Var, subterms};
use crate::limits;
use crate::onf::Nest;
use crate::schedule::Decision;

/// In the order in which they are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Loops,
    Order,
    Pieces,
    Tiles,
    Lanes,
    Threads,
    Layouts,
}

fn in_words(decision: Decision) -> (Topic, String) {
    let (topic, words) = match decision {
        Decision::Walk => {
            (Topic::Loops, "the run-time axes become strides, and are walked tile by tile with no division")
        }
        Decision::Scan => (Topic::Order, "a scan takes one step in each pass of the loop that reads it"),
        Decision::Cursor => {
            (Topic::Order, "a scan keeps its place, and goes on from there when it is next read")
        }
        Decision::Accumulation => (Topic::Order, "indices may repeat, so their loops keep their order"),
        Decision::Behind => {
            (Topic::Order, "the step before runs a few rows ahead, so both read the matrix in one pass")
        }
        Decision::Neighbours => {
            (Topic::Tiles, "a call that neighbouring elements share is made once for a strip")
        }
        Decision::KeptRow => {
            (Topic::Tiles, "a call that a row shares with its reduction is made once, if the row fits")
        }
        Decision::Interior => {
            (Topic::Pieces, "the interior has loops of its own, in which no pass tests for a border")
        }
        Decision::Abreast => (Topic::Lanes, "independent scans or accumulations run side by side"),
        Decision::Pairs => (Topic::Lanes, "two results at a time share what both read"),
        Decision::Batches => {
            (Topic::Lanes, "sines and cosines are computed for a batch of arguments at once")
        }
        Decision::Pieces => (
            Topic::Pieces,
            "a loop is cut where an index wraps or changes operand, so no pass divides or branches",
        ),
        Decision::Product => (Topic::Tiles, "a large product runs in cache and register tiles"),
        Decision::Triangle => (Topic::Tiles, "for floats, those that the condition discards are skipped"),
        Decision::Symmetric => (Topic::Tiles, "for floats, those above the diagonal are mirrored from below"),
        Decision::KeptProduct => {
            (Topic::Tiles, "if its rows are short, a few at a time are kept for their reduction")
        }
        Decision::JointFold => (Topic::Lanes, "reductions over one axis share a pass"),
        Decision::Squares => {
            (Topic::Tiles, "square, since the operands are contiguous along different loops")
        }
        Decision::TurnedSquares => {
            (Topic::Tiles, "in large arrays, each tile that is read across its rows is transposed first")
        }
        Decision::Strips => (
            Topic::Tiles,
            "a loop runs in strips, and what is computed once for each index is kept for a strip",
        ),
        Decision::FoldAlong => {
            let (lanes, block) = (limits::LANES, limits::BLOCK);
            return (
                Topic::Lanes,
                format!("a reduction runs along its axis in {lanes} lanes, in blocks of {block}"),
            );
        }
        Decision::FoldAcross => {
            (Topic::Lanes, "a reduction runs row by row, with neighbouring results in the lanes")
        }
        Decision::FoldInOrder => (Topic::Lanes, "a fold runs strictly in order"),
        Decision::Dispatch => (Topic::Lanes, "compiled for each SIMD level, of which the CPU's best is run"),
        Decision::SharedLoop => {
            (Topic::Threads, "an outer loop is shared among rayon's, if the work is large")
        }
        Decision::SharedFold => {
            (Topic::Threads, "the blocks of a reduction are shared among rayon's, if the work is large")
        }
    };
    (topic, words.to_owned())
}

impl Forms {
    pub fn folding(&self) -> Folding {
        match [Decision::Product, Decision::FoldAcross].map(|decision| self.decisions.contains(&decision)) {
            [true, _] => Folding::Tiled,
            [_, true] => Folding::Across,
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
            decisions.push((Topic::Loops, format!("unrolled over {}", unrolled.join(" and "))));
        }
        let has = |nest: &Nest, test: fn(&TermKind) -> bool| {
            subterms(&Vec::from_iter(nest.writes.iter().map(|write| write.value)))
                .iter()
                .any(|part| test(&part.kind()))
        };
        let is_reduction = |kind: &TermKind| matches!(kind, TermKind::Carry(_));
        if has(&self.rolled, is_reduction) && !has(&self.nest, is_reduction) {
            decisions.push((Topic::Loops, "each reduction is written out".to_owned()));
        }
        if has(&self.rolled, |kind| matches!(kind, TermKind::Early(..))) {
            decisions.push((
                Topic::Order,
                "what reads other elements of the target is evaluated before they are written".to_owned(),
            ));
        }
        // Strips and rows are then only the plan for a product that is too small for tiles.
        let is_fallback = |decision: &Decision| {
            self.decisions.contains(&Decision::Product)
                && matches!(decision, Decision::Strips | Decision::FoldAcross)
        };
        decisions.extend(self.decisions.iter().copied().filter(|made| !is_fallback(made)).map(in_words));
        for (topic, otherwise) in [
            (Topic::Lanes, "no dispatch: the code is inlined, with the target features of its caller"),
            (Topic::Threads, "one"),
        ] {
            if decisions.iter().all(|(other, _)| *other != topic) {
                decisions.push((topic, otherwise.to_owned()));
            }
        }
        if self.has_versions {
            decisions
                .push((Topic::Layouts, "operands that are not row-major get loops of their own".to_owned()));
        }
        decisions.sort_by_key(|&(topic, _)| topic);
        let topics = std::iter::once(None).chain(decisions.iter().map(|&(topic, _)| Some(topic)));
        let row = |((topic, decision), before): (&(Topic, String), Option<Topic>)| {
            let label =
                if before == Some(*topic) { String::new() } else { format!("{topic:?}").to_lowercase() };
            vec![label, decision.clone()]
        };
        super::page::table(&Vec::from_iter(decisions.iter().zip(topics).map(row)))
    }
}
