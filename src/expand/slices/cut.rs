//! The choice of the slices. It follows from the polynomial alone, so every machine makes the same one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::hull::next_exponents;
use super::laplace::Sides;
use super::{Form, Sliceable};
use crate::base::{Context, Result};
use crate::expand::orbits::{Ranking, Symmetry};

// These values are part of the format in effect: parts that fill separate folders must agree on them.

/// Even a small polynomial gets this many slices, if it can, so that it can be shared among a few parts.
const MIN_SLICES: f64 = 8.0;
/// Each slice is a file, and a manifest of this many stays far below its limit of 8 MiB.
const MAX_SLICES: usize = 50_000;
/// The most exponents that make a slice, and its name.
const MAX_DEPTH: usize = 12;
/// The exponents within the bounds that a slice is meant to store, on average. At about a microsecond for a stored term,
/// a slice then takes under a second, and a killed run loses little.
const SLICE_POINTS: f64 = 1e6;
/// The same over all orbits, for a product of minors of middling size, so that it can be had in little memory.
const MINOR_POINTS: f64 = 1e5;
/// The most slices that are made for that reason alone.
const MINOR_SLICES: f64 = 256.0;
/// The same where each slice is interpolated alone, whose total cost grows with their number. At 16 bytes for a point,
/// this is about half a gigabyte.
const INTERPOLATED_POINTS: f64 = 3e7;

/// How a polynomial is cut.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    /// The indices of the variables, in the ranking that picks the term of each orbit.
    pub order: Vec<usize>,
    /// For each slice, its exponents in the first variables of `order`. There is one, and all have the same length.
    pub slices: Vec<Vec<u32>>,
    /// About how many exponents the degrees allow, over all orbits.
    pub points: u64,
}

impl Cut {
    /// The number of variables whose exponents make a slice.
    pub fn depth(&self) -> usize {
        self.slices[0].len()
    }
}

/// How many slices are enough for `points` exponents under a group of this `order`.
fn wanted_slices(points: f64, order: usize, is_resultant: bool, by_minors: bool) -> f64 {
    let aim = if is_resultant && !by_minors { INTERPOLATED_POINTS } else { SLICE_POINTS };
    // A slice of the minors is not made smaller by symmetry.
    let fewest = if by_minors { (points / MINOR_POINTS).clamp(MIN_SLICES, MINOR_SLICES) } else { MIN_SLICES };
    fewest.max(points / (aim * order as f64))
}

/// The variables in the order in which they are best fixed.
fn ranked_variables(symmetry: &Symmetry, sides: Option<&Sides>) -> Vec<usize> {
    let mut ranked: Vec<usize> = (0..symmetry.frame.vars.len()).collect();
    ranked.sort_by_cached_key(|&index| {
        let orbit = symmetry.orbit(index);
        // An exponent in a variable of one operand alone selects terms of that operand's minors.
        let is_shared = sides.is_some_and(|sides| orbit.iter().any(|&other| sides.is_shared(other)));
        // Interpolating a slice alone takes one more node than the degree in each fixed variable.
        let degree = if sides.is_some() { 0 } else { symmetry.frame.degrees[index] };
        // Whole orbits stay together, the largest first, since their exponents rule out the most slices.
        (is_shared, degree, Reverse(orbit.len()), orbit.first().copied(), index)
    });
    ranked
}

impl Sliceable {
    /// Fixes one more variable at a time, until the slices are small enough or too many.
    pub fn cut(&self, symmetry: &Symmetry, ctx: &Context) -> Result<Cut> {
        let (frame, count) = (&self.frame, self.frame.vars.len());
        let (hull, sides) = match &self.form {
            Form::Terms(_) => (None, None),
            Form::Quotient(division) => (Some(division.hull(symmetry, ctx)?), Sides::of(division, frame)),
        };
        let points = hull.as_ref().map_or(Ok(self.sources()[0].len() as f64), |hull| hull.points(ctx))?;
        let wanted = wanted_slices(points, symmetry.elements().len(), hull.is_some(), sides.is_some());
        let ranked = ranked_variables(symmetry, sides.as_ref());
        let can_fix = |&index: &usize| sides.as_ref().is_none_or(|sides| sides.can_fix(&[index]));
        let candidates: Vec<usize> = ranked.iter().copied().filter(can_fix).collect();

        let mut cut = Cut { order: ranked.clone(), slices: vec![Vec::new()], points: points as u64 };
        // Interpolation needs two free variables.
        for depth in 1..=candidates.len().min(count.saturating_sub(2)).min(MAX_DEPTH) {
            let leading = &candidates[..depth];
            let order =
                [leading, &ranked.iter().copied().filter(|i| !leading.contains(i)).collect::<Vec<_>>()].concat();
            let ranking = Ranking::new(symmetry, &order);
            let slices: Vec<Vec<u32>> = match &hull {
                Some(hull) => cut.slices.iter().flat_map(|known| next_exponents(hull, known, &ranking)).collect(),
                None => self.exponents_in(leading, ctx)?.into_iter().filter(|first| ranking.may_start(first)).collect(),
            };
            if slices.is_empty() || slices.len() > MAX_SLICES {
                break;
            }
            (cut.order, cut.slices) = (order, slices);
            if cut.slices.len() as f64 >= wanted {
                break;
            }
        }
        Ok(cut)
    }

    /// The exponents that the known terms have in the variables at `indices`; none if they are far too many.
    fn exponents_in(&self, indices: &[usize], ctx: &Context) -> Result<Vec<Vec<u32>>> {
        let (poly, mut found, mut exponents) = (self.sources()[0], BTreeSet::new(), Vec::new());
        for term in 0..poly.len() {
            ctx.check()?;
            exponents.clear();
            exponents.extend(indices.iter().map(|&index| poly.exponent(term, index)));
            if !found.contains(&exponents) && found.insert(exponents.clone()) && found.len() > 8 * MAX_SLICES {
                return Ok(Vec::new());
            }
        }
        Ok(found.into_iter().collect())
    }
}
