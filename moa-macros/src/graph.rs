//! The operators of a program, with checked shapes and resolved names.
//!
//! ψ-reduction leaves terms in which no operator can be seen. It leaves this too, for the passes that are about
//! operators. It is made in the same walk, since a shape rule may need the elements of a left argument.

use crate::form::{Poly, Term};
use crate::reduce::Operator;

#[derive(Clone, Copy)]
pub struct NodeId(usize);

#[derive(Clone, Copy, Default)]
pub enum Kind {
    /// An operand, a literal, an index, or plain Rust. A `let` or a parameter has the node that it names as its operand.
    #[default]
    Named,
    Elementwise,
    Vector,
    /// Of an array and its subscripts.
    Subscript,
    Operator(&'static Operator),
    /// An operator with binders, of the ends of their ranges and last its body.
    Indexed(&'static Operator),
    /// A `fn`, of its arguments, its `let`s and last its body.
    Inlined,
}

pub struct Node {
    pub kind: Kind,
    pub operands: Vec<NodeId>,
    pub shape: Vec<Poly>,
    /// For how many cells of the enclosing Ωs and binders it has a value of its own.
    pub cells: Poly,
    /// If it consumes an axis, the length of that.
    pub items: Option<Poly>,
    pub term: Term,
}

/// What a statement does with a node.
pub enum Root {
    Let(NodeId),
    Result(NodeId),
    Assign {
        target: NodeId,
        value: NodeId,
        is_compound: bool,
    },
    /// Gives a scalar to every element of a target that has no declaration.
    Fill {
        target: String,
        value: NodeId,
        is_compound: bool,
    },
}

/// Each node comes after its operands.
#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    pub roots: Vec<Root>,
}

impl Graph {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}
