//! A table with a row for each edge or point: its titles, its header and its data.

mod ends;

pub use ends::Ends;

use super::header::{self, Role, Words};
use super::number::is_gap;
use super::table::{MAX_TITLES, Row, Separator, Table};
use super::unit::Unit;
use super::{Choice, Options, ReadError, Result, fault, has_digit, is_wordy, listed, note_lines, quoted};

/// How many rows show what a column holds.
const SAMPLE: usize = 1000;
/// Words that a title has and a header has not.
const PROSE: Words = Words("of in for the and with between my our some all list lengths distances edges points");
const TOTALS: Words = Words("total totals sum mean average");

pub struct Listing<'a> {
    /// With the comments among them, and a row of units.
    pub titles: Vec<Row<'a>>,
    pub header: Option<Header<'a>>,
    pub data: Vec<Row<'a>>,
    /// The number of empty columns on the left.
    pub margin: usize,
    /// The number of columns, with those.
    pub width: usize,
    pub is_spaced: bool,
    /// Whether the separator is one that numbers may hold.
    pub separator_is_in_numbers: bool,
}

pub struct Header<'a> {
    pub line: usize,
    pub names: Vec<String>,
    pub roles: Vec<Role>,
    /// The row of units under it.
    units: Option<Row<'a>>,
}

impl<'a> Listing<'a> {
    /// Divides `rows`. A header is known by the names to which `weight` gives 2 or more in all.
    pub fn new(
        table: &Table,
        rows: &[Row<'a>],
        weight: &dyn Fn(&str) -> usize,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let is_spaced = table.is_spaced();
        let usual = usual_width(rows);
        let head = &rows[..rows.len().min(MAX_TITLES)];
        let is_data = |row: &Row| match row.numbers() {
            _ if row.is_comment => false,
            0 => row.cells().any(has_digit) && !row.cells().any(|cell| cell.contains(char::is_alphabetic)),
            1 | 2 => row.len() == usual || !row.cells().any(is_wordy),
            _ => true,
        };
        let first_data = head.iter().position(is_data);
        // A title may pass for data, as `Survey of 2024` does, and have a plain header under it.
        let limit = head.iter().position(|row| !row.is_comment && row.numbers() > 2).unwrap_or(head.len());
        let known = (0..limit).filter(|&at| head[at].numbers() == 0).filter_map(|at| {
            let (row, is_late) = (head[at], first_data.is_some_and(|first| first < at));
            let score: usize = row.cells().map(weight).sum();
            let fits = !row.is_comment
                || !is_late && (names(row, usual, is_spaced).len() == usual || !is_spaced && row.len() > usual);
            let follows_rows = (is_late || first_data.is_none())
                && head[..at].iter().filter(|it| !it.is_comment && it.len() == row.len()).count()
                    > usize::from(is_late);
            let is_header =
                score >= 2 && fits && !follows_rows && !is_title(row, is_spaced) && !recurs(row, &rows[at + 1..]);
            is_header.then_some((!row.is_comment, score, !is_late, at))
        });
        let is_unknown_header = |&at: &usize| {
            let row = head[at];
            let width = names(row, usual, is_spaced).len();
            let fits = width == usual || !is_spaced && width > usual;
            row.numbers() == 0 && width > 1 && fits && !is_title(row, is_spaced) && !recurs(row, &rows[at + 1..])
        };
        let above_data = head[..first_data.unwrap_or(0)].iter().rposition(|row| !row.is_comment && !is_units(*row));
        let first_row = rows.iter().position(|row| !row.is_comment);
        let at = match options.header {
            _ if table.has_header => Some(0),
            Some(false) => None,
            _ => known.max().map(|best| best.3).or(above_data.filter(is_unknown_header)),
        };
        let at = at.or(first_row.filter(|_| options.header == Some(true)));
        let units = at.and_then(|at| rows.get(at + 1)).copied().filter(|&row| is_units(row) && !table.has_header);
        let start = match (at, first_data) {
            (Some(at), _) => at + 1 + usize::from(units.is_some()),
            (None, Some(first)) if options.header.is_none() => {
                // Named edges that have no length come before the first number.
                first
                    - (0..first)
                        .rev()
                        .take_while(|&at| {
                            !rows[at].is_comment && rows[at].numbers() == 0 && recurs(rows[at], &rows[at + 1..])
                        })
                        .count()
            }
            (None, _) => 0,
        };
        let header_row = at.map(|at| rows[at]);
        let titles: Vec<Row> =
            rows[..start].iter().copied().filter(|row| header_row.is_none_or(|it| it.line != row.line)).collect();
        let with_numbers = titles.iter().filter(|row| !row.is_comment && row.numbers() > 0 && row.len() > 1);
        note_lines(&Vec::from_iter(with_numbers.map(|row| row.line)), "titles above the table are no data", notes);

        let mut data: Vec<Row> = rows[start..].to_vec();
        data.retain(|row| !row.is_comment && !header_row.is_some_and(|header| header.repeats(*row)));
        let word = data.last().map_or("", |row| row.get(row.margin()));
        let is_total = TOTALS.has(&header::words(word).join(" "))
            && data.iter().filter(|row| row.cells().any(|cell| cell == word)).count() == 1;
        note_lines(&Vec::from_iter(data.pop_if(|_| is_total).map(|row| row.line)), "it is a total", notes);
        let hidden = rows.iter().filter(|row| {
            row.is_comment
                && row.len() == usual
                && row.numbers() > 0
                && row.numbers() == data.first().map_or(0, |it| it.numbers())
        });
        note_lines(
            &Vec::from_iter(hidden.map(|row| row.line)),
            "a comment is no data, though it looks like some",
            notes,
        );

        let widest = data.iter().map(|row| row.len()).max().unwrap_or(0);
        let header = header_row.map(|row| {
            let mut names = names(row, widest, is_spaced);
            // R and pandas leave the column of row labels without a name.
            let is_labelled = |first: &Row| {
                first.is_quoted(0) && row.is_quoted(0) || first.indent() + first.get(0).len() < row.indent()
            };
            if is_spaced && names.len() + 1 == widest && data.iter().all(|row| row.len() == widest && is_labelled(row))
            {
                names.insert(0, String::new());
            }
            Header { line: row.line, roles: names.iter().map(|name| Role::of(name)).collect(), names, units }
        });
        let margin = data.iter().map(|row| row.margin()).min().unwrap_or(0);
        let width = header.as_ref().map_or(widest, |header| header.names.len());
        let separator_is_in_numbers = is_spaced || table.separator == Some(Separator::Mark(b','));
        Ok(Self { titles, header, data, margin, width, is_spaced, separator_is_in_numbers })
    }

    /// The line of the header, or else of the first data.
    pub fn line(&self) -> usize {
        self.header.as_ref().map(|header| header.line).or(self.data.first().map(|row| row.line)).unwrap_or(1)
    }

    pub fn name(&self, column: usize) -> &str {
        self.header.as_ref().and_then(|header| header.names.get(column)).map_or("", |name| name)
    }

    pub fn role(&self, column: usize) -> Role {
        self.header.as_ref().and_then(|header| header.roles.get(column)).copied().unwrap_or(Role::Unknown)
    }

    /// The unit that the header gives a column.
    pub fn unit(&self, column: usize) -> Option<Unit<'_>> {
        let below = self.header.as_ref()?.units.and_then(|row| Unit::known(row.get(column)));
        Unit::of_column(self.name(column)).or(below)
    }

    /// The columns that hold anything.
    pub fn columns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.margin..self.width
    }

    /// The first cells of a column that are no gaps.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.data.iter().take(SAMPLE).map(move |row| row.get(column)).filter(|cell| !is_gap(cell))
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.sample(column).any(super::unit::is_measure)
    }

    /// Whether a column numbers the rows from 0 or 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        (0..2).any(|first| {
            self.data.iter().zip(first..).all(|(row, count)| super::number::vertex(row.get(column)) == Some(count))
        })
    }

    /// The columns by name, or else by number, for a message.
    pub fn describe(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(
            columns
                .into_iter()
                .map(|at| if self.name(at).is_empty() { format!("column {}", at + 1) } else { quoted(self.name(at)) }),
        )
    }

    pub fn chosen(&self, choice: &Choice) -> Result<usize> {
        let names: Vec<&str> = (0..self.width).map(|column| self.name(column)).collect();
        let missing =
            || fault(self.line(), format!("no one column is {choice}; they are {}", self.describe(self.columns())));
        choice.among(&names).ok_or_else(missing)
    }

    /// Fails unless each cell has a column. With blanks as the separator, a short row must show which cells it lacks:
    /// only text at the end, or everything from the column `optional` on.
    pub fn ensure_rows_fit(&self, optional: Option<usize>) -> Result<()> {
        if let Some(row) = self.data.iter().find(|row| row.len() > self.width) {
            let advice = "name each column in the header, and quote any decimal comma";
            return Err(fault(row.line, format!("it has more than the {} columns expected; {advice}", self.width)));
        } else if !self.is_spaced {
            return Ok(());
        }
        let is_text =
            |at: usize| !self.has_numbers(at) && (self.role(at) == Role::Remark || self.sample(at).next().is_some());
        let least =
            self.width - self.columns().collect::<Vec<_>>().into_iter().rev().take_while(|&at| is_text(at)).count();
        match self.data.iter().find(|row| row.len() < least && Some(row.len()) != optional) {
            Some(row) => Err(self.short_row(*row)),
            None => Ok(()),
        }
    }

    fn short_row(&self, row: Row) -> ReadError {
        let advice = "fill each gap with `-`, and join the words of a name with `_`; or separate the cells by commas";
        fault(
            row.line,
            format!("it has {} cells for the {} columns of line {}; {advice}", row.len(), self.width, self.line()),
        )
    }

    /// Notes the columns of numbers that are not among those `used`.
    pub fn note_unused(&self, used: &[usize], notes: &mut Vec<String>) {
        let is_unused = |&at: &usize| !used.contains(&at) && self.has_numbers(at) && !self.counts_rows(at);
        let unused: Vec<usize> = self.columns().filter(is_unused).collect();
        if !unused.is_empty() {
            notes.push(format!("the numbers in {} are not read", self.describe(unused)));
        }
    }
}

/// The commonest number of cells among the last rows, and of equally common ones the largest.
fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> =
        rows.iter().rev().filter(|row| !row.is_comment).take(SAMPLE).map(|row| row.len()).collect();
    let last = widths.first().copied().unwrap_or(0);
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).max_by_key(|run| (run.len(), run[0] == last)).map_or(0, |run| run[0])
}

/// The names in a header. Blanks cut a name such as `length (m)` in two, which shows as more names than `columns`.
fn names(row: Row, columns: usize, is_spaced: bool) -> Vec<String> {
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
    let is_void = |cell: &str| !cell.contains(char::is_alphanumeric);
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
