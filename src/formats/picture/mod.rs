//! Pictures of graphs, placements and trees. A figure is laid out once, as a [`Scene`], which each format then spells.

mod circle;
mod dot;
mod drawing;
mod figure;
mod geometry;
mod layout;
mod quality;
mod scene;
mod stress;
mod svg;
mod tikz;
mod tree;

use std::io::{self, Write};
use std::path::Path;

pub use drawing::Drawing;
pub use figure::{Figure, MAX_FIGURES, MAX_VERTICES, Marks, grid};
pub use geometry::Point;
pub use scene::Scene;

use crate::base::{EngineError, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    /// A `tikzpicture`, for `\input`.
    Tikz,
    /// The same inside a document of its own.
    Latex,
    Dot,
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "tikz" => Some(Self::Tikz),
            "tex" => Some(Self::Latex),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
    }

    pub fn write(self, scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Svg => svg::write(scene, out),
            Self::Tikz => tikz::write(scene, out),
            Self::Latex => tikz::write_document(scene, out),
            Self::Dot => dot::write(scene, out),
        }
    }
}

/// Refuses a picture with more than `most` of something.
pub fn admit(count: usize, most: usize, things: &str) -> Result<()> {
    if count > most {
        return Err(EngineError::limit(format!("a picture of {count} {things}"), format!("{most} {things}")));
    }
    Ok(())
}
