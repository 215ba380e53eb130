//! A resultant divided by known factors, interpolated from its values, so that the resultant itself is never built.

use super::extent::Extent;
use super::grid::{Axes, Bounds, Homogenizer, Input, Staircase, Target};
use super::operands::Operands;
use crate::base::attempt::{Attempt, Miss, retry};
use crate::base::{Context, Result};
use crate::modular::kernels::WIDTH;
use crate::modular::{Batch, Field, Lanes};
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
        Self::without(&|_| false, extent, operands)
    }

    /// The grid that has no axis for the variables at the indices that `is_left_out` picks, whose degrees are 0.
    pub fn without(is_left_out: &dyn Fn(usize) -> bool, extent: &Extent, operands: &Operands) -> Self {
        let fixed = extent.highest().filter(|_| operands.is_homogeneous());
        let mut order: Vec<usize> = (0..operands.vars.len()).filter(|&i| Some(i) != fixed && !is_left_out(i)).collect();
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

    /// About how many nanoseconds one core needs for `interpolate`.
    pub fn cost(&self, bounds: &Bounds) -> f64 {
        // These weights are empirical. They only choose between two ways to one result, so a small factor does no harm.
        const SETTING_UP: f64 = 1e5;
        const PER_POINT: f64 = 60.0;
        const PER_COEFFICIENT: f64 = 6.0;
        const PER_EUCLID_PRODUCT: f64 = 1.5;
        const PER_DIFFERENCE: f64 = 0.5;
        const PER_EARLIER_PRIME: f64 = 150.0;
        const PER_TERM_AND_COLUMN: f64 = 0.5;

        let operands = self.operands;
        let [m, n] = operands.orders().map(f64::from);
        let primes = (operands.likely_bits() / f64::from(Field::BITS)).ceil().max(1.0);
        // At a point, Euclid's algorithm takes about m·n products, and interpolating takes as many as an axis is long.
        let univariate = PER_COEFFICIENT * (m + n) + PER_EUCLID_PRODUCT * m * n;
        let axis_length = |var| operands.over_rows(|poly| poly.degree_in(var).into());
        let interpolation = PER_DIFFERENCE * self.grid.axes.vars.iter().map(axis_length).sum::<f64>();
        // A second prime means coefficients of several words, whose cost levels off.
        let joining = PER_EARLIER_PRIME * (primes - 1.0).min(20.0);
        let evaluation = PER_TERM_AND_COLUMN * (operands.terms() * bounds.columns().max(WIDTH)) as f64;
        primes * (SETTING_UP + evaluation + bounds.points() * (PER_POINT + univariate + interpolation + joining))
    }

    /// About how much memory `interpolate` needs.
    pub fn bytes(&self, bounds: &Bounds) -> f64 {
        // The likely size is on the high side. Well past a word, each point holds two big integers while primes are joined.
        let bits = self.operands.likely_bits();
        let wide = if bits > 80.0 { 2.0 * (size_of::<num_bigint::BigInt>() as f64 + bits / 8.0) } else { 0.0 };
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
            let mut image = || {
                let lanes = Lanes::draw(ctx);
                let rule = |inputs: &[&[Batch]]| Ok(vec![values(inputs, self.divisors, lanes)?]);
                let poly = staircase.interpolate(&inputs, &rule, &target, lanes, ctx)?;
                Ok(Image { residues: poly, field: lanes.field() })
            };
            reconstruct(Scaling::Exact, self.operands.factor_bits_bound(), &mut image, &check, ctx)
        })
    }
}
