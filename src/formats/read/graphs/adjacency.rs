//! Adjacency lists, and adjacency matrices.

use rustc_hash::FxHashSet;

use super::lines::{Above, Line, counts, fields};
use super::{Graphs, labelled, may_be, plain};
use crate::base::Context;
use crate::formats::read::header::is_heading;
use crate::formats::read::matrix::{Matrix, is_nought};
use crate::formats::read::naming::Label;
use crate::formats::read::network::{Link, Network};
use crate::formats::read::number::{Notation, is_number};
use crate::formats::read::table::Row;
use crate::formats::read::unit::is_measure;
use crate::formats::read::{
    Layout, Options, ReadError, Reading, Result, fault, is_wordy, note_lines, pace, quoted, trim, without_remark,
};
use crate::graph::{Edge, Graph, Vertex};

/// The graphs of `lines` such as `1: 2 3 4`.
pub fn lists(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    // A semicolon may end a list that runs over several lines.
    let is_wrapped = lines.last().is_some_and(|line| line.is_closed);
    let last = lines.iter().rev().take(if is_wrapped { usize::MAX } else { 1 }).find_map(|line| head(line.text));
    let Some((last, _)) = last.filter(|_| may_be(Layout::AdjacencyLists, options)) else { return Ok(None) };
    let is_list = |line: &Line| {
        head(line.text).is_some_and(|(vertex, _)| (is_number(vertex) || !is_number(last)) && !is_heading(line.text))
    };
    let titles = lines.iter().take_while(|line| !is_list(line) && is_wordy(line.text)).count();
    let (mut notes, mut networks, mut rest) = (Vec::new(), Vec::new(), &lines[titles..]);
    // A title such as `Edges:` is no list, though all after it could be its neighbours.
    if !rest.iter().take(2).any(is_list)
        || !is_number(last) && rest.iter().filter(|line| is_list(line)).count() < rest.len().min(2)
    {
        return Ok(None);
    }
    while !rest.is_empty() {
        pace(networks.len(), ctx)?;
        let order = counts(rest[0].text).filter(|counts| counts.len() == 1).map(|counts| counts[0]);
        let (line, body) =
            (rest[0].number, &rest[usize::from(order.is_some() || is_heading(rest[0].text) && !is_list(&rest[0]))..]);
        // The next graph begins after a break, with a vertex that has been listed.
        let first = body.first().and_then(|line| head(line.text)).map(|head| head.0);
        let begins = |pair: &[Line]| match head(pair[1].text).filter(|_| is_list(&pair[1])) {
            Some((vertex, _)) => {
                pair[1].above == Above::Heading || pair[1].above > Above::Nothing && Some(vertex) == first
            }
            None => !is_wrapped || pair[0].is_closed,
        };
        let (own, others) = body.split_at(body.windows(2).position(begins).map_or(body.len(), |at| at + 1));
        let network = list(own, &mut notes)?;
        if own.is_empty() || order.is_some_and(|order| order != network.vertices.len()) {
            return Err(fault(line, format!("expected a list such as `1: 2 3`, found {}", quoted(rest[0].text))));
        }
        networks.push(network);
        rest = others;
    }
    notes.truncate(1);
    let with_numbers = lines[..titles].iter().filter(|line| fields(line.text).any(is_number) && !is_heading(line.text));
    note_lines(&Vec::from_iter(with_numbers.map(|line| line.number)), "titles above the lists are no data", &mut notes);
    labelled(&networks, options, notes, ctx).map(Some)
}

/// The vertex before the colon, and the rest of the line.
fn head(text: &str) -> Option<(&str, &str)> {
    let (vertex, rest) = without_remark(text).split_once(':')?;
    let vertex = trim(vertex).trim_matches(['"', '\'']);
    (!vertex.is_empty() && !vertex.contains([',', ';', '\t', '{']) && !rest.contains(':')).then_some((vertex, rest))
}

/// The one graph of `lines`. A line without a colon goes on with the list before it.
pub fn list<'a>(lines: &[Line<'a>], notes: &mut Vec<String>) -> Result<Network<'a>> {
    let (mut network, mut seen) = (Network::default(), FxHashSet::default());
    let has_long_names = lines.iter().any(|line| head(line.text).is_some_and(|head| head.0.contains(' ')));
    for line in lines {
        let (vertex, rest) = head(line.text).map_or((None, line.text), |(vertex, rest)| (Some(vertex), rest));
        if let Some(text) = vertex.filter(|&text| !seen.insert(text)) {
            return Err(fault(
                line.number,
                format!("{} has a list already; a blank line parts two graphs", quoted(text)),
            ));
        }
        network.vertices.extend(vertex.map(|text| Label { line: line.number, text }));
        let wrong = || fault(line.number, format!("expected a list such as `1: 2 3`, found {}", quoted(line.text)));
        let own = network.vertices.last().ok_or_else(wrong)?.text;
        let is_separator = |c: char| ",;|\t\"'[]{}".contains(c) || c.is_whitespace() && !has_long_names;
        let neighbours = rest.split(is_separator).map(trim).filter(|text| !text.is_empty());
        network.links.extend(neighbours.map(|other| Link::new(line.number, [own, other])));
    }
    // Where the vertices are numbers, a name among the neighbours is a slip.
    let are_numbers = network.vertices.iter().all(|label| is_number(label.text));
    if let Some(link) = network.links.iter().find(|link| are_numbers && !is_number(link.ends[1])) {
        return Err(fault(link.line, format!("{} is not a vertex", quoted(link.ends[1]))));
    }
    notes.extend(one_way(&network));
    Ok(network)
}

/// A note on an edge that only one of its ends lists, where others are listed by both.
pub fn one_way(network: &Network) -> Option<String> {
    let pairs: FxHashSet<[&str; 2]> = network.links.iter().map(|link| link.ends).collect();
    let is_mutual = |link: &&Link| pairs.contains(&[link.ends[1], link.ends[0]]);
    let Link { line, ends: [a, b], .. } =
        network.links.iter().find(is_mutual).and(network.links.iter().find(|link| !is_mutual(link)))?;
    Some(format!("{} lists {} on line {line}, but not the other way round; they are joined", quoted(a), quoted(b)))
}

/// The zeros and ones that a line consists of, with or without separators.
pub fn bits(text: &str) -> Option<Vec<bool>> {
    let is_one_word = fields(text).nth(1).is_none();
    let bit = |digit| matches!(digit, b'0' | b'1').then_some(digit == b'1');
    fields(text)
        .flat_map(|field| field.bytes().map(move |digit| bit(digit).filter(|_| is_one_word || field.len() == 1)))
        .collect()
}

/// The graphs of square matrices of zeros and ones, one after another, each perhaps under a title or its order.
pub fn bit_matrices(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    let (mut graphs, mut rest) = (Vec::new(), lines);
    while let [first, after @ ..] = rest {
        pace(graphs.len(), ctx)?;
        let width = |line: &Line| bits(line.text).map(|bits| bits.len());
        let is_order =
            counts(first.text).zip(after.first().and_then(width)).is_some_and(|(counts, width)| counts == [width]);
        // A line with as many words as the matrix has columns holds their labels.
        let is_title = is_wordy(first.text)
            && after
                .first()
                .and_then(width)
                .is_none_or(|width| is_heading(first.text) || fields(first.text).count() != width);
        if is_order && width(first) != after.first().and_then(width)
            || is_title
                && (graphs.is_empty() && fields(first.text).filter(|it| is_number(it)).count() < 2
                    || is_heading(first.text))
        {
            rest = after;
            continue;
        }
        let order = width(first)
            .filter(|&order| order > 2 || order == 2 && first.text.len() == 2 && first.text.starts_with('0'))
            .unwrap_or(usize::MAX);
        let row = |line: &Line| Some((line.number, bits(line.text).filter(|bits| bits.len() == order)?));
        match rest.get(..order).and_then(|rows| rows.iter().map(row).collect::<Option<Vec<_>>>()) {
            Some(rows) if options.allows(Layout::is_matrix) => graphs.push(of_bits(&rows)?),
            _ if graphs.is_empty() => return Ok(None),
            _ => return Err(fault(first.number, "the rows from here on make no square matrix, as those before do")),
        }
        rest = &rest[order..];
    }
    Ok((!graphs.is_empty()).then(|| plain(graphs)))
}

/// The graph of a square matrix, whose rows come with their lines.
pub fn of_bits(rows: &[(usize, Vec<bool>)]) -> Result<Graph> {
    let mut cells = Vec::new();
    for (a, (line, row)) in rows.iter().enumerate() {
        if row[a] {
            let advice = if rows.len() < 30 {
                format!("; if each line is a graph, say {}", Layout::Integers)
            } else {
                String::new()
            };
            return Err(fault(*line, format!("the diagonal of an adjacency matrix must be zero{advice}")));
        }
        cells.extend((0..row.len()).filter(|&b| row[b]).map(|b| (*line, [a, b])));
    }
    let is_triangle = cells.iter().all(|(_, [a, b])| a < b) || cells.iter().all(|(_, [a, b])| a > b);
    if let Some(&(line, [a, b])) = cells.iter().find(|&&(_, [a, b])| !is_triangle && !rows[b].1[a]) {
        return Err(asymmetry(line, &format!("{}, {}", a + 1, b + 1)));
    }
    let edges = cells.iter().filter_map(|&(_, [a, b])| Edge::new(Vertex::at(a), Vertex::at(b)).ok());
    Ok(Graph::new(Vertex::up_to(rows.len()), edges))
}

fn asymmetry(line: usize, pair: &str) -> ReadError {
    fault(line, format!("the matrix is not symmetric: the pair {pair} is an edge here, but not the other way round"))
}

/// The graph of a matrix in a table, in which any number but zero is an edge.
pub fn of_matrix(matrix: &Matrix, titles: &[Row], options: &Options, ctx: &Context) -> Result<Graphs> {
    let mut notes = Vec::new();
    let (vertices, naming) = matrix.vertices(titles, options, &mut notes, ctx)?;
    let zeros: FxHashSet<[usize; 2]> =
        matrix.pairs().filter(|entry| is_nought(entry.text)).map(|entry| entry.points).collect();
    let (mut edges, mut weighted) = (Vec::new(), None);
    for entry in matrix.pairs().filter(|entry| !is_nought(entry.text)) {
        pace(edges.len(), ctx)?;
        let [a, b] = entry.points;
        if !is_measure(entry.text) || entry.text.starts_with(['-', '−']) {
            return Err(fault(entry.line, format!("{} is no entry of an adjacency matrix", quoted(entry.text))));
        } else if zeros.contains(&[b, a]) {
            return Err(asymmetry(entry.line, &matrix.pair_name([a, b])));
        }
        weighted = weighted.or(Some(entry.line).filter(|_| !is_bit(entry.text)));
        edges.push(Edge::new(vertices[a], vertices[b]).map_err(|problem| fault(entry.line, problem))?);
    }
    notes.extend(
        weighted.map(|line| format!("each number but 0 is taken for an edge, and its size is not read (line {line})")),
    );
    Ok(Reading::new(vec![Graph::new(vertices, edges)], naming, notes))
}

pub fn is_bit(cell: &str) -> bool {
    matches!(cell, "0" | "1")
        || Notation::POINT
            .number(cell)
            .or(Notation::COMMA.number(cell))
            .is_ok_and(|it| it.is_integer() && it.numer().bits() <= 1)
}
