//! Estimates of the size of a polynomial in slices, and of the work. The constants are fitted to the known circuit
//! polynomials, on the machine that docs/performance.md describes.

use super::{Cut, Form, Sliceable};
use crate::base::Context;
use crate::expand::orbits::Symmetry;
use crate::resultant::grid::Staircase;
use crate::resultant::hull::DENSITY;

/// The size of the largest coefficient up to which a term compresses to about a byte, and that up to which it takes about two.
const FREE_BITS: [f64; 2] = [20.0, 40.0];
/// The bytes of a file beside its terms, with its share of a block of the disk.
const FILE_BYTES: f64 = 4096.0;
/// How many times the exponents within all bounds a grid has.
const GRID_EXCESS: f64 = 3.0;
/// The share of those exponents that have a term, in the circuits that need a norm.
const DENSITY_OF_NORMS: f64 = 0.8;

// The nanoseconds of one core.
const PER_STORED_TERM: f64 = 150.0;
const PER_TERM_AND_MINOR: f64 = 2.0;
const PER_PRODUCT: f64 = 1.0;
/// For each stored term, times the square root of the monomials in the shared variables past the first 4,096.
const PER_ROOT_OF_CELLS: f64 = 4.0;
const PER_GRID_POINT: f64 = 30.0;
/// For each exponent within the bounds of a norm, over the square root of the number of symmetries.
const PER_POINT_OF_TOWER: f64 = 350.0;
const PER_POINT_OF_ALGEBRA: f64 = 500.0;

#[derive(Clone, Copy)]
pub struct Forecast {
    pub terms: f64,
    /// The number of orbits.
    pub stored: f64,
    pub bytes: f64,
    /// The time on one core.
    pub seconds: f64,
}

impl Sliceable {
    pub fn forecast(&self, symmetry: &Symmetry, cut: &Cut, ctx: &Context) -> Forecast {
        let (points, order) = (cut.points as f64, symmetry.elements().len() as f64);
        let (terms, bits, work) = match &self.form {
            Form::Terms(poly) => (poly.len() as f64, poly.numerators().max_bits() as f64, 0.0),
            Form::Quotient(division) => {
                let operands = division.operands();
                let share = self.frame.total as f64 / operands.degree_bound();
                let bits = share * operands.likely_bits();
                let (grid, fixed) = (points * GRID_EXCESS, cut.fixed());
                let work = match self.sides_fixing(division, fixed) {
                    // Each stored term is a dot product over the minors, and the larger operand's minors are products
                    // of two of its coefficients, of which symmetry skips a part.
                    Some(sides) => {
                        let shared = (sides.cells() - 4096.0).max(0.0).sqrt() * PER_ROOT_OF_CELLS;
                        points * DENSITY / order * (sides.minors() * PER_TERM_AND_MINOR + shared)
                            + (operands.largest().len() as f64).powi(2) / order.sqrt() * PER_PRODUCT
                    }
                    None if grid * Staircase::POINT_BYTES < ctx.budget() as f64 => grid * PER_GRID_POINT,
                    None if self.removals(ctx).is_ok_and(|removals| !removals.is_empty()) => {
                        points * PER_POINT_OF_TOWER
                    }
                    None => {
                        let nodes = fixed.iter().map(|&i| f64::from(self.frame.degrees[i]) + 1.0);
                        grid * nodes.product::<f64>() * PER_GRID_POINT
                    }
                };
                (points * DENSITY, bits, work)
            }
            Form::Norm(norm, _) => {
                let each = if norm.removal.is_tower() { PER_POINT_OF_TOWER } else { PER_POINT_OF_ALGEBRA };
                (points * DENSITY_OF_NORMS, self.frame.total as f64, points / order.sqrt() * each)
            }
        };
        let stored = terms / order;
        let [second, more] = FREE_BITS.map(|free| (bits - free).max(0.0) / 8.0);
        let bytes = stored * (1.0 + second.min(1.0) + more) + cut.slices.len() as f64 * FILE_BYTES;
        Forecast { terms, stored, bytes, seconds: (work + stored * PER_STORED_TERM) / 1e9 }
    }
}
