//! The irreducible factors of a resultant, each built when it is first asked for, in the cheapest way.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::extent::Extent;
use super::probe::{Outline, Probe};
use super::quotient::Quotient;
use super::{Method, Resultant, TERM_BYTES, black_box_hensel, remember};
use crate::base::attempt::Miss;
use crate::base::{Context, EngineError, Result, workers};
use crate::factor;
use crate::modular::Field;
use crate::poly::order::Degrees;
use crate::poly::{Poly, Power, Var};

/// Past this total degree, or in fewer variables than this, probing costs more than factoring the terms.
const PROBE_DEGREE: u32 = 256;
const PROBE_VARIABLES: usize = 3;

/// Where a factor may have more terms than this for each nanosecond of the closed form, it is too sparse for a grid.
const SPARSE: f64 = 0.5;

/// The nanoseconds of a probe, alone and for each term of the operands, where coefficients have at most so many bits.
const PROBE_COST: f64 = 3e6;
const PROBE_COST_PER_TERM: f64 = 500.0;
const PROBE_BITS: f64 = 500.0;

/// A resultant is probed before it is expanded, if that adds no more than this share to its closed form.
const PROBE_SHARE: f64 = 0.01;

/// The most monomials that the degrees of a factor allow, if it is to be multiplied back in.
const SMALL_FACTOR: f64 = 2000.0;

pub(super) enum Factoring {
    /// The resultant was expanded and factored.
    Listed(Vec<Power<Poly>>),
    /// The factors are known in outline, and some have been built.
    Probed { extent: Extent, probe: Box<Probe>, built: Vec<OnceLock<Poly>> },
}

impl Factoring {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Listed(factors) => factors.iter().map(|factor| factor.base.bytes()).sum(),
            Self::Probed { built, .. } => built.iter().filter_map(OnceLock::get).map(Poly::bytes).sum(),
        }
    }
}

impl Resultant {
    fn factoring(&self, ctx: &Context) -> Result<&Factoring> {
        remember(&self.factoring, || {
            let enough = self.operands.vars.len() >= PROBE_VARIABLES || self.method == Method::Interpolation;
            let extent = if enough && self.is_evaluated(ctx)? { self.extent(ctx)? } else { None };
            let Some(extent) = extent.filter(|extent| (1..=PROBE_DEGREE).contains(&extent.total)) else {
                return Ok(Factoring::Listed(factor::factor(self.expand(ctx)?, ctx)?));
            };
            let probe = Box::new(workers::among(|| Probe::new(&self.operands, extent, ctx))?);
            Ok(Factoring::Probed { extent: extent.clone(), built: vec![OnceLock::new(); probe.outlines.len()], probe })
        })
    }

    /// Whether a quick look shows two different factors of at least `degree`. It may steer work, but proves nothing.
    pub fn seems_to_have_two_factors_of(&self, degree: usize, ctx: &Context) -> Result<bool> {
        let extent = if self.is_evaluated(ctx)? { self.extent(ctx)? } else { None };
        let is_in_range =
            |extent: &&Extent| (2 * degree.max(1)..=PROBE_DEGREE as usize).contains(&(extent.total as usize));
        let Some(extent) = extent.filter(is_in_range) else { return Ok(false) };
        Ok(Probe::likely_degrees(&self.operands, extent, ctx)?.into_iter().filter(|&own| own >= degree).count() >= 2)
    }

    /// The multiplicity of each irreducible factor. The other methods take an index into this list.
    pub fn multiplicities(&self, ctx: &Context) -> Result<Vec<u32>> {
        Ok(match self.factoring(ctx)? {
            Factoring::Listed(factors) => factors.iter().map(|factor| factor.exponent).collect(),
            Factoring::Probed { probe, .. } => probe.outlines.iter().map(|outline| outline.multiplicity).collect(),
        })
    }

    /// A factor's terms, if they have been computed.
    pub fn built_factor(&self, index: usize) -> Option<&Poly> {
        match self.factoring.get()? {
            Factoring::Listed(factors) => Some(&factors[index].base),
            Factoring::Probed { built, .. } => built[index].get(),
        }
    }

    /// A factor's degrees, without building it.
    pub fn factor_degrees(&self, index: usize, ctx: &Context) -> Result<Degrees> {
        Ok(match self.factoring(ctx)? {
            Factoring::Listed(factors) => Degrees::of(&factors[index].base),
            Factoring::Probed { probe, .. } => self.named(&probe.outlines[index].extent),
        })
    }

    /// Whether a factor is zero at `point`, without building it.
    pub fn factor_vanishes_at(
        &self,
        index: usize,
        field: Field,
        point: &dyn Fn(&Var) -> u64,
        ctx: &Context,
    ) -> Result<bool> {
        if let (Factoring::Probed { probe, .. }, None) = (self.factoring(ctx)?, self.built_factor(index)) {
            if probe.is_irreducible() {
                return self.vanishes_at(field, point, ctx);
            }
            match probe.vanishes(
                index,
                &self.operands,
                &self.operands.vars.iter().map(point).collect::<Vec<_>>(),
                field,
                ctx,
            ) {
                Ok(vanishes) => return Ok(vanishes),
                Err(Miss::Stop(error)) => return Err(error),
                // The caller's prime does not suit the probe's line.
                Err(Miss::Unlucky) => {}
            }
        }
        Ok(self.factor(index, ctx)?.vanishes_at(field, point))
    }

    fn size(&self, factor: &Outline) -> f64 {
        factor.extent.terms_bound(self.operands.is_homogeneous())
    }

    /// Whether a factor is still to be built by lifting. Dividing is far cheaper, but needs all the other factors.
    pub fn needs_lifting(&self, index: usize) -> bool {
        let Some(Factoring::Probed { probe, built, .. }) = self.factoring.get() else { return false };
        let missing = (0..built.len()).filter(|&other| other != index && built[other].get().is_none());
        let missing: f64 = missing.map(|other| self.size(&probe.outlines[other])).sum();
        let factor = &probe.outlines[index];
        built[index].get().is_none() && (factor.multiplicity > 1 || missing >= self.size(factor))
    }

    /// The other factors, if the resultant was probed and they are together smaller than this one, which is simple.
    /// Unlike [`Resultant::needs_lifting`], the answer does not depend on what has been built.
    pub fn smaller_factors(&self, index: usize, ctx: &Context) -> Result<Option<Vec<Power<Poly>>>> {
        let Factoring::Probed { probe, .. } = self.factoring(ctx)? else { return Ok(None) };
        let (factor, others) = (&probe.outlines[index], (0..probe.outlines.len()).filter(|&other| other != index));
        if factor.multiplicity > 1 || others.map(|i| self.size(&probe.outlines[i])).sum::<f64>() >= self.size(factor) {
            return Ok(None);
        }
        self.other_factors(probe, index, ctx).map(Some)
    }

    fn other_factors(&self, probe: &Probe, index: usize, ctx: &Context) -> Result<Vec<Power<Poly>>> {
        let power =
            |i: usize| Ok(Power { base: self.factor(i, ctx)?.clone(), exponent: probe.outlines[i].multiplicity });
        (0..probe.outlines.len()).into_par_iter().filter(|&other| other != index).map(power).collect()
    }

    /// The resultant of the normalised operands, checked, if it is dear and one simple factor is most of it. That factor
    /// has far fewer terms than the whole, and multiplying it by small ones costs little more than writing the result.
    pub(super) fn by_factors(&self, ctx: &Context) -> Result<Option<Poly>> {
        if self.method != Method::Cheapest || self.operands.vars.len() < PROBE_VARIABLES || !self.is_evaluated(ctx)? {
            return Ok(None);
        }
        let probing = PROBE_COST + PROBE_COST_PER_TERM * self.operands.terms() as f64;
        if self.closed_cost(ctx)? < probing / PROBE_SHARE || self.operands.likely_bits() > PROBE_BITS {
            return Ok(None);
        }
        let Some(extent) = self.extent(ctx)?.filter(|extent| (1..=PROBE_DEGREE).contains(&extent.total)) else {
            return Ok(None);
        };
        let Factoring::Probed { probe, .. } = self.factoring(ctx)? else { return Ok(None) };
        let by_size = |&a: &usize, &b: &usize| self.size(&probe.outlines[a]).total_cmp(&self.size(&probe.outlines[b]));
        let Some(largest) = (0..probe.outlines.len()).max_by(by_size).filter(|_| !probe.is_irreducible()) else {
            return Ok(None);
        };
        let mut others = probe.outlines.iter().enumerate().filter(|other| other.0 != largest);
        if others.any(|other| self.size(other.1) > SMALL_FACTOR) {
            return Ok(None);
        }
        let Some(mut divisors) = self.smaller_factors(largest, ctx)? else { return Ok(None) };
        let whole = Quotient::new(&self.operands, extent, &[]);
        // The last product is made while the one before is held.
        whole.ensure_room(whole.bounds(ctx)?.points(), &|terms| 1.5 * TERM_BYTES * terms, ctx)?;
        let mut product = self.quotient(&divisors, ctx)?;
        divisors.sort_by_key(|divisor| divisor.base.len());
        for Power { base, exponent } in divisors {
            ctx.phase("multiplying", 0);
            product = (0..exponent).try_fold(product, |product, _| product.mul(&base, ctx))?;
        }
        match self.operands.is_product(&[Power { base: product.clone(), exponent: 1 }], ctx)? {
            true => Ok(Some(product)),
            false => Err(EngineError::Unverified { what: "a product of a resultant's factors" }),
        }
    }

    /// A factor's terms, normalised.
    pub fn factor(&self, index: usize, ctx: &Context) -> Result<&Poly> {
        let (extent, probe, built) = match self.factoring(ctx)? {
            Factoring::Listed(factors) => return Ok(&factors[index].base),
            Factoring::Probed { extent, probe, built } => (extent, probe, built),
        };
        remember(&built[index], || {
            if let Some(expanded) = self.expanded().filter(|_| probe.is_irreducible()) {
                return Ok(expanded.normalized());
            }
            if !self.needs_lifting(index) {
                return workers::among(|| {
                    Ok(self.quotient(&self.other_factors(probe, index, ctx)?, ctx)?.into_normalized())
                });
            }
            if self.method == Method::Interpolation
                || self.size(&probe.outlines[index]) < SPARSE * self.closed_cost(ctx)?
            {
                return workers::among(|| black_box_hensel::factor(&self.operands, extent, probe, index, ctx));
            }
            for candidate in factor::factor(self.expand(ctx)?, ctx)? {
                if probe.identifies(index, &candidate.base, &self.operands, ctx)? {
                    return Ok(candidate.base);
                }
            }
            Err(EngineError::Unverified { what: "a factor of a resultant" })
        })
    }
}
