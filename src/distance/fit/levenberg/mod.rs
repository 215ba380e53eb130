//! Levenberg-Marquardt on the sparse normal equations.
//!
//! Each factor serves several steps, which the secant updates of L-BFGS correct. They learn in a step or two what the
//! normal equations miss, such as the curvature at a vertex that lies in line with its neighbours.
//!
//! A little damping always stays, so that rigid motions and flexes need no pinning: no step moves along them.

mod linearised;

use super::network::{Bar, Loss, Network};
use super::point::{Point, add, dot};
use crate::base::{Context, Result};
use crate::numeric::cholesky::{Cholesky, Pattern};

/// Rounding in the factorization is far below this, and the stiffness of any usual bending far above.
const LEAST_DAMPING: f64 = 1e-9;
const MOST_DAMPING: f64 = 1e8;
const MAX_STEPS: usize = 400;
/// How many steps one factor serves. A step costs about a sixth of a factorization.
const STEPS_PER_FACTOR: usize = 8;
/// A bar that is stretched by this share of its length resists being turned.
const TAUT: f64 = 0.04;
/// The cost will not fall by more than this many times what a step promises.
const HOPE: f64 = 12.0;

/// When to stop.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// At a gain below this share of the cost.
    share: f64,
    /// Or when the cost will clearly stay above this.
    ceiling: f64,
}

impl Tolerance {
    /// Enough to go on from.
    pub const STAGE: Self = Self { share: 1e-2, ceiling: f64::INFINITY };
    /// Enough to compare two minima.
    pub const ROUGH: Self = Self { share: 3e-5, ceiling: f64::INFINITY };

    /// As far as the rounding in a sum of so many misfits lets a gain show.
    pub fn full(network: &Network) -> Self {
        Self { share: 1e-15 * network.bars.len() as f64, ..Self::ROUGH }
    }

    /// As the first, where only a cost below `ceiling` is of use.
    pub fn below(ceiling: f64) -> Self {
        Self { ceiling, ..Self::ROUGH }
    }
}

/// The normal equations of some vertices of a network, with the others held still.
pub struct Equations<const D: usize> {
    /// The free ones, in the order of the unknowns, and then their neighbours that are held.
    vertices: Vec<usize>,
    free: usize,
    /// With their ends as positions in `vertices`, the lower first, and the rank of that end among the higher one's.
    bars: Vec<(Bar, usize)>,
    /// Whether each has so few bars that they may all lie in a hyperplane.
    is_weak: Vec<bool>,
    loss: Loss,
    cholesky: Cholesky,
    values: Vec<f64>,
    /// Whether the factor is that of a placement near the last one.
    is_factored: bool,
    /// The placement of which it is the plain normal matrix, if it is that of any, and the damping.
    linear_at: Option<(Vec<Point<D>>, f64)>,
}

impl<const D: usize> Equations<D> {
    /// Those of all of `network`. Its bars keep their order.
    pub fn whole(network: &Network, ctx: &Context) -> Result<Self> {
        Self::new(&Vec::from_iter(0..network.order()), network.bars.clone(), network, ctx)
    }

    /// Those of the `free` vertices, with their bars to each other and to the vertices that are `present`.
    pub fn part(network: &Network, free: &[usize], present: impl Fn(usize) -> bool, ctx: &Context) -> Result<Self> {
        let mut is_free = vec![false; network.order()];
        free.iter().for_each(|&vertex| is_free[vertex] = true);
        let mut bars = Vec::new();
        for &own in free {
            let others = network
                .neighbours(own)
                .iter()
                .filter(|it| if is_free[it.vertex] { it.vertex < own } else { present(it.vertex) });
            bars.extend(others.map(|it| Bar {
                ends: [own, it.vertex],
                length: it.length,
                weight: it.weight,
                measurement: None,
            }));
        }
        Self::new(free, bars, network, ctx)
    }

    fn new(free: &[usize], bars: Vec<Bar>, network: &Network, ctx: &Context) -> Result<Self> {
        const NONE: usize = usize::MAX;
        let (mut position, count) = (vec![NONE; network.order()], free.len());
        free.iter().enumerate().for_each(|(at, &vertex)| position[vertex] = at);
        let inner = |position: &[usize]| {
            Pattern::new(
                count,
                bars.iter().map(|bar| bar.ends.map(|end| position[end])).filter(|ends| !ends.contains(&NONE)),
            )
        };
        let mut vertices = vec![0; count];
        for (&vertex, at) in free.iter().zip(inner(&position).sparse_order()?) {
            (position[vertex], vertices[at]) = (at, vertex);
        }
        let blocks = inner(&position);
        let mut local = |mut bar: Bar| {
            for end in &mut bar.ends {
                if position[*end] == NONE {
                    position[*end] = vertices.len();
                    vertices.push(*end);
                }
                *end = position[*end];
            }
            let [low, high] = [bar.ends[0].min(bar.ends[1]), bar.ends[0].max(bar.ends[1])];
            let rank = if high < count { blocks.column(high).partition_point(|&other| other < low) } else { 0 };
            (Bar { ends: [low, high], ..bar }, rank)
        };
        let bars: Vec<(Bar, usize)> = bars.iter().map(|&bar| local(bar)).collect();
        // Each vertex has `D` columns, which end in the upper triangle of its own block.
        let mut pattern = Pattern { starts: vec![0], rows: Vec::with_capacity(D * D * blocks.rows.len()) };
        for column in 0..D * count {
            let rows = blocks.column(column / D).iter().flat_map(|&block| D * block..D * block + D);
            pattern.rows.extend(rows.filter(|&row| row <= column));
            pattern.starts.push(pattern.rows.len());
        }
        let (values, cholesky) = (vec![0.0; pattern.rows.len()], Cholesky::new(pattern, ctx)?);
        let is_weak = vertices.iter().map(|&vertex| network.neighbours(vertex).len() <= D + 1).collect();
        Ok(Self {
            vertices,
            is_weak,
            free: count,
            bars,
            loss: network.loss,
            cholesky,
            values,
            is_factored: false,
            linear_at: None,
        })
    }

    /// The multiplications in one factorization.
    pub fn steps(&self) -> f64 {
        self.cholesky.steps
    }

    fn gather(&self, points: &[Point<D>]) -> Vec<Point<D>> {
        self.vertices.iter().map(|&vertex| points[vertex]).collect()
    }

    /// The cost of the bars that have a free end.
    pub fn cost(&self, points: &[Point<D>]) -> f64 {
        self.descent(&self.gather(points)).0
    }

    /// The cost at the `local` points, and half its gradient with the sign changed.
    fn descent(&self, local: &[Point<D>]) -> (f64, Vec<f64>) {
        let (mut cost, mut forces) = (0.0, vec![Point::ZERO; local.len()]);
        for (Bar { ends: [a, b], length, weight, .. }, _) in &self.bars {
            let (distance, direction) = (local[*a] - local[*b]).polar();
            let misfit = weight * (distance - length).powi(2);
            let force = direction * (weight * self.loss.slope(misfit) * (distance - length));
            cost += self.loss.cost(misfit);
            forces[*a] -= force;
            forces[*b] += force;
        }
        (cost, forces[..self.free].iter().flat_map(|force| force.0).collect())
    }

    /// Factors the damped matrix at the `local` points, and says whether that worked. `with_tension` adds how taut bars
    /// resist turning, without which a step could throw their ends far sideways.
    fn factor(&mut self, local: &[Point<D>], damping: f64, with_tension: bool) -> bool {
        let starts = &self.cholesky.pattern.starts;
        self.values.fill(0.0);
        self.linear_at = None;
        for (bar, rank) in &self.bars {
            let ([low, high], (distance, Point(direction))) =
                (bar.ends, (local[bar.ends[0]] - local[bar.ends[1]]).polar());
            let weight = bar.weight * self.loss.slope(bar.weight * (distance - bar.length).powi(2));
            let sideways = match 1.0 - bar.length / distance {
                // A length of zero holds its ends together in every direction.
                _ if bar.length == 0.0 => 1.0,
                _ if !with_tension => 0.0,
                stretch if self.is_weak[low] || self.is_weak[high] => stretch.abs().clamp(1e-3, 1.0),
                stretch => {
                    if stretch > TAUT {
                        stretch
                    } else {
                        0.0
                    }
                }
            };
            for column in 0..D {
                let entries: [f64; D] = std::array::from_fn(|row| {
                    weight
                        * ((1.0 - sideways) * direction[row] * direction[column] + sideways * f64::from(row == column))
                });
                if high < self.free {
                    self.values[starts[D * high + column] + D * rank..][..D]
                        .copy_from_slice(&entries.map(|entry| -entry));
                }
                for end in [low, high].into_iter().filter(|&end| end < self.free) {
                    let own = &mut self.values[starts[D * end + column + 1] - 1 - column..][..=column];
                    own.iter_mut().zip(entries).for_each(|(value, entry)| *value += entry);
                }
            }
        }
        starts[1..].iter().for_each(|&end| self.values[end - 1] += damping);
        self.is_factored = self.cholesky.factor(&self.values);
        self.is_factored
    }

    /// Moves the free `points` to a local minimum, and gives its cost.
    pub fn refine(&mut self, points: &mut [Point<D>], tolerance: Tolerance, ctx: &Context) -> Result<f64> {
        (self.is_factored, self.linear_at) = (false, None);
        self.resume(points, tolerance, ctx)
    }

    /// As [`Equations::refine`], where `points` are near those that were refined last.
    pub fn resume(&mut self, points: &mut [Point<D>], tolerance: Tolerance, ctx: &Context) -> Result<f64> {
        let mut local = self.gather(points);
        let (mut cost, mut forces) = self.descent(&local);
        let (mut damping, mut secants) = (LEAST_DAMPING, Vec::<Secant>::new());
        // Below this cost the residuals are those of rounding the coordinates.
        let floor = 1e-30
            * self
                .bars
                .iter()
                .map(|(bar, _)| bar.weight * (1.0 + local[bar.ends[0]].dot(local[bar.ends[0]])))
                .sum::<f64>();
        for count in 0..MAX_STEPS {
            ctx.check()?;
            if cost <= floor || damping > MOST_DAMPING {
                break;
            } else if !self.is_factored {
                secants.clear();
                // As the bars turn, the forces gain a part along what were flexes, which is of the size of the misfits.
                damping = damping.max((0.3 * cost / self.bars.len() as f64).min(1e-3));
                if !self.factor(&local, damping, true) {
                    damping *= 100.0;
                    continue;
                }
            }
            let step = self.step(&forces, &secants);
            let promise = dot(&step, &forces);
            let is_hopeless = count > 1 && cost - HOPE * promise > tolerance.ceiling;
            if (promise <= tolerance.share * cost + floor || is_hopeless) && damping < 0.1 {
                break;
            }
            // Along the step the cost is near a parabola, with the slope `-2 * promise` at the start.
            let mut length = 1.0;
            let found = (0..3).find_map(|_| {
                let mut moved = local.clone();
                moved.iter_mut().zip(step.as_chunks::<D>().0).for_each(|(point, &step)| *point += Point(step) * length);
                let (new_cost, new_forces) = self.descent(&moved);
                if new_cost < cost {
                    return Some((moved, new_cost, new_forces));
                }
                length *= (promise * length / (new_cost - cost + 2.0 * promise * length)).max(0.1);
                None
            });
            let Some((moved, new_cost, new_forces)) = found else {
                (damping, self.is_factored) =
                    (if secants.is_empty() { (damping * 30.0).max(1e-3) } else { damping }, false);
                continue;
            };
            let is_as_promised = length == 1.0 && cost - new_cost > 0.3 * promise;
            let change: Vec<f64> = forces.iter().zip(&new_forces).map(|(old, new)| old - new).collect();
            if secants.is_empty() {
                damping = if is_as_promised {
                    (damping / 30.0).max(LEAST_DAMPING)
                } else if length < 0.2 {
                    (damping * 10.0).max(1e-4)
                } else {
                    damping
                };
            }
            let step: Vec<f64> = step.into_iter().map(|along| along * length).collect();
            let (curvature, reach) = (dot(&step, &change), dot(&step, &step) / self.free as f64);
            secants.push(Secant { inverse: if curvature > 0.0 { curvature.recip() } else { 0.0 }, step, change });
            // A long step turns the bars, and the factor is then that of another placement.
            self.is_factored = secants.len() < STEPS_PER_FACTOR && (reach < 0.05 || secants.len() < 2);
            (local, cost, forces) = (moved, new_cost, new_forces);
        }
        self.vertices[..self.free].iter().zip(local).for_each(|(&vertex, point)| points[vertex] = point);
        Ok(cost)
    }

    /// The step for these `forces`, by the two loops of Nocedal (1980) around a solve with the factor.
    fn step(&self, forces: &[f64], secants: &[Secant]) -> Vec<f64> {
        let (mut step, mut shares) = (forces.to_vec(), Vec::new());
        for secant in secants.iter().rev() {
            let share = secant.inverse * dot(&secant.step, &step);
            add(&mut step, -share, &secant.change);
            shares.push(share);
        }
        self.cholesky.solve(&mut step);
        for (secant, share) in secants.iter().zip(shares.into_iter().rev()) {
            let excess = share - secant.inverse * dot(&secant.change, &step);
            add(&mut step, excess, &secant.step);
        }
        step
    }
}

/// A step, and how the gradient changed over it.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    /// One over their product, or zero if that is not positive.
    inverse: f64,
}
