//! JSON as nested data. Each value is taken as its raw text, so no number is rounded and each item knows its line.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::literal::{self, Form, Item, ensure_shallow};
use super::{Result, fault, pace};
use crate::base::Context;

/// The bytes from which a list or a map is worth a look at the memory budget.
const LARGE: usize = 1 << 20;

/// The list or the map that `text` is as JSON, or else the values that it has in another syntax of nested data.
pub fn document<'a>(text: &'a str, ctx: &'a Context) -> Result<Option<Vec<Item<'a>>>> {
    match text.trim_start().starts_with(['[', '{']).then(|| serde_json::from_str(text)) {
        Some(Ok(value)) => Ok(Some(vec![Walk { text, counted: 0, line: 1, items: 0, ctx }.item(value, 0)?])),
        _ => literal::document(text, ctx),
    }
}

/// Visits the values of a text in their order.
struct Walk<'a, 'b> {
    text: &'a str,
    /// How much of the text has had its lines counted.
    counted: usize,
    line: usize,
    items: usize,
    ctx: &'b Context,
}

impl<'a> Walk<'a, '_> {
    fn item(&mut self, value: &'a RawValue, depth: usize) -> Result<Item<'a>> {
        let raw = value.get();
        let start = raw.as_ptr().addr() - self.text.as_ptr().addr();
        self.line += self.text[self.counted..start].matches('\n').count();
        (self.counted, self.items) = (start, self.items + 1);
        pace(self.items, self.ctx)?;
        let line = self.line;
        let malformed = |_| fault(line, "a string has an escape that is no character");
        if raw.starts_with(['[', '{']) {
            ensure_shallow(depth, line)?;
            // A list of single digits takes eight times its text, and may double as it grows.
            if raw.len() > LARGE {
                self.ctx.ensure_memory(16.0 * raw.len() as f64, || "the values of this file".into())?;
            }
        }
        let form = match raw.as_bytes()[0] {
            b'[' => {
                let values: Vec<&RawValue> = serde_json::from_str(raw).map_err(malformed)?;
                let items = values.into_iter().map(|value| self.item(value, depth + 1)).collect::<Result<_>>()?;
                Form::Group { head: "", open: '[', items }
            }
            b'{' => {
                let Entries(entries) = serde_json::from_str(raw).map_err(malformed)?;
                let items = entries.into_iter().map(|entry| self.entry(entry, depth + 1)).collect::<Result<_>>()?;
                Form::Group { head: "", open: '{', items }
            }
            b'"' if raw.contains('\\') => Form::Text(serde_json::from_str::<String>(raw).map_err(malformed)?.into()),
            b'"' => Form::Text(raw[1..raw.len() - 1].into()),
            _ => Form::Word(raw.into()),
        };
        Ok(Item { line, form })
    }

    fn entry(&mut self, (key, value): (&'a RawValue, &'a RawValue), depth: usize) -> Result<Item<'a>> {
        let key = self.item(key, depth)?;
        Ok(Item { line: key.line, form: Form::Entry(Box::new([key, self.item(value, depth)?])) })
    }
}

/// The entries of a map in their order. A repeated key stays, since it may give a pair a second length.
struct Entries<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
