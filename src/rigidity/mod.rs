//! Labelled graphs and their generic rigidity in the plane. Nothing here knows of polynomials.

mod canonical;
mod connectivity;
mod decompose;
mod edge;
mod enumerate;
mod error;
mod graph;
mod matroid;
mod pebble;
mod two_sum;

pub use decompose::{Decomposition, MAX_DECOMPOSED, Sides};
pub use edge::{Edge, Vertex};
pub use enumerate::{circuits, laman_graphs};
pub use error::{GraphError, Side};
pub use graph::Graph;
pub use pebble::PebbleGame;
