//! The terms of a streamed polynomial in lex order.
//!
//! An orbit is scattered over that order, so a slice is no stretch of it. A first pass samples the monomials, to cut
//! them into ranges that fit in memory. Each range then takes one pass, which needs no room on disk.

use std::ops::RangeInclusive;
use std::sync::Mutex;

use num_bigint::BigInt;
use num_traits::One;

use super::Streamed;
use crate::base::{Context, EngineError, Result, workers};
use crate::expand::orbits::{Listing, Wide};
use crate::poly::Poly;
use crate::poly::build::Terms;
use crate::poly::codec::Header;
use crate::poly::codec::runs::Runs;
use crate::poly::coefficients::integer_bytes;

/// How many times its own size a range needs, while it is gathered and sorted.
const SORTING: f64 = 2.5;
/// The share of the memory budget for one range. A comparison holds two.
const SHARE: f64 = 0.25;
/// The most terms in a range. Longer ones would save little.
const MAX_RUN: f64 = 2e8;
/// The most ranges, each of which costs a pass.
const MAX_RUNS: f64 = 1e4;
/// The samples in a range. Its size is then as planned, within about a tenth.
const SAMPLES: usize = 256;

/// Some terms of each orbit.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    streamed: &'a Streamed,
    listing: Listing,
}

impl Streamed {
    pub(super) fn whole(&self) -> View<'_> {
        View { streamed: self, listing: Listing::All }
    }

    /// The first term of each orbit.
    pub(super) fn firsts(&self) -> View<'_> {
        View { streamed: self, listing: Listing::First }
    }
}

impl<'a> View<'a> {
    /// The number of terms listed.
    fn terms(&self) -> u64 {
        let census = &self.streamed.census;
        if self.listing == Listing::All { census.terms } else { census.stored }
    }

    /// The memory that a term takes in a range.
    fn term_bytes(&self) -> f64 {
        let words = self.header().layout.words();
        SORTING * (8.0 * words as f64 + integer_bytes(self.streamed.census.largest.bits() as f64))
    }

    /// All the terms.
    pub fn all(&self, ctx: &Context) -> Result<Poly> {
        let what = || format!("holding all {} terms of a polynomial on disk", self.terms());
        ctx.ensure_memory(self.terms() as f64 * self.term_bytes(), what)?;
        let poly = self.range(0..=Wide::MAX, ctx)?;
        self.confirm(poly.len() as u64).map(|()| poly)
    }

    fn confirm(&self, found: u64) -> Result<()> {
        if found == self.terms() {
            return Ok(());
        }
        Err(EngineError::Stored(format!("the slices hold {found} terms, and declare {}", self.terms())))
    }

    /// The terms whose monomials are in `range`.
    fn range(&self, range: RangeInclusive<Wide>, ctx: &Context) -> Result<Poly> {
        let (all, term_bytes) = (Mutex::new(Terms::default()), self.term_bytes());
        let visit = |chunk: Poly| {
            // The orbits of a few terms at a time take little room.
            let step = crate::poly::BATCH / self.streamed.symmetry.elements().len();
            for start in (0..chunk.len()).step_by(step) {
                let (some, mut terms) = (chunk.stretch(start..chunk.len().min(start + step)), Terms::default());
                self.streamed.symmetry.unfold(&some, self.listing, |key| range.contains(&key), &mut terms);
                workers::lock(&all).append(terms);
                ctx.check()?;
            }
            let count = workers::lock(&all).numerators.len();
            ctx.ensure_memory(count as f64 * term_bytes / SORTING, || format!("sorting {count} terms"))
        };
        self.streamed.each_chunk(&visit, ctx)?;
        ctx.phase("sorting", 0);
        let terms = std::mem::take(&mut *workers::lock(&all));
        Ok(self.streamed.symmetry.frame.sum(terms))
    }

    /// The least monomial of each range, in descending order. The last is 0.
    fn floors(&self, ctx: &Context) -> Result<Vec<Wide>> {
        let room = (ctx.budget() as f64 * SHARE / self.term_bytes()).clamp(SAMPLES as f64, MAX_RUN);
        if self.terms() as f64 <= room {
            return Ok(vec![0]);
        }
        let least = self.terms() as f64 / MAX_RUNS * self.term_bytes() / SHARE;
        ctx.ensure_memory(least, || format!("putting {} terms in order", self.terms()))?;
        let (samples, step) = (Mutex::new(Vec::new()), room as usize / SAMPLES);
        let visit = |chunk: Poly| {
            let (mut rng, mut found) = (ctx.rng(), Vec::new());
            let mut sample = |key| {
                found.extend((rng.usize(..step) == 0).then_some(key));
                false
            };
            self.streamed.symmetry.unfold(&chunk, self.listing, &mut sample, &mut Terms::default());
            workers::lock(&samples).append(&mut found);
            Ok(())
        };
        self.streamed.each_chunk(&visit, ctx)?;
        let mut samples = std::mem::take(&mut *workers::lock(&samples));
        samples.sort_unstable();
        let mut floors: Vec<Wide> = samples.into_iter().rev().step_by(SAMPLES).skip(1).chain([0]).collect();
        floors.dedup();
        Ok(floors)
    }

    fn into_runs(self, ctx: &'a Context) -> Result<Box<dyn Iterator<Item = Result<Poly>> + 'a>> {
        let (mut ceiling, mut found) = (Wide::MAX, 0);
        let floors = self.floors(ctx)?;
        let run = move |floor: Wide| {
            let run = self.range(floor..=ceiling, ctx)?;
            (ceiling, found) = (floor.saturating_sub(1), found + run.len() as u64);
            if floor == 0 { self.confirm(found).map(|()| run) } else { Ok(run) }
        };
        Ok(Box::new(floors.into_iter().map(run)))
    }
}

impl Runs for View<'_> {
    fn header(&self) -> Header {
        let frame = &self.streamed.symmetry.frame;
        let homogeneous = frame.is_homogeneous.then_some(frame.total);
        Header::new(frame.vars.clone(), frame.degrees.clone(), BigInt::one(), self.terms() as usize, homogeneous)
    }

    fn runs<'a>(&'a self, ctx: &'a Context) -> Result<Box<dyn Iterator<Item = Result<Poly>> + 'a>> {
        self.into_runs(ctx)
    }
}

impl Runs for Streamed {
    fn header(&self) -> Header {
        self.whole().header()
    }

    fn runs<'a>(&'a self, ctx: &'a Context) -> Result<Box<dyn Iterator<Item = Result<Poly>> + 'a>> {
        self.whole().into_runs(ctx)
    }
}
