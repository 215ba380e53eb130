//! What a Gröbner basis says of the quotient ring: its even monomials, and how the last variable acts on them.

use std::collections::{BTreeMap, BTreeSet};

use super::algebra::Product;
use super::basis::ensure_degree;
use super::{Algebra, Basis, Monomial, Trace};
use crate::base::{Context, EngineError, Result};
use crate::modular::{Field, UniPoly};

/// A polynomial, by its nonzero terms.
type Sparse = BTreeMap<Monomial, u64>;

fn add_multiple(sum: &mut Sparse, scale: u64, poly: &Sparse, field: Field) {
    for (&monomial, &coefficient) in poly {
        let value = sum.entry(monomial).or_default();
        *value = field.add(*value, field.mul(scale, coefficient));
        if *value == 0 {
            sum.remove(&monomial);
        }
    }
}

fn too_many(limit: usize) -> EngineError {
    EngineError::limit("the number of complex solutions", limit)
}

impl Basis<'_> {
    fn last_variable(&self) -> Monomial {
        Monomial::variable(self.system.variables - 1)
    }

    /// Whether the solutions are finitely many: whether a power of each variable leads a polynomial.
    pub fn is_finite(&self) -> bool {
        let power = |variable| (0..Monomial::DEGREE).fold(Monomial::ONE, |power, _| power.times(variable));
        (0..self.system.variables).all(|index| self.pairs.reducer(&power(Monomial::variable(index))).is_some())
    }

    /// The even irreducible monomials in ascending order, if there are at most `limit`.
    pub fn staircase(&self, limit: usize, ctx: &Context) -> Result<Vec<Monomial>> {
        let (mut even, mut level) = (Vec::new(), BTreeSet::from([Monomial::ONE]));
        while !level.is_empty() {
            let mut next = BTreeSet::new();
            for monomial in level.into_iter().filter(|monomial| self.pairs.reducer(monomial).is_none()) {
                ctx.check()?;
                ensure_degree(monomial)?;
                even.extend((!monomial.is_odd(self.system.odd)).then_some(monomial));
                if even.len() > limit {
                    return Err(too_many(limit));
                }
                next.extend((0..self.system.variables).map(|index| monomial.times(Monomial::variable(index))));
            }
            level = next;
        }
        Ok(even)
    }

    /// The even part of a finite quotient, whose dimension may be up to `limit`, and if the basis has kept its steps,
    /// the way to find it again.
    pub fn into_algebra(self, limit: usize, ctx: &Context) -> Result<(Algebra, Trace)> {
        let staircase = self.staircase(limit, ctx)?;
        let (mut multiples, mut products) = (Vec::new(), Vec::new());
        for product in staircase.iter().map(|monomial| monomial.times(self.last_variable())) {
            products.push(staircase.binary_search(&product).map(Product::Monomial).unwrap_or_else(|_| {
                multiples.push((product, 0));
                Product::Form(multiples.len() - 1)
            }));
        }
        let first = 1 + self.system.equations.len();
        multiples.extend((first..first + self.system.observables.len()).map(|poly| (Monomial::ONE, poly)));
        let (last, monomials) = self.matrix(&multiples, ctx)?;
        let places = monomials.iter().map(|monomial| staircase.partition_point(|other| other < monomial)).collect();
        let trace = Trace { steps: self.steps.unwrap_or_default(), last, places, products };
        Ok((trace.algebra(&self.pool, self.lanes, ctx)?, trace))
    }

    /// The minimal polynomial of the last variable, if it has one of degree up to `limit`. The solutions may be
    /// infinitely many: this reduces one power after another, until they are dependent.
    pub fn minimal_polynomial(&self, limit: usize, ctx: &Context) -> Result<UniPoly> {
        let (field, variable) = (self.lanes.field(), UniPoly::new(vec![0, 1]));
        let mut forms: BTreeMap<Monomial, Sparse> = BTreeMap::new();
        // Polynomials in the last variable with their normal forms, by the leading monomials of those.
        let mut known: BTreeMap<Monomial, (UniPoly, Sparse)> = BTreeMap::new();
        let (mut poly, mut unreduced) = (UniPoly::one(), Sparse::from([(Monomial::ONE, 1)]));
        while known.len() <= limit {
            let missing: Vec<_> = unreduced.keys().filter(|m| !forms.contains_key(m)).copied().collect();
            forms.extend(missing.iter().copied().zip(self.normal_forms(&missing, ctx)?));
            let mut form = Sparse::new();
            unreduced.iter().for_each(|(monomial, &scale)| add_multiple(&mut form, scale, &forms[monomial], field));
            let (lead, value) = loop {
                ctx.check()?;
                let Some((&lead, &value)) = form.last_key_value() else { return Ok(poly.monic(field)) };
                let Some((earlier, earlier_form)) = known.get(&lead) else { break (lead, value) };
                add_multiple(&mut form, field.neg(value), earlier_form, field);
                poly = poly.sub(&earlier.scale(value, field), field);
            };
            ensure_degree(lead)?;
            let inverse = field.inv(value).unwrap_or(0);
            unreduced = form.iter().map(|(monomial, &c)| (monomial.times(self.last_variable()), c)).collect();
            form.values_mut().for_each(|c| *c = field.mul(*c, inverse));
            known.insert(lead, (poly.scale(inverse, field), form));
            poly = poly.mul(&variable, field);
        }
        Err(too_many(limit))
    }

    fn normal_forms(&self, monomials: &[Monomial], ctx: &Context) -> Result<Vec<Sparse>> {
        let (matrix, irreducible) = self.matrix(&monomials.iter().map(|&m| (m, 0)).collect::<Vec<_>>(), ctx)?;
        ctx.ensure_memory(100.0 * (monomials.len() * irreducible.len()) as f64, || "solving the equations".into())?;
        let mut forms = Vec::new();
        matrix.reduce(&self.pool, self.lanes, ctx, &mut |rows| {
            for row in rows {
                let terms = irreducible.iter().zip(row.as_flattened()).filter(|(_, value)| **value != 0.0);
                forms.push(terms.map(|(&monomial, &value)| (monomial, self.lanes.element(value))).collect());
            }
        })?;
        Ok(forms)
    }
}
