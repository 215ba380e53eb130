//! Arithmetic modulo a prime: one number at a time, and many at a time in vector registers.

mod batch_hensel;
mod batch_resultant;
pub mod elimination;
pub mod euclid;
mod field;
pub mod kernels;
mod lanes;
pub mod matrices;
mod program;
pub mod reconstruction;
mod tape;
mod univariate;

pub use batch_hensel::BatchPoly;
pub use field::Field;
pub use lanes::{Batch, Lanes};
pub use program::Program;
pub use tape::{Tape, Wire};
pub use univariate::{DegreeSplit, Nodes, Plane, UniPoly, dot};
