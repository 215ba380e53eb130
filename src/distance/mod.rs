//! Unknown distances and placements, found without expanding a circuit polynomial.

mod error;
mod evaluate;
mod lengths;
mod placements;
pub mod solve;
mod unknown;

pub use error::DistanceError;
pub use placements::{Placement, placements};
pub use unknown::{circuit_degree, distance_poly, unknown_distance};
