//! The values of a function of some polynomials, on one tile of a staircase.
//!
//! The rows are visited depth first, so that the points that share their first outer coordinates share the work of
//! putting them in. The polynomials are in Newton's basis, so a point needs only the terms at or below its own index,
//! and a short tile only the terms of low degree. The values are gathered into batches, and the function is applied
//! to a batch at once.

use super::monomials::{Input, Packing};
use super::plan::{Levels, Order, Plan, residues};
use super::staircase::{Staircase, degree};
use crate::base::attempt::Attempt;
use crate::base::{Context, Result};
use crate::modular::kernels::{Aligned, Block, CHAINS, WIDTH};
use crate::modular::matrices::Matrix;
use crate::modular::{Batch, Lanes};

/// From the outputs of each input of a plan to the values that are to be interpolated. It sets those of each result in
/// turn, as many blocks as an output has.
pub type Rule<'a> = dyn Fn(&[&[&[Block]]], &mut [Block]) -> Attempt<()> + Sync + 'a;

/// About the blocks that the outputs and the results of a batch take together.
const BATCH_BLOCKS: usize = 1200;

/// What all the tiles share.
pub(super) struct Sampler<'a> {
    staircase: &'a Staircase,
    plan: Plan,
    rule: &'a Rule<'a>,
    nodes: &'a [Vec<u64>],
    /// For each outer axis, the values of Newton's basis at each of its nodes.
    bases: Vec<Matrix>,
    weights: Vec<f64>,
    lanes: Lanes,
    ctx: &'a Context,
}

/// The state of the walk through one tile. Its room serves the next tile too.
pub(super) struct Walk {
    levels: Levels,
    /// For each output, a block for each of `rows`, which number up to `capacity`.
    outputs: Aligned,
    results: Aligned,
    rows: Vec<u32>,
    capacity: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(
        staircase: &'a Staircase,
        inputs: &[Input],
        rule: &'a Rule<'a>,
        nodes: &'a [Vec<u64>],
        lanes: Lanes,
        ctx: &'a Context,
    ) -> Result<Self> {
        let (packing, mut terms) = Packing::new(inputs, &staircase.axes, ctx)?;
        let (field, residues) = (lanes.field(), residues(inputs, lanes.field()));
        terms.iter_mut().for_each(|term| term.value = residues[term.value as usize]);
        let terms = packing.to_newton(&terms, nodes, field, ctx)?;
        let plan = Plan::new(packing, terms, inputs, Order::ByDegree, ctx)?;
        let bases = nodes[..staircase.axes.outer].iter().map(|nodes| lanes.newton_values(nodes)).collect();
        let weights = plan.values.iter().map(|&value| lanes.lane(value)).collect();
        Ok(Self { staircase, plan, rule, nodes, bases, weights, lanes, ctx })
    }

    /// Room for a rule with so many `results`.
    pub fn walk(&self, results: usize) -> Walk {
        // Few outputs stay in the cache. Many bring a long rule, whose steps each need some blocks to be worth starting.
        let count = self.plan.outputs() + results;
        let capacity =
            (BATCH_BLOCKS / count).clamp(if count < BATCH_BLOCKS { 16 } else { CHAINS }, 64).next_multiple_of(CHAINS);
        let [outputs, results] = [self.plan.outputs(), results].map(|count| Aligned::zeros(count * capacity));
        Walk { levels: self.plan.levels(), outputs, results, rows: Vec::new(), capacity }
    }

    /// For each of the rule's results, a block for each row of `tile`.
    pub fn tile(&self, tile: usize, walk: &mut Walk) -> Attempt<Vec<Aligned>> {
        let columns = &self.staircase.columns.exponents[tile * WIDTH..];
        let coordinates = |(axis, nodes): (usize, &Vec<u64>)| {
            std::array::from_fn(|i| self.lanes.lane(nodes[columns[i.min(columns.len() - 1)][axis] as usize]))
        };
        let inner: Batch = self.nodes[self.staircase.axes.outer..].iter().enumerate().map(coordinates).collect();
        let rows = &self.staircase.rows.exponents[..self.staircase.heights[tile]];
        let top = rows.iter().map(|row| degree(row)).max().unwrap_or(0);
        self.plan.start(&mut walk.levels, &inner, &self.weights, top, self.lanes);
        let mut values = Vec::from_iter((0..walk.results.len() / walk.capacity).map(|_| Aligned::zeros(rows.len())));
        walk.rows.clear();
        self.descend(0, 0, top, walk, &mut values)?;
        self.flush(walk, &mut values)?;
        Ok(values)
    }

    /// Visits the rows that agree with `row` on the axes before `axis`. On the others, their degree is at most `room`.
    fn descend(&self, axis: usize, mut row: u32, room: u32, walk: &mut Walk, values: &mut [Aligned]) -> Attempt<()> {
        if axis == self.plan.outer.len() {
            let places = walk.outputs[walk.rows.len()..].iter_mut().step_by(walk.capacity);
            places.zip(self.plan.last(&walk.levels)).for_each(|(to, from)| *to = *from);
            walk.rows.push(row);
            return if walk.rows.len() < walk.capacity { Ok(()) } else { self.flush(walk, values) };
        }
        let height = values[0].len();
        for (weights, room) in self.bases[axis].iter().zip((0..=room).rev()) {
            if row as usize >= height {
                break;
            }
            self.plan.step(&mut walk.levels, axis, weights, room, self.lanes);
            self.descend(axis + 1, row, room, walk, values)?;
            row = self.staircase.rows.next[axis][row as usize];
        }
        Ok(())
    }

    fn flush(&self, walk: &mut Walk, values: &mut [Aligned]) -> Attempt<()> {
        let len = walk.rows.len();
        if len == 0 {
            return Ok(());
        }
        let outputs = Vec::from_iter(walk.outputs.chunks(walk.capacity).map(|output| &output[..len]));
        (self.rule)(&self.plan.by_input(&outputs), &mut walk.results[..values.len() * len])?;
        for (values, results) in values.iter_mut().zip(walk.results.chunks(len)) {
            walk.rows.iter().zip(results).for_each(|(&row, block)| values[row as usize] = *block);
        }
        walk.rows.clear();
        Ok(self.ctx.advance(len as u64)?)
    }
}
