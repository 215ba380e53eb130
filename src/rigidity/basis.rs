//! A maximal independent set of a graph's edges: by the pebble game in the plane, and else by elimination.

use super::elimination::Elimination;
use super::{Dimension, PebbleGame};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};

/// With fewer edges, the order in which they are offered hardly matters to the pebble game.
const MANY_EDGES: usize = 256;

pub enum Basis {
    Pebbles(PebbleGame),
    Matrix(Elimination),
}

/// An order of the vertices, by position, and of the edges as their later ends come.
struct Growth {
    vertices: Vec<usize>,
    edges: Vec<Edge>,
}

impl Growth {
    /// The vertex with the most edges to earlier ones comes next, so that rigid sets mostly grow a vertex at a time.
    fn of(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Self> {
        let bytes = 150.0 * graph.vertices().len() as f64 + 64.0 * graph.edges().len() as f64;
        ctx.ensure_memory(bytes, || format!("an order of {} vertices", graph.vertices().len()))?;
        let (neighbours, labels) = (graph.neighbours(), graph.vertices());
        let (mut earlier, mut is_done) = (vec![Vec::new(); labels.len()], vec![false; labels.len()]);
        // One edge more than holds a vertex is as good as any more.
        let mut waiting = vec![Vec::new(); dimension.axes() + 2];
        waiting[0].extend(0..labels.len());
        let mut growth = Self { vertices: Vec::new(), edges: Vec::new() };
        while let Some(vertex) = waiting.iter_mut().rev().find_map(Vec::pop) {
            ctx.check()?;
            if std::mem::replace(&mut is_done[vertex], true) {
                continue;
            }
            growth.vertices.push(vertex);
            let edge = |&other: &usize| Edge::new(labels[other], labels[vertex]);
            growth.edges.extend(earlier[vertex].iter().rev().flat_map(edge));
            for &other in neighbours[vertex].iter().filter(|&&other| !is_done[other]) {
                earlier[other].push(vertex);
                waiting.get_mut(earlier[other].len()).into_iter().for_each(|list| list.push(other));
            }
        }
        Ok(growth)
    }
}

impl Basis {
    /// The basis that takes the edges in ascending order.
    pub fn ascending(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Self> {
        if dimension == Dimension::PLANE {
            return PebbleGame::play(graph, ctx).map(Self::Pebbles);
        }
        let growth = Growth::of(graph, dimension, ctx)?;
        Elimination::new(graph, dimension, &growth.vertices, graph.edges(), ctx).map(Self::Matrix)
    }

    /// A basis for questions to which any gives the same answer. It mostly takes about linear time.
    pub fn quick(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Self> {
        if dimension == Dimension::PLANE && graph.edges().len() < MANY_EDGES {
            return Self::ascending(graph, dimension, ctx);
        }
        let Growth { vertices, edges } = Growth::of(graph, dimension, ctx)?;
        match dimension {
            Dimension::PLANE => PebbleGame::play_in_order(graph, &edges, ctx).map(Self::Pebbles),
            _ => Elimination::new(graph, dimension, &vertices, &edges, ctx).map(Self::Matrix),
        }
    }

    pub fn rank(&self) -> usize {
        match self {
            Self::Pebbles(game) => game.rank(),
            Self::Matrix(matrix) => matrix.rank(),
        }
    }

    /// The edges that depend on earlier ones, in the order in which they were offered.
    pub fn rejected(&self) -> &[Edge] {
        match self {
            Self::Pebbles(game) => game.rejected(),
            Self::Matrix(matrix) => matrix.rejected(),
        }
    }

    /// The one circuit in the basis plus `edge`, if there is one. The edge need not be in the graph.
    pub fn fundamental_circuit(&mut self, edge: Edge) -> Option<Graph> {
        match self {
            Self::Pebbles(game) => game.fundamental_circuit(edge),
            Self::Matrix(matrix) => matrix.fundamental_circuit(edge),
        }
    }

    /// The circuit that the first rejected edge closes.
    pub fn first_circuit(&mut self) -> Option<Graph> {
        self.rejected().first().copied().and_then(|edge| self.fundamental_circuit(edge))
    }

    /// The subgraph of the edges that lie in some circuit.
    pub fn redundant_part(&mut self, ctx: &Context) -> Result<Graph> {
        match self {
            Self::Pebbles(game) => game.redundant_part(ctx),
            Self::Matrix(matrix) => Ok(matrix.redundant_part()),
        }
    }
}
