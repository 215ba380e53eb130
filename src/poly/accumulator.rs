//! Running sums of products of integers, in four widths. The caller picks one that a bound shows to be wide enough.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint, Sign};

use super::Coefficients;
use crate::base::{Context, Result};

/// Products whose shorter factor has more bits than this go to the big-integer library.
const SCHOOLBOOK_BITS: u64 = 1024;

/// Products with no factor over this many bits take well under a second.
const UNINTERRUPTED_BITS: u64 = 1 << 21;

/// A type in which the factors are read.
pub(super) trait Factor: Clone + Send + Sync {
    /// The integers in this type, which must hold them.
    fn list(values: &Coefficients) -> Cow<'_, [Self]>;
}

impl Factor for i64 {
    fn list(values: &Coefficients) -> Cow<'_, [Self]> {
        values.small().expect("machine words are chosen only for small coefficients").into()
    }
}

impl Factor for BigInt {
    fn list(values: &Coefficients) -> Cow<'_, [Self]> {
        values.big()
    }
}

/// A sum that starts at zero.
pub(super) trait Accumulator: Clone + Default + Send {
    type Factor: Factor;

    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor, ctx: &Context) -> Result<()>;

    /// Whether the sum is zero at a glance. One that has cancelled may not be.
    fn is_clear(&self) -> bool;

    /// Appends the sum to `out` unless it is zero, and says whether it did.
    fn emit(self, out: &mut Coefficients) -> bool;
}

macro_rules! machine_accumulator {
    ($($integer:ty),*) => {$(
        impl Accumulator for $integer {
            type Factor = i64;

            #[inline]
            fn add_product(&mut self, a: &i64, b: &i64, _: &Context) -> Result<()> {
                *self += Self::from(*a) * Self::from(*b);
                Ok(())
            }

            #[inline]
            fn is_clear(&self) -> bool {
                *self == 0
            }

            #[inline]
            fn emit(self, out: &mut Coefficients) -> bool {
                if self != 0 {
                    out.push(self.into());
                }
                self != 0
            }
        }
    )*};
}

machine_accumulator!(i64, i128);

/// 192 bits in two's complement, which hold any sum of fewer than 2^64 products of machine words.
#[derive(Clone, Default)]
pub(super) struct Triple {
    low: u128,
    high: i64,
}

impl Accumulator for Triple {
    type Factor = i64;

    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64, _: &Context) -> Result<()> {
        let product = i128::from(*a) * i128::from(*b);
        let (low, carry) = self.low.overflowing_add(product as u128);
        *self = Self { low, high: self.high + (product >> 127) as i64 + i64::from(carry) };
        Ok(())
    }

    #[inline]
    fn is_clear(&self) -> bool {
        self.low == 0 && self.high == 0
    }

    fn emit(self, out: &mut Coefficients) -> bool {
        if i128::from(self.high) == self.low as i128 >> 127 {
            return (self.low as i128).emit(out);
        }
        out.push_big((BigInt::from(self.high) << 128) + self.low);
        true
    }
}

/// An integer of any size in base 2^64 with its carries put off. Each step adds less than 2^65 to a column, so none
/// overflows in fewer than 2^62 steps.
#[derive(Clone, Default)]
pub(super) struct Columns(Vec<i128>);

impl Columns {
    /// Adds `a * b`.
    #[inline]
    pub fn add_multiple(&mut self, a: i64, b: &BigInt) {
        self.add_row(0, a.unsigned_abs(), a < 0, b);
    }

    /// Adds or subtracts `digit * b * 2^(64 offset)`.
    #[inline]
    fn add_row(&mut self, offset: usize, digit: u64, subtract: bool, b: &BigInt) {
        let digits = b.iter_u64_digits();
        let end = offset + digits.len();
        if self.0.len() <= end {
            self.0.resize(end + 1, 0);
        }
        let sign = -i128::from(subtract != (b.sign() == Sign::Minus));
        let mut carry = 0;
        for (column, other) in self.0[offset..].iter_mut().zip(digits) {
            let product = u128::from(digit) * u128::from(other) + carry;
            *column += (i128::from(product as u64) ^ sign) - sign;
            carry = product >> 64;
        }
        self.0[end] += (carry as i128 ^ sign) - sign;
    }

    /// The sum, which is reset to zero.
    pub fn take(&mut self) -> BigInt {
        let mut digits = Vec::with_capacity(2 * self.0.len() + 4);
        let mut carry = 0;
        for column in self.0.drain(..).chain([0]) {
            carry += column;
            digits.extend([carry as u32, (carry >> 32) as u32]);
            carry >>= 64;
        }
        if carry == 0 {
            return BigUint::new(digits).into();
        }
        // What is left of the carry is the sign of a two's complement.
        digits.iter_mut().for_each(|digit| *digit = !*digit);
        -BigInt::from(BigUint::new(digits) + 1u32)
    }
}

impl Accumulator for Columns {
    type Factor = BigInt;

    fn add_product(&mut self, a: &BigInt, b: &BigInt, ctx: &Context) -> Result<()> {
        let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
        if short.bits() > SCHOOLBOOK_BITS {
            self.add_multiple(1, &multiply(short, long, ctx)?);
        } else {
            for (offset, digit) in short.iter_u64_digits().enumerate() {
                self.add_row(offset, digit, short.sign() == Sign::Minus, long);
            }
        }
        ctx.check()
    }

    fn is_clear(&self) -> bool {
        self.0.is_empty()
    }

    fn emit(mut self, out: &mut Coefficients) -> bool {
        let sum = self.take();
        let is_nonzero = sum.sign() != Sign::NoSign;
        if is_nonzero {
            out.push_big(sum);
        }
        is_nonzero
    }
}

/// `a * b`. Huge factors are halved by Karatsuba's rule until the pieces are quick, so that the user can interrupt.
pub(super) fn multiply(a: &BigInt, b: &BigInt, ctx: &Context) -> Result<BigInt> {
    ctx.check()?;
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    if long.bits() <= UNINTERRUPTED_BITS || short.bits() <= SCHOOLBOOK_BITS {
        return Ok(a * b);
    }
    let half = long.bits() / 2;
    let halves = |n: &BigInt| (n >> half, n - (n >> half << half));
    let (long_high, long_low) = halves(long);
    if short.bits() <= half {
        return Ok((multiply(&long_high, short, ctx)? << half) + multiply(&long_low, short, ctx)?);
    }
    let (short_high, short_low) = halves(short);
    let (high, low) = (multiply(&long_high, &short_high, ctx)?, multiply(&long_low, &short_low, ctx)?);
    let middle = multiply(&(long_high + long_low), &(short_high + short_low), ctx)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}
