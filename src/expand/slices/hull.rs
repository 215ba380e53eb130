//! The slices that a polynomial's degrees in the subsets of its variables allow.

use super::Division;
use crate::base::{Context, Result};
use crate::expand::norm::Norm;
use crate::expand::orbits::{Ranking, Symmetry};
use crate::resultant::hull::{Fixed, Hull};

fn images(symmetry: &Symmetry) -> Vec<&[usize]> {
    symmetry.elements().iter().map(|element| &element.images[..]).collect()
}

impl Division {
    pub fn hull(&self, symmetry: &Symmetry, ctx: &Context) -> Result<Hull> {
        Hull::of_quotient(self.operands(), &self.divisors, &symmetry.frame.vars, &images(symmetry), ctx)
    }
}

impl Norm {
    pub fn hull(&self, symmetry: &Symmetry, ctx: &Context) -> Result<Hull> {
        Hull::new(self.vars.len(), &images(symmetry), &|subsets| self.degrees_in(subsets, ctx), ctx)
    }
}

/// The exponents that the next variable of `ranking` can have after these, in the first term of an orbit.
pub fn next_exponents(hull: &Hull, exponents: &[u32], ranking: &Ranking) -> Vec<Vec<u32>> {
    let fixed = Fixed::new(ranking.order.iter().copied().zip(exponents.iter().copied()));
    let longer = hull.range(ranking.order[exponents.len()], &fixed).map(|next| [exponents, &[next]].concat());
    let least = least_lead(hull, ranking);
    longer.filter(|exponents| reaches(least, exponents, ranking) && ranking.may_start(exponents)).collect()
}

/// A lower bound on what `ranking` compares first, in the first term of an orbit: the exponent of the first variable, or
/// the degree in the graded ones. That is the greatest among the term's images, and so at least their average.
pub fn least_lead(hull: &Hull, ranking: &Ranking) -> u32 {
    let (elements, mut counts) = (ranking.symmetry.elements(), vec![0; ranking.order.len()]);
    for element in elements {
        ranking.order[..ranking.graded.max(1)].iter().for_each(|&index| counts[element.images[index]] += 1);
    }
    let counted = |times| (0..counts.len()).filter(|&index| counts[index] >= times).map(|index| 1 << index).sum();
    (1..=elements.len()).map(|times| hull.least(counted(times))).sum::<u32>().div_ceil(elements.len() as u32)
}

/// Whether a term with these `exponents` in the first variables may have that `least` lead.
fn reaches(least: u32, exponents: &[u32], ranking: &Ranking) -> bool {
    exponents.get(..ranking.graded.max(1)).is_none_or(|lead| lead.iter().sum::<u32>() >= least)
}
