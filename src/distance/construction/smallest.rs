//! A small minimally rigid set of bars and bodies.
//!
//! Each body stands as a fan of triangles on its joints. The pebble game gives the least rigid set that holds two
//! vertices, and that is asked for the far ends of two links that meet. Without redundant edges, every smallest core is
//! such a set. With them it depends on the basis, so vertices are then left out for as long as a core remains.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Link, fan, joints};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::PebbleGame;

/// No core has fewer links, and one with [`SMALL`] links or fewer is solved in a moment.
const FEWEST: usize = 5;
const SMALL: usize = 9;
/// A core with more links than this is far past solving, and is not made smaller.
const HOPELESS: usize = 120;
/// The edges of rigid sets that are looked at, once a small core is known and in all.
const ENOUGH_EDGES: usize = 5_000;
const MOST_EDGES: usize = 3_000_000;
/// Pairs are taken among this many links at each vertex.
const LINKS_AT_JOINT: usize = 6;

/// A core among `links`, unless no two are rigid together. Bodies must come first.
pub fn core(links: Vec<Link>, ctx: &Context) -> Result<Option<Vec<Link>>> {
    let Some(mut best) = least_rigid_set(&on_joints(&links, |_| true), ctx)? else { return Ok(None) };
    'shrink: while (SMALL + 1..=HOPELESS).contains(&best.len()) {
        let vertices = joints(&best);
        let inside = on_joints(&links, |vertex| vertices.binary_search(&vertex).is_ok());
        for &dropped in &vertices {
            if let Some(smaller) = least_rigid_set(&on_joints(&inside, |vertex| vertex != dropped), ctx)? {
                best = smaller;
                continue 'shrink;
            }
        }
        break;
    }
    independent(&best, ctx).map(Some)
}

/// The links with only their pins that are `wanted` and shared, without those that then have fewer than two.
fn on_joints(links: &[Link], wanted: impl Fn(Vertex) -> bool) -> Vec<Link> {
    let mut uses: FxHashMap<Vertex, usize> = FxHashMap::default();
    links.iter().flat_map(|link| &link.pins).for_each(|&pin| *uses.entry(pin).or_default() += 1);
    let trimmed = links.iter().map(|link| Link {
        part: link.part,
        pins: link.pins.iter().copied().filter(|&pin| uses[&pin] > 1 && wanted(pin)).collect(),
    });
    trimmed.filter(|link| link.pins.len() > 1).collect()
}

fn play(links: &[Link], ctx: &Context) -> Result<PebbleGame> {
    let edges: Vec<Edge> = links.iter().flat_map(|link| fan(&link.pins)).collect();
    PebbleGame::play_in_order(&Graph::from_edges(edges.iter().copied()), &edges, ctx)
}

fn least_rigid_set(links: &[Link], ctx: &Context) -> Result<Option<Vec<Link>>> {
    let (mut game, mut owners) = (play(links, ctx)?, FxHashMap::default());
    let mut far_ends: BTreeMap<Vertex, Vec<Vertex>> = BTreeMap::new();
    for (index, link) in links.iter().enumerate() {
        owners.extend(fan(&link.pins).map(|edge| (edge, index)));
        for (at, &pin) in link.pins.iter().enumerate() {
            far_ends.entry(pin).or_default().push(link.pins[usize::from(at == 0)]);
        }
    }
    let pairs = far_ends.values().flat_map(|ends| {
        (0..ends.len().min(LINKS_AT_JOINT))
            .flat_map(move |b| (0..b).filter_map(move |a| Edge::new(ends[a], ends[b]).ok()))
    });
    let (mut best, mut work): (Option<Vec<usize>>, _) = (None, 0);
    for pair in pairs {
        ctx.check()?;
        let Some(circuit) = game.fundamental_circuit(pair) else { continue };
        let edges = circuit.edges().iter().filter(|&&edge| edge != pair);
        let mut members: Vec<usize> = edges.map(|edge| owners[edge]).collect();
        members.sort_unstable();
        members.dedup();
        work += circuit.edges().len();
        let size = best.as_ref().map_or(usize::MAX, Vec::len);
        if (2..size).contains(&members.len()) {
            best = Some(members);
        } else if size <= FEWEST || (size <= SMALL && work > ENOUGH_EDGES) || (best.is_some() && work > MOST_EDGES) {
            break;
        }
    }
    Ok(best.map(|members| on_joints(&Vec::from_iter(members.into_iter().map(|at| links[at].clone())), |_| true)))
}

/// Rigid `links` without their redundant edges. A body that has one is replaced by its other distances.
fn independent(links: &[Link], ctx: &Context) -> Result<Vec<Link>> {
    let rejected: FxHashSet<Edge> = play(links, ctx)?.rejected().iter().copied().collect();
    let pieces = links.iter().flat_map(|link| match fan(&link.pins).any(|edge| rejected.contains(&edge)) {
        false => vec![link.clone()],
        true => {
            let kept = fan(&link.pins).filter(|edge| !rejected.contains(edge));
            kept.map(|edge| Link { part: link.part, pins: vec![edge.ends().0, edge.ends().1] }).collect()
        }
    });
    Ok(pieces.collect())
}
