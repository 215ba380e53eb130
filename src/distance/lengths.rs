//! What every question asks of its lengths first.

use num_traits::Signed;

use super::error::{DistanceError, EdgeList, Result};
use super::solve::Lengths;
use crate::base::Context;
use crate::graph::Graph;

/// The lengths that are given for edges of `part`.
pub fn restrict(lengths: &Lengths, part: &Graph) -> Lengths {
    part.edges().iter().filter_map(|edge| Some((*edge, lengths.get(edge)?.clone()))).collect()
}

pub fn refuse_negative(lengths: &Lengths) -> Result<()> {
    let negative = lengths.iter().find(|(_, length)| length.is_negative());
    negative.map_or(Ok(()), |(&edge, length)| Err(DistanceError::Negative(edge, length.clone().into())))
}

pub fn disagreement(redundant: &Graph) -> DistanceError {
    DistanceError::Inconsistent(EdgeList(redundant.edges().to_vec()))
}

/// Tells the user of the redundant edges, if there are any.
pub fn note_agreement(redundant: &Graph, ctx: &Context) {
    if !redundant.edges().is_empty() {
        let edges = EdgeList(redundant.edges().to_vec());
        ctx.notice(&format!("note: the lengths of {edges} are redundant; they agree, and all are used"));
    }
}
