//! The Cayley-Menger ideal of a dimension: the polynomials that vanish on the squared distances of every point set
//! there. It is prime, and the minors of the Cayley matrix with three more rows than the dimension generate it.

mod census;
mod generators;
mod membership;
mod minor;
#[cfg(test)]
pub mod testing;
mod verify;

pub use census::{GeneratorClass, MAX_SUPPORT, generator_classes};
pub use generators::{ensure_listable, generators, generators_on};
pub use membership::{PointSet, dimension_above_plane, in_ideal, trials};
pub use minor::{Index, MAX_DIMENSION, Minor, MinorError};
pub use verify::{Irreducibility, Verdict};

use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};
use crate::poly::Var;
use crate::resultant::Lazy;

/// The squared length of `edge`.
pub fn variable(edge: Edge) -> Var {
    let (a, b) = edge.ends();
    Var::distance(a, b)
}

/// The edge whose squared length is `var`, unless that is a symbol.
pub fn edge(var: &Var) -> Option<Edge> {
    match *var {
        Var::Distance(a, b) => Edge::new(a, b).ok(),
        Var::Symbol(_) => None,
    }
}

/// The graph of the squared distances among `vars`.
pub fn graph_of<'a>(vars: impl IntoIterator<Item = &'a Var>) -> Graph {
    Graph::from_edges(vars.into_iter().filter_map(edge))
}

/// The graph of the squared distances that occur in `poly`, which is not expanded.
pub fn support(poly: &Lazy, ctx: &Context) -> Result<Graph> {
    Ok(graph_of(poly.degrees(ctx)?.iter().map(|(var, _)| var)))
}
