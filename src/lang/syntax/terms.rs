//! The fast path for printed polynomials. A run of plain terms, such as `+ 3*x[1,2]^2 - x[1,3]`, is one token of the
//! grammar, and is read straight into polynomials instead of becoming a tree of products and powers.

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::layout::closing_quote;
use super::{Builder, literal};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::value::convert;
use crate::poly::Poly;

/// The terms in one polynomial of the result.
const BATCH: usize = 2048;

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
    let mut rest = after_digits(monomial, usize::MAX).map_or(Some(monomial), |rest| rest.strip_prefix(b"*"))?;
    loop {
        rest = after_digits(rest.strip_prefix(b"x[")?, 9)?;
        rest = after_digits(rest.strip_prefix(b",")?, 9)?.strip_prefix(b"]")?;
        rest = rest.strip_prefix(b"^").map_or(Some(rest), |exponent| after_digits(exponent, 6))?;
        let Some(factor) = rest.strip_prefix(b"*") else { break };
        rest = factor;
    }
    let is_last = || rest.iter().find(|&&byte| byte != b' ').is_none_or(|byte| b"\n;,)]".contains(byte));
    (rest.starts_with(b" + ") || rest.starts_with(b" - ") || is_last()).then_some(rest)
}

/// What follows the digits with which `text` starts, if there are from 1 to `most`.
fn after_digits(text: &[u8], most: usize) -> Option<&[u8]> {
    let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (1..=most).contains(&count).then(|| &text[count..])
}

impl Builder<'_> {
    /// Polynomials whose sum is the run `text`.
    pub(super) fn terms(&mut self, text: &str) -> Result<Vec<Value>> {
        let words: Vec<_> = text.split(' ').collect();
        words.chunks(2 * BATCH).map(|words| self.batch(words)).collect()
    }

    /// The polynomial of `words`, which are signs and monomials by turns.
    fn batch(&mut self, words: &[&str]) -> Result<Value> {
        self.ctx.check()?;
        let (mut vars, mut spellings, mut terms) = (IndexSet::new(), FxHashMap::default(), Vec::new());
        for term in words.chunks_exact(2) {
            let (mut exponents, mut coefficient) = (vec![0u32; vars.len()], BigInt::from(1));
            for factor in term[1].split('*') {
                if !factor.starts_with('x') {
                    coefficient = literal::integer(factor)?;
                    continue;
                }
                let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                let index = match spellings.get(name) {
                    Some(&index) => index,
                    None => {
                        self.ctx.ensure_memory((vars.len() * words.len() * 4) as f64, || "this polynomial".into())?;
                        let index = vars.insert_full(convert::variable(&self.distance(name)?, self.ctx)?).0;
                        spellings.insert(name, index);
                        exponents.resize(vars.len(), 0);
                        index
                    }
                };
                let total = exponents[index].checked_add(exponent.parse()?);
                exponents[index] = total.ok_or_else(|| Error::limit("this exponent", u32::MAX))?;
            }
            terms.push((exponents, if term[0] == "-" { -coefficient } else { coefficient }));
        }
        terms.iter_mut().for_each(|(exponents, _)| exponents.resize(vars.len(), 0));
        Ok(Poly::from_terms(&vars.into_iter().flatten().collect::<Vec<_>>(), terms).into())
    }
}
