//! A string that a variable is adding to. It has room to spare, so that `s += t` takes the time of `t` alone.
//!
//! Only a variable holds one, while a program runs. Whatever reads the variable gets a plain string.

use std::sync::{Arc, OnceLock};

use super::show;
use crate::base::Context;
use crate::lang::error::Result;
use crate::lang::limits;

#[derive(Clone)]
#[allow(unnameable_types, reason = "it is no part of the interface")]
pub struct Growing {
    text: String,
    characters: usize,
    /// The text as a value, if it has been read since it last changed.
    settled: OnceLock<Arc<str>>,
}

impl Growing {
    /// A shorter string is simply copied.
    pub(in crate::lang) const LEAST_BYTES: usize = 64;

    pub(in crate::lang) fn new(text: &str) -> Self {
        Self { text: text.into(), characters: text.chars().count(), settled: OnceLock::new() }
    }

    #[inline]
    pub(in crate::lang) fn push(&mut self, more: &str, ctx: &Context) -> Result<()> {
        let length = self.text.len() + more.len();
        if length > self.text.capacity().min(limits::STRING_BYTES) {
            show::ensure_room(length as f64, ctx)?;
        }
        self.text.push_str(more);
        self.characters += if more.is_ascii() { more.len() } else { more.chars().count() };
        if self.is_settled() {
            self.settled.take();
        }
        Ok(())
    }

    pub(in crate::lang) fn characters(&self) -> usize {
        self.characters
    }

    pub(in crate::lang) fn text(&self) -> &str {
        &self.text
    }

    pub(in crate::lang) fn is_settled(&self) -> bool {
        self.settled.get().is_some()
    }

    pub(in crate::lang) fn settled(&self) -> Arc<str> {
        self.settled.get_or_init(|| self.text[..].into()).clone()
    }
}
