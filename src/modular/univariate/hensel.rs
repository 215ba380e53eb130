//! Hensel lifting of a factor from a line to one plane. The method is that of `batch_hensel`, which fills its lanes
//! with many planes.

use super::UniPoly;
use crate::base::{Context, Result};
use crate::modular::Field;

/// A polynomial in y and z, listed by powers of z.
pub struct Plane(pub Vec<UniPoly>);

impl Plane {
    /// The polynomial in z at y = 0.
    pub fn across(&self) -> UniPoly {
        UniPoly::new(self.0.iter().map(|in_y| in_y.coefficient(0)).collect())
    }

    /// The polynomial in y at a value of `z`.
    pub fn along(&self, z: u64, field: Field) -> UniPoly {
        self.0.iter().rev().fold(UniPoly::default(), |sum, in_y| sum.scale(z, field).add(in_y, field))
    }

    /// The power series in z, up to the degree of `start`, of the factor that is monic in y and is `start` at z = 0. It
    /// divides this polynomial exactly `multiplicity` times. There is none if `start` meets another factor.
    ///
    /// If z = 0 `is_general`, a polynomial has no gaps there, so the series stops at its first zero.
    pub fn factor(
        &self,
        start: &UniPoly,
        multiplicity: u32,
        is_general: bool,
        field: Field,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        // A factor of multiplicity m divides the (m - 1)-th derivative exactly once.
        let derived = |in_y: &UniPoly| (1..multiplicity).fold(in_y.clone(), |poly, _| poly.derivative(field));
        let cofactor = derived(&self.0[0]).div_rem(start, field).0;
        let Some(inverse) = cofactor.inverse_mod(start, field) else { return Ok(None) };
        let (mut a, mut b) = (vec![start.clone()], vec![cofactor]);
        for (k, in_y) in self.0.iter().enumerate().take(start.0.len()).skip(1) {
            ctx.check()?;
            let error = derived(in_y).sub(&sum_of_products((1..k).map(|i| [&a[i], &b[k - i]]), field), field);
            let next = error.div_rem(start, field).1.mul_mod(&inverse, start, field);
            if is_general && next.is_zero() {
                break;
            }
            b.push(error.sub(&next.mul(&b[0], field), field).div_rem(start, field).0);
            a.push(next);
        }
        Ok(Some(Self(a)))
    }
}

/// The prime has at most [`Field::BITS`] bits, so that no sum overflows.
fn sum_of_products<'a>(pairs: impl Iterator<Item = [&'a UniPoly; 2]>, field: Field) -> UniPoly {
    let mut sums: Vec<u128> = Vec::new();
    for [a, b] in pairs {
        sums.resize(sums.len().max(a.0.len() + b.0.len()), 0);
        for (shift, &a) in a.0.iter().enumerate() {
            sums[shift..].iter_mut().zip(&b.0).for_each(|(sum, &b)| *sum += u128::from(a) * u128::from(b));
        }
    }
    UniPoly::new(sums.into_iter().map(|sum| field.reduce(sum)).collect())
}
