//! The real roots of integer polynomials, exactly.
//!
//! A root is either a fraction or a [`Root`]: a square-free polynomial with no rational root, and an interval in which
//! it changes sign and has no other root. A `Root` differs from every fraction, so narrowing its interval settles any
//! comparison with one. Two of them are equal when the gcd of their polynomials changes sign where the intervals meet.

mod arithmetic;
mod bracket;
mod decimal;
mod isolate;
mod rational;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::IntPoly;
use crate::base::logarithm::log2;
use crate::base::{Context, Result};
use crate::modular::euclid::exact_sqrt;
use bracket::Bracket;
pub use bracket::{Dyadic, sign_at, value_at};
pub use decimal::{MAX_DIGITS, decimal, fixed, round};

/// A real algebraic number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Real {
    Rational(BigRational),
    Irrational(Root),
}

/// An irrational real algebraic number.
#[derive(Clone, Debug)]
pub struct Root {
    pub(crate) poly: Arc<IntPoly>,
    /// Its place among the real roots of `poly`, counting up from 0.
    pub(crate) index: usize,
    bracket: Bracket,
    /// The floor of 2^[`KEY_BITS`] times the number, which is the same whatever polynomial it came from.
    key: BigInt,
    /// Whether `poly` is factored as far as arithmetic needs.
    is_reduced: bool,
}

const KEY_BITS: u64 = 32;

/// The distinct real roots, ascending. A constant is given none.
pub fn real_roots(p: &IntPoly, ctx: &Context) -> Result<Vec<Real>> {
    if p.coefficients().len() < 2 {
        return Ok(Vec::new());
    }
    let p = p.radical(ctx)?;
    let (rest, located) = rational::separate(&p, isolate::isolate(&p, ctx)?, ctx)?;
    let (poly, mut roots, mut index) = (Arc::new(rest), Vec::new(), 0);
    for root in located {
        roots.push(match root {
            Located::At(fraction) => Real::Rational(fraction),
            Located::Within(bracket) => {
                index += 1;
                Real::Irrational(Root::new(poly.clone(), index - 1, bracket, ctx)?)
            }
        });
    }
    Ok(roots)
}

/// What is known so far of where a root lies.
enum Located {
    At(BigRational),
    Within(Bracket),
}

impl Real {
    /// Whether the number is below zero.
    pub fn is_negative(&self) -> bool {
        num_traits::Signed::is_negative(match self {
            Self::Rational(fraction) => fraction.numer(),
            Self::Irrational(root) => &root.key,
        })
    }

    /// The square root of a number that is not negative.
    pub(crate) fn sqrt(&self, ctx: &Context) -> Result<Self> {
        let (poly, above) = match self {
            Self::Rational(fraction) => match exact_sqrt(fraction) {
                Some(root) => return Ok(Self::Rational(root)),
                None => (IntPoly::new(vec![-fraction.numer(), fraction.denom().clone()]), 0),
            },
            Self::Irrational(root) => {
                super::ensure_dense(2 * root.poly.degree().unwrap_or(0) as u64)?;
                ((*root.poly).clone(), isolate::isolate(&root.poly, ctx)?.len() - 1 - root.index)
            }
        };
        // The positive roots of p(x²) are in the order of those of p, so as many lie above the one that is sought.
        let spread = IntPoly::new(poly.coefficients().iter().flat_map(|c| [c.clone(), BigInt::ZERO]).collect());
        let mut located = isolate::isolate(&spread, ctx)?;
        let index = located.len() - 1 - above;
        Ok(match located.swap_remove(index) {
            Located::At(fraction) => Self::Rational(fraction),
            Located::Within(bracket) => Self::Irrational(Root::new(Arc::new(spread), index, bracket, ctx)?),
        })
    }

    /// A multiple of 2^-`bits` that is within 2^(1 − `bits`) of the number.
    pub(crate) fn approximate(&self, bits: u64, ctx: &Context) -> Result<Dyadic> {
        let numerator = match self {
            Self::Rational(fraction) => (fraction.numer() << bits) / fraction.denom(),
            Self::Irrational(root) => {
                let mut bracket = root.bracket.clone();
                bracket.narrow(&root.poly, bits, ctx)?;
                bracket.ends()[0].floor_times_power(bits)
            }
        };
        Ok(Dyadic { numerator, shift: bits })
    }

    /// The decimal logarithm of the absolute value, to the precision of a double.
    pub(crate) fn log10(&self, ctx: &Context) -> Result<f64> {
        let bits = match self {
            Self::Rational(fraction) => log2(fraction.numer()) - log2(fraction.denom()),
            Self::Irrational(root) => {
                // By Cauchy's bound, a root that is not zero is at least about the inverse of the largest coefficient.
                let near = self.approximate(root.poly.max_bits() + 64, ctx)?;
                log2(&near.numerator) - near.shift as f64
            }
        };
        Ok(bits * std::f64::consts::LOG10_2)
    }

    /// Whether `divisor`, a factor of the square-free part of the polynomial that gave this root, vanishes here.
    pub(crate) fn is_root_of(&self, divisor: &IntPoly, ctx: &Context) -> Result<bool> {
        match self {
            Self::Rational(fraction) => Ok(rational::deflate(divisor, fraction, ctx)?.is_some()),
            Self::Irrational(root) => changes_sign(divisor, &root.bracket.ends(), ctx),
        }
    }
}

fn changes_sign(p: &IntPoly, [low, high]: &[Dyadic; 2], ctx: &Context) -> Result<bool> {
    Ok(sign_at(p, low, ctx)? != sign_at(p, high, ctx)?)
}

impl Root {
    fn new(poly: Arc<IntPoly>, index: usize, bracket: Bracket, ctx: &Context) -> Result<Self> {
        let mut root = Self { poly, index, bracket, key: BigInt::ZERO, is_reduced: false };
        (root.key, root.bracket) = root.settle(2 * KEY_BITS, ctx, |end| end.floor_times_power(KEY_BITS))?;
        Ok(root)
    }

    /// The value here of a monotone `step` function that jumps only at fractions, and an interval that shows it.
    /// The first interval to be tried has a width of 2^-`bits`.
    fn settle<T: PartialEq>(&self, mut bits: u64, ctx: &Context, step: impl Fn(&Dyadic) -> T) -> Result<(T, Bracket)> {
        let mut bracket = self.bracket.clone();
        loop {
            bracket.narrow(&self.poly, bits, ctx)?;
            let [low, high] = bracket.ends().each_ref().map(&step);
            if low == high {
                return Ok((low, bracket));
            }
            bits = 2 * bits.max(KEY_BITS);
        }
    }

    /// The greatest integer below the number.
    pub fn floor(&self) -> BigInt {
        &self.key >> KEY_BITS
    }

    /// The order of this number and a fraction.
    pub fn compare_rational(&self, other: &BigRational, ctx: &Context) -> Result<Ordering> {
        let side = |end: &Dyadic| (&end.numerator * other.denom()).cmp(&(other.numer() << end.shift));
        Ok(self.settle(0, ctx, side)?.0)
    }

    /// The order of two roots.
    pub fn compare(&self, other: &Self, ctx: &Context) -> Result<Ordering> {
        if self.key != other.key {
            return Ok(self.key.cmp(&other.key));
        } else if self.equals(other, ctx)? {
            return Ok(Ordering::Equal);
        }
        let (mut ours, mut theirs, mut bits) = (self.bracket.clone(), other.bracket.clone(), 2 * KEY_BITS);
        while ours.meet(&theirs).is_some() {
            bits *= 2;
            ours.narrow(&self.poly, bits, ctx)?;
            theirs.narrow(&other.poly, bits, ctx)?;
        }
        Ok(ours.ends()[0].compare(&theirs.ends()[0]))
    }

    fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        match self.bracket.meet(&other.bracket) {
            None => Ok(false),
            Some(_) if self.poly == other.poly => Ok(self.index == other.index),
            Some(ends) => changes_sign(&self.poly.gcd(&other.poly, ctx)?, &ends, ctx),
        }
    }

    /// The number rounded to `digits` significant digits, as the language's `decimal` writes it.
    pub fn decimal(&self, digits: usize, ctx: &Context) -> Result<String> {
        let rounded = |end: &Dyadic| decimal::Rounded::new(&end.numerator, &(BigInt::from(1) << end.shift), digits);
        let bits = (digits as u64 * 10 / 3 + 16).saturating_add_signed(-self.bracket.ends()[0].magnitude());
        Ok(self.settle(bits, ctx, rounded)?.0.to_string())
    }
}

impl PartialEq for Root {
    fn eq(&self, other: &Self) -> bool {
        // Nothing can interrupt a context of our own, and a gcd has no other way to fail.
        self.key == other.key && self.equals(other, &Context::new(0)) == Ok(true)
    }
}

impl Eq for Root {}

impl Hash for Root {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}
