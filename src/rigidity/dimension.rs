//! The dimension of the space in which points lie.

use std::fmt;

use crate::base::{EngineError, Result};

/// The number of coordinates of a point. The default is the plane's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dimension(u8);

impl Default for Dimension {
    fn default() -> Self {
        Self::PLANE
    }
}

impl Dimension {
    pub const LINE: Self = Self(1);
    pub const PLANE: Self = Self(2);
    pub const SPACE: Self = Self(3);
    /// The highest.
    pub const MAX: Self = Self(64);

    /// The dimension with so many axes, if that is from 1 to [`Dimension::MAX`].
    pub const fn new(axes: usize) -> Option<Self> {
        if 1 <= axes && axes <= Self::MAX.axes() { Some(Self(axes as u8)) } else { None }
    }

    /// The number of coordinates.
    pub const fn axes(self) -> usize {
        self.0 as usize
    }

    /// The rank of a rigid graph on so many `vertices`: each has an edge to as many earlier ones as there are axes.
    pub fn rigid_rank(self, vertices: usize) -> usize {
        let first = vertices.min(self.axes());
        first * first.saturating_sub(1) / 2 + (vertices - first) * self.axes()
    }

    /// The vertices of the smallest circuit, which is complete.
    pub(crate) fn simplex(self) -> usize {
        self.axes() + 2
    }

    /// Refuses to do `what` in a dimension above `most`.
    pub(crate) fn ensure_at_most(self, most: Self, what: &str) -> Result<()> {
        if self > most {
            return Err(EngineError::limit(format!("{what} {}", self.place()), format!("dimension {most}")));
        }
        Ok(())
    }

    /// Where points lie, as the end of a sentence.
    pub(crate) fn place(self) -> String {
        match self {
            Self::LINE => "on a line".into(),
            Self::PLANE => "in the plane".into(),
            Self::SPACE => "in space".into(),
            _ => format!("in dimension {self}"),
        }
    }

    /// The same, where the plane goes without saying. It starts with a space.
    pub(crate) fn place_unless_plane(self) -> String {
        if self == Self::PLANE { String::new() } else { format!(" {}", self.place()) }
    }

    /// The words for one set of points, and for several.
    pub(crate) fn point_sets(self) -> [String; 2] {
        ["", "s"].map(|plural| match self {
            Self::PLANE => format!("planar point set{plural}"),
            _ => format!("point set{plural} {}", self.place()),
        })
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
