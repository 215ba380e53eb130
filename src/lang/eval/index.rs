//! Reading the items of lists and maps.

use super::Machine;
use crate::base::Context;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::value::convert;
use crate::lang::value::{List, Map, Text};
use crate::poly::Var;

/// The position that `index` names among `length` items. A negative index counts from the end.
#[inline]
pub(super) fn position(index: &Value, length: usize) -> Result<usize> {
    let &Value::Int(index) = index else { return Err(convert::expected("an index (an integer)", index)) };
    let found = usize::try_from(if index < 0 { index + length as i64 } else { index }).ok().filter(|&at| at < length);
    found.ok_or_else(|| {
        Error::new(format!("the index {index} is out of range for {}", counted(length, "item")))
            .help("indices start at 0")
    })
}

fn character(text: &Text, index: &Value) -> Result<char> {
    let position = position(index, text.characters())?;
    Ok(text.character(position).expect("the position is within the string"))
}

pub(super) fn missing(key: &Value, map: &Map, ctx: &Context) -> Error {
    let keys = map.keys().take(20).map(|key| key.quoted(ctx)).collect::<Vec<_>>().join(", ");
    let error = Error::new(format!("the map has no key {}", key.quoted(ctx)));
    if map.is_empty() {
        error
    } else if key.is_label() && matches!(map.key_at(0), Some(Value::Edge(_))) {
        error.help(
            "its keys are edges; `for [i, j] in keys(m)` gives their ends, and `for [e, w] in items(m)` their values",
        )
    } else {
        error.help(format!("its keys are {keys}{}", if map.len() > 20 { ", …" } else { "" }))
    }
}

impl Machine<'_> {
    pub(super) fn index(&mut self, value: &Value, index: &Value) -> Result<Value> {
        match (value, index) {
            (Value::Map(map), _) => map.find(index, self.ctx)?.cloned().ok_or_else(|| missing(index, map, self.ctx)),
            (Value::List(list), Value::List(indices)) => {
                self.list_of(indices.iter(), |index, _| Ok(list[position(index, list.len())?].clone())).map(Value::from)
            }
            (Value::List(list), _) => Ok(list[position(index, list.len())?].clone()),
            (Value::String(text), Value::List(indices)) => {
                let picked = indices.iter().map(|index| character(text, index));
                self.made(picked.collect::<Result<String>>()?.into())
            }
            (Value::String(text), _) => character(text, index).map(Value::from),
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
}
