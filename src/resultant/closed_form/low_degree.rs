//! Resultants of `f`, of degree `m`, with a linear or a quadratic polynomial.
//!
//! With `ax + b` the resultant is the sum of `f_i b^i (-a)^(m-i)`. With `ax^2 + bx + c`, whose roots are `r` and `s`,
//! it is `a^m f(r) f(s)`: the sum over `i <= j` of `f_i f_j c^i a^(m-j) v_(j-i)`. Here `v_k = a^k (r^k + s^k)` is the
//! Lucas sequence `v_0 = 2`, `v_1 = -b`, `v_k = -b v_(k-1) - ac v_(k-2)`, and `v_0` counts as 1.
//!
//! Where few products share a monomial, one sum of products writes the result at once. Otherwise the rules of Horner
//! and Clenshaw (1955) are less work, since they only ever multiply by `a`, `b` and `c`.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::Operand;
use crate::base::{Context, Result, workers};
use crate::poly::coefficients::ensure_bits;
use crate::poly::{Poly, Power};

/// The most nonzero coefficients for which every pair gets its own multiplier.
pub const DIRECT_PARTS: usize = 9;

/// The highest degree at which the recurrences go one step at a time.
pub const RECURRENCE_DEGREE: u32 = 32;

/// The time to write a term of an intermediate sum, in products of terms.
const TERM_COST: f64 = 8.0;

/// The sizes of `f` at which each core takes products of its own. Larger ones are worth sharing one by one.
const SHARED_TERMS: std::ops::Range<usize> = 200..10_000;

pub fn linear(f: &Operand, g: &Operand, ctx: &Context) -> Result<Poly> {
    let (a, b, m) = (g.lead().neg(), g.coefficient(0), f.degree());
    let lowest = f.0.last().map_or(0, |part| part.exponent);
    a.ensure_power((m - lowest).into(), ctx)?;
    b.ensure_power(m.into(), ctx)?;
    if f.0.len() <= DIRECT_PARTS {
        let multiplier = |i: u32| b.pow(i.into(), ctx)?.mul(&a.pow((m - i).into(), ctx)?, ctx);
        let pairs = f.0.iter().map(|part| Ok((part.base.clone(), multiplier(part.exponent)?)));
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        if m <= 2 || is_direct_cheaper(&pairs, b.len(), ctx)? {
            return Poly::sum_of_products(&pairs, ctx);
        }
    }
    let (mut sum, mut a_power) = (f.lead().clone(), Poly::one());
    for pair in f.0.windows(2) {
        let gap = u64::from(pair[0].exponent - pair[1].exponent);
        a_power = a_power.mul(&a.pow(gap, ctx)?, ctx)?;
        sum = Poly::sum_of_products(&[(sum, b.pow(gap, ctx)?), (pair[1].base.clone(), a_power.clone())], ctx)?;
    }
    sum.mul(&b.pow(lowest.into(), ctx)?, ctx)
}

/// Whether the sum of the products of `pairs` is less work than a recurrence that multiplies by `step_terms` terms.
/// The intermediate sums of a recurrence come to about the size of its result.
fn is_direct_cheaper(pairs: &[(Poly, Poly)], step_terms: usize, ctx: &Context) -> Result<bool> {
    if pairs.iter().map(|(a, b)| a.len() as f64 * b.len() as f64).sum::<f64>() < 1e5 {
        return Ok(true);
    }
    let forecast = Poly::forecast(pairs, ctx)?;
    Ok(forecast.products < forecast.monomials * (step_terms as f64 + TERM_COST))
}

pub fn quadratic(f: &Operand, g: &Operand, ctx: &Context) -> Result<Poly> {
    let norm = Norm::new(f, g, ctx)?;
    if f.0.len() <= DIRECT_PARTS {
        let pairs = norm.pairs(ctx)?;
        let step_terms = norm.minus_b.len() + norm.minus_ac.len();
        if f.degree() <= 2 || f.degree() > RECURRENCE_DEGREE || is_direct_cheaper(&pairs, step_terms, ctx)? {
            drop(norm);
            return Poly::sum_of_products(&pairs, ctx);
        }
    }
    norm.clenshaw(ctx)
}

/// The parts of the resultant with a quadratic.
pub struct Norm {
    degree: u32,
    /// Whether the products are shared among the cores.
    is_shared: bool,
    a: Poly,
    c: Poly,
    minus_b: Poly,
    minus_ac: Poly,
    /// `f_i f_j` at `(i, j)`, for `i <= j`.
    products: BTreeMap<(u32, u32), Poly>,
}

impl Norm {
    pub fn new(f: &Operand, g: &Operand, ctx: &Context) -> Result<Self> {
        let (a, c, minus_b) = (g.lead().clone(), g.coefficient(0), g.coefficient(1).neg());
        let is_shared = SHARED_TERMS.contains(&f.0.iter().map(|part| part.base.len()).sum());
        let pairs =
            Vec::from_iter(f.0.iter().enumerate().flat_map(|(at, high)| f.0[at..].iter().map(move |low| [low, high])));
        let product =
            |[low, high]: &[&Power<Poly>; 2]| Ok(((low.exponent, high.exponent), low.base.mul(&high.base, ctx)?));
        let products = map(&pairs, product, is_shared)?.into_iter().collect();
        Ok(Self { degree: f.degree(), is_shared, minus_ac: a.mul(&c, ctx)?.neg(), a, c, minus_b, products })
    }

    /// Each `f_i f_j` with its multiplier.
    pub fn pairs(&self, ctx: &Context) -> Result<Vec<(Poly, Poly)>> {
        let mut lucas = vec![Poly::integer(2), self.minus_b.clone()];
        for k in 2..=self.degree.min(RECURRENCE_DEGREE) as usize {
            let step = [(self.minus_b.clone(), lucas[k - 1].clone()), (self.minus_ac.clone(), lucas[k - 2].clone())];
            lucas.push(Poly::sum_of_products(&step, ctx)?);
        }
        lucas[0] = Poly::one();
        let pair = |(&(i, j), product): (&(u32, u32), &Poly)| {
            let powers = self.c.pow(i.into(), ctx)?.mul(&self.a.pow((self.degree - j).into(), ctx)?, ctx)?;
            let v = lucas.get((j - i) as usize).map_or_else(|| self.lucas(j - i, ctx), |v| Ok(v.clone()))?;
            Ok((product.clone(), powers.mul(&v, ctx)?))
        };
        map(&Vec::from_iter(&self.products), |&product| pair(product), self.is_shared)
    }

    /// `v_k` by doubling: `v_2k = v_k^2 - 2 (ac)^k` and `v_(2k+1) = v_k v_(k+1) + b (ac)^k`.
    fn lucas(&self, k: u32, ctx: &Context) -> Result<Poly> {
        let ac = self.minus_ac.neg();
        // Roots on the unit circle keep the sequence small. All others make it grow as a power does.
        let discriminant = self.minus_b.pow(2, ctx)?.add(&twice(&twice(&self.minus_ac)), ctx)?;
        if self.minus_b.len().max(ac.len()) > 1 || (!self.minus_b.is_zero() && discriminant.len() > 1) {
            discriminant.normalized().ensure_power((k / 4).into(), ctx)?;
        }
        let square = |v: &Poly, index: u32| v.pow(2, ctx)?.sub(&twice(&ac.pow(index.into(), ctx)?), ctx);
        let (mut v, mut next, mut index) = (Poly::integer(2), self.minus_b.clone(), 0);
        for bit in (0..=k.ilog2()).rev() {
            // The coefficients lengthen in proportion to the index, so a result past the limit shows early.
            ensure_bits(v.numerators().max_bits().saturating_sub(64) as f64 * f64::from(k / u32::max(index, 1)))?;
            let between = || v.mul(&next, ctx)?.sub(&self.minus_b.mul(&ac.pow(index.into(), ctx)?, ctx)?, ctx);
            (v, next, index) = match k >> bit & 1 {
                0 if bit == 0 => return square(&v, index),
                _ if bit == 0 => return between(),
                0 => (square(&v, index)?, between()?, 2 * index),
                _ => (between()?, square(&next, index + 1)?, 2 * index + 1),
            };
        }
        Ok(v)
    }

    /// The resultant by Horner's rule in `c` along each diagonal `j - i = k`, and Clenshaw's across the diagonals.
    pub fn clenshaw(mut self, ctx: &Context) -> Result<Poly> {
        let a_powers: Vec<Poly> = (0..=self.degree).map(|k| self.a.pow(k.into(), ctx)).collect::<Result<_>>()?;
        let (mut last, mut before) = (Poly::zero(), Poly::zero());
        for k in (0..=self.degree).rev() {
            let mut pairs = Vec::new();
            for i in (0..=self.degree - k).rev() {
                pairs = vec![(Poly::sum_of_products(&pairs, ctx)?, self.c.clone())];
                let a_power = &a_powers[(self.degree - k - i) as usize];
                pairs.extend(self.products.remove(&(i, i + k)).map(|product| (product, a_power.clone())));
            }
            pairs.push((last.clone(), self.minus_b.clone()));
            pairs.push((before, if k == 0 { twice(&self.minus_ac) } else { self.minus_ac.clone() }));
            (before, last) = (last, Poly::sum_of_products(&pairs, ctx)?);
        }
        Ok(last)
    }
}

fn map<T: Sync, U: Send>(items: &[T], task: impl Fn(&T) -> Result<U> + Sync, is_shared: bool) -> Result<Vec<U>> {
    if is_shared { workers::map(items.len(), &|at| task(&items[at])) } else { items.iter().map(task).collect() }
}

fn twice(poly: &Poly) -> Poly {
    poly.scale(&BigRational::from_integer(2.into()))
}
