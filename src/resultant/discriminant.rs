//! The discriminant: (-1)^(n(n-1)/2) Res(p, p') / lc(p), for p of degree n in the variable.

use super::Lazy;
use crate::base::{Context, EngineError, Result};
use crate::poly::{Poly, Var};

impl Poly {
    /// The discriminant in `var`, unless that does not occur.
    pub fn discriminant(&self, var: &Var, ctx: &Context) -> Result<Option<Self>> {
        let degree = self.degree_in(var);
        let parts = self.split(std::slice::from_ref(var), ctx)?;
        let Some((_, lead)) = parts.iter().find(|(exponents, _)| degree > 0 && exponents[0] == degree) else {
            return Ok(None);
        };
        let lead = if degree % 4 >= 2 { lead.neg() } else { lead.clone() };
        let resultant = Lazy::resultant(self.clone(), self.derivative(var), var.clone()).expand(ctx)?;
        resultant.div_exact(&lead, ctx)?.ok_or(EngineError::Unverified { what: "a discriminant" }).map(Some)
    }
}
