//! Listing the trees of a circuit. This is combinatorics alone: no resultant is taken.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::chains::{Chain, Chains, is_simplex};
use crate::base::{Context, EngineError};
use crate::graph::Graph;
use crate::rigidity::{Dimension, Sides};
use crate::tree::circuit::as_leaf;
use crate::tree::{Circuit, Tree, TreeError};

/// The most vertices of a circuit whose trees are listed. One tree can have exponentially many different nodes.
const MAX_VERTICES: usize = 16;
/// About the memory of one node.
const NODE_BYTES: f64 = 1000.0;

impl Circuit {
    /// Up to `limit` trees. With `generators`, first come the chains of them that have a leaf that is no circuit,
    /// shortest first. Then come the trees of circuits, in which each node has more vertices than its children.
    pub fn trees(&self, limit: usize, generators: Option<&[Tree]>, ctx: &Context) -> Result<Vec<Tree>, TreeError> {
        let vertices = self.graph().vertices().len();
        if vertices > MAX_VERTICES {
            let what = format!("listing the trees of a circuit on {vertices} vertices");
            return Err(EngineError::limit(what, format!("{MAX_VERTICES} vertices; `plan` finds one tree")).into());
        }
        let mut trees = match generators.filter(|all| limit > 0 && !all.iter().all(is_simplex)) {
            Some(generators) => self.chains(limit, generators, ctx)?,
            None => Vec::new(),
        };
        let mut lister = Lister { dimension: self.dimension(), generators, known: FxHashMap::default(), nodes: 0, ctx };
        trees.extend(lister.list(self.graph(), limit - trees.len())?);
        Ok(trees)
    }

    fn chains(&self, limit: usize, generators: &[Tree], ctx: &Context) -> Result<Vec<Tree>, TreeError> {
        let (mut search, mut trees, mut outcome) = (Chains::new(self, generators)?, Vec::new(), Ok(()));
        for steps in 1..=search.longest() {
            let mut take = |chain: Chain| {
                if !chain.has_only_simplices() {
                    trees.extend(chain.tree());
                    outcome = ensure_room(trees.len() * steps, ctx);
                }
                if trees.len() < limit && outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            if search.visit(steps, &mut take, ctx)?.is_break() {
                break;
            }
        }
        Ok(outcome.map(|()| trees)?)
    }
}

fn ensure_room(nodes: usize, ctx: &Context) -> Result<(), EngineError> {
    let is_due = nodes % 4096 < MAX_VERTICES;
    if is_due { ctx.ensure_memory(nodes as f64 * NODE_BYTES, || "the list of trees".into()) } else { ctx.check() }
}

/// Lists trees of circuits, and remembers how many it was asked for of each circuit.
struct Lister<'a> {
    dimension: Dimension,
    generators: Option<&'a [Tree]>,
    known: FxHashMap<Graph, (usize, Vec<Tree>)>,
    nodes: usize,
    ctx: &'a Context,
}

impl Lister<'_> {
    fn list(&mut self, circuit: &Graph, limit: usize) -> Result<Vec<Tree>, TreeError> {
        if let Some((_, trees)) = self.known.get(circuit).filter(|(asked, _)| *asked >= limit) {
            return Ok(trees.iter().take(limit).cloned().collect());
        }
        let allowed = |leaf: &Tree| limit > 0 && self.generators.is_none_or(|all| all.contains(leaf));
        let mut trees = Vec::from_iter(as_leaf(circuit, self.dimension, self.ctx)?.filter(allowed));
        for parts in self.dimension.decompositions(circuit, Sides::Smaller, self.ctx)? {
            let wanted = limit - trees.len();
            if wanted == 0 {
                break;
            }
            let rights = self.list(&parts.right, wanted)?;
            let lefts =
                if rights.is_empty() { Vec::new() } else { self.list(&parts.left, wanted.div_ceil(rights.len()))? };
            for (left, right) in
                lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right))).take(wanted)
            {
                self.nodes += 1;
                ensure_room(self.nodes, self.ctx)?;
                trees.push(left.cres(right, parts.edge)?);
            }
        }
        self.known.insert(circuit.clone(), (limit, trees.clone()));
        Ok(trees)
    }
}
