//! Powers.

use super::Poly;
use crate::context::Context;
use crate::error::Result;

impl Poly {
    /// `self` to the power `exponent`; 1 if that is 0.
    pub fn pow(&self, exponent: u64, ctx: &Context) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::one());
        }
        super::coefficients::ensure_bits(self.numerators().log_norm() * exponent as f64)?;
        let half = self.pow(exponent / 2, ctx)?;
        let square = half.mul(&half, ctx)?;
        if exponent % 2 == 1 { square.mul(self, ctx) } else { Ok(square) }
    }
}
