//! The search for the least cost: starts, their refinement, and the repair of places that stay strained.
//!
//! A network with many lengths to spare shows a wrong fold as strain, so a start that leaves none is taken. One with
//! few gets as many starts as its size allows.

use fastrand::Rng;

use super::growth::{Choice, Growth};
use super::levenberg::{Equations, Tolerance};
use super::network::{EXACT, Network};
use super::point::Point;
use super::{beam, scaling};
use crate::base::{Context, Result};

/// The residual past which growth sees a contradiction before the noise is known, as a share of a usual length.
pub const FIRST_REACH: f64 = 0.2;
/// A higher variance may be that of a network that is folded all over.
const CALM: f64 = 7e-4;
/// Growth drifts, so what it has placed is refined after this many vertices, and then each time it has grown by a
/// quarter.
const STAGE: usize = 1200;
/// How often a stage is grown while it is torn.
const GROWTHS: usize = 4;
/// Up to this many vertices, a start takes so little time that none is worth saving.
const SMALL: usize = 30;
/// The starts of a small network, and the fewest that a large one gets if it is in doubt.
const MOST_STARTS: usize = 60;
const FEWEST_STARTS: usize = 8;
/// The starts times the bars between those two.
const WORK: usize = 12_000;
/// The same for a network so large that even the fewest would take long.
const MOST_WORK: usize = 150_000;
/// The starts times the steps of a factorization, which are many where the bars do not join near points only.
const MOST_STEPS: f64 = 2e9;

/// A growth, with the vertices that its last stage has placed and how many of their places were guessed.
struct Stage<'a, const D: usize> {
    growth: Growth<'a, D>,
    placed: Vec<usize>,
    guesses: usize,
}

pub struct Search<'a, const D: usize> {
    pub network: &'a Network,
    pub equations: Equations<D>,
    pub points: Vec<Point<D>>,
    pub cost: f64,
    pub rng: Rng,
    pub ctx: &'a Context,
}

impl<'a, const D: usize> Search<'a, D> {
    pub fn new(network: &'a Network, ctx: &'a Context) -> Result<Self> {
        let (equations, points) = (Equations::whole(network, ctx)?, vec![Point::ZERO; network.order()]);
        // The seed is fixed, so that the same lengths give the same fit.
        Ok(Self { network, equations, points, cost: f64::INFINITY, rng: Rng::with_seed(0), ctx })
    }

    /// Refines `start`, keeps it if it is the best so far, and gives its cost.
    pub fn try_start(&mut self, mut start: Vec<Point<D>>) -> Result<f64> {
        let cost = self.equations.refine(&mut start, Tolerance::below(1.5 * self.cost), self.ctx)?;
        if cost < self.cost {
            (self.points, self.cost) = (start, cost);
        }
        Ok(cost)
    }

    pub fn is_exact(&self) -> bool {
        self.cost <= EXACT * EXACT * self.network.bars.len() as f64
    }

    /// Tries starts until the best is free of strain, or `effort` times the usual number are spent. With no effort,
    /// there is one start and no repair.
    pub fn run(&mut self, effort: f64) -> Result<()> {
        let (network, bars) = (self.network, self.network.bars.len().max(1));
        let usual = (WORK / bars).clamp(FEWEST_STARTS, MOST_STARTS).min((MOST_WORK / bars).max(3));
        let usual = usual.min((MOST_STEPS / self.equations.steps()) as usize);
        let (mut seed, mut repeats) = (network.by_degree()[0], 0);
        for count in 0..((effort * usual as f64).ceil() as usize).max(1) {
            let precise = if count == 0 && network.order() > SMALL { beam::start(network, self.ctx)? } else { None };
            let (start, guesses) = match (precise, count) {
                (Some(start), _) => (start, 0),
                (_, 2) => (scaling::start(network, &mut self.rng, self.ctx)?, usize::MAX),
                _ => self.grown(seed, count > 1 && (count % 2 == 0 || count > 5))?,
            };
            let (before, cost) = (self.cost, self.try_start(start)?);
            repeats = if (cost - before).abs() < 1e-3 * cost {
                repeats + 1
            } else if cost < before {
                0
            } else {
                repeats
            };
            // The first `D + 1` vertices only choose the frame.
            let is_braced =
                2 * network.surplus::<D>() >= network.order() && guesses.saturating_sub(D + 1) <= network.order() / 8;
            let strained = if (cost < before || count % 4 == 3 || count == 0) && effort > 0.0 && !self.is_exact() {
                self.repair()?
            } else {
                self.strained()
            };
            let is_calm = strained.is_empty() && network.variance(&self.points) < CALM;
            if self.is_exact()
                || is_braced && (is_calm && network.surplus::<D>() >= 20 || repeats >= 2 && network.order() > SMALL)
            {
                break;
            }
            // What is grown first is grown without folds.
            seed = self
                .rng
                .choice(strained)
                .filter(|_| count % 2 == 0)
                .unwrap_or_else(|| self.rng.usize(..network.order()));
        }
        Ok(())
    }

    /// The reach for growth, now that the noise may be known.
    fn reach(&self) -> f64 {
        let noise = if self.cost.is_finite() { self.network.variance(&self.points).sqrt() } else { 0.0 };
        (6.0 * noise).clamp(FIRST_REACH, 2.5 * FIRST_REACH)
    }

    /// A start grown from `seed`, and how many of its places were guessed.
    fn grown(&mut self, seed: usize, is_random: bool) -> Result<(Vec<Point<D>>, usize)> {
        let network = self.network;
        let (mut growth, mut placed, mut guesses) =
            (Growth::fresh(network, self.points.clone(), self.reach()), Vec::new(), 0);
        loop {
            let stage = self.stage(&growth, placed.len(), seed, is_random)?;
            (growth, guesses) = (stage.growth, guesses + stage.guesses);
            placed.extend(&stage.placed);
            if stage.placed.is_empty() || placed.len() == network.order() {
                return Ok((growth.points, guesses));
            }
            Equations::part(network, &placed, |_| false, self.ctx)?.refine(
                &mut growth.points,
                Tolerance::STAGE,
                self.ctx,
            )?;
        }
    }

    /// Grows on from a placement of `count` vertices, or from `seed` if there are none. A wrong guess mirrors all that
    /// hangs on it, which tears where it meets the rest, so a torn stage is grown again.
    fn stage(
        &mut self,
        before: &Growth<'a, D>,
        count: usize,
        mut seed: usize,
        is_random: bool,
    ) -> Result<Stage<'a, D>> {
        let (network, reach) = (self.network, self.reach());
        let mut best: Option<(f64, Stage<D>)> = None;
        let mut attempt = 0;
        loop {
            attempt += 1;
            let (mut growth, first) = (before.clone(), (count == 0).then_some(seed));
            first.into_iter().for_each(|seed| growth.put(seed, Point::ZERO));
            let mut choice = if is_random || attempt > 1 + usize::from(count == 0) {
                Choice::Random(&mut self.rng)
            } else {
                Choice::Likely
            };
            let (mut placed, guesses) = growth.grow(STAGE.max(count / 4), &mut choice, self.ctx)?;
            placed.extend(first);
            let bars = network.bars.iter().filter(|bar| bar.ends.iter().all(|&end| growth.is_placed[end]));
            let cost: f64 = bars.clone().map(|bar| network.loss.cost(bar.misfit(&growth.points))).sum();
            let tear = bars.map(|bar| (bar.residual(&growth.points), bar.ends)).max_by(|a, b| a.0.total_cmp(&b.0));
            let stage = Stage { growth, placed, guesses };
            let better = best.take().filter(|best| best.0 <= cost).unwrap_or((cost, stage));
            match tear.filter(|tear| tear.0 > 3.0 * reach && attempt < GROWTHS && network.order() > SMALL) {
                // Growth from the tear needs no guess at that place.
                Some((_, ends)) => (seed, best) = (ends[self.rng.usize(..2)], Some(better)),
                None => return Ok(better.1),
            }
        }
    }

    /// Refines `points` on a `patch` and its neighbours, and gives how much more they cost than the best. Only the
    /// vertices that are `present` count. More than `slack` is not found exactly.
    pub fn settle(
        &self,
        patch: &[usize],
        points: &mut [Point<D>],
        present: &dyn Fn(usize) -> bool,
        slack: f64,
    ) -> Result<f64> {
        let rim: usize = patch.iter().map(|&vertex| self.network.neighbours(vertex).len()).sum();
        let free = self.network.around(patch, patch.len() + rim.min(patch.len() + 16), present);
        let mut equations = Equations::part(self.network, &free, present, self.ctx)?;
        let before = equations.cost(&self.points);
        Ok(equations.refine(points, Tolerance::below(before + slack), self.ctx)? - before)
    }
}
