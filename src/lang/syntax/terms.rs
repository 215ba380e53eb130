//! The fast path for printed polynomials. A run of plain terms, such as `+ 3*x[1,2]^2 - x[1,3]`, is one token of the
//! grammar, and goes to the reader of polynomial files instead of becoming a tree of products and powers.
//!
//! The runs are found before the grammar sees the text, since the memory that parsing needs is estimated from the rest.

use super::Builder;
use super::layout::closing_quote;
use crate::formats::polynomial::printed::PrintedPower;
use crate::formats::polynomial::{self, Format, System};
use crate::lang::Value;
use crate::lang::error::Result;

/// A longer coefficient is left to the grammar, which applies the limit on numbers.
const MAX_DIGITS: usize = 100_000;

/// What the grammar sees of a run: these two marks, with blanks between them.
const OPEN: u8 = 1;
const CLOSE: u8 = 2;

/// `plain`, a flattened text, with each run replaced by its marks. Every byte keeps its offset.
///
/// The first of several terms stays as it is, since its sign may be a negation. It ends in an operand, so the signs
/// after it join a sum wherever the run stands.
pub fn mark(plain: &str) -> Result<String> {
    let (text, mut marked, mut at) = (plain.as_bytes(), plain.as_bytes().to_vec(), 0);
    while let Some(&byte) = text.get(at) {
        match byte {
            b'"' | b'\'' => at = closing_quote(text, at).unwrap_or(text.len()),
            // A mark of the user's own is a mistake like any other control character.
            OPEN => marked[at] = CLOSE,
            b'+' | b'-' => {
                let ends = std::iter::successors(after_term(&text[at..]), |&rest| after_term(rest.strip_prefix(b" ")?));
                let mut ends = ends.map(|rest| text.len() - rest.len());
                if let (Some(first), Some(last)) = (ends.next(), ends.last()) {
                    marked[first..last].fill(b' ');
                    (marked[first + 1], marked[last - 1], at) = (OPEN, CLOSE, last - 1);
                }
            }
            _ => {}
        }
        at += 1;
    }
    Ok(String::from_utf8(marked)?)
}

/// What follows the term with which `text` starts, if nothing there binds more tightly than a sum.
fn after_term(text: &[u8]) -> Option<&[u8]> {
    let [b'+' | b'-', b' ', monomial @ ..] = text else { return None };
    let mut rest = match monomial.iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => monomial,
        digits => monomial[digits..].strip_prefix(b"*").filter(|_| digits <= MAX_DIGITS)?,
    };
    loop {
        rest = PrintedPower::read(rest)?.rest;
        let Some(factor) = rest.strip_prefix(b"*") else { break };
        rest = factor;
    }
    let is_last = || rest.iter().find(|&&byte| byte != b' ').is_none_or(|byte| b"\n;,)]".contains(byte));
    (rest.starts_with(b" + ") || rest.starts_with(b" - ") || is_last()).then_some(rest)
}

impl Builder<'_> {
    /// The sum of the run `text`.
    pub(super) fn terms(&self, text: &str) -> Result<Value> {
        Ok(polynomial::read(&mut text.as_bytes(), Format::Source(System::Text), self.ctx)?.into())
    }
}
