//! McKay's sparse6: a colon, the number of vertices as in graph6, then pairs of one bit and one vertex. The bit moves
//! on to the next current vertex; the vertex either jumps further on or names a neighbour. Its vertex 0 is our vertex
//! 1.
//!
//! An incremental line has a semicolon and no number of vertices, and lists the edges that differ from the graph
//! before.

use super::graph6::{self, Graph6Error};
use crate::base::{Context, EngineError};
use crate::graph::{Edge, Graph, GraphError, Vertex};

const HEADER: &str = ">>sparse6<<";
/// The most vertices that a few bytes may announce.
pub const MOST_VERTICES: usize = 1_000_000;

/// Why a line is not the sparse6 of a simple graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Sparse6Error {
    #[error("sparse6 is a colon, the number of vertices and the edges, in the characters from `?` to `~`")]
    Malformed,
    #[error("the sparse6 line goes on after its last vertex")]
    TooLong,
    #[error("a line of incremental sparse6 changes the graph before it, but there is none")]
    NoPrevious,
    #[error("the edge {0} is there twice, and only simple graphs are read")]
    Repeated(Edge),
    #[error(transparent)]
    Graph(#[from] GraphError),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

/// Whether `line` claims to be sparse6.
pub fn is_announced(line: &str) -> bool {
    line.starts_with([':', ';']) || line.starts_with(HEADER)
}

/// The graph on 1..=n of one line, which may have the header, and may change the `previous` graph.
pub fn decode(line: &str, previous: Option<&Graph>, ctx: &Context) -> Result<Graph, Sparse6Error> {
    let line = line.strip_prefix(HEADER).unwrap_or(line);
    if let Some(data) = line.strip_prefix(';') {
        let previous = previous.ok_or(Sparse6Error::NoPrevious)?;
        if !data.bytes().all(|byte| (b'?'..=b'~').contains(&byte)) {
            return Err(Sparse6Error::Malformed);
        }
        let changes = edges(previous.vertices().len(), data.as_bytes(), ctx)?;
        return Ok(previous.difference(&changes).union(&changes.difference(previous)));
    }
    let body = line.strip_prefix(':').ok_or(Sparse6Error::Malformed)?;
    let (n, data) = graph6::split_size(body, 0).map_err(|_: Graph6Error| Sparse6Error::Malformed)?;
    if n > MOST_VERTICES as u128 {
        return Err(EngineError::limit(format!("sparse6 for {n} vertices"), format!("{MOST_VERTICES} vertices")).into());
    }
    edges(n as usize, data, ctx)
}

/// The graph on 1..=n whose edges `data` lists.
fn edges(n: usize, data: &[u8], ctx: &Context) -> Result<Graph, Sparse6Error> {
    let n = n as u32;
    let width = (u32::BITS - n.saturating_sub(1).leading_zeros()) as usize;
    let pairs = 6 * data.len() / (width + 1);
    ctx.ensure_memory(32.0 * (pairs as f64 + f64::from(n)), || format!("a graph of {pairs} edges"))?;
    let bit = |at: usize| u32::from((data[at / 6] - graph6::ZERO) >> (5 - at % 6) & 1);
    let (mut current, mut edges) = (0, Vec::new());
    for start in (0..pairs).map(|pair| pair * (width + 1)) {
        ctx.check()?;
        current += bit(start);
        let other = (start + 1..=start + width).fold(0, |high, at| high << 1 | bit(at));
        if current.max(other) >= n {
            // Only the padding of the last character may run past the last vertex.
            if start + 6 < 6 * data.len() {
                return Err(Sparse6Error::TooLong);
            }
            break;
        } else if other > current {
            current = other;
        } else {
            edges.push(Edge::new(other + 1, current + 1)?);
        }
    }
    edges.sort_unstable();
    match edges.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Sparse6Error::Repeated(pair[0])),
        None => Ok(Graph::new(Vertex::up_to(n as usize), edges)),
    }
}
