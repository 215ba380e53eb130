//! From points to lengths, and points to try things on.

use num_rational::BigRational;
use rustc_hash::FxHashSet;

use super::Named;
use super::dimension::Dim;
use super::draw::edges;
use crate::graph::{Graph, Vertex};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::syntax::ast::Operator;
use crate::lang::value::convert::{FromValue, IntoValue, expected, map_of};
use crate::lang::value::{List, Map};

/// Coordinates are below the first power of ten that is this many times the number of points, and at least 1,000. Three
/// given points then seldom lie on a line.
const SPACING: u64 = 50;

builtins! { "distances";
    /// The squared lengths that a placement gives to the edges of `g`: a graph, a list of edges or other lengths.
    /// : placement, edges -> lengths
    /// > lengths_of({1: [0, 0], 2: [3, 0], 3: [3, 4]}, complete(3))
    /// {1--2: 9, 1--3: 25, 2--3: 16}
    /// >>> crt.lengths_of({"a": (0, 0), "b": (3, 0), "c": (3, 4)}, [("a", "b"), ("a", "c")])
    /// {('a', 'b'): 9, ('a', 'c'): 25}
    fn lengths_of(m, placement: Map, g: Value) {
        let mut lengths = Vec::new();
        for &edge in edges(g, m).map_err(|error| error.argument(1))?.edges() {
            m.tick()?;
            let length = squared_length(&placement, edge.ends().into(), m).map_err(|error| error.argument(0))?;
            lengths.push((edge.into(), length));
        }
        map_of(lengths, m)?
    }

    /// A placement of different integer points, which is the same for the same arguments. `vertices` is a list, a
    /// graph, or a number n for 1 to n.
    /// : int | graph | [vertex], int, int -> placement
    /// > random_points([1, 2, 5], seed = 7)
    /// {1: [866, 431], 2: [50, 138], 5: [299, 55]}
    /// >>> crt.random_points(["a", "b"], seed=7)
    /// {'a': [866, 431], 'b': [50, 138]}
    fn random_points(m, vertices: Vertices, seed: Named<num_bigint::BigInt>, dim: Dim) {
        let axes = dim.or_plane().axes();
        List::ensure_room(vertices.0.len() as f64 * axes as f64 / 2.0, m.ctx)?;
        let side = 10u64.pow((SPACING * vertices.0.len() as u64).max(1000).saturating_sub(1).ilog10() + 1);
        // A hash gives the same numbers on every machine and in every release.
        let seed = seed.0.unwrap_or(1.into()).to_string();
        let mut stream = blake3::Hasher::new().update(seed.as_bytes()).finalize_xof();
        let mut coordinate = |()| {
            let mut bytes = [0; 8];
            stream.fill(&mut bytes);
            u64::from_le_bytes(bytes) % side
        };
        let mut taken = FxHashSet::default();
        let draw = || Vec::from_iter(std::iter::repeat_n((), axes).map(&mut coordinate));
        let fresh = std::iter::repeat_with(draw).filter(|point| taken.insert(point.clone()));
        let mut points = Vec::new();
        for (&vertex, point) in vertices.0.iter().zip(fresh) {
            m.tick()?;
            points.push((vertex.into(), point.into_value()?));
        }
        map_of(points, m)?
    }
}

/// Whether `map` is meant as a placement. With names for keys it could be a record, so all its values must be points.
pub(super) fn is_placement(map: &Map) -> bool {
    match map.keys().next() {
        Some(Value::String(_)) => map.values().all(is_point),
        first => first.is_some_and(Value::is_label),
    }
}

/// Whether `value` is a list of one to three coordinates.
pub(super) fn is_point(value: &Value) -> bool {
    let is_number = |value: &Value| matches!(value, Value::Int(_) | Value::Rational(_) | Value::Root(_));
    matches!(value, Value::List(point) if (1..=3).contains(&point.len()) && point.iter().all(is_number))
}

fn squared_length(placement: &Map, ends: [Vertex; 2], m: &mut Machine) -> Result<Value> {
    let point = |vertex: Vertex| match placement.get(&Value::from(vertex)) {
        Some(Value::List(point)) => Ok(point),
        Some(other) => Err(expected("a point [x, y]", other)),
        None => Err(Error::new(format!("the placement has no point for the vertex {vertex}"))),
    };
    let (a, b) = (point(ends[0])?, point(ends[1])?);
    if a.len() != b.len() {
        return Err(Error::new(format!(
            "the points of {} and {} have {} and {} coordinates",
            ends[0],
            ends[1],
            a.len(),
            b.len()
        )));
    }
    a.iter().zip(b.iter()).try_fold(Value::Int(0), |sum, (a, b)| {
        if let Some(other) = [a, b]
            .into_iter()
            .find(|c| !matches!(c, Value::Int(_) | Value::Rational(_) | Value::Root(_) | Value::Poly(_)))
        {
            m.convert::<BigRational>(other)?;
        }
        let difference = m.apply(Operator::Subtract, a.clone(), b.clone())?;
        let square = m.apply(Operator::Multiply, difference.clone(), difference)?;
        m.apply(Operator::Add, sum, square)
    })
}

/// Different vertices, ascending.
struct Vertices(Vec<Vertex>);

impl FromValue for Vertices {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let graph = match value {
            Value::Int(_) => {
                let count: usize = m.convert(&value)?;
                List::ensure_room(count as f64, m.ctx)?;
                Graph::new(Vertex::up_to(count), [])
            }
            Value::List(_) => Graph::new(Vec::<Vertex>::from_value(value, m)?, []),
            Value::Graph(_) | Value::Tree(_) => Graph::from_value(value, m)?,
            _ => return Err(expected("a list of vertices, a graph or a number", &value)),
        };
        Ok(Self(graph.vertices().to_vec()))
    }
}
