//! Starts from the exact placements of a small rigid network that no order of construction builds.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::flexes::unconstructed;
use super::network::Network;
use super::point::Point;
use crate::base::{Context, Result};
use crate::cache::Cache;
use crate::distance::solve::Lengths;
use crate::distance::{DistanceError, placements};
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

/// A core of more vertices takes seconds, in the plane and elsewhere.
const MAX_VERTICES: [usize; 2] = [10, 7];
/// The squared lengths are rounded to this many parts of a usual one.
const GRAIN: f64 = 1e9;

/// All real placements of a minimally rigid part of `network` that has all its vertices.
pub fn starts<const D: usize>(network: &Network, cache: &Cache, ctx: &Context) -> Result<Vec<Vec<Point<D>>>> {
    let (order, dimension) = (network.order(), const { Dimension::new(D).unwrap() });
    if order > MAX_VERTICES[usize::from(D != 2)]
        || network.bars.iter().any(|bar| unconstructed::<D>(network, &bar.ends).is_empty())
    {
        return Ok(Vec::new());
    }
    let (mut lengths, mut rng) = (Lengths::new(), fastrand::Rng::with_seed(0));
    for bar in &network.bars {
        let Ok(edge) = Edge::new(Vertex::at(bar.ends[0]), Vertex::at(bar.ends[1])) else { continue };
        if dimension.is_independent(&Graph::from_edges(lengths.keys().copied().chain([edge])), ctx)? {
            // Special lengths, such as equal ones, would go to the slow exact solver.
            let grains = (GRAIN * bar.length.powi(2) * (1.0 + 1e-4 * rng.f64()) + 1e4 * (1.0 + rng.f64())).round();
            lengths.extend(BigRational::from_float(grains).map(|grains| (edge, grains)));
        }
    }
    if lengths.len() < dimension.rigid_rank(order) {
        return Ok(Vec::new());
    }
    let found = match placements(&lengths, &dimension.into(), None, cache, &ctx.silent()) {
        Err(DistanceError::Engine(crate::base::EngineError::Cancelled)) => return ctx.check().map(|()| Vec::new()),
        found => found.unwrap_or_default(),
    };
    let point = |exact: &Vec<BigRational>| {
        Point(std::array::from_fn(|axis| exact[axis].to_f64().unwrap_or(0.0) / GRAIN.sqrt()))
    };
    Ok(found.iter().map(|placement| placement.values().map(point).collect()).collect())
}
