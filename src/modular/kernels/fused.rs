//! Sums of products by fused multiply-add, in registers of any width.
//!
//! The high part of a sum starts at 3·2^98, where an `f64` holds multiples of 2^47. Adding a product to it rounds the
//! product to such a multiple, and a second fused step recovers exactly what was rounded away, for the low part. So a
//! term costs two multiplications, and the whole sum is reduced once.
//!
//! Why this is exact: residues are at most 0.99·p with p < 2^47, so 16 products sum to under 2^98, the high part keeps
//! its exponent, and the low part stays under 2^52. The quotient by p is under 0.981·2^51 and is estimated with a
//! relative error of 2^-52, so after rounding it is off by at most 0.99, and the remainder is again a residue.

#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

use super::portable::ROUNDER;
use super::{Accumulator, Block, Modulus, WIDTH};

const OFFSET: f64 = (3u128 << 98) as f64;

/// A vector register of `f64` lanes. A value of the type is proof that the processor has its instructions.
pub trait Register: Copy {
    fn splat(self, x: f64) -> Self;
    /// Loads a register's worth of `lanes`.
    fn load(self, lanes: &[f64]) -> Self;
    fn store(self, lanes: &mut [f64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn recip(self) -> Self;
    /// `self + a * b`, rounded once.
    fn add_product(self, a: Self, b: Self) -> Self;
    /// `self - a * b`, rounded once.
    fn sub_product(self, a: Self, b: Self) -> Self;
}

/// A block's sums, in `N` registers.
#[derive(Clone, Copy)]
pub struct Fused<R, const N: usize> {
    high: [R; N],
    low: [R; N],
}

impl<R: Register, const N: usize> Fused<R, N> {
    #[inline(always)]
    pub fn model(register: R) -> Self {
        Self { high: [register; N], low: [register; N] }
    }

    #[inline(always)]
    fn part(&self, block: &Block, i: usize) -> R {
        self.high[0].load(&block[i * (WIDTH / N)..])
    }

    #[inline(always)]
    fn add(&mut self, i: usize, a: R, b: R) {
        let high = self.high[i].add_product(a, b);
        self.low[i] = self.low[i].add(self.high[i].sub(high).add_product(a, b));
        self.high[i] = high;
    }
}

// Plain loops, because a closure would be compiled without the vector instructions.
impl<R: Register, const N: usize> Accumulator for Fused<R, N> {
    #[inline(always)]
    fn restart(mut self, start: &Block) -> Self {
        for i in 0..N {
            self.high[i] = self.high[i].splat(OFFSET);
            self.low[i] = self.part(start, i);
        }
        self
    }

    #[inline(always)]
    fn add_plain(&mut self, a: &Block) {
        for i in 0..N {
            self.low[i] = self.low[i].add(self.part(a, i));
        }
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Block, b: &Block) {
        for i in 0..N {
            self.add(i, self.part(a, i), self.part(b, i));
        }
    }

    #[inline(always)]
    fn sub_product(&mut self, a: &Block, b: &Block) {
        for i in 0..N {
            let (a, b) = (self.part(a, i), self.part(b, i));
            let high = self.high[i].sub_product(a, b);
            self.low[i] = self.low[i].add(self.high[i].sub(high).sub_product(a, b));
            self.high[i] = high;
        }
    }

    #[inline(always)]
    fn add_scaled(&mut self, scale: f64, a: &Block) {
        let scale = self.high[0].splat(scale);
        for i in 0..N {
            self.add(i, scale, self.part(a, i));
        }
    }

    #[inline(always)]
    fn reduce(self, modulus: Modulus) -> Block {
        let any = self.high[0];
        let (offset, rounder) = (any.splat(OFFSET), any.splat(ROUNDER));
        let (prime, reciprocal) = (any.splat(modulus.prime), any.splat(modulus.reciprocal));
        let mut block = [0.0; WIDTH];
        for i in 0..N {
            let high = self.high[i].sub(offset);
            let quotient = rounder.add_product(high.add(self.low[i]), reciprocal).sub(rounder);
            high.sub_product(quotient, prime).add(self.low[i]).store(&mut block[i * (WIDTH / N)..]);
        }
        block
    }
}
