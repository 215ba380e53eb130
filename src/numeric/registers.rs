//! What programs run on: eight paths at once in doubles, or one in any precision.

use std::array::from_fn;

use num_complex::Complex64;

use super::Ball;
use super::program::{Instruction, ONE, Operand, Program, Slot};
use crate::base::Context;
use crate::modular::kernels::{Kernel, Register, Vectorised, WIDTH};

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

impl Scalar for Complex64 {
    type Registers = Doubles;

    fn of_double(z: Complex64) -> Self {
        z
    }

    fn of_ball(ball: &Ball, _: u64) -> Self {
        ball.to_double()
    }

    fn to_ball(&self) -> Ball {
        Ball::double(*self)
    }

    #[inline]
    fn to_double(&self) -> Complex64 {
        *self
    }

    #[inline]
    fn sub_product(&mut self, a: &Self, b: &Self, _: u64) {
        (self.re, self.im) = (self.re - (a.re * b.re - a.im * b.im), self.im - (a.re * b.im + a.im * b.re));
    }

    fn negated(&self) -> Self {
        -self
    }

    fn recip(&self, _: u64) -> Self {
        self.inv()
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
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

/// One slot in every lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Pack {
    re: [f64; LANES],
    im: [f64; LANES],
}

pub struct Doubles {
    slots: Vec<Pack>,
    kernel: Kernel,
}

impl Registers<Complex64> for Doubles {
    const LANES: usize = LANES;

    fn new(slots: usize, _: u64, ctx: &Context) -> Self {
        let mut slots = vec![Pack::default(); slots];
        slots[ONE.slot as usize].re = [1.0; LANES];
        Self { slots, kernel: Kernel::detect(ctx.instructions()) }
    }

    fn run(&mut self, program: &Program) {
        self.kernel.vectorised(Run { program, slots: &mut self.slots });
    }

    fn get(&self, operand: Operand, lane: usize) -> Complex64 {
        let pack = &self.slots[operand.slot as usize];
        Complex64::new(pack.re[lane], pack.im[lane])
    }

    fn set(&mut self, operand: Operand, lane: usize, value: Complex64) {
        let pack = &mut self.slots[operand.slot as usize];
        (pack.re[lane], pack.im[lane]) = (value.re, value.im);
    }

    fn relative_norm(&self, vector: &[Operand], scale: &[Operand]) -> [f64; LANES] {
        let mut sums = [0.0; LANES];
        for (entry, unit) in vector.iter().zip(scale) {
            let (a, b) = (&self.slots[entry.slot as usize], &self.slots[unit.slot as usize]);
            let square = |pack: &Pack, lane: usize| pack.re[lane] * pack.re[lane] + pack.im[lane] * pack.im[lane];
            sums = from_fn(|lane| sums[lane] + square(a, lane) / square(b, lane));
        }
        sums.map(f64::sqrt)
    }
}

struct Run<'a> {
    program: &'a Program,
    slots: &'a mut [Pack],
}

/// A complex number in each lane of a register.
#[derive(Clone, Copy)]
struct Vector<R> {
    re: R,
    im: R,
}

impl<R: Register> Vector<R> {
    /// The lanes of `pack` from `at` on, in registers like these.
    #[inline(always)]
    fn load(self, pack: &Pack, at: usize) -> Self {
        Self { re: self.re.load(&pack.re[at..]), im: self.re.load(&pack.im[at..]) }
    }

    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        let (re, im) = (self.re.add_product(a.re, b.re), self.im.add_product(a.re, b.im));
        Self { re: re.sub_product(a.im, b.im), im: im.add_product(a.im, b.re) }
    }
}

// Plain loops, because a closure would be compiled without the vector instructions.
#[expect(clippy::needless_range_loop)]
impl Vectorised for Run<'_> {
    #[inline(always)]
    fn run<R: Register, const N: usize>(self, model: R) {
        let (slots, mut products, width) = (self.slots, &self.program.products[..], LANES / N);
        let zero = Vector { re: model.splat(0.0), im: model.splat(0.0) };
        for &instruction in &self.program.instructions {
            match instruction {
                Instruction::Sum { out, added, subtracted, scale } => {
                    let (added, rest) = products.split_at(added as usize);
                    let (subtracted, rest) = rest.split_at(subtracted as usize);
                    products = rest;
                    let (plus, minus) = (sum::<R, N>(zero, slots, added), sum::<R, N>(zero, slots, subtracted));
                    for i in 0..N {
                        let mut total = Vector { re: plus[i].re.sub(minus[i].re), im: plus[i].im.sub(minus[i].im) };
                        if scale != ONE.slot {
                            total = zero.add_product(total, zero.load(&slots[scale as usize], i * width));
                        }
                        total.re.store(&mut slots[out as usize].re[i * width..]);
                        total.im.store(&mut slots[out as usize].im[i * width..]);
                    }
                }
                Instruction::Invert { out, of } => {
                    for i in 0..N {
                        let z = zero.load(&slots[of as usize], i * width);
                        let inverse = zero.re.add_product(z.re, z.re).add_product(z.im, z.im).recip();
                        zero.re.add_product(z.re, inverse).store(&mut slots[out as usize].re[i * width..]);
                        zero.re.sub_product(z.im, inverse).store(&mut slots[out as usize].im[i * width..]);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn sum<R: Register, const N: usize>(zero: Vector<R>, slots: &[Pack], products: &[[Slot; 2]]) -> [Vector<R>; N] {
    let mut sums = [zero; N];
    for &[a, b] in products {
        let (a, b) = (&slots[a as usize], &slots[b as usize]);
        for i in 0..N {
            sums[i] = sums[i].add_product(zero.load(a, i * (LANES / N)), zero.load(b, i * (LANES / N)));
        }
    }
    sums
}

pub struct Precise {
    slots: Vec<Ball>,
    /// The precision of the next run.
    pub bits: u64,
}

impl Registers<Ball> for Precise {
    const LANES: usize = 1;

    fn new(slots: usize, bits: u64, _: &Context) -> Self {
        let mut slots = vec![Ball::ZERO; slots];
        slots[ONE.slot as usize] = Ball::dyadic(1, 0);
        Self { slots, bits }
    }

    fn run(&mut self, program: &Program) {
        let (slots, bits, mut products) = (&mut self.slots, self.bits, program.products.iter());
        for &instruction in &program.instructions {
            let (out, value) = match instruction {
                Instruction::Sum { out, added, subtracted, scale } => {
                    let mut sum = Ball::ZERO;
                    for (index, &[a, b]) in (0..added + subtracted).zip(&mut products) {
                        let product = slots[a as usize].mul(&slots[b as usize], bits);
                        sum = if index < added { sum.add(&product, bits) } else { sum.sub(&product, bits) };
                    }
                    (out, if scale == ONE.slot { sum } else { sum.mul(&slots[scale as usize], bits) })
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
