//! A polynomial whose terms stay outside memory: one term of each orbit, in slices that are read a chunk at a time.

mod ordered;
mod substitute;

use std::any::Any;
use std::sync::{Mutex, OnceLock};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::orbits::{Point, Symmetry};
use crate::base::{Context, EngineError, Result, workers};
use crate::modular::Field;
use crate::poly::codec::runs;
use crate::poly::order::Degrees;
use crate::poly::{Poly, Var};
use crate::resultant::{Lazy, OnDisk};

/// About the memory that one thread needs to work on a chunk.
const WORKER_BYTES: f64 = 2e7;

/// Where the slices are.
pub trait Store: Send + Sync {
    /// The number of slices.
    fn slices(&self) -> usize;

    /// Gives each chunk of a slice to `visit`. What it was given counts only if this succeeds.
    fn read(&self, slice: usize, visit: &mut dyn FnMut(Poly) -> Result<()>, ctx: &Context) -> Result<()>;
}

/// What is known of the terms without reading them.
pub struct Census {
    pub terms: u64,
    /// The number of orbits.
    pub stored: u64,
    /// The signed integer that the stored coefficients are divided by.
    pub content: BigInt,
    /// The greatest absolute value of a coefficient, after that division.
    pub largest: BigInt,
}

pub struct Streamed {
    symmetry: Symmetry,
    census: Census,
    store: Box<dyn Store>,
    expanded: OnceLock<Poly>,
}

impl Streamed {
    pub fn new(symmetry: Symmetry, census: Census, store: Box<dyn Store>) -> Self {
        Self { symmetry, census, store, expanded: OnceLock::new() }
    }

    /// The polynomial on disk that `lazy` is, if it is one.
    pub fn of(lazy: &Lazy) -> Option<&Self> {
        (lazy.as_on_disk()? as &dyn Any).downcast_ref()
    }

    pub fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    /// Gives every chunk to `visit`, on several threads. That must hold no lock while it does arithmetic, which may
    /// have its thread take up another chunk.
    fn each_chunk(&self, visit: &(dyn Fn(Poly) -> Result<()> + Sync), ctx: &Context) -> Result<()> {
        let scale = BigRational::new(BigInt::one(), self.census.content.clone());
        let read = |slice| {
            let mut visit = |chunk: Poly| {
                let chunk = chunk.scale(&scale);
                if !chunk.denominator().is_one() || !self.symmetry.frame.holds(&chunk) {
                    return Err(EngineError::Stored("a slice holds a term that its polynomial cannot have".into()));
                }
                ctx.advance(chunk.len() as u64)?;
                visit(chunk)
            };
            self.store.read(slice, &mut visit, &ctx.silent())
        };
        ctx.phase("reading the slices", self.census.stored);
        workers::each(self.store.slices(), workers::within(WORKER_BYTES, ctx), &read)
    }

    /// The coefficient of a `monomial` in the polynomial's variables, from one pass over the terms.
    pub fn coefficient(&self, monomial: &Poly, ctx: &Context) -> Result<BigRational> {
        let (vars, found) = (&self.symmetry.frame.vars, OnceLock::new());
        let visit = |chunk: Poly| {
            // One monomial of its orbit is stored, unless the coefficient is zero.
            for element in self.symmetry.elements() {
                let exponent =
                    |var: &Var| monomial.degree_in(&vars[element.images[vars.partition_point(|it| it < var)]]);
                let stored = chunk.coefficient_of(exponent);
                let degree: u64 = chunk.vars().iter().map(|var| u64::from(exponent(var))).sum();
                if degree == monomial.degree() && !stored.is_zero() {
                    _ = found.set(if element.negates { -stored } else { stored });
                }
            }
            Ok(())
        };
        self.each_chunk(&visit, ctx)?;
        Ok(found.into_inner().unwrap_or_default())
    }

    /// The value at each of `points`, from one pass over the terms.
    pub fn values(&self, points: &[Point], ctx: &Context) -> Result<Vec<u64>> {
        let sums = Mutex::new(vec![0; points.len()]);
        let visit = |chunk: Poly| {
            let values = self.symmetry.values(&self.symmetry.orbits(&chunk), &Vec::from_iter(points), ctx);
            for ((sum, value), point) in workers::lock(&sums).iter_mut().zip(values).zip(points) {
                *sum = point.field.add(*sum, value);
            }
            ctx.check()
        };
        self.each_chunk(&visit, ctx)?;
        Ok(std::mem::take(&mut workers::lock(&sums)))
    }
}

impl OnDisk for Streamed {
    fn degrees(&self) -> Degrees {
        let frame = &self.symmetry.frame;
        Degrees {
            total: Some(frame.total),
            each: frame.vars.iter().cloned().zip(frame.degrees.iter().copied()).collect(),
        }
    }

    fn expanded(&self) -> Option<&Poly> {
        self.expanded.get()
    }

    fn expand(&self, ctx: &Context) -> Result<&Poly> {
        if let Some(known) = self.expanded() {
            return Ok(known);
        }
        let poly = self.whole().all(ctx)?;
        Ok(self.expanded.get_or_init(|| poly))
    }

    fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64, ctx: &Context) -> Result<bool> {
        let coordinates = self.symmetry.frame.vars.iter().map(point).collect();
        Ok(self.values(&[Point { field, coordinates }], ctx)? == [0])
    }

    fn equals(&self, other: &dyn OnDisk, ctx: &Context) -> Result<bool> {
        match (other as &dyn Any).downcast_ref::<Self>() {
            // With the same symmetries, it is enough to compare one term of each orbit.
            Some(other) if self.symmetry.elements() == other.symmetry.elements() => {
                runs::equal(&self.firsts(), &other.firsts(), ctx)
            }
            _ => runs::equal(self, other, ctx),
        }
    }
}
