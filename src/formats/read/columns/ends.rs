//! Which columns hold the ends of the edges.

use rustc_hash::FxHashSet;

use super::Listing;
use crate::formats::read::header::{self, Role};
use crate::formats::read::naming;
use crate::formats::read::number::is_number;
use crate::formats::read::table::Row;
use crate::formats::read::{Choice, Layout, Options, Result, fault, misfit, quoted};

/// The most columns among which two are looked for that have like names.
const MAX_COLUMNS: usize = 200;

#[derive(Clone, Copy)]
pub enum Ends {
    Apart([usize; 2]),
    /// In one cell, such as `1-2`.
    Joined(usize),
}

impl Ends {
    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Apart(columns) => columns.into(),
            Self::Joined(column) => vec![column],
        }
    }

    /// What each of its columns holds.
    pub fn roles(self) -> Vec<(usize, &'static str)> {
        match self {
            Self::Apart([a, b]) => vec![(a, "one end"), (b, "the other end")],
            Self::Joined(column) => vec![(column, "both ends")],
        }
    }

    pub fn of(self, row: Row<'_>) -> Result<[&str; 2]> {
        match self {
            Self::Apart([a, b]) => Ok([row.cell(a, "a vertex")?, row.label(b)?]),
            Self::Joined(column) => {
                let cell = row.cell(column, "an edge")?;
                joined(cell).ok_or_else(|| fault(row.line, format!("{} is not an edge such as 1-2", quoted(cell))))
            }
        }
    }
}

/// The ends in one cell, which may be geometry's `AB`.
fn joined(cell: &str) -> Option<[&str; 2]> {
    let cell = cell.trim_end_matches([':', '=', ' ']);
    let are_capitals = cell.len() == 2 && cell.bytes().all(|byte| byte.is_ascii_uppercase());
    // `1,2` may be a decimal, but not in the column of the edges.
    let is_grouped = is_number(cell) && !cell.contains([',', ' ']);
    if are_capitals { Some(cell.split_at(1).into()) } else { naming::ends(cell).filter(|_| !is_grouped) }
}

impl Listing<'_> {
    /// The ends that the user has `chosen`, or else that the header names beyond doubt.
    pub fn named_ends(&self, chosen: &[Choice]) -> Result<Option<Ends>> {
        match chosen {
            [edge] => return Ok(Some(Ends::Joined(self.chosen(edge)?))),
            [a, b] => return Ok(Some(Ends::Apart([self.chosen(a)?, self.chosen(b)?]))),
            _ => {}
        }
        let with_role =
            |roles: &[Role]| self.columns().filter(|&at| roles.contains(&self.role(at))).collect::<Vec<_>>();
        let is_id = |&at: &usize| self.name(at).to_lowercase().starts_with("id");
        let open = [with_role(&[Role::End, Role::Unknown]), self.columns().filter(is_id).collect()].concat();
        let pairs = (0..open.len().min(MAX_COLUMNS))
            .flat_map(|b| (0..b).map(move |a| [a, b]))
            .map(|pair| pair.map(|at| open[at]));
        let twins: Vec<[usize; 2]> = pairs.filter(|&[a, b]| header::are_twins(self.name(a), self.name(b))).collect();
        let is_joined =
            |&at: &usize| self.sample(at).any(|cell| joined(cell).is_some() || !is_number(cell) && cell.contains('-'));
        let edges: Vec<usize> = with_role(&[Role::Edge]).into_iter().filter(is_joined).collect();
        Ok(match (&with_role(&[Role::End])[..], &edges[..], &twins[..]) {
            // In `,A,B,C` the letters are points, and the rows are named in the first column.
            (&[1, 2], ..) if self.name(0).is_empty() && self.name(3).eq_ignore_ascii_case("c") => None,
            (&[a, b], ..) | (_, [], &[[a, b]]) => Some(Ends::Apart([a, b])),
            (_, &[edge], _) => Some(Ends::Joined(edge)),
            _ => None,
        })
    }

    /// The ends in the columns that are `left` when nothing names them. Under a header, the cells must bear that out.
    /// `example` is a value of `column` that would settle it.
    pub fn unnamed_ends(
        &self,
        left: &[usize],
        example: &str,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Ends> {
        let is_told = options.layout.is_some_and(|layout| !layout.is_matrix());
        let is_open = |&at: &usize| {
            !self.name(at).is_empty()
                && (matches!(self.role(at), Role::End | Role::Unknown) || header::is_vague(self.name(at)))
        };
        let open: Vec<usize> = left.iter().copied().filter(is_open).collect();
        match (left, &open[..]) {
            (&[edge], _) if self.sample(edge).next().and_then(joined).is_some() => Ok(Ends::Joined(edge)),
            (&[a, b], _) if self.header.is_none() => Ok(Ends::Apart([a, b])),
            (&[a, b, ..], _) if is_told => Ok(Ends::Apart([a, b])),
            (_, &[a, b]) if b == a + 1 && self.are_ends(a, b) => {
                notes.push(format!("the ends of the edges are taken from {}", self.describe([a, b])));
                Ok(Ends::Apart([a, b]))
            }
            _ => {
                let seen = format!("no two of {} are clearly the ends of edges", self.describe(self.columns()));
                let advice = format!("call them `from` and `to`, or say {} or `column = {example}`", Layout::Edges);
                Err(misfit(self.line(), format!("{seen}; if two are, {advice}")))
            }
        }
    }

    /// Whether two columns draw on one set of points, or one is named as an end, and the first does more than number
    /// the rows.
    fn are_ends(&self, a: usize, b: usize) -> bool {
        let [first, second] = [a, b].map(|column| self.sample(column).collect::<FxHashSet<_>>());
        let is_named = [a, b].iter().any(|&column| self.role(column) == Role::End) && !self.counts_rows(a);
        is_named || first == second || !first.is_disjoint(&second) && !self.counts_rows(a)
    }
}
