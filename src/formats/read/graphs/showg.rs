//! What nauty's `showg` prints: under each `Graph 1, order 4.`, adjacency lists, a matrix, or the counts and the edges.

use super::adjacency::{self, bits};
use super::lines::{Line, counts, fields};
use super::{Graphs, plain};
use crate::base::Context;
use crate::formats::read::network::{Link, Network};
use crate::formats::read::{Options, Result, fault, pace, quoted};
use crate::formats::sparse6::MOST_VERTICES;
use crate::graph::{Edge, Graph, Vertex};

/// The order in a heading.
fn order(line: &Line) -> Option<usize> {
    let (count, order) = line.text.strip_prefix("Graph ")?.split_once(", order ")?;
    count.parse::<u64>().ok().and(order.strip_suffix('.')?.parse().ok())
}

pub fn graphs(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    if options.layout.is_some() {
        return Ok(None);
    }
    let mut blocks = Vec::new();
    if lines.first().and_then(order).is_some() {
        for block in lines.chunk_by(|_, next| order(next).is_none()) {
            blocks.push((block[0].number, order(&block[0]).unwrap_or(0), &block[1..]));
        }
    } else {
        // With `-e -q` there are no headings, and two blanks part the edges on a line.
        let has_pairs =
            |line: &Line| line.text.contains("  ") && line.text.split("  ").all(|edge| edge.split(' ').count() == 2);
        if !lines.iter().take(100).any(has_pairs) {
            return Ok(None);
        }
        let mut rest = lines;
        while let [first, body @ ..] = rest {
            let Some(&[order, size]) = counts(first.text).as_deref() else { return Ok(None) };
            let mut ends = 0;
            let is_wanted = |line: &&Line| {
                let before = ends;
                ends += fields(line.text).count();
                before / 2 < size
            };
            let length = body.iter().take_while(is_wanted).count();
            blocks.push((first.number, order, &rest[..=length]));
            rest = &body[length..];
        }
    }
    let mut graphs = Vec::new();
    let mut has_zero = false;
    for (line, order, body) in blocks {
        pace(graphs.len(), ctx)?;
        if order > MOST_VERTICES {
            return Err(fault(line, format!("{order} vertices are past the limit of {MOST_VERTICES}")));
        }
        ctx.ensure_memory(64.0 * order as f64, || "the graphs of this file".into())?;
        let network = match body.first() {
            Some(first) if first.text.contains(':') => adjacency::list(body, &mut Vec::new())?,
            Some(first) if is_counts(first, body, order) => edges(first, &body[1..])?,
            _ => {
                graphs.push(Block::Graph(matrix(line, order, body)?));
                continue;
            }
        };
        has_zero |= network
            .vertices
            .iter()
            .copied()
            .chain(network.links.iter().flat_map(|link| link.labels()))
            .any(|it| it.text == "0");
        graphs.push(Block::Listed(line, order, network));
    }
    // `-o1` counts from 1. A file without the vertex 0 does so only if some graph has the vertex n.
    let has_last = |block: &Block| matches!(block, Block::Listed(_, order, network) if network.links.iter().flat_map(|link| link.ends).chain(network.vertices.iter().map(|it| it.text)).any(|end| end.parse() == Ok(*order)));
    let first = u32::from(!has_zero && graphs.iter().any(has_last));
    let reading = plain(graphs.into_iter().map(|block| block.graph(first)).collect::<Result<_>>()?);
    Ok(Some(reading).filter(|_| !lines.is_empty()))
}

enum Block<'a> {
    Graph(Graph),
    /// With its first line and its order.
    Listed(usize, usize, Network<'a>),
}

impl Block<'_> {
    /// Listed vertices count from `first`.
    fn graph(self, first: u32) -> Result<Graph> {
        let (line, order, network) = match self {
            Self::Graph(graph) => return Ok(graph),
            Self::Listed(line, order, network) => (line, order as u32, network),
        };
        if !network.vertices.is_empty() && network.vertices.len() != order as usize {
            return Err(fault(
                line,
                format!("the order is {order}, but {} vertices are listed", network.vertices.len()),
            ));
        }
        let edge = |link: &Link| {
            let vertex = |text: &str| text.parse().ok().filter(|vertex| (first..first + order).contains(vertex));
            let [a, b] = link.ends.map(|end| {
                vertex(end).ok_or_else(|| {
                    fault(link.line, format!("{} is no vertex of a graph of order {order}", quoted(end)))
                })
            });
            Edge::new(a?, b?).map_err(|problem| fault(link.line, problem))
        };
        let edges = network.links.iter().map(edge).collect::<Result<Vec<_>>>()?;
        Ok(Graph::new((first..first + order).map(Vertex::from), edges))
    }
}

/// Whether `first` gives the numbers of vertices and edges, and is no row of a matrix.
fn is_counts(first: &Line, body: &[Line], order: usize) -> bool {
    counts(first.text).is_some_and(|counts| counts.len() == 2 && counts[0] == order) && (order > 1 || body.len() == 1)
}

fn edges<'a>(first: &Line, body: &[Line<'a>]) -> Result<Network<'a>> {
    let ends: Vec<(usize, &str)> =
        body.iter().flat_map(|line| fields(line.text).map(|end| (line.number, end))).collect();
    let size = counts(first.text).map_or(0, |counts| counts[1]);
    if !ends.len().is_multiple_of(2) || ends.len() / 2 != size {
        return Err(fault(first.number, format!("it announces {size} edges, but {} ends follow", ends.len())));
    }
    let links = ends.chunks_exact(2).map(|pair| Link::new(pair[1].0, [pair[0].1, pair[1].1])).collect();
    Ok(Network { links, ..Network::default() })
}

/// The whole matrix, or with `-t` the part above its diagonal.
fn matrix(line: usize, order: usize, body: &[Line]) -> Result<Graph> {
    let wrong = |line| fault(line, format!("expected the adjacency matrix or the lists of a graph of order {order}"));
    let is_upper = body.len() + 1 == order;
    if body.len() != order && !is_upper {
        return Err(wrong(line));
    }
    let mut rows = Vec::new();
    for (at, row) in body.iter().enumerate() {
        let skipped = if is_upper { at + 1 } else { 0 };
        let bits = bits(row.text).filter(|bits| bits.len() + skipped == order).ok_or_else(|| wrong(row.number))?;
        rows.push((row.number, [vec![false; skipped], bits].concat()));
    }
    rows.extend(is_upper.then(|| (line, vec![false; order])));
    adjacency::of_bits(&rows)
}
