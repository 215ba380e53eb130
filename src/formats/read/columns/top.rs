//! Where the header of a table is, and where its data begins.
//!
//! The last row with a number is the *model* of the data. The data begins at the first row that could be one like it,
//! the header is the row of words above that, and all higher rows are titles.

use crate::formats::read::guard::GUARD;
use crate::formats::read::header::{self, Role, Words};
use crate::formats::read::table::{MAX_TITLES, Row, Table};
use crate::formats::read::unit::{Unit, is_measure};
use crate::formats::read::{Options, has_digit, has_letter, is_wordy};

/// Words that a title has and a header has not.
const PROSE: Words = Words("of in for the and with between my our some all list lengths distances edges points");

pub struct Top<'a> {
    pub header: Option<Row<'a>>,
    /// The row of units under it.
    pub units: Option<Row<'a>>,
    /// A first row that is neither data nor names, such as one that numbers the columns or counts the rows.
    pub numbering: Option<Row<'a>>,
    /// The position of the row after these and any titles.
    pub start: usize,
}

impl<'a> Top<'a> {
    /// `is_named` tells a row that has the names of the columns that are looked for.
    pub fn of(table: &Table, rows: &[Row<'a>], is_named: &dyn Fn(Row) -> bool, options: &Options) -> Self {
        let bare = |start| Self { header: None, units: None, numbering: None, start };
        let first_row = rows.iter().position(|row| !row.is_comment);
        match (first_row, options.header) {
            (Some(at), _) if table.has_header => return Self { header: Some(rows[at]), ..bare(at + 1) },
            (None, _) | (_, Some(false)) => return bare(0),
            (Some(at), asked) => {
                let is_indexed = rows[at].margin() == 1 && rows.get(at + 1).is_some_and(|row| row.margin() == 0);
                let is_header = asked.is_some() && !rows[at].cells().any(has_letter);
                if is_header || is_indexed && numbers_columns(rows[at]) {
                    return Self { numbering: Some(rows[at]), ..bare(at + 1) };
                }
            }
        }
        let search = Search::among(rows, table.is_spaced());
        let asked = first_row.filter(|_| options.header.is_some());
        let found = search.named_header(is_named).or_else(|| search.plain_header());
        if let Some(at) =
            asked.filter(|&at| found.is_none() && rows[at].len() != search.widths[1] && rows[at].numbers() > 0)
        {
            return Self { numbering: Some(rows[at]), ..bare(at + 1) };
        }
        let Some(at) = found.or(asked) else {
            // Named edges that have no length may come before the first number.
            let is_edge = |&at: &usize| rows[at].numbers() == 0 && recurs(rows[at], &rows[at + 1..]);
            let first = search.first_data.unwrap_or(0);
            return bare((0..first).rev().take_while(is_edge).last().unwrap_or(first));
        };
        let units = rows.get(at + 1).copied().filter(|&row| is_units(row));
        Self { header: Some(rows[at]), units, ..bare(at + 1 + usize::from(units.is_some())) }
    }
}

/// Whether `row` is 0, 1, 2, …, as pandas calls columns that have no names.
pub fn numbers_columns(row: Row) -> bool {
    let row = row.after(row.margin());
    row.len() > 1 && (0..).zip(row.cells()).all(|(count, cell): (usize, _)| cell == count.to_string())
}

struct Search<'a> {
    rows: &'a [Row<'a>],
    /// A list of named edges has none.
    first_data: Option<usize>,
    /// The numbers of cells in the first row of data and in the last.
    widths: [usize; 2],
    is_spaced: bool,
}

impl<'a> Search<'a> {
    fn among(rows: &'a [Row<'a>], is_spaced: bool) -> Self {
        let plain = || rows.iter().copied().filter(|row| !row.is_comment);
        let model = plain().rfind(|&row| row.numbers() > 0 && !super::is_total(row));
        let first_data = (0..rows.len().min(MAX_TITLES)).find(|&at| is_data(rows[at], model, &rows[at + 1..]));
        let last = model.filter(|_| first_data.is_some()).or(plain().next_back()).map_or(0, Row::len);
        Self { rows, first_data, widths: [first_data.map_or(last, |at| rows[at].len()), last], is_spaced }
    }

    fn has_enough_names(&self, row: Row) -> bool {
        self.widths.iter().any(|&width| {
            let count = names(row, width, self.is_spaced).len();
            count == width || !self.is_spaced && count > width
        })
    }

    /// Whether a row is words that are neither a sentence nor points.
    fn may_be_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        row.numbers() == 0 && !is_title(row, self.is_spaced) && !recurs(row, &self.rows[at + 1..])
    }

    /// The lowest row above the data that has known names. Failing that, such a row may stand under one title that
    /// passes for data, as `Survey of 2024` does, or be a comment.
    fn named_header(&self, is_named: &dyn Fn(Row) -> bool) -> Option<usize> {
        let rows = self.rows;
        let end = rows.iter().take(MAX_TITLES).take_while(|row| row.is_comment || row.numbers() < 3).count();
        let data = self.first_data.map_or(end, |first| first.min(end));
        let fits = |at: usize| is_named(rows[at]) && self.may_be_header(at);
        let alike_above =
            |at: usize| rows[..at].iter().filter(|it| !it.is_comment && it.len() == rows[at].len()).count();
        let is_above_data = |at: usize| self.first_data.is_some() || alike_above(at) == 0;
        let above = (0..data).rfind(|&at| !rows[at].is_comment && is_above_data(at) && fits(at));
        let late = || (data..end).find(|&at| !rows[at].is_comment && alike_above(at) <= 1 && fits(at));
        let is_wide_comment = |at: usize| rows[at].is_comment && self.has_enough_names(rows[at]);
        above.or_else(late).or_else(|| (0..data).rfind(|&at| is_wide_comment(at) && is_above_data(at) && fits(at)))
    }

    /// The row just above the data, if it has a word for each column.
    fn plain_header(&self) -> Option<usize> {
        let at = self.rows[..self.first_data?].iter().rposition(|&row| !row.is_comment && !is_units(row))?;
        (self.rows[at].len() > 1 && self.has_enough_names(self.rows[at]) && self.may_be_header(at)).then_some(at)
    }
}

/// Whether `row` could be data like the `model`. Only a row with a word and at most two numbers can be a title.
fn is_data(row: Row, model: Option<Row>, later: &[Row]) -> bool {
    let Some(model) = model.filter(|_| row.numbers() > 0) else {
        return !row.is_comment && row.cells().any(has_digit) && !row.cells().any(has_letter);
    };
    let is_setting = |row: Row| row.cells().take(2).any(|cell| cell.ends_with([':', '=']));
    if row.is_comment || row.numbers() == 1 && is_setting(row) && !is_setting(model) {
        return false;
    }
    let mut after_ends = model.len().min(model.margin() + 3) - 1..model.len();
    let has_value = after_ends.any(|at| is_measure(row.get(at)) && is_measure(model.get(at)));
    let is_alike = has_value || row.len() == model.len();
    is_alike || row.numbers() > 2 || !row.cells().any(is_wordy) || is_end_in(later, &[row.get(row.margin())], row)
}

/// The names in a header. Blanks cut a name such as `length (m)` in two, which shows as more names than `columns`.
pub fn names(row: Row, columns: usize, is_spaced: bool) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for cell in row.cells() {
        match names.last_mut() {
            Some(last) if is_spaced && row.len() > columns && header::continues(last, cell) => {
                *last = format!("{last} {cell}")
            }
            _ => names.push(cell.into()),
        }
    }
    names
}

/// Whether words between blanks are a sentence, and no names of columns.
fn is_title(row: Row, is_spaced: bool) -> bool {
    let ends = row.cells().filter(|cell| Role::of(cell) == Role::End).count();
    let is_prose = || row.cells().any(|cell| PROSE.has(&cell.to_lowercase()));
    is_spaced && (ends != 2 && is_prose() || ends == 1 && row.cells().any(|cell| cell == "from"))
}

pub fn is_units(row: Row) -> bool {
    let is_unit = |cell: &str| Unit::known(cell).is_some() || cell.starts_with(['(', '[']) && !has_digit(cell);
    let is_void = |cell: &str| !cell.contains(char::is_alphanumeric) && !cell.starts_with(GUARD);
    let voids = row.cells().filter(|cell| is_void(cell)).count() + row.width - row.len();
    let are_all_units = row.cells().all(|cell| is_void(cell) || is_unit(cell));
    // Vertices have no unit, so their columns are void. Points may be called `m` and `in`.
    let fits =
        if are_all_units { voids >= row.width.min(3) - 1 || row.margin() > 0 } else { voids >= 2 && row.margin() > 0 };
    fits && row.numbers() == 0 && !row.is_comment
}

/// Whether a row without numbers names points that `later` rows name too, and so is data.
fn recurs(row: Row, later: &[Row]) -> bool {
    let names = [row.get(row.margin()), row.get(row.margin() + 1)];
    let is_header = row.is_comment || row.cells().any(|cell| Role::of(cell).is_length());
    !is_header && !names.contains(&"") && is_end_in(later, &names, row)
}

/// Whether one of the `names` in `row` is among the first two cells of a `later` row.
fn is_end_in(later: &[Row], names: &[&str], row: Row) -> bool {
    let first = row.margin();
    let has_name = |other: &Row| (first..first + 2).any(|at| names.contains(&other.get(at)));
    later.iter().any(|other| !other.is_comment && has_name(other) && !other.repeats(row))
}
