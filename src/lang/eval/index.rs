//! Reading and replacing the items of lists and maps.

use super::Machine;
use crate::base::Context;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::syntax::ast::Operator;
use crate::lang::value::convert::{self, IntoValue};
use crate::lang::value::{List, Map};
use crate::poly::Var;

/// The position that `index` names among `length` items. A negative index counts from the end.
fn position(index: &Value, length: usize) -> Result<usize> {
    let &Value::Int(index) = index else { return Err(convert::expected("an index (an integer)", index)) };
    let found = usize::try_from(if index < 0 { index + length as i64 } else { index }).ok().filter(|&at| at < length);
    found.ok_or_else(|| {
        Error::new(format!("the index {index} is out of range for {}", counted(length, "item")))
            .help("indices start at 0")
    })
}

fn missing(key: &Value, map: &Map, ctx: &Context) -> Error {
    let keys = map.keys().take(20).map(|key| key.quoted(ctx)).collect::<Vec<_>>().join(", ");
    let error = Error::new(format!("the map has no key {}", key.quoted(ctx)));
    if map.is_empty() {
        error
    } else {
        error.help(format!("its keys are {keys}{}", if map.len() > 20 { ", …" } else { "" }))
    }
}

impl Machine<'_> {
    pub(super) fn index(&mut self, value: &Value, index: &Value) -> Result<Value> {
        match (value, index) {
            (Value::Map(map), _) => map.find(index, self.ctx)?.cloned().ok_or_else(|| missing(index, map, self.ctx)),
            (Value::List(list), Value::List(indices)) => {
                let items = indices.iter().map(|index| Ok(list[position(index, list.len())?].clone()));
                self.made(items.collect::<Result<Vec<_>>>()?.into_value()?)
            }
            (Value::List(list), _) => Ok(list[position(index, list.len())?].clone()),
            (Value::String(text), _) => {
                let indices = if let Value::List(indices) = index { indices } else { std::slice::from_ref(index) };
                self.ctx.ensure_memory(4.0 * text.len() as f64, || "indexing this string".into())?;
                let characters: Vec<char> = text.chars().collect();
                let picked = indices.iter().map(|index| Ok(characters[position(index, characters.len())?]));
                self.made(picked.collect::<Result<String>>()?.into())
            }
            (Value::Edge(_), _) => {
                let ends = self.convert::<List>(value)?;
                self.index(&ends.into(), index)
            }
            _ if convert::variable(value, self.ctx)? == Some(Var::symbol("x")) => match index {
                Value::Edge(_) => Ok(self.convert::<Var>(index)?.into()),
                _ => bail!("a squared distance is written `x[i,j]` or `x[i--j]`"),
            },
            (_, Value::String(field)) => bail!("{} has no field `{field}`; only maps have fields", value.a_kind()),
            _ => bail!("{} cannot be indexed", value.a_kind()),
        }
    }

    /// `old` with the item at the path `keys` replaced by `value`, or combined with it by `operator`.
    pub(super) fn replace(
        &mut self,
        old: Value,
        keys: &[Value],
        operator: Option<Operator>,
        value: Value,
    ) -> Result<Value> {
        let Some((key, deeper)) = keys.split_first() else {
            return if let Some(operator) = operator { self.apply(operator, old, value) } else { Ok(value) };
        };
        match old {
            Value::List(mut list) => {
                let address = list.as_ptr();
                list.update(position(key, list.len())?, |item| self.replace(item, deeper, operator, value))?;
                if list.as_ptr() == address { Ok(list.into()) } else { self.made(list.into()) }
            }
            Value::Map(mut map) => {
                match map.find(key, self.ctx)? {
                    Some(_) => map.update(key, |item| self.replace(item, deeper, operator, value))?,
                    None if deeper.is_empty() && operator.is_none() => map.insert(key.clone(), value, self.ctx)?,
                    None => return Err(missing(key, &map, self.ctx)),
                }
                self.allocated(map.len().min(1 << 12) * size_of::<Value>())?;
                Ok(map.into())
            }
            _ => bail!("only the items of lists and maps can be assigned to, and this is {}", old.a_kind()),
        }
    }
}
