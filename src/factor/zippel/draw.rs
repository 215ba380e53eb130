//! Random primes and points, which grow after each unlucky attempt.

use crate::base::attempt::Attempt;
use crate::base::random::{Generator, Uniform};
use crate::base::{Context, Result};
use crate::modular::Field;

/// The bits that primes and points gain with each attempt.
const GROWTH: u32 = 4;
/// The size of the largest primes and points.
const MAX_BITS: u32 = 62;

/// The sizes in bits of the choices in a first attempt.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub prime: u32,
    /// Of the integers at which a polynomial is factored; they are small because its image grows with them.
    pub point: u32,
}

impl Sizes {
    /// Sizes at which a second attempt is rare.
    pub const USUAL: Self = Self { prime: MAX_BITS, point: 12 };
}

/// The source of one attempt's choices.
pub struct Draw {
    pub rng: Generator,
    sizes: Sizes,
}

impl Draw {
    /// A random field.
    pub fn field(&mut self) -> Field {
        Field::random_with_bits(&mut self.rng, self.sizes.prime)
    }

    /// A number of distinct fields whose orders have a product of more than `bits` bits, with some to spare.
    pub fn primes_for(&self, bits: u64) -> u64 {
        bits / u64::from(self.sizes.prime - 1) + 2
    }

    /// `count` small positive integers.
    pub fn small_point(&mut self, count: usize) -> Vec<u64> {
        self.point(count, self.sizes.point)
    }

    /// `count` positive integers below every prime.
    pub fn large_point(&mut self, count: usize) -> Vec<u64> {
        self.point(count, self.sizes.prime - 1)
    }

    fn point(&mut self, count: usize, bits: u32) -> Vec<u64> {
        (0..count).map(|_| self.rng.draw(1..1 << bits)).collect()
    }
}

/// Repeats `attempt` with ever larger choices until it is lucky.
pub fn retry<T>(
    what: &'static str,
    first: Sizes,
    ctx: &Context,
    mut attempt: impl FnMut(&mut Draw) -> Attempt<T>,
) -> Result<T> {
    crate::base::attempt::retry(what, |earlier| {
        ctx.check()?;
        let [prime, point] = [first.prime, first.point].map(|bits| MAX_BITS.min(bits + GROWTH * earlier));
        attempt(&mut Draw { rng: ctx.generator(), sizes: Sizes { prime, point } })
    })
}
