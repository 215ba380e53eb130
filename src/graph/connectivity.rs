//! Vertex connectivity, by Even's algorithm (1975).
//!
//! Let d be the least degree, and put the vertices in any order. A cut of fewer than d vertices either parts two of the
//! first d, or parts some later vertex from all before it. By Menger's theorem, counting disjoint paths finds both
//! kinds. In a random order the earlier vertices soon lie everywhere, so that most searches are short.

use petgraph::algo::connected_components;
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashMap;

use super::Graph;
use crate::base::{Context, Result};

/// A graph whose nodes are the positions of the vertices.
pub(super) type Network = UnGraph<(), (), usize>;

impl Graph {
    /// The fewest vertices whose removal leaves a disconnected graph or a single vertex.
    pub fn connectivity(&self, ctx: &Context) -> Result<usize> {
        let network = self.network(ctx)?;
        if connected_components(&network) != 1 {
            return Ok(0);
        }
        let adjacency: Vec<Vec<usize>> =
            network.node_indices().map(|node| network.neighbors(node).map(NodeIndex::index).collect()).collect();
        let n = adjacency.len();
        let mut least = adjacency.iter().map(Vec::len).min().unwrap_or(0);
        let mut order: Vec<usize> = (0..n).collect();
        ctx.rng().shuffle(&mut order);
        let mut earlier = vec![false; n];
        for (count, &vertex) in order.iter().enumerate() {
            if count >= least {
                least = fan(&adjacency, vertex, &earlier, least, ctx)?;
            } else {
                let mut adjacent = vec![false; n];
                adjacency[vertex].iter().for_each(|&other| adjacent[other] = true);
                for &other in order[..count].iter().filter(|&&other| !adjacent[other]) {
                    least = fan(&adjacency, other, &adjacent, least, ctx)?;
                }
            }
            earlier[vertex] = true;
        }
        Ok(least)
    }

    pub(super) fn network(&self, ctx: &Context) -> Result<Network> {
        let (n, m) = (self.vertices().len(), self.edges().len());
        ctx.ensure_memory(100.0 * (n + m) as f64, || "the search for cuts".into())?;
        let mut network = Network::with_capacity(n, m);
        (0..n).for_each(|_| _ = network.add_node(()));
        for [a, b] in self.indexed_edges() {
            ctx.check()?;
            network.add_edge(a.into(), b.into(), ());
        }
        Ok(network)
    }
}

/// The number of paths from `source` to `targets` that share only the source, counting no further than `enough`.
fn fan(adjacency: &[Vec<usize>], source: usize, targets: &[bool], enough: usize, ctx: &Context) -> Result<usize> {
    ctx.check()?;
    // For each vertex on a path, the one before it.
    let mut before: FxHashMap<usize, usize> =
        adjacency[source].iter().filter(|&&other| targets[other]).map(|&other| (other, source)).collect();
    for found in before.len()..enough {
        let Some(steps) = augmenting_path(adjacency, source, targets, &before, ctx)? else { return Ok(found) };
        for (from, to) in steps {
            _ = if from == to { before.remove(&to) } else { before.insert(to, from) };
        }
    }
    Ok(enough)
}

/// The steps that make room for one more path. A step into a vertex on a path displaces the vertex before it, from
/// which the search goes on; a step from a vertex to itself takes it off its path.
fn augmenting_path(
    adjacency: &[Vec<usize>],
    source: usize,
    targets: &[bool],
    before: &FxHashMap<usize, usize>,
    ctx: &Context,
) -> Result<Option<Vec<(usize, usize)>>> {
    let mut reached_by = FxHashMap::default();
    let mut queue = std::collections::VecDeque::from([source]);
    while let Some(from) = queue.pop_front() {
        ctx.check()?;
        for &to in adjacency[from].iter().chain([&from]) {
            let next = before.get(&to).copied().unwrap_or(to);
            if targets[next] {
                let steps = std::iter::successors(Some((from, to)), |step| reached_by.get(&step.0).copied());
                return Ok(Some(steps.collect()));
            }
            if next != source && !reached_by.contains_key(&next) {
                reached_by.insert(next, (from, to));
                queue.push_back(next);
            }
        }
    }
    Ok(None)
}
