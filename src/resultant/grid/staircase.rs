//! A downward-closed set of exponents, laid out as a staircase of rows and columns.
//!
//! Columns are sorted by total degree, and each row reaches as far as some total degree. Rows are sorted by falling
//! reach. In both orders every prefix is downward closed, so rounding the staircase out to whole blocks keeps it so.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::subsets::subsets;
use crate::base::{Context, Result};
use crate::modular::kernels::{Groups, WIDTH};
use crate::poly::{Poly, Var, var};

/// With up to this many axes, the inner ones around a polynomial are chosen from a sample of about so many terms.
const SEARCHED_AXES: usize = 10;
const SAMPLED_TERMS: usize = 1000;

/// The exponents of some of the axes.
pub type Exponents = smallvec::SmallVec<[u16; 8]>;

/// The variables of a grid: the outer ones, then the inner ones.
#[derive(Clone, Debug)]
pub struct Axes {
    pub vars: Vec<Var>,
    pub outer: usize,
}

impl Axes {
    /// Splits `vars`, which have the given degrees, so that the rows and the columns of a staircase are in balance.
    pub fn new(vars: Vec<Var>, degrees: &[u32], total: u64) -> Self {
        Self {
            vars,
            outer: Self::outer(degrees, total, (2.0 * super::count_exponents(degrees, total).sqrt()).min(1e6)),
        }
    }

    /// The same split, with those variables as the inner ones in which the polynomial has the least `degree` together.
    /// A row bounds only the sum of the inner exponents, and there that loses least.
    pub fn tightest(self, candidates: &[Var], degree: impl Fn(&[Var]) -> u32) -> Self {
        let inner = subsets(candidates, self.vars.len() - self.outer).min_by_key(|inner| degree(inner));
        let Some(inner) = inner else { return self };
        let (inner, outer): (Vec<_>, Vec<_>) = self.vars.into_iter().partition(|var| inner.contains(var));
        Self { vars: [outer, inner].concat(), outer: self.outer }
    }

    /// The number of outer variables that leaves at most `enough` inner exponents.
    pub fn outer(degrees: &[u32], total: u64, enough: f64) -> usize {
        let (last, size) = (degrees.len().saturating_sub(1), |outer| super::count_exponents(&degrees[outer..], total));
        (0..last).find(|&outer| size(outer) <= enough.max(WIDTH as f64)).unwrap_or(last)
    }
}

/// A downward-closed set in which each point comes after all those below it.
pub(super) struct Points {
    pub exponents: Vec<Exponents>,
    /// For each axis and point, the point one step further, or `u32::MAX`.
    pub next: Vec<Vec<u32>>,
    /// For each axis, the lines of two or more points, in the order of their second points.
    pub lines: Vec<Groups<u32>>,
}

impl Points {
    fn new(exponents: Vec<Exponents>, ctx: &Context) -> Result<Self> {
        // A point is found by a sum of random steps, one for each unit of each exponent, that no other point has.
        let mut rng = fastrand::Rng::with_seed(0);
        let (steps, sums, index) = loop {
            let steps = Vec::from_iter(exponents[0].iter().map(|_| rng.u64(..)));
            let sum = |point: &Exponents| {
                point.iter().zip(&steps).fold(0u64, |sum, (&e, step)| sum.wrapping_add(step.wrapping_mul(e.into())))
            };
            let sums = Vec::from_iter(exponents.iter().map(sum));
            let index: FxHashMap<u64, u32> = sums.iter().copied().zip(0..).collect();
            if index.len() == sums.len() {
                break (steps, sums, index);
            }
        };
        let along = |axis: usize| {
            let mut next = vec![u32::MAX; exponents.len()];
            let mut starts = Vec::new();
            for (point, at) in exponents.iter().zip(0u32..).filter(|(point, _)| point[axis] > 0) {
                ctx.check()?;
                let before = index[&sums[at as usize].wrapping_sub(steps[axis])];
                next[before as usize] = at;
                starts.extend((point[axis] == 1).then_some(before));
            }
            let mut lines = Groups::default();
            for start in starts {
                lines
                    .push(std::iter::successors(Some(start), |&at| Some(next[at as usize]).filter(|&n| n != u32::MAX)));
            }
            Ok((next, lines))
        };
        let axes = (0..exponents[0].len()).into_par_iter().with_min_len(1 + 1000 / exponents.len());
        let (next, lines) = axes.map(along).collect::<Result<Vec<_>>>()?.into_iter().unzip();
        Ok(Self { exponents, next, lines })
    }

    /// The greatest exponent on each axis.
    pub fn degrees(&self) -> impl Iterator<Item = u32> {
        (0..self.next.len()).map(|axis| self.exponents.iter().map(|e| u32::from(e[axis])).max().unwrap_or(0))
    }
}

/// The sum of some exponents.
pub(super) fn degree(exponents: &[u16]) -> u32 {
    exponents.iter().map(|&e| u32::from(e)).sum()
}

/// An outer exponent, and the greatest total degree of an inner exponent that goes with it.
pub(super) struct Stair {
    pub exponents: Exponents,
    pub reach: u32,
}

/// The set of exponents on which a polynomial is interpolated.
pub struct Staircase {
    pub axes: Axes,
    pub(super) rows: Points,
    pub(super) columns: Points,
    /// The number of rows in each tile.
    pub(super) heights: Vec<usize>,
}

impl Staircase {
    /// The bytes that a row takes while the staircase is built.
    pub(super) const ROW_BYTES: f64 = 200.0;

    /// `rows` and `columns` are downward closed, and no row reaches further than one below it.
    pub(super) fn new(axes: Axes, mut rows: Vec<Stair>, mut columns: Vec<Exponents>, ctx: &Context) -> Result<Self> {
        rows.sort_unstable_by(|a, b| a.exponents.cmp(&b.exponents));
        rows.sort_by_key(|row| std::cmp::Reverse(row.reach));
        columns.retain(|column| degree(column) <= rows[0].reach);
        columns.sort_unstable_by(|a, b| degree(a).cmp(&degree(b)).then_with(|| a.cmp(b)));
        let height = |tile: &[Exponents]| {
            rows.partition_point(|row| row.reach >= degree(&tile[0])).next_multiple_of(WIDTH).min(rows.len())
        };
        let heights = columns.chunks(WIDTH).map(height).collect();
        let rows = Points::new(rows.into_iter().map(|row| row.exponents).collect(), ctx)?;
        Ok(Self { axes, rows, columns: Points::new(columns, ctx)?, heights })
    }

    /// The least staircase that holds the exponents of `poly`.
    pub fn around(poly: &Poly, ctx: &Context) -> Result<Self> {
        let mut axes = Axes::new(poly.vars().to_vec(), poly.degrees(), poly.degree());
        let indices = |vars: &[Var]| Vec::from_iter(var::positions(vars, poly.vars()).flatten());
        if poly.vars().len() <= SEARCHED_AXES && poly.len() > SAMPLED_TERMS {
            axes = axes.tightest(poly.vars(), |inner| {
                let (inner, sample) = (indices(inner), (0..poly.len()).step_by(poly.len() / SAMPLED_TERMS));
                sample.map(|term| inner.iter().map(|&var| poly.exponent(term, var)).sum()).max().unwrap_or(0)
            });
        }
        let indices = indices(&axes.vars);
        let (mut rows, mut columns) = (FxHashMap::default(), FxHashMap::default());
        for term in 0..poly.len().max(1) {
            let exponents: Exponents = indices.iter().map(|&var| poly.exponent(term, var) as u16).collect();
            let (outer, inner) = exponents.split_at(axes.outer);
            close_downward(&mut rows, outer, degree(inner), ctx)?;
            close_downward(&mut columns, inner, 0, ctx)?;
        }
        let rows = rows.into_iter().map(|(exponents, reach)| Stair { exponents, reach }).collect();
        Self::new(axes, rows, columns.into_keys().collect(), ctx)
    }

    /// The number of points at which values are taken.
    pub fn points(&self) -> usize {
        self.heights.iter().sum::<usize>() * WIDTH
    }

    /// About the memory that it takes with one value at each point.
    pub fn bytes(&self) -> f64 {
        let listed = (self.rows.exponents.len() + self.columns.exponents.len())
            * (size_of::<Exponents>() + 8 * self.axes.vars.len());
        (self.points() * size_of::<f64>() + listed) as f64
    }

    /// The greatest exponent on each axis.
    pub(super) fn degrees(&self) -> Vec<u32> {
        self.rows.degrees().chain(self.columns.degrees()).collect()
    }
}

/// Raises the reach of `top`, and of every point below it, to at least `reach`.
fn close_downward(reaches: &mut FxHashMap<Exponents, u32>, top: &[u16], reach: u32, ctx: &Context) -> Result<()> {
    let is_done = |reaches: &FxHashMap<Exponents, u32>, point: &[u16]| reaches.get(point).is_some_and(|&r| r >= reach);
    let mut pending = Vec::from_iter((!is_done(reaches, top)).then(|| Exponents::from(top)));
    while let Some(mut point) = pending.pop() {
        ctx.check()?;
        if reaches.len() == reaches.capacity() {
            ctx.ensure_memory(reaches.len() as f64 * Staircase::ROW_BYTES, || "the interpolation grid".into())?;
        }
        for axis in 0..point.len() {
            if point[axis] > 0 {
                point[axis] -= 1;
                pending.extend((!is_done(reaches, &point)).then(|| point.clone()));
                point[axis] += 1;
            }
        }
        reaches.insert(point, reach);
    }
    Ok(())
}
