//! Which coordinates have been rounded. A number does not record that, so its digits must tell.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use crate::distance::DIGITS;

/// A decimal with fewer significant digits is exact.
const LEAST_DIGITS: usize = 5;
/// So is a decimal over a whole number, if it has fewer places. Many ordinary fractions have a few.
const LEAST_PLACES_IN_FRACTION: u64 = 8;
/// A denominator with this many bits more than another is far finer.
const FINER_BITS: u64 = 10;

/// The median of the significant digits of those `coordinates` that look rounded, if any do. None count if an exact one
/// is given far more finely, since no one would add to a point what its rounding hides.
pub fn median(coordinates: &[BigRational]) -> Option<usize> {
    let (mut digits, mut finest_rounded, mut finest_exact) = (Vec::new(), 0, 0);
    for coordinate in coordinates {
        let own = rounded_digits(coordinate);
        let finest = if own.is_some() { &mut finest_rounded } else { &mut finest_exact };
        *finest = coordinate.denom().bits().max(*finest);
        digits.extend(own);
    }
    digits.sort_unstable();
    digits.get(digits.len() / 2).copied().filter(|_| finest_exact < finest_rounded + FINER_BITS)
}

/// The significant digits of `number`, if it looks rounded: it is a long decimal, or one over a whole number, and not a
/// short decimal with a tiny amount added.
fn rounded_digits(number: &BigRational) -> Option<usize> {
    let twos = number.denom().trailing_zeros()?;
    let (fives, divisor) = without_fives(number.denom().magnitude() >> twos);
    let is_decimal =
        if divisor.is_one() { (twos == 0) == (fives == 0) } else { twos.min(fives) >= LEAST_PLACES_IN_FRACTION };
    if !is_decimal {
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

/// How often 5 divides a number that is not zero, and what is left of it.
fn without_fives(mut rest: BigUint) -> (u64, BigUint) {
    let mut count = 0;
    for step in [1000, 27, 1] {
        let power = BigUint::from(5u8).pow(step);
        while let (quotient, remainder) = rest.div_rem(&power)
            && remainder.is_zero()
        {
            rest = quotient;
            count += step;
        }
    }
    (count, rest)
}

/// Whether the `digits` are like those of 5 ± 10^-30: a run of zeros or nines is a quarter of them or more, and at least
/// three times as long as all that follows it.
fn is_nudged(digits: &str) -> bool {
    let mut left = digits.len();
    digits.as_bytes().chunk_by(|a, b| a == b).any(|run| {
        left -= run.len();
        matches!(run[0], b'0' | b'9') && 4 * run.len() >= digits.len() && run.len() >= 3 * left.max(1)
    })
}

/// Whether the `digits`, with so many `places`, are all 17 that a double prints, as in 0.30000000000000004.
fn is_long_double(digits: &str, places: u64) -> bool {
    let printed = |double: f64| format!("{double:e}").replace('.', "").starts_with(digits);
    digits.len() == 17 && format!("{digits}e-{places}").parse().is_ok_and(printed)
}
