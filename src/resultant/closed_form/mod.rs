//! Resultants by exact arithmetic on the coefficients, which suits sparse results.
//!
//! The resultant is the determinant of the Sylvester matrix with the rows of the first operand first, and 0 if an
//! operand is zero. An operand of degree 1 or 2 has a formula; small matrices are expanded by minors; and the rest go
//! to the subresultant sequence. Only the powers of the variable that occur are stored.

mod bezout;
mod cost;
mod low_degree;
mod subresultant;
#[cfg(test)]
mod tests;

use num_integer::Integer;

pub use cost::cost;

use crate::base::{Context, Result};
use crate::poly::{Poly, Power, Var};

/// A polynomial in the eliminated variable: its nonzero coefficients (`base`) by descending `exponent`.
#[derive(Clone)]
struct Operand(Vec<Power<Poly>>);

impl Operand {
    fn new(poly: &Poly, var: &Var, ctx: &Context) -> Result<Self> {
        let parts = poly.split(std::slice::from_ref(var), ctx)?;
        Ok(Self(parts.into_iter().map(|(exponents, base)| Power { base, exponent: exponents[0] }).collect()))
    }

    fn degree(&self) -> u32 {
        self.0[0].exponent
    }

    fn lead(&self) -> &Poly {
        &self.0[0].base
    }

    /// The coefficient of a power, unless it is zero.
    fn get(&self, exponent: u32) -> Option<&Poly> {
        self.0.binary_search_by(|part| exponent.cmp(&part.exponent)).ok().map(|index| &self.0[index].base)
    }

    fn coefficient(&self, exponent: u32) -> Poly {
        self.get(exponent).cloned().unwrap_or_else(Poly::zero)
    }
}

/// A way to the resultant of operands of positive degree, the higher first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Linear,
    Quadratic,
    Bezout,
    Subresultant,
}

impl Method {
    /// The choice for degrees `high` and `low`, where the first operand has `parts` nonzero coefficients and the
    /// coefficients hold `vars` variables. Divisions grow dearer with more variables, and minors with the degree.
    fn choose(high: u32, low: u32, parts: usize, vars: usize) -> Self {
        match (low, vars) {
            (1, _) => Self::Linear,
            (2, _) if parts <= low_degree::DIRECT_PARTS || (vars > 0 && high <= low_degree::RECURRENCE_DEGREE) => {
                Self::Quadratic
            }
            (3.., 1..) if high as usize <= (4 + 2 * vars).min(14) => Self::Bezout,
            _ => Self::Subresultant,
        }
    }

    fn run(self, f: &Operand, g: &Operand, ctx: &Context) -> Result<Poly> {
        match self {
            Self::Linear => low_degree::linear(f, g, ctx),
            Self::Quadratic => low_degree::quadratic(f, g, ctx),
            Self::Bezout => bezout::resultant(f, g, ctx),
            Self::Subresultant => subresultant::resultant(f, g, ctx),
        }
    }
}

/// The operands with the higher degree first, or at equal degrees the longer, and whether that swapped them.
fn ordered<'a>(f: &'a Poly, g: &'a Poly, var: &Var) -> (&'a Poly, &'a Poly, bool) {
    if (f.degree_in(var), f.len()) >= (g.degree_in(var), g.len()) { (f, g, false) } else { (g, f, true) }
}

/// The determinant of the Sylvester matrix of `f` and `g` in `var`, with the rows of `f` first.
pub fn resultant(f: &Poly, g: &Poly, var: &Var, ctx: &Context) -> Result<Poly> {
    let (f, g, swapped) = ordered(f, g, var);
    if f.is_zero() || g.is_zero() {
        return Ok(Poly::zero());
    } else if g.degree_in(var) == 0 {
        return g.pow(f.degree_in(var).into(), ctx);
    }
    let vars = crate::poly::var::union(f.vars().iter().chain(g.vars())).len() - 1;
    let (mut f, mut g) = (Operand::new(f, var, ctx)?, Operand::new(g, var, ctx)?);
    if f.get(0).is_none() && g.get(0).is_none() {
        return Ok(Poly::zero());
    }
    if swapped && f.degree().is_odd() && g.degree().is_odd() {
        // The swap changes the sign, and so does negating an operand that has an odd number of rows.
        g.0.iter_mut().for_each(|part| part.base = part.base.neg());
    }
    // For polynomials in the k-th power of the variable, each root counts k times.
    let step = f.0.iter().chain(&g.0).fold(0, |step: u32, part| step.gcd(&part.exponent));
    f.0.iter_mut().chain(&mut g.0).for_each(|part| part.exponent /= step);
    Method::choose(f.degree(), g.degree(), f.0.len(), vars).run(&f, &g, ctx)?.pow(step.into(), ctx)
}
