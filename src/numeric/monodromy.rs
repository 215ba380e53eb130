//! All solutions of a system at random parameters, from one, by monodromy.
//!
//! Two sets of parameters are joined by several routes, and each route pairs the solutions at one with those at the
//! other in its own way. Every solution is reached if the solutions for all parameters together form an irreducible
//! variety. The route and direction most likely to give new solutions is taken first (Duff, Hill, Jensen, Lee, Leykin
//! and Sommars, Solving polynomial systems via homotopy continuation and monodromy, 2019).

use std::collections::BTreeSet;
use std::sync::Arc;

use num_complex::Complex64;

use super::Quadrics;
use super::certificate::{DOUBLE_BITS, key};
use super::program::Point;
use super::tracker::{Pace, Route, Tracker};
use crate::base::{Context, EngineError, Result};

/// Two ends of paths are the same solution if each unknown agrees to this share.
const SAME: f64 = 1e-6;
/// A batch this large keeps the lanes of two threads busy.
const FULL_BATCH: usize = 48;
/// The search gives up after this many routes in a row that bring nothing new. A small system has few branch points,
/// so that many routes pair its solutions alike.
const MAX_BARREN: usize = 60;

/// The same where a test tells the end. Every route then costs a path for each solution.
const MAX_BARREN_TESTED: usize = 8;

/// When all solutions have been found.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Count(usize),
    /// When this makes something of them. It is asked whenever the routes so far lead to no more.
    Test(&'a dyn Fn(&Start, &Tracker) -> Result<Option<Start>>),
}

/// All the solutions of a system at some parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    pub parameters: Vec<Complex64>,
    pub solutions: Vec<Vec<Complex64>>,
}

/// A complex number of about unit size.
pub fn random_point(rng: &mut fastrand::Rng) -> Complex64 {
    Complex64::from_polar(0.75 + 0.5 * rng.f64(), std::f64::consts::TAU * rng.f64())
}

fn ensure_room(count: usize, system: &Quadrics, ctx: &Context) -> Result<()> {
    let bytes = 4.0 * (count * (system.unknowns() + 12) * size_of::<Complex64>()) as f64;
    ctx.ensure_memory(bytes, || format!("following {count} paths"))
}

/// The solutions that are known at one of the two ends.
pub(super) struct Fibre {
    known: Start,
    /// Each solution's key in units of 2^-20, with its position.
    index: BTreeSet<(i64, usize)>,
}

/// A route between the two fibres.
struct Passage {
    bend: Vec<Complex64>,
    /// For each fibre, the solutions that have been at an end of a path on this route.
    used: [BTreeSet<usize>; 2],
}

impl Fibre {
    pub(super) fn new(parameters: Vec<Complex64>) -> Self {
        Self { known: Start { parameters, solutions: Vec::new() }, index: BTreeSet::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.known.solutions.len()
    }

    /// The position of `solution`, which is added if it is new.
    pub(super) fn enter(&mut self, solution: Vec<Complex64>, has_mirror: bool) -> usize {
        let (place, window) = ((key(&solution) * f64::from(1 << 20)) as i64, 2 * solution.len() as i64);
        let is_same = |known: &[Complex64], mirror: usize| {
            solution.iter().enumerate().all(|(at, z)| (z - known[at ^ mirror]).norm_sqr() < SAME * SAME * z.norm_sqr())
        };
        let mut near = self.index.range((place - window, 0)..(place + window, 0)).map(|entry| entry.1);
        let found = near.find(|&at| (0..=has_mirror.into()).any(|mirror| is_same(&self.known.solutions[at], mirror)));
        found.unwrap_or_else(|| {
            self.index.insert((place, self.len()));
            self.known.solutions.push(solution);
            self.len() - 1
        })
    }
}

impl Start {
    /// The parameters and then each solution, as pairs of little-endian doubles.
    pub fn to_bytes(&self) -> Arc<[u8]> {
        let numbers = self.parameters.iter().chain(self.solutions.iter().flatten());
        numbers.flat_map(|z| [z.re, z.im]).flat_map(f64::to_le_bytes).collect()
    }

    /// The start of `system` that has these `bytes`, which must hold the parameters and whole solutions.
    pub fn from_bytes(bytes: &[u8], system: &Quadrics) -> Self {
        let doubles = bytes.as_chunks().0.as_chunks::<2>().0.iter().map(|parts| parts.map(f64::from_le_bytes));
        let numbers: Vec<Complex64> = doubles.map(|[re, im]| Complex64::new(re, im)).collect();
        let (parameters, rest) = numbers.split_at(system.parameters);
        Self { parameters: parameters.to_vec(), solutions: rest.chunks(system.unknowns()).map(<[_]>::to_vec).collect() }
    }

    pub(super) fn tracker(&self, system: &Quadrics) -> Tracker {
        Tracker::new(system, Point { unknowns: &self.solutions[0], parameters: &self.parameters })
    }

    /// The `count` solutions of `system` at some parameters, given one or more of them in `self`.
    pub fn completed(self, system: &Quadrics, count: usize, rng: &mut fastrand::Rng, ctx: &Context) -> Result<Self> {
        ensure_room(count, system, ctx)?;
        ctx.phase("finding start solutions", 2 * count as u64);
        let other = (0..system.parameters).map(|_| random_point(rng)).collect();
        self.gathered(system, other, Goal::Count(count), rng, ctx)
    }

    /// Goes to and fro between these parameters and the `other`, until the solutions at one of them meet the `goal`.
    pub(super) fn gathered(
        self,
        system: &Quadrics,
        other: Vec<Complex64>,
        goal: Goal,
        rng: &mut fastrand::Rng,
        ctx: &Context,
    ) -> Result<Self> {
        let (tracker, quiet) = (self.tracker(system), ctx.silent());
        let count = if let Goal::Count(count) = goal { count } else { usize::MAX };
        let mut fibres = [Fibre::new(self.parameters), Fibre::new(other)];
        self.solutions.into_iter().for_each(|solution| _ = fibres[0].enter(solution, system.has_mirror));
        let (mut passages, mut barren) = (Vec::<Passage>::new(), 0);
        loop {
            if let Some(full) = fibres.iter_mut().find(|fibre| fibre.len() == count) {
                return Ok(std::mem::replace(&mut full.known, Self { parameters: vec![], solutions: vec![] }));
            }
            // The new solutions that a batch from one side can be expected to bring.
            let promise = |passage: &Passage, side: usize| {
                let waiting = fibres[side].len() - passage.used[side].len();
                let [unknown, unpaired] = [fibres[1 - side].len(), passage.used[1 - side].len()].map(|n| count - n);
                waiting.min(FULL_BATCH) as f64 * unknown as f64 / unpaired as f64
            };
            let choices =
                (0..passages.len()).flat_map(|at| [0, 1].map(|side| (promise(&passages[at], side), at, side)));
            let best = choices.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0 && passages.len() >= 3);
            let Some((_, at, side)) = best else {
                if let (Goal::Test(test), 0) = (goal, barren) {
                    for fibre in fibres.iter().filter(|fibre| fibre.len() > 1) {
                        if let Some(whole) = test(&fibre.known, &tracker)? {
                            return Ok(whole);
                        }
                    }
                }
                barren += 1;
                if barren > if count == usize::MAX { MAX_BARREN_TESTED } else { MAX_BARREN } {
                    return Err(EngineError::Unverified { what: "the search for start solutions" });
                }
                let bend = (0..system.parameters).map(|_| random_point(rng) * 3.0).collect();
                passages.push(Passage { bend, used: Default::default() });
                continue;
            };
            let (passage, from, to) = (&mut passages[at], &fibres[side].known, &fibres[1 - side].known);
            let waiting = (0..from.solutions.len()).filter(|at| !passage.used[side].contains(at));
            let batch: Vec<usize> = waiting
                .take((4 * FULL_BATCH).max(if count == usize::MAX { from.solutions.len() } else { count } / 16))
                .collect();
            let starts: Vec<_> = batch.iter().map(|&at| from.solutions[at].clone()).collect();
            let route = Route::bent(&from.parameters, to.parameters.clone(), &passage.bend, DOUBLE_BITS);
            passage.used[side].extend(batch);
            let (before, far) = (to.solutions.len(), &mut fibres[1 - side]);
            for end in tracker.track(&route, &starts, Pace::BRISK, DOUBLE_BITS, &quiet)?.into_iter().flatten() {
                if far.len() < count {
                    passage.used[1 - side].insert(far.enter(end, system.has_mirror));
                }
            }
            ensure_room(far.len(), system, ctx)?;
            barren = if far.len() > before { 0 } else { barren };
            ctx.advance((far.len() - before) as u64)?;
        }
    }
}
