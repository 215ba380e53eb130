//! The resultant by the subresultant remainder sequence of Collins (1967) and Brown and Traub (1971).
//!
//! Each pseudo-remainder is divided by a factor known in advance, which leaves a minor of the Sylvester matrix. So the
//! coefficients grow no more than determinants do.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::Operand;
use crate::base::{Context, EngineError, Result};
use crate::poly::{Poly, Power};

/// The most steps of a division between two terms of the dividend.
const MAX_STEPS: u32 = 1_000_000;

pub fn resultant(f: &Operand, g: &Operand, ctx: &Context) -> Result<Poly> {
    let (mut f, mut g) = (f.clone(), g.clone());
    let (mut lead, mut principal, mut negate) = (Poly::one(), Poly::one(), false);
    loop {
        let gap = u64::from(f.degree() - g.degree());
        let next_principal = || match gap {
            0 => Ok(principal.clone()),
            _ => divide(&g.lead().pow(gap, ctx)?, &principal.pow(gap - 1, ctx)?, ctx),
        };
        if g.degree() == 0 {
            return next_principal().map(|resultant| if negate { resultant.neg() } else { resultant });
        }
        negate ^= f.degree().is_odd() && g.degree().is_odd();
        let mut remainder = pseudo_remainder(&f, &g, ctx)?;
        if remainder.is_empty() {
            return Ok(Poly::zero());
        }
        let divisor = lead.mul(&principal.pow(gap, ctx)?, ctx)?;
        for part in &mut remainder {
            part.base = divide(&part.base, &divisor, ctx)?;
        }
        (lead, principal) = (g.lead().clone(), next_principal()?);
        (f, g) = (g, Operand(remainder));
    }
}

fn divide(dividend: &Poly, divisor: &Poly, ctx: &Context) -> Result<Poly> {
    Ok(dividend.div_exact(divisor, ctx)?.expect("the subresultant theorem makes the division exact"))
}

/// The remainder of `lead(g)^(deg f - deg g + 1) f` by `g`. A coefficient of `f` is scaled only when a step reaches it.
fn pseudo_remainder(f: &Operand, g: &Operand, ctx: &Context) -> Result<Vec<Power<Poly>>> {
    let (n, mut waiting) = (g.degree(), f.0.iter().peekable());
    let mut steps_left = u64::from(f.degree() - n) + 1;
    g.lead().ensure_power(steps_left, ctx)?;
    let (mut rest, mut scale) = (BTreeMap::<u32, Poly>::new(), Poly::one());
    let mut idle_steps = 0;
    loop {
        let top = rest.keys().next_back().copied().max(waiting.peek().map(|part| part.exponent)).unwrap_or(0);
        while let Some(part) = waiting.next_if(|part| part.exponent >= top.saturating_sub(n)) {
            rest.insert(part.exponent, part.base.mul(&scale, ctx)?);
            idle_steps = 0;
        }
        // A remainder that outlasts n steps with no new term never vanishes, and a step takes it down by at most n.
        let gap = top - waiting.peek().map_or(0, |part| part.exponent);
        if idle_steps > n && gap / n > MAX_STEPS {
            let what = format!("a resultant that divides by degree {n} across a gap of about {gap} powers");
            return Err(EngineError::limit(what, format!("{MAX_STEPS} steps")));
        }
        idle_steps += 1;
        let Some(factor) = (top >= n).then(|| rest.remove(&top)).flatten().map(|lead| lead.neg()) else { break };
        let mut sums: BTreeMap<u32, Vec<(Poly, Poly)>> =
            rest.into_iter().map(|(exponent, old)| (exponent, vec![(old, g.lead().clone())])).collect();
        for part in &g.0[1..] {
            sums.entry(top - n + part.exponent).or_default().push((factor.clone(), part.base.clone()));
        }
        rest =
            sums.into_iter().map(|(e, pairs)| Ok((e, Poly::sum_of_products(&pairs, ctx)?))).collect::<Result<_>>()?;
        rest.retain(|_, coefficient| !coefficient.is_zero());
        (scale, steps_left) = (scale.mul(g.lead(), ctx)?, steps_left - 1);
    }
    let scale = g.lead().pow(steps_left, ctx)?;
    rest.into_iter().rev().map(|(exponent, base)| Ok(Power { base: base.mul(&scale, ctx)?, exponent })).collect()
}
