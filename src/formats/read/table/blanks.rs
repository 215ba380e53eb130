//! Other ways to cut a table whose separator is blanks, where cells may be empty or hold blanks themselves.

use super::{Row, Table};
use crate::base::Context;
use crate::formats::read::Result;
use crate::formats::read::number::is_number;
use crate::formats::read::unit::{Unit, feet_and_inches};

/// The words between the ends of an edge, or before its length, as in `P to Q = 31.5`.
const LINKS: [&str; 3] = ["=", ":", "to"];
/// The most cells in one length, as in `12 ft 6 1/2 in`.
const MAX_PIECES: usize = 5;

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

    /// This table as it is meant, if that differs: each unit is in the cell of the number before it, unless units have
    /// a column, and the words that link the cells of the last row are gone.
    pub fn as_meant(&self, has_unit_column: bool, ctx: &Context) -> Result<Option<Self>> {
        let rows = || self.each_row();
        let model = self.is_spaced().then(|| rows().rfind(|row| !row.is_comment && row.numbers() > 0));
        let Some(model) = model.flatten() else { return Ok(None) };
        let is_link = |row: Row, at: usize| {
            let word = model.get(at);
            at > 0
                && LINKS.contains(&word)
                && row.get(at) == word
                && (word != "to" || model.len() > 3)
                && row.numbers() > 0
        };
        let has_unit = |row: Row, at: usize| is_number(row.get(at)) && Unit::known(row.get(at + 1)).is_some();
        let run = |row: Row, at: usize, count: usize| Vec::from_iter(row.after(at).cells().take(count)).join(" ");
        let feet = |row: Row, at: usize| {
            let may_be_feet = row.get(at).contains(['\'', '′', '’', 'f']) || row.get(at + 1).starts_with('f');
            let most = if may_be_feet { MAX_PIECES.min(row.len() - at) } else { 0 };
            (2..=most).rfind(|&count| feet_and_inches(&run(row, at, count)).is_some())
        };
        // A vertex may be called `m` too, so a unit must follow the last number of its row.
        let ends_in_unit =
            |row: Row| (0..row.len()).rfind(|&at| is_number(row.get(at))).is_some_and(|at| has_unit(row, at));
        let joins_units = !has_unit_column && rows().any(|row| !row.is_comment && ends_in_unit(row));
        let may_have_inches = ["\"", "″", "”", "''", "in"].iter().any(|mark| self.text.contains(mark));
        let has_feet = |row: Row| (0..row.len()).any(|at| feet(row, at).is_some());
        let has_links = (0..model.len()).any(|at| is_link(model, at));
        if !(joins_units || has_links || may_have_inches && rows().any(has_feet)) {
            return Ok(None);
        }
        let mut table = Self { separator: self.separator, ..Self::default() };
        for row in rows() {
            let mut at = 0;
            while at < row.len() {
                let count = feet(row, at).unwrap_or(1 + usize::from(joins_units && has_unit(row, at)));
                if !is_link(row, at) {
                    table.push_cell(&run(row, at, count), row.cells[at].indent as usize, false, ctx)?;
                }
                at += count;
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
