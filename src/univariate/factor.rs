//! Complete factoring over the integers, after Zassenhaus (1969).
//!
//! The degree of a factor is a sum of degrees of factors modulo every good prime. Often a few primes leave no such sum,
//! which proves irreducibility (Musser, 1978). Otherwise the shortest factorization is lifted and recombined.

use super::recombine::recombine;
use super::{IntPoly, cyclotomic, knapsack};
use crate::base::{Context, EngineError, Result};
use crate::modular::{DegreeSplit, Field};

/// The most primes whose degree patterns are compared.
const PRIMES: usize = 3;
/// The greatest degree that is factored modulo a prime, which takes cubic time.
const MAX_SPLIT_DEGREE: usize = 4096;

impl IntPoly {
    /// The primitive irreducible factors with their multiplicities, in ascending order of degree; none for a constant.
    pub fn factor(&self, ctx: &Context) -> Result<Vec<(Self, u32)>> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free(ctx)? {
            factors.extend(part.split(ctx)?.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by(|(a, _), (b, _)| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        Ok(factors)
    }

    /// The irreducible factors of a primitive square-free polynomial that is not constant.
    fn split(self, ctx: &Context) -> Result<Vec<Self>> {
        let (degree, mut rng) = (self.0.len() - 1, ctx.generator());
        if let Some(factors) = cyclotomic::factor_binomial(&self) {
            return Ok(factors);
        } else if degree > MAX_SPLIT_DEGREE {
            return Err(EngineError::limit(
                format!("factoring a square-free part of degree {degree}"),
                MAX_SPLIT_DEGREE,
            ));
        }
        self.split_with(std::iter::repeat_with(|| Field::random(&mut rng)), ctx)
    }

    /// The same, drawing on an endless supply of `fields` of at most [`Field::BITS`] bits.
    pub(super) fn split_with(self, fields: impl Iterator<Item = Field>, ctx: &Context) -> Result<Vec<Self>> {
        let degree = self.0.len() - 1;
        let images = fields.map(|field| (self.reduce(field), field));
        let good = images.filter(|(image, field)| image.degree() == Some(degree) && image.is_square_free(*field));
        // Per pair of coefficients, a lift takes about digits^2 / 4 products, and another prime as long as degree / 4 + 50.
        let lifting_is_cheaper =
            (knapsack::likely_bits(&self, 0) / u64::from(Field::BITS)).pow(2) < degree as u64 + 200;
        let (mut possible, mut best) = (vec![true; degree + 1], None::<DegreeSplit>);
        for (image, field) in good.take(if degree > 1 { PRIMES } else { 0 }) {
            let split = DegreeSplit::new(&image, field, ctx)?;
            possible.iter_mut().zip(subset_sums(split.degrees(), degree)).for_each(|(old, new)| *old &= new);
            if !possible[1..degree].contains(&true) {
                best = None;
                break;
            }
            best = best.into_iter().chain([split]).min_by_key(|split| split.degrees().count());
            if lifting_is_cheaper {
                break;
            }
        }
        match best {
            Some(split) => recombine(self, &split.factors(ctx)?, split.field(), &possible, ctx),
            None => Ok(vec![self]),
        }
    }
}

/// For each number up to `total`, whether some of `parts` add up to it.
fn subset_sums(parts: impl Iterator<Item = usize>, total: usize) -> Vec<bool> {
    let mut reached = vec![false; total + 1];
    reached[0] = true;
    for part in parts {
        for sum in (part..=total).rev() {
            reached[sum] |= reached[sum - part];
        }
    }
    reached
}
