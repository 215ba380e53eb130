//! All realizations of a framework as rational functions of the roots of one polynomial (Rouillier, 1999).
//!
//! The parameter is t = g + h², for random combinations g of the pins' weights and h of the heights. For a random
//! linear form on the quotient ring, the values at v, vt, vt², ... sum to a fraction, and at a root the ratio of its
//! numerator to that for v = 1 is the value of v. That holds at multiple solutions too if t is generic (Bostan, Salvy
//! and Schost, 2003). The first try is t = g, which gives smaller numbers, and serves unless a part can be reflected in
//! the pins.
//!
//! A t that takes one value at two solutions gives either a point that fails the lengths, or only the solution of
//! higher multiplicity. Both show at the first prime and at each that confirms, and another t is drawn. The result is
//! then proved, in `proof`.

use std::time::{Duration, Instant};

use num_bigint::BigInt;

use super::equations::{Equations, Memo, Solution, Sought, residues};
use super::frame::{Form, Frame, ensure_few_variables, product, scaled};
use super::limits::{ensure_small_core, solvable};
use super::multimodular::{ATTEMPTS, Answer, Confirm, descending, lift};
use super::proof::{Claim, Parameter, Points, Verdict};
use super::{Lengths, ONLY_CHECKED, Parametrization, Realizations, graph_of};
use crate::base::{Context, EngineError, Result};
use crate::graph::Vertex;
use crate::groebner::Algebra;
use crate::modular::{Field, Lanes, UniPoly};
use crate::rigidity::Dimension;
use crate::univariate::IntPoly;

/// The time that a proof over the integers is given, or twice that of finding the answer if that is more.
const PATIENCE: Duration = Duration::from_secs(10);

/// The complex realizations of `lengths` in the plane. A finite or empty answer is proved, unless a notice says
/// otherwise.
pub fn parametrize(lengths: &Lengths, ctx: &Context) -> Result<Realizations> {
    let (graph, start) = (graph_of(lengths), Instant::now());
    let generic_count =
        if Dimension::PLANE.is_minimally_rigid(&graph, ctx)? { Some(solvable(&graph, ctx)?) } else { None };
    let Some(frame) = Frame::new(graph, Dimension::PLANE, Some(lengths))? else { return Ok(Realizations::Infinite) };
    let is_proved = |claim: &Claim, points: &Points<IntPoly>| {
        let verdict = claim.prove(points, generic_count, PATIENCE.max(2 * start.elapsed()), ctx)?;
        if verdict == Verdict::OnlySound {
            ctx.notice(ONLY_CHECKED);
        }
        Ok(verdict != Verdict::Failed)
    };
    search(&frame, lengths, &is_proved, ctx)
}

/// The complex realizations of `lengths` in any dimension, relative to `pins` that are a simplex. Each is proved to be
/// one. That none is missing is checked, by Gröbner bases modulo fresh primes.
pub fn parametrize_on(lengths: &Lengths, pins: &[Vertex], dimension: Dimension, ctx: &Context) -> Result<Realizations> {
    let graph = graph_of(lengths);
    ensure_few_variables(graph.vertices().len(), dimension)?;
    ensure_small_core(&graph, dimension)?;
    search(&Frame::on(graph, pins.to_vec()), lengths, &|claim, points| claim.is_sound(points, ctx), ctx)
}

type Test<'a> = dyn Fn(&Claim, &Points<IntPoly>) -> Result<bool> + 'a;

/// Tries parameters until one gives points that pass `test`.
fn search(frame: &Frame, lengths: &Lengths, test: &Test, ctx: &Context) -> Result<Realizations> {
    for attempt in 0..ATTEMPTS {
        let parameter = Parameter::random(frame, attempt, ctx);
        let claim = Claim { frame, lengths, parameter: &parameter };
        match candidate(&claim, ctx)? {
            Candidate::Points(points) if test(&claim, &points)? => return Ok(realizations(points, frame)),
            Candidate::Infinite => return Ok(Realizations::Infinite),
            _ => {}
        }
    }
    Err(EngineError::Unverified { what: "the parametrization of the realizations" })
}

/// What the images modulo primes suggest.
pub(super) enum Candidate {
    Points(Points<IntPoly>),
    Infinite,
    /// The parameter does not separate the solutions.
    Unsuited,
}

pub(super) fn candidate(claim: &Claim, ctx: &Context) -> Result<Candidate> {
    let (observables, parameter) = claim.parameter.forms(claim.frame);
    let equations = Equations::new(claim.frame, &Sought::Form(parameter), &observables);
    Ok(match lift(&|lanes, memo| image(claim, &equations, lanes, memo, ctx), Confirm::Afresh, ctx)? {
        Answer::Numbers(numbers) => Candidate::Points(unpack(&numbers, claim.frame)),
        Answer::Infinite => Candidate::Infinite,
        Answer::Unsuited => Candidate::Unsuited,
    })
}

/// The coefficients of the parametrization modulo a prime. At the first prime, the parameter may turn out not to suit.
fn image(
    claim: &Claim,
    equations: &Equations,
    lanes: Lanes,
    memo: &Memo,
    ctx: &Context,
) -> Result<Option<Answer<u64>>> {
    let (field, is_first) = (lanes.field(), memo.get().is_none());
    let Some(lengths) = residues(claim.lengths, field) else { return Ok(None) };
    let algebra = match equations.solve(&lengths, memo, lanes, ctx)? {
        Solution::Finite(algebra) => algebra,
        Solution::Infinite => return Ok(Some(Answer::Infinite)),
        Solution::Unlucky => return Ok(None),
    };
    let Some(points) = points(&algebra, field, ctx)? else { return Ok(None) };
    let count = points.poly.degree().unwrap_or(0);
    let misses_some =
        || Ok(count < algebra.dimension() && count < distinct_solutions(claim.frame, &lengths, lanes, ctx)?);
    if is_first && (!claim.fits(&points, &lengths, field) || misses_some()?) {
        return Ok(Some(Answer::Unsuited));
    }
    let mut numbers: Vec<u64> = points.poly.coefficients().iter().rev().copied().collect();
    for numerator in &points.numerators {
        numbers.extend((0..count).rev().map(|power| numerator.coefficient(power)));
    }
    Ok(Some(Answer::Numbers(numbers)))
}

/// The realizations modulo a prime, with a monic polynomial, unless the linear form was unlucky.
fn points(algebra: &Algebra, field: Field, ctx: &Context) -> Result<Option<Points<UniPoly>>> {
    if algebra.dimension() == 0 {
        return Ok(Some(Points { poly: UniPoly::one(), numerators: Vec::new() }));
    }
    let sequences = algebra.sequences(2 * algebra.dimension(), ctx)?;
    let minimal = UniPoly::recurrence(&sequences[0], field);
    let poly = minimal.radical(field);
    let Some(inverse) = minimal.numerator(&sequences[0], field).inverse_mod(&poly, field) else { return Ok(None) };
    let scale = inverse.mul_mod(&poly.derivative(field), &poly, field);
    let numerator = |terms: &Vec<u64>| minimal.numerator(terms, field).mul_mod(&scale, &poly, field);
    Ok(Some(Points { numerators: sequences[1..].iter().map(numerator).collect(), poly }))
}

/// The number of values that a fully random even form takes on the solutions, which is almost surely their number.
fn distinct_solutions(frame: &Frame, lengths: &[u64], lanes: Lanes, ctx: &Context) -> Result<usize> {
    let (field, mut rng) = (lanes.field(), ctx.generator());
    let last = frame.pins.len() - 1;
    let heights: Form = frame.points.values().flat_map(|point| point[last].clone()).collect();
    let terms = frame.points.values().flat_map(|point| point[..last].concat()).chain(product(&heights, &heights));
    let form = terms.flat_map(|term| scaled(&vec![term], field.signed(field.sample(&mut rng)))).collect();
    Ok(match Equations::new(frame, &Sought::Form(form), &[]).solve(lengths, &Memo::new(), lanes, ctx)? {
        Solution::Finite(algebra) => {
            algebra.minimal_polynomial(algebra.dimension(), ctx)?.radical(field).degree().unwrap_or(0)
        }
        Solution::Infinite | Solution::Unlucky => 0,
    })
}

/// The polynomials whose coefficients are `numbers`: that of the parameter, and then each numerator.
fn unpack(numbers: &[BigInt], frame: &Frame) -> Points<IntPoly> {
    let degree = (numbers.len() - 1) / (frame.pins.len() * frame.points.len() + 2);
    let numerators = numbers[degree + 1..].chunks(degree.max(1)).map(descending).collect();
    Points { poly: descending(&numbers[..=degree]), numerators }
}

fn realizations(Points { poly, numerators }: Points<IntPoly>, frame: &Frame) -> Realizations {
    let Some(norm) = numerators.last().cloned() else { return Realizations::Empty };
    let (axes, denominator) = (frame.pins.len(), poly.derivative());
    let points = || frame.points.keys().copied().zip(numerators.chunks(axes));
    let along = points().map(|(vertex, point)| (vertex, point[..axes - 1].to_vec())).collect();
    let across = points().map(|(vertex, point)| (vertex, point[axes - 1].clone())).collect();
    let (pins, poly) = (frame.pins.clone(), poly.primitive());
    Realizations::Finite(Parametrization { pins, poly, denominator, along, across, norm })
}
