//! DIMACS: comments after `c`, one line `p edge n m`, and a line `e i j` for each edge.

use super::lines::{Line, counts, fields};
use super::{Graphs, plain};
use crate::base::Context;
use crate::formats::read::{Options, Result, fault, note_lines, pace, quoted};
use crate::formats::sparse6::MOST_VERTICES;
use crate::graph::{Edge, Graph, Vertex};

pub fn graph(lines: &[Line], options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    let mut lines = lines.iter().filter(|line| fields(line.text).next() != Some("c"));
    let Some(problem) = lines.next().filter(|_| options.layout.is_none()) else { return Ok(None) };
    let ["p", format, order, size] = fields(problem.text).take(5).collect::<Vec<_>>()[..] else { return Ok(None) };
    let (Ok(order), Ok(size), None) = (order.parse::<usize>(), size.parse::<usize>(), counts(format)) else {
        return Ok(None);
    };
    if order > MOST_VERTICES {
        return Err(fault(problem.number, format!("{order} vertices are past the limit of {MOST_VERTICES}")));
    } else if format == "cnf" {
        return Err(fault(problem.number, "this DIMACS file holds a formula, and no graph"));
    }
    let (mut edges, mut passed, mut weighted) = (Vec::new(), Vec::new(), None);
    for line in lines {
        pace(edges.len(), ctx)?;
        let vertex = |text: &str| {
            let number = text.parse::<u32>().ok().filter(|&number| (1..=order).contains(&(number as usize)));
            number.ok_or_else(|| fault(line.number, format!("{} is not among the vertices 1 to {order}", quoted(text))))
        };
        let fields: Vec<&str> = fields(line.text).take(5).collect();
        weighted = weighted.or(Some(line.number).filter(|_| fields.len() == 4));
        match fields[..] {
            ["n" | "v" | "d" | "x", ..] => passed.push(line.number),
            ["e" | "a", a, b] | ["e" | "a", a, b, _] | [a, b] => {
                edges.push(Edge::new(vertex(a)?, vertex(b)?).map_err(|problem| fault(line.number, problem))?);
            }
            _ => {
                return Err(fault(
                    line.number,
                    format!("expected an edge such as `e 1 2`, found {}", quoted(line.text)),
                ));
            }
        }
    }
    let listed = edges.len();
    let graph = Graph::new(Vertex::up_to(order), edges);
    // Published files count the lines, the edges, or each edge twice.
    if ![listed, graph.edges().len(), 2 * graph.edges().len()].contains(&size) {
        return Err(fault(problem.number, format!("it announces {size} edges, but the file has {listed}")));
    }
    let mut graphs = plain(vec![graph]);
    note_lines(&passed, "only the edges are read", &mut graphs.notes);
    graphs.notes.extend(weighted.map(|line| format!("the weights are not read (line {line})")));
    Ok(Some(graphs))
}
