//! All solutions of a system whose number is not known: monodromy, until a trace test shows that none is missing.
//!
//! Let the parameters that stand alone move along a random line, by s. The solutions then form an irreducible curve.
//! Let ℓ be a random linear form in the unknowns, and cut the curve by (s − s₀)(ℓ − ℓ₀) = t. At t = 0 the points of the
//! cut are the solutions at s₀, and as many others as have ℓ = ℓ₀. As t changes, the sums of s and of ℓ over all of
//! them are linear in t, and over no proper subset (Leykin, Rodriguez and Sottile, Trace test, 2018). So their second
//! derivatives must cancel, which is tested in 100 bits. This is a check, and no proof.

use num_complex::Complex64;

use super::monodromy::{Fibre, Goal, Start, random_point};
use super::registers::Scalar;
use super::tracker::{Route, Tracker};
use super::wide::DoubleDouble;
use super::{Quadrics, Term, Variable};
use crate::base::{Context, Result};

/// The second derivatives must cancel to these shares of a middling one, and of all their sizes together. Rounding was
/// seen to leave 1e-28 of the latter, and a missing point 1e-14 or more.
const OF_USUAL: f64 = 1e-11;
const OF_TOTAL: f64 = 1e-23;
/// A point of the cut has s = s₀ if it is this near.
const SAME: f64 = 1e-9;

/// The equations of the cut. The unknowns s and ℓ follow the others, each twice so as to be its own mirror image. The
/// parameters that follow are the direction of the line, the weights of ℓ for each pair of unknowns, s₀, ℓ₀, and s₀ℓ₀ −
/// t.
struct Cut {
    system: Quadrics,
    /// Each parameter that moves, with that of its speed.
    moving: Vec<[usize; 2]>,
    /// The first unknown and the first parameter that are new, and the first weight.
    s: usize,
    own: usize,
    weights: usize,
}

impl Cut {
    fn new(given: &Quadrics) -> Self {
        let (mut system, mut moving, s) = (given.clone(), Vec::new(), given.unknowns());
        let term = |a, b, is_negative| Term { factors: [a, b], is_negative };
        let (unknown, parameter, one) = (Variable::Unknown, Variable::Parameter, Variable::One);
        for terms in &mut system.equations {
            for lone in terms.clone() {
                if let [Variable::Parameter(at), Variable::One] = lone.factors {
                    let speed = given.parameters + moving.len();
                    moving.push([at, speed]);
                    terms.push(term(parameter(speed), unknown(s), lone.is_negative));
                }
            }
        }
        let weights = given.parameters + moving.len();
        let (form, [s0, l0, constant]) = (unknown(s + 2), [0, 1, 2].map(|at| parameter(weights + s / 2 + at)));
        let weighted = (0..s).map(|at| term(parameter(weights + at / 2), unknown(at), true));
        system.equations.extend([
            weighted.chain([term(form, one, false)]).collect(),
            vec![
                term(unknown(s), form, false),
                term(s0, form, true),
                term(l0, unknown(s), true),
                term(constant, one, false),
            ],
        ]);
        system
            .equations
            .extend([s, s + 2].map(|at| vec![term(unknown(at), one, false), term(unknown(at + 1), one, true)]));
        system.parameters = weights + s / 2 + 3;
        Self { system, moving, s, own: given.parameters, weights }
    }

    /// Random parameters with t = 0.
    fn random(&self, rng: &mut fastrand::Rng) -> Vec<Complex64> {
        let mut parameters = Vec::from_iter((1..self.system.parameters).map(|_| random_point(rng)));
        parameters.push(parameters[parameters.len() - 2..].iter().product());
        parameters
    }

    fn s0(&self, parameters: &[Complex64]) -> Complex64 {
        parameters[self.weights + self.s / 2]
    }

    /// The point of a random cut that is the first solution of `start`.
    fn through(&self, start: &Start, rng: &mut fastrand::Rng) -> Start {
        let (mut parameters, mut point) = (self.random(rng), start.solutions[0].clone());
        parameters[..self.own].copy_from_slice(&start.parameters);
        let s = self.s0(&parameters);
        self.moving.iter().for_each(|&[at, speed]| parameters[at] = parameters[at] - s * parameters[speed]);
        let form = point.iter().enumerate().map(|(at, z)| z * parameters[self.weights + at / 2]).sum();
        point.extend([s, s, form, form]);
        Start { parameters, solutions: vec![point] }
    }

    /// The solutions of the given system among the points of `cut`, if those pass the test.
    fn solutions(&self, cut: &Start, tracker: &Tracker, ctx: &Context) -> Result<Option<Start>> {
        let (bits, mut end) = (DoubleDouble::BITS, cut.parameters.clone());
        end[self.system.parameters - 1] += 1.0;
        let route = Route::straight(&cut.parameters, end.into_iter().map(DoubleDouble::of_double).collect(), bits);
        let (mut seen, mut sum, mut sizes) =
            (Fibre::new(Vec::new()), DoubleDouble::of_double(Complex64::ZERO), Vec::new());
        let (s0, mut solutions) = (self.s0(&cut.parameters), Vec::new());
        for [point, curvature] in tracker.curvatures(&route, &cut.solutions, bits, ctx)?.into_iter().flatten() {
            // Two ends of paths that differed by their errors are one point now.
            let point = Vec::from_iter(point.iter().map(Scalar::to_double));
            if seen.enter(point.clone(), self.system.has_mirror) == sizes.len() {
                let parts = [(&curvature[self.s], Complex64::ONE), (&curvature[self.s + 2], Complex64::I)];
                parts.iter().for_each(|(part, weight)| sum.sub_product(part, &DoubleDouble::of_double(*weight), bits));
                sizes.push(parts.iter().map(|(part, _)| part.size()).sum::<f64>());
                solutions.extend(((point[self.s] - s0).norm() < SAME).then(|| point[..self.s].to_vec()));
            }
        }
        sizes.sort_by(f64::total_cmp);
        let (usual, total) = (sizes.get(sizes.len() / 2).copied().unwrap_or(0.0), sizes.iter().sum::<f64>());
        let passes = sum.size() < (OF_USUAL * usual).min(OF_TOTAL * total);
        let mut parameters = cut.parameters[..self.own].to_vec();
        self.moving.iter().for_each(|&[at, speed]| parameters[at] += s0 * cut.parameters[speed]);
        Ok((passes && !solutions.is_empty()).then_some(Start { parameters, solutions }))
    }
}

impl Start {
    /// All solutions of `system` at some parameters, given one in `self`. Its unknowns must come in pairs. A parameter
    /// that stands alone in a term must stand nowhere else, and each equation of degree two must have one.
    pub fn traced(&self, system: &Quadrics, rng: &mut fastrand::Rng, ctx: &Context) -> Result<Self> {
        ctx.phase("finding start solutions", 0);
        let cut = Cut::new(system);
        let test = |points: &Self, tracker: &Tracker| cut.solutions(points, tracker, ctx);
        cut.through(self, rng).gathered(&cut.system, cut.random(rng), Goal::Test(&test), rng, ctx)
    }
}
