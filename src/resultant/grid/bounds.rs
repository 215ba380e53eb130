//! The staircase cut out by a polynomial's total degrees in subsets of its variables.
//!
//! For circuit polynomials these bounds leave a few times the number of terms, where the total degree and the degree in
//! each variable alone can leave a hundred times as many.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::staircase::{Axes, Exponents, Stair, Staircase, degree};
use crate::base::{Context, Result};

/// Up to this many axes on a side of the staircase, every subset of them is used.
const ALL_SUBSETS: usize = 10;

/// How many random descents estimate the size of a staircase.
const DESCENTS: usize = 400;

/// The number of exponents with at most `degrees` in each variable and at most `total` in all.
pub fn count_exponents(degrees: &[u32], total: u64) -> f64 {
    let total = total.min(degrees.iter().map(|&d| u64::from(d)).sum()) as usize;
    let mut at_most = vec![1.0; total + 1];
    for &degree in degrees {
        // The counts ascend, so a window holds a fair share of its running sum, and the difference is accurate.
        (1..=total).for_each(|sum| at_most[sum] += at_most[sum - 1]);
        let width = degree as usize + 1;
        (width..=total).rev().for_each(|sum| at_most[sum] -= at_most[sum - width]);
    }
    at_most[total]
}

/// Bounds on sums of exponents, for one side of a staircase. The axes get their exponents in order, and cuts that agree
/// on the remaining axes then merge into the tightest.
struct Cuts {
    by_axis: Vec<Merger>,
    limits: Vec<u32>,
}

/// How far each cut is from its limit.
type Slack = smallvec::SmallVec<[u32; 8]>;

/// What becomes of the cuts that are left when an axis gets its exponent.
struct Merger {
    /// For each cut, whether it has the axis, and the cut that it merges into.
    cuts: Vec<(bool, usize)>,
    merged: usize,
}

impl Merger {
    fn room(&self, slack: &[u32]) -> u32 {
        self.cuts.iter().zip(slack).filter(|(cut, _)| cut.0).map(|(_, &slack)| slack).min().unwrap_or(0)
    }

    /// The slack of the merged cuts.
    fn take(&self, exponent: u32, slack: &[u32]) -> Slack {
        let mut left = Slack::from_elem(u32::MAX, self.merged);
        for (&(has_axis, target), slack) in self.cuts.iter().zip(slack) {
            left[target] = left[target].min(slack - u32::from(has_axis) * exponent);
        }
        left
    }
}

impl Cuts {
    fn subsets(axes: usize) -> Vec<Vec<usize>> {
        if axes <= ALL_SUBSETS {
            return (1..1u32 << axes).map(|mask| (0..axes).filter(|i| mask >> i & 1 == 1).collect()).collect();
        }
        let mut subsets = vec![(0..axes).collect()];
        for i in 0..axes {
            subsets.extend([vec![i], (0..axes).filter(|&j| j != i).collect()]);
            subsets.extend((0..i).map(|j| vec![j, i]));
        }
        subsets
    }

    fn new<'a>(axes: usize, subsets: &'a [Vec<usize>], limits: &[u32]) -> Self {
        let mut left: IndexSet<&[usize], FxBuildHasher> = IndexSet::default();
        let mut cuts = Vec::from_iter(subsets.iter().map(Vec::as_slice));
        let merger = |axis| {
            // A subset ascends, so the axis comes first in it.
            let merge = |cut: &&'a [usize]| match cut.strip_prefix(&[axis]) {
                Some(rest) => (true, left.insert_full(rest).0),
                None => (false, left.insert_full(cut).0),
            };
            let merger = Merger { cuts: cuts.iter().map(merge).collect(), merged: left.len() };
            cuts = left.drain(..).collect();
            merger
        };
        Self { by_axis: (0..axes).map(merger).collect(), limits: limits.to_vec() }
    }

    /// Visits each exponent of the first `axes` axes that extends `point`, with the slack that it leaves.
    fn walk(
        &self,
        axes: usize,
        point: &mut Exponents,
        slack: &[u32],
        visit: &mut impl FnMut(&[u16], &[u32]) -> Result<()>,
    ) -> Result<()> {
        let axis = point.len();
        if axis == axes {
            return visit(point, slack);
        }
        for exponent in 0..=self.by_axis[axis].room(slack) {
            point.push(exponent as u16);
            self.walk(axes, point, &self.by_axis[axis].take(exponent, slack), visit)?;
            point.pop();
        }
        Ok(())
    }
}

/// A staircase that has not been listed yet, so that its size can be judged first.
pub struct Bounds {
    axes: Axes,
    /// On the outer axes, and one more that stands for the total inner degree.
    rows: Cuts,
    columns: Vec<Exponents>,
    /// Estimates of the number of rows and of points.
    size: (f64, f64),
}

impl Bounds {
    /// `degrees_in` gives the polynomial's total degree in each of some sets of axes.
    pub fn new<E: From<crate::base::EngineError>>(
        axes: Axes,
        degrees_in: impl FnOnce(&[Vec<usize>]) -> Result<Vec<u32>, E>,
        ctx: &Context,
    ) -> Result<Self, E> {
        let (outer, all) = (axes.outer, axes.vars.len());
        let (row_subsets, column_subsets) = (Cuts::subsets(outer + 1), Cuts::subsets(all - outer));
        let spread =
            |subset: &Vec<usize>| subset.iter().flat_map(|&i| i..if i == outer { all } else { i + 1 }).collect();
        let mut subsets: Vec<Vec<usize>> = row_subsets.iter().map(spread).collect();
        subsets.extend(column_subsets.iter().map(|subset| subset.iter().map(|i| i + outer).collect()));
        let limits = degrees_in(&subsets)?;
        let rows = Cuts::new(outer + 1, &row_subsets, &limits[..row_subsets.len()]);
        let inner = Cuts::new(all - outer, &column_subsets, &limits[row_subsets.len()..]);
        let mut columns = Vec::new();
        inner.walk(all - outer, &mut Exponents::new(), &inner.limits, &mut |point, _| {
            if columns.len() == columns.capacity() {
                ctx.ensure_memory(columns.len() as f64 * Staircase::ROW_BYTES, || "the interpolation grid".into())?;
            }
            columns.push(Exponents::from(point));
            ctx.check()
        })?;
        columns.sort_by_key(|column| degree(column));
        let mut bounds = Self { axes, rows, columns, size: (0.0, 0.0) };
        bounds.size = bounds.estimate();
        Ok(bounds)
    }

    /// Knuth's estimate of the size of a search tree, with small exponents drawn more often, since more lies under
    /// them. Its seed is fixed, so that a refusal does not depend on the user's.
    fn estimate(&self) -> (f64, f64) {
        let mut rng = fastrand::Rng::with_seed(0);
        let (mut rows, mut points) = (0.0, 0.0);
        for _ in 0..DESCENTS {
            let (mut slack, mut weight) = (Slack::from(&self.rows.limits[..]), 1.0 / DESCENTS as f64);
            for axis in 0..self.axes.outer {
                let choices = self.rows.by_axis[axis].room(&slack) + 1;
                let exponent = rng.u32(..choices).min(rng.u32(..choices));
                weight *= f64::from(choices).powi(2) / f64::from(2 * (choices - exponent) - 1);
                slack = self.rows.by_axis[axis].take(exponent, &slack);
            }
            let reach = self.rows.by_axis[self.axes.outer].room(&slack);
            rows += weight;
            points += weight * (self.columns.partition_point(|column| degree(column) <= reach) + 8) as f64;
        }
        (rows, points)
    }

    /// About how many points the staircase has.
    pub fn points(&self) -> f64 {
        self.size.1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// About how many bytes the staircase itself takes.
    pub fn bytes(&self) -> f64 {
        self.size.0 * Staircase::ROW_BYTES
    }

    /// Lists the staircase.
    pub fn staircase(self, ctx: &Context) -> Result<Staircase> {
        let mut rows = Vec::new();
        self.rows.walk(self.axes.outer, &mut Exponents::new(), &self.rows.limits, &mut |point, slack| {
            rows.push(Stair { exponents: point.into(), reach: self.rows.by_axis[self.axes.outer].room(slack) });
            ctx.check()
        })?;
        Staircase::new(self.axes, rows, self.columns, ctx)
    }
}

#[cfg(test)]
mod tests {
    use super::count_exponents;

    #[test]
    fn exponents_are_counted_in_boxes_and_simplices_of_any_size() {
        for total in 0..12 {
            let listed = (0..3 * 5 * 4).filter(|n| n % 3 + n / 3 % 5 + n / 15 <= total).count();
            assert_eq!(count_exponents(&[2, 4, 0, 3], total), listed as f64);
        }
        let simplex: f64 = (1..=96).map(|k| 1.0 + 2500.0 / f64::from(k)).product();
        assert!((count_exponents(&[2500; 96], 2500) / simplex - 1.0).abs() < 1e-9);
        assert!((count_exponents(&[25; 96], 2500) / 26f64.powi(96) - 1.0).abs() < 1e-9);
    }
}
