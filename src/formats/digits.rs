//! Integers from their digits.

use num_bigint::BigInt;

/// The value of `digits`, if there are some. Long runs are halved, since reading from the left takes quadratic time.
pub fn integer(digits: &[u8], radix: u32) -> Option<BigInt> {
    if digits.len() <= 4096 {
        return BigInt::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(integer(high, radix)? * BigInt::from(radix).pow(low.len() as u32) + integer(low, radix)?)
}
