//! A polynomial whose terms may not have been computed yet.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::sum::Sum;
use super::{CacheSlot, Method, OnDisk, Resultant};
use crate::base::{Context, Result};
use crate::factor;
use crate::modular::Field;
use crate::poly::codec::runs;
use crate::poly::order::{Degrees, by_terms};
use crate::poly::{Poly, Power, Var};

/// A polynomial in memory or on disk, a sum, a resultant, or one irreducible factor of a resultant. Only
/// [`Lazy::expand`] builds a large resultant's terms, and clones share whatever has been computed.
#[derive(Clone)]
pub struct Lazy(Form);

#[derive(Clone)]
enum Form {
    Expanded(Poly),
    Sum(Arc<Sum>),
    Resultant(Arc<Resultant>),
    Factor(Arc<Resultant>, u32),
    Cached(Arc<Cached>),
    /// The box keeps this pointer thin, and so the values of the language small.
    OnDisk(Arc<Box<dyn OnDisk>>),
}

/// A polynomial whose terms are looked for in the cache before they are computed.
struct Cached {
    inner: Lazy,
    slot: Arc<dyn CacheSlot>,
    terms: OnceLock<Poly>,
}

impl Cached {
    fn expand(&self, ctx: &Context) -> Result<&Poly> {
        if let Some(known) = self.terms.get() {
            return Ok(known);
        }
        let fetched = if self.inner.expanded().is_none() { self.slot.fetch(ctx)? } else { None };
        if let Some(poly) = fetched {
            return Ok(self.terms.get_or_init(|| poly));
        }
        let start = Instant::now();
        let poly = self.inner.expand(ctx)?;
        self.slot.store(&poly, start.elapsed(), ctx);
        Ok(self.terms.get_or_init(|| poly))
    }

    /// The terms, if they came from the cache.
    fn fetched(&self) -> Option<&Poly> {
        self.terms.get().filter(|_| self.inner.expanded().is_none())
    }
}

impl From<Poly> for Lazy {
    fn from(poly: Poly) -> Self {
        Self(Form::Expanded(poly))
    }
}

impl Lazy {
    /// The resultant of `f` and `g` in `var`.
    pub fn resultant(f: Poly, g: Poly, var: Var) -> Self {
        Self::of(Resultant::new(f, g, var, Method::Cheapest))
    }

    pub(crate) fn of(resultant: Resultant) -> Self {
        Self(Form::Resultant(Arc::new(resultant)))
    }

    pub(super) fn of_sum(sum: Sum) -> Self {
        Self(Form::Sum(Arc::new(sum)))
    }

    /// The same polynomial, whose terms are looked for in `slot` before they are computed, and put there after.
    pub(crate) fn cached_in(self, slot: Arc<dyn CacheSlot>) -> Self {
        Self(Form::Cached(Arc::new(Cached { inner: self, slot, terms: OnceLock::new() })))
    }

    /// A polynomial that stays on disk.
    pub(crate) fn on_disk(stored: Box<dyn OnDisk>) -> Self {
        Self(Form::OnDisk(Arc::new(stored)))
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
            Form::Sum(sum) => return sum.expand(ctx),
            Form::Resultant(resultant) => resultant.expand(ctx),
            Form::Factor(resultant, index) => resultant.factor(*index as usize, ctx),
            Form::Cached(cached) => cached.expand(ctx),
            Form::OnDisk(stored) => stored.expand(ctx),
        }
        .cloned()
    }

    /// The terms, if they have been computed.
    pub fn expanded(&self) -> Option<Poly> {
        match &self.0 {
            Form::Expanded(poly) => Some(poly),
            Form::Sum(sum) => return sum.expanded(),
            Form::Resultant(resultant) => resultant.expanded(),
            Form::Factor(resultant, index) => resultant.built_factor(*index as usize),
            Form::Cached(cached) => return cached.terms.get().cloned().or_else(|| cached.inner.expanded()),
            Form::OnDisk(stored) => stored.expanded(),
        }
        .cloned()
    }

    /// The resultant, if this is one.
    pub(crate) fn as_resultant(&self) -> Option<&Resultant> {
        if let Form::Resultant(resultant) = &self.0 { Some(resultant) } else { None }
    }

    pub(super) fn as_sum(&self) -> Option<&Sum> {
        if let Form::Sum(sum) = &self.0 { Some(sum) } else { None }
    }

    /// The polynomial on disk, if this is one.
    pub(crate) fn as_on_disk(&self) -> Option<&dyn OnDisk> {
        if let Form::OnDisk(stored) = &self.0 { Some(&***stored) } else { None }
    }

    /// Whether the two have the same terms. One that is on disk stays there.
    pub(crate) fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        match (self.as_on_disk(), other.as_on_disk()) {
            _ if self.is_copy_of(other) => Ok(true),
            (Some(a), Some(b)) => a.equals(b, ctx),
            (Some(_), None) if self.all_degrees(ctx)? != other.all_degrees(ctx)? => Ok(false),
            (Some(stored), None) => runs::equal(stored, &other.expand(ctx)?, ctx),
            (None, Some(_)) => other.equals(self, ctx),
            (None, None) => Ok(self.expand(ctx)? == other.expand(ctx)?),
        }
    }

    /// Whether the two are seen to be equal without computing anything.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.is_copy_of(other) || self.expanded().is_some_and(|terms| Some(terms) == other.expanded())
    }

    /// Whether the two share their computation.
    fn is_copy_of(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Cached(cached), _) => cached.inner.is_copy_of(other),
            (_, Form::Cached(cached)) => self.is_copy_of(&cached.inner),
            (Form::Sum(a), Form::Sum(b)) => Arc::ptr_eq(a, b),
            (Form::Resultant(a), Form::Resultant(b)) => Arc::ptr_eq(a, b),
            (Form::Factor(a, i), Form::Factor(b, j)) => Arc::ptr_eq(a, b) && i == j,
            (Form::OnDisk(a), Form::OnDisk(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The resultant and the index among its factors, if this is one of those.
    pub(crate) fn as_factor(&self) -> Option<(&Arc<Resultant>, usize)> {
        match &self.0 {
            Form::Factor(resultant, index) => Some((resultant, *index as usize)),
            Form::Cached(cached) => cached.inner.as_factor(),
            Form::Expanded(_) | Form::Sum(_) | Form::Resultant(_) | Form::OnDisk(_) => None,
        }
    }

    /// Whether this is an unbuilt factor that cannot be had by dividing smaller ones out, and so is dear to build.
    pub(crate) fn needs_lifting(&self) -> bool {
        self.as_factor().is_some_and(|(resultant, index)| resultant.needs_lifting(index))
    }

    /// About how much memory this keeps alive now. A factor keeps its whole resultant.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Form::Expanded(poly) => poly.bytes(),
            Form::Sum(sum) => sum.bytes(),
            Form::Resultant(resultant) | Form::Factor(resultant, _) => resultant.bytes(),
            Form::Cached(cached) => cached.inner.bytes() + cached.fetched().map_or(0, Poly::bytes),
            Form::OnDisk(stored) => stored.expanded().map_or(0, Poly::bytes),
        }
    }

    fn all_degrees(&self, ctx: &Context) -> Result<Degrees> {
        match &self.0 {
            Form::Expanded(poly) => Ok(Degrees::of(poly)),
            Form::Sum(sum) => Ok(Degrees::of(&sum.expand(ctx)?)),
            Form::Resultant(resultant) => resultant.degrees(ctx),
            Form::Factor(resultant, index) => resultant.factor_degrees(*index as usize, ctx),
            Form::Cached(cached) => cached.inner.all_degrees(ctx),
            Form::OnDisk(stored) => Ok(stored.degrees()),
        }
    }

    pub fn is_zero(&self, ctx: &Context) -> Result<bool> {
        self.expanded().map_or_else(|| Ok(self.all_degrees(ctx)?.total.is_none()), |poly| Ok(poly.is_zero()))
    }

    /// Whether this is a number. That it is not is usually seen from two values, before any degree is known.
    pub(crate) fn is_constant(&self, ctx: &Context) -> Result<bool> {
        match &self.0 {
            Form::Cached(cached) => cached.inner.is_constant(ctx),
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

    /// The variables that may occur, perhaps with repeats. This computes nothing.
    pub(crate) fn possible_vars(&self) -> Vec<Var> {
        match &self.0 {
            Form::Expanded(poly) => poly.vars().to_vec(),
            Form::Sum(sum) => sum.possible_vars(),
            Form::Resultant(resultant) | Form::Factor(resultant, _) => {
                resultant.given.iter().flat_map(|operand| operand.vars()).cloned().collect()
            }
            Form::Cached(cached) => cached.inner.possible_vars(),
            Form::OnDisk(stored) => stored.degrees().each.into_iter().map(|(var, _)| var).collect(),
        }
    }

    /// The variables that occur, in order, and the degree in each.
    pub fn degrees(&self, ctx: &Context) -> Result<Vec<(Var, u32)>> {
        Ok(self.all_degrees(ctx)?.each)
    }

    /// Whether the value at `point`, with denominators cleared, is zero. `field` is from [`Field::random`].
    pub(crate) fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64, ctx: &Context) -> Result<bool> {
        match &self.0 {
            Form::Expanded(poly) => Ok(poly.vanishes_at(field, point)),
            Form::Sum(sum) => Ok(sum.expand(ctx)?.vanishes_at(field, point)),
            Form::Resultant(resultant) => resultant.vanishes_at(field, point, ctx),
            Form::Factor(resultant, index) => resultant.factor_vanishes_at(*index as usize, field, point, ctx),
            Form::Cached(cached) => cached.inner.vanishes_at(field, point, ctx),
            Form::OnDisk(stored) => stored.vanishes_at(field, point, ctx),
        }
    }

    /// Whether there is exactly one irreducible factor, counting multiplicity. For an unexpanded resultant, a true
    /// answer is as certain as its total degree.
    pub fn is_irreducible(&self, ctx: &Context) -> Result<bool> {
        Ok(match &self.0 {
            Form::Resultant(resultant) => resultant.multiplicities(ctx)? == [1],
            Form::Cached(cached) => cached.inner.is_irreducible(ctx)?,
            _ => matches!(self.factors(ctx)?[..], [Power { exponent: 1, .. }]),
        })
    }

    /// The normalised irreducible factors, by total degree, then by variables and degrees, then by terms.
    pub fn factors(&self, ctx: &Context) -> Result<Vec<Power<Self>>> {
        let factors: Vec<Power<Self>> = match &self.0 {
            Form::Expanded(_) | Form::Sum(_) | Form::OnDisk(_) => {
                let lazy = |f: Power<Poly>| Power { base: f.base.into(), exponent: f.exponent };
                return Ok(factor::factor(&self.expand(ctx)?, ctx)?.into_iter().map(lazy).collect());
            }
            Form::Resultant(resultant) => {
                let power = |(index, exponent)| Power {
                    base: Self(Form::Factor(Arc::clone(resultant), index as u32)),
                    exponent,
                };
                resultant.multiplicities(ctx)?.into_iter().enumerate().map(power).collect()
            }
            Form::Factor(..) => vec![Power { base: self.clone(), exponent: 1 }],
            Form::Cached(cached) if matches!(cached.inner.0, Form::Factor(..)) => {
                vec![Power { base: self.clone(), exponent: 1 }]
            }
            Form::Cached(cached) => {
                let cache = |(position, f): (usize, Power<Self>)| Power {
                    base: f.base.cached_in(cached.slot.factor(position)),
                    ..f
                };
                return Ok(cached.inner.factors(ctx)?.into_iter().enumerate().map(cache).collect());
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
