//! The lengths in a table with a row for each edge.

use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;

use super::choice::Columns;
use super::kind::Statement;
use super::{Measured, are_equal, merged};
use crate::base::Context;
use crate::formats::read::columns::{Ends, Listing};
use crate::formats::read::converter::Converter;
use crate::formats::read::header::Role;
use crate::formats::read::naming::{Label, Naming};
use crate::formats::read::number::is_gap;
use crate::formats::read::table::{Row, Table};
use crate::formats::read::unit::{self, Kind, Scale, Unit};
use crate::formats::read::{Layout, Options, ReadError, Reading, Result, fault, note_lines, pace, quoted};
use crate::graph::Edge;

/// The lengths in `table`, whose file may have `declared` its vertices.
pub fn lengths(
    table: &Table,
    declared: &[Label],
    given: Option<Kind>,
    options: &Options,
    ctx: &Context,
) -> Result<Reading<Measured>> {
    let mut notes = Vec::new();
    let is_known = |role: &Role| matches!(role, Role::End | Role::Edge) || role.is_length();
    let is_named = |row: Row| row.cells().map(Role::of).filter(is_known).count() > 1;
    let listing = Listing::new(table, &is_named, options, &mut notes);
    listing.ensure_first_row_is_data(table, options)?;
    if !listing.data.iter().any(|row| row.numbers() > 0) {
        return Err(ReadError::NoRows("two vertices and a length"));
    }
    let columns = Columns::of(&listing, given, options, &mut notes)?;
    // The two halves of the work share nothing.
    let mut unit_notes = Vec::new();
    let (edges, values) = rayon::join(
        || edges(&listing, columns.ends, declared, options, &mut notes, ctx),
        || values(&listing, &columns, table, &mut unit_notes, ctx),
    );
    let ((edges, naming), Values { values, blank, unit, scale }) = (edges?, values?);
    notes.extend(unit_notes);
    let mut measured = Vec::with_capacity(edges.len());
    for (at, &edge) in edges.iter().enumerate().filter(|(at, _)| blank.binary_search(at).is_err()) {
        let row = listing.data[at];
        match edge {
            Some(edge) => measured.push((edge, at as u32)),
            None if values[at].is_zero() => {}
            None => {
                return Err(fault(
                    row.line,
                    format!("both ends are {}, but the length is not zero", quoted(columns.ends.of(row)?[0])),
                ));
            }
        }
    }
    let lines = blank.iter().filter(|&&at| edges[at].is_some()).map(|&at| listing.data[at].line);
    note_lines(&Vec::from_iter(lines), "no length is given", &mut notes);
    let lengths = merged(&measured, &values, &are_equal, &|_, pair| {
        let [first, second] = pair.map(|at| listing.data[at]);
        let (pair, [there, here]) = (
            columns.ends.of(second).unwrap_or_default().join(", "),
            [first, second].map(|row| quoted(row.get(columns.length))),
        );
        fault(
            second.line,
            format!("the pair {pair} has a different length on line {}: {there}, not {here}", first.line),
        )
    })?;
    if lengths.is_empty() {
        return Err(ReadError::NoRows("two vertices and a length"));
    }
    let statement = Statement::new(listing.line(), listing.name(columns.length), unit, &listing.titles)?;
    let account = listing.account(table, "a row for each edge", Layout::Edges, &columns.roles());
    Ok(Reading { unit: scale, account, ..Reading::new(Measured { lengths, statement }, naming, notes) })
}

/// The edge of each row, which has none if its ends are the same.
fn edges<'a>(
    listing: &Listing<'a>,
    ends: Ends,
    declared: &[Label<'a>],
    options: &Options,
    notes: &mut Vec<String>,
    ctx: &Context,
) -> Result<(Vec<Option<Edge>>, Naming)> {
    // A row that lacks an end is refused below.
    let labels = |row: &Row<'a>| Some(ends.of(*row).ok()?.map(|text| Label { line: row.line, text }));
    let naming = Naming::of_edges(declared, listing.data.iter().filter_map(labels).flatten(), options, notes, ctx)?;
    let edge = |row: &Row| naming.edge(row.line, ends.of(*row)?);
    let mut edges = vec![None; listing.data.len()];
    let fill = |(row, slot): (&Row, &mut Option<Edge>)| edge(row).map(|edge| *slot = edge).err();
    match listing.data.par_iter().zip(&mut edges).find_map_first(fill) {
        Some(fault) => Err(fault),
        None => Ok((edges, naming)),
    }
}

struct Values {
    /// One for each row, in one unit.
    values: Vec<BigRational>,
    /// The positions of the rows that have none, and hold 0.
    blank: Vec<usize>,
    /// What the unit says, and on which line.
    unit: Option<(usize, Kind)>,
    scale: Option<Scale>,
}

fn values(
    listing: &Listing,
    columns: &Columns,
    table: &Table,
    notes: &mut Vec<String>,
    ctx: &Context,
) -> Result<Values> {
    let cells = listing.data.iter().map(|row| row.get(columns.length));
    let stated = listing.unit(columns.length);
    // The unit in a header says whether the numbers are squared only beside others.
    let common = stated.filter(|_| columns.unit.is_some() || cells.clone().any(|cell| !unit::split(cell).1.is_empty()));
    let (mut converter, mut values, mut blank) =
        (Converter::of_lengths(table.notation(cells)), Vec::with_capacity(listing.data.len()), Vec::new());
    for row in &listing.data {
        pace(values.len(), ctx)?;
        let (line, text) = (row.line, row.get(columns.length));
        let beside = columns.unit.map_or("", |column| row.get(column));
        let mut value_of = |cell| converter.read(line, cell, beside, common);
        let upper = columns.upper.map(|column| row.get(column)).filter(|&upper| upper != text);
        if is_gap(text) && upper.is_none_or(is_gap) {
            blank.push(values.len());
            values.push(BigRational::zero());
            continue;
        }
        let value = value_of(text)?;
        if let Some(upper) = upper
            && !are_equal(&value, &value_of(upper)?)
        {
            let advice = "only exact lengths are read, so choose one of the two with `column`";
            return Err(fault(line, format!("the bounds {} and {} differ; {advice}", quoted(text), quoted(upper))));
        }
        values.push(value);
    }
    let scale = converter.scale().or(stated.map(Unit::scale));
    Ok(Values { values, blank, unit: converter.conclude(notes), scale })
}
