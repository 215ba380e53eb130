//! The argument `dim`, and the values that bring a dimension of their own: a tree, a folder of slices, and any
//! polynomial while a filter runs.

use super::Named;
use crate::cayley;
use crate::expand::streamed::Streamed;
use crate::lang::Value;
use crate::lang::error::Result;
use crate::lang::eval::Machine;
use crate::lang::value::convert::{FromValue, expected};
use crate::resultant::Lazy;
use crate::rigidity::Dimension;

/// The type of a parameter `dim`.
pub(super) type Dim = Named<Dimension>;

impl FromValue for Dimension {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        let axes = if let Value::Int(axes) = value { usize::try_from(axes).ok() } else { None };
        axes.and_then(Self::new).ok_or_else(|| expected(&format!("a dimension from 1 to {}", Self::MAX), &value))
    }
}

impl Dim {
    /// The dimension that is given, or else the plane.
    pub fn or_plane(self) -> Dimension {
        self.0.unwrap_or_default()
    }
}

/// An argument, with the dimension of the tree or the folder that it was given as.
pub struct Dimensioned<T> {
    pub value: T,
    own: Option<Dimension>,
}

impl<T> Dimensioned<T> {
    /// The dimension that is given, or else its own, or else the plane.
    pub(super) fn or(&self, dim: Dim) -> Dimension {
        dim.0.or(self.own).unwrap_or_default()
    }
}

impl Dimensioned<Lazy> {
    /// The dimension that is given, or else its own, or else the highest whose ideal holds it, or else the plane.
    pub(super) fn or_highest(&self, dim: Dim, m: &Machine) -> Result<Dimension> {
        Ok(match dim.0.or(self.own) {
            Some(dimension) => dimension,
            None => cayley::dimension_above_plane(&self.value, m.ctx)?.unwrap_or_default(),
        })
    }
}

impl<T: FromValue> FromValue for Dimensioned<T> {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let own = match &value {
            Value::Tree(tree) => Some(tree.dimension()),
            Value::Poly(p) => Streamed::of(p).map(|streamed| streamed.symmetry().frame.dimension).or(m.filtering),
            _ => None,
        };
        T::from_value(value, m).map(|value| Self { value, own })
    }
}
