//! Images of a sparse polynomial in one or two variables.
//!
//! Each term is evaluated once, at a base point. A variable that is kept is thereby only scaled, and along a geometric
//! sequence of points each term needs one product per image.

use rayon::prelude::*;

use super::View;
use crate::base::{Context, Result};
use crate::modular::reconstruction::integers_below;
use crate::modular::{Field, UniPoly};
use crate::poly::build::sort;
use crate::poly::{BATCH, Poly};
use crate::univariate::{IntPoly, MAX_DEGREE};

/// The value of each term of the numerators of `f` at `point`.
fn term_values(f: &Poly, point: &[u64], field: Field, ctx: &Context) -> Result<Vec<u64>> {
    let lengths = f.degrees().iter().map(|&degree| f.len().min(degree as usize) + 1);
    let words = f.len() + lengths.clone().sum::<usize>();
    ctx.ensure_memory(8.0 * words as f64, || format!("an image of {} terms", f.len()))?;
    let tables: Vec<Vec<u64>> = point.iter().zip(lengths).map(|(&x, len)| field.powers(x, len)).collect();
    let mut values = vec![0; f.len()];
    values.par_chunks_mut(BATCH).enumerate().try_for_each(|(batch, values)| {
        // Neighbouring terms share their first exponents, and so the products over those.
        let (mut exponents, mut previous) = (vec![0; point.len()], vec![0; point.len()]);
        let mut products = vec![1; point.len() + 1];
        for (term, value) in (batch * BATCH..).zip(values) {
            f.layout().unpack(f.key(term), &mut exponents);
            for var in exponents.iter().zip(&previous).take_while(|(a, b)| a == b).count()..point.len() {
                let power = tables[var].get(exponents[var] as usize).copied();
                let power = power.unwrap_or_else(|| field.pow(point[var], exponents[var].into()));
                products[var + 1] = field.mul(products[var], power);
            }
            *value = field.mul(products[point.len()], f.numerators().residue(term, field));
            std::mem::swap(&mut exponents, &mut previous);
        }
        ctx.check()
    })?;
    Ok(values)
}

/// The polynomial of at most this `degree` that is the sum of each of `values` times its power of the variable.
fn gather(values: &[u64], powers: impl Iterator<Item = u32>, degree: usize, field: Field) -> UniPoly {
    let mut sums = vec![0u128; degree + 1];
    powers.zip(values).for_each(|(power, &value)| sums[power as usize] += u128::from(value));
    UniPoly::new(sums.into_iter().map(|sum| field.reduce(sum)).collect())
}

/// For each of `vars`, the image of `f` in that variable, scaled by its value in `point`, with the others set to
/// theirs. There is no image where the degree is past [`MAX_DEGREE`].
pub fn axis_images(
    f: &Poly,
    vars: impl Iterator<Item = usize>,
    point: &[u64],
    field: Field,
    ctx: &Context,
) -> Result<Vec<Option<UniPoly>>> {
    let values = term_values(f, point, field, ctx)?;
    let image = |var: usize| {
        ctx.check()?;
        let (degree, powers) = (f.degrees()[var] as usize, (0..f.len()).map(|term| f.exponent(term, var)));
        Ok((degree <= MAX_DEGREE).then(|| gather(&values, powers, degree, field)))
    };
    vars.map(image).collect()
}

impl View<'_> {
    /// The polynomial in t that is left when the variables are set to the positive integers of `point`.
    pub fn integer_image(&self, point: &[u64], ctx: &Context) -> Result<IntPoly> {
        let (f, size) = (self.poly, |&x: &u64| u64::from(x.next_power_of_two().ilog2()));
        let by_variable: u64 = point.iter().zip(f.degrees()).map(|(x, &degree)| size(x) * u64::from(degree)).sum();
        let monomial = by_variable.min(f.degree() * point.iter().map(size).max().unwrap_or(0));
        let bits = f.numerators().max_bits() + monomial + u64::from(f.len().ilog2()) + 2;
        ctx.ensure_memory(self.degree as f64 * bits as f64, || format!("an image with {bits}-bit coefficients"))?;
        let residues = |field: Field| {
            let point: Vec<u64> = point.iter().map(|&x| x % field.prime()).collect();
            let image = gather(&term_values(f, &point, field, ctx)?, self.powers.iter().copied(), self.degree, field);
            Ok((0..=self.degree).map(|power| image.coefficient(power)).collect())
        };
        Ok(IntPoly::new(integers_below(bits as f64, 62, &residues, ctx)?))
    }
}

/// A term of an image in t and y.
#[derive(Clone, Copy)]
pub struct BivariateTerm {
    pub t: u32,
    pub y: u32,
    pub value: u64,
}

/// A polynomial over a field, with each variable scaled by its value at the base point.
pub struct Scaled<'a> {
    view: &'a View<'a>,
    field: Field,
    values: Vec<u64>,
    /// What each term is multiplied by from one point of the sequence to the next.
    ratios: Vec<u64>,
}

impl<'a> Scaled<'a> {
    /// Starts with no variable restored.
    pub fn new(view: &'a View<'a>, point: &[u64], field: Field, ctx: &Context) -> Result<Self> {
        let len = view.poly.len();
        ctx.ensure_memory(48.0 * len as f64, || format!("the images of {len} terms"))?;
        Ok(Self { view, field, values: term_values(view.poly, point, field, ctx)?, ratios: vec![1; len] })
    }

    /// The image in t at the base point.
    pub fn at_point(&self) -> UniPoly {
        gather(&self.values, self.view.powers.iter().copied(), self.view.degree, self.field)
    }

    /// Lets the variable at index `var` run through the powers of `ratio` in later sequences.
    pub fn restore(&mut self, var: usize, ratio: u64) {
        let (f, field) = (self.view.poly, self.field);
        let powers = field.powers(ratio, f.degrees()[var] as usize + 1);
        for (term, ratio) in self.ratios.iter_mut().enumerate() {
            *ratio = field.mul(*ratio, powers[f.exponent(term, var) as usize]);
        }
    }

    /// The images in t and the variable at index `var`.
    pub fn sequence(&self, var: usize) -> Sequence {
        let f = self.view.poly;
        let term =
            |i| Runner { t: self.view.powers[i], y: f.exponent(i, var), ratio: self.ratios[i], value: self.values[i] };
        let mut terms: Vec<Runner> = (0..f.len()).map(term).collect();
        sort(&mut terms, |a, b| a.key().cmp(&b.key()));
        // Terms that differ only in the variables that are still fixed move as one.
        terms.dedup_by(|next, kept| {
            let is_same = next.key() == kept.key();
            if is_same {
                kept.value = self.field.add(kept.value, next.value);
            }
            is_same
        });
        Sequence(terms)
    }
}

struct Runner {
    t: u32,
    y: u32,
    ratio: u64,
    value: u64,
}

impl Runner {
    fn key(&self) -> u128 {
        u128::from(self.t) << 96 | u128::from(self.y) << 64 | u128::from(self.ratio)
    }
}

/// Images in t and y along a geometric sequence of points.
pub struct Sequence(Vec<Runner>);

impl Sequence {
    /// The next image, in ascending order of t. Entries for one monomial may be repeated, and then add up.
    pub fn next_image(&mut self, field: Field) -> Vec<BivariateTerm> {
        let advance = |run: &mut [Runner]| {
            let mut sum = 0u128;
            for term in run.iter_mut() {
                sum += u128::from(term.value);
                term.value = field.mul(term.value, term.ratio);
            }
            BivariateTerm { t: run[0].t, y: run[0].y, value: field.reduce(sum) }
        };
        let batches = self.0.par_chunks_mut(BATCH);
        batches.flat_map_iter(|batch| batch.chunk_by_mut(|a, b| (a.t, a.y) == (b.t, b.y)).map(advance)).collect()
    }
}
