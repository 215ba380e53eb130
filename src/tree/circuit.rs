//! A graph that is known to be a rigidity circuit.

use super::{Tree, TreeError};
use crate::base::Context;
use crate::graph::Graph;
use crate::rigidity::{Basis, Dimension};

/// A rigidity circuit of some dimension, with no isolated vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    graph: Graph,
    dimension: Dimension,
}

/// Why a graph is no circuit in a dimension.
#[derive(Clone, Debug, thiserror::Error)]
#[error("this graph is no circuit{}: {reason}", .dimension.place_unless_plane())]
pub struct NotACircuit {
    dimension: Dimension,
    reason: Reason,
}

#[derive(Clone, Debug, thiserror::Error)]
enum Reason {
    #[error("its {edges} edges are independent, so no polynomial relates their lengths")]
    Independent { edges: usize },
    #[error("it stays dependent without some of its edges. The circuit inside is {0}")]
    HoldsOne(Graph),
    #[error("it has {extra} more edges than its rank, and a circuit has 1. One circuit inside is {inside}")]
    HoldsSeveral { extra: usize, inside: Graph },
}

impl Circuit {
    pub fn new(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Self, TreeError> {
        let mut basis = Basis::ascending(graph, dimension, ctx)?;
        let reason = match (basis.first_circuit(), basis.rejected().len()) {
            (Some(inside), _) if inside.edges() == graph.edges() => return Ok(Self { graph: inside, dimension }),
            (Some(inside), 1) => Reason::HoldsOne(inside),
            (Some(inside), extra) => Reason::HoldsSeveral { extra, inside },
            (None, _) => Reason::Independent { edges: graph.edges().len() },
        };
        Err(NotACircuit { dimension, reason }.into())
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn dimension(&self) -> Dimension {
        self.dimension
    }
}

/// The leaf of `circuit`, if that is the smallest of its dimension.
pub fn as_leaf(circuit: &Graph, dimension: Dimension, ctx: &Context) -> Result<Option<Tree>, TreeError> {
    dimension.ensure_at_most(crate::cayley::MAX_DIMENSION, "a tree")?;
    (circuit.vertices().len() == dimension.simplex()).then(|| Tree::simplex(circuit.vertices(), ctx)).transpose()
}
