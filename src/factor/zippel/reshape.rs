//! Changes of exponents that make a gcd or a factorization smaller, and their inverses.
//!
//! Each acts on the numerators, and is one-to-one on monomials. The results are normalised.

use num_integer::Integer;
use rayon::prelude::*;

use crate::base::{Context, Result};
use crate::poly::{BATCH, Layout, Poly, Var};

/// `f` in the variables `vars`, with any others set to 1 and `change` applied to each list of exponents. The new
/// exponents are at most `bounds`.
fn map_exponents(
    f: &Poly,
    vars: &[Var],
    bounds: &[u32],
    change: impl Fn(&mut [u32]) + Sync,
    ctx: &Context,
) -> Result<Poly> {
    ctx.ensure_memory(2.0 * f.bytes() as f64, || format!("a copy of {} terms", f.len()))?;
    let (layout, sources) = (Layout::new(bounds), vars.iter().map(|var| f.index_of(var)).collect::<Vec<_>>());
    let mut keys = vec![0; f.len() * layout.words()];
    keys.par_chunks_mut(BATCH * layout.words()).enumerate().try_for_each(|(batch, keys)| {
        let mut exponents = vec![0; vars.len()];
        for (term, key) in (batch * BATCH..).zip(keys.chunks_exact_mut(layout.words())) {
            let old = f.key(term);
            exponents.iter_mut().zip(&sources).for_each(|(e, var)| *e = var.map_or(0, |var| f.layout().get(old, var)));
            change(&mut exponents);
            layout.pack(&exponents, key);
        }
        ctx.check()
    })?;
    Ok(Poly::from_packed(vars, &layout, keys, f.numerators().clone()).normalized())
}

/// `f` with `change(exponent, amount)` in place of each exponent, for one of `amounts` per variable.
fn map_each(f: &Poly, amounts: &[u32], change: impl Fn(u32, u32) -> u32 + Sync, ctx: &Context) -> Result<Poly> {
    let apply = |exponents: &mut [u32]| exponents.iter_mut().zip(amounts).for_each(|(e, &by)| *e = change(*e, by));
    let mut bounds = f.degrees().to_vec();
    apply(&mut bounds);
    if bounds == f.degrees() { Ok(f.normalized()) } else { map_exponents(f, f.vars(), &bounds, apply, ctx) }
}

/// The exponents of the greatest monomial that divides the nonzero `f`, and the quotient.
pub fn strip_monomial(f: &Poly, ctx: &Context) -> Result<(Vec<u32>, Poly)> {
    let lowest = |var| {
        let lower = |low: u32, term| Some(low.min(f.exponent(term, var))).filter(|&low| low > 0);
        (0..f.len()).rev().try_fold(u32::MAX, lower).unwrap_or(0)
    };
    let monomial: Vec<u32> = (0..f.vars().len()).map(lowest).collect();
    let quotient = map_each(f, &monomial, |exponent, low| exponent - low, ctx)?;
    Ok((monomial, quotient))
}

/// For each variable, a number that divides all its exponents.
pub struct Strides<'a> {
    vars: &'a [Var],
    strides: Vec<u32>,
}

impl<'a> Strides<'a> {
    /// The greatest strides of `polys`, which have the same variables, unless all are 1.
    pub fn of(polys: &[&'a Poly]) -> Option<Self> {
        let stride = |var| {
            let mut exponents = polys.iter().flat_map(|f| (0..f.len()).map(move |term| f.exponent(term, var)));
            exponents.try_fold(0, |stride: u32, e| Some(stride.gcd(&e)).filter(|&stride| stride != 1)).unwrap_or(1)
        };
        let vars = polys.first()?.vars();
        let strides: Vec<u32> = (0..vars.len()).map(stride).collect();
        strides.iter().any(|&stride| stride > 1).then_some(Self { vars, strides })
    }

    /// One of those polynomials with its exponents divided.
    pub fn deflate(&self, f: &Poly, ctx: &Context) -> Result<Poly> {
        map_each(f, &self.strides, |exponent, stride| exponent / stride, ctx)
    }

    /// A divisor of a deflated polynomial with its exponents multiplied back.
    pub fn inflate(&self, f: &Poly, ctx: &Context) -> Result<Poly> {
        let strides = self.vars.iter().zip(&self.strides).filter(|(var, _)| f.index_of(var).is_some());
        map_each(f, &strides.map(|(_, &stride)| stride).collect::<Vec<_>>(), |exponent, stride| exponent * stride, ctx)
    }
}

/// A variable that homogeneity makes redundant.
pub struct Redundant(Var);

impl Redundant {
    /// The variable of highest degree, if `polys` are all homogeneous. They have the same variables, and no monomial
    /// divides one.
    pub fn of(polys: &[&Poly]) -> Option<Self> {
        let (var, _) = polys.first()?.vars().iter().zip(polys[0].degrees()).max_by_key(|(_, degree)| **degree)?;
        polys.iter().all(|f| f.is_homogeneous() && f.degree() <= u32::MAX.into()).then(|| Self(var.clone()))
    }

    /// One of those polynomials with the variable set to 1.
    pub fn remove(&self, f: &Poly, ctx: &Context) -> Result<Poly> {
        let (vars, bounds): (Vec<Var>, Vec<u32>) =
            f.vars().iter().cloned().zip(f.degrees()).filter(|(var, _)| *var != self.0).unzip();
        map_exponents(f, &vars, &bounds, |_| (), ctx)
    }

    /// A divisor of such a polynomial, made homogeneous again.
    pub fn restore(&self, f: &Poly, ctx: &Context) -> Result<Poly> {
        let (place, degree) = (f.vars().partition_point(|var| *var < self.0), f.degree() as u32);
        let (mut vars, mut bounds) = (f.vars().to_vec(), f.degrees().to_vec());
        vars.insert(place, self.0.clone());
        bounds.insert(place, degree);
        map_exponents(f, &vars, &bounds, |exponents| exponents[place] = degree - exponents.iter().sum::<u32>(), ctx)
    }
}
