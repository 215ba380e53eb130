//! Immutable labelled simple graphs, and the combinatorial resultant of Malić and Streinu.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;

use super::storage::{Sets, Storage, sorted_set};
use super::{Edge, GraphError, Side, Vertex};
use crate::base::{Context, EngineError};
use crate::vertex::Label;

/// A simple graph, which may hold isolated vertices. Equality compares labels.
#[derive(Clone, Default)]
pub struct Graph(Arc<Storage>);

impl Graph {
    /// The graph of `edges` and their ends. Repeats count once.
    pub fn from_edges(edges: impl IntoIterator<Item = Edge>) -> Self {
        Self::new([], edges)
    }

    /// The graph of `edges`, their ends and `vertices`.
    pub fn new(vertices: impl IntoIterator<Item = Vertex>, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self(Storage::of(vertices.into_iter().collect(), edges.into_iter().collect()))
    }

    /// The vertices in ascending order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.0.sets().vertices
    }

    /// The edges in ascending order.
    pub fn edges(&self) -> &[Edge] {
        &self.0.sets().edges
    }

    /// The edges in ascending order, each end given by its position among the vertices.
    pub fn indexed_edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.edges().iter().map(move |edge| <[Vertex; 2]>::from(edge.ends()).map(|end| self.index(end)))
    }

    /// The position of one of the vertices.
    pub(crate) fn index(&self, vertex: Vertex) -> usize {
        self.0.index(vertex)
    }

    /// The neighbours of each vertex, by position and ascending.
    pub(crate) fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.vertices().len()];
        for [a, b] in self.indexed_edges() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        neighbours
    }

    /// The vertices that share an edge with `vertex`, ascending.
    pub(crate) fn neighbours_of(&self, vertex: Vertex) -> Vec<Vertex> {
        let mut neighbours = self.0.lower_neighbours(vertex);
        neighbours.extend(self.higher_edges(vertex).iter().map(|edge| edge.ends().1));
        neighbours
    }

    /// The graph with every edge between `vertices`.
    pub(crate) fn complete(vertices: &[Vertex]) -> Self {
        let edges = vertices.iter().flat_map(|&a| vertices.iter().flat_map(move |&b| Edge::new(a, b)));
        Self::new(vertices.iter().copied(), edges)
    }

    /// Some of the vertices, with the edges between them.
    pub(crate) fn induced(&self, vertices: &[Vertex]) -> Self {
        let vertices = sorted_set(vertices.to_vec());
        let edges = vertices.iter().flat_map(|&low| self.higher_edges(low)).copied();
        let edges = edges.filter(|edge| vertices.binary_search(&edge.ends().1).is_ok());
        Self(Storage::new(Sets { edges: edges.collect(), vertices }))
    }

    /// The sets of `size` vertices that are all joined, in ascending order.
    pub(crate) fn cliques(&self, size: usize) -> impl Iterator<Item = Vec<Vertex>> {
        let mut waiting: Vec<Vec<Vertex>> = self.vertices().iter().rev().map(|&vertex| vec![vertex]).collect();
        std::iter::from_fn(move || {
            loop {
                let clique = waiting.pop()?;
                if clique.len() >= size {
                    return Some(clique);
                }
                let higher = self.higher_edges(clique[clique.len() - 1]).iter().rev().map(|edge| edge.ends().1);
                let joined = higher.filter(|&next| clique.iter().all(|&member| self.joins(member, next)));
                waiting.extend(joined.map(|next| [&clique[..], &[next]].concat()));
            }
        })
    }

    /// The edges whose lower end is `low`.
    fn higher_edges(&self, low: Vertex) -> &[Edge] {
        let rest = &self.edges()[self.edges().partition_point(|edge| edge.ends().0 < low)..];
        &rest[..rest.partition_point(|edge| edge.ends().0 == low)]
    }

    /// Whether `a` and `b` are the ends of an edge.
    pub(crate) fn joins(&self, a: Vertex, b: Vertex) -> bool {
        Edge::new(a, b).is_ok_and(|edge| self.contains(edge))
    }

    /// Whether `edge` is an edge of this graph.
    pub fn contains(&self, edge: Edge) -> bool {
        self.0.any_part(|sets| sets.edges.binary_search(&edge).is_ok())
    }

    pub(crate) fn has_vertex(&self, vertex: Vertex) -> bool {
        self.0.any_part(|sets| sets.vertices.binary_search(&vertex).is_ok())
    }

    /// The whole number after the highest number among the vertices, or 1 if there is none.
    pub(crate) fn new_vertex(&self) -> Result<Vertex, EngineError> {
        let after = |vertex: &Vertex| match &*vertex.label() {
            Label::Number(number) => Some((number.floor().to_integer() + 1u8).max(BigInt::ZERO)),
            _ => None,
        };
        let new = self.vertices().iter().rev().find_map(after).unwrap_or(BigInt::from(1));
        Vertex::of(Label::Number(new.into()))
    }

    /// The vertices that no edge meets.
    pub fn isolated_vertices(&self) -> Vec<Vertex> {
        let mut is_met = vec![false; self.vertices().len()];
        for end in self.indexed_edges().flatten() {
            is_met[end] = true;
        }
        self.vertices().iter().zip(is_met).filter(|(_, is_met)| !is_met).map(|(&vertex, _)| vertex).collect()
    }

    /// The vertices and edges of either graph.
    pub fn union(&self, other: &Self) -> Self {
        Self(Storage::new(self.0.sets().union(other.0.sets())))
    }

    /// The same, in about the time that the smaller graph takes to copy. The rest of the work waits until the edges or
    /// the vertices are listed.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }

    /// This graph, once the work that [`Graph::plus`] has put off is done within the memory budget.
    pub(crate) fn merged(&self, ctx: &Context) -> Result<&Self, EngineError> {
        if !self.0.is_merged() {
            ctx.ensure_memory(1.5 * self.bytes() as f64, || "a sum of graphs".into())?;
            self.0.sets();
        }
        Ok(self)
    }

    /// About how much memory the edges and the vertices take.
    pub(crate) fn bytes(&self) -> usize {
        self.0.bytes()
    }

    /// The vertices and edges of both graphs.
    pub fn intersection(&self, other: &Self) -> Self {
        let vertices = self.vertices().iter().copied().filter(|&vertex| other.has_vertex(vertex));
        let edges = self.edges().iter().copied().filter(|&edge| other.contains(edge));
        Self(Storage::new(Sets { edges: edges.collect(), vertices: vertices.collect() }))
    }

    /// This graph without the edges of `other`. Every vertex stays.
    pub fn difference(&self, other: &Self) -> Self {
        let edges = self.edges().iter().copied().filter(|&edge| !other.contains(edge)).collect();
        Self(Storage::new(Sets { edges, vertices: self.vertices().into() }))
    }

    /// This graph without `edge`. Every vertex stays.
    pub fn without(&self, edge: Edge) -> Self {
        self.difference(&Self::from_edges([edge]))
    }

    /// The combinatorial resultant: the union of two different graphs, less an `edge` that both hold.
    pub fn cres(&self, other: &Self, edge: Edge) -> Result<Self, GraphError> {
        let resultant = self.eliminate(other, edge)?;
        if self == other { Err(GraphError::EqualOperands) } else { Ok(resultant) }
    }

    /// As [`Graph::cres`], but the graphs may be equal, as the supports of two different polynomials may be.
    pub fn eliminate(&self, other: &Self, edge: Edge) -> Result<Self, GraphError> {
        match (self.contains(edge), other.contains(edge)) {
            (true, true) => Ok(self.union(other).without(edge)),
            (false, true) => Err(GraphError::MissingEdge { edge, side: Side::Left }),
            (true, false) => Err(GraphError::MissingEdge { edge, side: Side::Right }),
            (false, false) => Err(GraphError::MissingFromBoth(edge)),
        }
    }

    /// The same graph with new labels, which must differ from each other.
    pub fn relabel(&self, label: &dyn Fn(Vertex) -> Vertex) -> Result<Self, GraphError> {
        let mut pairs: Vec<_> = self.vertices().iter().map(|&vertex| (label(vertex), vertex)).collect();
        pairs.sort_unstable();
        if let Some(pair) = pairs.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(GraphError::Merged { first: pair[0].1, second: pair[1].1, label: pair[0].0 });
        }
        let edges = self.edges().iter().map(|edge| edge.relabel(label)).collect::<Result<Vec<_>, _>>()?;
        Ok(Self::new(pairs.into_iter().map(|(new, _)| new), edges))
    }
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.sets() == other.0.sets()
    }
}

impl Eq for Graph {}

impl PartialOrd for Graph {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Graph {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.sets().cmp(other.0.sets())
    }
}

impl Hash for Graph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.sets().hash(state);
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Writes a graph literal: the edges, then the isolated vertices.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let isolated = self.isolated_vertices();
        let edges = self.edges().iter().map(|edge| edge as &dyn fmt::Display);
        f.write_str("graph{")?;
        for (i, item) in edges.chain(isolated.iter().map(|vertex| vertex as &dyn fmt::Display)).enumerate() {
            write!(f, "{}{item}", if i == 0 { "" } else { ", " })?;
        }
        f.write_str("}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_graph_has_each_vertex_once() {
        let edges = (1..=400).flat_map(|a| (1..a).map(move |b| Edge::new(3 * a, 3 * b).unwrap()));
        let graph = Graph::new([1, 3].map(Vertex::from), edges);
        assert!(graph.vertices().iter().copied().eq([1].into_iter().chain((1..=400).map(|a| 3 * a)).map(Vertex::from)));
    }

    fn edge(a: u32, b: u32) -> Edge {
        Edge::new(a, b).unwrap()
    }

    #[test]
    fn the_resultant_of_two_k4s_is_a_wheel() {
        let wheel = Graph::complete(&[1, 2, 3, 5].map(Vertex::from))
            .cres(&Graph::complete(&[1, 3, 4, 5].map(Vertex::from)), edge(3, 1))
            .unwrap();
        assert_eq!(wheel.to_string(), "graph{1--2, 1--4, 1--5, 2--3, 2--5, 3--4, 3--5, 4--5}");
    }

    #[test]
    fn a_refused_resultant_names_the_side() {
        let (a, b) =
            (Graph::complete(&[1, 2, 3, 4].map(Vertex::from)), Graph::complete(&[1, 2, 3, 5].map(Vertex::from)));
        assert_eq!(a.cres(&b, edge(1, 5)), Err(GraphError::MissingEdge { edge: edge(1, 5), side: Side::Left }));
        assert_eq!(a.cres(&b, edge(1, 4)), Err(GraphError::MissingEdge { edge: edge(1, 4), side: Side::Right }));
        assert_eq!(a.cres(&b, edge(4, 5)), Err(GraphError::MissingFromBoth(edge(4, 5))));
        assert_eq!(a.cres(&a, edge(1, 2)), Err(GraphError::EqualOperands));
    }

    #[test]
    fn relabelling_keeps_vertices_apart() {
        let graph = Graph::new([7.into()], [edge(1, 2)]);
        let relabelled = |label: fn(u32) -> u32| graph.relabel(&|vertex| label(vertex.positive().unwrap()).into());
        assert_eq!(relabelled(|v| 7 - v).unwrap().to_string(), "graph{5--6, 0}");
        assert_eq!(
            relabelled(|v| v % 6),
            Err(GraphError::Merged { first: 1.into(), second: 7.into(), label: 1.into() })
        );
        assert_eq!(Edge::new("a", "a"), Err(GraphError::Loop("a".into())));
    }
}
