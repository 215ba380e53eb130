//! The rows of a sum of products, and what sampling them tells about the output.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::{Context, Result};
use crate::poly::accumulator::Factor;
use crate::poly::key::Key;
use crate::poly::{Coefficients, Poly};

/// The number of products whose monomials are counted to estimate the size of the output.
const SHARE_SAMPLES: usize = 32;

/// The amount of work in a sum of products.
#[derive(Clone, Copy)]
pub struct Size {
    pub products: f64,
    pub rows: f64,
    /// The time of one product, with 1 for machine words.
    pub weight: f64,
    /// A bound on the memory of one term of the output.
    pub term_bytes: f64,
}

/// The terms of the long operand that a term of the short one meets.
#[derive(Clone, Copy)]
pub enum Reach {
    All,
    /// In a square, those after itself.
    Later,
    /// In a square, itself.
    Same,
}

/// The rows of one pair of operands.
pub struct Block<'a> {
    pub short: &'a Poly,
    pub long: &'a Poly,
    /// The coefficients that stand for those of `short`.
    pub scales: Cow<'a, Coefficients>,
    pub reach: Reach,
}

impl Block<'_> {
    pub fn products(&self) -> f64 {
        let length = self.long.len() as f64;
        self.short.len() as f64
            * match self.reach {
                Reach::All => length,
                Reach::Later => (length - 1.0) / 2.0,
                Reach::Same => 1.0,
            }
    }

    fn span(&self, row: usize) -> Range<usize> {
        match self.reach {
            Reach::All => 0..self.long.len(),
            Reach::Later => row + 1..self.long.len(),
            Reach::Same => row..row + 1,
        }
    }
}

/// A term, and the terms that it has yet to be multiplied by.
#[derive(Clone)]
pub struct PartialProduct<'a, K, F> {
    pub key: K,
    pub scale: &'a F,
    pub keys: &'a [K],
    pub factors: &'a [F],
}

impl<K: Key, F> PartialProduct<'_, K, F> {
    /// Drops the first `count` products.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        (self.keys, self.factors) = (&self.keys[count..], &self.factors[count..]);
    }

    /// The monomial of the next product.
    #[inline]
    pub fn head(&self) -> Option<K> {
        self.keys.first().map(|key| key.times(&self.key))
    }
}

/// The short and the long side of a block, as lists of some type.
type Sides<'a, T> = [Cow<'a, [T]>; 2];

/// The blocks with their monomials in the form that the table takes.
pub struct Operands<'a, K: Key> {
    blocks: &'a [Block<'a>],
    keys: Vec<Sides<'a, K>>,
}

impl<'a, K: Key> Operands<'a, K> {
    pub fn new(blocks: &'a [Block<'a>], keys: impl Fn(&'a Poly) -> Cow<'a, [K]>) -> Self {
        Self { blocks, keys: blocks.iter().map(|block| [keys(block.short), keys(block.long)]).collect() }
    }

    pub fn factors<F: Factor>(&self) -> Vec<Sides<'a, F>> {
        self.blocks.iter().map(|block| [F::list(&block.scales), F::list(block.long.numerators())]).collect()
    }

    pub fn rows<'r, F: Factor>(&'r self, factors: &'r [Sides<'a, F>]) -> Vec<PartialProduct<'r, K, F>> {
        let mut rows = Vec::with_capacity(self.keys.iter().map(|[short, _]| short.len()).sum());
        for ((block, [short, long]), [scales, factors]) in self.blocks.iter().zip(&self.keys).zip(factors) {
            rows.extend(short.iter().zip(scales.iter()).enumerate().map(|(row, (key, scale))| PartialProduct {
                key: key.clone(),
                scale,
                keys: &long[block.span(row)],
                factors: &factors[block.span(row)],
            }));
        }
        rows
    }

    /// Each row's monomial and those that it meets.
    fn monomials(&self) -> impl Iterator<Item = (&K, &[K])> {
        self.blocks.iter().zip(&self.keys).flat_map(|(block, [short, long])| {
            short.iter().enumerate().map(move |(row, key)| (key, &long[block.span(row)]))
        })
    }

    /// The monomials of about `count` products, one from each equal share of them. They steer only the speed and the
    /// estimates, so the seed is fixed.
    pub fn sample(&self, count: usize) -> Vec<K> {
        let stride = self.blocks.iter().map(Block::products).sum::<f64>() / count as f64;
        let mut rng = fastrand::Rng::with_seed(0);
        let (mut samples, mut due) = (Vec::with_capacity(count + 1), 0.5 * stride);
        for (key, keys) in self.monomials() {
            while due < keys.len() as f64 {
                samples.push(key.times(&keys[rng.usize(..keys.len())]));
                due += stride;
            }
            due -= keys.len() as f64;
        }
        samples
    }

    /// For a few random products, one over the number of products on the same monomial, in ascending order. The
    /// expected value is the number of monomials per product.
    pub fn shares(&self, count: usize, ctx: &Context) -> Result<Vec<f64>> {
        let mut shares = Vec::new();
        for target in self.sample(count) {
            ctx.check()?;
            let meets = |(key, keys): &(&K, &[K])| keys.binary_search_by(|other| target.cmp(&key.times(other))).is_ok();
            shares.push(1.0 / self.monomials().filter(meets).count() as f64);
        }
        shares.sort_by(f64::total_cmp);
        Ok(shares)
    }

    /// Refuses at once an output that is all but sure not to fit. Three quarters of the products have at least the
    /// share of the lower quartile, and half of that leaves room for bad luck.
    pub fn ensure_room(&self, size: Size, ctx: &Context) -> Result<()> {
        if size.products * size.term_bytes <= ctx.budget() as f64 {
            return Ok(());
        }
        let shares = self.shares(SHARE_SAMPLES, ctx)?;
        let terms = size.products * shares[shares.len() / 4] / 2.0;
        ctx.ensure_memory(terms * size.term_bytes, || format!("a product of over {terms:.1e} terms"))
    }
}
