//! The random choices of the engine.
//!
//! A bound of 2^-100 on the chance of an error needs more than 100 bits of chance. So a seed has 256, and each
//! generator is ChaCha12 under a key of its own, which is a keyed hash of the generator's number.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::atomic::{AtomicU64, Ordering};

use num_bigint::BigUint;
use rand::rngs::{StdRng, SysRng};
use rand::{RngExt, SeedableRng, TryRng};

/// A cryptographically strong generator.
pub type Generator = StdRng;

/// A source of uniformly distributed integers.
pub trait Uniform {
    /// One of `range`, which is not empty.
    fn draw(&mut self, range: Range<u64>) -> u64;
}

impl Uniform for Generator {
    fn draw(&mut self, range: Range<u64>) -> u64 {
        self.random_range(range)
    }
}

/// This weak generator is for choices that must be the same on every machine, and on which no bound rests.
impl Uniform for fastrand::Rng {
    fn draw(&mut self, range: Range<u64>) -> u64 {
        self.u64(range)
    }
}

/// A number below 2^256, from which all random choices follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// A seed from the operating system.
    pub fn from_system() -> std::io::Result<Self> {
        let mut bytes = [0; 32];
        SysRng.try_fill_bytes(&mut bytes).map_err(|fault| std::io::Error::other(fault.to_string()))?;
        Ok(Self(bytes))
    }

    fn from_le_bytes(low: &[u8]) -> Self {
        Self(std::array::from_fn(|at| low.get(at).copied().unwrap_or(0)))
    }
}

impl From<u64> for Seed {
    fn from(number: u64) -> Self {
        Self::from_le_bytes(&number.to_le_bytes())
    }
}

impl FromStr for Seed {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse::<BigUint>().ok().filter(|number| number.bits() <= 256);
        number.map(|number| Self::from_le_bytes(&number.to_bytes_le())).ok_or("expected a whole number below 2^256")
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigUint::from_bytes_le(&self.0).fmt(out)
    }
}

/// The generators that follow from one seed.
pub struct Generators {
    seed: Seed,
    made: AtomicU64,
}

impl Generators {
    pub fn new(seed: Seed) -> Self {
        Self { seed, made: AtomicU64::new(0) }
    }

    /// A generator that is independent of all the others.
    pub fn next(&self) -> Generator {
        let number = self.made.fetch_add(1, Ordering::Relaxed);
        Generator::from_seed(blake3::keyed_hash(&self.seed.0, &number.to_le_bytes()).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bit_of_a_seed_counts_and_no_generator_repeats_another() {
        let mut seen = std::collections::HashSet::new();
        for bit in 0..256 {
            let text = (BigUint::from(1u8) << bit as usize).to_string();
            let seed: Seed = text.parse().unwrap();
            assert_eq!(seed.to_string(), text);
            let generators = Generators::new(seed);
            assert!((0..4).all(|_| seen.insert(generators.next().draw(0..u64::MAX))));
        }
        assert_eq!("7".parse(), Ok(Seed::from(7)));
        assert!((BigUint::from(1u8) << 256usize).to_string().parse::<Seed>().is_err());
    }
}
