//! Generalised trees in which each node joins one more generator to the node below.
//!
//! The search runs from the root down, on sets of edges. A step takes a generator with exactly one edge that is not
//! allowed yet, and eliminates that edge. Below the step the edge is allowed, and needed; the generator's other edges
//! are no longer needed. The chain ends at a generator that holds all needed edges and only allowed ones.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Context, EngineError};
use crate::graph::Edge;
use crate::tree::{Circuit, Tree, TreeError};
use crate::vertex::Numbering;

/// The most vertices of a circuit, whose pairs must fit an [`EdgeSet`].
const MAX_VERTICES: usize = 11;
/// The most generators tried in one search.
const MAX_STEPS: u64 = 200_000_000;

/// A bit for each pair of the circuit's vertices.
type EdgeSet = u64;
/// The number of edges of a generator, and a hash that breaks ties.
type Rank = (usize, [u8; 32]);

/// One step of a chain: a generator, and the edge on which it joins the node below.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub leaf: &'a Tree,
    pub edge: Edge,
}

/// A first generator, and the steps from it to the root.
#[derive(Clone)]
pub struct Chain<'a> {
    pub first: &'a Tree,
    pub links: Vec<Link<'a>>,
}

impl Chain<'_> {
    pub fn tree(&self) -> Result<Tree, TreeError> {
        self.links.iter().try_fold(self.first.clone(), |tree, link| tree.cres(link.leaf, link.edge))
    }

    pub fn has_only_simplices(&self) -> bool {
        self.links.iter().map(|link| link.leaf).chain([self.first]).all(is_simplex)
    }
}

/// Whether the graph of `leaf` is the smallest circuit of its dimension.
pub fn is_simplex(leaf: &Tree) -> bool {
    leaf.graph().vertices().len() == leaf.dimension().simplex()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    allowed: EdgeSet,
    needed: EdgeSet,
    steps: usize,
}

/// The search for the chains of a circuit.
pub struct Chains<'a> {
    pairs: Vec<Edge>,
    circuit: EdgeSet,
    generators: Vec<(EdgeSet, &'a Tree)>,
    numbering: Numbering,
    ranks: FxHashMap<&'a Tree, Rank>,
    barren: FxHashSet<State>,
    tried: u64,
    found: u64,
}

impl<'a> Chains<'a> {
    /// Only those of `generators` that lie on the circuit's vertices are used.
    pub fn new(circuit: &Circuit, generators: &'a [Tree]) -> Result<Self, EngineError> {
        let vertices = circuit.graph().vertices();
        if vertices.len() > MAX_VERTICES {
            let simplex = circuit.dimension().simplex();
            let what = format!("a search with other generators than K{simplex} on {} vertices", vertices.len());
            return Err(EngineError::limit(what, format!("{MAX_VERTICES} vertices")));
        }
        let pairs: Vec<Edge> = vertices
            .iter()
            .flat_map(|&a| vertices.iter().filter(move |&&b| a < b).flat_map(move |&b| Edge::new(a, b)))
            .collect();
        let set = |edges: &[Edge]| {
            edges.iter().map(|edge| pairs.binary_search(edge).ok().map(|bit| 1 << bit)).sum::<Option<EdgeSet>>()
        };
        let generators = generators.iter().filter_map(|leaf| Some((set(leaf.graph().edges())?, leaf))).collect();
        let circuit = set(circuit.graph().edges()).unwrap_or(0);
        let numbering = Numbering::of(vertices.iter().copied());
        Ok(Self {
            pairs,
            circuit,
            generators,
            numbering,
            ranks: FxHashMap::default(),
            barren: FxHashSet::default(),
            tried: 0,
            found: 0,
        })
    }

    /// The most steps that a chain can have, since each eliminates a different edge.
    pub fn longest(&self) -> usize {
        self.pairs.len() - self.circuit.count_ones() as usize
    }

    /// Visits each chain of exactly `steps` steps, until `visit` breaks.
    pub fn visit(
        &mut self,
        steps: usize,
        visit: &mut dyn FnMut(Chain<'a>) -> ControlFlow<()>,
        ctx: &Context,
    ) -> Result<ControlFlow<()>, TreeError> {
        self.descend(State { allowed: self.circuit, needed: self.circuit, steps }, &mut Vec::new(), visit, ctx)
    }

    /// The hash is that on the vertices 1, 2, 3, …, so that only the order of the labels counts.
    fn rank(&mut self, leaf: &'a Tree, ctx: &Context) -> Result<Rank, TreeError> {
        if let Some(&known) = self.ranks.get(leaf) {
            return Ok(known);
        }
        let number = |vertex| self.numbering.number(vertex);
        let is_numbered = leaf.graph().vertices().iter().all(|&vertex| number(vertex) == vertex);
        let numbered = if is_numbered { leaf.clone() } else { leaf.relabel(&number, &|it| Some(it.clone()), ctx)? };
        let rank = (leaf.graph().edges().len(), *numbered.digest().as_bytes());
        self.ranks.insert(leaf, rank);
        Ok(rank)
    }

    fn descend(
        &mut self,
        state: State,
        above: &mut Vec<Link<'a>>,
        visit: &mut dyn FnMut(Chain<'a>) -> ControlFlow<()>,
        ctx: &Context,
    ) -> Result<ControlFlow<()>, TreeError> {
        if self.barren.contains(&state) {
            return Ok(ControlFlow::Continue(()));
        }
        ctx.check()?;
        self.tried += self.generators.len() as u64 + 50;
        if self.tried > MAX_STEPS {
            return Err(EngineError::limit("the search for trees", format!("{MAX_STEPS} steps")).into());
        }
        let found_before = self.found;
        for index in 0..self.generators.len() {
            let (edges, leaf) = self.generators[index];
            let extra = edges & !state.allowed;
            let flow = if state.steps == 0 && extra == 0 && state.needed & !edges == 0 {
                self.found += 1;
                // The two lowest generators could change places, so they are taken in one order only.
                let is_in_order = match above.last() {
                    Some(link) => self.rank(link.leaf, ctx)? < self.rank(leaf, ctx)?,
                    None => true,
                };
                match is_in_order {
                    true => visit(Chain { first: leaf, links: above.iter().rev().copied().collect() }),
                    false => ControlFlow::Continue(()),
                }
            } else if state.steps > 0 && extra.count_ones() == 1 {
                above.push(Link { leaf, edge: self.pairs[extra.trailing_zeros() as usize] });
                let below = State {
                    allowed: state.allowed | extra,
                    needed: state.needed & !edges | extra,
                    steps: state.steps - 1,
                };
                let flow = self.descend(below, above, visit, ctx)?;
                above.pop();
                flow
            } else {
                continue;
            };
            if flow.is_break() {
                return Ok(flow);
            }
        }
        if self.found == found_before {
            self.barren.insert(state);
        }
        Ok(ControlFlow::Continue(()))
    }
}
