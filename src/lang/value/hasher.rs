//! The hash of a map's keys. Consecutive integers, and the edges at a vertex, get neighbouring places in the table, so a
//! loop over them stays in the cache.

use std::hash::Hasher;

use rustc_hash::FxHasher;

/// The lowest bits of the last integer are not mixed.
const KEPT_BITS: u32 = 3;

#[derive(Default)]
pub struct KeyHasher {
    mixed: FxHasher,
    kept: u64,
}

impl Hasher for KeyHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.mixed.write(bytes);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.mixed.write_u64(word >> KEPT_BITS | self.kept.rotate_right(KEPT_BITS));
        self.kept = word % (1 << KEPT_BITS);
    }

    #[inline]
    fn write_i64(&mut self, word: i64) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    /// The table takes a place from the low bits, and a tag from the high ones.
    #[inline]
    fn finish(&self) -> u64 {
        self.mixed.finish().wrapping_add(self.kept | self.kept.rotate_right(KEPT_BITS))
    }
}
