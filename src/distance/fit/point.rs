//! Points in `D` dimensions, and the flats that they span.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<const D: usize>(pub [f64; D]);

impl<const D: usize> Point<D> {
    pub const ZERO: Self = Self([0.0; D]);

    pub fn axis(axis: usize) -> Self {
        Self(std::array::from_fn(|at| f64::from(at == axis)))
    }

    /// A point of the cube around the origin with sides of 2.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        Self(std::array::from_fn(|_| 2.0 * rng.f64() - 1.0))
    }

    pub fn mean(points: impl Iterator<Item = Self>) -> Self {
        let (sum, count) = points.fold((Self::ZERO, 0.0f64), |(sum, count), point| (sum + point, count + 1.0));
        sum * count.max(1.0).recip()
    }

    pub fn dot(self, other: Self) -> f64 {
        (0..D).map(|at| self.0[at] * other.0[at]).sum()
    }

    pub fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The length and the direction. That of zero is the first axis.
    pub fn polar(self) -> (f64, Self) {
        let norm = self.norm();
        (norm, if norm > 1e-150 { self * norm.recip() } else { Self::axis(0) })
    }
}

impl<const D: usize> Add for Point<D> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] + other.0[at]))
    }
}

impl<const D: usize> Sub for Point<D> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl<const D: usize> Mul<f64> for Point<D> {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|coordinate| coordinate * factor))
    }
}

impl<const D: usize> AddAssign for Point<D> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const D: usize> SubAssign for Point<D> {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// A point, a line, a plane and so on, with orthonormal axes.
#[derive(Clone, Copy)]
pub struct Flat<const D: usize> {
    pub origin: Point<D>,
    axes: [Point<D>; D],
    pub dimension: usize,
}

impl<const D: usize> Flat<D> {
    pub fn at(origin: Point<D>) -> Self {
        Self { origin, axes: [Point::ZERO; D], dimension: 0 }
    }

    /// The flat through `points` in their order, leaving out each that is within `tolerance` of those before.
    pub fn through(mut points: impl Iterator<Item = Point<D>>, tolerance: f64) -> Self {
        let mut flat = Self::at(points.next().unwrap_or(Point::ZERO));
        points.for_each(|point| _ = flat.extend(point, tolerance));
        flat
    }

    pub fn axes(&self) -> &[Point<D>] {
        &self.axes[..self.dimension]
    }

    /// The part of `vector` that is perpendicular to this flat.
    pub fn across(&self, vector: Point<D>) -> Point<D> {
        self.axes().iter().fold(vector, |rest, &axis| rest - axis * axis.dot(rest))
    }

    pub fn distance(&self, point: Point<D>) -> f64 {
        self.across(point - self.origin).norm()
    }

    /// Adds an axis towards `point` if it is further off than `tolerance`, and gives that distance.
    pub fn extend(&mut self, point: Point<D>, tolerance: f64) -> Option<f64> {
        let (height, axis) = (self.dimension < D)
            .then(|| self.across(point - self.origin).polar())
            .filter(|polar| polar.0 > tolerance)?;
        self.axes[self.dimension] = axis;
        self.dimension += 1;
        Some(height)
    }

    /// The same origin and first axes, with enough more to span the space.
    pub fn completed(mut self) -> Self {
        // Some coordinate axis is at least this far from any proper flat.
        let least = 0.9 / (D as f64).sqrt();
        (0..D * D).for_each(|at| _ = self.extend(self.origin + Point::axis(at % D), least));
        self
    }

    pub fn coordinates(&self, point: Point<D>) -> Point<D> {
        Point(self.axes.map(|axis| axis.dot(point - self.origin)))
    }

    pub fn point(&self, coordinates: Point<D>) -> Point<D> {
        self.axes.iter().zip(coordinates.0).fold(self.origin, |sum, (&axis, along)| sum + axis * along)
    }
}

/// The positions of up to `count` of `points` that are far apart. The first `D + 1` span as much as all do.
pub fn corners<const D: usize>(points: &[Point<D>], count: usize) -> Vec<usize> {
    let mut flat = Flat::at(Point::mean(points.iter().copied()));
    let mut chosen: Vec<usize> = Vec::new();
    while chosen.len() < count.min(points.len()) {
        let nearest =
            |at: usize| chosen.iter().map(|&other| (points[at] - points[other]).norm()).fold(f64::MAX, f64::min);
        // In a flat that is full, or nearly so, what counts is the distance from the corners so far.
        let remoteness =
            |at: usize| flat.distance(points[at]) + if chosen.is_empty() { 0.0 } else { 1e-6 * nearest(at) };
        let next = (0..points.len())
            .filter(|at| !chosen.contains(at))
            .max_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
        match next {
            Some(next) if chosen.is_empty() => flat = Flat::at(points[next]),
            Some(next) => _ = flat.extend(points[next], 1e-9),
            None => break,
        }
        chosen.extend(next);
    }
    chosen
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums need not wait for each other.
    let ((fours, rest), (others, other_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums =
        fours.iter().zip(others).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|at| sums[at] + a[at] * b[at]));
    sums.into_iter().chain(rest.iter().zip(other_rest).map(|(a, b)| a * b)).sum()
}

/// Adds `factor` times `other` to `sum`.
pub fn add(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}
