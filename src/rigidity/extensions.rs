//! Henneberg's extensions. In dimension d, a k-extension joins a new vertex to d + k others, and removes k edges among
//! those.

use super::Dimension;
use crate::base::subsets::{binomial, subsets};
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph, Vertex};

/// The most extensions that are considered.
const MAX_EXTENSIONS: f64 = 1e7;

impl Dimension {
    /// Every `k`-extension of `graph` by the vertex `new`, in the order of the edges that are removed.
    pub fn extensions(self, graph: &Graph, k: usize, new: Vertex, ctx: &Context) -> Result<Vec<Graph>> {
        let (vertices, edges, joined) = (graph.vertices(), graph.edges(), self.axes().saturating_add(k));
        if joined > vertices.len() || k > edges.len() {
            return Ok(Vec::new());
        }
        // The removed edges have at least this many ends, which leaves the most choices unless few others remain.
        let ends = (0..).find(|&ends| binomial(ends, 2) >= k as f64).unwrap_or(0);
        let most = binomial(edges.len(), k) * binomial(vertices.len() - ends, joined - ends);
        if most > MAX_EXTENSIONS {
            return Err(EngineError::limit(format!("a list of up to {most:.1e} extensions"), MAX_EXTENSIONS));
        }
        let bytes = size_of_val(edges) + size_of_val(vertices) + 200;
        ctx.ensure_memory(most * bytes as f64, || format!("a list of up to {most} extensions"))?;
        let mut found = Vec::new();
        for removed in subsets(edges, k) {
            ctx.check()?;
            let removed = Graph::from_edges(removed);
            let Some(free) = joined.checked_sub(removed.vertices().len()) else { continue };
            let others = Vec::from_iter(vertices.iter().copied().filter(|&v| !removed.has_vertex(v)));
            let rest = graph.difference(&removed);
            for chosen in subsets(&others, free) {
                ctx.check()?;
                let spokes = removed.vertices().iter().chain(&chosen).filter_map(|&end| Edge::new(end, new).ok());
                found.push(rest.union(&Graph::from_edges(spokes)));
            }
        }
        Ok(found)
    }
}
