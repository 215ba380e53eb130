//! Sums of products in plain integer arithmetic, for any processor.
//!
//! Each sum is kept twice: exactly modulo 2^64, and roughly in floating point. The rough sum gives the quotient by the
//! prime to within a few units, so the remainder is small and the wrapped arithmetic gets it exactly.

use super::{Accumulator, Block, Modulus, Register, WIDTH};

/// Adding this and taking it away again rounds a number below 2^51 to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, Default)]
pub struct Portable {
    wrapped: [i64; WIDTH],
    rough: Block,
}

/// The integer nearest to `x`, which is below 2^51 in absolute value.
#[inline(always)]
fn nearest(x: f64) -> i64 {
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

impl Portable {
    #[inline(always)]
    fn add(&mut self, lane: usize, a: f64, b: f64) {
        self.wrapped[lane] = self.wrapped[lane].wrapping_add(nearest(a).wrapping_mul(nearest(b)));
        self.rough[lane] += a * b;
    }
}

impl Accumulator for Portable {
    #[inline(always)]
    fn restart(self, start: &Block) -> Self {
        Self { wrapped: start.map(nearest), rough: *start }
    }

    #[inline(always)]
    fn add_plain(&mut self, a: &Block) {
        (0..WIDTH).for_each(|lane| self.add(lane, 1.0, a[lane]));
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Block, b: &Block) {
        (0..WIDTH).for_each(|lane| self.add(lane, a[lane], b[lane]));
    }

    #[inline(always)]
    fn sub_product(&mut self, a: &Block, b: &Block) {
        (0..WIDTH).for_each(|lane| self.add(lane, -a[lane], b[lane]));
    }

    #[inline(always)]
    fn add_scaled(&mut self, scale: f64, a: &Block) {
        (0..WIDTH).for_each(|lane| self.add(lane, scale, a[lane]));
    }

    #[inline(always)]
    fn reduce(self, modulus: Modulus) -> Block {
        let prime = nearest(modulus.prime);
        std::array::from_fn(|lane| {
            let quotient = nearest(self.rough[lane] * modulus.reciprocal);
            let rest = self.wrapped[lane].wrapping_sub(quotient.wrapping_mul(prime)) as f64;
            rest - (rest * modulus.reciprocal + ROUNDER - ROUNDER) * modulus.prime
        })
    }
}

/// Two doubles, as the registers of every processor hold. Its products are rounded before they are added, so it serves
/// only loops that are not exact.
#[derive(Clone, Copy)]
pub struct Pair(pub [f64; 2]);

impl Register for Pair {
    #[inline(always)]
    fn splat(self, x: f64) -> Self {
        Self([x; 2])
    }
    #[inline(always)]
    fn load(self, lanes: &[f64]) -> Self {
        Self([lanes[0], lanes[1]])
    }
    #[inline(always)]
    fn store(self, lanes: &mut [f64]) {
        [lanes[0], lanes[1]] = self.0;
    }
    #[inline(always)]
    fn add(self, Self(other): Self) -> Self {
        Self([self.0[0] + other[0], self.0[1] + other[1]])
    }
    #[inline(always)]
    fn sub(self, Self(other): Self) -> Self {
        Self([self.0[0] - other[0], self.0[1] - other[1]])
    }
    #[inline(always)]
    fn recip(self) -> Self {
        Self([1.0 / self.0[0], 1.0 / self.0[1]])
    }
    #[inline(always)]
    fn add_product(self, Self(a): Self, Self(b): Self) -> Self {
        self.add(Self([a[0] * b[0], a[1] * b[1]]))
    }
    #[inline(always)]
    fn sub_product(self, Self(a): Self, Self(b): Self) -> Self {
        self.sub(Self([a[0] * b[0], a[1] * b[1]]))
    }
}

/// One double. Its products are fused, in software if need be.
impl Register for f64 {
    fn splat(self, x: f64) -> Self {
        x
    }
    fn load(self, lanes: &[f64]) -> Self {
        lanes[0]
    }
    fn store(self, lanes: &mut [f64]) {
        lanes[0] = self;
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self + other
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self - other
    }
    fn recip(self) -> Self {
        1.0 / self
    }
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        a.mul_add(b, self)
    }
    #[inline(always)]
    fn sub_product(self, a: Self, b: Self) -> Self {
        (-a).mul_add(b, self)
    }
}
