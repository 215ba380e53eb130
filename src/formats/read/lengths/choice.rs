//! Which column of a list of edges holds the lengths.

use crate::formats::read::columns::{Ends, Listing};
use crate::formats::read::header::{self, Certainty, Role};
use crate::formats::read::number::is_number;
use crate::formats::read::unit::{Kind, Unit};
use crate::formats::read::{Layout, Options, Result, fault, misfit, quoted};

const EXAMPLE: &str = "[1, 2, 3]";

pub struct Columns {
    pub ends: Ends,
    pub length: usize,
    /// An upper bound, which must equal the length.
    pub upper: Option<usize>,
    pub unit: Option<usize>,
}

impl Columns {
    pub fn of(listing: &Listing, given: Option<Kind>, options: &Options, notes: &mut Vec<String>) -> Result<Self> {
        let (chosen, chosen_ends) =
            options.columns.split_last().map_or((None, &[][..]), |(last, ends)| (Some(last), ends));
        let chosen = chosen.map(|choice| listing.chosen(choice)).transpose()?;
        let named_ends = listing.named_ends(chosen_ends)?;
        let taken = named_ends.map_or(Vec::new(), Ends::columns);
        let open: Vec<usize> = listing.columns().filter(|column| !taken.contains(column)).collect();
        let (length, upper) = match chosen {
            Some(column) if taken.contains(&column) => {
                return Err(fault(
                    listing.line(),
                    format!("{} holds the ends of the edges", listing.describe([column])),
                ));
            }
            Some(column) => (column, None),
            None if listing.header.is_none() => by_position(listing, notes)?,
            None => by_name(listing, &open, named_ends.is_some(), given)?,
        };
        if chosen.is_none() && options.layout.is_none() {
            ensure_no_ranges(listing, named_ends, length)?;
        }
        let ends = match named_ends {
            Some(ends) => ends,
            None => {
                let is_left = |&column: &usize| column != length && Some(column) != upper;
                let most =
                    if listing.header.is_none() { length.saturating_sub(listing.margin).min(2) } else { usize::MAX };
                let left: Vec<usize> = open.iter().copied().filter(is_left).take(most).collect();
                listing.unnamed_ends(&left, EXAMPLE, options, notes)?
            }
        };
        listing.ensure_rows_fit(Some(length).filter(|&length| ends.columns().iter().all(|&end| end < length)))?;
        let used = [ends.columns(), vec![length], Vec::from_iter(upper)].concat();
        let columns = Self { ends, length, upper, unit: unit_column(listing, upper.unwrap_or(length), &used) };
        columns.ensure_whole_numbers(listing)?;
        listing.note_unused(&used, notes);
        Ok(columns)
    }

    /// What the ends and the length are, in the order in which the argument `column` lists them.
    pub fn roles(&self) -> Vec<(usize, &'static str)> {
        [self.ends.roles(), vec![(self.length, "the length")]].concat()
    }

    /// Refuses a length that a separator may have cut in two, as `1 200` or `1,5` before a column of notes.
    fn ensure_whole_numbers(&self, listing: &Listing) -> Result<()> {
        let next = self.length + 1;
        let is_text = listing.role(next) == Role::Remark || listing.sample(next).any(|cell| !is_number(cell));
        let are_digits = |cell: &str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
        let has_points = listing.sample(self.length).any(|cell| cell.contains(['.', ',']));
        let is_rest = |cell: &str| match listing.separator_is_in_numbers {
            false => false,
            true if listing.is_spaced => {
                cell.split(['.', ',']).next().is_some_and(|it| it.len() == 3) && is_number(cell)
            }
            true => are_digits(cell) && !has_points,
        };
        let is_doubtful = is_text && !self.ends.columns().contains(&next);
        match listing
            .data
            .iter()
            .filter(|_| is_doubtful)
            .find(|row| are_digits(row.get(self.length)) && is_rest(row.get(next)))
        {
            Some(row) => {
                let [length, rest] = [self.length, next].map(|column| quoted(row.get(column)));
                Err(fault(
                    row.line,
                    format!("{length} and {rest} may be one number; write it without the separator, or quote it"),
                ))
            }
            None => Ok(()),
        }
    }
}

/// The way out of a refusal of a table that may have a column for each anchor.
fn or_ranges() -> String {
    format!("or say {} if it has a row for each point and a column for each anchor", Layout::Ranges)
}

/// Refuses a header with a series such as `d1, d2, d3` or `A, B, C`, whose columns may all hold lengths.
fn ensure_no_ranges(listing: &Listing, ends: Option<Ends>, length: usize) -> Result<()> {
    let are_in_series = |a, b| header::are_in_series(listing.name(a), listing.name(b));
    let refusal = |series: &[usize]| {
        let advice = format!("list the ends and the length, as in `column = {EXAMPLE}`, {}", or_ranges());
        Err(fault(listing.line(), format!("{} may all hold lengths; {advice}", listing.describe(series.to_vec()))))
    };
    let is_twin = |&other: &usize| header::are_numbered_alike(listing.name(other), listing.name(length));
    if let Some(twin) = listing.columns().find(is_twin).filter(|&twin| listing.has_numbers(twin)) {
        return refusal(&[twin.min(length), twin.max(length)]);
    }
    match ends {
        Some(Ends::Apart([a, b])) if a > listing.margin && are_in_series(a, b) && !listing.role(length).is_length() => {
            let are_indices = ["i", "u"].contains(&listing.name(a));
            if !are_indices && (are_in_series(b, length) || length < a) { refusal(&[a, b]) } else { Ok(()) }
        }
        _ => Ok(()),
    }
}

/// The length and its upper bound where no header names them.
fn by_position(listing: &Listing, notes: &mut Vec<String>) -> Result<(usize, Option<usize>)> {
    let third = listing.margin + 2;
    let is_text = |column: usize| !listing.has_numbers(column);
    let is_units = |column: usize| listing.sample(column).all(|cell| Unit::known(cell).is_some());
    // Bounds are known by being equal, as the first ones at least must be.
    let has_bounds = listing.data.iter().any(|row| is_number(row.get(third)) && row.get(third) == row.get(third + 1));
    match listing.columns().count() {
        2 => Ok((third - 1, None)),
        3 => Ok((third, None)),
        4 if is_units(third + 1) => Ok((third, None)),
        4.. if has_bounds && (third + 2..listing.width).all(is_text) => Ok((third, Some(third + 1))),
        4.. if listing.has_numbers(third) && (third + 1..listing.width).all(is_text) => {
            let remarked = listing.data.iter().find(|row| row.len() > third + 1).map_or(1, |row| row.line);
            notes.push(format!("the words after a length are taken for a remark (line {remarked})"));
            Ok((third, None))
        }
        count => {
            let line = listing.data.iter().find(|row| row.len() == listing.width).map_or(1, |row| row.line);
            let advice = "name them in a header such as `i,j,length`, or say which has the lengths, \
                as in `column = 3`; `header = true` passes over a first line that is no data";
            let problem =
                format!("it has {count} columns and no header, and is neither `i j length` nor a matrix; {advice}");
            Err(misfit(line, problem))
        }
    }
}

/// The length and its upper bound among the `open` columns of a header.
fn by_name(listing: &Listing, open: &[usize], has_ends: bool, given: Option<Kind>) -> Result<(usize, Option<usize>)> {
    let with = |test: &dyn Fn(usize) -> bool| open.iter().copied().filter(|&column| test(column)).collect::<Vec<_>>();
    let of_role = |role: Role| with(&|column| listing.role(column) == role);
    let found = [Certainty::Exact, Certainty::Qualified]
        .map(|certainty| of_role(Role::Length(certainty)))
        .into_iter()
        .find(|it| !it.is_empty());
    if let (None, &[lower], &[upper]) = (&found, &of_role(Role::Lower)[..], &of_role(Role::Upper)[..]) {
        return Ok((lower, Some(upper)));
    }
    let is_possible = |column: usize| {
        let is_open = matches!(listing.role(column), Role::Unknown | Role::Length(_))
            || has_ends && open.len() == 1 && header::is_vague(listing.name(column));
        is_open && !listing.name(column).is_empty() && listing.has_numbers(column)
    };
    // Where no name says anything, the ends come first and the length last.
    let is_last = |column: usize| open.len() <= 3 && open.last() == Some(&column) || listing.role(column).is_length();
    let is_named = found.is_some();
    let mut columns = found.unwrap_or_else(|| with(&|column| is_possible(column) && (has_ends || is_last(column))));
    let is_of_kind = |&column: &usize| given.is_some() && is_named && header::kind(listing.name(column)) == given;
    if columns.iter().any(is_of_kind) {
        columns.retain(is_of_kind);
    }
    match columns[..] {
        [column] => Ok((column, None)),
        [] => {
            let problem = format!("none of {} is known to hold lengths", listing.describe(listing.columns()));
            Err(misfit(listing.line(), format!("{problem}; if one does, name it with `column`, {}", or_ranges())))
        }
        _ => Err(fault(
            listing.line(),
            format!(
                "the lengths may be in any of {}; choose one with `column`, {}",
                listing.describe(columns),
                or_ranges()
            ),
        )),
    }
}

/// The column that gives the units of the numbers in `length`.
fn unit_column(listing: &Listing, length: usize, used: &[usize]) -> Option<usize> {
    let is_unit = |cell: &str| Unit::known(cell).is_some();
    if !used.contains(&(length + 1))
        && (listing.role(length + 1) == Role::Unit || listing.sample(length + 1).any(is_unit))
    {
        return Some(length + 1);
    }
    let holds_units = |column: usize| listing.sample(column).next().is_some() && listing.sample(column).all(is_unit);
    let mut columns = listing.columns().filter(|column| !used.contains(column));
    // A name such as `angle unit` belongs to another column.
    columns.find(|&column| {
        listing.role(column) == Role::Unit && listing.sample(column).any(is_unit)
            || listing.role(column) == Role::Unknown && holds_units(column)
    })
}
