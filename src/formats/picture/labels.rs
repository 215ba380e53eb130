//! The labels of vertices, placed so that none covers another.
//!
//! A vertex is a disc with its label inside. If discs would overlap, or labels are too long for them, it is a dot, and
//! its label takes the nearest free place, on the side away from its edges.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::geometry::Point;
use super::scene::{DOT_RADIUS, Ink, Node, Scene, Shape, VERTEX_RADIUS};
use crate::graph::Vertex;

/// The most characters of a user's label that are legible in a disc.
const MAX_INSIDE: usize = 3;
const LABEL: Shape = Shape::Tag { size: 8.0, ink: Ink::Plain };
const REMARK: Shape = Shape::Tag { size: 6.5, ink: Ink::Marked };
/// The directions that are tried, and the step from one ring of them to the next.
const DIRECTIONS: usize = 16;
const STEP: f64 = 5.0;
/// The side of the squares by which boxes are looked up.
const SQUARE: f64 = 24.0;

/// A text about the line between two points.
pub(super) struct Remark {
    pub ends: [Point; 2],
    pub text: String,
}

/// The most characters in the label of a vertex.
pub const MAX_LABEL: usize = 60;

/// What the user calls some vertices. The others go by their own labels.
#[derive(Default)]
pub struct Labels(pub BTreeMap<Vertex, String>);

impl Labels {
    pub(super) fn of(&self, vertex: Vertex) -> String {
        self.0.get(&vertex).cloned().unwrap_or_else(|| shortened(&vertex.text()))
    }

    pub(super) fn are_long(&self, vertices: &[Vertex]) -> bool {
        let is_text = |vertex: &&Vertex| !vertex.is_small() || self.0.contains_key(vertex);
        vertices.iter().filter(is_text).any(|&vertex| self.of(vertex).chars().count() > MAX_INSIDE)
    }
}

fn shortened(label: &str) -> String {
    if label.chars().count() <= MAX_LABEL {
        label.into()
    } else {
        label.chars().take(MAX_LABEL - 1).chain(['…']).collect()
    }
}

/// Turns the vertices of a scene that has no other nodes into dots: `all`, or else those that overlap.
pub(super) fn make_dots(scene: &mut Scene, all: bool) {
    let places: Vec<Point> = scene.nodes.iter().map(|node| node.at).collect();
    let is_crowded =
        |at: Point| places.iter().filter(|&&other| (other - at).length() < 2.0 * VERTEX_RADIUS).count() > 1;
    scene.nodes.iter_mut().filter(|node| all || is_crowded(node.at)).for_each(|node| node.shape = Shape::Dot);
}

/// Writes the label of each dot beside it, and then each of the `remarks` on its line.
pub(super) fn write_beside(scene: &mut Scene, remarks: Vec<Remark>) {
    let places: Vec<Point> = scene.nodes.iter().map(|node| node.at).collect();
    let mut taken = Boxes::default();
    scene.nodes.iter().for_each(|node| taken.add(node.at, node.reach()));
    let mut neighbours = vec![Vec::new(); places.len()];
    for [a, b] in scene.links.iter().map(|link| link.ends) {
        neighbours[a].push(places[b]);
        neighbours[b].push(places[a]);
    }
    let dots = scene.nodes.iter().zip(&neighbours).filter(|(node, _)| matches!(node.shape, Shape::Dot));
    let labels: Vec<_> = dots
        .map(|(node, neighbours)| (Node { at: node.at, shape: LABEL, text: node.text.clone() }, &neighbours[..]))
        .collect();
    for (node, neighbours) in labels {
        write_near(node, neighbours, scene, &mut taken);
    }
    for Remark { ends: [a, b], text } in remarks {
        let node = Node { at: (a + b) * 0.5, shape: REMARK, text };
        let mut along = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].into_iter().map(|share| a + (b - a) * share);
        match along.find(|&at| taken.is_free(at, node.reach())) {
            Some(at) => {
                taken.add(at, node.reach());
                scene.add(at, node.shape, &node.text);
            }
            None => write_near(node, &[a, b], scene, &mut taken),
        }
    }
}

/// Writes the text of `node` in the nearest free place around it, away from the points that it has lines to.
fn write_near(node: Node, neighbours: &[Point], scene: &mut Scene, taken: &mut Boxes) {
    let (at, reach) = (node.at, node.reach());
    let mut directions: Vec<(f64, Point)> = (0..DIRECTIONS)
        .map(|turn| {
            let direction = Point::on_circle(turn as f64 / DIRECTIONS as f64);
            let nearness =
                |other: &Point| ((*other - at) * (*other - at).length().max(1e-9).recip() - direction).length();
            (neighbours.iter().map(nearness).fold(2.0, f64::min), direction)
        })
        .collect();
    directions.sort_by(|a, b| b.0.total_cmp(&a.0));
    // The rings go on for ever, and the boxes taken do not.
    let rings = (0..).map(|ring| DOT_RADIUS + 1.5 + STEP * f64::from(ring));
    let tries = rings.flat_map(|gap| directions.iter().map(move |&(_, direction)| (gap, direction)));
    let centre = |&(gap, direction): &(f64, Point)| {
        // The box touches the ring with its side or its corner.
        let to_rim = ((reach.x + gap) / direction.x.abs()).min((reach.y + gap) / direction.y.abs());
        at + direction * to_rim
    };
    let Some(found) = tries.into_iter().find(|place| taken.is_free(centre(place), reach)) else { return };
    let (centre, (gap, direction)) = (centre(&found), found);
    taken.add(centre, reach);
    scene.add(centre, node.shape, &node.text);
    if gap > STEP {
        let inside = (reach.x / direction.x.abs()).min(reach.y / direction.y.abs());
        scene.add_path(&[at, centre - direction * inside], Ink::Branch);
    }
}

/// Boxes, each as its centre and half its sides, in the squares of a grid that they meet.
#[derive(Default)]
struct Boxes(FxHashMap<[i64; 2], Vec<[Point; 2]>>);

impl Boxes {
    fn squares(centre: Point, reach: Point) -> impl Iterator<Item = [i64; 2]> {
        let span = |middle: f64, half: f64| {
            ((middle - half) / SQUARE).floor() as i64..=((middle + half) / SQUARE).floor() as i64
        };
        span(centre.x, reach.x).flat_map(move |x| span(centre.y, reach.y).map(move |y| [x, y]))
    }

    fn add(&mut self, centre: Point, reach: Point) {
        Self::squares(centre, reach).for_each(|square| self.0.entry(square).or_default().push([centre, reach]));
    }

    fn is_free(&self, centre: Point, reach: Point) -> bool {
        let meets = |[other, own]: &[Point; 2]| {
            (other.x - centre.x).abs() < own.x + reach.x && (other.y - centre.y).abs() < own.y + reach.y
        };
        !Self::squares(centre, reach).filter_map(|square| self.0.get(&square)).flatten().any(meets)
    }
}
