//! What the normal equations at a placement say of its flexes, and of how well each bar is checked by the others.

use super::{Equations, LEAST_DAMPING, MOST_DAMPING};
use crate::base::{Context, Result};
use crate::distance::fit::network::Bar;
use crate::distance::fit::point::Point;

impl<const D: usize> Equations<D> {
    /// The equations linearised at `points`.
    pub fn linearised(&mut self, points: &[Point<D>]) -> Linearised<'_, D> {
        let local = self.gather(points);
        let damping = match &self.linear_at {
            Some((known, damping)) if *known == local => *damping,
            _ => (0..17)
                .map(|power| LEAST_DAMPING * 10f64.powi(power))
                .find(|&damping| self.factor(&local, damping, false))
                .unwrap_or(MOST_DAMPING),
        };
        self.linear_at = Some((local.clone(), damping));
        Linearised { equations: self, local, damping }
    }
}

pub struct Linearised<'a, const D: usize> {
    equations: &'a Equations<D>,
    local: Vec<Point<D>>,

    damping: f64,
}

impl<const D: usize> Linearised<'_, D> {
    /// How the vertices give way to `forces`, one on each.
    pub fn response(&self, forces: &[Point<D>]) -> Vec<Point<D>> {
        let free = &self.equations.vertices[..self.equations.free];
        let mut local: Vec<[f64; D]> = free.iter().map(|&vertex| forces[vertex].0).collect();
        self.equations.cholesky.solve(local.as_flattened_mut());
        let mut motion = vec![Point::ZERO; forces.len()];
        free.iter().zip(local).for_each(|(&vertex, shift)| motion[vertex] = Point(shift));
        motion
    }

    /// The part of `motion` that changes no length. Each round shrinks the rest by the damping over its stiffness.
    pub fn flex(&self, motion: Vec<Point<D>>) -> Vec<Point<D>> {
        (0..3).fold(motion, |motion, _| self.response(&motion).into_iter().map(|point| point * self.damping).collect())
    }

    /// For each bar of a whole network, the share of an error in its length that shows in its residual: 0 if no other
    /// bar checks it.
    pub fn redundancies(&self, ctx: &Context) -> Result<Vec<f64>> {
        let inverse = self.equations.cholesky.inverse(ctx)?;
        let redundancy = |(bar, _): &(Bar, usize)| {
            let ([low, high], (_, Point(direction))) =
                (bar.ends, (self.local[bar.ends[0]] - self.local[bar.ends[1]]).polar());
            let mut leverage = 0.0;
            for column in 0..D {
                let (own, across) = (
                    [low, high].map(|end| inverse.from(D * end + column, D * end + column)),
                    inverse.from(D * high, D * low + column),
                );
                for row in 0..D {
                    let within = row
                        .checked_sub(column)
                        .map_or(0.0, |below| (own[0][below] + own[1][below]) * if below == 0 { 1.0 } else { 2.0 });
                    leverage += direction[row] * direction[column] * (within - 2.0 * across[row]);
                }
            }
            (1.0 - bar.weight * leverage).clamp(0.0, 1.0)
        };
        Ok(self.equations.bars.iter().map(redundancy).collect())
    }
}
