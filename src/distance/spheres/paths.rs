//! The real solutions of a minimally rigid core, by following paths from its solutions at random lengths.
//!
//! Each solution is certified. If they are as many as at random lengths, none is missing.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;

use super::equations::Equations;
use super::order::Core;
use super::solution::Solution;
use crate::base::{Context, EngineError, Result};
use crate::cache::Cache;
use crate::distance::solve::Lengths;
use crate::graph::{Edge, Vertex};
use crate::numeric::{Ball, Certificate, Effort, Homotopy, Implicit, Magnitude, Refined, Surd, Tower};

/// With fewer unknown coordinates than this, the exact solver is as quick.
const FEWEST_UNKNOWNS: usize = 10;
/// Each coordinate of the first pin is this many 2^-16, so that no unknown is likely to be zero.
const OFFSET: i64 = 47_189;

struct Problem {
    equations: Equations,
    lengths: Lengths,
}

struct Tracked {
    problem: Rc<Problem>,
    solution: RefCell<Refined>,
    /// The best balls so far, with their precision.
    known: RefCell<(u64, Rc<[Ball]>)>,
}

/// The real solutions, unless this method does not suit the core, or its `lengths` are too special.
pub fn real_solutions(core: &Core, lengths: &Lengths, cache: &Cache, ctx: &Context) -> Result<Option<Vec<Solution>>> {
    let (axes, dimension, vertices) = (core.base.len(), core.dimension(), core.graph.vertices());
    if lengths.len() > dimension.rigid_rank(vertices.len())
        || core.unknowns() < FEWEST_UNKNOWNS
        || axes == 1
        || !dimension.is_rigid(&core.graph, ctx)?
    {
        return Ok(None);
    }
    let problem = Rc::new(Problem { equations: Equations::new(core.clone()), lengths: lengths.clone() });
    let start = match problem.equations.start(cache, ctx) {
        Err(EngineError::Unverified { .. }) => return Ok(None),
        start => start?,
    };
    let bits = lengths.values().map(|length| length.numer().bits() + length.denom().bits()).max().unwrap_or(0);
    let parameters = problem.parameters(Effort::MOST.bits + 64 + 8 * bits);
    let mut paths = Homotopy::new(&problem.equations.system, &start, parameters, ctx.clone());
    let Some(all) = paths.solutions(0, Effort::for_input(bits))? else { return Ok(None) };
    // A pin has no weight but its own, and no height.
    let is_zero =
        |vertex: &Vertex, axis: usize| core.base.iter().position(|pin| pin == vertex).is_some_and(|at| at != axis);
    let zeros = Vec::from_iter(vertices.iter().flat_map(|vertex| (1..=axes).map(move |axis| is_zero(vertex, axis))));
    let real = all.into_iter().filter(Certificate::is_self_conjugate).map(|certificate| {
        let (solution, known) = (Refined::new(certificate).into(), (0, Rc::default()).into());
        Solution { coordinates: Rc::new(Tracked { problem: problem.clone(), solution, known }), zeros: zeros.clone() }
    });
    Ok(Some(real.collect()))
}

impl Problem {
    /// The squared distance of two vertices that are joined or the same, in units of the base's first edge.
    fn length(&self, a: Vertex, b: Vertex) -> BigRational {
        let length = |a, b| Edge::new(a, b).map_or_else(|_| BigRational::default(), |edge| self.lengths[&edge].clone());
        length(a, b) / length(self.equations.core.base[0], self.equations.core.base[1])
    }

    /// The vectors from the first pin to the others, by Cholesky's method: each needs one more axis.
    fn spokes(&self, bits: u64) -> Vec<Vec<Ball>> {
        let (base, mut spokes) = (&self.equations.core.base, Vec::<Vec<Ball>>::new());
        for (at, &pin) in base[1..].iter().enumerate() {
            let mut spoke = Vec::new();
            for (axis, &other) in base[1..at + 2].iter().enumerate() {
                let twice = self.length(base[0], pin) + self.length(base[0], other) - self.length(pin, other);
                let known = spoke.iter().zip(spokes.get(axis).unwrap_or(&spoke));
                let product = Ball::rational(&twice, bits).shifted(-1);
                let rest = known.fold(product, |rest, (a, b): (&Ball, _)| rest.sub(&a.mul(b, bits), bits));
                spoke.push(if axis == at { rest.sqrt(bits) } else { rest.div(&spokes[axis][axis], bits) });
            }
            spoke.resize(self.equations.flat(), Ball::ZERO);
            spokes.push(spoke);
        }
        spokes
    }

    fn parameters(&self, bits: u64) -> Vec<Ball> {
        let pins = [vec![Ball::ZERO; self.equations.flat()], self.spokes(bits).concat()].concat();
        let lengths =
            self.equations.bars.iter().map(|bar| Ball::rational(&self.length(bar.ends().0, bar.ends().1), bits));
        pins.iter().map(|coordinate| coordinate.add(&Ball::dyadic(OFFSET, -16), bits)).chain(lengths).collect()
    }

    /// Whether `points`, as in a [`Solution`], have all the lengths.
    fn is_solved_by(&self, points: &[&[Surd]], tower: &mut Tower) -> Option<bool> {
        let base = &self.equations.core.base;
        for bar in &self.equations.bars {
            let [a, b] = <[_; 2]>::from(bar.ends()).map(|end| points[self.equations.core.graph.index(end)]);
            let mut weights = a.iter().zip(b).map(|(a, b)| tower.sub(a, b)).collect::<Option<Vec<Surd>>>()?;
            let height = weights.pop()?;
            weights.insert(0, weights.iter().try_fold(Surd::integer(0), |rest, weight| tower.sub(&rest, weight))?);
            let square = tower.mul(&height, &height)?;
            let mut excess = tower.sub(&square, &Surd::Fraction(self.length(bar.ends().0, bar.ends().1)))?;
            for (a, b) in (0..base.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let product = tower.mul(&weights[a], &weights[b])?;
                let term = tower.mul(&product, &Surd::Fraction(self.length(base[a], base[b])))?;
                excess = tower.sub(&excess, &term)?;
            }
            if tower.sign(&excess)? != Sign::NoSign {
                return Some(false);
            }
        }
        Some(true)
    }
}

impl Implicit for Tracked {
    fn balls(&self, _: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>> {
        let (problem, mut known) = (&*self.problem, self.known.borrow_mut());
        if known.0 >= bits {
            return Ok(known.1.clone());
        }
        let (parameters, spokes, one) = (problem.parameters(bits + 64), problem.spokes(bits + 64), Ball::dyadic(1, 0));
        let unknowns = self.solution.borrow_mut().balls(&problem.equations.system, &parameters, bits, ctx)?;
        let coordinates = |&vertex: &Vertex| {
            let pair =
                |axis| problem.equations.pair(vertex, axis).map(|variable| variable.pick(&one, &unknowns, &parameters));
            // The spokes are triangular, so the weights come from the last axis down.
            let mut weights = vec![Ball::ZERO; problem.equations.flat()];
            for axis in (0..problem.equations.flat()).rev() {
                let [u, w] = pair(axis);
                let offset = u.add(w, bits).shifted(-1).sub(&parameters[axis], bits);
                let later = weights.iter().zip(&spokes).skip(axis + 1);
                let rest = later.fold(offset, |rest, (weight, spoke)| rest.sub(&weight.mul(&spoke[axis], bits), bits));
                weights[axis] = rest.div(&spokes[axis][axis], bits);
            }
            let [u, w] = pair(0);
            weights.into_iter().chain([w.sub(u, bits).times_i().shifted(-1)]).map(Ball::real_part)
        };
        *known = (bits, problem.equations.core.graph.vertices().iter().flat_map(coordinates).collect());
        Ok(known.1.clone())
    }

    /// Where all distances are rational, so is the square of each coordinate. A guess that solves the equations is this
    /// solution, since no other is so near.
    fn exact(&self, _: &[Surd], balls: &[Ball], bits: u64, tower: &mut Tower) -> Option<Vec<Surd>> {
        // An error in a weight moves a point by as many times that as its spoke is long.
        let longest = self.problem.spokes(bits).concat().iter().map(Ball::bound).fold(Magnitude::ZERO, Magnitude::max);
        let clearance = self.solution.borrow().certificate.clearance() * Magnitude::power(-8) * longest.recip();
        let guesses =
            balls.iter().map(|ball| tower.guess_within(ball, clearance, bits)).collect::<Option<Vec<Surd>>>()?;
        let points = Vec::from_iter(guesses.chunks(self.problem.equations.core.base.len()));
        self.problem.is_solved_by(&points, tower)?.then_some(guesses)
    }
}
