//! Checks of a whole polynomial on disk, each from one pass over its terms, at fresh points modulo fresh primes.

use std::fmt;

use num_bigint::BigInt;

use super::folder::Complete;
use super::orbits::Point;
use super::slices::Sliceable;
use super::streamed::Streamed;
use crate::base::error::size;
use crate::base::{Context, EngineError, Result};
use crate::cayley::{self, Irreducibility, PointSet, Verdict};
use crate::distance::solve::total_degree;
use crate::modular::Field;
use crate::resultant::{Lazy, OnDisk};
use crate::rigidity::Dimension;

/// Enough random point sets to show that `polynomial` is in the ideal.
fn point_sets(polynomial: &Streamed, dimension: Dimension, ctx: &Context) -> Result<Vec<Point>> {
    let frame = &polynomial.symmetry().frame;
    let trials = cayley::trials(frame.total, polynomial.census().largest.bits(), dimension)?;
    let point = |points: PointSet| Point {
        field: points.field,
        coordinates: frame.vars.iter().map(|var| points.value(var)).collect(),
    };
    Ok((0..trials).map(|_| point(PointSet::random(dimension, ctx))).collect())
}

/// What a finished job has made.
pub struct Report {
    terms: u64,
    stored: u64,
    degree: u64,
    largest: BigInt,
    bytes: u64,
    slices: usize,
    /// The numbers of points in the two checks.
    general_points: usize,
    point_sets: usize,
    in_ideal: bool,
    is_norm: bool,
    dimension: Dimension,
}

impl Report {
    /// The report, unless the terms are not those of `sliceable`.
    pub(super) fn new(
        complete: &Complete,
        slices: usize,
        sliceable: &Sliceable,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let (census, frame) = (complete.polynomial.census(), &sliceable.frame);
        let (mut points, mut expected) = (Vec::new(), Vec::new());
        while points.len() < Field::rounds(frame.total as f64, sliceable.bits_bound()) {
            ctx.check()?;
            let point = Point::random(Field::random(&mut ctx.generator()), frame, &mut ctx.generator());
            let field = point.field;
            if let Some((value, scale)) = sliceable.value(&point, ctx)?.zip(field.inv(field.of_big(&census.content))) {
                expected.push(field.mul(value, scale));
                points.push(point);
            }
        }
        points.extend(point_sets(&complete.polynomial, frame.dimension, ctx)?);
        let values = complete.polynomial.values(&points, ctx)?;
        let (general, special) = values.split_at(expected.len());
        let in_ideal = special.iter().all(|&value| value == 0);
        // A norm's values come from the method that made its slices. But the only nonzero members of the ideal on a circuit
        // that have the degree of its polynomial are multiples of that by a number.
        let degree = || total_degree(&cayley::graph_of(&frame.vars), frame.dimension, ctx);
        let is_norm = sliceable.is_norm();
        let is_right = general == expected && (!is_norm || in_ideal && census.terms > 0 && frame.total == degree()?);
        Ok(is_right.then(|| Self {
            is_norm,
            terms: census.terms,
            stored: census.stored,
            degree: frame.total,
            largest: census.largest.clone(),
            bytes: complete.bytes,
            slices,
            general_points: general.len(),
            dimension: frame.dimension,
            point_sets: special.len(),
            in_ideal,
        }))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "terms:               {}", self.terms)?;
        writeln!(out, "degree:              {}", self.degree)?;
        writeln!(out, "largest coefficient: {}", self.largest)?;
        let files = if self.slices == 1 { "1 slice".to_owned() } else { format!("{} slices", self.slices) };
        writeln!(out, "on disk:             {} terms in {files}, {}", self.stored, size(self.bytes as f64))?;
        let source = if self.is_norm { "norm" } else { "tree" };
        writeln!(out, "matches the {source}:    yes, at {} random points", self.general_points)?;
        if self.is_norm {
            writeln!(out, "irreducible:         yes, it has the degree of its circuit")?;
        }
        let [one, several] = self.dimension.point_sets();
        match self.in_ideal {
            true => writeln!(out, "in the ideal:        yes, zero at {} random {several}", self.point_sets),
            false => writeln!(out, "in the ideal:        no, nonzero at a {one}"),
        }
    }
}

/// As [`Verdict::of`], for a polynomial on disk.
///
/// A member of the ideal on a circuit is a multiple of the circuit's polynomial. It is irreducible exactly when it has
/// that polynomial's degree, which follows from the graph. Any other polynomial has to be factored in memory.
pub fn verdict(polynomial: &Streamed, dimension: Dimension, ctx: &Context) -> Result<Verdict> {
    let frame = &polynomial.symmetry().frame;
    let in_ideal = polynomial.values(&point_sets(polynomial, dimension, ctx)?, ctx)?.iter().all(|&value| value == 0);
    let mut verdict = Verdict::untested(&frame.vars, dimension, in_ideal, ctx)?;
    let by_degree =
        if verdict.is_circuit && in_ideal { Some(total_degree(&verdict.support, dimension, ctx)) } else { None };
    verdict.irreducibility = match by_degree {
        Some(Ok(least)) => Irreducibility::ByDegree { degree: frame.total, least },
        None | Some(Err(EngineError::Limit { .. })) => {
            match polynomial.expand(ctx).and_then(|poly| Lazy::from(poly.clone()).is_irreducible(ctx)) {
                Err(EngineError::Memory { .. }) if by_degree.is_none() => Irreducibility::Untested,
                answer => Irreducibility::Factored(answer?),
            }
        }
        Some(Err(error)) => return Err(error),
    };
    Ok(verdict)
}
