//! The null spaces of a framework whose coordinates have been rounded.
//!
//! Rounding matters only for a framework that is closer to a special position than its digits can vouch for. Any other
//! has the rank of the true one.

use num_rational::BigRational;
use num_traits::Pow;

use super::matrices::Table;
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::univariate::roots::Real;

/// Coordinates that give the edges fewer digits are exact.
const LEAST_EDGE_DIGITS: f64 = 4.0;
/// With this many they may come from a solver, which near a special position finds only half of them.
const SOLVED_EDGE_DIGITS: f64 = 8.0;
/// With this many, a framework that is special to nearly all of them is so by no accident.
const CONCLUSIVE_EDGE_DIGITS: f64 = 12.0;

/// The distances from a special position at which the verdict on a framework changes.
pub struct Tolerance {
    /// A framework that is further away is not special.
    pub doubt: BigRational,
    /// One that is closer is special, if the digits can show that at all.
    noise: Option<BigRational>,
}

impl Tolerance {
    /// The tolerance that a user states.
    pub fn stated(tolerance: BigRational) -> Self {
        Self { doubt: tolerance.clone(), noise: Some(tolerance) }
    }

    /// That of a placement whose coordinates are rounded to so many `digits`, unless it is exact. `size` is that of
    /// the largest coordinate, and `edge` that of a typical edge, both as decimal logarithms.
    pub fn of(digits: usize, size: f64, edge: f64) -> Option<Self> {
        let last_place = size.ceil() - digits as f64;
        let edge_digits = edge - last_place;
        let doubt = if edge_digits >= SOLVED_EDGE_DIGITS {
            edge - (edge_digits / 2.0 - 1.5).max(3.0)
        } else {
            last_place + 1.0
        };
        let noise = (edge_digits >= CONCLUSIVE_EDGE_DIGITS).then(|| power_of_ten(last_place + 2.0));
        (edge_digits >= LEAST_EDGE_DIGITS).then(|| Self { doubt: power_of_ten(doubt), noise })
    }

    /// A basis of the null space of one of a framework's matrices. It is exact unless rounding has changed the
    /// dimension of that space, or has left a trace where an entry would be zero.
    pub fn null_space(&self, matrix: &Table, m: &mut Machine) -> Result<Vec<Vec<Value>>> {
        let elimination = matrix.eliminated(&self.doubt, m)?;
        let remainder = elimination.remainder();
        let digits = self.noise.as_ref().filter(|&noise| remainder <= *noise).map(|noise| elimination.digits(noise));
        if elimination.rank() == matrix.rank(m)? {
            let exact = matrix.null_space(m)?;
            if !has_traces(&exact, digits, m)? {
                return Ok(exact);
            }
        }
        let Some(digits) = digits else { return Err(undecided(Real::Rational(remainder).log10(m.ctx)?)) };
        let basis = elimination.null_space(digits, m.ctx)?;
        Ok(basis.into_iter().map(|vector| vector.into_iter().map(Value::from).collect()).collect())
    }
}

pub fn power_of_ten(exponent: f64) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent.round() as i64)
}

/// The decimal logarithm of the largest of some numbers and roots, in absolute value.
pub fn log_size<'v>(values: impl Iterator<Item = &'v Value>, m: &mut Machine) -> Result<f64> {
    let mut largest = f64::NEG_INFINITY;
    for value in values {
        largest = largest.max(m.convert::<Real>(value)?.log10(m.ctx)?);
    }
    Ok(largest)
}

/// Whether some entry in a `basis` is not zero, but is below the `digits` that hold in its vector.
fn has_traces(basis: &[Vec<Value>], digits: Option<u32>, m: &mut Machine) -> Result<bool> {
    let Some(digits) = digits else { return Ok(false) };
    for vector in basis {
        let (mut least, mut largest) = (f64::INFINITY, f64::NEG_INFINITY);
        for entry in vector.iter().filter(|entry| **entry != Value::Int(0)) {
            let size = m.convert::<Real>(entry)?.log10(m.ctx)?;
            least = least.min(size);
            largest = largest.max(size);
        }
        if least < largest - f64::from(digits) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The refusal of rounded points whose distance from a special position has about this decimal `logarithm`.
fn undecided(logarithm: f64) -> Error {
    let distance = format!("1e{}", (logarithm + 0.5).ceil() as i64);
    let message = format!(
        "these points look rounded, and are within about {distance} of a special position; \
         their digits cannot tell whether they are in it"
    );
    let help = format!("`tolerance = {distance}` takes them to be in it, and `tolerance = 0` takes them as exact");
    Error::new(message).help(help).argument(1)
}
