//! Whether a polynomial is a circuit polynomial, judged from its terms alone.
//!
//! By a theorem of Dress and Lovász, the members of the ideal that are supported on a circuit are the multiples of one
//! irreducible polynomial. So an irreducible member on a circuit is that polynomial, up to a constant.

use std::fmt;

use super::{edge, graph_of, in_ideal};
use crate::base::{Context, Result};
use crate::graph::Graph;
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;
use crate::rigidity::Dimension;

/// The outcome of each test.
pub struct Verdict {
    pub support: Graph,
    dimension: Dimension,
    /// A variable that is not a squared distance.
    pub symbol: Option<Var>,
    pub is_circuit: bool,
    pub in_ideal: bool,
    pub irreducibility: Irreducibility,
}

/// What is known of a polynomial's factors.
#[derive(Clone, Copy)]
pub enum Irreducibility {
    /// Whether there is just one.
    Factored(bool),
    /// It is a multiple of a circuit's polynomial, whose degree is `least`.
    ByDegree {
        degree: u64,
        least: u64,
    },
    Untested,
}

impl Verdict {
    pub fn of(poly: &Poly, dimension: Dimension, ctx: &Context) -> Result<Self> {
        let lazy = Lazy::from(poly.clone());
        let verdict = Self::untested(poly.vars(), dimension, in_ideal(&lazy, dimension, ctx)?, ctx)?;
        Ok(Self { irreducibility: Irreducibility::Factored(lazy.is_irreducible(ctx)?), ..verdict })
    }

    /// The verdict on a polynomial in `vars`, before its factors are looked into.
    pub fn untested(vars: &[Var], dimension: Dimension, in_ideal: bool, ctx: &Context) -> Result<Self> {
        let (support, symbol) = (graph_of(vars), vars.iter().find(|var| edge(var).is_none()).cloned());
        Ok(Self {
            symbol,
            dimension,
            is_circuit: dimension.is_circuit(&support, ctx)?,
            in_ideal,
            irreducibility: Irreducibility::Untested,
            support,
        })
    }

    pub fn is_circuit_polynomial(&self) -> bool {
        let is_irreducible = match self.irreducibility {
            Irreducibility::Factored(is_irreducible) => is_irreducible,
            Irreducibility::ByDegree { degree, least } => degree == least,
            Irreducibility::Untested => false,
        };
        self.symbol.is_none() && self.is_circuit && self.in_ideal && is_irreducible
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = format!("{} edges on {} vertices", self.support.edges().len(), self.support.vertices().len());
        let answer = if self.is_circuit { "yes" } else { "no" };
        let method = match self.dimension {
            Dimension::PLANE => "proved by the pebble game".into(),
            other => format!("to an error under 2^-100, by the rigidity matrix {}", other.place()),
        };
        match &self.symbol {
            Some(symbol) => writeln!(out, "support is a circuit: no, since {symbol} is not a squared distance")?,
            None => writeln!(out, "support is a circuit: {answer}, {method} ({size})")?,
        }
        let [one, several] = self.dimension.point_sets();
        let member = match self.in_ideal {
            true => format!("yes, to an error under 2^-100 (zero at random {several})"),
            false => format!("no, proved by a nonzero value at a {one}"),
        };
        writeln!(out, "in the ideal:         {member}")?;
        write!(out, "irreducible:          ")?;
        match self.irreducibility {
            Irreducibility::Factored(true) => writeln!(out, "yes, proved by factoring over Q"),
            Irreducibility::Factored(false) => writeln!(out, "no, proved by factoring over Q"),
            Irreducibility::ByDegree { degree, least } => {
                let answer = if degree == least { "yes" } else { "no" };
                writeln!(out, "{answer}, since its degree is {degree}, and `circuit_degree` of its support is {least}")
            }
            Irreducibility::Untested => writeln!(out, "not tested, since factoring it needs more memory"),
        }
    }
}
