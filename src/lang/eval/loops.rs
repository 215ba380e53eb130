//! Running through items, and binding them to patterns.

use super::{Flow, Machine};
use crate::lang::Value;
use crate::lang::error::{At, Error, counted};
use crate::lang::syntax::ast::{Expr, Kind, Level, Operator, Pattern};
use crate::lang::value::{List, Map};

impl Machine<'_> {
    /// Binds `pattern` to each of `items` while `body` gives true. A range written in place is never made as a list.
    #[inline]
    pub(super) fn each(
        &mut self,
        pattern: &Pattern,
        items: &Expr,
        mut body: impl FnMut(&mut Self) -> Flow<bool>,
    ) -> Flow<()> {
        let mut source = self.source(items)?;
        loop {
            match &mut source {
                Source::Words(words) => match (words.next(), pattern) {
                    (None, _) => break,
                    (Some(word), Pattern::Name(name)) => self.set_word(name.place, word),
                    (Some(word), _) => self.bind(pattern, Value::Int(word))?,
                },
                other => {
                    let Some(item) = self.next_of(other)? else { break };
                    match (other, pattern) {
                        (Source::Keys(..), Pattern::Unpack(span, parts)) => {
                            self.unpack_key(parts, &item, items).at(*span)?;
                        }
                        _ => self.bind(pattern, item)?,
                    }
                }
            }
            self.tick().at(items.span)?;
            if !body(self)? {
                break;
            }
        }
        Ok(())
    }

    fn source(&mut self, items: &Expr) -> Flow<Source> {
        let Some((first, operator, last)) = items.binary(Level::Range) else {
            return Ok(match self.eval(items)? {
                Value::Map(map) => Source::Keys(map, 0),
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

    /// Binds `parts` to those of a `key` of the `map`. Only a list is taken apart: the two ends of an edge, or the two
    /// letters of a name, would pass for the key and its value.
    fn unpack_key(&mut self, parts: &[Pattern], key: &Value, map: &Expr) -> Result<(), Error> {
        let outcome = match key {
            Value::List(_) => self.unpack(parts, key),
            _ => Err(Error::new("a loop over a map gives only its keys, and this would split the key ").ending_in(key)),
        };
        outcome.map_err(|error| {
            let map = if let Kind::Name(name) = &map.kind { &name.text } else { "…" };
            error.help(format!("`items({map})` gives each key with its value, and `keys({map})` the keys to split"))
        })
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
