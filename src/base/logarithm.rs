//! The size of an integer that may be past the range of a double.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The base-2 logarithm of the absolute value, up to rounding.
pub fn log2(n: &BigInt) -> f64 {
    let dropped = n.bits().saturating_sub(64);
    (n.magnitude() >> dropped).to_f64().map_or(64.0, f64::log2) + dropped as f64
}
