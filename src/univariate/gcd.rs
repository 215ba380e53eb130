//! Gcds by Brown's modular algorithm (1971), and square-free parts by Yun's (1976).
//!
//! Modulo a prime that keeps both degrees, the gcd's degree can only rise. So images of one degree are combined,
//! and a result of that degree which divides both polynomials is their gcd.

use std::cell::OnceCell;

use num_bigint::BigInt;

use super::IntPoly;
use crate::base::attempt::{require, retry};
use crate::base::{Context, Result};
use crate::modular::Field;
use crate::modular::euclid::common_divisor;
use crate::modular::reconstruction::{Image, Known, reconstruct};

/// A candidate is tried by division once its coefficients are this many bits short of the modulus.
const MARGIN: u64 = 20;

/// A primitive gcd, and what is left of the two polynomials.
struct Common {
    gcd: IntPoly,
    cofactors: [IntPoly; 2],
}

impl IntPoly {
    /// The greatest common divisor over the rationals, made primitive.
    pub fn gcd(&self, other: &Self, ctx: &Context) -> Result<Self> {
        Ok(self.common(other, ctx)?.gcd)
    }

    fn common(&self, other: &Self, ctx: &Context) -> Result<Common> {
        let divide = |gcd: Self| -> Result<Option<Common>> {
            let Some(first) = self.div_exact(&gcd, ctx)? else { return Ok(None) };
            Ok(other.div_exact(&gcd, ctx)?.map(|second| Common { gcd, cofactors: [first, second] }))
        };
        let trivial = |gcd| Common { gcd, cofactors: [self.clone(), other.clone()] };
        if self.0.is_empty() || other.0.is_empty() {
            return Ok(divide(self.sub(other).primitive())?.unwrap_or_else(|| trivial(Self::default())));
        }
        // The gcd divides both leading coefficients, so its multiple with their gcd as its lead has integer coefficients.
        let leading = OnceCell::new();
        let image = |_| {
            let field = Field::random_with_bits(&mut ctx.generator(), 62);
            let (a, b) = (self.reduce(field), other.reduce(field));
            require(a.degree() == self.degree() && b.degree() == other.degree())?;
            let gcd = a.gcd(&b, field);
            let lead = || field.of_big(leading.get_or_init(|| common_divisor([self.leading(), other.leading()])));
            let residues = gcd.scale(if gcd.degree() == Some(0) { 1 } else { lead() }, field).coefficients().to_vec();
            Ok(vec![Image { residues, field }])
        };
        let conclude = |Known { modulus, values }: &Known<Vec<BigInt>>| {
            Ok(match values.len() {
                1 => Some(trivial(Self::one())),
                _ if values.iter().any(|value| value.bits() + MARGIN >= modulus.bits()) => None,
                _ => divide(Self::new(values.clone()).primitive())?,
            })
        };
        let most_bits = (self.factor_bits() + MARGIN + 1) as f64;
        retry("a gcd", |_| reconstruct(most_bits, image, conclude, ctx))
    }

    /// The primitive polynomial with the same roots, each once.
    pub fn radical(&self, ctx: &Context) -> Result<Self> {
        self.square_free(ctx)?.iter().try_fold(Self::one(), |product, (part, _)| product.mul(part, ctx))
    }

    /// The primitive square-free parts that are not constant, each with its multiplicity, in ascending order of that.
    pub fn square_free(&self, ctx: &Context) -> Result<Vec<(Self, u32)>> {
        let mut rest = self.primitive();
        let (mut parts, mut slope, mut multiplicity) = (Vec::new(), rest.derivative(), 0);
        while rest.0.len() > 1 {
            let Common { gcd, cofactors: [left, left_slope] } = rest.common(&slope, ctx)?;
            (slope, rest) = (left_slope.sub(&left.derivative()), left);
            if multiplicity > 0 && gcd.0.len() > 1 {
                parts.push((gcd, multiplicity));
            }
            multiplicity += 1;
        }
        Ok(parts)
    }
}
