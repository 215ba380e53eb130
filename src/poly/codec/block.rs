//! A run of terms as two streams, of keys and of coefficients, which deflate better apart.
//!
//! Keys descend, so each is written as its distance from the one before: word by word up to the first that differs,
//! and the words after that in full.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::ops::Range;

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;

use super::bytes::{Bytes, write_coefficient, write_word};
use super::{CodecError, Header, MAX_FRAME, Packing, Result, require};
use crate::poly::build::Terms;
use crate::poly::{Coefficients, Poly};

const MAX_TERMS: usize = 1 << 16;

/// As many terms as are sure to take only a few megabytes.
pub fn terms_per_block(poly: &Poly, header: &Header) -> usize {
    let term_bytes = 10 * header.layout.words() + poly.numerators().max_bits() as usize / 8 + 12;
    (MAX_FRAME / 8 / term_bytes).clamp(1, MAX_TERMS)
}

/// The block of some `terms`, given the monomials of all in the header's layout, and their numerators.
pub fn encode(
    monomials: &[u64],
    numerators: &Coefficients,
    terms: Range<usize>,
    header: &Header,
    packing: Packing,
) -> Result<Vec<u8>> {
    let (words, dropped) = (header.layout.words(), header.dropped_bits());
    let (mut keys, mut coefficients, mut previous) = (Vec::new(), Vec::new(), vec![0; words]);
    for term in terms.clone() {
        let mut in_full = term == terms.start;
        for (index, (&word, previous)) in monomials[term * words..].iter().zip(&mut previous).enumerate() {
            let word = if index + 1 == words { word >> dropped } else { word };
            write_word(&mut keys, if in_full { word } else { *previous - word });
            in_full |= std::mem::replace(previous, word) != word;
        }
        write_coefficient(&mut coefficients, numerators, term);
    }
    let mut block = Vec::new();
    write_word(&mut block, terms.len() as u64);
    for stream in [keys, coefficients] {
        let mut stored = Cow::Borrowed(&stream);
        if packing != Packing::Plain {
            let level = if packing == Packing::Quick { Compression::new(2) } else { Compression::default() };
            let mut encoder = DeflateEncoder::new(Vec::new(), level);
            encoder.write_all(&stream)?;
            stored = Some(encoder.finish()?).filter(|packed| packed.len() < stream.len()).map_or(stored, Cow::Owned);
        }
        write_word(&mut block, stream.len() as u64);
        write_word(&mut block, stored.len() as u64);
        block.extend_from_slice(&stored);
    }
    Ok(block)
}

/// A block whose sizes are within the limits.
pub struct Block {
    pub terms: usize,
    bytes: Vec<u8>,
    streams: [Stream; 2],
}

struct Stream {
    length: usize,
    /// Where it lies in the block. It is deflated if that is shorter than its length.
    stored: Range<usize>,
}

impl Block {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let mut rest = Bytes(&bytes);
        let terms = rest.number()?;
        let mut stream = || {
            let (length, stored) = (rest.number()?, rest.number()?);
            require(stored <= length && length <= MAX_FRAME, "a block is too long")?;
            rest.take(stored)?;
            let end = bytes.len() - rest.0.len();
            Ok::<_, CodecError>(Stream { length, stored: end - stored..end })
        };
        let streams = [stream()?, stream()?];
        require((1..=MAX_TERMS).contains(&terms) && rest.0.is_empty(), "a block is malformed")?;
        Ok(Self { terms, bytes, streams })
    }

    /// About how much memory decoding takes.
    pub fn memory(&self, words: usize) -> usize {
        let [keys, coefficients] = &self.streams;
        8 * keys.length.min(self.terms.saturating_mul(words)) + 8 * self.terms + keys.length + 3 * coefficients.length
    }

    fn stream(&self, index: usize) -> Result<Cow<'_, [u8]>> {
        let Stream { length, stored } = &self.streams[index];
        let stored = &self.bytes[stored.clone()];
        if stored.len() == *length {
            return Ok(stored.into());
        }
        let mut inflated = Vec::with_capacity(*length);
        let outcome = DeflateDecoder::new(stored).take(*length as u64 + 1).read_to_end(&mut inflated);
        require(outcome.is_ok() && inflated.len() == *length, "a block does not inflate")?;
        Ok(inflated.into())
    }

    pub fn decode(&self, header: &Header) -> Result<Terms> {
        let (keys, stream) = (self.keys(header)?, self.stream(1)?);
        let (mut bytes, mut numerators) = (Bytes(&stream), Coefficients::Small(Vec::with_capacity(self.terms)));
        (0..self.terms).try_for_each(|_| bytes.coefficient(&mut numerators))?;
        require(bytes.0.is_empty(), "a block has too many coefficients")?;
        Ok(Terms { keys, numerators })
    }

    fn keys(&self, header: &Header) -> Result<Vec<u64>> {
        let (layout, stream) = (&header.layout, self.stream(0)?);
        let (mut bytes, words, dropped) = (Bytes(&stream), layout.words(), header.dropped_bits());
        require(self.terms.saturating_mul(words) <= stream.len(), "a block has too few monomials")?;
        let mut bits = vec![0; words];
        (0..header.vars.len()).for_each(|var| bits[layout.place(var).0] += layout.width(var));
        bits[words - 1] -= dropped;
        let mut keys: Vec<u64> = Vec::with_capacity(self.terms * words);
        if let [bits] = bits[..] {
            let mut key = bytes.word()?;
            require(key.unbounded_shr(bits) == 0, "an exponent is out of range")?;
            keys.push(key);
            for _ in 1..self.terms {
                let step = bytes.word()?;
                require(step != 0, "a monomial is repeated")?;
                key = key.checked_sub(step).ok_or(CodecError::Damaged("an exponent is out of range"))?;
                keys.push(key);
            }
        }
        for term in keys.len()..self.terms {
            let mut in_full = term == 0;
            for &bits in &bits {
                let read = bytes.word()?;
                let word = if in_full { Some(read) } else { keys[keys.len() - words].checked_sub(read) };
                let word = word.filter(|word| word.unbounded_shr(bits) == 0);
                keys.push(word.ok_or(CodecError::Damaged("an exponent is out of range"))?);
                in_full |= read != 0;
            }
            require(in_full, "a monomial is repeated")?;
        }
        require(bytes.0.is_empty(), "a block has too many monomials")?;
        let Some(degree) = header.homogeneous else { return Ok(keys) };
        keys.iter_mut().skip(words - 1).step_by(words).for_each(|word| *word <<= dropped);
        let totals = layout.total_degrees(&keys);
        for (key, total) in keys.chunks_exact_mut(words).zip(totals) {
            let last = degree.checked_sub(total).filter(|last| last >> dropped == 0);
            key[words - 1] |= last.ok_or(CodecError::Damaged("a term has the wrong degree"))?;
        }
        Ok(keys)
    }
}
