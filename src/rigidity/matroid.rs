//! Questions about the generic rigidity matroid of a dimension, each answered from a basis.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::{Basis, Dimension};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};

impl Dimension {
    /// The size of a largest independent set of edges.
    pub fn rank(self, graph: &Graph, ctx: &Context) -> Result<usize> {
        Ok(Basis::quick(graph, self, ctx)?.rank())
    }

    /// Whether the edges are independent in this dimension's generic rigidity matroid.
    pub fn is_independent(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        let edges = graph.edges().len();
        Ok(edges <= self.rigid_rank(graph.vertices().len()) && self.rank(graph, ctx)? == edges)
    }

    /// Whether the edges are dependent while every proper subset of them is independent.
    pub fn is_circuit(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        if graph.edges().len() > self.rigid_rank(graph.vertices().len()) + 1 {
            return Ok(false);
        }
        Ok(Basis::quick(graph, self, ctx)?.first_circuit().is_some_and(|circuit| circuit.edges() == graph.edges()))
    }

    /// Whether a generic placement of the vertices can move only as a whole.
    pub fn is_rigid(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        let needed = self.rigid_rank(graph.vertices().len());
        Ok(graph.edges().len() >= needed && self.rank(graph, ctx)? == needed)
    }

    /// Whether the graph is rigid, and its edges are independent.
    pub fn is_minimally_rigid(self, graph: &Graph, ctx: &Context) -> Result<bool> {
        Ok(graph.edges().len() == self.rigid_rank(graph.vertices().len()) && self.is_independent(graph, ctx)?)
    }

    /// The circuit that the first dependent edge closes, unless the graph is independent.
    pub fn find_circuit(self, graph: &Graph, ctx: &Context) -> Result<Option<Graph>> {
        Ok(Basis::ascending(graph, self, ctx)?.first_circuit())
    }

    /// The subgraph of the edges that lie in some circuit.
    pub fn redundant_part(self, graph: &Graph, ctx: &Context) -> Result<Graph> {
        Basis::quick(graph, self, ctx)?.redundant_part(ctx)
    }

    /// A small `graph`, with as few more edges as make it rigid.
    pub(crate) fn braced(self, graph: &Graph, ctx: &Context) -> Result<Graph> {
        let (mut braced, mut basis) = (graph.clone(), Basis::quick(graph, self, ctx)?);
        for &edge in Graph::complete(graph.vertices()).difference(graph).edges() {
            if basis.rank() < self.rigid_rank(graph.vertices().len()) && basis.fundamental_circuit(edge).is_none() {
                braced = braced.union(&Graph::from_edges([edge]));
                basis = Basis::quick(&braced, self, ctx)?;
            }
        }
        Ok(braced)
    }

    /// The edges that lie in circuits, in classes that no circuit crosses. In the plane, each is rigid.
    pub(crate) fn redundant_classes(self, graph: &Graph, ctx: &Context) -> Result<Vec<Graph>> {
        let redundant = self.redundant_part(graph, ctx)?;
        if self == Self::PLANE {
            return self.rigid_components(&redundant, ctx);
        }
        let (mut basis, edges) = (Basis::quick(&redundant, self, ctx)?, redundant.edges());
        let (mut classes, index) = (UnionFind::new(edges.len()), |edge| edges.partition_point(|&other| other < edge));
        for rejected in basis.rejected().to_vec() {
            ctx.check()?;
            for &member in basis.fundamental_circuit(rejected).iter().flat_map(Graph::edges) {
                classes.union(index(rejected), index(member));
            }
        }
        let mut members = BTreeMap::<usize, Vec<Edge>>::new();
        classes
            .into_labeling()
            .into_iter()
            .zip(edges)
            .for_each(|(class, &e)| members.entry(class).or_default().push(e));
        Ok(members.into_values().map(Graph::from_edges).collect())
    }

    /// The maximal rigid subgraphs that have an edge, in order. Beyond the plane, two may share edges.
    pub fn rigid_components(self, graph: &Graph, ctx: &Context) -> Result<Vec<Graph>> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![(graph.clone(), 0)]);
        while let Some((part, depth)) = waiting.pop() {
            let matrix = match Basis::quick(&part, self, ctx)? {
                Basis::Pebbles(mut game) => return game.rigid_components(ctx),
                Basis::Matrix(matrix) => matrix,
            };
            if matrix.rank() < self.rigid_rank(part.vertices().len()) {
                // A rigid subgraph lies within a cluster, which edges outside it may be needed to hold.
                waiting.extend(matrix.clusters(ctx)?.iter().map(|cluster| (part.induced(cluster), depth + 1)));
            } else if matrix.rank() > 0 {
                found.insert((part, depth > 1));
            }
        }
        // A whole cluster of the graph is maximal. A part of one may lie in another as well.
        let is_within = |a: &Graph, b: &Graph| a != b && a.edges().iter().all(|&edge| b.contains(edge));
        let maximal = found.iter().filter(|(a, is_part)| !is_part || !found.iter().any(|(b, _)| is_within(a, b)));
        let mut components: Vec<Graph> = maximal.map(|(component, _)| component.clone()).collect();
        components.dedup();
        Ok(components)
    }
}
