//! Sums of products of polynomials at a real root, with certain signs and leading bits.
//!
//! Each value is computed with a bound on its error, at ever better approximations to the root. Only one that cannot be
//! told from zero is multiplied out, and then a gcd with the root's polynomial decides whether it is zero.

use std::cell::OnceCell;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::base::{Context, Result};
use crate::numeric::{Ball, Magnitude};
use crate::univariate::IntPoly;
use crate::univariate::roots::{Dyadic, Real, value_at};

/// A sum of products that have equally many factors. A factor is an index into a table of polynomials.
pub struct Formula {
    added: Vec<Vec<usize>>,
    subtracted: Vec<Vec<usize>>,
    /// Its gcd with the polynomial of the roots.
    zeros: OnceCell<IntPoly>,
}

impl Formula {
    pub fn new(added: &[&[usize]], subtracted: &[&[usize]]) -> Self {
        let [added, subtracted] = [added, subtracted].map(|terms| terms.iter().map(|term| term.to_vec()).collect());
        Self { added, subtracted, zeros: OnceCell::new() }
    }

    /// Each product, and whether it is added.
    fn terms(&self) -> impl Iterator<Item = (&Vec<usize>, bool)> {
        self.added.iter().map(|term| (term, true)).chain(self.subtracted.iter().map(|term| (term, false)))
    }

    /// The formula multiplied out, up to sign.
    fn expand(&self, table: &[IntPoly], ctx: &Context) -> Result<IntPoly> {
        self.terms().try_fold(IntPoly::default(), |sum, (term, is_added)| {
            let sign = IntPoly::new(vec![if is_added { 1 } else { -1 }.into()]);
            Ok(sum.sub(&term.iter().try_fold(sign, |product, &factor| product.mul(&table[factor], ctx))?))
        })
    }
}

/// An integer that is off by less than 2^`error`.
struct Estimate {
    value: BigInt,
    error: u64,
}

/// A root of `poly`, with the best approximation to it that has been needed.
pub struct Evaluator<'a> {
    poly: &'a IntPoly,
    root: &'a Real,
    table: &'a [IntPoly],
    /// The relative precision of a value.
    bits: u64,
    point: Dyadic,
    /// The table's values so far, in units of the point's last place.
    known: Vec<Option<Estimate>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(poly: &'a IntPoly, root: &'a Real, table: &'a [IntPoly], bits: u64, ctx: &Context) -> Result<Self> {
        let point = root.approximate(2 * bits, ctx)?;
        Ok(Self { poly, root, table, bits, point, known: table.iter().map(|_| None).collect() })
    }

    /// The value at the root, which is exact if it is zero.
    pub fn value(&mut self, formula: &Formula, ctx: &Context) -> Result<Ball> {
        loop {
            let (mut sum, mut error, mut shift) = (BigInt::zero(), 0, 0);
            for (term, is_added) in formula.terms() {
                let product = self.product(term, ctx)?;
                sum += if is_added { product.value } else { -product.value };
                (error, shift) = (error.max(product.error) + 1, term.len() as u64 * self.point.shift);
            }
            if sum.bits() > error + self.bits + 1 {
                let ball = Ball::dyadic(sum, 0).with_error(Magnitude::power(error as i64));
                return Ok(ball.shifted(-(shift as i64)).rounded(self.bits + 8));
            } else if sum.bits() <= error && self.vanishes(formula, ctx)? {
                return Ok(Ball::ZERO);
            }
            self.point = self.root.approximate(2 * self.point.shift, ctx)?;
            self.known.fill_with(|| None);
        }
    }

    fn vanishes(&self, formula: &Formula, ctx: &Context) -> Result<bool> {
        let zeros = match formula.zeros.get() {
            Some(zeros) => zeros,
            None => {
                let zeros = self.poly.gcd(&formula.expand(self.table, ctx)?, ctx)?;
                formula.zeros.get_or_init(|| zeros)
            }
        };
        self.root.is_root_of(zeros, ctx)
    }

    fn product(&mut self, factors: &[usize], ctx: &Context) -> Result<Estimate> {
        let mut product = Estimate { value: 1.into(), error: 0 };
        for (position, &factor) in factors.iter().enumerate() {
            let next = match &mut self.known[factor] {
                Some(known) => known,
                unknown => unknown.insert(estimate(&self.table[factor], &self.point, ctx)?),
            };
            let spread = (product.value.bits().max(product.error) + next.error).max(product.error + next.value.bits());
            product.error = if position == 0 { next.error } else { spread + 2 };
            product.value *= &next.value;
        }
        Ok(product)
    }
}

/// The value of `p` at a number within two last places of `point`, in units of that place.
fn estimate(p: &IntPoly, point: &Dyadic, ctx: &Context) -> Result<Estimate> {
    // Near the point |p'| is under 2^slope.
    let size = point.magnitude().max(0) as u64 + 1;
    let largest_term = (0..).zip(p.coefficients()).map(|(power, c)| c.bits() + power * size).max().unwrap_or(0);
    let slope = largest_term + 2 * u64::from((2 * p.coefficients().len() + 1).ilog2());
    Ok(Estimate { value: value_at(p, point, point.shift, ctx)?, error: slope + 2 })
}
