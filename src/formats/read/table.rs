//! Delimited text as rows of cells. The separator is the one that a `sep=` line names, or else the one that cuts the
//! first lines into the most rows of numbers.

use super::number::looks_numeric;
use super::{MAX_LINE_BYTES, Result, comment, fault, pace, trim};
use crate::base::Context;

/// Stands for any run of blanks.
pub const BLANKS: u8 = b' ';
const SEPARATORS: [u8; 5] = [b';', b',', b'\t', b'|', BLANKS];
/// How many lines are tried with each separator.
const SAMPLE: usize = 200;

pub struct Table {
    pub separator: u8,
    /// The rows that are not blank.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: usize,
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
    pub is_comment: bool,
}

impl Row {
    /// The cell in `column`, which must hold `what`.
    pub fn cell(&self, column: usize, what: &str) -> Result<&str> {
        let cell = self.cells.get(column).filter(|cell| !cell.is_empty());
        Ok(cell.ok_or_else(|| fault(self.line, format!("column {} should hold {what}, but is empty", column + 1)))?)
    }

    /// The first column that is not empty.
    pub fn margin(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }

    /// How many cells of a row that is no comment hold numbers.
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| !self.is_comment && looks_numeric(cell)).count()
    }
}

impl Table {
    /// The table in `text`, whose rows of data hold at least `width` numbers.
    pub fn parse(text: &str, width: usize, ctx: &Context) -> Result<Self> {
        let separator = declared(text).unwrap_or_else(|| likeliest(text, width));
        let tidied = tidy(text, separator, ctx)?;
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(tidied.as_bytes());
        let (mut rows, mut record, mut line, mut start) = (Vec::new(), csv::StringRecord::new(), 1, 0);
        while reader.read_record(&mut record).map_err(|problem| fault(line, problem))? {
            pace(rows.len(), ctx)?;
            let end = reader.position().byte() as usize;
            let raw = tidied[start..end].trim_start_matches('\n');
            line += end - start - raw.len();
            // A quote left open would swallow the rows after it.
            if raw.len() > MAX_LINE_BYTES || raw.lines().skip(1).any(|next| numbers_in(next, separator) >= width) {
                return Err(fault(line, "a quotation mark is not closed"));
            }
            let used = record.len() - record.iter().rev().take_while(|cell| trim(cell).is_empty()).count();
            ctx.ensure_memory(64.0 * used as f64, || format!("a row of {used} cells"))?;
            let mut cells: Vec<String> = record.iter().take(used).map(|cell| trim(cell).into()).collect();
            if let Some(first) = cells.first_mut() {
                let remark = comment(first).map(|remark| trim(remark).to_owned());
                let is_comment = remark.is_some() && !is_error_value(first, &record);
                *first = remark.filter(|_| is_comment).unwrap_or(std::mem::take(first));
                rows.push(Row { line, cells, is_comment });
            }
            (line, start) = (line + raw.matches('\n').count(), end);
        }
        Ok(Self { separator, rows })
    }
}

/// Whether a row begins with a spreadsheet's error value, such as `#REF!`, which must not pass for a comment.
fn is_error_value(first: &str, record: &csv::StringRecord) -> bool {
    record.len() > 1 && (first == "#N/A" || first.ends_with(['!', '?']) && !first.contains(char::is_lowercase))
}

fn declared(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches(['"', ' ']).as_bytes() {
        [start @ .., separator] if start.eq_ignore_ascii_case(b"sep=") => Some(*separator),
        _ => None,
    }
    .filter(|separator| SEPARATORS.contains(separator) || *separator == b':')
}

fn numbers_in(line: &str, separator: u8) -> usize {
    let cells = line.split(|c: char| c == char::from(separator) || separator == BLANKS && c.is_whitespace());
    cells.map(|cell| trim(trim(cell).trim_matches('"'))).filter(|cell| is_whole_cell(cell)).count()
}

/// Whether `cell` is a number, and not one with another separator stuck to it.
fn is_whole_cell(cell: &str) -> bool {
    looks_numeric(cell) && !cell.ends_with(',')
}

fn likeliest(text: &str, width: usize) -> u8 {
    let sample = || text.lines().filter(|line| comment(line).is_none() && !trim(line).is_empty()).take(SAMPLE);
    let score = |&separator: &u8| {
        let full = sample().filter(|line| numbers_in(line, separator) >= width).count();
        (full, sample().filter(|line| separator != BLANKS && line.contains(char::from(separator))).count())
    };
    SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(b',')
}

/// The same lines as strict CSV: no blanks before a quote, no quotes in comments, and no comments after numbers.
fn tidy(text: &str, separator: u8, ctx: &Context) -> Result<String> {
    let separator = char::from(separator);
    let (loose, tight) = (format!("{separator} \""), format!("{separator}\""));
    let mut tidied = String::with_capacity(text.len() + 1);
    for (number, line) in (1..).zip(text.lines()) {
        ctx.check()?;
        if line.len() > MAX_LINE_BYTES {
            return Err(fault(number, format!("it is past the limit of {MAX_LINE_BYTES} bytes")));
        }
        let line = match (comment(line), line.split_once(" #")) {
            (Some(remark), _) => format!("#{}", remark.trim_start_matches([' ', '#']).replace('"', "")),
            (_, Some((data, _))) if !data.contains('"') && data.trim_end().ends_with(|c: char| c.is_ascii_digit()) => {
                data.into()
            }
            _ => line.trim_start_matches(' ').replace(&loose, &tight),
        };
        tidied += &if separator == ' ' { line.split_whitespace().collect::<Vec<_>>().join(" ") } else { line };
        tidied.push('\n');
    }
    Ok(tidied)
}
