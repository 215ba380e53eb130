//! Graphs and placements as scenes, alone or in a grid.

use super::drawing::{CAPTION, Drawing};
use super::geometry::{Point, bounds};
use super::scene::{Ink, Scene, VERTEX_RADIUS};
use super::{admit, layout, tree};
use crate::base::{Context, Result};
use crate::graph::Graph;
use crate::tree::Tree;

pub const MAX_FIGURES: usize = 1000;
pub const MAX_VERTICES: usize = 500;
const MAX_EDGES: usize = 5000;
/// The most lines in all the figures of a grid.
const MAX_LINES: usize = 200_000;
/// The longer side of a small placement.
const PLACEMENT_SIDE: f64 = 170.0;
const GAP: f64 = 14.0;

/// Something to draw.
pub enum Figure {
    Graph(Graph),
    Placement(Drawing),
    Tree(Tree),
}

/// Which edges of a graph or a placement stand out.
pub enum Marks {
    /// In a dependent graph with critical edges, those and the edges that lie in circuits.
    Dependence,
    Circuit,
    Critical,
    Edges(Graph),
}

impl Marks {
    fn inks(&self, graph: &Graph, ctx: &Context) -> Result<Vec<(Graph, Ink)>> {
        let redundant = graph.redundant_part(ctx)?;
        let critical = graph.difference(&redundant);
        Ok(match self {
            Self::Dependence if redundant.edges().is_empty() || critical.edges().is_empty() => vec![],
            Self::Dependence => vec![(redundant, Ink::Marked), (critical, Ink::Critical)],
            Self::Circuit => vec![(graph.find_circuit(ctx)?.unwrap_or_default(), Ink::Marked)],
            Self::Critical => vec![(critical, Ink::Critical)],
            Self::Edges(edges) => vec![(edges.clone(), Ink::Marked)],
        })
    }
}

/// The figures in rows, each above its caption. All placements are drawn to one scale, with a line through the
/// points of `trace`.
pub fn grid(
    figures: &[(Figure, String)],
    marks: &Marks,
    trace: &[Point],
    columns: Option<usize>,
    ctx: &Context,
) -> Result<Scene> {
    admit(trace.len(), MAX_LINES, "lines")?;
    let (mut extent, mut most_points) = (f64::MIN_POSITIVE, 0);
    for (figure, _) in figures {
        if let Figure::Graph(graph) | Figure::Placement(Drawing { graph, .. }) = figure {
            admit(graph.vertices().len(), MAX_VERTICES, "vertices")?;
            admit(graph.edges().len(), MAX_EDGES, "edges")?;
        }
        if let Figure::Placement(Drawing { points, .. }) = figure {
            let [low, high] = bounds(&[points, trace].concat());
            (extent, most_points) = (extent.max(high.x - low.x).max(high.y - low.y), points.len().max(most_points));
        }
    }
    let (mut scenes, mut lines) = (Vec::new(), 0);
    ctx.phase("drawing", figures.len() as u64);
    for (figure, _) in figures {
        let scene = match figure {
            Figure::Graph(graph) => {
                let drawing = Drawing { graph: graph.clone(), points: layout::points(graph, ctx)? };
                drawing.scene(drawing.legible_scale(), &marks.inks(graph, ctx)?)
            }
            Figure::Placement(Drawing { graph, points }) => {
                let [low, _] = bounds(points);
                let shrunk =
                    |points: &[Point]| Vec::from_iter(points.iter().map(|&point| (point - low) * extent.recip()));
                let side = PLACEMENT_SIDE.max(60.0 * (most_points as f64).sqrt());
                let drawing = Drawing { graph: graph.clone(), points: shrunk(points) };
                let mut scene = name_hidden(drawing.scene(side, &marks.inks(graph, ctx)?));
                scene.add_path(&Vec::from_iter(shrunk(trace).into_iter().map(|point| point * side)), Ink::Critical);
                scene
            }
            Figure::Tree(root) => tree::scene(root, ctx)?,
        };
        lines += scene.links.len();
        admit(lines, MAX_LINES, "lines")?;
        scenes.push(scene);
        ctx.advance(1)?;
    }
    let captions: Vec<&str> = figures.iter().map(|figure| figure.1.as_str()).collect();
    Ok(arrange(scenes, &captions, columns))
}

/// Writes the labels of vertices that cover one another above them.
fn name_hidden(mut scene: Scene) -> Scene {
    let mut heaps: Vec<(Point, Vec<String>)> = Vec::new();
    for node in &scene.nodes {
        match heaps.iter_mut().find(|heap| (heap.0 - node.at).length() < 1.3 * VERTEX_RADIUS) {
            Some(heap) => heap.1.push(node.text.clone()),
            None => heaps.push((node.at, vec![node.text.clone()])),
        }
    }
    for (at, labels) in heaps.into_iter().filter(|heap| heap.1.len() > 1) {
        scene.add(at - Point::new(0.0, 2.2 * VERTEX_RADIUS), CAPTION, &labels.join(", "));
    }
    scene
}

fn arrange(scenes: Vec<Scene>, captions: &[&str], columns: Option<usize>) -> Scene {
    let count = scenes.len();
    let columns =
        columns.unwrap_or(if count <= 4 { count } else { (1.5 * count as f64).sqrt().ceil() as usize }).max(1);
    let width_of = |scene: &Scene| scene.bounds()[1].x - scene.bounds()[0].x;
    let lettered = |caption: &&str| {
        let mut scene = Scene::default();
        if !caption.is_empty() {
            scene.add(Point::default(), CAPTION, caption);
        }
        scene
    };
    let captions: Vec<Scene> = captions.iter().map(lettered).collect();
    let pitch = scenes.iter().chain(&captions).map(width_of).fold(0.0, f64::max) + GAP;
    let (mut sheet, mut top, mut cells) = (Scene::default(), 0.0, scenes.into_iter().zip(captions));
    for _ in 0..count.div_ceil(columns) {
        let row: Vec<_> = cells.by_ref().take(columns).collect();
        let height = row.iter().map(|cell| cell.0.bounds()).map(|[low, high]| high.y - low.y).fold(0.0, f64::max);
        let below = if row.iter().any(|cell| !cell.1.nodes.is_empty()) { GAP } else { 0.0 };
        for (column, (scene, caption)) in row.into_iter().enumerate() {
            let ([low, high], x) = (scene.bounds(), column as f64 * pitch);
            sheet.include(scene, Point::new(x, top + height / 2.0) - (low + high) * 0.5);
            sheet.include(caption, Point::new(x, top + height + 4.0));
        }
        top += height + below + GAP;
    }
    sheet
}
