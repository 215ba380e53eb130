//! The search tree of McKay's "Practical graph isomorphism" (1981).
//!
//! A node is an equitable partition, and its children individualise each vertex of its target cell. The canonical leaf
//! is the greatest by its trace and then by its relabelled edges. Two equal leaves give an automorphism, which shows
//! that subtrees are alike. Every subtree that could hold a copy of the first leaf is searched or is known to be like
//! one that was, so the automorphisms found generate the whole group.

use std::rc::Rc;

use petgraph::unionfind::UnionFind;

use super::partition::Partition;
use crate::base::{Context, Result};

/// The vertices that a permutation moves, each with its image.
pub type Moves = Vec<(usize, usize)>;

/// The canonical order of a graph's vertices.
pub struct Outcome {
    pub order: Vec<usize>,
    /// The edges between positions in that order, ascending.
    pub edges: Vec<[usize; 2]>,
    pub generators: Vec<Moves>,
}

/// For each individualised vertex, its position and the digest of the refinement.
type Trace = Vec<[usize; 2]>;

struct Leaf {
    trace: Trace,
    edges: Vec<[usize; 2]>,
    order: Vec<usize>,
    path: Vec<usize>,
}

struct Node {
    partition: Partition,
    untried: Vec<usize>,
    tried: Vec<usize>,
    /// The orbits of those of the first `generators_seen` generators that fix the path to this node.
    orbits: UnionFind<usize>,
    generators_seen: usize,
}

#[derive(Default)]
struct Search {
    stack: Vec<Node>,
    path: Vec<usize>,
    trace: Trace,
    first_and_best: Option<[Rc<Leaf>; 2]>,
    generators: Vec<Moves>,
}

/// Searches a graph that has a vertex.
pub fn search(adjacency: &[Vec<usize>], ctx: &Context) -> Result<Outcome> {
    let mut search = Search::default();
    search.enter(Partition::equitable(adjacency, ctx)?, adjacency, ctx)?;
    while let Some(depth) = search.stack.len().checked_sub(1) {
        search.path.truncate(depth);
        search.trace.truncate(depth);
        let Some(vertex) = search.next_child(depth, ctx)? else {
            search.stack.pop();
            continue;
        };
        let mut partition = search.stack[depth].partition.clone();
        let digest = partition.individualise(vertex, adjacency, ctx)?;
        search.path.push(vertex);
        search.trace.push([partition.position[vertex], digest]);
        let trace = &search.trace;
        let matters = |[first, best]: &[Rc<Leaf>; 2]| {
            first.trace.starts_with(trace) || best.trace.starts_with(trace) || *trace > best.trace
        };
        if search.first_and_best.as_ref().is_none_or(matters) {
            search.enter(partition, adjacency, ctx)?;
        }
    }
    let [_, best] = search.first_and_best.expect("the first path ends in a leaf");
    Ok(Outcome { order: best.order.clone(), edges: best.edges.clone(), generators: search.generators })
}

impl Search {
    /// The next child of the deepest node that no known automorphism maps to an earlier child.
    fn next_child(&mut self, depth: usize, ctx: &Context) -> Result<Option<usize>> {
        let node = &mut self.stack[depth];
        if !node.tried.is_empty() {
            for moves in &self.generators[node.generators_seen..] {
                ctx.check()?;
                if moves.iter().all(|(from, _)| !self.path.contains(from)) {
                    moves.iter().for_each(|&(from, to)| _ = node.orbits.union(from, to));
                }
            }
            node.generators_seen = self.generators.len();
        }
        while let Some(vertex) = node.untried.pop() {
            ctx.check()?;
            if !node.tried.iter().any(|&earlier| node.orbits.equiv(earlier, vertex)) {
                node.tried.push(vertex);
                return Ok(Some(vertex));
            }
        }
        Ok(None)
    }

    fn enter(&mut self, partition: Partition, adjacency: &[Vec<usize>], ctx: &Context) -> Result<()> {
        let Some(untried) = partition.target(adjacency).map(<[usize]>::to_vec) else {
            self.reach_leaf(partition, adjacency);
            return Ok(());
        };
        let n = adjacency.len();
        ctx.ensure_memory(50.0 * n as f64 * self.stack.len() as f64, || "the canonical form".into())?;
        self.stack.push(Node { partition, untried, tried: Vec::new(), orbits: UnionFind::new(n), generators_seen: 0 });
        Ok(())
    }

    fn reach_leaf(&mut self, partition: Partition, adjacency: &[Vec<usize>]) {
        let mut edges = Vec::new();
        for (low, &vertex) in partition.order.iter().enumerate() {
            let ends = adjacency[vertex].iter().map(|&other| partition.position[other]);
            edges.extend(ends.filter(|&high| high > low).map(|high| [low, high]));
        }
        edges.sort_unstable();
        let leaf = Leaf { trace: self.trace.clone(), edges, order: partition.order.clone(), path: self.path.clone() };
        let Some(known) = &mut self.first_and_best else {
            // The cells that are left hold twins, which may be permuted freely.
            let twins = partition.cells().flat_map(|cell| cell.windows(2));
            self.generators.extend(twins.map(|pair| vec![(pair[0], pair[1]), (pair[1], pair[0])]));
            let leaf = Rc::new(leaf);
            self.first_and_best = Some([Rc::clone(&leaf), leaf]);
            return;
        };
        if let Some(same) = known.iter().find(|other| other.trace == leaf.trace && other.edges == leaf.edges) {
            let images = same.order.iter().copied().zip(leaf.order);
            self.generators.push(images.filter(|(from, to)| from != to).collect());
            self.stack.truncate(1 + same.path.iter().zip(&leaf.path).take_while(|(a, b)| a == b).count());
        } else if (&leaf.trace, &leaf.edges) > (&known[1].trace, &known[1].edges) {
            known[1] = Rc::new(leaf);
        }
    }
}
