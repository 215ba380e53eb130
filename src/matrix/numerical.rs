//! The rank and the null space of a matrix whose entries are known only roughly.
//!
//! Gaussian elimination takes for each pivot an entry near the largest that is left, and stops when all that is left is
//! negligible. The matrix is then within about that much of one whose rank is the number of pivots. Among the entries
//! that are large enough it takes the one that fills in least (Markowitz, 1957). Numbers are in fixed point.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::base::{Context, EngineError, Result};
use crate::univariate::roots::Real;

/// The bits that are carried below the negligible size.
const GUARD_BITS: u64 = 160;
/// The entries of a null vector are given to at least this many digits, however large the noise.
const LEAST_DIGITS: u32 = 3;

/// The entries that are not zero, by column.
type Row = BTreeMap<usize, BigInt>;

/// A matrix, eliminated down to what is negligible.
pub struct Elimination {
    /// The row and the column of each pivot, in the order in which they were taken.
    pivots: Vec<(Row, usize)>,
    columns: usize,
    /// The largest entry that was left.
    remainder: BigInt,
    /// The binary places of a number.
    shift: u64,
}

impl Elimination {
    /// The `rows` have the entries that are not zero, each with its column. `negligible` is positive.
    pub fn new(rows: &[Vec<(usize, Real)>], columns: usize, negligible: &BigRational, ctx: &Context) -> Result<Self> {
        let shift = (GUARD_BITS + negligible.denom().bits()).saturating_sub(negligible.numer().bits());
        let negligible = (negligible.numer() << shift) / negligible.denom();
        let mut rest = rows.iter().map(|row| in_fixed_point(row, shift, ctx)).collect::<Result<Vec<_>>>()?;
        let mut pivots = Vec::new();
        loop {
            ctx.check()?;
            let largest = rest.iter().flat_map(Row::values).map(BigInt::magnitude).max().cloned().unwrap_or_default();
            if largest <= *negligible.magnitude() {
                return Ok(Self { pivots, columns, remainder: largest.into(), shift });
            }
            let (at, column) = sparsest_pivot(&rest, columns, largest.bits());
            let pivot_row = rest.swap_remove(at);
            let touched = Vec::from_iter(rest.iter_mut().filter(|row| row.contains_key(&column)));
            let growth = (touched.len() * pivot_row.len()) as f64 * (80 + largest.bits() / 8) as f64;
            ctx.ensure_memory(growth, || "the elimination of a matrix".into())?;
            for row in touched {
                ctx.check()?;
                clear(row, &pivot_row, column);
            }
            pivots.push((pivot_row, column));
        }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The largest entry that was taken for zero.
    pub fn remainder(&self) -> BigRational {
        BigRational::new(self.remainder.clone(), BigInt::one() << self.shift)
    }

    /// The digits of a null vector that hold if the entries of the matrix are off by `noise`, counted from the first of
    /// its largest entry.
    pub fn digits(&self, noise: &BigRational) -> u32 {
        let least_pivot = self.pivots.iter().map(|(row, column)| row[column].bits()).min().unwrap_or(0);
        let bits = (least_pivot + noise.denom().bits()).saturating_sub(self.shift + noise.numer().bits());
        LEAST_DIGITS.max((bits as f64 * std::f64::consts::LOG10_2) as u32)
    }

    /// A basis of the null space in the form of [`super::Matrix::null_space`], rounded to so many `digits`.
    pub fn null_space(&self, digits: u32, ctx: &Context) -> Result<Vec<Vec<BigRational>>> {
        let one = BigInt::one() << (4 * u64::from(digits) + GUARD_BITS);
        let count = self.columns - self.rank();
        let bytes = (count * self.columns) as f64 * (200 + one.bits() / 4) as f64;
        ctx.ensure_memory(bytes, || format!("a null space of dimension {count}"))?;
        let mut is_free = vec![true; self.columns];
        for (_, column) in &self.pivots {
            is_free[*column] = false;
        }
        let free = (0..self.columns).filter(|&column| is_free[column]);
        let mut rest = free.map(|column| self.null_vector(column, &one, ctx)).collect::<Result<Vec<_>>>()?;

        // From the right, each vector gets a column of its own, in which the others are zero.
        let negligible = &one / BigInt::from(10).pow(digits);
        let mut basis: Vec<(Row, usize)> = Vec::new();
        for column in (0..self.columns).rev() {
            let sizes = rest.iter().enumerate().filter_map(|(at, row)| Some((row.get(&column)?.magnitude(), at)));
            let Some((_, at)) = sizes.max().filter(|(size, _)| *size > negligible.magnitude()) else { continue };
            let vector = rest.swap_remove(at);
            for other in rest.iter_mut().chain(basis.iter_mut().map(|(other, _)| other)) {
                ctx.check()?;
                clear(other, &vector, column);
            }
            basis.push((vector, column));
        }
        if !rest.is_empty() {
            return Err(EngineError::Unverified { what: "the null space of rounded numbers" });
        }
        basis.iter().rev().map(|(vector, own)| self.rounded(vector, *own, digits, ctx)).collect()
    }

    /// The null vector that is `one` at a `free` column, and zero at the others.
    fn null_vector(&self, free: usize, one: &BigInt, ctx: &Context) -> Result<Row> {
        let mut vector = Row::from([(free, one.clone())]);
        for (row, column) in self.pivots.iter().rev() {
            ctx.check()?;
            let sum: BigInt = row.iter().filter_map(|(at, entry)| Some(entry * vector.get(at)?)).sum();
            if !sum.is_zero() {
                vector.insert(*column, -sum / &row[column]);
            }
        }
        Ok(vector)
    }

    /// `vector` over its entry in the column `own`, with `digits` digits in its largest entry.
    fn rounded(&self, vector: &Row, own: usize, digits: u32, ctx: &Context) -> Result<Vec<BigRational>> {
        let unit = &vector[&own];
        let whole_bits = vector.values().map(BigInt::bits).max().unwrap_or(0) - unit.bits();
        let places = digits.saturating_sub((whole_bits as f64 * std::f64::consts::LOG10_2).ceil() as u32);
        let mut entries = vec![BigRational::zero(); self.columns];
        for (&column, entry) in vector {
            let ratio = BigRational::new_raw(entry * unit.signum(), unit.abs());
            entries[column] = Real::Rational(ratio).rounded(places as i32, ctx)?;
        }
        Ok(entries)
    }
}

fn in_fixed_point(row: &[(usize, Real)], shift: u64, ctx: &Context) -> Result<Row> {
    row.iter().map(|(column, entry)| Ok((*column, entry.approximate(shift, ctx)?.numerator))).collect()
}

/// The row and the column of the entry that fills in least, among those with all but one of the `most_bits`.
fn sparsest_pivot(rows: &[Row], columns: usize, most_bits: u64) -> (usize, usize) {
    let mut heights = vec![0; columns];
    for &column in rows.iter().flat_map(Row::keys) {
        heights[column] += 1;
    }
    let candidates = rows.iter().enumerate().flat_map(|(at, row)| {
        let large = row.iter().filter(move |(_, entry)| entry.bits() + 1 >= most_bits);
        large.map(move |(&column, _)| (at, column))
    });
    let fill = |&(at, column): &(usize, usize)| (rows[at].len() - 1) * (heights[column] - 1);
    candidates.min_by_key(fill).expect("the largest entry is a candidate")
}

/// Takes from `row` the multiple of `pivot_row` that clears its `column`.
fn clear(row: &mut Row, pivot_row: &Row, column: usize) {
    let Some(entry) = row.remove(&column) else { return };
    let places = pivot_row.values().map(BigInt::bits).max().unwrap_or(0);
    let multiple = (entry << places) / &pivot_row[&column];
    for (&at, above) in pivot_row.iter().filter(|(at, _)| **at != column) {
        *row.entry(at).or_default() -= (&multiple * above) >> places;
    }
}
