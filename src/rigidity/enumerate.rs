//! All minimally rigid graphs and all circuits on n vertices, up to isomorphism.
//!
//! Every Laman graph grows from an edge by new vertices of degree 2 and by edge splits (Henneberg, 1911). Every circuit
//! of the plane grows from copies of K4 by edge splits and 2-sums (Berg and Jordán, 2003). No such rules are known in
//! space. There, a graph less a vertex of least degree is independent, so independent graphs are grown by such
//! vertices. Canonical forms remove the repeats, and give the order of the results.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::Dimension;
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph, Vertex};

const MOST_LAMAN_VERTICES: usize = 10;
const MOST_CIRCUIT_VERTICES: usize = 11;
/// The same in other dimensions, and on a line.
const MOST_VERTICES: usize = 9;
const MOST_VERTICES_ON_LINE: usize = 14;
/// How many graphs are grown at once, before their repeats are dropped.
const BATCH: usize = 256;

/// The Laman graphs on `n` vertices, in canonical form.
pub fn laman_graphs(n: usize, ctx: &Context) -> Result<Vec<Graph>> {
    refuse_past(MOST_LAMAN_VERTICES, n, "Laman graphs")?;
    let mut level = if n < 2 { Vec::new() } else { vec![Graph::from_edges(pairs(2))] };
    for new in 3..=n as u32 {
        let grow = |graph: &Graph| {
            let added = pairs(new - 1).map(|pair| graph.union(&star(new.into(), [pair.ends().0, pair.ends().1])));
            added.chain(edge_splits(graph, new)).collect()
        };
        level = classes(&level, &grow, ctx)?.into_iter().collect();
    }
    Ok(level)
}

/// The minimally rigid graphs on `n` vertices, in canonical form.
pub fn minimally_rigid_graphs(n: usize, dimension: Dimension, ctx: &Context) -> Result<Vec<Graph>> {
    if dimension == Dimension::PLANE && n > 1 {
        return laman_graphs(n, ctx);
    }
    let (least_degree, least_edges) = (dimension.axes().min(n.saturating_sub(1)), dimension.rigid_rank(n));
    let wanted = Wanted { kind: "minimally rigid graphs", n, dimension, least_degree, least_edges };
    wanted.all(Dimension::is_minimally_rigid, ctx)
}

/// The circuits on `n` vertices, in canonical form.
pub fn circuits(n: usize, dimension: Dimension, ctx: &Context) -> Result<Vec<Graph>> {
    if dimension != Dimension::PLANE {
        let wanted = Wanted { kind: "circuits", n, dimension, least_degree: dimension.axes() + 1, least_edges: 0 };
        return wanted.all(Dimension::is_circuit, ctx);
    }
    refuse_past(MOST_CIRCUIT_VERTICES, n, "circuits")?;
    let mut levels = vec![Vec::new(); 4];
    levels.push(vec![Graph::from_edges(pairs(4))]);
    for size in 5..=n {
        let mut found = classes(&levels[size - 1], &|graph| edge_splits(graph, size as u32).collect(), ctx)?;
        for small in 4..=size / 2 + 1 {
            let glue = |graph: &Graph| levels[small].iter().flat_map(|other| two_sums(graph, other)).collect();
            found.extend(classes(&levels[size + 2 - small], &glue, ctx)?);
        }
        levels.push(found.into_iter().collect());
    }
    Ok(levels.swap_remove(n))
}

/// Graphs on `n` vertices that are independent without any one of them.
struct Wanted {
    kind: &'static str,
    n: usize,
    dimension: Dimension,
    least_degree: usize,
    least_edges: usize,
}

type Test = fn(Dimension, &Graph, &Context) -> Result<bool>;

impl Wanted {
    /// Those that pass `test`.
    fn all(&self, test: Test, ctx: &Context) -> Result<Vec<Graph>> {
        let most = if self.dimension == Dimension::LINE { MOST_VERTICES_ON_LINE } else { MOST_VERTICES };
        refuse_past(most, self.n, &format!("{}{}", self.kind, self.dimension.place_unless_plane()))?;
        let mut level = Vec::from_iter((self.n > 0).then(Graph::default));
        for size in 1..=self.n {
            let test: Test = if size == self.n { test } else { Dimension::is_independent };
            let candidates = classes(&level, &|graph| self.children(graph), ctx)?.into_par_iter();
            let passed = candidates.map(|graph| Ok(test(self.dimension, &graph, ctx)?.then_some(graph)));
            level = passed.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        }
        Ok(level)
    }

    /// The ways to add a vertex of least degree to `graph`, that the vertices still to come could complete.
    fn children(&self, graph: &Graph) -> Vec<Graph> {
        let (degrees, old) = (Vec::from_iter(graph.neighbours().iter().map(Vec::len)), graph.vertices().len());
        // No independent graph or circuit has a mean degree above twice the dimension.
        let (to_come, most) = (self.n - old - 1, 2 * self.dimension.axes());
        let later_edges: usize = (old + 1..self.n).map(|earlier| earlier.min(most)).sum();
        let is_viable = |&ends: &u32| {
            let degree = ends.count_ones() as usize;
            let edges = graph.edges().len() + degree;
            degree + to_come >= self.least_degree
                && edges + later_edges >= self.least_edges
                && edges <= self.dimension.rigid_rank(old + 1) + usize::from(to_come == 0)
                && (0..old).all(|at| degrees[at] + (ends >> at & 1) as usize >= degree)
        };
        let new = old as u32 + 1;
        let child = |ends: u32| {
            let edges = (1..new).filter(|end| ends >> (end - 1) & 1 == 1).flat_map(|end| Edge::new(end, new));
            graph.union(&Graph::new([new.into()], edges))
        };
        (0..1 << old).filter(is_viable).map(child).collect()
    }
}

fn refuse_past(most: usize, n: usize, kind: &str) -> Result<()> {
    if n <= most {
        return Ok(());
    }
    Err(EngineError::limit(format!("listing the {kind} on {n} vertices"), format!("{most} vertices")))
}

/// The canonical forms of all that `grow` makes from `parents`.
fn classes(parents: &[Graph], grow: &(dyn Fn(&Graph) -> Vec<Graph> + Sync), ctx: &Context) -> Result<BTreeSet<Graph>> {
    let mut found = BTreeSet::new();
    for batch in parents.chunks(BATCH) {
        let children: Vec<Graph> = batch.iter().flat_map(grow).collect();
        let forms: Vec<_> = children.par_iter().map(|child| Ok(child.canonical(ctx)?.graph)).collect();
        found.extend(forms.into_iter().collect::<Result<Vec<_>>>()?);
    }
    Ok(found)
}

fn pairs(n: u32) -> impl Iterator<Item = Edge> {
    (1..=n).flat_map(|high| (1..high).filter_map(move |low| Edge::new(low, high).ok()))
}

fn star<const N: usize>(centre: Vertex, ends: [Vertex; N]) -> Graph {
    Graph::from_edges(ends.map(|end| Edge::new(centre, end).expect("the centre is a new vertex")))
}

/// The ways to replace an edge by the vertex `new`, joined to its ends and to a third vertex.
fn edge_splits(graph: &Graph, new: u32) -> impl Iterator<Item = Graph> {
    graph.edges().iter().flat_map(move |&edge| {
        let ((a, b), rest) = (edge.ends(), graph.without(edge));
        let thirds = (1..new).map(Vertex::from).filter(move |&c| !edge.meets(c));
        thirds.map(move |c| rest.union(&star(new.into(), [a, b, c])))
    })
}

/// The ways to glue a copy of `other` to `graph`, whose vertices are 1..=n.
fn two_sums(graph: &Graph, other: &Graph) -> Vec<Graph> {
    let n = graph.vertices().len();
    let mut sums = Vec::new();
    for (a, b) in graph.edges().iter().map(|edge| edge.ends()) {
        for (c, d) in other.edges().iter().map(|edge| edge.ends()).flat_map(|(c, d)| [(c, d), (d, c)]) {
            let label = |vertex| match vertex {
                _ if vertex == c => a,
                _ if vertex == d => b,
                _ => Vertex::at(n + other.index(vertex)),
            };
            let sum = other.relabel(&label).and_then(|copy| graph.two_sum(&copy, None));
            sums.push(sum.expect("the copy shares one edge"));
        }
    }
    sums
}
