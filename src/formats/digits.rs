//! Numbers from their digits, and back.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};

/// So many digits fit in 128 bits.
pub const SHORT: usize = 38;

/// The value of `digits`, if there are some. Long runs are halved, since reading from the left takes quadratic time.
pub fn integer(digits: &[u8], radix: u32) -> Option<BigInt> {
    if digits.len() <= 4096 {
        return BigInt::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(integer(high, radix)? * BigInt::from(radix).pow(low.len() as u32) + integer(low, radix)?)
}

/// `digits / 10^places` in lowest terms, without a gcd: only twos and fives can cancel.
pub fn decimal(mut digits: u128, places: u32) -> BigRational {
    // Dividing 128 bits is slow, and 2^64 leaves 1 over from fives.
    let has_five = |digits: u128| (digits as u64 % 5 + (digits >> 64) as u64 % 5).is_multiple_of(5);
    let twos = digits.trailing_zeros().min(places);
    let mut fives = places;
    digits >>= twos;
    while fives > 0 && has_five(digits) {
        (digits, fives) = (digits / 5, fives - 1);
    }
    BigRational::new_raw(digits.into(), (5u128.pow(fives) << (places - twos)).into())
}

/// The decimal digits of `value`, if they end.
pub fn terminating(value: &BigRational) -> Option<String> {
    let twos = value.denom().trailing_zeros()?;
    let (mut rest, mut fives, five) = (value.denom() >> twos, 0, BigInt::from(5));
    while !rest.is_one() {
        let (quotient, remainder) = rest.div_rem(&five);
        (rest, fives) = (Some(quotient).filter(|_| remainder.is_zero())?, fives + 1);
    }
    let places = twos.max(fives);
    let digits = ((value.numer().abs() * five.pow(places - fives)) << (places - twos)).to_string();
    let digits = format!("{digits:0>width$}", width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    Some([if value.is_negative() { "-" } else { "" }, whole, if places > 0 { "." } else { "" }, fraction].concat())
}
