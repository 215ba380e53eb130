//! Monomials packed into machine words.
//!
//! Each variable has a bit field just wide enough for its degree bound, the first variable in the highest bits of the
//! first word. Comparing keys as word sequences is then lex order, and adding keys multiplies monomials as long as the
//! product is within the bounds (Monagan and Pearce, 2007).

use rayon::prelude::*;

use super::BATCH;

/// The number of keys that are handled field by field, so that the loops vectorise within the first-level cache.
const BLOCK: usize = 512;

/// The place of each variable's exponent in a key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    fields: Vec<BitField>,
    words: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct BitField {
    word: usize,
    shift: u32,
    width: u32,
}

impl BitField {
    #[inline]
    fn mask(self) -> u64 {
        u64::MAX.unbounded_shr(64 - self.width)
    }

    /// The greater exponent of `a` and `b` in each of `fields`.
    #[cold]
    fn greatest(fields: &[Self], a: u64, b: u64) -> u64 {
        fields.iter().map(|field| field.mask() << field.shift).fold(0, |all, mask| all | (a & mask).max(b & mask))
    }
}

impl Layout {
    /// The layout for exponents up to `degrees`. The last field of each word ends at its bit 0.
    pub fn new(degrees: &[u32]) -> Self {
        let (mut word, mut used) = (0, 0);
        let mut fields = Vec::with_capacity(degrees.len());
        for degree in degrees {
            let width = u32::BITS - degree.leading_zeros();
            if used + width > 64 {
                (word, used) = (word + 1, 0);
            }
            used += width;
            fields.push(BitField { word, shift: 0, width });
        }
        for in_word in fields.chunk_by_mut(|a, b| a.word == b.word) {
            let mut shift = 0;
            for field in in_word.iter_mut().rev() {
                field.shift = shift.min(63);
                shift += field.width;
            }
        }
        Self { fields, words: word + 1 }
    }

    /// The number of words in a key, at least 1.
    #[inline]
    pub fn words(&self) -> usize {
        self.words
    }

    /// Writes the key of `exponents`, which are within the bounds, to `out`.
    #[inline]
    pub fn pack(&self, exponents: &[u32], out: &mut [u64]) {
        out[..self.words].fill(0);
        for (field, &exponent) in self.fields.iter().zip(exponents) {
            assert!(u64::from(exponent) <= field.mask());
            out[field.word] |= u64::from(exponent) << field.shift;
        }
    }

    /// The exponent in `key` of the variable at `var_index`.
    #[inline]
    pub fn get(&self, key: &[u64], var_index: usize) -> u32 {
        let field = self.fields[var_index];
        (key[field.word] >> field.shift & field.mask()) as u32
    }

    /// Writes the exponents of `key` to `out`.
    #[inline]
    pub fn unpack(&self, key: &[u64], out: &mut [u32]) {
        for (field, exponent) in self.fields.iter().zip(out) {
            *exponent = (key[field.word] >> field.shift & field.mask()) as u32;
        }
    }

    /// The word and the lowest bit of a variable's field.
    #[inline]
    pub fn place(&self, var_index: usize) -> (usize, u32) {
        (self.fields[var_index].word, self.fields[var_index].shift)
    }

    /// The number of bits in a variable's field.
    #[inline]
    pub fn width(&self, var_index: usize) -> u32 {
        self.fields[var_index].width
    }

    /// The greatest exponent of each variable in `keys`.
    pub(super) fn degrees(&self, keys: &[u64]) -> Vec<u32> {
        let mut top = vec![0; self.words];
        for in_word in self.fields.chunk_by(|a, b| a.word == b.word) {
            let word = in_word[0].word;
            let starts = in_word.iter().fold(0, |bits, field| bits | 1 << field.shift);
            // A subtraction borrows across the start of a field only if some exponent of `key` is the greater.
            let is_within = |top: u64, key: u64| key <= top && ((top - key) ^ top ^ key) & starts == 0;
            let join =
                |top: u64, key: u64| if is_within(top, key) { top } else { BitField::greatest(in_word, top, key) };
            let scan = |batch: &[u64]| match self.words {
                1 => batch.iter().copied().fold(0, join),
                words => batch.iter().skip(word).step_by(words).copied().fold(0, join),
            };
            top[word] = if keys.len() <= BATCH {
                scan(keys)
            } else {
                keys.par_chunks(BATCH * self.words).map(scan).reduce(|| 0, join)
            };
        }
        (0..self.fields.len()).map(|index| self.get(&top, index)).collect()
    }

    /// The sum of the exponents in each of `keys`.
    pub(super) fn total_degrees(&self, keys: &[u64]) -> Vec<u64> {
        let mut totals = vec![0; keys.len() / self.words];
        for (block, totals) in keys.chunks(BLOCK * self.words).zip(totals.chunks_mut(BLOCK)) {
            for &from in &self.fields {
                Move { from, to: BitField { word: 0, shift: 0, ..from } }.add(block, self.words, totals, 1);
            }
        }
        totals
    }

    /// The least and the greatest total degree in `keys`; zeros if there are none.
    pub(super) fn degree_range(&self, keys: &[u64]) -> (u64, u64) {
        let join = |a: (u64, u64), b: (u64, u64)| (a.0.min(b.0), a.1.max(b.1));
        let scan =
            |batch: &[u64]| self.total_degrees(batch).into_iter().map(|total| (total, total)).fold((u64::MAX, 0), join);
        let (least, greatest) = if keys.len() <= BATCH {
            scan(keys)
        } else {
            keys.par_chunks(BATCH * self.words).map(scan).reduce(|| (u64::MAX, 0), join)
        };
        (least.min(greatest), greatest)
    }
}

/// Bits that go from one place in a key to another.
#[derive(Clone, Copy)]
struct Move {
    from: BitField,
    to: BitField,
}

impl Move {
    fn add(self, keys: &[u64], from_words: usize, out: &mut [u64], to_words: usize) {
        let (from, to, mask) = (self.from, self.to, self.from.mask());
        if from_words == 1 && to_words == 1 {
            out.iter_mut().zip(keys).for_each(|(out, key)| *out += (key >> from.shift & mask) << to.shift);
        } else {
            for (out, key) in out.chunks_exact_mut(to_words).zip(keys.chunks_exact(from_words)) {
                out[to.word] += (key[from.word] >> from.shift & mask) << to.shift;
            }
        }
    }
}

/// A translation of keys from one layout to another.
pub(super) struct Repack {
    moves: Vec<Move>,
    from_words: usize,
    to_words: usize,
}

impl Repack {
    /// Sends each variable of `from` to its target in `to`, or drops it. Exponents with the same target are added.
    /// The exponents that occur must fit.
    pub fn new(from: &Layout, to: &Layout, targets: impl IntoIterator<Item = Option<usize>>) -> Self {
        let mut moves: Vec<Move> = Vec::new();
        for (&source, target) in from.fields.iter().zip(targets) {
            let Some(to) = target.map(|index| to.fields[index]) else { continue };
            let follows =
                |high: BitField, low: BitField| high.word == low.word && high.shift == low.shift + source.width;
            match moves.last_mut() {
                _ if source.width == 0 => {}
                Some(last) if follows(last.from, source) && follows(last.to, to) => {
                    *last = Move { from: BitField { width: last.from.width + source.width, ..source }, to };
                }
                _ => moves.push(Move { from: source, to }),
            }
        }
        Self { moves, from_words: from.words, to_words: to.words }
    }

    /// Adds the translations of `keys` to the keys in `out`.
    pub fn add(&self, keys: &[u64], out: &mut [u64]) {
        for (keys, out) in keys.chunks(BLOCK * self.from_words).zip(out.chunks_mut(BLOCK * self.to_words)) {
            self.moves.iter().for_each(|step| step.add(keys, self.from_words, out, self.to_words));
        }
    }

    /// The translations of `keys`.
    pub fn apply(&self, keys: &[u64]) -> Vec<u64> {
        let mut out = vec![0; keys.len() / self.from_words * self.to_words];
        if keys.len() <= BATCH {
            self.add(keys, &mut out);
        } else {
            let batches = keys.par_chunks(BATCH * self.from_words).zip(out.par_chunks_mut(BATCH * self.to_words));
            batches.for_each(|(keys, out)| self.add(keys, out));
        }
        out
    }

    /// Translates `keys`, in place when the layouts have the same number of words.
    pub fn apply_in_place(&self, keys: &mut Vec<u64>) {
        if self.from_words != self.to_words || keys.len() <= BATCH {
            *keys = self.apply(keys);
            return;
        }
        keys.par_chunks_mut(8 * BLOCK * self.from_words).for_each_init(Vec::new, |old, block| {
            block.clone_into(old);
            block.fill(0);
            self.add(old, block);
        });
    }
}
