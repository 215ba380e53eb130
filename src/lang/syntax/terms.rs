//! The fast path for printed polynomials. A run of plain terms, such as `+ 3*x[1,2]^2 - x[1,3]`, is one token of the
//! grammar, and is read straight into polynomials instead of becoming a tree of products and powers.

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Builder, literal};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::value::convert;
use crate::poly::Poly;

/// The terms in one polynomial of the result.
const BATCH: usize = 2048;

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
                        let index = vars.insert_full(convert::variable(&self.distance(name)?)).0;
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
