//! The coordinates and the distances of the placement at which a search stands.

use num_bigint::Sign;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Measure, Search};
use crate::base::Result;
use crate::distance::construction::Part;
use crate::distance::digits::{DIGITS, number_of, rounded};
use crate::distance::geometry::{Arithmetic, Point};
use crate::graph::Vertex;
use crate::numeric::{Number, Reals};
use crate::univariate::roots::Real;

impl Search<'_> {
    pub(super) fn anchors(&mut self) -> Vec<Point<Number>> {
        let points = self.framework.setting.anchors.values();
        points.map(|point| [0, 1].map(|axis| number_of(&point[axis], &mut self.reals))).collect()
    }

    /// `measure`, after a `change` that keeps zero, rounded to so many `digits`.
    fn rounded(
        &mut self,
        measure: Measure,
        digits: usize,
        change: impl FnOnce(&mut Reals, Number) -> Number,
    ) -> Result<BigRational> {
        let (number, sign) = self.signed(measure)?;
        if sign == Sign::NoSign {
            return Ok(BigRational::zero());
        }
        let number = change(&mut self.reals, number);
        rounded(number, digits, &mut self.reals)
    }

    /// The plain distance between two vertices.
    pub(super) fn plain_distance(&mut self, ends: [Vertex; 2], digits: usize) -> Result<BigRational> {
        self.rounded(self.span(Part::Body(self.plan.root()), ends), digits, |reals, squared| reals.sqrt(squared))
    }

    /// Brings the coordinates in `points` up to date: those in the anchors' frame, or else in that of the first edge.
    pub(super) fn write_points(&mut self, points: &mut [(Vertex, Vec<BigRational>)]) -> Result<()> {
        let (root, placed_at) = (self.plan.root(), &self.plan.bodies[self.plan.root()].placed_at);
        let Some(&axis) = self.framework.lengths.keys().next().filter(|_| self.framework.setting.anchors.is_empty())
        else {
            let changed = self.changed;
            for (vertex, point) in points.iter_mut().filter(|(vertex, _)| placed_at[vertex] >= changed) {
                for (axis, number) in self.shapes[root].points[vertex].into_iter().enumerate() {
                    point[axis] = match self.framework.setting.anchors.get(vertex).map(|given| &given[axis]) {
                        Some(Real::Rational(given)) => given.clone(),
                        _ => self.rounded(Measure::Plain(number), DIGITS, |_, number| number)?,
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
                point[0] = self.rounded(Measure::Length(axis), DIGITS, scale)?;
            } else if *vertex != origin {
                *point = vec![
                    self.rounded(Measure::Dot(root, corners), DIGITS, scale)?,
                    self.rounded(Measure::Cross(root, corners), DIGITS, scale)?,
                ];
            }
            self.reals.truncate(numbers);
        }
        Ok(())
    }
}
