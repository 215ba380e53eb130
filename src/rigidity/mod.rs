//! Labelled graphs and their generic rigidity in the plane. Nothing here knows of polynomials.

mod canonical;
mod edge;
mod error;
mod graph;
mod pebble;

pub use canonical::{Canonical, Relabelling};
pub use edge::{Edge, Vertex};
pub use error::{GraphError, Side};
pub use graph::Graph;
pub use pebble::PebbleGame;
