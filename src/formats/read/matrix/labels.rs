//! The labels on the rim of a matrix.

use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::{Matrix, Sides, outlines, square_fault};
use crate::formats::read::header::Role;
use crate::formats::read::naming::Label;
use crate::formats::read::number::{is_number, whole};
use crate::formats::read::table::Row;
use crate::formats::read::{Layout, Result, fault, quoted};

/// Chooses between a matrix and a smaller one whose labels are the numbers on its rim.
pub fn likelier<'a>(bare: Matrix<'a>, labelled: Matrix<'a>, line: usize) -> Result<Matrix<'a>> {
    let labels = labelled.labels.as_deref().unwrap_or_default();
    let is_ascending = labels.iter().map(|label| whole(label.text)).is_sorted();
    match (labelled.sides, are_counted(labels)) {
        _ if bare.entries().any(|entry| entry.points == [0, 0]) => Ok(bare),
        (Sides::Both, true) => Ok(labelled),
        (Sides::Both, _) if labelled.entries().any(|entry| entry.points == [0, 0]) => Ok(labelled),
        (Sides::Both, false) if !is_ascending => Ok(bare),
        (Sides::One, false) => Ok(bare),
        _ => {
            let choice = format!("say {} or {}", Layout::LabelledMatrix, Layout::Matrix);
            Err(fault(line, format!("the first row or column may hold labels or entries of the matrix; {choice}")))
        }
    }
}

/// Whether `labels` count up from 0 or 1.
fn are_counted(labels: &[Label]) -> bool {
    (0..2).any(|first: u64| labels.iter().zip(first..).all(|(label, number)| whole(label.text) == Some(number)))
}

/// A label without what R puts around the numbers of its rows and columns.
fn label<'a>(row: Row<'a>, column: usize) -> Label<'a> {
    let text = row.get(column);
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|inside| inside.contains(','));
    Label { line: row.line, text: inside.map_or(text, |inside| inside.trim_matches(',')) }
}

fn row_labels<'a>(rows: &[Row<'a>]) -> Option<Vec<Label<'a>>> {
    let margin = rows.iter().map(|row| row.margin()).min()?;
    rows.iter().map(|&row| Some(label(row, margin)).filter(|label| !label.text.is_empty())).collect()
}

fn column_labels(header: Row<'_>) -> Option<Vec<Label<'_>>> {
    (header.margin()..header.len()).map(|at| Some(label(header, at)).filter(|label| !label.text.is_empty())).collect()
}

/// The matrices with labels above them or on their left.
pub fn labelled_once<'a>(rows: &[Row<'a>], is_spaced: bool) -> impl Iterator<Item = Matrix<'a>> {
    let is_list_header = |labels: &Vec<Label>| labels.iter().any(|label| Role::of(label.text).is_length());
    let above = column_labels(rows[0]).filter(|labels| !is_list_header(labels) && rows.len() > 2);
    let sides = [(above, outlines(&rows[1..], 0, is_spaced)), (row_labels(rows), outlines(rows, 1, is_spaced))];
    sides.into_iter().filter_map(|(labels, matrices)| {
        let labels = labels?;
        // One word above a column of numbers is a title.
        let are_names = labels[1.min(labels.len())..].iter().any(|label| !is_number(label.text));
        let are_vertices = labels.iter().all(|label| whole(label.text).is_some());
        let is_plausible =
            |matrix: &Matrix| are_names || are_counted(&labels) || are_vertices && matrix.shape == Shape::Square;
        let matrix = matrices.into_iter().find(|matrix| matrix.order == labels.len() && is_plausible(matrix))?;
        // Two lines of notes, of which the second ends in a number, would pass.
        matrix.entries().nth(1)?;
        Some(Matrix { labels: Some(labels), sides: Sides::One, ..matrix })
    })
}

/// The matrix with labels both in `header` and on the left of `body`.
pub fn labelled_twice<'a>(header: Row<'a>, body: &[Row<'a>], is_spaced: bool) -> Result<Option<Matrix<'a>>> {
    let (Some(above), Some(left), [first, _, ..]) = (column_labels(header), row_labels(body), body) else {
        return Ok(None);
    };
    if header.margin() < first.margin() {
        // A header never starts to the left of its rows' labels.
        return Ok(None);
    }
    let has_corner = header.margin() == first.margin() && !is_number(above[0].text);
    let mut first_fault = None;
    for skipped in 0..=usize::from(has_corner) {
        let (corner, above) = (above[..skipped].first().copied(), &above[skipped..]);
        // The rows may come in another order than the columns.
        let positions: FxHashMap<&str, usize> = above.iter().zip(0..).map(|(label, at)| (label.text, at)).collect();
        let mut sorted: Vec<(Label, Row)> = left.iter().copied().zip(body.iter().copied()).collect();
        let are_alike = above.len() == left.len() && left.iter().all(|label| positions.contains_key(label.text));
        if are_alike {
            sorted.sort_by_key(|(label, _)| positions[label.text]);
        }
        let (left, rows): (Vec<Label>, Vec<Row>) = sorted.into_iter().unzip();
        for matrix in outlines(&rows, 1, is_spaced) {
            match matrix.merged_labels(above, &left) {
                Ok(None) => {}
                Ok(labels) => return Ok(Some(Matrix { corner, labels, sides: Sides::Both, ..matrix })),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        let cells: Vec<Row> = rows.iter().map(|row| row.after(first.margin() + 1)).collect();
        // The rows of a list of edges are all shorter than this.
        let is_full = |row: &Row| row.numbers() >= above.len();
        if are_alike && cells.iter().any(is_full) {
            first_fault = first_fault.or(square_fault(&cells, is_spaced));
        }
    }
    first_fault.map_or(Ok(None), Err)
}

impl<'a> Matrix<'a> {
    /// A label for each point, if those `above` and on the `left` are of this matrix.
    fn merged_labels(&self, above: &[Label<'a>], left: &[Label<'a>]) -> Result<Option<Vec<Label<'a>>>> {
        let is_whole = above.len() == self.order && left.len() == self.order;
        let first_column = match self.order.checked_sub(above.len()) {
            Some(0) => 0,
            Some(1) => self.shape.points(0, 0)[1],
            _ => return Ok(None),
        };
        let mut labels: Vec<Option<Label>> = vec![None; self.order];
        above.iter().zip(&mut labels[first_column..]).for_each(|(label, slot)| *slot = Some(*label));
        for (own, slot) in left.iter().zip(&mut labels[self.shape.points(0, 0)[0]..]) {
            let other = *slot.get_or_insert(*own);
            if other.text.eq_ignore_ascii_case(own.text)
                || whole(own.text).is_some_and(|number| whole(other.text) == Some(number))
            {
                continue;
            }
            let is_list_header = above.iter().any(|label| Role::of(label.text).is_length());
            return match (are_counted(above), are_counted(left)) {
                _ if !is_whole || is_list_header || self.shape != Shape::Square => Ok(None),
                // pandas and R number the side that has no names.
                (false, true) => Ok(Some(above.to_vec())),
                (true, false) => Ok(Some(left.to_vec())),
                _ => Err(fault(
                    own.line,
                    format!("this row is labelled {}, but its column {}", quoted(own.text), quoted(other.text)),
                )),
            };
        }
        Ok(labels.into_iter().collect())
    }
}
