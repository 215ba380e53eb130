//! Follows solutions while the parameters move, several paths at a time.
//!
//! A round predicts by the path's Taylor series, corrects twice by Newton's method, and expands the series again. The
//! ratio of the last two coefficients estimates the distance to the nearest branch point (Fabry; see Telen, Van Barel
//! and Verschelde, 2020), and a step covers a fixed share of it. Every lane runs the same round with its own step, and
//! takes the next path when it is done. Nothing here is trusted: a path may be lost, or jump to another.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_complex::Complex64;

use super::magnitude::power_of_two;
use super::program::{Builder, ONE, Operand, Point, Product, Program, ZERO, pivot_order};
use super::registers::{Registers, Scalar};
use super::{Quadrics, Variable};
use crate::base::{Context, Result, workers};

/// The degree of the series.
const ORDER: usize = 4;
/// The most rounds on a path, beside those that its precision allows for closing in on the end.
const MAX_ROUNDS: u64 = 1500;
/// A path is lost after this many failed steps in a row, each a third of the one before.
const MAX_FAILURES: u32 = 7;

/// How boldly a path is followed.
#[derive(Clone, Copy)]
pub struct Pace {
    /// The share of the distance to the nearest branch point that a step covers.
    stride: f64,
    /// The most that the second correction may be, as a share of the first.
    contraction: f64,
}

impl Pace {
    /// The first term that the series lacks is then 0.55⁵, a twentieth, of its size at the branch point.
    pub const BRISK: Self = Self { stride: 0.55, contraction: 0.05 };
    pub const CAREFUL: Self = Self { stride: 0.2, contraction: 0.005 };
}

/// The parameters `end` + s·`linear` + s²·`quadratic`, as s falls from 1 to 0.
pub struct Route<S> {
    end: Vec<S>,
    linear: Vec<S>,
    quadratic: Vec<S>,
}

impl<S: Scalar> Route<S> {
    pub fn straight(start: &[Complex64], end: Vec<S>, bits: u64) -> Self {
        Self::bent(start, end, &vec![Complex64::ZERO; start.len()], bits)
    }

    /// The straight route, plus s·(1 − s)·`bend`.
    pub fn bent(start: &[Complex64], end: Vec<S>, bend: &[Complex64], bits: u64) -> Self {
        let mut linear: Vec<S> = start.iter().zip(bend).map(|(start, bend)| S::of_double(start + bend)).collect();
        linear.iter_mut().zip(&end).for_each(|(sum, end)| sum.sub_product(end, &S::of_double(Complex64::ONE), bits));
        Self { end, linear, quadratic: bend.iter().map(|bend| S::of_double(-bend)).collect() }
    }
}

/// The program of one round for a system, and the slots through which it is steered.
pub struct Tracker {
    round: Program,
    slots: usize,
    route: [Vec<Operand>; 3],
    /// The s that the round goes to, and the step there, as a share of the last s.
    place: Operand,
    step: Operand,
    /// The coefficients of the path in that share. The first is the point.
    series: Vec<Vec<Operand>>,
    /// The point before the round.
    previous: Vec<Operand>,
    corrections: [Vec<Operand>; 2],
}

/// The state of the path in one lane.
#[derive(Clone, Copy)]
struct Lane {
    path: usize,
    /// The s of the last good point.
    place: f64,
    /// The step under way as a share of that s. It is 0 for a round that only expands the series.
    step: f64,
    /// The step that last failed from here.
    failed: f64,
    failures: u32,
    rounds: u64,
}

enum Outcome {
    Advanced,
    Retreated,
    Arrived,
    Lost,
}

impl Tracker {
    /// A tracker whose pivots suit the solution `sample`.
    pub fn new(system: &Quadrics, sample: Point<Complex64>) -> Self {
        let (mut builder, order, count) = (Builder::new(), pivot_order(system, sample), system.unknowns());
        let route = [(); 3].map(|()| builder.vector(system.parameters));
        let (place, step, previous) = (builder.slot(), builder.slot(), builder.vector(count));
        let series: Vec<_> = (0..=ORDER).map(|_| builder.vector(count)).collect();
        let corrections = [(); 2].map(|()| builder.vector(count));

        let mut powers = vec![ONE];
        (0..ORDER).for_each(|degree| powers.push(builder.sum(&[[powers[degree], step]])));
        for index in 0..count {
            builder.store(previous[index], &[[series[0][index], ONE]], ONE);
            let terms: Vec<Product> = series.iter().zip(&powers).map(|(order, &power)| [order[index], power]).collect();
            builder.store(series[0][index], &terms, ONE);
        }

        let (square, mut parameters) = (builder.sum(&[[place, place]]), vec![Vec::new(); 3]);
        for ((&end, &linear), &quadratic) in route[0].iter().zip(&route[1]).zip(&route[2]) {
            let curved = [builder.sum(&[[quadratic, square]]), ONE];
            parameters[0].push(builder.sum(&[[end, ONE], [linear, place], curved]));
            parameters[1].push(builder.sum(&[[linear, place], curved, curved]));
            parameters[2].push(curved[0]);
        }

        let (point, free) = (Point { unknowns: &series[0], parameters: &parameters[0] }, builder.next);
        for (count, correction) in corrections.iter().enumerate() {
            builder.next = free;
            let factors = builder.factor(system, point, &order);
            builder.solve(&factors, minus_coefficient(system, 0, &series[..1], &parameters), correction);
            for (&unknown, &change) in series[0].iter().zip(correction) {
                builder.store(unknown, &[[unknown, ONE], [change, ONE]], ONE);
            }
            // The second correction is so small that its Jacobian serves the series.
            for degree in (1..=ORDER).filter(|_| count == 1) {
                builder.solve(
                    &factors,
                    minus_coefficient(system, degree, &series[..degree], &parameters),
                    &series[degree],
                );
            }
        }
        Self { round: builder.take(), slots: builder.slots, route, place, step, series, previous, corrections }
    }

    /// The end of the path from each of `starts`, unless it is lost.
    pub fn track<S: Scalar>(
        &self,
        route: &Route<S>,
        starts: &[Vec<S>],
        pace: Pace,
        bits: u64,
        ctx: &Context,
    ) -> Result<Vec<Option<Vec<S>>>> {
        let (next, ends) = (AtomicUsize::new(0), Mutex::new(vec![None; starts.len()]));
        let threads = starts.len().div_ceil(S::Registers::LANES).min(rayon::current_num_threads());
        workers::each(threads, threads, &|_| {
            let mut registers = self.registers(route, bits, ctx);
            let mut lanes: Vec<Option<Lane>> = vec![None; S::Registers::LANES];
            loop {
                for (index, lane) in lanes.iter_mut().enumerate() {
                    if lane.is_none()
                        && let path = next.fetch_add(1, Ordering::Relaxed)
                        && let Some(start) = starts.get(path)
                    {
                        self.restart(&mut registers, index, start.clone());
                        *lane =
                            Some(Lane { path, place: 1.0, step: 0.0, failed: f64::INFINITY, failures: 0, rounds: 0 });
                    }
                    let (place, step) = lane.map_or((1.0, 0.0), |lane| (lane.place, lane.step));
                    registers.set(self.place, index, S::of_double((place * (1.0 - step)).into()));
                    registers.set(self.step, index, S::of_double((-step).into()));
                }
                if lanes.iter().all(Option::is_none) {
                    return Ok(());
                }
                ctx.check()?;
                registers.run(&self.round);
                let measured =
                    [&self.corrections[0], &self.corrections[1], &self.series[ORDER - 1], &self.series[ORDER]];
                let norms = measured.map(|vector| registers.relative_norm(vector, &self.series[0]));
                for (index, state) in lanes.iter_mut().enumerate() {
                    let Some(lane) = state else { continue };
                    let read = |slots: &[Operand]| slots.iter().map(|&slot| registers.get(slot, index)).collect();
                    match lane.judge(norms.map(|norm| norm[index]), pace, bits) {
                        Outcome::Advanced => continue,
                        Outcome::Retreated => {
                            let previous = read(&self.previous);
                            self.restart(&mut registers, index, previous);
                            continue;
                        }
                        Outcome::Arrived => workers::lock(&ends)[lane.path] = Some(read(&self.series[0])),
                        Outcome::Lost => {}
                    }
                    *state = None;
                    ctx.advance(1)?;
                }
            }
        })?;
        Ok(std::mem::take(&mut workers::lock(&ends)))
    }

    /// Each of `points` after Newton's method at the start of `route`, unless that does not converge, with the second
    /// coefficient of its series along the route.
    pub fn curvatures<S: Scalar>(
        &self,
        route: &Route<S>,
        points: &[Vec<Complex64>],
        bits: u64,
        ctx: &Context,
    ) -> Result<Vec<Option<[Vec<S>; 2]>>> {
        let shares = Vec::from_iter(points.chunks(64 * S::Registers::LANES));
        let found = workers::map(shares.len(), &|share| {
            let (mut registers, mut found) = (self.registers(route, bits, ctx), Vec::new());
            for points in shares[share].chunks(S::Registers::LANES) {
                ctx.check()?;
                for (lane, point) in points.iter().cycle().take(S::Registers::LANES).enumerate() {
                    self.restart(&mut registers, lane, point.iter().map(|&z| S::of_double(z)).collect());
                    registers.set(self.place, lane, S::of_double(Complex64::ONE));
                    registers.set(self.step, lane, S::of_double(Complex64::ZERO));
                }
                (0..2).for_each(|_| registers.run(&self.round));
                let corrections = registers.relative_norm(&self.corrections[1], &self.series[0]);
                for (lane, &correction) in corrections[..points.len()].iter().enumerate() {
                    let read =
                        |order: usize| self.series[order].iter().map(|&slot| registers.get(slot, lane)).collect();
                    found.push((correction < power_of_two(-(bits as i64) / 2)).then(|| [0, 2].map(read)));
                }
            }
            Result::Ok(found)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Registers with `route` in every lane.
    fn registers<S: Scalar>(&self, route: &Route<S>, bits: u64, ctx: &Context) -> S::Registers {
        let mut registers = S::Registers::new(self.slots, bits, ctx);
        for (slots, values) in self.route.iter().zip([&route.end, &route.linear, &route.quadratic]) {
            (0..S::Registers::LANES).for_each(|lane| load(&mut registers, slots, lane, values.iter().cloned()));
        }
        registers
    }

    /// Puts a lane at `point`, with no series yet.
    fn restart<S: Scalar>(&self, registers: &mut S::Registers, lane: usize, point: Vec<S>) {
        load(registers, &self.series[0], lane, point.into_iter());
        for slots in &self.series[1..] {
            load(registers, slots, lane, std::iter::repeat(S::of_double(Complex64::ZERO)));
        }
    }
}

fn load<S>(registers: &mut impl Registers<S>, slots: &[Operand], lane: usize, values: impl Iterator<Item = S>) {
    slots.iter().zip(values).for_each(|(&slot, value)| registers.set(slot, lane, value));
}

/// Minus the coefficient of one `degree` in each equation, given the series of the variables as far as they are known.
fn minus_coefficient(
    system: &Quadrics,
    degree: usize,
    unknowns: &[Vec<Operand>],
    parameters: &[Vec<Operand>],
) -> Vec<Vec<Product>> {
    let coefficient = |variable, degree: usize| match variable {
        Variable::One => [ONE, ZERO][degree.min(1)],
        Variable::Unknown(index) => unknowns.get(degree).map_or(ZERO, |order| order[index]),
        Variable::Parameter(index) => parameters.get(degree).map_or(ZERO, |order| order[index]),
    };
    let products = |term: &super::Term| {
        let ([a, b], is_negative) = (term.factors, term.is_negative);
        (0..=degree).map(move |part| {
            let first = coefficient(a, part);
            [if is_negative { first } else { -first }, coefficient(b, degree - part)]
        })
    };
    system.equations.iter().map(|terms| terms.iter().flat_map(products).collect()).collect()
}

impl Lane {
    /// Takes in the norms of a round's two corrections and last two coefficients, and chooses the next step.
    fn judge(&mut self, [first, second, lower, upper]: [f64; 4], pace: Pace, bits: u64) -> Outcome {
        self.rounds += 1;
        // A correction this small may be rounding noise, which need not shrink.
        let noise = power_of_two(-(bits as i64) * 11 / 20);
        let converges = first < 0.3 && second <= (pace.contraction * first).max(noise);
        if self.rounds > MAX_ROUNDS + 4 * bits || (self.step == 0.0 && !first.is_finite()) {
            return Outcome::Lost;
        } else if self.step > 0.0 && !converges {
            (self.failed, self.step, self.failures) = (self.step, 0.0, self.failures + 1);
            return if self.failures == MAX_FAILURES { Outcome::Lost } else { Outcome::Retreated };
        } else if self.step > 0.0 {
            (self.place, self.failed, self.failures) = (self.place * (1.0 - self.step), f64::INFINITY, 0);
        }
        if self.place == 0.0 {
            (self.step, self.failures) = (0.0, self.failures + 1);
            return match () {
                _ if second < noise || !converges => Outcome::Arrived,
                _ if self.failures == MAX_FAILURES => Outcome::Lost,
                _ => Outcome::Advanced,
            };
        }
        // The last term must also stay small beside the point itself, or a pole could be near.
        let reach = (lower / upper).min(upper.powf(-1.0 / ORDER as f64));
        // Past the precision, the parameters are already those of the end.
        let is_there = self.place < power_of_two(-(bits as i64));
        self.step = if is_there { 1.0 } else { (pace.stride * reach).min(self.failed / 3.0).min(1.0) };
        if (is_there && self.failures > 0) || self.step < 1e-14 { Outcome::Lost } else { Outcome::Advanced }
    }
}
