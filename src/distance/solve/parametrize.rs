//! All realizations of a framework as rational functions of the roots of one polynomial (Rouillier, 1999).
//!
//! The parameter is t = g + h², for random combinations g of the x-coordinates and h of the y-coordinates. For a random
//! linear form on the quotient ring, the values at v, vt, vt², ... sum to a fraction, and at a root the ratio of its
//! numerator to that for v = 1 is the value of v. That holds at multiple solutions too if t is generic (Bostan, Salvy
//! and Schost, 2003). If it is not, the ratios are random, and fail the lengths; then another t is drawn. The first
//! try is t = g, which gives smaller numbers, and serves unless a part can be reflected in the base.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::count::solvable;
use super::equations::{Equations, Form, Frame, Memo, Solution, Sought, nonzero, product, residues, scaled};
use super::lift::{ATTEMPTS, Answer, Confirm, descending, lift};
use super::{Lengths, Parametrization, Realizations, graph_of};
use crate::context::Context;
use crate::error::{EngineError, Result};
use crate::modular::groebner::Algebra;
use crate::modular::{Field, Lanes, UniPoly};
use crate::poly::univariate::IntPoly;
use crate::rigidity::{Graph, Vertex};

/// The complex realizations of `lengths`.
pub fn parametrize(lengths: &Lengths, ctx: &Context) -> Result<Realizations> {
    let graph = graph_of(lengths);
    if graph.is_laman(ctx)? {
        solvable(&graph, ctx)?;
    }
    let Some(frame) = Frame::new(graph.clone(), &nonzero(lengths))? else { return Ok(Realizations::Infinite) };
    let base = lengths.range(..frame.base).count();
    let mut rng = ctx.rng();
    for attempt in 0..ATTEMPTS {
        let [g, h]: [Form; 2] = [0, 1].map(|axis| {
            frame.points.values().flat_map(|point| scaled(&point[axis], rng.i64(1..256 << (2 * attempt)))).collect()
        });
        let norm = product(&h, &h);
        let mut observables: Vec<Form> = frame.points.values().flat_map(|[x, y]| [x.clone(), product(y, &h)]).collect();
        observables.push(norm.clone());
        let parameter = if attempt == 0 { g } else { [g, norm].concat() };
        let equations = Equations::new(&frame, &Sought::Form(parameter), &observables);
        let image = |lanes: Lanes, memo: &Memo| {
            let (field, is_first) = (lanes.field(), memo.get().is_none());
            let Some(lengths) = residues(lengths, field) else { return Ok(None) };
            Ok(match equations.solve(&lengths, memo, lanes, ctx)? {
                Solution::Finite(algebra) => Points::new(&algebra, field, ctx)?.map(|points| {
                    if is_first && !points.fit(&graph, &lengths, base) { Answer::Unsuited } else { points.answer() }
                }),
                Solution::Infinite => Some(Answer::Infinite),
                Solution::Unlucky => None,
            })
        };
        match lift(&image, Confirm::Afresh, ctx)? {
            Answer::Numbers(numbers) if numbers.len() == 1 => return Ok(Realizations::Empty),
            Answer::Numbers(numbers) => return Ok(Realizations::Finite(unpack(&numbers, &frame))),
            Answer::Infinite => return Ok(Realizations::Infinite),
            Answer::Unsuited => {}
        }
    }
    Err(EngineError::Unverified { what: "the parametrization of the realizations" })
}

/// The parametrization from the coefficients of its polynomial and then of each numerator.
fn unpack(numbers: &[BigInt], frame: &Frame) -> Parametrization {
    let degree = (numbers.len() - 1) / (2 * frame.points.len() + 2);
    let poly = descending(&numbers[..=degree]);
    let numerators: Vec<IntPoly> = numbers[degree + 1..].chunks(degree).map(descending).collect();
    let axis = |axis: usize| -> BTreeMap<Vertex, IntPoly> {
        frame.points.keys().copied().zip(numerators[axis..].iter().step_by(2).cloned()).collect()
    };
    Parametrization {
        base: frame.base,
        poly: poly.primitive(),
        denominator: poly.derivative(),
        along: axis(0),
        across: axis(1),
        norm: numerators[numerators.len() - 1].clone(),
    }
}

/// The realizations modulo a prime.
struct Points {
    /// The monic polynomial whose simple roots are the values of t.
    poly: UniPoly,
    /// x and yh for each vertex, and then h², each times the derivative of `poly`.
    numerators: Vec<UniPoly>,
    field: Field,
}

impl Points {
    fn new(algebra: &Algebra, field: Field, ctx: &Context) -> Result<Option<Self>> {
        if algebra.dimension() == 0 {
            return Ok(Some(Self { poly: UniPoly::one(), numerators: Vec::new(), field }));
        }
        let sequences = algebra.sequences(2 * algebra.dimension(), ctx)?;
        let minimal = UniPoly::recurrence(&sequences[0], field);
        let poly = minimal.radical(field);
        let Some(inverse) = minimal.numerator(&sequences[0], field).inverse_mod(&poly, field) else { return Ok(None) };
        let scale = inverse.mul_mod(&poly.derivative(field), &poly, field);
        let numerator = |terms: &Vec<u64>| minimal.numerator(terms, field).mul_mod(&scale, &poly, field);
        let numerators = sequences[1..].iter().map(numerator).collect();
        Ok(Some(Self { poly, numerators, field }))
    }

    /// Whether every root gives the edges of `graph` their `lengths`, where `base` is the index of the pinned one.
    fn fit(&self, graph: &Graph, lengths: &[u64], base: usize) -> bool {
        let Self { poly, numerators, field } = self;
        let Some(norm) = numerators.last() else { return true };
        let (field, denominator) = (*field, poly.derivative(*field));
        let times = |a: &UniPoly, b: &UniPoly| a.mul_mod(b, poly, field);
        let (collinear, unit) = (norm.gcd(poly, field), times(&denominator, &denominator));
        graph.indexed_edges().zip(lengths).all(|([a, b], &length)| {
            let [along, across] = [0, 1].map(|axis| {
                let difference = numerators[2 * a + axis].sub(&numerators[2 * b + axis], field);
                times(&difference, &difference).scale(lengths[base], field)
            });
            let excess = along.sub(&unit.scale(length, field), field);
            times(&excess, norm).add(&times(&across, &denominator), field).is_zero()
                && excess.div_rem(&collinear, field).1.is_zero()
        })
    }

    fn answer(&self) -> Answer<u64> {
        let degree = self.poly.degree().unwrap_or(0);
        let mut numbers: Vec<u64> = self.poly.coefficients().iter().rev().copied().collect();
        for numerator in &self.numerators {
            numbers.extend((0..degree).rev().map(|power| numerator.coefficient(power)));
        }
        Answer::Numbers(numbers)
    }
}
