//! Many polynomials that one program computes, each interpolated on a staircase of its own.
//!
//! The staircases have the same axes and nodes, and the columns of each are the first of one list. So a block of points
//! is the same in all that have it, and the steps that the polynomials share are taken once for it.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::interpolate::{Nodes, Tiles};
use super::{Staircase, Target};
use crate::base::attempt::Attempt;
use crate::base::{Context, workers};
use crate::modular::kernels::{Aligned, WIDTH};
use crate::modular::{Lanes, Program};
use crate::poly::{Poly, Var};

/// The values of a program's outputs.
pub struct Family<'a> {
    staircases: &'a [&'a Staircase],
    nodes: Nodes,
    /// By output, until it is interpolated.
    values: Vec<Mutex<Tiles>>,
}

/// A row of one of the staircases.
struct Row {
    output: u32,
    index: u32,
}

impl<'a> Family<'a> {
    /// Evaluates each output of `program` on its staircase. `inputs` names the program's inputs, and one that is no axis
    /// is 1.
    pub fn new(
        staircases: &'a [&'a Staircase],
        program: &Program,
        inputs: &[Var],
        lanes: Lanes,
        ctx: &Context,
    ) -> Attempt<Self> {
        let (axes, mut widest) = (&staircases[0].axes, staircases[0]);
        let (mut degrees, mut rows) = (vec![0; axes.vars.len()], BTreeMap::<&[u16], Vec<Row>>::new());
        for (&staircase, output) in staircases.iter().zip(0..) {
            ctx.check()?;
            degrees.iter_mut().zip(staircase.degrees()).for_each(|(most, degree)| *most = degree.max(*most));
            for (exponents, index) in staircase.rows.exponents.iter().zip(0..) {
                rows.entry(exponents).or_default().push(Row { output, index });
            }
            if staircase.columns.exponents.len() > widest.columns.exponents.len() {
                widest = staircase;
            }
        }
        let nodes = Nodes::new(&degrees, lanes, ctx)?;
        let input = |axis: usize| inputs.partition_point(|var| *var < axes.vars[axis]);
        let node = |axis: usize, exponent: u16| lanes.lane(nodes.values[axis][usize::from(exponent)]);

        let evaluate = |tile: usize| -> Attempt<Vec<Option<Aligned>>> {
            let (mut registers, columns) = (program.registers(lanes)?, &widest.columns.exponents[tile * WIDTH..]);
            for axis in axes.outer..axes.vars.len() {
                let lane = |at: usize| node(axis, columns[at.min(columns.len() - 1)][axis - axes.outer]);
                registers.set(input(axis), std::array::from_fn(lane));
            }
            let heights = Vec::from_iter(staircases.iter().map(|own| own.heights.get(tile).copied().unwrap_or(0)));
            let mut tiles = Vec::from_iter(heights.iter().map(|&height| (height > 0).then(|| Aligned::zeros(height))));
            for (exponents, rows) in &rows {
                let mut rows = rows.iter().filter(|row| (row.index as usize) < heights[row.output as usize]).peekable();
                if rows.peek().is_some() {
                    ctx.check()?;
                    (0..axes.outer).for_each(|axis| registers.set(input(axis), [node(axis, exponents[axis]); WIDTH]));
                    registers.start()?;
                }
                for &Row { output, index } in rows {
                    let values = registers.output(output as usize)?;
                    tiles[output as usize].iter_mut().for_each(|tile| tile[index as usize] = values);
                }
            }
            Ok(tiles)
        };
        let mut values: Vec<Tiles> = staircases.iter().map(|_| Vec::new()).collect();
        for tiles in workers::map(widest.heights.len(), &evaluate)? {
            values.iter_mut().zip(tiles).for_each(|(own, tile)| own.extend(tile.map(|tile| vec![tile])));
        }
        Ok(Self { staircases, nodes, values: values.into_iter().map(Mutex::new).collect() })
    }

    /// The polynomial of one `output`, with its coefficients as the residues of least absolute value. It is right if
    /// its exponents lie in its staircase. This frees its values, so it can be asked for once.
    pub fn interpolate(&self, output: usize, target: &Target, ctx: &Context) -> Attempt<Poly> {
        let (staircase, mut tiles) =
            (self.staircases[output], std::mem::take(&mut *workers::lock(&self.values[output])));
        tiles.iter_mut().flatten().try_for_each(|data| staircase.difference_rows(data, &self.nodes, ctx))?;
        staircase.finish(tiles, &self.nodes, target, ctx)
    }
}
