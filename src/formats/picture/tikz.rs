//! A scene as TikZ, which needs no library. Its styles stand at the top, where they are easy to change.

use std::io::{self, Write};

use super::scene::{Colour, DOT_RADIUS, Ink, OUTLINE_WIDTH, Scene, Shape, VERTEX_RADIUS};
use crate::formats::tex_text::escape;

/// The longest side of a picture. TeX's lengths end at 16,384 points.
const MAX_SIDE: f64 = 14_000.0;
/// TeX takes no font of 2,048 points or more.
const MAX_FONT_SIZE: f64 = 2000.0;
const POINTS_PER_INCH: f64 = 72.27;
/// The most words of TeX's memory in one picture. pdflatex has five million, of which LaTeX and TikZ take two.
pub const MAX_WORDS: usize = 2_000_000;
const INKS: [Ink; 5] = [Ink::Plain, Ink::Marked, Ink::Critical, Ink::Eliminated, Ink::Branch];

/// A bound on the words of TeX's memory that `scene` takes, from the figures in pdflatex's log.
pub fn words(scene: &Scene) -> usize {
    let of_node = |shape: Shape, text: &str| if matches!(shape, Shape::Anchor) { 60 } else { 600 + 40 * text.len() };
    scene.nodes.iter().map(|node| of_node(node.shape, &node.text)).sum::<usize>() + 240 * scene.links.len()
}

pub fn write_document(pages: &[Scene], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\documentclass[tikz, border=4pt]{{standalone}}\n\\begin{{document}}")?;
    write(pages, out)?;
    writeln!(out, "\\end{{document}}")
}

/// Writes a picture for each page, each as a paragraph.
pub fn write(pages: &[Scene], out: &mut dyn Write) -> io::Result<()> {
    pages
        .iter()
        .enumerate()
        .try_for_each(|(at, page)| write!(out, "{}", if at > 0 { "\n" } else { "" }).and_then(|()| picture(page, out)))
}

fn picture(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [low, high] = scene.bounds();
    let scale = (MAX_SIDE / (high.x - low.x).max(high.y - low.y)).min(scene.scale(POINTS_PER_INCH));
    writeln!(out, "\\begin{{tikzpicture}}[x=1pt, y=-1pt,")?;
    let stroke = |width: f64| (100.0 * width * scene.scale(POINTS_PER_INCH)).round() / 100.0;
    for ink in INKS {
        let (colour, dashes) =
            (colour(ink.colour()), if ink.is_dashed() { ", dash pattern=on 4pt off 2.5pt" } else { "" });
        writeln!(out, "  {}/.style={{draw={colour}, line width={}pt{dashes}}},", style(ink), stroke(ink.width()))?;
    }
    let disc = |radius: f64| {
        format!("line width={}pt, inner sep=0pt, minimum size={:.1}pt", stroke(OUTLINE_WIDTH), 2.0 * radius * scale)
    };
    writeln!(out, "  dot/.style={{circle, fill, {}}},", disc(DOT_RADIUS))?;
    writeln!(out, "  vertex/.style={{circle, draw, fill=white, {}}}]", disc(VERTEX_RADIUS))?;
    if scene.width.is_some() {
        writeln!(
            out,
            "\\useasboundingbox (0, 0) rectangle ({:.2}, {:.2});",
            (high.x - low.x) * scale,
            (high.y - low.y) * scale
        )?;
    }
    for (number, node) in scene.nodes.iter().enumerate() {
        writeln!(
            out,
            "\\coordinate (n{number}) at ({:.1}, {:.1});",
            (node.at.x - low.x) * scale,
            (node.at.y - low.y) * scale
        )?;
    }
    for link in &scene.links {
        writeln!(out, "\\draw[{}] (n{}) -- (n{});", style(link.ink), link.ends[0], link.ends[1])?;
    }
    for (number, node) in scene.nodes.iter().enumerate() {
        let look = match node.shape {
            Shape::Anchor => continue,
            Shape::Frame { radius, is_square, ink } => {
                let shape = if is_square { "rectangle" } else { "circle" };
                writeln!(out, "\\node[{shape}, draw={}, {}] at (n{number}) {{}};", colour(ink.colour()), disc(radius))?;
                continue;
            }
            Shape::Dot => {
                writeln!(out, "\\node[dot] at (n{number}) {{}};")?;
                continue;
            }
            Shape::Vertex => "vertex".into(),
            Shape::Tag { ink, .. } => format!("fill=white, inner sep=0.5pt, text={}", colour(ink.colour())),
            Shape::Text { ink, .. } => format!("text={}", colour(ink.colour())),
        };
        let (size, text) = ((node.font_size() * scale).clamp(0.1, MAX_FONT_SIZE), escape(&node.text));
        writeln!(
            out,
            "\\node[{look}, font=\\fontsize{{{size:.1}}}{{{size:.1}}}\\selectfont] at (n{number}) {{{text}}};"
        )?;
    }
    writeln!(out, "\\end{{tikzpicture}}")
}

fn style(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => "plain edge",
        Ink::Marked => "marked edge",
        Ink::Critical => "critical edge",
        Ink::Eliminated => "eliminated edge",
        Ink::Branch => "tree branch",
    }
}

fn colour(Colour([red, green, blue]): Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}
