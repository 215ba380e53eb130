//! The constructors, which bring terms into the one form that a polynomial has.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::layout::Repack;
use super::{BATCH, Coefficients, Inner, Layout, Monomials, Poly, Var, radix, var};
use crate::base::{EngineError, Result};

/// Packed terms on their way to a polynomial.
#[derive(Default)]
pub(crate) struct Terms {
    pub keys: Vec<u64>,
    pub numerators: Coefficients,
}

impl Terms {
    /// Puts `more` at the end.
    pub fn append(&mut self, mut more: Self) {
        self.keys.append(&mut more.keys);
        self.numerators.append(&mut more.numerators);
    }

    /// The terms in descending order, with those of equal keys summed and zero sums left out.
    pub fn sorted(self, words: usize) -> Self {
        let Self { mut keys, mut numerators } = self;
        let is_sorted = |keys: &[u64]| {
            if words == 1 {
                keys.is_sorted_by(|a, b| a > b)
            } else {
                keys.chunks_exact(words).is_sorted_by(|a, b| a > b)
            }
        };
        if is_sorted(&keys) {
            return Self { keys, numerators };
        } else if let (1, Coefficients::Small(values)) = (words, &mut numerators)
            && keys.len() > BATCH / 4
        {
            radix::sort_terms(&mut keys, values);
            if is_sorted(&keys) {
                return Self { keys, numerators };
            }
        }
        let mut sums = Coefficients::default();
        match numerators {
            Coefficients::Small(mut values) if words == 1 => {
                let mut pairs: Vec<(u64, i64)> = keys.iter().copied().zip(values.drain(..)).collect();
                keys.clear();
                sums = Coefficients::Small(values);
                sort(&mut pairs, |a, b| b.0.cmp(&a.0));
                for run in pairs.chunk_by(|a, b| a.0 == b.0) {
                    let sum: i128 = run.iter().map(|term| i128::from(term.1)).sum();
                    if sum != 0 {
                        keys.push(run[0].0);
                        sums.push(sum);
                    }
                }
            }
            _ => {
                let old = std::mem::take(&mut keys);
                let key = |term: usize| &old[term * words..][..words];
                let mut order: Vec<usize> = (0..numerators.len()).collect();
                sort(&mut order, |&a, &b| key(b).cmp(key(a)));
                for run in order.chunk_by(|&a, &b| key(a) == key(b)) {
                    let sum: BigInt = run.iter().map(|&term| numerators.get(term)).sum();
                    if !sum.is_zero() {
                        keys.extend_from_slice(key(run[0]));
                        sums.push_big(sum);
                    }
                }
            }
        }
        Self { keys, numerators: sums }
    }

    /// The polynomial of these terms over a positive `denominator`. They are nonzero and strictly descending, and
    /// `vars` are in order.
    pub fn finish(self, vars: &[Var], layout: &Layout, denominator: BigInt) -> Poly {
        let Self { mut keys, numerators } = self;
        let mut degrees = layout.degrees(&keys);
        let used: Vec<Var> = vars.iter().zip(&degrees).filter(|(_, d)| **d > 0).map(|(v, _)| v.clone()).collect();
        let is_tight = degrees.iter().enumerate().all(|(i, d)| layout.width(i) == u32::BITS - d.leading_zeros());
        degrees.retain(|&degree| degree > 0);
        let tight = Layout::new(&degrees);
        if !is_tight {
            Repack::new(layout, &tight, var::positions(vars, &used)).apply_in_place(&mut keys);
        }
        keys.shrink_to_fit();
        let monomials = Monomials { vars: used, degrees, layout: tight, keys, degree_range: OnceLock::new() };
        Poly::assemble(Arc::new(monomials), numerators, denominator)
    }
}

/// Sorts on all cores if there is enough to sort.
pub(crate) fn sort<T: Send>(items: &mut [T], order: impl Fn(&T, &T) -> std::cmp::Ordering + Sync) {
    if items.len() <= BATCH { items.sort_unstable_by(order) } else { items.par_sort_unstable_by(order) }
}

/// `degree` as an exponent of `var`, if it is within the limit.
pub(crate) fn checked_degree(var: &Var, degree: u128) -> Result<u32> {
    u32::try_from(degree).map_err(|_| EngineError::limit(format!("the exponent {degree} of {var}"), u32::MAX))
}

impl Poly {
    /// These monomials with other nonzero `coefficients`.
    pub(crate) fn with_integers(&self, coefficients: Coefficients) -> Self {
        Self::assemble(self.0.monomials.clone(), coefficients, BigInt::one())
    }

    /// The polynomial with no terms.
    pub fn zero() -> Self {
        Terms::default().finish(&[], &Layout::new(&[]), BigInt::one())
    }

    /// The number 1.
    pub fn one() -> Self {
        Self::integer(1)
    }

    /// An integer.
    pub fn integer(value: impl Into<BigInt>) -> Self {
        Self::constant(BigRational::from_integer(value.into()))
    }

    /// A rational number.
    pub fn constant(value: BigRational) -> Self {
        if value.is_zero() {
            return Self::zero();
        }
        let (numerator, denominator) = value.into_raw();
        let terms = Terms { keys: vec![0], numerators: Coefficients::Big(vec![numerator]) };
        terms.finish(&[], &Layout::new(&[]), denominator)
    }

    /// A variable.
    pub fn var(var: Var) -> Self {
        Self::from_packed(&[var], &Layout::new(&[1]), vec![1], Coefficients::Small(vec![1]))
    }

    /// The sum of `terms`, each with one exponent for each of the distinct `vars`. Both come in any order.
    pub fn from_terms(vars: &[Var], terms: impl IntoIterator<Item = (Vec<u32>, BigInt)>) -> Self {
        let sorted = var::union(vars);
        assert_eq!(sorted.len(), vars.len(), "the variables of a polynomial are distinct");
        let places: Vec<usize> = var::positions(vars, &sorted).flatten().collect();
        let (mut rows, mut numerators, mut degrees) = (Vec::new(), Coefficients::default(), vec![0; vars.len()]);
        for (exponents, coefficient) in terms.into_iter().filter(|term| !term.1.is_zero()) {
            let start = rows.len();
            rows.resize(start + vars.len(), 0);
            for (&place, exponent) in places.iter().zip(exponents) {
                rows[start + place] = exponent;
                degrees[place] = exponent.max(degrees[place]);
            }
            numerators.push_big(coefficient);
        }
        let layout = Layout::new(&degrees);
        let mut keys = vec![0; numerators.len() * layout.words()];
        for (term, key) in keys.chunks_exact_mut(layout.words()).enumerate() {
            layout.pack(&rows[term * vars.len()..][..vars.len()], key);
        }
        Self::from_packed(&sorted, &layout, keys, numerators)
    }

    /// The sum of nonzero terms in any order, packed by `layout`. `vars` are in order, and some may not occur.
    pub(crate) fn from_packed(vars: &[Var], layout: &Layout, keys: Vec<u64>, coefficients: Coefficients) -> Self {
        assert!(vars.is_sorted() && keys.len() == coefficients.len() * layout.words());
        Terms { keys, numerators: coefficients }.sorted(layout.words()).finish(vars, layout, BigInt::one())
    }

    /// One term as a polynomial.
    pub fn term(&self, term: usize) -> Self {
        self.stretch(term..term + 1)
    }

    /// Consecutive terms as a polynomial.
    pub(crate) fn stretch(&self, range: Range<usize>) -> Self {
        let words = self.layout().words();
        let mut terms =
            Terms { keys: self.keys()[range.start * words..range.end * words].to_vec(), ..Terms::default() };
        range.for_each(|term| terms.numerators.push_from(self.numerators(), term));
        terms.finish(self.vars(), self.layout(), self.denominator().clone())
    }

    /// Puts coefficients on monomials, and cancels what the numerators share with the denominator.
    pub(super) fn assemble(monomials: Arc<Monomials>, numerators: Coefficients, mut denominator: BigInt) -> Self {
        let mut numerators = numerators.canonical();
        if !denominator.is_one() {
            let common = numerators.gcd(&denominator);
            if !common.is_one() {
                numerators = numerators.scaled(&BigInt::one(), &common).canonical();
                denominator /= common;
            }
        }
        Self(Arc::new(Inner { monomials, numerators, denominator, fingerprint: OnceLock::new() }))
    }

    /// The same terms in other variables, which must ascend as these do.
    pub(super) fn with_vars(&self, vars: Vec<Var>) -> Self {
        let Monomials { degrees, layout, keys, degree_range, .. } = &*self.0.monomials;
        let monomials = Monomials {
            vars,
            degrees: degrees.clone(),
            layout: layout.clone(),
            keys: keys.clone(),
            degree_range: degree_range.clone(),
        };
        Self::assemble(Arc::new(monomials), self.numerators().clone(), self.denominator().clone())
    }

    /// The keys in `layout`, whose variables `vars` include those of the polynomial with at least its degrees.
    pub(crate) fn keys_in(&self, vars: &[Var], layout: &Layout) -> std::borrow::Cow<'_, [u64]> {
        if self.layout() == layout && self.vars() == vars {
            return self.keys().into();
        }
        self.repack(vars, layout).apply(self.keys()).into()
    }

    /// The way to those keys.
    pub(super) fn repack(&self, vars: &[Var], layout: &Layout) -> Repack {
        Repack::new(self.layout(), layout, var::positions(self.vars(), vars))
    }
}
