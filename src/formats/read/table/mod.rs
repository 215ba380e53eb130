//! Rows of cells, whether they come from delimited text, a sheet or a list of records.

mod blanks;
mod delimited;
mod separator;

pub use separator::Separator;

use super::guard::GUARD;
use super::number::{Marks, Notation};
use super::unit::{self, is_measure};
use super::{MAX_BYTES, ReadError, Result, comment, fault, pace, trim};
use crate::base::Context;

/// The most rows above the data.
pub const MAX_TITLES: usize = 200;
/// The most cells in a table, not counting the empty ones at the ends of its rows.
const MAX_CELLS: usize = 50_000_000;

#[derive(Default)]
pub struct Table {
    /// The cells, one after another.
    text: String,
    cells: Vec<Cell>,
    /// Those that are not blank.
    rows: Vec<Span>,
    /// Where the cells of the unfinished row begin.
    open: usize,
    /// Absent if the cells did not come from delimited text.
    pub separator: Option<Separator>,
    /// Whether the first row is known to be the header, and all others to be data.
    pub has_header: bool,
    /// Whether the rows are those of nested lists, among which no program puts a header of numbers.
    pub is_nested: bool,
    /// The first line with a quoted cell that runs over what look like further rows.
    swallowing: Option<usize>,
}

#[derive(Clone, Copy)]
struct Cell {
    start: u32,
    end: u32,
    /// How many characters of its line come before it, where blanks are the separator.
    indent: u32,
    is_quoted: bool,
}

#[derive(Clone, Copy)]
struct Span {
    line: u32,
    first: u32,
    filled: u32,
    width: u32,
    is_comment: bool,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    /// Without the empty ones at the end.
    cells: &'a [Cell],
    pub line: usize,
    /// The number of cells, with the empty ones at the end.
    pub width: usize,
    pub is_comment: bool,
}

impl Table {
    pub fn with_header(line: usize, names: &[&str], ctx: &Context) -> Result<Self> {
        let mut table = Self { has_header: true, ..Self::default() };
        table.push_row(line, names.iter().copied(), ctx)?;
        Ok(table)
    }

    /// Adds a cell to the unfinished row.
    pub fn push(&mut self, text: &str, ctx: &Context) -> Result<()> {
        self.push_cell(trim(text), 0, false, ctx)
    }

    fn push_cell(&mut self, text: &str, indent: usize, is_quoted: bool, ctx: &Context) -> Result<()> {
        pace(self.cells.len(), ctx)?;
        let (start, end) = (self.text.len(), self.text.len() + text.len());
        if self.cells.len() == MAX_CELLS || end > MAX_BYTES {
            let limit = format!("{MAX_CELLS} cells and {MAX_BYTES} bytes");
            return Err(ReadError::File(format!("its table is past the limit of {limit}")));
        } else if end > self.text.capacity() {
            ctx.ensure_memory(2.0 * end as f64, || "the cells of this file".into())?;
        }
        self.text.push_str(text);
        self.cells.push(Cell { start: start as u32, end: end as u32, indent: indent as u32, is_quoted });
        Ok(())
    }

    /// The number of cells in the unfinished row.
    pub fn column(&self) -> usize {
        self.cells.len() - self.open
    }

    pub fn end_row(&mut self, line: usize) {
        self.end_span(line, false);
    }

    /// Ends a row of a sheet, whose first cell may begin a comment.
    pub fn end_sheet_row(&mut self, line: usize) {
        let first = self.cells.get_mut(self.open);
        let remark = first.and_then(|cell| {
            let remark = comment(&self.text[cell.start as usize..cell.end as usize])?;
            cell.start = cell.end - remark.len() as u32;
            Some(())
        });
        self.end_span(line, remark.is_some());
    }

    /// The rows of a sheet as text, each on the line of its number.
    pub fn to_lines(&self) -> String {
        let (mut text, mut line) = (String::new(), 1);
        for row in self.rows() {
            text.extend(std::iter::repeat_n('\n', row.line.saturating_sub(line)));
            text.extend(row.is_comment.then_some('#'));
            text += &row.after(row.margin()).cells().collect::<Vec<_>>().join("\t").replace('\n', " ");
            line = row.line;
        }
        text
    }

    fn end_span(&mut self, line: usize, is_comment: bool) {
        let width = self.column();
        let empty = self.cells[self.open..].iter().rev().take_while(|cell| cell.start == cell.end).count();
        self.cells.truncate(self.cells.len() - empty);
        if empty < width {
            let [line, first, filled, width] = [line, self.open, width - empty, width].map(|count| count as u32);
            self.rows.push(Span { line, first, filled, width, is_comment });
        }
        self.open = self.cells.len();
    }

    /// Adds a whole row.
    pub fn push_row<'a>(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>, ctx: &Context) -> Result<()> {
        for cell in cells {
            // A guarded name keeps its blanks.
            self.push_cell(if cell.starts_with(GUARD) { cell } else { trim(cell) }, 0, false, ctx)?;
        }
        self.end_row(line);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The bytes that this table takes.
    pub fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.cells[..])
    }

    pub fn rows(&self) -> Vec<Row<'_>> {
        self.each_row().collect()
    }

    pub fn each_row(&self) -> impl DoubleEndedIterator<Item = Row<'_>> {
        self.rows.iter().map(|span| self.row(span))
    }

    /// The rows among which a header would be.
    pub fn first_rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.each_row().take(MAX_TITLES)
    }

    fn row(&self, span: &Span) -> Row<'_> {
        Row {
            text: &self.text,
            cells: &self.cells[span.first as usize..][..span.filled as usize],
            line: span.line as usize,
            width: span.width as usize,
            is_comment: span.is_comment,
        }
    }

    /// Whether blanks separate the cells, so that an empty one leaves no trace.
    pub fn is_spaced(&self) -> bool {
        self.separator == Some(Separator::Blanks)
    }

    /// The notation that goes with the separator.
    pub fn custom(&self) -> Notation {
        if self.separator == Some(Separator::Mark(b';')) { Notation::COMMA } else { Notation::POINT }
    }

    /// The notation of `cells`, which are all measures of one kind.
    pub fn notation<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Notation {
        let marks = Marks::in_numbers(cells.map(|cell| unit::split(cell).0));
        let is_belied = self.separator.is_some_and(|separator| marks.suggest_thousands(separator == Separator::COMMA));
        marks.notation().unwrap_or(if is_belied { Notation::UNKNOWN } else { self.custom() })
    }
}

impl<'a> Row<'a> {
    /// The number of cells up to the last that is not empty.
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// The cell in `column`, which is empty past the end.
    pub fn get(self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| &self.text[cell.start as usize..cell.end as usize])
    }

    pub fn is_quoted(self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.is_quoted)
    }

    /// How many blanks begin its line, where blanks are the separator.
    pub fn indent(self) -> usize {
        self.cells.first().map_or(0, |cell| cell.indent as usize)
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    /// The cell in `column`, which must hold `what`.
    #[inline]
    pub fn cell(self, column: usize, what: &str) -> Result<&'a str> {
        match self.get(column) {
            "" => Err(self.lacks(column, what)),
            cell => Ok(cell),
        }
    }

    #[cold]
    fn lacks(self, column: usize, what: &str) -> ReadError {
        fault(self.line, format!("column {} should hold {what}, but is empty", column + 1))
    }

    /// The label in `column`, without the colon that may follow it.
    #[inline]
    pub fn label(self, column: usize) -> Result<&'a str> {
        let cell = self.cell(column, "a vertex")?;
        Ok(cell.strip_suffix(':').filter(|label| !label.is_empty() && !cell.starts_with(GUARD)).map_or(cell, trim))
    }

    /// This row up to `column`.
    pub fn before(self, column: usize) -> Self {
        let filled = self.cells.iter().take(column).rposition(|cell| cell.start < cell.end).map_or(0, |last| last + 1);
        Self { cells: &self.cells[..filled], width: self.width.min(column), ..self }
    }

    /// This row without its first `count` cells.
    pub fn after(self, count: usize) -> Self {
        Self { cells: &self.cells[count.min(self.len())..], width: self.width.saturating_sub(count), ..self }
    }

    /// The first column that is not empty.
    pub fn margin(self) -> usize {
        self.cells().take_while(|cell| cell.is_empty()).count()
    }

    /// How many cells hold numbers.
    pub fn numbers(self) -> usize {
        self.cells().filter(|cell| is_measure(cell)).count()
    }

    pub fn repeats(self, other: Self) -> bool {
        self.cells().eq(other.cells())
    }

    /// The cells as one line.
    pub fn joined(self) -> String {
        self.cells().filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ")
    }
}
