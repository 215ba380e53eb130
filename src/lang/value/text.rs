//! Strings. The length of one, a character of it, and adding to it take a time that does not grow with it.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::show;
use crate::base::Context;
use crate::lang::error::Result;

/// A string of fewer bytes has no room to spare and no index.
const SHORT_BYTES: usize = 64;
/// The characters from one entry of an index to the next.
const STRIDE: usize = 16;

/// A string, which reads as a `str`. Its clones share their bytes.
#[derive(Clone)]
pub struct Text(Form);

#[derive(Clone)]
enum Form {
    Short(Arc<str>),
    Long(Arc<Long>),
}

struct Long {
    text: String,
    characters: usize,
    /// The byte at which every [`STRIDE`]th character starts, once a character has been asked for.
    index: OnceLock<Vec<usize>>,
}

impl Long {
    #[inline]
    fn push(&mut self, more: &str) {
        if let Some(index) = self.index.get_mut() {
            let until_entry = index.len() * STRIDE - self.characters;
            let entries = more.char_indices().skip(until_entry).step_by(STRIDE);
            index.extend(entries.map(|(byte, _)| self.text.len() + byte));
        }
        self.text.push_str(more);
        self.characters += if more.is_ascii() { more.len() } else { more.chars().count() };
    }

    fn character(&self, position: usize) -> Option<char> {
        if self.characters == self.text.len() {
            return self.text.as_bytes().get(position).map(|&byte| byte.into());
        }
        let index = self.index.get_or_init(|| self.text.char_indices().step_by(STRIDE).map(|(byte, _)| byte).collect());
        let start = *index.get(position / STRIDE)?;
        self.text[start..].chars().nth(position % STRIDE)
    }
}

impl Text {
    /// The number of characters.
    pub(in crate::lang) fn characters(&self) -> usize {
        match &self.0 {
            Form::Short(text) => text.chars().count(),
            Form::Long(long) => long.characters,
        }
    }

    /// The character at `position`, counted from 0.
    pub(in crate::lang) fn character(&self, position: usize) -> Option<char> {
        match &self.0 {
            Form::Short(text) => text.chars().nth(position),
            Form::Long(long) => long.character(position),
        }
    }

    /// Adds `more` at the end, in place if nothing shares the string. Gives the number of bytes written.
    #[inline]
    pub(in crate::lang) fn push(&mut self, more: &str, ctx: &Context) -> Result<usize> {
        let length = self.len() + more.len();
        if let Form::Long(long) = &mut self.0
            && let Some(long) = Arc::get_mut(long)
        {
            show::make_room(&mut long.text, more.len(), ctx)?;
            long.push(more);
            return Ok(more.len());
        }
        show::ensure_room(length as f64, ctx)?;
        *self = joined(self, more);
        Ok(length)
    }
}

/// Two strings as one. A short one is put together on the stack, which saves an allocation.
fn joined(a: &str, b: &str) -> Text {
    let mut buffer = [0; SHORT_BYTES];
    let Some(short) = buffer.get_mut(..a.len() + b.len()) else { return [a, b].concat().into() };
    short[..a.len()].copy_from_slice(a.as_bytes());
    short[a.len()..].copy_from_slice(b.as_bytes());
    std::str::from_utf8(short).expect("both parts are text").into()
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        if text.len() < SHORT_BYTES { Self(Form::Short(text.into())) } else { text.to_owned().into() }
    }
}

impl From<String> for Text {
    fn from(mut text: String) -> Self {
        if text.len() < SHORT_BYTES {
            return Self(Form::Short(text.into()));
        }
        text.shrink_to_fit();
        Self(Form::Long(Arc::new(Long { characters: text.chars().count(), text, index: OnceLock::new() })))
    }
}

impl From<char> for Text {
    fn from(character: char) -> Self {
        Self::from(&*character.encode_utf8(&mut [0; 4]))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Form::Short(text) => text,
            Form::Long(long) => &long.text,
        }
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        str::cmp(self, other)
    }
}

impl Hash for Text {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        str::hash(self, state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, f)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
