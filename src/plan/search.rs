//! The paper's extension: trees with other generators at the leaves, and dependent graphs that are no circuits above.
//!
//! The generators tried are those of least degree, which have the border among both their rows and their columns.
//! Degree bounds rank the chains, but cannot see which factors will be thrown away, so the best few are run on a line.

use std::ops::ControlFlow;

use super::chains::{Chain, Chains, Link};
use super::forecast::Forecast;
use super::line::Line;
use crate::base::Context;
use crate::cayley::{self, Index, Minor};
use crate::poly::growth::log_monomials;
use crate::tree::{Circuit, Tree, TreeError};

/// The search is made on at most this many vertices, for chains of at most this many steps.
const MAX_VERTICES: usize = 7;
const MAX_STEPS: usize = 3;
/// The most chains ranked, and the most probed.
const RANKED: usize = 20_000;
const PROBED: usize = 4;

/// The cheapest of `tree`, whose graph is a circuit, and the chains that are found for that circuit.
pub fn improve(tree: Tree, ctx: &Context) -> Result<Tree, TreeError> {
    let (graph, dimension) = (tree.graph().clone(), tree.dimension());
    if graph.vertices().len() > MAX_VERTICES {
        return Ok(tree);
    }
    let is_bordered = |minor: &Minor| minor.rows().contains(&Index::Border) && minor.columns().contains(&Index::Border);
    let generators: Vec<Tree> = cayley::generators(graph.vertices(), dimension, ctx)?
        .into_iter()
        .filter(is_bordered)
        .map(Tree::generator)
        .collect();
    let (mut search, mut chains) = (Chains::new(&Circuit::new(&graph, dimension, ctx)?, &generators)?, Vec::new());
    for steps in 1..=MAX_STEPS {
        let mut take = |chain| {
            chains.push(chain);
            if chains.len() < RANKED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        if search.visit(steps, &mut take, ctx)?.is_break() {
            break;
        }
    }
    let mut ranked: Vec<(f64, &Chain)> = chains.iter().map(|chain| (predicted_cost(chain), chain)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Chains of one cost are mostly images of each other under the circuit's symmetries.
    ranked.dedup_by_key(|(cost, _)| *cost);

    // The given tree's result either is as large as its bound, or must be parted from large extraneous factors.
    let mut cost = log_monomials(Forecast::of(&tree).total, graph.edges().len()).exp();
    let (line, mut best) = (Line::new(&graph, dimension, ctx), tree);
    for (_, chain) in ranked.into_iter().take(PROBED) {
        let candidate = chain.tree()?;
        if let Some(probed) = line.run(&candidate, cost)?.filter(|probed| probed.cost < cost) {
            (cost, best) = (probed.cost, candidate);
        }
    }
    Ok(best)
}

fn predicted_cost(chain: &Chain) -> f64 {
    let step = |(below, cost): (Forecast, f64), link: &Link| {
        let node = below.resultant(&Forecast::of(link.leaf), link.edge);
        let cost = cost + node.cost();
        (node, cost)
    };
    chain.links.iter().fold((Forecast::of(chain.first), 0.0), step).1
}
