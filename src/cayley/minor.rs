//! The 5×5 minors of the Cayley matrix, by Leibniz's formula.
//!
//! The matrix has zeros on its diagonal, ones elsewhere in row and column 0, and `x[i,j]` at every other place.

use num_bigint::BigInt;

use crate::graph::Vertex;
use crate::poly::{Poly, Var};

pub(super) const SIZE: usize = 5;

/// A choice of rows and columns of the Cayley matrix, in the order written. Index 0 is the border.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Minor {
    rows: [Vertex; SIZE],
    columns: [Vertex; SIZE],
}

/// Why indices name no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MinorError {
    #[error("a minor needs 5 rows and 5 columns, but this one is {rows} by {columns}")]
    WrongSize { rows: usize, columns: usize },
    #[error("a minor needs 5 different rows, but row {0} is repeated")]
    RepeatedRow(Vertex),
    #[error("a minor needs 5 different columns, but column {0} is repeated")]
    RepeatedColumn(Vertex),
    #[error("K4 needs 4 different vertices, but vertex {0} is repeated")]
    RepeatedVertex(Vertex),
    #[error("the vertices of K4 are positive integers, and 0 is not")]
    BorderAsVertex,
}

impl Minor {
    /// The minor on five different `rows` and five different `columns`.
    pub fn new(rows: &[Vertex], columns: &[Vertex]) -> Result<Self, MinorError> {
        let (Ok(rows), Ok(columns)) = (<[Vertex; SIZE]>::try_from(rows), <[Vertex; SIZE]>::try_from(columns)) else {
            return Err(MinorError::WrongSize { rows: rows.len(), columns: columns.len() });
        };
        match (repeated(&rows), repeated(&columns)) {
            (Some(row), _) => Err(MinorError::RepeatedRow(row)),
            (_, Some(column)) => Err(MinorError::RepeatedColumn(column)),
            (None, None) => Ok(Self { rows, columns }),
        }
    }

    /// The Cayley-Menger determinant of four points.
    pub fn k4([a, b, c, d]: [Vertex; 4]) -> Result<Self, MinorError> {
        let indices = [0, a, b, c, d];
        match repeated(&indices) {
            Some(0) => Err(MinorError::BorderAsVertex),
            Some(vertex) => Err(MinorError::RepeatedVertex(vertex)),
            None => Ok(Self { rows: indices, columns: indices }),
        }
    }

    /// The indices of the rows.
    pub fn rows(&self) -> [Vertex; SIZE] {
        self.rows
    }

    /// The indices of the columns.
    pub fn columns(&self) -> [Vertex; SIZE] {
        self.columns
    }

    /// The determinant, normalised.
    pub fn polynomial(&self) -> Poly {
        let entry = |i: Vertex, j: Vertex| (i != j && i != 0 && j != 0).then(|| Var::distance(i, j));
        let mut vars: Vec<Var> =
            self.rows.iter().flat_map(|&i| self.columns.iter().filter_map(move |&j| entry(i, j))).collect();
        vars.sort();
        vars.dedup();
        let terms = (0..(1..=SIZE).product()).filter_map(|mut code: usize| {
            // The digits of `code` in the factorial base pick a column for each row, and sum to the inversions.
            let (mut unused, mut exponents, mut inversions) = (self.columns.to_vec(), vec![0; vars.len()], 0);
            for row in self.rows {
                let digit = code % unused.len();
                code /= unused.len();
                inversions += digit;
                let column = unused.remove(digit);
                if row == column {
                    return None;
                }
                if let Some(index) = entry(row, column).and_then(|var| vars.binary_search(&var).ok()) {
                    exponents[index] += 1;
                }
            }
            Some((exponents, BigInt::from(if inversions.is_multiple_of(2) { 1 } else { -1 })))
        });
        Poly::from_terms(&vars, terms).normalized()
    }
}

fn repeated(indices: &[Vertex; SIZE]) -> Option<Vertex> {
    (1..SIZE).find(|&i| indices[..i].contains(&indices[i])).map(|i| indices[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_generators_have_their_sizes() {
        let k4 = Minor::k4([1, 2, 3, 4]).unwrap().polynomial();
        assert_eq!((k4.len(), k4.degree(), k4.degrees()), (22, 3, &[2; 6][..]));
        assert_eq!(k4, Minor::new(&[4, 0, 2, 1, 3], &[0, 1, 2, 4, 3]).unwrap().polynomial());
        let k5 = Minor::new(&[0, 1, 3, 4, 6], &[0, 3, 4, 5, 6]).unwrap().polynomial();
        assert_eq!((k5.len(), k5.degree(), k5.degrees()), (46, 3, &[1, 1, 1, 1, 2, 1, 2, 1, 2, 1][..]));
    }

    #[test]
    fn bad_indices_are_named() {
        let good = [0, 1, 2, 3, 4];
        assert_eq!(Minor::new(&good[1..], &good), Err(MinorError::WrongSize { rows: 4, columns: 5 }));
        assert_eq!(Minor::new(&[0, 1, 2, 3, 1], &good), Err(MinorError::RepeatedRow(1)));
        assert_eq!(Minor::new(&good, &[0, 1, 2, 0, 4]), Err(MinorError::RepeatedColumn(0)));
        assert_eq!(Minor::k4([1, 2, 3, 2]), Err(MinorError::RepeatedVertex(2)));
        assert_eq!(Minor::k4([0, 1, 2, 3]), Err(MinorError::BorderAsVertex));
    }
}
