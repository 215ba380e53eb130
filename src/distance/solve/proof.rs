//! The proof, over the rationals, that a parametrization lists each realization exactly once.
//!
//! That each root gives a realization, and no two the same one, is a set of polynomial identities. That none is missing
//! follows from the first of these that applies:
//!
//! 1. A Laman graph has as many as for generic lengths. Isolated solutions survive a small change of the lengths, and
//!    near any further solution there would be one more for some generic lengths.
//! 2. The quotient ring of the equations is spanned by as many monomials as there are roots.
//! 3. The surplus is made up by nilpotent elements of that ring, which come from the equations of the parametrization.
//!
//! The last two need a Gröbner basis over the integers, whose numbers can swell far past those of the answer. So they
//! get a limited time.

use std::time::{Duration, Instant};

use num_bigint::BigInt;
use rand::RngExt;

use super::equations::{Equations, Sought, integers};
use super::frame::{Form, Frame, product, scaled};
use super::{Lengths, MAX_REALIZATIONS};
use crate::base::{Context, EngineError, Result};
use crate::groebner::{ExactAlgebra, Nilpotents, Relation};
use crate::modular::{Field, Lanes, UniPoly};
use crate::univariate::{Dividends, IntPoly};

/// The weights of the first try have this many bits, and each later try has two more.
const WEIGHT_BITS: usize = 8;

/// The parameter t, which is g or g + h².
pub struct Parameter {
    /// The weight of each coordinate of each vertex: of its height in h, and of the others in g.
    weights: Vec<Vec<i64>>,
    has_norm: bool,
}

impl Parameter {
    /// A parameter for the coordinates of `frame`, after `earlier` ones that did not suit.
    pub fn random(frame: &Frame, earlier: usize, ctx: &Context) -> Self {
        let mut rng = ctx.generator();
        let mut weight = |_| rng.random_range(1..1 << (WEIGHT_BITS + 2 * earlier));
        let weights = frame.points.values().map(|point| point.iter().map(&mut weight).collect());
        Self { weights: weights.collect(), has_norm: earlier > 0 }
    }

    /// The coordinates in g and those in h, each by its position among all, with its weight.
    fn terms(&self) -> [Vec<(usize, i64)>; 2] {
        let (axes, all) = (self.weights[0].len(), self.weights.concat());
        let (heights, others) = all.into_iter().enumerate().partition(|(at, _)| (at + 1) % axes == 0);
        [others, heights]
    }

    /// The forms of [`Points::numerators`], and that of the parameter.
    pub fn forms(&self, frame: &Frame) -> (Vec<Form>, Form) {
        let (mut observables, terms) = (Vec::from_iter(frame.points.values().flatten().cloned()), self.terms());
        let sum = |terms: &Vec<(usize, i64)>| terms.iter().flat_map(|&(at, w)| scaled(&observables[at], w)).collect();
        let [g, h]: [Form; 2] = terms.each_ref().map(sum);
        terms[1].iter().for_each(|&(at, _)| observables[at] = product(&observables[at], &h));
        let norm = product(&h, &h);
        observables.push(norm.clone());
        (observables, if self.has_norm { [g, norm].concat() } else { g })
    }
}

/// Realizations by the values of the parameter, modulo a prime or over the integers.
pub struct Points<P> {
    /// The polynomial whose simple roots are those values.
    pub poly: P,
    /// The coordinates of each vertex, with the height times h, and then h², each times the derivative of `poly`. There
    /// are none if it has no root.
    pub numerators: Vec<P>,
}

/// The problem that some [`Points`] are said to solve.
pub struct Claim<'a> {
    pub frame: &'a Frame,
    pub lengths: &'a Lengths,
    pub parameter: &'a Parameter,
}

/// How far a proof came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// Each root is a realization. Time or memory ran out before they were shown to be all.
    OnlySound,
    /// The points are wrong, or a prime was unlucky.
    Failed,
}

/// The roots at which some identities must hold.
#[derive(Clone, Copy)]
enum Roots {
    All,
    /// Those where h is zero, which stand for realizations in which all heights are zero.
    Flat,
}

impl Claim<'_> {
    /// Polynomials that vanish at a root exactly if it gives a realization at which the parameter is that root.
    fn identities(&self, roots: Roots, points: &Points<UniPoly>, lengths: &[u64], field: Field) -> Vec<UniPoly> {
        let Points { poly, numerators } = points;
        let Some(norm) = numerators.last() else { return Vec::new() };
        let (denominator, axes) = (poly.derivative(field), self.frame.pins.len());
        let unit = denominator.mul(&denominator, field);
        let edge = |([a, b], &length): ([usize; 2], &u64)| {
            let difference = |axis: usize| numerators[axes * a + axis].sub(&numerators[axes * b + axis], field);
            let (mut weights, height) = (Vec::from_iter((0..axes - 1).map(difference)), difference(axes - 1));
            weights.insert(0, weights.iter().fold(UniPoly::default(), |rest, weight| rest.sub(weight, field)));
            // The squared distance along the pins less d, and then that plus L·Δz², where Δz² is Δ(zh)² / h².
            let excess = self.frame.sides().fold(unit.scale(field.neg(length), field), |sum, (side, [a, b])| {
                sum.sub(&weights[a].mul(&weights[b], field).scale(lengths[side], field), field)
            });
            let base = denominator.scale(self.frame.sides().next().map_or(1, |(side, _)| lengths[side]), field);
            match roots {
                Roots::All => excess.mul(norm, field).add(&height.mul(&height, field).mul(&base, field), field),
                Roots::Flat => excess,
            }
        };
        let mut identities: Vec<UniPoly> = self.frame.graph.indexed_edges().zip(lengths).map(edge).collect();
        let [g, h_squared] = self.parameter.terms().map(|terms| {
            let weighted = terms.into_iter().map(|(at, weight)| numerators[at].scale(field.of_int(weight), field));
            weighted.fold(UniPoly::default(), |sum, term| sum.add(&term, field))
        });
        let t = if self.parameter.has_norm { g.add(norm, field) } else { g };
        identities.push(t.sub(&denominator.mul(&UniPoly::new(vec![0, 1]), field), field));
        identities.push(h_squared.sub(norm, field));
        // Each pin has its own weight alone, and no height.
        for (at, &pin) in self.frame.pins.iter().enumerate() {
            let point = numerators[axes * self.frame.graph.index(pin)..][..axes].iter().zip(1..);
            identities.extend(point.map(|(p, axis)| if axis == at { p.sub(&denominator, field) } else { p.clone() }));
        }
        identities
    }

    /// Whether every root gives a realization modulo a prime, where the squared lengths are `lengths`.
    pub fn fits(&self, points: &Points<UniPoly>, lengths: &[u64], field: Field) -> bool {
        let Some(norm) = points.numerators.last() else { return true };
        [(Roots::All, &points.poly), (Roots::Flat, &norm.gcd(&points.poly, field))].iter().all(|(roots, poly)| {
            self.identities(*roots, points, lengths, field).iter().all(|p| p.div_rem(poly, field).1.is_zero())
        })
    }

    /// Tries to prove that `points` are the realizations. For a Laman graph, `generic_count` is their usual number.
    /// Work over the integers ends after `patience`.
    pub fn prove(
        &self,
        points: &Points<IntPoly>,
        generic_count: Option<usize>,
        patience: Duration,
        ctx: &Context,
    ) -> Result<Verdict> {
        ctx.phase("proving the solutions", 0);
        if !self.is_sound(points, ctx)? {
            return Ok(Verdict::Failed);
        } else if points.poly.degree() == generic_count {
            return Ok(Verdict::Proved);
        }
        match self.is_complete(points, &ctx.until(Instant::now() + patience)) {
            Ok(is_complete) => Ok(if is_complete { Verdict::Proved } else { Verdict::Failed }),
            Err(EngineError::Cancelled | EngineError::Memory { .. }) => ctx.check().map(|()| Verdict::OnlySound),
            Err(error) => Err(error),
        }
    }

    /// Whether the roots are simple, and give different realizations.
    pub fn is_sound(&self, points: &Points<IntPoly>, ctx: &Context) -> Result<bool> {
        let Points { poly, numerators } = points;
        let (Some(norm), Some(count)) = (numerators.last(), poly.degree()) else { return Ok(true) };
        let (lengths, denominator) = (integers(self.lengths), poly.derivative());
        // In the plane an identity has at most six terms, each a length or a weight times at most three polynomials or
        // differences. Each further axis makes fewer than eight times as many.
        let factor = numerators.iter().chain([&denominator]).map(IntPoly::max_bits).max().unwrap_or(0);
        let factor = factor + u64::from(count.ilog2()) + 2;
        let bits =
            3 * factor + lengths.iter().map(BigInt::bits).max().unwrap_or(0).max(64) + 3 * self.frame.pins.len() as u64;
        let hold = |roots, divisor: IntPoly| {
            let images = |field: Field| {
                let numerators = numerators.iter().map(|numerator| numerator.reduce(field)).collect();
                let lengths: Vec<u64> = lengths.iter().map(|length| field.of_big(length)).collect();
                self.identities(roots, &Points { poly: poly.reduce(field), numerators }, &lengths, field)
            };
            divisor.divides_all(&Dividends { images: &images, degree: 3 * count, bits }, ctx)
        };
        Ok(poly.gcd(&denominator, ctx)?.degree() == Some(0)
            && hold(Roots::All, poly.primitive())?
            && hold(Roots::Flat, poly.gcd(norm, ctx)?)?)
    }

    /// Whether exact arithmetic in the quotient ring shows that there is no other solution.
    fn is_complete(&self, Points { poly, numerators }: &Points<IntPoly>, ctx: &Context) -> Result<bool> {
        // As a variable, the parameter would enter the basis and make its numbers far larger.
        let (mut observables, parameter) = self.parameter.forms(self.frame);
        observables.push(parameter);
        let equations = Equations::new(self.frame, &Sought::Form(Vec::new()), &observables);
        let (lanes, lengths) = (Lanes::draw(ctx), integers(self.lengths));
        let residues: Vec<u64> = lengths.iter().map(|length| lanes.field().of_big(length)).collect();
        let basis = equations.basis(&residues, lanes, ctx)?;
        let Some(algebra) = ExactAlgebra::new(&basis, equations.exactly(&lengths), MAX_REALIZATIONS, ctx)? else {
            return Ok(false);
        };
        let surplus = algebra.dimension().saturating_sub(poly.degree().unwrap_or(0));
        if surplus == 0 {
            return Ok(true);
        }
        // No solution has a greater multiplicity than this, which bounds the power that is needed.
        let most = surplus + 1;
        let (t, denominator) = (&algebra.multiplier(observables.len() - 1, ctx)?, poly.derivative());
        let mut nilpotents = Nilpotents::new(lanes);
        let mut holds = nilpotents.add(&Relation { a: &[], b: poly.coefficients(), t, f: t }, most, ctx)?;
        // The first relation is enough unless the solutions are singular in several directions at once.
        for (index, numerator) in numerators.iter().enumerate().rev() {
            if holds && nilpotents.dimension() < surplus {
                let (a, b, f) =
                    (denominator.coefficients(), numerator.coefficients(), &algebra.multiplier(index, ctx)?);
                holds = nilpotents.add(&Relation { a, b, t, f }, most, ctx)?;
            }
        }
        Ok(holds && nilpotents.dimension() >= surplus)
    }
}
