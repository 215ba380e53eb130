//! Elements of an exact quotient ring that are proved to be nilpotent, and so to vanish at every solution.
//!
//! The distinct solutions are no more than the ring's dimension less that of the ideal which these elements generate.
//! That ideal is measured modulo a prime, where a rank can only be lower than over the rationals.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::echelon::Echelon;
use super::exact::{Fractions, Multiplier, make_primitive};
use crate::base::{Context, Result};
use crate::modular::{Field, Lanes};

/// The element a(t)·f − b(t). The coefficients of a and b come constant term first.
pub struct Relation<'a> {
    pub a: &'a [BigInt],
    pub b: &'a [BigInt],
    pub t: &'a Multiplier,
    pub f: &'a Multiplier,
}

impl Multiplier {
    /// The product with `vector`, times the denominator.
    fn times(&self, vector: &[BigInt]) -> Vec<BigInt> {
        let mut sum = vec![BigInt::zero(); vector.len()];
        for (scale, terms) in vector.iter().zip(&self.products).filter(|(scale, _)| !scale.is_zero()) {
            terms.iter().for_each(|(at, coefficient)| sum[*at] += scale * coefficient);
        }
        sum
    }

    /// The same multiplication modulo a prime, unless that divides the denominator.
    fn reduce(&self, field: Field) -> Option<impl Fn(&[u64]) -> Vec<u64>> {
        let inverse = field.inv(field.of_big(&self.denominator))?;
        let entry = |(at, coefficient): &(usize, BigInt)| (*at, field.mul(field.of_big(coefficient), inverse));
        let products: Vec<Vec<_>> = self.products.iter().map(|terms| terms.iter().map(entry).collect()).collect();
        Some(move |vector: &[u64]| {
            let mut sum = vec![0u128; vector.len()];
            for (&scale, terms) in vector.iter().zip(&products) {
                terms.iter().for_each(|&(at, coefficient)| sum[at] += u128::from(scale) * u128::from(coefficient));
            }
            sum.into_iter().map(|entry| field.reduce(entry)).collect()
        })
    }
}

impl Relation<'_> {
    /// The coefficients of a and b in pairs, from the highest power down, for Horner's rule.
    fn descending(&self) -> impl Iterator<Item = [&BigInt; 2]> {
        let powers = (0..self.a.len().max(self.b.len())).rev();
        powers.map(|power| [self.a, self.b].map(|poly| poly.get(power).unwrap_or(&BigInt::ZERO)))
    }

    /// A multiple of the product with `vector`.
    fn times(&self, vector: &[BigInt], ctx: &Context) -> Result<Vec<BigInt>> {
        let with_f = self.f.times(vector);
        let plain: Vec<BigInt> = vector.iter().map(|entry| entry * &self.f.denominator).collect();
        let mut sum = Fractions { numerators: vec![BigInt::zero(); vector.len()], denominator: BigInt::one() };
        for pair in self.descending() {
            ctx.check()?;
            let denominator = sum.denominator * &self.t.denominator;
            sum = Fractions { numerators: self.t.times(&sum.numerators), denominator }.in_lowest_terms();
            let [a, b] = pair.map(|coefficient| coefficient * &sum.denominator);
            for ((entry, with_f), plain) in sum.numerators.iter_mut().zip(&with_f).zip(&plain) {
                *entry += &a * with_f - &b * plain;
            }
        }
        make_primitive(&mut sum.numerators);
        Ok(sum.numerators)
    }

    /// Whether a power up to the `most`-th reduces to zero.
    fn is_nilpotent(&self, most: usize, ctx: &Context) -> Result<bool> {
        let mut power: Vec<BigInt> = (0..self.t.products.len()).map(|at| u8::from(at == 0).into()).collect();
        for _ in 0..most {
            power = self.times(&power, ctx)?;
            if power.iter().all(Zero::is_zero) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A subspace of the nilpotent elements, modulo a prime.
pub struct Nilpotents {
    echelon: Echelon,
    lanes: Lanes,
}

impl Nilpotents {
    pub fn new(lanes: Lanes) -> Self {
        Self { echelon: Echelon::default(), lanes }
    }

    /// The nilpotent elements have at least this dimension over the rationals.
    pub fn dimension(&self) -> usize {
        self.echelon.pivots.len()
    }

    /// Adds the multiples of `relation`. If any of them is new, its power up to the `most`-th must reduce to zero;
    /// otherwise this gives false, and the dimension proves nothing any more.
    pub fn add(&mut self, relation: &Relation, most: usize, ctx: &Context) -> Result<bool> {
        let (field, before) = (self.lanes.field(), self.dimension());
        let (Some(t), Some(f)) = (relation.t.reduce(field), relation.f.reduce(field)) else { return Ok(false) };
        loop {
            let mut rng = ctx.generator();
            let random: Vec<u64> = relation.t.products.iter().map(|_| field.sample(&mut rng)).collect();
            let (with_f, mut multiple) = (f(&random), vec![0; random.len()]);
            for pair in relation.descending() {
                ctx.check()?;
                let [a, b] = pair.map(|coefficient| field.of_big(coefficient));
                let term = |(sum, at): (u64, usize)| {
                    field.sub(field.add(sum, field.mul(a, with_f[at])), field.mul(b, random[at]))
                };
                multiple = t(&multiple).into_iter().zip(0..).map(term).collect();
            }
            // Multiples by t are far cheaper than further random ones.
            let multiples = std::iter::successors(Some(multiple), |multiple| Some(t(multiple)));
            if multiples.take_while(|multiple| self.grows_by(multiple)).count() == 0 {
                return Ok(self.dimension() == before || relation.is_nilpotent(most, ctx)?);
            }
        }
    }

    fn grows_by(&mut self, vector: &[u64]) -> bool {
        let (lanes, before) = (self.lanes, self.dimension());
        self.echelon.extend(vec![lanes.batch(vector.len(), |at| lanes.lane(vector[at]))], lanes);
        self.dimension() > before
    }
}
