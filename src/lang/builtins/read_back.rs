//! Whether saved graphs, lengths or placements come back on the same vertices. A name can pass for part of a layout, as
//! `x` does under the header `vertex,x,y`, and only the readers can tell.

use num_traits::Signed;

use super::points::is_placement;
use crate::base::Context;
use crate::formats::read::{self, File, Kind, Options, ReadError};
use crate::graph::Vertex;
use crate::lang::error::Result;
use crate::lang::{Map, Value};

/// What the readers make of the names in a value's text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReadBack {
    /// They come back, or there are none.
    Same,
    Different,
    Refused,
}

pub fn names_in(value: &Value, text: &str, ctx: &Context) -> Result<ReadBack> {
    let items = if let Value::List(list) = value { list } else { std::slice::from_ref(value) };
    let are_alike = items.iter().all(|item| item.kind() == items[0].kind());
    if text.len() > read::MAX_BYTES || !are_alike || !items.iter().any(has_names) {
        return Ok(ReadBack::Same);
    }
    match File::of_bytes(text.as_bytes(), ctx).and_then(|file| has_same_vertices(items, &file, ctx)) {
        Ok(true) => Ok(ReadBack::Same),
        Ok(false) => Ok(ReadBack::Different),
        Err(ReadError::Engine(fault)) => Err(fault.into()),
        Err(_) => Ok(ReadBack::Refused),
    }
}

/// Whether the values of a map by edge can be squared lengths, as residuals and stresses cannot.
pub fn are_lengths(map: &Map) -> bool {
    map.values().all(|value| value.as_rational().is_some_and(|number| !number.is_negative()))
}

fn has_names(value: &Value) -> bool {
    // Names come last.
    let is_name = |last: Vertex| last.name().is_some();
    match value {
        Value::Graph(graph) => graph.vertices().last().copied().is_some_and(is_name),
        Value::Map(map) if is_placement(map) => map.keys().any(|key| matches!(key, Value::String(_))),
        Value::Map(map) if are_lengths(map) => {
            map.keys().any(|key| matches!(key, Value::Edge(edge) if is_name(edge.ends().1)))
        }
        _ => false,
    }
}

fn has_same_vertices(items: &[Value], file: &File, ctx: &Context) -> std::result::Result<bool, ReadError> {
    let options = &Options::default();
    Ok(match &items[0] {
        Value::Map(lengths) if !is_placement(lengths) => {
            let read = read::lengths(file, Some(Kind::Squared), options, ctx)?.value;
            read.len() == lengths.len() && read.iter().all(|&(edge, _)| lengths.contains_key(&Value::from(edge)))
        }
        Value::Map(_) => {
            let read = read::points(file, options, ctx)?.value.placements;
            let is_same = |(item, points): (&Value, &read::Placement)| match item {
                Value::Map(map) => map.keys().cloned().eq(points.iter().map(|point| point.0.into())),
                _ => false,
            };
            read.len() == items.len() && items.iter().zip(&read).all(is_same)
        }
        _ => read::graphs(file, options, ctx)?.value.into_iter().map(Value::from).eq(items.iter().cloned()),
    })
}
