//! One pass over the text before the grammar sees it. It checks that quotes and brackets close and are not nested too
//! deeply, and blanks the comments and the line breaks that do not end a statement. Every byte keeps its offset.

use super::too_deep;
use crate::lang::error::{Error, Result};
use crate::lang::limits;
use crate::lang::source::{SourceId, Span};

struct Bracket {
    at: usize,
    closer: u8,
    /// Braces are taken for a block unless they open a graph or show a colon.
    is_block: bool,
    breaks: Vec<usize>,
}

pub fn flatten(text: &str, source: SourceId) -> Result<String> {
    let span = |at: usize| Span::new(source, at, at + 1);
    let mut bytes = text.as_bytes().to_vec();
    let mut open: Vec<Bracket> = Vec::new();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'#' => {
                let length = text[at..].find('\n').unwrap_or(text.len() - at);
                bytes[at..at + length].fill(b' ');
            }
            b'"' | b'\'' => {
                let unclosed = || Error::new("this string has no closing quote on its line").at(span(at));
                at = closing_quote(&bytes, at).ok_or_else(unclosed)?;
            }
            b'(' | b'[' | b'{' if open.len() == limits::NESTING => return Err(too_deep(span(at))),
            b'(' => open.push(Bracket { at, closer: b')', is_block: false, breaks: vec![] }),
            b'[' => open.push(Bracket { at, closer: b']', is_block: false, breaks: vec![] }),
            b'{' => open.push(Bracket { at, closer: b'}', is_block: !opens_graph(text, at), breaks: vec![] }),
            b')' | b']' | b'}' => {
                let Some(bracket) = open.pop() else {
                    return Err(Error::new(format!("this `{}` closes nothing", byte as char)).at(span(at)));
                };
                if bracket.closer != byte {
                    let error = Error::new(format!("expected `{}`, found `{}`", bracket.closer as char, byte as char));
                    return Err(error.at(span(at)).label(span(bracket.at), "to close this"));
                }
                if !bracket.is_block {
                    bracket.breaks.into_iter().for_each(|at| bytes[at] = b' ');
                }
            }
            b':' | b'\n' => match open.last_mut() {
                Some(bracket) if byte == b':' => bracket.is_block = false,
                Some(bracket) => bracket.breaks.push(at),
                None => {}
            },
            _ => {}
        }
        at += 1;
    }
    match open.last() {
        Some(bracket) => {
            Err(Error::new(format!("this `{}` is never closed", bytes[bracket.at] as char)).at(span(bracket.at)))
        }
        None => Ok(String::from_utf8(bytes)?),
    }
}

/// A line up to its comment.
pub fn without_comment(line: &str) -> &str {
    let (bytes, mut at) = (line.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'#' => return &line[..at],
            b'"' | b'\'' => at = closing_quote(bytes, at).unwrap_or(at),
            _ => {}
        }
        at += 1;
    }
    line
}

pub fn closing_quote(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' if bytes[start] == b'"' => at += 2,
            byte if byte == bytes[start] => return Some(at),
            _ => at += 1,
        }
    }
}

/// Whether the brace at `at` ends what the grammar calls `graph_start`.
fn opens_graph(text: &str, at: usize) -> bool {
    let Some(before) = text[..at].trim_end_matches(' ').strip_suffix("graph") else { return false };
    let inside = text[at + 1..].trim_start();
    let name = inside.starts_with(['"', '\'']).then(|| closing_quote(inside.as_bytes(), 0)).flatten();
    let after_name = &inside[name.map_or(0, |end| end + 1)..];
    let after_vertex = after_name.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
    !before.ends_with(|c: char| c.is_alphanumeric() || c == '_')
        && (text[..at].ends_with("graph") || after_vertex.starts_with("--"))
}
