//! The field of integers modulo a prime of up to 62 bits.
//!
//! Elements are `u64` values in `0..p`. Products are reduced by the division-by-invariant method of Möller and
//! Granlund (2011), and primes are recognised by the Miller-Rabin bases that are exact below 2^64.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use crate::base::random::Uniform;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    prime: u64,
    shift: u32,
    reciprocal: u64,
}

impl Field {
    /// The size of the primes that [`Field::random`] draws, which is the largest that the vector kernels take.
    pub const BITS: u32 = 47;

    /// The size of the largest primes, with which a check in scalar arithmetic needs the fewest rounds.
    pub const SCALAR_BITS: u32 = 62;

    /// The field of `prime` elements, where `prime` is a prime below 2^62.
    pub fn new(prime: u64) -> Self {
        assert!((2..1 << 62).contains(&prime));
        let shift = prime.leading_zeros();
        Self { prime, shift, reciprocal: (u128::MAX / u128::from(prime << shift)) as u64 }
    }

    /// A field whose order is a uniformly random prime of [`Field::BITS`] bits.
    pub fn random(rng: &mut impl Uniform) -> Self {
        Self::random_with_bits(rng, Self::BITS)
    }

    /// A field whose order is a uniformly random odd prime of `bits` bits, from 2 to 62.
    pub fn random_with_bits(rng: &mut impl Uniform, bits: u32) -> Self {
        loop {
            let candidate = rng.draw(1 << (bits - 1)..1 << bits) | 1;
            if Self::is_prime(candidate) {
                return Self::new(candidate);
            }
        }
    }

    /// How many independent tests, each at a random point modulo a prime from [`Field::random`], show that a polynomial
    /// is zero with an error under 2^-100. Its total degree is at most `degree`, and a coefficient has at most `bits`
    /// bits.
    ///
    /// A nonzero one passes a test if the point is a root (Schwartz-Zippel), or if the prime divides that coefficient;
    /// more than one in 0.72·k of the numbers of k bits are prime. Six spare bits allow for repeated tries.
    pub fn rounds(degree: f64, bits: f64) -> usize {
        Self::rounds_with_bits(Self::BITS, degree, bits)
    }

    /// The same for primes of `prime_bits` bits.
    pub fn rounds_with_bits(prime_bits: u32, degree: f64, bits: f64) -> usize {
        let size = f64::from(prime_bits - 1);
        let certainty = size - (degree + 0.72 * f64::from(prime_bits) * (bits / size + 1.0)).log2();
        (106.0 / certainty.max(1.0)).ceil() as usize
    }

    /// Whether `n`, which is below 2^62, is prime.
    pub fn is_prime(n: u64) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if n < 2 || BASES.iter().any(|&b| n.is_multiple_of(b)) {
            return BASES.contains(&n);
        }
        let (ring, twos) = (Self::new(n), (n - 1).trailing_zeros());
        BASES.iter().all(|&base| {
            let first = ring.pow(base, (n - 1) >> twos);
            first == 1
                || std::iter::successors(Some(first), |&x| Some(ring.mul(x, x))).take(twos as usize).any(|x| x == n - 1)
        })
    }

    /// The number of elements.
    #[inline]
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// A random nonzero element.
    pub fn sample(self, rng: &mut impl Uniform) -> u64 {
        rng.draw(1..self.prime)
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// `-a`.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a * b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_shifted(u128::from(a << self.shift) * u128::from(b))
    }

    /// The residue of `n / 2^shift`, where the high word of `n` is below the shifted prime.
    #[inline]
    fn reduce_shifted(self, n: u128) -> u64 {
        let divisor = self.prime << self.shift;
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    /// The residue of any 128-bit number, such as a sum of products.
    #[inline]
    pub fn reduce(self, n: u128) -> u64 {
        let mut high = (n >> 64) as u64;
        if high >= self.prime {
            high = self.reduce_shifted(u128::from(high) << self.shift);
        }
        self.reduce_shifted((u128::from(high) << 64 | u128::from(n as u64)) << self.shift)
    }

    /// The residue of a signed number.
    #[inline]
    pub fn of_int(self, n: impl Into<i128>) -> u64 {
        let n = n.into();
        let residue = self.reduce(n.unsigned_abs());
        if n < 0 { self.neg(residue) } else { residue }
    }

    /// The residues of the coordinates of a `point`.
    pub(crate) fn of_ints(self, point: &[i64]) -> Vec<u64> {
        point.iter().map(|&x| self.of_int(x)).collect()
    }

    /// The residue of an integer of any size.
    pub fn of_big(self, n: &BigInt) -> u64 {
        let residue =
            n.iter_u64_digits().rev().fold(0, |r, digit| self.reduce(u128::from(r) << 64 | u128::from(digit)));
        if n.sign() == Sign::Minus { self.neg(residue) } else { residue }
    }

    /// The residue of a fraction, unless the prime divides its denominator.
    pub(crate) fn of_fraction(self, n: &BigRational) -> Option<u64> {
        Some(self.mul(self.of_big(n.numer()), self.inv(self.of_big(n.denom()))?))
    }

    /// The integer of least absolute value whose residue is `a`.
    #[inline]
    pub fn signed(self, a: u64) -> i64 {
        if a > self.prime / 2 { a as i64 - self.prime as i64 } else { a as i64 }
    }

    /// `base` to the power `exponent`.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The first `count` powers of `base`, from 1 on.
    pub fn powers(self, base: u64, count: usize) -> Vec<u64> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, base))).take(count).collect()
    }

    /// `1 / a`, unless `a` is zero.
    pub fn inv(self, a: u64) -> Option<u64> {
        let (mut r, mut next_r, mut s, mut next_s) = (self.prime, a, 0i64, 1i64);
        while let Some(quotient) = r.checked_div(next_r) {
            (r, next_r) = (next_r, r - quotient * next_r);
            (s, next_s) = (next_s, s - quotient as i64 * next_s);
        }
        (r == 1).then(|| self.of_int(s))
    }

    /// The inverses of `elements`, by one inversion, unless one of them is zero.
    pub fn inv_all(self, elements: &[u64]) -> Option<Vec<u64>> {
        let mut product = 1;
        let mut inverses = Vec::with_capacity(elements.len());
        for &element in elements {
            inverses.push(product);
            product = self.mul(product, element);
        }
        let mut inverse = self.inv(product)?;
        for (before, &element) in inverses.iter_mut().zip(elements).rev() {
            *before = self.mul(*before, inverse);
            inverse = self.mul(inverse, element);
        }
        Some(inverses)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_wide_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in 2..=62 {
            let field = Field::random_with_bits(&mut rng, bits);
            let p = u128::from(field.prime());
            for _ in 0..200 {
                let (a, b, n) = (field.sample(&mut rng), field.sample(&mut rng), rng.u128(..));
                assert_eq!(u128::from(field.mul(a, b)), u128::from(a) * u128::from(b) % p);
                assert_eq!(u128::from(field.reduce(n)), n % p);
                assert_eq!(field.of_big(&-BigInt::from(n)), field.neg(field.reduce(n)));
                assert_eq!(field.sub(field.add(a, b), b), a);
                assert_eq!(field.inv(a).map(|inverse| field.mul(a, inverse)), Some(1));
            }
            assert_eq!(field.inv(0), None);
        }
    }

    #[test]
    fn primes_are_counted_and_strong_pseudoprimes_refused() {
        assert_eq!((0..10_000).filter(|&n| Field::is_prime(n)).count(), 1229);
        assert!(!Field::is_prime(3_825_123_056_546_413_051));
        assert!(Field::is_prime((1 << 61) - 1));
    }
}
