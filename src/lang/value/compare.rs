//! Equality, hashing and order.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Value, number, terms_of};
use crate::base::Context;
use crate::lang::error::{Result, bail};
use crate::vertex::Label;

impl Value {
    /// Whether two values are equal, expanding the polynomials in them if that is needed to tell.
    pub(in crate::lang) fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        match (self, other) {
            (Self::Poly(p), Self::Poly(q)) => return Ok(p.equals(q, ctx)?),
            (Self::Poly(_), _) | (_, Self::Poly(_)) => return Ok(self == other),
            _ => {}
        }
        self.expand(ctx)?;
        other.expand(ctx)?;
        Ok(self == other)
    }

    /// The order of two numbers or roots, strings, vertices, bools, edges or lists.
    pub(in crate::lang) fn compare(&self, other: &Self, ctx: &Context) -> Result<Ordering> {
        Ok(match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            (Self::String(a), Self::String(b)) => a.cmp(b),
            (Self::Edge(a), Self::Edge(b)) => a.cmp(b),
            (Self::Root(a), Self::Root(b)) => a.compare(b, ctx)?,
            (Self::List(a), Self::List(b)) => {
                ctx.check()?;
                for (a, b) in a.iter().zip(b.iter()) {
                    match a.compare(b, ctx)? {
                        Ordering::Equal => {}
                        order => return Ok(order),
                    }
                }
                a.len().cmp(&b.len())
            }
            (Self::Vertex(_), _) | (_, Self::Vertex(_)) if self.is_label() && other.is_label() => {
                self.as_label().cmp(&other.as_label())
            }
            (number, Self::String(_)) if is_whole(number) => Ordering::Less,
            (Self::String(_), number) if is_whole(number) => Ordering::Greater,
            _ => match (self, self.as_rational(), other, other.as_rational()) {
                (_, Some(a), _, Some(b)) => number::compare(&a, &b),
                (Self::Root(a), _, _, Some(b)) => a.compare_rational(&b, ctx)?,
                (_, Some(a), Self::Root(b), _) => b.compare_rational(&a, ctx)?.reverse(),
                _ => bail!("{} and {} have no order", self.a_kind(), other.a_kind()),
            },
        })
    }
}

/// Whether `value` is a number that can be a vertex, and so comes before every string.
fn is_whole(value: &Value) -> bool {
    value.as_label().is_some_and(|label| !label.is_foreign())
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Edge(a), Self::Edge(b)) => a == b,
            _ => self.eq_other(other),
        }
    }
}

impl Value {
    /// The equality of other values than the usual keys.
    #[inline(never)]
    fn eq_other(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nothing, Self::Nothing) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Rational(a), Self::Rational(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            (Self::Root(a), Self::Root(b)) => a == b,
            (Self::List(a), Self::List(b)) => **a == **b,
            (Self::Map(a), Self::Map(b)) => {
                a.len() == b.len() && a.iter().all(|(key, value)| b.get(key) == Some(value))
            }
            (Self::Vertex(a), Self::Vertex(b)) => a == b,
            // A foreign label such as -1 equals the number.
            (Self::Vertex(_), _) | (_, Self::Vertex(_)) => self.as_label() == other.as_label(),
            (Self::Graph(a), Self::Graph(b)) => a == b,
            (Self::Poly(a), Self::Poly(b)) => match (a.expanded(), b.expanded()) {
                (Some(a), Some(b)) => a == b,
                _ => a.equals(b, &Context::detached()) == Ok(true),
            },
            (p @ Self::Poly(_), other) | (other, p @ Self::Poly(_)) => {
                p.as_rational().is_some_and(|constant| Self::from(constant) == *other)
            }
            (Self::Tree(a), Self::Tree(b)) => a == b,
            (Self::Function(a), Self::Function(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(n) => n.hash(state),
            Self::String(text) => text.hash(state),
            Self::Edge(edge) => edge.hash(state),
            _ => self.hash_other(state),
        }
    }
}

impl Value {
    #[inline(never)]
    fn hash_other<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(_) | Self::String(_) | Self::Edge(_) => self.hash(state),
            Self::Nothing | Self::Function(_) => {}
            Self::Bool(truth) => truth.hash(state),
            Self::Rational(r) => (r.numer(), r.denom()).hash(state),
            Self::Root(root) => root.hash(state),
            Self::List(list) => list[..].hash(state),
            // Maps are equal whatever their order.
            Self::Map(map) => {
                let hashes =
                    map.iter().map(|entry| std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, entry));
                hashes.fold(0, u64::wrapping_add).hash(state);
            }
            Self::Vertex(vertex) => match &*vertex.label() {
                Label::Number(number) => Self::from(number.clone()).hash(state),
                _ => vertex.hash(state),
            },
            Self::Graph(graph) => graph.hash(state),
            Self::Poly(p) => match self.as_rational() {
                Some(constant) => Self::from(constant).hash(state),
                None => terms_of(p).hash(state),
            },
            Self::Tree(tree) => tree.hash(state),
        }
    }
}
