//! The equations of a framework in a [`Frame`], one for each edge. One more variable, t, is set equal to the quantity
//! sought.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use num_bigint::BigInt;

use super::frame::{Factor, Form, Frame};
use super::{Lengths, MAX_REALIZATIONS};
use crate::base::{Context, Result};
use crate::graph::Edge;
use crate::groebner::{Algebra, Basis, Monomial, System, Trace};
use crate::modular::euclid::common_multiple;
use crate::modular::{Field, Lanes};

/// The squared lengths modulo a prime, unless it divides a denominator.
pub fn residues(lengths: &Lengths, field: Field) -> Option<Vec<u64>> {
    lengths.values().map(|d| field.of_fraction(d)).collect()
}

/// The squared lengths, scaled to integers. That does not change the coordinates, which are relative to the pins.
pub fn integers(lengths: &Lengths) -> Vec<BigInt> {
    let scale = common_multiple(lengths.values().map(|length| length.denom()));
    lengths.values().map(|length| &scale / length.denom() * length.numer()).collect()
}

/// What the variable t stands for.
pub enum Sought {
    /// The squared distance between two vertices.
    Distance(Edge),
    /// An even form in the coordinates.
    Form(Form),
}

/// The trace of the first solution of some equations, which later ones replay.
pub type Memo = OnceLock<Trace>;

pub enum Solution {
    Finite(Algebra),
    Infinite,
    /// The numbers do not fit the trace.
    Unlucky,
}

/// The equations of a graph, for any lengths.
pub struct Equations {
    system: System,
    /// Each coefficient of the system, as a sum.
    coefficients: Vec<Vec<(Factor, i64)>>,
}

impl Equations {
    pub fn new(frame: &Frame, sought: &Sought, observables: &[Form]) -> Self {
        let mut coefficients = Vec::new();
        let mut collect = |parts: Vec<(Factor, Form)>| {
            let mut terms: BTreeMap<Monomial, Vec<(Factor, i64)>> = BTreeMap::new();
            for (factor, form) in parts {
                form.iter().for_each(|&(monomial, c)| terms.entry(monomial).or_default().push((factor, c)));
            }
            let monomials: Vec<Monomial> = terms.keys().copied().collect();
            coefficients.extend(terms.into_values());
            monomials
        };
        let variables = frame.unknowns() + 1;
        let (minus_one, minus_t) = (vec![(Monomial::ONE, -1)], vec![(Monomial::variable(variables - 1), -1)]);
        let length = |(index, &edge)| collect([frame.distance(edge), vec![(Some(index), minus_one.clone())]].concat());
        let mut equations: Vec<_> = frame.graph.edges().iter().enumerate().map(length).collect();
        let value = match sought {
            Sought::Distance(edge) => frame.distance(*edge),
            Sought::Form(form) => vec![(None, form.clone())],
        };
        equations.push(collect([value, vec![(None, minus_t)]].concat()));
        let observables = observables.iter().map(|form| collect(vec![(None, form.clone())])).collect();
        Self { system: System { variables, odd: frame.odd, equations, observables }, coefficients }
    }

    fn at(&self, lengths: &[u64], field: Field) -> Vec<u64> {
        let term = |&(factor, c): &(Factor, i64)| i128::from(c) * i128::from(factor.map_or(1, |edge| lengths[edge]));
        self.coefficients.iter().map(|sum| field.of_int(sum.iter().map(term).sum::<i128>())).collect()
    }

    /// The coefficients for these squared `lengths`, over the integers.
    pub fn exactly(&self, lengths: &[BigInt]) -> Vec<BigInt> {
        let term = |&(factor, c): &(Factor, i64)| factor.map_or_else(|| c.into(), |edge| &lengths[edge] * c);
        self.coefficients.iter().map(|sum| sum.iter().map(term).sum()).collect()
    }

    /// A Gröbner basis for these squared `lengths`, which are in the order of the edges.
    pub fn basis(&self, lengths: &[u64], lanes: Lanes, ctx: &Context) -> Result<Basis<'_>> {
        Basis::new(&self.system, &self.at(lengths, lanes.field()), lanes, ctx)
    }

    /// The same, if it is only looked at once.
    pub fn basis_once(&self, lengths: &[u64], lanes: Lanes, ctx: &Context) -> Result<Basis<'_>> {
        Basis::once(&self.system, &self.at(lengths, lanes.field()), lanes, ctx)
    }

    /// Solves for these squared `lengths`, by the trace in `memo` if it holds one.
    pub fn solve(&self, lengths: &[u64], memo: &Memo, lanes: Lanes, ctx: &Context) -> Result<Solution> {
        if let Some(trace) = memo.get() {
            let algebra = trace.replay(&self.at(lengths, lanes.field()), lanes, ctx)?;
            return Ok(algebra.map_or(Solution::Unlucky, Solution::Finite));
        }
        let basis = self.basis(lengths, lanes, ctx)?;
        if !basis.is_finite() {
            return Ok(Solution::Infinite);
        }
        let (algebra, trace) = basis.into_algebra(MAX_REALIZATIONS, ctx)?;
        memo.get_or_init(|| trace);
        Ok(Solution::Finite(algebra))
    }
}
