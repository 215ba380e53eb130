//! The choices for a sum of products: its layout, its denominator, the width of its sums and the kind of table.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::One;

use super::dense::Grid;
use super::rows::{Block, Operands, Reach, Size};
use super::windows::Windows;
use super::{Forecast, denominator, hashed};
use crate::base::{Context, Result};
use crate::poly::accumulator::{Accumulator, Columns, Triple};
use crate::poly::build::{Terms, checked_degree};
use crate::poly::coefficients::{ensure_bits, integer_bytes, lcm};
use crate::poly::key::Key;
use crate::poly::{BATCH, Layout, Poly, Var, var};

/// A square of more terms than this takes each product of two different terms once, doubled.
const SQUARE_TERMS: usize = 32;

/// Fewer products than this are not worth grouping the terms for.
const WINDOWED_PRODUCTS: f64 = 1e4;

/// The products whose monomials are counted for a forecast. Each takes a search in every row.
const FORECAST_SAMPLES: usize = 6;

/// The pairs without a zero, each with its shorter operand first.
pub fn ordered(pairs: &[(Poly, Poly)]) -> Vec<(&Poly, &Poly)> {
    let shorter_first = pairs.iter().map(|(a, b)| if a.len() <= b.len() { (a, b) } else { (b, a) });
    shorter_first.filter(|(short, _)| !short.is_zero()).collect()
}

/// The variables of the products, and the greatest degree of a product in each.
pub fn degrees(pairs: &[(&Poly, &Poly)]) -> Result<(Vec<Var>, Vec<u32>)> {
    let vars = var::union(pairs.iter().flat_map(|(a, b)| a.vars().iter().chain(b.vars())));
    let mut degrees = vec![0; vars.len()];
    for (a, b) in pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
        for (index, &own) in var::positions(a.vars(), &vars).flatten().zip(a.degrees()) {
            let sum = u128::from(own) + u128::from(b.degree_in(&vars[index]));
            degrees[index] = checked_degree(&vars[index], sum)?.max(degrees[index]);
        }
    }
    Ok((vars, degrees))
}

/// The width of the running sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Single,
    Double,
    Triple,
    Unbounded,
}

/// Where the products are summed.
pub enum Method<'a> {
    Dense(Grid),
    Windows(Windows<'a>),
    OneWord,
    TwoWords,
    ManyWords,
}

/// A sum of products over a common denominator.
pub struct Plan<'a> {
    vars: Vec<Var>,
    degrees: Vec<u32>,
    layout: Layout,
    denominator: BigInt,
    blocks: Vec<Block<'a>>,
    size: Size,
    pub width: Width,
}

impl<'a> Plan<'a> {
    pub fn new(pairs: &[(&'a Poly, &'a Poly)], ctx: &Context) -> Result<Self> {
        let (vars, degrees) = degrees(pairs)?;
        let layout = Layout::new(&degrees);
        let mut common = BigInt::one();
        for (a, b) in pairs {
            common = lcm(&common, &denominator(a, b, ctx)?);
            ensure_bits(common.bits() as f64)?;
        }
        let mut blocks = Vec::with_capacity(pairs.len());
        for &(short, long) in pairs {
            let factor = if common.is_one() { BigInt::one() } else { &common / denominator(short, long, ctx)? };
            let mut reach = Reach::All;
            if short.len() > SQUARE_TERMS && short == long {
                let scales = short.numerators_times(&(&factor * 2), ctx)?;
                blocks.push(Block { short, long, scales, reach: Reach::Later });
                reach = Reach::Same;
            }
            blocks.push(Block { short, long, scales: short.numerators_times(&factor, ctx)?, reach });
        }

        // A row puts at most one product on a monomial. So no partial sum exceeds the sum, over the rows, of the row's
        // own coefficient times the largest in its long operand. The margin below covers the rounding of logarithms.
        let (mut bits, mut all_small, mut limb_products) = (0f64, true, 0.0);
        let mut size = Size { products: 0.0, rows: 0.0, weight: 1.0, term_bytes: 8.0 * layout.words() as f64 };
        for block in &blocks {
            let (own, other) = (block.scales.log_norm(), block.long.numerators().max_bits() as f64);
            bits = bits.max(own + other) + (1.0 + (-(bits - own - other).abs()).exp2()).log2();
            all_small &= block.scales.small().is_some() && block.long.numerators().small().is_some();
            size.products += block.products();
            size.rows += block.short.len() as f64;
            limb_products += block.products() * (own / 64.0 + 2.0) * (other / 64.0 + 2.0);
        }
        ensure_bits(bits)?;
        let width = match bits + 0.1 {
            _ if !all_small => Width::Unbounded,
            ..63.0 => Width::Single,
            ..127.0 => Width::Double,
            _ => Width::Triple,
        };
        size.term_bytes += integer_bytes(bits);
        if !all_small {
            size.weight = limb_products / size.products;
        }
        let copy = |poly: &Poly| {
            let widened = if !all_small && poly.numerators().small().is_some() { 64 } else { 0 };
            (poly.len() * (8 * layout.words() + widened)) as f64
        };
        let copies: f64 = blocks.iter().map(|block| copy(block.short) + copy(block.long)).sum();
        ctx.ensure_memory(copies + 128.0 * size.rows, || "the operands of a product".into())?;
        Ok(Self { vars, degrees, layout, denominator: common, blocks, size, width })
    }

    /// The fastest method that applies.
    pub fn method(&self) -> Method<'_> {
        let terms: usize = self.blocks.iter().map(|block| block.short.len() + block.long.len()).sum();
        let pays = self.size.products > 3.0 * terms as f64;
        let windows = || {
            let windows =
                (self.size.products >= WINDOWED_PRODUCTS).then(|| self.windows(self.size.products as usize / 2));
            windows.flatten().filter(|windows| windows.pays(self.size)).map(Method::Windows)
        };
        let dense = pays.then(|| self.grid(3.0 * self.size.products)).flatten();
        dense.map(Method::Dense).or_else(windows).unwrap_or_else(|| self.hashed())
    }

    /// The operands in groups for windows of at most so many `cells`, if the sums are single words.
    pub fn windows(&self, cells: usize) -> Option<Windows<'_>> {
        let new = || Windows::new(&self.blocks, &self.vars, &self.degrees, self.common_degree(), cells);
        (self.width == Width::Single).then(new).flatten()
    }

    /// The dense grid of the output, if it has at most `limit` cells.
    pub fn grid(&self, limit: f64) -> Option<Grid> {
        Grid::new(&self.layout, &self.degrees, limit, || self.common_degree())
    }

    /// The total degree of every product of terms, if they all have the same.
    fn common_degree(&self) -> Option<u64> {
        let total = |block: &Block| {
            let is_homogeneous = block.short.is_homogeneous() && block.long.is_homogeneous();
            is_homogeneous.then(|| block.short.degree() + block.long.degree())
        };
        total(&self.blocks[0]).filter(|&t| self.blocks.iter().all(|block| total(block) == Some(t)))
    }

    /// The hash table with the shortest keys.
    pub fn hashed(&self) -> Method<'_> {
        match self.layout.words() {
            1 => Method::OneWord,
            2 => Method::TwoWords,
            _ => Method::ManyWords,
        }
    }

    pub fn run(&self, method: Method, ctx: &Context) -> Result<Poly> {
        let terms = match self.width {
            Width::Single => self.sum::<i64>(method, ctx),
            Width::Double => self.sum::<i128>(method, ctx),
            Width::Triple => self.sum::<Triple>(method, ctx),
            Width::Unbounded => self.sum::<Columns>(method, ctx),
        }?;
        let poly = terms.finish(&self.vars, &self.layout, self.denominator.clone());
        // This spares a large result a pass over its terms.
        if let Some(degree) = (poly.len() > BATCH).then(|| self.common_degree()).flatten() {
            _ = poly.0.monomials.degree_range.set((degree, degree));
        }
        Ok(poly)
    }

    fn sum<A: Accumulator>(&self, method: Method, ctx: &Context) -> Result<Terms> {
        match method {
            Method::Dense(grid) => {
                let operands = Operands::new(&self.blocks, |poly| Cow::Owned(grid.cells_of(poly, &self.vars)));
                grid.sum::<A>(&operands, self.size, ctx)
            }
            Method::Windows(windows) => {
                if self.size.products * self.size.term_bytes > ctx.budget() as f64 {
                    self.operands::<u64>().ensure_room(self.size, ctx)?;
                }
                windows.sum(self.size, ctx)
            }
            Method::OneWord => hashed::sum::<u64, A>(&self.operands(), self.size, ctx),
            Method::TwoWords => hashed::sum::<u128, A>(&self.operands(), self.size, ctx),
            Method::ManyWords => hashed::sum::<Vec<u64>, A>(&self.operands(), self.size, ctx),
        }
    }

    pub fn forecast(&self, ctx: &Context) -> Result<Forecast> {
        let shares = match self.layout.words() {
            _ if self.blocks.is_empty() => vec![0.0],
            1 => self.operands::<u64>().shares(FORECAST_SAMPLES, ctx)?,
            _ => self.operands::<Vec<u64>>().shares(FORECAST_SAMPLES, ctx)?,
        };
        let mean = shares.iter().sum::<f64>() / shares.len() as f64;
        Ok(Forecast { products: self.size.products, monomials: self.size.products * mean })
    }

    fn operands<K: Key>(&self) -> Operands<'_, K> {
        Operands::new(&self.blocks, |poly| K::list(poly.keys_in(&self.vars, &self.layout), self.layout.words()))
    }
}
