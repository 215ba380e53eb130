//! The polynomial of an unknown distance, and the degrees of a circuit polynomial.
//!
//! A pair has finitely many distances exactly when it closes a circuit with the given edges. That circuit is the only
//! one unless it holds a redundant edge. Then the redundant blocks that it touches are solved together with it.

use super::error::{DistanceError, Result};
use super::lengths::{disagreement, note_agreement, refuse_negative, restrict};
use super::solve::{self, Eliminant, Lengths, graph_of};
use crate::base::Context;
use crate::graph::{Edge, Graph};
use crate::rigidity::PebbleGame;
use crate::univariate::IntPoly;
use crate::univariate::roots::{Real, real_roots};

/// The normalised circuit polynomial of `unknown` with the lengths put in, which may be zero. If redundant lengths give
/// several circuits, it is the square-free polynomial of the values that fit them all.
pub fn distance_poly(lengths: &Lengths, unknown: Edge, ctx: &Context) -> Result<IntPoly> {
    let found = polynomial(lengths, unknown, ctx)?;
    if let Err(negative) = refuse_negative(lengths) {
        ctx.notice(&format!("note: no real placement has these lengths: {negative}"));
    }
    if found.is_none() {
        ctx.notice(&format!("note: {}", DistanceError::Vanishes(unknown)));
    }
    Ok(found.unwrap_or_default())
}

/// The candidates for the squared distance: the real roots of [`distance_poly`] that are not negative, ascending.
pub fn unknown_distance(lengths: &Lengths, unknown: Edge, ctx: &Context) -> Result<Vec<Real>> {
    refuse_negative(lengths)?;
    let p = polynomial(lengths, unknown, ctx)?.ok_or(DistanceError::Vanishes(unknown))?;
    Ok(real_roots(&p, ctx)?.into_iter().filter(|root| !root.is_negative()).collect())
}

fn polynomial(lengths: &Lengths, unknown: Edge, ctx: &Context) -> Result<Option<IntPoly>> {
    if let Some(length) = lengths.get(&unknown) {
        return Err(DistanceError::Given(unknown, length.clone().into()));
    }
    let graph = graph_of(lengths);
    if let Some(&end) = <[_; 2]>::from(unknown.ends()).iter().find(|end| !graph.vertices().contains(end)) {
        return Err(DistanceError::Absent(unknown, end));
    }
    let circuit = PebbleGame::play(&graph, ctx)?.fundamental_circuit(unknown).ok_or(DistanceError::Free(unknown))?;
    let (redundant, mut touched) = (graph.redundant_part(ctx)?, Graph::from_edges([]));
    for block in PebbleGame::play(&redundant, ctx)?.rigid_components(ctx)? {
        if block.edges().iter().any(|&edge| circuit.contains(edge)) {
            touched = touched.union(&block);
        } else if !solve::is_consistent(&restrict(lengths, &block), ctx)? {
            return Err(disagreement(&block));
        }
    }
    let used = restrict(lengths, &circuit.union(&touched));
    let found = if touched.edges().is_empty() {
        solve::circuit_at(&used, unknown, ctx)?
    } else {
        match solve::eliminant(&used, unknown, ctx)? {
            Eliminant::Inconsistent => return Err(disagreement(&touched)),
            Eliminant::Free => return Err(DistanceError::FreeAtLengths(unknown)),
            Eliminant::Roots(p) => Some(p),
        }
    };
    note_agreement(&redundant, ctx);
    Ok(found.as_ref().map(IntPoly::primitive))
}

/// The degree of a circuit's polynomial in the variable of `edge`, or else its total degree.
pub fn circuit_degree(circuit: &Graph, edge: Option<Edge>, ctx: &Context) -> Result<u64> {
    if !circuit.is_circuit(ctx)? {
        return Err(DistanceError::NotCircuit(if circuit.is_independent(ctx)? {
            "its edges are independent"
        } else {
            "it holds a smaller one, which `find_circuit` gives"
        }));
    }
    match edge {
        None => Ok(solve::total_degree(circuit, ctx)?),
        Some(edge) if circuit.contains(edge) => Ok(solve::degree_in(circuit, edge, ctx)?),
        Some(edge) => Err(DistanceError::NotInCircuit(edge)),
    }
}
