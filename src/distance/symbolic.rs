//! The polynomial of an unknown distance, where some lengths are polynomials in symbols.
//!
//! A small circuit's polynomial is computed, and the lengths are put in. A large one's is interpolated in the symbols
//! alone, so that its own terms are never needed.

use std::collections::BTreeMap;

use super::error::{DistanceError, EdgeList, Result};
use super::solve::{self, Lengths};
use super::unknown::{closed_circuit, distance_poly};
use crate::base::Context;
use crate::cache::Cache;
use crate::cayley;
use crate::graph::{Edge, Graph};
use crate::poly::Poly;
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Evaluator, TreeError};

/// Up to about this many terms, a circuit's polynomial takes seconds.
const SMALL_TERMS: f64 = 2e7;

/// The normalised circuit polynomial of `unknown` with `lengths` put in, which may be zero.
pub fn symbolic_distance_poly(
    lengths: &BTreeMap<Edge, Poly>,
    unknown: Edge,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<Poly> {
    let variable = cayley::variable(unknown);
    let of_numbers = |lengths: &BTreeMap<Edge, Poly>| {
        let numbers: Lengths =
            lengths.iter().map(|(&e, length)| Some((e, length.as_constant()?))).collect::<Option<_>>()?;
        Some(distance_poly(&numbers, unknown, dimension, cache, ctx).map(|p| Poly::from_dense(&p, variable.clone())))
    };
    if let Some(found) = of_numbers(lengths) {
        return found;
    } else if lengths.contains_key(&unknown) || lengths.values().any(|length| length.index_of(&variable).is_some()) {
        return Err(DistanceError::AmongSymbols(unknown));
    }
    let graph = Graph::from_edges(lengths.keys().copied());
    let circuit = closed_circuit(&graph, unknown, dimension, ctx)?;
    let redundant = dimension.redundant_part(&graph, ctx)?;
    if !redundant.edges().is_empty() {
        return Err(DistanceError::RedundantWithSymbols(EdgeList(redundant.edges().to_vec())));
    }
    let used = lengths.iter().filter(|(edge, _)| circuit.contains(**edge)).map(|(&e, p)| (e, p.clone())).collect();
    if let Some(found) = of_numbers(&used) {
        return found;
    }
    let found = match expanded(&circuit, dimension, cache, ctx) {
        Ok(Some(whole)) => {
            let values = Vec::from_iter(used.into_iter().map(|(edge, length)| (cayley::variable(edge), length)));
            whole.substitute(&values, ctx)?
        }
        Err(TreeError::Engine(fault)) => return Err(fault.into()),
        _ => solve::circuit_at_symbols(&used, unknown, dimension, ctx)?,
    };
    if found.is_zero() {
        ctx.notice(&format!("note: {}", DistanceError::Vanishes(unknown)));
    }
    Ok(found.normalized())
}

/// The polynomial of a circuit, if it is small.
fn expanded(
    graph: &Graph,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> std::result::Result<Option<Poly>, TreeError> {
    let circuit = Circuit::new(graph, dimension, ctx)?;
    if circuit.log_terms(ctx)? > SMALL_TERMS.log10() {
        return Ok(None);
    }
    let evaluator = Evaluator { cache, planner: Circuit::plan, ctx };
    Ok(Some(evaluator.lazy::<TreeError>(&circuit.plan(ctx)?, &mut |_, _| Ok(true))?.expand(ctx)?))
}
