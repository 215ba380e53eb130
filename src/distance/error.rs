//! Why a question about distances has no answer.

use std::fmt;

use num_rational::BigRational;

use crate::base::EngineError;
use crate::graph::{Edge, Vertex};

pub type Result<T> = std::result::Result<T, DistanceError>;

/// A fault in the lengths or in the pair that is asked about.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DistanceError {
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error("no lengths are given")]
    NoLengths,
    #[error("a squared length cannot be negative, but that of {0} is {1}")]
    Negative(Edge, Box<BigRational>),
    #[error("the distance {0} is not unknown: its squared length is given as {1}")]
    Given(Edge, Box<BigRational>),
    #[error("the distance {0} is free: no given length has the vertex {1}")]
    Absent(Edge, Vertex),
    #[error("the distance {0} is free: the graph can flex so as to change it, since no rigid part holds both ends")]
    Free(Edge),
    #[error("the distance {0} is free at these special lengths: it takes infinitely many complex values")]
    FreeAtLengths(Edge),
    #[error("the circuit polynomial vanishes identically at these special lengths, so it does not determine {0}")]
    Vanishes(Edge),
    #[error("the redundant lengths of {0} do not agree: no placement has them all")]
    Inconsistent(EdgeList),
    #[error("the graph is not rigid, so its placements cannot be listed: it lacks {0} of the 2n - 3 independent edges")]
    NotRigid(usize),
    #[error("these special lengths let the framework flex: it has infinitely many complex placements")]
    Flexes,
    #[error("the graph is not a circuit: {0}")]
    NotCircuit(&'static str),
    #[error("the edge {0} is not in the circuit")]
    NotInCircuit(Edge),
}

/// Edges as a message names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeList(pub Vec<Edge>);

impl fmt::Display for EdgeList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 60;
        f.write_str(&self.0.iter().take(SHOWN).map(Edge::to_string).collect::<Vec<_>>().join(", "))?;
        if self.0.len() > SHOWN { write!(f, " and {} more", self.0.len() - SHOWN) } else { Ok(()) }
    }
}
