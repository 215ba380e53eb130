//! A resultant divided by known factors, interpolated from its values, so that the resultant itself is never built.

use super::extent::Extent;
use super::operands::Operands;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Batch, Field, Lanes};
use crate::poly::attempt::{Attempt, Miss, retry};
use crate::poly::grid::{Axes, Bounds, Homogenizer, Input, Staircase, Target};
use crate::poly::image::{Image, Scaling, reconstruct};
use crate::poly::{Poly, Power};

/// The resultant of `operands`, less the factors `divisors`.
pub struct Quotient<'a> {
    operands: &'a Operands,
    divisors: &'a [Power<Poly>],
    grid: Grid,
}

/// The axes on which a polynomial is interpolated.
pub struct Grid {
    pub axes: Axes,
    pub homogenizer: Option<Homogenizer>,
}

impl Grid {
    pub fn new(extent: &Extent, operands: &Operands) -> Self {
        let fixed = extent.highest().filter(|_| operands.is_homogeneous());
        let mut order: Vec<usize> = (0..operands.vars.len()).filter(|&i| Some(i) != fixed).collect();
        // Putting in a variable shrinks the operands most where their degree is high, so those go first.
        let largest = operands.largest();
        order.sort_by_key(|&i| (extent.degrees[i] > 0, std::cmp::Reverse(largest.degree_in(&operands.vars[i]))));
        let degrees: Vec<u32> = order.iter().map(|&i| extent.degrees[i]).collect();
        let vars = order.iter().map(|&i| operands.vars[i].clone()).collect();
        Self {
            axes: Axes::new(vars, &degrees, extent.total.into(), Axes::GRID_LEAN),
            homogenizer: fixed.map(|i| extent.homogenizer(i, operands)),
        }
    }

    /// Sets of axes, as indices among the operands' variables.
    fn indices(&self, subsets: &[Vec<usize>], operands: &Operands) -> Vec<Vec<usize>> {
        subsets
            .iter()
            .map(|subset| subset.iter().map(|&axis| operands.index(&self.axes.vars[axis])).collect())
            .collect()
    }

    /// For each set of axes, a random direction that moves just those.
    pub fn directions(
        &self,
        subsets: &[Vec<usize>],
        operands: &Operands,
        field: Field,
        ctx: &Context,
    ) -> Vec<Vec<u64>> {
        let generic = operands.sample(field, ctx);
        self.indices(subsets, operands).iter().map(|subset| Operands::direction(&generic, subset)).collect()
    }
}

impl Operands {
    /// The total degree of the resultant over `divisors` in each of some sets of variables, on a random line.
    pub fn quotient_degrees(
        &self,
        subsets: &[Vec<usize>],
        divisors: &[Power<Poly>],
        ctx: &Context,
    ) -> Attempt<Vec<u32>> {
        let lanes = Lanes::draw(ctx);
        let generic = self.sample(lanes.field(), ctx);
        let directions: Vec<_> = subsets.iter().map(|subset| Self::direction(&generic, subset)).collect();
        let lines = self.lines(&self.sample(lanes.field(), ctx), &directions, lanes, ctx)?;
        let degree_in = |poly: &Poly, subset: &[usize]| -> u32 {
            let indices: Vec<usize> = subset.iter().filter_map(|&index| poly.index_of(&self.vars[index])).collect();
            (0..poly.len()).map(|term| indices.iter().map(|&var| poly.exponent(term, var)).sum()).max().unwrap_or(0)
        };
        let degrees = lines.iter().zip(subsets).map(|(line, subset)| {
            ctx.check()?;
            let removed = divisors.iter().map(|d| d.exponent * degree_in(&d.base, subset)).sum();
            line.degree().and_then(|degree| (degree as u32).checked_sub(removed)).ok_or(Miss::Unlucky)
        });
        degrees.collect()
    }
}

/// The quotient's values, from the coefficients of the two operands and then the values of the `divisors`.
pub fn values(inputs: &[&[Batch]], divisors: &[Power<Poly>], lanes: Lanes) -> Attempt<Batch> {
    let resultant = lanes.resultant(inputs[0], inputs[1]);
    let powers = inputs[2..].iter().zip(divisors).map(|(value, d)| lanes.pow(&value[0], d.exponent.into()));
    Ok(match powers.reduce(|a, b| lanes.mul(&a, &b)) {
        Some(divisor) => lanes.mul(&resultant, &lanes.inv(&divisor).ok_or(Miss::Unlucky)?),
        None => resultant,
    })
}

impl<'a> Quotient<'a> {
    /// `extent` is the whole resultant's.
    pub fn new(operands: &'a Operands, extent: &Extent, divisors: &'a [Power<Poly>]) -> Self {
        Self { operands, divisors, grid: Grid::new(&extent.without(divisors, operands), operands) }
    }

    /// Probes for a set that holds the quotient's exponents. An unlucky probe gives one too small, and the check fails.
    pub fn bounds(&self, ctx: &Context) -> Result<Bounds> {
        let degrees_in = |subsets: &[Vec<usize>]| {
            self.operands.quotient_degrees(&self.grid.indices(subsets, self.operands), self.divisors, ctx)
        };
        retry("the bounds on a resultant", |_| Bounds::new(self.grid.axes.clone(), degrees_in, ctx))
    }

    /// The likely size of the largest coefficient.
    fn likely_bits(&self) -> f64 {
        self.operands.over_rows(|poly| poly.numerators().max_bits() as f64)
    }

    /// About how many nanoseconds one core needs for `interpolate`.
    pub fn cost(&self, bounds: &Bounds) -> f64 {
        let [m, n] = self.operands.orders().map(f64::from);
        let primes = (self.likely_bits() / f64::from(Field::BITS)).ceil().max(1.0);
        let extents: f64 =
            self.grid.axes.vars.iter().map(|var| self.operands.over_rows(|p| p.degree_in(var).into())).sum();
        let per_point = 60.0 + 6.0 * (m + n) + 1.5 * m * n + 0.5 * extents + 15.0 * (primes - 1.0).min(20.0) * 10.0;
        primes * (1e5 + bounds.points() * per_point + 0.5 * (self.operands.terms() * bounds.columns().max(16)) as f64)
    }

    /// About how much memory `interpolate` needs.
    pub fn bytes(&self, bounds: &Bounds) -> f64 {
        let wide = if self.likely_bits() > 80.0 { 64.0 + self.likely_bits() / 4.0 } else { 0.0 };
        bounds.bytes() + bounds.points() * (Staircase::POINT_BYTES + wide)
    }

    /// The quotient, checked.
    pub fn interpolate(&self, bounds: Bounds, ctx: &Context) -> Result<Poly> {
        let mut inputs = self.operands.inputs();
        inputs.extend(self.divisors.iter().map(|divisor| Input { poly: divisor.base.clone(), splits: Vec::new() }));
        let target = Target { splits: Vec::new(), homogenizer: self.grid.homogenizer.clone() };
        let check = |candidate: &Poly| {
            let factors = [self.divisors, &[Power { base: candidate.clone(), exponent: 1 }]].concat();
            Ok(self.operands.is_product(&factors, ctx)?)
        };
        let mut first = Some(bounds);
        retry("an interpolated resultant", |_| {
            let bounds = first.take().map_or_else(|| self.bounds(ctx), Ok)?;
            // Listing the staircase leaves a core free to prepare the check.
            let (staircase, prepared) = rayon::join(|| bounds.staircase(ctx), || self.operands.coefficients(ctx));
            let staircase = prepared.and(staircase)?;
            let image = || {
                let lanes = Lanes::draw(ctx);
                let rule = |inputs: &[&[Batch]]| Ok(vec![values(inputs, self.divisors, lanes)?]);
                let poly = staircase.interpolate(&inputs, &rule, &target, lanes, ctx)?;
                Ok(Image { poly, field: lanes.field() })
            };
            reconstruct(Scaling::Exact, self.operands.factor_bits_bound(), image, check, ctx)
        })
    }
}
