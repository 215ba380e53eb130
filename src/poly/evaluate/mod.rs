//! Values modulo a prime, at several points in one pass.
//!
//! Each bit of a key stands for one power of one variable, so a monomial's value is the product of table entries for
//! any windows that cover its bits. Sorted terms come in runs that differ only in the lowest window. Each run is summed,
//! and becomes a term of the next window, as in Horner's rule. The runs are found once for all points.

mod lanes;
mod runs;
mod scalar;

use super::Poly;
use crate::base::Context;
use crate::modular::Field;
use crate::modular::kernels::WIDTH;

impl Poly {
    /// The value of the numerators at `point`, which has one element for each of [`Poly::vars`].
    pub(crate) fn evaluate_mod(&self, field: Field, point: &[u64]) -> u64 {
        self.evaluate_all(&[(field, point.to_vec())])[0]
    }

    /// The same at several points, each with its own field, in scalar arithmetic.
    pub(crate) fn evaluate_all(&self, points: &[(Field, Vec<u64>)]) -> Vec<u64> {
        assert!(points.iter().all(|point| point.1.len() == self.vars().len()), "a point has a value for each variable");
        if self.len() <= 2 || points.iter().any(|point| point.0.prime() % 2 == 0) {
            return points.iter().map(|(field, point)| self.term_by_term(*field, point)).collect();
        }
        scalar::values(self, points)
    }

    /// The same for points that come in groups with one field, which fill the vector lanes if their primes allow it.
    pub(crate) fn evaluate_groups(&self, points: &[(Field, Vec<u64>)], ctx: &Context) -> Vec<u64> {
        let groups = Vec::from_iter(points.chunk_by(|a, b| a.0 == b.0).flat_map(|group| group.chunks(WIDTH)));
        let fits = points.iter().all(|point| point.0.prime() >> Field::BITS == 0);
        // A block costs about as much as three points do alone.
        if fits && self.len() > WIDTH && points.len() > 3 * groups.len() {
            lanes::values(self, &groups, ctx)
        } else {
            self.evaluate_all(points)
        }
    }

    fn term_by_term(&self, field: Field, point: &[u64]) -> u64 {
        let value = |term: usize| {
            let powers = point.iter().enumerate().map(|(var, &x)| field.pow(x, self.exponent(term, var).into()));
            powers.fold(self.numerators().residue(term, field), |a, b| field.mul(a, b))
        };
        (0..self.len()).map(value).fold(0, |a, b| field.add(a, b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::testing::{ctx, random, vars};

    #[test]
    fn runs_give_the_sum_of_the_terms() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (count, terms, degree) in [(1, 40, 50), (4, 20_000, 15), (30, 300, 9), (3, 900, 1 << 30)] {
            for (bits, ones) in [(1, 0), (50, 1), (63, 0), (63, 17), (130, 2)] {
                let poly = random(&mut rng, &vars(count), terms, degree, bits);
                let fields = [2, 20, 47, 62, 62].map(|bits| Field::random_with_bits(&mut rng, bits));
                let mut point = |field: Field| {
                    let coordinate = |at| if at + ones < poly.vars().len() { rng.u64(..field.prime()) } else { 1 };
                    (field, Vec::from_iter((0..poly.vars().len()).map(coordinate)))
                };
                let (alone, grouped) =
                    (fields.map(&mut point), Vec::from_iter((0..21).map(|at| point(fields[1 + at / 18]))));
                for points in [&alone[..], &grouped] {
                    let expected = Vec::from_iter(points.iter().map(|(field, point)| poly.term_by_term(*field, point)));
                    assert_eq!(poly.evaluate_groups(points, &ctx()), expected);
                }
            }
        }
    }
}
