//! A proof that one polynomial divides others which would be costly to multiply out, from their images modulo primes.
//!
//! The quotients W of the images are combined until E ≡ q·W modulo a number that is more than twice the coefficients of
//! both sides. Then the two sides are equal.

use num_bigint::BigInt;

use super::IntPoly;
use crate::base::attempt::{Miss, require};
use crate::base::{Context, Result, workers};
use crate::modular::reconstruction::{Image, Known, reconstruct};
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
    pub(crate) fn divides_all(&self, dividends: &Dividends, ctx: &Context) -> Result<bool> {
        let Some(own) = self.degree().filter(|&own| own > 0) else { return Ok(true) };
        let len = (dividends.degree + 1).saturating_sub(own);
        let product_bits = |quotient_bits: u64| quotient_bits + self.max_bits() + u64::from(own.ilog2()) + 1;
        // By Mignotte's bound, a true quotient is small enough once the modulus has this many bits.
        let enough = product_bits(dividends.bits + 2 * dividends.degree as u64 + 2) + 2;
        let divide = |_| {
            let mut fields = std::iter::repeat_with(|| Field::random(&mut ctx.generator()));
            let field =
                fields.find(|field| field.of_big(self.leading()) != 0).expect("the supply of primes is endless");
            let (divisor, mut residues) = (self.reduce(field), Vec::new());
            for image in (dividends.images)(field) {
                let (quotient, rest) = image.div_rem(&divisor, field);
                require(rest.is_zero())?;
                residues.extend((0..len).map(|power| quotient.coefficient(power)));
            }
            Ok(Image { residues, field })
        };
        let images = |known_bits: u64| {
            let missing = (dividends.bits + 2).saturating_sub(known_bits) / u64::from(Field::BITS) + 1;
            workers::map(missing.min(BATCH) as usize, &divide)
        };
        let conclude = |Known { modulus, values }: &Known<Vec<BigInt>>| {
            let widest = values.iter().map(BigInt::bits).max().unwrap_or(0);
            Ok((modulus.bits() > dividends.bits.max(product_bits(widest)) + 1).then_some(()))
        };
        match reconstruct(enough as f64, images, conclude, ctx) {
            Ok(()) => Ok(true),
            // No prime is unlucky here: a remainder, or a quotient past the bound, is a disproof.
            Err(Miss::Unlucky) => Ok(false),
            Err(Miss::Stop(error)) => Err(error),
        }
    }
}
