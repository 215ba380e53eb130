//! The distances that one pair of vertices takes over the real placements.
//!
//! Two that round alike are usually the same, as those of mirror images are, but need not be. So once that happens the
//! search starts again, and finds each distance to the digits at which any search takes two numbers as equal.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::digits::DIGITS;
use super::error::{DistanceError, Result, Size};
use super::explore::explore;
use super::framework::{Explorer, Next, Setting};
use super::placements::Question;
use super::solve::Lengths;
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::{Edge, Vertex};
use crate::numeric::Reals;
use crate::univariate::roots::round;

/// What a distance takes in memory, here and then as a value of the language.
const BYTES_PER_DISTANCE: u64 = 500;
/// A value of the language holds no more.
const MOST_DISTANCES: u64 = 10_000_000;

/// A numerator and a denominator in lowest terms, which hash and compare far more quickly than their fraction.
type Parts = (BigInt, BigInt);

/// The distinct plain distances between the ends of `pair` over all real placements, ascending. They are rounded, and
/// those that would round alike have more digits.
pub fn distances(
    lengths: &Lengths,
    pair: Edge,
    setting: &Setting,
    cache: &Cache,
    ctx: &Context,
) -> Result<Vec<BigRational>> {
    let ends = <[Vertex; 2]>::from(pair.ends());
    let is_known = |end: &Vertex| setting.anchors.contains_key(end) || lengths.keys().any(|edge| edge.meets(*end));
    if let Some(&end) = ends.iter().find(|end| !is_known(end)) {
        return Err(DistanceError::Absent(pair, end));
    }
    let question = Question::new(lengths, setting, ctx)?;
    let found = match &question.framework {
        None => Vec::new(),
        Some(framework) if framework.lengths.is_empty() && framework.setting.anchors.is_empty() => {
            vec![BigRational::zero()]
        }
        Some(framework) => {
            let gauge = Gauge {
                pair,
                ends: ends.map(|end| question.leaders[&end]),
                room: MOST_DISTANCES.min(ctx.budget() / BYTES_PER_DISTANCE) as usize,
                most_digits: Reals::negligible_digits(framework.bits()) as usize,
                ctx,
            };
            explore(framework, cache, ctx, &|search| gauge.distinct(search))?
        }
    };
    question.conclude(!found.is_empty(), lengths, setting, cache, ctx)?;
    Ok(found)
}

/// What measures the pair in each placement.
struct Gauge<'a> {
    pair: Edge,
    /// The vertices that stand for its ends.
    ends: [Vertex; 2],
    /// The most distances that may be listed.
    room: usize,
    /// Distances that agree to so many digits are one.
    most_digits: usize,
    ctx: &'a Context,
}

impl Gauge<'_> {
    fn distinct(&self, search: &mut dyn Explorer) -> Result<Vec<BigRational>> {
        let found = match self.measure(DIGITS, search)? {
            Some(found) => found,
            None => self.measure(self.most_digits, search)?.unwrap_or_default(),
        };
        let mut found = Vec::from_iter(found.into_iter().map(|precise| (rounded(&precise, DIGITS), precise)));
        found.sort_unstable_by(|a, b| compare(&a.0, &b.0).then_with(|| compare(&a.1, &b.1)));
        let mut distances = Vec::with_capacity(found.len());
        for alike in found.chunk_by(|a, b| a.0 == b.0) {
            self.ctx.check()?;
            let mut shown = Vec::from_iter(alike.iter().map(|(rounded, _)| rounded.clone()));
            let mut digits = DIGITS;
            while shown.windows(2).any(|pair| pair[0] == pair[1]) {
                digits = self.most_digits.min(2 * digits);
                shown = alike.iter().map(|(_, precise)| rounded(precise, digits)).collect();
            }
            distances.extend(shown.into_iter().map(|(above, below)| BigRational::new_raw(above, below)));
        }
        Ok(distances)
    }

    /// The distances to so many `digits`. With fewer than the most, there is no answer if one comes twice.
    fn measure(&self, digits: usize, search: &mut dyn Explorer) -> Result<Option<FxHashSet<Parts>>> {
        let (mut found, mut is_in_doubt) = (FxHashSet::default(), false);
        search.visit(&mut |search| {
            if self.ends[0] == self.ends[1] {
                found.insert(BigRational::zero().into_raw());
                return Ok(Next::Nothing);
            } else if found.len() == self.room {
                return Err(self.too_many(None));
            } else if found.is_empty()
                && let Some(size) = search.excess(self.room, Some(&self.ends))?
            {
                return Err(self.too_many(Some(size)));
            }
            let is_new = found.insert(search.distance(self.ends, digits)?.into_raw());
            if is_new && found.len().is_power_of_two() {
                let bytes = found.len() as f64 * (digits as f64 + 200.0);
                self.ctx.ensure_memory(bytes, || format!("a list of over {} distances", found.len()))?;
            }
            is_in_doubt = !is_new && digits < self.most_digits;
            Ok(if is_in_doubt { Next::Nothing } else { Next::OtherShape(self.ends.to_vec()) })
        })?;
        Ok((!is_in_doubt).then_some(found))
    }

    fn too_many(&self, size: Option<Size>) -> DistanceError {
        DistanceError::TooManyDistances { pair: self.pair, count: Size::words(size, self.room), room: self.room }
    }
}

fn rounded((numerator, denominator): &Parts, digits: usize) -> Parts {
    round(numerator, denominator, digits).into_raw()
}

fn compare(a: &Parts, b: &Parts) -> Ordering {
    (&a.0 * &b.1).cmp(&(&b.0 * &a.1))
}
