//! Sparse symmetric positive definite systems, by faer's Cholesky factorization, and the entries of their inverses that
//! lie in the pattern of the factor, by the recurrence of Takahashi, Fagan and Chen (1973).
//!
//! Everything here runs on one thread in a fixed order, so the same input gives the same bits.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::simplicial::{self, SimplicialLltRef, SymbolicSimplicialCholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par};

use crate::base::{Context, EngineError, Result};

/// The most multiplications in one factorization, which cannot be interrupted. They take about ten seconds.
const MAX_WORK: f64 = 1e10;

/// The upper triangle of a matrix by columns, each with its rows ascending.
pub struct Pattern {
    pub starts: Vec<usize>,
    pub rows: Vec<usize>,
}

impl Pattern {
    /// The pattern with a diagonal and the given entries, each as its row and its column.
    pub fn new(size: usize, entries: impl Iterator<Item = [usize; 2]> + Clone) -> Self {
        let all = entries.map(|[a, b]| [a.min(b), a.max(b)]).chain((0..size).map(|at| [at, at]));
        let mut starts = vec![0; size + 1];
        all.clone().for_each(|[_, column]| starts[column + 1] += 1);
        (0..size).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut rows) = (starts.clone(), vec![0; starts[size]]);
        for [row, column] in all {
            rows[next[column]] = row;
            next[column] += 1;
        }
        starts.windows(2).for_each(|span| rows[span[0]..span[1]].sort_unstable());
        Self { starts, rows }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn column(&self, column: usize) -> &[usize] {
        &self.rows[self.starts[column]..self.starts[column + 1]]
    }

    fn view(&self) -> SymbolicSparseColMatRef<'_, usize> {
        SymbolicSparseColMatRef::new_checked(self.size(), self.size(), &self.starts, None, &self.rows)
    }

    /// A new position for each row and column that keeps the factor sparse, by approximate minimum degree.
    pub fn sparse_order(&self) -> Result<Vec<usize>> {
        let (mut order, mut positions) = (vec![0; self.size()], vec![0; self.size()]);
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(self.size(), self.rows.len()));
        amd::order(&mut order, &mut positions, self.view(), amd::Control::default(), MemStack::new(&mut scratch))
            .map_err(too_large)?;
        Ok(positions)
    }
}

fn too_large(_: faer::sparse::FaerError) -> EngineError {
    EngineError::limit("a sparse factorization", "the memory")
}

/// The factor of a matrix whose values change and whose pattern does not.
pub struct Cholesky {
    pub pattern: Pattern,
    /// The multiplications in one factorization.
    pub steps: f64,
    symbolic: SymbolicSimplicialCholesky<usize>,
    factor: Vec<f64>,
    scratch: MemBuffer,
}

impl Cholesky {
    pub fn new(pattern: Pattern, ctx: &Context) -> Result<Self> {
        let size = pattern.size();
        let mut scratch = MemBuffer::new(StackReq::any_of(&[
            simplicial::prefactorize_symbolic_cholesky_scratch::<usize>(size, pattern.rows.len()),
            simplicial::factorize_simplicial_symbolic_cholesky_scratch::<usize>(size),
            simplicial::factorize_simplicial_numeric_llt_scratch::<usize, f64>(size),
        ]));
        let (mut parents, mut counts, stack) = (vec![0; size], vec![0; size], MemStack::new(&mut scratch));
        let tree = simplicial::prefactorize_symbolic_cholesky(&mut parents, &mut counts, pattern.view(), stack);
        let work: f64 = counts.iter().map(|&count| (count as f64).powi(2) / 2.0).sum();
        if work > MAX_WORK {
            return Err(EngineError::limit(
                format!("a factorization of {work:.1e} steps"),
                format!("{MAX_WORK:e} steps"),
            ));
        }
        // The rows and the values of the factor, and the values of the inverse.
        ctx.ensure_memory(24.0 * counts.iter().sum::<usize>() as f64, || {
            format!("a factorization in {size} unknowns")
        })?;
        let symbolic = simplicial::factorize_simplicial_symbolic_cholesky(pattern.view(), tree, &counts, stack)
            .map_err(too_large)?;
        Ok(Self { factor: vec![0.0; symbolic.len_val()], pattern, steps: work, symbolic, scratch })
    }

    /// Factors the matrix with these `values`, and says whether it was positive definite.
    pub fn factor(&mut self, values: &[f64]) -> bool {
        let (matrix, stack) = (SparseColMatRef::new(self.pattern.view(), values), MemStack::new(&mut self.scratch));
        simplicial::factorize_simplicial_numeric_llt(
            &mut self.factor,
            matrix,
            Default::default(),
            &self.symbolic,
            stack,
        )
        .is_ok()
    }

    /// Multiplies `vector` by the inverse.
    pub fn solve(&self, vector: &mut [f64]) {
        let column = MatMut::from_column_major_slice_mut(vector, self.pattern.size(), 1);
        SimplicialLltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut []),
        );
    }

    /// The entries of the inverse where the factor has one.
    pub fn inverse(&self, ctx: &Context) -> Result<Inverse<'_>> {
        let (starts, rows, size) = (self.symbolic.col_ptr(), self.symbolic.row_idx(), self.pattern.size());
        let (mut values, mut dense, mut sums) = (vec![0.0; rows.len()], vec![0.0; size], vec![0.0; size]);
        // With Z the inverse of L·Lᵀ, column j of Z·L is zero below the diagonal, and has 1 / L[j,j] on it.
        for column in (0..size).rev() {
            ctx.check()?;
            let (diagonal, below) = (starts[column], starts[column] + 1..starts[column + 1]);
            for at in below.clone() {
                (dense[rows[at]], sums[rows[at]]) = (self.factor[at] / self.factor[diagonal], 0.0);
            }
            for &middle in &rows[below.clone()] {
                let (own, span) = (dense[middle], starts[middle] + 1..starts[middle + 1]);
                let mut sum = values[starts[middle]] * own;
                // Where `dense` is zero, `sums` takes values that are never read.
                for (&row, &value) in rows[span.clone()].iter().zip(&values[span]) {
                    sum += value * dense[row];
                    sums[row] += value * own;
                }
                sums[middle] += sum;
            }
            values[diagonal] = self.factor[diagonal].powi(-2);
            for at in below {
                values[at] = -sums[rows[at]];
                values[diagonal] += sums[rows[at]] * std::mem::take(&mut dense[rows[at]]);
            }
        }
        Ok(Inverse { starts, rows, values })
    }
}

pub struct Inverse<'a> {
    starts: &'a [usize],
    rows: &'a [usize],
    values: Vec<f64>,
}

impl Inverse<'_> {
    /// The entries of `column` from `row` on, which is not above the diagonal and is in the pattern of the matrix.
    pub fn from(&self, row: usize, column: usize) -> &[f64] {
        let (start, end) = (self.starts[column], self.starts[column + 1]);
        &self.values[start + self.rows[start..end].partition_point(|&other| other < row)..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entries_of_the_inverse_are_those_that_solving_gives() {
        let (mut rng, ctx, size) = (fastrand::Rng::with_seed(1), Context::new(0), 40);
        let entries: Vec<[usize; 2]> =
            (0..size).flat_map(|b| (0..b).map(move |a| [a, b])).filter(|_| rng.u8(..12) == 0).collect();
        let pattern = Pattern::new(size, entries.iter().copied());
        let places: Vec<[usize; 2]> = (0..size).flat_map(|b| pattern.column(b).iter().map(move |&a| [a, b])).collect();
        let values: Vec<f64> = places.iter().map(|[a, b]| if a == b { 12.0 } else { rng.f64() - 0.5 }).collect();
        let mut cholesky = Cholesky::new(pattern, &ctx).unwrap();
        assert!(cholesky.factor(&values));
        let inverse = cholesky.inverse(&ctx).unwrap();
        for [a, b] in places {
            let mut unit: Vec<f64> = (0..size).map(|at| f64::from(at == a)).collect();
            cholesky.solve(&mut unit);
            assert!((inverse.from(b, a)[0] - unit[b]).abs() < 1e-15, "{a} {b}");
        }
    }
}
