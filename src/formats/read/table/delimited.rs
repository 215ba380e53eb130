//! Delimited text as a table.
//!
//! This is RFC 4180's CSV with what people add to it: comments, blanks around quotes, runs of blanks as the separator,
//! and pairs such as `(1, 2)` left unquoted.

use super::Table;
use super::separator::{Separator, closer};
use crate::base::Context;
use crate::formats::read::guard::GUARD;
use crate::formats::read::unit::is_measure;
use crate::formats::read::{Result, comment, fault, is_blank, is_error_value, trim};

/// The most bytes in an unquoted pair such as `(1, 2)`.
const MAX_PAIR: usize = 80;

impl Table {
    pub fn parse(text: &str, ctx: &Context) -> Result<Self> {
        Self::cut(text, Separator::declared(text).unwrap_or_else(|| Separator::of(text)), ctx)
    }

    pub fn cut(text: &str, separator: Separator, ctx: &Context) -> Result<Self> {
        let table = Self { separator: Some(separator), text: String::with_capacity(text.len()), ..Self::default() };
        let mut cutter = Cutter { table, separator, has_remarks: text.contains(" #"), rest: text, line: 1, ctx };
        if Separator::declared(text).is_some() {
            cutter.take_line();
        }
        while !cutter.rest.is_empty() {
            ctx.check()?;
            cutter.row()?;
        }
        Ok(cutter.table)
    }

    /// Refuses a quoted cell that runs over what look like further rows, as it does between two ditto marks.
    pub fn ensure_quotes_closed(&self) -> Result<()> {
        self.swallowing.map_or(Ok(()), |line| Err(fault(line, "a quotation mark is not closed")))
    }
}

struct Cutter<'a> {
    table: Table,
    separator: Separator,
    /// Whether any line may end in a comment.
    has_remarks: bool,
    /// The text after the current line.
    rest: &'a str,
    /// The number of the line with which `rest` begins.
    line: usize,
    ctx: &'a Context,
}

impl<'a> Cutter<'a> {
    fn take_line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        (self.rest, self.line) = (rest, self.line + 1);
        line
    }

    fn row(&mut self) -> Result<()> {
        let (number, line) = (self.line, self.take_line());
        if let Some(remark) = comment(line) {
            for cell in self.separator.cut(remark) {
                self.table.push(cell.trim_matches('"'), self.ctx)?;
            }
            self.table.end_span(number, true);
        } else if !is_rule(line) {
            match self.separator {
                Separator::Mark(mark) => self.marked_cells(line, mark)?,
                Separator::Blanks => self.spaced_cells(line)?,
            }
            self.table.end_row(number);
        }
        Ok(())
    }

    fn marked_cells(&mut self, mut line: &'a str, mark: u8) -> Result<()> {
        let end_of = |text: &str, from: usize| {
            text.as_bytes()[from..].iter().position(|&byte| byte == mark).map_or(text.len(), |at| from + at)
        };
        loop {
            line = line.trim_start_matches(|c: char| is_blank(c) && c != char::from(mark));
            let end = if let Some(inside) = line.strip_prefix('"') {
                let content;
                (content, line) = self.quoted(inside)?;
                let end = end_of(line, 0);
                let cell = content + line[..end].trim_end_matches(is_blank);
                self.table.push_cell(if cell.starts_with(GUARD) { &cell } else { trim(&cell) }, 0, true, self.ctx)?;
                end
            } else {
                let end = end_of(line, pair_length(line));
                let cell = trim(&line[..end]);
                if let Some((number, _)) =
                    self.has_remarks.then(|| cell.split_once(" #")).flatten().filter(|(it, _)| is_measure(trim(it)))
                {
                    return self.table.push(number, self.ctx);
                }
                self.table.push_cell(cell, 0, false, self.ctx)?;
                end
            };
            let Some(rest) = line.get(end + 1..) else { return Ok(()) };
            line = rest;
        }
    }

    fn spaced_cells(&mut self, mut line: &'a str) -> Result<()> {
        // Where plain blanks separate the cells, the others may group the digits of a number.
        let has_plain_blanks = trim(line).contains([' ', '\t']);
        let mut indent = 0;
        loop {
            let start = line.trim_start_matches(is_blank);
            indent += line[..line.len() - start.len()].chars().count();
            if start.is_empty() || start.starts_with('#') && !is_error_value(start) {
                return Ok(());
            } else if let Some(inside) = start.strip_prefix('"') {
                let content;
                (content, line) = self.quoted(inside)?;
                self.table.push_cell(trim(&content), indent, true, self.ctx)?;
                indent += content.chars().count() + 2;
                continue;
            }
            let skipped = pair_length(start);
            let end_at =
                |test: &dyn Fn(char) -> bool| start[skipped..].find(test).map_or(start.len(), |at| skipped + at);
            let mut end = end_at(&is_blank);
            if has_plain_blanks && start[end..].starts_with(|c: char| !c.is_ascii()) {
                let word = &start[..end_at(&|c| c.is_ascii_whitespace())];
                end = if is_measure(word) { word.len() } else { end };
            }
            self.table.push_cell(&start[..end], indent, false, self.ctx)?;
            indent += start[..end].chars().count();
            line = &start[end..];
        }
    }

    /// The content of the quoted cell that goes on with `line`, and the rest of the line on which it ends.
    fn quoted(&mut self, mut line: &'a str) -> Result<(String, &'a str)> {
        let (first, mut content) = (self.line - 1, String::new());
        loop {
            match line.split_once('"') {
                Some((inside, rest)) => {
                    content += inside;
                    let Some(rest) = rest.strip_prefix('"') else { return Ok((content, rest)) };
                    content.push('"');
                    line = rest;
                }
                None if self.rest.is_empty() => return Err(fault(first, "a quotation mark is not closed")),
                None => {
                    content.extend([line, "\n"]);
                    line = self.take_line();
                    let cells = || self.separator.cut(line.split('"').next().unwrap_or(line));
                    if self.separator != Separator::Blanks && cells().count() > 2 && cells().any(is_measure)
                        || cells().filter(|cell| is_measure(cell)).count() > 1
                    {
                        self.table.swallowing.get_or_insert(first);
                    }
                }
            }
        }
    }
}

/// The length of the pair in brackets with which `text` begins, or 0.
fn pair_length(text: &str) -> usize {
    let Some(close) = text.bytes().next().and_then(closer) else { return 0 };
    let end = text.bytes().take(MAX_PAIR).position(|byte| char::from(byte) == close);
    end.filter(|&end| text[..end].matches([',', ';', '\t', '|']).count() <= 1).map_or(0, |end| end + 1)
}

/// Whether `line` only rules off the rows of a table typed in Markdown or the like.
fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+:| ".contains(&byte)) && (line.contains("---") || line.contains("==="))
}
