//! What every question asks of its lengths first.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};
use petgraph::unionfind::UnionFind;

use super::error::{DistanceError, EdgeList, Result};
use super::solve::{Lengths, graph_of};
use crate::base::Context;
use crate::graph::{Graph, Vertex};

/// The lengths that are given for edges of `part`.
pub fn restrict(lengths: &Lengths, part: &Graph) -> Lengths {
    part.edges().iter().filter_map(|edge| Some((*edge, lengths.get(edge)?.clone()))).collect()
}

pub fn refuse_negative(lengths: &Lengths) -> Result<()> {
    let negative = lengths.iter().find(|(_, length)| length.is_negative());
    negative.map_or(Ok(()), |(&edge, length)| Err(DistanceError::Negative(edge, length.clone().into())))
}

/// Tells the user of the redundant edges, if there are any.
pub fn note_agreement(redundant: &Graph, ctx: &Context) {
    if !redundant.edges().is_empty() {
        let edges = EdgeList(redundant.edges().to_vec());
        ctx.notice(&format!("note: the lengths of {edges} are redundant; they agree, and all are used"));
    }
}

/// Lengths in which the vertices that zeros tie together are one. Real points at distance zero coincide, though complex
/// ones need not.
pub struct Merged {
    pub lengths: Lengths,
    /// For each vertex, the lowest one that it is tied to.
    pub leaders: BTreeMap<Vertex, Vertex>,
}

impl Merged {
    /// Nothing, if the lengths between the same leaders contradict each other.
    pub fn new(lengths: &Lengths) -> Option<Self> {
        let graph = graph_of(lengths);
        let mut classes = UnionFind::<usize>::new(graph.vertices().len());
        for (edge, _) in lengths.iter().filter(|(_, length)| length.is_zero()) {
            classes.union(graph.index(edge.ends().0), graph.index(edge.ends().1));
        }
        let mut lowest = vec![None; graph.vertices().len()];
        let leader = |(index, &v): (usize, &Vertex)| (v, *lowest[classes.find(index)].get_or_insert(v));
        let leaders: BTreeMap<Vertex, Vertex> = graph.vertices().iter().enumerate().map(leader).collect();
        if leaders.iter().all(|(vertex, leader)| vertex == leader) {
            return Some(Self { lengths: lengths.clone(), leaders });
        }
        let mut merged = Lengths::new();
        for (edge, length) in lengths.iter().filter(|(_, length)| !length.is_zero()) {
            if merged.entry(edge.relabel(&|v| leaders[&v]).ok()?).or_insert_with(|| length.clone()) != length {
                return None;
            }
        }
        Some(Self { lengths: merged, leaders })
    }
}
