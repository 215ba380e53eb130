//! What every layer needs: the context of a computation, its errors, randomness, threads, and safe reading and writing.

pub mod addends;
pub mod atomic;
pub mod attempt;
pub mod context;
pub mod cores;
pub mod error;
pub mod logarithm;
pub mod memory;
pub mod quote;
pub mod random;
pub mod subsets;
#[cfg(test)]
pub mod testing;
pub mod text;
pub mod workers;

pub use context::Context;
pub use error::{EngineError, Result};
