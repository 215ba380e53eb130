//! Resultants that are expanded only when their terms are needed, and whose factors are built one by one.
//!
//! This file chooses among the methods, by estimated cost: the sparse closed forms, or interpolation. A small resultant
//! is simply expanded. A large one answers questions about its degrees and factors by probing.

mod addition;
mod black_box_hensel;
mod check;
pub mod closed_form;
mod discriminant;
pub mod extent;
mod factoring;
pub mod grid;
pub mod hull;
mod lazy;
pub mod operands;
mod plane;
mod probe;
pub mod quotient;
mod section;
mod storage;
mod sum;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use extent::Extent;
use factoring::Factoring;
pub use lazy::Lazy;
use operands::Operands;
use quotient::Quotient;
pub use storage::{CacheSlot, OnDisk};

use crate::base::{Context, EngineError, Result, workers};
use crate::modular::Field;
use crate::poly::order::Degrees;
use crate::poly::{Poly, Power, Var};

/// A resultant whose closed form takes fewer nanoseconds than this is expanded without a second thought.
const TRIVIAL_COST: f64 = 3e5;

/// About how many times the closed form's cost it takes to divide its result by known factors as well.
const DIVISION_COST: f64 = 4.0;

/// The value in `cell`, computed if it is not there. The work runs outside the cell's lock, since it is parallel.
fn remember<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

/// About how many points of a staircase there are for a term, if the polynomial is dense enough to be interpolated.
const POINTS_PER_TERM: f64 = 3.0;

/// The memory of a term whose monomial and coefficient are a word each.
const TERM_BYTES: f64 = 16.0;

/// Names a polynomial in a refusal.
fn describe_size(what: &str, degree: u32, terms: f64) -> String {
    format!("{what} {degree}, with an estimated {terms:.1e} terms,")
}

/// The way to a resultant's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Whichever of the others is estimated to be quicker.
    Cheapest,
    /// Multiply out a formula in the operands' coefficients, and factor the expanded result.
    #[cfg(test)]
    ClosedForm,
    /// Evaluate and interpolate, and probe for factors.
    Interpolation,
}

/// The Sylvester determinant of two polynomials in one variable, with the first one's rows first.
pub struct Resultant {
    given: [Poly; 2],
    /// The normalised operands. The resultant is a constant times theirs.
    pub operands: Operands,
    method: Method,
    closed_cost: OnceLock<f64>,
    extent: OnceLock<Option<Extent>>,
    expanded: OnceLock<Poly>,
    factoring: OnceLock<Factoring>,
}

impl Resultant {
    pub fn new(f: Poly, g: Poly, var: Var, method: Method) -> Self {
        Self {
            operands: Operands::new([f.normalized(), g.normalized()], var),
            given: [f, g],
            method,
            closed_cost: OnceLock::new(),
            extent: OnceLock::new(),
            expanded: OnceLock::new(),
            factoring: OnceLock::new(),
        }
    }

    fn closed_cost(&self, ctx: &Context) -> Result<f64> {
        let [f, g] = &self.operands.polys;
        remember(&self.closed_cost, || closed_form::cost(f, g, &self.operands.var, ctx)).copied()
    }

    /// Whether the resultant is treated as a function to evaluate.
    fn is_evaluated(&self, ctx: &Context) -> Result<bool> {
        let possible = !self.operands.orders().contains(&0) && self.operands.can_evaluate();
        Ok(match self.method {
            Method::Cheapest => possible && self.closed_cost(ctx)? > TRIVIAL_COST,
            #[cfg(test)]
            Method::ClosedForm => false,
            Method::Interpolation => possible,
        })
    }

    fn extent(&self, ctx: &Context) -> Result<Option<&Extent>> {
        Ok(remember(&self.extent, || workers::among(|| Extent::of_resultant(&self.operands, ctx)))?.as_ref())
    }

    /// The terms, if they have been computed.
    pub fn expanded(&self) -> Option<&Poly> {
        self.expanded.get()
    }

    /// The terms.
    pub fn expand(&self, ctx: &Context) -> Result<&Poly> {
        remember(&self.expanded, || {
            if self.operands.orders().contains(&0) {
                return closed_form::resultant(&self.given[0], &self.given[1], &self.operands.var, ctx);
            }
            let ([f, g], [m, n]) =
                (self.given.each_ref().map(|poly| Poly::constant(poly.content())), self.operands.orders());
            let scale = f.pow(n.into(), ctx)?.mul(&g.pow(m.into(), ctx)?, ctx)?;
            let whole = || self.by_factors(ctx)?.map_or_else(|| self.quotient(&[], ctx), Ok);
            let poly = if self.is_evaluated(ctx)? { workers::among(whole) } else { whole() }?;
            if scale.is_one() { Ok(poly) } else { poly.mul(&scale, ctx) }
        })
    }

    /// The resultant of the normalised operands, divided by some of its factors.
    pub fn quotient(&self, divisors: &[Power<Poly>], ctx: &Context) -> Result<Poly> {
        if self.is_evaluated(ctx)? {
            let Some(extent) = self.extent(ctx)? else { return Ok(Poly::zero()) };
            let mut quotient = Quotient::new(&self.operands, extent, divisors);
            let bounds = quotient.bounds(ctx)?;
            let closed = self.closed_cost(ctx)? * if divisors.is_empty() { 1.0 } else { DIVISION_COST };
            if self.method == Method::Interpolation || quotient.cost(&bounds) < closed {
                let bounds = quotient.tighten(bounds, ctx)?;
                quotient.ensure_room(bounds.points(), &|_| quotient.bytes(&bounds), ctx)?;
                return quotient.interpolate(bounds, ctx);
            }
            // A closed form makes at most one term for every few nanoseconds of its work.
            quotient.ensure_room(bounds.points().min(closed / 10.0), &|terms| terms * TERM_BYTES, ctx)?;
        }
        self.by_closed_form(divisors, ctx)
    }

    fn by_closed_form(&self, divisors: &[Power<Poly>], ctx: &Context) -> Result<Poly> {
        let unverified = || EngineError::Unverified { what: "a resultant's closed form" };
        let [f, g] = &self.operands.polys;
        ctx.phase("multiplying", 0);
        let mut poly = closed_form::resultant(f, g, &self.operands.var, ctx)?;
        for divisor in divisors {
            poly = poly.div_exact(&divisor.base.pow(divisor.exponent.into(), ctx)?, ctx)?.ok_or_else(unverified)?;
        }
        let factors = [divisors, &[Power { base: poly.clone(), exponent: 1 }]].concat();
        if self.operands.can_check() && !self.operands.is_product(&factors, ctx)? {
            Err(unverified())
        } else {
            Ok(poly)
        }
    }

    /// The resultant's degrees, if it is not expanded and need not be. The inner value is `None` for zero.
    fn probed_extent(&self, ctx: &Context) -> Result<Option<Option<&Extent>>> {
        (self.expanded().is_none() && self.is_evaluated(ctx)?).then(|| self.extent(ctx)).transpose()
    }

    /// The degrees, without expanding a large resultant.
    pub fn degrees(&self, ctx: &Context) -> Result<Degrees> {
        Ok(match self.probed_extent(ctx)? {
            Some(Some(extent)) => self.named(extent),
            Some(None) => Degrees::of(&Poly::zero()),
            None => Degrees::of(self.expand(ctx)?),
        })
    }

    fn named(&self, extent: &Extent) -> Degrees {
        let all = self.operands.vars.iter().cloned().zip(extent.degrees.iter().copied());
        Degrees { total: Some(extent.total.into()), each: all.filter(|(_, degree)| *degree > 0).collect() }
    }

    /// Whether the resultant's normalised form is zero at `point`.
    pub fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64, ctx: &Context) -> Result<bool> {
        if !self.is_evaluated(ctx)? {
            return Ok(self.expand(ctx)?.vanishes_at(field, point));
        }
        Ok(self.operands.value(&self.operands.vars.iter().map(point).collect::<Vec<_>>(), field, ctx)? == 0)
    }

    /// Whether the resultant takes different values at two random points, which proves that it is not a constant.
    pub fn is_seen_to_vary(&self, ctx: &Context) -> Result<bool> {
        if self.expanded().is_some() || self.operands.orders().contains(&0) || !self.operands.can_check() {
            return Ok(false);
        }
        let field = Field::random(&mut ctx.generator());
        let value = || self.operands.value(&self.operands.sample(field, ctx), field, ctx);
        Ok(value()? != value()?)
    }

    /// About how much memory the resultant holds now.
    pub fn bytes(&self) -> usize {
        // The operands are held as given, in parts, and as a plan.
        3 * self.given.iter().map(Poly::bytes).sum::<usize>()
            + self.expanded().map_or(0, Poly::bytes)
            + self.factoring.get().map_or(0, Factoring::bytes)
    }
}
