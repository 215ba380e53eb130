//! Program text, and places in it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::limits;
use crate::base::text;

/// Every source of a session, by its [`SourceId`]. A copy shares them, so its cost does not grow with the session.
pub(super) type Sources = rpds::VectorSync<Source>;

/// The text of a program, with the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: String,
    pub(super) text: Arc<str>,
    pub(super) path: Option<PathBuf>,
}

impl Source {
    /// Text that is not in a file. Its imports are relative to the working directory.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self { name: name.into(), text: text.strip_prefix('\u{feff}').unwrap_or(text).into(), path: None }
    }

    /// The text of the program.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte, from 0.
    pub(super) fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.matches('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count())
    }

    /// The script at `path`.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self { path: Some(path.to_owned()), ..Self::read(path.display().to_string(), File::open(path)?)? })
    }

    /// The script that `reader` yields.
    pub fn read(name: impl Into<String>, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)? > limits::SOURCE_BYTES {
            return Err(io::Error::other(format!("it is past the limit of {} bytes", limits::SOURCE_BYTES)));
        }
        Ok(Self::new(name, &text::decode(&bytes, encoding_rs::UTF_8)?.0))
    }
}

/// The position of a source among those that a session has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceId(pub u32);

impl SourceId {
    /// Text that the user does not see, such as the standard library. Its errors point at the user's call instead.
    pub const HIDDEN: Self = Self(u32::MAX);
}

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(source: SourceId, start: usize, end: usize) -> Self {
        Self { source, start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { end: last.end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_hidden(self) -> bool {
        self.source == SourceId::HIDDEN
    }
}
