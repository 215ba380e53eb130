//! Powers, by the cheapest of squaring, repeated multiplication and J. C. P. Miller's recurrence.
//!
//! The recurrence (Knuth, TAOCP 2, section 4.7) reads `f g' = n f' g` for `g = f^n` coefficient by coefficient in one
//! variable. Each coefficient of `g` is then a short sum of products, over the leading coefficient of `f`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::accumulator::multiply;
use super::build::{Terms, checked_degree};
use super::coefficients::{ensure_bits, integer_bytes};
use super::growth::Growth;
use super::{Coefficients, Layout, Poly, Var};
use crate::base::logarithm::log2;
use crate::base::{Context, Result};

/// The time of one operation on tiny polynomials, in products of terms.
const OPERATION: f64 = 100.0;

impl Poly {
    /// `self` to the power `exponent`; 1 if that is 0. A power that cannot fit is refused before any work.
    pub fn pow(&self, exponent: u64, ctx: &Context) -> Result<Self> {
        match exponent {
            0 => return Ok(Self::one()),
            _ if exponent == 1 || self.is_zero() => return Ok(self.clone()),
            2 => return self.mul(self, ctx),
            _ => self.ensure_power(exponent, ctx)?,
        }
        if self.len() == 1 {
            return self.term_power(exponent, ctx);
        }
        let (growth, n, terms) = (Growth::of(self), exponent as f64, self.len() as f64);
        // Squaring multiplies long coefficients by long ones, where the others multiply long by short.
        let squaring = growth.terms(n / 2.0).powi(2) / 2.0 * (1.0 + n * self.numerators().log_norm() / 256.0);
        let repeating = terms * growth.terms(n) * n / 4.0 + n * OPERATION;
        if exponent >= 8
            && let Some(series) = Series::new(self, exponent, ctx)?
            && series.operations() * OPERATION + 4.0 * terms * growth.terms(n) < squaring.min(repeating)
        {
            return series.power(ctx);
        }
        if repeating < squaring {
            return (1..exponent).try_fold(self.clone(), |power, _| power.mul(self, ctx));
        }
        let square = self.pow(exponent / 2, ctx)?.pow(2, ctx)?;
        if exponent.is_odd() { square.mul(self, ctx) } else { Ok(square) }
    }

    /// Fails if the power's exponents, coefficients or estimated size are past the limits.
    pub(crate) fn ensure_power(&self, exponent: u64, ctx: &Context) -> Result<()> {
        let n = exponent as f64;
        let degree = |(var, &degree)| checked_degree(var, u128::from(degree) * u128::from(exponent));
        let degrees: Vec<u32> = self.vars().iter().zip(self.degrees()).map(degree).collect::<Result<_>>()?;
        let bits = n * self.numerators().log_norm();
        ensure_bits(bits.max(n * log2(self.denominator())))?;
        if self.len() > 1 && exponent > 1 {
            let terms = Growth::of(self).terms(n).min(degrees.iter().map(|&d| f64::from(d) + 1.0).product());
            let term_bytes = 8.0 * Layout::new(&degrees).words() as f64 + integer_bytes(0.75 * bits);
            ctx.ensure_memory(terms * term_bytes, || format!("a power of about {terms:.1e} terms"))?;
        }
        Ok(())
    }

    fn term_power(&self, exponent: u64, ctx: &Context) -> Result<Self> {
        let degrees: Vec<u32> = self.degrees().iter().map(|&degree| (u64::from(degree) * exponent) as u32).collect();
        let layout = Layout::new(&degrees);
        let mut keys = vec![0; layout.words()];
        layout.pack(&degrees, &mut keys);
        let numerators = Coefficients::Big(vec![integer_power(&self.numerators().at(0), exponent, ctx)?]);
        Ok(Terms { keys, numerators }.finish(self.vars(), &layout, integer_power(self.denominator(), exponent, ctx)?))
    }
}

/// A power of a nonzero integer, whose size has been checked.
fn integer_power(base: &BigInt, exponent: u64, ctx: &Context) -> Result<BigInt> {
    if base.is_one() {
        return Ok(BigInt::one());
    }
    let twos = base.trailing_zeros().unwrap_or(0);
    let (odd, mut power) = (base >> twos, BigInt::one());
    for bit in (0..=exponent.ilog2()).rev() {
        power = multiply(&power, &power, ctx)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, &odd, ctx)?;
        }
    }
    Ok(power << (twos * exponent))
}

/// A polynomial as a series in falling powers of a variable, whose leading coefficient is a single term.
struct Series {
    var: Var,
    degree: u64,
    /// The greatest common divisor of the gaps between exponents.
    step: u64,
    /// The coefficients, each with its number of steps from the top.
    parts: Vec<(u64, Poly)>,
    exponent: u64,
}

impl Series {
    fn new(poly: &Poly, exponent: u64, ctx: &Context) -> Result<Option<Self>> {
        let is_top = |index: usize, term: usize| poly.exponent(term, index) == poly.degrees()[index];
        let suits = |&index: &usize| (0..poly.len()).filter(|&term| is_top(index, term)).nth(1).is_none();
        // The sums of the recurrence have the degrees of the next power.
        let has_room = poly.degrees().iter().all(|&d| u64::from(d) * (exponent + 1) <= u32::MAX.into());
        let best = (0..poly.vars().len()).filter(suits).min_by_key(|&index| poly.degrees()[index]);
        let Some(index) = best.filter(|_| has_room) else { return Ok(None) };
        let (var, degree) = (poly.vars()[index].clone(), u64::from(poly.degrees()[index]));
        let parts = poly.split(std::slice::from_ref(&var), ctx)?;
        let step = parts.iter().fold(0, |step: u64, part| step.gcd(&(degree - u64::from(part.0[0]))));
        let parts = parts.into_iter().map(|(power, part)| ((degree - u64::from(power[0])) / step, part)).collect();
        Ok(Some(Self { var, degree, step, parts, exponent }))
    }

    /// The number of steps from the top of the power to its bottom.
    fn length(&self) -> u64 {
        self.exponent * self.parts.last().map_or(0, |part| part.0)
    }

    fn operations(&self) -> f64 {
        self.length() as f64 * (self.parts.len() + 4) as f64
    }

    fn power(&self, ctx: &Context) -> Result<Poly> {
        let lead = &self.parts[0].1;
        let mut coefficients = vec![lead.pow(self.exponent, ctx)?];
        for k in 1..=self.length() {
            let pair = |(i, part): &(u64, Poly)| {
                let weight = i128::from(self.exponent + 1) * i128::from(*i) - i128::from(k);
                (part.scale(&BigRational::from_integer(weight.into())), coefficients[(k - i) as usize].clone())
            };
            let pairs: Vec<_> = self.parts[1..].iter().take_while(|part| part.0 <= k).map(pair).collect();
            let divisor = lead.scale(&BigRational::from_integer(k.into()));
            let next = Poly::sum_of_products(&pairs, ctx)?.div_exact(&divisor, ctx)?;
            coefficients.push(next.expect("the recurrence divides exactly"));
            if k % 1024 == 0 {
                ctx.ensure_memory(8e6, || format!("a power of over {k} terms"))?;
            }
        }
        let var = Poly::var(self.var.clone());
        let power = |(k, coefficient)| Ok((coefficient, var.pow(self.degree * self.exponent - k * self.step, ctx)?));
        Poly::sum_of_products(&(0..).zip(coefficients).map(power).collect::<Result<Vec<_>>>()?, ctx)
    }
}
