//! A formula: a term for each index, and where its values go.

use super::{ArrayId, Binary, Facts, Local, Poly, ScalarId, Term, TermKind, Var, subterms};
use crate::source::Site;

/// The DNF of one statement or `store`.
#[derive(Clone)]
pub struct Formula {
    pub sink: Sink,
    pub vars: Vec<Var>,
    pub term: Term,
    /// What the checks before it have established.
    pub facts: Facts,
    pub pace: Pace,
    pub site: Site,
}

/// How a formula keeps time with its neighbour, with which it goes through the rows of one matrix.
#[derive(Clone, Copy)]
pub enum Pace {
    Alone,
    /// It runs a band of rows at a time, when the next step asks.
    Leads(Band),
    /// It reads nothing of the step before but the row that a reduction over so many `rows` has come to.
    Follows {
        leader: Local,
        rows: Poly,
    },
}

/// Some items of a formula's first axis.
#[derive(Clone, Copy)]
pub struct Band {
    /// The variable through which they are asked for.
    pub leader: Local,
    pub start: Local,
    pub count: Local,
    /// The length of the axis, and the elements that an item of it reads.
    pub rows: Poly,
    pub row_length: Poly,
}

#[derive(Clone)]
pub enum Sink {
    Scalar(ScalarId),
    /// One for each part of a tuple: scalars, or arrays that take one element in a pass. If those accumulate, they do so at
    /// one index, by one operator. After scalars may come *riders*, arrays that a reduction fills by [`Primitive::Storing`].
    ///
    /// [`Primitive::Storing`]: super::Primitive::Storing
    Several(Vec<Sink>),
    /// A new array of the formula's shape. If sorted, it holds pairs of a key and a position.
    Fresh {
        array: ArrayId,
        sorted: bool,
    },
    /// A new vector, which the term fills as it runs. Its value is the count.
    Append {
        array: ArrayId,
        count: ScalarId,
    },
    /// The element of an operand at this index. With an operator the index may repeat, and the values accumulate.
    Update(ArrayId, Vec<Poly>, Option<Binary>),
}

impl Sink {
    /// Itself, unless it is several.
    pub fn parts(&self) -> &[Sink] {
        if let Sink::Several(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// The array that it writes, or the first of them.
    pub fn array(&self) -> Option<ArrayId> {
        match *self {
            Sink::Scalar(_) => None,
            Sink::Several(ref parts) => parts[0].array(),
            Sink::Fresh { array, .. } | Sink::Append { array, .. } | Sink::Update(array, ..) => Some(array),
        }
    }

    pub fn updates(&self, array: ArrayId) -> bool {
        self.parts().iter().any(|part| matches!(*part, Sink::Update(target, ..) if target == array))
    }

    /// The operator by which its values accumulate.
    pub fn operator(&self) -> Option<Binary> {
        if let Sink::Update(_, _, operator) = self.parts()[0] { operator } else { None }
    }

    /// The index of its target, or of the first.
    pub fn index(&self) -> &[Poly] {
        if let Sink::Update(_, index, _) = &self.parts()[0] { index } else { &[] }
    }

    /// Whether its term is evaluated once, and is its value.
    pub fn takes_value(&self) -> bool {
        matches!(self.parts()[0], Sink::Scalar(_) | Sink::Append { .. })
    }
}

impl Formula {
    pub fn riders(&self) -> &[Sink] {
        &self.sink.parts()[self.outputs().len()..]
    }

    /// Each single sink but the riders, with its term.
    pub fn outputs(&self) -> Vec<(Sink, Term)> {
        match &self.sink {
            Sink::Several(parts) => parts.iter().cloned().zip(self.term.kind().children()).collect(),
            only => vec![(only.clone(), self.term)],
        }
    }

    /// Its term, and those that a scatter takes its index from.
    pub fn roots(&self) -> Vec<Term> {
        self.sink.index().iter().flat_map(|position| position.terms()).chain([self.term]).collect()
    }

    /// The arrays that it reads or writes.
    pub fn arrays(&self) -> Vec<ArrayId> {
        let read = subterms(&self.roots()).into_iter().filter_map(|part| match *part.kind() {
            TermKind::Load(array, _) | TermKind::Memory(array) => Some(array),
            _ => None,
        });
        let mut arrays: Vec<_> = read.chain(self.sink.parts().iter().filter_map(Sink::array)).collect();
        arrays.sort();
        arrays.dedup();
        arrays
    }
}
