//! Packed monomials as single values, for the inner loops of multiplication and division.

use std::borrow::Cow;
use std::hash::Hash;

/// An odd number near 2^64 over the golden ratio, whose multiples spread arithmetic progressions evenly.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The words of a monomial, ordered as the monomials are.
pub(super) trait Key: Clone + Ord + Hash + Send + Sync {
    fn from_words(words: &[u64]) -> Self;

    /// Appends the words to `out`.
    fn write(&self, out: &mut Vec<u64>);

    /// The product of two monomials, which the layout has room for.
    fn times(&self, other: &Self) -> Self;

    /// A hash whose high bits are the good ones.
    fn spread(&self) -> u64;

    /// Fills `order` with the positions of `keys`, the least key first.
    fn order(keys: &[Self], order: &mut Vec<u64>) {
        order_by_comparison(keys, order);
    }

    /// The monomials that lie end to end in `keys`.
    fn list(keys: Cow<'_, [u64]>, words: usize) -> Cow<'_, [Self]> {
        keys.chunks_exact(words).map(Self::from_words).collect()
    }
}

impl Key for u64 {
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

    /// Where a key's offset from the least and its position fit one word together, plain words are sorted.
    fn order(keys: &[Self], order: &mut Vec<u64>) {
        let (least, greatest) = keys.iter().fold((Self::MAX, 0), |(low, high), &key| (key.min(low), key.max(high)));
        let bits = usize::BITS - keys.len().leading_zeros();
        if greatest.saturating_sub(least).leading_zeros() < bits {
            return order_by_comparison(keys, order);
        }
        order.clear();
        order.extend(keys.iter().enumerate().map(|(position, key)| (key - least) << bits | position as u64));
        order.sort_unstable();
        order.iter_mut().for_each(|entry| *entry &= (1 << bits) - 1);
    }

    fn list(keys: Cow<'_, [u64]>, _: usize) -> Cow<'_, [Self]> {
        keys
    }
}

impl Key for u128 {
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

fn order_by_comparison<K: Ord>(keys: &[K], order: &mut Vec<u64>) {
    order.clear();
    order.extend(0..keys.len() as u64);
    order.sort_unstable_by_key(|&position| &keys[position as usize]);
}

#[inline]
fn mix(hash: u64, word: &u64) -> u64 {
    (hash.rotate_left(29) ^ word).spread()
}
