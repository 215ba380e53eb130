//! The values of an unknown distance where redundant lengths hold it, in frameworks too large for one Gröbner basis.
//!
//! If a search through a redundant block meets no choice that is complex, then its real placements are all its
//! realizations. Where they give rational distances, the block can be replaced by the few that the rest needs.

use std::collections::BTreeSet;

use num_traits::Signed;

use super::construction::Part;
use super::disagreement::within_time;
use super::error::Result;
use super::explore::explore_plane;
use super::framework::{Framework, Next};
use super::lengths::restrict;
use super::solve::{Lengths, graph_of};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

/// The most ways in which the blocks of a framework may lie together, to be taken one by one.
const MAX_CASES: usize = 256;
/// The most vertices at which a block may meet the rest.
const MAX_PINS: usize = 8;

/// Smaller frameworks whose realizations give `unknown` the same values, all together, as those of `lengths` do. They
/// may give it a length itself.
pub fn cases(lengths: &Lengths, blocks: &[Graph], unknown: Edge, cache: &Cache, ctx: &Context) -> Result<Vec<Lengths>> {
    let (mut cases, graph) = (vec![lengths.clone()], graph_of(lengths).union(&Graph::from_edges([unknown])));
    for block in blocks {
        let rest = Graph::from_edges(graph.difference(block).edges().iter().copied());
        let pins = rest.intersection(block).vertices().to_vec();
        if pins.len() > MAX_PINS || pins.len() == block.vertices().len() {
            continue;
        }
        let shapes =
            within_time(shapes(restrict(lengths, block), &pins, rest.edges().len() == 1, cache, ctx), ctx)?.flatten();
        if let Some(shapes) = shapes.filter(|shapes| shapes.len() * cases.len() <= MAX_CASES) {
            cases.iter_mut().for_each(|case| case.retain(|&edge, _| !block.contains(edge)));
            let joined = |case: &Lengths, shape: &Lengths| case.clone().into_iter().chain(shape.clone()).collect();
            cases = cases.iter().flat_map(|case| shapes.iter().map(|shape| joined(case, shape))).collect();
        }
    }
    Ok(cases)
}

/// The squared distances between `pins` in each complex realization of `lengths`, if those are real, rational and few.
/// The block `is_alone` if only the unknown is outside it.
fn shapes(
    lengths: Lengths,
    pins: &[Vertex],
    is_alone: bool,
    cache: &Cache,
    ctx: &Context,
) -> Result<Option<BTreeSet<Lengths>>> {
    if !lengths.values().all(Signed::is_positive) {
        return Ok(None);
    }
    let pairs: Vec<Edge> =
        pins.iter().flat_map(|&a| pins.iter().filter(move |&&b| a < b).flat_map(move |&b| Edge::new(a, b))).collect();
    explore_plane(&Framework::free(lengths, Dimension::PLANE), cache, ctx, &|search| {
        let (mut found, mut is_whole) = (BTreeSet::new(), true);
        search.run(&mut |search| {
            let (mut shape, body) = (Lengths::new(), Part::Body(search.root()));
            for &pair in &pairs {
                shape.extend(search.fraction(search.span(body, pair.ends().into()))?.map(|length| (pair, length)));
            }
            is_whole = shape.len() == pairs.len() && found.len() < MAX_CASES && !search.has_left_complex;
            // Two complex points at distance zero need not coincide, so the rest could use that where the block cannot.
            is_whole &= is_alone || shape.values().all(Signed::is_positive);
            found.insert(shape);
            Ok(if is_whole { Next::OtherShape(pins.to_vec()) } else { Next::Nothing })
        })?;
        Ok((is_whole && !search.has_left_complex && search.unproved.zero.is_none()).then_some(found))
    })
}
