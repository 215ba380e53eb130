//! Rational arithmetic within the size limit. The formulas are Knuth's (TAOCP 4.5.1), which keep the gcds small; the
//! gcd itself can be interrupted, and is quick when one side is short.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::base::Context;
use crate::lang::error::{Error, Result};
use crate::lang::limits;

pub fn too_large() -> Error {
    Error::limit("the size of this number", format!("{} bits", limits::NUMBER_BITS))
}

pub fn division_by_zero() -> Error {
    Error::new("division by zero")
}

pub fn ensure_bits(bits: f64) -> Result<()> {
    if bits > limits::NUMBER_BITS as f64 { Err(too_large()) } else { Ok(()) }
}

fn in_lowest_terms(numerator: BigInt, denominator: BigInt) -> Result<BigRational> {
    ensure_bits(numerator.bits().max(denominator.bits()) as f64)?;
    Ok(if numerator.is_zero() { BigRational::zero() } else { BigRational::new_raw(numerator, denominator) })
}

pub fn gcd(a: &BigInt, b: &BigInt, ctx: &Context) -> Result<BigInt> {
    if a.is_one() || b.is_one() {
        return Ok(BigInt::one());
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        ctx.check()?;
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

pub fn add(a: &BigRational, b: &BigRational, ctx: &Context) -> Result<BigRational> {
    if a.is_integer() && b.is_integer() {
        return in_lowest_terms(a.numer() + b.numer(), BigInt::one());
    }
    let shared = gcd(a.denom(), b.denom(), ctx)?;
    let a_only = a.denom() / &shared;
    let sum = a.numer() * (b.denom() / &shared) + b.numer() * &a_only;
    let common = gcd(&sum, &shared, ctx)?;
    in_lowest_terms(sum / &common, a_only * (b.denom() / &common))
}

pub fn multiply(a: &BigRational, b: &BigRational, ctx: &Context) -> Result<BigRational> {
    if a.is_integer() && b.is_integer() {
        return in_lowest_terms(a.numer() * b.numer(), BigInt::one());
    }
    let (first, second) = (gcd(a.numer(), b.denom(), ctx)?, gcd(b.numer(), a.denom(), ctx)?);
    in_lowest_terms((a.numer() / &first) * (b.numer() / &second), (a.denom() / &second) * (b.denom() / &first))
}

pub fn reciprocal(a: &BigRational) -> Result<BigRational> {
    if a.is_zero() { Err(division_by_zero()) } else { Ok(a.recip()) }
}

/// The greatest integer that is at most `a / b`.
pub fn quotient(a: &BigRational, b: &BigRational) -> Result<BigRational> {
    let b = reciprocal(b)?;
    in_lowest_terms((a.numer() * b.numer()).div_floor(&(a.denom() * b.denom())), BigInt::one())
}

pub fn power(base: &BigRational, exponent: &BigInt) -> Result<BigRational> {
    let base = if exponent.is_negative() { reciprocal(base)? } else { base.clone() };
    let largest = base.numer().magnitude().max(base.denom().magnitude());
    let exponent = match exponent.magnitude().to_u32() {
        Some(exponent) => exponent,
        None if largest.is_one() => 2 - u32::from(exponent.is_odd()),
        None => return Err(too_large()),
    };
    let bits = largest.to_u64().map_or(largest.bits() as f64 - 1.0, |small| (small as f64).log2());
    ensure_bits(bits * f64::from(exponent))?;
    in_lowest_terms(base.numer().pow(exponent), base.denom().pow(exponent))
}

/// The order, by cross-multiplying: `Ratio`'s own comparison recurses along the continued fraction.
pub fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}
