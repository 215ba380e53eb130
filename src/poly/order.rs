//! The order in which factors are listed: by [`Degrees`], which an unbuilt factor has too, and then by terms.

use std::cmp::Ordering;

use super::{Poly, Var};

/// The degrees of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Degrees {
    /// The total degree; `None` for zero.
    pub total: Option<u64>,
    /// The degree in each variable that occurs, in order.
    pub each: Vec<(Var, u32)>,
}

impl Degrees {
    pub fn of(poly: &Poly) -> Self {
        let each = poly.vars().iter().cloned().zip(poly.degrees().iter().copied()).collect();
        Self { total: (!poly.is_zero()).then(|| poly.degree()), each }
    }
}

/// An order on normalised polynomials with the same degrees.
pub fn by_terms(a: &Poly, b: &Poly) -> Ordering {
    let [ours, theirs] = [a, b].map(|poly| (0..poly.len()).map(|term| poly.numerators().at(term)));
    a.len().cmp(&b.len()).then_with(|| b.keys().cmp(a.keys())).then_with(|| ours.cmp(theirs))
}
