//! An order in which a rigid graph can be built in any dimension.
//!
//! It starts from the anchors, or from the simplex that reaches the most. A vertex with as many placed neighbours as
//! there are axes is an *apex*, and the one with the most comes first, since it has no choice. Where none is left, a
//! *core* is added: a small rigid subgraph that rests on a placed simplex, and so can be solved from given lengths
//! alone. If there is none, the work starts again from a first core that reaches further. Vertices that nothing else
//! depends on come last.

use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Context, EngineError, Result};
use crate::distance::solve::{self, Lengths};
use crate::graph::{Graph, Vertex};
use crate::rigidity::Dimension;

/// A core is sought among this many vertices nearest to its base, and on at most this many bases.
const NEARBY: usize = 60;
const MAX_BASES: usize = 200;

#[derive(Clone)]
pub enum Step {
    Anchors,
    /// A vertex with all its placed neighbours, the latest first.
    Apex {
        vertex: Vertex,
        pins: Vec<Vertex>,
    },
    Core(Core),
}

#[derive(Clone)]
pub struct Core {
    pub graph: Graph,
    /// A placed simplex with as many vertices as there are axes, ascending. Any other placed vertex is an anchor.
    pub base: Vec<Vertex>,
}

impl Core {
    pub fn dimension(&self) -> Dimension {
        Dimension::new(self.base.len()).expect("a base has a vertex for each axis")
    }

    /// The number of coordinates outside the base.
    pub fn unknowns(&self) -> usize {
        self.base.len() * (self.graph.vertices().len() - self.base.len())
    }
}

pub struct Planner<'a> {
    /// With edges between the anchors.
    pub graph: &'a Graph,
    /// There are none if they are general.
    pub lengths: Option<&'a Lengths>,
    pub anchors: &'a [Vertex],
    /// The vertices that must wait for more placed neighbours than there are axes.
    pub needs: FxHashMap<Vertex, usize>,
    pub dimension: Dimension,
    pub ctx: &'a Context,
}

/// Steps under way, in a graph without the vertices that come last.
struct Growth<'a> {
    planner: &'a Planner<'a>,
    trunk: &'a Graph,
    neighbours: &'a [Vec<usize>],
    steps: Vec<Step>,
    placed: FxHashSet<Vertex>,
    /// The placed neighbours of each vertex that is not placed, and those vertices by their number, the latest first.
    pins: FxHashMap<Vertex, Vec<Vertex>>,
    waiting: BinaryHeap<(usize, usize, Vertex)>,
}

impl Planner<'_> {
    pub fn order(&self) -> Result<Vec<Step>> {
        let (trunk, last) = self.peeled();
        let neighbours = trunk.neighbours();
        let start = |first: Option<&Core>, seed: &[Vertex]| Growth::new(self, &trunk, &neighbours, first, seed);
        let (mut growth, mut first) = (None::<Growth>, None::<Core>);
        let (mut seed, mut reached) = (self.anchors.to_vec(), Vec::<FxHashSet<Vertex>>::new());
        for clique in trunk.cliques(self.dimension.axes().min(trunk.vertices().len())) {
            let most = growth.as_ref().map_or(0, |growth| growth.placed.len());
            if !self.anchors.is_empty() || most == trunk.vertices().len() {
                break;
            } else if !reached.iter().rev().take(MAX_BASES).any(|set| clique.iter().all(|vertex| set.contains(vertex)))
            {
                let other = start(None, &clique)?;
                reached.push(other.placed.clone());
                if other.placed.len() > most {
                    (growth, seed) = (Some(other), clique);
                }
            }
        }
        let mut growth = growth.map_or_else(|| start(None, &[]), Ok)?;
        while growth.placed.len() < trunk.vertices().len() {
            if let Some(core) = growth.attached_core()? {
                growth.add(core)?;
            } else {
                let core =
                    growth.wider_core(first.as_ref().map_or(&seed, |first| first.graph.vertices()), first.is_some())?;
                growth = start(Some(&core), &core.base)?;
                first = Some(core);
            }
        }
        Ok([growth.steps, last].concat())
    }

    /// The order that leaves all to the exact solver, if something can be pinned.
    pub fn all_at_once(&self) -> Option<Vec<Step>> {
        solve::ensure_few_variables(self.graph.vertices().len(), self.dimension).ok()?;
        let (core, neighbours) = (self.first_core(self.graph.clone())?, self.graph.neighbours());
        Growth::new(self, self.graph, &neighbours, Some(&core), &core.base).ok().map(|growth| growth.steps)
    }

    fn is_base(&self, pins: &[Vertex]) -> bool {
        self.lengths.is_none_or(|lengths| solve::is_simplex(pins, lengths))
    }

    fn is_anchor(&self, vertex: &Vertex) -> bool {
        self.anchors.binary_search(vertex).is_ok()
    }

    /// `graph` as a core on which all else rests. Its base is among the anchors, if there are any.
    fn first_core(&self, graph: Graph) -> Option<Core> {
        let is_first = |pins: &[Vertex]| self.anchors.is_empty() || pins.iter().all(|pin| self.is_anchor(pin));
        solve::best_pins(&graph, self.dimension, &|pins| is_first(pins) && self.is_base(pins))
            .map(|base| Core { graph, base })
    }

    /// The graph without vertices that have as many neighbours as there are axes, while there are any, and their steps.
    fn peeled(&self) -> (Graph, Vec<Step>) {
        let (neighbours, labels, axes) = (self.graph.neighbours(), self.graph.vertices(), self.dimension.axes());
        let (mut degrees, mut steps) = (Vec::from_iter(neighbours.iter().map(|others| Some(others.len()))), Vec::new());
        let mut waiting = Vec::from_iter(0..labels.len());
        while let Some(at) = waiting.pop() {
            if degrees[at] == Some(axes) && !self.is_anchor(&labels[at]) && !self.needs.contains_key(&labels[at]) {
                degrees[at] = None;
                let left = Vec::from_iter(neighbours[at].iter().copied().filter(|&other| degrees[other].is_some()));
                left.iter().for_each(|&other| degrees[other] = degrees[other].map(|degree| degree - 1));
                steps.push(Step::Apex { vertex: labels[at], pins: left.iter().map(|&other| labels[other]).collect() });
                waiting.extend(left);
            }
        }
        steps.reverse();
        let kept = labels.iter().zip(degrees).filter_map(|(&vertex, degree)| degree.and(Some(vertex)));
        (self.graph.induced(&Vec::from_iter(kept)), steps)
    }
}

impl<'a> Growth<'a> {
    /// What grows from the anchors or else the clique `seed`, and from a `first` core on those.
    fn new(
        planner: &'a Planner<'a>,
        trunk: &'a Graph,
        neighbours: &'a [Vec<usize>],
        first: Option<&Core>,
        seed: &[Vertex],
    ) -> Result<Self> {
        let (steps, placed, pins, waiting) = Default::default();
        let mut growth = Self { planner, trunk, neighbours, steps, placed, pins, waiting };
        if planner.anchors.is_empty() {
            seed.iter().for_each(|&vertex| growth.place_apex(vertex));
        } else {
            growth.steps.push(Step::Anchors);
            planner.anchors.iter().for_each(|&anchor| growth.place(anchor));
        }
        match first {
            Some(core) => growth.add(core.clone())?,
            None => growth.grow()?,
        }
        Ok(growth)
    }

    fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> + use<'a> {
        let labels = self.trunk.vertices();
        self.neighbours[self.trunk.index(vertex)].iter().map(|&other| labels[other])
    }

    fn place(&mut self, vertex: Vertex) {
        if self.placed.insert(vertex) {
            for other in self.neighbours(vertex).filter(|other| !self.placed.contains(other)) {
                let pins = self.pins.entry(other).or_default();
                pins.push(vertex);
                if pins.len() >= self.planner.needs.get(&other).copied().unwrap_or(self.planner.dimension.axes()) {
                    self.waiting.push((pins.len(), self.placed.len(), other));
                }
            }
        }
    }

    fn place_apex(&mut self, vertex: Vertex) {
        let pins = self.pins.remove(&vertex).into_iter().flatten().rev().collect();
        self.steps.push(Step::Apex { vertex, pins });
        self.place(vertex);
    }

    fn grow(&mut self) -> Result<()> {
        while let Some((.., vertex)) = self.waiting.pop() {
            self.planner.ctx.check()?;
            if !self.placed.contains(&vertex) {
                self.place_apex(vertex);
            }
        }
        Ok(())
    }

    fn add(&mut self, core: Core) -> Result<()> {
        core.graph.vertices().iter().for_each(|&vertex| self.place(vertex));
        self.steps.push(Step::Core(core));
        self.grow()
    }

    /// A core that has no placed vertices but a simplex, or but anchors.
    fn attached_core(&self) -> Result<Option<Core>> {
        let is_open = |vertex: &Vertex| !self.placed.contains(vertex);
        let border = self.placed.iter().copied().filter(|&vertex| self.neighbours(vertex).any(|other| is_open(&other)));
        let (border, planner) = (self.trunk.induced(&Vec::from_iter(border)), self.planner);
        for base in border.cliques(planner.dimension.axes()).filter(|base| planner.is_base(base)).take(MAX_BASES) {
            let on_anchors = base.iter().all(|pin| planner.is_anchor(pin));
            let graph = self.smallest(&base, &|vertex| is_open(vertex) || (on_anchors && planner.is_anchor(vertex)))?;
            // A first core is better solved on the base that suits it.
            if let Some(graph) = graph.filter(|_| self.placed.len() > base.len() || on_anchors) {
                return Ok(Some(Core { graph, base }));
            }
        }
        Ok(None)
    }

    /// A first core that has a vertex which is not placed. It holds the `earlier` one if it `has_earlier`, and else
    /// a simplex among those vertices.
    fn wider_core(&self, earlier: &[Vertex], has_earlier: bool) -> Result<Core> {
        let dimension = self.planner.dimension;
        let unpinned = || solve::unpinned(dimension);
        let kept = match has_earlier || self.planner.anchors.is_empty() {
            true => earlier.to_vec(),
            false => {
                let mut cliques = self.trunk.cliques(dimension.axes());
                cliques
                    .find(|pins| pins.iter().all(|pin| earlier.contains(pin)) && self.planner.is_base(pins))
                    .unwrap_or_default()
            }
        };
        if kept.is_empty() {
            return Err(unpinned());
        }
        let what = || format!("a rigid part {} that has no smaller one to build on", dimension.place());
        let graph = self.smallest(&kept, &|_| true)?;
        let graph = graph.ok_or_else(|| EngineError::limit(what(), format!("{NEARBY} vertices")))?;
        self.planner.first_core(graph).ok_or_else(unpinned)
    }

    /// A rigid subgraph on the `kept` vertices and on `allowed` ones, of which one is not placed and none can be
    /// spared.
    fn smallest(&self, kept: &[Vertex], allowed: &dyn Fn(&Vertex) -> bool) -> Result<Option<Graph>> {
        let (mut near, mut done) = (IndexSet::<Vertex>::from_iter(kept.iter().copied()), 0);
        while let Some(&vertex) = near.get_index(done).filter(|_| near.len() < NEARBY) {
            near.extend(self.neighbours(vertex).filter(allowed).take(NEARBY));
            done += 1;
        }
        let rigid_part = |vertices: Vec<Vertex>| {
            let parts = self.planner.dimension.rigid_components(&self.trunk.induced(&vertices), self.planner.ctx)?;
            Result::Ok(parts.into_iter().find(|part| {
                kept.iter().all(|&vertex| part.has_vertex(vertex))
                    && part.vertices().iter().any(|vertex| !self.placed.contains(vertex))
            }))
        };
        let Some(mut best) = rigid_part(near.iter().copied().collect())? else { return Ok(None) };
        for vertex in near.into_iter().skip(kept.len()).rev() {
            if best.has_vertex(vertex) {
                let rest = best.vertices().iter().copied().filter(|&other| other != vertex).collect();
                best = rigid_part(rest)?.unwrap_or(best);
            }
        }
        Ok(Some(best))
    }
}
