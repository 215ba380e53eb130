//! Programs on eight paths at once, in doubles or in double-doubles.

use std::array::from_fn;

use num_complex::Complex64;

use super::Ball;
use super::program::{Instruction, ONE, Operand, Program, Slot};
use super::registers::{LANES, Registers, Scalar};
use super::wide::{DoubleDouble, Wide};
use crate::base::Context;
use crate::modular::kernels::{Kernel, Register, Vectorised};

impl Scalar for Complex64 {
    type Registers = Lanes<LANES>;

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

impl Scalar for DoubleDouble {
    type Registers = Lanes<{ 2 * LANES }>;

    fn of_double(z: Complex64) -> Self {
        Self::of_parts([z, Complex64::ZERO])
    }

    fn of_ball(ball: &Ball, bits: u64) -> Self {
        let high = ball.to_double();
        Self::of_parts([high, ball.sub(&Ball::double(high), 2 * bits).to_double()])
    }

    fn to_ball(&self) -> Ball {
        let [high, low] = self.parts().map(Ball::double);
        high.add(&low, Ball::ALL_DOUBLES)
    }

    fn to_double(&self) -> Complex64 {
        self.parts()[0]
    }

    fn sub_product(&mut self, a: &Self, b: &Self, _: u64) {
        self.re = self.re.sub_product(a.re, b.re).add_product(a.im, b.im);
        self.im = self.im.sub_product(a.re, b.im).sub_product(a.im, b.re);
    }

    fn negated(&self) -> Self {
        Self::of_parts(self.parts().map(|part| -part))
    }

    fn recip(&self, _: u64) -> Self {
        let zero = Wide::of(0.0);
        let inverse = zero.add_product(self.re, self.re).add_product(self.im, self.im).recip();
        Self { re: zero.add_product(self.re, inverse), im: zero.sub_product(self.im, inverse) }
    }

    fn is_zero(&self) -> bool {
        self.to_double() == Complex64::ZERO
    }
}

/// One slot in every lane. Past the first [`LANES`] of the `W` doubles are the low parts of double-doubles.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Pack<const W: usize> {
    re: [f64; W],
    im: [f64; W],
}

pub struct Lanes<const W: usize> {
    slots: Vec<Pack<W>>,
    kernel: Kernel,
}

/// A number that vector registers hold, in `W` / [`LANES`] doubles for each of its two parts.
pub trait Packed<const W: usize> {
    /// The number whose doubles are the first in these slices, and any a whole [`LANES`] later.
    fn load(re: &[f64], im: &[f64]) -> Self;
    fn store(&self, re: &mut [f64], im: &mut [f64]);
}

impl Packed<LANES> for Complex64 {
    fn load(re: &[f64], im: &[f64]) -> Self {
        Self::new(re[0], im[0])
    }

    fn store(&self, re: &mut [f64], im: &mut [f64]) {
        (re[0], im[0]) = (self.re, self.im);
    }
}

impl Packed<{ 2 * LANES }> for DoubleDouble {
    fn load(re: &[f64], im: &[f64]) -> Self {
        Self { re: Wide::of(0.0).load(re), im: Wide::of(0.0).load(im) }
    }

    fn store(&self, re: &mut [f64], im: &mut [f64]) {
        self.re.store(re);
        self.im.store(im);
    }
}

impl<S: Packed<W>, const W: usize> Registers<S> for Lanes<W> {
    const LANES: usize = LANES;

    fn new(slots: usize, _: u64, ctx: &Context) -> Self {
        let mut slots = vec![Pack { re: [0.0; W], im: [0.0; W] }; slots];
        slots[ONE.slot as usize].re[..LANES].fill(1.0);
        Self { slots, kernel: Kernel::detect(ctx.instructions()) }
    }

    fn run(&mut self, program: &Program) {
        let task = Run { program, slots: &mut self.slots };
        match self.kernel {
            // Double-doubles need fused products, which the portable registers lack.
            Kernel::Portable if W > LANES => task.run::<f64, LANES>(0.0),
            kernel => kernel.vectorised(task),
        }
    }

    fn get(&self, operand: Operand, lane: usize) -> S {
        let pack = &self.slots[operand.slot as usize];
        S::load(&pack.re[lane..], &pack.im[lane..])
    }

    fn set(&mut self, operand: Operand, lane: usize, value: S) {
        let pack = &mut self.slots[operand.slot as usize];
        value.store(&mut pack.re[lane..], &mut pack.im[lane..]);
    }

    fn relative_norm(&self, vector: &[Operand], scale: &[Operand]) -> [f64; LANES] {
        let mut sums = [0.0; LANES];
        for (entry, unit) in vector.iter().zip(scale) {
            let (a, b) = (&self.slots[entry.slot as usize], &self.slots[unit.slot as usize]);
            let square = |pack: &Pack<W>, lane: usize| pack.re[lane] * pack.re[lane] + pack.im[lane] * pack.im[lane];
            sums = from_fn(|lane| sums[lane] + square(a, lane) / square(b, lane));
        }
        sums.map(f64::sqrt)
    }
}

struct Run<'a, const W: usize> {
    program: &'a Program,
    slots: &'a mut [Pack<W>],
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
    fn load<const W: usize>(self, pack: &Pack<W>, at: usize) -> Self {
        Self { re: self.re.load(&pack.re[at..]), im: self.re.load(&pack.im[at..]) }
    }

    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        let (re, im) = (self.re.add_product(a.re, b.re), self.im.add_product(a.re, b.im));
        Self { re: re.sub_product(a.im, b.im), im: im.add_product(a.im, b.re) }
    }
}

impl<const W: usize> Vectorised for Run<'_, W> {
    #[inline(always)]
    fn run<R: Register, const N: usize>(self, model: R) {
        if W > LANES { self.run_in::<_, N>(Wide::of(model)) } else { self.run_in::<_, N>(model) }
    }
}

// Plain loops, because a closure would be compiled without the vector instructions.
impl<const W: usize> Run<'_, W> {
    #[inline(always)]
    fn run_in<R: Register, const N: usize>(self, model: R) {
        let (slots, mut products, width) = (self.slots, &self.program.products[..], LANES / N);
        let zero = Vector { re: model.splat(0.0), im: model.splat(0.0) };
        for &instruction in &self.program.instructions {
            match instruction {
                Instruction::Sum { out, added, subtracted, scale } => {
                    let (added, rest) = products.split_at(added as usize);
                    let (subtracted, rest) = rest.split_at(subtracted as usize);
                    products = rest;
                    let (plus, minus) = (sum::<R, N, W>(zero, slots, added), sum::<R, N, W>(zero, slots, subtracted));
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
#[expect(clippy::needless_range_loop)]
fn sum<R: Register, const N: usize, const W: usize>(
    zero: Vector<R>,
    slots: &[Pack<W>],
    products: &[[Slot; 2]],
) -> [Vector<R>; N] {
    let mut sums = [zero; N];
    for &[a, b] in products {
        let (a, b) = (&slots[a as usize], &slots[b as usize]);
        for i in 0..N {
            sums[i] = sums[i].add_product(zero.load(a, i * (LANES / N)), zero.load(b, i * (LANES / N)));
        }
    }
    sums
}
