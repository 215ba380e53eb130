//! Mathematica's WDX files of one expression: a short header, then FullForm text as a zlib stream.

use std::io::{self, BufRead, Read};

use flate2::bufread::ZlibDecoder;

use super::{FileError, Result};
use crate::poly::codec::array;

pub const MAGIC: &[u8] = b"WDX";
/// The text may be this many times the size of the stream. That of a polynomial is about 30 times.
const MAX_RATIO: u64 = 250;
/// A text of at most this many bytes may have any ratio.
const ALLOWANCE: u64 = 16 << 20;

/// The text in a WDX file.
pub fn inflate(mut input: impl BufRead) -> Result<impl Read> {
    let refuse = |fault: &str| FileError::Unsupported(fault.to_owned());
    let short = |_| refuse("it is too short to be a WDX file");
    let header: [u8; 34] = array(&mut input).map_err(short)?;
    if !header.starts_with(b"WDX1") {
        return Err(refuse("it does not start as a WDX file of version 1 does"));
    }
    // The header ends with the stream's length: one byte, or the mark 255 and eight bytes.
    if header[33] == 0xff {
        array::<8>(&mut input).map_err(short)?;
    }
    if input.fill_buf()?.first().is_none_or(|first| first & 0x0f != 8) {
        return Err(refuse("this WDX file does not hold one compressed expression, the only content that is read"));
    }
    Ok(Inflated(ZlibDecoder::new(input)))
}

struct Inflated<R>(ZlibDecoder<R>);

impl<R: BufRead> Read for Inflated<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.total_out() > ALLOWANCE.max(self.0.total_in().saturating_mul(MAX_RATIO)) {
            return Err(io::Error::other(format!("it decompresses past the limit of {MAX_RATIO} times its size")));
        }
        self.0.read(buffer).map_err(|fault| io::Error::other(format!("this WDX file is damaged: {fault}")))
    }
}
