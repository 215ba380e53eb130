//! True factors from factors modulo a prime, by trying subsets in order of size while they are few.
//!
//! The lift goes past Mignotte's bound, so a true factor is the product of its subset with balanced coefficients. The
//! first subset to give a factor holds no smaller one, so that factor is irreducible.

use super::{IntPoly, hensel, knapsack};
use crate::base::{Context, Result};
use crate::modular::{Field, UniPoly};

/// Bits of precision past the bound, which let one coefficient expose nearly every false subset.
const SLACK: u64 = 16;
/// The most modular factors whose subsets are all tried. More than that go to a lattice.
const FEW: usize = 10;

/// The irreducible factors of `f`, given its factors over `field` and the degrees that a factor may have.
pub fn recombine(
    mut f: IntPoly,
    images: &[UniPoly],
    field: Field,
    possible: &[bool],
    ctx: &Context,
) -> Result<Vec<IntPoly>> {
    // A lattice needs no proof that a subset is false, and so no lift past Mignotte's bound.
    if f.factor_bits() > knapsack::likely_bits(&f, images.len()) + 2 * u64::from(Field::BITS) {
        return knapsack::factor(&f, images, field, ctx);
    }
    let mut lifted = hensel::lift(&f, images, field, f.factor_bits() + SLACK, ctx)?;
    let (mut found, mut subset) = (Vec::new(), vec![0]);
    while 2 * subset.len() <= lifted.factors.len() {
        ctx.check()?;
        if subset.len() > 1 && lifted.factors.len() > FEW {
            let images: Vec<UniPoly> = lifted.factors.iter().map(|factor| factor.reduce(field)).collect();
            found.extend(knapsack::factor(&f, &images, field, ctx)?);
            return Ok(found);
        }
        if possible[subset.iter().map(|&i| lifted.factors[i].0.len() - 1).sum::<usize>()]
            && let Some([factor, cofactor]) = lifted.divide(&f, &subset, ctx)?
        {
            found.push(factor);
            f = cofactor;
            for &i in subset.iter().rev() {
                lifted.factors.remove(i);
            }
            subset = (0..subset.len()).collect();
        } else {
            advance(&mut subset, lifted.factors.len());
        }
    }
    found.push(f);
    Ok(found)
}

/// Steps to the next subset of `0..count`, in order of size and then lexicographically.
fn advance(subset: &mut Vec<usize>, count: usize) {
    let size = subset.len();
    match (0..size).rfind(|&i| subset[i] + size - i < count) {
        Some(i) => {
            let start = subset[i] + 1;
            subset.splice(i.., start..start + size - i);
        }
        None => *subset = (0..=size).collect(),
    }
}
