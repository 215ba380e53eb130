//! A circuit polynomial P with polynomials put in for all lengths but one, by interpolation.
//!
//! The symbols become powers of one variable (Kronecker), and each value of that gives numbers for the lengths. There P
//! is the limit along a line. All those lines have one direction, and P is homogeneous, so the limits share their
//! scale.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::circuit::{Unknown, degree_in};
use super::equations::Memo;
use super::multimodular::{Answer, Confirm, descending, lift};
use crate::base::{Context, EngineError, Result};
use crate::cayley;
use crate::graph::{Edge, Graph};
use crate::modular::{Lanes, Nodes, UniPoly};
use crate::poly::{Poly, var};
use crate::rigidity::Dimension;

/// The most monomials in the symbols that their degrees may allow.
const MAX_POINTS: usize = 1000;

/// A multiple of the polynomial of the circuit that `edge` closes, with the `lengths` of all its other edges put in.
pub fn circuit_at_symbols(
    lengths: &BTreeMap<Edge, Poly>,
    edge: Edge,
    dimension: Dimension,
    ctx: &Context,
) -> Result<Poly> {
    let (graph, symbols) =
        (Graph::from_edges(lengths.keys().copied()), var::union(lengths.values().flat_map(Poly::vars)));
    let (unknown, circuit) = (Unknown::general(&graph, edge, dimension, ctx)?, graph.union(&Graph::from_edges([edge])));
    let mut degrees = vec![0.0; symbols.len()];
    for (&other, length) in lengths.iter().filter(|(_, length)| !length.vars().is_empty()) {
        let degree = degree_in(&circuit, other, dimension, ctx)? as f64;
        degrees.iter_mut().zip(&symbols).for_each(|(sum, symbol)| *sum += degree * f64::from(length.degree_in(symbol)));
    }
    // No term has more than the total degree.
    let poles = unknown.leading_degree(ctx)?;
    let bound = |(symbol, degree): (_, f64)| {
        let highest = lengths.values().map(|length| length.degree_in(symbol)).max().unwrap_or(0);
        degree.min(f64::from(highest) * (unknown.degree + poles) as f64) + 1.0
    };
    let sides = Vec::from_iter(symbols.iter().zip(degrees).map(bound));
    let points: f64 = sides.iter().product();
    if points > MAX_POINTS as f64 {
        let what = format!("a result with up to {points:.3e} monomials in its symbols, from a circuit of this size,");
        return Err(EngineError::limit(what, MAX_POINTS));
    }
    let (points, strides) =
        (points as usize, Vec::from_iter((0..=sides.len()).map(|at| sides[..at].iter().product::<f64>() as usize)));
    let image = |lanes: Lanes, memo: &Memo| {
        let (field, mut rng) = (lanes.field(), ctx.generator());
        let [nodes, direction] =
            [points, lengths.len()].map(|count| Vec::from_iter((0..count).map(|_| field.sample(&mut rng))));
        let mut values = Vec::new();
        for &node in &nodes {
            let length_at = |length: &Poly| {
                let powers =
                    var::positions(length.vars(), &symbols).flatten().map(|at| field.pow(node, strides[at] as u64));
                let scale = field.inv(field.of_big(length.denominator()))?;
                Some(field.mul(scale, length.evaluate_mod(field, &Vec::from_iter(powers))))
            };
            let Some(start) = lengths.values().map(length_at).collect::<Option<Vec<_>>>() else { return Ok(None) };
            let Some(line) = unknown.follow_along([&start, &direction], poles, memo, lanes, ctx)? else {
                return Ok(None);
            };
            values.push(if line.poles < poles { UniPoly::default() } else { line.at_start });
        }
        let (nodes, mut packed) = (Nodes::new(&nodes, field, ctx)?, Vec::new());
        for power in 0..=unknown.degree {
            let column = Vec::from_iter(values.iter().map(|value| value.coefficient(power)));
            let Some(part) = nodes.interpolate(&column) else { return Ok(None) };
            packed.extend((0..points).map(|at| part.coefficient(at)));
        }
        let packed = UniPoly::new(packed);
        Ok(Some(if packed.is_zero() { Answer::Infinite } else { Answer::of(&packed, field) }))
    };
    let Answer::Numbers(numbers) = lift(&image, Confirm::ByTrace, ctx)? else { return Ok(Poly::zero()) };
    let exponents = |at: usize| {
        let of_symbols = strides.windows(2).map(|pair| (at % pair[1] / pair[0]) as u32);
        of_symbols.chain([(at / points) as u32]).collect()
    };
    let packed = descending(&numbers);
    let terms = packed.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
    let vars = [&symbols[..], &[cayley::variable(edge)]].concat();
    Ok(Poly::from_terms(&vars, terms.map(|(at, c)| (exponents(at), c.clone()))))
}
