//! The factors of a monomial as crt prints them, such as `x[1,2]^3`. Nearly all of a large file is made of them.

use crate::poly::Var;

/// No such factor is longer.
pub const MAX_BYTES: usize = "x[123456789,123456789]^123456".len();

pub struct PrintedPower<'a> {
    pub var: Var,
    pub exponent: u32,
    /// The text after it.
    pub rest: &'a [u8],
}

impl<'a> PrintedPower<'a> {
    /// The one with which `text` starts. Anything unusual or faulty is left to a reader that can say where it is.
    #[inline]
    pub fn read(text: &'a [u8]) -> Option<Self> {
        let (i, rest) = number(text.strip_prefix(b"x[")?, 9)?;
        let (j, rest) = number(rest.strip_prefix(b",")?, 9)?;
        let rest = rest.strip_prefix(b"]")?;
        let (exponent, rest) = rest.strip_prefix(b"^").map_or(Some((1, rest)), |digits| number(digits, 6))?;
        (i != j && i.min(j) > 0).then(|| Self { var: Var::distance(i, j), exponent, rest })
    }

    /// Whether another factor or another term follows, so that nothing can bind to this one more tightly.
    pub fn is_followed(&self) -> bool {
        matches!(self.rest, [b'*', b'x', ..] | [b' ', b'+' | b'-', b' ', ..])
    }
}

/// The number of up to `most` digits with which `text` starts, and what follows it.
#[inline]
fn number(text: &[u8], most: usize) -> Option<(u32, &[u8])> {
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let value = || digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0'));
    (1..=most).contains(&digits.len()).then(|| (value(), rest))
}
