//! Rigidity and connectivity of graphs.

use crate::graph::{Edge, Graph};
use crate::lang::error::Error;
use crate::rigidity::PebbleGame;

builtins! { "graphs";
    /// The rank in the plane's generic rigidity matroid: the size of a largest independent set of edges.
    /// > rank(complete(5))
    /// 7
    fn rank(m, g: Graph) { g.rank(m.ctx)? }

    /// Whether the edges are independent in the plane: no k ≥ 2 vertices span more than 2k - 3 of them.
    /// > is_independent(graph{1--2--3--4--1})
    /// true
    fn is_independent(m, g: Graph) { g.is_independent(m.ctx)? }

    /// Whether a graph is minimally rigid in the plane: it has n vertices and 2n - 3 independent edges.
    /// > is_laman(complete_bipartite(3, 3))
    /// true
    fn is_laman(m, g: Graph) { g.is_laman(m.ctx)? }

    /// Whether a graph is generically rigid in the plane: its rank is 2n - 3, or it has fewer than two vertices.
    /// > is_rigid(graph{1--2--3--4--1})
    /// false
    fn is_rigid(m, g: Graph) { g.is_rigid(m.ctx)? }

    /// Whether a graph is a rigidity circuit in the plane: its edges are dependent, but no proper subset of them is.
    /// > is_circuit(K4(1, 2, 3, 4) cres K4(1, 2, 3, 5) on 1--2)
    /// true
    fn is_circuit(m, g: Graph) { g.is_circuit(m.ctx)? }

    /// A circuit inside a dependent graph: the first that forms when the edges are taken in ascending order.
    /// > find_circuit(complete(4) + graph{1--5--2})
    /// graph{1--2, 1--3, 1--4, 2--3, 2--4, 3--4}
    fn find_circuit(m, g: Graph) {
        let independent = || Error::new("this graph is independent, so it holds no circuit");
        g.find_circuit(m.ctx)?.ok_or_else(|| independent().help("`is_dependent` tells whether there is one").argument(0))?
    }

    /// The maximal rigid subgraphs. Each edge is in exactly one, and a lone edge is one by itself.
    /// > rigid_components(graph{1--2--3--1, 3--4})
    /// [graph{1--2, 1--3, 2--3}, graph{3--4}]
    fn rigid_components(m, g: Graph) { PebbleGame::play(&g, m.ctx)?.rigid_components(m.ctx)? }

    /// The edges that lie in a circuit. Removing one leaves the rank as it is.
    /// > redundant_edges(complete(4) + 4--5)
    /// [1--2, 1--3, 1--4, 2--3, 2--4, 3--4]
    fn redundant_edges(m, g: Graph) { g.redundant_part(m.ctx)?.edges().to_vec() }

    /// The edges that lie in no circuit. Removing one lowers the rank.
    /// > critical_edges(complete(4) + 4--5)
    /// [4--5]
    fn critical_edges(m, g: Graph) { g.difference(&g.redundant_part(m.ctx)?).edges().to_vec() }

    /// The vertex connectivity: the fewest vertices whose removal leaves a disconnected graph or a single vertex.
    /// > [connectivity(double_banana), connectivity(wheel(5))]
    /// [2, 3]
    fn connectivity(m, g: Graph) { g.connectivity(m.ctx)? }

    /// The union of two graphs that share one edge and no third vertex, less that edge. Naming the edge is optional.
    /// > two_sum(graph{1--2--3--1}, graph{1--2--4--1})
    /// graph{1--3, 1--4, 2--3, 2--4}
    fn two_sum(_, a: Graph, b: Graph, edge: Option<Edge>) { a.two_sum(&b, edge)? }

    /// The pairs of graphs whose `two_sum` is the 2-connected graph `g`; both hold the edge of the split. Where its ends
    /// cut `g` into more than two pieces, which never happens in a circuit, each piece is split from the rest.
    /// > [map(pair, vertices) for pair in two_splits(double_banana)]
    /// [[[1, 2, 3, 4], [1, 4, 5, 6]]]
    fn two_splits(m, g: Graph) {
        let loose = || Error::new("a 2-split needs a 2-connected graph, and this one is not").argument(0);
        g.two_splits(m.ctx)?.ok_or_else(loose)?.into_iter().map(|split| split.parts.to_vec()).collect::<Vec<_>>()
    }

    /// Whether the vertices and edges that two graphs share form a Laman graph.
    /// > properly_intersect(K4(1, 2, 3, 5), K4(1, 3, 4, 5))
    /// true
    fn properly_intersect(m, a: Graph, b: Graph) { a.intersection(&b).is_laman(m.ctx)? }
}
