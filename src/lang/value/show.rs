//! Values as source text. Everything is written piece by piece, so a huge value is never held as text.

use std::fmt::{self, Display, Write as _};
use std::io;

use super::{Value, terms_of};
use crate::base::{Context, quote};
use crate::lang::error::{Error, Result};
use crate::lang::limits;

/// Writes source that reads back equal. Strings are quoted.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(n) => n.fmt(f),
            Self::Rational(r) => r.fmt(f),
            Self::Root(root) => root.fmt(f),
            Self::String(text) => quote::write(text, |_| false, f),
            Self::List(list) => sequence(f, ["[", "]"], list.iter(), |f, item| item.fmt(f)),
            Self::Map(map) => sequence(f, ["{", "}"], map.iter(), |f, (key, value)| write!(f, "{key}: {value}")),
            Self::Vertex(vertex) => vertex.fmt(f),
            Self::Edge(edge) => edge.fmt(f),
            Self::Graph(graph) => graph.fmt(f),
            Self::Poly(p) => match terms_of(p) {
                Some(p) => p.fmt(f),
                None => f.write_str("<polynomial with too many terms to hold>"),
            },
            Self::Tree(tree) => tree.fmt(f),
            Self::Function(function) => function.fmt(f),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

pub fn sequence<T>(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        write(f, item)?;
    }
    f.write_str(close)
}

/// A value as `print` shows it: as source, but a string without its quotes.
pub struct Plain<'a>(pub &'a Value);

impl Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::String(text) => f.write_str(text),
            other => other.fmt(f),
        }
    }
}

struct Sink<F>(F, Option<Error>);

impl<F: FnMut(&str) -> Result<()>> fmt::Write for Sink<F> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        (self.0)(piece).map_err(|error| {
            self.1 = Some(error);
            fmt::Error
        })
    }
}

/// Hands `text` to `take` in pieces, until that fails.
fn pieces(text: impl Display, take: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let mut sink = Sink(take, None);
    write!(sink, "{text}").map_err(|fault| sink.1.unwrap_or_else(|| fault.into()))
}

/// Writes `text` to `out`, unless the user asks to stop.
pub fn stream(text: impl Display, out: &mut dyn io::Write, ctx: &Context) -> Result<()> {
    pieces(text, |piece| {
        ctx.check()?;
        out.write_all(piece.as_bytes()).map_err(Error::output)
    })
}

/// Fails unless a string of `bytes` is within the limit and the memory budget.
#[inline]
pub fn ensure_room(bytes: f64, ctx: &Context) -> Result<()> {
    if bytes < 1e3 {
        return Ok(());
    } else if bytes > limits::STRING_BYTES as f64 {
        return Err(Error::limit("the length of this string", format!("{} bytes", limits::STRING_BYTES)));
    }
    Ok(ctx.ensure_memory(2.0 * bytes, || "this string".into())?)
}

/// Makes room for `more` bytes in `string`, within the limit and the memory budget.
#[inline]
pub fn make_room(string: &mut String, more: usize, ctx: &Context) -> Result<()> {
    let length = string.len() + more;
    if length > string.capacity().min(limits::STRING_BYTES) {
        ensure_room(length as f64, ctx)?;
        string.reserve(more);
    }
    Ok(())
}

/// `text` as a string, within the limit on strings and the memory budget.
pub fn to_string(text: impl Display, ctx: &Context) -> Result<String> {
    let mut string = String::new();
    pieces(text, |piece| {
        ctx.check()?;
        make_room(&mut string, piece.len(), ctx)?;
        string.push_str(piece);
        Ok(())
    })?;
    Ok(string)
}

/// The digits of a word, without the cost of a formatter.
pub fn digits(word: i64) -> Value {
    let (mut buffer, mut start, mut rest) = ([b'-'; 20], 20, word.unsigned_abs());
    while rest > 0 || start == buffer.len() {
        start -= 1;
        (buffer[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    std::str::from_utf8(&buffer[start - usize::from(word < 0)..]).expect("digits are text").into()
}

/// The first `room` characters of `text`, and whether they are all of it. The rest is never written.
pub fn start_of(text: impl Display, mut room: usize) -> (String, bool) {
    let mut start = String::new();
    let outcome = pieces(text, |piece| {
        piece.chars().try_for_each(|character| {
            room = room.checked_sub(1).ok_or(fmt::Error)?;
            start.push(character);
            Ok(())
        })
    });
    (start, outcome.is_ok())
}
