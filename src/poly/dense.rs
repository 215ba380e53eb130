//! Polynomials in one variable, between their sparse and dense forms.

use num_bigint::BigInt;

use super::univariate::{IntPoly, MAX_DEGREE};
use super::{Poly, Var};
use crate::error::{EngineError, Result};

impl Poly {
    /// The polynomial `p` in the variable `var`.
    pub fn from_dense(p: &IntPoly, var: Var) -> Self {
        Self::from_terms(&[var], (0..).zip(p.coefficients()).map(|(power, c)| (vec![power], c.clone())))
    }

    /// The numerator of a polynomial in at most one variable.
    pub fn to_dense(&self) -> Result<IntPoly> {
        if self.degree() > MAX_DEGREE as u64 {
            return Err(EngineError::limit(format!("finding roots at degree {}", self.degree()), MAX_DEGREE));
        }
        let mut dense = vec![BigInt::ZERO; self.degree() as usize + 1];
        for term in 0..self.len() {
            let power = if self.vars().is_empty() { 0 } else { self.exponent(term, 0) };
            dense[power as usize] = self.numerators().get(term);
        }
        Ok(IntPoly::new(dense))
    }
}
