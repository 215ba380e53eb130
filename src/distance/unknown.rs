//! The polynomial of an unknown distance, and the degrees of a circuit polynomial.
//!
//! A pair has finitely many distances exactly when it closes a circuit with the given edges. That circuit is the only
//! one unless it holds a redundant edge. Then the redundant blocks that it touches are solved together with it.

use std::time::{Duration, Instant};

use super::disagreement::{disagreement, within_time};
use super::error::{DistanceError, Result};
use super::explore::obstacle;
use super::framework::Framework;
use super::lengths::{Merged, note_agreement, refuse_negative, restrict};
use super::solve::{self, Eliminant, Lengths, QUICK_VERTICES, graph_of};
use super::{overbraced, product, two_sums};
use crate::base::{Context, EngineError};
use crate::cache::Cache;
use crate::graph::{Edge, Graph};
use crate::rigidity::{Basis, Dimension};
use crate::univariate::IntPoly;
use crate::univariate::roots::{Real, real_roots};

/// The time for seeing whether there is a real placement, beside that which the distance took.
const PATIENCE: Duration = Duration::from_secs(2);

/// What to give where a circuit's polynomial vanishes identically. That can be due to realizations at infinity alone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum IfZero {
    Keep,
    /// A polynomial that vanishes at every value of the distance, unless those are infinitely many.
    Eliminate,
}

/// The normalised circuit polynomial of `unknown` with the lengths put in, which may be zero. If redundant lengths give
/// several circuits, it is the square-free polynomial of the values that fit them all.
pub fn distance_poly(
    lengths: &Lengths,
    unknown: Edge,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<IntPoly> {
    let found = polynomial(lengths, unknown, IfZero::Keep, dimension, cache, ctx)?;
    if let Err(negative) = refuse_negative(lengths) {
        ctx.notice(&format!("note: no real placement has these lengths: {negative}"));
    }
    if found.degree().is_none() {
        ctx.notice(&format!("note: {}", DistanceError::Vanishes(unknown)));
    }
    Ok(found)
}

/// The candidates for the squared distance: the real roots of [`distance_poly`] that are not negative, ascending.
/// Where that is zero, they are the real values over the complex realizations, if those are finitely many.
pub fn unknown_distance(
    lengths: &Lengths,
    unknown: Edge,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<Vec<Real>> {
    refuse_negative(lengths)?;
    let (start, p) = (Instant::now(), polynomial(lengths, unknown, IfZero::Eliminate, dimension, cache, ctx)?);
    p.degree().ok_or(DistanceError::Vanishes(unknown))?;
    let roots: Vec<Real> = real_roots(&p, ctx)?.into_iter().filter(|root| !root.is_negative()).collect();
    let hurried = ctx.silent().until(Instant::now() + PATIENCE + start.elapsed());
    let parts = dimension.rigid_components(&graph_of(lengths), ctx)?;
    let is_impossible = |part: &Graph| {
        part.edges().len() > 1 && is_real(&restrict(lengths, part), dimension, cache, &hurried) == Ok(false)
    };
    let lacks_placements = roots.is_empty() || parts.iter().any(is_impossible);
    ctx.check()?;
    if lacks_placements {
        let rest = if roots.is_empty() { "" } else { ", so each candidate comes from complex points" };
        ctx.notice(&format!("note: no real placement has these lengths{rest}"));
    }
    Ok(roots)
}

/// Whether the `lengths` of a rigid graph have a real placement.
fn is_real(lengths: &Lengths, dimension: Dimension, cache: &Cache, ctx: &Context) -> Result<bool> {
    let Some(Merged { lengths, .. }) = Merged::new(lengths).filter(|_| refuse_negative(lengths).is_ok()) else {
        return Ok(false);
    };
    Ok(obstacle(&Framework::free(lengths, dimension), cache, ctx)?.is_none())
}

/// A circuit that `unknown` closes with the edges of `graph`.
pub fn closed_circuit(graph: &Graph, unknown: Edge, dimension: Dimension, ctx: &Context) -> Result<Graph> {
    if let Some(&end) = <[_; 2]>::from(unknown.ends()).iter().find(|&&end| !graph.has_vertex(end)) {
        return Err(DistanceError::Absent(unknown, end));
    }
    solve::ensure_dimension(dimension)?;
    Basis::quick(graph, dimension, ctx)?.fundamental_circuit(unknown).ok_or(DistanceError::Free(unknown))
}

fn polynomial(
    lengths: &Lengths,
    unknown: Edge,
    if_zero: IfZero,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<IntPoly> {
    if let Some(length) = lengths.get(&unknown) {
        return Err(DistanceError::Given(unknown, length.clone().into()));
    }
    let graph = graph_of(lengths);
    let circuit = closed_circuit(&graph, unknown, dimension, ctx)?;
    let blocks = dimension.redundant_classes(&graph, ctx)?;
    let redundant = Graph::from_edges(blocks.iter().flat_map(Graph::edges).copied());
    let (touched, apart): (Vec<Graph>, _) =
        blocks.into_iter().partition(|block| block.edges().iter().any(|&edge| circuit.contains(edge)));
    for block in apart {
        ensure_consistent(&restrict(lengths, &block), dimension, cache, ctx)?;
    }
    let used = restrict(lengths, &touched.iter().fold(circuit, |used, block| used.union(block)));
    let found = match touched.is_empty() {
        true => of_circuit(&used, unknown, if_zero, dimension, cache, ctx)?,
        false => of_several_circuits(&used, &touched, unknown, dimension, cache, ctx)?,
    };
    note_agreement(&redundant, ctx);
    Ok(found.degree().map_or_else(IntPoly::default, |_| found.primitive()))
}

/// Fails unless complex points meet all the lengths of a redundant `block`.
fn ensure_consistent(block: &Lengths, dimension: Dimension, cache: &Cache, ctx: &Context) -> Result<()> {
    let vertices = graph_of(block).vertices().len();
    let is_placed =
        if vertices > QUICK_VERTICES { within_time(is_real(block, dimension, cache, ctx), ctx)? } else { None };
    let is_beyond = is_placed.is_some() && solve::ensure_few_variables(vertices, dimension).is_err();
    if is_placed == Some(true) || (!is_beyond && solve::is_consistent(block, dimension, ctx)?) {
        return Ok(());
    }
    Err(disagreement(block, dimension, cache, ctx))
}

/// The polynomial of the circuit that `unknown` closes, with the `lengths` of all its other edges put in.
fn of_circuit(
    lengths: &Lengths,
    unknown: Edge,
    if_zero: IfZero,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<IntPoly> {
    // The two quick ways are the plane's.
    let is_plane = dimension == Dimension::PLANE;
    let refusal = match if is_plane { product::polynomial(lengths, unknown, cache, ctx) } else { Ok(None) } {
        Ok(Some(found)) => return Ok(found),
        Ok(None) => None,
        Err(refusal @ DistanceError::Engine(EngineError::Limit { .. })) => Some(refusal),
        Err(fault) => return Err(fault),
    };
    let piece = |lengths: &Lengths, edge| of_circuit(lengths, edge, if_zero, dimension, cache, ctx);
    let found = match if is_plane { two_sums::polynomial(lengths, unknown, &piece, cache, ctx)? } else { None } {
        Some(found) => found,
        // Of two refusals, the first names the wider limit.
        None => match (solve::circuit_at(lengths, unknown, dimension, ctx), refusal) {
            (Err(EngineError::Limit { .. }), Some(refusal)) => return Err(refusal),
            (found, _) => found?.unwrap_or_default(),
        },
    };
    if found.degree().is_some() || if_zero == IfZero::Keep {
        return Ok(found);
    }
    Ok(match solve::eliminant(lengths, unknown, dimension, ctx)? {
        Eliminant::Roots(values) => values,
        Eliminant::Inconsistent => IntPoly::one(),
        Eliminant::Free => found,
    })
}

/// The square-free polynomial of the values of `unknown` over the realizations of `lengths`, which have redundant
/// `blocks`.
fn of_several_circuits(
    lengths: &Lengths,
    blocks: &[Graph],
    unknown: Edge,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<IntPoly> {
    let is_whole = dimension != Dimension::PLANE || graph_of(lengths).vertices().len() <= QUICK_VERTICES;
    let cases = if is_whole { vec![lengths.clone()] } else { overbraced::cases(lengths, blocks, unknown, cache, ctx)? };
    let mut all: Option<IntPoly> = None;
    for case in &cases {
        let values = match case.get(&unknown) {
            Some(length) => Eliminant::Roots(IntPoly::new(vec![-length.numer(), length.denom().clone()])),
            None => eliminant(case, unknown, dimension, cache, ctx).or_else(|refusal| {
                // Lengths that disagree are the better thing to report.
                blocks
                    .iter()
                    .try_for_each(|block| ensure_consistent(&restrict(lengths, block), dimension, cache, ctx))?;
                Err(refusal)
            })?,
        };
        match (values, &all) {
            (Eliminant::Inconsistent, _) => {}
            (Eliminant::Free, _) => return Err(DistanceError::FreeAtLengths(unknown)),
            (Eliminant::Roots(p), None) => all = Some(p),
            (Eliminant::Roots(p), Some(known)) => all = Some(known.mul(&p, ctx)?.radical(ctx)?),
        }
    }
    let redundant = || restrict(lengths, &blocks.iter().fold(Graph::default(), |all, block| all.union(block)));
    all.ok_or_else(|| disagreement(&redundant(), dimension, cache, ctx))
}

/// The values of `unknown` over the complex realizations of the `lengths` of a rigid graph.
fn eliminant(
    lengths: &Lengths,
    unknown: Edge,
    dimension: Dimension,
    cache: &Cache,
    ctx: &Context,
) -> Result<Eliminant> {
    if dimension == Dimension::PLANE
        && Dimension::PLANE.is_minimally_rigid(&graph_of(lengths), ctx)?
        && let Some(all) = product::polynomial(lengths, unknown, cache, ctx)?
    {
        return Ok(Eliminant::Roots(all.radical(ctx)?));
    }
    Ok(solve::eliminant(lengths, unknown, dimension, ctx)?)
}

/// The degree of a circuit's polynomial in the variable of `edge`, or else its total degree.
pub fn circuit_degree(circuit: &Graph, edge: Option<Edge>, dimension: Dimension, ctx: &Context) -> Result<u64> {
    solve::ensure_dimension(dimension)?;
    if !dimension.is_circuit(circuit, ctx)? {
        let reason = if dimension.is_independent(circuit, ctx)? {
            "its edges are independent"
        } else {
            "it holds a smaller one, which `find_circuit` gives"
        };
        return Err(DistanceError::NotCircuit(reason, dimension));
    }
    match edge {
        None => Ok(solve::total_degree(circuit, dimension, ctx)?),
        Some(edge) if circuit.contains(edge) => Ok(solve::degree_in(circuit, edge, dimension, ctx)?),
        Some(edge) => Err(DistanceError::NotInCircuit(edge)),
    }
}
