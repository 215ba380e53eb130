//! Sparse Hensel lifting, after Chen and Monagan (2020).
//!
//! An image in the main variable is factored over the integers. All its factors but the largest are interpolated from
//! bivariate lifts, and the largest is what exact division leaves. The polynomial has no more factors than its image,
//! so finding that many proves each of them irreducible.

use super::bivariate::Lifter;
use super::zippel::{self, Direction, Problem, Sizes, Stage, View, retry};
use crate::base::attempt::{Attempt, Miss, require};
use crate::base::{Context, Result};
use crate::modular::{Field, UniPoly};
use crate::poly::Poly;
use crate::univariate::IntPoly;

/// The irreducible factors of a normalised square-free polynomial that no variable divides.
pub fn factor(f: &Poly, sizes: Sizes, ctx: &Context) -> Result<Vec<Poly>> {
    let direction = Direction::isolating(f, ctx)?;
    let views = [View::new(f, &direction, ctx)?];
    retry("a factorization", sizes, ctx, |draw| {
        let mut point = draw.small_point(f.vars().len());
        point[direction.anchor] = 1;
        let mut images = views[0].integer_image(&point, ctx)?.factor(ctx)?;
        require(images.iter().all(|(_, multiplicity)| *multiplicity == 1))?;
        images.pop();
        let mut factors = Vec::new();
        if !images.is_empty() {
            let problem = Lifting { view: &views[0], images: images.into_iter().map(|(image, _)| image).collect() };
            factors = zippel::interpolate(&views, &point, &problem, draw, ctx)?;
        }
        let mut rest = f.clone();
        for factor in &factors {
            rest = rest.div_exact(factor, ctx)?.ok_or(Miss::Unlucky)?;
        }
        factors.push(rest);
        require(factors.iter().all(|factor| factor.len() > 1)).map(|()| factors)
    })
}

/// The factors of a polynomial that have given `images` at the base point.
struct Lifting<'a> {
    view: &'a View<'a>,
    images: Vec<IntPoly>,
}

impl Problem for Lifting<'_> {
    fn start(&self, _: &[UniPoly], field: Field) -> Attempt<Vec<UniPoly>> {
        Ok(self.images.iter().map(|image| image.reduce(field).monic(field)).collect())
    }

    fn stage(&self, var: usize, field: Field, ctx: &Context) -> Attempt<impl Stage> {
        Lifter::new(self.view, var, field, ctx)
    }
}
