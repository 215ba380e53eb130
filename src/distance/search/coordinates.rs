//! From the numbers of a search to the digits of a result, and from anchors to numbers.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::Zero;

use super::{Measure, Search};
use crate::base::{Context, Result};
use crate::distance::construction::Part;
use crate::distance::geometry::{Arithmetic, Point};
use crate::graph::Vertex;
use crate::numeric::{Ball, Implicit, Magnitude, Number, Reals, Surd, Tower};
use crate::univariate::roots::{Real, round};

/// The significant digits of a coordinate or a distance.
const DIGITS: usize = 40;
/// A number is found to this many bits, which is 18 digits more, before it is rounded.
const BITS: u64 = 192;

/// The size of a coordinate as it is written.
pub fn bits_of(coordinate: &Real) -> u64 {
    match coordinate {
        Real::Rational(fraction) => fraction.numer().bits() + fraction.denom().bits(),
        Real::Irrational(root) => root.poly.max_bits(),
    }
}

impl Implicit for Real {
    fn balls(&self, _: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>> {
        let last = -(bits as i64);
        Ok([Ball::dyadic(self.approximate(bits, ctx)?.numerator, last).with_error(Magnitude::power(last + 1))].into())
    }

    /// A root of a quadratic is a surd.
    fn exact(&self, _: &[Surd], _: &[Ball], _: u64, tower: &mut Tower) -> Option<Vec<Surd>> {
        let Self::Irrational(root) = self else { return None };
        let [c, b, a] = root.poly.coefficients() else { return None };
        let middle = BigRational::new(-b, a * 2);
        let spread = tower.sqrt(&Surd::Fraction(&middle * &middle - BigRational::new(c.clone(), a.clone())))?;
        Some(vec![tower.add(&Surd::Fraction(middle), &if root.index == 0 { spread.negated() } else { spread })?])
    }
}

impl Search<'_> {
    pub(super) fn anchors(&mut self) -> Vec<Point<Number>> {
        let mut number = |coordinate: &Real| match coordinate {
            Real::Rational(fraction) if fraction.is_zero() => Reals::ZERO,
            Real::Rational(fraction) => self.reals.fraction(fraction.clone()),
            Real::Irrational(_) => self.reals.implicit(Rc::new(coordinate.clone()), Vec::new(), 1)[0],
        };
        self.framework.anchors.values().map(|point| point.each_ref().map(&mut number)).collect()
    }

    /// `measure`, after a `change` that keeps zero, rounded. A tie goes away from zero.
    fn digits(&mut self, measure: Measure, change: impl FnOnce(&mut Reals, Number) -> Number) -> Result<BigRational> {
        let (number, sign) = self.signed(measure)?;
        if sign == Sign::NoSign {
            return Ok(BigRational::zero());
        }
        let number = change(&mut self.reals, number);
        let [numerator, denominator] = self.reals.leading_bits(number, BITS)?.rounded(BITS + 8).to_fraction();
        let outwards: BigInt = (&numerator << (BITS - 1)) + &numerator;
        Ok(round(&outwards, &(denominator << (BITS - 1)), DIGITS))
    }

    /// The plain distance between two vertices.
    pub fn distance(&mut self, ends: [Vertex; 2]) -> Result<BigRational> {
        self.digits(self.span(Part::Body(self.plan.root()), ends), |reals, squared| reals.sqrt(squared))
    }

    /// Brings the coordinates in `points` up to date: those in the anchors' frame, or else in that of the first edge.
    pub fn update(&mut self, points: &mut [(Vertex, [BigRational; 2])]) -> Result<()> {
        let (root, placed_at) = (self.plan.root(), &self.plan.bodies[self.plan.root()].placed_at);
        let Some(&axis) = self.framework.lengths.keys().next().filter(|_| self.framework.anchors.is_empty()) else {
            let changed = self.changed;
            for (vertex, point) in points.iter_mut().filter(|(vertex, _)| placed_at[vertex] >= changed) {
                for (axis, number) in self.shapes[root].points[vertex].into_iter().enumerate() {
                    point[axis] = match self.framework.anchors.get(vertex).map(|given| &given[axis]) {
                        Some(Real::Rational(given)) => given.clone(),
                        _ => self.digits(Measure::Plain(number), |_, number| number)?,
                    };
                }
            }
            return Ok(());
        };
        let ((origin, end), squared) = (axis.ends(), self.length(axis));
        let length = self.reals.sqrt(squared);
        let (inverse, frame_at) = (self.reals.over(&Reals::ONE, &length), placed_at[&origin].max(placed_at[&end]));
        let (scale, changed) = (|reals: &mut Reals, product| reals.mul(product, inverse), self.changed);
        for (vertex, point) in points.iter_mut().filter(|(vertex, _)| placed_at[vertex].max(frame_at) >= changed) {
            let (numbers, corners) = (self.reals.len(), [origin, end, *vertex]);
            if *vertex == end {
                point[0] = self.digits(Measure::Length(axis), scale)?;
            } else if *vertex != origin {
                *point = [
                    self.digits(Measure::Dot(root, corners), scale)?,
                    self.digits(Measure::Cross(root, corners), scale)?,
                ];
            }
            self.reals.truncate(numbers);
        }
        Ok(())
    }
}
