//! Placements in any dimension: a vertex at a time where spheres meet, and what that does not reach by [`paths`] or
//! from the exact solver's [`roots`].
//!
//! An [`order`] gives the steps, and the [`search`] goes through their real choices. Special lengths can leave a vertex
//! free on its spheres. It is then put off until it has more placed neighbours, and in the end the exact solver gets
//! the whole framework.

mod equations;
mod metric;
mod moves;
mod order;
mod output;
mod paths;
mod roots;
mod search;
mod solution;

use num_bigint::BigUint;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::error::{DistanceError, Result, VertexList};
use super::framework::{Explorer, Framework};
use super::solve::{self, Lengths};
use crate::base::{Context, EngineError};
use crate::cache::Cache;
use crate::graph::{Graph, Vertex};
use crate::rigidity::Dimension;
use crate::univariate::roots::Real;
use order::{Planner, Step};
use search::Search;

/// The most times that a vertex is put off.
const MAX_DELAYS: usize = 200;
/// Up to this many anchors, a core may rest on any of them. Otherwise it must rest on the first.
const JOINED_ANCHORS: usize = 64;

/// The complex realizations of a minimally rigid `graph` at general lengths, up to congruence.
pub fn count(graph: &Graph, dimension: Dimension, cache: &Cache, ctx: &Context) -> Result<BigUint> {
    solve::ensure_dimension(dimension)?;
    let planner = Planner { graph, lengths: None, anchors: &[], needs: FxHashMap::default(), dimension, ctx };
    let mut count = BigUint::from(1u8);
    for step in planner.order()? {
        count *= match &step {
            Step::Apex { pins, .. } if pins.len() == dimension.axes() => 2,
            Step::Core(core) => 2 * equations::count(core, cache, ctx)?,
            _ => 1,
        };
    }
    // The steps count mirror images apart, and only a simplex that does not fill the space is its own.
    Ok((count >> 1u8).max(1u8.into()))
}

/// What `work` makes of a search through the placements of `framework`, and the digits to which some number was taken
/// for zero, if one was. It may be called again with another search.
pub fn explore<T>(
    framework: &Framework,
    cache: &Cache,
    ctx: &Context,
    work: &dyn Fn(&mut dyn Explorer) -> Result<T>,
) -> Result<(T, Option<u64>)> {
    let (anchors, mut graph) = (Vec::from_iter(framework.setting.anchors.keys().copied()), framework.graph());
    if anchors.len() <= JOINED_ANCHORS {
        graph = graph.union(&Graph::complete(&anchors));
    }
    let (lengths, dimension) = (with_implied(framework, &graph), framework.setting.dimension);
    let needs = FxHashMap::default();
    let mut planner = Planner { graph: &graph, lengths: Some(&lengths), anchors: &anchors, needs, dimension, ctx };
    let attempt = |order: &[Step]| {
        let mut search = Search::new(framework, order, &graph, &lengths, cache, ctx);
        (work(&mut search).map(|answer| (answer, search.zero())), search.loose)
    };
    let order = match planner.order() {
        // Lengths of zero may have taken away rigidity.
        Err(EngineError::Limit { .. }) if !dimension.is_rigid(&graph, ctx)? => {
            planner.all_at_once().ok_or_else(|| {
                let reason = "it is not rigid once the ends of each length of zero are one vertex";
                DistanceError::TooSpecial(VertexList(graph.vertices().to_vec()), reason.into())
            })?
        }
        order => order?,
    };
    let (mut result, mut loose) = attempt(&order);
    for _ in 0..MAX_DELAYS {
        let Some((vertex, pins)) = loose else { break };
        planner.needs.insert(vertex, pins + 1);
        match planner.order() {
            Ok(order) => (result, loose) = attempt(&order),
            Err(_) => break,
        }
    }
    ctx.check()?;
    if let (Err(DistanceError::PartFlexes(_)), Some(order)) = (&result, planner.all_at_once()) {
        result = match attempt(&order).0 {
            Err(DistanceError::TooSpecial(..) | DistanceError::Engine(EngineError::Limit { .. })) => result,
            whole => whole,
        };
    }
    result
}

/// The given lengths, and those of the edges of `graph` between anchors, if all anchors are rational.
fn with_implied(framework: &Framework, graph: &Graph) -> Lengths {
    let rational = |coordinate: &Real| if let Real::Rational(it) = coordinate { Some(it.clone()) } else { None };
    let points =
        framework.setting.anchors.iter().map(|(&v, p)| Some((v, p.iter().map(rational).collect::<Option<_>>()?)));
    let points: FxHashMap<Vertex, Vec<BigRational>> = points.collect::<Option<_>>().unwrap_or_default();
    let implied = graph.edges().iter().filter_map(|&edge| {
        let (a, b) = (points.get(&edge.ends().0)?, points.get(&edge.ends().1)?);
        Some((edge, a.iter().zip(b).map(|(a, b)| (a - b).pow(2)).sum()))
    });
    framework.lengths.clone().into_iter().chain(implied).collect()
}
