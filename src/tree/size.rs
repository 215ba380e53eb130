//! A rough size of a circuit polynomial, from the graph alone, so that a hopeless one is refused before any work.
//!
//! The wheels and the 2-sums of K4s have the degree (j + 3) 2^j after j joins, and few circuits have much less. A
//! 3-connected circuit on n vertices counts as n - 4 joins, and each 2-separation saves one. In the large known
//! polynomials, about one in a hundred of the monomials of that degree occur.

use super::{Circuit, TreeError};
use crate::base::Context;
use crate::base::error::{power_of_ten, size};
use crate::poly::growth::log_monomials;

const DENSITY: f64 = 0.01;
const TERM_BYTES: f64 = 16.0;
/// Past this many vertices a circuit is far too large however it separates, and the most separations are assumed.
const COUNTED_VERTICES: usize = 40;

impl Circuit {
    /// The estimated total degree.
    pub fn rough_degree(&self, ctx: &Context) -> Result<f64, TreeError> {
        let graph = self.graph();
        let spare = graph.vertices().len() - 4;
        let separations = if graph.vertices().len() > COUNTED_VERTICES { spare / 2 } else { graph.separations(ctx)? };
        let joins = (spare - separations) as f64;
        Ok((joins + 3.0) * joins.min(1000.0).exp2())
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
