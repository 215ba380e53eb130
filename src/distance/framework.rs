//! What is to be placed, and what a search through its placements offers in any dimension.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::error::{Result, Size};
use super::solve::{Lengths, graph_of};
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;
use crate::univariate::roots::Real;

/// The points of some vertices.
pub type Anchors = BTreeMap<Vertex, Vec<Real>>;

/// The dimension of placements, and what they must meet beside their lengths.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setting {
    pub dimension: Dimension,
    /// The points of some vertices. If there are any, they fix the frame, and mirror images are distinct.
    pub anchors: Anchors,
    /// Lists of one more vertex than there are axes, which must turn counter-clockwise or be right-handed. If there is
    /// a list of them, mirror images are distinct.
    pub oriented: Option<Vec<Vec<Vertex>>>,
}

impl From<Dimension> for Setting {
    fn from(dimension: Dimension) -> Self {
        Self { dimension, ..Self::default() }
    }
}

/// No length is zero.
#[derive(Clone)]
pub struct Framework {
    pub lengths: Lengths,
    pub setting: Setting,
}

impl Framework {
    /// A framework with no anchors and no orientations.
    pub fn free(lengths: Lengths, dimension: Dimension) -> Self {
        Self { lengths, setting: dimension.into() }
    }

    /// Whether a placement and its mirror image count as one.
    pub fn is_up_to_reflection(&self) -> bool {
        self.setting.anchors.is_empty() && self.setting.oriented.is_none()
    }

    /// The graph of the lengths, with enough edges between the anchors to make them rigid.
    pub fn graph(&self) -> Graph {
        let anchors = Vec::from_iter(self.setting.anchors.keys().copied());
        graph_of(&self.lengths).union(&body(&anchors, self.setting.dimension))
    }

    /// The size of the largest fraction in it.
    pub fn bits(&self) -> u64 {
        let of_fraction = |fraction: &BigRational| fraction.numer().bits() + fraction.denom().bits();
        let coordinates = self.setting.anchors.values().flatten().map(|coordinate| match coordinate {
            Real::Rational(fraction) => 2 * of_fraction(fraction),
            Real::Irrational(root) => 2 * root.poly.max_bits(),
        });
        self.lengths.values().map(of_fraction).chain(coordinates).max().unwrap_or(0)
    }
}

/// The edges of a minimally rigid graph on `pins`: the first, as many as there are axes, are joined to all others.
pub fn spokes(pins: &[Vertex], dimension: Dimension) -> impl Iterator<Item = Edge> {
    let hubs = move |at: usize| &pins[..at.min(dimension.axes())];
    pins.iter().enumerate().flat_map(move |(at, &pin)| hubs(at).iter().flat_map(move |&hub| Edge::new(hub, pin)))
}

/// That graph.
pub fn body(pins: &[Vertex], dimension: Dimension) -> Graph {
    Graph::complete(&pins[..pins.len().min(1)]).union(&Graph::from_edges(spokes(pins, dimension)))
}

/// What to look for after a placement.
pub enum Next {
    Nothing,
    Any,
    /// One in which these vertices may have another shape.
    OtherShape(Vec<Vertex>),
}

/// A search through the real placements of a framework.
pub trait Explorer {
    /// Shows `visit` the placements that it asks for, from the first on.
    fn visit(&mut self, visit: &mut dyn FnMut(&mut dyn Explorer) -> Result<Next>) -> Result<()>;

    /// Brings `points` from the last placement to this one. They are in the anchors' frame, or else in that of the
    /// first edge and of the first vertices that are off it.
    fn update(&mut self, points: &mut [(Vertex, Vec<BigRational>)]) -> Result<()>;

    /// The plain distance between two vertices, to so many significant `digits`.
    fn distance(&mut self, ends: [Vertex; 2], digits: usize) -> Result<BigRational>;

    /// The number of placements if it is all but certain to be more than `most`, given that one has just been found. If
    /// only the shape of some `vertices` matters, only the choices that it depends on count.
    fn excess(&mut self, most: usize, vertices: Option<&[Vertex]>) -> Result<Option<Size>>;

    /// The vertices that the last step to fail has failed on.
    fn obstacle(&self) -> Vec<Vertex>;
}
