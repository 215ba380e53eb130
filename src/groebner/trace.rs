//! A record of the matrices of one run of F4, to be replayed with other numbers.
//!
//! Whatever a replay finds is in the ideal. It is a Gröbner basis too, unless the first run was at an unlucky prime or
//! at special coefficients.

use super::Algebra;
use super::algebra::Product;
use super::echelon::Echelon;
use super::matrix::Matrix;
use crate::base::{Context, Result};
use crate::modular::Lanes;
use crate::modular::kernels::WIDTH;

/// A matrix whose rows have independent normal forms.
pub struct Step {
    pub matrix: Matrix,
    /// For each new polynomial, the irreducible columns in which it is not zero.
    pub results: Vec<Vec<u32>>,
}

/// The way from the coefficients of a system with finitely many solutions to its [`Algebra`].
pub struct Trace {
    pub(super) steps: Vec<Step>,
    /// Reduces the products that leave the staircase, and then the observables.
    pub(super) last: Matrix,
    /// The position in the staircase of each irreducible monomial of `last`.
    pub(super) places: Vec<usize>,
    pub(super) products: Vec<Product>,
}

/// The pool before any step: the polynomial 1, and the system.
pub(super) fn first_pool(coefficients: &[u64], lanes: Lanes) -> Vec<f64> {
    [1].iter().chain(coefficients).map(|&c| lanes.lane(c)).collect()
}

impl Trace {
    /// The algebra for other `coefficients` or another prime, unless they take a different course.
    pub fn replay(&self, coefficients: &[u64], lanes: Lanes, ctx: &Context) -> Result<Option<Algebra>> {
        let mut pool = first_pool(coefficients, lanes);
        pool.reserve(self.steps.iter().flat_map(|step| &step.results).map(Vec::len).sum());
        for Step { matrix, results } in &self.steps {
            let mut echelon = Echelon::default();
            matrix.reduce(&pool, lanes, ctx, &mut |rows| echelon.extend(rows, lanes))?;
            if echelon.pivots.len() != results.len() {
                return Ok(None);
            }
            for (pivot, terms) in echelon.pivots.iter().zip(results) {
                let (row, start) = (pivot.row.as_flattened(), pool.len());
                pool.extend(terms.iter().map(|&term| row[term as usize]));
                let nonzero = |values: &[f64]| values.iter().filter(|&&value| value != 0.0).count();
                if pivot.column != terms[0] as usize || nonzero(row) != nonzero(&pool[start..]) {
                    return Ok(None);
                }
            }
        }
        self.algebra(&pool, lanes, ctx).map(Some)
    }

    pub(super) fn algebra(&self, pool: &[f64], lanes: Lanes, ctx: &Context) -> Result<Algebra> {
        let mut forms = Vec::new();
        self.last.reduce(pool, lanes, ctx, &mut |rows| {
            for row in rows {
                let mut form = vec![[0.0; WIDTH]; self.products.len().div_ceil(WIDTH)];
                self.places
                    .iter()
                    .zip(row.as_flattened())
                    .for_each(|(&at, &value)| form.as_flattened_mut()[at] = value);
                forms.push(form);
            }
        })?;
        Ok(Algebra::new(self.products.clone(), forms, lanes))
    }
}
