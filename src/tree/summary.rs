//! What Algorithm 1 needs to know of each factor of a resultant, found without expanding any.
//!
//! Membership is settled the cheapest way that is sound. The ideal holds no nonzero polynomial on an independent set
//! of edges. A nonzero value at a point set also proves that a factor is outside. And the ideal is prime, so if
//! it holds the product and all other factors are outside, the last is inside. Only what is left takes the full test.

use std::fmt;

use crate::base::{Context, Result};
use crate::cayley::{self, PointSet};
use crate::graph::{Edge, Graph};
use crate::poly::{Power, Var};
use crate::resultant::Lazy;
use crate::rigidity::Dimension;

/// The most factors that a message lists.
const MAX_LISTED: usize = 20;

/// One irreducible factor of a resultant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FactorSummary {
    /// The total degree.
    pub degree: u64,
    /// The variables that occur, in order, and the degree in each.
    pub degrees: Vec<(Var, u32)>,
    pub multiplicity: u32,
    pub in_ideal: bool,
}

impl FactorSummary {
    /// The summaries of all the `factors` of a polynomial. `product_in_ideal` says that it is known to be a member.
    pub fn of_all(
        factors: &[Power<Lazy>],
        dimension: Dimension,
        product_in_ideal: bool,
        ctx: &Context,
    ) -> Result<Vec<Self>> {
        let (mut summaries, mut candidates) = (Vec::new(), Vec::new());
        for (index, Power { base, exponent }) in factors.iter().enumerate() {
            let (degree, degrees) = (base.degree(ctx)?, base.degrees(ctx)?);
            let summary = Self { degree, degrees, multiplicity: *exponent, in_ideal: false };
            if !dimension.is_independent(&summary.support(), ctx)? {
                candidates.push(index);
            }
            summaries.push(summary);
        }
        let only_one = |candidates: &[usize]| product_in_ideal && candidates.len() == 1;
        for index in candidates.clone() {
            if !only_one(&candidates) && !PointSet::random(dimension, ctx).is_root_of(&factors[index].base, ctx)? {
                candidates.retain(|&other| other != index);
            }
        }
        for &index in &candidates {
            summaries[index].in_ideal =
                only_one(&candidates) || cayley::in_ideal(&factors[index].base, dimension, ctx)?;
        }
        Ok(summaries)
    }

    /// The graph of the squared distances that occur.
    pub fn support(&self) -> Graph {
        cayley::graph_of(self.degrees.iter().map(|(var, _)| var))
    }

    /// The degree in the squared length of `edge`.
    pub fn degree_in(&self, edge: Edge) -> u32 {
        let index = self.degrees.binary_search_by_key(&&cayley::variable(edge), |(var, _)| var);
        index.map_or(0, |index| self.degrees[index].1)
    }
}

impl fmt::Display for FactorSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "degree {} on {}", self.degree, self.support())?;
        if self.multiplicity > 1 {
            write!(f, ", multiplicity {}", self.multiplicity)?;
        }
        f.write_str(if self.in_ideal { ", in the ideal" } else { ", not in the ideal" })
    }
}

/// Factors for a message, each on a new line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FactorList<T = FactorSummary>(pub Vec<T>);

impl<T: fmt::Display> fmt::Display for FactorList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().take(MAX_LISTED).try_for_each(|factor| write!(f, "\n  {factor}"))?;
        match self.0.len() {
            0 => f.write_str(" none, since the polynomial is a constant"),
            1..=MAX_LISTED => Ok(()),
            count => write!(f, "\n  and {} more", count - MAX_LISTED),
        }
    }
}
