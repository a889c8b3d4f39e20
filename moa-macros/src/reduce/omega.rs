//! Ω: splits each index into a frame and a cell, and lets the operator's own rules see only the cell.

use super::expression::plural;
use super::value::{Value, axes, index_of, written};
use super::{Reduced, Reducer};
use crate::form::program::Message;
use crate::form::{Facts, Poly, Rewrite, Role, Var};
use crate::parse::ast::Omega;
use crate::source::Site;

pub type Rule<'a> = dyn FnMut(&mut Reducer, Vec<Value>) -> Reduced<Value> + 'a;

impl Reducer {
    /// Applies `rule` under each `@`, the last outermost.
    pub(super) fn omega(
        &mut self,
        omegas: &[Omega],
        operands: Vec<Value>,
        rule: &mut Rule<'_>,
    ) -> Reduced<Value> {
        let Some((outermost, inner)) = omegas.split_last() else { return rule(self, operands) };
        self.require_known_ranks("`@`", &operands, outermost.site)?;
        let extents = self.frame(outermost, &operands)?;
        let depth = self.frames.len();
        let frame: Vec<_> = extents
            .iter()
            .enumerate()
            .map(|(axis, &extent)| Var::new(Role::Frame { depth, axis }, extent))
            .collect();

        let cell = |(operand, &rank): (Value, &usize)| {
            let own = operand.rank() - rank;
            let is_repeated = !extents[..frame.len() - own].iter().all(|extent| extent.is(1));
            let operand = if is_repeated { self.computed_once(operand.read_only()) } else { operand };
            let position = frame[frame.len() - own..].iter().map(|var| var.index());
            operand.view(self.facts(), operand.shape[own..].to_vec(), |index| position.chain(index).collect())
        };
        let cells = operands.into_iter().zip(&outermost.ranks).map(cell).collect();
        self.frames.push(frame.clone());
        let cell = self.omega(inner, cells, rule);
        self.frames.pop();
        let cell = cell?;
        self.require_known_ranks("the result for a cell of `@`", [&cell], outermost.site)?;
        self.framed(frame, cell, outermost.site)
    }

    /// The array of the cells at each index of the frame.
    pub(super) fn framed(&mut self, frame: Vec<Var>, mut cell: Value, site: Site) -> Reduced<Value> {
        let shape = Vec::from_iter(frame.iter().map(|var| var.extent()).chain(cell.shape.iter().copied()));
        self.require_count(&shape, site)?;
        let names_each_once = |index: &[Poly]| {
            frame
                .iter()
                .all(|&var| var.extent().is(1) || index.iter().any(|position| position.depends_on(var)))
        };
        cell.place.take_if(|(_, index)| !names_each_once(index));
        let images = frame.into_iter().chain(axes(&cell.shape)).zip(index_of(&shape));
        Ok(cell.rewritten(shape, &mut Rewrite::of_vars(&Facts::inert(), images)))
    }

    /// The longest frame, with whose end the others must agree.
    fn frame(&mut self, Omega { ranks, site }: &Omega, operands: &[Value]) -> Reduced<Vec<Poly>> {
        if ranks.len() != operands.len() {
            let (given, needed) = (plural(ranks.len(), "rank"), plural(operands.len(), "operand"));
            return self.error(*site, format!("this `@` gives {given} for {needed}; give one rank for each"));
        }
        let mut longest: Vec<Poly> = Vec::new();
        for (operand, &rank) in operands.iter().zip(ranks) {
            let Some(length) = operand.rank().checked_sub(rank) else {
                let (shape, most) = (written(&operand.shape), operand.rank());
                let message = format!(
                    "an operand of shape {shape} has no cells of rank {rank}; its cells have rank {most} at most"
                );
                return self.error(*site, message);
            };
            let frame = &operand.shape[..length];
            let shared = length.min(longest.len());
            let message =
                Message::new("under `@`, the shorter frame must equal the end of the longer, but they are ");
            let message = message.shape(&longest).text(" and ").shape(frame).text(", for operands of shape ");
            let listed = |message: Message, (at, operand): (usize, &Value)| {
                message.text(if at == 0 { "" } else { " and " }).shape(&operand.shape)
            };
            let message = operands.iter().enumerate().fold(message, listed);
            let (ours, theirs) = (&longest[longest.len() - shared..], &frame[length - shared..]);
            let end =
                self.require_same_extents(ours, theirs, &message, "choose other ranks for the cells", *site)?;
            let start = if length > longest.len() { frame } else { &longest };
            longest = [&start[..start.len() - shared], &end[..]].concat();
        }
        Ok(longest)
    }
}
