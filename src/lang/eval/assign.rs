//! Assignments. A list, a map or a string that only its variable holds is changed in place.

use smallvec::SmallVec;

use super::{Flow, Machine, words};
use crate::lang::Value;
use crate::lang::error::{At, Error, Result, bail};
use crate::lang::syntax::ast::{Assignment, Expr, Kind, Name, Operator, Place};
use crate::lang::value::List;

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn assign(&mut self, assignment: &Assignment) -> Flow<()> {
        let &Assignment { ref target, ref path, operator, ref value, .. } = assignment;
        if self.is_parallel && matches!(target.place, Place::Global(_)) {
            return Err(shared(target).into());
        }
        match (self.variable(target.place), &path[..]) {
            (Some(&Value::Int(old)), []) => {
                let word = self.operand(value);
                match word.and_then(|word| operator.map_or(Some(word), |it| words::arithmetic(it, old, word))) {
                    Some(new) => self.set_word(target.place, new),
                    None => return self.assign_to_word(target, old, operator, word, value),
                }
                Ok(())
            }
            _ => self.assign_value(assignment),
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
            None => self.peek(expression).cloned(),
        }
    }

    /// Changes a list, a map or a string where it lies, if it is unshared and the parts of the assignment take no work.
    #[inline(always)]
    fn assign_in_place(&mut self, assignment: &Assignment) -> Option<Result<()>> {
        let &Assignment { ref target, ref path, operator, ref value, .. } = assignment;
        let ctx = self.ctx;
        match (self.variable(target.place)?, &path[..], &value.kind) {
            (Value::List(_), [], Kind::List(items)) if operator == Some(Operator::Add) && items.len() == 1 => {
                let item = self.ready(&items[0])?;
                let Value::List(list) = self.variable_mut(target.place)? else { return None };
                (!list.is_shared()).then(|| list.push(item, ctx))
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
            (Value::String(_), [], Kind::Constant(Value::String(more))) if operator == Some(Operator::Add) => {
                let Value::String(text) = self.variable_mut(target.place)? else { return None };
                Some(text.push(more, ctx).and_then(|written| self.allocated(written)))
            }
            (Value::Map(_), [key], _) if operator.is_some() => {
                let is_plain = |key: &Value| !matches!(key, Value::Poly(_) | Value::List(_) | Value::Map(_));
                let key = self.ready(key).filter(is_plain)?;
                let word = self.word(value);
                let Value::Map(map) = self.variable_mut(target.place)? else { return None };
                match (map.plain_value_mut(&key)?, &value.kind) {
                    (Value::Int(old), _) => *old = words::arithmetic(operator?, *old, word?)?,
                    (Value::String(text), Kind::Constant(Value::String(more))) if operator? == Operator::Add => {
                        return Some(text.push(more, ctx).and_then(|written| self.allocated(written)));
                    }
                    _ => return None,
                }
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
    fn assign_value(&mut self, assignment: &Assignment) -> Flow<()> {
        let &Assignment { ref target, ref path, operator, ref value, .. } = assignment;
        let span = target.span.to(value.span);
        if let Some(outcome) = self.assign_in_place(assignment) {
            return Ok(outcome.at(span)?);
        }
        let additions = self.additions(assignment)?;
        let operator = if additions.is_some() { Some(Operator::Add) } else { operator };
        let old = match self.variable(target.place) {
            Some(_) if operator.is_none() && path.is_empty() => Value::Nothing,
            Some(old) => old.clone(),
            None => return Err(super::expression::unset(target).into()),
        };
        let new = match (&old, &value.kind, &path[..]) {
            (Value::List(_), Kind::List(items), []) if operator == Some(Operator::Add) && items.len() == 1 => {
                let item = self.eval(&items[0])?;
                self.release(target, &old);
                self.with_item(old, item)
            }
            _ => {
                let mut keys = SmallVec::<[Value; 2]>::new();
                for key in path {
                    keys.push(self.eval(key)?);
                }
                let value = match additions {
                    Some(additions) => self.long_sum(&additions[0].1, &additions[1..])?,
                    None => self.eval(value)?,
                };
                self.release(target, &old);
                self.replace(old, &keys, operator, value)
            }
        };
        self.set(target.place, new.at(span)?);
        Ok(())
    }

    /// What follows `a` in `a = a + b + c`, if `a` can grow in place. That is the same as `a += b + c`.
    fn additions<'e>(&mut self, assignment: &'e Assignment) -> Flow<Option<&'e [(Operator, Expr)]>> {
        match &assignment.value.kind {
            Kind::Chain(first, rest) if assignment.extends_target => Ok(grows(&self.eval(first)?).then_some(rest)),
            _ => Ok(None),
        }
    }

    /// Empties a variable, after which its `old` value is usually unshared. An operator on a tree can run filters,
    /// which may read the variable, so it stays for the kinds that are not changed in place.
    fn release(&mut self, target: &Name, old: &Value) {
        if grows(old) {
            self.set(target.place, Value::Nothing);
        }
    }

    /// `list + [item]`, without the second list.
    pub(super) fn with_item(&mut self, list: Value, item: Value) -> Result<Value> {
        let Value::List(mut list) = list else { unreachable!("the caller has seen a list") };
        let address = list.as_ptr();
        list.push(item, self.ctx)?;
        self.changed(list, address)
    }

    /// A list whose items were at `address` before it changed.
    #[inline]
    pub(super) fn changed(&mut self, list: List, address: *const Value) -> Result<Value> {
        if list.as_ptr() == address { Ok(list.into()) } else { self.made(list.into()) }
    }

    /// `old` with the item at the path `keys` replaced by `value`, or combined with it by `operator`.
    fn replace(&mut self, old: Value, keys: &[Value], operator: Option<Operator>, value: Value) -> Result<Value> {
        let Some((key, deeper)) = keys.split_first() else {
            return if let Some(operator) = operator { self.apply(operator, old, value) } else { Ok(value) };
        };
        match old {
            Value::List(mut list) => {
                let (address, position) = (list.as_ptr(), super::index::position(key, list.len())?);
                let ctx = self.ctx;
                list.update(position, |item| self.replace(item, deeper, operator, value), ctx)?;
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

/// Whether `+` adds to the value in place, if nothing shares it.
fn grows(value: &Value) -> bool {
    matches!(value, Value::List(_) | Value::Map(_) | Value::String(_))
}

#[cold]
fn shared(target: &Name) -> Error {
    Error::new(format!("a function that `par_map` runs cannot assign to the top-level variable `{}`", target.text))
        .help("return what is to be kept, or use `map`")
        .at(target.span)
}
