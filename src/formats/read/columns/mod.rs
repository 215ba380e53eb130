//! A table with a row for each edge or point: its titles, its header and its data.

mod ends;
mod top;

pub use ends::Ends;

use super::header::{self, Role, Words};
use super::number::is_gap;
use super::table::{Row, Separator, Table};
use super::unit::Unit;
use super::{Choice, Options, ReadError, Result, fault, listed, note_lines, quoted};
use top::Top;

/// How many rows show what a column holds.
const SAMPLE: usize = 1000;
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
    ) -> Self {
        let Top { header, units, start, usual } = Top::of(table, rows, weight, options);
        let titles: Vec<Row> =
            rows[..start].iter().copied().filter(|row| header.is_none_or(|it| it.line != row.line)).collect();
        let with_numbers = titles.iter().filter(|row| !row.is_comment && row.numbers() > 0 && row.len() > 1);
        note_lines(&Vec::from_iter(with_numbers.map(|row| row.line)), "titles above the table are no data", notes);

        let mut data: Vec<Row> = rows[start..].to_vec();
        data.retain(|row| !row.is_comment && !header.is_some_and(|header| header.repeats(*row)));
        let is_total = !table.has_header && ends_in_total(&data);
        note_lines(&Vec::from_iter(data.pop_if(|_| is_total).map(|row| row.line)), "it is a total", notes);
        let numbers = data.first().map(|row| row.numbers()).filter(|&count| count > 0);
        let hidden = rows.iter().filter(|row| row.is_comment && row.len() == usual && Some(row.numbers()) == numbers);
        let hidden: Vec<usize> = hidden.map(|row| row.line).collect();
        note_lines(&hidden, "a comment is no data, though it looks like some", notes);

        let (is_spaced, widest) = (table.is_spaced(), data.iter().map(|row| row.len()).max().unwrap_or(0));
        let header = header.map(|row| {
            let mut names = top::names(row, widest, is_spaced);
            // R and pandas leave the column of row labels without a name.
            let is_labelled = |first: &Row| {
                let is_before = first.indent() + first.get(0).len() < row.indent();
                first.len() == widest && (is_before || first.is_quoted(0) && row.is_quoted(0))
            };
            if is_spaced && names.len() + 1 == widest && data.iter().all(is_labelled) {
                names.insert(0, String::new());
            }
            Header { line: row.line, roles: names.iter().map(|name| Role::of(name)).collect(), names, units }
        });
        let margin = data.iter().map(|row| row.margin()).min().unwrap_or(0);
        let width = header.as_ref().map_or(widest, |header| header.names.len());
        let separator_is_in_numbers = is_spaced || table.separator == Some(Separator::Mark(b','));
        Self { titles, header, data, margin, width, is_spaced, separator_is_in_numbers }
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
    pub fn columns(&self) -> std::ops::Range<usize> {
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
            self.data.iter().zip(first..).all(|(row, count)| super::number::whole(row.get(column)) == Some(count))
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
        let least = self.width - self.columns().rev().take_while(|&at| is_text(at)).count();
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

/// Whether the last row begins with a word such as `Total`, which is no point of another row.
fn ends_in_total(data: &[Row]) -> bool {
    let Some((last, others)) = data.split_last() else { return false };
    let word = last.get(last.margin());
    let is_total = TOTALS.has(&header::words(word).join(" ")) && !word.starts_with(super::guard::GUARD);
    is_total && !others.iter().any(|row| row.cells().any(|cell| cell == word))
}
