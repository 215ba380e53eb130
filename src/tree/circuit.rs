//! A graph that is known to be a rigidity circuit.

use super::{Tree, TreeError};
use crate::base::Context;
use crate::graph::{Graph, Vertex};
use crate::rigidity::PebbleGame;

/// A rigidity circuit, with no isolated vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit(Graph);

/// Why a graph is no circuit.
#[derive(Clone, Debug, thiserror::Error)]
pub enum NotACircuit {
    #[error("this graph is no circuit: its {edges} edges are independent, so no polynomial relates their lengths")]
    Independent { edges: usize },
    #[error("this graph is no circuit: it stays dependent without some of its edges. The circuit inside is {0}")]
    HoldsOne(Graph),
    #[error(
        "this graph is no circuit: it has {extra} more edges than its rank, and a circuit has 1. One circuit inside is {inside}"
    )]
    HoldsSeveral { extra: usize, inside: Graph },
}

impl Circuit {
    pub fn new(graph: &Graph, ctx: &Context) -> Result<Self, TreeError> {
        let mut game = PebbleGame::play(graph, ctx)?;
        let (extra, first) = (game.rejected().len(), game.rejected().first().copied());
        Err(match first.and_then(|edge| game.fundamental_circuit(edge)) {
            Some(inside) if inside.edges() == graph.edges() => return Ok(Self(inside)),
            Some(inside) if extra == 1 => NotACircuit::HoldsOne(inside),
            Some(inside) => NotACircuit::HoldsSeveral { extra, inside },
            None => NotACircuit::Independent { edges: graph.edges().len() },
        }
        .into())
    }

    pub fn graph(&self) -> &Graph {
        &self.0
    }
}

/// The leaf of `circuit`, if that is a K4.
pub fn as_leaf(circuit: &Graph, ctx: &Context) -> Result<Option<Tree>, TreeError> {
    <[Vertex; 4]>::try_from(circuit.vertices()).ok().map(|vertices| Tree::k4(vertices, ctx)).transpose()
}
