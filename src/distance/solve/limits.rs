//! Refusing a framework that has too many realizations to solve for.

use super::MAX_REALIZATIONS;
use crate::base::{Context, EngineError, Result};
use crate::graph::Graph;
use crate::rigidity::Dimension;
use crate::rigidity::realizations;

/// Outside the plane, the most unknown coordinates of a part that has no vertex to spare, less its redundant lengths.
/// Those are 10 vertices in space. Nothing tells the number of solutions beforehand there, and one more takes hours.
const MAX_UNKNOWNS: usize = 21;

/// Refuses a dimension that has no generators, and in which a simplex has too many faces to search.
pub fn ensure_dimension(dimension: Dimension) -> Result<()> {
    dimension.ensure_at_most(crate::cayley::MAX_DIMENSION, "a framework")
}

/// Refuses, without counting, a graph whose minimally rigid subgraphs have too many realizations to solve for.
pub fn ensure_few_vertices(graph: &Graph, dimension: Dimension) -> Result<()> {
    // Even the graphs built from simplices alone have 2^(n - d - 1) on n vertices.
    let vertices = graph.vertices().len();
    if vertices > dimension.axes() + 1 + MAX_REALIZATIONS.ilog2() as usize {
        let limit = format!("{MAX_REALIZATIONS} complex realizations");
        return Err(EngineError::limit(format!("solving a minimally rigid graph on {vertices} vertices"), limit));
    }
    Ok(())
}

/// Refuses a graph outside the plane whose Gröbner basis is out of reach.
pub fn ensure_small_core(graph: &Graph, dimension: Dimension) -> Result<()> {
    let (axes, mut core) = (dimension.axes(), graph.clone());
    while let Some(spare) = core.neighbours().iter().position(|others| others.len() <= axes) {
        core = core.induced(&[&core.vertices()[..spare], &core.vertices()[spare + 1..]].concat());
    }
    let vertices = core.vertices().len();
    let redundant = core.edges().len().saturating_sub(dimension.rigid_rank(vertices));
    let most = axes + (MAX_UNKNOWNS + redundant) / axes;
    if dimension != Dimension::PLANE && vertices > most {
        let what = format!("solving for a part of {vertices} vertices {}", dimension.place());
        return Err(EngineError::limit(what, format!("{most} vertices")));
    }
    Ok(())
}

/// The refusal of a graph in which nothing can be pinned.
pub fn unpinned(dimension: Dimension) -> EngineError {
    let (pins, place) = (dimension.axes(), dimension.place());
    let limit = format!("frameworks that have {pins} vertices in general position, with all lengths between them");
    EngineError::limit(format!("solving this framework {place}"), limit)
}

/// The number of realizations of the Laman graph `graph`, unless they are too many to solve for.
pub fn solvable(graph: &Graph, ctx: &Context) -> Result<usize> {
    ensure_few_vertices(graph, Dimension::PLANE)?;
    match realizations(graph, 0, ctx)? as usize {
        count if count <= MAX_REALIZATIONS => Ok(count),
        count => {
            Err(EngineError::limit(format!("solving a graph with {count} complex realizations"), MAX_REALIZATIONS))
        }
    }
}
