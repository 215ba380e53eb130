//! Other ways to cut a table whose separator is blanks, where cells may be empty or hold blanks themselves.

use super::{Row, Table};
use crate::base::Context;
use crate::formats::read::Result;
use crate::formats::read::number::is_number;
use crate::formats::read::unit::Unit;

impl Table {
    /// The `rows`, with each cell in the column that it stands in on the page. Absent if they do not line up.
    pub fn aligned(rows: &[Row], ctx: &Context) -> Result<Option<Self>> {
        let mut spans: Vec<[usize; 2]> = rows.iter().flat_map(|&row| spans(row)).collect();
        spans.sort_unstable();
        // Cells that overlap share a column.
        let mut ends: Vec<usize> = Vec::new();
        for [start, end] in spans {
            match ends.last_mut() {
                Some(last) if start < *last => *last = end.max(*last),
                _ => ends.push(end),
            }
        }
        Self::placed(rows, &|_, _, [start, _]| ends.partition_point(|&end| end <= start), ctx)
    }

    /// The `rows`, where each single blank is a separator.
    pub fn singly_spaced(rows: &[Row], ctx: &Context) -> Result<Option<Self>> {
        Self::placed(rows, &|next, last_end, [start, _]| (next + start - last_end).saturating_sub(next.min(1)), ctx)
    }

    /// `column` is given the next free column, the end of the cell before, and the span of a cell.
    fn placed(rows: &[Row], column: &dyn Fn(usize, usize, [usize; 2]) -> usize, ctx: &Context) -> Result<Option<Self>> {
        let mut table = Self::default();
        for &row in rows {
            let mut last_end = 0;
            for (cell, span) in row.cells().zip(spans(row)) {
                let Some(empty) = column(table.column(), last_end, span).checked_sub(table.column()) else {
                    return Ok(None);
                };
                std::iter::repeat_n("", empty).chain([cell]).try_for_each(|cell| table.push(cell, ctx))?;
                last_end = span[1];
            }
            table.end_row(row.line);
        }
        Ok(Some(table))
    }

    /// This table with each unit in the cell of the number before it, if it has any units.
    pub fn with_units_joined(&self, ctx: &Context) -> Result<Option<Self>> {
        let rows = self.rows();
        let is_unit = |row: Row, at: usize| Unit::known(row.get(at)).is_some() && at > 0 && is_number(row.get(at - 1));
        // A vertex may be called `m` too, so a unit must follow the last number of its row.
        let has_unit =
            |row: &Row| (0..row.len()).rev().find(|&at| is_number(row.get(at))).is_some_and(|at| is_unit(*row, at + 1));
        if !rows.iter().any(|row| !row.is_comment && has_unit(row)) {
            return Ok(None);
        }
        let mut table = Self { separator: self.separator, ..Self::default() };
        for row in rows {
            for (at, [indent, _]) in spans(row).enumerate().filter(|&(at, _)| !is_unit(row, at)) {
                let cell = if is_unit(row, at + 1) { &[row.get(at), row.get(at + 1)].join(" ") } else { row.get(at) };
                table.push_cell(cell, indent, false, ctx)?;
            }
            table.end_span(row.line, row.is_comment);
        }
        Ok(Some(table))
    }
}

/// Where each cell of a row begins and ends on the page.
fn spans(row: Row<'_>) -> impl Iterator<Item = [usize; 2]> {
    row.cells.iter().zip(row.cells()).map(|(cell, text)| {
        let start = cell.indent as usize;
        [start, start + text.chars().count() + 2 * usize::from(cell.is_quoted)]
    })
}
