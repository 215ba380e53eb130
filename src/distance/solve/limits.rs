//! Refusing a framework that has too many realizations to solve for.

use super::MAX_REALIZATIONS;
use crate::base::{Context, EngineError, Result};
use crate::graph::Graph;
use crate::rigidity::realizations;

/// Refuses, without counting, a graph whose Laman subgraphs have too many realizations to solve for.
pub fn ensure_few_vertices(graph: &Graph) -> Result<()> {
    // Even the graphs built from triangles alone have 2^(n - 3) on n vertices.
    let vertices = graph.vertices().len();
    if vertices > 3 + MAX_REALIZATIONS.ilog2() as usize {
        let limit = format!("{MAX_REALIZATIONS} complex realizations");
        return Err(EngineError::limit(format!("solving a minimally rigid graph on {vertices} vertices"), limit));
    }
    Ok(())
}

/// The number of realizations of the Laman graph `graph`, unless they are too many to solve for.
pub fn solvable(graph: &Graph, ctx: &Context) -> Result<usize> {
    ensure_few_vertices(graph)?;
    match realizations(graph, 0, ctx)? as usize {
        count if count <= MAX_REALIZATIONS => Ok(count),
        count => {
            Err(EngineError::limit(format!("solving a graph with {count} complex realizations"), MAX_REALIZATIONS))
        }
    }
}
