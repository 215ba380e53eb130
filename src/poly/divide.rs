//! Exact division.

use super::Poly;
use crate::context::Context;
use crate::error::Result;

impl Poly {
    /// `self / divisor`, if that is a polynomial and `divisor` is not zero.
    pub fn div_exact(&self, divisor: &Self, ctx: &Context) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Ok(None);
        }
        let (mut rest, mut quotient, lead) = (self.clone(), Self::zero(), divisor.term(0));
        while !rest.is_zero() {
            let top = rest.term(0);
            if lead.vars().iter().any(|v| lead.degree_in(v) > top.degree_in(v)) {
                return Ok(None);
            }
            let exponents = top.vars().iter().map(|v| top.degree_in(v) - lead.degree_in(v)).collect();
            let term = Self::from_terms(top.vars(), [(exponents, 1.into())]);
            let term = term.scale(&(top.coefficient(0) / lead.coefficient(0)));
            rest = rest.sub(&term.mul(divisor, ctx)?, ctx)?;
            quotient = quotient.add(&term, ctx)?;
        }
        Ok(Some(quotient))
    }
}
