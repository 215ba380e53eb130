//! Graphs from a file, whose content tells its layout.

mod adjacency;
mod codes;
mod dimacs;
mod edges;
mod lines;
mod nested;
mod showg;
mod tabular;

use super::file::Part;
use super::naming::Naming;
use super::network::{self, Network};
use super::table::Table;
use super::{File, Layout, Options, Reading, Result, fault, pace, quoted};
use crate::base::Context;
use crate::graph::Graph;
use lines::Line;

type Graphs = Reading<Vec<Graph>>;

/// Reads lines, if they are of its layout.
type LineReader = fn(&[Line], &Options, &Context) -> Result<Option<Graphs>>;

/// The layouts that their first or last lines announce, each in words and with its `format`.
const LINE_LAYOUTS: [(LineReader, &str, Option<Layout>); 4] = [
    (dimacs::graph, "DIMACS", None),
    (showg::graphs, "the output of showg", None),
    (adjacency::lists, "adjacency lists", Some(Layout::AdjacencyLists)),
    (adjacency::bit_matrices, "adjacency matrices", Some(Layout::Matrix)),
];

/// The graphs in `file`.
pub fn graphs(file: &File, options: &Options, ctx: &Context) -> Result<Graphs> {
    file.read(options, &|part| match part {
        Part::Text(text) => of_text(text, options, ctx),
        Part::Sheet(table) => match tabular::graphs(table, options, ctx)? {
            Some(graphs) => Ok(graphs),
            None => of_text(&table.to_lines(), options, ctx),
        },
    })
}

fn of_text(text: &str, options: &Options, ctx: &Context) -> Result<Graphs> {
    let lines = lines::of(text, ctx)?;
    if options.columns.is_empty() {
        if let Some(graphs) = codes::graph6(&lines, options, ctx)? {
            return Ok(plain(graphs).laid_out("graph6 or sparse6, a line for each graph", Some(Layout::Graph6)));
        } else if let Some(values) = network::values(text, ctx)? {
            return Ok(nested::graphs(&values, options, ctx)?.laid_out("nested data", None));
        }
        for (read, layout, format) in LINE_LAYOUTS {
            if let Some(graphs) = read(&lines, options, ctx)? {
                return Ok(graphs.laid_out(layout, format));
            }
        }
    }
    if let Some(graphs) = tabular::graphs(&Table::parse(text, ctx)?, options, ctx)? {
        return Ok(graphs);
    }
    match codes::integers(&lines, options, ctx)? {
        Some(graphs) => Ok(graphs.laid_out("an integer for each graph", Some(Layout::Integers))),
        None => Ok(edges::graphs(&lines, options, ctx)?.laid_out("a line for each edge", Some(Layout::Edges))),
    }
}

/// Graphs whose vertices have no labels in the file.
fn plain(graphs: Vec<Graph>) -> Graphs {
    Reading::new(graphs, Naming::default(), Vec::new())
}

/// The graphs of `networks`, in which a label is the same vertex throughout.
fn labelled(networks: &[Network], options: &Options, mut notes: Vec<String>, ctx: &Context) -> Result<Graphs> {
    let declared: Vec<_> = networks.iter().flat_map(|network| network.vertices.iter().copied()).collect();
    let ends = networks.iter().flat_map(|network| &network.links).flat_map(|link| link.labels());
    let naming = Naming::of_edges(&declared, ends, options, &mut notes, ctx)?;
    let mut graphs = Vec::new();
    for network in networks {
        let mut edges = Vec::with_capacity(network.links.len());
        for link in &network.links {
            pace(graphs.len().max(edges.len()), ctx)?;
            let is_loop = || {
                fault(
                    link.line,
                    format!("an edge joins two different vertices, but both ends are {}", quoted(link.ends[0])),
                )
            };
            edges.push(naming.edge(link.line, link.ends)?.ok_or_else(is_loop)?);
        }
        let vertices = network.vertices.iter().map(|&label| naming.vertex(label)).collect::<Result<Vec<_>>>()?;
        graphs.push(Graph::new(vertices, edges));
    }
    if networks.iter().any(|network| network.is_directed) {
        notes.push("the directions of the edges are not read".into());
    }
    Ok(Reading::new(graphs, naming, notes))
}

/// Whether the user has asked for no layout, or for `layout`.
fn may_be(layout: Layout, options: &Options) -> bool {
    options.allows(|asked| asked == layout)
}

/// The last of the `lines`, which is data if any is.
fn last<'a>(lines: &[Line<'a>]) -> &'a str {
    lines.last().map_or("", |line| line.text)
}
