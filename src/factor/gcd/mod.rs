//! Greatest common divisors over Q.
//!
//! An image in one variable that keeps the degree of an operand bounds the degree of the gcd in that variable. Bounds
//! of zero prove coprimality, or reduce the problem to coefficients. Otherwise the gcd or a cofactor is interpolated
//! from images. A common divisor that reaches every bound is the gcd, so each result is proved.

mod problem;
#[cfg(test)]
mod tests;

use problem::GcdProblem;

use super::zippel::reshape::{Redundant, Strides, strip_monomial};
use super::zippel::{self, Direction, Draw, Sizes, View, axis_images, retry};
use crate::base::attempt::{Attempt, Miss, require};
use crate::base::{Context, Result};
use crate::poly::{Poly, Var, var};

/// The normalised greatest common divisor; zero if both are zero.
pub fn gcd(a: &Poly, b: &Poly, ctx: &Context) -> Result<Poly> {
    gcd_with(a, b, Sizes::USUAL, ctx)
}

/// The same, with a first attempt that makes choices of these `sizes`.
pub(super) fn gcd_with(a: &Poly, b: &Poly, sizes: Sizes, ctx: &Context) -> Result<Poly> {
    if a.is_zero() || b.is_zero() {
        return Ok(if a.is_zero() { b } else { a }.normalized());
    }
    let ((a_monomial, a_rest), (b_monomial, b_rest)) = (strip_monomial(a, ctx)?, strip_monomial(b, ctx)?);
    let shared = a.vars().iter().zip(a_monomial).map(|(var, e)| b.index_of(var).map_or(0, |i| e.min(b_monomial[i])));
    let monomial = Poly::from_terms(a.vars(), [(shared.collect(), 1.into())]);
    let rest = without_monomials(&a_rest, &b_rest, sizes, ctx)?;
    if monomial.is_one() { Ok(rest) } else { rest.mul(&monomial, ctx) }
}

/// The gcd of normalised polynomials that no variable divides.
fn without_monomials(a: &Poly, b: &Poly, sizes: Sizes, ctx: &Context) -> Result<Poly> {
    if a == b {
        return Ok(a.clone());
    } else if !a.vars().iter().any(|var| b.index_of(var).is_some()) {
        return Ok(Poly::one());
    } else if a.vars() == b.vars() {
        if let Some(strides) = Strides::of(&[a, b]) {
            let deflated = without_monomials(&strides.deflate(a, ctx)?, &strides.deflate(b, ctx)?, sizes, ctx)?;
            return strides.inflate(&deflated, ctx);
        } else if let Some(var) = Redundant::of(&[a, b]) {
            return var.restore(&without_monomials(&var.remove(a, ctx)?, &var.remove(b, ctx)?, sizes, ctx)?, ctx);
        }
    }
    let vars = var::union(a.vars().iter().chain(b.vars()));
    retry("a gcd", sizes, ctx, |draw| {
        let bounds = degree_bounds(a, b, &vars, draw, ctx)?;
        let absent: Vec<Var> = vars.iter().zip(&bounds).filter(|(_, d)| **d == 0).map(|(v, _)| v.clone()).collect();
        if absent.len() == vars.len() {
            return Ok(Poly::one());
        } else if absent.is_empty() {
            return interpolated(a, b, &bounds, draw, ctx);
        }
        let mut parts: Vec<Poly> =
            a.split(&absent, ctx)?.into_iter().chain(b.split(&absent, ctx)?).map(|(_, part)| part).collect();
        parts.sort_by_key(Poly::len);
        let mut common = Poly::zero();
        for part in &parts {
            // Once the bounds are met, the other parts are most likely multiples.
            let is_within = vars.iter().zip(&bounds).all(|(var, &bound)| common.degree_in(var) <= bound);
            if !is_within || zippel::ensure_degrees(part).is_err() || part.div_exact(&common, ctx)?.is_none() {
                common = gcd_with(&common, part, sizes, ctx)?;
            }
            if common.is_one() {
                break;
            }
        }
        Ok(common)
    })
}

/// For each of `vars`, a proved bound on the degree of the gcd.
fn degree_bounds(a: &Poly, b: &Poly, vars: &[Var], draw: &mut Draw, ctx: &Context) -> Attempt<Vec<u32>> {
    let (field, point) = (draw.field(), draw.large_point(vars.len()));
    let mut bounds: Vec<u32> = vars.iter().map(|var| a.degree_in(var).min(b.degree_in(var))).collect();
    let shared: Vec<usize> = (0..vars.len()).filter(|&i| bounds[i] > 0).collect();
    let images = |f: &Poly| {
        let point: Vec<u64> = var::positions(f.vars(), vars).flatten().map(|i| point[i]).collect();
        axis_images(f, shared.iter().filter_map(|&i| f.index_of(&vars[i])), &point, field, ctx)
    };
    for (&i, pair) in shared.iter().zip(images(a)?.into_iter().zip(images(b)?)) {
        ctx.check()?;
        if let (Some(first), Some(second)) = pair {
            require(first.degree() == Some(a.degree_in(&vars[i]) as usize))?;
            bounds[i] = bounds[i].min(first.gcd(&second, field).degree().unwrap_or(0) as u32);
        }
    }
    Ok(bounds)
}

/// The gcd of polynomials in the same variables, if its degrees are the `bounds`.
fn interpolated(a: &Poly, b: &Poly, bounds: &[u32], draw: &mut Draw, ctx: &Context) -> Attempt<Poly> {
    zippel::ensure_degrees(a)?;
    zippel::ensure_degrees(b)?;
    let excess = |f: &Poly| f.degrees().iter().zip(bounds).map(|(degree, bound)| degree - bound).collect::<Vec<_>>();
    let volume = |degrees: &[u32]| degrees.iter().map(|&degree| f64::from(degree).ln_1p()).sum::<f64>();
    let (a, b) = if volume(&excess(a)) <= volume(&excess(b)) { (a, b) } else { (b, a) };
    let quotient = |f: &Poly, divisor: &Poly| f.div_exact(divisor, ctx)?.ok_or(Miss::Unlucky);
    let gcd = if a.degrees() == bounds {
        a.clone()
    } else {
        let direction = Direction::isolating(a, ctx)?;
        let views = [View::new(a, &direction, ctx)?, View::new(b, &direction, ctx)?];
        let wants_cofactor = volume(&excess(a)) < volume(bounds);
        let degrees = if wants_cofactor { excess(a) } else { bounds.to_vec() };
        let mut point = draw.large_point(bounds.len());
        point[direction.anchor] = 1;
        let problem = GcdProblem { views: &views, wants_cofactor, degrees };
        let target = zippel::interpolate(&views, &point, &problem, draw, ctx)?.swap_remove(0);
        let other = quotient(a, &target)?;
        if wants_cofactor { other } else { target }
    };
    require(gcd.degrees() == bounds)?;
    quotient(b, &gcd)?;
    Ok(gcd)
}
