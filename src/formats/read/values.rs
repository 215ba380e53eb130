//! Any table, as rows of typed cells under an optional header.

use num_rational::BigRational;
use rustc_hash::FxHashSet;

use super::file::Part;
use super::guard::{GUARD, needs_quotes, unguarded};
use super::number::{Marks, Notation, is_gap, is_number};
use super::table::{Row, Separator, Table};
use super::{File, Options, Reading, Result, doubt, fault, note_lines, pace};
use crate::base::Context;

pub struct Cells {
    pub header: Option<Vec<String>>,
    /// With a header, each is as long as that.
    pub rows: Vec<Vec<Cell>>,
}

pub enum Cell {
    Number(BigRational),
    /// Text that may spell another value, such as `true` or `1--2`.
    Other(String),
    Text(String),
}

pub fn cells(file: &File, options: &Options, ctx: &Context) -> Result<Reading<Cells>> {
    let mut reading = file.read(options, &|part| match part {
        Part::Sheet(table) => of_table(table, options, ctx),
        Part::Text(text) => {
            let table = Table::parse(text, ctx)?;
            // Blanks between words under a single name are no separators.
            let is_column = table.is_spaced()
                && table.first_rows().next().is_some_and(|row| row.len() == 1)
                && table.first_rows().all(|row| row.len() == 1 || row.numbers() == 0);
            of_table(&if is_column { Table::cut(text, Separator::COMMA, ctx)? } else { table }, options, ctx)
        }
    })?;
    reading.notes.extend(file.code_page_note());
    Ok(reading)
}

fn of_table(table: &Table, options: &Options, ctx: &Context) -> Result<Reading<Cells>> {
    let (all, mut notes) = (table.rows(), Vec::new());
    let mut rows: Vec<Row> = all.iter().copied().filter(|row| !row.is_comment).collect();
    let margin = if table.separator.is_none() { rows.iter().map(|row| row.margin()).min().unwrap_or(0) } else { 0 };
    rows.iter_mut().for_each(|row| *row = row.after(margin));
    let widest = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    // A title is narrower than the header under it.
    let is_header = |row: &Row| row.len() == widest && names(*row).is_some();
    let titles = rows.iter().take_while(|row| row.len() < widest && row.numbers() < 2).count();
    let start = match options.header {
        Some(has_header) => Some(0).filter(|_| has_header && !rows.is_empty()),
        None => {
            Some(titles).filter(|&at| !is_marked(&rows) && rows.get(at).is_some_and(is_header) && rows.len() > at + 1)
        }
    };
    let header = start
        .map(|at| names(rows[at]).unwrap_or_else(|| rows[at].cells().map(|name| unguarded(name).into()).collect()));
    if let Some((at, _)) =
        start.zip(header.as_ref()).filter(|(_, names)| names.iter().collect::<FxHashSet<_>>().len() < names.len())
    {
        return Err(fault(rows[at].line, "two columns have the same name; rename one, or say `header = false`"));
    }
    let (passed, data) = rows.split_at(start.map_or(0, |at| at + 1));
    note_lines(
        &Vec::from_iter(passed.iter().rev().skip(1).rev().map(|row| row.line)),
        "titles above the header are no data",
        &mut notes,
    );
    let hidden = all.iter().filter(|row| row.is_comment && row.len() == widest && widest > 1).map(|row| row.line);
    note_lines(&Vec::from_iter(hidden), "a comment is no data, though it looks like some", &mut notes);

    let notation = Marks::in_numbers(data.iter().flat_map(|row| row.cells()).filter(|cell| is_number(cell))).notation();
    let notation = notation.unwrap_or(table.custom());
    let (mut cells, mut count) = (Vec::with_capacity(data.len()), 0);
    for &row in data {
        let width = header.as_ref().map_or(if table.separator.is_none() { widest } else { row.width }, Vec::len);
        if row.len() > width || table.is_spaced() && row.len() < width {
            return Err(fault(
                row.line,
                format!(
                    "it has {} cells for the {width} columns of the header; `header = false` gives the rows as lists",
                    row.len()
                ),
            ));
        }
        let typed = |column| {
            count += 1;
            pace(count, ctx)?;
            cell(row, column, notation)
        };
        cells.push((0..width).map(typed).collect::<Result<_>>()?);
    }
    Ok(Reading::new(Cells { header, rows: cells }, Default::default(), notes))
}

/// Whether the first cell alone is quoted without need, which is how `save` says that a first row of words is no
/// header. Other programs quote every text, or only where they must.
fn is_marked(rows: &[Row]) -> bool {
    let Some(&first) = rows.first().filter(|row| row.is_quoted(0) && !needs_quotes(row.get(0))) else { return false };
    match first.len() {
        1 => rows.iter().any(|row| !row.is_quoted(0) && is_name(row.get(0)) && !is_gap(row.get(0))),
        width => (1..width).any(|column| !first.is_quoted(column)),
    }
}

/// The cells of a row that can be a header: words, of which only the first may be empty.
fn names(row: Row) -> Option<Vec<String>> {
    row.cells()
        .enumerate()
        .all(|(at, cell)| is_name(cell) || cell.is_empty() && at == 0)
        .then(|| row.cells().map(|name| unguarded(name).into()).collect())
}

/// Whether `cell` can be the name of a column.
pub fn is_name(cell: &str) -> bool {
    let is_value =
        is_number(cell) || cell.contains(['{', '"']) || cell.starts_with("x[") || matches!(cell, "true" | "false");
    cell.starts_with(GUARD) || cell.contains(char::is_alphabetic) && !is_value
}

fn cell(row: Row, column: usize, notation: Notation) -> Result<Cell> {
    let text = doubt::stored(row.get(column));
    // `007` is a code, whose zeros count.
    let is_code = text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    Ok(match text {
        _ if text.starts_with(GUARD) || is_code => Cell::Text(unguarded(text).into()),
        _ if is_number(text) || doubt::reason(text).is_some() => {
            Cell::Number(notation.number(text).map_err(|problem| fault(row.line, problem))?)
        }
        _ => Cell::Other(text.into()),
    })
}
