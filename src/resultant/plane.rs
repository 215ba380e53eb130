//! Resultants of polynomials in the eliminated variable, y and z, with a different pair in each lane.
//!
//! The univariate resultant is taken at each point of a rectangle, and interpolated. One block of lanes goes through all
//! of that before the next, so that its values stay in the cache.

use std::cell::RefCell;

use crate::base::Context;
use crate::base::attempt::{Attempt, Miss};
use crate::modular::kernels::{Aligned, Block};
use crate::modular::matrices::Matrix;
use crate::modular::{Batch, BatchPoly, Lanes};

/// About the most blocks that the operands' values take at a time.
const VALUES: usize = 4096;

thread_local! {
    static SCRATCH: RefCell<[Aligned; 4]> = RefCell::default();
}

/// One of the two directions of a plane.
pub struct Direction {
    /// The point about which the result is expanded.
    pub origin: u64,
    /// The operands' degrees in this direction.
    pub operands: [usize; 2],
    /// The resultant's degree in this direction.
    pub resultant: usize,
}

struct Nodes {
    lens: [usize; 2],
    evaluation: Matrix,
    interpolation: Matrix,
}

impl Nodes {
    fn new(direction: &Direction, lanes: Lanes) -> Attempt<Self> {
        let (field, lens) = (lanes.field(), direction.operands.map(|degree| degree + 1));
        let nodes = (0..=direction.resultant as u64).map(|i| field.of_int(direction.origin + i));
        let interpolation = lanes.interpolation(direction.resultant + 1).ok_or(Miss::Unlucky)?;
        Ok(Self { lens, evaluation: lanes.evaluation(nodes, lens[0].max(lens[1])), interpolation })
    }
}

pub struct PlaneResultant {
    y: Nodes,
    z: Nodes,
    lanes: Lanes,
}

impl PlaneResultant {
    pub fn new(y: &Direction, z: &Direction, lanes: Lanes) -> Attempt<Self> {
        Ok(Self { y: Nodes::new(y, lanes)?, z: Nodes::new(z, lanes)?, lanes })
    }

    /// The first `orders` powers of z in the resultant. In the operands, the power of y varies fastest, then that of z.
    pub fn apply(&self, operands: [&[&[Block]]; 2], orders: usize, ctx: &Context) -> Attempt<Vec<BatchPoly>> {
        let (lanes, len, width) = (self.lanes, operands[0][0].len(), self.y.evaluation.len());
        let interpolation = &self.z.interpolation[..orders.min(self.z.interpolation.len())];
        let mut found =
            Vec::from_iter(interpolation.iter().map(|_| Vec::from_iter((0..width).map(|_| Batch::with_capacity(len)))));
        SCRATCH.with_borrow_mut(|[values, scratch @ ..]| {
            for block in 0..len {
                let values = values.first(width * self.z.evaluation.len());
                self.values(operands, block, values, scratch, ctx)?;
                let (by_powers, in_y) =
                    scratch[0].first(width * (interpolation.len() + 1)).split_at_mut(width * interpolation.len());
                lanes.multiply(by_powers, interpolation, values);
                for (found, line) in found.iter_mut().zip(by_powers.chunks(width)) {
                    lanes.multiply(in_y, &self.y.interpolation, line);
                    found.iter_mut().zip(&*in_y).for_each(|(batch, block)| batch.push(*block));
                }
            }
            Ok(found)
        })
    }

    /// Sets `out` to the resultant on the rectangle, for one `block` of the `operands`.
    fn values(
        &self,
        operands: [&[&[Block]]; 2],
        block: usize,
        out: &mut [Block],
        [given, along, across]: &mut [Aligned; 3],
        ctx: &Context,
    ) -> Attempt<()> {
        let (lanes, width) = (self.lanes, self.y.evaluation.len());
        let rows = [0, 1].map(|side| operands[side].len() / self.y.lens[side]);
        let (of_f, of_g) = along.first((rows[0] + rows[1]) * width).split_at_mut(rows[0] * width);
        for (side, along) in [&mut *of_f, &mut *of_g].into_iter().enumerate() {
            let given = given.first(self.y.lens[side]);
            for (line, in_y) in along.chunks_mut(width).zip(operands[side].chunks(given.len())) {
                given.iter_mut().zip(in_y).for_each(|(to, from)| *to = from[block]);
                lanes.multiply(line, &self.y.evaluation, given);
            }
        }
        let tables = of_f.chunks(self.z.lens[0] * width).chain(of_g.chunks(self.z.lens[1] * width));
        let count = tables.clone().count();
        let height = (VALUES / (count * width)).max(1);
        for (out, nodes) in out.chunks_mut(height * width).zip(self.z.evaluation.chunks(height)) {
            ctx.check()?;
            let across = across.first(count * out.len());
            for (values, table) in across.chunks_mut(out.len()).zip(tables.clone()) {
                if table.len() == width {
                    values.chunks_mut(width).for_each(|line| line.copy_from_slice(table));
                } else {
                    lanes.multiply(values, nodes, table);
                }
            }
            let coefficients = Vec::from_iter(across.chunks(out.len()));
            let (f, g) = coefficients.split_at(rows[0] / self.z.lens[0]);
            lanes.resultant(out, f, g);
        }
        Ok(())
    }
}
