//! The search through a construction's real choices in the plane, depth first.
//!
//! Each step offers the places that its lengths allow, less those that a further length or an orientation rules out
//! (branch and prune: Lavor, Liberti, Maculan and Mucherino, 2012). When a step has none, the search returns straight
//! to the last choice that the failure depends on (conflict-directed backjumping: Prosser, 1993). Of two mirror images
//! only one is followed, unless they are to be told apart.

mod coordinates;
mod cores;
mod exact;
mod measure;
mod moves;
mod support;

use std::collections::BTreeMap;

use num_bigint::Sign;
use num_rational::BigRational;

use super::conflict::{Conflict, NEAR};
use super::construction::{Arm, BodyId, Construction};
use super::error::{DistanceError, Result, Size, VertexList};
use super::framework::{Explorer, Framework, Next};
use super::geometry::{Point, Shape};
use super::size::{self, Fork, Probe};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::Vertex;
use crate::numeric::{Number, Reals};
use measure::Measure;
use support::Group;

/// The steps that are tried between two reports of progress, and the units in which that is given.
const STEPS_PER_REPORT: u64 = 4096;
const WHOLE: f64 = 1e9;

/// What a step has chosen, in terms that no frame enters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Choice {
    Start,
    /// The side of the line from the first arm's pin to that of this arm.
    Side(Sign, Arm),
    /// The position among the solutions of a core.
    Solution(usize),
    /// The two vertices by which a body was moved.
    Pins([Vertex; 2]),
    /// Something can turn freely here, and has been left at an arbitrary angle.
    Arbitrary,
}

/// One way to take a step.
#[derive(Clone)]
struct Move {
    choice: Choice,
    /// The unit of the body, if it starts here.
    unit: Option<Number>,
    /// The places of the step's vertices.
    points: Vec<Point<Number>>,
    /// Whether it is its own mirror image, if all earlier moves are.
    is_flat: bool,
}

/// A step on the way to the present state.
struct Level {
    moves: Vec<Move>,
    /// The move that is taken, and its choice.
    taken: usize,
    choice: Choice,
    /// Whether other choices were open before the checks.
    is_branching: bool,
    /// Whether all moves up to here are flat, so that the mirror image of what follows need not be searched.
    is_flat: bool,
    /// What the set of moves depends on.
    inputs: Vec<Group>,
    /// The earlier steps that are to blame for the moves that have failed.
    conflict: Conflict,
    /// How many numbers there were once the moves were known.
    numbers: usize,
}

/// What a search has relied on without a proof.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Unproved {
    /// Some number was taken for zero, since it vanishes to so many digits.
    pub zero: Option<u64>,
    /// The number of a core's solutions was found modulo primes.
    pub completeness: bool,
}

pub struct Search<'a> {
    framework: &'a Framework,
    plan: &'a Construction,
    /// The oriented triples that each step completes.
    triples: BTreeMap<usize, Vec<[Vertex; 3]>>,
    reals: Reals<'a>,
    shapes: Vec<Shape<Number>>,
    levels: Vec<Level>,
    cores: cores::Solved,
    /// The first step that has changed since the last placement.
    changed: usize,
    pub unproved: Unproved,
    /// Whether a choice was left out because it is not real.
    pub has_left_complex: bool,
    /// The last step that has failed, with the vertices that it failed on.
    furthest: (usize, Vec<Vertex>),
    cache: &'a Cache,
    ctx: &'a Context,
}

impl<'a> Search<'a> {
    pub fn new(framework: &'a Framework, plan: &'a Construction, cache: &'a Cache, ctx: &'a Context) -> Self {
        let mut triples: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for triple in framework.setting.oriented.iter().flatten() {
            triples
                .entry(plan.first_with(triple).expect("the last body has every vertex"))
                .or_default()
                .push([0, 1, 2].map(|at| triple[at]));
        }
        Self {
            framework,
            plan,
            triples,
            reals: Reals::new(framework.bits(), ctx),
            shapes: vec![Shape { unit: Reals::ONE, points: Default::default() }; plan.bodies.len()],
            levels: Vec::new(),
            cores: Default::default(),
            changed: 0,
            unproved: Unproved::default(),
            has_left_complex: false,
            furthest: (0, Vec::new()),
            cache,
            ctx,
        }
    }

    /// Shows `visit` the placements that it asks for.
    pub fn run(&mut self, visit: &mut dyn FnMut(&mut Self) -> Result<Next>) -> Result<()> {
        let (mut steps, mut reported) = (0, None);
        loop {
            steps += 1;
            if steps % STEPS_PER_REPORT == 0 {
                self.report(&mut reported)?;
            }
            let conflict = if self.levels.len() < self.plan.steps.len() {
                if self.descend(|_| 0)? {
                    continue;
                }
                self.exhaust()
            } else if self.levels.iter().any(|level| level.choice == Choice::Arbitrary) {
                return Err(DistanceError::Flexes);
            } else {
                let next = visit(self)?;
                self.changed = self.levels.len();
                match next {
                    Next::Nothing => return Ok(()),
                    Next::Any => Conflict::all_before(self.levels.len()),
                    Next::OtherShape(vertices) => self.blame(&[Group { body: self.root(), vertices }], usize::MAX),
                }
            };
            if !self.jump_back(conflict)? {
                return Ok(());
            }
        }
    }

    /// The body that is the whole framework.
    pub fn root(&self) -> BodyId {
        self.plan.root()
    }

    /// Adds a level, and takes the move that `pick` names among so many. Tells whether there is one.
    fn descend(&mut self, pick: impl FnOnce(usize) -> usize) -> Result<bool> {
        self.ctx.check()?;
        self.open()?;
        let count = self.level().moves.len();
        if count > 0 {
            self.take(pick(count));
        }
        Ok(count > 0)
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("a step is under way")
    }

    /// The step of the last level.
    fn now(&self) -> usize {
        self.levels.len() - 1
    }

    /// Whether all before the last level is its own mirror image, and counts once.
    fn was_flat(&self) -> bool {
        self.now().checked_sub(1).map_or(self.framework.is_up_to_reflection(), |step| self.levels[step].is_flat)
    }

    fn take(&mut self, index: usize) {
        let (chosen, was_flat) = (self.level().moves[index].clone(), self.was_flat());
        self.apply(&chosen);
        (self.level().taken, self.level().is_flat) = (index, was_flat && chosen.is_flat);
        let numbers = self.level().numbers;
        self.reals.truncate(numbers);
        self.changed = self.changed.min(self.now());
    }

    fn apply(&mut self, chosen: &Move) {
        let step = &self.plan.steps[self.now()];
        let shape = &mut self.shapes[step.body];
        shape.unit = chosen.unit.unwrap_or(shape.unit);
        shape.points.extend(step.placed.iter().copied().zip(chosen.points.iter().copied()));
        self.level().choice = chosen.choice;
    }

    /// Drops the last level, whose moves have all failed, and gives the steps that are to blame.
    fn exhaust(&mut self) -> Conflict {
        let mut conflict = std::mem::take(&mut self.level().conflict);
        if !conflict.has_all_before(self.now()) {
            conflict.merge(self.blame(&self.levels[self.now()].inputs, NEAR));
        }
        self.levels.pop();
        conflict
    }

    /// Goes on with the next move of the last step in `conflict` that has one. Tells whether any has.
    fn jump_back(&mut self, mut conflict: Conflict) -> Result<bool> {
        while let Some(step) = conflict.pop_before(self.levels.len()) {
            self.levels.truncate(step + 1);
            if self.level().choice == Choice::Arbitrary {
                return Err(self.free_to_turn());
            }
            self.level().conflict.merge(conflict);
            let next = self.level().taken + 1;
            if next < self.level().moves.len() {
                self.take(next);
                return Ok(true);
            }
            conflict = self.exhaust();
        }
        Ok(false)
    }

    /// The error for a free turn at the last level, when it matters to what follows.
    fn free_to_turn(&self) -> DistanceError {
        DistanceError::PartFlexes(VertexList(self.plan.steps[self.now()].placed.clone()))
    }

    /// Reports the share of the tree that is done, as if each move had as much below it as its siblings.
    fn report(&self, reported: &mut Option<u64>) -> Result<()> {
        let share = |below: f64, level: &Level| (level.taken as f64 + below) / level.moves.len().max(1) as f64;
        let done = (self.levels.iter().rev().fold(0.0, share) * WHOLE) as u64;
        if reported.is_none() {
            self.ctx.phase("searching for placements", WHOLE as u64);
        }
        Ok(self.ctx.advance(done.saturating_sub(reported.replace(done).unwrap_or(0)))?)
    }
}

impl Probe for Search<'_> {
    fn retreat(&mut self, depth: usize) {
        self.levels.truncate(depth);
        self.reals.truncate(self.levels.last().map_or(Reals::CONSTANTS, |level| level.numbers));
    }

    fn advance(&mut self, pick: &mut dyn FnMut(usize) -> usize) -> Result<usize> {
        self.descend(pick).map(|_| self.level().moves.len())
    }
}

impl Explorer for Search<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut dyn Explorer) -> Result<Next>) -> Result<()> {
        self.retreat(0);
        self.run(&mut |search| visit(search))
    }

    fn update(&mut self, points: &mut [(Vertex, Vec<BigRational>)]) -> Result<()> {
        Ok(self.write_points(points)?)
    }

    fn distance(&mut self, ends: [Vertex; 2], digits: usize) -> Result<BigRational> {
        Ok(self.plain_distance(ends, digits)?)
    }

    fn excess(&mut self, most: usize, vertices: Option<&[Vertex]>) -> Result<Option<Size>> {
        let group = vertices.map(|vertices| Group { body: self.root(), vertices: vertices.to_vec() });
        let counted = group.map(|group| self.blame(&[group], usize::MAX));
        let path =
            Vec::from_iter(self.levels.iter().map(|level| Fork { taken: level.taken, moves: level.moves.len() }));
        let mut probe = Search::new(self.framework, self.plan, self.cache, self.ctx);
        std::mem::swap(&mut probe.cores, &mut self.cores);
        let size = size::excess(&mut probe, &path, counted, most);
        self.cores = probe.cores;
        size
    }

    fn obstacle(&self) -> Vec<Vertex> {
        self.furthest.1.clone()
    }
}
