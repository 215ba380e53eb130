//! The choice of the slices. It follows from the polynomial alone, so every machine makes the same one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::hull::next_exponents;
use super::laplace::Sides;
use super::{Form, Sliceable};
use crate::base::{Context, Result};
use crate::expand::norm::{Removal, Symbols};
use crate::expand::orbits::{Frame, Ranking, Symmetry};
use crate::poly::Poly;
use crate::resultant::grid::count_exponents;
use crate::resultant::hull::Hull;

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
    /// The number of first variables whose total degree that ranking compares before any exponent. These are the symbols
    /// of a norm: where their degree is high, that in the others is low, and so the grid is small.
    pub graded: usize,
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

    /// The indices of those variables.
    pub fn fixed(&self) -> &[usize] {
        &self.order[..self.depth()]
    }

    pub fn ranking<'a>(&'a self, symmetry: &'a Symmetry) -> Ranking<'a> {
        Ranking::new(symmetry, &self.order, self.graded)
    }

    /// The indices of the slices in the part at `index` of `count`, which are dealt out in turn. But the slices of a norm
    /// share work as far as they are alike. So each part has a run of those, with about as many exponents as the others.
    pub fn part(&self, index: usize, count: usize, frame: &Frame) -> Vec<usize> {
        if self.graded == 0 {
            return (index..self.slices.len()).step_by(count).collect();
        }
        // Whole numbers, so that every machine finds the same.
        let degrees = Vec::from_iter(self.order[self.depth() + 1..].iter().map(|&index| frame.degrees[index]));
        let sizes =
            Vec::from_iter((0..=frame.total).map(|degree| count_exponents(&degrees, frame.total - degree) as u128));
        let size = |at: usize| sizes.get(self.slices[at].iter().sum::<u32>() as usize).copied().unwrap_or(1);
        let (total, mut before): (u128, u128) = ((0..self.slices.len()).map(size).sum(), 0);
        let mut own = by_degree(&self.slices);
        own.retain(|&at| {
            before += size(at);
            (before - size(at)) * count as u128 / total == index as u128
        });
        own
    }
}

/// The indices of `slices`, in an order in which neighbours are alike.
pub fn by_degree(slices: &[impl AsRef<[u32]>]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..slices.len());
    order.sort_by_key(|&at| (slices[at].as_ref().iter().sum::<u32>(), slices[at].as_ref()));
    order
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

/// The same for a norm, which can fix only its symbols.
fn symbols_first(symmetry: &Symmetry, removal: &Removal) -> [Vec<usize>; 2] {
    let vars = &symmetry.frame.vars;
    let mut symbols = Vec::from_iter(removal.vars(Symbols::TwoVertices).iter().flat_map(|var| vars.binary_search(var)));
    let keeps = |images: &&[usize]| symbols.iter().all(|&index| symbols.contains(&images[index]));
    let keeping = Vec::from_iter(symmetry.elements().iter().map(|element| &element.images[..]).filter(keeps));
    symbols.sort_by_cached_key(|&index| {
        let orbit = BTreeSet::from_iter(keeping.iter().map(|images| images[index]));
        (Reverse(orbit.len()), orbit.first().copied(), index)
    });
    let others = ranked_variables(symmetry, None).into_iter().filter(|index| !symbols.contains(index));
    [symbols.iter().copied().chain(others).collect(), symbols]
}

impl Sliceable {
    pub fn cut(&self, symmetry: &Symmetry, ctx: &Context) -> Result<Cut> {
        let (hull, sides) = match &self.form {
            Form::Terms(_) => (None, None),
            Form::Quotient(division) => (Some(division.hull(symmetry, ctx)?), Sides::of(division, &self.frame)),
            Form::Norm(norm, _) => (Some(norm.hull(symmetry, ctx)?), None),
        };
        let points =
            hull.as_ref().map_or(Ok(self.terms().map_or(0.0, |poly| poly.len() as f64)), |hull| hull.points(ctx))?;
        // The slices of a norm are computed together, and that is quickest where they can be sorted by their sizes.
        let order = symmetry.elements().len();
        let wanted =
            if self.is_norm() { f64::INFINITY } else { wanted_slices(points, order, hull.is_some(), sides.is_some()) };
        let deepen = |[ranked, candidates]: [Vec<usize>; 2]| {
            let graded = if self.is_norm() { candidates.len() } else { 0 };
            let whole = Cut { order: ranked, graded, slices: vec![Vec::new()], points: points as u64 };
            self.deepen(whole, &candidates, wanted, hull.as_ref(), symmetry, ctx)
        };
        if let Form::Norm(norm, _) = &self.form {
            return deepen(symbols_first(symmetry, &norm.removal));
        }
        let ranked = ranked_variables(symmetry, sides.as_ref());
        let can_fix = |&index: &usize| sides.as_ref().is_none_or(|sides| sides.can_fix(&[index]));
        let cut = deepen([ranked.clone(), ranked.into_iter().filter(can_fix).collect()])?;
        // Where the slices would be interpolated alone, a norm is much quicker.
        let removals = if hull.is_some() && sides.is_none() { self.removals(ctx)? } else { Vec::new() };
        let serves = |removal: &Removal| self.is_fixed_by(removal, Symbols::TwoVertices, cut.fixed());
        match removals.first().filter(|_| !removals.iter().any(serves)) {
            Some(removal) => deepen(symbols_first(symmetry, removal)),
            None => Ok(cut),
        }
    }

    /// Fixes one more of the `candidates` at a time, until there are the `wanted` slices or too many.
    fn deepen(
        &self,
        mut cut: Cut,
        candidates: &[usize],
        wanted: f64,
        hull: Option<&Hull>,
        symmetry: &Symmetry,
        ctx: &Context,
    ) -> Result<Cut> {
        let (ranked, count) = (cut.order.clone(), cut.order.len());
        // Interpolation needs two free variables.
        for depth in 1..=candidates.len().min(count.saturating_sub(2)).min(MAX_DEPTH) {
            let leading = &candidates[..depth];
            let order =
                [leading, &ranked.iter().copied().filter(|i| !leading.contains(i)).collect::<Vec<_>>()].concat();
            let ranking = Ranking::new(symmetry, &order, cut.graded);
            let slices: Vec<Vec<u32>> = match hull {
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

    fn terms(&self) -> Option<&Poly> {
        if let Form::Terms(poly) = &self.form { Some(poly) } else { None }
    }

    /// The exponents that the known terms have in the variables at `indices`; none if they are far too many.
    fn exponents_in(&self, indices: &[usize], ctx: &Context) -> Result<Vec<Vec<u32>>> {
        let Some(poly) = self.terms() else { return Ok(Vec::new()) };
        let (mut found, mut exponents) = (BTreeSet::new(), Vec::new());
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
