//! Intervals around a simple root, narrowed by Abbott's quadratic interval refinement (2006).
//!
//! The secant only guesses the next interval. It is accepted when the signs at its ends differ, and every sign is
//! certain: values are computed in fixed point with a bound on the error, which is lowered until the sign shows.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

use crate::base::{Context, Result};
use crate::univariate::IntPoly;

/// The fraction `numerator` / 2^`shift`.
#[derive(Clone, Debug)]
pub struct Dyadic {
    pub numerator: BigInt,
    pub shift: u64,
}

impl Dyadic {
    /// The floor of this number times 2^`bits`.
    pub(super) fn floor_times_power(&self, bits: u64) -> BigInt {
        (&self.numerator << bits) >> self.shift
    }

    /// The least k for which the absolute value is below 2^k, unless the number is zero.
    pub fn magnitude(&self) -> i64 {
        self.numerator.bits() as i64 - self.shift as i64
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        (&self.numerator << other.shift).cmp(&(&other.numerator << self.shift))
    }
}

/// An integer within 2 of 2^`bits` p(x).
pub fn value_at(p: &IntPoly, x: &Dyadic, bits: u64, ctx: &Context) -> Result<BigInt> {
    // Each step of Horner's rule errs by less than 1, and each later step multiplies that by x.
    let steps = p.coefficients().len() as u64;
    let guard = steps * x.magnitude().max(0) as u64 + u64::from((steps + 1).ilog2()) + 1;
    ctx.ensure_memory((bits + 2 * guard) as f64, || "a value of this polynomial".into())?;
    let mut value = BigInt::zero();
    for c in p.coefficients().iter().rev() {
        ctx.check()?;
        value = (value * &x.numerator) >> x.shift;
        if !c.is_zero() {
            value += c << (bits + guard);
        }
    }
    Ok(value >> guard)
}

/// p(x) with a relative error under 2^-`bits`.
fn leading_bits(p: &IntPoly, x: &Dyadic, bits: u64, ctx: &Context) -> Result<Dyadic> {
    // A value that is not zero is at least 2^-(degree × shift), so it shows at this precision.
    let enough = p.coefficients().len() as u64 * x.shift + bits + 4;
    let mut shift = x.shift + bits + 32;
    loop {
        let numerator = value_at(p, x, shift, ctx)?;
        if numerator.bits() > bits + 2 {
            return Ok(Dyadic { numerator, shift });
        } else if shift >= enough {
            return Ok(Dyadic { numerator: BigInt::zero(), shift });
        }
        shift = enough.min(2 * shift);
    }
}

/// The sign of p(x), exactly.
pub fn sign_at(p: &IntPoly, x: &Dyadic, ctx: &Context) -> Result<Sign> {
    Ok(leading_bits(p, x, 0, ctx)?.numerator.sign())
}

/// The interval from `low` / 2^`shift` to `high` / 2^`shift`, on one side of zero. Either its ends are equal and a root,
/// or it holds one root, which is simple and not an end.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    pub low: BigInt,
    pub high: BigInt,
    pub shift: u64,
}

impl Bracket {
    pub fn ends(&self) -> [Dyadic; 2] {
        [self.point(&self.low), self.point(&self.high)]
    }

    fn point(&self, numerator: &BigInt) -> Dyadic {
        Dyadic { numerator: numerator.clone(), shift: self.shift }
    }

    /// The ends of the intersection, unless it is empty.
    pub fn meet(&self, other: &Self) -> Option<[Dyadic; 2]> {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        let (low, high) = (std::cmp::max_by(a, c, Dyadic::compare), std::cmp::min_by(b, d, Dyadic::compare));
        low.compare(&high).is_le().then_some([low, high])
    }

    /// Narrows the interval around its root of `p` to a width under 2^-`bits`.
    pub fn narrow(&mut self, p: &IntPoly, bits: u64, ctx: &Context) -> Result<()> {
        let (mut step, mut low_sign) = (2, None);
        while self.low != self.high {
            let missing = ((&self.high - &self.low).bits() + bits).saturating_sub(self.shift);
            if missing == 0 {
                break;
            }
            let low_sign = *match &mut low_sign {
                Some(sign) => sign,
                unknown => unknown.insert(sign_at(p, &self.point(&self.low), ctx)?),
            };
            let (low_bits, high_bits) = (self.low.bits(), self.high.bits());
            if low_bits.abs_diff(high_bits) > 2 {
                self.cut(self.low.signum() << low_bits.midpoint(high_bits), p, low_sign, ctx)?;
            } else if self.follow_secant(step.min(missing + 1), p, low_sign, ctx)? {
                step *= 2;
            } else {
                step = (step / 2).max(2);
                self.subdivide(1);
                self.cut((&self.low + &self.high) >> 1, p, low_sign, ctx)?;
            }
            let spare =
                [&self.low, &self.high].iter().filter_map(|end| end.trailing_zeros()).fold(self.shift, u64::min);
            (self.low, self.high, self.shift) = (&self.low >> spare, &self.high >> spare, self.shift - spare);
        }
        Ok(())
    }

    /// Tries the two of 2^`step` equal parts that lie nearest to the secant's zero. Tells whether the root is there.
    fn follow_secant(&mut self, step: u64, p: &IntPoly, low_sign: Sign, ctx: &Context) -> Result<bool> {
        let [low, high] = self.ends();
        let (low, high) = (leading_bits(p, &low, step + 2, ctx)?, leading_bits(p, &high, step + 2, ctx)?);
        let shift = low.shift.max(high.shift);
        let [low, high] = [low, high].map(|value| value.floor_times_power(shift).abs());
        let total = &low + high;
        let excess = total.bits().saturating_sub(step + 8);
        let part = ((((low >> excess) << (step + 1)) / (total >> excess)) + BigInt::one()) >> 1;
        let width = &self.high - &self.low;
        self.subdivide(step);
        let guess: BigInt = &self.low + part * &width;
        self.cut(&guess - &width, p, low_sign, ctx)?;
        self.cut(&guess + &width, p, low_sign, ctx)?;
        Ok(&self.high - &self.low <= width << 1)
    }

    fn subdivide(&mut self, bits: u64) {
        self.low <<= bits;
        self.high <<= bits;
        self.shift += bits;
    }

    /// Keeps the side of `point` that holds the root, if the point is inside.
    fn cut(&mut self, point: BigInt, p: &IntPoly, low_sign: Sign, ctx: &Context) -> Result<()> {
        if self.low < point && point < self.high {
            match sign_at(p, &self.point(&point), ctx)? {
                Sign::NoSign => (self.low, self.high) = (point.clone(), point),
                sign if sign == low_sign => self.low = point,
                _ => self.high = point,
            }
        }
        Ok(())
    }
}
