//! Dense polynomials in one variable over the integers: arithmetic, gcds and complete factoring.

mod cyclotomic;
mod divisibility;
mod factor;
mod gcd;
mod hensel;
mod knapsack;
mod lattice;
mod recombine;
pub mod roots;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::base::{Context, EngineError, Result};
use crate::modular::euclid::common_divisor;
use crate::modular::{Field, UniPoly};
pub use divisibility::Dividends;

/// The greatest degree in one variable that gcds and factoring will write out densely.
pub const MAX_DEGREE: usize = 10_000;

/// Refuses a dense polynomial whose degree is past [`MAX_DEGREE`].
pub fn ensure_dense(degree: u64) -> Result<()> {
    if degree <= MAX_DEGREE as u64 {
        return Ok(());
    }
    Err(EngineError::limit(format!("a gcd or factorization of degree {degree} in one variable"), MAX_DEGREE))
}

/// A polynomial over the integers, with its constant term first and no leading zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntPoly(Vec<BigInt>);

impl IntPoly {
    /// The polynomial with these coefficients, constant term first.
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self(vec![BigInt::one()])
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// The leading coefficient; 0 for the zero polynomial.
    pub fn leading(&self) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.last().unwrap_or(&ZERO)
    }

    /// The degree, unless the polynomial is zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The size in bits of the largest coefficient.
    pub fn max_bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The image over `field`.
    pub fn reduce(&self, field: Field) -> UniPoly {
        UniPoly::new(self.0.iter().map(|c| field.of_big(c)).collect())
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub fn primitive(&self) -> Self {
        let content = common_divisor(&self.0) * self.leading().signum();
        if content.is_one() { self.clone() } else { Self(self.0.iter().map(|c| c / &content).collect()) }
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(power, c)| c * power).collect())
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Self {
        let mut difference = self.0.clone();
        difference.resize(self.0.len().max(other.0.len()), BigInt::zero());
        difference.iter_mut().zip(&other.0).for_each(|(a, b)| *a -= b);
        Self::new(difference)
    }

    /// The product.
    pub fn mul(&self, other: &Self, ctx: &Context) -> Result<Self> {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (shift, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            ctx.check()?;
            product[shift..].iter_mut().zip(&other.0).for_each(|(sum, b)| *sum += a * b);
        }
        Ok(Self::new(product))
    }

    /// The quotient, if `divisor` divides this polynomial over the integers.
    pub fn div_exact(&self, divisor: &Self, ctx: &Context) -> Result<Option<Self>> {
        let Some((leading, lower)) = divisor.0.split_last() else { return Ok(None) };
        let (mut rest, bound) = (self.0.clone(), self.factor_bits());
        for shift in (0..rest.len().saturating_sub(lower.len())).rev() {
            ctx.check()?;
            let (quotient, remainder) = rest[shift + lower.len()].div_rem(leading);
            if !remainder.is_zero() || quotient.bits() > bound {
                return Ok(None);
            }
            if !quotient.is_zero() {
                rest[shift..].iter_mut().zip(lower).for_each(|(rest, c)| *rest -= c * &quotient);
            }
            rest[shift + lower.len()] = quotient;
        }
        let quotient = rest.split_off(lower.len().min(rest.len()));
        Ok(rest.iter().all(Zero::is_zero).then_some(Self(quotient)))
    }

    /// Mignotte's bound, in bits, on the coefficients of a factor that is scaled to this leading coefficient.
    fn factor_bits(&self) -> u64 {
        self.max_bits() + self.0.len() as u64 + u64::from((self.0.len() + 1).ilog2())
    }
}
