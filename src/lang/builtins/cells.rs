//! Values as the cells of a table, and back.
//!
//! A cell is a number, or another value exactly as crt prints it, or else text. Text that would pass for something
//! else, here or in a spreadsheet, gets an apostrophe before it.

use num_rational::BigRational;

use crate::formats::csv;
use crate::formats::polynomial::{self, Format, System};
use crate::formats::read::guard::{GUARD, needs_guard};
use crate::formats::read::literal::{self, Form, Item};
use crate::formats::read::values::{Cell, Cells};
use crate::formats::read::{MAX_DIGITS, ReadError};
use crate::graph::Graph;
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{IntoValue, edge_between, map_of, vertex};
use crate::lang::value::show::{self, Plain};

/// The rows of `table`: maps if it has a header, and otherwise lists.
pub fn rows(table: Cells, m: &mut Machine) -> Result<Value> {
    let header: Option<Vec<Value>> = table.header.map(|names| names.into_iter().map(Value::from).collect());
    let mut rows = Vec::new();
    for row in table.rows {
        m.tick()?;
        let values = row.into_iter().map(|cell| match cell {
            Cell::Number(number) => Ok(number.into()),
            Cell::Text(text) => Ok(text.into()),
            Cell::Other(text) => Ok(spelled(&text, m)?.unwrap_or_else(|| text.into())),
        });
        let values = values.collect::<Result<Vec<Value>>>()?;
        rows.push(match &header {
            Some(names) => map_of(names.iter().cloned().zip(values), m)?,
            None => values.into_value()?,
        });
    }
    rows.into_value()
}

/// The cell that holds `value`.
pub fn cell(value: &Value, m: &mut Machine) -> Result<String> {
    value.expand(m.ctx)?;
    if let Some(value) = value.as_rational() {
        return number(&value);
    }
    let text = show::to_string(Plain(value), m.ctx)?;
    Ok(match value {
        Value::Edge(_) => text,
        Value::Poly(_) if needs_guard(&text) && text.contains("x[") => format!("({text})"),
        Value::String(_) if spelled(&text, m)?.is_some() => format!("{GUARD}{text}"),
        _ if needs_guard(&text) => format!("{GUARD}{text}"),
        _ => text,
    })
}

pub fn number(value: &BigRational) -> Result<String> {
    let too_long = || Error::limit("a number in a table", format!("{MAX_DIGITS} characters"));
    csv::number(value).ok_or_else(|| too_long().help("`decimal` shortens it"))
}

/// The value other than a string that `text` spells.
fn spelled(text: &str, m: &mut Machine) -> Result<Option<Value>> {
    let bare = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inside| needs_guard(inside))
        .unwrap_or(text);
    let value = match text {
        "true" | "True" | "TRUE" => return Ok(Some(true.into())),
        "false" | "False" | "FALSE" => return Ok(Some(false.into())),
        "nothing" => return Ok(Some(Value::Nothing)),
        _ if text.starts_with(['[', '{']) || text.starts_with("graph{") || text.contains("--") => {
            match literal::items(text, 1, m.ctx) {
                Err(ReadError::Engine(fault)) => return Err(fault.into()),
                items => items.ok().and_then(|items| of_item(items.first()?, m)),
            }
        }
        // With no bracket in it, a polynomial takes no longer to read than its text.
        _ if bare.contains("x[") && !bare.contains('(') => {
            polynomial::read(&mut bare.as_bytes(), Format::Source(System::Text), m.ctx).ok().map(Value::from)
        }
        _ => None,
    };
    m.ctx.check()?;
    Ok(value
        .filter(|value| !matches!(value, Value::String(_)) && show::start_of(value, bare.len()) == (bare.into(), true)))
}

fn of_item(item: &Item, m: &mut Machine) -> Option<Value> {
    let mut all = |items: &[Item]| items.iter().map(|item| of_item(item, m)).collect::<Option<Vec<_>>>();
    match &item.form {
        Form::Text(text) => Some((&**text).into()),
        Form::Word(word) => match &**word {
            "true" | "false" => Some((word == "true").into()),
            "nothing" => Some(Value::Nothing),
            _ => Some(word).filter(|word| word.len() <= MAX_DIGITS)?.parse::<BigRational>().ok().map(Value::from),
        },
        Form::Chain(ends) => match &all(ends)?[..] {
            [a, b] => edge_between(a, b).ok().map(Value::from),
            _ => None,
        },
        Form::Group { head: "", open: '[', items } => all(items)?.into_value().ok(),
        Form::Group { head: "", open: '{', items } => {
            let entry = |item: &Item| {
                if let Form::Entry(entry) = &item.form { <[Value; 2]>::try_from(all(&entry[..])?).ok() } else { None }
            };
            let entries = items.iter().map(entry).collect::<Option<Vec<_>>>()?;
            map_of(entries.into_iter().map(Into::into), m).ok()
        }
        Form::Group { head: literal::OWN_GRAPH, items, .. } => {
            let parts = all(items)?;
            let edges = parts.iter().filter_map(|part| if let Value::Edge(edge) = part { Some(*edge) } else { None });
            Some(Graph::new(parts.iter().filter_map(|part| vertex(part).ok()), edges).into())
        }
        _ => None,
    }
}
