//! The arguments that settle how a file is read.

use std::collections::BTreeMap;

use crate::graph::Vertex;

/// The name of each vertex.
pub type Names = BTreeMap<Vertex, String>;

#[derive(Default)]
pub struct Options {
    pub layout: Option<Layout>,
    /// The columns to read, if any are given.
    pub columns: Vec<Choice>,
    pub sheet: Option<Choice>,
    /// Whether the first row is no data.
    pub header: Option<bool>,
    /// The vertices that some of the labels stand for.
    pub names: Option<Names>,
}

/// A column or a sheet.
pub enum Choice {
    Named(String),
    /// From 1.
    Numbered(usize),
}

impl Choice {
    /// The position of this among `names`, if just one fits. Letter case counts only where it must.
    pub(super) fn among(&self, names: &[&str]) -> Option<usize> {
        let only = |fits: &dyn Fn(&str) -> bool| {
            let mut found = (0..names.len()).filter(|&at| fits(names[at]));
            found.next().filter(|_| found.next().is_none())
        };
        match self {
            Self::Numbered(number) => number.checked_sub(1).filter(|&at| at < names.len()),
            Self::Named(name) => {
                only(&|other| other == name).or_else(|| only(&|other| other.to_lowercase() == name.to_lowercase()))
            }
        }
    }
}

impl std::fmt::Display for Choice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Named(name) => f.write_str(&super::quoted(name)),
            Self::Numbered(number) => number.fmt(f),
        }
    }
}

/// What the argument `format` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A row for each edge, all of one graph.
    Edges,
    /// The same, where no label is taken for a slip.
    NamedEdges,
    /// A block of edges for each graph.
    EdgeLists,
    Matrix,
    LabelledMatrix,
    /// A matrix in which a zero is no edge.
    AdjacencyMatrix,
    /// A row for each point and a column for each anchor.
    Ranges,
    AdjacencyLists,
    Integers,
    Graph6,
    Coordinates,
    LabelledCoordinates,
}

impl Layout {
    pub const OF_LENGTHS: &[Self] =
        &[Self::Edges, Self::NamedEdges, Self::Matrix, Self::LabelledMatrix, Self::AdjacencyMatrix, Self::Ranges];
    pub const OF_GRAPHS: &[Self] = &[
        Self::Edges,
        Self::NamedEdges,
        Self::EdgeLists,
        Self::Matrix,
        Self::LabelledMatrix,
        Self::AdjacencyMatrix,
        Self::AdjacencyLists,
        Self::Integers,
        Self::Graph6,
    ];
    pub const OF_POINTS: &[Self] = &[Self::Coordinates, Self::LabelledCoordinates];

    pub fn name(self) -> &'static str {
        match self {
            Self::Edges => "edges",
            Self::NamedEdges => "named edges",
            Self::EdgeLists => "edge lists",
            Self::Matrix => "matrix",
            Self::LabelledMatrix => "labelled matrix",
            Self::AdjacencyMatrix => "adjacency matrix",
            Self::AdjacencyLists => "adjacency lists",
            Self::Ranges => "ranges",
            Self::Integers => "integers",
            Self::Graph6 => "graph6",
            Self::Coordinates => "coordinates",
            Self::LabelledCoordinates => "labelled coordinates",
        }
    }

    pub(super) fn is_matrix(self) -> bool {
        matches!(self, Self::Matrix | Self::LabelledMatrix | Self::AdjacencyMatrix)
    }
}

/// Writes the argument that asks for this layout.
impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`format = \"{}\"`", self.name())
    }
}

impl Options {
    /// Whether the user has asked for nothing, or for a layout that passes `test`.
    pub(super) fn allows(&self, test: impl Fn(Layout) -> bool) -> bool {
        self.layout.is_none_or(test)
    }
}

/// The name of the column that parts several placements.
pub const GROUP: &str = "placement";
