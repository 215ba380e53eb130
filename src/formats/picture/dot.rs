//! A scene in Graphviz's DOT, with every node pinned to its place.

use std::io::{self, Write};

use super::scene::{OUTLINE_WIDTH, Scene, Shape, VERTEX_RADIUS};

const POINTS_PER_INCH: f64 = 72.0;

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [low, high] = scene.bounds();
    writeln!(out, "graph {{\n  graph [layout=neato, inputscale={POINTS_PER_INCH}, outputorder=edgesfirst];")?;
    let width = 2.0 * VERTEX_RADIUS / POINTS_PER_INCH;
    writeln!(out, "  node [shape=circle, fixedsize=shape, width={width:.3}, penwidth={OUTLINE_WIDTH}];")?;
    for (number, node) in scene.nodes.iter().enumerate() {
        let look = match node.shape {
            Shape::Vertex => "style=filled, fillcolor=white".into(),
            Shape::Text { ink, .. } => format!("shape=plain, fixedsize=false, fontcolor=\"{}\"", ink.colour()),
            Shape::Anchor => "shape=point, width=0, style=invis".into(),
        };
        let label = node.text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let (x, y, size) = (node.at.x - low.x, high.y - node.at.y, node.font_size());
        writeln!(out, "  n{number} [label=\"{label}\", pos=\"{x:.1},{y:.1}!\", fontsize={size:.1}, {look}];")?;
    }
    for link in &scene.links {
        let ([a, b], dashes) = (link.ends, if link.ink.is_dashed() { ", style=dashed" } else { "" });
        writeln!(out, "  n{a} -- n{b} [color=\"{}\", penwidth={}{dashes}];", link.ink.colour(), link.ink.width())?;
    }
    writeln!(out, "}}")
}
