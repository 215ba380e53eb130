//! The slices that a polynomial's degrees in the subsets of its variables allow.

use super::Division;
use crate::base::{Context, Result};
use crate::expand::orbits::{Ranking, Symmetry};
use crate::resultant::hull::{Fixed, Hull};

impl Division {
    pub fn hull(&self, symmetry: &Symmetry, ctx: &Context) -> Result<Hull> {
        let symmetries = Vec::from_iter(symmetry.elements().iter().map(|element| &element.images[..]));
        Hull::new(self.operands(), &self.divisors, &symmetry.frame.vars, &symmetries, ctx)
    }
}

/// The exponents that the next variable of `ranking` can have after these, in the first term of an orbit.
pub fn next_exponents(hull: &Hull, exponents: &[u32], ranking: &Ranking) -> Vec<Vec<u32>> {
    let fixed = Fixed::new(ranking.order.iter().copied().zip(exponents.iter().copied()));
    let longer = hull.range(ranking.order[exponents.len()], &fixed).map(|next| [exponents, &[next]].concat());
    // The first variable has the greatest exponent of its orbit, and so at least the average.
    let orbit = ranking.symmetry.orbit(ranking.order[0]);
    let least = hull.least(orbit.iter().map(|index| 1 << index).sum()).div_ceil(orbit.len() as u32);
    longer.filter(|exponents| exponents[0] >= least && ranking.may_start(exponents)).collect()
}
