//! The quantities that decisions rest on, and their signs.
//!
//! A sign is read from a ball. If the ball holds zero, the quantity is worked out exactly: as it stands, or else from
//! the nearest bar. If that is too costly as well, the precision rises until the sign shows, or the quantity is
//! negligible and is taken for zero. Only that last case is no proof, and the search records it.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::Zero;

use super::Search;
use super::support::Group;
use crate::base::Result;
use crate::distance::conflict::NEAR;
use crate::distance::construction::{BodyId, Part};
use crate::distance::geometry::{Arithmetic, Shape};
use crate::graph::{Edge, Vertex};
use crate::numeric::{Number, Reals, Surd};

/// A quantity in true units, which no choice of frame changes.
#[derive(Clone, Copy)]
pub enum Measure {
    Length(Edge),
    SquaredDistance(BodyId, [Vertex; 2]),
    /// The product of the vectors from the first vertex to the other two.
    Dot(BodyId, [Vertex; 3]),
    Cross(BodyId, [Vertex; 3]),
    /// A number as it stands, which may depend on the frame.
    Plain(Number),
}

/// A quantity that is made from some measures.
pub type Formula = fn(&mut Reals, &[Number]) -> Number;

impl Measure {
    pub fn group(&self) -> Option<Group> {
        match self {
            Self::Length(_) | Self::Plain(_) => None,
            Self::SquaredDistance(body, ends) => Some(Group { body: *body, vertices: ends.to_vec() }),
            Self::Dot(body, corners) | Self::Cross(body, corners) => {
                Some(Group { body: *body, vertices: corners.to_vec() })
            }
        }
    }

    fn on(self, shape: &Shape<Number>, reals: &mut Reals) -> Number {
        let (Self::Dot(_, [origin, a, b]) | Self::Cross(_, [origin, a, b])) = self else {
            let Self::SquaredDistance(_, ends) = self else { unreachable!("the other measures have no group") };
            return reals.squared_distance(shape, ends);
        };
        let [a, b] = [a, b].map(|end| reals.offset(&shape.points[&origin], &shape.points[&end]));
        let product = if matches!(self, Self::Dot(..)) { reals.dot(&a, &b) } else { reals.cross(&a, &b) };
        reals.mul(shape.unit, product)
    }
}

impl Search<'_> {
    pub(super) fn length(&mut self, edge: Edge) -> Number {
        self.reals.fraction(self.framework.lengths[&edge].clone())
    }

    /// The squared distance between two vertices of `part`, as a given length if it is known to be one.
    pub fn span(&self, part: Part, ends: [Vertex; 2]) -> Measure {
        match part {
            Part::Bar(edge) => Measure::Length(edge),
            Part::Body(body) => {
                let bar = self.plan.bar_in(body, ends, self.unchecked());
                bar.map_or(Measure::SquaredDistance(body, ends), Measure::Length)
            }
        }
    }

    pub(super) fn value(&mut self, measure: Measure) -> Number {
        match measure {
            Measure::Length(edge) => self.length(edge),
            Measure::Plain(number) => number,
            Measure::SquaredDistance(body, _) | Measure::Dot(body, _) | Measure::Cross(body, _) => {
                measure.on(&self.shapes[body], &mut self.reals)
            }
        }
    }

    /// The same value, from the nearest bar.
    fn local_value(&mut self, measure: Measure) -> Result<Number> {
        let Some(group) = measure.group() else { return Ok(self.value(measure)) };
        let shape = self.rebuild(&group, &mut NEAR.clone())?;
        Ok(measure.on(&shape, &mut self.reals))
    }

    /// The sign of `number`, which is `formula` of `measures`.
    pub(super) fn sign(&mut self, number: Number, formula: Formula, measures: &[Measure]) -> Result<Sign> {
        if let Some(sign) = self.reals.evident_sign(number)? {
            return Ok(sign);
        } else if let Some(sign) = self.reals.exact_sign(number)? {
            return Ok(sign);
        }
        let numbers = self.reals.len();
        let values = measures.iter().map(|&measure| self.local_value(measure)).collect::<Result<Vec<_>>>()?;
        let local = formula(&mut self.reals, &values);
        let mut sign = self.reals.evident_sign(local)?;
        if sign.is_none() {
            sign = self.reals.exact_sign(local)?;
        }
        if sign.is_none() {
            sign = self.reals.visible_sign(local)?;
        }
        self.reals.truncate(numbers);
        if sign.is_none() {
            self.unproved.zero = Some(Reals::negligible_digits(self.reals.input_bits()));
        }
        Ok(sign.unwrap_or(Sign::NoSign))
    }

    /// The value of `measure`, and its sign.
    pub(super) fn signed(&mut self, measure: Measure) -> Result<(Number, Sign)> {
        let number = self.value(measure);
        let sign =
            if let Measure::Length(_) = measure { Sign::Plus } else { self.sign(number, |_, n| n[0], &[measure])? };
        Ok((number, sign))
    }

    pub(super) fn are_equal(&mut self, measures: [Measure; 2]) -> Result<bool> {
        if let [Measure::SquaredDistance(body, ends), Measure::Length(edge)] = measures
            && let Some(is_equal) = self.has_rational_length(&self.shapes[body], ends, &self.framework.lengths[&edge])
        {
            return Ok(is_equal);
        }
        let (numbers, [a, b]) = (self.reals.len(), measures.map(|measure| self.value(measure)));
        let difference = self.reals.sub(a, b);
        let sign = self.sign(difference, |reals, n| reals.sub(n[0], n[1]), &measures)?;
        self.reals.truncate(numbers);
        Ok(sign == Sign::NoSign)
    }

    /// Whether two vertices have the squared distance `length`, if each x is known as a fraction, and each y as a
    /// multiple of the same root. That is so wherever all distances are rational, and it needs no gcd.
    fn has_rational_length(&self, shape: &Shape<Number>, [a, b]: [Vertex; 2], length: &BigRational) -> Option<bool> {
        let known = |number| self.reals.known(number).and_then(Surd::as_multiple_of_root);
        let (unit, None) = known(shape.unit)? else { return None };
        let (mut numerator, mut denominator) = (BigInt::zero(), BigInt::from(1));
        for axis in 0..2 {
            let ((p, first), (q, second)) = (known(shape.points[&a][axis])?, known(shape.points[&b][axis])?);
            let address = |root: Option<&BigRational>| root.map(std::ptr::from_ref);
            if !p.is_zero() && !q.is_zero() && address(first) != address(second) {
                return None;
            }
            let (above, below) = (p.numer() * q.denom() - q.numer() * p.denom(), p.denom() * q.denom());
            let (mut above, mut below) = (&above * &above, &below * &below);
            if let Some(radicand) = first.or(second) {
                (above, below) = (above * radicand.numer(), below * radicand.denom());
            }
            (numerator, denominator) = (numerator * &below + above * &denominator, denominator * below);
        }
        Some(numerator * unit.numer() * length.denom() == denominator * unit.denom() * length.numer())
    }

    /// The value of `measure`, if it can be shown to be a fraction.
    pub fn fraction(&mut self, measure: Measure) -> Result<Option<BigRational>> {
        let number = self.value(measure);
        let mut exact = self.reals.exact(number)?;
        if !matches!(exact, Some(Surd::Fraction(_))) {
            let local = self.local_value(measure)?;
            exact = self.reals.exact(local)?;
        }
        Ok(if let Some(Surd::Fraction(fraction)) = exact { Some(fraction) } else { None })
    }
}
