//! A cheap tree for a circuit.
//!
//! For a small circuit, every tree of circuits is weighed by its predicted cost. Where the best still joins two large
//! operands, whose resultant tends to have a large extraneous factor, chains with other generators are tried as well, and
//! probed on a line. A large circuit sheds small circuits while it can, and the rest is built by basis exchange.
//!
//! A tree of circuits needs no confirming: its operands are different irreducible members of the ideal, so each
//! resultant is a nonzero member on a circuit, and has the circuit polynomial as a factor.

mod chains;
mod enumerate;
mod exchange;
mod forecast;
mod line;
mod search;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Context, EngineError};
use crate::graph::Graph;
use crate::rigidity::{Decomposition, MAX_DECOMPOSED, Sides};
use crate::tree::circuit::as_leaf;
use crate::tree::{Circuit, Tree, TreeError};
use forecast::Forecast;

/// The most vertices of a circuit that is planned.
const MAX_VERTICES: usize = 200;
/// Up to this many vertices, all trees of circuits are weighed.
const WEIGHED_VERTICES: usize = 8;

impl Circuit {
    /// A tree whose polynomial is this circuit's.
    pub fn plan(&self, ctx: &Context) -> Result<Tree, TreeError> {
        let vertices = self.graph().vertices().len();
        if vertices > MAX_VERTICES {
            let what = format!("planning a circuit on {vertices} vertices");
            return Err(EngineError::limit(what, format!("{MAX_VERTICES} vertices")).into());
        }
        ctx.task(|| "planning".into());
        Planner { weighed: FxHashMap::default(), built: FxHashMap::default(), ctx }.tree(self.graph())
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
    weighed: FxHashMap<Graph, Rc<Weighed>>,
    built: FxHashMap<Graph, Tree>,
    ctx: &'a Context,
}

impl Planner<'_> {
    fn tree(&mut self, circuit: &Graph) -> Result<Tree, TreeError> {
        if let Some(known) = self.built.get(circuit) {
            return Ok(known.clone());
        }
        let is_small = |graph: &Graph| graph.vertices().len() <= WEIGHED_VERTICES;
        let root = match circuit.vertices().len() {
            _ if is_small(circuit) => self.weigh(circuit)?.root.clone(),
            ..=MAX_DECOMPOSED => {
                let all = circuit.decompositions(Sides::Smaller, self.ctx)?.into_iter();
                all.filter(|parts| is_small(&parts.right) || parts.is_two_sum())
                    .min_by_key(|parts| parts.right.vertices().len())
            }
            _ => None,
        };
        let tree = match root {
            Some(parts) => {
                let tree = self.tree(&parts.left)?.cres(&self.tree(&parts.right)?, parts.edge)?;
                let is_costly = parts.right.vertices().len() > 4 && !parts.is_two_sum();
                if is_costly { search::improve(tree, self.ctx)? } else { tree }
            }
            None => as_leaf(circuit, self.ctx)?.map_or_else(|| exchange::tree(circuit, self.ctx), Ok)?,
        };
        self.built.insert(circuit.clone(), tree.clone());
        Ok(tree)
    }

    fn weigh(&mut self, circuit: &Graph) -> Result<Rc<Weighed>, TreeError> {
        if let Some(known) = self.weighed.get(circuit) {
            return Ok(Rc::clone(known));
        }
        let mut best =
            as_leaf(circuit, self.ctx)?.map(|leaf| Weighed { degrees: Forecast::of(&leaf), cost: 0.0, root: None });
        for parts in circuit.decompositions(Sides::Smaller, self.ctx)? {
            let (left, right) = (self.weigh(&parts.left)?, self.weigh(&parts.right)?);
            let degrees = left.degrees.resultant(&right.degrees, parts.edge);
            let this = Weighed { cost: left.cost + right.cost + degrees.cost(), degrees, root: Some(parts) };
            best = Some(match best {
                Some(old) if old.cost <= this.cost => Weighed { degrees: old.degrees.least(&this.degrees), ..old },
                Some(old) => Weighed { degrees: old.degrees.least(&this.degrees), ..this },
                None => this,
            });
        }
        let best = Rc::new(best.expect("every circuit but K4 is the resultant of two smaller ones"));
        self.weighed.insert(circuit.clone(), Rc::clone(&best));
        Ok(best)
    }
}
