//! A resultant divided by known factors, interpolated from its values, so that the resultant itself is never built.

use super::extent::Extent;
use super::grid::{Axes, Bounds, Homogenizer, Input, Staircase, Target};
use super::hull::{self, Fixed, Hull};
use super::operands::Operands;
use super::{POINTS_PER_TERM, describe_size};
use crate::base::attempt::{Attempt, Miss, retry};
use crate::base::{Context, Result, workers};
use crate::modular::kernels::{Block, WIDTH};
use crate::modular::{Field, Lanes};
use crate::poly::image::{Image, Scaling, reconstruct};
use crate::poly::{Poly, Power, Var, var};

/// The resultant of `operands`, less the factors `divisors`.
pub struct Quotient<'a> {
    operands: &'a Operands,
    divisors: &'a [Power<Poly>],
    extent: Extent,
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
        Self::fixing(extent.highest().filter(|_| operands.is_homogeneous()), is_left_out, extent, operands)
    }

    /// The same with the variable at the index `fixed` set to 1.
    fn fixing(fixed: Option<usize>, is_left_out: &dyn Fn(usize) -> bool, extent: &Extent, operands: &Operands) -> Self {
        let mut order: Vec<usize> = (0..operands.vars.len()).filter(|&i| Some(i) != fixed && !is_left_out(i)).collect();
        // Putting in a variable shrinks the operands most where their degree is high, so those go first.
        let largest = operands.largest();
        order.sort_by_key(|&i| (extent.degrees[i] > 0, std::cmp::Reverse(largest.degree_in(&operands.vars[i]))));
        let degrees: Vec<u32> = order.iter().map(|&i| extent.degrees[i]).collect();
        let vars = order.iter().map(|&i| operands.vars[i].clone()).collect();
        Self {
            axes: Axes::new(vars, &degrees, extent.total.into()),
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

/// Sets `out` to the quotient's values, from the coefficients of the two operands and then the values of the `divisors`.
pub fn values(inputs: &[&[&[Block]]], divisors: &[Power<Poly>], out: &mut [Block], lanes: Lanes) -> Attempt<()> {
    let powers = inputs[2..].iter().zip(divisors).map(|(value, d)| lanes.pow(value[0], d.exponent.into()));
    let divisor = powers.reduce(|a, b| lanes.mul(&a, &b));
    lanes.resultant_over(out, inputs[0], inputs[1], divisor.as_deref()).ok_or(Miss::Unlucky)
}

impl<'a> Quotient<'a> {
    /// `extent` is the whole resultant's.
    pub fn new(operands: &'a Operands, extent: &Extent, divisors: &'a [Power<Poly>]) -> Self {
        let extent = extent.without(divisors, operands);
        Self { operands, divisors, grid: Grid::new(&extent, operands), extent }
    }

    /// Probes for a set that holds the quotient's exponents. An unlucky probe gives one too small, and the check fails.
    pub fn bounds(&self, ctx: &Context) -> Result<Bounds> {
        let degrees_in = |subsets: &[Vec<usize>]| {
            self.operands.quotient_degrees(&self.grid.indices(subsets, self.operands), self.divisors, ctx)
        };
        retry("the bounds on a resultant", |_| Bounds::new(self.grid.axes.clone(), degrees_in, ctx))
    }

    /// The variables that the quotient has, if its degrees in all their subsets take fewer nanoseconds than `allowed`.
    fn hull_vars(&self, allowed: f64) -> Option<Vec<Var>> {
        const PER_LINE: f64 = 5000.0;
        const PER_SQUARED_DEGREE: f64 = 2.0;
        let all = self.operands.vars.iter().zip(&self.extent.degrees);
        let vars = Vec::from_iter(all.filter(|(_, degree)| **degree > 0).map(|(var, _)| var.clone()));
        let cost = (vars.len() as f64).exp2() * (PER_LINE + PER_SQUARED_DEGREE * self.operands.degree_bound().powi(2));
        (self.operands.is_homogeneous() && hull::VARIABLES.contains(&vars.len()) && cost < allowed).then_some(vars)
    }

    /// Moves to the smallest of several grids, if the search costs little beside the work within `bounds`. The choice of
    /// the variable that is set to 1, and of the inner ones, can halve the points.
    pub fn tighten(&mut self, bounds: Bounds, ctx: &Context) -> Result<Bounds> {
        const SHARE: f64 = 0.05;
        let Some(vars) = self.hull_vars(SHARE * self.cost(&bounds)) else { return Ok(bounds) };
        let (hull, free) = (Hull::of_quotient(self.operands, self.divisors, &vars, &[], ctx)?, Fixed::new([]));
        let degree = |subset: &[Var]| hull.most(var::positions(subset, &vars).flatten().map(|at| 1 << at).sum(), &free);
        let candidates = workers::map(vars.len(), &|at| {
            let grid = Grid::fixing(Some(self.operands.index(&vars[at])), &|_| false, &self.extent, self.operands);
            let axes = grid.axes.tightest(&[&vars[..at], &vars[at + 1..]].concat(), degree);
            let of_axes =
                |subset: &Vec<usize>| degree(&Vec::from_iter(subset.iter().map(|&axis| axes.vars[axis].clone())));
            let bounds = Bounds::new(axes.clone(), |subsets| Result::Ok(subsets.iter().map(of_axes).collect()), ctx)?;
            Result::Ok((Grid { axes, homogenizer: grid.homogenizer }, bounds))
        })?;
        let best = candidates.into_iter().min_by(|a, b| a.1.points().total_cmp(&b.1.points()));
        let Some((grid, tighter)) = best.filter(|best| best.1.points() < bounds.points()) else { return Ok(bounds) };
        self.grid = grid;
        Ok(tighter)
    }

    /// Refuses the quotient if the `bytes` for its terms do not fit. The `points` of its staircase can be twenty times
    /// the terms, so before it is refused they are estimated better, from its degrees in all subsets.
    pub fn ensure_room(&self, points: f64, bytes: &dyn Fn(f64) -> f64, ctx: &Context) -> Result<()> {
        const PATIENCE: f64 = 2e9;
        let mut terms = points / POINTS_PER_TERM;
        if ctx.ensure_memory(bytes(terms), String::new).is_ok() {
            return Ok(());
        } else if let Some(vars) = self.hull_vars(PATIENCE) {
            terms = terms
                .min(hull::DENSITY * Hull::of_quotient(self.operands, self.divisors, &vars, &[], ctx)?.points(ctx)?);
        }
        ctx.ensure_memory(bytes(terms), || describe_size("a polynomial of degree", self.extent.total, terms))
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
                let rule = |inputs: &[&[&[Block]]], out: &mut [Block]| values(inputs, self.divisors, out, lanes);
                let poly = staircase.interpolate(&inputs, &rule, &target, lanes, ctx)?;
                Ok(Image { residues: poly, field: lanes.field() })
            };
            reconstruct(Scaling::Exact, self.operands.factor_bits_bound(), &mut image, &check, ctx)
        })
    }
}
