//! The 2-sum, which glues two graphs along an edge and deletes it, and its inverse. The 2-sum of two circuits is a
//! circuit, and so are the two parts of a circuit's 2-split (Berg and Jordán, 2003).

use petgraph::algo::articulation_points::articulation_points;
use petgraph::unionfind::UnionFind;

use super::{Edge, Graph, GraphError};
use crate::base::{Context, Result};

/// Two graphs that share only `edge` and its ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TwoSplit {
    pub parts: [Graph; 2],
    pub edge: Edge,
}

impl Graph {
    /// The number of 2-splits, which for a circuit is that of the 2-sums that make it from 3-connected circuits.
    pub(crate) fn separations(&self, ctx: &Context) -> Result<usize> {
        Ok(self.two_splits(ctx)?.map_or(0, |splits| splits.len()))
    }

    /// The union of two graphs that share one edge and no third vertex, less that edge. If given, it must be `edge`.
    pub fn two_sum(&self, other: &Self, edge: Option<Edge>) -> Result<Self, GraphError> {
        let common = self.intersection(other);
        let &[a, b] = common.vertices() else { return Err(GraphError::SharedVertices(common.vertices().len())) };
        let shared = Edge::new(a, b)?;
        match edge {
            Some(given) if given != shared => Err(GraphError::OtherEdge { given, shared }),
            _ if common.edges().is_empty() => Err(GraphError::UnsharedEdge(shared)),
            _ => self.eliminate(other, shared),
        }
    }

    /// The ways to write this graph as a 2-sum, in the order of their edges. Where the ends of the edge cut the graph
    /// into more than two pieces, each piece is split from the rest. There is no answer unless the graph is 2-connected.
    pub(crate) fn two_splits(&self, ctx: &Context) -> Result<Option<Vec<TwoSplit>>> {
        match self.connectivity(ctx)? {
            0 | 1 => return Ok(None),
            2 => {}
            _ => return Ok(Some(Vec::new())),
        }
        let (network, mut splits) = (self.network(ctx)?, Vec::new());
        for a in network.node_indices() {
            ctx.check()?;
            let mut rest = network.clone();
            while let Some(edge) = rest.first_edge(a, petgraph::Outgoing).or(rest.first_edge(a, petgraph::Incoming)) {
                rest.remove_edge(edge);
            }
            let mut partners: Vec<usize> = articulation_points(&rest).into_iter().map(|b| b.index()).collect();
            partners.sort_unstable();
            for b in partners.into_iter().filter(|&b| b > a.index()) {
                self.split_at([a.index(), b], &mut splits, ctx)?;
            }
        }
        Ok(Some(splits))
    }

    /// Adds the splits at the two vertices with positions `cut`. A 2-sum has no edge between them.
    fn split_at(&self, cut: [usize; 2], splits: &mut Vec<TwoSplit>, ctx: &Context) -> Result<()> {
        let edge = Edge::new(self.vertices()[cut[0]], self.vertices()[cut[1]]).expect("the vertices differ");
        if self.contains(edge) {
            return Ok(());
        }
        let n = self.vertices().len();
        let mut pieces = UnionFind::new(n);
        for [a, b] in self.indexed_edges().filter(|ends| !ends.iter().any(|end| cut.contains(end))) {
            pieces.union(a, b);
        }
        let mut seen = vec![false; n];
        let roots = (0..n).filter(|vertex| !cut.contains(vertex)).map(|vertex| pieces.find(vertex));
        let roots: Vec<usize> = roots.filter(|&root| !std::mem::replace(&mut seen[root], true)).collect();
        for &root in &roots[..if roots.len() == 2 { 1 } else { roots.len() }] {
            ctx.check()?;
            ctx.ensure_memory(12.0 * self.edges().len() as f64 * splits.len() as f64, || "the 2-splits".into())?;
            let mut sides = [vec![edge], vec![edge]];
            for (&member, ends) in self.edges().iter().zip(self.indexed_edges()) {
                sides[usize::from(ends.iter().all(|&end| pieces.find(end) != root))].push(member);
            }
            splits.push(TwoSplit { parts: sides.map(Self::from_edges), edge });
        }
        Ok(())
    }
}
