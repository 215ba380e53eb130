//! Graphs that take a word each: graph6, sparse6 and PyRigi's integers.

use super::lines::{Line, fields};
use super::{Graphs, last, may_be, plain};
use crate::base::Context;
use crate::formats::graph6::{self, Graph6Error};
use crate::formats::read::header::Role;
use crate::formats::read::{Layout, Options, Result, fault, has_digit, has_letter, note_lines, pace, quoted};
use crate::formats::sparse6::{self, Sparse6Error};
use crate::formats::{digits, graph_int};
use crate::graph::Graph;

/// The most digits in the integer of a graph, which are enough for 800 vertices.
const MAX_DIGITS: usize = 100_000;

/// A word that stands for a graph, with its line.
pub type Code<'a> = (usize, &'a str);

/// The graphs of `lines` if they are graph6 or sparse6, which hold no digit and no blank.
pub fn graph6(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Vec<Graph>>> {
    let is_announced = |text: &str| text.starts_with(">>") || sparse6::is_announced(text) && !text[1..].contains(';');
    let is_word = |text: &str| !text.contains([' ', '\t', ',']) && !has_digit(text);
    let is_code = |line: &Line| {
        is_announced(line.text) && !line.text.contains(' ') || of_letters((line.number, line.text), None, ctx).is_ok()
    };
    // A lone word above the codes is more likely a damaged one than a title.
    let titles = lines
        .iter()
        .take_while(|line| {
            line.text.contains([' ', ',']) && has_letter(line.text) || matches!(line.text, "graph6" | "g6")
        })
        .count();
    let body = &lines[titles..];
    let begins_as_word =
        |line: &Line| !line.text.contains([' ', '\t', ',']) && !line.text.starts_with(char::is_numeric);
    let has_codes =
        body.iter().take(3).any(is_code) && (is_word(last(body)) || body.iter().take(3).all(begins_as_word));
    // Lines of graph6's letters that are no list in brackets can only be damaged codes.
    let is_damaged = |line: &Line| {
        line.text.bytes().all(|byte| (b'?'..=b'z').contains(&byte) || byte == b'~') && !line.text.starts_with('[')
    };
    let is_graph6 = match options.layout {
        Some(layout) => layout == Layout::Graph6,
        None => has_codes || titles == 0 && body.iter().all(is_damaged),
    };
    is_graph6.then(|| each(body.iter().map(|line| (line.number, line.text)), ctx)).transpose()
}

/// The graphs of `lines` if each is an integer.
pub fn integers(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    let titles = lines
        .iter()
        .take_while(|line| has_letter(line.text) && fields(line.text).filter(|field| is_integer(field)).count() < 2)
        .count();
    let (titles, body) = lines.split_at(titles);
    let is_single = |line: &Line| fields(line.text).count() == 1 && fields(line.text).all(is_integer);
    let is_asked = options.layout.is_some();
    if !may_be(Layout::Integers, options) || !is_asked && (body.is_empty() || !body.iter().take(2).all(is_single)) {
        return Ok(None);
    }
    if let Some(name) = titles.last().filter(|title| !is_asked && Role::of(title.text) == Role::End) {
        return Err(fault(
            name.number,
            format!("{} names one end of the edges, and the other is missing", quoted(name.text)),
        ));
    } else if let Some(line) =
        body.iter().find(|line| !(is_single(line) || is_asked && fields(line.text).all(is_integer)))
    {
        return Err(fault(line.number, format!("expected the integer of one graph, found {}", quoted(line.text))));
    }
    let mut graphs =
        plain(each(body.iter().flat_map(|line| fields(line.text).map(|field| (line.number, field))), ctx)?);
    let with_numbers = titles.iter().filter(|title| fields(title.text).any(is_integer)).map(|title| title.number);
    note_lines(&Vec::from_iter(with_numbers), "titles above the integers are no data", &mut graphs.notes);
    Ok(Some(graphs))
}

pub fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The graph of each code.
pub fn each<'a>(codes: impl Iterator<Item = Code<'a>>, ctx: &Context) -> Result<Vec<Graph>> {
    let (mut graphs, mut bytes) = (Vec::new(), 0);
    for code in codes {
        pace(graphs.len(), ctx)?;
        let graph = if is_integer(code.1) { of_integer(code)? } else { of_letters(code, graphs.last(), ctx)? };
        // A short line of sparse6 can stand for a great many vertices.
        bytes += 8 * (graph.vertices().len() + graph.edges().len());
        if bytes > 1 << 24 {
            ctx.ensure_memory(4.0 * std::mem::take(&mut bytes) as f64, || "the graphs of this file".into())?;
        }
        graphs.push(graph);
    }
    Ok(graphs)
}

fn of_letters((line, text): Code, previous: Option<&Graph>, ctx: &Context) -> Result<Graph> {
    if sparse6::is_announced(text) {
        return sparse6::decode(text, previous, ctx).map_err(|problem| match problem {
            Sparse6Error::Engine(problem) => problem.into(),
            _ => fault(line, problem),
        });
    }
    graph6::decode(text, ctx).map_err(|problem| match problem {
        Graph6Error::Engine(problem) => problem.into(),
        _ => fault(line, problem),
    })
}

fn of_integer((line, text): Code) -> Result<Graph> {
    if text.len() > MAX_DIGITS {
        return Err(fault(line, format!("the integer is past the limit of {MAX_DIGITS} digits")));
    } else if text.len() > 1 && text.starts_with('0') && text.bytes().all(|digit| digit <= b'1') {
        return Err(fault(
            line,
            format!("{} looks like a row of a matrix, but the rows around it make none", quoted(text)),
        ));
    }
    graph_int::decode(&digits::integer(text.as_bytes(), 10).unwrap_or_default()).map_err(|problem| fault(line, problem))
}

/// Whether `text` is the integer of a graph in which each vertex has two edges or more, as few integers are by chance.
pub fn is_likely_graph(text: &str) -> bool {
    let Some(graph) = is_integer(text).then(|| of_integer((0, text)).ok()).flatten() else { return false };
    let mut degrees = vec![0; graph.vertices().len()];
    graph.indexed_edges().flatten().for_each(|end| degrees[end] += 1);
    degrees.iter().all(|&degree| degree >= 2)
}
