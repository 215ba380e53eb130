//! What programs run on, and the registers that hold one path in any precision.

use std::borrow::Cow;

use num_complex::Complex64;

use super::Ball;
use super::program::{Instruction, ONE, Operand, Program};
use crate::base::Context;
use crate::modular::kernels::{Kernel, WIDTH};

/// The doubles in the widest vector register.
pub const LANES: usize = WIDTH / 2;

/// A complex floating-point number. The precision that its operations are told matters only to a [`Ball`].
pub trait Scalar: Clone + Send + Sync {
    type Registers: Registers<Self>;

    fn of_double(z: Complex64) -> Self;
    /// The centre of `ball`, rounded.
    fn of_ball(ball: &Ball, bits: u64) -> Self;
    fn to_ball(&self) -> Ball;
    fn to_double(&self) -> Complex64;
    fn sub_product(&mut self, a: &Self, b: &Self, bits: u64);
    fn negated(&self) -> Self;
    fn recip(&self, bits: u64) -> Self;
    fn is_zero(&self) -> bool;

    /// The absolute value, where its square is in the range of doubles.
    fn size(&self) -> f64 {
        self.to_double().norm_sqr().sqrt()
    }
}

/// The slots of a program, for some number of paths.
pub trait Registers<S> {
    const LANES: usize;

    fn new(slots: usize, bits: u64, ctx: &Context) -> Self;
    fn run(&mut self, program: &Program);
    fn get(&self, operand: Operand, lane: usize) -> S;
    fn set(&mut self, operand: Operand, lane: usize, value: S);
    /// In each lane, the Euclidean norm of `vector` once each entry is divided by that of `scale`.
    fn relative_norm(&self, vector: &[Operand], scale: &[Operand]) -> [f64; LANES];
}

/// Only the centres count.
impl Scalar for Ball {
    type Registers = Precise;

    fn of_double(z: Complex64) -> Self {
        Self::double(z)
    }

    fn of_ball(ball: &Ball, bits: u64) -> Self {
        ball.clone().rounded(bits).centre()
    }

    fn to_ball(&self) -> Ball {
        self.clone().centre()
    }

    fn to_double(&self) -> Complex64 {
        self.to_double()
    }

    fn sub_product(&mut self, a: &Self, b: &Self, bits: u64) {
        *self = self.sub(&a.mul(b, bits), bits).centre();
    }

    fn negated(&self) -> Self {
        self.clone().negated()
    }

    fn recip(&self, bits: u64) -> Self {
        self.recip(bits).centre()
    }

    fn is_zero(&self) -> bool {
        self.size() == super::Magnitude::ZERO
    }
}

pub struct Precise {
    slots: Vec<Ball>,
    /// The precision of the next run.
    pub bits: u64,
    kernel: Kernel,
}

impl Registers<Ball> for Precise {
    const LANES: usize = 1;

    fn new(slots: usize, bits: u64, ctx: &Context) -> Self {
        let mut slots = vec![Ball::ZERO; slots];
        slots[ONE.slot as usize] = Ball::dyadic(1, 0);
        Self { slots, bits, kernel: Kernel::detect(ctx.instructions()) }
    }

    fn run(&mut self, program: &Program) {
        let (slots, bits, mut products) = (&mut self.slots, self.bits, program.products.iter());
        for &instruction in &program.instructions {
            let (out, value) = match instruction {
                Instruction::Sum { out, added, subtracted, scale } => {
                    let mut sum = Ball::ZERO;
                    for (index, &[a, b]) in (0..added + subtracted).zip(&mut products) {
                        let product = match (a, b) {
                            (factor, one) | (one, factor) if one == ONE.slot => Cow::Borrowed(&slots[factor as usize]),
                            _ => Cow::Owned(slots[a as usize].mul_by(self.kernel, &slots[b as usize], bits)),
                        };
                        sum = if index < added { sum.add(&product, bits) } else { sum.sub(&product, bits) };
                    }
                    (out, if scale == ONE.slot { sum } else { sum.mul_by(self.kernel, &slots[scale as usize], bits) })
                }
                Instruction::Invert { out, of } => (out, slots[of as usize].recip(bits)),
            };
            slots[out as usize] = value.centre();
        }
    }

    fn get(&self, operand: Operand, _: usize) -> Ball {
        self.slots[operand.slot as usize].clone()
    }

    fn set(&mut self, operand: Operand, _: usize, value: Ball) {
        self.slots[operand.slot as usize] = value;
    }

    fn relative_norm(&self, vector: &[Operand], scale: &[Operand]) -> [f64; LANES] {
        let size = |operand: &Operand| self.slots[operand.slot as usize].size();
        let ratios = vector.iter().zip(scale).map(|(entry, unit)| size(entry) * size(unit).recip());
        [ratios.fold(super::Magnitude::ZERO, |sum, ratio| sum + ratio * ratio).sqrt().to_f64(); LANES]
    }
}
