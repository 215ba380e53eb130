//! One factor of an unexpanded resultant, built by Hensel lifting without building the others.
//!
//! List the factor's variables, and fix all but a run of them at a random point. For a run from y to z, the factor is
//! already known with z fixed, with y fixed, and with both fixed. The last gives the set of exponents in the variables
//! between. At each point of that grid, the resultant is a polynomial in y and z; the first face starts the lifting in z,
//! and the second fixes the scale, so that leading coefficients need no special care. Interpolating over the grid gives
//! the factor on the whole run. This is black-box lifting as in Chen and Monagan (2022), on a dense grid.

use super::Extent;
use super::grid::{Bounds, Homogenizer, Input, Split, Staircase, Target};
use super::operands::Operands;
use super::plane::{Direction, PlaneResultant};
use super::probe::{LocalFactors, Outline, Probe};
use super::quotient::Grid;
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{Context, Result};
use crate::modular::kernels::Block;
use crate::modular::{Batch, Lanes, UniPoly};
use crate::poly::Poly;
use crate::poly::image::{Image, Scaling, reconstruct};

/// About how many times more memory lifting needs than a plain interpolation of the same factor.
const OVERHEAD: f64 = 4.0;

/// The factor at `index` of `probe`, normalised and checked. `extent` is the whole resultant's.
pub fn factor(operands: &Operands, extent: &Extent, probe: &Probe, index: usize, ctx: &Context) -> Result<Poly> {
    let outline = &probe.outlines[index];
    ensure_room(operands, probe, index, ctx)?;
    let check = |candidate: &Poly| {
        Ok(probe.identifies(index, candidate, operands, ctx)? && operands.is_divisible_by(candidate, ctx)?)
    };
    let mut ready = probe.local.as_ref();
    retry("a factor of a resultant", |_| {
        let mut image = || {
            let fresh;
            let local = match ready.take() {
                Some(local) => local,
                None => {
                    fresh = probe.local_factors(operands, ctx)?;
                    &fresh
                }
            };
            let poly = Lifter::new(operands, extent, outline, local, ctx)?.run(&local.axes[index])?;
            require(outline.extent.describes(&poly, operands))?;
            Ok(Image { residues: poly, field: local.lanes.field() })
        };
        reconstruct(Scaling::Unknown, operands.factor_bits_bound(), &mut image, &check, ctx)
    })
}

/// Refuses a factor that will not fit, before any of it is built.
fn ensure_room(operands: &Operands, probe: &Probe, index: usize, ctx: &Context) -> Result<()> {
    let extent = &probe.outlines[index].extent;
    let per_point = Staircase::POINT_BYTES * OVERHEAD;
    if ctx.ensure_memory(extent.terms_bound(operands.is_homogeneous()) * per_point, String::new).is_ok() {
        return Ok(());
    }
    let grid = Grid::new(extent, operands);
    let degrees_in = |subsets: &[Vec<usize>]| {
        let local = probe.local_factors(operands, ctx)?;
        let lines =
            probe.lines(operands, &local, &grid.directions(subsets, operands, local.lanes.field(), ctx), ctx)?;
        Ok(lines[index].iter().map(|line| line.degree().unwrap_or(0) as u32).collect())
    };
    let points = retry("the bounds on a factor", |_| Bounds::new(grid.axes.clone(), degrees_in, ctx))?.points();
    ctx.ensure_memory(points * per_point, || {
        super::describe_size("a factor of degree", extent.total, points / super::POINTS_PER_TERM)
    })
}

/// The work modulo one prime.
struct Lifter<'a> {
    operands: &'a Operands,
    extent: &'a Extent,
    outline: &'a Outline,
    local: &'a LocalFactors,
    /// The factor's variables, but for the one that is set to 1.
    order: Vec<usize>,
    homogenizer: Option<Homogenizer>,
    /// What the random point is multiplied by, so that the homogenizer is 1 there.
    scale: u64,
    lanes: Lanes,
    ctx: &'a Context,
}

impl<'a> Lifter<'a> {
    fn new(
        operands: &'a Operands,
        extent: &'a Extent,
        outline: &'a Outline,
        local: &'a LocalFactors,
        ctx: &'a Context,
    ) -> Attempt<Self> {
        let mut support: Vec<usize> = (0..operands.vars.len()).filter(|&i| outline.extent.degrees[i] > 0).collect();
        support.sort_by_key(|&i| (outline.extent.degrees[i], extent.degrees[i]));
        let fixed = if operands.is_homogeneous() && support.len() > 2 { support.pop() } else { None };
        // The two ends bear the largest grid, so they get the variables in which the resultant's degree is least.
        support.sort_by_key(|&i| extent.degrees[i]);
        let order = support.iter().step_by(2).chain(support.iter().skip(1).step_by(2).rev()).copied().collect();
        let scale = fixed.map_or(Some(1), |i| local.lanes.field().inv(local.point[i])).ok_or(Miss::Unlucky)?;
        let homogenizer = fixed.map(|i| outline.extent.homogenizer(i, operands));
        Ok(Self { operands, extent, outline, local, order, homogenizer, scale, lanes: local.lanes, ctx })
    }

    fn coordinate(&self, index: usize) -> u64 {
        self.lanes.field().mul(self.local.point[index], self.scale)
    }

    /// `polys` with every variable fixed but the eliminated one and those of `run`.
    fn fix_outside(&self, run: &[usize], polys: &[Poly; 2]) -> [Poly; 2] {
        let value = |var: &_| {
            let index = self.operands.index(var);
            (*var != self.operands.var && !run.contains(&index)).then(|| self.coordinate(index))
        };
        polys.each_ref().map(|poly| poly.specialize(value, self.lanes.field()))
    }

    /// The factor's image, from its restrictions to the `axes` through the random point.
    fn run(&self, axes: &[UniPoly]) -> Attempt<Poly> {
        let polys = self.fix_outside(&self.order, &self.operands.polys);
        let mut inside = vec![Poly::one(); self.order.len() + 1];
        let mut faces = self.order.iter().map(|&i| self.on_axis(i, &axes[i])).collect::<Attempt<Vec<_>>>()?;
        for len in 2..=self.order.len() {
            let stage = |(i, run)| self.stage(run, &polys, [&faces[i], &faces[i + 1]], &inside[i + 1]);
            let next = self.order.windows(len).enumerate().map(stage).collect::<Attempt<_>>()?;
            inside = std::mem::replace(&mut faces, next);
        }
        faces.pop().ok_or(Miss::Unlucky)
    }

    /// The factor in one variable, from its restriction to the line from the unscaled point along that variable.
    fn on_axis(&self, index: usize, line: &UniPoly) -> Attempt<Poly> {
        let field = self.lanes.field();
        let unscale = field.inv(self.scale).ok_or(Miss::Unlucky)?;
        let parameter = UniPoly::new(vec![field.neg(self.local.point[index]), unscale]);
        let horner = |sum: UniPoly, &c| sum.mul(&parameter, field).add(&UniPoly::new(vec![c]), field);
        let poly = line.coefficients().iter().rev().fold(UniPoly::new(Vec::new()), horner);
        let terms = poly.coefficients().iter().zip(0..).map(|(&c, power)| (vec![power], field.signed(c).into()));
        require(poly.degree() == Some(self.outline.extent.degrees[index] as usize))?;
        Ok(Poly::from_terms(&self.operands.vars[index..=index], terms))
    }

    /// The factor on `run`. The `faces` lack its last and its first variable, and `inside` lacks both.
    fn stage(&self, run: &[usize], polys: &[Poly; 2], faces: [&Poly; 2], inside: &Poly) -> Attempt<Poly> {
        let (lanes, ctx, ends) = (self.lanes, self.ctx, [run[0], run[run.len() - 1]]);
        let polys = self.fix_outside(run, polys);
        let split = |index: usize, degree| Split { var: self.operands.vars[index].clone(), degree };
        let splits = ends.map(|end| split(end, self.outline.extent.degrees[end]));
        let mut inputs = self.operands.inputs();
        for (input, poly) in inputs.iter_mut().zip(&polys) {
            input.splits.extend([ends[1], ends[0]].map(|end| split(end, poly.degree_in(&self.operands.vars[end]))));
            input.poly = poly.clone();
        }
        inputs.extend(
            faces.iter().zip(&splits).map(|(&face, split)| Input { poly: face.clone(), splits: vec![split.clone()] }),
        );

        let [y, z] = ends.map(|end| Direction {
            origin: self.coordinate(end),
            operands: polys.each_ref().map(|poly| poly.degree_in(&self.operands.vars[end]) as usize),
            resultant: self.extent.degrees[end] as usize,
        });
        let resultant = PlaneResultant::new(&y, &z, lanes)?;
        let [height, width] = splits.each_ref().map(|split| split.degree as usize + 1);
        let there = [lanes.shift(y.origin, height), lanes.shift(z.origin, width)];
        let back = [lanes.shift(lanes.field().neg(y.origin), height), lanes.shift(lanes.field().neg(z.origin), width)];
        let rule = |inputs: &[&[&[Block]]], out: &mut [Block]| {
            let (product, len) = (resultant.apply([inputs[0], inputs[1]], width, ctx)?, inputs[0][0].len());
            let [start, anchor] = [0, 1].map(|end| {
                let mut shifted = inputs[2 + end].concat();
                lanes.multiply(&mut shifted, &there[end], &inputs[2 + end].concat());
                Vec::from_iter(shifted.chunks(len).map(Batch::from))
            });
            let lifted = lanes.lift(&product, self.outline.multiplicity as usize, &start, &anchor, ctx)?;
            let mut in_y = out.to_vec();
            for (to, from) in in_y.chunks_mut(height * len).zip(lifted.ok_or(Miss::Unlucky)?) {
                lanes.multiply(to, &back[0], &from.concat());
            }
            lanes.multiply(out, &back[1], &in_y);
            Ok(())
        };
        let staircase = Staircase::around(inside, ctx)?;
        let homogenizer = self.homogenizer.clone().filter(|_| run.len() == self.order.len());
        let [y_split, z_split] = splits;
        staircase.interpolate(&inputs, &rule, &Target { splits: vec![z_split, y_split], homogenizer }, lanes, ctx)
    }
}
