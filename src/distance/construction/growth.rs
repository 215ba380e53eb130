//! Finds a construction: bodies grow as far as ruler and compass go, and a core is sought only when none can.
//!
//! The order is chosen so that wrong choices show early. The vertex with the most arms comes first, since with three
//! or more, one of its two places mostly fails at once. Vertices that nothing else depends on come last.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, Arm, Body, BodyId, Construction, Exactly, Link, Part, Step, joints, smallest};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph, Vertex};

/// A free choice is the best among this many of the vertices reached last, which keeps it near the one before.
const CANDIDATES: usize = 64;
/// The two arms of a dyad are the best among this many of its last. As many more than two still make it go first.
const ARMS: usize = 6;

struct Planner<'a> {
    plan: Construction,
    neighbours: FxHashMap<Vertex, Vec<Vertex>>,
    /// How many edges at each vertex no step has met.
    unmet: FxHashMap<Vertex, usize>,
    /// The bodies that hold each vertex, and that no other has taken in.
    owners: FxHashMap<Vertex, Vec<BodyId>>,
    /// The body of the anchors, whose coordinates must be those of the result.
    ground: Option<BodyId>,
    ctx: &'a Context,
}

/// What a growing body has reached.
#[derive(Default)]
struct Frontier {
    arms: FxHashMap<Vertex, Vec<Arm>>,
    /// The vertices that have come to have two arms, and by their number those with more. Some have been placed since.
    held: Vec<Vertex>,
    overheld: [Vec<Vertex>; ARMS],
    /// How many vertices it shares with other bodies, and those with which it shares two.
    shared: FxHashMap<BodyId, usize>,
    overlapping: Vec<BodyId>,
    /// How many of its vertices have been taken into account.
    seen: usize,
}

fn bar(a: Vertex, b: Vertex) -> Edge {
    Edge::new(a, b).expect("neighbours differ")
}

fn ends(edge: Edge) -> Vec<Vertex> {
    vec![edge.ends().0, edge.ends().1]
}

pub fn construct(graph: &Graph, anchors: &[Vertex], exactly: Exactly, ctx: &Context) -> Result<Construction> {
    let mut neighbours: FxHashMap<Vertex, Vec<Vertex>> = graph.vertices().iter().map(|&v| (v, Vec::new())).collect();
    for (a, b) in graph.edges().iter().flat_map(|edge| [edge.ends(), (edge.ends().1, edge.ends().0)]) {
        neighbours.entry(a).or_default().push(b);
    }
    // The first edge fixes the frame of the result, which is cheapest if it is not moved.
    let kept = if anchors.is_empty() { graph.edges().first().map(|&edge| ends(edge)) } else { Some(anchors.to_vec()) };
    let dangling = match exactly {
        Exactly::Everything => Vec::new(),
        _ => peel(graph.vertices(), &mut neighbours, &kept.into_iter().flatten().collect()),
    };
    let is_kept = |edge: &Edge| ends(*edge).iter().all(|end| neighbours.contains_key(end));
    let mut bars: Vec<Edge> = graph.edges().iter().copied().filter(is_kept).collect();
    let unmet = neighbours.iter().map(|(&v, neighbours)| (v, neighbours.len())).collect();
    let (plan, owners) = Default::default();
    let mut planner = Planner { plan, neighbours, unmet, owners, ground: None, ctx };
    let mut root = 0;
    if !anchors.is_empty() {
        planner.ground = Some(planner.start(Action::Anchors, anchors.to_vec(), &[]));
    }
    if exactly != Exactly::Nothing {
        let links = planner.links(&mut bars);
        root = planner.join(links, Action::Exact)?;
    } else {
        if let Some(ground) = planner.ground {
            planner.grow(ground)?;
        }
        // Where edges are dense, choices are checked soonest.
        let mut seeds = bars.clone();
        seeds.sort_by_cached_key(|edge| Reverse(planner.unmet[&edge.ends().0].min(planner.unmet[&edge.ends().1])));
        for seed in seeds {
            ctx.check()?;
            if planner.is_in_free_triangle(seed) || (bars.len() == 1 && anchors.is_empty()) {
                let body = planner.start(Action::Bar(seed), ends(seed), &[seed]);
                root = planner.grow(body)?;
            }
        }
        while let Some(core) = smallest::core(planner.links(&mut bars), ctx)? {
            root = planner.join(core, Action::Core)?;
        }
    }
    for (apex, pins) in dangling.into_iter().rev() {
        let edges = pins.map(|pin| bar(apex, pin));
        let arms = [0, 1].map(|at| Arm { part: Part::Bar(edges[at]), pin: pins[at] });
        planner.push(planner.ground.unwrap_or(root), Action::Dyad { apex, arms }, vec![apex], &edges);
    }
    Ok(planner.plan)
}

/// Removes vertices of degree 2 that are not `kept`, while there are any, and gives each with its last neighbours.
fn peel(
    vertices: &[Vertex],
    neighbours: &mut FxHashMap<Vertex, Vec<Vertex>>,
    kept: &FxHashSet<Vertex>,
) -> Vec<(Vertex, [Vertex; 2])> {
    let mut degrees: FxHashMap<Vertex, usize> = neighbours.iter().map(|(&v, others)| (v, others.len())).collect();
    let (mut peeled, mut waiting) = (Vec::new(), vertices.to_vec());
    while let Some(vertex) = waiting.pop() {
        if degrees.get(&vertex) == Some(&2) && !kept.contains(&vertex) {
            degrees.remove(&vertex);
            let left = neighbours.remove(&vertex).into_iter().flatten().filter(|other| degrees.contains_key(other));
            let pins = <[Vertex; 2]>::try_from(Vec::from_iter(left)).expect("the degree is 2");
            pins.iter().for_each(|&pin| _ = degrees.entry(pin).and_modify(|degree| *degree -= 1));
            waiting.extend(pins);
            peeled.push((vertex, pins));
        }
    }
    neighbours.values_mut().for_each(|others| others.retain(|other| degrees.contains_key(other)));
    peeled
}

impl Planner<'_> {
    fn holds(&self, body: BodyId, vertex: Vertex) -> bool {
        self.plan.bodies[body].placed_at.contains_key(&vertex)
    }

    /// The far ends of the edges at `vertex` that no step has met.
    fn free_neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let all = self.neighbours.get(&vertex).filter(|_| self.unmet[&vertex] > 0).into_iter().flatten().copied();
        all.filter(move |&other| !self.plan.met_at.contains_key(&bar(vertex, other)))
    }

    fn is_in_free_triangle(&self, edge: Edge) -> bool {
        let mut pair = ends(edge);
        pair.sort_by_key(|end| self.neighbours[end].len());
        let closes = |third: Vertex| {
            self.neighbours[&pair[1]].binary_search(&third).is_ok()
                && !self.plan.met_at.contains_key(&bar(pair[1], third))
        };
        !self.plan.met_at.contains_key(&edge) && self.free_neighbours(pair[0]).any(closes)
    }

    /// The bodies and the free ones of `bars`, which loses the others.
    fn links(&self, bars: &mut Vec<Edge>) -> Vec<Link> {
        bars.retain(|edge| !self.plan.met_at.contains_key(edge));
        let bodies = self.plan.bodies.iter().enumerate().filter(|(_, body)| body.glued_at.is_none());
        let bodies = bodies.map(|(id, body)| Link { part: Part::Body(id), pins: body.vertices.clone() });
        bodies.chain(bars.iter().map(|&edge| Link { part: Part::Bar(edge), pins: ends(edge) })).collect()
    }

    fn start(&mut self, action: Action, placed: Vec<Vertex>, used: &[Edge]) -> BodyId {
        self.plan.bodies.push(Body::default());
        self.push(self.plan.bodies.len() - 1, action, placed, used);
        self.plan.bodies.len() - 1
    }

    fn meet(&mut self, edge: Edge) {
        self.plan.met_at.insert(edge, self.plan.steps.len());
        for end in <[Vertex; 2]>::from(edge.ends()) {
            self.unmet.entry(end).and_modify(|count| *count = count.saturating_sub(1));
        }
    }

    /// Adds a step that places some vertices by the `used` edges, and checks all others that it can.
    fn push(&mut self, body: BodyId, action: Action, placed: Vec<Vertex>, used: &[Edge]) {
        used.iter().for_each(|&edge| self.meet(edge));
        let mut checks = Vec::new();
        for &vertex in &placed {
            let inside = self.free_neighbours(vertex).filter(|&other| self.holds(body, other));
            checks.extend(inside.map(|other| bar(vertex, other)));
            self.plan.bodies[body].vertices.push(vertex);
            self.plan.bodies[body].placed_at.insert(vertex, self.plan.steps.len());
            self.owners.entry(vertex).or_default().push(body);
        }
        checks.iter().for_each(|&edge| self.meet(edge));
        self.plan.steps.push(Step { body, action, placed, checks });
    }

    /// Moves the smaller of two bodies into the other, which it gives. They are known to agree on `settled`.
    fn glue(&mut self, mut pair: [BodyId; 2], settled: &[Vertex]) -> BodyId {
        pair.sort_by_key(|&body| Reverse((Some(body) == self.ground, self.plan.bodies[body].vertices.len())));
        let [host, guest] = pair;
        let (mut shared, mut moved) = (settled.to_vec(), Vec::new());
        for vertex in self.plan.bodies[guest].vertices.clone() {
            self.owners.entry(vertex).or_default().retain(|&owner| owner != guest);
            if !self.holds(host, vertex) {
                moved.push(vertex);
            } else if !settled.contains(&vertex) {
                shared.push(vertex);
            }
        }
        self.plan.bodies[guest].glued_at = Some(self.plan.steps.len());
        self.push(host, Action::Glue { guest, shared, settled: settled.len() }, moved, &[]);
        host
    }

    /// Makes one body of `links`, and lets it grow.
    fn join(&mut self, links: Vec<Link>, action: fn(Vec<Link>) -> Action) -> Result<BodyId> {
        let bars = links.iter().filter_map(|link| link.part.bar());
        let mut body = self.start(action(links.clone()), joints(&links), &Vec::from_iter(bars));
        let mut glued = FxHashSet::default();
        for link in &links {
            if let Part::Body(member) = link.part
                && glued.insert(member)
            {
                body = self.glue([member, body], &link.pins);
            }
        }
        self.grow(body)
    }

    /// Lets `body` grow while it can, and gives the body that it is then part of.
    fn grow(&mut self, mut body: BodyId) -> Result<BodyId> {
        let mut frontier = Frontier::default();
        loop {
            self.ctx.check()?;
            self.survey(body, &mut frontier);
            let before = body;
            if let Some(other) = frontier.overlapping.pop() {
                if self.plan.bodies[other].glued_at.is_none() {
                    body = self.glue([body, other], &[]);
                }
            } else if let Some(apex) = self.next_apex(body, &mut frontier) {
                let arms = self.best_arms(&frontier.arms[&apex]).1;
                frontier.arms.remove(&apex);
                let bars = arms.iter().filter_map(|arm| arm.part.bar());
                self.push(body, Action::Dyad { apex, arms }, vec![apex], &Vec::from_iter(bars));
                for arm in arms {
                    if let Part::Body(member) = arm.part {
                        body = self.glue([body, member], &[arm.pin, apex]);
                    }
                }
            } else {
                return Ok(body);
            }
            if body != before {
                frontier = Frontier::default();
            }
        }
    }

    /// Adds what the new vertices of `body` reach.
    fn survey(&self, body: BodyId, frontier: &mut Frontier) {
        let vertices = &self.plan.bodies[body].vertices;
        for &pin in &vertices[std::mem::replace(&mut frontier.seen, vertices.len())..] {
            for other in self.free_neighbours(pin) {
                frontier.reach(other, Arm { part: Part::Bar(bar(pin, other)), pin });
            }
            for &other in self.owners[&pin].iter().filter(|&&other| other != body) {
                match *frontier.shared.entry(other).and_modify(|count| *count += 1).or_insert(1) {
                    1 => {
                        let joints = self.plan.bodies[other].vertices.iter().filter(|&&vertex| vertex != pin);
                        joints.for_each(|&joint| frontier.reach(joint, Arm { part: Part::Body(other), pin }));
                    }
                    2 => frontier.overlapping.push(other),
                    _ => {}
                }
            }
        }
    }

    /// The vertex to place next, if ruler and compass reach any.
    fn next_apex(&self, body: BodyId, frontier: &mut Frontier) -> Option<Vertex> {
        let is_open = |vertex: &Vertex| !self.holds(body, *vertex);
        if let Some(vertex) = std::iter::from_fn(|| frontier.overheld.iter_mut().rev().find_map(Vec::pop)).find(is_open)
        {
            return Some(vertex);
        }
        let recent: Vec<Vertex> = std::iter::from_fn(|| frontier.held.pop()).filter(is_open).take(CANDIDATES).collect();
        frontier.held.extend(recent.iter().rev());
        // Best is a vertex that gives another its third arm, or else one that helps to close a ring around a pin.
        recent.into_iter().min_by_key(|&vertex| {
            let arms = |other: Vertex| frontier.arms.get(&other).filter(|_| is_open(&other)).map_or(0, Vec::len);
            let (is_apart, pair) = self.best_arms(&frontier.arms[&vertex]);
            let unmet = self.unmet[&pair[0].pin].min(self.unmet[&pair[1].pin]);
            (Reverse(self.free_neighbours(vertex).take(CANDIDATES).map(arms).max()), is_apart, unmet)
        })
    }

    /// Two of `arms`, if possible with a bar between their pins, which then cannot coincide. Tells if there is none.
    fn best_arms(&self, arms: &[Arm]) -> (bool, [Arm; 2]) {
        let recent = &arms[arms.len().saturating_sub(ARMS)..];
        let pairs = (1..recent.len()).rev().flat_map(|b| (0..b).rev().map(move |a| [recent[a], recent[b]]));
        let is_apart =
            |[a, b]: [Arm; 2]| !Edge::new(a.pin, b.pin).is_ok_and(|edge| self.plan.met_at.contains_key(&edge));
        pairs.map(|pair| (is_apart(pair), pair)).min_by_key(|pair| pair.0).expect("the vertex has two arms")
    }
}

impl Frontier {
    fn reach(&mut self, vertex: Vertex, arm: Arm) {
        let arms = self.arms.entry(vertex).or_default();
        // Two parts that turn about the same pin hold a vertex no better than one.
        if arms.last().is_none_or(|last| last.pin != arm.pin) {
            arms.push(arm);
            match arms.len() {
                1 => {}
                2 => self.held.push(vertex),
                count => self.overheld.get_mut(count - 3).into_iter().for_each(|list| list.push(vertex)),
            }
        }
    }
}
