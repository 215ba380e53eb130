//! Integer coefficients, in machine words until one of them needs more.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use rayon::prelude::*;

use super::BATCH;
use crate::base::logarithm::log2;
use crate::base::{EngineError, Result};
use crate::modular::Field;
use crate::modular::euclid::gcd;

/// The size of the largest coefficient that arithmetic will make.
pub const MAX_COEFFICIENT_BITS: u64 = 1 << 26;

/// A list of integers. Inside a polynomial it is `Small` exactly when every absolute value is below 2^63.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coefficients {
    Small(Vec<i64>),
    Big(Vec<BigInt>),
}

impl Default for Coefficients {
    fn default() -> Self {
        Self::Small(Vec::new())
    }
}

impl Coefficients {
    /// The number of integers.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Small(values) => values.len(),
            Self::Big(values) => values.len(),
        }
    }

    /// The integer at `index`.
    pub fn get(&self, index: usize) -> BigInt {
        self.at(index).into_owned()
    }

    /// The integer at `index`, without a copy of a large one.
    pub(crate) fn at(&self, index: usize) -> Cow<'_, BigInt> {
        match self {
            Self::Small(values) => Cow::Owned(values[index].into()),
            Self::Big(values) => Cow::Borrowed(&values[index]),
        }
    }

    /// The residue of the integer at `index`.
    #[inline]
    pub fn residue(&self, index: usize, field: Field) -> u64 {
        match self {
            Self::Small(values) if values[index].unsigned_abs() < field.prime() => {
                (values[index] + (values[index] >> 63 & field.prime() as i64)) as u64
            }
            Self::Small(values) => field.of_int(values[index]),
            Self::Big(values) => field.of_big(&values[index]),
        }
    }

    /// The number of bits in the largest absolute value.
    pub fn max_bits(&self) -> u64 {
        match self {
            Self::Small(values) => (64 - all_bits(values).leading_zeros()).into(),
            Self::Big(values) => values.iter().map(BigInt::bits).max().unwrap_or(0),
        }
    }

    /// The largest absolute value.
    pub fn largest(&self) -> BigInt {
        match self {
            Self::Small(values) => values.iter().map(|c| c.unsigned_abs()).max().unwrap_or(0).into(),
            Self::Big(values) => values.iter().map(BigInt::magnitude).max().cloned().unwrap_or_default().into(),
        }
    }

    /// The machine words, if that is how the integers are held.
    #[inline]
    pub fn small(&self) -> Option<&[i64]> {
        match self {
            Self::Small(values) => Some(values),
            Self::Big(_) => None,
        }
    }

    /// All as big integers.
    pub(crate) fn big(&self) -> Cow<'_, [BigInt]> {
        match self {
            Self::Small(values) => values.iter().map(|&c| c.into()).collect(),
            Self::Big(values) => Cow::Borrowed(values),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Small(values) => 8 * values.len(),
            Self::Big(values) => values.iter().map(|c| integer_bytes(c.bits() as f64) as usize).sum(),
        }
    }

    /// The base-2 logarithm of the sum of the absolute values, up to rounding.
    pub(crate) fn log_norm(&self) -> f64 {
        match self {
            Self::Small(values) => {
                let norm = |values: &[i64]| values.iter().map(|c| u128::from(c.unsigned_abs())).sum();
                (over_batches(values, norm, |a, b| a + b) as f64).log2()
            }
            Self::Big(values) => log2(&values.iter().map(BigInt::magnitude).sum::<num_bigint::BigUint>().into()),
        }
    }

    /// The memory that the sums of these and `other` may take beyond that of both. One sum that is past a machine word
    /// makes all of them wide, in a list that then doubles.
    pub(crate) fn widening(&self, other: &Self) -> usize {
        let is_narrow = |list: &Self| list.small().is_some_and(|values| all_bits(values) >> 62 == 0);
        if is_narrow(self) && is_narrow(other) {
            return 0;
        }
        let words = [self, other].iter().filter_map(|list| list.small()).map(<[i64]>::len).sum::<usize>();
        words * integer_bytes(64.0) as usize + (self.len() + other.len()) * size_of::<BigInt>()
    }

    /// Appends an integer, and widens the list if it must.
    #[inline]
    pub(crate) fn push(&mut self, value: i128) {
        match self {
            Self::Small(values) if value.unsigned_abs() < 1 << 63 => values.push(value as i64),
            _ => self.widen().push(value.into()),
        }
    }

    /// Appends an integer of any size.
    pub(crate) fn push_big(&mut self, value: BigInt) {
        match value.to_i64() {
            Some(small) if self.small().is_some() => self.push(small.into()),
            _ => self.widen().push(value),
        }
    }

    /// Appends the integer at `index` of `source`.
    #[inline]
    pub(crate) fn push_from(&mut self, source: &Self, index: usize) {
        match source {
            Self::Small(values) => self.push(values[index].into()),
            Self::Big(values) => self.push_big(values[index].clone()),
        }
    }

    /// Moves the integers of `other` to the end.
    pub(crate) fn append(&mut self, other: &mut Self) {
        match (self, other) {
            (Self::Small(values), Self::Small(more)) => values.append(more),
            (this, other) => this.widen().append(other.widen()),
        }
    }

    #[cold]
    fn widen(&mut self) -> &mut Vec<BigInt> {
        if self.small().is_some() {
            *self = Self::Big(self.big().into_owned());
        }
        let Self::Big(values) = self else { unreachable!("the list has just been widened") };
        values
    }

    /// The same integers in the form that a polynomial holds.
    pub(crate) fn canonical(mut self) -> Self {
        match &mut self {
            Self::Small(values) if over_batches(values, |values| values.contains(&i64::MIN).into(), u128::max) == 1 => {
                self.widen().shrink_to_fit()
            }
            Self::Small(values) => values.shrink_to_fit(),
            Self::Big(values) if values.iter().all(|c| c.bits() < 64) => {
                return Self::Small(values.iter().filter_map(BigInt::to_i64).collect());
            }
            Self::Big(values) => values.shrink_to_fit(),
        }
        self
    }

    /// The greatest common divisor of `start` and all the integers.
    pub(crate) fn gcd(&self, start: &BigInt) -> BigInt {
        if let (Self::Small(values), Some(start)) = (self, start.to_u64()) {
            let step = |common: u64, c: &i64| match common {
                1 => None,
                0 => Some(c.unsigned_abs()),
                _ => Some(common.gcd(&(c.unsigned_abs() % common))),
            };
            return values.iter().try_fold(start, step).unwrap_or(1).into();
        }
        let step = |common: BigInt, index| (!common.is_one()).then(|| gcd(&self.at(index), &common));
        (0..self.len()).try_fold(start.abs(), step).unwrap_or_else(BigInt::one)
    }

    /// Each integer over `divisor`, which divides it, and times `factor`.
    pub(crate) fn scaled(&self, factor: &BigInt, divisor: &BigInt) -> Self {
        if let (Self::Small(values), Some(factor), Some(divisor)) = (self, factor.to_i64(), divisor.to_i64()) {
            if divisor.unsigned_abs() == 1
                && self.max_bits() + u64::from(64 - factor.unsigned_abs().leading_zeros()) < 64
            {
                return Self::Small(values.iter().map(|c| c * (factor * divisor)).collect());
            }
            let mut out = Self::Small(Vec::with_capacity(values.len()));
            for &c in values {
                out.push(i128::from(if divisor == 1 { c } else { c / divisor }) * i128::from(factor));
            }
            return out;
        }
        let scale = |c: &BigInt| if divisor.is_one() { c * factor } else { c / divisor * factor };
        Self::Big((0..self.len()).map(|index| scale(&self.at(index))).collect())
    }
}

/// What `join` makes of `scan` on the batches of `values`, which all the cores share if there are many.
fn over_batches(values: &[i64], scan: fn(&[i64]) -> u128, join: fn(u128, u128) -> u128) -> u128 {
    if values.len() <= 4 * BATCH { scan(values) } else { values.par_chunks(BATCH).map(scan).reduce(|| 0, join) }
}

/// The bits that are set in some absolute value.
fn all_bits(values: &[i64]) -> u64 {
    over_batches(values, |values| values.iter().fold(0, |all, c| all | c.unsigned_abs()).into(), |a, b| a | b) as u64
}

/// The least common multiple of positive integers.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() || a == b { a.clone() } else { a / gcd(a, b) * b }
}

/// A fraction with a positive denominator, in lowest terms.
pub(crate) fn ratio(numerator: BigInt, denominator: BigInt) -> BigRational {
    if denominator.is_one() {
        return BigRational::new_raw(numerator, denominator);
    }
    let common = gcd(&numerator, &denominator);
    BigRational::new_raw(numerator / &common, denominator / &common)
}

/// About how much memory a coefficient of `bits` bits takes.
pub(crate) fn integer_bytes(bits: f64) -> f64 {
    if bits < 64.0 { 8.0 } else { 56.0 + bits / 8.0 }
}

/// Refuses coefficients of `bits` bits if that is past [`MAX_COEFFICIENT_BITS`].
pub(crate) fn ensure_bits(bits: f64) -> Result<()> {
    if bits <= MAX_COEFFICIENT_BITS as f64 {
        return Ok(());
    }
    Err(EngineError::limit(format!("a coefficient of about {bits:.0} bits"), format!("{MAX_COEFFICIENT_BITS} bits")))
}
