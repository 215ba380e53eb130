//! Graphs and placements as scenes, alone or in a grid.

use super::drawing::Drawing;
use super::findings::Findings;
use super::geometry::{Point, bounds};
use super::grid::paginate;
use super::labels::Labels;
use super::scene::{Ink, POINTS_PER_INCH, Scene};
use super::{Format, admit, layout, tree};
use crate::base::{Context, EngineError, Result};
use crate::graph::Graph;
use crate::rigidity::Dimension;
use crate::tree::Tree;

pub const MAX_FIGURES: usize = 1000;
pub const MAX_VERTICES: usize = 500;
const MAX_EDGES: usize = 5000;
/// The most vertices of a fit, which may have ten times as many edges too.
pub const MAX_FITTED: usize = 2000;
/// The most lines in all the figures of a grid.
const MAX_LINES: usize = 200_000;
/// The longer side of a small placement.
const PLACEMENT_SIDE: f64 = 170.0;

/// Something to draw.
pub enum Figure {
    Graph(Graph),
    Placement(Drawing),
    Fit(Drawing, Findings),
    Tree(Tree),
}

/// Which edges of a graph or a placement stand out.
pub enum Marks {
    /// In a dependent graph with critical edges, those and the edges that lie in circuits.
    Dependence,
    Circuit,
    Critical,
    Edges(Graph),
    Stress(Findings),
}

impl Marks {
    fn inks(&self, graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<Vec<(Graph, Ink)>> {
        let redundant = dimension.redundant_part(graph, ctx)?;
        let critical = graph.difference(&redundant);
        Ok(match self {
            Self::Dependence if redundant.edges().is_empty() || critical.edges().is_empty() => vec![],
            Self::Dependence => vec![(redundant, Ink::Marked), (critical, Ink::Critical)],
            Self::Circuit => vec![(dimension.find_circuit(graph, ctx)?.unwrap_or_default(), Ink::Marked)],
            Self::Critical => vec![(critical, Ink::Critical)],
            Self::Edges(edges) => vec![(edges.clone(), Ink::Marked)],
            Self::Stress(stress) => stress.signs(),
        })
    }
}

/// How figures are drawn.
pub struct Style {
    pub title: Option<String>,
    pub columns: Option<usize>,
    pub marks: Marks,
    /// That of the marks, unless it is the figure's own.
    pub dimension: Option<Dimension>,
    /// Points to draw a line through, in each placement.
    pub trace: Vec<Point>,
    pub labels: Labels,
    /// In inches.
    pub width: Option<f64>,
}

/// A figure that is laid out, but for its size.
struct Sketch<'a> {
    shape: Outline<'a>,
    inks: Vec<(Graph, Ink)>,
    /// The size at which it is drawn unless a width is asked for.
    scale: f64,
}

enum Outline<'a> {
    /// With the trace, in the same frame.
    Drawing(Drawing, Vec<Point>, Option<&'a Findings>),
    Tree(&'a Tree),
}

/// The figures in rows, each above its caption, on as many pages as `format` needs. All placements are drawn to one
/// scale.
pub fn pages(figures: &[(Figure, String)], style: &Style, format: Format, ctx: &Context) -> Result<Vec<Scene>> {
    let sketches = sketches(figures, style, ctx)?;
    let captions: Vec<&str> = figures.iter().map(|figure| figure.1.as_str()).collect();
    let count = figures.len();
    let columns = style.columns.unwrap_or(if count <= 4 { count } else { (1.5 * count as f64).sqrt().ceil() as usize });
    let draw = |zoom: f64| {
        let (mut scenes, mut lines) = (Vec::new(), 0);
        for sketch in &sketches {
            ctx.check()?;
            scenes.push(sketch.scene(zoom, &style.labels, ctx)?);
            lines += scenes.last().map_or(0, |scene| scene.links.len());
            admit(lines, MAX_LINES, "lines")?;
        }
        let mut pages = paginate(scenes, &captions, columns.max(1), format)?;
        pages.iter_mut().zip(style.title.iter().cycle()).for_each(|(page, title)| page.add_title(title));
        Ok::<_, EngineError>(pages)
    };
    let mut pages = draw(1.0)?;
    let Some(inches) = style.width else { return Ok(pages) };
    // A wider picture spreads its points and keeps the size of its letters. Its width is nearly linear in that spread,
    // and what is left over is made up by scaling the whole.
    let widest = |pages: &[Scene]| pages.iter().map(Scene::natural_width).fold(0.0, f64::max);
    let (natural, wanted) = (widest(&pages), inches * POINTS_PER_INCH);
    if wanted > natural {
        let slope = widest(&draw(2.0)?) - natural;
        // An upright line does not widen, and one that is nearly so would grow far too tall.
        if slope > 0.1 * natural {
            pages = draw(1.0 + (wanted - natural) / slope)?;
        }
    }
    let full = widest(&pages);
    pages.iter_mut().for_each(|page| page.width = Some(inches * page.natural_width() / full));
    Ok(pages)
}

fn sketches<'a>(figures: &'a [(Figure, String)], style: &'a Style, ctx: &Context) -> Result<Vec<Sketch<'a>>> {
    admit(style.trace.len(), MAX_LINES, "lines")?;
    let (mut extent, mut most_points) = (f64::MIN_POSITIVE, 0);
    for (figure, _) in figures {
        if let Figure::Graph(graph) | Figure::Placement(Drawing { graph, .. }) = figure {
            admit(graph.vertices().len(), MAX_VERTICES, "vertices")?;
            admit(graph.edges().len(), MAX_EDGES, "edges")?;
        }
        if let Figure::Fit(Drawing { graph, .. }, _) = figure {
            admit(graph.edges().len(), 10 * MAX_FITTED, "edges")?;
        }
        if let Figure::Placement(Drawing { points, .. }) | Figure::Fit(Drawing { points, .. }, _) = figure {
            let [low, high] = bounds(&[&points[..], &style.trace].concat());
            (extent, most_points) = (extent.max(high.x - low.x).max(high.y - low.y), points.len().max(most_points));
        }
    }
    let (mut sketches, mut lines) = (Vec::new(), 0);
    ctx.phase("drawing", figures.len() as u64);
    for (figure, _) in figures {
        let (drawing, trace, scale) = match figure {
            Figure::Graph(graph) => {
                let drawing = Drawing::schematic(graph.clone(), layout::points(graph, ctx)?);
                let scale = drawing.legible_scale();
                (drawing, Vec::new(), scale)
            }
            Figure::Placement(given) | Figure::Fit(given, _) => {
                let (points, [low, _]) = (&given.points, bounds(&given.points));
                let shrunk =
                    |points: &[Point]| Vec::from_iter(points.iter().map(|&point| (point - low) * extent.recip()));
                let drawing = Drawing { points: shrunk(points), ..given.clone() };
                // Residuals need room.
                let room = if matches!((figure, &style.marks), (Figure::Fit(..), _) | (_, Marks::Stress(_))) {
                    1.6
                } else {
                    1.0
                };
                (drawing, shrunk(&style.trace), room * PLACEMENT_SIDE.max(60.0 * (most_points as f64).sqrt()))
            }
            Figure::Tree(root) => {
                sketches.push(Sketch { shape: Outline::Tree(root), inks: Vec::new(), scale: 1.0 });
                ctx.advance(1)?;
                continue;
            }
        };
        lines += drawing.graph.edges().len() + trace.len().saturating_sub(1);
        admit(lines, MAX_LINES, "lines")?;
        let findings = match (&style.marks, figure) {
            (Marks::Stress(findings), _) | (_, Figure::Fit(_, findings)) => Some(findings),
            _ => None,
        };
        let own = if drawing.depths.is_some() { Dimension::SPACE } else { Dimension::PLANE };
        let mut inks = match (findings, &style.marks) {
            (Some(findings), Marks::Dependence) => findings.inks(),
            (_, marks) => marks.inks(&drawing.graph, style.dimension.unwrap_or(own), ctx)?,
        };
        inks.push((drawing.far_edges(), Ink::Branch));
        sketches.push(Sketch { inks, shape: Outline::Drawing(drawing, trace, findings), scale });
        ctx.advance(1)?;
    }
    Ok(sketches)
}

impl Sketch<'_> {
    fn scene(&self, zoom: f64, labels: &Labels, ctx: &Context) -> Result<Scene> {
        match &self.shape {
            Outline::Tree(root) => tree::scene(root, labels, ctx),
            Outline::Drawing(drawing, trace, findings) => {
                let mut scene = drawing.scene(zoom * self.scale, &self.inks, labels, *findings);
                scene.add_path(&Vec::from_iter(trace.iter().map(|&point| point * (zoom * self.scale))), Ink::Critical);
                Ok(scene)
            }
        }
    }
}
