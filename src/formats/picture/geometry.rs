//! Points and segments of the plane.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

/// A point whose y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point of the unit circle that is `turns` clockwise from the top.
    pub(super) fn on_circle(turns: f64) -> Self {
        Self::new((turns * TAU).sin(), -(turns * TAU).cos())
    }

    /// This point turned as far as `direction`, a unit vector, is from the top.
    pub(super) fn turned(self, direction: Self) -> Self {
        Self::new(-self.x * direction.y - self.y * direction.x, self.x * direction.x - self.y * direction.y)
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The square of the distance to the segment from `a` to `b`.
    pub(super) fn squared_distance_to(self, a: Self, b: Self) -> f64 {
        let (dx, dy, px, py) = (b.x - a.x, b.y - a.y, self.x - a.x, self.y - a.y);
        let along = ((px * dx + py * dy) / (dx * dx + dy * dy + 1e-30)).clamp(0.0, 1.0);
        let (x, y) = (px - along * dx, py - along * dy);
        x * x + y * y
    }

    /// Whether this point is on the right of the line from `a` to `b`.
    pub(super) fn is_right_of(self, a: Self, b: Self) -> bool {
        (b.x - a.x) * (self.y - a.y) > (b.y - a.y) * (self.x - a.x)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// The top left and the bottom right corner of the least box around `points`.
pub fn bounds(points: &[Point]) -> [Point; 2] {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold([first; 2], |[low, high], p| {
        [Point::new(low.x.min(p.x), low.y.min(p.y)), Point::new(high.x.max(p.x), high.y.max(p.y))]
    })
}
