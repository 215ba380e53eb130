//! Running through items, and binding them to patterns.

use super::{Flow, Machine};
use crate::lang::Value;
use crate::lang::error::{At, Error, counted};
use crate::lang::syntax::ast::{Expr, Kind, Level, Operator, Pattern};
use crate::lang::value::{List, Map};

/// Names that are not those of vertices, for the first part of a pair and for the second.
const KEY_NAMES: [&str; 10] = ["e", "edge", "edges", "key", "pair", "bar", "link", "ends", "ij", "uv"];
const VALUE_NAMES: [&str; 16] = [
    "len", "length", "dist", "distance", "value", "val", "weight", "sq", "square", "squared", "d2", "l2", "stress",
    "omega", "residual", "err",
];

impl Machine<'_> {
    /// Binds `pattern` to each of `items` while `body` gives true. A range written in place is never made as a list.
    #[inline]
    pub(super) fn each(
        &mut self,
        pattern: &Pattern,
        items: &Expr,
        mut body: impl FnMut(&mut Self) -> Flow<bool>,
    ) -> Flow<()> {
        let mut source = self.source(pattern, items)?;
        loop {
            match &mut source {
                Source::Words(words) => match (words.next(), pattern) {
                    (None, _) => break,
                    (Some(word), Pattern::Name(name)) => self.set_word(name.place, word),
                    (Some(word), _) => self.bind(pattern, Value::Int(word))?,
                },
                other => {
                    let Some(item) = self.next_of(other)? else { break };
                    self.bind(pattern, item).map_err(|exit| other.explain(exit, pattern, items))?;
                }
            }
            self.tick().at(items.span)?;
            if !body(self)? {
                break;
            }
        }
        Ok(())
    }

    fn source(&mut self, pattern: &Pattern, items: &Expr) -> Flow<Source> {
        let Some((first, operator, last)) = items.binary(Level::Range) else {
            return Ok(match self.eval(items)? {
                Value::Map(map) => {
                    self.warn_of_ends(&map, pattern, items);
                    Source::Keys(map, 0)
                }
                other => Source::List(self.convert(&other).at(items.span)?, 0),
            });
        };
        let (next, last) = (self.eval(first)?, self.eval(last)?);
        if let (&Value::Int(first), &Value::Int(last)) = (&next, &last)
            && let Some(end) = last.checked_add((operator == Operator::Through).into())
        {
            return Ok(Source::Words(first..end));
        }
        self.range_length(&next, operator, &last).at(items.span)?;
        let within = if operator == Operator::Until { Operator::Less } else { Operator::AtMost };
        Ok(Source::Integers { next, within, last })
    }

    #[inline]
    fn next_of(&mut self, source: &mut Source) -> Flow<Option<Value>> {
        let step = |at: &mut usize| std::mem::replace(at, *at + 1);
        Ok(match source {
            Source::Words(words) => words.next().map(Value::Int),
            Source::List(list, at) => list.get(step(at)).cloned(),
            Source::Keys(map, at) => map.key_at(step(at)).cloned(),
            Source::Integers { next, within, last } => match self.apply(*within, next.clone(), last.clone())? {
                Value::Bool(true) => {
                    let after = self.apply(Operator::Add, next.clone(), Value::Int(1))?;
                    Some(std::mem::replace(next, after))
                }
                _ => None,
            },
        })
    }

    /// `for [i, j] in lengths` gives the ends of each edge. This warns once where the names suggest a key and its
    /// value.
    fn warn_of_ends(&mut self, map: &Map, pattern: &Pattern, items: &Expr) {
        let Pattern::Unpack(span, parts) = pattern else { return };
        let [first, Pattern::Name(second)] = &parts[..] else { return };
        let (Pattern::Name(first), Some(Value::Edge(_))) = (first, map.key_at(0)) else { return };
        let (first, second) = (&*first.text, &*second.text);
        let is_suspect = KEY_NAMES.contains(&first)
            || VALUE_NAMES.contains(&second)
            || matches!((first, second), ("k", "v" | "w" | "d") | ("_", "w" | "d" | "l"));
        if is_suspect && !span.is_hidden() && self.store.common().warned.insert(*span) {
            let (pair, map) = (format!("[{first}, {second}]"), spelling(items));
            self.ctx.notice(&format!(
                "warning: `for {pair} in {map}` runs through keys, so `{first}` and `{second}` are the two ends of an \
                 edge; `for {pair} in items({map})` gives each edge with its value"
            ));
        }
    }

    #[inline]
    pub(super) fn bind(&mut self, pattern: &Pattern, value: Value) -> Flow<()> {
        match pattern {
            Pattern::Name(name) => {
                self.set(name.place, value);
                Ok(())
            }
            Pattern::Unpack(span, parts) => self.unpack(parts, &value).map_err(|error| error.at(*span).into()),
        }
    }

    #[inline]
    fn unpack(&mut self, parts: &[Pattern], value: &Value) -> Result<(), Error> {
        let converted: List;
        let items = if let Value::List(items) = value {
            items
        } else {
            converted = self.convert(value)?;
            &converted
        };
        if items.len() != parts.len() {
            let (wanted, found) = (counted(parts.len(), "item"), items.len());
            return Err(Error::new(format!("expected {wanted}, found {found}: {}", value.quoted(self.ctx))));
        }
        parts.iter().zip(items.iter()).try_for_each(|(part, item)| match part {
            Pattern::Name(name) => {
                match *item {
                    Value::Int(word) => self.set_word(name.place, word),
                    _ => self.set(name.place, item.clone()),
                }
                Ok(())
            }
            Pattern::Unpack(span, parts) => self.unpack(parts, item).at(*span),
        })
    }
}

/// The items that a loop has still to visit.
enum Source {
    Words(std::ops::Range<i64>),
    Integers { next: Value, within: Operator, last: Value },
    List(List, usize),
    Keys(Map, usize),
}

impl Source {
    /// Adds advice to the failure of a `pattern` that is a pair, if it was given a key.
    #[cold]
    fn explain(&self, exit: super::Exit, pattern: &Pattern, items: &Expr) -> super::Exit {
        match (self, exit, pattern) {
            (Self::Keys(..), super::Exit::Error(error), Pattern::Unpack(_, parts)) if parts.len() == 2 => {
                let map = spelling(items);
                error.help(format!("a loop runs through a map's keys; `items({map})` gives each with its value")).into()
            }
            (_, exit, _) => exit,
        }
    }
}

fn spelling(map: &Expr) -> &str {
    if let Kind::Name(name) = &map.kind { &name.text } else { "…" }
}
