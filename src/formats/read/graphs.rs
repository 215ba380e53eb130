//! Graphs from graph6 and sparse6, from PyRigi's integers, and from edge lists.
//!
//! The content tells them apart: graph6 and sparse6 hold no digit, an integer stands alone on its line, and an edge
//! has two ends.

use super::number::Notation;
use super::table::Table;
use super::{Pair, Result, comment, fault, header, pace, quoted, shift, trim};
use crate::base::Context;
use crate::formats::graph_int;
use crate::formats::graph6::{self, Graph6Error};
use crate::formats::sparse6::{self, Sparse6Error};
use crate::graph::{Graph, Vertex};

/// The most digits in the integer of a graph, which are enough for 800 vertices.
const MAX_DIGITS: usize = 100_000;
const OPENING: [char; 3] = ['[', '(', '{'];
const CLOSING: [char; 3] = [']', ')', '}'];

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

/// The graphs in `text`.
pub fn graphs(text: &str, ctx: &Context) -> Result<Vec<Graph>> {
    let lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text: cell(text) });
    let lines =
        lines.filter(|line| !matches!(line.text, "" | ">>graph6<<" | ">>sparse6<<") && comment(line.text).is_none());
    let is_code = |line: Line| {
        let word = line.text.split_whitespace().next().unwrap_or_default();
        // The first word of a title may be graph6 by chance.
        let word = if word.chars().all(char::is_alphabetic) { line.text } else { word };
        word.starts_with(">>") || sparse6::is_announced(word) || code(Line { text: word, ..line }, ctx).is_ok()
    };
    for (titles, line) in lines.clone().enumerate() {
        ctx.check()?;
        if line.text.contains(|c: char| c.is_ascii_digit())
            && !line.text.contains(|c: char| c.is_alphabetic() && c != 'e')
            || is_edge_row(line)
        {
            if let Some(name) = lines.clone().take(titles).last().filter(|title| header::is_vertex(title.text))
                && fields(line.text).count() == 1
            {
                return Err(fault(
                    name.number,
                    format!("{} names one end of the edges, and the other is missing", quoted(name.text)),
                ));
            }
            return numbered(text, line, &mut lines.skip(titles), ctx);
        } else if is_code(line) {
            // A lone word above the codes is more likely a damaged one than a title.
            let titles = lines.clone().take(titles).take_while(|title| title.text.contains(' ')).count();
            return each(&mut lines.skip(titles), &|line| code(line, ctx), ctx);
        }
    }
    match table_edges(text, ctx)? {
        Some(pairs) if !pairs.is_empty() => Ok(vec![graph(&pairs, shift(&pairs, ctx))?]),
        _ => each(&mut { lines }, &|line| code(line, ctx), ctx),
    }
}

/// A line without the quotes and the empty cells that a spreadsheet puts around a single value.
fn cell(line: &str) -> &str {
    let line = trim(trim(line).trim_end_matches([',', ';', ' ', '\t']));
    line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(line)
}

/// The pieces of a line between separators and brackets, without a comment or NetworkX's attributes at its end.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    let line = line.split('#').next().unwrap_or_default();
    let line = line.split_once(" {").filter(|(_, rest)| rest.starts_with(['}', '\''])).map_or(line, |(edge, _)| edge);
    let is_gap = |c: char| c.is_whitespace() || ",;|\"".contains(c) || OPENING.contains(&c) || CLOSING.contains(&c);
    let pieces = line.split("--").flat_map(move |part| part.split(is_gap)).filter(|field| !matches!(*field, "" | "-"));
    // A dash joins two vertices only between digits; elsewhere it is a sign.
    pieces.flat_map(|field| {
        field.splitn(if field.starts_with('-') || field.contains(['e', 'E']) { 1 } else { 2 }, ['-', '–'])
    })
}

/// Whether a line that holds letters is data all the same, so that it may not be passed over as a title.
fn is_edge_row(line: Line) -> bool {
    let is_number = |field: &str| field.starts_with(|c: char| c.is_ascii_digit());
    match fields(line.text).take(3).collect::<Vec<_>>()[..] {
        [a] => is_number(a),
        [a, b] => is_number(a) && b.len() < 3 || is_number(b) && a.len() < 3 || is_number(a) && is_number(b),
        [a, b, _] => is_number(a) && is_number(b),
        _ => false,
    }
}

fn code(line: Line, ctx: &Context) -> Result<Graph> {
    if sparse6::is_announced(line.text) {
        return sparse6::decode(line.text, ctx).map_err(|problem| match problem {
            Sparse6Error::Engine(problem) => problem.into(),
            _ => fault(line.number, problem),
        });
    }
    graph6::decode(line.text, ctx).map_err(|problem| match problem {
        Graph6Error::Engine(problem) => problem.into(),
        _ => fault(line.number, problem),
    })
}

/// One graph for each line.
fn each(
    lines: &mut dyn Iterator<Item = Line>,
    read: &dyn Fn(Line) -> Result<Graph>,
    ctx: &Context,
) -> Result<Vec<Graph>> {
    let (mut graphs, mut bytes) = (Vec::new(), 0);
    for line in lines {
        pace(graphs.len(), ctx)?;
        let graph = read(line)?;
        // A short line of sparse6 can stand for a great many vertices.
        bytes += 8 * (graph.vertices().len() + graph.edges().len());
        if bytes > 1 << 24 {
            ctx.ensure_memory(4.0 * std::mem::take(&mut bytes) as f64, || "the graphs of this file".into())?;
        }
        graphs.push(graph);
    }
    Ok(graphs)
}

/// The graphs of a file whose `lines` after the titles hold numbers.
fn numbered(text: &str, first: Line, lines: &mut dyn Iterator<Item = Line>, ctx: &Context) -> Result<Vec<Graph>> {
    if let Some(pairs) = table_edges(text, ctx)? {
        return Ok(vec![graph(&pairs, shift(&pairs, ctx))?]);
    }
    if fields(first.text).count() == 1 {
        return each(lines, &integer, ctx);
    }
    let is_list = first.text.strip_prefix(OPENING).is_some_and(|rest| rest.trim_start().starts_with(OPENING));
    let mut pairs = Vec::new();
    for line in lines {
        pace(pairs.len(), ctx)?;
        if is_list {
            if line.text.matches(OPENING).count() != line.text.matches(CLOSING).count() {
                return Err(fault(line.number, "a list of edges must end on the line where it begins"));
            }
            for text in line.text.split(CLOSING).filter(|text| fields(text).next().is_some()) {
                pairs.push(pair(Line { text, ..line })?);
            }
        } else {
            pairs.push(pair(line)?);
        }
    }
    if !is_list && begins_with_counts(&pairs) {
        let advice = "remove the line if so, and otherwise put the header `i j` above it";
        return Err(fault(
            first.number,
            format!("{} may be the numbers of vertices and edges; {advice}", quoted(first.text)),
        ));
    }
    let shift = shift(&pairs, ctx);
    pairs.chunk_by(|a, b| !is_list || a.line == b.line).map(|pairs| graph(pairs, shift)).collect()
}

/// The edges of a table, if `text` is one whose header names the columns of the vertices.
fn table_edges(text: &str, ctx: &Context) -> Result<Option<Vec<Pair>>> {
    let rows = Table::parse(text, 2, ctx)?.rows;
    let start = rows.iter().position(|row| row.numbers() >= 2).unwrap_or(rows.len());
    let headers = rows[..start].iter().enumerate().rev().filter(|(_, row)| !row.is_comment);
    let mut headers =
        headers.filter(|(_, row)| rows.get(start).is_none_or(|first| first.cells.len() * 2 > row.cells.len()));
    let Some((at, ends)) = headers.find_map(|(at, row)| Some((at, header::vertex_columns(row)?))) else {
        return Ok(None);
    };
    let mut pairs = Vec::new();
    for row in rows[header::end(&rows, at, ends)..].iter().filter(|row| !row.is_comment && row.cells != rows[at].cells)
    {
        ctx.check()?;
        if row.cells.len() > rows[at].cells.len() {
            return Err(fault(row.line, format!("it has more columns than the header on line {}", rows[at].line)));
        }
        let [a, b] = ends.map(|end| Notation::POINT.vertex(row.cell(end, "a vertex")?).map_err(|e| fault(row.line, e)));
        pairs.push(Pair { line: row.line, ends: [a?, b?] });
    }
    Ok(Some(pairs))
}

fn integer(line: Line) -> Result<Graph> {
    let digits = match fields(line.text).take(2).collect::<Vec<_>>()[..] {
        [digits] if digits.bytes().all(|byte| byte.is_ascii_digit()) => digits,
        _ => return Err(fault(line.number, format!("expected the integer of one graph, found {}", quoted(line.text)))),
    };
    if digits.len() > MAX_DIGITS {
        return Err(fault(line.number, format!("the integer is past the limit of {MAX_DIGITS} digits")));
    }
    graph_int::decode(&digits.parse().map_err(|e| fault(line.number, e))?).map_err(|e| fault(line.number, e))
}

fn pair(line: Line) -> Result<Pair> {
    let vertex = |text| Notation::POINT.vertex(text).map_err(|problem| fault(line.number, problem));
    match fields(line.text).take(3).collect::<Vec<_>>()[..] {
        [a, b] => Ok(Pair { line: line.number, ends: [vertex(a)?, vertex(b)?] }),
        _ => {
            let advice = "other columns need a header such as `i,j,weight`, and integers of graphs a line each";
            Err(fault(line.number, format!("expected the two ends of an edge, found {}; {advice}", quoted(line.text))))
        }
    }
}

/// Whether the first pair counts the vertices and the edges that follow, and would be an odd edge.
fn begins_with_counts(pairs: &[Pair]) -> bool {
    let [Pair { ends: [n, m], .. }, rest @ ..] = pairs else { return false };
    let highest = rest.iter().flat_map(|pair| pair.ends).max();
    *m as usize == rest.len() && highest.is_some_and(|highest| highest <= *n && highest < *n.max(m))
}

fn graph(pairs: &[Pair], shift: Vertex) -> Result<Graph> {
    Ok(Graph::from_edges(pairs.iter().map(|pair| pair.edge(shift)).collect::<Result<Vec<_>>>()?))
}
