//! Files that hold one polynomial. docs/formats.md describes them.

mod format;
mod json;
mod names;
mod parse;
pub mod printed;
mod printouts;
mod scanner;
mod statements;
mod sum;
#[cfg(test)]
mod tests;
mod wdx;
mod write;

use std::io::{self, BufRead, BufReader, Read, Write};

pub use format::{Format, System};
pub use names::misleading_name;

use crate::base::{Context, EngineError, text};
use crate::poly::Poly;
use crate::poly::codec::runs::Runs;
use crate::poly::codec::{self, CodecError, Packing};
use scanner::Scanner;

/// Why a polynomial's file could not be written or read.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("line {line}: {fault}")]
    Syntax { line: u64, fault: String },
    #[error("{0}")]
    Unsupported(String),
    #[error(transparent)]
    Codec(#[from] CodecError),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

type Result<T> = std::result::Result<T, FileError>;

/// Writes `poly` in `format`.
pub fn write(poly: &dyn Runs, format: Format, out: &mut dyn Write, ctx: &Context) -> Result<()> {
    match format {
        Format::Crp => Ok(codec::write(poly, Packing::Deflated, out, ctx)?),
        Format::Json => json::write(poly, out, ctx),
        Format::Source(system) => write::source(poly, system, out, ctx),
        Format::Wdx => Err(FileError::Unsupported("WDX files are only read; Mathematica reads a .m file".into())),
    }
}

/// Reads a polynomial in `format`. The binary formats are known by their first bytes, whatever was asked for.
pub fn read(input: &mut dyn Read, format: Format, ctx: &Context) -> Result<Poly> {
    let mut input = BufReader::with_capacity(1 << 16, input);
    let format = match input.fill_buf()? {
        start if start.starts_with(&codec::MAGIC) => Format::Crp,
        start if start.starts_with(wdx::MAGIC) => Format::Wdx,
        _ => format,
    };
    let text = |input: &mut dyn Read, system, read: fn(Scanner) -> Result<Poly>| {
        read(Scanner::new(&mut text::stream(input), system, ctx))
    };
    match format {
        Format::Crp => Ok(codec::read(&mut input, ctx)?),
        Format::Json => text(&mut input, System::Text, json::read),
        Format::Wdx => text(&mut wdx::inflate(input)?, System::Mathematica, statements::read),
        Format::Source(System::Latex) => Err(FileError::Unsupported("LaTeX is only written, not read".into())),
        Format::Source(system) => text(&mut input, system, statements::read),
    }
}
