//! Estimates of how many terms the powers and products of polynomials have.
//!
//! A polynomial is taken for a full simplex of the dimension of its support with as many lattice points as it has
//! terms. Powers dilate the simplex. The estimate is exact for dense polynomials and for sums of independent terms.

use super::Poly;
use crate::modular::Field;

/// The number of terms that are looked at to find the dimension.
const SAMPLES: usize = 64;

/// `C(side + dimension, dimension)`, the number of lattice points of a simplex, for a real `side`.
pub(crate) fn simplex(dimension: usize, side: f64) -> f64 {
    if side.fract() == 0.0 && side < dimension as f64 {
        return simplex(side as usize, dimension as f64);
    }
    let factors = (1..=dimension).map(|k| 1.0 + side / k as f64);
    factors
        .scan(1.0, |product: &mut f64, factor| product.is_finite().then(|| *product *= factor).map(|()| factor))
        .product()
}

/// The side of the simplex of `dimension` that has `points` lattice points.
pub(crate) fn side(dimension: usize, points: f64) -> f64 {
    let (mut low, mut high) = (0.0, points);
    for _ in 0..points.log2() as u32 + 24 {
        let middle = (low + high) / 2.0;
        if simplex(dimension, middle) < points { low = middle } else { high = middle }
    }
    if dimension == 0 { 0.0 } else { low }
}

/// How the powers of one polynomial grow.
pub(crate) struct Growth {
    dimension: usize,
    side: f64,
}

impl Growth {
    pub fn of(poly: &Poly) -> Self {
        let dimension = dimension(poly);
        Self { dimension, side: side(dimension, poly.len() as f64) }
    }

    /// About how many terms the power has.
    pub fn terms(&self, exponent: f64) -> f64 {
        simplex(self.dimension, self.side * exponent)
    }
}

/// The dimension of the affine hull of a sample of the exponents, by elimination modulo a prime.
fn dimension(poly: &Poly) -> usize {
    let field = Field::new((1 << 61) - 1);
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    let mut rng = fastrand::Rng::with_seed(0);
    for sample in 1..poly.len().min(SAMPLES) {
        let term = if poly.len() <= SAMPLES { sample } else { rng.usize(..poly.len()) };
        let difference = |index| field.sub(poly.exponent(term, index).into(), poly.exponent(0, index).into());
        let mut row: Vec<u64> = (0..poly.vars().len()).map(difference).collect();
        for (pivot, known) in &basis {
            let (own, other) = (known[*pivot], row[*pivot]);
            row.iter_mut().zip(known).for_each(|(a, &b)| *a = field.sub(field.mul(*a, own), field.mul(b, other)));
        }
        basis.extend(row.iter().position(|&entry| entry != 0).map(|pivot| (pivot, row)));
    }
    basis.len()
}

/// The natural logarithm of the number of monomials of one total degree.
pub fn log_monomials(degree: f64, variables: usize) -> f64 {
    (1..variables).map(|i| (1.0 + degree / i as f64).ln()).sum()
}
