//! The factors of a monomial as crt prints them, such as `x[1,2]^3`. Nearly all of a large file is made of them.

use crate::poly::Var;
use crate::vertex::Vertex;

/// The most bytes in a vertex of such a factor, with its quotes.
const MAX_VERTEX: usize = 100;
/// No such factor is longer.
pub const MAX_BYTES: usize = "x[,]^123456".len() + 2 * MAX_VERTEX;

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
        let (i, rest) = vertex(text.strip_prefix(b"x[")?)?;
        let (j, rest) = vertex(rest.strip_prefix(b",")?)?;
        let rest = rest.strip_prefix(b"]")?;
        let (exponent, rest) = rest.strip_prefix(b"^").map_or(Some((1, rest)), |digits| number(digits, 6))?;
        (i != j).then(|| Self { var: Var::distance(i, j), exponent, rest })
    }

    /// Whether another factor or another term follows, so that nothing can bind to this one more tightly.
    pub fn is_followed(&self) -> bool {
        matches!(self.rest, [b'*', b'x', ..] | [b' ', b'+' | b'-', b' ', ..])
    }
}

/// The vertex with which `text` starts, unless it has an escape, and what follows it.
#[inline]
fn vertex(text: &[u8]) -> Option<(Vertex, &[u8])> {
    number(text, 9).map(|(small, rest)| (small.into(), rest)).or_else(|| long_vertex(text))
}

#[inline(never)]
fn long_vertex(text: &[u8]) -> Option<(Vertex, &[u8])> {
    let length =
        |bytes: &[u8], test: fn(&u8) -> bool| bytes.iter().take(MAX_VERTEX - 2).take_while(|it| test(it)).count();
    let Some(inside) = text.strip_prefix(b"\"") else {
        let (digits, rest) = text.split_at(length(text, u8::is_ascii_digit));
        return Some((Vertex::of_digits(str::from_utf8(digits).ok()?)?, rest));
    };
    let (name, rest) = inside.split_at(length(inside, |byte| !b"\"\\\n".contains(byte)));
    let rest = rest.strip_prefix(b"\"")?;
    Some((Vertex::named(str::from_utf8(name).ok()?).ok()?, rest))
}

/// The number of up to `most` digits with which `text` starts, and what follows it.
#[inline]
fn number(text: &[u8], most: usize) -> Option<(u32, &[u8])> {
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let value = || digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0'));
    (1..=most).contains(&digits.len()).then(|| (value(), rest))
}
