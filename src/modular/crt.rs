//! Integers from their residues, by Garner's incremental form of the Chinese remainder theorem, and fractions from a
//! residue, by Wang's rational reconstruction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Field;

/// A list of integers that is known modulo a growing product of primes.
#[derive(Clone, Debug)]
pub struct Crt {
    modulus: BigInt,
    values: Vec<BigInt>,
}

impl Crt {
    /// `len` integers of which nothing is known.
    pub fn new(len: usize) -> Self {
        Self { modulus: BigInt::one(), values: vec![BigInt::zero(); len] }
    }

    /// Takes in the residues modulo an odd prime, and tells whether they confirm the values as they stood. A prime
    /// that has been used before is ignored, and confirms nothing.
    pub fn add(&mut self, field: Field, residues: &[u64]) -> bool {
        debug_assert_eq!(residues.len(), self.values.len());
        let Some(inverse) = field.inv(field.of_big(&self.modulus)) else { return false };
        let mut confirmed = true;
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.of_big(value)), inverse);
            if digit != 0 {
                *value += &self.modulus * field.signed(digit);
                confirmed = false;
            }
        }
        self.modulus *= field.prime();
        confirmed
    }

    /// The product of the primes so far.
    pub fn modulus(&self) -> &BigInt {
        &self.modulus
    }

    /// The integers of least absolute value that have the given residues.
    pub fn values(&self) -> &[BigInt] {
        &self.values
    }
}

/// The fraction congruent to `residue` whose numerator and denominator are at most `sqrt(modulus / 2)`, if any is.
pub fn rational(residue: &BigInt, modulus: &BigInt) -> Option<BigRational> {
    let bound = (modulus >> 1u32).sqrt();
    let (mut r, mut next_r) = (modulus.clone(), residue.mod_floor(modulus));
    let (mut s, mut next_s) = (BigInt::zero(), BigInt::one());
    while next_r > bound {
        let (quotient, rest) = r.div_rem(&next_r);
        s -= quotient * &next_s;
        std::mem::swap(&mut s, &mut next_s);
        (r, next_r) = (next_r, rest);
    }
    if next_s.abs() > bound || !next_r.gcd(&next_s).is_one() {
        return None;
    }
    Some(BigRational::new_raw(next_r * next_s.signum(), next_s.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_come_back_and_a_repeated_prime_confirms_nothing() {
        let mut rng = fastrand::Rng::with_seed(1);
        let values = [BigInt::from(-7).pow(61), BigInt::zero(), BigInt::from(3).pow(90)];
        let mut crt = Crt::new(3);
        for round in 0..5 {
            let field = Field::random(&mut rng);
            let residues = values.each_ref().map(|value| field.of_big(value));
            assert_eq!(crt.add(field, &residues), round == 4);
            assert!(!crt.add(field, &residues));
        }
        assert_eq!(crt.values(), values);
    }

    #[test]
    fn fractions_come_back_only_when_they_are_small() {
        let field = Field::new(10_007);
        let found = |n: i64, d: u64| rational(&field.mul(field.of_int(n), field.inv(d)?).into(), &10_007.into());
        assert_eq!(found(-22, 7), Some(BigRational::new((-22).into(), 7.into())));
        assert_eq!(found(0, 7), Some(BigRational::zero()));
        assert_eq!(found(71, 1), None);
    }
}
