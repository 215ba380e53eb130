//! The factors that lack a variable.
//!
//! Their product is the gcd of the coefficients in that variable. The smallest coefficients are taken first, and only
//! until the gcd stops changing; a division of the whole polynomial then stands in for the rest.

use rustc_hash::FxHashMap;

use super::gcd::gcd_with;
use super::zippel::Sizes;
use crate::base::{Context, Result};
use crate::poly::Poly;
use crate::poly::build::Terms;

/// A content of `f` other than 1 and its cofactor, if there is one. `f` is normalised, and no variable divides it.
pub fn split(f: &Poly, sizes: Sizes, ctx: &Context) -> Result<Option<[Poly; 2]>> {
    for var in 0..f.vars().len() {
        ctx.check()?;
        let mut counts: FxHashMap<u32, usize> = FxHashMap::default();
        (0..f.len()).for_each(|term| *counts.entry(f.exponent(term, var)).or_default() += 1);
        let mut order: Vec<(usize, u32)> = counts.into_iter().map(|(exponent, count)| (count, exponent)).collect();
        order.sort_unstable();
        // A single term has only monomials as divisors.
        if order[0].0 == 1 {
            continue;
        }
        let (mut content, mut refuted) = (Poly::zero(), Poly::zero());
        for (place, &(_, exponent)) in order.iter().enumerate() {
            let next = gcd_with(&content, &coefficient(f, var, exponent, ctx)?, sizes, ctx)?;
            if next.len() == 1 {
                break;
            }
            if (next == content || place + 1 == order.len()) && next != refuted {
                match f.div_exact(&next, ctx)? {
                    Some(cofactor) => return Ok(Some([next, cofactor])),
                    None => refuted = next.clone(),
                }
            }
            content = next;
        }
    }
    Ok(None)
}

/// The coefficient in `f` of the variable at index `var` to the power `exponent`.
fn coefficient(f: &Poly, var: usize, exponent: u32, ctx: &Context) -> Result<Poly> {
    ctx.ensure_memory(f.bytes() as f64, || format!("a coefficient of {} terms", f.len()))?;
    ctx.check()?;
    let ((word, shift), mut terms) = (f.layout().place(var), Terms::default());
    for term in (0..f.len()).filter(|&term| f.exponent(term, var) == exponent) {
        let start = terms.keys.len();
        terms.keys.extend_from_slice(f.key(term));
        terms.keys[start + word] -= u64::from(exponent) << shift;
        terms.numerators.push_from(f.numerators(), term);
    }
    Ok(terms.finish(f.vars(), f.layout(), 1.into()))
}
