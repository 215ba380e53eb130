//! Polynomials in one variable, between their sparse and dense forms.

use std::fmt;

use num_bigint::BigInt;

use super::{Poly, Var};
use crate::base::{EngineError, Result};
use crate::univariate::roots::Root;
use crate::univariate::{IntPoly, MAX_DEGREE};

impl Poly {
    /// The polynomial `p` in the variable `var`.
    pub(crate) fn from_dense(p: &IntPoly, var: Var) -> Self {
        Self::from_terms(&[var], (0..).zip(p.coefficients()).map(|(power, c)| (vec![power], c.clone())))
    }

    /// The numerator of a polynomial in at most one variable.
    pub(crate) fn to_dense(&self) -> Result<IntPoly> {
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

/// Writes source that reads back equal.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "real_roots({})[{}]", Poly::from_dense(&self.poly, Var::symbol("x")), self.index)
    }
}
