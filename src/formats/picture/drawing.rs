//! A graph whose vertices have their places, and its scene.

use super::findings::Findings;
use super::geometry::Point;
use super::labels::{self, Labels};
use super::quality;
use super::scene::{Ink, Link, Scene, Shape, VERTEX_RADIUS};
use crate::graph::Graph;

pub(super) const CAPTION: Shape = Shape::Text { size: 9.0, ink: Ink::Plain };

/// A graph with a point for each of its vertices, in their order.
#[derive(Clone)]
pub struct Drawing {
    pub graph: Graph,
    pub points: Vec<Point>,
    /// How far each vertex is from the viewer, if they are in space.
    pub depths: Option<Vec<f64>>,
    /// Whether the points are given, and so may be close together.
    pub is_to_scale: bool,
}

impl Drawing {
    /// A drawing whose points only show the graph.
    pub(super) fn schematic(graph: Graph, points: Vec<Point>) -> Self {
        Self { graph, points, depths: None, is_to_scale: false }
    }

    /// The edges whose middles are behind the middle of the whole.
    pub(super) fn far_edges(&self) -> Graph {
        let Some(depths) = &self.depths else { return Graph::default() };
        let middle = depths.iter().map(|depth| depth / depths.len() as f64).sum::<f64>();
        let edges = self.graph.edges().iter().zip(self.graph.indexed_edges());
        Graph::from_edges(edges.filter(|(_, [a, b])| depths[*a] + depths[*b] > 2.0 * middle).map(|(&edge, _)| edge))
    }

    /// The scene of this drawing, magnified by `scale`, with the edges in `inks` set apart.
    pub(super) fn scene(
        &self,
        scale: f64,
        inks: &[(Graph, Ink)],
        labels: &Labels,
        findings: Option<&Findings>,
    ) -> Scene {
        let mut scene = Scene::default();
        for (vertex, &point) in self.graph.vertices().iter().zip(&self.points) {
            scene.add(point * scale, Shape::Vertex, &labels.of(*vertex));
        }
        let ink = |edge| inks.iter().find(|(part, _)| part.contains(edge)).map_or(Ink::Plain, |part| part.1);
        let edges = self.graph.edges().iter().zip(self.graph.indexed_edges());
        scene.links.extend(edges.map(|(&edge, ends)| Link { ends, ink: ink(edge) }));
        // Later lines cover earlier ones.
        scene.links.sort_by_key(|link| (link.ink != Ink::Branch, link.ink != Ink::Plain));
        let are_long = labels.are_long(self.graph.vertices());
        if are_long || self.is_to_scale {
            labels::make_dots(&mut scene, are_long);
            let remarks = findings.map_or(Vec::new(), |findings| findings.mark(&self.graph, &mut scene));
            labels::write_beside(&mut scene, remarks);
        }
        scene
    }

    /// The magnification at which no disc touches another, or an edge that is not its own, within reason.
    pub(super) fn legible_scale(&self) -> f64 {
        let least = 22.0 * (self.points.len() as f64).sqrt();
        let clearance = quality::clearance(&self.points, &self.graph.indexed_edges().collect::<Vec<_>>());
        ((VERTEX_RADIUS + 3.5) / clearance).clamp(least, 2.5 * least)
    }
}
