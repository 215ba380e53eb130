//! The generic rigidity matroid of the plane, and counts of realizations. Nothing here knows of polynomials.

mod decompose;
mod enumerate;
mod matroid;
mod pebble;
mod realizations;

pub use decompose::{Decomposition, MAX_DECOMPOSED, Sides};
pub use enumerate::{circuits, laman_graphs};
pub use pebble::PebbleGame;
pub use realizations::{MAX_CORE, realization_count, realizations};
