//! The polynomials modulo a given one, with products in the vector kernels and quotients by Barrett's method.

use std::ops::Range;

use super::UniPoly;
use crate::base::{Context, Result};
use crate::modular::Lanes;
use crate::modular::kernels::{Convolution, WIDTH};

pub struct Ring {
    lanes: Lanes,
    pub modulus: UniPoly,
    /// The modulus, of degree n, and the quotient of x^2n by it.
    padded: [Padded; 2],
}

/// Coefficients as the kernels hold them, between two blocks of zeros.
struct Padded(Vec<f64>);

impl Padded {
    fn new(poly: &UniPoly, lanes: Lanes) -> Self {
        Self([0.0; WIDTH].into_iter().chain(poly.0.iter().map(|&c| lanes.lane(c))).chain([0.0; WIDTH]).collect())
    }

    /// The coefficients of some `powers` in the product with `a`.
    fn times(&self, a: &[f64], powers: Range<usize>, lanes: Lanes) -> Vec<f64> {
        let mut out = vec![[0.0; WIDTH]; powers.len().div_ceil(WIDTH)];
        lanes.run(Convolution { out: &mut out, first: powers.start, a, padded: &self.0 });
        let mut coefficients = out.into_flattened();
        coefficients.truncate(powers.len());
        coefficients
    }
}

impl Ring {
    /// `modulus` is not zero.
    pub fn new(modulus: UniPoly, lanes: Lanes) -> Self {
        let mut power = vec![0; 2 * modulus.0.len() - 2];
        power.push(1);
        let reciprocal = UniPoly(power).div_rem(&modulus, lanes.field()).0;
        Self { padded: [&modulus, &reciprocal].map(|poly| Padded::new(poly, lanes)), modulus, lanes }
    }

    pub fn degree(&self) -> usize {
        self.modulus.0.len() - 1
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, poly: &UniPoly) -> UniPoly {
        self.remainder(poly.0.iter().map(|&c| self.lanes.lane(c)).collect())
    }

    fn remainder(&self, mut poly: Vec<f64>) -> UniPoly {
        let (n, lanes, [modulus, reciprocal]) = (self.degree(), self.lanes, &self.padded);
        while n > 0 && poly.len() > n {
            let start = poly.len().saturating_sub(2 * n);
            let quotient = reciprocal.times(&poly[start + n..], n..poly.len() - start, lanes);
            poly.truncate(start + n);
            for (value, taken) in poly[start..].iter_mut().zip(modulus.times(&quotient, 0..n, lanes)) {
                *value = lanes.lane(lanes.field().sub(lanes.element(*value), lanes.element(taken)));
            }
        }
        UniPoly::new(poly.iter().take(n).map(|&lane| lanes.element(lane)).collect())
    }

    pub fn mul(&self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        let powers = 0..(a.0.len() + b.0.len()).saturating_sub(1);
        let a = Vec::from_iter(a.0.iter().map(|&c| self.lanes.lane(c)));
        self.remainder(Padded::new(b, self.lanes).times(&a, powers, self.lanes))
    }

    pub fn pow(&self, base: &UniPoly, exponent: u64, ctx: &Context) -> Result<UniPoly> {
        let mut power = UniPoly::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            ctx.check()?;
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(base, &power);
            }
        }
        Ok(power)
    }
}
