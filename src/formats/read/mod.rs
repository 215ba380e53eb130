//! Graphs, lengths, points and tables from files as people save them.
//!
//! A reading must account for every cell of every row of data. If exactly one does, it is taken. Otherwise the file is
//! refused with a line and the argument that would settle it. Whatever is passed over and could be data gets a note.

mod account;
mod columns;
mod converter;
mod description;
mod doubt;
mod file;
mod graphml;
mod graphs;
pub mod guard;
mod header;
mod json;
mod lengths;
pub mod literal;
mod matrix;
mod naming;
mod network;
pub mod number;
mod options;
mod points;
mod quoted_names;
mod table;
mod unit;
pub mod values;
mod workbook;
mod xml;
mod xyz;

use std::fmt::Display;
use std::io;

pub use description::describe;
pub use file::{File, MAX_BYTES};
pub use graphs::graphs;
pub use lengths::lengths;
pub use number::MAX_DIGITS;
pub use quoted_names::TYPED;
pub use unit::{Kind, Scale};

pub use options::{Choice, GROUP, Layout, Names, Options};
pub use points::{Placement, points};

use crate::base::{Context, EngineError};
use crate::graph::{Graph, Vertex};
use crate::vertex::Numbering;
use account::Account;
use naming::Naming;

/// How many items are read between two looks at the memory budget.
const BATCH: usize = 1 << 16;

/// Why a file was not read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// The file is of a known layout, and has a fault.
    #[error("line {line}: {problem}")]
    Line { line: usize, problem: String },
    /// The file is of no layout that holds what was asked for.
    #[error("line {line}: {problem}")]
    Layout { line: usize, problem: String },
    #[error("it has no rows of {0}")]
    NoRows(&'static str),
    /// A fault that lies on no line.
    #[error("{0}")]
    File(String),
    #[error("sheet {sheet}, {fault}")]
    Sheet { sheet: String, fault: Box<ReadError> },
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

type Result<T> = std::result::Result<T, ReadError>;

/// What a file holds, with what the user should be told about it.
#[derive(Debug)]
pub struct Reading<T> {
    pub value: T,
    pub notes: Vec<String>,
    /// That of its numbers, if the file states one.
    pub unit: Option<Scale>,
    naming: Naming,
    account: Account,
}

impl<T> Reading<T> {
    fn new(value: T, naming: Naming, notes: Vec<String>) -> Self {
        Self { value, notes, unit: None, naming, account: Account::default() }
    }

    fn map<U>(self, change: impl FnOnce(T) -> U) -> Reading<U> {
        let Self { value, notes, unit, naming, account } = self;
        Reading { value: change(value), notes, unit, naming, account }
    }

    /// The same, with its layout in words and the `format` that asks for it, unless it has those already.
    fn laid_out(mut self, layout: &'static str, format: Option<Layout>) -> Self {
        if self.account.layout.is_empty() {
            self.account = Account::of(layout, format);
        }
        self
    }
}

/// What the file calls each vertex, whether it holds lengths, points or graphs.
pub fn names(file: &File, options: &Options, ctx: &Context) -> Result<Names> {
    if let Some(text) = file.molecule() {
        return Ok(xyz::molecule(text, ctx)?.elements);
    }
    let of_lengths = || {
        let lengths = lengths::measured(file, None, options, ctx)?.value.lengths;
        Ok(own_names(lengths.iter().flat_map(|(edge, _)| <[_; 2]>::from(edge.ends()))))
    };
    let of_points =
        || Ok(own_names(points(file, options, ctx)?.value.placements.iter().flatten().map(|point| point.0)));
    let of_graphs = || Ok(own_names(graphs(file, options, ctx)?.value.iter().flat_map(Graph::vertices).copied()));
    let mut faults: Vec<ReadError> = Vec::new();
    for read in [&of_lengths as &dyn Fn() -> Result<Names>, &of_points, &of_graphs] {
        match read() {
            Err(ReadError::Engine(fault)) => return Err(fault.into()),
            Err(fault) => faults.push(fault),
            names => return names,
        }
    }
    Err(faults.swap_remove(faults.iter().position(|fault| !fault.is_other_layout()).unwrap_or(0)))
}

fn own_names(vertices: impl Iterator<Item = Vertex>) -> Names {
    Numbering::of(vertices).vertices().iter().map(|&vertex| (vertex, vertex.text().into())).collect()
}

impl ReadError {
    /// Whether the file holds something else than was asked for, as opposed to a faulty form of it.
    fn is_other_layout(&self) -> bool {
        matches!(self, Self::Layout { .. } | Self::NoRows(_))
    }
}

fn fault(line: usize, problem: impl Display) -> ReadError {
    ReadError::Line { line, problem: problem.to_string() }
}

fn misfit(line: usize, problem: impl Display) -> ReadError {
    ReadError::Layout { line, problem: problem.to_string() }
}

/// A piece of the file, fit for a message.
fn quoted(text: &str) -> String {
    let mut start: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        start += "...";
    }
    format!("`{start}`")
}

/// The first few of `items`, for a message.
fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(5).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Notes that `lines` are passed over, if there are any.
fn note_lines(lines: &[usize], reason: &str, notes: &mut Vec<String>) {
    match lines {
        [] => {}
        [line] => notes.push(format!("line {line} is passed over: {reason}")),
        _ => notes.push(format!("lines {} are passed over: {reason}", listed(lines))),
    }
}

/// Whether `c` is blank, or one of the invisible characters that pasting and joining files leave.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

#[inline]
fn trim(text: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(is_blank)
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

fn has_letter(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// Whether `text` holds a word of two letters or more.
fn is_wordy(text: &str) -> bool {
    text.chars().zip(text.chars().skip(1)).any(|(a, b)| a.is_alphabetic() && b.is_alphabetic())
}

/// Whether `text` begins with a spreadsheet's error value, such as `#REF!`.
fn is_error_value(text: &str) -> bool {
    const VALUES: [&str; 9] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"];
    let is_translated = |cell: &str| cell.ends_with(['!', '?']) && cell[1..].starts_with(char::is_uppercase);
    let first = text.split([',', ';', '\t', '|', ' ']).next().unwrap_or(text);
    text.starts_with('#') && (VALUES.contains(&first) || is_translated(first) && !first.contains(char::is_lowercase))
}

/// The text of a line that is a comment, or the fence around a block pasted from Markdown.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(is_blank);
    // A long line that begins like a fence may be graph6.
    let fence = line.strip_prefix("```").filter(|language| language.len() < 12);
    let remark = fence.or_else(|| ["#", "%", "//"].iter().find_map(|mark| line.strip_prefix(mark)))?;
    (!is_error_value(line)).then(|| remark.trim_start_matches([' ', '#', '%']))
}

/// What begins a comment at the end of a line.
const REMARKS: [&str; 3] = [" #", " %", " //"];

/// A line up to the comment at its end. A lone `%` is a unit.
fn without_remark(line: &str) -> &str {
    let begins = |&(at, mark): &(usize, &str)| {
        let (before, rest) = line.split_at(at);
        let is_apart = before.ends_with(is_blank) || mark == "#" && before.ends_with(|c: char| c.is_ascii_digit());
        is_apart && rest != "%" && comment(rest).is_some()
    };
    line.match_indices(['#', '%', '/']).find(begins).map_or(line, |(at, _)| trim(&line[..at]))
}

/// Stops the reading of item number `count` if the user asks to, or if memory runs short.
#[inline]
fn pace(count: usize, ctx: &Context) -> Result<()> {
    if count % BATCH == BATCH - 1 {
        // A growing list doubles, and no item takes more than this many bytes.
        ctx.ensure_memory(128.0 * count as f64, || format!("a file of over {count} items"))?;
    }
    Ok(ctx.check()?)
}
