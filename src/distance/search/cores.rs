//! The moves of a core: its real solutions by path tracking, or where some are multiple by the exact solver.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::support::Group;
use super::{Choice, Move, Search};
use crate::base::{self, Context};
use crate::distance::conflict::NEAR;
use crate::distance::construction::{Link, joints};
use crate::distance::cores::{Core, Solutions, solutions_modulo_primes};
use crate::distance::error::{DistanceError, Result, VertexList};
use crate::distance::geometry::{Arithmetic, Point, Shape};
use crate::distance::solve::{self, Lengths};
use crate::distance::special::ExactPlacements;
use crate::graph::Vertex;
use crate::numeric::{Ball, Certificate, Effort, Implicit, Magnitude, Number, Reals, Refined, Start, Surd, Tower};

/// The most paths of a core whose solutions are counted modulo primes.
const COUNTED_PATHS: usize = 1200;
/// The most sets of solutions that are remembered.
const REMEMBERED: usize = 4096;

/// The cores that have been solved.
#[derive(Default)]
pub struct Solved {
    prepared: FxHashMap<usize, Rc<Prepared>>,
    /// There are none where the paths have failed.
    tracked: FxHashMap<Occasion, Option<RealSolutions>>,
    pub exact: FxHashMap<Lengths, Option<Rc<ExactPlacements>>>,
}

struct Prepared {
    core: Rc<Core>,
    start: Start,
}

/// The step of a core, and the choices at the steps that its inputs depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Occasion {
    step: usize,
    choices: BTreeMap<usize, Choice>,
}

type RealSolutions = Rc<[Rc<RealSolution>]>;

/// A real solution of a core, as the coordinates of its joints.
struct RealSolution {
    core: Rc<Core>,
    solution: RefCell<Refined>,
    /// The best balls so far, with their precision.
    known: RefCell<(u64, Rc<[Ball]>)>,
}

impl Implicit for RealSolution {
    fn balls(&self, inputs: &[Ball], bits: u64, ctx: &Context) -> base::Result<Rc<[Ball]>> {
        let mut known = self.known.borrow_mut();
        if known.0 < bits {
            let points = self.core.points(&mut self.solution.borrow_mut(), inputs, bits, ctx)?;
            *known = (bits, points.into_iter().flatten().map(Ball::real_part).collect());
        }
        Ok(known.1.clone())
    }

    /// Where all distances are rational, so is the square of each coordinate. A guess that solves the equations is this
    /// solution, since no other is so near.
    fn exact(&self, inputs: &[Surd], balls: &[Ball], bits: u64, tower: &mut Tower) -> Option<Vec<Surd>> {
        let clearance = self.solution.borrow().certificate.clearance() * Magnitude::power(-4);
        let guesses = balls.iter().map(|ball| tower.guess_within(ball, clearance, bits)).collect::<Option<Vec<_>>>()?;
        let points = guesses.chunks(2).map(|point| [0, 1].map(|axis| Some(point[axis].clone())));
        let shape =
            Shape { unit: Some(Surd::integer(1)), points: self.core.joints.iter().copied().zip(points).collect() };
        let defects = self.core.defects(&shape, &Vec::from_iter(inputs.iter().cloned().map(Some)), tower);
        defects
            .iter()
            .all(|defect| defect.as_ref().and_then(|d| tower.sign(d)) == Some(Sign::NoSign))
            .then_some(guesses)
    }
}

/// The real ones among all the solutions of `core`, in an order that does not depend on how they were found.
fn real_solutions(core: &Rc<Core>, all: Vec<Certificate>) -> RealSolutions {
    let mut real: Vec<Certificate> = all.into_iter().filter(Certificate::is_self_conjugate).collect();
    real.extend(Vec::from_iter(real.iter().filter(|_| core.has_mirror()).map(Certificate::mirrored)));
    let key = |solution: &Certificate| -> f64 {
        let directions = solution.point().iter().step_by(2).map(|z| z / z.norm());
        directions.zip(1..).map(|(z, at)| z.re * f64::from(at).sin() + z.im * f64::from(at).sqrt().cos()).sum()
    };
    real.sort_by(|a, b| key(a).total_cmp(&key(b)));
    let wrap = |solution| RealSolution {
        core: core.clone(),
        solution: Refined::new(solution).into(),
        known: (0, Rc::default()).into(),
    };
    real.into_iter().map(wrap).map(Rc::new).collect()
}

impl Search<'_> {
    pub(super) fn consult_links(&mut self, links: &[Link]) {
        let groups =
            links.iter().filter_map(|link| Some(Group { body: link.part.body()?, vertices: link.pins.clone() }));
        self.level().inputs = groups.collect();
        self.has_left_complex = true;
    }

    pub(super) fn core_moves(&mut self, links: &[Link]) -> Result<Vec<Move>> {
        self.consult_links(links);
        let step = self.now();
        if !self.cores.prepared.contains_key(&step) {
            let core = Core::new(links, self.ctx)?;
            let start = core.start(self.cache, self.ctx)?;
            self.cores.prepared.insert(step, Rc::new(Prepared { core: Rc::new(core), start }));
        }
        let Prepared { core, start } = &*self.cores.prepared[&step].clone();
        let mut bases = Vec::new();
        for link in &core.links {
            match self.signed(self.span(link.part, [link.pins[0], link.pins[1]]))? {
                (_, Sign::NoSign) => return self.exact_moves(links),
                (base, _) => bases.push(base),
            }
        }
        let inputs = core.inputs(&bases, &self.shapes, &mut self.reals);
        let conflict = self.blame(&self.levels[step].inputs, NEAR);
        let key = Occasion { step, choices: conflict.steps().map(|step| (step, self.levels[step].choice)).collect() };
        if !self.cores.tracked.contains_key(&key) {
            let solutions = self.track(core, start, &inputs)?.map(|all| real_solutions(core, all));
            if self.cores.tracked.len() == REMEMBERED {
                self.cores.tracked.clear();
            }
            self.cores.tracked.insert(key.clone(), solutions);
        }
        let Some(solutions) = self.cores.tracked[&key].clone() else { return self.exact_moves(links) };

        let mut moves = Vec::new();
        for (index, solution) in solutions.iter().enumerate() {
            let numbers = self.reals.implicit(solution.clone(), inputs.clone(), 2 * core.joints.len());
            let mut points: FxHashMap<Vertex, Point<Number>> =
                core.joints.iter().copied().zip(numbers.as_chunks().0.iter().copied()).collect();
            points.extend(core.links[0].pins.iter().copied().zip([[Reals::ZERO; 2], [Reals::ONE, Reals::ZERO]]));
            let points: Vec<_> = self.plan.steps[step].placed.iter().map(|joint| points[joint]).collect();
            // A simple solution does not lie on a line, so it differs from its mirror image.
            match if self.was_flat() { self.handedness(&points)? } else { Some(Sign::Plus) } {
                Some(Sign::Plus) => {
                    moves.push(Move { choice: Choice::Solution(index), unit: Some(bases[0]), points, is_flat: false });
                }
                Some(Sign::Minus) => {}
                _ => return self.exact_moves(links),
            }
        }
        Ok(moves)
    }

    /// The sign of a sum of the y-coordinates with unremarkable weights, which a reflection changes.
    fn handedness(&mut self, points: &[Point<Number>]) -> Result<Option<Sign>> {
        let weight = self.reals.fraction(BigRational::new(1_000_003.into(), 1_299_709.into()));
        let sum = points.iter().fold(Reals::ZERO, |sum, point| {
            let scaled = self.reals.times(&sum, &weight);
            self.reals.plus(&scaled, &point[1])
        });
        Ok(self.reals.visible_sign(sum)?)
    }

    /// All solutions of `core`, unless its lengths are so special that they are left to the exact solver.
    fn track(&mut self, core: &Core, start: &Start, inputs: &[Number]) -> Result<Option<Vec<Certificate>>> {
        let is_enough =
            |ball: &Ball| ball.radius().log2() < ball.size().log2().max(-200) - Effort::MOST.bits as i64 - 16;
        let balls = inputs.iter().map(|&input| self.reals.ball_until(input, is_enough));
        let mut paths = core.paths(start, &balls.collect::<base::Result<Vec<_>>>()?, self.ctx);
        let found = paths.solutions(0, Effort::LANES)?;
        let is_small = core.joints.len() <= solve::QUICK_VERTICES;
        if found.is_some() || (is_small && self.rational_lengths(&core.links)?.is_some()) {
            return Ok(found);
        } else if let Some(found) = paths.solutions(0, Effort::for_input(self.reals.input_bits()))? {
            return Ok(Some(found));
        }

        let (copies, mut missing) = (1 + usize::from(core.has_mirror()), 0);
        let exact = inputs.iter().map(|&input| self.reals.exact(input)).collect::<base::Result<Option<Vec<Surd>>>>()?;
        if let Some(exact) = exact.filter(|_| start.solutions.len() <= COUNTED_PATHS) {
            let (system, general) = (&core.equations.system, copies * start.solutions.len());
            match solutions_modulo_primes(system, &exact, core.links.len() - 1, general, self.ctx)? {
                Some(Solutions::Infinite) => return Err(DistanceError::PartFlexes(VertexList(joints(&core.links)))),
                Some(Solutions::Finite(count)) => missing = (general - count) / copies,
                None => {}
            }
        }
        let found = paths.solutions(missing, Effort::MOST)?;
        self.unproved.completeness |= found.is_some() && missing > 0;
        Ok(found)
    }
}
