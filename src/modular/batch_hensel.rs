//! Hensel lifting of a factor from a line to a plane, in every lane at once.
//!
//! Given R(y, z) = A(y, z) B(y, z) and the factor A(y, 0), coprime to B(y, 0), each power of z in turn gives
//! A_k B_0 + A_0 B_k = R_k - (A_1 B_(k-1) + ... + A_(k-1) B_1). That fixes A_k up to a multiple of A_0, and one known
//! coefficient of A_k fixes the rest.

use super::kernels::{Block, Term};
use super::lanes::all_zero;
use super::{Batch, Lanes};
use crate::base::{Context, Result};

use Term::{MinusProduct, Plain, Product, Scaled};

/// A polynomial in y in each lane, from the constant term up.
pub type BatchPoly = Vec<Batch>;

/// The pairs of coefficients of `a` and `b` whose product has degree `degree`.
fn pairs<'a>(a: &'a [Batch], b: &'a [Batch], degree: usize) -> impl Iterator<Item = (&'a [Block], &'a [Block])> {
    ((degree + 1).saturating_sub(b.len())..a.len().min(degree + 1)).map(move |i| (&a[i][..], &b[degree - i][..]))
}

impl Lanes {
    /// The factor A of `product` for which A(y, 0) is `start` and A(0, z) is `anchor`, unless some lane is degenerate. It
    /// divides `product` exactly `multiplicity` times. Both are listed by powers of z.
    pub fn lift(
        self,
        product: &[BatchPoly],
        multiplicity: usize,
        start: &[Batch],
        anchor: &[Batch],
        ctx: &Context,
    ) -> Result<Option<Vec<BatchPoly>>> {
        let (len, n, orders) = (start[0].len(), start.len() - 1, anchor.len());
        if n * multiplicity >= product[0].len() {
            return Ok(None);
        }
        // A factor of multiplicity m divides the (m - 1)-th derivative exactly once.
        let derived: Vec<BatchPoly>;
        let product = if multiplicity > 1 {
            derived = product.iter().take(orders).map(|r| self.derivative(r, multiplicity - 1)).collect();
            &derived
        } else {
            product
        };
        let Some(lead_inverse) = self.inv(&start[n]) else { return Ok(None) };
        let monic = self.times(start, &lead_inverse);
        let cofactor = self.quotient(&product[0], &[], &monic);
        let Some(inverse) = self.inverse_modulo(&cofactor, &monic) else { return Ok(None) };
        let Some(constant_inverse) = self.inv(&monic[0]) else { return Ok(None) };
        let known_constants = self.times(anchor, &lead_inverse);
        let zero = vec![self.constant(0, len); product[0].len()];
        let (mut a, mut b) = (vec![monic], vec![cofactor]);
        for k in 1..orders {
            ctx.check()?;
            let known: Vec<_> = (1..k).map(|i| (&a[i][..], &b[k - i][..])).collect();
            let error = self.less_products(product.get(k).unwrap_or(&zero), &known);
            let reduced = self.divide(&error, &a[0]).1;
            let mut next = self.divide(&self.poly_mul(&reduced, &inverse), &a[0]).1;
            let gap = self.sum(len, &[Plain(&known_constants[k]), Scaled(-1.0, &next[0])]);
            let multiple = self.mul(&gap, &constant_inverse);
            next = next.iter().zip(&a[0]).map(|(c, m)| self.sum(len, &[Plain(c), Product(m, &multiple)])).collect();
            next.push(multiple);
            if k + 1 < orders {
                b.push(self.quotient(&error, &[(&next, &b[0])], &a[0]));
            }
            a.push(next);
        }
        Ok(Some(a.iter().map(|coefficient| self.times(coefficient, &start[n])).collect()))
    }

    fn times(self, poly: &[Batch], factor: &[Block]) -> BatchPoly {
        poly.iter().map(|c| self.mul(c, factor)).collect()
    }

    fn derivative(self, poly: &[Batch], order: usize) -> BatchPoly {
        let field = self.field();
        let falling = |i: usize| (i + 1 - order..=i).fold(1, |product, j| field.mul(product, field.of_int(j as u64)));
        (order..poly.len()).map(|i| self.sum(poly[i].len(), &[Scaled(self.lane(falling(i)), &poly[i])])).collect()
    }

    fn poly_mul(self, a: &[Batch], b: &[Batch]) -> BatchPoly {
        let terms = |degree| pairs(a, b, degree).map(|(x, y)| Product(x, y)).collect::<Vec<_>>();
        (0..a.len() + b.len() - 1).map(|degree| self.sum(a[0].len(), &terms(degree))).collect()
    }

    /// The coefficient of y^`degree` in `poly` less the `products`.
    fn coefficient_less(self, poly: &[Batch], products: &[(&[Batch], &[Batch])], degree: usize) -> Batch {
        let mut terms = Vec::with_capacity(1 + products.len() * poly.len());
        terms.push(Plain(&poly[degree]));
        terms.extend(products.iter().flat_map(|(a, b)| pairs(a, b, degree)).map(|(x, y)| MinusProduct(x, y)));
        self.sum(poly[0].len(), &terms)
    }

    /// `poly` less the `products`, whose degrees are no higher.
    fn less_products(self, poly: &[Batch], products: &[(&[Batch], &[Batch])]) -> BatchPoly {
        (0..poly.len()).map(|degree| self.coefficient_less(poly, products, degree)).collect()
    }

    /// The quotient by `monic` of `poly` less the `products`.
    fn quotient(self, poly: &[Batch], products: &[(&[Batch], &[Batch])], monic: &[Batch]) -> BatchPoly {
        let n = monic.len() - 1;
        let mut quotient = vec![Batch::new(); poly.len().saturating_sub(n)];
        for i in (0..quotient.len()).rev() {
            let mut all = products.to_vec();
            all.push((&quotient, &monic[..n]));
            quotient[i] = self.coefficient_less(poly, &all, i + n);
        }
        quotient
    }

    /// The quotient and remainder of `poly` by `monic`.
    fn divide(self, poly: &[Batch], monic: &[Batch]) -> (BatchPoly, BatchPoly) {
        let quotient = self.quotient(poly, &[], monic);
        let remainder = self.less_products(&poly[..poly.len() - quotient.len()], &[(&quotient, monic)]);
        (quotient, remainder)
    }

    /// The inverse of `poly` modulo `monic` by Euclid's algorithm, if it takes the same steps in every lane.
    fn inverse_modulo(self, poly: &[Batch], monic: &[Batch]) -> Option<BatchPoly> {
        let len = monic[0].len();
        let (mut above, mut below) = (monic.to_vec(), self.divide(poly, monic).1);
        let (mut above_multiplier, mut multiplier) = (BatchPoly::new(), vec![self.constant(1, len)]);
        loop {
            while all_zero(below.last()?) {
                below.pop();
            }
            let inverse = self.inv(below.last()?)?;
            (below, multiplier) = (self.times(&below, &inverse), self.times(&multiplier, &inverse));
            if below.len() == 1 {
                return Some(multiplier);
            }
            let (quotient, remainder) = self.divide(&above, &below);
            above_multiplier.resize(quotient.len() + multiplier.len() - 1, self.constant(0, len));
            let next = self.less_products(&above_multiplier, &[(&quotient, &multiplier)]);
            (above, below, above_multiplier, multiplier) = (below, remainder, multiplier, next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::EngineError;
    use crate::modular::Field;

    #[test]
    fn a_factor_is_lifted_unless_the_user_interrupts() {
        let ctx = Context::new(1);
        let lanes = Lanes::new(Field::new(101), &ctx);
        let poly = |coefficients: &[u64]| coefficients.iter().map(|&c| lanes.constant(c, 1)).collect::<BatchPoly>();
        // (y + 1 + 3z)(y + 2), by powers of z.
        let product = [poly(&[2, 3, 1]), poly(&[6, 3, 0])];
        let lift = || lanes.lift(&product, 1, &poly(&[1, 1]), &poly(&[1, 3]), &ctx);
        assert_eq!(lift(), Ok(Some(vec![poly(&[1, 1]), poly(&[3, 0])])));
        ctx.cancel_flag().store(true, std::sync::atomic::Ordering::Relaxed);
        assert_eq!(lift(), Err(EngineError::Cancelled));
    }
}
