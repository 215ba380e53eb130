//! A table with a row for each edge or point: its titles, its header and its data.

mod ends;
mod top;

pub use ends::Ends;

use super::account::Account;
use super::header::{self, Role, Words};
use super::number::{is_gap, whole};
use super::table::{Row, Separator, Table};
use super::unit::Unit;
use super::{Choice, Layout, Options, ReadError, Result, fault, listed, note_lines, quoted};
use top::Top;

/// How many rows show what a column holds.
const SAMPLE: usize = 1000;
const TOTALS: Words = Words("total totals sum mean average");
const CLOSINGS: Words = Words("EOF END eof end End");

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
    /// Divides the rows of `table`. `is_named` tells one that has the names of the columns that are looked for.
    pub fn new(table: &'a Table, is_named: &dyn Fn(Row) -> bool, options: &Options, notes: &mut Vec<String>) -> Self {
        let mut data = table.rows();
        let Top { header, units, numbering, start } = Top::of(table, &data, is_named, options);
        let comments = Vec::from_iter(data.iter().copied().filter(|row| row.is_comment));
        let is_header = |row: &Row| header.or(numbering).is_some_and(|it| it.line == row.line);
        let titles = Vec::from_iter(data.drain(..start).filter(|row| !is_header(row)));
        let with_numbers = titles.iter().filter(|row| !row.is_comment && row.numbers() > 0 && row.len() > 1);
        note_lines(&Vec::from_iter(with_numbers.map(|row| row.line)), "titles above the table are no data", notes);

        data.retain(|row| !row.is_comment && !header.is_some_and(|header| header.repeats(*row)));
        if !table.has_header {
            drop_footer(&mut data, notes);
        }
        let shape = |row: &Row| (row.len(), row.numbers());
        let first = data.first().map(shape).filter(|shape| shape.1 > 0);
        let hidden = Vec::from_iter(comments.iter().filter(|row| Some(shape(row)) == first).map(|row| row.line));
        note_lines(&hidden, "a comment is no data, though it looks like some", notes);

        let mut listing = Self { titles, ..Self::of_data(table, data) };
        // pandas leaves the corner above the numbers of the rows empty.
        listing.margin = listing.margin.max(numbering.map_or(0, Row::margin)).min(listing.width);
        if let Some(row) = header {
            // R and pandas leave the column of row labels without a name.
            let is_labelled = |first: &Row| {
                let is_before = first.indent() + first.get(0).len() < row.indent();
                first.len() == listing.width && (is_before || first.is_quoted(0) && row.is_quoted(0))
            };
            let may_lack_corner = listing.is_spaced && listing.data.iter().all(is_labelled);
            listing.name_columns(row, units, may_lack_corner);
        }
        listing
    }

    /// The `rows` under one that is known to be their header.
    pub fn under(header: Row<'a>, rows: &[Row<'a>], table: &Table, notes: &mut Vec<String>) -> Self {
        let units = rows.first().copied().filter(|&row| top::is_units(row));
        let mut data = rows[usize::from(units.is_some())..].to_vec();
        drop_footer(&mut data, notes);
        let mut listing = Self::of_data(table, data);
        listing.name_columns(header, units, true);
        listing
    }

    fn of_data(table: &Table, data: Vec<Row<'a>>) -> Self {
        let margin = data.iter().map(|row| row.margin()).min().unwrap_or(0);
        let width = data.iter().map(|row| row.len()).max().unwrap_or(0);
        let is_spaced = table.is_spaced();
        let separator_is_in_numbers = is_spaced || table.separator == Some(Separator::COMMA);
        Self { titles: Vec::new(), header: None, data, margin, width, is_spaced, separator_is_in_numbers }
    }

    fn name_columns(&mut self, row: Row<'a>, units: Option<Row<'a>>, may_lack_corner: bool) {
        let mut names = top::names(row, self.width, self.is_spaced);
        if may_lack_corner && names.len() + 1 == self.width && !names[0].is_empty() {
            names.insert(0, String::new());
        }
        self.width = names.len();
        self.header =
            Some(Header { line: row.line, roles: names.iter().map(|name| Role::of(name)).collect(), names, units });
    }

    /// Refuses a first row that may be data, or the numbers that pandas gives to columns without names.
    pub fn ensure_first_row_is_data(&self, table: &Table, options: &Options) -> Result<()> {
        let is_open = options.header.is_none() && self.header.is_none() && !self.is_spaced && !table.is_nested;
        let is_first = |row: Row| table.each_row().find(|row| !row.is_comment).is_some_and(|it| it.line == row.line);
        match self.data[..] {
            [first, _, ..] if is_open && is_first(first) && top::numbers_columns(first) => {
                let choice = "say `header = true` if so, and `header = false` if it is data";
                Err(fault(first.line, format!("this row may only number the columns, as pandas does; {choice}")))
            }
            _ => Ok(()),
        }
    }

    /// How this table is read in a `layout`. The columns with `roles` are those that the argument `column` lists.
    pub fn account(
        &self,
        table: &Table,
        layout: &'static str,
        format: Layout,
        roles: &[(usize, &'static str)],
    ) -> Account {
        if table.has_header {
            return Account::default();
        }
        let role = |column| roles.iter().find(|role| role.0 == column).map_or("not read", |role| role.1);
        let has_titles = self.titles.iter().any(|row| !row.is_comment) || self.margin > 0;
        Account {
            separator: table.separator,
            roles: (0..self.width).map(|column| (self.name(column).into(), role(column))).collect(),
            titles: self.titles.iter().map(|row| row.line).collect(),
            columns: roles.iter().map(|role| role.0).collect(),
            header: if self.header.is_some() { Some(true) } else { (!has_titles).then_some(false) },
            ..Account::of(layout, Some(format))
        }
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
        (0..2).any(|first| self.data.iter().zip(first..).all(|(row, count)| whole(row.get(column)) == Some(count)))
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

/// Takes a closing word and a row of totals off the end of `data`.
fn drop_footer(data: &mut Vec<Row>, notes: &mut Vec<String>) {
    let is_closed = ends_in(data, |row| row.len() == 1 && CLOSINGS.has(row.get(0)));
    data.pop_if(|_| is_closed);
    let has_total = ends_in(data, is_total);
    note_lines(&Vec::from_iter(data.pop_if(|_| has_total).map(|row| row.line)), "it is a total", notes);
}

/// Whether `row` begins with a word such as `Total`.
fn is_total(row: Row) -> bool {
    let word = row.get(row.margin());
    TOTALS.has(&header::words(word).join(" ")) && !word.starts_with(super::guard::GUARD)
}

/// Whether the last row passes `test`, and its first word is no point of another row.
fn ends_in(data: &[Row], test: fn(Row) -> bool) -> bool {
    let Some((&last, others)) = data.split_last() else { return false };
    test(last) && !others.iter().any(|row| row.cells().any(|cell| cell == last.get(last.margin())))
}
