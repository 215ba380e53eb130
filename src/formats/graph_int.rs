//! Graphs as integers, as in PyRigi: the bits are the upper triangle of the adjacency matrix by rows, the first pair
//! most significant. The number of vertices is the least that has room for the bits. PyRigi's vertex 0 is our vertex 1.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::graph::{Edge, Graph, Vertex};

/// The most vertices read or written, whose integers have about four million bits.
const MOST_VERTICES: u64 = 2896;

/// Why a graph and an integer do not correspond.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GraphIntError {
    #[error("the integer of a graph is positive, and this one is not")]
    NotPositive,
    #[error("a graph without edges has no integer")]
    NoEdges,
    #[error("the lowest vertex, {0}, has no edge, so an integer would lose it; graph6 keeps such vertices")]
    IsolatedVertex(Vertex),
    #[error("the integer of a graph on {0} vertices is past the limit of {MOST_VERTICES} vertices")]
    TooLarge(u64),
}

fn pair_count(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}

/// The graph on 1..=n that `code` stands for.
pub fn decode(code: &BigInt) -> Result<Graph, GraphIntError> {
    if !code.is_positive() {
        return Err(GraphIntError::NotPositive);
    }
    let root = (2 * code.bits()).isqrt();
    let n = root + if pair_count(root + 1) < code.bits() { 2 } else { 1 };
    if n > MOST_VERTICES {
        return Err(GraphIntError::TooLarge(n));
    }
    let last = n as u32;
    let pairs = (1..=last).flat_map(|low| (low + 1..=last).filter_map(move |high| Edge::new(low, high).ok()));
    let edges = pairs.zip((0..pair_count(n)).rev()).filter(|&(_, bit)| code.bit(bit)).map(|(edge, _)| edge);
    Ok(Graph::new(Vertex::up_to(n as usize), edges))
}

/// The integer of a graph. The vertices are numbered in ascending order.
pub fn encode(graph: &Graph) -> Result<BigInt, GraphIntError> {
    let first = graph.edges().first().ok_or(GraphIntError::NoEdges)?;
    let (lowest, n) = (graph.vertices()[0], graph.vertices().len() as u64);
    if first.ends().0 != lowest {
        return Err(GraphIntError::IsolatedVertex(lowest));
    }
    if n > MOST_VERTICES {
        return Err(GraphIntError::TooLarge(n));
    }
    let mut code = BigUint::ZERO;
    for [low, high] in graph.indexed_edges() {
        code.set_bit(pair_count(n - low as u64) - (high - low) as u64, true);
    }
    Ok(code.into())
}
