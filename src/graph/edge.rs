//! Unordered pairs of vertices.

use std::cmp::Ordering;
use std::fmt;

use super::{GraphError, Vertex};

/// An unordered pair of different vertices. Edges are ordered by their lower end, then by their higher end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(Vertex, Vertex);

impl Edge {
    /// The edge between `a` and `b`.
    pub fn new(a: impl Into<Vertex>, b: impl Into<Vertex>) -> Result<Self, GraphError> {
        let (a, b) = (a.into(), b.into());
        match a.cmp(&b) {
            Ordering::Less => Ok(Self(a, b)),
            Ordering::Greater => Ok(Self(b, a)),
            Ordering::Equal => Err(GraphError::Loop(a)),
        }
    }

    /// The two ends, the lower first.
    pub fn ends(self) -> (Vertex, Vertex) {
        (self.0, self.1)
    }

    /// Whether `vertex` is one of the ends.
    pub fn meets(self, vertex: Vertex) -> bool {
        self.0 == vertex || self.1 == vertex
    }

    /// The edge between the new labels of the ends.
    pub fn relabel(self, label: &dyn Fn(Vertex) -> Vertex) -> Result<Self, GraphError> {
        match Self::new(label(self.0), label(self.1)) {
            Err(GraphError::Loop(label)) => Err(GraphError::Merged { first: self.0, second: self.1, label }),
            other => other,
        }
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}--{}", self.0, self.1)
    }
}

/// Different edges never look alike here, and hashes of content rest on that.
impl fmt::Debug for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}--{:?}", self.0, self.1)
    }
}
