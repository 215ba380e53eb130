//! Runs a search, and leaves more to the exact solver where special lengths defeat it.

use super::construction::{Construction, Exactly};
use super::error::{DistanceError, Result};
use super::framework::{Explorer, Framework, Next};
use super::search::{Search, Unproved};
use super::solve::{ONLY_CHECKED, QUICK_VERTICES, graph_of};
use super::spheres;
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::Vertex;
use crate::rigidity::Dimension;

/// What `work` makes of a search through the placements of `framework`. It may be called again with another search.
pub fn explore<T>(
    framework: &Framework,
    cache: &Cache,
    ctx: &Context,
    work: &dyn Fn(&mut dyn Explorer) -> Result<T>,
) -> Result<T> {
    if framework.setting.dimension == Dimension::PLANE {
        return explore_plane(framework, cache, ctx, &|search| work(search));
    }
    let (answer, zero) = spheres::explore(framework, cache, ctx, work)?;
    note_zero(zero, ctx);
    Ok(answer)
}

/// The same in the plane.
pub fn explore_plane<T>(
    framework: &Framework,
    cache: &Cache,
    ctx: &Context,
    work: &dyn Fn(&mut Search) -> Result<T>,
) -> Result<T> {
    let (graph, whole) = (graph_of(&framework.lengths), framework.graph());
    let anchors = Vec::from_iter(framework.setting.anchors.keys().copied());
    let attempt = |exactly| {
        let plan = Construction::new(&graph, &anchors, exactly, ctx)?;
        let mut search = Search::new(framework, &plan, cache, ctx);
        let answer = work(&mut search).map_err(|fault| match fault {
            DistanceError::PartFlexes(part) if part.0.len() == whole.vertices().len() => DistanceError::Flexes,
            other => other,
        });
        Ok((answer?, search.unproved))
    };
    let is_special =
        |result: &Result<_>| matches!(result, Err(DistanceError::PartFlexes(_) | DistanceError::TooSpecial(..)));
    // Lengths of zero may have taken away rigidity.
    let is_rigid = Dimension::PLANE.is_rigid(&whole, ctx)?;
    let mut result = attempt(if is_rigid { Exactly::Nothing } else { Exactly::Everything });
    let is_quick = whole.vertices().len() <= QUICK_VERTICES;
    if is_quick && matches!(&result, Ok((_, unproved)) if *unproved != Unproved::default()) {
        result = match attempt(Exactly::Everything) {
            better @ (Ok(_) | Err(DistanceError::Engine(_))) => better,
            Err(_) => result,
        };
    }
    for exactly in [Exactly::Trunk, Exactly::Everything] {
        if is_rigid && is_special(&result) {
            let next = attempt(exactly);
            // The first report names the smaller part.
            result = if is_special(&next) { result } else { next };
        }
    }
    let (answer, unproved) = result?;
    if unproved.completeness {
        ctx.notice(ONLY_CHECKED);
    }
    note_zero(unproved.zero, ctx);
    Ok(answer)
}

/// Tells that some number was taken for zero, if one was, since it vanishes to so many `digits`.
fn note_zero(digits: Option<u64>, ctx: &Context) {
    if let Some(digits) = digits {
        ctx.notice(&format!(
            "note: numbers that agree to {digits} digits were taken as equal; the exact proof was too costly"
        ));
    }
}

/// Whether a rigid `framework` has a real placement. If it has none, some vertices are given near which that showed.
pub fn obstacle(framework: &Framework, cache: &Cache, ctx: &Context) -> Result<Option<Vec<Vertex>>> {
    if framework.lengths.is_empty() {
        return Ok(None);
    }
    let found = explore(framework, cache, ctx, &|search| {
        let mut is_placed = false;
        search.visit(&mut |_| {
            is_placed = true;
            Ok(Next::Nothing)
        })?;
        Ok((!is_placed).then(|| search.obstacle()))
    });
    if found == Err(DistanceError::Flexes) { Ok(None) } else { found }
}
