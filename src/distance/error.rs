//! Why a question about distances has no answer.

use std::fmt;

use num_rational::BigRational;

use crate::base::EngineError;
use crate::base::error::power_of_ten;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;

pub type Result<T> = std::result::Result<T, DistanceError>;

/// A fault in the lengths or in the pair that is asked about.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DistanceError {
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error("no lengths are given")]
    NoLengths,
    #[error("a squared length cannot be negative, but that of {0} is {1}")]
    Negative(Edge, Box<BigRational>),
    #[error("the distance {0} is not unknown: its squared length is given as {1}")]
    Given(Edge, Box<BigRational>),
    #[error("the distance {0} is free: no given length has the vertex {1}")]
    Absent(Edge, Vertex),
    #[error("the distance {0} is free: the graph can flex so as to change it, since no rigid part holds both ends")]
    Free(Edge),
    #[error("the distance {0} is free at these special lengths: it takes infinitely many complex values")]
    FreeAtLengths(Edge),
    #[error("the circuit polynomial vanishes identically at these special lengths, so it does not determine {0}")]
    Vanishes(Edge),
    #[error("{0}")]
    Inconsistent(Disagreement),
    #[error(
        "the graph is not rigid{}, so its placements cannot be listed: it lacks {missing} of the {} independent edges",
        .dimension.place_unless_plane(),
        if *.dimension == Dimension::PLANE { "2n - 3".into() } else { .needed.to_string() }
    )]
    NotRigid { missing: usize, needed: usize, dimension: Dimension },
    #[error("these special lengths let the framework flex: it has infinitely many complex placements")]
    Flexes,
    #[error("these special lengths let {0} move, and the whole is too large to tell whether the rest holds it")]
    PartFlexes(VertexList),
    #[error("the lengths between {0} are special, or nearly so, and the exact solver cannot take them: {1}")]
    TooSpecial(VertexList, String),
    #[error("the unknown {0} also occurs among the lengths")]
    AmongSymbols(Edge),
    #[error("with symbols among the lengths none may be redundant, but those of {0} are")]
    RedundantWithSymbols(EdgeList),
    #[error("the anchors must have {}, or the framework can turn about them", general_position(*.0))]
    FewAnchors(Dimension),
    #[error(
        "the anchor {vertex} is of dimension {found}, but a point {} has {dimension} coordinates",
        .dimension.place()
    )]
    AnchorSize { vertex: Vertex, found: usize, dimension: Dimension },
    #[error("{0}")]
    StrayAnchors(Strays),
    #[error("{0}")]
    StrayCorner(Strays),
    #[error("an oriented {}, but one is [{}]", corners(*.1), listed(.0))]
    BadCorners(Vec<Vertex>, Dimension),
    #[error("there are {count} placements, and a list has room for {room}")]
    TooMany { count: String, room: usize },
    #[error("the distance {pair} must be taken from {count} placements, and a list has room for {room}")]
    TooManyDistances { pair: Edge, count: String, room: usize },
    #[error(
        "the graph is not minimally rigid{}: that takes {needed} independent edges, and it has {edges} edges of rank {rank}",
        .dimension.place_unless_plane()
    )]
    NotMinimallyRigid { edges: usize, rank: usize, needed: usize, dimension: Dimension },
    #[error("the graph is not a circuit{}: {}", .1.place_unless_plane(), .0)]
    NotCircuit(&'static str, Dimension),
    #[error("the edge {0} is not in the circuit")]
    NotInCircuit(Edge),
}

/// The fewest anchors that hold a framework.
fn general_position(dimension: Dimension) -> String {
    match dimension {
        Dimension::PLANE => "two different points".into(),
        Dimension::SPACE => "three points that are not in a line".into(),
        _ => format!("{dimension} affinely independent points"),
    }
}

fn listed(vertices: &[Vertex]) -> String {
    Vec::from_iter(vertices.iter().map(Vertex::to_string)).join(", ")
}

fn corners(dimension: Dimension) -> String {
    match dimension {
        Dimension::PLANE => "triple needs three different vertices".into(),
        _ => format!("simplex {} needs {} different vertices", dimension.place(), dimension.axes() + 1),
    }
}

/// An estimate of a number of placements.
pub struct Size {
    pub log2: f64,
    /// Whether only a part of them was sampled.
    pub is_partial: bool,
}

/// Edges as a message names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeList(pub Vec<Edge>);

/// Vertices as a message names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexList(pub Vec<Vertex>);

/// Vertices that are named beside a framework's lengths, but are not among their ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strays {
    /// The argument that names them.
    argument: &'static str,
    strays: Vec<Vertex>,
    known: Vec<Vertex>,
}

impl Strays {
    /// Those of the vertices `named` in an `argument` that `graph` lacks, if there are any.
    pub(super) fn among(
        named: impl IntoIterator<Item = Vertex>,
        argument: &'static str,
        graph: &Graph,
    ) -> Option<Self> {
        let strays = Vec::from_iter(named.into_iter().filter(|&vertex| !graph.has_vertex(vertex)));
        (!strays.is_empty()).then(|| Self { argument, strays, known: graph.vertices().to_vec() })
    }

    pub(super) fn count(&self) -> usize {
        self.strays.len()
    }
}

impl fmt::Display for Strays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        f.write_str(if self.strays.len() == 1 {
            "no given length has the vertex "
        } else {
            "no given length has the vertices "
        })?;
        write_first(SHOWN, &self.strays, f)?;
        write!(f, " of `{}`; the framework's vertices are ", self.argument)?;
        write_first(SHOWN, &self.known, f)
    }
}

/// Lengths that no placement has together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement {
    pub edges: EdgeList,
    /// Whether the distances between anchors are part of it.
    pub has_anchors: bool,
    /// The edges without any one of which all the other lengths agree.
    pub mending: EdgeList,
}

fn write_list(items: &[impl ToString], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write_first(60, items, f)
}

fn write_first(count: usize, items: &[impl ToString], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(&items.iter().take(count).map(ToString::to_string).collect::<Vec<_>>().join(", "))?;
    if items.len() > count { write!(f, " and {} more", items.len() - count) } else { Ok(()) }
}

impl fmt::Display for EdgeList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(&self.0, f)
    }
}

impl fmt::Display for VertexList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.len() == 1 { "the vertex " } else { "the vertices " })?;
        write_list(&self.0, f)
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { edges, has_anchors, mending } = self;
        let with = if *has_anchors { " with the anchors" } else { "" };
        if let [edge] = edges.0[..] {
            return write!(f, "the length of {edge} does not agree{with}");
        }
        write!(f, "the redundant lengths of {edges} do not agree{with}: no placement has them all")?;
        match mending.0[..] {
            [edge] => write!(f, ". Without {edge}, all the others agree"),
            [_, ..] if mending != edges => write!(f, ". Without any one of {mending}, all the others agree"),
            _ => Ok(()),
        }
    }
}

impl Size {
    /// In words, a number of placements that is past the `room` for them, by its estimate if there is one.
    pub(super) fn words(size: Option<Self>, room: usize) -> String {
        size.map_or(format!("more than {room}"), |Self { log2, is_partial }| {
            let number = match log2 < 50.0 {
                true => log2.exp2().round().to_string(),
                false => power_of_ten(log2 * std::f64::consts::LOG10_2),
            };
            format!("{} {number}", if is_partial { "at least" } else { "about" })
        })
    }
}
