//! Squared lengths from a list of edges or from a matrix.

mod choice;
mod kind;
mod list;
mod matrix;
mod ranges;

use num_rational::BigRational;
use rayon::prelude::*;

use super::file::Part;
use super::literal::Item;
use super::matrix::{Search, refusal};
use super::naming::Label;
use super::network::{self, Network};
use super::table::Table;
use super::unit::Kind;
use super::{File, Layout, Options, ReadError, Reading, Result, misfit};
use crate::base::Context;
use crate::graph::Edge;
use crate::vertex::Numbering;
use kind::Statement;

/// The numbers of a file by edge, ascending, and what the file says that they are.
pub(super) struct Measured {
    pub lengths: Vec<(Edge, BigRational)>,
    statement: Statement,
}

impl Measured {
    /// What the file says that its numbers are, if it does.
    pub fn kind(&self) -> Option<Kind> {
        self.statement.kind(None).ok()
    }
}

impl PartialEq for Measured {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.lengths.iter().zip(&other.lengths);
        self.lengths.len() == other.lengths.len() && pairs.all(|(a, b)| a.0 == b.0 && are_equal(&a.1, &b.1))
    }
}

/// The exact squared lengths in `file` by edge, ascending. The user may have `given` their kind.
pub fn lengths(
    file: &File,
    given: Option<Kind>,
    options: &Options,
    ctx: &Context,
) -> Result<Reading<Vec<(Edge, BigRational)>>> {
    let mut reading = measured(file, given, options, ctx)?;
    if reading.value.statement.kind(given)? == Kind::Plain {
        reading.value.lengths.par_iter_mut().try_for_each(|(_, length)| {
            // The square of a fraction in lowest terms is in lowest terms.
            *length = BigRational::new_raw(length.numer() * length.numer(), length.denom() * length.denom());
            ctx.check()
        })?;
    }
    Ok(reading.map(|measured| measured.lengths))
}

pub(super) fn measured(
    file: &File,
    given: Option<Kind>,
    options: &Options,
    ctx: &Context,
) -> Result<Reading<Measured>> {
    file.read(options, &|part| match part {
        Part::Sheet(table) => of_table(table, &[], given, options, ctx),
        Part::Text(text) => match network::values(text, ctx)? {
            Some(values) => Ok(of_values(&values, given, options, ctx)?.laid_out("edges with their data", None)),
            None => of_table(&Table::parse(text, ctx)?, &[], given, options, ctx),
        },
    })
}

fn of_values(values: &[Item], given: Option<Kind>, options: &Options, ctx: &Context) -> Result<Reading<Measured>> {
    let items = match values {
        [one] => one.items().unwrap_or_default(),
        _ => values,
    };
    if let Some(table) = network::rows(items, ctx)? {
        return of_table(&table, &[], given, options, ctx);
    }
    let network = match values {
        [one] => Network::of(one)?,
        [first, ..] if network::is_edge(first) => Some(Network::of_edges(values)?),
        _ => None,
    };
    let line = values.get(1).or(values.first()).map_or(1, |value| value.line);
    let network =
        network.ok_or_else(|| misfit(line, "expected one matrix, or one list or map of edges with their lengths"))?;
    let mut reading = of_table(&network.table(ctx)?, &network.vertices, given, options, ctx)?;
    let statement = &mut reading.value.statement;
    statement.suggested = statement.suggested.or(network.has_own_keys.then_some(Kind::Squared));
    Ok(reading)
}

/// The lengths in `table`, whose file may have `declared` its vertices.
fn of_table(
    table: &Table,
    declared: &[Label],
    given: Option<Kind>,
    options: &Options,
    ctx: &Context,
) -> Result<Reading<Measured>> {
    table.ensure_quotes_closed()?;
    let has_unit_column = table.first_rows().any(|row| row.cells().any(|cell| cell.to_lowercase().starts_with("unit")));
    let meant = table.as_meant(has_unit_column, ctx)?;
    let table = meant.as_ref().unwrap_or(table);
    if options.layout == Some(Layout::Ranges) {
        let ranges::Ranges { edges, mut notes, account } = ranges::ranges(table, options, ctx)?;
        // With a declared vertex, no name is taken for a slip because it occurs only once.
        let anchor = Vec::from_iter(edges.each_row().nth(1).map(|row| Label { line: row.line, text: row.get(1) }));
        let of_edges = Options { layout: Some(Layout::Edges), names: options.names.clone(), ..Options::default() };
        let reading = list::lengths(&edges, &anchor, given, &of_edges, ctx)?;
        notes.extend(reading.notes);
        return Ok(Reading { notes, account, ..reading });
    }
    let refusal = || refusal(&table.rows(), table.is_spaced(), options);
    if options.allows(Layout::is_matrix) && !table.has_header && options.columns.is_empty() {
        let search = Search { options, accepts: &|_| true, is_spaced: table.is_spaced() };
        let read = search.read(table, &|matrix, titles| matrix::lengths(matrix, titles, table, options, ctx), ctx)?;
        if let Some(reading) = read {
            return Ok(reading);
        } else if options.layout.is_some() {
            return Err(refusal().unwrap_or(ReadError::NoRows("lengths")));
        }
    }
    list::lengths(table, declared, given, options, ctx).map_err(|fault| match fault {
        ReadError::Layout { .. } => refusal().unwrap_or(fault),
        _ => fault,
    })
}

/// One length for each edge, ascending. The edges come with the positions of their `values`, and `conflict` describes
/// two positions whose values do not `agree`. The first of those that do is taken.
fn merged(
    edges: &[(Edge, u32)],
    values: &[BigRational],
    agree: &dyn Fn(&BigRational, &BigRational) -> bool,
    conflict: &dyn Fn(Edge, [usize; 2]) -> ReadError,
) -> Result<Vec<(Edge, BigRational)>> {
    // The ranks of an edge's ends, in one word, are far quicker to compare than their labels.
    let ends = |edge: Edge| <[_; 2]>::from(edge.ends());
    let numbering = Numbering::of(edges.iter().flat_map(|entry| ends(entry.0)));
    let key = |edge| ends(edge).iter().fold(0, |high, &end| high << 32 | numbering.index(end).unwrap_or(0) as u64);
    let mut order = Vec::from_par_iter(edges.par_iter().map(|&(edge, at)| (key(edge), at)));
    order.par_sort_unstable();
    let edge = |key: u64| {
        let [a, b] = [key >> 32, key & 0xffff_ffff].map(|rank| numbering.vertices()[rank as usize]);
        Edge::new(a, b).expect("the ends differ")
    };
    let repeats = order.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let repeats = repeats.map(|pair| (pair[0].0, [pair[0].1 as usize, pair[1].1 as usize]));
    if let Some((key, pair)) = repeats.filter(|&(_, [a, b])| !agree(&values[a], &values[b])).min_by_key(|it| it.1[1]) {
        return Err(conflict(edge(key), pair));
    }
    order.dedup_by_key(|entry| entry.0);
    Ok(order.par_iter().map(|&(key, at)| (edge(key), values[at as usize].clone())).collect())
}

/// Both are in lowest terms, and `Ratio`'s own comparison recurses along the continued fraction.
fn are_equal(a: &BigRational, b: &BigRational) -> bool {
    (a.numer(), a.denom()) == (b.numer(), b.denom())
}
