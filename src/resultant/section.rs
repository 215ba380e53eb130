//! A resultant restricted to planes and lines, modulo a prime, without expanding it.
//!
//! The operands are restricted first, since their degrees are lower. Then the univariate resultant is taken at each
//! point of a rectangle, and interpolated.

use super::operands::{Operands, SubsetDegrees};
use crate::base::attempt::{Attempt, Miss, retry};
use crate::base::{Context, Result};
use crate::modular::kernels::Block;
use crate::modular::matrices::Matrix;
use crate::modular::{Batch, BatchPoly, Field, Lanes, UniPoly};

/// A polynomial in y and z in each lane, listed by powers of z.
pub type Section = Vec<BatchPoly>;

pub fn slices(batches: &[Batch]) -> Vec<&[Block]> {
    batches.iter().map(|batch| &batch[..]).collect()
}

/// Applies `on_rows` to each row of a table with `width` columns, then `on_columns` to each column. The result is
/// listed row by row too.
pub fn apply_both(lanes: Lanes, table: &[Batch], width: usize, on_rows: &Matrix, on_columns: &Matrix) -> Vec<Batch> {
    let rows: Vec<Vec<Batch>> = table.chunks(width).map(|row| lanes.apply(on_rows, &slices(row))).collect();
    let column =
        |j: usize| lanes.apply(on_columns, &rows.iter().map(|row| &row[j][..]).collect::<Vec<_>>()).into_iter();
    let mut columns: Vec<_> = (0..on_rows.len()).map(column).collect();
    (0..on_columns.len() * on_rows.len()).filter_map(|at| columns[at % on_rows.len()].next()).collect()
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

/// Takes resultants of polynomials in the eliminated variable, y and z.
pub struct PlaneResultant {
    y: Nodes,
    z: Nodes,
    lanes: Lanes,
}

impl PlaneResultant {
    pub fn new(y: &Direction, z: &Direction, lanes: Lanes) -> Attempt<Self> {
        Ok(Self { y: Nodes::new(y, lanes)?, z: Nodes::new(z, lanes)?, lanes })
    }

    /// The first `orders` powers of z in the resultant. In the operands, the power of z varies fastest, then that of y.
    pub fn apply(&self, operands: [&[Batch]; 2], orders: usize, ctx: &Context) -> Attempt<Section> {
        let (lanes, len) = (self.lanes, operands[0][0].len());
        // Each line of the rectangle is one long batch: the lanes at its first point, then those at its second, and so on.
        let on_line = |side: usize, z_powers: &[Vec<f64>]| -> Vec<Batch> {
            let coefficient = |table: &[Batch]| {
                let (mut in_y, mut values) = (Batch::new(), Batch::new());
                table.chunks(self.z.lens[side]).for_each(|row| lanes.apply_into(&mut in_y, z_powers, &slices(row)));
                lanes.apply_into(&mut values, &self.y.evaluation, &in_y.chunks(len).collect::<Vec<_>>());
                values
            };
            operands[side].chunks(self.y.lens[side] * self.z.lens[side]).map(coefficient).collect()
        };
        let mut lines = Vec::new();
        for z_powers in self.z.evaluation.chunks(1) {
            ctx.check()?;
            lines.push(lanes.resultant(&on_line(0, z_powers), &on_line(1, z_powers)));
        }
        let in_z = lanes.apply(&self.z.interpolation[..orders.min(lines.len())], &slices(&lines));
        Ok(in_z.iter().map(|line| lanes.apply(&self.y.interpolation, &line.chunks(len).collect::<Vec<_>>())).collect())
    }
}

/// The planes `origin + y along + z across[lane]`.
pub struct Planes<'a> {
    pub origin: &'a [u64],
    pub along: &'a [u64],
    pub across: &'a [Vec<u64>],
}

impl Operands {
    /// A random point.
    pub fn sample(&self, field: Field, ctx: &Context) -> Vec<u64> {
        let mut rng = ctx.generator();
        self.vars.iter().map(|_| field.sample(&mut rng)).collect()
    }

    /// The direction that agrees with `generic` on `subset`, and is zero elsewhere.
    pub fn direction(generic: &[u64], subset: &[usize]) -> Vec<u64> {
        (0..generic.len()).map(|i| if subset.contains(&i) { generic[i] } else { 0 }).collect()
    }

    fn degrees_towards(&self, direction: &[u64]) -> SubsetDegrees {
        self.degrees_in((0..direction.len()).filter(|&i| direction[i] != 0))
    }

    /// The resultant on each of `planes`.
    pub fn section(&self, planes: &Planes, lanes: Lanes, ctx: &Context) -> Attempt<Section> {
        let (field, count) = (lanes.field(), planes.across.len());
        let y = self.degrees_towards(planes.along);
        let z =
            planes.across.iter().map(|across| self.degrees_towards(across)).fold(SubsetDegrees::default(), |a, b| {
                SubsetDegrees { operands: a.operands.max(b.operands), resultant: a.resultant.max(b.resultant) }
            });
        let (height, width) = (y.operands + 1, z.operands + 1);
        let coordinate = |point: usize, axis: usize| {
            let (i, j, plane) = (point / count / width, point / count % width, point % count);
            let offset =
                i as u128 * u128::from(planes.along[axis]) + j as u128 * u128::from(planes.across[plane][axis]);
            field.reduce(offset + u128::from(planes.origin[axis]))
        };
        let cells = (height * width * self.orders().iter().map(|&m| m as usize + 1).sum::<usize>()) as f64;
        let cells = cells + (y.resultant + 1) as f64 * (z.resultant + 1) as f64;
        ctx.ensure_memory(cells * (count + 16) as f64 * 24.0, || "probing the resultant".into())?;
        let values = self.evaluator(ctx)?.evaluate(height * width * count, &coordinate, lanes, ctx)?;
        let (in_y, in_z) = lanes.interpolation(height).zip(lanes.interpolation(width)).ok_or(Miss::Unlucky)?;
        let mut restricted = [Vec::new(), Vec::new()];
        for (restricted, outputs) in restricted.iter_mut().zip(&values) {
            for values in outputs {
                ctx.check()?;
                let at = |point: usize| lanes.batch(count, |plane| values.as_flattened()[point * count + plane]);
                restricted.extend(apply_both(
                    lanes,
                    &(0..height * width).map(at).collect::<Vec<_>>(),
                    width,
                    &in_z,
                    &in_y,
                ));
            }
        }
        let direction = |d: SubsetDegrees| Direction { origin: 0, operands: [d.operands; 2], resultant: d.resultant };
        let resultant = PlaneResultant::new(&direction(y), &direction(z), lanes)?;
        resultant.apply([&restricted[0], &restricted[1]], usize::MAX, ctx)
    }

    /// The resultant on one line, modulo a prime from [`Field::random`].
    pub fn line(&self, origin: &[u64], direction: &[u64], field: Field, ctx: &Context) -> Result<UniPoly> {
        let lines = |_| self.lines(origin, &[direction.to_vec()], Lanes::new(field, ctx), ctx);
        Ok(retry("a resultant on a line", lines)?.swap_remove(0))
    }

    /// The resultant on the line from `origin` in each of `directions`.
    pub fn lines(&self, origin: &[u64], directions: &[Vec<u64>], lanes: Lanes, ctx: &Context) -> Attempt<Vec<UniPoly>> {
        let planes = Planes { origin, along: &vec![0; origin.len()], across: directions };
        let section = self.section(&planes, lanes, ctx)?;
        Ok((0..directions.len()).map(|lane| across(&section, lane, lanes)).collect())
    }
}

/// One lane of `section` at y = 0.
pub fn across(section: &Section, lane: usize, lanes: Lanes) -> UniPoly {
    UniPoly::new(section.iter().map(|in_y| lanes.element(in_y[0].as_flattened()[lane])).collect())
}

/// One lane of `section` at a value of `z`.
pub fn along(section: &Section, lane: usize, z: u64, lanes: Lanes) -> UniPoly {
    let field = lanes.field();
    section.iter().rev().fold(UniPoly::new(Vec::new()), |sum, in_y| {
        let next = UniPoly::new(in_y.iter().map(|c| lanes.element(c.as_flattened()[lane])).collect());
        sum.scale(z, field).add(&next, field)
    })
}
