//! From given coordinates to the numbers of a search, and from those to the digits of a result.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::base::{Context, Result};
use crate::numeric::{Ball, Implicit, Magnitude, Number, Reals, Surd, Tower};
use crate::univariate::roots::{Real, round};

/// The significant digits of a coordinate or a distance.
pub const DIGITS: usize = 40;
/// A number is found to this many bits more than its digits take, which is about 18 digits, before it is rounded.
const SPARE_BITS: u64 = 59;

impl Implicit for Real {
    fn balls(&self, _: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>> {
        let last = -(bits as i64);
        Ok([Ball::dyadic(self.approximate(bits, ctx)?.numerator, last).with_error(Magnitude::power(last + 1))].into())
    }

    /// A root of a quadratic is a surd.
    fn exact(&self, _: &[Surd], _: &[Ball], _: u64, tower: &mut Tower) -> Option<Vec<Surd>> {
        let Self::Irrational(root) = self else { return None };
        let [c, b, a] = root.poly.coefficients() else { return None };
        let middle = BigRational::new(-b, a * 2);
        let spread = tower.sqrt(&Surd::Fraction(&middle * &middle - BigRational::new(c.clone(), a.clone())))?;
        Some(vec![tower.add(&Surd::Fraction(middle), &if root.index == 0 { spread.negated() } else { spread })?])
    }
}

pub fn number_of(coordinate: &Real, reals: &mut Reals) -> Number {
    match coordinate {
        Real::Rational(fraction) if fraction.is_zero() => Reals::ZERO,
        Real::Rational(fraction) => reals.fraction(fraction.clone()),
        Real::Irrational(_) => reals.implicit(Rc::new(coordinate.clone()), Vec::new(), 1)[0],
    }
}

/// A `number` that is not zero, rounded to so many significant `digits`. A tie goes away from zero.
pub fn rounded(number: Number, digits: usize, reals: &mut Reals) -> Result<BigRational> {
    let bits = (digits as f64 * std::f64::consts::LOG2_10).ceil() as u64 + SPARE_BITS;
    let [numerator, denominator] = reals.leading_bits(number, bits)?.rounded(bits + 8).to_fraction();
    let outwards: BigInt = (&numerator << (bits - 1)) + &numerator;
    Ok(round(&outwards, &(denominator << (bits - 1)), digits))
}
