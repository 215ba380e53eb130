//! Squared lengths from a table of two vertices and a length in each row.

use std::fmt;

use super::header::{self, Kind, LengthName};
use super::number::{Notation, looks_numeric};
use super::table::{BLANKS, Row, Table};
use super::{Pair, ReadError, Result, fault, pace, quoted, shift};
use crate::base::Context;
use crate::distance::solve::Lengths;

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "plain lengths",
            Self::Squared => "squared lengths",
        })
    }
}

const ASK: &str = r#"give "lengths" or "squared" as the second argument"#;

struct Columns {
    ends: [usize; 2],
    length: usize,
    width: usize,
}

/// The exact squared lengths in `text`. The user may have `given` their kind.
pub fn lengths(text: &str, given: Option<Kind>, ctx: &Context) -> Result<Lengths> {
    let Table { separator, rows } = Table::parse(text, 3, ctx)?;
    let first_full = rows.iter().position(|row| row.numbers() >= 3).unwrap_or(rows.len());
    let is_header = |row: &Row| row.numbers() == 0 && end_columns(row, separator).is_some();
    let last_header =
        |is_comment| rows[..first_full].iter().rposition(|row| row.is_comment == is_comment && is_header(row));
    let at = last_header(false).or_else(|| last_header(true));
    let header = at.map(|at| &rows[at]);
    let ends = header.and_then(|header| end_columns(header, separator));
    let start = at
        .zip(ends)
        .map_or_else(|| rows.iter().take_while(|row| is_title(row)).count(), |(at, ends)| header::end(&rows, at, ends));
    let repeats_header = |row: &Row| header.is_some_and(|header| header.cells == row.cells);
    let data: Vec<&Row> = rows[start..].iter().filter(|row| !row.is_comment && !repeats_header(row)).collect();
    let first = data.first().ok_or(ReadError::NoLengths)?;
    let columns = match header.zip(ends) {
        Some((header, ends)) => {
            Columns { ends, length: length_column(header, ends, given)?, width: header.cells.len() }
        }
        None => Columns {
            ends: [first.margin(), first.margin() + 1],
            length: first.margin() + 2,
            width: first.margin() + 3,
        },
    };

    let notation =
        Notation::of(data.iter().filter_map(|row| row.cells.get(columns.length)).map(String::as_str), separator);
    let (mut pairs, mut values) = (Vec::new(), Vec::new());
    for row in &data {
        pace(pairs.len(), ctx)?;
        if row.cells.len() > columns.width || header.is_none() && row.margin() < first.margin() {
            let advice = "name the columns in a header such as `i,j,length`, and quote any decimal comma";
            return Err(fault(row.line, format!("it has more than the {} columns expected; {advice}", columns.width)));
        }
        let [a, b] =
            columns.ends.map(|end| notation.vertex(row.cell(end, "a vertex")?).map_err(|e| fault(row.line, e)));
        pairs.push(Pair { line: row.line, ends: [a?, b?] });
        values.push(notation.number(row.cell(columns.length, "a length")?).map_err(|e| fault(row.line, e))?);
    }
    let named =
        header.and_then(|header| Some((header.line, header::length_name(&header.cells[columns.length])?.kind?)));
    let titles = rows.iter().take_while(|row| row.line < first.line).filter(|row| !repeats_header(row));
    let kind = kind(named, &titles.collect::<Vec<_>>(), given, header.unwrap_or(first).line)?;

    let (shift, mut lengths) = (shift(&pairs, ctx), Lengths::new());
    for (pair, value) in pairs.iter().zip(values) {
        pace(lengths.len(), ctx)?;
        let (edge, squared) = (pair.edge(shift)?, if kind == Kind::Plain { value.pow(2) } else { value });
        // Both are in lowest terms, and `Ratio`'s own comparison recurses along the continued fraction.
        let known = lengths.entry(edge).or_insert_with(|| squared.clone());
        if (known.numer(), known.denom()) != (squared.numer(), squared.denom()) {
            let earlier = pairs.iter().find(|other| other.edge(shift).ok() == Some(edge)).unwrap_or(pair).line;
            let [a, b] = pair.ends;
            return Err(fault(pair.line, format!("the pair {a}, {b} has a different length on line {earlier}")));
        }
    }
    Ok(lengths)
}

/// Whether a row above a table without a header is words, and not a faulty first row.
fn is_title(row: &Row) -> bool {
    let cells = &row.cells[row.margin()..];
    let is_wordy = |cell: &String| cell.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let is_row = row.numbers() >= 2 || cells.len() == 3 && looks_numeric(&cells[2]);
    row.is_comment || !is_row && cells.iter().any(|cell| is_wordy(cell) || !cell.contains(|c: char| c.is_ascii_digit()))
}

/// The columns of the vertices, if `row` is a header.
fn end_columns(row: &Row, separator: u8) -> Option<[usize; 2]> {
    let named: Vec<usize> = (0..row.cells.len()).filter(|&column| !row.cells[column].is_empty()).collect();
    let others: Vec<usize> =
        named.iter().copied().filter(|&column| header::length_name(&row.cells[column]).is_none()).collect();
    match header::vertex_columns(row) {
        Some(ends) => {
            (named.len() == 3 || others.len() < named.len() && (separator != BLANKS || !row.is_comment)).then_some(ends)
        }
        // Any three words would pass for a header in a table that blanks separate.
        None if named.len() == 3 && separator != BLANKS && !row.is_comment => others.try_into().ok(),
        None => None,
    }
}

fn length_column(header: &Row, ends: [usize; 2], given: Option<Kind>) -> Result<usize> {
    let mut columns: Vec<(usize, Option<LengthName>)> = (0..header.cells.len())
        .filter(|column| !ends.contains(column) && !header.cells[*column].is_empty())
        .map(|column| (column, header::length_name(&header.cells[column])))
        .collect();
    let mut prefer = |wanted: &dyn Fn(LengthName) -> bool| {
        if columns.iter().any(|column| column.1.is_some_and(wanted)) {
            columns.retain(|column| column.1.is_some_and(wanted));
        }
    };
    prefer(&|_| true);
    prefer(&|name| name.is_exact);
    prefer(&|name| given.is_some() && name.kind == given);
    if let [(column, _)] = columns[..] {
        return Ok(column);
    }
    let names: Vec<String> = columns.iter().take(2).map(|column| quoted(&header.cells[column.0])).collect();
    Err(fault(
        header.line,
        format!("the lengths may be in {}; rename one, or if they differ in kind, {ASK}", names.join(" or in ")),
    ))
}

/// The kind of the lengths, from the line and the kind that the header has `named`, the titles, and the user.
fn kind(named: Option<(usize, Kind)>, titles: &[&Row], given: Option<Kind>, line: usize) -> Result<Kind> {
    let declaration =
        |row: &&Row| Some((row.line, header::length_name(&row.cells.join(" ")).filter(|name| name.is_exact)?.kind?));
    // A title such as `Lengths` is as true of squared ones, so only `Squared lengths` counts.
    let said = named.or_else(|| titles.iter().filter_map(declaration).find(|said| said.1 == Kind::Squared));
    let hint = titles.iter().find(|row| header::words(&row.cells.join(" ")).iter().any(|word| word == "squared"));
    match (said, hint, given) {
        (Some((_, Kind::Plain)), Some(_), Some(given)) | (None, _, Some(given)) => Ok(given),
        (Some((line, Kind::Plain)), Some(title), None) => {
            Err(fault(line, format!("the header names plain lengths, but line {} says squared; {ASK}", title.line)))
        }
        (Some((line, said)), _, Some(given)) if said != given => {
            Err(fault(line, format!("the file says that it holds {said}, but the second argument says {given}")))
        }
        (Some((_, said)), ..) => Ok(said),
        (None, _, None) => Err(fault(line, format!("the file does not say whether its lengths are squared; {ASK}"))),
    }
}
