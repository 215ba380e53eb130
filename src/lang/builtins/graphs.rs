//! Making graphs, and reading their parts.

use crate::graph::{Edge, Graph, Vertex};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::{List, convert};

builtins! { "graphs";
    /// The graph of a list of edges, which may be written as pairs; or the graph at the root of a tree.
    /// : graph -> graph
    /// > graph([i--(i % 3 + 1) for i in 1..=3])
    /// graph{1--2, 1--3, 2--3}
    /// >>> crt.graph([("a", "b"), ("b", 0)])
    /// Graph([(0, 'b'), ('a', 'b')])
    fn graph(m, edges: Value) {
        match &edges {
            Value::Graph(_) | Value::Tree(_) => m.convert(&edges)?,
            _ => Graph::from_edges(m.convert::<List>(&edges)?.iter().map(|item| edge(m, item)).collect::<Result<Vec<_>>>()?),
        }
    }

    /// The vertices of a graph, in ascending order.
    /// : graph -> [vertex]
    /// > vertices(graph{7--2--5})
    /// [2, 5, 7]
    /// >>> crt.vertices([(7, 2), (2, "hub")])
    /// [2, 7, 'hub']
    fn vertices(m, g: Graph) { m.list_of(g.vertices(), |&vertex, _| Ok(vertex.into()))? }

    /// The edges of a graph, in ascending order.
    /// : graph -> [edge]
    /// > edges(graph{7--2--5})
    /// [2--5, 2--7]
    /// >>> crt.edges([(7, 2), (2, 5)])
    /// [(2, 5), (2, 7)]
    fn edges(m, g: Graph) { m.convert::<List>(&g.into())? }

    /// The pairs of vertices that are not edges, in ascending order.
    /// : graph -> [edge]
    /// > non_edges(wheel(4))
    /// [1--3, 2--4]
    /// >>> crt.non_edges(crt.wheel(4))
    /// [(1, 3), (2, 4)]
    fn non_edges(m, g: Graph) {
        let n = g.vertices().len() as f64;
        List::ensure_room(n * (n - 1.0) / 2.0 - g.edges().len() as f64, m.ctx)?;
        let mut missing = Vec::new();
        for (i, &a) in g.vertices().iter().enumerate() {
            m.ctx.check()?;
            let pairs = g.vertices()[i + 1..].iter().filter_map(|&b| Edge::new(a, b).ok());
            missing.extend(pairs.filter(|&pair| !g.contains(pair)));
        }
        missing
    }

    /// The vertices that share an edge with `v`, in ascending order.
    /// : graph, vertex -> [vertex]
    /// > neighbours(wheel(4), 1)
    /// [2, 4, 5]
    /// >>> crt.neighbours([("a", "b"), ("c", "b")], "b")
    /// ['a', 'c']
    fn neighbours(_, g: Graph, v: Vertex) {
        if !g.has_vertex(v) {
            return Err(Error::new(format!("the graph has no vertex {v}")).argument(1));
        }
        g.neighbours_of(v)
    }
}

fn edge(m: &mut Machine, item: &Value) -> Result<Edge> {
    match item {
        Value::List(ends) if ends.len() == 2 => convert::edge_between(&ends[0], &ends[1]),
        _ => m.convert(item),
    }
}
