//! Complete factoring over Q.
//!
//! Monomials and contents come out first, so that every factor of what is left has all its variables. An image in one
//! variable that keeps its degree then has at least as many factors: if it is irreducible, that is a proof. Otherwise
//! repeated factors are removed by a gcd, and the factors of an image are lifted.

mod bivariate;
mod content;
pub mod gcd;
mod sparse_hensel;
#[cfg(test)]
mod tests;
mod zippel;

use crate::base::attempt::{Miss, require};
use crate::base::{Context, EngineError, Result};
use crate::poly::order::{Degrees, by_terms};
use crate::poly::{Poly, Power};
use crate::univariate::IntPoly;
use gcd::gcd_with;
use zippel::reshape::{Redundant, Strides, strip_monomial};
use zippel::{Direction, Sizes, View, axis_images, retry};

/// The normalised irreducible factors with their multiplicities; none for a constant or zero. They are ordered by
/// total degree, then by variables and degrees, then by terms.
pub fn factor(f: &Poly, ctx: &Context) -> Result<Vec<Power<Poly>>> {
    Factoring { sizes: Sizes::USUAL, ctx }.any(f)
}

/// The steps of factoring, with the sizes of their first random choices.
struct Factoring<'a> {
    sizes: Sizes,
    ctx: &'a Context,
}

impl Factoring<'_> {
    fn any(&self, f: &Poly) -> Result<Vec<Power<Poly>>> {
        if f.is_zero() {
            return Ok(Vec::new());
        }
        let (monomial, rest) = strip_monomial(f, self.ctx)?;
        let powers = f.vars().iter().zip(monomial).filter(|(_, exponent)| *exponent > 0);
        let mut factors: Vec<_> =
            powers.map(|(var, exponent)| Power { base: Poly::var(var.clone()), exponent }).collect();
        let mut pending = vec![rest];
        while let Some(f) = pending.pop() {
            match content::split(&f, self.sizes, self.ctx)? {
                Some(parts) => pending.extend(parts),
                None if f.is_one() => {}
                None => factors.extend(self.primitive(&f)?),
            }
        }
        factors
            .sort_by(|a, b| Degrees::of(&a.base).cmp(&Degrees::of(&b.base)).then_with(|| by_terms(&a.base, &b.base)));
        Ok(factors)
    }

    /// The factors of a normalised `f`, each of which has all its variables and several terms.
    fn primitive(&self, f: &Poly) -> Result<Vec<Power<Poly>>> {
        let ctx = self.ctx;
        if f.degrees().contains(&1) {
            return Ok(vec![Power { base: f.clone(), exponent: 1 }]);
        } else if let Some(var) = Redundant::of(&[f]) {
            let restore = |factor: Power<Poly>| Ok(Power { base: var.restore(&factor.base, ctx)?, ..factor });
            return self.primitive(&var.remove(f, ctx)?)?.into_iter().map(restore).collect();
        }
        let Some(strides) = Strides::of(&[f]) else { return self.by_images(f) };
        let mut factors = Vec::new();
        for Power { base, exponent } in self.primitive(&strides.deflate(f, ctx)?)? {
            let parts = self.by_images(&strides.inflate(&base, ctx)?)?;
            factors.extend(parts.into_iter().map(|part| Power { exponent, ..part }));
        }
        Ok(factors)
    }

    /// The same, with no change of exponents.
    fn by_images(&self, f: &Poly) -> Result<Vec<Power<Poly>>> {
        let (ctx, once) = (self.ctx, |base| Power { base, exponent: 1 });
        let var = (0..f.vars().len()).min_by_key(|&var| f.degrees()[var]).unwrap_or(0);
        if f.degrees()[var] == 1 {
            return Ok(vec![once(f.clone())]);
        }
        zippel::ensure_degrees(f)?;
        if f.vars().len() == 1 {
            return self.univariate(f);
        }
        let image = self.image(f, var)?;
        let parts = image.square_free(ctx)?;
        if parts.iter().any(|(_, multiplicity)| *multiplicity > 1) {
            let repeated = gcd_with(f, &f.derivative(&f.vars()[var]), self.sizes, ctx)?;
            if !repeated.is_one() {
                let radical = f.div_exact(&repeated, ctx)?.ok_or(EngineError::Unverified { what: "a gcd" })?;
                return self.multiplicities(f, var, self.by_images(&radical)?);
            }
        } else if image.factor(ctx)?.len() == 1 {
            return Ok(vec![once(f.clone())]);
        }
        Ok(sparse_hensel::factor(f, self.sizes, ctx)?.into_iter().map(once).collect())
    }

    fn univariate(&self, f: &Poly) -> Result<Vec<Power<Poly>>> {
        let sparse = |(factor, exponent)| Power { base: Poly::from_dense(&factor, f.vars()[0].clone()), exponent };
        Ok(f.to_dense()?.factor(self.ctx)?.into_iter().map(sparse).collect())
    }

    /// An image of `f` over the integers that keeps its degree in the variable at index `var`.
    fn image(&self, f: &Poly, var: usize) -> Result<IntPoly> {
        let direction = Direction::axis(f, var);
        let view = View::new(f, &direction, self.ctx)?;
        retry("an image of a polynomial", self.sizes, self.ctx, |draw| {
            let mut point = draw.small_point(f.vars().len());
            point[var] = 1;
            let image = view.integer_image(&point, self.ctx)?;
            require(image.degree() == Some(view.degree)).map(|()| image)
        })
    }

    /// Gives each of the distinct `factors` of `f` its multiplicity. That of its image in the variable at index `var`
    /// is no less, so they are equal if the degrees add up.
    fn multiplicities(&self, f: &Poly, var: usize, mut factors: Vec<Power<Poly>>) -> Result<Vec<Power<Poly>>> {
        retry("the multiplicity of a factor", self.sizes, self.ctx, |draw| {
            let (field, point) = (draw.field(), draw.large_point(f.vars().len()));
            let image = |f: &Poly| {
                let image = axis_images(f, std::iter::once(var), &point, field, self.ctx)?.swap_remove(0);
                image.filter(|image| image.degree() == Some(f.degrees()[var] as usize)).ok_or(Miss::Unlucky)
            };
            let (whole, mut degree) = (image(f)?, 0);
            for factor in &mut factors {
                let (divisor, mut rest) = (image(&factor.base)?, whole.clone());
                factor.exponent = 0;
                while let (quotient, remainder) = rest.div_rem(&divisor, field)
                    && remainder.is_zero()
                {
                    self.ctx.check()?;
                    (rest, factor.exponent) = (quotient, factor.exponent + 1);
                }
                degree += factor.exponent * factor.base.degrees()[var];
            }
            require(degree == f.degrees()[var])
        })?;
        Ok(factors)
    }
}
