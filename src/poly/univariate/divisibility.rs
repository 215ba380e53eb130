//! A proof that one polynomial divides others which would be costly to multiply out, from their images modulo primes.
//!
//! The quotients W of the images are combined until E ≡ q·W modulo a number that is more than twice the coefficients of
//! both sides. Then the two sides are equal.

use rayon::prelude::*;

use super::IntPoly;
use crate::context::Context;
use crate::error::Result;
use crate::modular::crt::Crt;
use crate::modular::{Field, UniPoly};

/// The most primes whose images are held at once.
const BATCH: u64 = 32;

/// Polynomials over the integers, known by their images and by bounds.
pub struct Dividends<'a> {
    pub images: &'a (dyn Fn(Field) -> Vec<UniPoly> + Sync),
    /// No degree is greater.
    pub degree: usize,
    /// No coefficient has more bits.
    pub bits: u64,
}

impl IntPoly {
    /// Whether this primitive polynomial divides each of `dividends`. Either answer is proved.
    pub fn divides_all(&self, dividends: &Dividends, ctx: &Context) -> Result<bool> {
        let Some(own) = self.degree().filter(|&own| own > 0) else { return Ok(true) };
        let len = (dividends.degree + 1).saturating_sub(own);
        let product_bits = |quotient_bits: u64| quotient_bits + self.max_bits() + u64::from(own.ilog2()) + 1;
        // By Mignotte's bound, a true quotient is small enough once the modulus has this many bits.
        let enough = product_bits(dividends.bits + 2 * dividends.degree as u64 + 2) + 2;
        let (mut quotients, mut modulus_bits) = (Vec::new(), 0);
        while modulus_bits <= enough {
            let divide = |_| {
                let field = Field::random(&mut ctx.generator());
                let divisor = self.reduce(field);
                let divided = (dividends.images)(field).iter().map(|image| image.div_rem(&divisor, field)).collect();
                ctx.check().map(|()| (divisor.degree() == Some(own)).then_some((field, divided)))
            };
            let count = ((dividends.bits + 2).saturating_sub(modulus_bits) / u64::from(Field::BITS) + 1).min(BATCH);
            let batch: Vec<Option<(Field, Vec<_>)>> = (0..count).into_par_iter().map(divide).collect::<Result<_>>()?;
            let batch: Vec<_> = batch.into_iter().flatten().collect();
            if batch.iter().flat_map(|(_, divided)| divided).any(|(_, rest)| !rest.is_zero()) {
                return Ok(false);
            }
            let Some((_, first)) = batch.first() else { continue };
            ctx.ensure_memory((first.len() * len) as f64 * modulus_bits as f64 / 8.0, || "this proof".into())?;
            quotients.resize(first.len(), Crt::new(len));
            quotients.par_iter_mut().enumerate().for_each(|(index, crt)| {
                for (field, divided) in &batch {
                    crt.add(*field, &(0..len).map(|power| divided[index].0.coefficient(power)).collect::<Vec<_>>());
                }
            });
            let Some(modulus) = quotients.first().map(Crt::modulus) else { return Ok(true) };
            let widest = quotients.iter().flat_map(Crt::values).map(|value| value.bits()).max().unwrap_or(0);
            modulus_bits = modulus.bits();
            if modulus_bits > dividends.bits.max(product_bits(widest)) + 1 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
