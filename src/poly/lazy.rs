//! A polynomial whose terms may not have been computed yet.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::orbits::Point;
use super::order::{Degrees, by_terms};
use super::resultant::slices::Recipe;
use super::resultant::{Method, Resultant};
use super::runs;
use super::shelf::{Shelf, Shelved};
use super::streamed::Streamed;
use super::{Poly, Power, Var, factor};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;

/// A polynomial in memory or on disk, a resultant, or one irreducible factor of a resultant. Only [`Lazy::expand`]
/// builds a large one's terms, and clones share whatever has been computed.
#[derive(Clone)]
pub struct Lazy(Form);

#[derive(Clone)]
enum Form {
    Expanded(Poly),
    Resultant(Arc<Resultant>),
    Factor(Arc<Resultant>, usize),
    Shelved(Arc<Shelved>),
    Streamed(Arc<Streamed>),
}

impl From<Streamed> for Lazy {
    fn from(streamed: Streamed) -> Self {
        Self(Form::Streamed(Arc::new(streamed)))
    }
}

impl From<Poly> for Lazy {
    fn from(poly: Poly) -> Self {
        Self(Form::Expanded(poly))
    }
}

impl From<Resultant> for Lazy {
    fn from(resultant: Resultant) -> Self {
        Self(Form::Resultant(Arc::new(resultant)))
    }
}

impl Lazy {
    /// The resultant of `f` and `g` in `var`.
    pub fn resultant(f: Poly, g: Poly, var: Var) -> Self {
        Resultant::new(f, g, var, Method::Cheapest).into()
    }

    /// The same polynomial, whose terms are looked for on `shelf` before they are computed, and put there after.
    pub fn shelved(self, shelf: Arc<dyn Shelf>) -> Self {
        Self(Form::Shelved(Arc::new(Shelved { inner: self, shelf, terms: OnceLock::new() })))
    }

    /// The product of `factors`. A single one is left as it is.
    pub fn product(factors: &[Self], ctx: &Context) -> Result<Self> {
        if let [only] = factors {
            return Ok(only.clone());
        }
        let expanded = factors.iter().map(|factor| factor.expand(ctx)).collect::<Result<Vec<_>>>()?;
        Ok(Poly::product(&expanded, ctx)?.into())
    }

    /// The terms.
    pub fn expand(&self, ctx: &Context) -> Result<Poly> {
        match &self.0 {
            Form::Expanded(poly) => Ok(poly),
            Form::Resultant(resultant) => resultant.expand(ctx),
            Form::Factor(resultant, index) => resultant.factor(*index, ctx),
            Form::Shelved(shelved) => shelved.expand(ctx),
            Form::Streamed(streamed) => streamed.expand(ctx),
        }
        .cloned()
    }

    /// The terms, if they have been computed.
    pub fn expanded(&self) -> Option<Poly> {
        match &self.0 {
            Form::Expanded(poly) => Some(poly),
            Form::Resultant(resultant) => resultant.expanded(),
            Form::Factor(resultant, index) => resultant.built_factor(*index),
            Form::Shelved(shelved) => return shelved.terms.get().cloned().or_else(|| shelved.inner.expanded()),
            Form::Streamed(streamed) => streamed.expanded(),
        }
        .cloned()
    }

    /// The resultant, if this is one.
    pub(crate) fn as_resultant(&self) -> Option<&Resultant> {
        if let Form::Resultant(resultant) = &self.0 { Some(resultant) } else { None }
    }

    /// The polynomial on disk, if this is one.
    pub(crate) fn streamed(&self) -> Option<&Streamed> {
        if let Form::Streamed(streamed) = &self.0 { Some(streamed) } else { None }
    }

    /// Whether the two have the same terms. One that is on disk stays there.
    pub(crate) fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        match (self.streamed(), other.streamed()) {
            _ if self.is_copy_of(other) => Ok(true),
            (Some(a), Some(b)) => a.equals(b, ctx),
            (Some(_), None) if self.all_degrees(ctx)? != other.all_degrees(ctx)? => Ok(false),
            (Some(streamed), None) => runs::equal(streamed, &other.expand(ctx)?, ctx),
            (None, Some(_)) => other.equals(self, ctx),
            (None, None) => Ok(self.expand(ctx)? == other.expand(ctx)?),
        }
    }

    /// Whether the two share their computation.
    fn is_copy_of(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Shelved(shelved), _) => shelved.inner.is_copy_of(other),
            (_, Form::Shelved(shelved)) => self.is_copy_of(&shelved.inner),
            (Form::Resultant(a), Form::Resultant(b)) => Arc::ptr_eq(a, b),
            (Form::Factor(a, i), Form::Factor(b, j)) => Arc::ptr_eq(a, b) && i == j,
            (Form::Streamed(a), Form::Streamed(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The way to compute each slice of an integer multiple of this polynomial alone, if there is one.
    pub(crate) fn recipe(&self, ctx: &Context) -> Result<Option<Recipe>> {
        match &self.0 {
            Form::Factor(resultant, index) => Recipe::of_factor(resultant, *index, ctx),
            Form::Shelved(shelved) => shelved.inner.recipe(ctx),
            Form::Expanded(_) | Form::Resultant(_) | Form::Streamed(_) => Ok(None),
        }
    }

    /// Whether this is an unbuilt factor that cannot be had by dividing smaller ones out, and so is dear to build.
    pub fn needs_lifting(&self) -> bool {
        match &self.0 {
            Form::Factor(resultant, index) => resultant.needs_lifting(*index),
            Form::Shelved(shelved) => shelved.inner.needs_lifting(),
            Form::Expanded(_) | Form::Resultant(_) | Form::Streamed(_) => false,
        }
    }

    /// About how much memory this keeps alive now. A factor keeps its whole resultant.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Form::Expanded(poly) => poly.bytes(),
            Form::Resultant(resultant) | Form::Factor(resultant, _) => resultant.bytes(),
            Form::Shelved(shelved) => shelved.inner.bytes() + shelved.fetched().map_or(0, Poly::bytes),
            Form::Streamed(streamed) => streamed.expanded().map_or(0, Poly::bytes),
        }
    }

    fn all_degrees(&self, ctx: &Context) -> Result<Degrees> {
        match &self.0 {
            Form::Expanded(poly) => Ok(Degrees::of(poly)),
            Form::Resultant(resultant) => resultant.degrees(ctx),
            Form::Factor(resultant, index) => resultant.factor_degrees(*index, ctx),
            Form::Shelved(shelved) => shelved.inner.all_degrees(ctx),
            Form::Streamed(streamed) => {
                let frame = &streamed.symmetry().frame;
                let each = frame.vars.iter().cloned().zip(frame.degrees.iter().copied()).collect();
                Ok(Degrees { total: Some(frame.total), each })
            }
        }
    }

    pub fn is_zero(&self, ctx: &Context) -> Result<bool> {
        self.expanded().map_or_else(|| Ok(self.all_degrees(ctx)?.total.is_none()), |poly| Ok(poly.is_zero()))
    }

    /// Whether this is a number. That it is not is usually seen from two values, before any degree is known.
    pub(crate) fn is_constant(&self, ctx: &Context) -> Result<bool> {
        match &self.0 {
            Form::Shelved(shelved) => shelved.inner.is_constant(ctx),
            Form::Resultant(resultant) if resultant.is_seen_to_vary(ctx)? => Ok(false),
            _ => Ok(self.degree(ctx)? == 0),
        }
    }

    /// The number of monomials that the total degree allows, or that the degrees in each variable do.
    pub(crate) fn most_terms(&self, ctx: &Context) -> Result<f64> {
        let Degrees { total, each } = self.all_degrees(ctx)?;
        let simplex: f64 = (1..=each.len()).map(|k| (total.unwrap_or(0) as f64 + k as f64) / k as f64).product();
        Ok(simplex.min(each.iter().map(|&(_, degree)| f64::from(degree) + 1.0).product()))
    }

    /// The total degree, which is 0 for zero.
    pub fn degree(&self, ctx: &Context) -> Result<u64> {
        Ok(self.all_degrees(ctx)?.total.unwrap_or(0))
    }

    /// The variables that occur, in order, and the degree in each.
    pub fn degrees(&self, ctx: &Context) -> Result<Vec<(Var, u32)>> {
        Ok(self.all_degrees(ctx)?.each)
    }

    /// Whether the value at `point`, with denominators cleared, is zero. `field` is from [`Field::random`].
    pub fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64, ctx: &Context) -> Result<bool> {
        match &self.0 {
            Form::Expanded(poly) => Ok(poly.vanishes_at(field, point)),
            Form::Resultant(resultant) => resultant.vanishes_at(field, point, ctx),
            Form::Factor(resultant, index) => resultant.factor_vanishes_at(*index, field, point, ctx),
            Form::Shelved(shelved) => shelved.inner.vanishes_at(field, point, ctx),
            Form::Streamed(streamed) => {
                let coordinates = streamed.symmetry().frame.vars.iter().map(point).collect();
                Ok(streamed.values(&[Point { field, coordinates }], ctx)? == [0])
            }
        }
    }

    /// Whether there is exactly one irreducible factor, counting multiplicity. For an unexpanded resultant, a true
    /// answer is as certain as its total degree.
    pub fn is_irreducible(&self, ctx: &Context) -> Result<bool> {
        Ok(match &self.0 {
            Form::Resultant(resultant) => resultant.multiplicities(ctx)? == [1],
            Form::Shelved(shelved) => shelved.inner.is_irreducible(ctx)?,
            _ => matches!(self.factors(ctx)?[..], [Power { exponent: 1, .. }]),
        })
    }

    /// The normalised irreducible factors, by total degree, then by variables and degrees, then by terms.
    pub fn factors(&self, ctx: &Context) -> Result<Vec<Power<Self>>> {
        let factors: Vec<Power<Self>> = match &self.0 {
            Form::Expanded(_) | Form::Streamed(_) => {
                let lazy = |f: Power<Poly>| Power { base: f.base.into(), exponent: f.exponent };
                return Ok(factor::factor(&self.expand(ctx)?, ctx)?.into_iter().map(lazy).collect());
            }
            Form::Resultant(resultant) => {
                let power =
                    |(index, exponent)| Power { base: Self(Form::Factor(Arc::clone(resultant), index)), exponent };
                resultant.multiplicities(ctx)?.into_iter().enumerate().map(power).collect()
            }
            Form::Factor(..) => vec![Power { base: self.clone(), exponent: 1 }],
            Form::Shelved(shelved) if matches!(shelved.inner.0, Form::Factor(..)) => {
                vec![Power { base: self.clone(), exponent: 1 }]
            }
            Form::Shelved(shelved) => {
                let shelve = |(position, f): (usize, Power<Self>)| Power {
                    base: f.base.shelved(shelved.shelf.factor(position)),
                    ..f
                };
                return Ok(shelved.inner.factors(ctx)?.into_iter().enumerate().map(shelve).collect());
            }
        };
        let mut keyed = factors.into_iter().map(|f| Ok((f.base.all_degrees(ctx)?, f))).collect::<Result<Vec<_>>>()?;
        keyed.sort_by(|a, b| a.0.cmp(&b.0));
        for tied in keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            tied.iter().try_for_each(|(_, factor)| factor.base.expand(ctx).map(drop))?;
            tied.sort_by(|a, b| {
                a.1.base.expanded().zip(b.1.base.expanded()).map_or(Ordering::Equal, |(a, b)| by_terms(&a, &b))
            });
        }
        Ok(keyed.into_iter().map(|(_, factor)| factor).collect())
    }
}

impl fmt::Debug for Lazy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.expanded() {
            Some(poly) => poly.fmt(out),
            None => out.write_str("<not expanded>"),
        }
    }
}
