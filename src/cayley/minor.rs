//! The minors of the Cayley matrix that have three more rows than the dimension, by Leibniz's formula.
//!
//! The matrix has zeros on its diagonal, ones elsewhere in row and column 0, and `x[i,j]` at every other place.

use num_bigint::BigInt;

use crate::graph::Vertex;
use crate::poly::{Poly, Var};
use crate::rigidity::Dimension;

/// The highest dimension that has minors. A determinant of 9 rows has 362,880 products, and one more takes seconds.
pub const MAX_DIMENSION: Dimension = Dimension::new(6).unwrap();
const MIN_SIZE: usize = size(Dimension::LINE);
const MAX_SIZE: usize = size(MAX_DIMENSION);

/// The number of rows of a generator.
pub const fn size(dimension: Dimension) -> usize {
    dimension.axes() + 3
}

/// A choice of rows and columns of the Cayley matrix, in the order written. Index 0 is the border.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Minor {
    dimension: Dimension,
    /// The rows and the columns, each followed by zeros.
    indices: [[Vertex; MAX_SIZE]; 2],
}

/// Why indices name no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MinorError {
    #[error(
        "a minor needs 5 rows and 5 columns in the plane, 6 of each in space, and from {MIN_SIZE} to {MAX_SIZE} in any \
         dimension, but this one is {rows} by {columns}"
    )]
    WrongSize { rows: usize, columns: usize },
    #[error("a minor needs {size} different rows, but row {row} is repeated")]
    RepeatedRow { size: usize, row: Vertex },
    #[error("a minor needs {size} different columns, but column {column} is repeated")]
    RepeatedColumn { size: usize, column: Vertex },
    #[error("K{size} needs {size} different vertices, but vertex {vertex} is repeated")]
    RepeatedVertex { size: usize, vertex: Vertex },
    #[error("the vertices of K{size} are positive integers, and 0 is not")]
    BorderAsVertex { size: usize },
}

impl Minor {
    /// The minor on different `rows`, and as many different `columns`. Their number gives the dimension.
    pub fn new(rows: &[Vertex], columns: &[Vertex]) -> Result<Self, MinorError> {
        let size = rows.len();
        let dimension = Dimension::new(size.saturating_sub(3)).filter(|_| size == columns.len() && size <= MAX_SIZE);
        let dimension = dimension.ok_or(MinorError::WrongSize { rows: size, columns: columns.len() })?;
        let padded = |side: &[Vertex]| std::array::from_fn(|at| side.get(at).copied().unwrap_or(0));
        match (repeated(rows), repeated(columns)) {
            (Some(row), _) => Err(MinorError::RepeatedRow { size, row }),
            (_, Some(column)) => Err(MinorError::RepeatedColumn { size, column }),
            (None, None) => Ok(Self { dimension, indices: [rows, columns].map(padded) }),
        }
    }

    /// The Cayley-Menger determinant of two more points than the dimension.
    pub fn simplex(vertices: &[Vertex]) -> Result<Self, MinorError> {
        let (indices, size) = ([&[0], vertices].concat(), vertices.len());
        match repeated(&indices) {
            Some(0) => Err(MinorError::BorderAsVertex { size }),
            Some(vertex) => Err(MinorError::RepeatedVertex { size, vertex }),
            None => Self::new(&indices, &indices),
        }
    }

    /// The dimension in which it vanishes, and in no higher one.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// The indices of the rows.
    pub fn rows(&self) -> &[Vertex] {
        &self.indices[0][..size(self.dimension)]
    }

    /// The indices of the columns.
    pub fn columns(&self) -> &[Vertex] {
        &self.indices[1][..size(self.dimension)]
    }

    /// The same minor on other vertices.
    pub fn relabel(&self, label: &dyn Fn(Vertex) -> Vertex) -> Self {
        Self { indices: self.indices.map(|side| side.map(|index| if index == 0 { 0 } else { label(index) })), ..*self }
    }

    /// The determinant, normalised.
    pub fn polynomial(&self) -> Poly {
        let entry = |i: Vertex, j: Vertex| (i != j && i != 0 && j != 0).then(|| Var::distance(i, j));
        let mut vars: Vec<Var> =
            self.rows().iter().flat_map(|&i| self.columns().iter().filter_map(move |&j| entry(i, j))).collect();
        vars.sort();
        vars.dedup();
        let terms = (0..(1..=self.rows().len()).product()).filter_map(|mut code: usize| {
            // The digits of `code` in the factorial base pick a column for each row, and sum to the inversions.
            let (mut unused, mut exponents, mut inversions) = (self.columns().to_vec(), vec![0; vars.len()], 0);
            for &row in self.rows() {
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

fn repeated(indices: &[Vertex]) -> Option<Vertex> {
    (1..indices.len()).find(|&i| indices[..i].contains(&indices[i])).map(|i| indices[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_generators_have_their_sizes() {
        let k4 = Minor::simplex(&[1, 2, 3, 4]).unwrap().polynomial();
        assert_eq!((k4.len(), k4.degree(), k4.degrees()), (22, 3, &[2; 6][..]));
        assert_eq!(k4, Minor::new(&[4, 0, 2, 1, 3], &[0, 1, 2, 4, 3]).unwrap().polynomial());
        let k5 = Minor::new(&[0, 1, 3, 4, 6], &[0, 3, 4, 5, 6]).unwrap().polynomial();
        assert_eq!((k5.len(), k5.degree(), k5.degrees()), (46, 3, &[1, 1, 1, 1, 2, 1, 2, 1, 2, 1][..]));
    }

    #[test]
    fn bad_indices_are_named() {
        let good = [0, 1, 2, 3, 4];
        assert_eq!(Minor::new(&good[1..], &good), Err(MinorError::WrongSize { rows: 4, columns: 5 }));
        assert_eq!(Minor::new(&[0, 1, 2, 3, 1], &good), Err(MinorError::RepeatedRow { size: 5, row: 1 }));
        assert_eq!(Minor::new(&good, &[0, 1, 2, 0, 4]), Err(MinorError::RepeatedColumn { size: 5, column: 0 }));
        assert_eq!(Minor::simplex(&[1, 2, 3, 2]), Err(MinorError::RepeatedVertex { size: 4, vertex: 2 }));
        assert_eq!(Minor::simplex(&[0, 1, 2, 3]), Err(MinorError::BorderAsVertex { size: 4 }));
    }
}
