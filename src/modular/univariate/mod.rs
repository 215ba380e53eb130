//! Dense polynomials in one variable over a prime field.
//!
//! Products and quotients are the classical ones, arranged as dot products so that each coefficient is reduced once.

mod factor;
mod hensel;
mod lagrange;
mod recurrence;
mod ring;
#[cfg(test)]
mod tests;

pub use factor::DegreeSplit;
pub use hensel::Plane;
pub use lagrange::Nodes;

use super::Field;

/// A polynomial over a [`Field`], with its constant term first and no leading zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct UniPoly(Vec<u64>);

/// The sum of the products of `pairs`, which are elements of `field`.
#[inline]
pub fn dot<'a>(pairs: impl Iterator<Item = (&'a u64, &'a u64)>, field: Field) -> u64 {
    let products = pairs.map(|(&a, &b)| u128::from(a) * u128::from(b));
    if field.prime() >> Field::BITS == 0 {
        // It would take 2^32 such products to overflow.
        return field.reduce(products.fold(0, u128::wrapping_add));
    }
    field
        .reduce(products.fold(0, |sum, product| product + if sum >> 127 == 0 { sum } else { field.reduce(sum).into() }))
}

/// The coefficient of `x^k` in the product of the polynomials with coefficients `a` and `b`.
#[inline]
fn convolve(a: &[u64], b: &[u64], k: usize, field: Field) -> u64 {
    let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    if start >= end { 0 } else { dot(a[start..end].iter().zip(b[k + 1 - end..=k - start].iter().rev()), field) }
}

impl UniPoly {
    /// The polynomial with these reduced coefficients, constant term first.
    pub fn new(mut coefficients: Vec<u64>) -> Self {
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self(vec![1])
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self) -> &[u64] {
        &self.0
    }

    /// The coefficient of `x^power`.
    pub fn coefficient(&self, power: usize) -> u64 {
        self.0.get(power).copied().unwrap_or(0)
    }

    /// The leading coefficient; 0 for the zero polynomial.
    pub fn leading(&self) -> u64 {
        self.0.last().copied().unwrap_or(0)
    }

    /// The degree, unless the polynomial is zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value at `x`.
    pub fn eval(&self, x: u64, field: Field) -> u64 {
        self.0.iter().rev().fold(0, |value, &c| field.add(field.mul(value, x), c))
    }

    /// The sum.
    pub fn add(&self, other: &Self, field: Field) -> Self {
        self.combine(other, |a, b| field.add(a, b))
    }

    /// The difference.
    pub fn sub(&self, other: &Self, field: Field) -> Self {
        self.combine(other, |a, b| field.sub(a, b))
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let len = self.0.len().max(other.0.len());
        Self::new((0..len).map(|i| operation(self.coefficient(i), other.coefficient(i))).collect())
    }

    /// The product with a number.
    pub fn scale(&self, factor: u64, field: Field) -> Self {
        Self::new(self.0.iter().map(|&c| field.mul(c, factor)).collect())
    }

    /// The product.
    pub fn mul(&self, other: &Self, field: Field) -> Self {
        let len = (self.0.len() + other.0.len()).saturating_sub(1);
        Self::new((0..len).map(|k| convolve(&self.0, &other.0, k, field)).collect())
    }

    /// The quotient and the remainder. Division by zero leaves all of `self` as the remainder.
    pub fn div_rem(&self, divisor: &Self, field: Field) -> (Self, Self) {
        let Some(n) = divisor.degree().filter(|&n| n < self.0.len()) else { return (Self::default(), self.clone()) };
        let inverse = if divisor.0[n] == 1 { 1 } else { field.inv(divisor.0[n]).unwrap_or(0) };
        let mut quotient = vec![0; self.0.len() - n];
        for k in (0..quotient.len()).rev() {
            let known = convolve(&quotient, &divisor.0[..n], k + n, field);
            quotient[k] = field.mul(field.sub(self.0[k + n], known), inverse);
        }
        let rest = (0..n).map(|k| field.sub(self.0[k], convolve(&quotient, &divisor.0, k, field))).collect();
        (Self(quotient), Self::new(rest))
    }

    /// The product modulo `modulus`.
    pub fn mul_mod(&self, other: &Self, modulus: &Self, field: Field) -> Self {
        self.mul(other, field).div_rem(modulus, field).1
    }

    /// The multiple with leading coefficient 1; zero stays zero.
    pub fn monic(&self, field: Field) -> Self {
        self.scale(field.inv(self.leading()).unwrap_or(0), field)
    }

    /// The derivative.
    pub fn derivative(&self, field: Field) -> Self {
        Self::new(self.0.iter().zip(0u64..).skip(1).map(|(&c, i)| field.mul(c, i % field.prime())).collect())
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self, field: Field) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            a.reduce_up_to_a_unit(&b, field);
            std::mem::swap(&mut a, &mut b);
        }
        a.monic(field)
    }

    /// Becomes a nonzero multiple of the remainder. The usual case, a linear quotient, needs no inverse.
    fn reduce_up_to_a_unit(&mut self, divisor: &Self, field: Field) {
        let (a, b) = (&mut self.0, &divisor.0);
        if b.len() < 2 || a.len() != b.len() + 1 {
            *self = self.div_rem(divisor, field).1;
            return;
        }
        let n = b.len() - 1;
        let scale = u128::from(field.mul(b[n], b[n]));
        let high = u128::from(field.neg(field.mul(a[n + 1], b[n])));
        let low = u128::from(field.sub(field.mul(a[n + 1], b[n - 1]), field.mul(a[n], b[n])));
        a.truncate(n);
        let mut previous = 0;
        for (a, &b) in a.iter_mut().zip(b) {
            *a = field.reduce(scale * u128::from(*a) + low * u128::from(b) + high * previous);
            previous = u128::from(b);
        }
        *self = Self::new(std::mem::take(a));
    }

    /// Whether the polynomial is nonzero and has no repeated factor.
    pub fn is_square_free(&self, field: Field) -> bool {
        self.gcd(&self.derivative(field), field).degree() == Some(0)
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self, field: Field) -> Option<Self> {
        let (mut r, mut next_r) = (modulus.clone(), self.div_rem(modulus, field).1);
        let (mut s, mut next_s) = (Self::default(), Self::one());
        while !next_r.is_zero() {
            let (quotient, rest) = r.div_rem(&next_r, field);
            let following = s.sub(&quotient.mul(&next_s, field), field);
            (r, next_r, s, next_s) = (next_r, rest, next_s, following);
        }
        let unit = field.inv(r.leading()).filter(|_| r.degree() == Some(0))?;
        Some(s.scale(unit, field))
    }

    /// The resultant, taken at the actual degrees; 0 if either polynomial is zero.
    pub fn resultant(&self, other: &Self, field: Field) -> u64 {
        let (mut a, mut b, mut product) = (self.clone(), other.clone(), 1);
        while let (Some(m), Some(n)) = (a.degree(), b.degree()) {
            if n == 0 {
                return field.mul(product, field.pow(b.leading(), m as u64));
            }
            let rest = a.div_rem(&b, field).1;
            product = field.mul(product, field.pow(b.leading(), (m - rest.degree().unwrap_or(0)) as u64));
            if m & n & 1 == 1 {
                product = field.neg(product);
            }
            (a, b) = (b, rest);
        }
        0
    }

    /// The monic polynomial with these roots.
    pub fn from_roots(roots: &[u64], field: Field) -> Self {
        let mut product = vec![0; roots.len() + 1];
        product[roots.len()] = 1;
        for (done, &root) in roots.iter().enumerate() {
            for i in roots.len() - done - 1..roots.len() {
                product[i] = field.sub(product[i], field.mul(product[i + 1], root));
            }
        }
        Self(product)
    }
}
