//! Assignments. A list, a map or a string that only its variable holds is changed in place.

use std::sync::Arc;

use super::{Flow, Machine, words};
use crate::lang::Value;
use crate::lang::error::{At, Error, Result, bail};
use crate::lang::syntax::ast::{Expr, Kind, Level, Name, Operator, Place};
use crate::lang::value::{Growing, List};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn assign(
        &mut self,
        target: &Name,
        path: &[Expr],
        operator: Option<Operator>,
        value: &Expr,
    ) -> Flow<()> {
        if self.is_parallel && matches!(target.place, Place::Global(_)) {
            return Err(shared(target).into());
        }
        match (self.variable(target.place), path) {
            (Some(&Value::Int(old)), []) => {
                let word = self.operand(value);
                match word.and_then(|word| operator.map_or(Some(word), |it| words::arithmetic(it, old, word))) {
                    Some(new) => self.set_word(target.place, new),
                    None => return self.assign_to_word(target, old, operator, word, value),
                }
                Ok(())
            }
            _ => self.assign_value(target, path, operator, value),
        }
    }

    /// Finishes an assignment whose `value` has given `word`.
    #[inline(never)]
    fn assign_to_word(
        &mut self,
        target: &Name,
        old: i64,
        operator: Option<Operator>,
        word: Option<i64>,
        value: &Expr,
    ) -> Flow<()> {
        let new = self.outcome(word)?;
        let new = self.replace(Value::Int(old), &[], operator, new).at(target.span.to(value.span))?;
        self.set(target.place, new);
        Ok(())
    }

    /// The value of an expression that takes no work.
    #[inline(always)]
    fn ready(&self, expression: &Expr) -> Option<Value> {
        match self.word(expression) {
            Some(word) => Some(Value::Int(word)),
            None => self.peek(expression).filter(|value| !matches!(value, Value::Growing(_))).cloned(),
        }
    }

    /// Changes a list, a map or a string where it lies, if it is unshared and the parts of the assignment take no work.
    #[inline(always)]
    fn assign_in_place(
        &mut self,
        target: &Name,
        path: &[Expr],
        operator: Option<Operator>,
        value: &Expr,
    ) -> Option<Result<()>> {
        let ctx = self.ctx;
        match (self.variable(target.place)?, path, &value.kind) {
            (Value::List(_), [], Kind::List(items)) if operator == Some(Operator::Add) && items.len() == 1 => {
                let item = self.ready(&items[0])?;
                let Value::List(list) = self.variable_mut(target.place)? else { return None };
                (!list.is_shared()).then(|| list.push(item))
            }
            (Value::List(_), [index], _) => {
                let (index, word) = (usize::try_from(self.word(index)?).ok()?, self.word(value));
                let truth = if let Some(&Value::Bool(truth)) = self.peek(value) { Some(truth) } else { None };
                let Value::List(list) = self.variable_mut(target.place)? else { return None };
                match (list.plain_item_mut(index)?, operator, word) {
                    (Value::Int(old), Some(operator), _) => *old = words::arithmetic(operator, *old, word?)?,
                    (_, Some(_), _) => return None,
                    (item, None, Some(word)) => item.set_word(word),
                    (Value::Bool(old), None, None) => *old = truth?,
                    _ => return None,
                }
                Some(Ok(()))
            }
            (Value::Growing(_), [], Kind::Constant(Value::String(more))) if operator == Some(Operator::Add) => {
                let Value::Growing(text) = self.variable_mut(target.place)? else { return None };
                let outcome = Arc::get_mut(text)?.push(more, ctx);
                Some(outcome.and_then(|()| self.allocated(more.len())))
            }
            (Value::Map(_), [key], _) if operator.is_some() => {
                let (key, word) = (
                    self.ready(key).filter(|key| !matches!(key, Value::Poly(_) | Value::List(_) | Value::Map(_)))?,
                    self.word(value)?,
                );
                let Value::Map(map) = self.variable_mut(target.place)? else { return None };
                let old = map.word_mut(&key)?;
                *old = words::arithmetic(operator?, *old, word)?;
                Some(Ok(()))
            }
            (Value::Map(map), [key], _) if !map.is_shared() => {
                let (key, value) = (self.ready(key)?, self.ready(value)?);
                let Value::Map(map) = self.variable_mut(target.place)? else { return None };
                (!map.is_shared()).then(|| map.insert(key, value, ctx))
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn assign_value(&mut self, target: &Name, path: &[Expr], operator: Option<Operator>, value: &Expr) -> Flow<()> {
        if let Some(outcome) = self.assign_in_place(target, path, operator, value) {
            return Ok(outcome.at(target.span.to(value.span))?);
        }
        let is_target = |left: &Expr| matches!(&left.kind, Kind::Name(name) if name.place == target.place);
        let (operator, span, value) = match value.binary(Level::Sum) {
            // `a = a + b` is `a += b`.
            Some((left, sum, right)) if operator.is_none() && path.is_empty() && is_target(left) => {
                (Some(sum), left.span.to(right.span), right)
            }
            _ => (operator, target.span.to(value.span), value),
        };
        let appends = operator == Some(Operator::Add) && path.is_empty();
        let old = match self.variable(target.place) {
            Some(_) if operator.is_none() && path.is_empty() => Value::Nothing,
            Some(old) if appends || !matches!(old, Value::Growing(_)) => old.clone(),
            Some(_) => self.name(target)?,
            None => return Err(super::expression::unset(target).into()),
        };
        // With the variable emptied, its value is usually unshared. An operator on a tree can run filters, which may
        // read the variable, so it stays for the kinds that are not changed in place.
        let release = |m: &mut Self, old: &Value| {
            if matches!(old, Value::List(_) | Value::Map(_) | Value::Growing(_)) {
                m.set(target.place, Value::Nothing);
            }
        };
        let new = match (&old, &value.kind, path) {
            (Value::List(_), Kind::List(items), _) if appends && items.len() == 1 => {
                let item = self.eval(&items[0])?;
                release(self, &old);
                self.with_item(old, item)
            }
            (_, _, []) => {
                let value = self.eval(value)?;
                release(self, &old);
                if appends { self.extended(old, value) } else { self.replace(old, &[], operator, value) }
            }
            (_, _, [key]) => {
                let (key, value) = (self.eval(key)?, self.eval(value)?);
                release(self, &old);
                self.replace(old, &[key], operator, value)
            }
            _ => {
                let (keys, value) = (self.values(path)?, self.eval(value)?);
                release(self, &old);
                self.replace(old, &keys, operator, value)
            }
        };
        self.set(target.place, new.at(span)?);
        Ok(())
    }

    fn with_item(&mut self, list: Value, item: Value) -> Result<Value> {
        let Value::List(mut list) = list else { unreachable!("the caller has seen a list") };
        let address = list.as_ptr();
        list.push(item)?;
        self.changed(list, address)
    }

    /// A list whose items were at `address` before it changed.
    #[inline]
    pub(super) fn changed(&mut self, list: List, address: *const Value) -> Result<Value> {
        if list.as_ptr() == address { Ok(list.into()) } else { self.made(list.into()) }
    }

    /// `old + more`, for a variable to hold.
    fn extended(&mut self, old: Value, more: Value) -> Result<Value> {
        let (mut text, more) = match (old, more) {
            (Value::Growing(text), Value::String(more)) => (text, more),
            (Value::String(text), Value::String(more)) if text.len() >= Growing::LEAST_BYTES => {
                self.allocated(text.len())?;
                (Arc::new(Growing::new(&text)), more)
            }
            (Value::Growing(text), more) => return self.apply(Operator::Add, Value::String(text.settled()), more),
            (old, more) => return self.apply(Operator::Add, old, more),
        };
        self.allocated(more.len())?;
        Arc::make_mut(&mut text).push(&more, self.ctx)?;
        Ok(Value::Growing(text))
    }

    /// `old` with the item at the path `keys` replaced by `value`, or combined with it by `operator`.
    fn replace(&mut self, old: Value, keys: &[Value], operator: Option<Operator>, value: Value) -> Result<Value> {
        let Some((key, deeper)) = keys.split_first() else {
            return if let Some(operator) = operator { self.apply(operator, old, value) } else { Ok(value) };
        };
        match old {
            Value::List(mut list) => {
                let (address, position) = (list.as_ptr(), super::index::position(key, list.len())?);
                list.update(position, |item| self.replace(item, deeper, operator, value))?;
                self.changed(list, address)
            }
            Value::Map(mut map) => {
                let (is_shared, ctx) = (map.is_shared(), self.ctx);
                if deeper.is_empty() && operator.is_none() {
                    map.insert(key.clone(), value, ctx)?;
                } else if !map.update(key, |item| self.replace(item, deeper, operator, value), ctx)? {
                    return Err(super::index::missing(key, &map, ctx));
                }
                if is_shared { self.made(map.into()) } else { Ok(map.into()) }
            }
            _ => bail!("only the items of lists and maps can be assigned to, and this is {}", old.a_kind()),
        }
    }
}

#[cold]
fn shared(target: &Name) -> Error {
    Error::new(format!("a function that `par_map` runs cannot assign to the top-level variable `{}`", target.text))
        .help("return what is to be kept, or use `map`")
        .at(target.span)
}
