//! The real placements of a rigid framework, up to congruence.
//!
//! Each comes from a real root of an exact parametrization. Its coordinates in normal position are dot and cross
//! products with the first edge, so they are polynomials at that root too, and their signs are certain.

use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use petgraph::unionfind::UnionFind;

use super::error::{DistanceError, Result};
use super::evaluate::{BITS, Evaluator, Formula};
use super::lengths::{disagreement, note_agreement, refuse_negative};
use super::solve::{self, Lengths, Parametrization, Realizations, graph_of};
use crate::base::{Context, EngineError};
use crate::graph::{Edge, Graph, Vertex};
use crate::univariate::IntPoly;
use crate::univariate::roots::{Dyadic, real_roots, round};

/// The x and y of each vertex.
pub type Placement = BTreeMap<Vertex, [BigRational; 2]>;

/// The significant digits of a coordinate.
const DIGITS: usize = 40;
/// Each squared length is met to this many digits of the greatest one.
const CHECKED_DIGITS: u32 = 32;

/// All real placements, in ascending order of their coordinates. The first edge of nonzero length runs from the origin
/// along the x-axis, and the first vertex off that axis is above it.
pub fn placements(lengths: &Lengths, ctx: &Context) -> Result<Vec<Placement>> {
    refuse_negative(lengths)?;
    let graph = graph_of(lengths);
    let needed = (2 * graph.vertices().len()).checked_sub(3).ok_or(DistanceError::NoLengths)?;
    if let missing @ 1.. = needed - graph.rank(ctx)? {
        return Err(DistanceError::NotRigid(missing));
    }
    let (redundant, leaders) = (graph.redundant_part(ctx)?, leaders(&graph, lengths));
    let found = match merge(lengths, &leaders) {
        None => None,
        Some(merged) if merged.is_empty() => Some(vec![Placement::from([(graph.vertices()[0], Default::default())])]),
        Some(merged) => match solve::parametrize(&merged, ctx)? {
            Realizations::Empty => None,
            Realizations::Infinite => return Err(DistanceError::Flexes),
            Realizations::Finite(all) => Some(real_ones(&all, &merged, ctx)?),
        },
    };
    if found.is_none() && !redundant.edges().is_empty() {
        return Err(disagreement(&redundant));
    }
    note_agreement(&redundant, ctx);
    let spread = |merged: &Placement| leaders.iter().map(|(&v, leader)| (v, merged[leader].clone())).collect();
    let mut found: Vec<Placement> = found.iter().flatten().map(spread).collect();
    found.iter().try_for_each(|placement| verify(placement, lengths, ctx))?;
    found.sort();
    Ok(found)
}

/// For each vertex, the lowest one that lengths of zero tie it to. Real points at distance zero coincide, though
/// complex ones need not.
fn leaders(graph: &Graph, lengths: &Lengths) -> BTreeMap<Vertex, Vertex> {
    let mut classes = UnionFind::<usize>::new(graph.vertices().len());
    for ([a, b], _) in graph.indexed_edges().zip(lengths.values()).filter(|(_, length)| length.is_zero()) {
        classes.union(a, b);
    }
    let mut lowest = vec![None; graph.vertices().len()];
    graph.vertices().iter().enumerate().map(|(index, &v)| (v, *lowest[classes.find(index)].get_or_insert(v))).collect()
}

/// The lengths between leaders, unless they contradict each other.
fn merge(lengths: &Lengths, leaders: &BTreeMap<Vertex, Vertex>) -> Option<Lengths> {
    let mut merged = Lengths::new();
    for (edge, length) in lengths.iter().filter(|(_, length)| !length.is_zero()) {
        if merged.entry(edge.relabel(&|v| leaders[&v]).ok()?).or_insert_with(|| length.clone()) != length {
            return None;
        }
    }
    Some(merged)
}

/// What gives the coordinates of a vertex, from its offset v and the first edge's offset w from the origin.
struct Coordinates {
    /// v · w, times the norm and the square of the denominator.
    dot: Formula,
    /// v · w, times the square of the denominator, where the norm is zero.
    flat_dot: Formula,
    /// w × v, times the square root of the norm and of the cube of the denominator.
    cross: Formula,
}

/// The real realizations of `lengths`, none of which is zero, moved into normal position.
fn real_ones(all: &Parametrization, lengths: &Lengths, ctx: &Context) -> Result<Vec<Placement>> {
    let (first, first_length) = lengths.first_key_value().ok_or(DistanceError::NoLengths)?;
    let ((origin, pinned), unit) = (first.ends(), lengths[&all.base].pow(2) / first_length);
    let mut table = Vec::new();
    let mut enter = |p: IntPoly| {
        table.push(p);
        table.len() - 1
    };
    let [d, n] = [&all.denominator, &all.norm].map(|p| enter(p.clone()));
    let mut offset = |v: Vertex| [&all.along, &all.across].map(|axis| enter(axis[&v].sub(&axis[&origin])));
    let [wx, wy] = offset(pinned);
    let coordinates = |[x, y]: [usize; 2]| Coordinates {
        dot: Formula::new(&[&[x, wx, n], &[y, wy, d]], &[]),
        flat_dot: Formula::new(&[&[x, wx]], &[]),
        cross: Formula::new(&[&[y, wx]], &[&[x, wy]]),
    };
    let others = all.along.keys().filter(|&&v| v != origin).map(|&v| (v, coordinates(offset(v))));
    let others: Vec<_> = others.collect();
    let [denominator, norm] = [d, n].map(|factor| Formula::new(&[&[factor]], &[]));

    let mut found = Vec::new();
    for root in &real_roots(&all.poly, ctx)? {
        let mut at = Evaluator::new(&all.poly, root, &table, ctx)?;
        let (d, n) = (&at.value(&denominator, ctx)?, &at.value(&norm, ctx)?);
        if d.numerator.sign() * n.numerator.sign() == Sign::Minus {
            continue;
        }
        let (mut placement, mut mirror) = (Placement::from([(origin, Default::default())]), BigInt::zero());
        for (vertex, Coordinates { dot, flat_dot, cross }) in &others {
            let x = match n.numerator.sign() {
                Sign::NoSign => scaled(&unit, &at.value(flat_dot, ctx)?, &[d; 4]),
                _ => scaled(&unit, &at.value(dot, ctx)?, &[d, d, d, d, n, n]) * n.numerator.signum(),
            };
            let on_axis = n.numerator.is_zero() || *vertex == pinned;
            let y = if on_axis { BigRational::zero() } else { scaled(&unit, &at.value(cross, ctx)?, &[d, d, d, n]) };
            if mirror.is_zero() {
                mirror = y.numer().signum();
            }
            placement.insert(*vertex, [x, y * &mirror]);
        }
        found.push(placement);
    }
    Ok(found)
}

/// `value` times the square root of `unit` / |the product of `divisors`|, rounded.
fn scaled(unit: &BigRational, value: &Dyadic, divisors: &[&Dyadic]) -> BigRational {
    let (mut above, mut below) = (unit.numer() * value.numerator.pow(2), unit.denom() << (2 * value.shift));
    for divisor in divisors {
        let dropped = divisor.numerator.bits().saturating_sub(2 * BITS);
        above <<= divisor.shift;
        below = (below * (divisor.numerator.abs() >> dropped)) << dropped;
    }
    let shift = (BITS + below.bits() / 2).saturating_sub(above.bits() / 2);
    let root = ((above << (2 * shift)) / below).sqrt() * value.numerator.signum();
    round(&root, &(BigInt::one() << shift), DIGITS)
}

fn verify(placement: &Placement, lengths: &Lengths, ctx: &Context) -> Result<()> {
    let tolerance = lengths.values().max().cloned().unwrap_or_default() / BigInt::from(10).pow(CHECKED_DIGITS);
    let squared = |edge: &Edge| {
        let (a, b) = (&placement[&edge.ends().0], &placement[&edge.ends().1]);
        (&a[0] - &b[0]).pow(2) + (&a[1] - &b[1]).pow(2)
    };
    for (edge, length) in lengths {
        ctx.check()?;
        if (squared(edge) - length).abs() > tolerance {
            return Err(EngineError::Unverified { what: "a placement" }.into());
        }
    }
    Ok(())
}
