//! Numbers of twice a double's precision, each the unevaluated sum of two doubles (Dekker, 1971).
//!
//! A fused product gives the exact error of a product, and Knuth's two-sum that of a sum. An operation errs by less
//! than 2^-100 of the sizes that went into it.

use num_complex::Complex64;

use super::registers::LANES;
use crate::modular::kernels::Register;

/// A double-double in each lane of two registers, whose products must be fused.
#[derive(Clone, Copy)]
pub struct Wide<R> {
    high: R,
    low: R,
}

/// A complex number of two double-doubles.
#[derive(Clone, Copy)]
pub struct DoubleDouble {
    pub re: Wide<f64>,
    pub im: Wide<f64>,
}

impl DoubleDouble {
    pub const BITS: u64 = 100;

    pub fn of_parts([high, low]: [Complex64; 2]) -> Self {
        Self { re: Wide::sum(high.re, low.re), im: Wide::sum(high.im, low.im) }
    }

    /// The high and the low part.
    pub fn parts(self) -> [Complex64; 2] {
        [Complex64::new(self.re.high, self.im.high), Complex64::new(self.re.low, self.im.low)]
    }
}

impl<R: Register> Wide<R> {
    #[inline(always)]
    pub fn of(high: R) -> Self {
        Self { high, low: high.splat(0.0) }
    }

    /// The exact sum of two doubles.
    #[inline(always)]
    fn sum(a: R, b: R) -> Self {
        let high = a.add(b);
        let taken = high.sub(a);
        Self { high, low: a.sub(high.sub(taken)).add(b.sub(taken)) }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        let zero = self.high.splat(0.0);
        Self { high: zero.sub(self.high), low: zero.sub(self.low) }
    }
}

/// In memory, the low parts come [`LANES`] doubles after the high ones.
impl<R: Register> Register for Wide<R> {
    #[inline(always)]
    fn splat(self, x: f64) -> Self {
        Self::of(self.high.splat(x))
    }
    #[inline(always)]
    fn load(self, lanes: &[f64]) -> Self {
        Self { high: self.high.load(lanes), low: self.high.load(&lanes[LANES..]) }
    }
    #[inline(always)]
    fn store(self, lanes: &mut [f64]) {
        self.high.store(lanes);
        self.low.store(&mut lanes[LANES..]);
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low.add(self.low.add(other.low)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.negated())
    }
    #[inline(always)]
    fn recip(self) -> Self {
        let rough = Self::of(self.high.recip());
        rough.add_product(rough, self.splat(1.0).sub_product(self, rough))
    }
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        let zero = self.high.splat(0.0);
        let high = zero.add_product(a.high, b.high);
        let error = zero.sub(high).add_product(a.high, b.high);
        self.add(Self { high, low: error.add_product(a.high, b.low).add_product(a.low, b.high) })
    }
    #[inline(always)]
    fn sub_product(self, a: Self, b: Self) -> Self {
        self.add_product(a.negated(), b)
    }
}
