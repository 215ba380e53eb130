//! Strain, which shows where a placement is folded, and its repair.

use super::growth::{Choice, Growth};
use super::levenberg::Tolerance;
use super::network::{Bar, Loss, Network};
use super::point::{Flat, Point, corners};
use super::search::{FIRST_REACH, Search};
use crate::base::Result;

/// A vertex is strained if the sum of its misfits is so many standard deviations too high. Each counts up to the cap,
/// in variances.
const STRAINED: f64 = 9.0;
const STRAIN_CAP: f64 = 25.0;
/// A bar that is stretched by this many usual lengths is more likely torn than mistyped.
const TORN: f64 = 1.5;
/// The sizes of the patches that are grown again around a strained vertex.
const PATCHES: [usize; 4] = [1, 6, 20, 60];
/// How many strained places of a small network get a graft, the sizes that are tried, and the ways to attach each part
/// of the rest.
const GRAFTS: usize = 4;
const GRAFT_SIZES: [usize; 4] = [24, 48, 96, 192];
const FRAMES: usize = 20;
/// So many vertices around a strained one count as one place.
const PLACE: usize = 20;
/// A remedy must gain this many times the mean cost of a bar.
const GAIN: f64 = 2.0;

/// Gives another start for a patch.
type Remedy<S, const D: usize> = fn(&mut S, &[usize]) -> Result<Option<Vec<Point<D>>>>;

impl<const D: usize> Search<'_, D> {
    /// The strained vertices, the worst first.
    pub fn strained(&self) -> Vec<usize> {
        let (network, variance) = (self.network, self.network.variance(&self.points));
        // Where wrong lengths are expected, it takes more of them at one vertex.
        let cap = if network.loss == Loss::Square { STRAIN_CAP } else { STRAIN_CAP / 2.0 };
        let mut strains = vec![0.0; network.order()];
        for bar in &network.bars {
            let strain = if bar.residual(&self.points) > TORN {
                4.0 * cap
            } else {
                (bar.misfit(&self.points) / variance).min(cap)
            };
            bar.ends.into_iter().for_each(|end| strains[end] += strain - 1.0);
        }
        (0..network.order())
            .for_each(|vertex| strains[vertex] /= (2.0 * network.neighbours(vertex).len() as f64).sqrt());
        let mut strained: Vec<usize> = (0..network.order()).filter(|&vertex| strains[vertex] > STRAINED).collect();
        strained.sort_by(|&a, &b| strains[b].total_cmp(&strains[a]));
        strained
    }

    /// Mends the strained places while that helps, and gives the vertices that stay strained.
    pub fn repair(&mut self) -> Result<Vec<usize>> {
        let order = self.network.order();
        let mut budgets = [10 + order / 20, GRAFTS + order / 100];
        loop {
            let has_changed = self.mend(&PATCHES, &mut budgets[0], Self::regrown)?;
            if !(self.mend(&GRAFT_SIZES, &mut budgets[1], Self::grafted)? || has_changed) {
                return Ok(self.strained());
            }
            self.cost = self.equations.refine(&mut self.points, Tolerance::ROUGH, self.ctx)?;
        }
    }

    /// Tries a `remedy` on patches of these `sizes` around each strained place, for as many places as the `budget`
    /// allows. Says whether any helped.
    fn mend(&mut self, sizes: &[usize], budget: &mut usize, remedy: Remedy<Self, D>) -> Result<bool> {
        let network = self.network;
        let (mut is_seen, mut has_changed) = (vec![false; network.order()], false);
        for vertex in self.strained() {
            if is_seen[vertex] || *budget == 0 {
                continue;
            }
            *budget -= 1;
            network.around(&[vertex], PLACE, |_| true).into_iter().for_each(|vertex| is_seen[vertex] = true);
            for &size in sizes.iter().filter(|&&size| 2 * size < network.order()) {
                let patch = network.around(&[vertex], size, |_| true);
                if let Some(mut points) = remedy(self, &patch)?
                    && self.settle(&patch, &mut points, &|_| true, 0.0)? < -GAIN * self.cost / network.bars.len() as f64
                {
                    (self.points, has_changed) = (points, true);
                    break;
                }
            }
        }
        Ok(has_changed)
    }

    /// A start in which `patch` is grown again from around it, unless that changes nothing.
    fn regrown(&mut self, patch: &[usize]) -> Result<Option<Vec<Point<D>>>> {
        let mut growth =
            Growth::new(self.network, self.points.clone(), vec![true; self.network.order()], patch, FIRST_REACH);
        growth.grow(usize::MAX, &mut Choice::Random(&mut self.rng), self.ctx)?;
        Ok(Some(growth.points).filter(|points| {
            patch.iter().any(|&vertex| (points[vertex] - self.points[vertex]).norm() > FIRST_REACH / 2.0)
        }))
    }

    /// A start in which `patch` is placed by itself, and each part of the rest is moved rigidly to fit it. That can
    /// undo a fold at a narrow place, on which half the network hangs. There is none if the patch has no better shape.
    fn grafted(&mut self, patch: &[usize]) -> Result<Option<Vec<Point<D>>>> {
        let network = self.network;
        let mut position = vec![None; network.order()];
        patch.iter().enumerate().for_each(|(at, &vertex)| position[vertex] = Some(at));
        let inside = network
            .bars
            .iter()
            .filter_map(|bar| Some(Bar { ends: [position[bar.ends[0]]?, position[bar.ends[1]]?], ..*bar }));
        let mut alone = Network::new(patch.len(), inside.collect());
        alone.loss = network.loss;
        let old: Vec<Point<D>> = patch.iter().map(|&vertex| self.points[vertex]).collect();
        let mut search = Search::new(&alone, self.ctx)?;
        search.run(0.2)?;
        if search.cost > 0.8 * alone.cost(&old) {
            return Ok(None);
        }
        let (mut points, mut is_moved) = (self.points.clone(), vec![false; network.order()]);
        patch
            .iter()
            .zip(&search.points)
            .for_each(|(&vertex, &point)| (points[vertex], is_moved[vertex]) = (point, true));
        for first in 0..network.order() {
            if is_moved[first] {
                continue;
            }
            let part = network.around(&[first], usize::MAX, |other| position[other].is_none());
            let bars = part.iter().flat_map(|&own| network.neighbours(own).iter().map(move |other| (own, other)));
            let joints: Vec<_> = bars.filter_map(|(own, other)| Some((own, position[other.vertex]?, other))).collect();
            // Each joint's neighbourhood gives a frame in the old shape and one in the new.
            let frames = joints.iter().step_by(joints.len() / FRAMES + 1).map(|&(_, at, _)| {
                let near = alone.around(&[at], 4 * D, |_| true);
                let corners = corners(&Vec::from_iter(near.iter().map(|&at| old[at])), D + 1);
                [&old, &search.points]
                    .map(|shape| Flat::through(corners.iter().map(|&corner| shape[near[corner]]), 1e-9).completed())
            });
            let moved = |[from, to]: &[Flat<D>; 2], vertex: usize| to.point(from.coordinates(self.points[vertex]));
            let misfit = |frames: &[Flat<D>; 2]| {
                joints
                    .iter()
                    .map(|&(own, at, other)| ((moved(frames, own) - search.points[at]).norm() - other.length).abs())
                    .sum::<f64>()
            };
            let best = frames.map(|frames| (misfit(&frames), frames)).min_by(|a, b| a.0.total_cmp(&b.0));
            for vertex in part {
                (points[vertex], is_moved[vertex]) = (best.map_or(points[vertex], |best| moved(&best.1, vertex)), true);
            }
        }
        // The rim of the patch had too few bars in it to be placed well.
        let rim: Vec<usize> = (0..patch.len())
            .filter(|&at| alone.neighbours(at).len() < (D + 2).min(network.neighbours(patch[at]).len()))
            .map(|at| patch[at])
            .collect();
        let mut growth = Growth::new(network, points, vec![true; network.order()], &rim, FIRST_REACH);
        growth.grow(usize::MAX, &mut Choice::Likely, self.ctx)?;
        Ok(Some(growth.points))
    }
}
