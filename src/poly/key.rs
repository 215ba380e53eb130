//! Packed monomials as single values, for the inner loops of multiplication and division.

use std::borrow::Cow;
use std::hash::Hash;

/// An odd number near 2^64 over the golden ratio, whose multiples spread arithmetic progressions evenly.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The words of a monomial, ordered as the monomials are.
pub(super) trait Key: Clone + Ord + Hash + Send + Sync {
    /// The mark of a free slot. The caller makes sure that no monomial has this value.
    const VACANT: Self;

    fn from_words(words: &[u64]) -> Self;

    /// Appends the words to `out`.
    fn write(&self, out: &mut Vec<u64>);

    /// The product of two monomials, which the layout has room for.
    fn times(&self, other: &Self) -> Self;

    /// A hash whose high bits are the good ones.
    fn spread(&self) -> u64;

    /// Whether a slot marked `self` is taken by another monomial than `key`.
    #[inline]
    fn collides(&self, key: &Self) -> bool {
        self != key && *self != Self::VACANT
    }

    /// The monomials that lie end to end in `keys`.
    fn list(keys: Cow<'_, [u64]>, words: usize) -> Cow<'_, [Self]> {
        keys.chunks_exact(words).map(Self::from_words).collect()
    }
}

impl Key for u64 {
    const VACANT: Self = Self::MAX;

    fn from_words(words: &[u64]) -> Self {
        words[0]
    }

    #[inline]
    fn write(&self, out: &mut Vec<u64>) {
        out.push(*self);
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn spread(&self) -> u64 {
        self.wrapping_mul(SPREAD)
    }

    /// One product in place of two tests, which would compile to two branches.
    #[inline]
    fn collides(&self, key: &Self) -> bool {
        u128::from(self ^ key) * u128::from(!self) != 0
    }

    fn list(keys: Cow<'_, [u64]>, _: usize) -> Cow<'_, [Self]> {
        keys
    }
}

impl Key for u128 {
    const VACANT: Self = Self::MAX;

    fn from_words(words: &[u64]) -> Self {
        Self::from(words[0]) << 64 | Self::from(words[1])
    }

    #[inline]
    fn write(&self, out: &mut Vec<u64>) {
        out.extend([(self >> 64) as u64, *self as u64]);
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn spread(&self) -> u64 {
        mix(mix(0, &((self >> 64) as u64)), &(*self as u64))
    }
}

impl Key for Vec<u64> {
    const VACANT: Self = Vec::new();

    fn from_words(words: &[u64]) -> Self {
        words.to_vec()
    }

    fn write(&self, out: &mut Vec<u64>) {
        out.extend_from_slice(self);
    }

    fn times(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }

    fn spread(&self) -> u64 {
        self.iter().fold(0, mix)
    }
}

#[inline]
fn mix(hash: u64, word: &u64) -> u64 {
    (hash.rotate_left(29) ^ word).spread()
}
