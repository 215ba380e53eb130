//! A node's entry in the cache on disk, under a key that relabelled copies share.
//!
//! The key is the digest of the tree on canonical labels. Equal keys therefore mean that one tree is a relabelling of
//! the other, however the labels were chosen: a poor choice can only lose a hit. They come from colour refinement, where
//! an edge's colour is the part that it plays at each node, and a tie is broken by singling out one vertex.

use rustc_hash::FxHashMap;

use super::{Shape, Tree, TreeError};
use crate::base::Context;
use crate::cache::{Cache, DiskEntry};
use crate::cayley;
use crate::graph::{Edge, Vertex};

/// The most nodes and the most vertices of a tree that gets canonical labels. A larger one keeps its own.
const MAX_CANONICAL: usize = 100;
/// A resultant of two leaves with at most this many terms is quicker to compute than to look for.
const SMALL_LEAF: usize = 200;

impl Tree {
    /// The entry of this unfiltered node, whose parent eliminates `next`, if it is worth having one.
    pub(super) fn entry(
        &self,
        next: Option<Edge>,
        cache: &Cache,
        ctx: &Context,
    ) -> Result<Option<DiskEntry>, TreeError> {
        let is_small = |tree: &Self| matches!(tree.shape(), Shape::Leaf { poly, .. } if poly.len() <= SMALL_LEAF);
        if !cache.has_folder() || self.children().is_none_or(|children| children.into_iter().all(is_small)) {
            return Ok(None);
        }
        let nodes = self.nodes();
        let (mut tree, mut next, mut order) = (self.clone(), next, Vec::new());
        if nodes.len().max(self.graph().vertices().len()) <= MAX_CANONICAL {
            order = canonical_order(self.graph().vertices(), &edge_colours(&nodes, next));
            let labels: FxHashMap<Vertex, Vertex> = order.iter().copied().zip(Vertex::up_to(order.len())).collect();
            tree = self.relabel(&|vertex| labels[&vertex], &|_| None, ctx)?;
            next = next.map(|edge| edge.relabel(&|vertex| labels[&vertex])).transpose()?;
        }
        let next = next.map(|edge| format!("{edge:?}")).unwrap_or_default();
        Ok(cache.entry(&[b"node", tree.0.digest.as_bytes(), next.as_bytes()], self.graph().vertices(), &order))
    }
}

/// A hash that is the same in every process and on every machine.
fn mix(words: [u64; 3]) -> u64 {
    words.into_iter().fold(1, |hash, word| {
        let product = u128::from(hash ^ word ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

fn edge_colours(nodes: &[&Tree], next: Option<Edge>) -> FxHashMap<Edge, u64> {
    let mut colours: FxHashMap<Edge, u64> = next.map(|edge| (edge, 1)).into_iter().collect();
    for (index, node) in nodes.iter().enumerate() {
        let mut mark = |edge, part: u32| {
            let colour = colours.entry(edge).or_default();
            *colour = mix([*colour, index as u64, part.into()]);
        };
        match node.shape() {
            Shape::Leaf { poly, .. } => {
                node.graph().edges().iter().for_each(|&edge| mark(edge, poly.degree_in(&cayley::variable(edge))));
            }
            Shape::Resultant { edge, .. } => mark(*edge, 0),
        }
    }
    colours
}

fn canonical_order(vertices: &[Vertex], edges: &FxHashMap<Edge, u64>) -> Vec<Vertex> {
    let mut colours: FxHashMap<Vertex, u64> = vertices.iter().map(|&vertex| (vertex, 0)).collect();
    let (mut order, mut classes) = (vertices.to_vec(), 1);
    for _ in 0..2 * vertices.len() {
        let old = colours.clone();
        for (edge, &colour) in edges {
            let (a, b) = edge.ends();
            for (own, other) in [(a, b), (b, a)] {
                colours.entry(own).and_modify(|sum| *sum = sum.wrapping_add(mix([colour, old[&own], old[&other]])));
            }
        }
        order.sort_unstable_by_key(|vertex| (colours[vertex], *vertex));
        let groups: Vec<&[Vertex]> = order.chunk_by(|a, b| colours[a] == colours[b]).collect();
        let Some(tied) = groups.iter().find(|group| group.len() > 1) else { break };
        if std::mem::replace(&mut classes, groups.len()) == groups.len() {
            colours.entry(tied[0]).and_modify(|colour| *colour = mix([*colour, 0, 0]));
        }
    }
    order
}
