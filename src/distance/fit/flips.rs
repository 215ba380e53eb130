//! The other places that vertices can jump to.
//!
//! The placement is gone through in the order of construction. Where the vertices so far leave the next one in doubt,
//! it is put in its other place, and what hangs on it is mirrored or grown again, and refined. A cheaper result is
//! taken. One that costs about as much shows which vertices are loose.

use super::growth::{Choice, Growth};
use super::levenberg::Tolerance;
use super::network::Bar;
use super::point::Point;
use super::search::{FIRST_REACH, Search};
use crate::base::{EngineError, Result};

/// A placement fits about as well if it costs fewer than this many variances more: three standard deviations.
pub const AS_WELL: f64 = 9.0;
/// Places differ if they are this many standard deviations apart.
const APART: f64 = 10.0;
/// Exact lengths put points far closer than this to their places.
const LEAST_APART: f64 = 1e-5;
/// A wrong flip mostly meets a contradiction within so many vertices.
const PROBE: usize = 12;
/// A larger part than this is only mirrored, and not grown again.
const NEAR: usize = 100;
/// The random tries where one flip does not decide the rest, in a network of up to so many vertices. Larger get fewer.
const TRIES: usize = 24;
const SMALL: usize = 15;
/// How often the review begins again after it has found a cheaper placement.
const ROUNDS: usize = 4;

/// Another placement of a `patch`, beside the firm vertices.
struct Trial<const D: usize> {
    patch: Vec<usize>,
    points: Vec<Point<D>>,
    is_present: Vec<bool>,
}

enum Outcome {
    Worse,
    /// These vertices have moved.
    AsGood(Vec<usize>),
    Better,
}

impl<const D: usize> Search<'_, D> {
    /// Takes the flips that lower the cost, and marks the vertices that others move in `is_loose`. The vertices of
    /// `base` stay.
    pub fn flip(&mut self, base: &[usize], is_loose: &mut Vec<bool>) -> Result<()> {
        let marked = is_loose.clone();
        for _ in 0..ROUNDS {
            is_loose.clone_from(&marked);
            if !self.review(base, is_loose)? {
                break;
            }
            self.cost = self.equations.refine(&mut self.points, Tolerance::ROUGH, self.ctx)?;
        }
        Ok(())
    }

    /// Says whether it has lowered the cost by more than noise explains.
    fn review(&mut self, base: &[usize], is_loose: &mut [bool]) -> Result<bool> {
        let (network, variance) = (self.network, self.network.variance(&self.points));
        let reach = (APART * variance.sqrt()).clamp(LEAST_APART, 0.3);
        let mut firm = Growth::fresh(network, self.points.clone(), reach);
        base.iter().for_each(|&vertex| firm.put(vertex, self.points[vertex]));
        let (mut order, mut has_improved) = (base.to_vec(), false);
        // The vertices that tries may grow in all, which keeps a long chain of doubts from taking quadratic time.
        let mut budget = 20_000 + 20 * network.order();
        let tries = (TRIES * SMALL / network.order()).clamp(3, TRIES);
        while let Some((vertex, sure)) = firm.next(true) {
            self.ctx.check()?;
            // The first vertices of a simplex only choose the frame.
            let is_frame = order.len() <= D && firm.count(vertex) == order.len();
            for attempt in (0..tries).take_while(|_| sure.is_none() && !is_frame) {
                // A vertex that is known to be loose is still worth a try where its places differ in cost.
                let is_wanted = !is_loose[vertex] || attempt == 0 && firm.count(vertex) > D && budget > 0;
                let hint = Point::random(&mut self.rng);
                let Some(rival) = firm.locate(vertex, Some(self.points[vertex]), hint).1.filter(|_| is_wanted) else {
                    break;
                };
                let (outcome, is_decided) =
                    self.try_flip(vertex, rival.point, &firm, &order, [variance, reach], &mut budget)?;
                match outcome {
                    Outcome::AsGood(moved) => moved.into_iter().for_each(|vertex| is_loose[vertex] = true),
                    Outcome::Better => {
                        has_improved = true;
                        firm.points.clone_from(&self.points);
                        break;
                    }
                    Outcome::Worse
                        if firm.count(vertex) >= D && (is_decided || attempt >= tries / 4) || budget == 0 =>
                    {
                        break;
                    }
                    Outcome::Worse => {}
                }
            }
            firm.put(vertex, self.points[vertex]);
            order.push(vertex);
        }
        Ok(has_improved)
    }

    /// Puts `vertex` at `point` and grows the rest of its part again. Also says whether that took no guess.
    fn try_flip(
        &mut self,
        vertex: usize,
        point: Point<D>,
        firm: &Growth<D>,
        order: &[usize],
        [variance, reach]: [f64; 2],
        budget: &mut usize,
    ) -> Result<(Outcome, bool)> {
        let network = self.network;
        // So many lengths to spare give the variance well, and few leave it open upwards.
        let slack = AS_WELL * variance * (1.0 + 2.0 / network.surplus::<D>().max(1) as f64);
        let part = |most| network.around(&[vertex], most, |other| !firm.is_placed[other]);
        let (near, seed) = (part(NEAR), self.rng.u64(..));
        let grown = |part: &[usize], most: usize| {
            let mut growth =
                Growth::new(network, self.points.clone(), firm.is_placed.clone(), part, reach.max(FIRST_REACH / 2.0));
            growth.put(vertex, point);
            let (patch, guesses) =
                growth.grow(most, &mut Choice::Random(&mut fastrand::Rng::with_seed(seed)), self.ctx)?;
            Ok::<_, EngineError>((
                Trial { patch: [&[vertex], &patch[..]].concat(), points: growth.points, is_present: growth.is_placed },
                guesses == 0,
            ))
        };
        let mut judge = |mut trial: Trial<D>| {
            *budget = budget.saturating_sub(trial.patch.len() + PROBE);
            let excess = self.settle(&trial.patch, &mut trial.points, &|other| trial.is_present[other], slack)?;
            let moved = self.moved(&trial.patch, &trial.points, firm, order, reach);
            Ok::<_, EngineError>((excess < slack && !moved.is_empty()).then_some((excess, moved, trial)))
        };
        // The nearest vertices show most contradictions, at little cost.
        let (probe, mut is_decided) = grown(&near, PROBE)?;
        let mut found = judge(probe)?;
        if found.as_ref().is_some_and(|found| found.2.patch.len() < near.len()) {
            let whole = part(usize::MAX);
            found = match self.mirrored(&whole, point, firm).filter(|_| firm.count(vertex) >= D) {
                Some(trial) => judge(trial)?,
                None => None,
            };
            // Growth drifts over a large part, and would take as long as a new start.
            if found.is_none() && whole.len() < NEAR {
                let (trial, is_sure) = grown(&whole, usize::MAX)?;
                (found, is_decided) = (judge(trial)?, is_sure);
            }
        }
        let Some((excess, moved, trial)) = found else { return Ok((Outcome::Worse, is_decided)) };
        if excess < -1e-3 * variance {
            (self.points, self.cost) = (trial.points, self.cost + excess);
        }
        Ok((if excess < -slack { Outcome::Better } else { Outcome::AsGood(moved) }, is_decided))
    }

    /// The `part` in the mirror that takes its first vertex to `point`, unless that tears it from the firm vertices.
    fn mirrored(&self, part: &[usize], point: Point<D>, firm: &Growth<D>) -> Option<Trial<D>> {
        let (middle, (_, normal)) = ((self.points[part[0]] + point) * 0.5, (self.points[part[0]] - point).polar());
        let mut trial = Trial { patch: part.to_vec(), points: self.points.clone(), is_present: firm.is_placed.clone() };
        for &vertex in part {
            trial.points[vertex] -= normal * (2.0 * normal.dot(self.points[vertex] - middle));
            trial.is_present[vertex] = true;
        }
        let is_torn =
            |bar: &Bar| bar.residual(&trial.points).abs() > bar.residual(&self.points).abs() + 3.0 * FIRST_REACH;
        (!self.network.bars.iter().any(is_torn)).then_some(trial)
    }

    /// The vertices of `patch` whose distances from firm vertices differ in `points`. A mere turn of all changes none.
    fn moved(&self, patch: &[usize], points: &[Point<D>], firm: &Growth<D>, order: &[usize], reach: f64) -> Vec<usize> {
        let mut marks =
            self.network.around(patch, patch.len() + 4 * PROBE, |other| firm.is_placed[other]).split_off(patch.len());
        marks.extend(order.iter().take(D + 1));
        // Too few firm vertices to fix a frame leave the patch's own shape to go by.
        marks.extend(patch.iter().take(PROBE).filter(|_| order.len() <= D));
        let change =
            |a: usize, b: usize| ((points[a] - points[b]).norm() - (self.points[a] - self.points[b]).norm()).abs();
        patch.iter().copied().filter(|&vertex| marks.iter().any(|&mark| change(vertex, mark) > reach / 2.0)).collect()
    }
}
