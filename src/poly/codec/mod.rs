//! The binary form of a polynomial, which `.crp` files and the cache share. docs/layouts.md gives the layout.
//!
//! A header is followed by blocks of terms. Each is a frame with a checksum of its own, and a block is decoded without
//! the others, so the cores share the work and only a few blocks are in memory beside the polynomial.

mod block;
pub(super) mod bytes;
mod header;
pub mod runs;

use std::io::{self, Read, Write};

use rayon::prelude::*;

use super::build::Terms;
use super::{Coefficients, Poly, Var};
use crate::base::{Context, EngineError};
use block::Block;
pub use header::Header;
use runs::Runs;

/// The first bytes of the form.
pub const MAGIC: [u8; 4] = *b"\x89CRP";
/// The version with any vertices, and that with positive numbers alone. The latter is written wherever it serves.
const VERSION: u32 = 2;
const NUMBERED_VERSION: u32 = 1;
/// The most bytes in a frame, and in a block once it is inflated.
const MAX_FRAME: usize = 32 << 20;
/// The most blocks that are worked on at once.
const MAX_BATCH: usize = 16;

/// Whether to spend time on making the blocks smaller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Plain,
    /// Deflated with a short search for repeats.
    Quick,
    Deflated,
}

/// Why a polynomial could not be written or read.
#[derive(Debug, thiserror::Error)]
pub enum CodecError {
    #[error("it does not start as a .crp file does")]
    Foreign,
    #[error("it has version {0} of the .crp format, which is newer than this crt's version {VERSION}")]
    Newer(u32),
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
    #[error(transparent)]
    Io(io::Error),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

impl From<io::Error> for CodecError {
    fn from(fault: io::Error) -> Self {
        if fault.kind() == io::ErrorKind::UnexpectedEof { Self::Damaged("it is cut short") } else { Self::Io(fault) }
    }
}

type Result<T> = std::result::Result<T, CodecError>;

/// Fails with `fault` unless `holds`.
#[inline]
fn require(holds: bool, fault: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(CodecError::Damaged(fault)) }
}

/// Writes `poly`.
pub fn write(poly: &dyn Runs, packing: Packing, out: &mut dyn Write, ctx: &Context) -> Result<()> {
    let header = poly.header();
    let mut frames = Frames::default();
    out.write_all(&MAGIC)?;
    let version = if header.vars.iter().any(Var::has_labels) { VERSION } else { NUMBERED_VERSION };
    out.write_all(&version.to_le_bytes())?;
    frames.write(&header.encode(), out)?;
    for run in poly.runs(ctx)? {
        let run = run?;
        let (keys, step) = (run.keys_in(&header.vars, &header.layout), block::terms_per_block(&run, &header));
        let starts: Vec<usize> = (0..run.len()).step_by(step).collect();
        for batch in starts.chunks(MAX_BATCH) {
            let encode = |&start: &usize| {
                ctx.check()?;
                block::encode(&keys, run.numerators(), start..run.len().min(start + step), &header, packing)
            };
            for block in batch.par_iter().map(encode).collect::<Vec<_>>() {
                frames.write(&block?, out)?;
            }
        }
    }
    Ok(())
}

/// Reads a polynomial, which must be all that is left of `input`.
pub fn read(input: &mut dyn Read, ctx: &Context) -> Result<Poly> {
    if array(input)? != MAGIC {
        return Err(CodecError::Foreign);
    }
    match u32::from_le_bytes(array(input)?) {
        0 => return Err(CodecError::Damaged("its version is 0")),
        NUMBERED_VERSION | VERSION => {}
        newer => return Err(CodecError::Newer(newer)),
    }
    let mut frames = Frames::default();
    let header = Header::decode(&frames.read(input)?)?;
    let (count, words) = (header.terms, header.layout.words());
    let what = || format!("a polynomial of {count} terms");
    ctx.ensure_memory(count as f64 * 8.0 * (words + 1) as f64, what)?;
    let (mut keys, mut small) = (Vec::new(), Vec::new());
    let reserved = keys.try_reserve_exact(count.saturating_mul(words)).and(small.try_reserve_exact(count));
    reserved.map_err(|_| EngineError::limit(what(), "this machine's memory"))?;
    let mut terms = Terms { keys, numerators: Coefficients::Small(small) };
    let mut left = count;
    while left > 0 {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while left > 0 && batch.len() < MAX_BATCH && bytes < 4 * MAX_FRAME {
            let block = Block::new(frames.read(input)?)?;
            left = left.checked_sub(block.terms).ok_or(CodecError::Damaged("it has more terms than it declares"))?;
            bytes += block.memory(words);
            batch.push(block);
        }
        ctx.check()?;
        ctx.ensure_memory(bytes as f64, what)?;
        for more in batch.par_iter().map(|block| block.decode(&header)).collect::<Vec<_>>() {
            let more = more?;
            let last = terms.keys.rchunks(words).next();
            require(last.is_none_or(|last| *last > more.keys[..words]), "its terms are out of order")?;
            if terms.numerators.small().is_some() && more.numerators.small().is_none() {
                ctx.ensure_memory(count as f64 * 64.0, what)?;
            }
            terms.append(more);
        }
    }
    require(input.read(&mut [0])? == 0, "there are bytes after its end")?;
    let poly = terms.finish(&header.vars, &header.layout, header.denominator);
    // Each last exponent was found from this degree.
    if let Some(degree) = header.homogeneous.filter(|_| count > 0) {
        _ = poly.0.monomials.degree_range.set((degree, degree));
    }
    Ok(poly)
}

/// The next `N` bytes.
pub fn array<const N: usize>(input: &mut dyn Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map(|()| bytes)
}

/// The checksum of the latest frame. Each covers the one before, so frames cannot be moved, dropped or swapped.
#[derive(Default)]
struct Frames([u8; 16]);

impl Frames {
    fn advance(&mut self, content: &[u8]) -> [u8; 16] {
        blake3::Hasher::new().update(content).update(&self.0).finalize_xof().fill(&mut self.0);
        self.0
    }

    fn write(&mut self, content: &[u8], out: &mut dyn Write) -> Result<()> {
        if content.len() > MAX_FRAME {
            return Err(EngineError::limit("one term or header", format!("{MAX_FRAME} bytes")).into());
        }
        out.write_all(&(content.len() as u32).to_le_bytes())?;
        out.write_all(content)?;
        Ok(out.write_all(&self.advance(content))?)
    }

    fn read(&mut self, input: &mut dyn Read) -> Result<Vec<u8>> {
        let length = u32::from_le_bytes(array(input)?) as usize;
        require(length <= MAX_FRAME, "a block is too long")?;
        let mut content = vec![0; length];
        input.read_exact(&mut content)?;
        require(array(input)? == self.advance(&content), "a checksum does not match")?;
        Ok(content)
    }
}
