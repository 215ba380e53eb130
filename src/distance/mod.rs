//! Unknown distances and placements, found without expanding a circuit polynomial.
//!
//! In the plane, a [`construction`] splits a rigid graph into steps of ruler and compass and into small [`cores`]. The
//! [`search`] goes through its real choices, and [`complex`] through its complex ones. What special lengths leave open
//! goes to the exact solver in [`solve`], which knows every dimension. Elsewhere, [`spheres`] place one vertex at a
//! time, and that solver the rest. Measured lengths, which no placement meets exactly, get a [`fit`].

mod complex;
mod conflict;
mod construction;
mod cores;
mod count;
mod digits;
mod disagreement;
mod error;
mod evaluate;
mod explore;
pub mod fit;
mod framework;
mod geometry;
mod lengths;
mod overbraced;
mod pair;
mod placements;
mod product;
mod search;
mod size;
pub mod solve;
mod special;
mod spheres;
mod symbolic;
#[cfg(test)]
mod tests;
mod two_sums;
mod unknown;

pub use count::realization_count;
pub use digits::DIGITS;
pub use error::DistanceError;
pub use framework::Setting;
pub use pair::distances;
pub use placements::{Constraints, Placement, Points, placements};
pub use symbolic::symbolic_distance_poly;
pub use unknown::{circuit_degree, unknown_distance};
