//! Polynomials whose coefficients are functions on a tape.

use std::collections::BTreeMap;

use crate::base::subsets::binomial;
use crate::groebner::Monomial;
use crate::modular::{Tape, Wire};
use crate::poly::{Poly, Var};

/// The terms ascend, and none is zero.
#[derive(Clone, Default)]
pub struct TapedPoly(Vec<(Monomial, Wire)>);

/// For each monomial, the products that add up to its coefficient.
#[derive(Default)]
pub struct Products(pub BTreeMap<Monomial, Vec<[Wire; 2]>>);

impl Products {
    pub fn add(&mut self, monomial: Monomial, factors: [Wire; 2]) {
        self.0.entry(monomial).or_default().push(factors);
    }

    /// Adds `poly` times a term.
    pub fn add_multiple(&mut self, poly: &TapedPoly, (monomial, coefficient): (Monomial, Wire)) {
        poly.0.iter().for_each(|&(own, wire)| self.add(own.times(monomial), [coefficient, wire]));
    }

    pub fn sum(self, tape: &mut Tape) -> TapedPoly {
        TapedPoly::new(self.0.into_iter().map(|(monomial, products)| (monomial, tape.sum(products))))
    }
}

/// A power of the variable at `index`.
pub fn power(index: usize, exponent: u32) -> Monomial {
    (0..exponent).fold(Monomial::ONE, |power, _| power.times(Monomial::variable(index)))
}

impl TapedPoly {
    /// The monomials of `terms` differ.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Wire)>) -> Self {
        let mut terms = Vec::from_iter(terms.into_iter().filter(|term| term.1 != Wire::ZERO));
        terms.sort_by_key(|term| term.0);
        Self(terms)
    }

    pub fn constant(wire: Wire) -> Self {
        Self::new([(Monomial::ONE, wire)])
    }

    pub fn variable(index: usize) -> Self {
        Self::new([(Monomial::variable(index), Wire::ONE)])
    }

    /// The numerator of `poly` at a `value` for each variable, where `mul` is the product.
    pub fn at(
        poly: &Poly,
        value: &dyn Fn(&Var) -> Self,
        mul: &dyn Fn(&Self, &Self, &mut Tape) -> Self,
        tape: &mut Tape,
    ) -> Self {
        let (values, mut sum) = (Vec::from_iter(poly.vars().iter().map(value)), Products::default());
        for term in 0..poly.len() {
            let factors = (0..values.len()).flat_map(|at| (0..poly.exponent(term, at)).map(move |_| at));
            let monomial = factors.fold(Self::constant(Wire::ONE), |product, at| mul(&product, &values[at], tape));
            sum.add_multiple(&monomial, (Monomial::ONE, tape.integer(poly.numerators().get(term))));
        }
        sum.sum(tape)
    }

    pub fn terms(&self) -> &[(Monomial, Wire)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, monomial: Monomial) -> Wire {
        self.0.binary_search_by_key(&monomial, |term| term.0).map_or(Wire::ZERO, |at| self.0[at].1)
    }

    /// The sum of some products.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>, tape: &mut Tape) -> Self {
        let mut sum = Products::default();
        pairs.into_iter().for_each(|(a, b)| a.0.iter().for_each(|&term| sum.add_multiple(b, term)));
        sum.sum(tape)
    }

    /// The sum of some multiples.
    pub fn combination<'a>(parts: impl IntoIterator<Item = (Wire, &'a Self)>, tape: &mut Tape) -> Self {
        let mut sum = Products::default();
        parts.into_iter().for_each(|(weight, poly)| sum.add_multiple(poly, (Monomial::ONE, weight)));
        sum.sum(tape)
    }

    pub fn add(&self, other: &Self, tape: &mut Tape) -> Self {
        Self::combination([(Wire::ONE, self), (Wire::ONE, other)], tape)
    }

    pub fn sub(&self, other: &Self, tape: &mut Tape) -> Self {
        Self::combination([(Wire::ONE, self), (Wire::MINUS_ONE, other)], tape)
    }

    pub fn scale(&self, factor: Wire, tape: &mut Tape) -> Self {
        Self::combination([(factor, self)], tape)
    }

    pub fn mul(&self, other: &Self, tape: &mut Tape) -> Self {
        Self::dot([(self, other)], tape)
    }

    /// This takes half the products of [`TapedPoly::mul`].
    pub fn square(&self, tape: &mut Tape) -> Self {
        let (two, mut sum) = (tape.integer(2), Products::default());
        for (at, &(monomial, wire)) in self.0.iter().enumerate() {
            let twice = tape.mul(two, wire);
            self.0[..at].iter().for_each(|&(other, factor)| sum.add(monomial.times(other), [twice, factor]));
            sum.add(monomial.times(monomial), [wire, wire]);
        }
        sum.sum(tape)
    }

    /// One coefficient of the square.
    pub fn coefficient_of_square(&self, monomial: Monomial, tape: &mut Tape) -> Wire {
        let halves =
            self.0.iter().filter(|term| term.0.divides(&monomial)).map(|&(own, wire)| (own, monomial.over(own), wire));
        let lower = Vec::from_iter(halves.take_while(|(own, other, _)| own <= other));
        let mixed =
            lower.iter().filter(|(own, other, _)| own < other).map(|&(_, other, wire)| [wire, self.coefficient(other)]);
        let middle = lower.last().filter(|(own, other, _)| own == other).map(|&(.., wire)| [wire, wire]);
        let twice = [tape.sum(mixed), tape.integer(2)];
        tape.sum(middle.into_iter().chain([twice]))
    }

    /// The remainder and the quotient by a monomial.
    pub fn div_rem(&self, divisor: Monomial) -> [Self; 2] {
        let (multiples, rest): (Vec<_>, Vec<_>) = self.0.iter().partition(|term| divisor.divides(&term.0));
        [Self(rest), Self(multiples.into_iter().map(|(monomial, wire)| (monomial.over(divisor), wire)).collect())]
    }

    /// With the variable at `index` replaced by its difference from that at `origin`.
    pub fn shifted(&self, index: usize, origin: usize, tape: &mut Tape) -> Self {
        let mut sum = Products::default();
        for &(monomial, wire) in &self.0 {
            let exponent = monomial.exponent(index);
            for moved in 0..=exponent {
                let weight = binomial(exponent as usize, moved as usize) as i64 * (-1i64).pow(moved);
                sum.add(monomial.over(power(index, moved)).times(power(origin, moved)), [tape.integer(weight), wire]);
            }
        }
        sum.sum(tape)
    }
}
