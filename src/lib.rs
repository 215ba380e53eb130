//! A small language and a fast exact engine for circuit polynomials in rigidity theory.

pub mod cache;
pub mod cayley;
pub mod context;
pub mod error;
pub mod modular;
pub mod poly;
pub mod rigidity;
pub mod tree;
