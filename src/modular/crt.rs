//! Integers from their residues, by Garner's incremental form of the Chinese remainder theorem.

use num_bigint::BigInt;
use num_traits::{One, Zero};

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
        assert_eq!(residues.len(), self.values.len());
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
}
