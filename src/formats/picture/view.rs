//! How points in space are seen: along one direction, with the z-axis upright and no perspective.

use super::geometry::Point;

/// The direction of the viewer, in degrees: round the z-axis from the x-axis, and up from their plane.
#[derive(Clone, Copy)]
pub struct View {
    pub azimuth: f64,
    pub elevation: f64,
}

impl Default for View {
    /// No two corners of a small lattice hide each other from here.
    fn default() -> Self {
        Self { azimuth: -63.0, elevation: 23.0 }
    }
}

impl View {
    /// Where `point` appears on the page, whose y runs down, and how far it is from the viewer.
    pub fn project(self, [x, y, z]: [f64; 3]) -> (Point, f64) {
        let [(sin, cos), (rise, run)] = [self.azimuth, self.elevation].map(|angle| angle.to_radians().sin_cos());
        let towards = x * cos + y * sin;
        (Point::new(y * cos - x * sin, towards * rise - z * run), -towards * run - z * rise)
    }
}
