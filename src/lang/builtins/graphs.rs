//! Making graphs, and reading their parts.

use crate::lang::Value;
use crate::lang::error::Result;
use crate::lang::eval::Machine;
use crate::lang::value::{List, convert};
use crate::rigidity::{Edge, Graph};

builtins! { "graphs";
    /// The graph of a list of edges, which may be written as pairs; or the graph at the root of a tree.
    /// > graph([i--(i % 3 + 1) for i in 1..=3])
    /// graph{1--2, 1--3, 2--3}
    fn graph(m, edges: Value) {
        match &edges {
            Value::Graph(_) | Value::Tree(_) => m.convert(&edges)?,
            _ => Graph::from_edges(m.convert::<List>(&edges)?.iter().map(|item| edge(m, item)).collect::<Result<Vec<_>>>()?),
        }
    }

    /// The vertices of a graph, in ascending order.
    /// > vertices(graph{7--2--5})
    /// [2, 5, 7]
    fn vertices(_, g: Graph) { g.vertices().to_vec() }

    /// The edges of a graph, in ascending order.
    /// > edges(graph{7--2--5})
    /// [2--5, 2--7]
    fn edges(_, g: Graph) { g.edges().to_vec() }

    /// Whether a graph is a rigidity circuit in the plane: its edges are dependent, but no proper subset of them is.
    /// > is_circuit(K4(1, 2, 3, 4) cres K4(1, 2, 3, 5) on 1--2)
    /// true
    fn is_circuit(m, g: Graph) { g.is_circuit(m.ctx)? }
}

fn edge(m: &mut Machine, item: &Value) -> Result<Edge> {
    match item {
        Value::List(ends) if ends.len() == 2 => convert::edge_between(&ends[0], &ends[1]),
        _ => m.convert(item),
    }
}
