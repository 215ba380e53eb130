//! The minors of the Cayley matrix that have three more rows than the dimension, by Leibniz's formula.
//!
//! The matrix has zeros on its diagonal, ones elsewhere in the row and the column of its border, and `x[i,j]` at
//! every other place.

use std::fmt;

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

/// A row or a column of the Cayley matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    Border,
    Vertex(Vertex),
}

impl Index {
    /// The index that `vertex` is where another stands for the `border`.
    pub fn of(vertex: Vertex, border: Vertex) -> Self {
        if vertex == border { Self::Border } else { Self::Vertex(vertex) }
    }

    /// The border, and then `vertices`.
    pub fn bordered(vertices: &[Vertex]) -> Vec<Self> {
        std::iter::once(Self::Border).chain(vertices.iter().copied().map(Self::Vertex)).collect()
    }

    /// The variable in this row and that `column`, unless the entry there is a constant.
    pub fn variable(self, column: Self) -> Option<Var> {
        match (self, column) {
            (Self::Vertex(i), Self::Vertex(j)) if i != j => Some(Var::distance(i, j)),
            _ => None,
        }
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Border => f.write_str("0"),
            Self::Vertex(vertex) => vertex.fmt(f),
        }
    }
}

/// A choice of rows and columns of the Cayley matrix, in the order written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Minor {
    dimension: Dimension,
    /// The rows and the columns, each filled up with the border.
    indices: [[Index; MAX_SIZE]; 2],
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
    RepeatedRow { size: usize, row: Index },
    #[error("a minor needs {size} different columns, but column {column} is repeated")]
    RepeatedColumn { size: usize, column: Index },
    #[error("K{size} needs {size} different vertices, but vertex {vertex} is repeated")]
    RepeatedVertex { size: usize, vertex: Vertex },
}

impl Minor {
    /// The minor on different `rows`, and as many different `columns`. Their number gives the dimension.
    pub fn new(rows: &[Index], columns: &[Index]) -> Result<Self, MinorError> {
        let size = rows.len();
        let dimension = Dimension::new(size.saturating_sub(3)).filter(|_| size == columns.len() && size <= MAX_SIZE);
        let dimension = dimension.ok_or(MinorError::WrongSize { rows: size, columns: columns.len() })?;
        let padded = |side: &[Index]| std::array::from_fn(|at| side.get(at).copied().unwrap_or(Index::Border));
        match (repeated(rows), repeated(columns)) {
            (Some(row), _) => Err(MinorError::RepeatedRow { size, row }),
            (_, Some(column)) => Err(MinorError::RepeatedColumn { size, column }),
            (None, None) => Ok(Self { dimension, indices: [rows, columns].map(padded) }),
        }
    }

    /// The Cayley-Menger determinant of two more points than the dimension.
    pub fn simplex(vertices: &[Vertex]) -> Result<Self, MinorError> {
        if let Some(vertex) = repeated(vertices) {
            return Err(MinorError::RepeatedVertex { size: vertices.len(), vertex });
        }
        let indices = Index::bordered(vertices);
        Self::new(&indices, &indices)
    }

    /// The dimension in which it vanishes, and in no higher one.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// The indices of the rows.
    pub fn rows(&self) -> &[Index] {
        &self.indices[0][..size(self.dimension)]
    }

    /// The indices of the columns.
    pub fn columns(&self) -> &[Index] {
        &self.indices[1][..size(self.dimension)]
    }

    /// The same minor on other vertices.
    pub fn relabel(&self, label: &dyn Fn(Vertex) -> Vertex) -> Self {
        let image = |index| if let Index::Vertex(vertex) = index { Index::Vertex(label(vertex)) } else { index };
        Self { indices: self.indices.map(|side| side.map(image)), ..*self }
    }

    /// Whether 0 is one of its vertices, and so cannot stand for the border.
    pub fn has_zero(&self) -> bool {
        self.indices.as_flattened().contains(&Index::Vertex(0.into()))
    }

    /// The determinant, normalised.
    pub fn polynomial(&self) -> Poly {
        let mut vars: Vec<Var> =
            self.rows().iter().flat_map(|&i| self.columns().iter().filter_map(move |&j| i.variable(j))).collect();
        vars.sort();
        vars.dedup();
        let entry = |row: Index, column: Index| match row.variable(column) {
            Some(var) => Entry::Variable(vars.partition_point(|other| *other < var)),
            None if row == column => Entry::Zero,
            None => Entry::One,
        };
        let entries = |&row: &Index| Vec::from_iter(self.columns().iter().map(|&column| entry(row, column)));
        let matrix = Vec::from_iter(self.rows().iter().map(entries));
        let mut leibniz = Leibniz { exponents: vec![0; vars.len()], terms: Vec::new() };
        leibniz.add_products(&matrix, 0, 1);
        Poly::from_terms(&vars, leibniz.terms).normalized()
    }
}

#[derive(Clone, Copy)]
enum Entry {
    Zero,
    One,
    /// The variable at this position.
    Variable(usize),
}

/// The terms of a determinant so far, and the product of the entries that are chosen in its first rows.
struct Leibniz {
    exponents: Vec<u32>,
    terms: Vec<(Vec<u32>, BigInt)>,
}

impl Leibniz {
    /// Adds a term for each way to give the other `rows` different columns that have no bit in `used`.
    fn add_products(&mut self, rows: &[Vec<Entry>], used: u32, sign: i8) {
        let Some((row, below)) = rows.split_first() else {
            return self.terms.push((self.exponents.clone(), sign.into()));
        };
        let unused = (0..row.len()).filter(|column| used >> column & 1 == 0);
        for (column, sign) in unused.zip([sign, -sign].into_iter().cycle()) {
            let used = used | 1 << column;
            match row[column] {
                Entry::Zero => {}
                Entry::One => self.add_products(below, used, sign),
                Entry::Variable(at) => {
                    self.exponents[at] += 1;
                    self.add_products(below, used, sign);
                    self.exponents[at] -= 1;
                }
            }
        }
    }
}

/// Writes the call of `minor` that gives it.
impl fmt::Display for Minor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |index: &Index| match index {
            Index::Border if self.has_zero() => "nothing".into(),
            _ => index.to_string(),
        };
        let [rows, columns] = [self.rows(), self.columns()].map(|side| Vec::from_iter(side.iter().map(spelled)));
        let border = if self.has_zero() { ", border = nothing" } else { "" };
        write!(f, "minor([{}], [{}]{border})", rows.join(", "), columns.join(", "))
    }
}

fn repeated<T: Copy + PartialEq>(indices: &[T]) -> Option<T> {
    (1..indices.len()).find(|&i| indices[..i].contains(&indices[i])).map(|i| indices[i])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cayley::testing::side;

    #[test]
    fn the_papers_generators_have_their_sizes() {
        let k4 = Minor::simplex(&[1, 2, 3, 4].map(Vertex::from)).unwrap().polynomial();
        assert_eq!((k4.len(), k4.degree(), k4.degrees()), (22, 3, &[2; 6][..]));
        assert_eq!(k4, Minor::new(&side([4, 0, 2, 1, 3]), &side([0, 1, 2, 4, 3])).unwrap().polynomial());
        let k5 = Minor::new(&side([0, 1, 3, 4, 6]), &side([0, 3, 4, 5, 6])).unwrap().polynomial();
        assert_eq!((k5.len(), k5.degree(), k5.degrees()), (46, 3, &[1, 1, 1, 1, 2, 1, 2, 1, 2, 1][..]));
    }

    #[test]
    fn bad_indices_are_named() {
        let good = side([0, 1, 2, 3, 4]);
        assert_eq!(Minor::new(&good[1..], &good), Err(MinorError::WrongSize { rows: 4, columns: 5 }));
        assert_eq!(Minor::new(&side([0, 1, 2, 3, 1]), &good), Err(MinorError::RepeatedRow { size: 5, row: good[1] }));
        assert_eq!(
            Minor::new(&good, &side([0, 1, 2, 0, 4])),
            Err(MinorError::RepeatedColumn { size: 5, column: good[0] })
        );
        assert_eq!(
            Minor::simplex(&[1, 2, 3, 2].map(Vertex::from)),
            Err(MinorError::RepeatedVertex { size: 4, vertex: 2.into() })
        );
    }
}
