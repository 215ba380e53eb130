//! Vertices and the unordered pairs of them.

use std::fmt;

use super::GraphError;

/// The label of a vertex. Edges and graphs refuse 0, which is the index of the Cayley matrix's border.
pub type Vertex = u32;

/// An unordered pair of different vertices. Edges are ordered by their lower end, then by their higher end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(Vertex, Vertex);

impl Edge {
    /// The edge between `a` and `b`.
    pub fn new(a: Vertex, b: Vertex) -> Result<Self, GraphError> {
        match (a.min(b), a.max(b)) {
            (0, _) => Err(GraphError::ZeroVertex),
            (low, high) if low == high => Err(GraphError::Loop(low)),
            (low, high) => Ok(Self(low, high)),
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
