//! The total degree of a homogeneous polynomial in every subset of its variables.
//!
//! These bound its exponents from above, and by homogeneity from below. They tell which slices can have terms, which
//! exponents a slice can have, and about how many terms there are in all.

use std::ops::RangeInclusive;

use super::operands::Operands;
use crate::base::attempt::{Attempt, retry};
use crate::base::{Context, Result};
use crate::poly::{Poly, Power, Var};

/// The numbers of variables for which a hull is made.
pub const VARIABLES: RangeInclusive<usize> = 3..=16;
/// The number of lines that are taken at once.
const LINES: usize = 2048;
/// The size of the samples that estimate the number of exponents.
const SAMPLE: usize = 4000;

/// The share of the exponents within the bounds that have a term. In the large known circuit polynomials it is 0.38 to 1.04.
pub const DENSITY: f64 = 0.63;

/// A set of variables, with a bit for each index.
pub type Subset = usize;

type DegreesIn<'a> = dyn Fn(&[Vec<usize>]) -> Attempt<Vec<u32>> + 'a;

pub struct Hull {
    /// By subset.
    degrees: Vec<u32>,
}

/// Some variables with their exponents, as the sum of the exponents in each subset of them.
pub struct Fixed(Vec<(Subset, u32)>);

impl Fixed {
    pub fn new(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let mut sums = vec![(0, 0)];
        for (index, exponent) in powers {
            let known = sums.len();
            sums.extend_from_within(..);
            sums[known..]
                .iter_mut()
                .for_each(|(subset, sum)| (*subset, *sum) = (*subset | 1 << index, *sum + exponent));
        }
        Self(sums)
    }
}

impl Hull {
    /// The hull in `vars` of the resultant over `divisors`. Each degree is that of a restriction to a random line.
    pub fn of_quotient(
        operands: &Operands,
        divisors: &[Power<Poly>],
        vars: &[Var],
        symmetries: &[&[usize]],
        ctx: &Context,
    ) -> Result<Self> {
        let degrees_in = |subsets: &[Vec<usize>]| {
            let indices = |subset: &Vec<usize>| subset.iter().map(|&index| operands.index(&vars[index])).collect();
            operands.quotient_degrees(&Vec::from_iter(subsets.iter().map(indices)), divisors, ctx)
        };
        Self::new(vars.len(), symmetries, &degrees_in, ctx)
    }

    /// The hull of a polynomial in `count` variables, given its `degrees_in` some sets of them. Only one subset needs that
    /// in each orbit of the `symmetries`, which list the index of each variable's image.
    pub fn new(count: usize, symmetries: &[&[usize]], degrees_in: &DegreesIn, ctx: &Context) -> Result<Self> {
        let members = |subset: Subset| (0..count).filter(move |index| subset >> index & 1 == 1);
        let least = |subset: Subset| {
            let image = |images: &[usize]| members(subset).map(|index| 1 << images[index]).sum();
            symmetries.iter().map(|images| image(images)).min().unwrap_or(subset)
        };
        let firsts: Vec<Subset> = (0..1 << count).map(least).collect();
        let probed: Vec<Subset> = (1..firsts.len()).filter(|&subset| firsts[subset] == subset).collect();
        let mut degrees = vec![0; firsts.len()];
        ctx.phase("bounding the exponents", probed.len() as u64);
        for subsets in probed.chunks(LINES) {
            let lists = Vec::from_iter(subsets.iter().map(|&subset| members(subset).collect()));
            let found = retry("the bounds on a polynomial", |_| degrees_in(&lists))?;
            subsets.iter().zip(found).for_each(|(&subset, degree)| degrees[subset] = degree);
            ctx.advance(subsets.len() as u64)?;
        }
        Ok(Self { degrees: firsts.into_iter().map(|first| degrees[first]).collect() })
    }

    /// A bound on the degree in `subset` of the terms that have the `fixed` exponents in other variables.
    pub fn most(&self, subset: Subset, fixed: &Fixed) -> u32 {
        fixed.0.iter().map(|&(other, sum)| self.degrees[subset | other].saturating_sub(sum)).min().unwrap_or(0)
    }

    /// The least degree of a term in `subset`.
    pub fn least(&self, subset: Subset) -> u32 {
        let all = self.degrees.len() - 1;
        self.degrees[all].saturating_sub(self.degrees[all & !subset])
    }

    /// The exponents that the variable at `index` can have beside those that are `fixed`.
    pub fn range(&self, index: usize, fixed: &Fixed) -> RangeInclusive<u32> {
        let least = fixed.0.iter().map(|&(other, sum)| self.least(other | 1 << index).saturating_sub(sum)).max();
        least.unwrap_or(0)..=self.most(1 << index, fixed)
    }

    /// About the number of exponents within the bounds. A sample of those in the first few variables gives the factor by
    /// which one more multiplies them, and the next sample. The seed is fixed, so every machine finds the same.
    pub fn points(&self, ctx: &Context) -> Result<f64> {
        let (mut rng, mut sample, mut count) = (fastrand::Rng::with_seed(0), vec![Vec::new()], 1.0);
        for index in 0..self.degrees.len().ilog2() as usize - 1 {
            let mut longer = Vec::new();
            for (at, exponents) in sample.iter().enumerate() {
                ctx.check()?;
                longer.extend(
                    self.range(index, &Fixed::new((0..).zip(exponents).map(|(i, &e)| (i, e)))).map(|next| (at, next)),
                );
            }
            count *= longer.len() as f64 / sample.len().max(1) as f64;
            rng.shuffle(&mut longer);
            sample = longer.iter().take(SAMPLE).map(|&(at, next)| [&sample[at][..], &[next]].concat()).collect();
        }
        Ok(count)
    }
}
