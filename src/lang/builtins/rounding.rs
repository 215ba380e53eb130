//! How far the coordinates of a placement may be from the true ones.
//!
//! A number does not record that it was rounded, so its digits must tell. That matters only for a framework that is
//! closer to a special position than those digits can vouch for. Any other has the same rank either way.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use crate::distance::DIGITS;

/// A decimal with fewer significant digits is exact.
const LEAST_DIGITS: usize = 5;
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
    pub noise: Option<BigRational>,
}

impl Tolerance {
    /// The tolerance that a user states.
    pub fn stated(tolerance: BigRational) -> Self {
        Self { doubt: tolerance.clone(), noise: Some(tolerance) }
    }

    /// That of a placement whose rounded coordinates have so many `digits` each, unless it is exact. `size` is that of
    /// the largest coordinate, and `edge` that of a typical edge, both as decimal logarithms.
    pub fn of(mut digits: Vec<usize>, size: f64, edge: f64) -> Option<Self> {
        digits.sort_unstable();
        let last_place = size.ceil() - *digits.get(digits.len() / 2)? as f64;
        let edge_digits = edge - last_place;
        let doubt = if edge_digits >= SOLVED_EDGE_DIGITS {
            edge - (edge_digits / 2.0 - 1.5).max(3.0)
        } else {
            last_place + 1.0
        };
        let noise = (edge_digits >= CONCLUSIVE_EDGE_DIGITS).then(|| power_of_ten(last_place + 2.0));
        (edge_digits >= LEAST_EDGE_DIGITS).then(|| Self { doubt: power_of_ten(doubt), noise })
    }
}

pub fn power_of_ten(exponent: f64) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent.round() as i64)
}

/// The significant digits of `number`, if it looks rounded: it is a long decimal, or one over a whole number, and not a
/// short decimal with a tiny amount added.
pub fn rounded_digits(number: &BigRational) -> Option<usize> {
    let twos = number.denom().trailing_zeros()?;
    let fives = fives(number.denom().magnitude());
    if (twos == 0) != (fives == 0) {
        return None;
    }
    let places = twos.max(fives);
    let whole = (number.numer().magnitude() << (places - twos)) * BigUint::from(5u8).pow(places - fives);
    let whole = whole.to_string();
    let digits = whole.trim_end_matches('0');
    let is_long = match places {
        // A huge coordinate of `placements` is a whole number that ends in zeros.
        0 => whole.len() > DIGITS && (DIGITS - 5..=DIGITS).contains(&digits.len()),
        _ => digits.len() >= LEAST_DIGITS,
    };
    (is_long && (!is_nudged(digits) || is_long_double(digits, places))).then_some(digits.len())
}

/// How often 5 divides `n`, which is not zero.
fn fives(n: &BigUint) -> u64 {
    let (mut rest, mut count) = (n.clone(), 0);
    for step in [1000, 27, 1] {
        let power = BigUint::from(5u8).pow(step);
        while let (quotient, remainder) = rest.div_rem(&power)
            && remainder.is_zero()
        {
            rest = quotient;
            count += step;
        }
    }
    count
}

/// Whether a run of zeros or nines is at least three times as long as all that follows it, as in 5 ± 10^-30.
fn is_nudged(digits: &str) -> bool {
    let mut left = digits.len();
    digits.as_bytes().chunk_by(|a, b| a == b).any(|run| {
        left -= run.len();
        matches!(run[0], b'0' | b'9') && run.len() >= 3 * left.max(1)
    })
}

/// Whether the `digits`, with so many `places`, are all 17 that a double prints, as in 0.30000000000000004.
fn is_long_double(digits: &str, places: u64) -> bool {
    let printed = |double: f64| format!("{double:e}").replace('.', "").starts_with(digits);
    digits.len() == 17 && format!("{digits}e-{places}").parse().is_ok_and(printed)
}
