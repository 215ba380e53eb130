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

use super::equations::{Equations, Form, Frame, Sought, integers, product, scaled};
use super::{Lengths, MAX_REALIZATIONS};
use crate::base::{Context, EngineError, Result};
use crate::groebner::{ExactAlgebra, Nilpotents, Relation};
use crate::modular::{Field, Lanes, UniPoly};
use crate::univariate::{Dividends, IntPoly};

/// The weights of the first try have this many bits, and each later try has two more.
const WEIGHT_BITS: usize = 8;

/// The parameter t, which is g or g + h².
pub struct Parameter {
    /// The weight of each vertex's x in g, and of its y in h.
    weights: Vec<[i64; 2]>,
    has_norm: bool,
}

impl Parameter {
    /// A parameter for `vertices` vertices, after `earlier` ones that did not suit.
    pub fn random(vertices: usize, earlier: usize, ctx: &Context) -> Self {
        let mut rng = ctx.generator();
        let mut weight = |()| rng.random_range(1..1 << (WEIGHT_BITS + 2 * earlier));
        Self { weights: (0..vertices).map(|_| [(); 2].map(&mut weight)).collect(), has_norm: earlier > 0 }
    }

    /// The forms of [`Points::numerators`], and that of the parameter.
    pub fn forms(&self, frame: &Frame) -> (Vec<Form>, Form) {
        let [g, h]: [Form; 2] = [0, 1].map(|axis| {
            let weighted = frame.points.values().zip(&self.weights);
            weighted.flat_map(|(point, weights)| scaled(&point[axis], weights[axis])).collect()
        });
        let norm = product(&h, &h);
        let mut observables: Vec<Form> = frame.points.values().flat_map(|[x, y]| [x.clone(), product(y, &h)]).collect();
        observables.push(norm.clone());
        (observables, if self.has_norm { [g, norm].concat() } else { g })
    }
}

/// Realizations by the values of the parameter, modulo a prime or over the integers.
pub struct Points<P> {
    /// The polynomial whose simple roots are those values.
    pub poly: P,
    /// x and yh for each vertex, and then h², each times the derivative of `poly`. There are none if it has no root.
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
    /// Those where h is zero, which stand for realizations on the x-axis.
    Collinear,
}

impl Claim<'_> {
    /// Polynomials that vanish at a root exactly if it gives a realization at which the parameter is that root.
    fn identities(&self, roots: Roots, points: &Points<UniPoly>, lengths: &[u64], field: Field) -> Vec<UniPoly> {
        let Points { poly, numerators } = points;
        let Some(norm) = numerators.last() else { return Vec::new() };
        let (denominator, base) = (poly.derivative(field), lengths[self.lengths.range(..self.frame.base).count()]);
        let unit = denominator.mul(&denominator, field);
        let edge = |([a, b], &length): ([usize; 2], &u64)| {
            let square = |axis: usize| {
                let difference = numerators[2 * a + axis].sub(&numerators[2 * b + axis], field);
                difference.mul(&difference, field).scale(base, field)
            };
            // L·Δx² − d, and then that plus L·Δy², where Δy² is Δ(yh)² / h².
            let excess = square(0).sub(&unit.scale(length, field), field);
            match roots {
                Roots::All => excess.mul(norm, field).add(&square(1).mul(&denominator, field), field),
                Roots::Collinear => excess,
            }
        };
        let mut identities: Vec<UniPoly> = self.frame.graph.indexed_edges().zip(lengths).map(edge).collect();
        let [g, h_squared] = [0, 1].map(|axis| {
            let weighted = self.parameter.weights.iter().zip(numerators[axis..].iter().step_by(2));
            weighted.fold(UniPoly::default(), |sum, (w, p)| sum.add(&p.scale(field.of_int(w[axis]), field), field))
        });
        let t = if self.parameter.has_norm { g.add(norm, field) } else { g };
        identities.push(t.sub(&denominator.mul(&UniPoly::new(vec![0, 1]), field), field));
        identities.push(h_squared.sub(norm, field));
        // The base runs from (0, 0) to (1, 0).
        let at = |vertex| 2 * self.frame.points.range(..vertex).count();
        let (origin, end) = (at(self.frame.base.ends().0), at(self.frame.base.ends().1));
        identities.extend([origin, origin + 1, end + 1].map(|index| numerators[index].clone()));
        identities.push(numerators[end].sub(&denominator, field));
        identities
    }

    /// Whether every root gives a realization modulo a prime, where the squared lengths are `lengths`.
    pub fn fits(&self, points: &Points<UniPoly>, lengths: &[u64], field: Field) -> bool {
        let Some(norm) = points.numerators.last() else { return true };
        [(Roots::All, &points.poly), (Roots::Collinear, &norm.gcd(&points.poly, field))].iter().all(|(roots, poly)| {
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
    fn is_sound(&self, points: &Points<IntPoly>, ctx: &Context) -> Result<bool> {
        let Points { poly, numerators } = points;
        let (Some(norm), Some(count)) = (numerators.last(), poly.degree()) else { return Ok(true) };
        let (lengths, denominator) = (integers(self.lengths), poly.derivative());
        // An identity has at most six terms, each a length or a weight times at most three polynomials or differences.
        let factor = numerators.iter().chain([&denominator]).map(IntPoly::max_bits).max().unwrap_or(0);
        let factor = factor + u64::from(count.ilog2()) + 2;
        let bits = 3 * factor + lengths.iter().map(BigInt::bits).max().unwrap_or(0).max(64) + 3;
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
            && hold(Roots::Collinear, poly.gcd(norm, ctx)?)?)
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
