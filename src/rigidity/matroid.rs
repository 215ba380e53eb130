//! Questions about the generic rigidity matroid of the plane, each answered by one pebble game.

use petgraph::unionfind::UnionFind;

use super::PebbleGame;
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};

/// With fewer edges, the order in which they are offered hardly matters.
const MANY_EDGES: usize = 256;

impl Graph {
    /// The neighbours of each vertex, by position.
    pub(super) fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.vertices().len()];
        for [a, b] in self.indexed_edges() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        neighbours
    }

    /// A game for questions to which any basis gives the same answer. The vertex with the most edges to earlier ones
    /// comes next, so that rigid sets mostly grow a vertex at a time, and the game takes about linear time.
    pub(crate) fn quick_game(&self, ctx: &Context) -> Result<PebbleGame> {
        if self.edges().len() < MANY_EDGES {
            return PebbleGame::play(self, ctx);
        }
        let (neighbours, labels, mut edges) = (self.neighbours(), self.vertices(), Vec::new());
        let (mut earlier, mut is_done) = (vec![Vec::new(); labels.len()], vec![false; labels.len()]);
        // A third edge to earlier vertices is as good as any more.
        let mut waiting = [Vec::from_iter(0..labels.len()), Vec::new(), Vec::new(), Vec::new()];
        while let Some(vertex) = waiting.iter_mut().rev().find_map(Vec::pop) {
            ctx.check()?;
            if std::mem::replace(&mut is_done[vertex], true) {
                continue;
            }
            edges.extend(
                earlier[vertex].iter().rev().flat_map(|&other: &usize| Edge::new(labels[other], labels[vertex])),
            );
            for &other in neighbours[vertex].iter().filter(|&&other| !is_done[other]) {
                earlier[other].push(vertex);
                waiting.get_mut(earlier[other].len()).into_iter().for_each(|list| list.push(other));
            }
        }
        PebbleGame::play_in_order(self, &edges, ctx)
    }

    /// The size of a largest independent set of edges.
    pub fn rank(&self, ctx: &Context) -> Result<usize> {
        Ok(self.quick_game(ctx)?.rank())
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
        let (mut game, neighbours) = (self.quick_game(ctx)?, self.neighbours());
        let rejected = game.rejected().to_vec();
        // Circuits that share edges merge into a rigid block. An edge inside a block closes a circuit inside it.
        let mut blocks = UnionFind::<usize>::new(rejected.len());
        let mut block_of_edge = vec![None; self.edges().len()];
        let mut block_of_vertex = vec![None; self.vertices().len()];
        let edge_index = |edge| self.edges().partition_point(|&other| other < edge);
        for (block, &edge) in rejected.iter().enumerate() {
            ctx.check()?;
            block_of_edge[edge_index(edge)].get_or_insert(block);
            let ends = <[_; 2]>::from(edge.ends()).map(|end| block_of_vertex[self.index(end)]);
            if matches!(ends, [Some(a), Some(b)] if blocks.equiv(a, b)) {
                continue;
            }
            // A new vertex with two edges of the basis into a block joins it, and so do all its edges there.
            if let [None, Some(known)] | [Some(known), None] = ends {
                let vertex = if ends[0].is_none() { edge.ends().0 } else { edge.ends().1 };
                let is_inside = |other: &&usize| block_of_vertex[**other].is_some_and(|own| blocks.equiv(own, known));
                let inside = neighbours[self.index(vertex)].iter().filter(is_inside);
                let spokes: Vec<Edge> = inside.flat_map(|&other| Edge::new(vertex, self.vertices()[other])).collect();
                if spokes.iter().filter(|&&spoke| game.is_accepted(spoke)).count() == 2 {
                    spokes.into_iter().for_each(|spoke| block_of_edge[edge_index(spoke)] = Some(known));
                    block_of_vertex[self.index(vertex)] = Some(known);
                    continue;
                }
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
