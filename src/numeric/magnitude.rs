//! Sizes that are not negative, with the digits of a double and an exponent that cannot overflow.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

use num_bigint::BigInt;

/// `fraction` · 2^`exponent`, where the fraction is at least 1 and below 2. Each operation errs by under 2^-51.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Magnitude {
    exponent: i64,
    fraction: f64,
}

/// The exponent of infinity, and minus that of zero. No memory holds a number that comes near it.
const EXTREME: i64 = 1 << 60;

impl Magnitude {
    pub const ZERO: Self = Self::power(-EXTREME);
    pub const INFINITE: Self = Self::power(EXTREME);

    /// 2^`exponent`.
    pub const fn power(exponent: i64) -> Self {
        Self { exponent, fraction: 1.0 }
    }

    /// `value` · 2^`exponent`, for a value that is not negative. One too small for a double's exponent is rounded up.
    pub fn new(value: f64, exponent: i64) -> Self {
        if !value.is_finite() || exponent > EXTREME / 2 {
            return Self::INFINITE;
        } else if value == 0.0 || exponent < -EXTREME / 2 {
            return Self::ZERO;
        }
        let bits = value.max(f64::MIN_POSITIVE).to_bits();
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits());
        Self { exponent: exponent + (bits >> 52) as i64 - 1023, fraction }
    }

    /// |`n`| · 2^`exponent`.
    pub fn of(n: &BigInt, exponent: i64) -> Self {
        let mut digits = n.iter_u64_digits().rev();
        let (high, low) = (digits.next().unwrap_or(0), digits.next().unwrap_or(0));
        Self::new(high as f64 + low as f64 * power_of_two(-64), exponent + 64 * (n.iter_u64_digits().len() as i64 - 1))
    }

    /// The floor of the base 2 logarithm.
    pub fn log2(self) -> i64 {
        self.exponent
    }

    /// The nearest double. It is 0 or infinite outside the range of normal ones.
    pub fn to_f64(self) -> f64 {
        self.fraction * power_of_two(self.exponent)
    }

    pub fn recip(self) -> Self {
        Self::new(self.fraction.recip(), -self.exponent)
    }

    pub fn sqrt(self) -> Self {
        match self.exponent.abs() {
            EXTREME => self,
            _ => Self::new((self.fraction * (1 + (self.exponent & 1)) as f64).sqrt(), self.exponent >> 1),
        }
    }

    /// Enough more to make up for the rounding of a thousand operations.
    pub fn widened(self) -> Self {
        Self::new(self.fraction * (1.0 + power_of_two(-40)), self.exponent)
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }
}

/// 2^`exponent`, or 0 or infinity outside the range of normal doubles.
pub fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.fraction).partial_cmp(&(other.exponent, other.fraction))
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        Self::new(large.fraction + small.fraction * power_of_two(small.exponent - large.exponent), large.exponent)
    }
}

/// Infinity times zero is infinite, since it stands for a bound that is not known.
impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match self.exponent.max(other.exponent) {
            EXTREME => Self::INFINITE,
            _ => Self::new(self.fraction * other.fraction, self.exponent + other.exponent),
        }
    }
}
