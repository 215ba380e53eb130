//! Products and sums of products.
//!
//! Each term of a shorter operand times the longer operand is a *row*, whose monomials descend. The output is cut into
//! ranges of monomials, and a range takes one stretch of each row. Its products are summed in a table that fits the
//! cache, a dense array, a window of one or a hash table, and leave it in order. So the output is written once, and the ranges go to
//! different cores (Gastineau and Laskar, 2013).

mod dense;
mod hashed;
mod plan;
mod rows;
mod schedule;
#[cfg(test)]
mod tests;
mod windows;

use std::collections::VecDeque;

use num_traits::One;

use super::accumulator::multiply;
use super::build::Terms;
use super::coefficients::ensure_bits;
use super::{Coefficients, Poly};
use crate::base::{Context, Result};
use plan::Plan;

/// The size of a sum of products, found without computing it.
pub(crate) struct Forecast {
    /// The number of products of terms.
    pub products: f64,
    /// About the number of monomials that they fall on.
    pub monomials: f64,
}

impl Poly {
    /// `self * other`.
    pub fn mul(&self, other: &Self, ctx: &Context) -> Result<Self> {
        Self::sum_of_products(&[(self.clone(), other.clone())], ctx)
    }

    /// The sum of the products of the `pairs`. No product is built on its own.
    pub fn sum_of_products(pairs: &[(Self, Self)], ctx: &Context) -> Result<Self> {
        ctx.check()?;
        let pairs = plan::ordered(pairs);
        match pairs[..] {
            [] => Ok(Self::zero()),
            [(one, other)] | [(other, one)] if one.is_one() => Ok(other.clone()),
            [(term, other)] if term.len() == 1 => other.times_term(term, ctx),
            _ => {
                let plan = Plan::new(&pairs, ctx)?;
                plan.run(plan.method(), ctx)
            }
        }
    }

    /// The product of all `factors`; 1 if there are none.
    pub fn product(factors: &[Self], ctx: &Context) -> Result<Self> {
        if factors.iter().any(Self::is_zero) {
            return Ok(Self::zero());
        }
        // Single terms pair off, which keeps their numbers balanced. Longer factors go one by one into the product,
        // which for sparse polynomials is less work than a balanced tree (Gentleman, 1972).
        let (mut terms, mut others): (VecDeque<_>, VecDeque<_>) = factors.iter().cloned().partition(|f| f.len() == 1);
        while let Some(first) = terms.pop_front() {
            match terms.pop_front() {
                Some(second) => terms.push_back(first.mul(&second, ctx)?),
                None => others.push_back(first),
            }
        }
        others.make_contiguous().sort_by_key(Self::len);
        others.iter().try_fold(Self::one(), |product, factor| product.mul(factor, ctx))
    }

    /// How large [`Poly::sum_of_products`] would be.
    pub(crate) fn forecast(pairs: &[(Self, Self)], ctx: &Context) -> Result<Forecast> {
        Plan::new(&plan::ordered(pairs), ctx)?.forecast(ctx)
    }

    /// The product with a single term, which keeps the order.
    fn times_term(&self, term: &Self, ctx: &Context) -> Result<Self> {
        let (vars, degrees) = plan::degrees(&[(term, self)])?;
        let layout = super::Layout::new(&degrees);
        ctx.ensure_memory((8 * layout.words() * self.len()) as f64, || format!("a product of {} terms", self.len()))?;
        let factor = term.numerators().at(0);
        let numerators = if factor.bits() < 1 << 14 {
            self.numerators_times(&factor, ctx)?.into_owned()
        } else {
            self.ensure_multiple(&factor, ctx)?;
            let product = |index| multiply(&self.numerators().at(index), &factor, ctx);
            Coefficients::Big((0..self.len()).map(product).collect::<Result<_>>()?)
        };
        let mut keys = self.keys_in(&vars, &layout).into_owned();
        keys.iter_mut().zip(term.keys_in(&vars, &layout).iter().cycle()).for_each(|(word, more)| *word += more);
        Ok(Terms { keys, numerators }.finish(&vars, &layout, denominator(term, self, ctx)?))
    }
}

/// The product of the denominators.
fn denominator(a: &Poly, b: &Poly, ctx: &Context) -> Result<num_bigint::BigInt> {
    if a.denominator().is_one() {
        return Ok(b.denominator().clone());
    }
    ensure_bits((a.denominator().bits() + b.denominator().bits() - 1) as f64)?;
    multiply(a.denominator(), b.denominator(), ctx)
}
