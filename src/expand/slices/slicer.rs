//! The choice of a way to the slices, and the threads that follow it.

use std::sync::Mutex;

use super::laplace::Laplace;
use super::together::Together;
use super::{Cut, Division, Form, Sliceable, extract};
use crate::base::{self, Context, EngineError, workers};
use crate::expand::norm::{Norm, Symbols};
use crate::expand::orbits::{Point, Ranking, Representatives, Wide};
use crate::expand::{ExpandError, Result};
use crate::modular::Field;
use crate::poly::Poly;
use crate::resultant::hull::Hull;

/// About the memory that one thread needs for a slice.
const WORKER_BYTES: f64 = 3e7;
/// Up to this many exponents, the pieces of a norm in the lengths at two vertices would be too small to be worth a grid.
const FEW_POINTS: u64 = 100_000_000;

impl Sliceable {
    /// Prepares the quickest way to the slices of `cut` that fits in memory. `ranking` has its order.
    pub fn slicer<'a>(&'a self, ranking: &'a Ranking<'a>, cut: &Cut, ctx: &Context) -> Result<Slicer<'a>> {
        let way = match &self.form {
            Form::Terms(poly) => Way::Whole(poly.clone()),
            Form::Norm(norm, _) => self.by_norm(Norm::clone(norm), ranking, cut, ctx)?,
            Form::Quotient(division) => self.by_quotient(division, ranking, cut, ctx)?,
        };
        Ok(Slicer { ranking, way })
    }

    fn by_quotient<'a>(
        &'a self,
        division: &'a Division,
        ranking: &'a Ranking<'a>,
        cut: &Cut,
        ctx: &Context,
    ) -> Result<Way<'a>> {
        match self.sides_fixing(division, cut.fixed()).map(|sides| Laplace::new(&sides, ranking, cut.depth(), ctx)) {
            // The other ways would take thousands of times as long as the forecast says, so this asks for more memory.
            Some(Err(refusal)) if cut.depth() > extract::SPARE_DEPTH => return Err(refusal.into()),
            None | Some(Err(EngineError::Memory { .. })) => {}
            Some(laplace) => return Ok(Way::Laplace(Box::new(laplace?))),
        }
        match division.resultant.quotient(&division.divisors, ctx) {
            Err(EngineError::Memory { .. }) => {}
            whole => return Ok(Way::Whole(whole?)),
        }
        Ok(match self.as_norm(cut, ctx)? {
            Some(norm) => self.by_norm(norm, ranking, cut, ctx)?,
            None => Way::Extract(division, division.hull(ranking.symmetry, ctx)?, ctx.with_memory_as_now().silent()),
        })
    }

    /// A quotient as a norm whose symbols hold the variables of `cut`, if it is a multiple of one.
    pub(super) fn as_norm(&self, cut: &Cut, ctx: &Context) -> Result<Option<Norm>> {
        let (frame, removals) = (&self.frame, self.removals(ctx)?);
        let serving = |symbols| removals.iter().find(|removal| self.is_fixed_by(removal, symbols, cut.fixed()));
        let narrow = serving(Symbols::OneVertex).filter(|_| cut.points <= FEW_POINTS);
        let Some(removal) = narrow.or(serving(Symbols::TwoVertices)) else { return Ok(None) };
        let norm = match Norm::new(removal, &frame.vars, ctx) {
            Ok(Some(norm)) => norm,
            Ok(None) | Err(ExpandError::Engine(EngineError::Memory { .. })) => return Ok(None),
            Err(error) => return Err(error),
        };
        let (program, mut ratios) = (norm.program(), Vec::new());
        while ratios.len() < Field::rounds(frame.total as f64, self.bits_bound()) {
            ctx.check()?;
            let field = Field::random(&mut ctx.generator());
            let point = Point::random(field, frame, &mut ctx.generator());
            let inverse = program.values(&point.coordinates, field).and_then(|values| field.inv(values[0]));
            ratios.extend(
                self.value(&point, ctx)?.zip(inverse).map(|(own, inverse)| field.signed(field.mul(own, inverse))),
            );
        }
        Ok(ratios.iter().all(|&ratio| ratio == ratios[0]).then(|| norm.times(ratios[0])))
    }

    pub(super) fn by_norm<'a>(
        &self,
        norm: Norm,
        ranking: &'a Ranking<'a>,
        cut: &Cut,
        ctx: &Context,
    ) -> Result<Way<'a>> {
        let is_narrow = cut.points <= FEW_POINTS && self.is_fixed_by(&norm.removal, Symbols::OneVertex, cut.fixed());
        let symbols = if is_narrow { Symbols::OneVertex } else { Symbols::TwoVertices };
        if !self.is_fixed_by(&norm.removal, symbols, cut.fixed()) {
            return Err(ExpandError::OtherCut);
        }
        let hull = norm.hull(ranking.symmetry, ctx)?;
        Ok(Way::Together(Box::new(Together::new(norm, symbols, ranking, hull, ctx)?)))
    }
}

/// Computes slices.
pub struct Slicer<'a> {
    pub(super) ranking: &'a Ranking<'a>,
    pub(super) way: Way<'a>,
}

pub(super) enum Way<'a> {
    Laplace(Box<Laplace>),
    Whole(Poly),
    Together(Box<Together<'a>>),
    /// With the context for all its slices.
    Extract(&'a Division, Hull, Context),
}

/// A slice that is ready to give its terms.
pub struct Slice<'a> {
    ranking: &'a Ranking<'a>,
    /// In the first variables of the ranking.
    exponents: &'a [u32],
    source: Source<'a>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Laplace(&'a Laplace),
    Whole(&'a Poly),
    Extract(&'a Division, &'a Hull, &'a Context),
    Chunks(&'a [Poly]),
}

impl Slicer<'_> {
    /// The way to the slices, in words.
    pub fn method(&self) -> &'static str {
        match self.way {
            Way::Laplace(_) => "multiplying minors of the Sylvester matrix",
            Way::Whole(_) => "cutting the whole polynomial",
            Way::Together(_) => "interpolating slices of a norm together",
            Way::Extract(..) => "interpolating each slice alone",
        }
    }

    /// Gives `take` each of the slices with these exponents and its place among them, on several threads. One that
    /// runs out of memory is given again, with fewer beside it.
    pub fn each(
        &self,
        slices: &[&[u32]],
        take: &(dyn Fn(usize, Slice) -> Result<()> + Sync),
        ctx: &Context,
    ) -> Result<()> {
        let take = |at: usize, source: Source| take(at, Slice { ranking: self.ranking, exponents: slices[at], source });
        let (source, mut threads) = match &self.way {
            Way::Together(together) => {
                return together.compute(slices, &|at, chunks| take(at, Source::Chunks(chunks)), ctx);
            }
            Way::Laplace(laplace) => (Source::Laplace(laplace), workers::within(WORKER_BYTES, ctx)),
            Way::Whole(poly) => (Source::Whole(poly), workers::within(WORKER_BYTES, ctx)),
            // One such slice keeps all the threads busy.
            Way::Extract(division, hull, ctx) => (Source::Extract(division, hull, ctx), 1),
        };
        let is_done = Mutex::new(vec![false; slices.len()]);
        let compute = |at: usize| {
            let was_done = workers::lock(&is_done)[at];
            if was_done { Ok(()) } else { take(at, source).map(|()| workers::lock(&is_done)[at] = true) }
        };
        loop {
            match workers::each(slices.len(), threads, &compute) {
                Err(ExpandError::Engine(EngineError::Memory { .. })) if threads > 1 => threads /= 2,
                outcome => return outcome,
            }
        }
    }
}

impl Slice<'_> {
    /// Gives `out`, in chunks, the terms that are first in their orbits.
    pub fn terms<E: From<EngineError>>(
        &self,
        out: &mut dyn FnMut(Poly) -> base::Result<(), E>,
        ctx: &Context,
    ) -> base::Result<(), E> {
        let Self { ranking, exponents, source } = *self;
        if let Source::Chunks(chunks) = source {
            return chunks.iter().cloned().try_for_each(out);
        }
        let (frame, mut representatives) = (&ranking.symmetry.frame, Representatives::new(ranking, out));
        match source {
            Source::Laplace(laplace) => laplace.slice(exponents, ranking, &mut representatives, ctx)?,
            Source::Whole(poly) => {
                let mask: Wide = ranking.order[..exponents.len()].iter().map(|&index| frame.mask(index)).sum();
                let monomial = ranking.monomial(exponents);
                representatives.offer_all(poly, |key| Some(key).filter(|key| key & mask == monomial))?;
            }
            Source::Extract(division, hull, ctx) => {
                extract::Source { division, hull, ranking }.slice(
                    exponents,
                    extract::SPARE_DEPTH,
                    &mut representatives,
                    ctx,
                )?;
            }
            Source::Chunks(_) => {}
        }
        representatives.flush()
    }
}
