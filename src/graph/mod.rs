//! Labelled graphs, their canonical forms and their connectivity. Nothing here knows any geometry.

pub mod canonical;
mod connectivity;
mod edge;
mod error;
mod labelled;
mod storage;
#[cfg(test)]
mod tests;
pub mod two_sum;

pub use edge::Edge;
pub use error::{GraphError, Side};
pub use labelled::Graph;

pub use crate::vertex::Vertex;
