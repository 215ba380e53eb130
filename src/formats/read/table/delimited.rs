//! Delimited text as a table.
//!
//! The `csv` crate's parser reads the cells between marks. It is fed a cell at a time, since people add to CSV:
//! comments, blanks around quotes, and pairs such as `(1, 2)` left unquoted. No crate reads cells between runs of
//! blanks.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::Table;
use super::separator::{Separator, closer};
use crate::base::Context;
use crate::formats::read::guard::GUARD;
use crate::formats::read::unit::is_measure;
use crate::formats::read::{REMARKS, Result, comment, fault, is_blank, trim, without_remark};

/// The most bytes in an unquoted pair such as `(1, 2)`.
const MAX_PAIR: usize = 80;
const NOT_CLOSED: &str = "a quotation mark is not closed";

impl Table {
    pub fn parse(text: &str, ctx: &Context) -> Result<Self> {
        Self::cut(text, Separator::declared(text).unwrap_or_else(|| Separator::of(text)), ctx)
    }

    pub fn cut(text: &str, separator: Separator, ctx: &Context) -> Result<Self> {
        let table = Self { separator: Some(separator), text: String::with_capacity(text.len()), ..Self::default() };
        let has_remarks = REMARKS.iter().any(|mark| text.contains(mark));
        let mut cutter = Cutter { table, separator, has_remarks, rest: text, line: 1, ctx };
        let mut cells = if let Separator::Mark(mark) = separator { Some(Cells::between(mark)) } else { None };
        if Separator::declared(text).is_some() {
            cutter.skip_line();
        }
        while !cutter.rest.is_empty() {
            ctx.check()?;
            cutter.row(cells.as_mut())?;
        }
        Ok(cutter.table)
    }

    /// Refuses a quoted cell that runs over what look like further rows, as it does between two ditto marks.
    pub fn ensure_quotes_closed(&self) -> Result<()> {
        self.swallowing.map_or(Ok(()), |line| Err(fault(line, NOT_CLOSED)))
    }
}

/// The parser of CSV, with the cell that it has read last.
struct Cells {
    reader: Reader,
    mark: u8,
    buffer: Vec<u8>,
    length: usize,
}

impl Cells {
    fn between(mark: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(mark).terminator(Terminator::Any(b'\n')).build();
        Self { reader, mark, buffer: vec![0; 4 * MAX_PAIR], length: 0 }
    }

    /// Reads the cell with which `text` begins. Gives the bytes taken, and whether the row has ended.
    fn read(&mut self, text: &str) -> (usize, bool) {
        let (pair, mut taken) = (pair_length(text), 0);
        self.length = 0;
        loop {
            let (result, read, written) =
                self.reader.read_field(&text.as_bytes()[taken..], &mut self.buffer[self.length..]);
            (taken, self.length) = (taken + read, self.length + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull => self.buffer.resize(2 * self.buffer.len(), 0),
                ReadFieldResult::Field { record_end: false } if taken < pair => {
                    self.buffer[self.length] = self.mark;
                    self.length += 1;
                }
                ReadFieldResult::Field { record_end } => return (taken, record_end),
                ReadFieldResult::End => return (taken, true),
            }
        }
    }

    fn last(&self) -> &str {
        str::from_utf8(&self.buffer[..self.length]).expect("text is cut only at ASCII")
    }
}

struct Cutter<'a> {
    table: Table,
    separator: Separator,
    /// Whether any line may end in a comment.
    has_remarks: bool,
    rest: &'a str,
    /// The number of the line in which `rest` begins.
    line: usize,
    ctx: &'a Context,
}

impl<'a> Cutter<'a> {
    fn rest_of_line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or(self.rest)
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |parts| parts.1);
        self.line += 1;
    }

    /// Passes the blanks of this line that are not the `mark`, and counts them.
    fn skip_blanks(&mut self, mark: u8) -> usize {
        let start = self.rest.trim_start_matches(|c: char| is_blank(c) && c != '\n' && c != char::from(mark));
        let blanks = std::mem::replace(&mut self.rest, start);
        blanks[..blanks.len() - start.len()].chars().count()
    }

    fn row(&mut self, cells: Option<&mut Cells>) -> Result<()> {
        let (number, line) = (self.line, self.rest_of_line());
        if let Some(remark) = comment(line) {
            for cell in self.separator.cut(remark) {
                self.table.push(cell.trim_matches('"'), self.ctx)?;
            }
            self.table.end_span(number, true);
            self.skip_line();
        } else if is_rule(line) || trim(line).is_empty() {
            self.skip_line();
        } else {
            match cells {
                Some(cells) => self.marked_cells(cells)?,
                None => self.spaced_cells(trim(line).contains([' ', '\t']))?,
            }
            self.table.end_row(number);
        }
        Ok(())
    }

    fn marked_cells(&mut self, cells: &mut Cells) -> Result<()> {
        loop {
            self.skip_blanks(cells.mark);
            let is_quoted = self.quoted()?.is_some();
            let (taken, is_last) = cells.read(self.rest);
            self.rest = &self.rest[taken..];
            let whole = cells.last();
            let cell = if is_quoted && whole.starts_with(GUARD) { whole } else { trim(whole) };
            let before_remark = if self.has_remarks && !is_quoted { without_remark(cell) } else { cell };
            let has_remark = before_remark.len() < cell.len() && is_measure(before_remark);
            self.table.push_cell(if has_remark { before_remark } else { cell }, 0, is_quoted, self.ctx)?;
            if is_last {
                self.line += 1;
                return Ok(());
            } else if has_remark {
                self.skip_line();
                cells.reader.reset();
                return Ok(());
            }
        }
    }

    /// Where plain blanks separate the cells, the others may group the digits of a number.
    fn spaced_cells(&mut self, has_plain_blanks: bool) -> Result<()> {
        let mut indent = 0;
        loop {
            indent += self.skip_blanks(b'\n');
            let start = self.rest;
            if start.is_empty() || start.starts_with('\n') {
                self.skip_line();
                return Ok(());
            }
            let quoted = self.quoted()?;
            let whole = quoted.unwrap_or_else(|| &start[..word_length(start, has_plain_blanks)]);
            match quoted {
                Some(_) => {
                    let content = whole[1..whole.len() - 1].replace("\"\"", "\"");
                    self.table.push_cell(trim(&content), indent, true, self.ctx)?;
                }
                None if comment(whole).is_some() && trim(self.rest_of_line()) != "%" => {
                    self.skip_line();
                    return Ok(());
                }
                None => self.table.push_cell(whole, indent, false, self.ctx)?,
            }
            indent += whole.chars().count();
            self.rest = &start[whole.len()..];
        }
    }

    /// The quoted text that comes next, if any, with its quotes. Its lines are counted, but it is not passed.
    fn quoted(&mut self) -> Result<Option<&'a str>> {
        let mut length = 0;
        while self.rest[length..].starts_with('"') {
            length += 2 + self.rest[length + 1..].find('"').ok_or_else(|| fault(self.line, NOT_CLOSED))?;
        }
        if length == 0 {
            return Ok(None);
        }
        let (first, quoted) = (self.line, &self.rest[..length]);
        for line in quoted[..length - 1].split('\n').skip(1) {
            self.line += 1;
            let numbers = self.separator.cut(line).filter(|cell| is_measure(cell)).count();
            let is_long = self.separator != Separator::Blanks && self.separator.cut(line).count() > 2;
            if numbers > usize::from(!is_long) {
                self.table.swallowing.get_or_insert(first);
            }
        }
        Ok(Some(quoted))
    }
}

/// The length of the unquoted cell with which `text` begins, where blanks are the separator.
fn word_length(text: &str, has_plain_blanks: bool) -> usize {
    let skipped = pair_length(text);
    let end_at = |test: fn(char) -> bool| text[skipped..].find(test).map_or(text.len(), |at| skipped + at);
    let end = end_at(is_blank);
    if !has_plain_blanks || !text[end..].starts_with(|c: char| !c.is_ascii()) {
        return end;
    }
    let grouped = end_at(|c| c.is_ascii_whitespace());
    if is_measure(&text[..grouped]) { grouped } else { end }
}

/// The length of the pair in brackets with which `text` begins, or 0.
fn pair_length(text: &str) -> usize {
    let Some(close) = text.bytes().next().and_then(closer) else { return 0 };
    let mut inside = text.bytes().take(MAX_PAIR).take_while(|byte| !b"\n\"".contains(byte));
    let end = inside.position(|byte| char::from(byte) == close);
    end.filter(|&end| text[..end].matches([',', ';', '\t', '|']).count() <= 1).map_or(0, |end| end + 1)
}

/// Whether `line` only rules off the rows of a table typed in Markdown or the like.
fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+:| ".contains(&byte)) && (line.contains("---") || line.contains("==="))
}
