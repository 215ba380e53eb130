//! Dense outputs: sums in an array with a cell for every monomial of a range.
//!
//! Cells are numbered in the mixed radix of the degree bounds, which is Kronecker's substitution: numbers add as
//! monomials multiply, and keep their order. In a homogeneous output the last exponent follows from the others.

use super::rows::{Operands, PartialProduct, Size};
use super::schedule::{self, Table};
use crate::base::{Context, Result};
use crate::poly::accumulator::Accumulator;
use crate::poly::build::Terms;
use crate::poly::{Layout, Poly, Var, var};

/// The number of cells at a time that stay close to the core.
const WINDOW: f64 = 8192.0;

/// A range has at least this many products for each row, which pays for starting every row.
const PRODUCTS_PER_ROW: f64 = 16.0;

/// One variable's digit in the number of a cell.
struct Axis {
    stride: u64,
    /// What one more in this digit adds to the packed key.
    key_step: u64,
}

/// The numbering of the monomials in a box.
pub struct Grid {
    axes: Vec<Axis>,
    cells: u64,
    /// The packed key of cell 0.
    origin: u64,
}

impl Grid {
    /// The grid of the box of `degrees`, if it has at most `limit` cells and keys of one word. `total` gives the
    /// degree of a homogeneous output.
    pub fn new(layout: &Layout, degrees: &[u32], limit: f64, total: impl Fn() -> Option<u64>) -> Option<Self> {
        let fits =
            |count: usize| degrees[..count].iter().map(|&d| f64::from(d) + 1.0).product::<f64>() <= limit.min(1e18);
        if layout.words() > 1 || degrees.is_empty() || !fits(degrees.len() - 1) {
            return None;
        }
        let total = if degrees.len() > 1 { total() } else { None };
        let dropped = total.is_some();
        let count = degrees.len() - usize::from(dropped);
        if !fits(count) {
            return None;
        }
        let (mut axes, mut cells) = (Vec::new(), 1);
        for index in (0..count).rev() {
            axes.push(Axis { stride: cells, key_step: (1 << layout.place(index).1) - u64::from(dropped) });
            cells *= u64::from(degrees[index]) + 1;
        }
        axes.reverse();
        Some(Self { axes, cells, origin: total.unwrap_or(0) })
    }

    /// The cell of each term of `poly`, where the grid's variables are `vars`.
    pub fn cells_of(&self, poly: &Poly, vars: &[Var]) -> Vec<u64> {
        let mut cells = vec![0; poly.len()];
        for (index, place) in var::positions(poly.vars(), vars).flatten().enumerate() {
            let stride = self.axes.get(place).map_or(0, |axis| axis.stride);
            cells
                .iter_mut()
                .enumerate()
                .for_each(|(term, cell)| *cell += stride * u64::from(poly.exponent(term, index)));
        }
        cells
    }

    /// The packed key of a cell, and its last digit.
    fn key(&self, mut cell: u64) -> (u64, u64) {
        let (mut key, mut digit) = (self.origin, 0);
        for axis in &self.axes {
            (digit, cell) = (cell / axis.stride, cell % axis.stride);
            key += digit * axis.key_step;
        }
        (key, digit)
    }

    pub fn sum<A: Accumulator>(&self, operands: &Operands<u64>, size: Size, ctx: &Context) -> Result<Terms> {
        if self.cells as f64 * size.term_bytes > ctx.budget() as f64 {
            operands.ensure_room(size, ctx)?;
        }
        let cells = self.cells as f64;
        let window = (cells * PRODUCTS_PER_ROW * size.rows / size.products).max(WINDOW);
        let window = window.min(cells / schedule::task_count(size) as f64).max(cells / 1e6).ceil() as usize;
        let bytes = window as f64 * (size_of::<A>() as f64 + 2.0 * size.term_bytes);
        ctx.ensure_memory(bytes, || "the table of a product".into())?;
        let floors: Vec<u64> = (0..self.cells.div_ceil(window as u64)).rev().map(|i| i * window as u64).collect();
        let table = || Window { grid: self, sums: vec![A::default(); window], touched: false };
        schedule::run(operands.rows(&operands.factors()), &floors, &|| Box::new(table()), size, 0, ctx)
    }
}

/// The cells from a floor up.
struct Window<'a, A> {
    grid: &'a Grid,
    sums: Vec<A>,
    touched: bool,
}

impl<A: Accumulator> Table<u64, A::Factor> for Window<'_, A> {
    fn absorb(&mut self, row: &mut PartialProduct<u64, A::Factor>, floor: &u64, ctx: &Context) -> Result<()> {
        let (offset, scale, sums) = (row.key.wrapping_sub(*floor), row.scale.clone(), &mut self.sums[..]);
        let mut taken = 0;
        for (cell, factor) in row.keys.iter().zip(row.factors) {
            // A cell below the floor wraps to a place past the end.
            let Some(sum) = usize::try_from(cell.wrapping_add(offset)).ok().and_then(|i| sums.get_mut(i)) else {
                break;
            };
            sum.add_product(&scale, factor, ctx)?;
            taken += 1;
        }
        row.skip(taken);
        self.touched = true;
        Ok(())
    }

    fn drain(&mut self, floor: &u64, out: &mut Terms, _: &Context) -> Result<()> {
        if !std::mem::take(&mut self.touched) {
            return Ok(());
        }
        let step = self.grid.axes.last().map_or(0, |axis| axis.key_step);
        // Cells that differ only in the last digit are a line, which is decoded once.
        let (mut line_cell, mut line_key) = (u64::MAX, 0);
        for (index, sum) in self.sums.iter_mut().enumerate().rev() {
            if !sum.is_clear() && std::mem::take(sum).emit(&mut out.numerators) {
                let cell = floor + index as u64;
                if cell < line_cell {
                    let (key, digit) = self.grid.key(cell);
                    (line_cell, line_key) = (cell - digit, key - digit * step);
                }
                out.keys.push(line_key + (cell - line_cell) * step);
            }
        }
        Ok(())
    }

    fn stride(&self, _: usize) -> usize {
        1
    }
}
