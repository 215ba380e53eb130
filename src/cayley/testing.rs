//! Helpers for tests.

use super::Index;

/// The rows or the columns of a minor, with 0 for the border.
pub fn side<const N: usize>(numbers: [u32; N]) -> [Index; N] {
    numbers.map(|number| Index::of(number.into(), 0.into()))
}
