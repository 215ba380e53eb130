//! An order in which a rigid graph can be built from small rigid steps. It knows no lengths.
//!
//! A *body* is a rigid part with coordinates of its own. One starts as a bar, the anchors or a core, and grows by ruler
//! and compass and by taking in other bodies. A *core* is a smallest rigid set of bars and bodies that no such step
//! builds. This is a decomposition-recombination plan (Hoffmann, Lomonosov and Sitharam, 2001). Every edge is either
//! used by a step, or checked at the first step that has both its ends.

mod growth;
mod smallest;

use rustc_hash::FxHashMap;

use crate::base::{Context, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

/// A body, by the order in which they start.
pub type BodyId = usize;

/// What holds some vertices rigidly together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Bar(Edge),
    Body(BodyId),
}

impl Part {
    pub fn bar(self) -> Option<Edge> {
        if let Self::Bar(edge) = self { Some(edge) } else { None }
    }

    pub fn body(self) -> Option<BodyId> {
        if let Self::Body(body) = self { Some(body) } else { None }
    }
}

/// A part of a core, with the vertices at which it meets the others.
#[derive(Clone, Debug)]
pub struct Link {
    pub part: Part,
    pub pins: Vec<Vertex>,
}

/// A part that turns about a vertex which has its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub part: Part,
    pub pin: Vertex,
}

#[derive(Debug)]
pub enum Action {
    /// A body starts with this bar.
    Bar(Edge),
    /// A body starts with the anchors.
    Anchors,
    /// A body starts with the pins of these links, which are minimally rigid.
    Core(Vec<Link>),
    /// A body starts with the pins of these links, as the exact solver places them.
    Exact(Vec<Link>),
    /// `apex` goes where the circles of two arms meet.
    Dyad { apex: Vertex, arms: [Arm; 2] },
    /// The `guest` moves onto its `shared` vertices, of which the first `settled` are known to fit.
    Glue { guest: BodyId, shared: Vec<Vertex>, settled: usize },
}

#[derive(Debug)]
pub struct Step {
    pub body: BodyId,
    pub action: Action,
    /// The vertices that the body gains.
    pub placed: Vec<Vertex>,
    /// The further edges that then have both ends in it.
    pub checks: Vec<Edge>,
}

#[derive(Default)]
pub struct Body {
    pub vertices: Vec<Vertex>,
    /// The step that gives each vertex its place in this body.
    pub placed_at: FxHashMap<Vertex, usize>,
    /// The step at which another body takes this one in.
    glued_at: Option<usize>,
}

/// How much of a graph is left to the exact solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exactly {
    Nothing,
    /// All but the vertices that can be added last, by two bars each.
    Trunk,
    Everything,
}

#[derive(Default)]
pub struct Construction {
    /// The body of the last step is the whole graph.
    pub steps: Vec<Step>,
    pub bodies: Vec<Body>,
    /// The step that uses or checks each edge.
    met_at: FxHashMap<Edge, usize>,
}

impl Construction {
    /// An order for `graph`, which must be rigid once the `anchors` are one body, unless everything is solved exactly.
    pub fn new(graph: &Graph, anchors: &[Vertex], exactly: Exactly, ctx: &Context) -> Result<Self> {
        Ok(growth::construct(graph, anchors, exactly, ctx)?.just_in_time())
    }

    /// The same steps, with each body built just before it is first needed, so that its choices are checked at once.
    fn just_in_time(mut self) -> Self {
        let (mut latest, mut needs) = (vec![None; self.bodies.len()], Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            let parts = match &step.action {
                Action::Core(links) | Action::Exact(links) => links.iter().map(|link| link.part).collect(),
                Action::Dyad { arms, .. } => vec![arms[0].part, arms[1].part],
                Action::Glue { guest, .. } => vec![Part::Body(*guest)],
                Action::Bar(_) | Action::Anchors => Vec::new(),
            };
            let others = parts.into_iter().filter_map(Part::body);
            let mut bodies: Vec<BodyId> = others.chain([step.body]).collect();
            // The largest is taken from the end first.
            bodies.sort_by_key(|&body| self.bodies[body].vertices.len());
            needs.push(Vec::from_iter(bodies.into_iter().filter_map(|body| latest[body])));
            latest[step.body] = Some(index);
        }
        let (mut positions, mut waiting) =
            (vec![None; self.steps.len()], Vec::from_iter(self.steps.len().checked_sub(1)));
        let mut done = 0..;
        while let Some(&step) = waiting.last() {
            match needs[step].pop() {
                Some(earlier) => waiting.push(earlier),
                None => {
                    positions[step] = positions[step].or_else(|| done.next());
                    waiting.pop();
                }
            }
        }
        let position = |step: usize| positions[step].expect("the last step needs all others");
        let dates = self.bodies.iter_mut().flat_map(|body| body.placed_at.values_mut().chain(&mut body.glued_at));
        dates.chain(self.met_at.values_mut()).for_each(|step| *step = position(*step));
        let mut steps: Vec<(usize, Step)> = self.steps.into_iter().enumerate().collect();
        steps.sort_by_key(|(step, _)| position(*step));
        Self { steps: steps.into_iter().map(|(_, step)| step).collect(), ..self }
    }

    /// The body that is the whole graph in the end.
    pub fn root(&self) -> BodyId {
        self.steps.last().map_or(0, |step| step.body)
    }

    /// The edge between `ends`, if `body` is known to have its length before the step `before`.
    pub fn bar_in(&self, body: BodyId, [a, b]: [Vertex; 2], before: usize) -> Option<Edge> {
        let edge = Edge::new(a, b).ok()?;
        let mut since = *self.met_at.get(&edge)?;
        while self.steps[since].body != body {
            since = self.bodies[self.steps[since].body].glued_at?;
        }
        (since < before).then_some(edge)
    }

    /// The first step at which some body has all of `vertices`.
    pub fn first_with(&self, vertices: &[Vertex]) -> Option<usize> {
        let completed = |body: &Body| vertices.iter().try_fold(0, |last, v| Some(last.max(*body.placed_at.get(v)?)));
        self.bodies.iter().filter_map(completed).min()
    }
}

/// A minimally rigid graph on `pins`: the first two are joined to each other, and to all the rest.
pub fn fan(pins: &[Vertex]) -> impl Iterator<Item = Edge> {
    super::framework::spokes(pins, Dimension::PLANE)
}

/// The vertices of `links`, ascending.
pub fn joints(links: &[Link]) -> Vec<Vertex> {
    let mut joints: Vec<Vertex> = links.iter().flat_map(|link| &link.pins).copied().collect();
    joints.sort_unstable();
    joints.dedup();
    joints
}
