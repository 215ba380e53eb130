//! A finite algebra modulo a prime, known by the matrix of multiplication by one element t.
//!
//! The values of a random linear form on the powers of t have t's minimal polynomial as their shortest recurrence
//! (Wiedemann, 1986). Most rows of the matrix only move one monomial to another (Faugère and Mou, 2017).

use crate::base::{Context, Result};
use crate::modular::kernels::{Term, WIDTH};
use crate::modular::{Batch, Lanes, UniPoly, dot};

/// What t times a monomial of the basis is.
#[derive(Clone, Copy)]
pub enum Product {
    /// The monomial at this index.
    Monomial(usize),
    /// The normal form at this index.
    Form(usize),
}

/// The even part of a system's quotient ring, where t is the last variable. The first monomial of its basis is 1.
pub struct Algebra {
    products: Vec<Product>,
    /// The normal forms of the products that need one, and then of the observables.
    forms: Vec<Batch>,
    lanes: Lanes,
}

impl Algebra {
    pub(super) fn new(products: Vec<Product>, forms: Vec<Batch>, lanes: Lanes) -> Self {
        Self { products, forms, lanes }
    }

    /// The number of solutions with their multiplicities, where changing the sign of all odd variables gives no new one.
    pub fn dimension(&self) -> usize {
        self.products.len()
    }

    /// The first `count` values of a random linear form at v, vt, vt², ..., for v = 1 and then for each observable.
    pub fn sequences(&self, count: usize, ctx: &Context) -> Result<Vec<Vec<u64>>> {
        let (lanes, mut rng) = (self.lanes, ctx.generator());
        let first_observable = self.products.iter().filter(|product| matches!(product, Product::Form(_))).count();
        let columns: Vec<Batch> = (0..self.dimension())
            .map(|column| lanes.batch(self.forms.len(), |form| self.forms[form].as_flattened()[column]))
            .collect();
        let mut linear: Vec<f64> = columns.iter().map(|_| lanes.lane(lanes.field().sample(&mut rng))).collect();
        let mut sequences = vec![Vec::with_capacity(count); 1 + self.forms.len() - first_observable];
        for _ in 0..count {
            ctx.check()?;
            let terms: Vec<Term> = linear.iter().zip(&columns).map(|(&c, column)| Term::Scaled(c, column)).collect();
            let at_forms = lanes.sum(self.forms.len().div_ceil(WIDTH), &terms);
            let at_forms = at_forms.as_flattened();
            let values = [linear.first().unwrap_or(&0.0)].into_iter().chain(&at_forms[first_observable..]);
            sequences.iter_mut().zip(values).for_each(|(sequence, &value)| sequence.push(lanes.element(value)));
            let next = self.products.iter().map(|product| match *product {
                Product::Monomial(index) => linear[index],
                Product::Form(index) => at_forms[index],
            });
            linear = next.collect();
        }
        Ok(sequences)
    }

    /// The minimal polynomial of t, given a `bound` on its degree. With a chance of `bound` in the prime, a divisor of it.
    pub fn minimal_polynomial(&self, bound: usize, ctx: &Context) -> Result<UniPoly> {
        Ok(UniPoly::recurrence(&self.sequences(2 * bound, ctx)?[0], self.lanes.field()))
    }

    /// The characteristic polynomial of t, by way of Hessenberg's form.
    pub fn characteristic_polynomial(&self, ctx: &Context) -> Result<UniPoly> {
        let (field, n) = (self.lanes.field(), self.dimension());
        let row = |product: &Product| match *product {
            Product::Monomial(index) => (0..n).map(|column| u64::from(column == index)).collect(),
            Product::Form(index) => {
                self.forms[index].as_flattened()[..n].iter().map(|&x| self.lanes.element(x)).collect()
            }
        };
        let mut rows: Vec<Vec<u64>> = self.products.iter().map(row).collect();
        for k in 1..n {
            ctx.check()?;
            let Some(found) = (k..n).find(|&i| rows[i][k - 1] != 0) else { continue };
            rows.swap(k, found);
            rows.iter_mut().for_each(|row| row.swap(k, found));
            let (pivot, inverse) = (rows[k].clone(), field.inv(rows[k][k - 1]).unwrap_or(0));
            let scales: Vec<u64> = rows[k + 1..].iter().map(|row| field.mul(row[k - 1], inverse)).collect();
            for (row, &scale) in rows[k + 1..].iter_mut().zip(&scales).filter(|(_, scale)| **scale != 0) {
                row.iter_mut().zip(&pivot).skip(k - 1).for_each(|(x, &p)| *x = field.sub(*x, field.mul(scale, p)));
            }
            for row in &mut rows {
                row[k] = field.add(row[k], dot(row[k + 1..].iter().zip(&scales), field));
            }
        }
        let mut minors = vec![UniPoly::one()];
        for k in 0..n {
            ctx.check()?;
            let mut minor = minors[k].mul(&UniPoly::new(vec![field.neg(rows[k][k]), 1]), field);
            let mut below = 1;
            for i in (0..k).rev() {
                below = field.mul(below, rows[i + 1][i]);
                minor = minor.sub(&minors[i].scale(field.mul(below, rows[i][k]), field), field);
            }
            minors.push(minor);
        }
        Ok(minors.swap_remove(n))
    }
}
