//! The search through the real choices of an order, depth first.
//!
//! As in the plane, a failure leads straight back to the last choice that it depends on. That is found by replacing the
//! vertex that was placed last by its pins, until only a simplex of given lengths is left, which has one shape.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::metric::{Metric, Vector};
use super::moves::{Move, State};
use super::order::Step;
use super::solution::Solution;
use crate::base::Context;
use crate::cache::Cache;
use crate::distance::conflict::{Conflict, NEAR};
use crate::distance::error::{DistanceError, Result, Size, VertexList};
use crate::distance::framework::{Explorer, Framework, Next};
use crate::distance::size::{self, Fork, Probe};
use crate::distance::solve::Lengths;
use crate::graph::{Edge, Graph, Vertex};
use crate::numeric::Reals;

/// After this many steps, the search shows that it is at work.
const QUIET_STEPS: u64 = 4096;

/// A step on the way to the present state.
struct Level {
    moves: Vec<Move>,
    taken: usize,
    /// Whether there was a choice before the checks.
    is_branching: bool,
    /// The earlier steps that are to blame for the moves that have failed.
    conflict: Conflict,
    /// How many numbers there were once the moves were checked, and until then 0.
    numbers: usize,
}

/// What a step must meet, beside the lengths that it is made from.
enum Check<'a> {
    Length(Edge),
    Orientation(&'a [Vertex]),
}

pub struct Search<'a> {
    state: State<'a>,
    order: &'a [Step],
    /// With edges between the anchors.
    graph: &'a Graph,
    placed_at: FxHashMap<Vertex, usize>,
    checks: BTreeMap<usize, Vec<Check<'a>>>,
    levels: Vec<Level>,
    /// The real solutions of the core at each step that has been reached.
    solved: FxHashMap<usize, Rc<[Solution]>>,
    /// The first step that has changed since the last placement.
    changed: usize,
    /// The last step that has failed.
    furthest: usize,
    /// A vertex that its pins, which are so many, leave free, although later ones might hold it.
    pub loose: Option<(Vertex, usize)>,
}

impl<'a> Search<'a> {
    /// `lengths` are those of the framework, and those between its anchors if they are rational.
    pub fn new(
        framework: &'a Framework,
        order: &'a [Step],
        graph: &'a Graph,
        lengths: &'a Lengths,
        cache: &'a Cache,
        ctx: &'a Context,
    ) -> Self {
        let mut placed_at = FxHashMap::default();
        for (at, step) in order.iter().enumerate() {
            let vertices = match step {
                Step::Anchors => framework.setting.anchors.keys().copied().collect(),
                Step::Apex { vertex, .. } => vec![*vertex],
                Step::Core(core) => core.graph.vertices().to_vec(),
            };
            vertices.into_iter().for_each(|vertex| _ = placed_at.entry(vertex).or_insert(at));
        }
        let last = |vertices: &[Vertex]| vertices.iter().map(|vertex| placed_at[vertex]).max().unwrap_or(0);
        let mut checks = BTreeMap::<usize, Vec<Check>>::new();
        for corners in framework.setting.oriented.iter().flatten() {
            checks.entry(last(corners)).or_default().push(Check::Orientation(corners));
        }
        for &edge in framework.lengths.keys() {
            let at = last(&<[_; 2]>::from(edge.ends()));
            match &order[at] {
                Step::Apex { .. } => {}
                Step::Core(core) if core.graph.contains(edge) => {}
                _ => checks.entry(at).or_default().push(Check::Length(edge)),
            }
        }
        let metric = Metric::new(framework.setting.dimension.axes(), framework.bits(), ctx);
        let state = State {
            framework,
            lengths,
            metric,
            points: FxHashMap::default(),
            free: Default::default(),
            open: 0,
            cache,
            ctx,
        };
        let (levels, solved) = Default::default();
        Self { state, order, graph, placed_at, checks, levels, solved, changed: 0, furthest: 0, loose: None }
    }

    /// The digits to which some number was taken for zero, if one was.
    pub fn zero(&self) -> Option<u64> {
        self.state.metric.zero
    }

    /// The earlier vertices that the moves of a step are made from.
    fn pins(&self, step: usize) -> Vec<Vertex> {
        match &self.order[step] {
            Step::Anchors => Vec::new(),
            Step::Apex { pins, .. } => pins.clone(),
            Step::Core(core) => core.graph.vertices().iter().copied().filter(|v| self.placed_at[v] < step).collect(),
        }
    }

    /// Adds a level for the next step, with the moves that pass its checks.
    fn open(&mut self) -> Result<()> {
        self.state.ctx.check()?;
        let now = self.levels.len();
        self.state.open = self.levels.last().map_or(0, |level| level.moves[level.taken].open);
        let moves = match &self.order[now] {
            Step::Anchors => vec![self.state.anchors()?],
            Step::Apex { vertex, pins } => self.state.apex(*vertex, pins)?,
            Step::Core(core) => {
                let solutions = match self.solved.get(&now) {
                    Some(known) => known.clone(),
                    None => self.state.solve(core, self.graph)?.into(),
                };
                self.solved.insert(now, solutions.clone());
                self.state.core(core, &solutions, &self.pins(now))?
            }
        };
        if let (Step::Apex { vertex, pins }, [Move { is_free: true, .. }]) = (&self.order[now], &moves[..])
            && self.graph.edges().iter().filter(|edge| edge.meets(*vertex)).count() > pins.len()
        {
            self.loose = Some((*vertex, pins.len()));
            return Err(DistanceError::PartFlexes(VertexList(vec![*vertex])));
        }
        let (is_branching, conflict) = (moves.len() > 1, Conflict::default());
        self.levels.push(Level { moves: Vec::new(), taken: 0, is_branching, conflict, numbers: 0 });
        for candidate in moves {
            self.state.apply(&candidate);
            match self.failed_check(now)? {
                None => self.levels[now].moves.push(candidate),
                Some(vertices) => {
                    let conflict = self.blame(&vertices, NEAR);
                    self.levels[now].conflict.merge(conflict);
                }
            }
        }
        self.levels[now].numbers = self.state.metric.reals.len();
        Ok(())
    }

    /// The vertices of the first check of a step that does not hold. A vertex that is free passes any.
    fn failed_check(&mut self, step: usize) -> Result<Option<Vec<Vertex>>> {
        for check in self.checks.get(&step).into_iter().flatten() {
            let State { framework, metric, points, .. } = &mut self.state;
            let (vertices, holds) = match *check {
                Check::Length(edge) => {
                    let (a, b) = edge.ends();
                    let holds = metric.vanishes(|metric| {
                        let found = metric.squared_distance(&points[&a], &points[&b]);
                        let given = metric.reals.fraction(framework.lengths[&edge].clone());
                        metric.reals.sub(found, given)
                    });
                    (vec![a, b], holds?)
                }
                Check::Orientation(corners) => {
                    let side = |corner: &Vertex| metric.offset(&points[&corners[0]], &points[corner]);
                    let sides: Vec<Vector> = corners[1..].iter().map(side).collect();
                    let volume = metric.determinant(&sides);
                    (corners.to_vec(), metric.sign(volume)? == Sign::Plus)
                }
            };
            if !holds && !vertices.iter().any(|vertex| self.state.free.contains(vertex)) {
                return Ok(Some(vertices));
            }
        }
        Ok(None)
    }

    fn take(&mut self, index: usize) {
        let now = self.levels.len() - 1;
        self.levels[now].taken = index;
        self.state.apply(&self.levels[now].moves[index]);
        self.state.metric.reals.truncate(self.levels[now].numbers);
        self.changed = self.changed.min(now);
    }

    /// The choices that the shape of `vertices` depends on. Past `allowance` steps, some more are named.
    fn blame(&self, vertices: &[Vertex], allowance: usize) -> Conflict {
        let dated = |vertex: &Vertex| (self.placed_at[vertex], *vertex);
        let (mut left, mut conflict) = (BTreeSet::from_iter(vertices.iter().map(dated)), Conflict::default());
        for undone in 0.. {
            let Some(&(step, _)) = left.last() else { break };
            // Until a step has been taken, its lengths may be the ones in doubt.
            let is_simplex = left.len() <= self.state.metric.units.len()
                && self.levels[step].numbers > 0
                && left.iter().all(|a| left.range(..a).all(|b| self.graph.joins(a.1, b.1)));
            if is_simplex {
                break;
            } else if undone == allowance {
                conflict.merge(Conflict::all_before(step + 1));
                break;
            }
            conflict.extend(self.levels[step].is_branching.then_some(step));
            while left.last().is_some_and(|entry| entry.0 == step) {
                left.pop_last();
            }
            left.extend(self.pins(step).iter().map(dated));
        }
        conflict
    }

    /// Drops the last level, whose moves have all failed, and gives the steps that are to blame.
    fn exhaust(&mut self) -> Conflict {
        let mut conflict = self.levels.pop().map(|level| level.conflict).unwrap_or_default();
        let step = self.levels.len();
        if !conflict.has_all_before(step) {
            conflict.merge(self.blame(&self.pins(step), NEAR));
        }
        conflict
    }
}

impl Probe for Search<'_> {
    fn retreat(&mut self, depth: usize) {
        self.levels.truncate(depth);
        self.state.metric.reals.truncate(self.levels.last().map_or(Reals::CONSTANTS, |level| level.numbers));
    }

    fn advance(&mut self, pick: &mut dyn FnMut(usize) -> usize) -> Result<usize> {
        self.open()?;
        let count = self.levels.last().map_or(0, |level| level.moves.len());
        match count {
            0 => self.furthest = self.furthest.max(self.levels.len() - 1),
            _ => self.take(pick(count)),
        }
        Ok(count)
    }
}

impl Explorer for Search<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut dyn Explorer) -> Result<Next>) -> Result<()> {
        self.retreat(0);
        for steps in 0.. {
            if steps == QUIET_STEPS {
                self.state.ctx.phase("searching for placements", 0);
            }
            let mut conflict = if self.levels.len() < self.order.len() {
                if self.advance(&mut |_| 0)? > 0 {
                    continue;
                }
                self.exhaust()
            } else if self.levels.iter().any(|level| level.moves[level.taken].is_free) {
                return Err(DistanceError::Flexes);
            } else {
                let next = visit(self)?;
                self.changed = self.levels.len();
                match next {
                    Next::Nothing => break,
                    Next::Any => Conflict::all_before(self.levels.len()),
                    Next::OtherShape(vertices) => self.blame(&vertices, usize::MAX),
                }
            };
            // The last step in the conflict that has another move goes on with it.
            loop {
                let Some(step) = conflict.pop_before(self.levels.len()) else { return Ok(()) };
                self.levels.truncate(step + 1);
                let Level { moves, taken, conflict: own, .. } = &mut self.levels[step];
                own.merge(conflict);
                if let Some(next) = Some(*taken + 1).filter(|&next| next < moves.len()) {
                    break self.take(next);
                }
                conflict = self.exhaust();
            }
        }
        Ok(())
    }

    fn update(&mut self, points: &mut [(Vertex, Vec<BigRational>)]) -> Result<()> {
        let (placed_at, changed) = (&self.placed_at, self.changed);
        Ok(self.state.write_points(points, &|vertex| placed_at[&vertex] >= changed)?)
    }

    fn distance(&mut self, ends: [Vertex; 2], digits: usize) -> Result<BigRational> {
        Ok(self.state.distance(ends, digits)?)
    }

    fn excess(&mut self, most: usize, vertices: Option<&[Vertex]>) -> Result<Option<Size>> {
        let State { framework, lengths, cache, ctx, .. } = self.state;
        let mut probe = Search {
            solved: self.solved.clone(),
            ..Search::new(framework, self.order, self.graph, lengths, cache, ctx)
        };
        let forks = self.levels.iter().map(|level| Fork { taken: level.taken, moves: level.moves.len() });
        let counted = vertices.map(|vertices| self.blame(vertices, usize::MAX));
        let size = size::excess(&mut probe, &Vec::from_iter(forks), counted, most);
        self.loose = probe.loose;
        size
    }

    fn obstacle(&self) -> Vec<Vertex> {
        let placed = self.placed_at.iter().filter(|(_, step)| **step == self.furthest).map(|(&vertex, _)| vertex);
        let mut obstacle = Vec::from_iter(placed);
        obstacle.sort_unstable();
        obstacle.extend(self.pins(self.furthest));
        obstacle
    }
}
