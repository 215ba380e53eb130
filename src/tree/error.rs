//! Why a tree cannot be built, or has no polynomial.

use super::{FactorList, NotACircuit, Tree};
use crate::base::EngineError;
use crate::cayley::MinorError;
use crate::graph::{Edge, Graph, GraphError, Side};
use crate::rigidity::Dimension;

/// A fault in a tree. One found while computing holds the node at fault.
#[derive(Clone, Debug, thiserror::Error)]
pub enum TreeError {
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error(transparent)]
    Graph(#[from] GraphError),
    #[error(transparent)]
    Minor(#[from] MinorError),
    #[error(transparent)]
    NotACircuit(#[from] NotACircuit),
    #[error(
        "this circuit's polynomial has an estimated {terms} terms, and the memory budget of {budget} holds {room:.1e}"
    )]
    TooLarge { terms: String, budget: String, room: f64 },
    #[error(
        "this circuit's polynomial has an estimated {terms} terms, too many for memory, and it cannot be computed in \
         slices: at the root of the best tree that `plan` finds, the resultant has another factor of that size or more, and \
         crt finds no norm that gives it"
    )]
    BesideLargeFactor { terms: String },
    #[error("`plan` finds no way to make this circuit from simpler ones: {0}")]
    NoPlan(Graph),
    #[error("a leaf must be a nonzero polynomial, but this one is zero")]
    ZeroLeaf,
    #[error(
        "a leaf must be in the Cayley-Menger ideal, but this polynomial is not zero on every {}",
        .0.point_sets()[0]
    )]
    LeafOutsideIdeal(Dimension),
    #[error(
        "the two sides of `cres` must have the same dimension, but the left has {left} and the right has {right}; \
         `leaf(p, dim = {})` takes a polynomial into the lower one",
        .left.min(.right)
    )]
    TwoDimensions { left: Dimension, right: Dimension },
    #[error("the resultant at `{}` is zero, because its two sides share a factor", .node.name())]
    ZeroResultant { node: Tree },
    #[error("the polynomial on the {side} side of `{}` no longer holds the elimination edge {edge}", .node.name())]
    LostEdge { node: Tree, side: Side, edge: Edge },
    #[error("no factor is left by the filter at `{}`; the factors are:{factors}", .node.name())]
    NothingKept { node: Tree, factors: FactorList },
    #[error("no factor at `{}` is in the Cayley-Menger ideal; the factors are:{factors}", .node.name())]
    NoMember { node: Tree, factors: FactorList },
    #[error(
        "no factor at `{}` is in the Cayley-Menger ideal and holds {edge}, which is eliminated next; the factors \
         are:{factors}",
        .node.name()
    )]
    NoMemberWithEdge { node: Tree, edge: Edge, factors: FactorList },
    #[error("the filter `{label}` may depend on the old labels; relabel the tree first, and then apply `keep`")]
    FixedFilter { label: String },
}
