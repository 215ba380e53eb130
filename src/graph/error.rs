//! Faults in the making of a graph.

use std::fmt;

use super::{Edge, Vertex};

/// One of the two operands of `cres`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

/// Why an edge or a graph cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GraphError {
    #[error("an edge joins two different vertices, but both ends are {0}")]
    Loop(Vertex),
    #[error("the elimination edge {edge} is missing from the {side} side of `cres`")]
    MissingEdge { edge: Edge, side: Side },
    #[error("the elimination edge {0} is missing from both sides of `cres`")]
    MissingFromBoth(Edge),
    #[error("the two sides of `cres` must differ, but they are the same")]
    EqualOperands,
    #[error("the graphs of a 2-sum must share exactly 2 vertices, but these share {0}")]
    SharedVertices(usize),
    #[error("the graphs of a 2-sum must both hold the edge {0} between their shared vertices")]
    UnsharedEdge(Edge),
    #[error("the edge of this 2-sum is {shared}, between the shared vertices, and not {given}")]
    OtherEdge { given: Edge, shared: Edge },
    #[error("a relabelling must keep vertices apart, but {first} and {second} both become {label}")]
    Merged { first: Vertex, second: Vertex, label: Vertex },
}
