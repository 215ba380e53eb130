//! The maximal minors of one operand's rows in the Sylvester matrix, by expansion along the last row.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::{Context, Result};
use crate::poly::{Poly, Var};

/// A set of columns, with a bit for each.
pub type Columns = u64;

fn members(columns: Columns) -> impl Iterator<Item = usize> + Clone {
    (0..Columns::BITS as usize).filter(move |column| columns >> column & 1 == 1)
}

/// Shifted copies of an operand's coefficients, the leading one first.
pub struct Rows {
    /// The coefficients in that order, and their negatives.
    entries: [Vec<Poly>; 2],
    count: usize,
}

/// One product in the expansion of a minor along its last row.
struct Cofactor {
    is_negated: bool,
    entry: usize,
    columns: Columns,
}

/// The expansion of the minor on `columns` of the first rows, as many as there are columns. A row has `width` entries.
fn cofactors(columns: Columns, width: usize) -> impl Iterator<Item = Cofactor> {
    let row = columns.count_ones() as usize - 1;
    members(columns).enumerate().filter_map(move |(place, column)| {
        let entry = column.checked_sub(row).filter(|&entry| entry < width)?;
        Some(Cofactor { is_negated: (row + place) % 2 == 1, entry, columns: columns ^ 1 << column })
    })
}

impl Rows {
    /// `count` rows of `coefficients`, which are listed from the constant term up.
    pub fn new(coefficients: &[Poly], count: usize) -> Self {
        let descending = || coefficients.iter().rev();
        Self { entries: [descending().cloned().collect(), descending().map(Poly::neg).collect()], count }
    }

    fn width(&self) -> usize {
        self.entries[0].len()
    }

    /// The sets of `rows` columns that the first `rows` rows reach.
    fn sets(&self, rows: usize) -> Vec<Columns> {
        let extend = |sets: Vec<Columns>, row: usize| {
            let later = |set: Columns| {
                ((Columns::BITS - set.leading_zeros()) as usize..row + self.width()).map(move |c| set | 1 << c)
            };
            sets.into_iter().flat_map(later).collect()
        };
        (0..rows).fold(vec![0], extend)
    }

    /// The sets of columns of the maximal minors. They are in order of degree, so a monomial occurs in a run of them.
    pub fn column_sets(&self) -> Vec<Columns> {
        let mut sets = self.sets(self.count);
        sets.sort_by_key(|&set| members(set).sum::<usize>());
        sets
    }

    /// The minors of the first `rows` rows.
    fn minors(&self, rows: usize, ctx: &Context) -> Result<BTreeMap<Columns, Poly>> {
        (1..=rows).try_fold(BTreeMap::from([(0, Poly::one())]), |smaller, rows| {
            let minor = |columns: Columns| {
                let pair = |c: Cofactor| {
                    Some((self.entries[usize::from(c.is_negated)][c.entry].clone(), smaller.get(&c.columns)?.clone()))
                };
                let pairs: Vec<_> = cofactors(columns, self.width()).filter_map(pair).collect();
                Ok((columns, Poly::sum_of_products(&pairs, ctx)?))
            };
            self.sets(rows).into_par_iter().map(minor).collect::<Vec<_>>().into_iter().collect()
        })
    }

    /// For each set of the other operand's columns, the signed minor on the rest. With `is_first`, these rows are the
    /// first of the determinant.
    pub fn complements(&self, sets: &[Columns], is_first: bool, ctx: &Context) -> Result<Vec<Poly>> {
        let (mut minors, all) = (self.minors(self.count, ctx)?, (1 << (self.count + self.width() - 1)) - 1);
        let complement = |&set: &Columns| {
            let first_rows = if is_first { all ^ set } else { set };
            let moves: usize = members(first_rows).enumerate().map(|(row, column)| column - row).sum();
            let minor = minors.remove(&(all ^ set)).unwrap_or_else(Poly::zero);
            if moves % 2 == 1 { minor.neg() } else { minor }
        };
        Ok(sets.iter().map(complement).collect())
    }
}

/// A polynomial's coefficients, by its exponents in the fixed variables.
type Parts = FxHashMap<Vec<u32>, Poly>;

/// Gives the maximal minors one slice at a time, from the minors that lack the last row.
pub struct SlicedMinors {
    sets: Vec<Columns>,
    entries: [Vec<Parts>; 2],
    smaller: FxHashMap<Columns, Parts>,
}

impl SlicedMinors {
    pub fn new(rows: &Rows, sets: Vec<Columns>, fixed: Vec<Var>, ctx: &Context) -> Result<Self> {
        let mut sorted = fixed.clone();
        sorted.sort();
        let parts = |poly: &Poly| -> Result<Parts> {
            let reorder =
                |exponents: Vec<u32>| fixed.iter().map(|v| exponents[sorted.partition_point(|w| w < v)]).collect();
            Ok(poly.split(&sorted, ctx)?.into_iter().map(|(exponents, part)| (reorder(exponents), part)).collect())
        };
        let [plus, minus] = rows.entries.each_ref().map(|entries| entries.iter().map(parts).collect::<Result<_>>());
        let smaller = rows.minors(rows.count - 1, ctx)?.into_iter().map(|(set, minor)| Ok((set, parts(&minor)?)));
        Ok(Self { sets, entries: [plus?, minus?], smaller: smaller.collect::<Result<_>>()? })
    }

    /// The coefficient in each maximal minor of the fixed variables to these `exponents`.
    pub fn slice(&self, exponents: &[u32], ctx: &Context) -> Result<Vec<Poly>> {
        let minor = |&columns: &Columns| {
            let mut pairs = Vec::new();
            for cofactor in cofactors(columns, self.entries[0].len()) {
                let Some(smaller) = self.smaller.get(&cofactor.columns) else { continue };
                for (own, part) in &self.entries[usize::from(cofactor.is_negated)][cofactor.entry] {
                    let rest: Option<Vec<u32>> = exponents.iter().zip(own).map(|(a, b)| a.checked_sub(*b)).collect();
                    pairs.extend(rest.and_then(|rest| smaller.get(&rest)).map(|other| (part.clone(), other.clone())));
                }
            }
            Poly::sum_of_products(&pairs, ctx)
        };
        self.sets.iter().map(minor).collect()
    }
}
