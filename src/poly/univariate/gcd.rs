//! Gcds by Brown's modular algorithm (1971), and square-free parts by Yun's (1976).
//!
//! Modulo a prime that keeps both degrees, the gcd's degree can only rise. So the images of least degree are combined,
//! and a result of that degree which divides both polynomials is their gcd.

use super::{IntPoly, common_divisor};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::modular::crt::Crt;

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
        let (mut rng, mut crt, mut leading) = (ctx.generator(), Crt::new(self.0.len() + 1), None);
        loop {
            ctx.check()?;
            let field = Field::random_with_bits(&mut rng, 62);
            let (a, b) = (self.reduce(field), other.reduce(field));
            if a.degree() != self.degree() || b.degree() != other.degree() {
                continue;
            }
            let image = a.gcd(&b, field);
            match image.coefficients().len() {
                1 => return Ok(trivial(Self::one())),
                len if len > crt.values().len() => continue,
                len if len < crt.values().len() => crt = Crt::new(len),
                _ => {}
            }
            let leading = leading.get_or_insert_with(|| common_divisor([self.leading(), other.leading()]));
            if crt.add(field, image.scale(field.of_big(leading), field).coefficients())
                && let Some(common) = divide(Self::new(crt.values().to_vec()).primitive())?
            {
                return Ok(common);
            }
        }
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
