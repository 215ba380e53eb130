//! The generic rigidity matroid of each dimension, and counts of realizations in the plane. Nothing here knows of
//! polynomials.

mod basis;
mod decompose;
mod dimension;
mod echelon;
mod elimination;
mod enumerate;
mod extensions;
mod global;
mod matroid;
mod pebble;
mod realizations;

pub use basis::Basis;
pub use decompose::{Decomposition, MAX_DECOMPOSED, Sides};
pub use dimension::Dimension;
pub use enumerate::{circuits, laman_graphs, minimally_rigid_graphs};
pub use pebble::PebbleGame;
pub use realizations::{MAX_CORE, circuit_degree, realization_count, realizations};
