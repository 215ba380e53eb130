//! The algebra of a framework with given lengths, over the complex numbers.
//!
//! The equations for the coordinates are solved modulo many primes, and the results are lifted to the integers. No
//! circuit polynomial is expanded.

mod circuit;
mod eliminant;
mod equations;
mod frame;
mod limits;
mod line;
mod multimodular;
mod parametrize;
mod proof;
mod symbols;
#[cfg(test)]
mod tests;

pub use circuit::{circuit_at, degree_in, general_count, total_degree};
pub use eliminant::{eliminant, is_consistent};
pub use equations::integers;
pub use frame::{best_pins, ensure_few_variables, is_simplex};
pub use limits::{ensure_dimension, unpinned};
pub use parametrize::{parametrize, parametrize_on};
pub use symbols::circuit_at_symbols;

use std::collections::BTreeMap;

use num_rational::BigRational;

use crate::graph::{Edge, Graph, Vertex};
use crate::univariate::IntPoly;

/// The most complex realizations that a framework may have, to be solved.
pub const MAX_REALIZATIONS: usize = 1024;

/// Up to this many vertices, a framework is solved within a second or so.
pub const QUICK_VERTICES: usize = 8;

/// The notice for a list whose completeness is not proved.
pub const ONLY_CHECKED: &str =
    "note: that no placement is missing is checked modulo several primes; the exact proof was too costly";

/// The squared length of each edge.
pub type Lengths = BTreeMap<Edge, BigRational>;

/// The graph of the edges that have lengths.
pub fn graph_of(lengths: &Lengths) -> Graph {
    Graph::from_edges(lengths.keys().copied())
}

/// The values that a squared distance takes over all complex realizations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Eliminant {
    /// There is no realization.
    Inconsistent,
    /// There are infinitely many values.
    Free,
    /// The values are the roots of this square-free polynomial.
    Roots(IntPoly),
}

/// The complex realizations of a framework, up to congruence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Realizations {
    Empty,
    /// There are infinitely many, or every length is zero.
    Infinite,
    Finite(Parametrization),
}

/// Finitely many realizations, one for each root r of `poly`. Mirror images count as one.
///
/// With every polynomial taken at r and divided by `denominator`, vertex v is the combination of the `pins` in which
/// those after the first have the weights `along[v]`, at the height s·`across[v]` / √`norm` above them. Here s is the
/// distance of the first two pins. `norm` is zero exactly when all heights are. So if the pins are real, a realization
/// is real exactly when r is real and `norm` is not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    /// As many as there are axes: in the plane, the ends of an edge of nonzero length.
    pub pins: Vec<Vertex>,
    /// Square-free and primitive.
    pub poly: IntPoly,
    /// Nonzero at every root of `poly`.
    pub denominator: IntPoly,
    /// For every vertex, one weight fewer than there are pins.
    pub along: BTreeMap<Vertex, Vec<IntPoly>>,
    /// For every vertex, its height times h, a fixed combination of all the heights, in units of s².
    pub across: BTreeMap<Vertex, IntPoly>,
    /// The square of h, in units of s².
    pub norm: IntPoly,
}
