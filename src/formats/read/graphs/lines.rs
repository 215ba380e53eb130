//! The lines of a file of graphs, and what parts them into blocks.

use crate::base::Context;
use crate::formats::read::header::is_heading;
use crate::formats::read::{Result, comment, is_blank, pace, trim, without_remark};

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    /// Without the quotes and the empty cells that a spreadsheet puts around a single value.
    pub text: &'a str,
    /// Whether it ended in a semicolon.
    pub is_closed: bool,
    pub above: Above,
}

/// What stands between a line and the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Above {
    Nothing,
    Blank,
    Comment,
    /// A comment that announces a graph.
    Heading,
}

pub fn of<'a>(text: &'a str, ctx: &Context) -> Result<Vec<Line<'a>>> {
    let (mut lines, mut above) = (Vec::new(), Above::Nothing);
    for (number, whole) in (1..).zip(text.lines().map(trim)) {
        pace(lines.len(), ctx)?;
        let bare = whole.trim_end_matches(|c: char| is_blank(c) || ",;".contains(c));
        let inside =
            bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inside| !inside.contains('"'));
        // In incremental sparse6, a lone semicolon repeats a graph.
        let text = if whole == ";" { whole } else { inside.unwrap_or(bare) };
        above = match comment(text) {
            _ if matches!(text, "" | ">>graph6<<" | ">>sparse6<<") || number == 1 && text.starts_with("sep=") => {
                above.max(Above::Blank)
            }
            Some(remark) => above.max(if is_heading(remark) { Above::Heading } else { Above::Comment }),
            None => {
                lines.push(Line { number, text, is_closed: whole.ends_with(';'), above });
                Above::Nothing
            }
        };
    }
    Ok(lines)
}

/// The pieces of `text` between separators, up to a comment.
pub fn fields(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_separator = |c: char| is_blank(c) || ",;|\"".contains(c);
    without_remark(text).split(is_separator).filter(|field| !field.is_empty())
}

/// The whole numbers that a line consists of.
pub fn counts(text: &str) -> Option<Vec<usize>> {
    fields(text).map(|field| field.parse().ok()).collect()
}
