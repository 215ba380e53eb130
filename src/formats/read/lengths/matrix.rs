//! The lengths in a distance matrix.

use std::cell::Cell;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashSet;

use super::kind::Statement;
use super::{Measured, are_equal, merged};
use crate::base::Context;
use crate::formats::read::converter::Converter;
use crate::formats::read::matrix::{Matrix, is_nought};
use crate::formats::read::table::{Row, Table};
use crate::formats::read::unit::{self, Unit};
use crate::formats::read::{Layout, Options, ReadError, Reading, Result, fault, pace, quoted};
use crate::graph::{Edge, Vertex};

/// The relative error that a few operations on single floats leave.
const ROUNDING: f64 = 5e-7;

pub fn lengths(
    matrix: &Matrix,
    titles: &[Row],
    table: &Table,
    options: &Options,
    ctx: &Context,
) -> Result<Reading<Measured>> {
    let mut notes = Vec::new();
    let (vertices, naming) = matrix.vertices(titles, options, &mut notes, ctx)?;
    let notation = table.notation(matrix.entries().map(|entry| entry.text));
    let corner = matrix.corner.map_or("", |corner| corner.text);
    let common = Unit::of_column(corner).filter(|_| matrix.pairs().any(|entry| !unit::split(entry.text).1.is_empty()));
    let (mut converter, mut edges, mut values) = (Converter::of_lengths(notation), Vec::new(), Vec::new());
    let entries = matrix.pairs().filter(|&entry| !matrix.is_echo(entry));
    for entry in entries.clone() {
        pace(values.len(), ctx)?;
        let (line, [a, b]) = (entry.line, entry.points);
        edges.push((Edge::new(vertices[a], vertices[b]).map_err(|problem| fault(line, problem))?, values.len() as u32));
        values.push(converter.read(line, entry.text, "", common)?);
    }
    let pair_name = |edge: Edge| {
        matrix.pair_name(
            <[Vertex; 2]>::from(edge.ends()).map(|end| vertices.iter().position(|&it| it == end).unwrap_or(0)),
        )
    };
    let is_rounded = Cell::new(false);
    let agree = |a: &BigRational, b: &BigRational| {
        are_equal(a, b) || {
            is_rounded.set(true);
            differ_by_rounding(a, b)
        }
    };
    let mut lengths = merged(&edges, &values, &agree, &|edge, pair| {
        let [(first, there), (line, here)] =
            pair.map(|at| entries.clone().nth(at).map_or((1, String::new()), |entry| (entry.line, quoted(entry.text))));
        fault(
            line,
            format!(
                "the matrix is not symmetric: the pair {} has {here} here and {there} on line {first}",
                pair_name(edge)
            ),
        )
    })?;
    notes.extend(is_rounded.get().then(|| "its halves differ in their last digits, and the upper one is read".into()));
    let mut format = if matrix.has_labels() { Layout::LabelledMatrix } else { Layout::Matrix };
    if let Some(&(zero, _)) = lengths.iter().find(|(_, length)| length.is_zero()) {
        if options.layout == Some(Layout::AdjacencyMatrix) || !may_coincide(&lengths, &vertices, ctx)? {
            notes.push(format!("zeros are taken for lengths that are not known, as for the pair {}", pair_name(zero)));
            format = Layout::AdjacencyMatrix;
            lengths.retain(|(_, length)| !length.is_zero());
        } else if options.layout.is_none() {
            let line = matrix.pairs().find(|entry| is_nought(entry.text)).map_or(1, |entry| entry.line);
            let choice = format!("say {} if they do, and {} if not", Layout::Matrix, Layout::AdjacencyMatrix);
            return Err(fault(
                line,
                format!("the points {} may coincide, or their 0 may be a gap; {choice}", pair_name(zero)),
            ));
        }
    }
    if lengths.is_empty() {
        return Err(ReadError::NoRows("lengths"));
    }
    let line = matrix.corner.map_or(matrix.line(), |corner| corner.line);
    let unit = converter.scale().or(Unit::of_column(corner).map(Unit::scale));
    let statement = Statement::new(line, corner, converter.conclude(&mut notes), titles)?;
    let account = matrix.account(table, titles, format);
    Ok(Reading { unit, account, ..Reading::new(Measured { lengths, statement }, naming, notes) })
}

/// Whether two lengths, not both whole, are as near as two floats that were computed for one pair.
fn differ_by_rounding(a: &BigRational, b: &BigRational) -> bool {
    let floats = a.to_f64().zip(b.to_f64());
    !(a.is_integer() && b.is_integer()) && floats.is_some_and(|(a, b)| a.is_normal() && (a - b).abs() <= ROUNDING * a)
}

/// Whether the points at distance zero are equally far from each other point.
fn may_coincide(lengths: &[(Edge, BigRational)], vertices: &[Vertex], ctx: &Context) -> Result<bool> {
    let length = |a, b| {
        let at = lengths.binary_search_by_key(&Edge::new(a, b).ok()?, |entry| entry.0).ok()?;
        Some(&lengths[at].1)
    };
    let mut compared = FxHashSet::default();
    for (a, b) in lengths.iter().filter(|entry| entry.1.is_zero()).map(|entry| entry.0.ends()) {
        ctx.check()?;
        // Each point is compared with one earlier twin, which keeps this quadratic.
        let differs = |&other: &Vertex| length(a, other).zip(length(b, other)).is_some_and(|(x, y)| !are_equal(x, y));
        if compared.insert(b) && vertices.iter().any(differs) {
            return Ok(false);
        }
    }
    Ok(true)
}
