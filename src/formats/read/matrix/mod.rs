//! Square and triangular tables with a cell for each pair of points, with or without labels.
//!
//! A table is claimed as a matrix by its outline, its diagonal and its labels. Its other faults are then errors, and no
//! reason to try it as a list of edges.

mod labels;
mod shape;

use super::account::Account;
use super::header::Role;
use super::naming::{Label, Labels, Naming};
use super::number::is_gap;
use super::table::{Row, Table};
use super::unit::is_measure;
use super::{Layout, Options, ReadError, Result, fault, is_wordy, misfit, note_lines, quoted};
use crate::base::Context;
use crate::graph::Vertex;
use labels::{labelled_once, labelled_twice, likelier};
use shape::Shape;
pub use shape::is_nought;

/// The most rows above a matrix.
const MAX_TITLES: usize = 20;
/// The most rows that are cut again by where their cells stand on the page.
const MAX_ALIGNED: usize = 2000;

pub struct Matrix<'a> {
    /// The number of points.
    pub order: usize,
    /// The cell above the labels of the rows.
    pub corner: Option<Label<'a>>,
    labels: Option<Vec<Label<'a>>>,
    sides: Sides,
    shape: Shape,
    /// Without their labels.
    rows: Vec<Row<'a>>,
}

/// Where the labels stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sides {
    Neither,
    One,
    Both,
}

/// A cell that is no gap.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub line: usize,
    pub points: [usize; 2],
    pub text: &'a str,
}

/// What is looked for.
pub struct Search<'a> {
    pub options: &'a Options,
    /// Whether a matrix can hold what is wanted.
    pub accepts: &'a dyn Fn(&Matrix) -> bool,
    pub is_spaced: bool,
}

impl Search<'_> {
    /// What `read` makes of the matrix in `table` and the rows above it, if there is one.
    pub fn read<T>(
        &self,
        table: &Table,
        read: &dyn Fn(&Matrix, &[Row]) -> Result<T>,
        ctx: &Context,
    ) -> Result<Option<T>> {
        let widest = table.each_row().map(|row| row.width).max().unwrap_or(0);
        let plain = || table.each_row().filter(|row| !row.is_comment);
        if plain().count() > widest.max(if self.is_spaced { MAX_ALIGNED } else { 0 }) + MAX_TITLES + 2 {
            return Ok(None);
        }
        let (plain, mut first_fault): (Vec<Row>, _) = (without_remarks(plain().collect()), None);
        let titles = plain.windows(2).take(MAX_TITLES).take_while(|pair| is_title(pair[0], pair[1])).count();
        // An empty cell between blanks shows only by where the others stand.
        let is_ragged =
            self.is_spaced && plain.len() <= MAX_ALIGNED && plain.iter().any(|row| row.len() != plain[0].len());
        let cuts: &[Option<Cut>] =
            if is_ragged { &[None, Some(Table::aligned), Some(Table::singly_spaced)] } else { &[None] };
        for (cut, start) in cuts.iter().flat_map(|cut| (0..=titles).map(move |start| (cut, start))) {
            let recut = cut.map(|cut| cut(&plain[start..], ctx)).transpose()?;
            let body = recut
                .as_ref()
                .map_or_else(|| plain[start..].to_vec(), |table| table.iter().flat_map(Table::rows).collect());
            let order = plain[..start].last().and_then(|&row| count(row));
            match self.find(&body, order, self.is_spaced && cut.is_none()) {
                Ok(Some(matrix)) if first_fault.as_ref().is_none_or(|&(first, _)| first >= start) => {
                    let above = Vec::from_iter(table.each_row().take_while(|row| row.line < body[0].line));
                    return read(&matrix, &above).map(Some);
                }
                Err(fault) if first_fault.is_none() => first_fault = Some((start, fault)),
                _ => {}
            }
        }
        first_fault.map_or(Ok(None), |(_, fault)| Err(fault))
    }

    /// The matrix that fills `rows`, which has `order` points if that is known.
    fn find<'a>(&self, rows: &[Row<'a>], order: Option<usize>, is_spaced: bool) -> Result<Option<Matrix<'a>>> {
        let [header, body @ ..] = rows else { return Ok(None) };
        let fits = |matrix: &Matrix| order.is_none_or(|order| order == matrix.order) && (self.accepts)(matrix);
        let bare = outlines(rows, 0, is_spaced).into_iter().find(|matrix| rows.len() > 1 && fits(matrix));
        let both = labelled_twice(*header, body, is_spaced);
        let labelled = match (both, &bare) {
            (Ok(Some(matrix)), _) => Some(matrix).filter(fits),
            (Err(fault), None) => return Err(fault),
            _ => labelled_once(rows, is_spaced).find(fits),
        };
        Ok(match (bare, labelled, self.options.layout) {
            (_, labelled, Some(Layout::LabelledMatrix)) => labelled,
            (Some(bare), Some(_), Some(Layout::Matrix)) => Some(bare),
            (Some(bare), Some(labelled), _) => Some(likelier(bare, labelled, header.line)?),
            (bare, labelled, _) => bare.or(labelled),
        })
    }
}

/// `rows` without a last column of remarks, which has words beside the numbers and no number itself.
fn without_remarks(mut rows: Vec<Row>) -> Vec<Row> {
    let end_of_numbers = |row: &Row| (0..row.len()).rfind(|&at| is_measure(row.get(at))).map(|last| last + 1);
    let Some(end) = rows.iter().filter_map(end_of_numbers).max() else { return rows };
    let remark = |row: &Row| (end..row.len()).find(|&at| !is_gap(row.get(at))).filter(|_| row.numbers() > 0);
    let is_named = |row: &Row| row.len() > 1 && Role::of(row.get(row.len() - 1)) == Role::Remark;
    let named = rows.iter().find(|row| is_named(row)).map(|row| row.len() - 1).filter(|&column| column >= end);
    // A word in a matrix that lacks its last column is a faulty entry, so the numbers must fill a square.
    let count = rows.iter().filter(|row| row.numbers() > 0).count();
    let unnamed = rows.iter().filter_map(remark).min().filter(|_| rows.iter().any(|row| row.numbers() >= count));
    if let Some(column) = named.or(unnamed) {
        rows.iter_mut().filter(|row| row.numbers() > 0 || is_named(row)).for_each(|row| *row = row.before(column));
    }
    rows
}

/// Cuts rows again, if they can be so cut.
type Cut = fn(&[Row], &Context) -> Result<Option<Table>>;

/// Whether `row` may stand above a matrix. The header of a list of edges may not, nor a row like the `next`.
fn is_title(row: Row, next: Row) -> bool {
    let is_like_next = row.numbers() > 0 && row.len() == next.len() && row.len() < 4;
    let is_header = || row.cells().filter(|cell| Role::of(cell) == Role::End).count() == 2 && row.len() == next.len();
    count(row).is_some() || row.cells().any(is_wordy) && row.numbers() < 2 && !is_like_next && !is_header()
}

/// The number of points that a line such as the first of a PHYLIP file gives.
fn count(row: Row) -> Option<usize> {
    row.get(0).parse().ok().filter(|_| row.len() == 1)
}

/// The matrices without labels that `rows` can be, after the first `skipped` cells past their margin.
fn outlines<'a>(rows: &[Row<'a>], skipped: usize, is_spaced: bool) -> Vec<Matrix<'a>> {
    let margin = |rows: &[Row]| rows.iter().filter(|row| row.len() > 0).map(|row| row.margin()).min().unwrap_or(0);
    let after = |rows: &[Row<'a>], count: usize| rows.iter().map(|row| row.after(count)).collect::<Vec<_>>();
    let rows = after(rows, if skipped > 0 { margin(rows) + skipped } else { 0 });
    let is_entry = |cell: &str| is_gap(cell) || is_measure(cell);
    let Some(first) = rows.iter().find(|row| row.numbers() > 0) else { return Vec::new() };
    let is_filled = rows.iter().take_while(|row| row.line <= first.line).all(|row| row.cells().all(is_entry));
    // An empty first column may be a margin, or the diagonal and the lower triangle.
    let margins = (margin(&rows).saturating_sub(1)..=margin(&rows)).filter(|_| is_filled);
    let of_margin = |margin: usize| {
        let rows = after(&rows, margin);
        let matrix = |(shape, order)| Matrix {
            order,
            corner: None,
            labels: None,
            sides: Sides::Neither,
            shape,
            rows: rows.clone(),
        };
        Shape::of(&rows, is_spaced).map(matrix).collect::<Vec<_>>()
    };
    margins.flat_map(of_margin).collect()
}

/// Why `rows` are no square matrix.
fn square_fault(rows: &[Row], is_spaced: bool) -> Option<ReadError> {
    let n = rows.len();
    if let Some(row) = rows.iter().find(|row| row.len() > n || is_spaced && row.len() < n) {
        let advice = if row.len() < n { "; put `-` where one is not known" } else { "" };
        return Some(fault(row.line, format!("a matrix of {n} points has {} entries in this row{advice}", row.len())));
    }
    let (row, cell) =
        (0..n).map(|at| (rows[at], rows[at].get(at))).find(|(_, cell)| !is_gap(cell) && !is_nought(cell))?;
    Some(fault(row.line, format!("the diagonal of a matrix must be zero or empty, but has {}", quoted(cell))))
}

/// The refusal of `rows` that were asked for as a matrix, or that fit nothing else, if they are about square.
pub fn refusal(rows: &[Row], is_spaced: bool, options: &Options) -> Option<ReadError> {
    let rows: Vec<Row> = rows.iter().copied().filter(|row| !row.is_comment && row.numbers() > 0).collect();
    let first = rows.first()?;
    let is_square = rows.len() > 3 && first.numbers() == rows.len() && first.len() == rows.len();
    let general = || misfit(first.line, "the rows from here on make neither a square nor a triangle");
    match is_square.then(|| square_fault(&rows, is_spaced)).flatten() {
        None => options.layout.is_some_and(Layout::is_matrix).then(general),
        fault => fault,
    }
}

impl<'a> Matrix<'a> {
    pub fn is_square(&self) -> bool {
        self.shape == Shape::Square
    }

    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// How it is read from `table`, where it stands under `titles`.
    pub fn account(&self, table: &Table, titles: &[Row], format: Layout) -> Account {
        let layout = match (self.is_square(), self.has_labels()) {
            (true, true) => "a matrix with labels",
            (true, false) => "a matrix without labels, whose points count from 1",
            (false, true) => "a triangle of a matrix, with labels",
            (false, false) => "a triangle of a matrix, whose points count from 1",
        };
        let titles = titles.iter().map(|row| row.line).collect();
        Account { separator: table.separator, titles, ..Account::of(layout, Some(format)) }
    }

    pub fn line(&self) -> usize {
        self.rows.iter().map(|row| row.line).min().unwrap_or(1)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> + Clone {
        let of_row = move |(at, row): (usize, &Row<'a>)| {
            let (line, shape) = (row.line, self.shape);
            let cells = (0..).zip(row.cells()).filter(|(_, text)| !is_gap(text));
            cells.map(move |(column, text)| Entry { line, points: shape.points(at, column), text })
        };
        self.rows.iter().enumerate().flat_map(of_row)
    }

    /// The entries off the diagonal, but none of a triangle that is only filled with zeros.
    pub fn pairs(&self) -> impl Iterator<Item = Entry<'a>> + Clone {
        let side = |entry: &Entry| entry.points[0].cmp(&entry.points[1]);
        let is_unused =
            |wanted| self.entries().filter(|entry| side(entry) == wanted).all(|entry| is_nought(entry.text));
        let [lower, upper] = [std::cmp::Ordering::Greater, std::cmp::Ordering::Less];
        let unused =
            [(lower, upper), (upper, lower)].into_iter().find(|&(own, other)| is_unused(own) && !is_unused(other));
        self.entries().filter(move |entry| side(entry).is_ne() && unused.is_none_or(|unused| unused.0 != side(entry)))
    }

    /// Whether `entry` only repeats, letter for letter, the one across the diagonal above it.
    pub fn is_echo(&self, Entry { points: [row, column], text, .. }: Entry) -> bool {
        self.is_square() && column < row && self.rows[column].get(row) == text
    }

    /// The two points as the file calls them.
    pub fn pair_name(&self, points: [usize; 2]) -> String {
        points.map(|at| self.labels.as_ref().map_or((at + 1).to_string(), |labels| labels[at].text.into())).join(", ")
    }

    /// The vertex of each point. Of the `titles`, those with numbers get a note.
    pub fn vertices(
        &self,
        titles: &[Row],
        options: &Options,
        notes: &mut Vec<String>,
        ctx: &Context,
    ) -> Result<(Vec<Vertex>, Naming)> {
        let with_numbers = titles.iter().filter(|row| !row.is_comment && row.numbers() > 0 && count(**row).is_none());
        note_lines(&Vec::from_iter(with_numbers.map(|row| row.line)), "titles above the matrix are no data", notes);
        let Some(labels) = &self.labels else {
            return Ok((Vertex::up_to(self.order).collect(), Naming::default()));
        };
        let naming = Naming::new(labels.iter().copied(), Labels::Declared, options, notes, ctx)?;
        Ok((naming.distinct(labels)?, naming))
    }
}
