//! The matrices of F4: rows to reduce, and a multiple of a basis polynomial for each monomial that can be reduced.
//!
//! A matrix holds no numbers, only places in a pool of coefficients, so it serves every prime. The reducers are stored
//! by columns. Sixteen rows are then reduced at once, one in each lane, by a forward substitution.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Monomial;
use super::echelon::Echelon;
use super::pairs::Pairs;
use crate::base::{Context, EngineError, Result};
use crate::modular::kernels::{Groups, Nonzero, Substitute, WIDTH};
use crate::modular::{Batch, Lanes};

/// The most coefficients in a matrix or in the pool.
const MAX_ENTRIES: usize = 1 << 30;

/// The most rows in a random sum. Adding them up then costs less than reducing the sum.
const MAX_SUMMED: usize = 32;

/// The terms of a polynomial.
pub struct Support {
    /// The list of monomials that it draws on, which polynomials from one matrix share.
    pub family: usize,
    /// Positions in that list, the leading monomial first.
    pub terms: Vec<u32>,
    /// Where its coefficients start in the pool. A basis polynomial leads with −1.
    pub start: usize,
}

/// Every polynomial so far, without its coefficients.
#[derive(Default)]
pub struct Supports {
    pub families: Vec<Vec<Monomial>>,
    pub polys: Vec<Support>,
}

/// A monomial times the polynomial at an index.
pub type Multiple = (Monomial, usize);

pub struct Matrix {
    /// For each row, where its coefficients start in the pool, and their columns.
    pub(super) rows: Vec<(usize, Vec<u32>)>,
    /// For each column, the reducers that meet it, each named by the column that it leads.
    pub(super) columns: Groups<Nonzero>,
    /// For each column that has a reducer, where that starts in the pool. These columns come first.
    pub(super) leads: Vec<usize>,
}

/// The monomials met so far, numbered in order of appearance.
#[derive(Default)]
struct Columns {
    monomials: Vec<Monomial>,
    numbers: FxHashMap<Monomial, u32>,
    /// For a multiplier and a family, the numbers of the products already looked up.
    products: FxHashMap<(Monomial, usize), Vec<u32>>,
}

impl Columns {
    fn of(&mut self, (multiplier, poly): Multiple, supports: &Supports) -> Vec<u32> {
        let Support { family, terms, .. } = &supports.polys[poly];
        let monomials = &supports.families[*family];
        let known = self.products.entry((multiplier, *family)).or_insert_with(|| vec![u32::MAX; monomials.len()]);
        let number = |&term: &u32| {
            let number = &mut known[term as usize];
            if *number == u32::MAX {
                let product = monomials[term as usize].times(multiplier);
                *number = *self.numbers.entry(product).or_insert_with(|| {
                    self.monomials.push(product);
                    self.monomials.len() as u32 - 1
                });
            }
            *number
        };
        terms.iter().map(number).collect()
    }
}

/// Refuses a matrix or a pool that has grown to `entries` coefficients, unless it can grow as much again.
pub fn ensure_room(entries: usize, ctx: &Context) -> Result<()> {
    if entries > MAX_ENTRIES / 2 {
        return Err(EngineError::limit("the number of coefficients in a Gröbner basis", MAX_ENTRIES / 2));
    }
    ctx.ensure_memory(32.0 * entries as f64, || "solving the equations".into())
}

impl Matrix {
    /// The matrix that reduces `multiples` by `basis`, and the irreducible monomials of its rows, in descending order.
    pub fn new(
        multiples: &[Multiple],
        supports: &Supports,
        basis: &Pairs,
        ctx: &Context,
    ) -> Result<(Self, Vec<Monomial>)> {
        let mut found = Columns::default();
        let (mut size, mut checked) = (0, 1 << 18);
        let mut grow = |entries: usize| {
            size += entries;
            if size > checked {
                checked = size + size / 2;
                ensure_room(size, ctx)?;
            }
            ctx.check()
        };
        let mut rows = Vec::new();
        for &multiple in multiples {
            grow(supports.polys[multiple.1].terms.len())?;
            rows.push((supports.polys[multiple.1].start, found.of(multiple, supports)));
        }
        let mut reducers = Vec::new();
        while let Some(&monomial) = found.monomials.get(reducers.len()) {
            let reducer = basis.reducer(&monomial).map(|lead| {
                (supports.polys[lead.poly].start, found.of((monomial.over(lead.monomial), lead.poly), supports))
            });
            grow(reducer.as_ref().map_or(0, |(_, columns)| columns.len()))?;
            reducers.push(reducer);
        }
        let mut order: Vec<usize> = (0..reducers.len()).collect();
        order.sort_unstable_by_key(|&number| std::cmp::Reverse((reducers[number].is_some(), found.monomials[number])));
        let mut place = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&number, column)| place[number] = column);
        rows.iter_mut().flat_map(|(_, columns)| columns).for_each(|column| *column = place[*column as usize]);

        let mut counts = vec![0; order.len()];
        reducers.iter().flatten().flat_map(|(_, numbers)| numbers).for_each(|&number| counts[number as usize] += 1);
        let mut entries: Vec<Vec<Nonzero>> = counts.into_iter().map(Vec::with_capacity).collect();
        let (mut columns, mut leads) = (Groups::default(), Vec::new());
        for (&number, source) in order.iter().zip(0..) {
            ctx.check()?;
            columns.push(std::mem::take(&mut entries[number]));
            if let Some((start, numbers)) = reducers[number].take() {
                leads.push(start);
                for (&number, weight) in numbers.iter().zip(start as u32..).skip(1) {
                    entries[number as usize].push(Nonzero { source, weight });
                }
            }
        }
        let irreducible = order[leads.len()..].iter().map(|&number| found.monomials[number]).collect();
        Ok((Self { rows, columns, leads }, irreducible))
    }

    /// Hands the normal forms of the rows to `take`, sixteen at a time, as vectors over the irreducible monomials.
    pub fn reduce(&self, pool: &[f64], lanes: Lanes, ctx: &Context, take: &mut dyn FnMut(Vec<Batch>)) -> Result<()> {
        let mut data = vec![[0.0; WIDTH]; self.columns.count()];
        for rows in self.rows.chunks(WIDTH) {
            ctx.check()?;
            data.fill([0.0; WIDTH]);
            for (lane, (start, columns)) in rows.iter().enumerate() {
                for (&column, &coefficient) in columns.iter().zip(&pool[*start..]) {
                    data[column as usize][lane] = coefficient;
                }
            }
            let first = rows.iter().flat_map(|(_, columns)| columns).min().map_or(0, |&column| column as usize);
            take(self.normal_forms(&mut data, rows.len(), first, pool, lanes));
        }
        Ok(())
    }

    /// Reduces the first `count` lanes of `data`, which are zero before the column `first`.
    fn normal_forms(&self, data: &mut Batch, count: usize, first: usize, pool: &[f64], lanes: Lanes) -> Vec<Batch> {
        lanes.run(Substitute { data, rows: &self.columns, weights: pool, first });
        let rest = &data[self.leads.len()..];
        let mut forms = vec![vec![[0.0; WIDTH]; rest.len().div_ceil(WIDTH)]; count];
        for (lane, form) in forms.iter_mut().enumerate() {
            form.as_flattened_mut().iter_mut().zip(rest).for_each(|(value, block)| *value = block[lane]);
        }
        forms
    }

    /// The span of the rows' normal forms, from random sums of a few rows at a time (Monagan and Pearce, 2017). Most
    /// rows add nothing, and a sum that adds nothing shows that of all its rows, but for a chance of one in the prime.
    pub fn span(&self, pool: &[f64], lanes: Lanes, ctx: &Context) -> Result<Echelon> {
        let (field, mut rng, mut echelon) = (lanes.field(), ctx.generator(), Echelon::default());
        let mut waiting =
            VecDeque::from_iter(self.rows.chunks(self.rows.len().div_ceil(2 * WIDTH).clamp(1, MAX_SUMMED)));
        let (mut data, mut sums) = (vec![[0.0; WIDTH]; self.columns.count()], vec![0i128; self.columns.count()]);
        let mut seen = 0;
        while !waiting.is_empty() {
            ctx.check()?;
            // Where few groups are left, each takes several lanes.
            let groups = Vec::from_iter(waiting.drain(..waiting.len().min(WIDTH)));
            for (lane, rows) in groups.iter().cycle().take(WIDTH).enumerate() {
                for (start, columns) in *rows {
                    let multiple = i128::from(field.sample(&mut rng) as i64);
                    for (&column, &coefficient) in columns.iter().zip(&pool[*start..]) {
                        sums[column as usize] += multiple * i128::from(coefficient as i64);
                    }
                }
                for (block, sum) in data.iter_mut().zip(&mut sums) {
                    block[lane] = if *sum == 0 { 0.0 } else { lanes.lane(field.of_int(std::mem::take(sum))) };
                }
            }
            let known = echelon.pivots.len();
            echelon.extend(self.normal_forms(&mut data, WIDTH, 0, pool, lanes), lanes);
            let mut gains = vec![0; groups.len()];
            echelon.pivots[known..].iter().for_each(|pivot| gains[(pivot.origin - seen) % groups.len()] += 1);
            let tries = |at: usize| (WIDTH - at).div_ceil(groups.len());
            waiting.extend((0..groups.len()).filter(|&at| gains[at] == tries(at)).map(|at| groups[at]));
            seen += WIDTH;
        }
        Ok(echelon)
    }
}
