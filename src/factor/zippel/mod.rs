//! Sparse interpolation of the divisors of a polynomial from their images in two variables: what gcds and factoring
//! share.
//!
//! A change of variables first makes the leading coefficient in a main variable t a single term (see [`Direction`]).
//! Every divisor is then a monomial times one that is monic in t, so there are no contents or leading coefficients to
//! find. The other variables are restored one at a time, after Zippel (1979): a monomial that is absent at a random
//! point is taken to be absent, which leaves Vandermonde systems. Primes are combined until the coefficients are small
//! beside the modulus. Any step can be unlucky, so results are only candidates, which the caller proves by division.

mod direction;
mod draw;
mod images;
pub(super) mod reshape;
mod skeleton;

use std::cell::OnceCell;

use num_bigint::BigInt;
use rayon::prelude::*;

pub(super) use direction::{Direction, View};
pub(super) use draw::{Draw, Sizes, retry};
use images::Scaled;
pub(super) use images::{BivariateTerm, axis_images};
use skeleton::Skeleton;

use crate::base::attempt::{Attempt, Miss, require};
use crate::base::{Context, Result};
use crate::modular::reconstruction::{Image, Known, reconstruct};
use crate::modular::{Field, UniPoly};
use crate::poly::Poly;
use crate::univariate::ensure_dense;

/// Coefficients count as complete when they are this many bits short of the modulus.
const MARGIN: u64 = 12;
/// The number of images that are solved side by side.
const BATCH: usize = 8;
/// The size of a dense image from which threads pay.
const PARALLEL_AREA: usize = 256;

/// A polynomial in t and one more variable y: a row of coefficients in y for each power of t below the leading one.
pub(super) type Plane = Vec<Vec<u64>>;

/// A way to find images of some divisors, the targets, from images of the inputs. Targets are monic in t.
pub(super) trait Problem {
    /// The targets, when every variable but t has its value.
    fn start(&self, inputs: &[UniPoly], field: Field) -> Attempt<Vec<UniPoly>>;
    /// Prepares to restore the variable at index `var`.
    fn stage(&self, var: usize, field: Field, ctx: &Context) -> Attempt<impl Stage>;
}

/// The step from images of the inputs in t and y to images of the targets.
pub(super) trait Stage: Sync {
    /// The power of y that multiplies each target, to clear its denominator.
    fn shift(&self) -> u32;
    /// The targets, given what they are at y = 1.
    fn solve(&self, inputs: &[Vec<BivariateTerm>], known: &[UniPoly], ctx: &Context) -> Attempt<Vec<Plane>>;
}

/// Refuses a polynomial whose images would be too long.
pub(super) fn ensure_degrees(f: &Poly) -> Result<()> {
    f.degrees().iter().try_for_each(|&degree| ensure_dense(degree.into()))
}

/// Normalised candidates for the targets of `problem`, which divide the first of `inputs`.
///
/// The inputs have the same variables and direction, and the first has a single leading term. `point` holds the value
/// from which each variable is restored.
pub(super) fn interpolate(
    inputs: &[View],
    point: &[u64],
    problem: &impl Problem,
    draw: &mut Draw,
    ctx: &Context,
) -> Attempt<Vec<Poly>> {
    let (view, f) = (&inputs[0], inputs[0].poly);
    // Gelfond's bound on a divisor that is scaled to the leading coefficient.
    let degrees: u64 = f.degrees().iter().map(|&degree| u64::from(degree)).sum();
    let bound = f.numerators().max_bits() + degrees + u64::from(f.len().ilog2()) + 2 * MARGIN;
    // The monomials are those found at the first prime.
    let shapes: OnceCell<Vec<Skeleton>> = OnceCell::new();
    let mut primes = 0..draw.primes_for(bound);
    let image = |_| {
        primes.next().ok_or(Miss::Unlucky)?;
        let field = draw.field();
        let point: Vec<u64> = point.iter().map(|&value| value % field.prime()).collect();
        let leading = f.numerators().residue(view.lead, field);
        require(leading != 0 && !point.contains(&0))?;
        let skeletons = modulo_prime(inputs, &point, problem, field, draw, ctx)?;
        let mut residues = Vec::new();
        for skeleton in &skeletons {
            residues.extend(skeleton.coefficients(leading, &point, field, ctx)?);
        }
        ctx.ensure_memory(residues.len() as f64 * 72.0, || format!("a divisor of {} terms", residues.len()))?;
        require(shapes.get().is_none_or(|first| first.iter().zip(&skeletons).all(|(a, b)| a.has_monomials_of(b))))?;
        shapes.get_or_init(|| skeletons);
        Ok(vec![Image { residues, field }])
    };
    let conclude = |Known { modulus, values }: &Known<Vec<BigInt>>| {
        let largest = values.iter().map(BigInt::bits).fold(f.numerators().at(view.lead).bits(), u64::max);
        let (is_complete, values) = (largest + MARGIN < modulus.bits(), &mut values.iter().cloned());
        let targets = |shapes: &Vec<Skeleton>| shapes.iter().map(|shape| shape.to_poly(view, values)).collect();
        shapes.get().filter(|_| is_complete).map(targets).transpose()
    };
    reconstruct(f64::INFINITY, image, conclude, ctx)
}

/// The targets over `field`, with each variable scaled by its value in `point`.
fn modulo_prime(
    inputs: &[View],
    point: &[u64],
    problem: &impl Problem,
    field: Field,
    draw: &mut Draw,
    ctx: &Context,
) -> Attempt<Vec<Skeleton>> {
    let mut scaled: Vec<Scaled> =
        inputs.iter().map(|view| Scaled::new(view, point, field, ctx)).collect::<Result<_>>()?;
    let at_point: Vec<UniPoly> = scaled.iter().map(Scaled::at_point).collect();
    let mut skeletons: Vec<Skeleton> =
        problem.start(&at_point, field)?.iter().map(|image| Skeleton::new(image, point.len())).collect();
    for var in (0..point.len()).filter(|&var| var != inputs[0].direction.anchor) {
        let stage = problem.stage(var, field, ctx)?;
        let width = inputs[0].poly.degrees()[var] as usize + 1;
        let (area, terms) = (width * inputs[0].degree, skeletons.iter().map(Skeleton::len).sum::<usize>());
        let words = 4 * BATCH * area + terms * (2 * width + point.len() + 16);
        ctx.ensure_memory(8.0 * words as f64, || format!("interpolating a divisor of over {terms} terms"))?;
        let mut sequences: Vec<_> = scaled.iter().map(|input| input.sequence(var)).collect();
        let count = skeletons.iter().map(Skeleton::images_needed).max().unwrap_or(0);
        for start in (0..count).step_by(BATCH) {
            let mut batch: Vec<(Vec<Vec<BivariateTerm>>, Vec<UniPoly>)> = Vec::new();
            for _ in start..count.min(start + BATCH) {
                ctx.check()?;
                let images = sequences.iter_mut().map(|sequence| sequence.next_image(field)).collect();
                batch.push((images, skeletons.iter_mut().map(|skeleton| skeleton.next_image(field)).collect()));
            }
            let jobs = batch.par_iter().with_min_len(if area < PARALLEL_AREA { BATCH } else { 1 });
            for planes in jobs.map(|(images, known)| stage.solve(images, known, ctx)).collect::<Vec<_>>() {
                skeletons.iter_mut().zip(planes?).for_each(|(skeleton, plane)| skeleton.record(plane));
            }
        }
        let ratio = field.sample(&mut draw.rng);
        for skeleton in &mut skeletons {
            skeleton.restore(var, stage.shift(), ratio, field, ctx)?;
        }
        scaled.iter_mut().for_each(|input| input.restore(var, ratio));
    }
    Ok(skeletons)
}
