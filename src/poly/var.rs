//! Variables and their order.

use std::fmt;
use std::sync::Arc;

use crate::vertex::Vertex;

/// A variable. The least in this order is the most significant in the lex order of terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// The squared distance between two points, the lower label first.
    Distance(Vertex, Vertex),
    /// A named unknown.
    Symbol(Arc<str>),
}

impl Var {
    /// The squared distance between points `i` and `j`, in either order.
    pub fn distance(i: impl Into<Vertex>, j: impl Into<Vertex>) -> Self {
        let (i, j) = (i.into(), j.into());
        Self::Distance(i.min(j), i.max(j))
    }

    /// The unknown called `name`.
    pub fn symbol(name: &str) -> Self {
        Self::Symbol(name.into())
    }

    /// Whether `text` can name a symbol: it has letters, digits and underscores, and no digit first.
    pub fn is_name(text: &str) -> bool {
        text.starts_with(|c: char| !c.is_numeric()) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    }

    /// The two points of a squared distance. A symbol has none.
    pub(crate) fn ends(&self) -> impl Iterator<Item = Vertex> + use<> {
        let ends = if let Self::Distance(i, j) = *self { Some([i, j]) } else { None };
        ends.into_iter().flatten()
    }

    /// Whether it needs more than the first version of a format, whose vertices are positive and below 2^32.
    pub(crate) fn has_labels(&self) -> bool {
        self.ends().any(|end| end.positive().is_none())
    }

    /// The same variable with new labels on its points.
    pub fn relabel(&self, label: &dyn Fn(Vertex) -> Vertex) -> Self {
        match *self {
            Self::Distance(i, j) => Self::distance(label(i), label(j)),
            Self::Symbol(_) => self.clone(),
        }
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Distance(i, j) => write!(f, "x[{i},{j}]"),
            Self::Symbol(name) => f.write_str(name),
        }
    }
}

/// The distinct variables among `vars`, in order.
pub(crate) fn union<'a>(vars: impl IntoIterator<Item = &'a Var>) -> Vec<Var> {
    let mut all: Vec<&Var> = vars.into_iter().collect();
    all.sort();
    all.dedup();
    all.into_iter().cloned().collect()
}

/// Where each of `vars` stands in the sorted list `all`.
pub(crate) fn positions<'a>(vars: &'a [Var], all: &'a [Var]) -> impl Iterator<Item = Option<usize>> + 'a {
    vars.iter().map(|var| all.binary_search(var).ok())
}
