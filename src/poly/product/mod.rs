//! Products.

use super::build::{Terms, checked_degree};
use super::{Layout, Poly, var};
use crate::context::Context;
use crate::error::Result;

impl Poly {
    /// `self * other`.
    pub fn mul(&self, other: &Self, ctx: &Context) -> Result<Self> {
        let vars = var::union(self.vars().iter().chain(other.vars()));
        let degree = |v| checked_degree(v, u128::from(self.degree_in(v)) + u128::from(other.degree_in(v)));
        let layout = Layout::new(&vars.iter().map(degree).collect::<Result<Vec<_>>>()?);
        ctx.ensure_memory(40.0 * self.len() as f64 * other.len() as f64, || "a product".into())?;
        let (left, right) = (self.keys_in(&vars, &layout), other.keys_in(&vars, &layout));
        let mut terms = Terms::default();
        for (i, a) in left.chunks(layout.words()).enumerate() {
            terms.numerators.append(&mut other.numerators().scaled(&self.numerators().get(i), &1.into()));
            terms.keys.extend(right.iter().zip(a.iter().cycle()).map(|(a, b)| a + b));
        }
        Ok(terms.sorted(layout.words()).finish(&vars, &layout, self.denominator() * other.denominator()))
    }

    /// The sum of the products of the `pairs`.
    pub fn sum_of_products(pairs: &[(Self, Self)], ctx: &Context) -> Result<Self> {
        pairs.iter().try_fold(Self::zero(), |sum, (a, b)| sum.add(&a.mul(b, ctx)?, ctx))
    }

    /// The product of all `factors`.
    pub fn product(factors: &[Self], ctx: &Context) -> Result<Self> {
        factors.iter().try_fold(Self::one(), |product, factor| product.mul(factor, ctx))
    }
}
