//! A rough size of a circuit polynomial, from the graph alone, so that a hopeless one is refused before any work.
//!
//! In dimension d, a chain of j joins of the smallest circuit has the degree (d + 1 + j(d - 1)) 2^j, as the wheels and
//! the 2-sums of K4s have in the plane, and few circuits have much less. A circuit on n vertices counts as n - d - 2
//! joins, less those that its separations save. In the large known polynomials, about one in a hundred of the monomials
//! of that degree occur.

use super::{Circuit, TreeError};
use crate::base::Context;
use crate::base::error::{power_of_ten, size};
use crate::graph::Graph;
use crate::poly::growth::log_monomials;
use crate::rigidity::{Decomposition, Dimension, Sides};

const DENSITY: f64 = 0.01;
const TERM_BYTES: f64 = 16.0;
/// Past this many vertices a circuit is far too large however it separates, and the most separations are assumed.
const COUNTED_VERTICES: usize = 40;

/// The joins that make `circuit`. One in which the sides share k ≤ d vertices saves d + 1 - k.
fn joins(circuit: &Graph, dimension: Dimension, ctx: &Context) -> Result<usize, TreeError> {
    let spare = circuit.vertices().len() - dimension.simplex();
    if circuit.vertices().len() > COUNTED_VERTICES || dimension == Dimension::LINE {
        return Ok(spare.div_ceil(dimension.axes()));
    } else if dimension == Dimension::PLANE {
        return Ok(spare - circuit.separations(ctx)?);
    }
    let shared = |parts: &Decomposition| parts.left.intersection(&parts.right).vertices().len();
    let all = dimension.decompositions(circuit, Sides::Smaller, ctx)?;
    Ok(match all.into_iter().find(|parts| shared(parts) <= dimension.axes()) {
        Some(Decomposition { left, right, .. }) => 1 + joins(&left, dimension, ctx)? + joins(&right, dimension, ctx)?,
        None => spare,
    })
}

impl Circuit {
    /// The estimated total degree.
    pub fn rough_degree(&self, ctx: &Context) -> Result<f64, TreeError> {
        let (joins, axes) = (joins(self.graph(), self.dimension(), ctx)? as f64, self.dimension().axes() as f64);
        Ok((axes + 1.0 + joins * (axes - 1.0)) * joins.min(1000.0).exp2())
    }

    /// The base 10 logarithm of the estimated number of terms.
    pub fn log_terms(&self, ctx: &Context) -> Result<f64, TreeError> {
        let monomials = log_monomials(self.rough_degree(ctx)?, self.graph().edges().len());
        Ok((monomials + DENSITY.ln()) / std::f64::consts::LN_10)
    }

    /// Fails if the polynomial is estimated not to fit in the memory budget.
    pub fn ensure_expandable(&self, ctx: &Context) -> Result<(), TreeError> {
        let (digits, budget) = (self.log_terms(ctx)?, ctx.budget() as f64);
        if digits <= (budget / TERM_BYTES).log10() {
            return Ok(());
        }
        Err(TreeError::TooLarge { terms: power_of_ten(digits), budget: size(budget), room: budget / TERM_BYTES })
    }
}
