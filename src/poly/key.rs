//! Packed monomials as single values, for the inner loops of multiplication and division.

use std::borrow::Cow;
use std::hash::Hash;

/// An odd number near 2^64 over the golden ratio, whose multiples spread arithmetic progressions evenly.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The bits of one digit in a radix sort.
const DIGIT_BITS: u32 = 10;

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
        sort_above(order, bits, (greatest.saturating_sub(least) << bits).checked_ilog2().map_or(0, |top| top + 1));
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

/// Sorts `words`, which differ between the bits `low` and `high`. Counting by digits beats comparing in a table that
/// fits the cache, if the digits are few.
fn sort_above(words: &mut Vec<u64>, low: u32, high: u32) {
    let (length, passes) = (words.len(), high.saturating_sub(low).div_ceil(DIGIT_BITS));
    if !(1 << DIGIT_BITS..1 << 16).contains(&length) || passes > 4 {
        return words.sort_unstable();
    }
    let digit = |word: u64, pass: usize| (word >> low >> (DIGIT_BITS * pass as u32)) as usize % (1 << DIGIT_BITS);
    let mut counts = [[0u16; 1 << DIGIT_BITS]; 4];
    for &word in words.iter() {
        counts.iter_mut().enumerate().for_each(|(pass, counts)| counts[digit(word, pass)] += 1);
    }
    words.resize(2 * length, 0);
    let (mut from, mut to) = words.split_at_mut(length);
    for (pass, starts) in counts.iter_mut().enumerate().take(passes as usize) {
        starts.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
        for &word in from.iter() {
            let start = &mut starts[digit(word, pass)];
            to[usize::from(*start)] = word;
            *start += 1;
        }
        std::mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
    words.truncate(length);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_of_any_span_are_put_in_order() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (bits, length) in (0..64).flat_map(|bits| [0, 1, 1023, 1024, 5000].map(|length| (bits, length))) {
            let (keys, mut order) = (Vec::from_iter((0..length).map(|_| 77 + rng.u64(..1 << bits))), Vec::new());
            u64::order(&keys, &mut order);
            let mut expected = Vec::from_iter(0..length as u64);
            expected.sort_by_key(|&at| keys[at as usize]);
            assert!(order.iter().map(|&at| keys[at as usize]).eq(expected.iter().map(|&at| keys[at as usize])));
            assert_eq!(order.iter().sum::<u64>(), expected.iter().sum::<u64>());
        }
    }
}
