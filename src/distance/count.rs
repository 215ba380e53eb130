//! The number of complex realizations of a minimally rigid graph, as the product over the steps that build it.

use num_bigint::BigUint;

use super::construction::{Action, Construction, Exactly};
use super::cores;
use super::error::{DistanceError, Result};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::Graph;
use crate::rigidity::Dimension;

/// The complex realizations of `graph` at general lengths, up to congruence.
pub fn realization_count(graph: &Graph, dimension: Dimension, cache: &Cache, ctx: &Context) -> Result<BigUint> {
    let (rank, needed) = (dimension.rank(graph, ctx)?, dimension.rigid_rank(graph.vertices().len()));
    if rank < needed || rank < graph.edges().len() || graph.vertices().is_empty() {
        return Err(DistanceError::NotMinimallyRigid { edges: graph.edges().len(), rank, needed, dimension });
    } else if dimension != Dimension::PLANE {
        return super::spheres::count(graph, dimension, cache, ctx);
    }
    count_by_steps(&Construction::new(graph, &[], Exactly::Nothing, ctx)?, ctx)
}

pub(super) fn count_by_steps(plan: &Construction, ctx: &Context) -> Result<BigUint> {
    let (mut count, mut dyads) = (BigUint::from(1u8), 0usize);
    for step in &plan.steps {
        match &step.action {
            Action::Dyad { .. } => dyads += 1,
            Action::Core(links) => count *= cores::count(links, ctx)?,
            _ => {}
        }
    }
    // The steps count mirror images apart, and only a bar or a point is its own.
    Ok(((count << dyads) >> 1u8).max(1u8.into()))
}
