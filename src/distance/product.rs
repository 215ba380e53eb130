//! The polynomial of an unknown distance, multiplied out from its roots.
//!
//! If a minimally rigid graph has all its realizations at the given lengths, counted with multiplicity, then none has
//! escaped to infinity. The circuit polynomial with those lengths put in is then, up to a constant, the product of t − d
//! over the values d of the unknown, each of which the realizations take 2^b times for b 2-separations. The values are
//! found in complex balls, in ever higher precision, until every coefficient is seen to be a fraction.

use std::sync::{Arc, Mutex};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::construction::{Action, Construction, Exactly, Part};
use super::cores::Core;
use super::count::count_by_steps;
use super::error::Result;
use super::geometry::{Arithmetic, Point, Precision, Shape};
use super::solve::{self, Lengths, graph_of};
use crate::base::{self, Context, EngineError, workers};
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::modular::euclid::common_multiple;
use crate::numeric::{Ball, Effort, Magnitude, Refined, Start, from_roots};
use crate::univariate::{IntPoly, MAX_DEGREE};

/// The most realizations that are gone through.
const MAX_REALIZATIONS: usize = 1 << 16;
/// The highest precision.
const MAX_BITS: u64 = 1 << 20;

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
struct Realization {
    choices: Vec<Choice>,
    value: Ball,
}

/// The construction, with integer lengths.
struct Problem<'a> {
    plan: Construction,
    /// The core of each step that has one.
    cores: Vec<Option<(Core, Start)>>,
    lengths: Lengths,
    unknown: Edge,
    ctx: &'a Context,
}

/// The bodies of a problem in one precision.
struct Walk<'a> {
    problem: &'a Problem<'a>,
    shapes: Vec<Shape<Ball>>,
    precision: Precision,
}

/// The polynomial of the circuit that `unknown` closes, with the `lengths` of all its other edges put in, unless they are
/// so special that some realization is missing or cannot be told from another. If the lengths are those of a
/// minimally rigid graph with more than the circuit, each root stands as often as a realization gives it.
pub fn polynomial(lengths: &Lengths, unknown: Edge, cache: &Cache, ctx: &Context) -> Result<Option<IntPoly>> {
    let graph = graph_of(lengths);
    let plan = Construction::new(&graph, &[], Exactly::Nothing, ctx)?;
    let dyads = plan.steps.iter().filter(|step| matches!(step.action, Action::Dyad { .. })).count();
    if dyads > MAX_REALIZATIONS.ilog2() as usize + 1 {
        let what = format!("a circuit with 2^{} or more complex realizations", dyads - 1);
        return Err(EngineError::limit(what, MAX_REALIZATIONS).into());
    }
    let closed = graph.union(&Graph::from_edges([unknown]));
    let halvings = if closed.is_circuit(ctx)? { closed.separations(ctx)? } else { 0 };
    let count = count_by_steps(&plan, ctx)?;
    if count > MAX_REALIZATIONS.into() {
        return Err(EngineError::limit(format!("a circuit with {count} complex realizations"), MAX_REALIZATIONS).into());
    } else if &count >> halvings > MAX_DEGREE.into() {
        return Err(EngineError::limit(format!("a polynomial of degree {}", count >> halvings), MAX_DEGREE).into());
    }
    let prepare = |action: &Action| -> base::Result<_> {
        let Action::Core(links) = action else { return Ok(None) };
        let core = Core::new(links, ctx)?;
        core.start(cache, ctx).map(|start| Some((core, start)))
    };
    let cores = plan.steps.iter().map(|step| prepare(&step.action)).collect::<base::Result<_>>()?;
    let integers = solve::integers(lengths);
    let input_bits = integers.iter().map(BigInt::bits).max().unwrap_or(0);
    let scale = common_multiple(lengths.values().map(BigRational::denom));
    let lengths = lengths.keys().copied().zip(integers.into_iter().map(BigRational::from)).collect();
    let problem = Problem { plan, cores, lengths, unknown, ctx };

    let (mut all, effort) = (Vec::new(), Effort::for_input(input_bits));
    if !Walk::new(&problem, effort.bits + 192 + 8 * input_bits).explore(&mut Vec::new(), true, effort, &mut all)? {
        return Ok(None);
    }
    let found = match representatives(&all, 1 << halvings) {
        Some(chosen) => problem.multiply(&chosen, input_bits)?,
        None => root(
            &problem.multiply(&Vec::from_iter(all.iter().map(|one| (one, false))), input_bits)?,
            1 << halvings,
            ctx,
        )?,
    };
    // The roots so far are `scale` times too large.
    let powers = std::iter::successors(Some(BigInt::one()), |power| Some(power * &scale));
    let unscaled = found.coefficients().iter().zip(powers).map(|(c, power)| c * power);
    Ok(Some(IntPoly::new(unscaled.collect()).primitive()))
}

/// The polynomial whose `exponent`-th power is `p`.
fn root(p: &IntPoly, exponent: u32, ctx: &Context) -> base::Result<IntPoly> {
    let mut root = IntPoly::one();
    for (factor, multiplicity) in if exponent == 1 { vec![(p.clone(), 1)] } else { p.square_free(ctx)? } {
        if multiplicity % exponent != 0 {
            return Err(EngineError::Unverified { what: "the polynomial of the distance" });
        }
        for _ in 0..multiplicity / exponent {
            root = root.mul(&factor, ctx)?;
        }
    }
    Ok(root)
}

/// One realization for each real value and each pair of conjugate ones, with whether it stands for a pair. There are none
/// unless each value is seen exactly `copies` times, as it is at general lengths.
fn representatives(all: &[Realization], copies: u32) -> Option<Vec<(&Realization, bool)>> {
    let real_part = |one: &Realization| one.value.to_double().re;
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by(|&a, &b| real_part(&all[a]).total_cmp(&real_part(&all[b])));
    let (mut is_taken, mut chosen) = (vec![false; all.len()], Vec::new());
    for (position, &at) in order.iter().enumerate() {
        if is_taken[at] {
            continue;
        }
        let (value, rounded) = (&all[at].value, all[at].value.to_double());
        if !rounded.is_finite() || value.radius() > value.size() * Magnitude::power(-64) {
            return None;
        }
        let (conjugate, edge) = (value.clone().conjugate(), rounded.re + 1e-9 * rounded.norm());
        let near =
            Vec::from_iter(order[position..].iter().copied().take_while(|&other| real_part(&all[other]) <= edge));
        let meeting = |ball: &Ball| Vec::from_iter(near.iter().copied().filter(|&other| all[other].value.meets(ball)));
        let (same, mirrored) = (meeting(value), meeting(&conjugate));
        if same.len() != copies as usize
            || mirrored.len() != same.len()
            || same.iter().chain(&mirrored).any(|&at| is_taken[at])
        {
            return None;
        }
        same.iter().chain(&mirrored).for_each(|&other| is_taken[other] = true);
        chosen.push((*same.iter().min()?, same != mirrored));
    }
    chosen.sort_unstable();
    Some(chosen.into_iter().map(|(at, is_pair)| (&all[at], is_pair)).collect())
}

impl Problem<'_> {
    /// The integer polynomial of the values at the `chosen` realizations, and of the conjugates of those that are pairs.
    fn multiply(&self, chosen: &[(&Realization, bool)], input_bits: u64) -> base::Result<IntPoly> {
        let degree = chosen.len() + chosen.iter().filter(|one| one.1).count();
        // Nearly special lengths give coefficients that are close to simpler ones, by powers of the lengths' own size.
        let spare = 256 + 4 * input_bits;
        let mut bits = 3 * spare + degree as u64 * (input_bits + 2);
        loop {
            if bits > MAX_BITS {
                return Err(EngineError::limit(
                    "the size of the polynomial's coefficients",
                    format!("{MAX_BITS} bits"),
                ));
            }
            let joints: usize = self.cores.iter().flatten().map(|(core, _)| core.joints.len()).sum();
            let bytes = (degree * (8 + 5 * joints)) as f64 * bits as f64 / 8.0;
            self.ctx
                .ensure_memory(bytes, || format!("a polynomial of degree {degree} with coefficients of {bits} bits"))?;
            self.ctx.task(|| format!("{degree} roots to {bits} bits"));
            self.ctx.phase("refining the roots", chosen.len() as u64);
            // Neighbours in the list share their first choices.
            let runs: Vec<_> = chosen.chunks(chosen.len().div_ceil(16 * rayon::current_num_threads()).max(2)).collect();
            let roots = workers::map(runs.len(), &|at| Walk::new(self, bits).values(runs[at]))?.concat();
            match from_roots(&roots, bits, spare, self.ctx)? {
                Ok(coefficients) => return Ok(IntPoly::new(coefficients)),
                Err(wanted) => bits = wanted,
            }
        }
    }
}

impl<'a> Walk<'a> {
    fn new(problem: &'a Problem, bits: u64) -> Self {
        let shapes = vec![Shape { unit: Ball::ZERO, points: Default::default() }; problem.plan.bodies.len()];
        Self { problem, shapes, precision: Precision(bits) }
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
        Ball::rational(&self.problem.lengths[&edge], self.precision.0)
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

    /// Adds all realizations that go on from `choices`, and tells whether none is missing. While all `is_flat`, only one
    /// of two mirror images is followed.
    fn explore(
        &mut self,
        choices: &mut Vec<Choice>,
        is_flat: bool,
        effort: Effort,
        all: &mut Vec<Realization>,
    ) -> base::Result<bool> {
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
                core.points(&mut solution, &inputs, self.precision.0, ctx)
                    .map(|_| Choice::Solution(Arc::new(solution.into())))
            };
            workers::map(found.len(), &refined)?
        } else if let Ok(sides) = <&[Ball; 3]>::try_from(&spans[..]) {
            let height = Arc::new(self.precision.heron(sides)[1].sqrt(self.precision.0));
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

    fn take(&mut self, now: usize, choice: &Choice, spans: &[Ball]) -> base::Result<()> {
        let (step, bits) = (&self.problem.plan.steps[now], self.precision.0);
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
    fn values(mut self, chosen: &[(&Realization, bool)]) -> base::Result<Vec<(Ball, bool)>> {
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
