//! A start for lengths that are all but exact, as those of a molecule's model are.
//!
//! Where the neighbours of a vertex are nearly in a hyperplane, its two places differ in cost by far less than ordinary
//! noise, and growth would take either. Here the vertices come in one order, and the cheapest few ways to place them
//! all so far are kept, which is branch and prune with a beam. It gives up as soon as the lengths show noise.

use std::collections::BinaryHeap;

use super::network::{EXACT, Network};
use super::point::{Point, corners};
use super::trilateration::{Precision, Sphere, Spheres};
use crate::base::{Context, Result};

/// The most placements that are kept.
const WIDTH: usize = 48;
/// One is dropped if it costs more than the best by this many times the variance of a length.
const LEEWAY: f64 = 200.0;
/// Lengths are noisy if their variance is higher, as a share of a usual one squared.
const NOISY: f64 = 1e-6;
/// So many placed neighbours decide a place well enough.
const MOST_SPHERES: usize = 16;

#[derive(Clone)]
struct Branch<const D: usize> {
    points: Vec<Point<D>>,
    cost: f64,
}

/// A placement of `network`, which is connected, unless its lengths are noisy.
pub fn start<const D: usize>(network: &Network, ctx: &Context) -> Result<Option<Vec<Point<D>>>> {
    let mut beam = vec![Branch { points: vec![Point::ZERO; network.order()], cost: 0.0 }];
    let (mut is_placed, mut counts) = (vec![false; network.order()], vec![0usize; network.order()]);
    // The vertex with the most placed neighbours comes next, and of those the one with the most neighbours.
    let entry = |vertex: usize, count: usize| (count, network.neighbours(vertex).len(), vertex);
    let mut frontier = BinaryHeap::from_iter((0..network.order()).map(|vertex| entry(vertex, 0)).max());
    let (mut placed, mut surplus) = (0, 0);
    while let Some((count, _, vertex)) = frontier.pop() {
        if is_placed[vertex] {
            continue;
        }
        ctx.check()?;
        // The first vertices only choose the frame.
        let sides = if placed > D && count >= D { 2 } else { 1 };
        let mut next = Vec::new();
        beam.into_iter().for_each(|branch| branch.extend(vertex, sides, network, &mut is_placed, &mut next));
        next.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        (placed, surplus, is_placed[vertex]) = (placed + 1, surplus + count.min(MOST_SPHERES).saturating_sub(D), true);
        let (least, variance) = (next[0].cost, next[0].cost / surplus.max(1) as f64);
        if variance.is_nan() || variance > NOISY {
            return Ok(None);
        }
        next.truncate(WIDTH.min(next.partition_point(|it| it.cost <= least + LEEWAY * variance + EXACT * EXACT)));
        beam = next;
        for neighbour in network.neighbours(vertex).iter().filter(|it| !is_placed[it.vertex]) {
            counts[neighbour.vertex] += 1;
            frontier.push(entry(neighbour.vertex, counts[neighbour.vertex]));
        }
    }
    Ok(Some(beam.swap_remove(0).points))
}

impl<const D: usize> Branch<D> {
    fn spheres(&self, vertex: usize, network: &Network, is_placed: &[bool]) -> Vec<Sphere<D>> {
        let placed = network.neighbours(vertex).iter().filter(|it| is_placed[it.vertex]).take(MOST_SPHERES);
        placed.map(|it| Sphere { centre: self.points[it.vertex], radius: it.length, weight: it.weight }).collect()
    }

    /// Adds to `next` this placement with `vertex`, on so many `sides` of its neighbours that are furthest apart.
    fn extend(self, vertex: usize, sides: usize, network: &Network, is_placed: &mut [bool], next: &mut Vec<Self>) {
        let all = self.spheres(vertex, network, is_placed);
        let spheres = precise(&all);
        let centres = Vec::from_iter(all.iter().map(|sphere| sphere.centre));
        // Of two places that are as good, that away from the start is the likelier.
        let hint = Point::mean(centres.iter().copied()) + Point::axis(centres.len().min(D - 1)) * 1e-3;
        let places = spheres.meeting(corners(&centres, D).into_iter().map(|at| all[at]), hint);
        let [first, second] = places.map(|point| spheres.place(spheres.polished(spheres.polished(point))));
        // A rival that is far worse here stays so, and one that has come to the same point adds nothing.
        let [best, rival] = if second.cost + EXACT * EXACT < first.cost { [second, first] } else { [first, second] };
        let is_rival =
            sides == 2 && (rival.point - best.point).norm() > 1e-5 && rival.cost < best.cost + LEEWAY * NOISY;
        let rival = is_rival.then(|| (self.clone(), rival.point));
        is_placed[vertex] = true;
        for (mut branch, point) in [(self, best.point)].into_iter().chain(rival) {
            branch.points[vertex] = point;
            // Errors would build up if each point stayed where it was first put.
            let neighbours = network.neighbours(vertex).iter().map(|it| it.vertex).filter(|&it| is_placed[it]);
            for moved in neighbours.take(MOST_SPHERES).chain([vertex]).filter(|_| all.len() > D) {
                branch.points[moved] =
                    precise(&branch.spheres(moved, network, is_placed)).polished(branch.points[moved]);
            }
            branch.cost += precise(&branch.spheres(vertex, network, is_placed)).place(branch.points[vertex]).cost;
            next.push(branch);
        }
        is_placed[vertex] = false;
    }
}

fn precise<const D: usize>(all: &[Sphere<D>]) -> Spheres<'_, D> {
    Spheres { all, reach: 1.0, precision: Precision::HIGH }
}
