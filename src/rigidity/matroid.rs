//! Questions about the generic rigidity matroid of the plane, each answered by one pebble game.

use petgraph::unionfind::UnionFind;

use super::PebbleGame;
use crate::base::{Context, Result};
use crate::graph::Graph;

impl Graph {
    /// The size of a largest independent set of edges.
    pub fn rank(&self, ctx: &Context) -> Result<usize> {
        Ok(PebbleGame::play(self, ctx)?.rank())
    }

    /// Whether the edges are independent in the plane's generic rigidity matroid.
    pub fn is_independent(&self, ctx: &Context) -> Result<bool> {
        Ok(PebbleGame::play(self, ctx)?.rejected().is_empty())
    }

    /// Whether the edges are dependent while every proper subset of them is independent.
    pub fn is_circuit(&self, ctx: &Context) -> Result<bool> {
        if self.edges().len() + 2 > 2 * self.vertices().len() {
            return Ok(false);
        }
        let mut game = PebbleGame::play(self, ctx)?;
        let &[extra] = game.rejected() else { return Ok(false) };
        Ok(game.fundamental_circuit(extra).is_some_and(|circuit| circuit.edges() == self.edges()))
    }

    /// Whether the n vertices have 2n − 3 edges, and those are independent.
    pub fn is_laman(&self, ctx: &Context) -> Result<bool> {
        Ok(self.edges().len() + 3 == 2 * self.vertices().len() && self.is_independent(ctx)?)
    }

    /// Whether a generic placement of the vertices can move only as a whole.
    pub fn is_rigid(&self, ctx: &Context) -> Result<bool> {
        Ok(self.rank(ctx)? + 3 >= 2 * self.vertices().len())
    }

    /// The circuit that the first dependent edge closes, unless the graph is independent.
    pub fn find_circuit(&self, ctx: &Context) -> Result<Option<Self>> {
        let mut game = PebbleGame::play(self, ctx)?;
        Ok(game.rejected().first().copied().and_then(|edge| game.fundamental_circuit(edge)))
    }

    /// The subgraph of the edges that lie in some circuit, which is the union of the fundamental circuits of any basis.
    pub fn redundant_part(&self, ctx: &Context) -> Result<Self> {
        let mut game = PebbleGame::play(self, ctx)?;
        let rejected = game.rejected().to_vec();
        // Circuits that share edges merge into a rigid block. An edge inside a block closes a circuit inside it.
        let mut blocks = UnionFind::<usize>::new(rejected.len());
        let mut block_of_edge = vec![None; self.edges().len()];
        let mut block_of_vertex = vec![None; self.vertices().len()];
        let edge_index = |edge| self.edges().partition_point(|&other| other < edge);
        for (block, &edge) in rejected.iter().enumerate() {
            ctx.check()?;
            block_of_edge[edge_index(edge)] = Some(block);
            let ends = <[_; 2]>::from(edge.ends()).map(|end| block_of_vertex[self.index(end)]);
            if matches!(ends, [Some(a), Some(b)] if blocks.equiv(a, b)) {
                continue;
            }
            let circuit = game.fundamental_circuit(edge).expect("a rejected edge closes a circuit");
            circuit.vertices().iter().for_each(|&vertex| block_of_vertex[self.index(vertex)] = Some(block));
            for &member in circuit.edges() {
                blocks.union(block, *block_of_edge[edge_index(member)].get_or_insert(block));
            }
        }
        Ok(Self::from_edges(self.edges().iter().zip(block_of_edge).filter_map(|(&edge, block)| block.and(Some(edge)))))
    }
}
