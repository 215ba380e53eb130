//! Which lengths are at fault when redundant ones disagree.
//!
//! Some lengths *agree* if each of their redundant rigid blocks has a real placement. A set that does not is grown
//! around the place where the search failed, and then loses every length that it can. Each length that is left is then
//! tried as the one to leave out of the whole. This only words an error, so it gets a limited time.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::error::{Disagreement, DistanceError, EdgeList, Result};
use super::explore::obstacle;
use super::framework::{Anchors, Framework, Setting, body};
use super::lengths::{Merged, restrict};
use super::solve::{self, Lengths, graph_of};
use crate::base::{Context, EngineError};
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

/// The time for finding the lengths at fault, beside twenty times that of seeing that there is a fault.
const PATIENCE: Duration = Duration::from_secs(5);

struct Inquiry<'a> {
    setting: &'a Setting,
    cache: &'a Cache,
    ctx: &'a Context,
}

/// Fails if `lengths`, which have no real placement, disagree. They do not if complex points meet them all.
pub fn explain_absence(lengths: &Lengths, setting: &Setting, cache: &Cache, ctx: &Context) -> Result<()> {
    let &Setting { dimension, ref anchors, .. } = setting;
    let (start, quiet) = (Instant::now(), ctx.silent());
    let Some((block, near)) = (Inquiry { setting, cache, ctx: &quiet }).fault(lengths)? else { return Ok(()) };
    let hurried = quiet.until(Instant::now() + PATIENCE + 20 * start.elapsed());
    let inquiry = Inquiry { setting, cache, ctx: &hurried };
    let mut at_fault = block.clone();
    within_time(inquiry.narrow(&mut at_fault, near), ctx)?;
    let mending = within_time(inquiry.mend(lengths, &at_fault), ctx)?.unwrap_or_default();
    // Lengths that can be met, but only by complex points, have no placement without disagreeing.
    let is_met = |lengths: &Lengths| match Merged::new(lengths) {
        Some(merged) => Ok(solve::is_consistent(&merged.lengths, dimension, &hurried)?),
        None => Ok(false),
    };
    if anchors.is_empty()
        && within_time(is_met(&at_fault), ctx)? == Some(true)
        && within_time(is_met(&block), ctx)? == Some(true)
    {
        return Ok(());
    }
    let edges = EdgeList(at_fault.into_keys().collect());
    let has_anchors = anchors.keys().filter(|&&anchor| edges.0.iter().any(|edge| edge.meets(anchor))).count() > 1;
    Err(DistanceError::Inconsistent(Disagreement { edges, has_anchors, mending: EdgeList(mending) }))
}

/// The error for a `block` of lengths that no complex points meet.
pub fn disagreement(block: &Lengths, dimension: Dimension, cache: &Cache, ctx: &Context) -> DistanceError {
    let whole = || Disagreement {
        edges: EdgeList(block.keys().copied().collect()),
        has_anchors: false,
        mending: EdgeList(vec![]),
    };
    let is_real = super::lengths::refuse_negative(block).is_ok();
    match is_real.then(|| explain_absence(block, &dimension.into(), cache, ctx)) {
        Some(Err(fault @ (DistanceError::Inconsistent(_) | DistanceError::Engine(EngineError::Cancelled)))) => fault,
        _ => DistanceError::Inconsistent(whole()),
    }
}

/// The result, unless the work ran out of time or past a limit. It fails only if the user has asked to stop.
pub fn within_time<T>(result: Result<T>, ctx: &Context) -> Result<Option<T>> {
    ctx.check()?;
    Ok(result.ok())
}

impl Inquiry<'_> {
    /// A redundant block of `lengths` that has no real placement, with some vertices near which that showed.
    fn fault(&self, lengths: &Lengths) -> Result<Option<(Lengths, Vec<Vertex>)>> {
        let (given, dimension) = (graph_of(lengths), self.setting.dimension);
        let anchored: Vec<Vertex> =
            given.vertices().iter().copied().filter(|v| self.setting.anchors.contains_key(v)).collect();
        let implied = body(&anchored, dimension);
        let redundant = dimension.redundant_part(&given.union(&implied), self.ctx)?;
        let mut blocks = dimension.rigid_components(&redundant, self.ctx)?;
        // A length that repeats an implied one is redundant too.
        blocks.extend(
            given.edges().iter().filter(|&&edge| implied.contains(edge)).map(|&edge| Graph::from_edges([edge])),
        );
        for block in blocks {
            let lengths = restrict(lengths, &block);
            let Some(Merged { lengths: merged, leaders }) = Merged::new(&lengths) else {
                return Ok(Some((lengths, vec![])));
            };
            let mut anchors = Anchors::new();
            for (vertex, point) in
                block.vertices().iter().filter_map(|v| Some((leaders.get(v)?, self.setting.anchors.get(v)?)))
            {
                if anchors.entry(*vertex).or_insert_with(|| point.clone()) != point {
                    return Ok(Some((lengths, vec![])));
                }
            }
            // One anchor constrains nothing. Where several do not hold the block, it is given the benefit of the doubt.
            let mut framework = Framework { lengths: merged, setting: Setting { dimension, anchors, oriented: None } };
            if framework.setting.anchors.len() < 2 {
                framework.setting.anchors.clear();
            }
            if let Some(near) = match obstacle(&framework, self.cache, self.ctx) {
                Err(DistanceError::FewAnchors(_)) => None,
                found => found?,
            } {
                return Ok(Some((lengths, near)));
            }
        }
        Ok(None)
    }

    /// Replaces `lengths`, which disagree, by ever smaller sets that do.
    fn narrow(&self, lengths: &mut Lengths, near: Vec<Vertex>) -> Result<()> {
        let mut inside: BTreeSet<Vertex> = near.into_iter().collect();
        while !inside.is_empty() {
            let is_inside = |edge: &Edge| [edge.ends().0, edge.ends().1].map(|end| inside.contains(&end));
            let part = lengths.iter().filter(|(edge, _)| is_inside(edge) == [true; 2]);
            if let Some((block, _)) = self.fault(&part.map(|(&edge, length)| (edge, length.clone())).collect())? {
                *lengths = block;
                break;
            }
            // Half as many vertices again, those with the most lengths to the inside first.
            let mut ties: BTreeMap<Vertex, usize> = BTreeMap::new();
            for edge in lengths.keys().filter(|edge| is_inside(edge)[0] != is_inside(edge)[1]) {
                *ties.entry(if is_inside(edge)[0] { edge.ends().1 } else { edge.ends().0 }).or_default() += 1;
            }
            let mut outside: Vec<(Vertex, usize)> = ties.into_iter().collect();
            outside.sort_by_key(|&(_, ties)| std::cmp::Reverse(ties));
            if outside.is_empty() {
                break;
            }
            inside.extend(outside.iter().take(inside.len().div_ceil(2)).map(|&(vertex, _)| vertex));
        }
        // Whole vertices go first, which leaves fewer of them.
        let graph = graph_of(lengths);
        let stars = graph
            .vertices()
            .iter()
            .map(|&v| Vec::from_iter(graph.edges().iter().copied().filter(|edge| edge.meets(v))));
        for dropped in stars.chain(graph.edges().iter().map(|&edge| vec![edge])) {
            if dropped.iter().any(|edge| lengths.contains_key(edge))
                && let Some((block, _)) = self.fault(&without(lengths, &dropped))?
            {
                *lengths = block;
            }
        }
        Ok(())
    }

    /// Those of `at_fault` without which all other `lengths` agree.
    fn mend(&self, lengths: &Lengths, at_fault: &Lengths) -> Result<Vec<Edge>> {
        let mut found = Vec::new();
        for &edge in at_fault.keys() {
            if self.fault(&without(lengths, &[edge]))?.is_none() {
                found.push(edge);
            }
        }
        Ok(found)
    }
}

fn without(lengths: &Lengths, edges: &[Edge]) -> Lengths {
    let mut rest = lengths.clone();
    edges.iter().for_each(|edge| _ = rest.remove(edge));
    rest
}
