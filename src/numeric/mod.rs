//! Floating-point numbers with bounds on their errors, and the certified solution of quadratic equations.
//!
//! [`Ball`] is the arithmetic of any precision. [`Reals`] builds exact real numbers on it, whose signs can be told.
//! A square system of [`Quadrics`] is solved by following each [`Start`] solution to the parameters that are asked for,
//! and each end comes with a [`Certificate`]. Nothing here knows of graphs.

mod ball;
mod certificate;
pub mod cholesky;
mod from_roots;
mod homotopy;
mod lanes;
mod magnitude;
mod monodromy;
mod program;
mod quadrics;
mod reals;
mod refine;
mod registers;
mod short_product;
mod surd;
#[cfg(test)]
mod tests;
mod trace;
mod tracker;
mod wide;

pub use ball::Ball;
pub use certificate::Certificate;
pub use from_roots::from_roots;
pub use homotopy::{Effort, Homotopy};
pub use magnitude::Magnitude;
pub use monodromy::{Start, random_point};
pub use quadrics::{Quadrics, Term, Variable};
pub use reals::{Implicit, Number, Reals};
pub use refine::Refined;
pub use surd::{Surd, Tower};
