//! Sines and cosines, a batch at a time. A huge argument needs a slow path, which in a loop would keep it from lanes.

use super::nest::Survey;
use super::plan::Expr;
use super::stage::tile_read;
use super::work::Work;
use super::{Decision, Routine, Scheduler};
use crate::form::{Elementary, Function, Term, TermKind};
use crate::limits;

const BATCH_BYTES: usize = limits::BLOCK as usize * size_of::<f64>();
/// No batch is begun past this many tiles, which bounds the stack.
const MOST_TILES: u8 = 12;
/// A shorter loop has too little to put in lanes.
const SHORTEST: i128 = 4;

/// The routine that replaces a batch of arguments by their values, and the argument.
pub fn in_batches(term: Term) -> Option<(Routine, Term)> {
    match &*term.kind() {
        TermKind::Apply(Function::Elementary(Elementary::Sin), argument, _) => {
            Some((Routine::Sines, argument[0]))
        }
        TermKind::Apply(Function::Elementary(Elementary::Cos), argument, _) => {
            Some((Routine::Cosines, argument[0]))
        }
        _ => None,
    }
}

impl Scheduler<'_> {
    pub(super) fn batch(&mut self, work: &Work, survey: &Survey) -> bool {
        let &[inner] = &work.loops[..] else { return false };
        let terms =
            survey.certain().filter(|&part| in_batches(part).is_some() && self.unbound(part) == [inner.var]);
        let terms = Vec::from_iter(terms.take(MOST_TILES.saturating_sub(self.context.tiles).into()));
        if terms.is_empty() || inner.var.extent().constant().is_some_and(|extent| extent < SHORTEST) {
            return false;
        }
        self.decide(Decision::Batches);
        self.strips(inner, Expr::Call(Routine::BlockLength, Vec::new()), |this, strip| {
            let mut tiles = Vec::new();
            for (term, (routine, argument)) in
                terms.iter().filter_map(|&term| Some((term, in_batches(term)?)))
            {
                let length = this.integer(strip.end - strip.start);
                let tile = this.hold(Expr::Tile {
                    length: Box::new(length.clone()),
                    stack_bytes: BATCH_BYTES,
                    is_long: false,
                });
                this.context.tiles += 1;
                this.nest(Work::filling(tile, vec![strip], strip.position(), argument).with_terms(&tiles));
                this.run(Expr::Unchecked(routine, vec![tile.into(), length]));
                tiles.push((term, tile_read(tile, strip)));
            }
            this.nest(work.with_terms(&tiles).narrowed(strip));
        });
        true
    }
}
