//! Monomials with a byte for each exponent, handled eight exponents at a time.

use std::array::from_fn;
use std::cmp::Ordering;

const WORDS: usize = 6;

/// The top bit of each byte, which exponents leave clear.
const GUARDS: u64 = 0x8080_8080_8080_8080;

/// A product of variables, ordered by degree and then reverse lexicographically.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial([u64; WORDS]);

impl Monomial {
    /// The most variables.
    pub const VARIABLES: usize = 8 * WORDS;

    /// The greatest degree of a monomial that may be multiplied by another.
    pub const DEGREE: u32 = 63;

    pub const ONE: Self = Self([0; WORDS]);

    /// The variable at `index`. Later variables are smaller.
    pub fn variable(index: usize) -> Self {
        Self(from_fn(|word| u64::from(word == index / 8) << (index % 8 * 8)))
    }

    pub fn degree(self) -> u32 {
        (self.0.iter().sum::<u64>().wrapping_mul(GUARDS >> 7) >> 56) as u32
    }

    pub fn exponent(self, index: usize) -> u32 {
        (self.0[index / 8] >> (index % 8 * 8)) as u8 as u32
    }

    /// The factor in the variables at `indices`.
    pub fn part_in(self, indices: std::ops::Range<usize>) -> Self {
        let mask = indices.fold(Self::ONE, |mask, index| mask.times(Self::variable(index)));
        Self(from_fn(|i| self.0[i] & (mask.0[i] * 0xff)))
    }

    /// Whether the degree in the variables of the square-free monomial `odd` is odd.
    pub fn is_odd(self, odd: Self) -> bool {
        (0..WORDS).fold(0, |bits, i| bits ^ (self.0[i] & odd.0[i])).count_ones() % 2 == 1
    }

    pub fn times(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }

    /// The quotient by a divisor.
    pub fn over(self, divisor: Self) -> Self {
        Self(from_fn(|i| self.0[i] - divisor.0[i]))
    }

    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        (0..WORDS).all(|i| ((other.0[i] | GUARDS) - self.0[i]) & GUARDS == GUARDS)
    }

    pub fn lcm(self, other: Self) -> Self {
        Self(from_fn(|i| {
            let larger = ((((self.0[i] | GUARDS) - other.0[i]) & GUARDS) >> 7) * 0xff;
            self.0[i] & larger | other.0[i] & !larger
        }))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| other.0.iter().rev().cmp(self.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
