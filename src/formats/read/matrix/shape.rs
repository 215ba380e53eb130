//! Which pair of points each cell of a square or a triangle belongs to.

use crate::formats::read::number::{is_gap, is_zero};
use crate::formats::read::table::Row;
use crate::formats::read::unit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Each cell stands in the row and the column of its points. Either triangle may be empty.
    Square,
    /// The lower triangle, which has no row for the first point.
    Lower,
    /// The upper triangle, which has no column for the first point.
    Upper,
    /// The upper triangle pushed to the left, so that each row begins on the diagonal.
    FromDiagonal,
    /// The same, with each row beginning after the diagonal.
    AfterDiagonal,
}

impl Shape {
    /// The shapes that `rows` have, each with its number of points, the likelier first. Where blanks are the separator,
    /// a short row does not say which of its cells are missing, so only whole triangles count.
    pub fn of(rows: &[Row], is_spaced: bool) -> impl Iterator<Item = (Self, usize)> {
        let n = rows.len();
        let all = |test: &dyn Fn(usize, Row) -> bool| rows.iter().enumerate().all(|(at, &row)| test(at, row));
        let has_widths = |width: &dyn Fn(usize) -> usize| all(&|at, row| (row.len()..=row.width).contains(&width(at)));
        let widest = rows.iter().map(|row| row.width).max().unwrap_or(0);
        let is_empty_on = |column: &dyn Fn(usize) -> usize| {
            // A short list of edges would pass with zeros and gaps mixed.
            let is_mixed =
                n > 2 && widest >= n && all(&|at, row| is_nought(row.get(column(at))) || is_gap(row.get(column(at))));
            is_mixed || all(&|at, row| is_nought(row.get(column(at)))) || all(&|at, row| is_gap(row.get(column(at))))
        };
        let is_placed = match is_spaced {
            true => has_widths(&|_| n) || has_widths(&|at| at + 1) || has_widths(&|at| at),
            false => widest + 1 >= n && all(&|_, row| row.len() <= n),
        };
        let is_falling = has_widths(&|at| n - at);
        [
            (Self::Square, n, is_placed && is_empty_on(&|at| at)),
            (Self::FromDiagonal, n, is_falling && is_empty_on(&|_| 0)),
            (Self::Lower, n + 1, has_widths(&|at| at + 1)),
            (
                Self::Upper,
                n + 1,
                !is_spaced && all(&|at, row| row.len() <= n && (row.len() == 0 || row.margin() >= at)),
            ),
            (Self::AfterDiagonal, n + 1, is_falling),
            (Self::AfterDiagonal, n, has_widths(&|at| n - 1 - at)),
        ]
        .into_iter()
        .filter_map(|(shape, order, fits)| fits.then_some((shape, order)))
    }

    /// The two points of a cell.
    pub fn points(self, row: usize, column: usize) -> [usize; 2] {
        match self {
            Self::Square => [row, column],
            Self::Lower => [row + 1, column],
            Self::Upper => [row, column + 1],
            Self::FromDiagonal => [row, row + column],
            Self::AfterDiagonal => [row, row + column + 1],
        }
    }
}

/// Whether `cell` is zero, in any unit.
pub fn is_nought(cell: &str) -> bool {
    is_zero(unit::split(cell).0)
}
