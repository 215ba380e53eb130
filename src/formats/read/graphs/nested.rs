//! Graphs from nested data: one graph in any of its forms, or lists of them.

use rustc_hash::FxHashSet;

use super::{Graphs, codes, labelled, plain, tabular};
use crate::base::Context;
use crate::formats::read::literal::{Form, Item};
use crate::formats::read::network::{self, Network, is_edge};
use crate::formats::read::{Layout, Options, Result, fault, misfit};
use crate::graph::{Edge, Graph, Vertex};

/// The graphs in the `values` of a file.
pub fn graphs(values: &[Item], options: &Options, ctx: &Context) -> Result<Graphs> {
    let (mut found, mut notes) = (Found::default(), Vec::new());
    match values {
        [one] if are_two_integers(one) && options.layout.is_none() => {
            notes.push(format!("the two integers are taken for graphs; for one edge, say {}", Layout::Edges));
            found.add(one, options, ctx)?;
        }
        // Each value is an edge, or a row of a matrix.
        [first, ..]
            if options.layout != Some(Layout::Integers)
                && first.scalars().is_some()
                && (values.len() > 1 || first.scalars().is_some_and(|it| it.len() == 2))
                && is_row(first)
                && found.add_rows(values, options, ctx)? => {}
        _ => values.iter().try_for_each(|value| found.add(value, options, ctx))?,
    }
    let Found { networks, codes, mut matrices } = found;
    if networks
        .iter()
        .flat_map(|network| &network.links)
        .any(|link| link.data.is_some_and(|data| data.scalar().is_some()))
    {
        notes.push("the numbers on the edges are not read".into());
    }
    match (networks.is_empty(), codes.is_empty(), matrices.len()) {
        (_, true, 0) => labelled(&networks, options, notes, ctx),
        (true, false, 0) => Ok(Graphs { notes, ..plain(codes::each(codes.into_iter(), ctx)?) }),
        (true, true, 1) => Ok(matrices.remove(0)),
        (true, true, _) => Ok(plain(matrices.into_iter().flat_map(|graphs| graphs.value).collect())),
        _ => Err(fault(values[0].line, "it mixes lists of edges, matrices and codes of graphs")),
    }
}

/// Whether `item` is a list such as `{31, 254}`, which is far more likely two graphs than an edge.
fn are_two_integers(item: &Item) -> bool {
    item.scalars().is_some_and(|items| items.len() == 2 && items.iter().all(|item| codes::is_likely_graph(item)))
}

/// Whether the words in `item` are vertices or entries, and no codes of graphs.
fn is_row(item: &Item) -> bool {
    let is_text = |item: &Item| matches!(item.form, Form::Text(_));
    let is_tuple = matches!(item.form, Form::Group { open: '(', .. });
    !matches!(item.form, Form::Group { head: "graph", .. })
        && (is_tuple || !item.items().unwrap_or_default().iter().any(is_text))
}

/// The graph in which each row lists the neighbours of one vertex, counted from 0 or 1, if the rows agree on that.
fn by_position(rows: &[Item]) -> Option<Graph> {
    // One entry turns nearly every list of edges away.
    if let Some(neighbour) = rows.first()?.items()?.first() {
        let neighbour: usize = neighbour.scalar()?.parse().ok()?;
        let lists = |at: usize, vertex| rows.get(at).and_then(Item::scalars).is_some_and(|row| row.contains(&vertex));
        (lists(neighbour, "0") || lists(neighbour.checked_sub(1)?, "1")).then_some(())?;
    }
    let mut pairs = FxHashSet::default();
    for (at, row) in (0u32..).zip(rows) {
        for neighbour in row.scalars()? {
            let neighbour = neighbour.parse::<u32>().ok().filter(|&number| number as usize <= rows.len())?;
            pairs.insert((at, neighbour)).then_some(())?;
        }
    }
    let is_mutual =
        |first: u32| pairs.iter().all(|&(at, other)| other >= first && pairs.contains(&(other - first, at + first)));
    let first = (0..2).find(|&first| is_mutual(first))?;
    let edges = pairs.iter().map(|&(at, other)| Edge::new(at + first, other).ok()).collect::<Option<Vec<_>>>()?;
    (!edges.is_empty()).then(|| Graph::new((first..).take(rows.len()).map(Vertex::from), edges))
}

#[derive(Default)]
struct Found<'a> {
    networks: Vec<Network<'a>>,
    codes: Vec<codes::Code<'a>>,
    matrices: Vec<Graphs>,
}

impl<'a> Found<'a> {
    fn add(&mut self, item: &'a Item<'a>, options: &Options, ctx: &Context) -> Result<()> {
        ctx.check()?;
        let item = item.field(&["graphs"]).unwrap_or(item);
        if let Some(code) = item.scalar() {
            self.codes.push((item.line, code));
            return Ok(());
        }
        let wrong = || misfit(item.line, "expected a graph, or a list of edges or of graphs");
        let items = item.items().ok_or_else(wrong)?;
        if options.layout != Some(Layout::Integers)
            && items.first().is_some_and(|first| {
                first.scalars().is_some() && !matches!(first.form, Form::Group { head: "graph", .. })
            })
            && self.add_rows(items, options, ctx)?
        {
            return Ok(());
        }
        match Network::of(item)?.filter(|_| options.layout != Some(Layout::Integers)) {
            Some(network) => self.networks.push(network),
            None if items.iter().any(|inner| inner.entry().is_some()) => return Err(wrong()),
            None => items.iter().try_for_each(|inner| self.add(inner, options, ctx))?,
        }
        Ok(())
    }

    /// Adds `rows` if they are a matrix or pairs. Rows of other lengths may be many things, and are refused.
    fn add_rows(&mut self, rows: &'a [Item<'a>], options: &Options, ctx: &Context) -> Result<bool> {
        let are_pairs = rows.iter().all(|row| row.items().is_some_and(|items| items.len() == 2));
        if options.allows(|layout| layout == Layout::AdjacencyLists) {
            match (by_position(rows), options.layout) {
                // A triangle is the same graph either way.
                (Some(graph), None) if are_pairs && graph.edges().len() > 3 => {
                    let choice = format!("say {} or {}", Layout::Edges, Layout::AdjacencyLists);
                    return Err(fault(
                        rows[0].line,
                        format!("each pair may be an edge, or the neighbours of a vertex; {choice}"),
                    ));
                }
                (Some(_), None) if are_pairs => {}
                (Some(graph), _) => {
                    self.matrices.push(plain(vec![graph]).laid_out("adjacency lists", Some(Layout::AdjacencyLists)));
                    return Ok(true);
                }
                (None, Some(_)) => {
                    let rule = "counted from 0 or 1, each vertex must be listed by its neighbours, and not by itself";
                    return Err(fault(rows[0].line, format!("these are no adjacency lists: {rule}")));
                }
                (None, None) => {}
            }
        }
        if are_pairs && options.allows(|layout| !layout.is_matrix()) && is_edge(&rows[0]) {
            self.networks.push(Network::of_edges(rows)?);
            return Ok(true);
        }
        let Some(table) = network::rows(rows, ctx)?.filter(|table| !table.is_empty()) else { return Ok(false) };
        if let Some(graphs) = tabular::graphs(&table, options, ctx)? {
            self.matrices.push(graphs);
            return Ok(true);
        }
        let is_weighted =
            |row: &Item| row.scalars().is_some_and(|cells| cells.len() == 3 && !codes::is_integer(cells[2]));
        let are_codes = rows
            .iter()
            .all(|row| row.scalars().is_some_and(|cells| cells.iter().all(|cell| codes::is_likely_graph(cell))));
        if are_codes && options.layout.is_none() {
            return rows
                .iter()
                .flat_map(|row| row.items().unwrap_or_default())
                .try_for_each(|code| self.add(code, options, ctx))
                .map(|()| true);
        } else if options.layout.is_some() || rows.iter().any(is_weighted) {
            self.networks.push(Network::of_edges(rows)?);
            return Ok(true);
        }
        let line = rows
            .iter()
            .find(|row| row.items().is_none_or(|items| items.len() != 2))
            .map_or(rows[0].line, |row| row.line);
        let choice =
            format!("say {} for edges with weights, or {} for the integers of graphs", Layout::Edges, Layout::Integers);
        Err(misfit(line, format!("these lists are neither pairs nor the rows of an adjacency matrix; {choice}")))
    }
}
