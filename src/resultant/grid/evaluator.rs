//! The values of a polynomial along many lines, with the points of a line in the lanes.
//!
//! The lines of a probe mostly move a few variables each, and agree in the others. They are taken in the order of their
//! coordinates, so that each starts from the work that it shares with the one before.

use std::borrow::Cow;

use rayon::prelude::*;

use super::monomials::Packing;
use super::plan::{Levels, Order, Plan, residues};
use super::{Axes, Input};
use crate::base::{Context, Result};
use crate::modular::kernels::{Block, WIDTH};
use crate::modular::{Batch, Lanes};
use crate::poly::Var;

/// The table of the inner monomials is read for every term. With this many by their degrees, it stays in the cache.
const TABULATED: usize = 1500;

/// The products of blocks that are worth waking a thread for.
const WORTH_A_THREAD: usize = 30_000;

/// The points `origin + t direction`.
pub struct Line<'a> {
    pub origin: Cow<'a, [u64]>,
    pub direction: &'a [u64],
}

/// One axis of a block of points: its first value, and the step to the next.
type Progression = (u64, u64);

/// A block of points.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    inner: Vec<Progression>,
    outer: Vec<Progression>,
    line: usize,
    block: usize,
}

/// Evaluates one input along any lines, modulo any prime.
pub struct Evaluator {
    inputs: [Input; 1],
    /// For each axis, its place among the coordinates of a line.
    places: Vec<usize>,
    plan: Plan,
    /// The weights for every prime that is more than twice the largest of them, if they are that small.
    small: Option<(u64, Vec<f64>)>,
}

impl Evaluator {
    /// The lines will have a coordinate for each of `vars`.
    pub fn new(input: Input, vars: &[Var], ctx: &Context) -> Result<Self> {
        let (poly, inputs) = (input.poly.clone(), [input]);
        // The terms are nearly in order already if the first variable goes in last.
        let mut places = Vec::from_iter((0..vars.len()).filter(|&at| poly.degree_in(&vars[at]) > 0));
        let degrees = Vec::from_iter(places.iter().map(|&at| poly.degree_in(&vars[at])));
        let outer = Axes::outer(&degrees, poly.degree(), TABULATED.min(poly.len() / 4) as f64);
        places[..outer].reverse();
        places[outer..].reverse();
        let axes = Axes { vars: places.iter().map(|&at| vars[at].clone()).collect(), outer };
        let (packing, terms) = Packing::new(&inputs, &axes, ctx)?;
        let plan = Plan::new(packing, terms, &inputs, Order::Streaming, ctx)?;
        let small = poly.numerators().small().map(|all| {
            let largest = all.iter().map(|c| c.unsigned_abs()).max().unwrap_or(0);
            (largest, plan.values.iter().map(|&place| all[place as usize] as f64).collect())
        });
        Ok(Self { inputs, places, plan, small })
    }

    /// For each line, `blocks` blocks for each output: its values at t = 0, 1, 2, ….
    pub fn on_lines(&self, lines: &[Line], blocks: usize, lanes: Lanes, ctx: &Context) -> Result<Vec<Batch>> {
        let (plan, field) = (&self.plan, lanes.field());
        let bytes = lines.len() * blocks * (2 * plan.outputs() * size_of::<Block>() + 16 * plan.packing.degrees.len());
        ctx.ensure_memory(bytes as f64, || "probing the resultant".into())?;
        let weights = self.weights(lanes);
        let visit = |at: usize| {
            let (line, block) = (at / blocks, at % blocks);
            let t = field.of_int((block * WIDTH) as u64);
            let axes = self.places.iter().map(|&at| (lines[line].origin[at], lines[line].direction[at]));
            let mut outer = Vec::from_iter(axes.map(|(start, step)| (field.add(start, field.mul(t, step)), step)));
            Visit { inner: outer.split_off(plan.outer.len()), outer, line, block }
        };
        let mut visits = Vec::from_iter((0..lines.len() * blocks).map(visit));
        visits.sort_unstable();
        let groups = Vec::from_iter(visits.chunk_by(|a, b| a.inner == b.inner));
        let groups = groups.into_par_iter().with_min_len(1 + WORTH_A_THREAD / (1 + weights.len() + 100 * lines.len()));
        let found = groups.map_init(|| plan.levels(), |levels, group| self.walk(group, levels, &weights, lanes, ctx));
        let found = found.collect::<Result<Vec<_>>>()?;
        let mut values = vec![vec![[0.0; WIDTH]; plan.outputs() * blocks]; lines.len()];
        for (visit, outputs) in visits.iter().zip(found.iter().flat_map(|group| group.chunks(plan.outputs()))) {
            values[visit.line][visit.block..]
                .iter_mut()
                .step_by(blocks)
                .zip(outputs)
                .for_each(|(to, from)| *to = *from);
        }
        Ok(values)
    }

    /// For each output, a block for each of `blocks`, which have a block for each coordinate.
    pub fn at_points(&self, blocks: &[Batch], lanes: Lanes, ctx: &Context) -> Result<Vec<Batch>> {
        let (plan, weights) = (&self.plan, self.weights(lanes));
        let outputs = |levels: &mut Levels, point: &Batch| {
            ctx.check()?;
            let (axes, mut powers) = (Batch::from_iter(self.places.iter().map(|&at| point[at])), Batch::new());
            plan.start(levels, &axes[plan.outer.len()..], &weights, u32::MAX, lanes);
            for (axis, values) in axes[..plan.outer.len()].iter().enumerate() {
                plan.powers(axis, values, &mut powers, lanes);
                plan.step(levels, axis, &powers, u32::MAX, lanes);
            }
            Ok(Batch::from_iter(plan.last(levels).copied()))
        };
        let blocks = blocks.par_iter().with_min_len(2 + WORTH_A_THREAD / (1 + weights.len()));
        let found = blocks.map_init(|| plan.levels(), outputs).collect::<Result<Vec<_>>>()?;
        Ok((0..plan.outputs()).map(|output| found.iter().map(|outputs| outputs[output]).collect()).collect())
    }

    /// The coefficients, in the order in which the plan reads them.
    fn weights(&self, lanes: Lanes) -> Cow<'_, [f64]> {
        match &self.small {
            Some((largest, weights)) if *largest <= lanes.field().prime() / 2 => weights.into(),
            _ => {
                let residues = residues(&self.inputs, lanes.field());
                self.plan.values.iter().map(|&place| lanes.lane(residues[place as usize])).collect()
            }
        }
    }

    /// The outputs at each of `visits`, which agree on the inner axes.
    fn walk(
        &self,
        visits: &[Visit],
        levels: &mut Levels,
        weights: &[f64],
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Batch> {
        let block = |&(mut next, step): &Progression| -> Block {
            std::array::from_fn(|_| {
                let value = next;
                next = lanes.field().add(value, step);
                lanes.lane(value)
            })
        };
        let (plan, mut powers, mut before) = (&self.plan, Batch::new(), &[][..]);
        plan.start(levels, &Batch::from_iter(visits[0].inner.iter().map(block)), weights, u32::MAX, lanes);
        let mut outputs = Batch::with_capacity(visits.len() * plan.outputs());
        for Visit { outer, .. } in visits {
            ctx.check()?;
            let shared = outer.iter().zip(before).take_while(|(a, b)| a == b).count();
            for (axis, values) in outer.iter().enumerate().skip(shared) {
                plan.powers(axis, &block(values), &mut powers, lanes);
                plan.step(levels, axis, &powers, u32::MAX, lanes);
            }
            outputs.extend(plan.last(levels));
            before = outer;
        }
        Ok(outputs)
    }
}
