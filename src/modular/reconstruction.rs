//! Integers and fractions from their residues, with as many primes as they turn out to need.
//!
//! Images are joined by Garner's incremental form of the Chinese remainder theorem: each prime adds one digit, in a
//! mixed radix, to values of least absolute value. So a value stops changing once the modulus is twice its size.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::Field;
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{Context, Result, workers};

/// The bits that one thread corrects at a time, which take some tens of microseconds.
const TASK_BITS: u64 = 1 << 19;

/// Some integers, in any arrangement, that can be known modulo a product of primes.
pub trait Integers: Sized {
    /// Their residues modulo one prime.
    type Residues;

    /// The integers of least absolute value with these residues.
    fn least(residues: Self::Residues, field: Field) -> Self;

    /// Adds the multiples of `modulus` that give them `residues`, where `inverse` is that of `modulus` in `field`.
    fn correct(
        &mut self,
        residues: Self::Residues,
        modulus: &BigInt,
        inverse: u64,
        field: Field,
        ctx: &Context,
    ) -> Attempt<()>;
}

impl Integers for Vec<BigInt> {
    type Residues = Vec<u64>;

    fn least(residues: Vec<u64>, field: Field) -> Self {
        residues.into_iter().map(|residue| field.signed(residue).into()).collect()
    }

    /// A list of another length shows that one of the primes was unlucky.
    fn correct(
        &mut self,
        residues: Vec<u64>,
        modulus: &BigInt,
        inverse: u64,
        field: Field,
        ctx: &Context,
    ) -> Attempt<()> {
        require(residues.len() == self.len())?;
        let bytes = self.len() as f64 * (size_of::<BigInt>() as f64 + modulus.bits() as f64 / 8.0);
        ctx.ensure_memory(bytes, || format!("a list of {} integers of {} bits", self.len(), modulus.bits()))?;
        let correct = |(values, residues): (&mut [BigInt], &[u64])| {
            for (value, &residue) in values.iter_mut().zip(residues) {
                let digit = field.mul(field.sub(residue, field.of_big(value)), inverse);
                if digit != 0 {
                    *value += modulus * field.signed(digit);
                }
            }
        };
        let chunk = TASK_BITS.div_ceil(modulus.bits()) as usize;
        self.par_chunks_mut(chunk).zip(residues.par_chunks(chunk)).for_each(correct);
        Ok(ctx.check()?)
    }
}

/// What one prime tells.
pub struct Image<T: Integers> {
    pub residues: T::Residues,
    pub field: Field,
}

/// Integers as far as they are known.
pub struct Known<T> {
    /// The product of the primes so far.
    pub modulus: BigInt,
    pub values: T,
}

impl<T: Integers> Known<T> {
    pub fn new(Image { residues, field }: Image<T>) -> Self {
        Self { modulus: field.prime().into(), values: T::least(residues, field) }
    }

    /// Takes in one more prime. One that has been drawn before tells nothing.
    pub fn add(&mut self, Image { residues, field }: Image<T>, ctx: &Context) -> Attempt<()> {
        if let Some(inverse) = field.inv(field.of_big(&self.modulus)) {
            self.values.correct(residues, &self.modulus, inverse, field, ctx)?;
            self.modulus *= field.prime();
        }
        Ok(())
    }
}

/// Adds primes until `conclude` finds its result in what is known. `images` is told how many bits the modulus has so
/// far, and gives one or more at fresh odd primes. Passing `most_bits` without a result is unlucky.
pub fn reconstruct<T: Integers, R>(
    most_bits: f64,
    mut images: impl FnMut(u64) -> Attempt<Vec<Image<T>>>,
    mut conclude: impl FnMut(&Known<T>) -> Attempt<Option<R>>,
    ctx: &Context,
) -> Attempt<R> {
    let mut batch = images(0)?.into_iter();
    let mut known = Known::new(batch.next().ok_or(Miss::Unlucky)?);
    loop {
        batch.try_for_each(|image| known.add(image, ctx))?;
        if let Some(result) = conclude(&known)? {
            return Ok(result);
        }
        require(known.modulus.bits() as f64 <= most_bits)?;
        ctx.check()?;
        batch = images(known.modulus.bits())?.into_iter();
    }
}

/// The integers that are below 2^`bits` in absolute value, from their `residues` modulo primes of `prime_bits` bits.
pub fn integers_below(
    bits: f64,
    prime_bits: u32,
    residues: &(dyn Fn(Field) -> Result<Vec<u64>> + Sync),
    ctx: &Context,
) -> Result<Vec<BigInt>> {
    let enough = bits.ceil() as u64 + 2;
    let images = |known_bits: u64| {
        let count = (enough - known_bits).div_ceil(u64::from(prime_bits - 1));
        Ok(workers::map(count as usize, &|_| {
            let field = Field::random_with_bits(&mut ctx.generator(), prime_bits);
            residues(field).map(|residues| Image { residues, field })
        })?)
    };
    let conclude = |known: &Known<Vec<BigInt>>| Ok((known.modulus.bits() >= enough).then(|| known.values.clone()));
    retry("a list of integers", |_| reconstruct(enough as f64, images, conclude, ctx))
}

/// The integers that are proportional to the fractions which are congruent to `values`, unless one cannot be told.
///
/// `fraction` gives the numerator and the denominator for one residue. Each value is first multiplied by the
/// denominators so far, so few are costly: the rest are then integers.
pub fn clear_denominators(
    values: impl Iterator<Item = BigInt>,
    modulus: &BigInt,
    fraction: &dyn Fn(BigInt) -> Result<Option<[BigInt; 2]>>,
) -> Result<Option<Vec<BigInt>>> {
    let (mut integers, mut common) = (Vec::<BigInt>::new(), BigInt::one());
    for value in values {
        let Some([numerator, denominator]) = fraction(value * &common)? else { return Ok(None) };
        if !denominator.is_one() {
            integers.iter_mut().filter(|integer| !integer.is_zero()).for_each(|integer| *integer *= &denominator);
            common *= denominator;
            // Residues that only happened to look like fractions pile up denominators without end.
            if common > *modulus {
                return Ok(None);
            }
        }
        integers.push(numerator);
    }
    Ok(Some(integers))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_come_back_even_when_primes_repeat() {
        let values = vec![BigInt::from(-7).pow(61), BigInt::zero(), BigInt::from(3).pow(90)];
        let residues = |field: Field| Ok(values.iter().map(|value| field.of_big(value)).collect());
        // There are only 43 primes of 9 bits, and half of them are needed.
        for prime_bits in [9, 47, 62] {
            assert_eq!(integers_below(172.0, prime_bits, &residues, &Context::new(1)), Ok(values.clone()));
        }
    }
}
