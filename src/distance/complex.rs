//! The complex realizations of a minimally rigid graph, by every choice of its construction.

use std::sync::{Arc, Mutex};

use super::construction::{Action, Construction, Part};
use super::cores::Core;
use super::geometry::{Arithmetic, Point, Precision, Shape};
use super::solve::{self, Lengths};
use crate::base::{Context, Result, workers};
use crate::graph::{Edge, Vertex};
use crate::modular::kernels::Kernel;
use crate::numeric::{Ball, Effort, Refined, Start};

/// What one step chose on the way to a realization.
#[derive(Clone)]
enum Choice {
    Only,
    /// The square root near this ball, or if that holds zero, the usual one or its negative.
    Height(Arc<Ball>, bool),
    Solution(Arc<Mutex<Refined>>),
}

impl PartialEq for Choice {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Height(a, s), Self::Height(b, t)) => Arc::ptr_eq(a, b) && s == t,
            (Self::Solution(a), Self::Solution(b)) => Arc::ptr_eq(a, b),
            _ => matches!((self, other), (Self::Only, Self::Only)),
        }
    }
}

/// A complex realization, with the value of the unknown there.
pub struct Realization {
    choices: Vec<Choice>,
    pub value: Ball,
}

/// The construction, with integer lengths.
pub struct Problem<'a> {
    pub plan: Construction,
    /// The core of each step that has one.
    pub cores: Vec<Option<(Core, Start)>>,
    pub lengths: Lengths,
    pub unknown: Edge,
    pub ctx: &'a Context,
}

/// The bodies of a problem in one precision.
pub struct Walk<'a> {
    problem: &'a Problem<'a>,
    shapes: Vec<Shape<Ball>>,
    precision: Precision,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, bits: u64) -> Self {
        let shapes = vec![Shape { unit: Ball::ZERO, points: Default::default() }; problem.plan.bodies.len()];
        Self { problem, shapes, precision: Precision { bits, kernel: Kernel::detect(problem.ctx.instructions()) } }
    }

    /// The squared distance between two vertices of `part`, before the step `now`.
    fn span(&mut self, part: Part, ends: [Vertex; 2], now: usize) -> Ball {
        let edge = match part {
            Part::Bar(edge) => edge,
            Part::Body(body) => match self.problem.plan.bar_in(body, ends, now) {
                Some(edge) => edge,
                None => return self.precision.squared_distance(&self.shapes[body], ends),
            },
        };
        Ball::rational(&self.problem.lengths[&edge], self.precision.bits)
    }

    /// The squared distances that the step `now` starts from. It cannot be taken if the first of a dyad's, or any of
    /// another step's, is zero.
    fn spans(&mut self, now: usize) -> Vec<Ball> {
        let step = &self.problem.plan.steps[now];
        let pairs = match (&step.action, &self.problem.cores[now]) {
            (_, Some((core, _))) => core.links.iter().map(|link| (link.part, [link.pins[0], link.pins[1]])).collect(),
            (&Action::Bar(edge), _) => vec![(Part::Bar(edge), edge.ends().into())],
            (&Action::Dyad { apex, arms: [a, b] }, _) => {
                vec![(Part::Body(step.body), [a.pin, b.pin]), (a.part, [a.pin, apex]), (b.part, [b.pin, apex])]
            }
            (Action::Glue { guest, shared, .. }, _) => vec![(Part::Body(*guest), [shared[0], shared[1]])],
            _ => unreachable!("there are no anchors, and nothing is left to the exact solver"),
        };
        pairs.into_iter().map(|(part, ends)| self.span(part, ends, now)).collect()
    }

    /// All realizations up to congruence, unless one is missing.
    pub fn all(mut self, effort: Effort) -> Result<Option<Vec<Realization>>> {
        let mut all = Vec::new();
        Ok(self.explore(&mut Vec::new(), true, effort, &mut all)?.then_some(all))
    }

    /// Adds all realizations that go on from `choices`, and tells whether none is missing. While all `is_flat`, only
    /// one of two mirror images is followed.
    fn explore(
        &mut self,
        choices: &mut Vec<Choice>,
        is_flat: bool,
        effort: Effort,
        all: &mut Vec<Realization>,
    ) -> Result<bool> {
        let (Problem { plan, cores, ctx, .. }, now) = (self.problem, choices.len());
        ctx.check()?;
        let Some(step) = plan.steps.get(now) else {
            all.push(Realization { choices: choices.clone(), value: self.value() });
            return Ok(true);
        };
        let spans = self.spans(now);
        let is_dyad = matches!(step.action, Action::Dyad { .. });
        if !spans.iter().take(if is_dyad { 1 } else { spans.len() }).all(Ball::is_nonzero) {
            return Ok(false);
        }
        let options = if let Some((core, start)) = &cores[now] {
            let inputs = core.inputs(&spans, &self.shapes, &mut self.precision);
            let effort = if core.joints.len() <= solve::QUICK_VERTICES { Effort::LANES } else { effort };
            let Some(mut found) = core.paths(start, &inputs, ctx).solutions(0, effort)? else { return Ok(false) };
            found.extend(Vec::from_iter(
                found.iter().filter(|_| core.has_mirror() && !is_flat).map(|one| one.mirrored()),
            ));
            let refined = |at: usize| {
                let mut solution = Refined::new(found[at].clone());
                core.points(&mut solution, &inputs, self.precision.bits, ctx)
                    .map(|_| Choice::Solution(Arc::new(solution.into())))
            };
            workers::map(found.len(), &refined)?
        } else if let Ok(sides) = <&[Ball; 3]>::try_from(&spans[..]) {
            let height = Arc::new(self.precision.heron(sides)[1].sqrt(self.precision.bits));
            Vec::from_iter(
                [false, true][..2 - usize::from(is_flat)].iter().map(|&sign| Choice::Height(height.clone(), sign)),
            )
        } else {
            vec![Choice::Only]
        };
        for choice in options {
            self.take(now, &choice, &spans)?;
            let is_flat = is_flat && choice == Choice::Only;
            choices.push(choice);
            if !self.explore(choices, is_flat, effort, all)? {
                return Ok(false);
            }
            choices.pop();
        }
        Ok(true)
    }

    fn take(&mut self, now: usize, choice: &Choice, spans: &[Ball]) -> Result<()> {
        let (step, bits) = (&self.problem.plan.steps[now], self.precision.bits);
        let (shape, mut vertices, mut unit) = (&self.shapes[step.body], &step.placed, None);
        let points: Vec<Point<Ball>> = match (&step.action, choice, &self.problem.cores[now]) {
            (_, Choice::Solution(solution), Some((core, _))) => {
                let inputs = core.inputs(spans, &self.shapes, &mut self.precision);
                (vertices, unit) = (&core.joints, Some(spans[0].clone()));
                core.points(&mut workers::lock(solution), &inputs, bits, self.problem.ctx)?
            }
            (Action::Dyad { arms, .. }, Choice::Height(rough, is_negated), _) => {
                let [along, area] = self.precision.heron(&[0, 1, 2].map(|side| spans[side].clone()));
                let height = area.sqrt(bits);
                let is_opposite = rough.is_nonzero() && height.add(rough, 64).size() < height.sub(rough, 64).size();
                let height = if is_opposite != *is_negated { height.negated() } else { height };
                vec![self.precision.apex(
                    arms.each_ref().map(|arm| &shape.points[&arm.pin]),
                    &spans[0],
                    [&along, &height],
                )]
            }
            (Action::Glue { guest, shared, .. }, ..) => {
                let turn = self.precision.alignment(&self.shapes[*guest], shape, [shared[0], shared[1]]);
                self.precision.carry(&self.shapes[*guest], vertices, (shared[0], &shape.points[&shared[0]]), &turn)
            }
            _ => {
                unit = Some(spans[0].clone());
                vec![[Ball::ZERO; 2], [Ball::dyadic(1, 0), Ball::ZERO]]
            }
        };
        let shape = &mut self.shapes[step.body];
        shape.points.extend(vertices.iter().copied().zip(points));
        if let Some(unit) = unit {
            shape.unit = unit;
        }
        Ok(())
    }

    fn value(&mut self) -> Ball {
        self.precision.squared_distance(&self.shapes[self.problem.plan.root()], self.problem.unknown.ends().into())
    }

    /// The values at some realizations, each with whether it stands for a pair.
    pub fn values(mut self, chosen: &[(&Realization, bool)]) -> Result<Vec<(Ball, bool)>> {
        let (mut values, mut last) = (Vec::new(), &[][..]);
        for &(Realization { choices, .. }, is_pair) in chosen {
            let shared = choices.iter().zip(last).take_while(|(a, b)| a == b).count();
            for (now, choice) in choices.iter().enumerate().skip(shared) {
                let spans = self.spans(now);
                self.take(now, choice, &spans)?;
            }
            values.push((self.value(), is_pair));
            last = choices;
            self.problem.ctx.advance(1)?;
        }
        Ok(values)
    }
}
