//! A scene in Graphviz's DOT, with every node pinned to its place.

use std::io::{self, Write};

use super::scene::{DOT_RADIUS, OUTLINE_WIDTH, POINTS_PER_INCH, Scene, Shape, VERTEX_RADIUS};

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [low, high] = scene.bounds();
    writeln!(out, "graph {{\n  graph [layout=neato, inputscale={POINTS_PER_INCH}, outputorder=edgesfirst];")?;
    if let Some(inches) = scene.width {
        // Graphviz scales until one side is reached, so the height is given room.
        writeln!(out, "  graph [size=\"{inches:.3},{:.3}!\"];", 2.0 * inches * (high.y - low.y) / (high.x - low.x))?;
    }
    let width = 2.0 * VERTEX_RADIUS / POINTS_PER_INCH;
    writeln!(out, "  node [shape=circle, fixedsize=shape, width={width:.3}, penwidth={OUTLINE_WIDTH}];")?;
    for (number, node) in scene.nodes.iter().enumerate() {
        let mut label = node.text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let look = match node.shape {
            Shape::Vertex => "style=filled, fillcolor=white".into(),
            Shape::Frame { radius, is_square, ink } => {
                let (shape, width) = (if is_square { "square" } else { "circle" }, 2.0 * radius / POINTS_PER_INCH);
                format!("shape={shape}, width={width:.3}, color=\"{}\"", ink.colour())
            }
            Shape::Dot => {
                let (name, width) = (std::mem::take(&mut label), 2.0 * DOT_RADIUS / POINTS_PER_INCH);
                format!("comment=\"{name}\", width={width:.3}, style=filled, fillcolor=black")
            }
            Shape::Text { ink, .. } | Shape::Tag { ink, .. } => {
                format!("shape=plain, fixedsize=false, fontcolor=\"{}\"", ink.colour())
            }
            Shape::Anchor => "shape=point, width=0, style=invis".into(),
        };
        let (x, y, size) = (node.at.x - low.x, high.y - node.at.y, node.font_size());
        writeln!(out, "  n{number} [label=\"{label}\", pos=\"{x:.1},{y:.1}!\", fontsize={size:.1}, {look}];")?;
    }
    for link in &scene.links {
        let ([a, b], dashes) = (link.ends, if link.ink.is_dashed() { ", style=dashed" } else { "" });
        writeln!(out, "  n{a} -- n{b} [color=\"{}\", penwidth={}{dashes}];", link.ink.colour(), link.ink.width())?;
    }
    writeln!(out, "}}")
}
