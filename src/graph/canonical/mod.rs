//! Canonical forms and automorphisms. Each connected component is put in canonical order by refinement and
//! individualisation; the components are then sorted, and equal ones may be exchanged.

mod partition;
mod search;

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::{Edge, Graph, Vertex};
use crate::base::{Context, Result};

/// A one-to-one change of labels. A vertex that it does not mention keeps its label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relabelling(BTreeMap<Vertex, Vertex>);

impl Relabelling {
    /// The new label of `vertex`.
    pub fn apply(&self, vertex: Vertex) -> Vertex {
        self.0.get(&vertex).copied().unwrap_or(vertex)
    }
}

/// The canonical form of a graph.
#[derive(Clone, Debug)]
pub struct Canonical {
    /// A graph on 1..=n, which two graphs share exactly when they are isomorphic.
    pub graph: Graph,
    /// From the original labels to those of `graph`.
    pub labelling: Relabelling,
    /// Generators of the automorphism group, on the original labels.
    pub automorphisms: Vec<Relabelling>,
}

impl Graph {
    /// The canonical form, the labelling that gives it, and the symmetries.
    pub(crate) fn canonical(&self, ctx: &Context) -> Result<Canonical> {
        let label = |index: usize| self.vertices()[index];
        let relabelling = |moves: search::Moves| Relabelling(moves.iter().map(|m| (label(m.0), label(m.1))).collect());
        let mut parts = self.ordered_components(ctx)?;
        parts.sort_by(|a, b| b.edges.cmp(&a.edges));
        let mut automorphisms = Vec::new();
        for pair in parts.windows(2).filter(|pair| pair[0].edges == pair[1].edges) {
            let swaps = pair[0].order.iter().zip(&pair[1].order).flat_map(|(&a, &b)| [(a, b), (b, a)]);
            automorphisms.push(relabelling(swaps.collect()));
        }
        let (mut order, mut edges) = (Vec::new(), Vec::new());
        for part in parts {
            for ends in part.edges {
                let [a, b] = ends.map(|position| Vertex::at(order.len() + position));
                edges.push(Edge::new(a, b).expect("the positions differ"));
            }
            order.extend(part.order.into_iter().map(label));
            automorphisms.extend(part.generators.into_iter().map(relabelling));
        }
        let graph = Self::new(Vertex::up_to(order.len()), edges);
        let labelling = Relabelling(order.into_iter().zip(graph.vertices().iter().copied()).collect());
        Ok(Canonical { graph, labelling, automorphisms })
    }

    /// Whether some relabelling turns this graph into `other`.
    pub fn is_isomorphic(&self, other: &Self, ctx: &Context) -> Result<bool> {
        let size = |graph: &Self| (graph.vertices().len(), graph.edges().len());
        Ok(size(self) == size(other) && self.canonical(ctx)?.graph == other.canonical(ctx)?.graph)
    }

    /// The search's outcome on each connected component, with vertices given by their indices in the whole graph.
    fn ordered_components(&self, ctx: &Context) -> Result<Vec<search::Outcome>> {
        let n = self.vertices().len();
        let bytes = 400.0 * n as f64 + 100.0 * self.edges().len() as f64;
        ctx.ensure_memory(bytes, || "the canonical form".into())?;
        let (mut adjacency, mut joined) = (vec![Vec::new(); n], UnionFind::new(n));
        for [a, b] in self.indexed_edges() {
            ctx.check()?;
            adjacency[a].push(b);
            adjacency[b].push(a);
            joined.union(a, b);
        }
        let (mut components, mut local) = (vec![Vec::new(); n], vec![0; n]);
        for (vertex, root) in joined.into_labeling().into_iter().enumerate() {
            local[vertex] = components[root].len();
            components[root].push(vertex);
        }
        adjacency.iter_mut().flatten().for_each(|vertex| *vertex = local[*vertex]);
        let outcomes = components.iter().filter(|members| !members.is_empty()).map(|members| {
            let inside: Vec<_> = members.iter().map(|&vertex| std::mem::take(&mut adjacency[vertex])).collect();
            let mut outcome = search::search(&inside, ctx)?;
            let moved = outcome.generators.iter_mut().flatten().flat_map(|(from, to)| [from, to]);
            outcome.order.iter_mut().chain(moved).for_each(|vertex| *vertex = members[*vertex]);
            Ok(outcome)
        });
        outcomes.collect()
    }
}
