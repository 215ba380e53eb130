//! Complex numbers of any precision, each with a radius that bounds its error (van der Hoeven, Ball arithmetic, 2009).
//!
//! An operation keeps about `bits` bits of the centre, and its result holds the true result for all numbers in its
//! operands. A real number has no imaginary part, which then costs nothing.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, Zero};

use super::Magnitude;
use super::short_product::short_product;
use crate::modular::euclid::convergent;
use crate::modular::kernels::Kernel;

/// From this many bits on, three products and five sums are quicker than four and two.
const LONG_BITS: u64 = 1500;

/// The disc around (`re` + i·`im`) · 2^`exponent`.
#[derive(Clone, Debug)]
pub struct Ball {
    re: BigInt,
    im: BigInt,
    exponent: i64,
    radius: Magnitude,
}

impl Ball {
    pub const ZERO: Self = Self { re: BigInt::ZERO, im: BigInt::ZERO, exponent: 0, radius: Magnitude::ZERO };
    /// A precision in which any sum of doubles is exact.
    pub const ALL_DOUBLES: u64 = 2200;
    /// A number of which nothing is known.
    pub const UNKNOWN: Self = Self { re: BigInt::ZERO, im: BigInt::ZERO, exponent: 0, radius: Magnitude::INFINITE };

    /// Exactly `n` · 2^`exponent`.
    pub fn dyadic(n: impl Into<BigInt>, exponent: i64) -> Self {
        Self { re: n.into(), exponent, ..Self::ZERO }
    }

    pub fn rational(fraction: &BigRational, bits: u64) -> Self {
        let (numerator, denominator) = (fraction.numer(), fraction.denom());
        if denominator.is_one() {
            return Self::dyadic(numerator.clone(), 0).rounded(bits);
        }
        let shift = (bits + denominator.bits()).saturating_sub(numerator.bits());
        let exponent = -(shift as i64);
        Self::dyadic((numerator << shift) / denominator, exponent).with_error(Magnitude::power(exponent)).rounded(bits)
    }

    /// Exactly `z`, if it is finite.
    pub fn double(z: Complex64) -> Self {
        let part = |x: f64| {
            let (mantissa, exponent, sign) = x.integer_decode();
            Self::dyadic(mantissa as i64 * i64::from(sign), exponent.into())
        };
        if z.is_finite() { part(z.re).add(&part(z.im).times_i(), Self::ALL_DOUBLES) } else { Self::UNKNOWN }
    }

    /// The centre, to within 2^-50 of its size, if that is in the range of doubles.
    pub fn to_double(&self) -> Complex64 {
        let part = |n: &BigInt| Magnitude::of(n, self.exponent).to_f64() * if n.is_negative() { -1.0 } else { 1.0 };
        Complex64::new(part(&self.re), part(&self.im))
    }

    /// The real part of the centre, as a numerator and a denominator that is a power of two.
    pub fn to_fraction(&self) -> [BigInt; 2] {
        [&self.re << self.exponent.max(0), BigInt::one() << (-self.exponent).max(0)]
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// The absolute value of the centre.
    pub fn size(&self) -> Magnitude {
        let [re, im] = [&self.re, &self.im].map(|part| Magnitude::of(part, self.exponent));
        if self.im.is_zero() { re } else { (re * re + im * im).sqrt() }
    }

    /// A bound on the absolute value of every number in the ball.
    pub fn bound(&self) -> Magnitude {
        (self.size() + self.radius).widened()
    }

    /// Whether the ball is surely clear of zero, by more than its radius.
    pub fn is_nonzero(&self) -> bool {
        self.size() > self.radius + self.radius
    }

    /// False only if the two balls have no number in common.
    pub fn meets(&self, other: &Self) -> bool {
        !self.sub(other, self.width().max(other.width()) + 8).is_nonzero()
    }

    /// The sign of a real number, if the ball shows it.
    pub fn sign(&self) -> Option<Sign> {
        (self.is_nonzero() || self.radius == Magnitude::ZERO).then(|| self.re.sign())
    }

    pub fn with_error(self, error: Magnitude) -> Self {
        Self { radius: (self.radius + error).widened(), ..self }
    }

    pub fn centre(self) -> Self {
        Self { radius: Magnitude::ZERO, ..self }
    }

    pub fn real_part(self) -> Self {
        Self { im: BigInt::ZERO, ..self }
    }

    pub fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    pub fn negated(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }

    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re, ..self }
    }

    /// This number times 2^`exponent`.
    pub fn shifted(self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, radius: self.radius * Magnitude::power(exponent), ..self }
    }

    fn width(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    /// The ball with a centre of at most `bits` bits.
    pub fn rounded(mut self, bits: u64) -> Self {
        let Some(excess @ 1..) = self.width().checked_sub(bits) else { return self };
        self.re >>= excess;
        self.im >>= excess;
        self.exponent += excess as i64;
        // Each part errs by less than a unit in the last place.
        let error = Magnitude::power(self.exponent + 1);
        self.with_error(error)
    }

    /// The ball without digits that would slow an operation at `bits` bits.
    fn shortened(&self, bits: u64) -> Cow<'_, Self> {
        if self.width() > bits + 128 { Cow::Owned(self.clone().rounded(bits + 8)) } else { Cow::Borrowed(self) }
    }

    /// The parts of the centre in units of 2^`exponent`, rounded down.
    fn parts_at(&self, exponent: i64) -> [BigInt; 2] {
        let shift = self.exponent - exponent;
        [&self.re, &self.im].map(|part| if shift >= 0 { part << shift } else { part >> -shift })
    }

    pub fn add(&self, other: &Self, bits: u64) -> Self {
        self.combine(other, false, bits)
    }

    pub fn sub(&self, other: &Self, bits: u64) -> Self {
        self.combine(other, true, bits)
    }

    fn combine(&self, other: &Self, subtracts: bool, bits: u64) -> Self {
        if other.width() == 0 {
            return self.clone().with_error(other.radius);
        } else if self.width() == 0 {
            return if subtracts { other.clone().negated() } else { other.clone() }.with_error(self.radius);
        }
        let top = (self.exponent + self.width() as i64).max(other.exponent + other.width() as i64);
        let finest = self.exponent.min(other.exponent);
        let exponent = finest.max(top - bits as i64);
        let ([a, b], [c, d]) = (self.parts_at(exponent), other.parts_at(exponent));
        let (re, im) = if subtracts { (a - c, b - d) } else { (a + c, b + d) };
        let rounding = if exponent > finest { Magnitude::power(exponent + 2) } else { Magnitude::ZERO };
        Self { re, im, exponent, radius: self.radius + other.radius }.with_error(rounding)
    }

    pub fn mul(&self, other: &Self, bits: u64) -> Self {
        self.mul_by(Kernel::Portable, other, bits)
    }

    /// The product, in the vector lanes of `kernel` if the centres are long.
    pub fn mul_by(&self, kernel: Kernel, other: &Self, bits: u64) -> Self {
        let (a, b) = (&*self.shortened(bits), &*other.shortened(bits));
        let is_long = a.width().min(b.width()) >= LONG_BITS;
        let shift = if is_long { (a.width() + b.width()).saturating_sub(bits + 8) } else { 0 };
        let product = |x: &BigInt, y: &BigInt| short_product(x, y, shift, kernel);
        let (re, im) = if a.im.is_zero() || b.im.is_zero() {
            (product(&a.re, &b.re), if a.im.is_zero() { product(&a.re, &b.im) } else { product(&a.im, &b.re) })
        } else if is_long {
            let (reals, imaginaries) = (product(&a.re, &b.re), product(&a.im, &b.im));
            (&reals - &imaginaries, product(&(&a.re + &a.im), &(&b.re + &b.im)) - reals - imaginaries)
        } else {
            (&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re)
        };
        // The parts are off by at most 4 and 6 units.
        let exponent = a.exponent + b.exponent + shift as i64;
        let radius = if shift > 0 { Magnitude::power(exponent + 3) } else { Magnitude::ZERO };
        Self { re, im, exponent, radius }
            .with_error(a.size() * b.radius + (b.size() + b.radius) * a.radius)
            .rounded(bits)
    }

    /// The reciprocal of the centre, with an infinite radius if the ball comes near zero.
    pub fn recip(&self, bits: u64) -> Self {
        let ball = &*self.shortened(bits);
        if ball.width() == 0 {
            return Self::UNKNOWN;
        } else if !ball.im.is_zero() {
            let conjugate = ball.clone().centre().conjugate();
            let norm = Self::dyadic(&ball.re * &ball.re + &ball.im * &ball.im, 2 * ball.exponent);
            return conjugate.mul(&norm.recip(bits + 8), bits).with_error(ball.spread_of_recip());
        }
        let shift = bits + ball.width();
        let exponent = -ball.exponent - shift as i64;
        let quotient = Self::dyadic((BigInt::one() << shift) / &ball.re, exponent);
        quotient.with_error(Magnitude::power(exponent) + ball.spread_of_recip())
    }

    /// How far 1/z is from 1/c: at most r / (|c|·(|c| − r)), and 1/(1 − q) ≤ 1 + 2q for q ≤ 1/2.
    fn spread_of_recip(&self) -> Magnitude {
        let inverse = self.size().recip();
        let ratio = self.radius * inverse;
        if self.is_nonzero() { ratio * inverse * (Magnitude::power(0) + ratio + ratio) } else { Magnitude::INFINITE }
    }

    pub fn div(&self, other: &Self, bits: u64) -> Self {
        self.mul(&other.recip(bits), bits)
    }

    /// A ball that holds one square root of each number in this one. For a positive number it is the positive root.
    pub fn sqrt(&self, bits: u64) -> Self {
        if !self.is_nonzero() {
            return Self::ZERO.with_error(self.bound().sqrt());
        }
        let centre = self.clone().centre();
        let root = if self.re.is_negative() {
            centre.negated().sqrt(bits).times_i()
        } else if self.im.is_zero() {
            let mut exponent = self.exponent + self.width() as i64 - 2 * bits as i64;
            exponent -= exponent & 1;
            let [scaled, _] = self.parts_at(exponent);
            Self::dyadic(near_sqrt(&scaled), exponent / 2).with_error(Magnitude::power(exponent / 2 + 2))
        } else {
            // The root is (z + |z|) / √(2·Re(z + |z|)), and nothing cancels while Re z is not negative.
            let modulus = Self::dyadic(&self.re * &self.re + &self.im * &self.im, 2 * self.exponent).sqrt(bits + 8);
            let sum = centre.add(&modulus, bits + 8);
            sum.div(&sum.clone().real_part().shifted(1).sqrt(bits + 8), bits)
        };
        // |√z − √c|·|√z + √c| = |z − c|, and for the nearer root the second factor is at least √|c|.
        root.with_error(self.radius * self.size().sqrt().recip())
    }

    /// The simplest fraction in a real ball, if it would be so with a radius 2^`spare` times as large.
    ///
    /// Such a fraction p/q is within 1/(2q²) of the centre, so it is a convergent of the centre's continued fraction.
    pub fn fraction(&self, spare: u64) -> Option<BigRational> {
        let most_bits = u64::try_from(-self.radius.log2() - spare as i64 - 2).ok()? / 2;
        let [numerator, denominator] = self.to_fraction();
        let [p, q] = convergent(&numerator, &denominator, most_bits);
        let miss = Magnitude::of(&(&numerator * &q - &p * &denominator), 0);
        (miss <= (self.radius * Magnitude::of(&(&denominator * &q), 0)).widened()).then(|| BigRational::new_raw(p, q))
    }
}

/// An integer within 2 of the square root of `n`, by one step of Newton's method from half as many bits.
fn near_sqrt(n: &BigInt) -> BigInt {
    if let Ok(small) = u128::try_from(n) {
        return small.isqrt().into();
    }
    let dropped = n.bits() / 4 - 4;
    let guess = near_sqrt(&(n >> (2 * dropped)));
    ((n >> dropped) / &guess + (guess << dropped)) >> 1
}
