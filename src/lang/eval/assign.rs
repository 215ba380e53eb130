//! Assignments. A list, a map or a string that only its variable holds is changed in place.

use std::sync::Arc;

use super::{Flow, Machine, words};
use crate::lang::Value;
use crate::lang::error::{At, Error, Result, bail};
use crate::lang::syntax::ast::{Expr, Kind, Level, Name, Operator, Place};
use crate::lang::value::{Growing, List};

impl Machine<'_> {
    #[inline]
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
        if path.is_empty()
            && let Some(word) = self.word(value)
            && let Some(Value::Int(old)) = self.variable_mut(target.place)
            && let Some(new) = operator.map_or(Some(word), |operator| words::arithmetic(operator, *old, word))
        {
            *old = new;
            return Ok(());
        }
        self.assign_value(target, path, operator, value)
    }

    fn assign_value(&mut self, target: &Name, path: &[Expr], operator: Option<Operator>, value: &Expr) -> Flow<()> {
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
