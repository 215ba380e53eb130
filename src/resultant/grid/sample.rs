//! The values of a function of some polynomials, on one tile of a staircase.
//!
//! The rows are visited depth first, so that the points that share their first outer coordinates share the work of
//! putting them in. The polynomials are in Newton's basis, so a point needs only the terms at or below its own index,
//! and a short tile only the terms of low degree. The values are gathered into batches, and the function is applied
//! to a batch at once.

use super::monomials::{Input, Packing};
use super::plan::{Plan, residues};
use super::staircase::{Staircase, degree};
use crate::base::attempt::Attempt;
use crate::base::{Context, Result};
use crate::modular::kernels::{Gather, WIDTH};
use crate::modular::matrices::Matrix;
use crate::modular::{Batch, Lanes};

/// From the outputs of each input of a plan to the values that are to be interpolated.
pub type Rule<'a> = dyn Fn(&[&[Batch]]) -> Attempt<Vec<Batch>> + Sync + 'a;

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

/// The state of the walk through one tile.
struct Walk {
    levels: Vec<Batch>,
    batch: Vec<Batch>,
    batch_rows: Vec<u32>,
    batch_size: usize,
    values: Vec<Batch>,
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
        let plan = Plan::new(packing, terms, inputs, ctx)?;
        let bases = nodes[..staircase.axes.outer].iter().map(|nodes| lanes.newton_values(nodes)).collect();
        let weights = plan.values.iter().map(|&value| lanes.lane(value)).collect();
        Ok(Self { staircase, plan, rule, nodes, bases, weights, lanes, ctx })
    }

    /// For each of the rule's `results`, a block for each row of `tile`.
    pub fn tile(&self, tile: usize, results: usize) -> Attempt<Vec<Batch>> {
        let columns = &self.staircase.columns.exponents[tile * WIDTH..];
        let coordinates = |(axis, nodes): (usize, &Vec<u64>)| {
            std::array::from_fn(|i| self.lanes.lane(nodes[columns[i.min(columns.len() - 1)][axis] as usize]))
        };
        let inner: Batch = self.nodes[self.staircase.axes.outer..].iter().enumerate().map(coordinates).collect();
        let rows = &self.staircase.rows.exponents[..self.staircase.heights[tile]];
        let top = rows.iter().map(|row| degree(row)).max().unwrap_or(0);
        let mut levels = vec![self.plan.start(&inner, &self.weights, top, self.lanes)];
        levels.extend(self.plan.outer.iter().map(|level| vec![[0.0; WIDTH]; level.count(top)]));
        let batch = self.plan.empty_outputs();
        let batch_size = (600 / (batch.len() + results)).clamp(2, 32);
        let values = (0..results).map(|_| vec![[0.0; WIDTH]; self.staircase.heights[tile]]).collect();
        let mut walk = Walk { levels, batch, batch_rows: Vec::new(), batch_size, values };
        self.descend(0, 0, top, &mut walk)?;
        self.flush(&mut walk)?;
        Ok(walk.values)
    }

    /// Visits the rows that agree with `row` on the axes before `axis`. On the others, their degree is at most `room`.
    fn descend(&self, axis: usize, mut row: u32, room: u32, walk: &mut Walk) -> Attempt<()> {
        let Some(level) = self.plan.outer.get(axis) else {
            self.plan.collect(&walk.levels[axis], &mut walk.batch);
            walk.batch_rows.push(row);
            return if walk.batch_rows.len() < walk.batch_size { Ok(()) } else { self.flush(walk) };
        };
        for (weights, room) in self.bases[axis].iter().zip((0..=room).rev()) {
            if row as usize >= walk.values[0].len() {
                break;
            }
            let (done, rest) = walk.levels.split_at_mut(axis + 1);
            self.lanes.run(Gather {
                out: &mut rest[0][..level.count(room)],
                rows: &level.rows,
                source: &done[axis],
                weights,
            });
            self.descend(axis + 1, row, room, walk)?;
            row = self.staircase.rows.next[axis][row as usize];
        }
        Ok(())
    }

    fn flush(&self, walk: &mut Walk) -> Attempt<()> {
        if walk.batch_rows.is_empty() {
            return Ok(());
        }
        for (values, results) in walk.values.iter_mut().zip((self.rule)(&self.plan.by_input(&walk.batch))?) {
            walk.batch_rows.iter().zip(results).for_each(|(&row, block)| values[row as usize] = block);
        }
        self.ctx.advance(walk.batch_rows.len() as u64)?;
        walk.batch.iter_mut().for_each(Vec::clear);
        walk.batch_rows.clear();
        Ok(())
    }
}
