//! Whether a polynomial is a circuit polynomial, judged from its terms alone.
//!
//! By a theorem of Dress and Lovász, the members of the ideal that are supported on a circuit are the multiples of one
//! irreducible polynomial. So an irreducible member on a circuit is that polynomial, up to a constant.

use std::fmt;

use super::{edge, graph_of, in_ideal};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Lazy, Poly, Var};
use crate::rigidity::Graph;

/// The outcome of each test.
pub struct Verdict {
    pub support: Graph,
    /// A variable that is not a squared distance.
    pub symbol: Option<Var>,
    pub is_circuit: bool,
    pub in_ideal: bool,
    pub is_irreducible: bool,
}

impl Verdict {
    pub fn of(poly: &Poly, ctx: &Context) -> Result<Self> {
        let (support, lazy) = (graph_of(poly.vars()), Lazy::from(poly.clone()));
        Ok(Self {
            symbol: poly.vars().iter().find(|var| edge(var).is_none()).cloned(),
            is_circuit: support.is_circuit(ctx)?,
            in_ideal: in_ideal(&lazy, ctx)?,
            is_irreducible: lazy.is_irreducible(ctx)?,
            support,
        })
    }

    pub fn is_circuit_polynomial(&self) -> bool {
        self.symbol.is_none() && self.is_circuit && self.in_ideal && self.is_irreducible
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = format!("{} edges on {} vertices", self.support.edges().len(), self.support.vertices().len());
        match (&self.symbol, self.is_circuit) {
            (Some(symbol), _) => writeln!(out, "support is a circuit: no, since {symbol} is not a squared distance")?,
            (None, true) => writeln!(out, "support is a circuit: yes, proved by the pebble game ({size})")?,
            (None, false) => writeln!(out, "support is a circuit: no, proved by the pebble game ({size})")?,
        }
        let member = match self.in_ideal {
            true => "yes, to an error under 2^-100 (zero at random planar point sets)",
            false => "no, proved by a nonzero value at a planar point set",
        };
        writeln!(out, "in the ideal:         {member}")?;
        writeln!(
            out,
            "irreducible:          {}, proved by factoring over Q",
            if self.is_irreducible { "yes" } else { "no" }
        )
    }
}
