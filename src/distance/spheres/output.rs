//! The coordinates and the distances of the placement at which a search stands.

use std::collections::hash_map::Entry;

use num_bigint::Sign;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::metric::Vector;
use super::moves::State;
use crate::base::Result;
use crate::distance::digits::{DIGITS, rounded};
use crate::graph::Vertex;
use crate::numeric::{Number, Reals};
use crate::univariate::roots::Real;

/// The frame of a result.
struct Frame {
    origin: Vector,
    /// Orthogonal vectors, each with the factor that makes it a unit vector.
    axes: Vec<(Vector, Number)>,
    /// The vertices that decided it, each with the number of axes that reach it.
    deciding: FxHashMap<Vertex, usize>,
}

impl State<'_> {
    /// What `scale` makes of `number`, rounded to so many `digits`, or zero if that is.
    fn rounded(
        &mut self,
        number: Number,
        digits: usize,
        scale: impl FnOnce(&mut Reals) -> Number,
    ) -> Result<BigRational> {
        if self.metric.sign(number)? == Sign::NoSign {
            return Ok(BigRational::zero());
        }
        let scaled = scale(&mut self.metric.reals);
        rounded(scaled, digits, &mut self.metric.reals)
    }

    /// The plain distance between two vertices.
    pub fn distance(&mut self, [a, b]: [Vertex; 2], digits: usize) -> Result<BigRational> {
        let squared = self.metric.squared_distance(&self.points[&a], &self.points[&b]);
        self.rounded(squared, digits, |reals| reals.sqrt(squared))
    }

    /// The frame in which the first edge lies along the first axis, and each further axis points towards the first of
    /// `vertices` that needs it. Where mirror images are distinct, the last axis makes the frame right-handed instead.
    fn frame(&mut self, vertices: impl Iterator<Item = Vertex>) -> Result<Frame> {
        let (start, end) = self.framework.lengths.keys().next().expect("there are lengths").ends();
        let (origin, mut directions) = (self.points[&start].clone(), Vec::new());
        let mut deciding = FxHashMap::from_iter([(start, 0)]);
        for vertex in [end].into_iter().chain(vertices) {
            if directions.len() == self.open {
                break;
            } else if let Entry::Vacant(entry) = deciding.entry(vertex) {
                let offset = self.metric.offset(&origin, &self.points[&vertex]);
                self.metric.extend(&mut directions, &offset)?;
                entry.insert(directions.len());
            }
        }
        let mut last_sign = Reals::ONE;
        if directions.len() == origin.len() && !self.framework.is_up_to_reflection() {
            let volume = self.metric.determinant(&Vec::from_iter(directions.iter().map(|it| it.vector.clone())));
            if self.metric.sign(volume)? == Sign::Minus {
                last_sign = self.metric.reals.sub(Reals::ZERO, Reals::ONE);
            }
        }
        let axes = directions.into_iter().zip(1..).map(|(direction, count)| {
            let length = self.metric.reals.sqrt(direction.norm);
            (
                direction.vector,
                self.metric.reals.div(if count == origin.len() { last_sign } else { Reals::ONE }, length),
            )
        });
        Ok(Frame { axes: axes.collect(), origin, deciding })
    }

    /// Writes the coordinates of the vertices that have `moved`, or of all if the frame has.
    pub fn write_points(
        &mut self,
        points: &mut [(Vertex, Vec<BigRational>)],
        moved: &dyn Fn(Vertex) -> bool,
    ) -> Result<()> {
        let anchors = &self.framework.setting.anchors;
        if !anchors.is_empty() {
            for (vertex, point) in points.iter_mut().filter(|(vertex, _)| moved(*vertex)) {
                for (axis, number) in self.points[vertex].clone().into_iter().enumerate() {
                    point[axis] = match anchors.get(vertex).map(|given| &given[axis]) {
                        Some(Real::Rational(given)) => given.clone(),
                        _ => self.rounded(number, DIGITS, |_| number)?,
                    };
                }
            }
            return Ok(());
        }
        let Frame { origin, axes, deciding } = self.frame(points.iter().map(|(vertex, _)| *vertex))?;
        let has_moved = deciding.keys().any(|&vertex| moved(vertex));
        for (vertex, point) in points.iter_mut().filter(|(vertex, _)| has_moved || moved(*vertex)) {
            let offset = self.metric.offset(&origin, &self.points[vertex]);
            point.fill(BigRational::zero());
            let reach = deciding.get(vertex).copied().unwrap_or(axes.len());
            for (coordinate, (axis, scale)) in point.iter_mut().zip(&axes[..reach]) {
                let product = self.metric.dot(&offset, axis);
                *coordinate = self.rounded(product, DIGITS, |reals| reals.mul(product, *scale))?;
            }
        }
        Ok(())
    }
}
