//! The standard generators: the minors of the Cayley matrix of one size, each once up to a constant.
//!
//! The matrix is symmetric, so a minor equals its transpose. No other two agree, because the polynomial gives back its
//! rows and columns: the degree tells how often the border is among them, a variable is squared when both its ends
//! are in both, and the support lacks an edge when both its ends are only rows, or only columns. So listing the
//! generators is listing unordered pairs of index sets, and needs no algebra.

use super::minor::{Index, MAX_DIMENSION, Minor, size};
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

/// The most vertices whose generators are listed.
const MAX_LISTED: usize = 12;

/// What relabelling and transposing leave of a minor. The order is by vertex count, then by degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pattern {
    pub vertices: usize,
    /// The number of rows, less one if the border is a row, and one if it is a column.
    pub degree: usize,
}

impl Minor {
    pub(super) fn pattern(&self) -> Pattern {
        let (rows, columns) = (self.rows(), self.columns());
        let degree =
            rows.len() - usize::from(rows.contains(&Index::Border)) - usize::from(columns.contains(&Index::Border));
        let shared = rows.iter().filter(|&&row| row != Index::Border && columns.contains(&row)).count();
        Pattern { vertices: rows.len() + degree - shared, degree }
    }

    /// The support of the polynomial: every edge from a row to a column.
    pub fn support(&self) -> Graph {
        let edge = |row, column| match (row, column) {
            (Index::Vertex(row), Index::Vertex(column)) => Edge::new(row, column).ok(),
            _ => None,
        };
        let edges = self.rows().iter().flat_map(|&row| self.columns().iter().map(move |&column| edge(row, column)));
        Graph::from_edges(edges.flatten())
    }
}

/// Refuses to list the generators on too many vertices.
pub fn ensure_listable(vertices: usize) -> Result<()> {
    if vertices > MAX_LISTED {
        let what = format!("listing the generators on {vertices} vertices");
        return Err(EngineError::limit(what, format!("{MAX_LISTED} vertices")));
    }
    Ok(())
}

/// The generators on any of `vertices`, which ascend; by vertex count, then by degree.
pub fn generators(vertices: &[Vertex], dimension: Dimension, ctx: &Context) -> Result<Vec<Minor>> {
    ensure_listable(vertices.len())?;
    select(vertices, dimension, &|_, _| true, ctx)
}

/// The generators whose support has exactly the edges of `graph`, by degree.
pub fn generators_on(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Vec<Minor>> {
    dimension.ensure_at_most(MAX_DIMENSION, "a generator")?;
    if graph.edges().len() > size(dimension).pow(2) {
        return Ok(Vec::new());
    }
    let graph = Graph::from_edges(graph.edges().iter().copied());
    let vertices = graph.vertices();
    if vertices.len() > 2 * size(dimension) {
        return Ok(Vec::new());
    }
    let edges: Vec<u32> = graph.indexed_edges().map(|[a, b]| 2 << a | 2 << b).collect();
    let has_this_support = |rows: u32, columns: u32| {
        let (rows, columns) = (rows & !1, columns & !1);
        let shared = (rows & columns).count_ones();
        let crosses = |&edge: &u32| edge & rows != 0 && edge & columns != 0 && edge & !(rows | columns) == 0;
        rows.count_ones() * columns.count_ones() - shared * (shared + 1) / 2 == edges.len() as u32
            && edges.iter().all(crosses)
    };
    select(vertices, dimension, &has_this_support, ctx)
}

/// The minors whose rows and columns pass `wanted`, as sets of bits: the border, then each of `vertices`.
fn select(
    vertices: &[Vertex],
    dimension: Dimension,
    wanted: &dyn Fn(u32, u32) -> bool,
    ctx: &Context,
) -> Result<Vec<Minor>> {
    dimension.ensure_at_most(MAX_DIMENSION, "a generator")?;
    let indices = Index::bordered(vertices);
    let members = |set: u32| (0..indices.len()).filter(|at| set >> at & 1 == 1).map(|at| indices[at]).collect();
    let sets = (0..1u32 << indices.len()).filter(|set| set.count_ones() as usize == size(dimension));
    let sets: Vec<(u32, Vec<Index>)> = sets.map(|set| (set, members(set))).collect();
    let mut by_pattern = std::collections::BTreeMap::<Pattern, Vec<Minor>>::new();
    for (at, (row_set, rows)) in sets.iter().enumerate() {
        ctx.check()?;
        for (_, columns) in sets[at..].iter().filter(|(column_set, _)| wanted(*row_set, *column_set)) {
            let minor = Minor::new(rows, columns).expect("the indices differ");
            by_pattern.entry(minor.pattern()).or_default().push(minor);
        }
    }
    Ok(by_pattern.into_values().flatten().collect())
}
