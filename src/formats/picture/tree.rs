//! A resultant tree as Malić and Streinu draw it: a small graph at each node, with each vertex always in one place.
//!
//! Subtrees are pushed together until their outlines meet on some level, as in Reingold and Tilford's tidy trees.

use super::drawing::{CAPTION, Drawing};
use super::geometry::{Point, bounds};
use super::labels::Labels;
use super::scene::{Ink, Scene, Shape, VERTEX_RADIUS};
use super::{admit, circle};
use crate::base::{Context, EngineError, Result};
use crate::cayley::{Index, Minor};
use crate::graph::{Edge, Graph, Vertex};
use crate::tree::{self, Spelling, Tree};

/// A shared subtree counts each time that it is drawn.
const MAX_NODES: usize = 255;
const MAX_VERTICES: usize = 40;
/// From a vertex at the rim of a graph to the frame around it.
const PADDING: f64 = VERTEX_RADIUS + 5.0;
/// The room between two levels.
const DROP: f64 = 40.0;

/// The places of the vertices, which all nodes share.
struct Stencil<'a> {
    vertices: &'a [Vertex],
    labels: &'a Labels,
    points: Vec<Point>,
    /// Half the width and half the height of a node.
    reach: Point,
}

/// A subtree with its root at the origin.
struct Subtree {
    scene: Scene,
    /// The middles of the leftmost and the rightmost node of each level.
    outline: Vec<[f64; 2]>,
}

pub fn scene(root: &Tree, labels: &Labels, ctx: &Context) -> Result<Scene> {
    let (mut stack, mut graphs) = (vec![root], Vec::new());
    while let Some(node) = stack.pop() {
        if graphs.len() == MAX_NODES {
            return Err(EngineError::limit("the picture of this tree", format!("{MAX_NODES} nodes")));
        }
        graphs.push(node.graph());
        stack.extend(node.children().into_iter().flatten());
    }
    let vertices = root.graph().vertices();
    admit(vertices.len(), MAX_VERTICES, "vertices in a tree")?;
    // An edge between next-but-one corners of the polygon must pass the disc between them.
    let sag = 1.0 - (std::f64::consts::TAU / vertices.len() as f64).cos();
    let radius = ((VERTEX_RADIUS + 3.0) / sag).clamp(40.0, 300.0);
    let points: Vec<Point> = circle::points(vertices, &graphs, ctx)?.into_iter().map(|point| point * radius).collect();
    let [low, high] = bounds(&points);
    let points = points.into_iter().map(|point| point - (low + high) * 0.5).collect();
    // Labels that stand beside their vertices need room in the frame.
    let longest =
        vertices.iter().map(|&vertex| labels.of(vertex).chars().count()).max().filter(|_| labels.are_long(vertices));
    let reach = (high - low) * 0.5
        + longest.map_or(Point::new(PADDING, PADDING), |count| Point::new(PADDING + 5.0 * count as f64, 1.5 * PADDING));
    Ok(Stencil { vertices, labels, points, reach }.subtree(root, None).scene)
}

impl Stencil<'_> {
    fn subtree(&self, node: &Tree, eliminated: Option<Edge>) -> Subtree {
        let graph = node.graph().clone();
        let points = graph
            .vertices()
            .iter()
            .map(|vertex| self.points[self.vertices.partition_point(|other| other < vertex)])
            .collect();
        let mut scene = Drawing::schematic(graph, points).scene(
            1.0,
            &[(Graph::from_edges(eliminated), Ink::Eliminated)],
            self.labels,
            None,
        );
        let Point { x, y } = self.reach;
        scene.add_path(&[(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)].map(|(x, y)| Point::new(x, y)), Ink::Branch);
        let mut outline = vec![[0.0, 0.0]];
        match node.shape() {
            tree::Shape::Leaf { spelling, .. } => {
                for (line, text) in caption(spelling, self.labels).iter().enumerate() {
                    scene.add(Point::new(0.0, y + 9.0 + 11.0 * line as f64), CAPTION, text);
                }
            }
            tree::Shape::Resultant { left, right, edge } => {
                let [left, right] = [left, right].map(|child| self.subtree(child, Some(*edge)));
                let overlap = left.outline.iter().zip(&right.outline).map(|(a, b)| a[1] - b[0]).fold(0.0, f64::max);
                let (half, fork) = (overlap / 2.0 + x + 16.0, y + 0.68 * DROP);
                let [a, b] = <[Vertex; 2]>::from(edge.ends()).map(|end| self.labels.of(end));
                let name = Shape::Text { size: 10.0, ink: Ink::Eliminated };
                scene.add(Point::new(0.0, y + 0.35 * DROP), name, &format!("{a}–{b}"));
                scene.add_path(&[Point::new(0.0, y), Point::new(0.0, y + 0.15 * DROP)], Ink::Branch);
                scene.add_path(&[Point::new(0.0, y + 0.55 * DROP), Point::new(0.0, fork)], Ink::Branch);
                let fork = [(-half, y + DROP), (-half, fork), (half, fork), (half, y + DROP)];
                scene.add_path(&fork.map(|(x, y)| Point::new(x, y)), Ink::Branch);
                for (child, offset) in [(left, -half), (right, half)] {
                    scene.include(child.scene, Point::new(offset, 2.0 * y + DROP));
                    for (level, [first, last]) in (1..).zip(child.outline) {
                        match outline.get_mut(level) {
                            Some(known) => known[1] = last + offset,
                            None => outline.push([first + offset, last + offset]),
                        }
                    }
                }
            }
        }
        Subtree { scene, outline }
    }
}

/// The lines under a leaf.
fn caption(spelling: &Spelling, labels: &Labels) -> Vec<String> {
    let list = |minor: &Minor, indices: &[Index]| {
        let label = |index: &Index| match *index {
            Index::Vertex(vertex) => labels.of(vertex),
            Index::Border if minor.has_zero() => "border".into(),
            Index::Border => index.to_string(),
        };
        Vec::from_iter(indices.iter().map(label)).join(", ")
    };
    match spelling {
        Spelling::Simplex(minor) => {
            vec![format!("K{}({})", minor.dimension().simplex(), list(minor, &minor.rows()[1..]))]
        }
        Spelling::Minor(minor) => {
            vec![format!("rows {}", list(minor, minor.rows())), format!("columns {}", list(minor, minor.columns()))]
        }
        Spelling::Polynomial => vec![],
    }
}
