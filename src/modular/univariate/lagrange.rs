//! The Lagrange basis, which solves both a Vandermonde system (interpolation) and its transpose (power sums).

use super::{UniPoly, dot};
use crate::base::{Context, Result};
use crate::modular::Field;

/// Points of a field, with the monic polynomial that vanishes on them.
pub struct Nodes<'a> {
    points: &'a [u64],
    vanishing: Vec<u64>,
    field: Field,
}

impl<'a> Nodes<'a> {
    /// Prepares a few thousand `points` at the most, in quadratic time.
    pub fn few(points: &'a [u64], field: Field) -> Self {
        Self { points, vanishing: UniPoly::from_roots(points, field).0, field }
    }

    /// As [`Nodes::few`] for any number, since it can be interrupted.
    pub fn new(points: &'a [u64], field: Field, ctx: &Context) -> Result<Self> {
        let mut vanishing = UniPoly::one();
        for batch in points.chunks(256) {
            ctx.check()?;
            vanishing = vanishing.mul(&UniPoly::from_roots(batch, field), field);
        }
        Ok(Self { points, vanishing: vanishing.0, field })
    }

    /// The coefficients of the polynomial that is 1 at the point `index` and 0 at the others, unless it is repeated.
    ///
    /// Their dot product with the sums `Σ c_i point_i^j`, for j from 0 on, is `c_index`.
    pub fn basis(&self, index: usize) -> Option<Vec<u64>> {
        let (field, point) = (self.field, self.points[index]);
        let (mut quotient, mut carry, mut value) = (self.vanishing[1..].to_vec(), 0, 0);
        for c in quotient.iter_mut().rev() {
            carry = field.add(field.mul(carry, point), *c);
            value = field.add(field.mul(value, point), carry);
            *c = carry;
        }
        let inverse = field.inv(value)?;
        quotient.iter_mut().for_each(|c| *c = field.mul(*c, inverse));
        Some(quotient)
    }

    /// The polynomial of least degree that takes `values` at the points, unless one is repeated.
    pub fn interpolate(&self, values: &[u64]) -> Option<UniPoly> {
        let term = |index: usize| Some(UniPoly::new(self.basis(index)?).scale(values[index], self.field));
        (0..values.len()).try_fold(UniPoly::default(), |sum, index| Some(sum.add(&term(index)?, self.field)))
    }

    /// Whether `sums`, which outnumber the points by one, have the form `Σ c_i point_i^j`.
    pub fn explain(&self, sums: &[u64]) -> bool {
        dot(self.vanishing.iter().zip(sums), self.field) == 0
    }

    /// The matrix that takes values at the points to coefficients, by rows, unless a point is repeated.
    pub fn interpolation_matrix(&self, ctx: &Context) -> Result<Option<Vec<Vec<u64>>>> {
        let count = self.points.len();
        ctx.ensure_memory(8.0 * (count as f64).powi(2), || format!("interpolating at {count} points"))?;
        let mut rows = vec![Vec::new(); count];
        for index in 0..count {
            ctx.check()?;
            let Some(basis) = self.basis(index) else { return Ok(None) };
            rows.iter_mut().zip(basis).for_each(|(row, c)| row.push(c));
        }
        Ok(Some(rows))
    }
}
