//! The values of the language. All are immutable and cheap to clone.
//!
//! A polynomial may be lazy: a resultant, a factor or a sum whose terms are not known yet, or terms on disk. No
//! program can tell that, since a constant is never lazy, and whatever needs the terms computes them. The evaluator
//! does so first, by [`Value::expand`], which can be interrupted and can fail. `==`, hashing and printing do it for a
//! caller who has not.

mod collection;
mod compare;
pub(super) mod convert;
mod function;
mod hasher;
mod message;
pub(super) mod number;
pub(super) mod show;
mod summary;
mod text;

use std::sync::{Arc, LazyLock};

use num_rational::BigRational;

use super::error::Result;
use crate::base::Context;
use crate::graph::{Edge, Graph, Vertex};
use crate::poly::Poly;
use crate::resultant::Lazy;
use crate::tree::Tree;
use crate::univariate::roots::{Real, Root};
use crate::vertex::Label;
pub(super) use collection::Items;
pub use collection::{List, Map};
pub(super) use function::{Callee, Closure};
pub use function::{Foreign, Function};
pub use text::Text;

/// A value of the language.
///
/// `==`, hashing and printing compute the terms of a polynomial that has none yet, within the usual memory budget. A
/// resultant too large for that equals only its own copies, and prints as a description.
#[derive(Clone, Default)]
#[non_exhaustive]
// A tag of a whole word lets a value move as three words.
#[repr(u64)]
pub enum Value {
    /// What a statement, or a function such as `print`, gives.
    #[default]
    Nothing,
    Bool(bool),
    /// A number that fits a machine word.
    Int(i64),
    /// Any other number.
    Rational(Arc<BigRational>),
    /// An irrational real algebraic number.
    Root(Arc<Root>),
    String(Text),
    List(List),
    Map(Map),
    /// A vertex that a host program has given, and that is neither a whole number from 0 nor a string.
    Vertex(Vertex),
    Edge(Edge),
    Graph(Graph),
    Poly(Lazy),
    Tree(Tree),
    Function(Function),
}

const _: () = assert!(size_of::<Value>() <= 24);

impl Value {
    #[inline(always)]
    pub(super) fn set_word(&mut self, word: i64) {
        if let Self::Int(old) = self { *old = word } else { *self = Self::Int(word) }
    }

    /// The name of this value's kind.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Bool(_) => "bool",
            Self::Int(_) | Self::Rational(_) => "number",
            Self::Root(_) => "root",
            Self::String(_) => "string",
            Self::List(_) => "list",
            Self::Map(_) => "map",
            Self::Vertex(_) => "vertex",
            Self::Edge(_) => "edge",
            Self::Graph(_) => "graph",
            Self::Poly(_) => "polynomial",
            Self::Tree(_) => "tree",
            Self::Function(_) => "function",
        }
    }

    /// The kind with its article, for messages.
    pub(super) fn a_kind(&self) -> String {
        match self {
            Self::Nothing => "nothing".into(),
            Self::Edge(_) => "an edge".into(),
            _ => format!("a {}", self.kind()),
        }
    }

    /// The number that this value is, if it is one.
    pub fn as_rational(&self) -> Option<BigRational> {
        match self {
            Self::Int(n) => Some(BigRational::from_integer((*n).into())),
            Self::Rational(r) => Some((**r).clone()),
            Self::Poly(p) => p.expanded()?.as_constant(),
            _ => None,
        }
    }

    /// The label that this is, or would be as a vertex.
    pub(super) fn as_label(&self) -> Option<Label> {
        match self {
            Self::Int(_) | Self::Rational(_) => self.as_rational().map(Label::Number),
            Self::String(name) => Some(Label::Name((**name).into())),
            Self::Vertex(vertex) => Some(vertex.label().into_owned()),
            _ => None,
        }
    }

    /// Whether this has a kind that a vertex can have.
    pub(super) fn is_label(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Rational(_) | Self::String(_) | Self::Vertex(_))
    }

    /// An equal value for another thread. Calls count references to a function, which is slow if threads share it.
    pub(super) fn own_copy(&self) -> Self {
        if let Self::Function(function) = self { function.own_copy().into() } else { self.clone() }
    }

    /// Whether this is the symbol `x`, as `var x` gives it.
    pub(super) fn is_x(&self) -> bool {
        static X: LazyLock<Poly> = LazyLock::new(|| Poly::var(crate::poly::Var::symbol("x")));
        matches!(self, Self::Poly(p) if p.expanded().is_some_and(|p| p == *X))
    }

    /// The value of a polynomial that may be a constant without that being known.
    pub(super) fn of_lazy(p: Lazy, ctx: &Context) -> Result<Self> {
        Ok(if p.is_constant(ctx)? { p.expand(ctx)?.into() } else { p.into() })
    }

    /// Computes the terms of every polynomial inside this value.
    #[inline]
    pub(super) fn expand(&self, ctx: &Context) -> Result<()> {
        if matches!(self, Self::Poly(_) | Self::List(_) | Self::Map(_)) { self.expand_inside(ctx) } else { Ok(()) }
    }

    fn expand_inside(&self, ctx: &Context) -> Result<()> {
        match self {
            Self::Poly(p) => drop(p.expand(ctx)?),
            Self::List(list) if list.measure().unexpanded => list.iter().try_for_each(|item| item.expand(ctx))?,
            Self::Map(map) if map.measure().unexpanded => map.values().try_for_each(|item| item.expand(ctx))?,
            _ => {}
        }
        Ok(())
    }
}

/// The terms of `p`, for a caller that has no context, unless they are too many to hold.
fn terms_of(p: &Lazy) -> Option<Poly> {
    p.expanded().or_else(|| p.expand(&Context::detached()).ok())
}

/// The variable `x[i, j]`.
pub(super) fn squared_distance(i: &Value, j: &Value) -> Result<Value> {
    Ok(Poly::var(crate::cayley::variable(convert::edge_between(i, j)?)).into())
}

macro_rules! from {
    ($($source:ty => |$item:ident| $value:expr;)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from($item: $source) -> Self {
                $value
            }
        }
    )*};
}

from! {
    () => |_unit| Self::Nothing;
    bool => |truth| Self::Bool(truth);
    i64 => |n| Self::Int(n);
    u32 => |n| Self::Int(n.into());
    u64 => |n| n.try_into().map_or_else(|_| num_bigint::BigInt::from(n).into(), Self::Int);
    usize => |n| (n as u64).into();
    num_bigint::BigInt => |n| BigRational::from_integer(n).into();
    BigRational => |r| match i64::try_from(r.numer()) {
        Ok(n) if r.is_integer() => Self::Int(n),
        _ => Self::Rational(Arc::new(r)),
    };
    Real => |real| match real {
        Real::Rational(r) => r.into(),
        Real::Irrational(root) => Self::Root(Arc::new(root)),
    };
    &str => |text| Self::String(text.into());
    String => |text| Self::String(text.into());
    char => |character| Self::String(character.into());
    List => |list| Self::List(list);
    Map => |map| Self::Map(map);
    Vertex => |vertex| match vertex.number() {
        Some(number) => number.into(),
        None => match &*vertex.label() {
            label if label.is_foreign() => Self::Vertex(vertex),
            Label::Number(number) => number.clone().into(),
            _ => Self::String((*vertex.text()).into()),
        },
    };
    Edge => |edge| Self::Edge(edge);
    Graph => |graph| Self::Graph(graph);
    crate::poly::Var => |var| Poly::var(var).into();
    Poly => |p| p.as_constant().map_or_else(|| Self::Poly(p.into()), Self::from);
    Lazy => |p| p.expanded().and_then(|p| p.as_constant()).map_or(Self::Poly(p), Self::from);
    Tree => |tree| Self::Tree(tree);
    Function => |function| Self::Function(function);
}
