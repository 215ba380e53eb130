//! What a host needs to know of a value in order to copy it, or to keep a handle on it.

use num_bigint::BigInt;

use super::Foreign;
use crate::base::{Context, Result};
use crate::graph::Vertex;
use crate::lang::builtins::relabel;
use crate::lang::value::Callee;
use crate::lang::{Function, Map, Value};
use crate::poly::Poly;
use crate::univariate::roots::Root;
use crate::vertex::{Label, Numbering};

/// The memory that a host takes for one item of a copy, beside its digits or letters. A fraction in Python takes this
/// much, with its two integers and the intermediate list.
const BYTES_PER_ITEM: f64 = 130.0;

/// The entries of a map, in order.
pub fn entries(map: &Map) -> impl Iterator<Item = (&Value, &Value)> {
    map.iter()
}

/// The host's own function, if this is one.
pub fn foreign(function: &Function) -> Option<&Foreign> {
    if let Callee::Foreign(foreign) = &function.0 { Some(foreign) } else { None }
}

/// The coefficients of a root's polynomial, from the constant term up, and its place among the distinct real roots.
pub fn root_parts(root: &Root) -> (&[BigInt], usize) {
    (root.poly.coefficients(), root.index)
}

/// The numerators of a polynomial over its common denominator, if all of them fit machine words.
pub fn small_numerators(poly: &Poly) -> Option<&[i64]> {
    poly.numerators().small()
}

/// The numerator of one term over that denominator.
pub fn numerator(poly: &Poly, term: usize) -> BigInt {
    poly.numerators().get(term)
}

/// Whether `value` holds a function that a script has defined.
pub fn needs_its_session(value: &Value) -> bool {
    match value {
        Value::Function(function) => function.is_scripted(),
        Value::Tree(tree) => tree.all_filters().any(|filter| Function::of_filter(filter).is_scripted()),
        Value::List(list) => list.iter().any(needs_its_session),
        Value::Map(map) => map.iter().any(|(key, value)| needs_its_session(key) || needs_its_session(value)),
        _ => false,
    }
}

/// Whether `value` is a tree that has one of the host's functions as a filter.
pub fn has_foreign_filter(value: &Value) -> bool {
    matches!(value, Value::Tree(tree) if tree.all_filters().any(|it| foreign(Function::of_filter(it)).is_some()))
}

/// The vertices that a value may mention, ascending. Those in the functions of a script are not seen.
pub fn mentions(value: &Value) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    relabel::visit_vertices(value, &mut |vertex| vertices.push(vertex));
    Numbering::of(vertices).vertices().to_vec()
}

/// The vertex of `label`, unless that is too long.
pub fn vertex(label: Label) -> Result<Vertex> {
    Vertex::of(label)
}

/// Refuses values whose copy would not fit. A copy shares no parts, and so can be far larger than they are.
pub(super) fn ensure_room_for_copy(values: &[Value], ctx: &Context) -> Result<()> {
    ctx.ensure_memory(values.iter().map(copied_bytes).sum(), || "a copy of this value for the caller".into())
}

fn copied_bytes(value: &Value) -> f64 {
    match value {
        // The host needs a word for the item, and perhaps a small object.
        Value::Nothing | Value::Bool(_) | Value::Int(_) => 48.0,
        Value::Rational(r) => BYTES_PER_ITEM + (r.numer().bits() + r.denom().bits()) as f64 / 7.0,
        Value::String(text) => BYTES_PER_ITEM + text.len() as f64,
        Value::List(list) => BYTES_PER_ITEM + list.iter().map(copied_bytes).sum::<f64>(),
        Value::Map(map) => {
            let entry = |(key, value)| BYTES_PER_ITEM + copied_bytes(key) + copied_bytes(value);
            BYTES_PER_ITEM + map.iter().map(entry).sum::<f64>()
        }
        _ => 2.0 * BYTES_PER_ITEM,
    }
}
