//! A scene as TikZ, which needs no library. Its styles stand at the top, where they are easy to change.

use std::io::{self, Write};

use super::scene::{Colour, Ink, OUTLINE_WIDTH, Scene, Shape, VERTEX_RADIUS};

/// The longest side of a picture. TeX's lengths end at 16,384 points.
const MAX_SIDE: f64 = 14_000.0;
const INKS: [Ink; 5] = [Ink::Plain, Ink::Marked, Ink::Critical, Ink::Eliminated, Ink::Branch];

pub fn write_document(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\documentclass[tikz, border=4pt]{{standalone}}\n\\begin{{document}}")?;
    write(scene, out)?;
    writeln!(out, "\\end{{document}}")
}

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [low, high] = scene.bounds();
    let scale = (MAX_SIDE / (high.x - low.x).max(high.y - low.y)).min(1.0);
    writeln!(out, "\\begin{{tikzpicture}}[x=1pt, y=-1pt,")?;
    for ink in INKS {
        let (colour, dashes) =
            (colour(ink.colour()), if ink.is_dashed() { ", dash pattern=on 4pt off 2.5pt" } else { "" });
        writeln!(out, "  {}/.style={{draw={colour}, line width={}pt{dashes}}},", style(ink), ink.width())?;
    }
    let disc =
        format!("line width={OUTLINE_WIDTH}pt, inner sep=0pt, minimum size={:.1}pt", 2.0 * VERTEX_RADIUS * scale);
    writeln!(out, "  vertex/.style={{circle, draw, fill=white, {disc}}}]")?;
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
            Shape::Vertex => "vertex".into(),
            Shape::Text { ink, .. } => format!("text={}", colour(ink.colour())),
        };
        let (size, text) = (node.font_size() * scale, escape(&node.text));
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

fn escape(text: &str) -> String {
    let spell = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '–' => "--{}".into(),
        // These would join their neighbours in ligatures.
        '-' | '`' | '\'' | '"' => format!("{{{c}}}"),
        _ => c.into(),
    };
    text.chars().map(spell).collect()
}
