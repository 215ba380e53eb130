//! Elimination without fractions (Bareiss, 1968). Every entry stays a minor of the matrix, so each division is exact.
//!
//! A row with a zero under the pivot would only be scaled. That is put off until the row is next used, so a sparse
//! matrix costs little.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::base::{Context, EngineError, Result};
use crate::poly::Poly;
use crate::poly::coefficients::ensure_bits;
use crate::univariate::roots::Real;

/// An element of a ring without zero divisors.
pub trait Entry: Clone + PartialEq {
    fn integer(n: i8) -> Self;

    fn vanishes(&self) -> bool;

    fn bytes(&self) -> usize;

    /// The sum of the products of `pairs`, over a `divisor` of it.
    fn combined(pairs: &[(&Self, &Self)], divisor: &Self, ctx: &Context) -> Result<Self>;

    fn negated(&self, ctx: &Context) -> Result<Self> {
        Self::combined(&[(self, &Self::integer(-1))], &Self::integer(1), ctx)
    }
}

const INEXACT: EngineError = EngineError::Unverified { what: "a division in a matrix" };

impl Entry for BigInt {
    fn integer(n: i8) -> Self {
        n.into()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn bytes(&self) -> usize {
        self.bits() as usize / 8
    }

    fn combined(pairs: &[(&Self, &Self)], divisor: &Self, _: &Context) -> Result<Self> {
        let quotient = pairs.iter().map(|&(a, b)| a * b).sum::<Self>() / divisor;
        ensure_bits(quotient.bits() as f64).map(|()| quotient)
    }
}

impl Entry for Poly {
    fn integer(n: i8) -> Self {
        Self::integer(n)
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn bytes(&self) -> usize {
        self.bytes()
    }

    fn combined(pairs: &[(&Self, &Self)], divisor: &Self, ctx: &Context) -> Result<Self> {
        let pairs = Vec::from_iter(pairs.iter().map(|&(a, b)| (a.clone(), b.clone())));
        Self::sum_of_products(&pairs, ctx)?.div_exact(divisor, ctx)?.ok_or(INEXACT)
    }
}

impl Entry for Real {
    fn integer(n: i8) -> Self {
        BigInt::from(n).into()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Rational(fraction) => fraction.numer().bytes() + fraction.denom().bytes(),
            Self::Irrational(root) => root.poly.coefficients().iter().map(|c| c.bytes() + 32).sum(),
        }
    }

    fn combined(pairs: &[(&Self, &Self)], divisor: &Self, ctx: &Context) -> Result<Self> {
        let sum = pairs.iter().try_fold(Self::integer(0), |sum, (a, b)| sum.add(&a.mul(b, ctx)?, ctx))?;
        sum.div(divisor, ctx)?.ok_or(INEXACT)
    }
}

struct Row<T> {
    entries: Vec<T>,
    /// The last pivot that was used on it.
    divisor: T,
}

/// A matrix in echelon form.
pub struct Echelon<T> {
    rows: Vec<Row<T>>,
    columns: usize,
    /// The column of each row's pivot.
    pivots: Vec<usize>,
    /// The last pivot, which is the minor of all their rows and columns.
    minor: T,
    is_odd: bool,
}

impl<T: Entry> Echelon<T> {
    pub fn new(rows: Vec<Vec<T>>, columns: usize, ctx: &Context) -> Result<Self> {
        let rows = rows.into_iter().map(|entries| Row { entries, divisor: T::integer(1) }).collect();
        let mut this = Self { rows, columns, pivots: Vec::new(), minor: T::integer(1), is_odd: false };
        for column in 0..columns {
            let (rows, done) = (&this.rows, this.pivots.len());
            // The shortest row fills in the least.
            let weight = |&at: &usize| {
                rows[at].entries[column..].iter().filter(|it| !it.vanishes()).map(|it| it.bytes() + 8).sum::<usize>()
            };
            if let Some(at) = (done..rows.len()).filter(|&at| !rows[at].entries[column].vanishes()).min_by_key(weight) {
                this.rows.swap(done, at);
                this.is_odd ^= at != done;
                this.clear_below(column, ctx)?;
            }
        }
        Ok(this)
    }

    fn clear_below(&mut self, column: usize, ctx: &Context) -> Result<()> {
        let (top, below) = self.rows[self.pivots.len()..].split_first_mut().expect("there is a pivot");
        for entry in top.entries[column..].iter_mut().filter(|it| !it.vanishes() && top.divisor != self.minor) {
            ctx.check()?;
            *entry = T::combined(&[(entry, &self.minor)], &top.divisor, ctx)?;
        }
        let (pivot, above) = (&top.entries[column], &top.entries[column + 1..]);
        let touched = Vec::from_iter(below.iter_mut().filter(|row| !row.entries[column].vanishes()));
        let growth = above.iter().filter(|it| !it.vanishes()).map(|it| it.bytes() + 32).sum::<usize>();
        ctx.ensure_memory((growth * touched.len()) as f64, || "the elimination of a matrix".into())?;
        for row in touched {
            let multiple = std::mem::replace(&mut row.entries[column], T::integer(0)).negated(ctx)?;
            for (entry, above) in row.entries[column + 1..].iter_mut().zip(above) {
                if !(entry.vanishes() && above.vanishes()) {
                    ctx.check()?;
                    *entry = T::combined(&[(pivot, entry), (&multiple, above)], &row.divisor, ctx)?;
                }
            }
            row.divisor = pivot.clone();
        }
        self.minor = pivot.clone();
        self.pivots.push(column);
        Ok(())
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The determinant of a square matrix.
    pub fn determinant(self, ctx: &Context) -> Result<T> {
        match (self.rank() == self.columns, self.is_odd) {
            (false, _) => Ok(T::integer(0)),
            (true, false) => Ok(self.minor),
            (true, true) => self.minor.negated(ctx),
        }
    }

    /// What `scaled` makes of each vector of a basis of the kernel, given the entry at its own free column.
    pub fn kernel<U>(&self, scaled: &dyn Fn(Vec<T>, &T) -> Result<U>, ctx: &Context) -> Result<Vec<U>> {
        let size = (self.columns - self.rank()) as f64;
        let bytes = self.columns * size_of::<Real>() + 2 * self.rank() * self.minor.bytes();
        ctx.ensure_memory(size * bytes as f64, || format!("a null space of dimension {size}"))?;
        let of_column = |free: usize| {
            // By Cramer's rule, this choice leaves no fraction.
            let mut vector = vec![T::integer(0); self.columns];
            vector[free] = self.minor.clone();
            for (Row { entries, .. }, &column) in self.rows.iter().zip(&self.pivots).rev() {
                ctx.check()?;
                let pairs = entries.iter().zip(&vector).filter(|(a, b)| !a.vanishes() && !b.vanishes());
                vector[column] = T::combined(&Vec::from_iter(pairs), &entries[column], ctx)?.negated(ctx)?;
            }
            scaled(vector, &self.minor)
        };
        (0..self.columns).filter(|column| self.pivots.binary_search(column).is_err()).map(of_column).collect()
    }
}
