//! Sums and differences of lazy polynomials, which leave a long operand as it is.

use super::Lazy;
use super::sum::Sum;
use crate::base::addends::Addends;
use crate::base::{Context, Result};
use crate::poly::Poly;

/// A polynomial with fewer terms is simply copied by a sum.
const LEAST_TERMS: usize = 64;

impl Lazy {
    /// `self + other`, in about the time that the shorter takes to copy.
    pub(crate) fn add(&self, other: &Self, ctx: &Context) -> Result<Self> {
        let (long, short) = if self.held_terms() < other.held_terms() { (other, self) } else { (self, other) };
        let short = short.expand(ctx)?;
        match long.addends(ctx)? {
            Some(addends) => Self::sum(addends, short, ctx),
            None => Ok(long.expand(ctx)?.add(&short, ctx)?.into()),
        }
    }

    /// `self - other`, in about the time that `other` takes to copy.
    pub(crate) fn sub(&self, other: &Self, ctx: &Context) -> Result<Self> {
        let other = other.expand(ctx)?;
        match self.addends(ctx)? {
            Some(addends) if 2 * other.len() < addends.parts()[0].len() => {
                other.ensure_room_for_copy(ctx)?;
                Self::sum(addends, other.neg(), ctx)
            }
            _ => Ok(self.expand(ctx)?.sub(&other, ctx)?.into()),
        }
    }

    /// The parts of a polynomial that is too long to be copied for each sum.
    fn addends(&self, ctx: &Context) -> Result<Option<Addends<Poly>>> {
        if let Some(sum) = self.as_sum() {
            return Ok(Some(sum.addends()));
        }
        let poly = self.expand(ctx)?;
        Ok((poly.len() >= LEAST_TERMS).then(|| Addends::of(poly)))
    }

    fn sum(mut addends: Addends<Poly>, part: Poly, ctx: &Context) -> Result<Self> {
        addends.push(part, Poly::len, |earlier, later| earlier.add(&later, ctx))?;
        Ok(match addends.parts() {
            [only] => only.clone().into(),
            _ => Self::of_sum(Sum::new(addends)),
        })
    }

    /// The terms that are in memory now, counting each part of a sum. This takes no time.
    pub(crate) fn held_terms(&self) -> usize {
        match self.as_sum() {
            Some(sum) => sum.held_terms(),
            None => self.expanded().map_or(0, |poly| poly.len()),
        }
    }

    /// Whether this is a sum whose terms may still have to be merged.
    pub(crate) fn is_sum(&self) -> bool {
        self.as_sum().is_some()
    }
}
