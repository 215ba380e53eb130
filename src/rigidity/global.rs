//! Generic global rigidity: the lengths of a general placement allow no other, up to congruence.
//!
//! On a line that is being 2-connected. In the plane it is being 3-connected and redundantly rigid (Jackson and Jordán,
//! 2005). In any dimension d it is having a stress whose matrix has the rank n − d − 1 (Connelly, 2005; Gortler, Healy
//! and Thurston, 2010). One such stress, at points where the graph is rigid, is a proof. That there is none is checked.

use super::Dimension;
use super::echelon::Echelon;
use crate::base::{Context, Result};
use crate::graph::Graph;
use crate::modular::Field;
use crate::modular::elimination::eliminate;

impl Dimension {
    /// Whether a generic placement is the only one with its lengths, up to congruence.
    pub fn is_globally_rigid(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        let (count, axes) = (graph.vertices().len(), self.axes());
        let is_rigid = self.is_rigid(graph, ctx)?;
        if !is_rigid || count <= axes + 1 {
            return Ok(is_rigid);
        } else if self.redundant_part(graph, ctx)?.edges() != graph.edges() {
            return Ok(false);
        } else if axes <= 2 {
            return Ok(graph.connectivity(ctx)? > axes);
        }
        // A minor of the stress matrix has entries that are minors of the rigidity matrix.
        let degree = (count * (self.rigid_rank(count) + 2)) as f64;
        for _ in 0..Field::rounds(degree, degree * (4.0 * graph.edges().len() as f64).log2()) {
            if self.has_full_stress(graph, ctx)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn has_full_stress(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        let count = graph.vertices().len();
        ctx.ensure_memory(8.0 * (count as f64).powi(2), || format!("a stress matrix on {count} vertices"))?;
        let (mut echelon, mut rng) = (Echelon::new(count, self.axes(), ctx), ctx.generator());
        let (field, mut accepted, mut stress) = (echelon.field(), Vec::new(), Vec::new());
        for [a, b] in graph.indexed_edges() {
            ctx.check()?;
            let weight = field.sample(&mut rng);
            match echelon.offer([a, b], weight, ctx)? {
                true => accepted.push([a, b]),
                false => stress.push(([a, b], field.neg(weight))),
            }
        }
        stress.extend(echelon.stress().into_iter().map(|(at, weight)| (accepted[at], weight)));
        let mut matrix = vec![vec![0; count]; count];
        for (here, there, weight) in stress.into_iter().flat_map(|([a, b], weight)| [(a, b, weight), (b, a, weight)]) {
            matrix[here][there] = field.neg(weight);
            matrix[here][here] = field.add(matrix[here][here], weight);
        }
        Ok(accepted.len() == self.rigid_rank(count) && eliminate(matrix, field, ctx)?.rank == count - self.axes() - 1)
    }
}
