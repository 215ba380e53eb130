//! A scene as SVG, on a white background.

use std::io::{self, Write};

use super::scene::{DOT_RADIUS, Ink, OUTLINE_WIDTH, POINTS_PER_INCH, Scene, Shape, VERTEX_RADIUS};

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [low, high] = scene.bounds();
    let (width, height) = (high.x - low.x, high.y - low.y);
    let [shown_width, shown_height] = [width, height].map(|side| side * scene.scale(POINTS_PER_INCH));
    let size =
        format!(r#"width="{shown_width:.1}pt" height="{shown_height:.1}pt" viewBox="0 0 {width:.1} {height:.1}""#);
    let font = r#"font-family="'Latin Modern Roman', 'Times New Roman', Times, serif" text-anchor="middle""#;
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>"#)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    for link in &scene.links {
        let [a, b] = link.ends.map(|end| scene.nodes[end].at - low);
        let ends = format!(r#"x1="{:.1}" y1="{:.1}" x2="{:.1}" y2="{:.1}""#, a.x, a.y, b.x, b.y);
        let dashes = if link.ink.is_dashed() { r#" stroke-dasharray="4 2.5""# } else { "" };
        writeln!(out, r#"<line {ends} stroke="{}" stroke-width="{}"{dashes}/>"#, link.ink.colour(), link.ink.width())?;
    }
    for node in &scene.nodes {
        let (at, size) = (node.at - low, node.font_size());
        let colour = match node.shape {
            Shape::Anchor => continue,
            Shape::Frame { radius, is_square, ink } => {
                let place = format!(
                    r#"x="{:.1}" y="{:.1}" width="{2:.1}" height="{2:.1}""#,
                    at.x - radius,
                    at.y - radius,
                    2.0 * radius
                );
                writeln!(
                    out,
                    r#"<rect {place} rx="{}" fill="none" stroke="{}"/>"#,
                    if is_square { 0.0 } else { radius },
                    ink.colour()
                )?;
                continue;
            }
            Shape::Dot => {
                writeln!(
                    out,
                    r#"<circle cx="{:.1}" cy="{:.1}" r="{DOT_RADIUS}" fill="{}"/>"#,
                    at.x,
                    at.y,
                    Ink::Plain.colour()
                )?;
                continue;
            }
            Shape::Tag { ink, .. } => {
                let (corner, sides) = (at - node.reach() * 0.85, node.reach() * 1.7);
                writeln!(
                    out,
                    r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" fill="white"/>"#,
                    corner.x, corner.y, sides.x, sides.y
                )?;
                ink.colour()
            }
            Shape::Text { ink, .. } => ink.colour(),
            Shape::Vertex => {
                let colour = Ink::Plain.colour();
                let paint = format!(r#"fill="white" stroke="{colour}" stroke-width="{OUTLINE_WIDTH}""#);
                writeln!(out, r#"<circle cx="{:.1}" cy="{:.1}" r="{VERTEX_RADIUS}" {paint}/>"#, at.x, at.y)?;
                colour
            }
        };
        let text = node.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let baseline = at.y + 0.34 * size;
        writeln!(
            out,
            r#"<text x="{:.1}" y="{baseline:.1}" font-size="{size:.1}" fill="{colour}">{text}</text>"#,
            at.x
        )?;
    }
    writeln!(out, "</svg>")
}
