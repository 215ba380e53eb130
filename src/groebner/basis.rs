//! The main loop of F4: reduce all the critical pairs of least degree in one matrix, and add what is left to the basis.

use super::echelon::Echelon;
use super::matrix::{Matrix, Multiple, Support, Supports, ensure_room};
use super::pairs::{Lead, Pairs};
use super::trace::{Step, first_pool};
use super::{Monomial, System};
use crate::base::{Context, EngineError, Result};
use crate::modular::Lanes;

/// A Gröbner basis of a system's equations, with the steps that led to it.
pub struct Basis<'a> {
    pub(super) system: &'a System,
    pub(super) lanes: Lanes,
    /// The polynomial 1, the equations, the observables, and then the basis.
    pub(super) supports: Supports,
    pub(super) pool: Vec<f64>,
    pub(super) pairs: Pairs,
    /// There are none if the work is not to be replayed.
    pub(super) steps: Option<Vec<Step>>,
}

impl<'a> Basis<'a> {
    /// A basis whose steps can be replayed.
    pub fn new(system: &'a System, coefficients: &[u64], lanes: Lanes, ctx: &Context) -> Result<Self> {
        Self::with_steps(system, coefficients, Some(Vec::new()), lanes, ctx)
    }

    /// A basis that is wanted once. It comes several times as fast, and is wrong with a chance of one in the prime for
    /// each group of rows, so it suits a count that another prime confirms.
    pub fn once(system: &'a System, coefficients: &[u64], lanes: Lanes, ctx: &Context) -> Result<Self> {
        Self::with_steps(system, coefficients, None, lanes, ctx)
    }

    fn with_steps(
        system: &'a System,
        coefficients: &[u64],
        steps: Option<Vec<Step>>,
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Self> {
        let (mut supports, mut start) = (Supports::default(), 0);
        for monomials in [&vec![Monomial::ONE]].into_iter().chain(&system.equations).chain(&system.observables) {
            let terms = (0..monomials.len() as u32).collect();
            supports.polys.push(Support { family: supports.families.len(), terms, start });
            supports.families.push(monomials.clone());
            start += monomials.len();
        }
        let pool = first_pool(coefficients, lanes);
        let mut basis = Self { system, lanes, supports, pool, pairs: Pairs::default(), steps };
        basis.step(&(1..=system.equations.len()).map(|poly| (Monomial::ONE, poly)).collect::<Vec<_>>(), ctx)?;
        while !basis.is_inconsistent() {
            let mut multiples = Vec::new();
            let pairs = basis.pairs.select(system.odd);
            let Some(first) = pairs.first() else { break };
            ensure_degree(first.lcm)?;
            for pair in &pairs {
                let reducer = basis.pairs.reducer(&pair.lcm).map(|lead| lead.poly);
                let others = pair.members.iter().filter(|member| Some(member.poly) != reducer);
                multiples.extend(others.map(|member| (pair.lcm, member.poly, member.monomial)));
            }
            multiples.sort_unstable();
            multiples.dedup();
            basis.step(&multiples.iter().map(|&(lcm, poly, lead)| (lcm.over(lead), poly)).collect::<Vec<_>>(), ctx)?;
        }
        Ok(basis)
    }

    /// Whether the equations have no solution in any extension of the field.
    pub fn is_inconsistent(&self) -> bool {
        self.pairs.reducer(&Monomial::ONE).is_some()
    }

    pub(super) fn matrix(&self, multiples: &[Multiple], ctx: &Context) -> Result<(Matrix, Vec<Monomial>)> {
        Matrix::new(multiples, &self.supports, &self.pairs, ctx)
    }

    /// Adds the normal forms of `multiples` to the basis. If steps are kept, it records a matrix of just the rows that
    /// counted.
    fn step(&mut self, multiples: &[Multiple], ctx: &Context) -> Result<()> {
        let (matrix, monomials) = self.matrix(multiples, ctx)?;
        let mut echelon = Echelon::default();
        match self.steps {
            Some(_) => matrix.reduce(&self.pool, self.lanes, ctx, &mut |rows| echelon.extend(rows, self.lanes))?,
            None => echelon = matrix.span(&self.pool, self.lanes, ctx)?,
        }
        if echelon.pivots.is_empty() {
            return Ok(());
        }
        drop(matrix);
        let useful = || Vec::from_iter(echelon.pivots.iter().map(|pivot| multiples[pivot.origin]));
        let (matrix, kept) = self.steps.as_ref().map(|_| self.matrix(&useful(), ctx)).transpose()?.unzip();
        let kept = kept.unwrap_or_else(|| monomials.clone());
        let columns: Vec<usize> = kept.iter().map(|m| monomials.partition_point(|other| other > m)).collect();
        ensure_room(self.pool.len() + echelon.pivots.len() * kept.len(), ctx)?;
        let (mut leads, mut results) = (Vec::new(), Vec::new());
        for pivot in &echelon.pivots {
            let value = |term: &u32| pivot.row.as_flattened()[columns[*term as usize]];
            let terms: Vec<u32> = (0..kept.len() as u32).filter(|term| value(term) != 0.0).collect();
            let start = self.pool.len();
            self.pool.extend(terms.iter().map(value));
            leads.push(Lead { monomial: monomials[pivot.column], poly: self.supports.polys.len(), terms: terms.len() });
            results.push(terms.clone());
            self.supports.polys.push(Support { family: self.supports.families.len(), terms, start });
        }
        self.supports.families.push(kept);
        self.steps.iter_mut().zip(matrix.map(|matrix| Step { matrix, results })).for_each(|(all, step)| all.push(step));
        leads.sort_unstable_by_key(|lead| std::cmp::Reverse(lead.monomial));
        for lead in leads {
            ctx.check()?;
            self.pairs.insert(lead);
        }
        Ok(())
    }
}

/// Refuses a monomial whose exponents could overflow.
pub(super) fn ensure_degree(monomial: Monomial) -> Result<()> {
    if monomial.degree() > Monomial::DEGREE {
        return Err(EngineError::limit("the degree of a Gröbner basis", Monomial::DEGREE));
    }
    Ok(())
}
