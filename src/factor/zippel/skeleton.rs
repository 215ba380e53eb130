//! A divisor modulo a prime, in the variables that have been restored so far.
//!
//! Along a geometric sequence of points, the coefficient of each monomial in t and the next variable is a sum of
//! geometric sequences whose ratios are known. One image more than there are unknowns checks that none is missing.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::{Plane, View};
use crate::base::Context;
use crate::base::attempt::{Attempt, Miss, require};
use crate::modular::{Field, Nodes, UniPoly, dot};
use crate::poly::Poly;

/// The number of unknowns from which a system is worth a thread.
const PARALLEL_UNKNOWNS: usize = 64;

/// A polynomial that is monic in t, and may have negative exponents in the other variables.
pub struct Skeleton {
    /// The coefficient of each power of t below the leading one.
    rows: Vec<CoefficientOfT>,
    vars: usize,
}

#[derive(Default)]
struct CoefficientOfT {
    terms: Vec<Term>,
    /// For each power of the next variable, its coefficient in each image so far.
    samples: Vec<Vec<u64>>,
}

struct Term {
    exponents: Vec<i32>,
    /// The value at the next point of the sequence.
    value: u64,
    /// What the value is multiplied by from one point to the next.
    ratio: u64,
}

/// `base` to a power of either sign, given its inverse.
fn signed_power([base, inverse]: [u64; 2], exponent: i32, field: Field) -> u64 {
    field.pow(if exponent < 0 { inverse } else { base }, exponent.unsigned_abs().into())
}

impl Skeleton {
    /// Starts from a monic `image` in t, with none of `vars` variables restored.
    pub fn new(image: &UniPoly, vars: usize) -> Self {
        let row = |&value: &u64| {
            let terms = (value != 0).then(|| Term { exponents: vec![0; vars], value, ratio: 1 });
            CoefficientOfT { terms: terms.into_iter().collect(), samples: Vec::new() }
        };
        Self { rows: image.coefficients()[..image.degree().unwrap_or(0)].iter().map(row).collect(), vars }
    }

    fn terms(&self) -> impl Iterator<Item = (usize, &Term)> {
        self.rows.iter().enumerate().flat_map(|(power, row)| row.terms.iter().map(move |term| (power, term)))
    }

    /// The number of terms, without the leading one.
    pub fn len(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    /// How many images it takes to restore another variable.
    pub fn images_needed(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).max().unwrap_or(0) + 1
    }

    /// The image in t at the next point of the sequence.
    pub fn next_image(&mut self, field: Field) -> UniPoly {
        let advance = |sum, term: &mut Term| {
            let next = field.mul(term.value, term.ratio);
            field.add(sum, std::mem::replace(&mut term.value, next))
        };
        UniPoly::new(self.rows.iter_mut().map(|row| row.terms.iter_mut().fold(0, advance)).chain([1]).collect())
    }

    /// Takes in the next image in t and the next variable.
    pub fn record(&mut self, plane: Plane) {
        for (row, values) in self.rows.iter_mut().zip(plane) {
            row.samples.resize(values.len(), Vec::new());
            let wanted = row.samples.iter_mut().filter(|samples| samples.len() <= row.terms.len());
            wanted.zip(values).for_each(|(samples, value)| samples.push(value));
        }
    }

    /// Restores the variable at index `var` from the recorded images, in which its exponents are too high by `shift`.
    /// From now on it runs through the powers of `ratio`.
    pub fn restore(&mut self, var: usize, shift: u32, ratio: u64, field: Field, ctx: &Context) -> Attempt<()> {
        let ratio = [ratio, field.inv(ratio).ok_or(Miss::Unlucky)?];
        let at_once = if self.images_needed() < PARALLEL_UNKNOWNS { usize::MAX } else { 1 };
        self.rows.par_iter_mut().with_min_len(at_once).try_for_each(|row| {
            let CoefficientOfT { terms, samples } = std::mem::take(row);
            let ratios: Vec<u64> = terms.iter().map(|term| term.ratio).collect();
            let nodes = Nodes::new(&ratios, field, ctx)?;
            let present = (-(shift as i32)..).zip(&samples).filter(|(_, sums)| sums.iter().any(|&sum| sum != 0));
            let present: Vec<_> = present.map(|(e, sums)| (e, signed_power(ratio, e, field), sums)).collect();
            require(present.iter().all(|(.., sums)| nodes.explain(sums)))?;
            for (index, term) in terms.iter().enumerate() {
                ctx.check()?;
                let basis = nodes.basis(index).ok_or(Miss::Unlucky)?;
                for &(exponent, power, sums) in &present {
                    let value = dot(basis.iter().zip(sums), field);
                    if value != 0 {
                        let mut exponents = term.exponents.clone();
                        exponents[var] = exponent;
                        row.terms.push(Term { exponents, value, ratio: field.mul(term.ratio, power) });
                    }
                }
            }
            Ok(())
        })
    }

    /// Whether the two have the same monomials.
    pub fn has_monomials_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|side| side.terms().map(|(power, term)| (power, &term.exponents)));
        self.rows.len() == other.rows.len() && ours.eq(theirs)
    }

    /// The coefficients below the leading one, once that is made `leading` and the scaling by `point` is undone.
    pub fn coefficients(&self, leading: u64, point: &[u64], field: Field, ctx: &Context) -> Attempt<Vec<u64>> {
        let scales: Option<Vec<[u64; 2]>> = point.iter().map(|&x| Some([field.inv(x)?, x])).collect();
        let scales = scales.ok_or(Miss::Unlucky)?;
        let unscale = |(_, term): (usize, &Term)| {
            ctx.check()?;
            let powers = scales.iter().zip(&term.exponents).map(|(&scale, &e)| signed_power(scale, e, field));
            Ok(powers.fold(field.mul(term.value, leading), |a, b| field.mul(a, b)))
        };
        self.terms().map(unscale).collect()
    }

    /// The normalised polynomial in the variables of `view` that has these monomials, the view's leading coefficient,
    /// and the next of `values` as its other coefficients.
    pub fn to_poly(&self, view: &View, values: &mut impl Iterator<Item = BigInt>) -> Attempt<Poly> {
        let (f, anchor, weights) = (view.poly, view.direction.anchor, &view.direction.weights);
        let exponent = |power: usize, term: &Term, var: usize| {
            if var != anchor {
                return i64::from(term.exponents[var]);
            }
            let others: i64 = weights.iter().zip(&term.exponents).map(|(weight, &e)| weight * i64::from(e)).sum();
            weights[anchor] * (power as i64 - self.rows.len() as i64 - others)
        };
        let mut lowest = vec![0; self.vars];
        for (var, lowest) in lowest.iter_mut().enumerate() {
            let exponents = self.terms().map(|(power, term)| exponent(power, term, var));
            let (low, high) = exponents.fold((0, 0), |(low, high), e| (e.min(low), e.max(high)));
            require(high - low <= f.degrees()[var].into())?;
            *lowest = low;
        }
        let raised =
            |(power, term)| (0..self.vars).map(|var| (exponent(power, term, var) - lowest[var]) as u32).collect();
        let leading = (lowest.iter().map(|&low| -low as u32).collect(), f.numerators().get(view.lead));
        Ok(Poly::from_terms(f.vars(), self.terms().map(raised).zip(values).chain([leading])).normalized())
    }
}
