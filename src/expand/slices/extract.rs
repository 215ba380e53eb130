//! One slice of a resultant divided by known factors, interpolated alone.
//!
//! At a point of the other variables the quotient is a polynomial in the fixed ones, and its coefficient is a weighted
//! sum of its values on a small grid. That gives the slice's values, and so its terms. The memory is the slice's own,
//! and the time is that of its share of the whole polynomial, times the size of the small grid.

use super::Division;
use super::hull::next_exponents;
use crate::base::attempt::{Attempt, Miss, retry};
use crate::base::{Context, EngineError, Result};
use crate::expand::orbits::{Ranking, Representatives};
use crate::modular::kernels::{Block, WIDTH};
use crate::modular::{Batch, Field, Lanes, Nodes};
use crate::poly::image::{Image, Scaling, reconstruct};
use crate::poly::{Poly, Var};
use crate::resultant::extent::Extent;
use crate::resultant::grid::{Bounds, Input, Split, Target};
use crate::resultant::hull::{Fixed, Hull};
use crate::resultant::quotient::{self, Grid};

/// How many more variables are fixed in turn, when a slice does not fit in memory.
pub const SPARE_DEPTH: usize = 2;

/// About the memory for each term of the operands, and for each point. The bounds hold for the slice's exponents from
/// above only, so few points have a term.
const OPERAND_BYTES: f64 = 160.0;
const POINT_BYTES: f64 = 16.0;

/// What all slices come from.
pub struct Source<'a> {
    pub division: &'a Division,
    pub hull: &'a Hull,
    pub ranking: &'a Ranking<'a>,
}

/// A fixed variable's values on the small grid, each with its weight in the wanted coefficient.
struct Stencil {
    var: Var,
    nodes: Vec<u64>,
    weights: Vec<u64>,
}

impl Stencil {
    fn new(var: &Var, degree: u32, exponent: u32, field: Field, ctx: &Context) -> Attempt<Self> {
        let start = field.sample(&mut ctx.generator());
        let nodes: Vec<u64> = (0..=degree).map(|step| field.add(start, field.of_int(step))).collect();
        let lagrange = Nodes::few(&nodes, field);
        let weights =
            (0..nodes.len()).map(|index| Some(lagrange.basis(index)?[exponent as usize])).collect::<Option<_>>();
        Ok(Self { var: var.clone(), weights: weights.ok_or(Miss::Unlucky)?, nodes })
    }
}

impl Source<'_> {
    /// Offers the terms with these `exponents` in the first variables of the order.
    pub fn slice<E: From<EngineError>>(
        &self,
        exponents: &[u32],
        spare: usize,
        representatives: &mut Representatives<E>,
        ctx: &Context,
    ) -> Result<(), E> {
        match self.interpolate(exponents, spare > 0 && exponents.len() + 2 < self.ranking.order.len(), ctx)? {
            Some(poly) => {
                let monomial = self.ranking.monomial(exponents);
                representatives.offer_all(&poly, |key| Some(key | monomial))
            }
            None => {
                let pieces = next_exponents(self.hull, exponents, self.ranking);
                pieces.iter().try_for_each(|exponents| self.slice(exponents, spare - 1, representatives, ctx))
            }
        }
    }

    /// The coefficient of the fixed monomial, checked. There is none if it `may_split`, and is too large for memory.
    fn interpolate(&self, exponents: &[u32], may_split: bool, ctx: &Context) -> Result<Option<Poly>> {
        let (operands, frame, order) = (self.division.operands(), &self.ranking.symmetry.frame, self.ranking.order);
        let fixed = &Fixed::new(order.iter().copied().zip(exponents.iter().copied()));
        let fixed_vars: Vec<&Var> = order[..exponents.len()].iter().map(|&index| &frame.vars[index]).collect();
        let degree_in = |vars: &mut dyn Iterator<Item = &Var>| {
            self.hull.most(vars.filter_map(|var| frame.vars.binary_search(var).ok()).map(|i| 1 << i).sum(), fixed)
        };
        let is_fixed = |index: usize| fixed_vars.contains(&&operands.vars[index]);
        let degree =
            |index: usize| if is_fixed(index) { 0 } else { degree_in(&mut std::iter::once(&operands.vars[index])) };
        let total = (frame.total as u32).saturating_sub(exponents.iter().sum());
        let extent = Extent { total, degrees: (0..operands.vars.len()).map(degree).collect() };
        let Grid { axes, homogenizer } = Grid::without(&is_fixed, &extent, operands);
        let limits = |subsets: &[Vec<usize>]| -> Result<Vec<u32>> {
            Ok(subsets.iter().map(|subset| degree_in(&mut subset.iter().map(|&axis| &axes.vars[axis]))).collect())
        };
        let (bounds, target) = (Bounds::new(axes.clone(), limits, ctx)?, Target { splits: Vec::new(), homogenizer });
        let what = || format!("a slice of about {:.1e} terms", bounds.points() / 3.0);
        let for_operands = operands.terms() as f64 * OPERAND_BYTES;
        ctx.ensure_memory(for_operands, what)?;
        match ctx.ensure_memory(for_operands + bounds.bytes() + bounds.points() * POINT_BYTES, what) {
            Err(_) if may_split => return Ok(None),
            room => room?,
        }
        let staircase = bounds.staircase(ctx)?;

        let mut inputs = operands.inputs();
        inputs.extend(self.division.divisors.iter().map(|d| Input { poly: d.base.clone(), splits: Vec::new() }));
        for Input { poly, splits } in &mut inputs {
            splits.splice(..0, fixed_vars.iter().map(|&var| Split { var: var.clone(), degree: poly.degree_in(var) }));
        }
        let stencils = |field: Field| -> Attempt<Vec<Stencil>> {
            let stencil =
                |(&i, &exponent): (&usize, _)| Stencil::new(&frame.vars[i], frame.degrees[i], exponent, field, ctx);
            order.iter().zip(exponents).map(stencil).collect()
        };
        let mut image = || {
            let lanes = Lanes::draw(ctx);
            let stencils = stencils(lanes.field())?;
            let rule = |outputs: &[&[&[Block]]], out: &mut [Block]| {
                self.in_lanes(outputs, &inputs, &stencils, out, lanes, ctx)
            };
            Ok(Image { residues: staircase.interpolate(&inputs, &rule, &target, lanes, ctx)?, field: lanes.field() })
        };
        let check = |candidate: &Poly| {
            for _ in 0..Field::rounds(operands.degree_bound(), operands.factor_bits_bound()) {
                let field = Field::random(&mut ctx.generator());
                let mut point = operands.sample(field, ctx);
                if operands.value_of(candidate, &point, field) != self.at(&mut point, &stencils(field)?, field, ctx)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        retry("an interpolated slice", |_| {
            reconstruct(Scaling::Exact, operands.factor_bits_bound(), &mut image, &check, ctx)
        })
        .map(Some)
    }

    /// Sets `out` to the slice's values, from the coefficients that the `inputs` have in the variables of `stencils`.
    fn in_lanes(
        &self,
        outputs: &[&[&[Block]]],
        inputs: &[Input],
        stencils: &[Stencil],
        out: &mut [Block],
        lanes: Lanes,
        ctx: &Context,
    ) -> Attempt<()> {
        let Some((Stencil { var, nodes, weights }, rest)) = stencils.split_first() else {
            return quotient::values(outputs, &self.division.divisors, out, lanes);
        };
        ctx.check()?;
        let (len, tables) = (out.len(), Vec::from_iter(outputs.iter().map(|table| table.concat())));
        let mut values = vec![[0.0; WIDTH]; nodes.len() * len];
        for (&node, values) in nodes.iter().zip(values.chunks_mut(len)) {
            // The powers of this variable are the slowest index of each table.
            let at_node = |(table, input): (&Batch, &Input)| {
                let powers = lanes.evaluation([node], input.poly.degree_in(var) as usize + 1);
                let mut at_node = vec![[0.0; WIDTH]; table.len() / powers[0].len()];
                lanes.multiply(&mut at_node, &powers, table);
                at_node
            };
            let tables: Vec<Batch> = tables.iter().zip(inputs).map(at_node).collect();
            let tables: Vec<Vec<&[Block]>> = tables.iter().map(|table| table.chunks(len).collect()).collect();
            self.in_lanes(&Vec::from_iter(tables.iter().map(Vec::as_slice)), inputs, rest, values, lanes, ctx)?;
        }
        lanes.multiply(out, &[Vec::from_iter(weights.iter().map(|&weight| lanes.lane(weight)))], &values);
        Ok(())
    }

    /// The slice's value at `point`, in scalar arithmetic from the resultant's definition.
    fn at(&self, point: &mut [u64], stencils: &[Stencil], field: Field, ctx: &Context) -> Attempt<u64> {
        let Some((Stencil { var, nodes, weights }, rest)) = stencils.split_first() else {
            return self.division.value(point, field, ctx)?.ok_or(Miss::Unlucky);
        };
        nodes.iter().zip(weights).try_fold(0, |sum, (&node, &weight)| {
            point[self.division.operands().index(var)] = node;
            Ok(field.add(sum, field.mul(weight, self.at(point, rest, field, ctx)?)))
        })
    }
}
