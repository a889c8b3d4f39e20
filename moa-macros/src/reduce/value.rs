//! An array as ψ-reduction sees it.

use crate::form::program::Message;
use crate::form::{ArrayId, Facts, Local, Poly, Rewrite, Role, Term, TermKind, Var};
use crate::graph::NodeId;
use crate::limits;

#[derive(Clone)]
pub struct Value {
    pub shape: Vec<Poly>,
    /// The element at the index [`axes`] of the shape.
    pub term: Term,
    /// If it can be assigned: the operand and index of that element, which no other element shares.
    pub place: Option<(ArrayId, Vec<Poly>)>,
    /// If its rank is known only at run time, the variable that holds its axes. The rest describes its ravel.
    pub run_time_axes: Option<Local>,
    /// The expression that it is the value of, or a cell of.
    pub node: Option<NodeId>,
}

pub fn axes(shape: &[Poly]) -> Vec<Var> {
    shape.iter().enumerate().map(|(axis, &extent)| Var::new(Role::Axis(axis), extent)).collect()
}

/// The symbolic index of a shape.
pub fn index_of(shape: &[Poly]) -> Vec<Poly> {
    axes(shape).into_iter().map(Var::index).collect()
}

/// A shape as MoA writes it.
pub fn written(shape: &[Poly]) -> String {
    Message::default().shape(shape).symbolic()
}

impl Value {
    pub fn new(shape: Vec<Poly>, term: Term) -> Value {
        Value { shape, term, place: None, run_time_axes: None, node: None }
    }

    pub fn scalar(term: impl Into<Term>) -> Value {
        Value::new(Vec::new(), term.into())
    }

    /// The whole of an array in memory.
    pub fn stored(array: ArrayId, shape: &[Poly]) -> Value {
        Value::new(shape.to_vec(), TermKind::Load(array, index_of(shape)).into())
    }

    /// `if_empty` gives the type when there are no items.
    pub fn vector(items: Vec<Term>, if_empty: Term) -> Value {
        let shape = vec![Poly::from(items.len() as i128)];
        let term = if items.is_empty() { if_empty } else { Term::select(index_of(&shape)[0], items) };
        Value::new(shape, term)
    }

    /// A `usize`.
    pub fn position(integer: Poly) -> Value {
        Value::scalar(TermKind::Position(integer))
    }

    /// A vector of `usize`.
    pub fn positions(items: &[Poly]) -> Value {
        let position = |&item: &Poly| Term::from(TermKind::Position(item));
        Value::vector(items.iter().map(position).collect(), position(&0.into()))
    }

    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    pub fn count(&self) -> Poly {
        Poly::product(&self.shape)
    }

    pub fn axes(&self) -> Vec<Var> {
        axes(&self.shape)
    }

    pub fn is_small(&self) -> bool {
        self.shape.iter().all(|extent| extent.constant().is_some())
            && self.count().constant() <= Some(limits::SMALL)
    }

    /// `index ψ self`, for a full index.
    pub fn at(&self, facts: &Facts, index: &[Poly]) -> Term {
        Rewrite::of_vars(facts, self.axes().into_iter().zip(index.iter().copied())).term(self.term)
    }

    /// The value of another shape whose element at each index is ours at `rule` of that index.
    pub fn view(&self, facts: &Facts, shape: Vec<Poly>, rule: impl FnOnce(Vec<Poly>) -> Vec<Poly>) -> Value {
        let images = self.axes().into_iter().zip(rule(index_of(&shape)));
        self.rewritten(shape, &mut Rewrite::of_vars(facts, images))
    }

    pub fn rewritten(&self, shape: Vec<Poly>, rewrite: &mut Rewrite<'_>) -> Value {
        let term = rewrite.term(self.term);
        let place = self.place.as_ref().map(|(array, index)| (*array, rewrite.polys(index)));
        let place = place.filter(|(_, index)| !index.iter().any(|at| at.reads_data()));
        Value { place, node: self.node, ..Value::new(shape, term) }
    }

    /// The same elements, which can no longer be assigned.
    pub fn read_only(self) -> Value {
        Value { place: None, ..self }
    }
}
