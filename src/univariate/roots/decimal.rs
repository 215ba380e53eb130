//! Fractions rounded to a number of significant decimal digits.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{Pow, Zero};

/// The most significant digits that may be asked for.
pub const MAX_DIGITS: usize = 100_000;

/// `number` to `digits` significant digits (at least 1), with no exponent. A tie goes away from zero.
pub fn decimal(number: &BigRational, digits: usize) -> String {
    Rounded::new(number.numer(), number.denom(), digits).to_string()
}

/// A multiple of 10^-`places`, written with so many places.
pub fn fixed(number: &BigRational, places: u32) -> String {
    let significand = number.numer().magnitude() * power(places.into()) / number.denom().magnitude();
    Rounded { sign: number.numer().sign(), significand, exponent: -i64::from(places) }.to_string()
}

/// The fraction that [`decimal`] would write for `numerator` / `denominator`.
pub fn round(numerator: &BigInt, denominator: &BigInt, digits: usize) -> BigRational {
    let Rounded { sign, significand, exponent } = Rounded::new(numerator, denominator, digits);
    // Only twos and fives can cancel against a power of ten, which spares a gcd.
    let places = (-exponent).max(0) as u64;
    let twos = significand.trailing_zeros().unwrap_or(places).min(places);
    let (mut significand, mut fives) = (significand >> twos, places);
    for step in [13, 1] {
        while fives >= u64::from(step) && (&significand % 5u32.pow(step)).is_zero() {
            (significand, fives) = (significand / 5u32.pow(step), fives - u64::from(step));
        }
    }
    let denominator = BigUint::from(5u8).pow(fives) << (places - twos);
    BigRational::new_raw(BigInt::from_biguint(sign, significand * power(exponent)), denominator.into())
}

/// 10^`exponent`, or 1 if that is less.
fn power(exponent: i64) -> BigUint {
    BigUint::from(10u8).pow(exponent.max(0) as u64)
}

/// The number ±`significand` × 10^`exponent`.
#[derive(PartialEq)]
pub(super) struct Rounded {
    sign: Sign,
    significand: BigUint,
    exponent: i64,
}

impl Rounded {
    pub fn new(numerator: &BigInt, denominator: &BigInt, digits: usize) -> Self {
        let (sign, numerator, denominator) = (numerator.sign(), numerator.magnitude(), denominator.magnitude());
        if numerator.is_zero() {
            return Self { sign, significand: BigUint::zero(), exponent: 0 };
        }
        // Start with a few digits too many, and drop them. Only the first dropped digit decides the rounding.
        let magnitude = (numerator.bits() as f64 - denominator.bits() as f64) * std::f64::consts::LOG10_2;
        let mut exponent = magnitude.floor() as i64 - digits as i64 - 2;
        let (mut significand, limit) =
            (numerator * power(-exponent) / (denominator * power(exponent)), power(digits as i64));
        while significand >= limit {
            let last = significand < &limit * 10u8;
            significand = (significand + if last { 5u8 } else { 0 }) / 10u8;
            exponent += 1;
        }
        Self { sign, significand, exponent }
    }
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, places) = (self.significand.to_string(), self.exponent.unsigned_abs() as usize);
        f.write_str(if self.sign == Sign::Minus { "-" } else { "" })?;
        if self.exponent >= 0 {
            write!(f, "{digits}{}", "0".repeat(places))
        } else if places >= digits.len() {
            write!(f, "0.{}{digits}", "0".repeat(places - digits.len()))
        } else {
            let (whole, fraction) = digits.split_at(digits.len() - places);
            write!(f, "{whole}.{fraction}")
        }
    }
}
