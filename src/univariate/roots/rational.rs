//! Tells the rational roots from the others, without factoring.
//!
//! A rational root's denominator divides the leading coefficient c, and two such fractions are at least 1/c² apart. So
//! in a narrower interval only the simplest fraction can be the root, and a division decides. The search mostly ends
//! long before that: a polynomial that has no root modulo some prime, which does not divide c, has no rational root.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::Located;
use super::bracket::Bracket;
use crate::base::{Context, Result};
use crate::univariate::IntPoly;

/// The primitive polynomial `p` without its rational roots, and its `roots` with each rational one made exact.
pub(super) fn separate(p: &IntPoly, mut roots: Vec<Located>, ctx: &Context) -> Result<(IntPoly, Vec<Located>)> {
    let mut rest = p.clone();
    for root in &roots {
        if let Located::At(fraction) = root {
            rest = deflate(&rest, fraction, ctx)?.expect("a root gives a factor");
        }
    }
    let (mut bits, mut tested_degree) = (16, None);
    loop {
        if tested_degree != rest.degree() && lacks_roots_modulo_a_prime(&rest, ctx)? {
            return Ok((rest, roots));
        }
        tested_degree = rest.degree();
        let enough = 2 * rest.leading().bits();
        bits = enough.min(4 * bits);
        for root in &mut roots {
            let Located::Within(bracket) = root else { continue };
            bracket.narrow(&rest, bits, ctx)?;
            let fraction = simplest(bracket, ctx)?;
            if let Some(quotient) = deflate(&rest, &fraction, ctx)? {
                (rest, *root) = (quotient, Located::At(fraction));
            }
        }
        if bits == enough {
            return Ok((rest, roots));
        }
    }
}

/// `p` divided by the linear factor of `root`, if that is a root.
pub(super) fn deflate(p: &IntPoly, root: &BigRational, ctx: &Context) -> Result<Option<IntPoly>> {
    if p.coefficients().first().is_some_and(|constant| !constant.is_multiple_of(root.numer())) {
        return Ok(None);
    }
    p.div_exact(&IntPoly::new(vec![-root.numer(), root.denom().clone()]), ctx)
}

fn lacks_roots_modulo_a_prime(p: &IntPoly, ctx: &Context) -> Result<bool> {
    for prime in (101..400u32).filter(|n| (2..20).all(|divisor| n % divisor != 0)) {
        ctx.check()?;
        let modulus = BigInt::from(prime);
        let image: Vec<_> = p.coefficients().iter().rev().filter_map(|c| c.mod_floor(&modulus).to_u32()).collect();
        if image[0] != 0 && (0..prime).all(|x| image.iter().fold(0, |value, c| (value * x + c) % prime) != 0) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A fraction of least denominator in the closed interval: the ends' continued fractions, as far as they agree.
fn simplest(bracket: &Bracket, ctx: &Context) -> Result<BigRational> {
    let unit = BigInt::one() << bracket.shift;
    let (mut low, mut high) = ([bracket.low.clone(), unit.clone()], [bracket.high.clone(), unit]);
    let (mut last, mut before) = ([BigInt::one(), BigInt::zero()], [BigInt::zero(), BigInt::one()]);
    loop {
        ctx.check()?;
        let (whole, low_rest) = low[0].div_mod_floor(&low[1]);
        let high_rest = &high[0] - &whole * &high[1];
        let convergent = |term: &BigInt| [0, 1].map(|part| term * &last[part] + &before[part]);
        if low_rest.is_zero() || high_rest >= high[1] {
            let [numerator, denominator] = convergent(&(whole + u8::from(!low_rest.is_zero())));
            return Ok(BigRational::new_raw(numerator, denominator));
        }
        let next = convergent(&whole);
        before = std::mem::replace(&mut last, next);
        let ([_, low_unit], [_, high_unit]) = (low, high);
        (low, high) = ([high_unit, high_rest], [low_unit, low_rest]);
    }
}
