//! Where the header of a table is, and where its data begins.

use crate::formats::read::guard::GUARD;
use crate::formats::read::header::{self, Role, Words};
use crate::formats::read::table::{MAX_TITLES, Row, Table};
use crate::formats::read::unit::Unit;
use crate::formats::read::{Options, has_digit, has_letter, is_wordy};

/// How many rows show the usual width.
const SAMPLE: usize = 1000;
/// Words that a title has and a header has not.
const PROSE: Words = Words("of in for the and with between my our some all list lengths distances edges points");

pub struct Top<'a> {
    pub header: Option<Row<'a>>,
    /// The row of units under it.
    pub units: Option<Row<'a>>,
    /// The position of the row after these and any titles.
    pub start: usize,
    /// The number of cells that most rows have.
    pub usual: usize,
}

impl<'a> Top<'a> {
    /// A header is known by the names to which `weight` gives 2 or more in all, or else by standing just above the
    /// data.
    pub fn of(table: &Table, rows: &[Row<'a>], weight: &dyn Fn(&str) -> usize, options: &Options) -> Self {
        let usual = usual_width(rows);
        let first_data = rows.iter().take(MAX_TITLES).position(|&row| is_data(row, usual));
        let search = Search { rows, usual, first_data, is_spaced: table.is_spaced() };
        let first_row = || rows.iter().position(|row| !row.is_comment).filter(|_| options.header == Some(true));
        let at = match options.header {
            _ if table.has_header => Some(0),
            Some(false) => None,
            _ => search.known_header(weight).or_else(|| search.unknown_header()).or_else(first_row),
        };
        let units = at.and_then(|at| rows.get(at + 1)).copied().filter(|&row| is_units(row) && !table.has_header);
        // Named edges that have no length may come before the first number.
        let is_edge = |&at: &usize| rows[at].numbers() == 0 && recurs(rows[at], &rows[at + 1..]);
        let start = match (at, first_data) {
            (Some(at), _) => at + 1 + usize::from(units.is_some()),
            (None, Some(first)) if options.header.is_none() => {
                (0..first).rev().take_while(is_edge).last().unwrap_or(first)
            }
            (None, _) => 0,
        };
        Self { header: at.map(|at| rows[at]), units, start, usual }
    }
}

struct Search<'a> {
    rows: &'a [Row<'a>],
    usual: usize,
    /// The first row that looks like data. A list of named edges has none.
    first_data: Option<usize>,
    is_spaced: bool,
}

impl Search<'_> {
    fn has_enough_names(&self, row: Row) -> bool {
        let width = names(row, self.usual, self.is_spaced).len();
        width == self.usual || !self.is_spaced && width > self.usual
    }

    /// Whether a row is words that are neither a sentence nor points.
    fn may_be_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        row.numbers() == 0 && !is_title(row, self.is_spaced) && !recurs(row, &self.rows[at + 1..])
    }

    /// The row with the most known names. One that is no comment is preferred.
    fn known_header(&self, weight: &dyn Fn(&str) -> usize) -> Option<usize> {
        let head = self.rows.iter().take(MAX_TITLES).take_while(|row| row.is_comment || row.numbers() < 3);
        let candidates = head.enumerate().filter_map(|(at, &row)| {
            let score: usize = row.cells().map(weight).sum();
            // One title may pass for data, as `Survey of 2024` does, and have the header under it.
            let is_late = self.first_data.is_some_and(|first| first < at);
            let alike = self.rows[..at].iter().filter(|it| !it.is_comment && it.len() == row.len()).count();
            let is_among_data = (is_late || self.first_data.is_none()) && alike > usize::from(is_late);
            let fits = !row.is_comment || !is_late && self.has_enough_names(row);
            (score >= 2 && fits && !is_among_data && self.may_be_header(at)).then_some((
                !row.is_comment,
                score,
                !is_late,
                at,
            ))
        });
        candidates.max().map(|best| best.3)
    }

    fn unknown_header(&self) -> Option<usize> {
        let at = self.rows[..self.first_data?].iter().rposition(|&row| !row.is_comment && !is_units(row))?;
        (self.rows[at].len() > 1 && self.has_enough_names(self.rows[at]) && self.may_be_header(at)).then_some(at)
    }
}

/// Whether a row looks like data in a table whose rows have the `usual` number of cells.
fn is_data(row: Row, usual: usize) -> bool {
    match row.numbers() {
        _ if row.is_comment => false,
        0 => row.cells().any(has_digit) && !row.cells().any(has_letter),
        1 | 2 => row.len() == usual || !row.cells().any(is_wordy),
        _ => true,
    }
}

/// The commonest number of cells among the last rows, and of equally common ones that of the last.
fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> =
        rows.iter().rev().filter(|row| !row.is_comment).take(SAMPLE).map(|row| row.len()).collect();
    let last = widths.first().copied().unwrap_or(0);
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).max_by_key(|run| (run.len(), run[0] == last)).map_or(0, |run| run[0])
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

fn is_units(row: Row) -> bool {
    let is_unit = |cell: &str| Unit::known(cell).is_some() || cell.starts_with(['(', '[']) && !has_digit(cell);
    let is_void = |cell: &str| !cell.contains(char::is_alphanumeric) && !cell.starts_with(GUARD);
    let voids = row.cells().filter(|cell| is_void(cell)).count() + row.width - row.len();
    let are_all_units = row.cells().all(|cell| is_void(cell) || is_unit(cell));
    // Vertices have no unit, so their columns are void. Points may be called `m` and `in`.
    let fits = if are_all_units { voids >= row.width.min(3) - 1 } else { voids >= 2 && row.margin() > 0 };
    fits && row.numbers() == 0 && !row.is_comment
}

/// Whether a row without numbers names points that `later` rows name too, and so is data.
fn recurs(row: Row, later: &[Row]) -> bool {
    let first = row.margin();
    let names = [row.get(first), row.get(first + 1)];
    let has_name = |other: &Row| {
        !other.is_comment && (first..first + 2).any(|at| names.contains(&other.get(at))) && !other.repeats(row)
    };
    let is_header = row.is_comment || row.cells().any(|cell| Role::of(cell).is_length());
    !is_header && !names.contains(&"") && later.iter().any(has_name)
}
