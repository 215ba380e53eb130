//! Integers as bytes. The writers are also part of the definition of a fingerprint.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::{CodecError, Result, require};
use crate::poly::{Coefficients, MAX_COEFFICIENT_BITS, Var};
use crate::vertex::Vertex;

/// The kinds of a vertex that is written as text. A foreign one occurs only in fingerprints.
const DIGITS: u8 = 0;
const NAME: u8 = 1;
const FOREIGN: u8 = 2;

/// Seven bits a byte, the lowest first (LEB128).
#[inline]
pub fn write_word(bytes: &mut Vec<u8>, mut word: u64) {
    while word >= 0x80 {
        bytes.push(word as u8 | 0x80);
        word >>= 7;
    }
    bytes.push(word as u8);
}

/// The nonzero integer at `index`.
#[inline]
pub fn write_coefficient(bytes: &mut Vec<u8>, values: &Coefficients, index: usize) {
    match values {
        Coefficients::Small(values) => write_small(bytes, values[index]),
        Coefficients::Big(values) => write_big(bytes, &values[index]),
    }
}

/// A nonzero integer, with its sign in the lowest bit.
fn write_small(bytes: &mut Vec<u8>, value: i64) {
    write_word(bytes, (value << 1 ^ value >> 63) as u64);
}

/// A nonzero integer. One past 64 bits is a zero byte, its length and its bytes.
pub fn write_big(bytes: &mut Vec<u8>, value: &BigInt) {
    if let Some(small) = value.to_i64() {
        return write_small(bytes, small);
    }
    let digits = value.to_signed_bytes_le();
    bytes.push(0);
    write_word(bytes, digits.len() as u64);
    bytes.extend(digits);
}

/// The number of variables, then each: a zero and two vertices, or the length of a name plus one and the name.
pub fn write_vars(bytes: &mut Vec<u8>, vars: &[Var]) {
    write_word(bytes, vars.len() as u64);
    for var in vars {
        match var {
            &Var::Distance(i, j) => {
                bytes.push(0);
                write_vertex(bytes, i);
                write_vertex(bytes, j);
            }
            Var::Symbol(name) => {
                write_word(bytes, name.len() as u64 + 1);
                bytes.extend_from_slice(name.as_bytes());
            }
        }
    }
}

/// A vertex from 1 to 2^32 - 1 is that number. Any other is a zero, its kind, and a text after its length.
fn write_vertex(bytes: &mut Vec<u8>, vertex: Vertex) {
    if let Some(number) = vertex.positive() {
        return write_word(bytes, number.into());
    }
    let (kind, text) = match vertex.name() {
        Some(name) => (NAME, name.to_owned()),
        None if vertex.is_foreign() => (FOREIGN, format!("{vertex:?}")),
        None => (DIGITS, vertex.to_string()),
    };
    bytes.extend([0, kind]);
    write_word(bytes, text.len() as u64);
    bytes.extend_from_slice(text.as_bytes());
}

/// The bytes that are still to be read.
pub(super) struct Bytes<'a>(pub &'a [u8]);

const MALFORMED: CodecError = CodecError::Damaged("a number is malformed");

impl<'a> Bytes<'a> {
    #[inline]
    pub fn word(&mut self) -> Result<u64> {
        let mut word = 0;
        for (index, &byte) in self.0.iter().take(10).enumerate() {
            word |= u64::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 && (index < 9 || byte < 2) {
                self.0 = &self.0[index + 1..];
                return Ok(word);
            }
        }
        Err(MALFORMED)
    }

    /// A word that must fit a narrower type.
    pub fn number<T: TryFrom<u64>>(&mut self) -> Result<T> {
        T::try_from(self.word()?).map_err(|_| MALFORMED)
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or(CodecError::Damaged("a length is too great"))
    }

    /// Reads a nonzero integer onto the end of `out`.
    #[inline]
    pub fn coefficient(&mut self, out: &mut Coefficients) -> Result<()> {
        match self.word()? {
            0 => {
                let length = self.number()?;
                let value = BigInt::from_signed_bytes_le(self.take(length)?);
                require(!value.is_zero() && value.bits() <= 2 * MAX_COEFFICIENT_BITS, "a coefficient is out of range")?;
                out.push_big(value);
            }
            word => out.push(((word >> 1) as i64 ^ -((word & 1) as i64)).into()),
        }
        Ok(())
    }

    fn vertex(&mut self) -> Result<Option<Vertex>> {
        if let number @ 1.. = self.number::<u32>()? {
            return Ok(Some(number.into()));
        }
        let (kind, length) = (self.number::<u8>()?, self.number()?);
        Ok(match (kind, str::from_utf8(self.take(length)?)) {
            (DIGITS, Ok(digits)) => Vertex::of_digits(digits),
            (NAME, Ok(name)) => Vertex::named(name).ok(),
            _ => None,
        })
    }

    pub fn var(&mut self) -> Result<Var> {
        let var = match self.number::<usize>()? {
            0 => self.vertex()?.zip(self.vertex()?).filter(|(i, j)| i < j).map(|(i, j)| Var::Distance(i, j)),
            length => str::from_utf8(self.take(length - 1)?).ok().filter(|name| Var::is_name(name)).map(Var::symbol),
        };
        var.ok_or(CodecError::Damaged("a variable is malformed"))
    }
}
