//! Rigidity and connectivity of graphs.

use super::dimension::{Dim, Dimensioned};
use super::matrices::Table;
use crate::graph::{Edge, Graph};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::convert::FromValue;
use crate::rigidity::Dimension;

enum GraphOrMatrix {
    Graph(Dimensioned<Graph>),
    Matrix(Table),
}

impl FromValue for GraphOrMatrix {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        match &value {
            Value::List(list) if !matches!(list.first(), Some(Value::Edge(_))) => m.convert(&value).map(Self::Matrix),
            _ => m.convert(&value).map(Self::Graph),
        }
    }
}

builtins! { "graphs";
    /// The rank of a graph in the generic rigidity matroid: the size of a largest independent set of edges. Or the rank
    /// of a matrix of numbers, roots or polynomials.
    /// : matrix | graph, int -> int
    /// > print(rank(complete(5)), rank(complete(5), dim = 3), rank([[1, x], [x, x^2]]))
    /// 7 9 1
    /// >>> crt.rank(crt.complete(5)), crt.rank(crt.Matrix([[1, 2], [2, 4]]))
    /// (7, 1)
    fn rank(m, g: GraphOrMatrix, dim: Dim) {
        match g {
            GraphOrMatrix::Graph(g) => g.or(dim).rank(&g.value, m.ctx)?,
            GraphOrMatrix::Matrix(_) if dim.0.is_some() => return Err(Error::new("a matrix has no `dim`").argument(1)),
            GraphOrMatrix::Matrix(matrix) => matrix.rank(m).map_err(|error| error.argument(0))?,
        }
    }

    /// Whether the edges are independent. In the plane that means that no k ≥ 2 vertices span more than 2k - 3 of them.
    /// : graph, int -> bool
    /// > is_independent(graph{1--2--3--4--1})
    /// true
    /// >>> crt.is_independent([(1, 2), (2, 3), (3, 4), (4, 1)])
    /// True
    fn is_independent(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).is_independent(&g.value, m.ctx)? }

    /// Whether the edges of a graph hold a circuit.
    /// : graph, int -> bool
    /// > is_dependent(complete(4))
    /// true
    /// >>> crt.is_dependent(crt.complete(4))
    /// True
    fn is_dependent(m, g: Dimensioned<Graph>, dim: Dim) { !g.or(dim).is_independent(&g.value, m.ctx)? }

    /// Whether a graph is minimally rigid in the plane: it has n vertices and 2n - 3 independent edges.
    /// : graph -> bool
    /// > is_laman(complete_bipartite(3, 3))
    /// true
    /// >>> crt.is_laman(crt.complete_bipartite(3, 3))
    /// True
    fn is_laman(m, g: Graph) { is_laman(&g, m)? }

    /// Whether a graph is generically rigid: its rank is that of the complete graph, which is 2n - 3 in the plane and
    /// 3n - 6 in space.
    /// : graph, int -> bool
    /// > is_rigid(graph{1--2--3--4--1})
    /// false
    /// >>> crt.is_rigid([(1, 2), (2, 3), (3, 4), (4, 1)])
    /// False
    fn is_rigid(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).is_rigid(&g.value, m.ctx)? }

    /// Whether the lengths of a generic placement allow no other, up to congruence. From space up, `false` is checked
    /// and not proved.
    /// : graph, int -> bool
    /// > print(is_globally_rigid(wheel(4)), is_globally_rigid(double_banana), is_globally_rigid(complete(5), dim = 3))
    /// true false true
    /// >>> crt.is_globally_rigid(crt.wheel(4))
    /// True
    fn is_globally_rigid(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).is_globally_rigid(&g.value, m.ctx)? }

    /// Every Henneberg `k`-extension: a new vertex, as in `cone`, is joined to `dim` + `k` others, and `k` edges
    /// among those are removed. Isomorphic ones are all listed.
    /// : graph, int, int -> [graph]
    /// > print(extensions(complete(2), 0), len(extensions(complete(4) - 1--2, 1)))
    /// [graph{1--2, 1--3, 2--3}] 10
    /// >>> crt.extensions([(0, 1)], 0)
    /// [Graph([(0, 1), (0, 2), (1, 2)])]
    fn extensions(m, g: Dimensioned<Graph>, k: usize, dim: Dim) {
        let new = g.value.new_vertex()?;
        g.or(dim).extensions(&g.value, k, new, m.ctx)?
    }

    /// Whether a graph is a rigidity circuit: its edges are dependent, but no proper subset of them is.
    /// : graph, int -> bool
    /// > print(is_circuit(K4(1, 2, 3, 4) cres K4(1, 2, 3, 5) on 1--2), is_circuit(complete(5), dim = 3))
    /// true true
    /// >>> crt.is_circuit(crt.complete(4)), crt.is_circuit(crt.complete(5), dim=3)
    /// (True, True)
    fn is_circuit(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).is_circuit(&g.value, m.ctx)? }

    /// A circuit inside a dependent graph: the first that forms when the edges are taken in ascending order.
    /// : graph, int -> graph
    /// > find_circuit(complete(4) + graph{1--5--2})
    /// graph{1--2, 1--3, 1--4, 2--3, 2--4, 3--4}
    /// >>> crt.find_circuit(crt.complete(5)).vertices
    /// [1, 2, 3, 4]
    fn find_circuit(m, g: Dimensioned<Graph>, dim: Dim) {
        let independent = || Error::new("this graph is independent, so it holds no circuit");
        let circuit = g.or(dim).find_circuit(&g.value, m.ctx)?;
        circuit.ok_or_else(|| independent().help("`is_dependent` tells whether there is one").argument(0))?
    }

    /// The maximal rigid subgraphs. A lone edge is one by itself. In the plane each edge is in exactly one, and in
    /// space two may share a hinge.
    /// : graph, int -> [graph]
    /// > rigid_components(graph{1--2--3--1, 3--4})
    /// [graph{1--2, 1--3, 2--3}, graph{3--4}]
    /// >>> crt.rigid_components([(1, 2), (2, 3), (3, 1), (3, 4)])
    /// [Graph([(1, 2), (1, 3), (2, 3)]), Graph([(3, 4)])]
    fn rigid_components(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).rigid_components(&g.value, m.ctx)? }

    /// The edges that lie in a circuit. Removing one leaves the rank as it is.
    /// : graph, int -> [edge]
    /// > redundant_edges(complete(4) + 4--5)
    /// [1--2, 1--3, 1--4, 2--3, 2--4, 3--4]
    /// >>> crt.redundant_edges(crt.complete(4) + (4, 5))
    /// [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    fn redundant_edges(m, g: Dimensioned<Graph>, dim: Dim) { g.or(dim).redundant_part(&g.value, m.ctx)?.edges().to_vec() }

    /// The edges that lie in no circuit. Removing one lowers the rank.
    /// : graph, int -> [edge]
    /// > critical_edges(complete(4) + 4--5)
    /// [4--5]
    /// >>> crt.critical_edges(crt.complete(4) + (4, 5))
    /// [(4, 5)]
    fn critical_edges(m, g: Dimensioned<Graph>, dim: Dim) {
        g.value.difference(&g.or(dim).redundant_part(&g.value, m.ctx)?).edges().to_vec()
    }

    /// The vertex connectivity: the fewest vertices whose removal leaves a disconnected graph or a single vertex.
    /// : graph -> int
    /// > [connectivity(double_banana), connectivity(wheel(5))]
    /// [2, 3]
    /// >>> crt.connectivity(crt.wheel(5))
    /// 3
    fn connectivity(m, g: Graph) { g.connectivity(m.ctx)? }

    /// The union of two graphs that share one edge and no third vertex, less that edge. Naming the edge is optional.
    /// : graph, graph, edge -> graph
    /// > two_sum(graph{1--2--3--1}, graph{1--2--4--1})
    /// graph{1--3, 1--4, 2--3, 2--4}
    /// >>> crt.two_sum([(1, 2), (2, 3), (3, 1)], [(1, 2), (2, 4), (4, 1)])
    /// Graph([(1, 3), (1, 4), (2, 3), (2, 4)])
    fn two_sum(_, a: Graph, b: Graph, edge: Option<Edge>) { a.two_sum(&b, edge)? }

    /// The pairs of graphs whose `two_sum` is the 2-connected graph `g`; both hold the edge of the split. Where its
    /// ends cut `g` into more than two pieces, which never happens in a circuit, each piece is split from the rest.
    /// : graph -> [[graph]]
    /// > [map(pair, vertices) for pair in two_splits(double_banana)]
    /// [[[1, 2, 3, 4], [1, 4, 5, 6]]]
    /// >>> [[part.vertices for part in pair] for pair in crt.two_splits(crt.double_banana)]
    /// [[[1, 2, 3, 4], [1, 4, 5, 6]]]
    fn two_splits(m, g: Graph) {
        let loose = || Error::new("a 2-split needs a 2-connected graph, and this one is not").argument(0);
        g.two_splits(m.ctx)?.ok_or_else(loose)?.into_iter().map(|split| split.parts.to_vec()).collect::<Vec<_>>()
    }

    /// Whether the vertices and edges that two graphs share form a Laman graph.
    /// : graph, graph -> bool
    /// > properly_intersect(K4(1, 2, 3, 5), K4(1, 3, 4, 5))
    /// true
    /// >>> crt.properly_intersect(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5))
    /// True
    fn properly_intersect(m, a: Graph, b: Graph) { is_laman(&a.intersection(&b), m)? }
}

fn is_laman(graph: &Graph, m: &Machine) -> Result<bool> {
    Ok(graph.vertices().len() > 1 && Dimension::PLANE.is_minimally_rigid(graph, m.ctx)?)
}
