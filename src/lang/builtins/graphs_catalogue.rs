//! Families of graphs, isomorphism classes, and the codes by which catalogues list graphs.

use num_bigint::BigInt;

use super::dimension::Dim;
use crate::base::Context;
use crate::formats::{graph_int, graph6};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::Text;
use crate::lang::error::{Error, Result, bail};
use crate::lang::limits;
use crate::rigidity;

builtins! { "graphs";
    /// The graph with every edge between the vertices 1 to n.
    /// : int -> graph
    /// > complete(3)
    /// graph{1--2, 1--3, 2--3}
    /// >>> crt.complete(3)
    /// Graph([(1, 2), (1, 3), (2, 3)])
    fn complete(m, n: usize) {
        let n = room(n as f64, n as f64 * (n as f64 - 1.0) / 2.0, m.ctx)?;
        family(n, &mut (1..=n).flat_map(|a| (a + 1..=n).map(move |b| (a, b))))?
    }

    /// The graph that joins each of the vertices 1 to a with each of the next b.
    /// : int, int -> graph
    /// > complete_bipartite(1, 2)
    /// graph{1--2, 1--3}
    /// >>> crt.complete_bipartite(1, 2)
    /// Graph([(1, 2), (1, 3)])
    fn complete_bipartite(m, a: usize, b: usize) {
        let (n, a) = (room(a as f64 + b as f64, a as f64 * b as f64, m.ctx)?, a as u32);
        family(n, &mut (1..=a).flat_map(|left| (a + 1..=n).map(move |right| (left, right))))?
    }

    /// The cycle on the vertices 1 to k, each joined to the hub k + 1.
    /// : int -> graph
    /// > wheel(4)
    /// graph{1--2, 1--4, 1--5, 2--3, 2--5, 3--4, 3--5, 4--5}
    /// >>> crt.wheel(3)
    /// Graph([(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)])
    fn wheel(m, k: usize) {
        if k < 3 {
            bail!("the rim of a wheel has at least 3 vertices, not {k}");
        }
        let hub = room(k as f64 + 1.0, 2.0 * k as f64, m.ctx)?;
        family(hub, &mut (1..hub).flat_map(|a| [(a, a % (hub - 1) + 1), (a, hub)]))?
    }

    /// The graph with one more vertex that is joined to all the others: the number after its highest, or else 1. The
    /// cone over a circuit is a circuit in the next dimension.
    /// : graph -> graph
    /// > cone(graph{1--2, 4})
    /// graph{1--2, 1--5, 2--5, 4--5}
    /// >>> crt.cone([(0, 1)])
    /// Graph([(0, 1), (0, 2), (1, 2)])
    fn cone(m, g: Graph) {
        room(g.vertices().len() as f64 + 1.0, (g.edges().len() + g.vertices().len()) as f64, m.ctx)?;
        let apex = g.new_vertex()?;
        g.union(&Graph::new([apex], g.vertices().iter().flat_map(|&vertex| Edge::new(vertex, apex))))
    }

    /// The graph relabelled to 1, 2, …, in such a way that isomorphic graphs give equal results.
    /// : graph -> graph
    /// > canonical(graph{7--2--5}) == canonical(graph{1--2--3})
    /// true
    /// >>> crt.canonical([("a", "b"), ("b", "c")])
    /// Graph([(1, 3), (2, 3)])
    fn canonical(m, g: Graph) { g.canonical(m.ctx)?.graph }

    /// Whether some relabelling turns one graph into the other.
    /// : graph, graph -> bool
    /// > is_isomorphic(wheel(3), complete(4))
    /// true
    /// >>> crt.is_isomorphic(crt.wheel(3), crt.complete(4))
    /// True
    fn is_isomorphic(m, a: Graph, b: Graph) { a.is_isomorphic(&b, m.ctx)? }

    /// The Laman graphs on n vertices, one `canonical` graph for each isomorphism class. n is at most 10.
    /// : int -> [graph]
    /// > len(laman_graphs(6))
    /// 13
    /// >>> len(crt.laman_graphs(6))
    /// 13
    fn laman_graphs(m, n: usize) { rigidity::laman_graphs(n, m.ctx)? }

    /// The minimally rigid graphs on n vertices, one `canonical` graph for each isomorphism class. n is at most 10 in
    /// the plane, 14 on a line, and otherwise 9.
    /// : int, int -> [graph]
    /// > len(minimally_rigid_graphs(7, dim = 3))
    /// 26
    /// >>> len(crt.minimally_rigid_graphs(7, dim=3))
    /// 26
    fn minimally_rigid_graphs(m, n: usize, dim: Dim) { rigidity::minimally_rigid_graphs(n, dim.or_plane(), m.ctx)? }

    /// The circuits on n vertices, one `canonical` graph for each isomorphism class. n is at most 11 in the plane, 14
    /// on a line, and otherwise 9.
    /// : int, int -> [graph]
    /// > print(len(circuits(6)), len(circuits(7, dim = 3)))
    /// 4 7
    /// >>> len(crt.circuits(6))
    /// 4
    fn circuits(m, n: usize, dim: Dim) { rigidity::circuits(n, dim.or_plane(), m.ctx)? }

    /// The graph of a line of graph6, with its vertices counted from 1. Write it in single quotes: it may hold `\`.
    /// : string -> graph
    /// > from_graph6('Dl{') == wheel(4)
    /// true
    /// >>> crt.from_graph6("Dl{") == crt.wheel(4)
    /// True
    fn from_graph6(m, line: Text) { graph6::decode(&line, m.ctx)? }

    /// A graph in graph6, with its vertices taken in ascending order.
    /// : graph -> string
    /// > print(to_graph6(complete(4)))
    /// C~
    /// >>> crt.to_graph6(crt.complete(4))
    /// 'C~'
    fn to_graph6(m, g: Graph) { graph6::encode(&g, m.ctx)? }

    /// The graph of one of PyRigi's integers, with its vertices counted from 1.
    /// : int -> graph
    /// > from_int(7)
    /// graph{1--2, 1--3, 2--3}
    /// >>> crt.from_int(7)
    /// Graph([(1, 2), (1, 3), (2, 3)])
    fn from_int(_, code: BigInt) { graph_int::decode(&code)? }

    /// PyRigi's integer for a graph: its bits are the upper triangle of the adjacency matrix, row by row.
    /// : graph -> int
    /// > to_int(wheel(4))
    /// 751
    /// >>> crt.to_int(crt.wheel(4))
    /// 751
    fn to_int(_, g: Graph) { graph_int::encode(&g)? }
}

/// The number of vertices, if a graph of this size may be made.
fn room(vertices: f64, edges: f64, ctx: &Context) -> Result<u32> {
    for (count, kind) in [(vertices, "vertices"), (edges, "edges")] {
        if count > limits::ITEMS as f64 {
            return Err(Error::limit(format!("a graph of {count} {kind}"), format!("{} {kind}", limits::ITEMS)));
        }
    }
    ctx.ensure_memory(32.0 * (vertices + edges), || format!("a graph of {edges} edges"))?;
    Ok(vertices as u32)
}

fn family(n: u32, pairs: &mut dyn Iterator<Item = (u32, u32)>) -> Result<Graph> {
    Ok(Graph::new(Vertex::up_to(n as usize), pairs.map(|(a, b)| Edge::new(a, b)).collect::<Result<Vec<_>, _>>()?))
}
