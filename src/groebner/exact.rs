//! The steps of a Gröbner basis modulo a prime, done again over the integers.
//!
//! The prime only suggests which rows to combine. Each polynomial found here is an exact combination of the equations,
//! so whatever these polynomials reduce to zero is in the ideal, and the monomials that none of them reduces span the
//! quotient. Both are proofs, whether or not the prime was lucky.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use super::matrix::{Matrix, Multiple};
use super::trace::Step;
use super::{Basis, Monomial};
use crate::base::{Context, Result};
use crate::modular::euclid::{common_divisor, common_multiple, gcd};

/// A vector of fractions over one denominator.
pub(super) struct Fractions {
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

impl Fractions {
    pub fn in_lowest_terms(mut self) -> Self {
        let common = common_divisor([&self.denominator].into_iter().chain(&self.numerators));
        if !common.is_one() {
            self.numerators.iter_mut().chain([&mut self.denominator]).for_each(|n| *n /= &common);
        }
        self
    }
}

/// Divides `vector` by the gcd of its entries.
pub(super) fn make_primitive(vector: &mut [BigInt]) {
    let common = common_divisor(&*vector);
    if common > BigInt::one() {
        vector.iter_mut().for_each(|entry| *entry /= &common);
    }
}

impl Matrix {
    /// The normal form of each row, over the irreducible monomials.
    fn reduce_exactly(&self, pool: &[BigInt], ctx: &Context) -> Result<Vec<Fractions>> {
        let widest = pool.iter().map(BigInt::bits).max().unwrap_or(0) as f64 / 8.0 + size_of::<BigInt>() as f64;
        let entries = self.rows.len() * (self.columns.count() - self.leads.len()) + self.columns.count();
        ctx.ensure_memory(4.0 * entries as f64 * widest, || "solving the equations exactly".into())?;
        self.rows.par_iter().map(|(start, columns)| self.normal_form(columns, &pool[*start..], pool, ctx)).collect()
    }

    fn normal_form(&self, columns: &[u32], row: &[BigInt], pool: &[BigInt], ctx: &Context) -> Result<Fractions> {
        let (mut values, mut denominator) = (vec![BigInt::zero(); self.columns.count()], BigInt::one());
        columns.iter().zip(row).for_each(|(&column, coefficient)| values[column as usize] = coefficient.clone());
        for column in 0..values.len() {
            ctx.check()?;
            let mut value = std::mem::take(&mut values[column]);
            for entry in self.columns.group(column) {
                let multiplier = &values[entry.source as usize];
                if !multiplier.is_zero() {
                    value += multiplier * &pool[entry.weight as usize];
                }
            }
            // A reducible column keeps the multiplier of its reducer, which scaling the row makes an integer.
            if let Some(lead) = self.leads.get(column).map(|&at| -&pool[at]).filter(|_| !value.is_zero()) {
                let common = gcd(&value, &lead);
                let scale = lead / &common;
                if !scale.is_one() {
                    values.iter_mut().chain([&mut denominator]).for_each(|entry| *entry *= &scale);
                }
                value /= common;
            }
            values[column] = value;
        }
        Ok(Fractions { numerators: values.split_off(self.leads.len()), denominator }.in_lowest_terms())
    }
}

/// Replaces `row` by its primitive combination with `pivot` that is zero in `column`.
fn eliminate(row: &mut [BigInt], pivot: &[BigInt], column: usize) {
    if !row[column].is_zero() {
        let common = gcd(&row[column], &pivot[column]);
        let (ours, theirs) = (&pivot[column] / &common, &row[column] / &common);
        row.iter_mut().zip(pivot).for_each(|(entry, other)| *entry = &*entry * &ours - other * &theirs);
        make_primitive(row);
    }
}

impl Step {
    /// Adds this step's polynomials to `pool`, and tells whether they have the terms that they had modulo the prime.
    fn replay_exactly(&self, pool: &mut Vec<BigInt>, ctx: &Context) -> Result<bool> {
        let forms = self.matrix.reduce_exactly(pool, ctx)?;
        let mut rows: Vec<Vec<BigInt>> = forms.into_iter().map(|form| form.numerators).collect();
        for (index, terms) in self.results.iter().enumerate() {
            let (pivot, column) = (std::mem::take(&mut rows[index]), terms[0] as usize);
            if pivot[column].is_zero() {
                return Ok(false);
            }
            let others = rows.par_iter_mut().filter(|row| !row.is_empty());
            others.try_for_each(|row| ctx.check().map(|()| eliminate(row, &pivot, column)))?;
            rows[index] = pivot;
        }
        for (mut row, terms) in rows.into_iter().zip(&self.results) {
            let sign = -row[terms[0] as usize].signum();
            pool.extend(terms.iter().map(|&term| std::mem::take(&mut row[term as usize]) * &sign));
            if !row.iter().all(Zero::is_zero) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Multiplication by one element of the quotient: the nonzero entries of an integer matrix, and their denominator.
pub struct Multiplier {
    /// For each monomial of the staircase, the terms of its product.
    pub(super) products: Vec<Vec<(usize, BigInt)>>,
    pub(super) denominator: BigInt,
}

/// The even part of a system's quotient ring over the rationals, by monomials that span it.
pub struct ExactAlgebra<'a> {
    basis: &'a Basis<'a>,
    pool: Vec<BigInt>,
    staircase: Vec<Monomial>,
}

impl<'a> ExactAlgebra<'a> {
    /// Repeats the steps of `basis` with integer `coefficients`, unless they take another course or the solutions are
    /// not finite. The dimension may be up to `limit`.
    pub fn new(basis: &'a Basis, coefficients: Vec<BigInt>, limit: usize, ctx: &Context) -> Result<Option<Self>> {
        if !basis.is_finite() {
            return Ok(None);
        }
        let mut pool = [vec![BigInt::one()], coefficients].concat();
        for step in basis.steps.iter().flatten() {
            if !step.replay_exactly(&mut pool, ctx)? {
                return Ok(None);
            }
        }
        Ok(Some(Self { basis, pool, staircase: basis.staircase(limit, ctx)? }))
    }

    /// A bound on the number of solutions with their multiplicities, as [`super::Algebra::dimension`] counts them.
    pub fn dimension(&self) -> usize {
        self.staircase.len()
    }

    /// Multiplication by the observable at `index`.
    pub fn multiplier(&self, index: usize, ctx: &Context) -> Result<Multiplier> {
        let observable = 1 + self.basis.system.equations.len() + index;
        let multiples: Vec<Multiple> = self.staircase.iter().map(|&monomial| (monomial, observable)).collect();
        let (matrix, monomials) = self.basis.matrix(&multiples, ctx)?;
        let forms = matrix.reduce_exactly(&self.pool, ctx)?;
        let denominator = common_multiple(forms.iter().map(|form| &form.denominator));
        let place = |monomial: &Monomial| self.staircase.partition_point(|other| other < monomial);
        let terms = |form: Fractions| {
            let scale = &denominator / form.denominator;
            let nonzero = monomials.iter().zip(form.numerators).filter(|(_, n)| !n.is_zero());
            nonzero.map(|(monomial, n)| (place(monomial), n * &scale)).collect()
        };
        Ok(Multiplier { products: forms.into_iter().map(terms).collect(), denominator })
    }
}
