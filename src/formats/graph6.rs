//! McKay's graph6: the number of vertices, then the upper triangle of the adjacency matrix by columns, in characters
//! that hold six bits each. Its vertex 0 is our vertex 1.

use crate::base::{Context, EngineError};
use crate::graph::{Edge, Graph, Vertex};

const HEADER: &str = ">>graph6<<";
/// The character for six zero bits.
pub(super) const ZERO: u8 = b'?';
/// The character for six one bits, which also announces a longer size.
const LONG: u8 = b'~';
/// The most vertices written, which take 208 MB.
const MOST_VERTICES: usize = 50_000;

/// Why a line is not graph6.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Graph6Error {
    #[error("the graph6 line ends before its number of vertices is complete")]
    NoSize,
    #[error("this line is in {0}, and only graph6 is read")]
    OtherFormat(&'static str),
    #[error("graph6 uses the characters from `?` to `~`, but character {position} is {found:?}")]
    Character { position: usize, found: char },
    #[error("the graph6 line is too {}: for {vertices} vertices its data must have length {wanted}, not {found}",
        if .found < .wanted { "short" } else { "long" })]
    Length { vertices: u128, wanted: u128, found: u128 },
    #[error("the graph6 line has a bit set after its last pair of vertices")]
    Padding,
    #[error(transparent)]
    Engine(#[from] EngineError),
}

/// The graph on 1..=n of one line, which may have the header and a line break.
pub fn decode(line: &str, ctx: &Context) -> Result<Graph, Graph6Error> {
    let body = line.strip_prefix(HEADER).unwrap_or(line);
    let skipped = line.len() - body.len();
    let body = body.trim_end();
    for (name, mark) in [("sparse6", ':'), ("digraph6", '&')] {
        if body.starts_with(mark) || body.starts_with(&format!(">>{name}<<")) {
            return Err(Graph6Error::OtherFormat(name));
        }
    }
    let (vertices, data) = split_size(body, skipped)?;
    let (wanted, found) = ((vertices * vertices.saturating_sub(1) / 2).div_ceil(6), data.len() as u128);
    if wanted != found {
        return Err(Graph6Error::Length { vertices, wanted, found });
    }
    let count: u64 = data.iter().map(|digit| u64::from((digit - ZERO).count_ones())).sum();
    ctx.ensure_memory(32.0 * count as f64, || format!("a graph of {count} edges"))?;
    let n = vertices as u32;
    let mut bits = data.iter().flat_map(|digit| (0..6).rev().map(move |bit| (digit - ZERO) >> bit & 1 == 1));
    let mut edges = Vec::new();
    for high in 2..=n {
        ctx.check()?;
        edges.extend((1..high).filter(|_| bits.next() == Some(true)).filter_map(|low| Edge::new(low, high).ok()));
    }
    if bits.any(|bit| bit) {
        return Err(Graph6Error::Padding);
    }
    Ok(Graph::new(Vertex::up_to(n as usize), edges))
}

/// The number of vertices with which `body` begins, and the rest. It comes `skipped` characters into its line.
pub(super) fn split_size(body: &str, skipped: usize) -> Result<(u128, &[u8]), Graph6Error> {
    if let Some((at, found)) = body.char_indices().find(|(_, found)| !('?'..='~').contains(found)) {
        return Err(Graph6Error::Character { position: skipped + at + 1, found });
    }
    let (size, data) = match body.as_bytes() {
        [LONG, LONG, rest @ ..] => rest.split_at_checked(6),
        [LONG, rest @ ..] => rest.split_at_checked(3),
        all => all.split_at_checked(1),
    }
    .ok_or(Graph6Error::NoSize)?;
    let vertices = size.iter().fold(0, |high, digit| high << 6 | u128::from(digit - ZERO));
    Ok((vertices, data))
}

/// The line for a graph, without header or line break. The vertices are numbered in ascending order.
pub fn encode(graph: &Graph, ctx: &Context) -> Result<String, EngineError> {
    let n = graph.vertices().len();
    if n > MOST_VERTICES {
        return Err(EngineError::limit(format!("graph6 for {n} vertices"), format!("{MOST_VERTICES} vertices")));
    }
    let mut digits = if n < 63 { vec![n as u8] } else { [63, n >> 12, n >> 6, n].map(|d| (d & 63) as u8).to_vec() };
    let (start, length) = (digits.len(), (n * n.saturating_sub(1) / 2).div_ceil(6));
    ctx.ensure_memory(2.0 * length as f64, || format!("graph6 for {n} vertices"))?;
    digits.resize(start + length, 0);
    for [low, high] in graph.indexed_edges() {
        let bit = high * (high - 1) / 2 + low;
        digits[start + bit / 6] |= 32 >> (bit % 6);
    }
    Ok(digits.into_iter().map(|digit| char::from(digit + ZERO)).collect())
}
