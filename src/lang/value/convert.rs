//! Between values and the Rust types that builtins take and return. A tree stands for its polynomial or for its root
//! graph, a number for a constant polynomial, and an edge for its squared distance where a variable is wanted.
//! A list of two vertices stands for their edge.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Function, List, Map, Text, Value};
use crate::base::Context;
use crate::cayley;
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;
use crate::tree::Tree;
use crate::univariate::roots::Real;

/// A type that a value can be read as.
pub trait FromValue: Sized {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self>;
}

/// The error for finding `found` where `wanted` should be.
pub fn expected(wanted: &str, found: &Value) -> Error {
    match found {
        Value::Nothing => Error::new(format!("expected {wanted}, found nothing")),
        _ => Error::new(format!("expected {wanted}, found the {} ", found.kind())).ending_in(found),
    }
}

#[inline]
pub fn vertex(value: &Value) -> Result<Vertex> {
    match value {
        &Value::Int(n @ 0..=0xffff_ffff) => Ok((n as u32).into()),
        Value::String(name) => Ok(Vertex::named(name)?),
        &Value::Vertex(vertex) => Ok(vertex),
        _ => match value.as_label().filter(|label| !label.is_foreign()) {
            Some(label) => Ok(Vertex::of(label)?),
            None => Err(expected("a vertex (a whole number from 0, or a string)", value)),
        },
    }
}

/// The vertex that `value` is, unless no graph can have it. Asking keeps no new label.
#[inline]
pub fn known_vertex(value: &Value) -> Option<Vertex> {
    match *value {
        Value::Int(n @ 0..=0x7fff_ffff) => Some((n as u32).into()),
        Value::Vertex(vertex) => Some(vertex),
        _ => Vertex::find(&value.as_label()?),
    }
}

pub fn edge_between(a: &Value, b: &Value) -> Result<Edge> {
    Ok(Edge::new(vertex(a)?, vertex(b)?)?)
}

fn is_pair_of_labels(list: &List) -> bool {
    list.len() == 2 && list.iter().all(Value::is_label)
}

/// The variable that `value` is, if it is one.
pub fn variable(value: &Value, ctx: &Context) -> Result<Option<Var>> {
    let Value::Poly(p) = value else { return Ok(None) };
    if p.degree(ctx)? != 1 {
        return Ok(None);
    }
    let p = p.expand(ctx)?;
    Ok(p.vars().first().filter(|&var| p.len() == 1 && p == Poly::var(var.clone())).cloned())
}

/// Each line gives a type, what messages call it, and the values that convert to it.
macro_rules! conversions {
    ($m:ident; $($target:ty, $wanted:literal { $($pattern:pat $(if $guard:expr)? => $result:expr),* $(,)? })*) => {$(
        impl FromValue for $target {
            #[allow(unused_variables, unreachable_patterns)]
            fn from_value(value: Value, $m: &mut Machine) -> Result<Self> {
                let converted: Option<Self> = match &value {
                    $($pattern $(if $guard)? => $result.into(),)*
                    _ => None,
                };
                converted.ok_or_else(|| expected($wanted, &value))
            }
        }
    )*};
}

conversions! { m;
    bool, "true or false" { Value::Bool(truth) => *truth }
    usize, "a whole number that is not negative, and below 2^63" { Value::Int(n) => usize::try_from(*n).ok() }
    BigInt, "an integer" { other => other.as_rational().filter(BigRational::is_integer).map(|n| n.into_raw().0) }
    BigRational, "a number" { other => other.as_rational() }
    Real, "a number or a root" {
        Value::Root(root) => Real::Irrational((**root).clone()),
        other => other.as_rational().map(Real::Rational),
    }
    Text, "a string" { Value::String(text) => text.clone() }
    Map, "a map" { Value::Map(map) => map.clone() }
    Function, "a function" { Value::Function(function) => function.clone() }
    Tree, "a tree" { Value::Tree(tree) => tree.clone() }
    Edge, "an edge, such as 1--2" {
        Value::Edge(edge) => *edge,
        Value::List(pair) if is_pair_of_labels(pair) => edge_between(&pair[0], &pair[1])?,
        other => variable(other, m.ctx)?.and_then(|var| cayley::edge(&var)),
    }
    Var, "a variable or an edge" {
        Value::Edge(edge) => cayley::variable(*edge),
        Value::List(pair) if is_pair_of_labels(pair) => cayley::variable(edge_between(&pair[0], &pair[1])?),
        other => variable(other, m.ctx)?,
    }
    Graph, "a graph" { Value::Graph(graph) => graph.merged(m.ctx)?.clone(), Value::Tree(tree) => tree.graph().clone() }
    Lazy, "a polynomial" {
        Value::Poly(p) => p.clone(),
        Value::Tree(tree) => m.tree_lazy(tree)?,
        other => other.as_rational().map(|constant| Lazy::from(Poly::constant(constant))),
    }
    Poly, "a polynomial" {
        Value::Poly(p) => p.expand(m.ctx)?,
        Value::Tree(tree) => m.tree_polynomial(tree)?,
        other => other.as_rational().map(Poly::constant),
    }
    // What a `for` loop runs through.
    List, "a list" {
        Value::List(list) => list.clone(),
        Value::Map(map) => m.list_of(map.keys(), |key, _| Ok(key.clone()))?,
        Value::Graph(graph) => m.list_of(graph.merged(m.ctx)?.edges(), |&edge, _| Ok(edge.into()))?,
        Value::Edge(edge) => List::new(vec![edge.ends().0.into(), edge.ends().1.into()])?,
        Value::String(text) => {
            let mut characters = text.chars();
            m.list_of(0..text.characters(), |_, _| Ok(characters.next().unwrap_or_default().into()))?
        },
    }
}

impl FromValue for Value {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        Ok(value)
    }
}

impl FromValue for Vertex {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        vertex(&value)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        List::from_value(value, m)?.iter().map(|item| m.convert(item)).collect()
    }
}

/// The entries of a map.
pub struct Entries<K, V>(pub Vec<(K, V)>);

impl<K: FromValue, V: FromValue> FromValue for Entries<K, V> {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let map = Map::from_value(value, m)?;
        map.iter().map(|(key, value)| Ok((m.convert(key)?, m.convert(value)?))).collect::<Result<_>>().map(Self)
    }
}

/// A type that a builtin can return: anything that converts to a value, and vectors and pairs of such, as lists.
pub trait IntoValue {
    fn into_value(self) -> Result<Value>;
}

impl<T: Into<Value>> IntoValue for T {
    fn into_value(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Result<Value> {
        Ok(List::new(self.into_iter().map(T::into_value).collect::<Result<_>>()?)?.into())
    }
}

/// A map from names to values.
pub fn record<const N: usize>(fields: [(&str, Value); N], m: &mut Machine) -> Result<Value> {
    map_of(fields.map(|(name, value)| (name.to_owned().into(), value)), m)
}

/// A map with the given entries, in order.
pub fn map_of(entries: impl IntoIterator<Item = (Value, Value)>, m: &mut Machine) -> Result<Value> {
    let mut entries = entries.into_iter();
    let mut map = Map::with_capacity(entries.size_hint().0, m.ctx)?;
    entries.try_for_each(|(key, value)| map.insert(key, value, m.ctx))?;
    Ok(map.into())
}

impl<A: IntoValue, B: IntoValue> IntoValue for (A, B) {
    fn into_value(self) -> Result<Value> {
        vec![self.0.into_value()?, self.1.into_value()?].into_value()
    }
}
