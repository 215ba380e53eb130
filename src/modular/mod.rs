//! Arithmetic modulo a prime: one number at a time, and many at a time in vector registers.

pub mod crt;
mod field;
mod univariate;

pub use field::Field;
pub use univariate::{DegreeSplit, Nodes, UniPoly, dot};
