//! A downward-closed set of exponents, laid out as a staircase of rows and columns.
//!
//! Columns are sorted by total degree, and each row reaches as far as some total degree. Rows are sorted by falling
//! reach. In both orders every prefix is downward closed, so rounding the staircase out to whole blocks keeps it so.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::{Context, Result};
use crate::modular::kernels::{Groups, WIDTH};
use crate::poly::{Poly, Var};

/// The exponents of some of the axes.
pub type Exponents = Vec<u16>;

/// The variables of a grid: the outer ones, then the inner ones.
#[derive(Clone, Debug)]
pub struct Axes {
    pub vars: Vec<Var>,
    pub outer: usize,
}

impl Axes {
    /// The `lean` that balances the rows and columns of a staircase.
    pub const GRID_LEAN: f64 = 2.0;

    /// Splits `vars`, which have the given degrees, so that the inner exponents number at most `lean` times the square
    /// root of them all.
    pub fn new(vars: Vec<Var>, degrees: &[u32], total: u64, lean: f64) -> Self {
        let size = |range: &[u32]| super::count_exponents(range, total);
        let enough = (lean * size(degrees).sqrt()).min(1e6);
        let last = vars.len().saturating_sub(1);
        let outer = (0..last).find(|&outer| size(&degrees[outer..]) <= enough.max(WIDTH as f64)).unwrap_or(last);
        Self { vars, outer }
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
        let index: FxHashMap<&[u16], u32> = exponents.iter().map(|e| &e[..]).zip(0..).collect();
        let along = |axis: usize| {
            let mut next = vec![u32::MAX; exponents.len()];
            let (mut below, mut starts) = (Exponents::new(), Vec::new());
            for (point, at) in exponents.iter().zip(0..).filter(|(point, _)| point[axis] > 0) {
                ctx.check()?;
                below.clone_from(point);
                below[axis] -= 1;
                let before = index[&below[..]];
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
        rows.sort_unstable_by(|a, b| b.reach.cmp(&a.reach).then_with(|| a.exponents.cmp(&b.exponents)));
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
        let axes = Axes::new(poly.vars().to_vec(), poly.degrees(), poly.degree(), Axes::GRID_LEAN);
        let (mut rows, mut columns) = (FxHashMap::default(), FxHashMap::default());
        for term in 0..poly.len().max(1) {
            let exponents: Exponents = (0..axes.vars.len()).map(|var| poly.exponent(term, var) as u16).collect();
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

    /// The greatest exponent on each axis.
    pub(super) fn degrees(&self) -> Vec<u32> {
        self.rows.degrees().chain(self.columns.degrees()).collect()
    }
}

/// Raises the reach of `top`, and of every point below it, to at least `reach`.
fn close_downward(reaches: &mut FxHashMap<Exponents, u32>, top: &[u16], reach: u32, ctx: &Context) -> Result<()> {
    let is_done = |reaches: &FxHashMap<Exponents, u32>, point: &[u16]| reaches.get(point).is_some_and(|&r| r >= reach);
    let mut pending = Vec::from_iter((!is_done(reaches, top)).then(|| top.to_vec()));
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
