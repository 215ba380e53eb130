//! Graphs from a table: a matrix, or columns that a header or the user names.

use indexmap::IndexMap;

use super::{Graphs, adjacency, codes, labelled, plain};
use crate::base::Context;
use crate::formats::read::account::Account;
use crate::formats::read::columns::{Ends, Listing};
use crate::formats::read::header::{Role, Words, words};
use crate::formats::read::matrix::{Matrix, Search, refusal};
use crate::formats::read::naming::{self, Label};
use crate::formats::read::network::{Link, Network};
use crate::formats::read::table::{Row, Table};
use crate::formats::read::{Layout, Options, ReadError, Result, fault};

/// The words in the name of a column that holds graphs, or says to which one an edge belongs.
const GRAPH: Words = Words("graph graphs code integer int encoding g sparse circuit");
const OTHERS: Words = Words("6 id no number laman");

fn is_graph(name: &str) -> bool {
    let words = words(name);
    GRAPH.has_any(&words) && words.iter().all(|word| GRAPH.has(word) || OTHERS.has(word))
}

/// The graphs in `table`, unless it is no matrix and nothing names its columns.
pub fn graphs(table: &Table, options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    table.ensure_quotes_closed()?;
    if let Some(graphs) = matrix(table, options, ctx)? {
        return Ok(Some(graphs));
    }
    let mut notes = Vec::new();
    let is_known = |role: &Role| matches!(role, Role::End | Role::Edge | Role::Length(_));
    let is_named = |row: Row| {
        row.cells().map(Role::of).filter(is_known).count() > 1 || !table.is_spaced() && row.cells().any(is_graph)
    };
    let listing = Listing::new(table, &is_named, options, &mut notes);
    // Many a graph has the edge 0--1 first, but it is seldom all by itself.
    if !listing.data.iter().skip(1).flat_map(|row| row.cells()).any(|cell| matches!(cell, "0" | "1")) {
        listing.ensure_first_row_is_data(table, options)?;
    }
    if listing.header.is_none() && options.columns.is_empty() || options.layout == Some(Layout::AdjacencyLists) {
        return Ok(None);
    }
    if listing.data.is_empty() {
        return Err(ReadError::NoRows("edges or graphs under its header"));
    }
    // A header such as `i j` may stand over edges such as `1-2`.
    if options.columns.is_empty() && listing.width > 1 && listing.data.iter().all(|row| row.len() == listing.margin + 1)
    {
        return Ok(None);
    }
    let group = listing.columns().find(|&column| is_graph(listing.name(column)));
    let holds_codes =
        |column: usize| listing.sample(column).all(|cell| codes::is_integer(cell) || naming::ends(cell).is_none());
    let column = match (&options.columns[..], listing.named_ends(&options.columns)?) {
        ([_], Some(Ends::Joined(column))) if holds_codes(column) => column,
        (_, Some(ends)) => return edges(table, &listing, ends, group, options, notes, ctx).map(Some),
        // Between blanks the words may be a title, such as `Graph one`.
        _ => match group.filter(|&column| !table.is_spaced() || listing.sample(column).all(codes::is_likely_graph)) {
            Some(column) => column,
            None if table.is_spaced()
                && listing.width == 2
                && listing.columns().all(|at| listing.role(at) != Role::Aside) =>
            {
                return Ok(None);
            }
            None => {
                let ends = listing.unnamed_ends(&Vec::from_iter(listing.columns()), "[1, 2]", options, &mut notes)?;
                return edges(table, &listing, ends, None, options, notes, ctx).map(Some);
            }
        },
    };
    listing.ensure_rows_fit(None)?;
    listing.note_unused(&[column], &mut notes);
    let cells =
        listing.data.iter().map(|row| Ok((row.line, row.cell(column, "a graph")?))).collect::<Result<Vec<_>>>()?;
    let account = listing.account(table, "a row for each graph", Layout::Integers, &[(column, "the graph")]);
    Ok(Some(Graphs {
        notes,
        account: Account { format: None, ..account },
        ..plain(codes::each(cells.into_iter(), ctx)?)
    }))
}

fn matrix(table: &Table, options: &Options, ctx: &Context) -> Result<Option<Graphs>> {
    if !options.allows(Layout::is_matrix) || !options.columns.is_empty() {
        return Ok(None);
    }
    // Small tables of other numbers are more likely lists.
    let is_asked = options.layout.is_some();
    let accepts = |matrix: &Matrix| {
        is_asked
            || matrix.order > 2 && (matrix.is_square() || matrix.entries().all(|entry| adjacency::is_bit(entry.text)))
    };
    let read = |matrix: &Matrix, titles: &[Row]| {
        let format = if matrix.has_labels() { Layout::LabelledMatrix } else { Layout::Matrix };
        Ok(Graphs {
            account: matrix.account(table, titles, format),
            ..adjacency::of_matrix(matrix, titles, options, ctx)?
        })
    };
    if let Some(graphs) =
        (Search { options, accepts: &accepts, is_spaced: table.is_spaced() }).read(table, &read, ctx)?
    {
        return Ok(Some(graphs));
    }
    // A triangle of zeros and ones may have no separators.
    let rows = &table.rows();
    let is_word = |row: &&Row| row.len() == 1 && row.get(0).bytes().all(|digit| matches!(digit, b'0' | b'1'));
    let plain: Vec<&Row> = rows.iter().filter(|row| !row.is_comment).skip_while(|row| row.numbers() == 0).collect();
    if plain.len() > 1 && plain.iter().all(is_word) {
        let mut digits = Table::default();
        plain.iter().try_for_each(|row| digits.push_row(row.line, row.get(0).split_inclusive(|_| true), ctx))?;
        let found = Search { options, accepts: &accepts, is_spaced: true }.read(&digits, &read, ctx)?;
        if found.is_some() && !is_asked && !plain.iter().any(|row| row.get(0).starts_with('0')) {
            let choice = format!("say {} or {}", Layout::Matrix, Layout::Integers);
            return Err(fault(
                plain[0].line,
                format!("these may be the rows of a triangular matrix, or a graph each; {choice}"),
            ));
        } else if found.is_some() {
            return Ok(found);
        }
    }
    match is_asked {
        true => Err(refusal(rows, table.is_spaced(), options).unwrap_or(ReadError::NoRows("a matrix"))),
        false => Ok(None),
    }
}

/// The edges in the columns `ends`, as one graph for each value in the column `group`.
fn edges(
    table: &Table,
    listing: &Listing,
    ends: Ends,
    group: Option<usize>,
    options: &Options,
    mut notes: Vec<String>,
    ctx: &Context,
) -> Result<Graphs> {
    let used = [ends.columns(), Vec::from_iter(group)].concat();
    listing.ensure_rows_fit(used.iter().max().map(|last| last + 1))?;
    listing.note_unused(&used, &mut notes);
    let mut networks: IndexMap<&str, Network> = IndexMap::new();
    for &row in &listing.data {
        ctx.check()?;
        let network = networks.entry(group.map_or(Ok(""), |column| row.cell(column, "the graph's name"))?).or_default();
        match ends {
            // This is how crt saves a vertex that has no edge.
            Ends::Apart([a, b]) if row.get(b) == "none" => {
                network.vertices.push(Label { line: row.line, text: row.cell(a, "a vertex")? })
            }
            _ => network.links.push(Link::new(row.line, ends.of(row)?)),
        }
    }
    let mut account = listing.account(table, "a row for each edge", Layout::Edges, &ends.roles());
    group.and_then(|at| account.roles.get_mut(at)).into_iter().for_each(|named| named.1 = "the graph");
    Ok(Graphs { account, ..labelled(&Vec::from_iter(networks.into_values()), options, notes, ctx)? })
}
