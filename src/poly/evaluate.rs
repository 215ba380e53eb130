//! Values modulo a prime.

use super::Poly;
use crate::modular::Field;

impl Poly {
    /// The value of the numerators at `point`, which has one element for each of [`Poly::vars`].
    pub fn evaluate_mod(&self, field: Field, point: &[u64]) -> u64 {
        (0..self.len()).fold(0, |sum, term| {
            let powers = point.iter().enumerate().map(|(i, &x)| field.pow(x, self.exponent(term, i).into()));
            field.add(sum, powers.fold(self.numerators().residue(term, field), |a, b| field.mul(a, b)))
        })
    }
}
