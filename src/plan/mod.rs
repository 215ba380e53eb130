//! A cheap tree for a circuit.
//!
//! For a small circuit, every tree of circuits is weighed by its predicted cost. Where the best still joins two large
//! operands, whose resultant tends to have a large extraneous factor, chains with other generators are tried as well,
//! and probed on a line. A large circuit sheds small circuits while it can, and the rest is built by basis exchange in
//! the plane. In space a circuit need not be the resultant of two smaller ones, and is then taken towards a cone.
//!
//! A tree of circuits needs no confirming: its operands are different irreducible members of the ideal, so each
//! resultant is a nonzero member on a circuit, and has the circuit polynomial as a factor.

mod chains;
mod enumerate;
mod exchange;
mod forecast;
mod line;
mod search;

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Context, EngineError};
use crate::graph::Graph;
use crate::rigidity::{Decomposition, Dimension, MAX_DECOMPOSED, Sides};
use crate::tree::circuit::as_leaf;
use crate::tree::{Circuit, Tree, TreeError};
use forecast::Forecast;

/// The most vertices of a circuit that is planned.
const MAX_VERTICES: usize = 200;
/// Up to this many vertices, all trees of circuits are weighed.
const WEIGHED_VERTICES: usize = 8;
/// Outside the plane, the most different nodes of a tree.
const MAX_NODES: usize = 2000;

impl Circuit {
    /// A tree whose polynomial is this circuit's.
    pub fn plan(&self, ctx: &Context) -> Result<Tree, TreeError> {
        let vertices = self.graph().vertices().len();
        if vertices > MAX_VERTICES {
            let what = format!("planning a circuit on {vertices} vertices");
            return Err(EngineError::limit(what, format!("{MAX_VERTICES} vertices")).into());
        }
        ctx.task(|| "planning".into());
        let (weighed, built) = Default::default();
        Planner { dimension: self.dimension(), weighed, built, ctx }.tree(self.graph())
    }
}

/// The best tree of circuits for a small circuit.
struct Weighed {
    /// The least bounds that any decomposition gives.
    degrees: Forecast,
    cost: f64,
    root: Option<Decomposition>,
}

struct Planner<'a> {
    dimension: Dimension,
    weighed: FxHashMap<Graph, Rc<Weighed>>,
    built: FxHashMap<Graph, Tree>,
    ctx: &'a Context,
}

impl Planner<'_> {
    fn tree(&mut self, circuit: &Graph) -> Result<Tree, TreeError> {
        if let Some(known) = self.built.get(circuit) {
            return Ok(known.clone());
        }
        let (dimension, is_plane) = (self.dimension, self.dimension == Dimension::PLANE);
        if !is_plane && self.built.len() > MAX_NODES {
            return Err(
                EngineError::limit(format!("this tree {}", dimension.place()), format!("{MAX_NODES} nodes")).into()
            );
        }
        let is_small = |graph: &Graph| graph.vertices().len() <= WEIGHED_VERTICES;
        let root = match circuit.vertices().len() {
            _ if is_small(circuit) => self.weigh(circuit)?.root.clone(),
            vertices if is_plane && vertices > MAX_DECOMPOSED => None,
            _ => {
                let all = self.decompositions(circuit)?.into_iter();
                all.filter(|parts| !is_plane || is_small(&parts.right) || parts.is_two_sum())
                    .min_by_key(|parts| parts.right.vertices().len())
            }
        };
        let tree = match root {
            Some(parts) => {
                let tree = self.tree(&parts.left)?.cres(&self.tree(&parts.right)?, parts.edge)?;
                let is_costly = parts.right.vertices().len() > dimension.simplex() && !parts.is_two_sum();
                if is_costly { search::improve(tree, self.ctx)? } else { tree }
            }
            None => match as_leaf(circuit, dimension, self.ctx)? {
                Some(leaf) => leaf,
                None if is_plane => exchange::tree(circuit, self.ctx)?,
                None => return Err(TreeError::NoPlan(circuit.clone())),
            },
        };
        self.built.insert(circuit.clone(), tree.clone());
        Ok(tree)
    }

    /// The ways to make `circuit` from two smaller ones. If there is none, it is the best way in which both sides are
    /// smaller or have higher degrees, so that every branch ends.
    fn decompositions(&self, circuit: &Graph) -> Result<Vec<Decomposition>, TreeError> {
        let smaller = self.dimension.decompositions(circuit, Sides::Smaller, self.ctx)?;
        if !smaller.is_empty() {
            return Ok(smaller);
        }
        let difficulty = |graph: &Graph| {
            let mut degrees: Vec<_> = graph.neighbours().iter().map(|others| Reverse(others.len())).collect();
            degrees.sort_unstable();
            (degrees.len(), degrees)
        };
        let harder_side = |parts: &Decomposition| difficulty(&parts.left).max(difficulty(&parts.right));
        let all = self.dimension.decompositions(circuit, Sides::Any, self.ctx)?.into_iter();
        let easier = all.filter(|parts| harder_side(parts) < difficulty(circuit));
        Ok(Vec::from_iter(easier.min_by_key(|parts| (parts.right.vertices().len(), harder_side(parts)))))
    }

    fn weigh(&mut self, circuit: &Graph) -> Result<Rc<Weighed>, TreeError> {
        if let Some(known) = self.weighed.get(circuit) {
            return Ok(Rc::clone(known));
        }
        let leaf = as_leaf(circuit, self.dimension, self.ctx)?;
        let mut best = leaf.map(|leaf| Weighed { degrees: Forecast::of(&leaf), cost: 0.0, root: None });
        for parts in self.decompositions(circuit)? {
            let (left, right) = (self.weigh(&parts.left)?, self.weigh(&parts.right)?);
            let degrees = left.degrees.resultant(&right.degrees, parts.edge);
            let this = Weighed { cost: left.cost + right.cost + degrees.cost(), degrees, root: Some(parts) };
            best = Some(match best {
                Some(old) if old.cost <= this.cost => Weighed { degrees: old.degrees.least(&this.degrees), ..old },
                Some(old) => Weighed { degrees: old.degrees.least(&this.degrees), ..this },
                None => this,
            });
        }
        let best = Rc::new(best.ok_or_else(|| TreeError::NoPlan(circuit.clone()))?);
        self.weighed.insert(circuit.clone(), Rc::clone(&best));
        Ok(best)
    }
}
