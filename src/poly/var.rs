//! Variables and their order.

use std::fmt;
use std::sync::Arc;

/// A variable. The least in this order is the most significant in the lex order of terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// The squared distance between two points, the lower label first.
    Distance(u32, u32),
    /// A named unknown.
    Symbol(Arc<str>),
}

impl Var {
    /// The squared distance between points `i` and `j`, in either order.
    pub fn distance(i: u32, j: u32) -> Self {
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

    /// The same variable with new labels on its points.
    pub fn relabel(&self, label: &dyn Fn(u32) -> u32) -> Self {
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
