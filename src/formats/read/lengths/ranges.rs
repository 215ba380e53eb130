//! A table with a row for each point and a column for each anchor.

use crate::base::Context;
use crate::formats::read::account::Account;
use crate::formats::read::columns::Listing;
use crate::formats::read::header::{self, Role};
use crate::formats::read::number::is_gap;
use crate::formats::read::table::{Row, Separator, Table};
use crate::formats::read::unit;
use crate::formats::read::{Layout, Options, ReadError, Result, fault, note_lines};

pub struct Ranges {
    /// A row for each range.
    pub edges: Table,
    pub notes: Vec<String>,
    pub account: Account,
}

/// The first row with a number is the header, unless a row of as many words is just above it. The points are in the
/// first column, and the anchors in the others, unless `column` lists the points and them.
pub fn ranges(table: &Table, options: &Options, ctx: &Context) -> Result<Ranges> {
    let rows = Vec::from_iter(table.each_row().filter(|row| !row.is_comment));
    let width = rows.last().map_or(0, |row| row.width);
    let is_wide = |row: &Row| row.len() > row.margin() && row.width + 1 >= width;
    let first = rows.iter().position(|row| row.len() > 1 && is_wide(row) && row.numbers() > 0);
    let first = first.ok_or(ReadError::NoRows("ranges"))?;
    let above = first.checked_sub(1).filter(|&at| is_wide(&rows[at]) && rows[at].numbers() == 0 && rows[at].len() > 1);
    let (titles, rows) = rows.split_at(above.unwrap_or(first));
    let mut notes = Vec::new();
    let with_numbers = Vec::from_iter(titles.iter().filter(|row| row.numbers() > 0).map(|row| row.line));
    note_lines(&with_numbers, "titles above the table are no data", &mut notes);
    let listing = Listing::under(rows[0], &rows[1..], table, &mut notes);
    listing.ensure_rows_fit(None)?;
    let columns = match &options.columns[..] {
        [] => usual_columns(&listing)?,
        chosen => chosen.iter().map(|choice| listing.chosen(choice)).collect::<Result<Vec<_>>>()?,
    };
    listing.note_unused(&columns, &mut notes);

    // The corner may say what the numbers are.
    let corner = listing.name(columns[0]);
    let name = if Role::of(corner).is_length() { corner } else { "range" };
    let mut edges = Table::with_header(listing.line(), &["from", "to", name, "unit"], ctx)?;
    // Its numbers are written as those of the table are.
    edges.separator = if table.is_spaced() { Some(Separator::TAB) } else { table.separator };
    let anchor = |&column: &usize| {
        let name = listing.name(column);
        if name.is_empty() {
            return Err(fault(listing.line(), format!("column {} should name an anchor, but is empty", column + 1)));
        }
        Ok((column, header::before_unit(name), listing.unit(column).map_or("", |unit| unit.name)))
    };
    let anchors = columns[1..].iter().map(anchor).collect::<Result<Vec<_>>>()?;
    for &row in &listing.data {
        let point = row.label(columns[0])?;
        // A short row under a wide header reaches few of the anchors.
        let reach = if options.columns.is_empty() { row.len() } else { anchors.len() };
        for &(column, anchor, unit) in anchors.iter().take(reach).filter(|anchor| !is_gap(row.get(anchor.0))) {
            let range = row.get(column);
            let unit = if unit::split(range).1.is_empty() { unit } else { "" };
            edges.push_row(row.line, [point, anchor, range, unit], ctx)?;
        }
    }
    let roles = Vec::from_iter(columns.iter().map(|&at| (at, if at == columns[0] { "the points" } else { "ranges" })));
    let account = listing.account(table, "a row for each point and a column for each anchor", Layout::Ranges, &roles);
    Ok(Ranges { edges, notes, account: Account { header: None, ..account } })
}

/// The first column, and all those whose names are not known to mean something else than an anchor.
fn usual_columns(listing: &Listing) -> Result<Vec<usize>> {
    let is_aside = |at| matches!(listing.role(at), Role::Remark | Role::Aside) && listing.name(at).len() > 1;
    let anchors = Vec::from_iter(listing.columns().skip(1).filter(|&at| !is_aside(at)));
    match anchors.iter().find(|&&at| listing.sample(at).next().is_some() && !listing.has_numbers(at)) {
        Some(&words) => {
            let advice = "list the column of the points and those of the anchors, as in `column = [1, 2, 3]`";
            Err(fault(listing.line(), format!("{} holds no ranges; {advice}", listing.describe([words]))))
        }
        None => {
            let filled = anchors.into_iter().filter(|&at| !listing.name(at).is_empty() || listing.has_numbers(at));
            Ok(std::iter::once(listing.margin).chain(filled).collect())
        }
    }
}
