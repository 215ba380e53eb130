//! Interpolation of a polynomial from its values on a downward-closed set of grid points.
//!
//! Give each variable a sequence of distinct nodes. If a polynomial's exponents lie in a downward-closed set, its values
//! at the nodes with those indices determine it: take divided differences along every axis, then turn Newton's form
//! into powers along every axis (Dyn and Floater, 2014). The cost is linear in the size of the set.
//!
//! The variables are split into outer and inner ones, which makes the set a staircase in a matrix: a row for each outer
//! exponent and a column for each inner one. Sixteen columns form a tile, and fill the lanes of the vector kernels.

mod bounds;
mod evaluator;
mod family;
mod interpolate;
mod monomials;
mod plan;
mod sample;
mod staircase;

pub use bounds::{Bounds, count_exponents};
pub use evaluator::{Evaluator, Line};
pub use family::Family;
pub use interpolate::{Homogenizer, Target};
pub use monomials::{Input, Split, can_pack};
pub use staircase::{Axes, Staircase};
