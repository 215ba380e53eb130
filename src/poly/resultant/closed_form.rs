//! Resultants as formulas in the coefficients.

use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, Var};

/// The determinant of the Sylvester matrix of `f` and `g` in `var`, with the rows of `f` first.
pub fn resultant(f: &Poly, g: &Poly, var: &Var, ctx: &Context) -> Result<Poly> {
    if f.is_zero() || g.is_zero() {
        return Ok(Poly::zero());
    }
    let (f, g) = (f.coefficients_in(var, ctx)?, g.coefficients_in(var, ctx)?);
    let size = f.len() + g.len() - 2;
    let mut minors = std::collections::BTreeMap::from([(0u128, Poly::one())]);
    for (row, shift) in (0..g.len() - 1).map(|s| (&f, s)).chain((0..f.len() - 1).map(|s| (&g, s))) {
        let mut next = std::collections::BTreeMap::new();
        for (used, minor) in &minors {
            for (column, entry) in (shift..size).zip(row.iter().rev()).filter(|(c, _)| used >> c & 1 == 0) {
                let entry = if (used >> column).count_ones() % 2 == 1 { entry.neg() } else { entry.clone() };
                let sum = next.entry(used | 1 << column).or_insert_with(Poly::zero);
                *sum = sum.add(&entry.mul(minor, ctx)?, ctx)?;
            }
        }
        minors = next;
    }
    Ok(minors.into_values().next().unwrap_or_else(Poly::zero))
}

/// About how many nanoseconds [`resultant`] takes on one core.
pub fn cost(f: &Poly, g: &Poly, var: &Var, _: &Context) -> Result<f64> {
    Ok((f.len() as f64).powf(g.degree_in(var).into()) * (g.len() as f64).powf(f.degree_in(var).into()))
}
