//! Pictures of graphs, placements and trees. A figure is laid out once, as a [`Scene`], which each format then spells.

mod circle;
mod dot;
mod drawing;
mod figure;
mod findings;
mod geometry;
mod grid;
mod labels;
mod layout;
mod quality;
mod scene;
mod stress;
mod svg;
mod tikz;
mod tree;
mod view;

use std::io::{self, Write};
use std::path::Path;

pub use drawing::Drawing;
pub use figure::{Figure, MAX_FIGURES, MAX_FITTED, MAX_VERTICES, Marks, Style, pages};
pub use findings::Findings;
pub use geometry::Point;
pub use labels::{Labels, MAX_LABEL};
pub use scene::Scene;
pub use view::View;

use super::tex_text;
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

    fn is_tex(self) -> bool {
        matches!(self, Self::Tikz | Self::Latex)
    }

    /// Writes the `pages`, of which only TeX has more than one.
    pub fn write(self, pages: &[Scene], out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Svg => pages.iter().try_for_each(|page| svg::write(page, out)),
            Self::Tikz => tikz::write(pages, out),
            Self::Latex => tikz::write_document(pages, out),
            Self::Dot => pages.iter().try_for_each(|page| dot::write(page, out)),
        }
    }

    /// What the user should know of how `pages` come out.
    pub fn notes(self, pages: &[Scene]) -> impl Iterator<Item = String> {
        let split =
            (pages.len() > 1).then(|| format!("the grid is split into {} pictures, to fit TeX's memory", pages.len()));
        let mut texts = pages.iter().filter(|_| self.is_tex()).flat_map(|page| &page.nodes);
        let foreign = texts.find_map(|node| tex_text::unspelled(&node.text));
        split.into_iter().chain(foreign.map(|c| {
            format!("pdflatex has no `{c}` and shows its number; XeLaTeX and LuaLaTeX take it from their font")
        }))
    }
}

/// Refuses a picture with more than `most` of something.
pub fn admit(count: usize, most: usize, things: &str) -> Result<()> {
    if count > most {
        return Err(EngineError::limit(format!("a picture of {count} {things}"), format!("{most} {things}")));
    }
    Ok(())
}
