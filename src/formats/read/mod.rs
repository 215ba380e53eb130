//! Graphs and lengths from files as people save them. Whatever has one reading is read; the rest is refused by line.

mod graphs;
mod header;
mod lengths;
mod number;
mod table;

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::Path;

pub use graphs::graphs;
pub use header::Kind;
pub use lengths::lengths;

use crate::base::text::Decoder;
use crate::base::{Context, EngineError};
use crate::graph::{Edge, Vertex};

/// The most bytes of text in a file.
const MAX_BYTES: usize = 128_000_000;
/// The most bytes in a line of a table or of an edge list.
const MAX_LINE_BYTES: usize = 1_000_000;
/// How many items are read between two looks at the memory budget.
const BATCH: usize = 256;

/// Why a file was not read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("line {line}: {problem}")]
    Line { line: usize, problem: String },
    #[error("it has no rows of two vertices and a length")]
    NoLengths,
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

type Result<T> = std::result::Result<T, ReadError>;

fn fault(line: usize, problem: impl Display) -> ReadError {
    ReadError::Line { line, problem: problem.to_string() }
}

/// The text of the file at `path`.
pub fn text(path: &Path, ctx: &Context) -> Result<String> {
    let file = File::open(path)?;
    ctx.ensure_memory(4.0 * file.metadata()?.len().min(MAX_BYTES as u64) as f64, || "this file".into())?;
    Ok(Decoder::new(file).accepting_legacy().into_string(MAX_BYTES)?)
}

/// A piece of the file, fit for a message.
fn quoted(text: &str) -> String {
    let mut start: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        start += "...";
    }
    format!("`{start}`")
}

/// `text` without the blanks around it, among them the invisible ones that pasting and joining files leave.
fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

/// The text of a line that is a comment, or the fence around a block pasted from Markdown.
fn comment(line: &str) -> Option<&str> {
    let line = trim(line);
    // A long line that begins like a fence may be graph6.
    let fence = line.strip_prefix("```").filter(|language| language.len() < 12);
    fence.or_else(|| ["#", "%", "//"].iter().find_map(|mark| line.strip_prefix(mark)))
}

/// Stops the reading of item number `count` if the user asks to, or if memory runs short.
fn pace(count: usize, ctx: &Context) -> Result<()> {
    if count % BATCH == BATCH - 1 {
        ctx.ensure_memory(256.0 * count as f64, || format!("a file of over {count} items"))?;
    }
    Ok(ctx.check()?)
}

/// Two vertices, numbered as the file numbers them.
#[derive(Clone, Copy)]
struct Pair {
    line: usize,
    ends: [Vertex; 2],
}

impl Pair {
    fn edge(self, shift: Vertex) -> Result<Edge> {
        let [a, b] = self.ends;
        if a == b {
            return Err(fault(self.line, format!("an edge joins two different vertices, but both ends are {a}")));
        }
        let shifted = |end: Vertex| {
            end.checked_add(shift)
                .ok_or_else(|| fault(self.line, format!("the vertex {end} is too large to shift by 1")))
        };
        Edge::new(shifted(a)?, shifted(b)?).map_err(|problem| fault(self.line, problem))
    }
}

/// What to add to the vertices of a file so that none is 0. The user is told of it.
fn shift(pairs: &[Pair], ctx: &Context) -> Vertex {
    let Some(Pair { line, .. }) = pairs.iter().find(|pair| pair.ends.contains(&0)) else { return 0 };
    ctx.notice(&format!("note: the file counts vertices from 0 (line {line}), so 1 is added to each"));
    1
}
