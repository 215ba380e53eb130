//! Sorting many terms of one word each: they are dealt into buckets by their highest bits, and each bucket is then sorted
//! inside the cache.

use rayon::prelude::*;

use super::BATCH;
use super::key::Key;

/// The most bits that choose a bucket.
const BUCKET_BITS: u32 = 12;

/// Puts `keys` in descending order, each with its own of `values`.
pub fn sort_terms(keys: &mut [u64], values: &mut [i64]) {
    let share = keys.len().div_ceil(4 * rayon::current_num_threads()).max(2 * BATCH);
    let differing = keys.iter().fold(0, |bits, key| bits | key ^ keys[0]);
    let bits = (keys.len() / 128).max(2).ilog2().min(BUCKET_BITS);
    let (buckets, shift) = (1 << bits, (u64::BITS - differing.leading_zeros()).saturating_sub(bits));
    let bucket = |key: u64| !(key >> shift) as usize % buckets;
    let count = |keys: &[u64]| {
        let mut counts = vec![0; buckets];
        keys.iter().for_each(|&key| counts[bucket(key)] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> = keys.par_chunks(share).map(count).collect();

    let mut dealt = vec![(0u64, 0i64); keys.len()];
    let (mut rest, mut places) = (&mut dealt[..], Vec::from_iter(counts.iter().map(|_| Vec::with_capacity(buckets))));
    for bucket in 0..buckets {
        for (places, counts) in places.iter_mut().zip(&counts) {
            places.extend(rest.split_off_mut(..counts[bucket]).map(<[_]>::iter_mut));
        }
    }
    places.into_par_iter().zip(keys.par_chunks(share).zip(values.par_chunks(share))).for_each(
        |(mut places, (keys, values))| {
            for (&key, &value) in keys.iter().zip(values) {
                *places[bucket(key)].next().expect("the bucket was counted") = (key, value);
            }
        },
    );

    let (mut dealt, mut keys, mut values) = (&dealt[..], keys, values);
    let sizes =
        (0..buckets).map(|bucket| counts.iter().map(|counts| counts[bucket]).sum::<usize>()).filter(|&size| size > 0);
    let parts =
        sizes.filter_map(|n| Some((dealt.split_off(..n)?, keys.split_off_mut(..n)?, values.split_off_mut(..n)?)));
    Vec::from_iter(parts).into_par_iter().with_min_len(8).for_each_init(Vec::new, |order, (dealt, keys, values)| {
        keys.iter_mut().zip(dealt).for_each(|(key, term)| *key = term.0);
        u64::order(keys, order);
        for ((key, value), &at) in keys.iter_mut().zip(values).zip(order.iter().rev()) {
            (*key, *value) = dealt[at as usize];
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_keep_their_values() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (length, bits) in [(1, 5), (9000, 0), (9000, 7), (20_000, 63), (200_000, 33)] {
            let mut keys = Vec::from_iter((0..length).map(|_| u64::MAX - rng.u64(..1 << bits)));
            let (mut values, mut expected) = (Vec::from_iter(keys.iter().map(|&key| key as i64)), keys.clone());
            expected.sort_unstable_by(|a, b| b.cmp(a));
            sort_terms(&mut keys, &mut values);
            assert!(keys == expected && values.iter().map(|&value| value as u64).eq(expected));
        }
    }
}
