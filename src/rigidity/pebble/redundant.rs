//! The edges that lie in a circuit of the plane, without listing a circuit for each rejected edge.

use petgraph::unionfind::UnionFind;

use super::PebbleGame;
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};

impl PebbleGame {
    /// The subgraph of the edges that lie in some circuit, which is the union of the fundamental circuits of any basis.
    pub fn redundant_part(&mut self, ctx: &Context) -> Result<Graph> {
        let (graph, neighbours) = (self.graph.clone(), self.graph.neighbours());
        let rejected = self.rejected().to_vec();
        // Circuits that share edges merge into a rigid block. An edge inside a block closes a circuit inside it.
        let mut blocks = UnionFind::<usize>::new(rejected.len());
        let mut block_of_edge = vec![None; graph.edges().len()];
        let mut block_of_vertex = vec![None; graph.vertices().len()];
        let edge_index = |edge| graph.edges().partition_point(|&other| other < edge);
        for (block, &edge) in rejected.iter().enumerate() {
            ctx.check()?;
            block_of_edge[edge_index(edge)].get_or_insert(block);
            let ends = <[_; 2]>::from(edge.ends()).map(|end| block_of_vertex[graph.index(end)]);
            if matches!(ends, [Some(a), Some(b)] if blocks.equiv(a, b)) {
                continue;
            }
            // A new vertex with two edges of the basis into a block joins it, and so do all its edges there.
            if let [None, Some(known)] | [Some(known), None] = ends {
                let vertex = if ends[0].is_none() { edge.ends().0 } else { edge.ends().1 };
                let is_inside = |other: &&usize| block_of_vertex[**other].is_some_and(|own| blocks.equiv(own, known));
                let inside = neighbours[graph.index(vertex)].iter().filter(is_inside);
                let spokes: Vec<Edge> = inside.flat_map(|&other| Edge::new(vertex, graph.vertices()[other])).collect();
                if spokes.iter().filter(|&&spoke| self.is_accepted(spoke)).count() == 2 {
                    spokes.into_iter().for_each(|spoke| block_of_edge[edge_index(spoke)] = Some(known));
                    block_of_vertex[graph.index(vertex)] = Some(known);
                    continue;
                }
            }
            let circuit = self.fundamental_circuit(edge).expect("a rejected edge closes a circuit");
            circuit.vertices().iter().for_each(|&vertex| block_of_vertex[graph.index(vertex)] = Some(block));
            for &member in circuit.edges() {
                blocks.union(block, *block_of_edge[edge_index(member)].get_or_insert(block));
            }
        }
        Ok(Graph::from_edges(
            graph.edges().iter().zip(block_of_edge).filter_map(|(&edge, block)| block.and(Some(edge))),
        ))
    }
}
