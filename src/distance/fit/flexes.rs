//! The vertices that can move without changing any length.
//!
//! One random infinitesimal flex serves for all: a vertex moves against a rigid body in some flex just if it does in
//! that one.

use super::levenberg::Equations;
use super::network::Network;
use super::point::{Flat, Point};
use super::search::Search;
use crate::base::Result;

/// A distance that changes faster than this in the random flex is not held. The flex is of size about 1.
const MOVES: f64 = 1e-6;
/// How many rigid bodies are compared in the search for the largest.
const BODIES: usize = 30;

/// A rigid part of a placement.
pub struct Body {
    /// A few of its vertices that have bars between them.
    pub base: Vec<usize>,
    /// Whether each vertex can move against it.
    pub moves: Vec<bool>,
}

impl<const D: usize> Search<'_, D> {
    /// The body that holds the `anchors` if there are two or more, and otherwise the largest.
    pub fn body(&mut self, anchors: &[usize]) -> Result<Body> {
        let (network, points) = (self.network, &self.points);
        let motion = points.iter().map(|_| Point::random(&mut self.rng)).collect();
        let base_at = |seed: usize| {
            let others = network.neighbours(seed).iter().filter(|it| it.length > 0.0).map(|it| it.vertex);
            Vec::from_iter(
                [seed].into_iter().chain(others.max_by_key(|&other| (network.neighbours(other).len(), !other))),
            )
        };
        // Most vertices of a usual network can be constructed from one bar. Only the others need any equations.
        let mut seeds = network.by_degree().into_iter().peekable();
        let base = base_at(seeds.peek().copied().unwrap_or(0));
        let rest = unconstructed::<D>(network, &base);
        if anchors.len() < 2 && 2 * rest.len() + D < points.len() {
            let flex = Equations::part(network, &rest, |_| true, self.ctx)?.linearised(points).flex(motion);
            return Ok(Body { base, moves: flex.into_iter().map(|shift| shift.norm() > MOVES).collect() });
        }
        let flex = self.equations.linearised(points).flex(motion);
        let is_held = |a: usize, b: usize| (flex[a] - flex[b]).dot((points[a] - points[b]).polar().1).abs() < MOVES;
        let body_of = |base: Vec<usize>| {
            // Any `D` points of a body that span a hyperplane fix its motion. One more holds the points in that
            // hyperplane.
            let (mut marks, mut flat) = (base.clone(), Flat::through(base.iter().map(|&vertex| points[vertex]), 1e-9));
            for vertex in network.around(&base, 200, |_| true) {
                if marks.iter().all(|&mark| is_held(mark, vertex)) && flat.extend(points[vertex], 0.05).is_some() {
                    marks.push(vertex);
                }
            }
            Body {
                base,
                moves: (0..points.len()).map(|vertex| !marks.iter().all(|&mark| is_held(mark, vertex))).collect(),
            }
        };
        if anchors.len() > 1 {
            return Ok(body_of(anchors.to_vec()));
        }
        let size = |body: &Body| body.moves.iter().filter(|&&moves| !moves).count();
        let (mut best, mut is_seen) =
            (Body { base: vec![0], moves: vec![true; points.len()] }, vec![false; points.len()]);

        for _ in 0..BODIES {
            let Some(seed) = seeds.find(|&seed| !is_seen[seed]).filter(|_| 2 * size(&best) <= points.len() + D) else {
                break;
            };
            let body = body_of(base_at(seed));
            is_seen.iter_mut().zip(&body.moves).for_each(|(is_seen, &moves)| *is_seen |= !moves);
            best = if size(&body) > size(&best) { body } else { best };
        }
        Ok(best)
    }
}

/// The vertices that cannot be reached from `base` by steps that each put a vertex on `D` bars, or on as many as there
/// are.
pub fn unconstructed<const D: usize>(network: &Network, base: &[usize]) -> Vec<usize> {
    let (mut counts, mut is_built, mut built) = (vec![0; network.order()], vec![false; network.order()], base.to_vec());
    base.iter().for_each(|&vertex| is_built[vertex] = true);
    let mut next = 0;
    while let Some(&vertex) = built.get(next) {
        next += 1;
        for other in network.neighbours(vertex).iter().map(|it| it.vertex) {
            counts[other] += 1;
            if counts[other] >= D.min(built.len()) && !std::mem::replace(&mut is_built[other], true) {
                built.push(other);
            }
        }
    }
    (0..network.order()).filter(|&vertex| !is_built[vertex]).collect()
}
