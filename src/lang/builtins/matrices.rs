//! Matrices, which are lists of rows.

use num_rational::BigRational;

use crate::lang::Value;
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::eval::Machine;
use crate::lang::value::List;
use crate::lang::value::convert::{FromValue, expected};
use crate::matrix::numerical::Elimination;
use crate::matrix::{Matrix, Scalar};

builtins! { "matrices";
    /// The determinant of a square matrix of numbers, roots or polynomials.
    /// : matrix -> polynomial
    /// > print(det([[1, 2], [3, 4]]), det([[x, 1], [1, x]]), terms(det(cayley_matrix(4))))
    /// -2 x^2 - 1 22
    /// >>> crt.det([[crt.x, 1], [1, crt.x]])
    /// x**2 - 1
    fn det(m, matrix: Table) {
        if matrix.rows.len() != matrix.columns {
            let (rows, columns) = (counted(matrix.rows.len(), "row"), counted(matrix.columns, "column"));
            return Err(Error::new(format!("a determinant needs a square matrix, and this has {rows} and {columns}")).argument(0));
        }
        Value::from(matrix.exact(m).map_err(|error| error.argument(0))?.determinant(m.ctx)?)
    }

    /// A basis of the vectors that a matrix sends to zero. Each belongs to a column that depends on earlier ones: it is
    /// 1 there, or for polynomials the least that leaves no fraction, and 0 at the other such columns.
    /// : matrix -> matrix
    /// > print(nullspace([[1, 2, 3], [4, 5, 6]]), nullspace([[x, x + 1]]))
    /// [[1, -2, 1]] [[-x - 1, x]]
    /// >>> crt.nullspace([[1, 2, 3], [4, 5, 6]])
    /// [[1, -2, 1]]
    fn nullspace(m, matrix: Table) { matrix.null_space(m).map_err(|error| error.argument(0))? }

    /// The columns of a matrix, or of any list of equally long lists.
    /// : matrix -> matrix
    /// > transpose([[1, 2, 3], [4, 5, 6]])
    /// [[1, 4], [2, 5], [3, 6]]
    /// >>> crt.transpose([[1, 2, 3], [4, 5, 6]])
    /// [[1, 4], [2, 5], [3, 6]]
    fn transpose(m, matrix: Table) { matrix.transposed(m)?.rows }
}

/// Rows of equal length.
pub(super) struct Table {
    pub rows: Vec<List>,
    pub columns: usize,
}

impl FromValue for Table {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        let Value::List(list) = &value else { return Err(expected("a matrix (a list of rows)", &value)) };
        let row = |row: &Value| {
            if let Value::List(row) = row { Ok(row.clone()) } else { Err(expected("a row (a list)", row)) }
        };
        let rows: Vec<List> = list.iter().map(row).collect::<Result<_>>()?;
        let columns = rows.first().map_or(0, |row| row.len());
        if let Some(at) = rows.iter().position(|row| row.len() != columns) {
            bail!("row 0 of this matrix has {}, but row {at} has {}", counted(columns, "item"), rows[at].len());
        }
        Ok(Self { rows, columns })
    }
}

impl Table {
    /// Fails unless a matrix of this size can be held, with room for its entries as exact numbers.
    pub fn ensure_room(rows: usize, columns: usize, m: &Machine) -> Result<()> {
        let entries = rows as f64 * columns as f64;
        if entries > MAX_ENTRIES {
            return Err(Error::limit(format!("a matrix of {rows} by {columns}"), format!("{MAX_ENTRIES} entries")));
        }
        Ok(m.ctx.ensure_memory(200.0 * entries, || format!("a matrix of {rows} by {columns}"))?)
    }

    pub fn transposed(&self, m: &mut Machine) -> Result<Self> {
        Self::ensure_room(self.rows.len(), self.columns, m)?;
        let column = |at: usize| List::new(self.rows.iter().map(|row| row[at].clone()).collect());
        Ok(Self { rows: (0..self.columns).map(column).collect::<Result<_>>()?, columns: self.rows.len() })
    }

    fn exact(&self, m: &mut Machine) -> Result<Matrix> {
        Self::ensure_room(self.rows.len(), self.columns, m)?;
        let has = |kind: fn(&Value) -> bool| self.rows.iter().any(|row| row.iter().any(kind));
        Ok(match (has(|it| matches!(it, Value::Poly(_) | Value::Tree(_))), has(|it| matches!(it, Value::Root(_)))) {
            (true, true) => bail!("a matrix may hold roots or polynomials, but not both"),
            (true, false) => Matrix::Polynomials(self.entries(m)?),
            (false, true) => Matrix::Roots(self.entries(m)?),
            (false, false) => Matrix::Numbers(self.entries(m)?),
        })
    }

    fn entries<T: FromValue>(&self, m: &mut Machine) -> Result<Vec<Vec<T>>> {
        let row = |row: &List| m.tick().and_then(|()| row.iter().map(|entry| m.convert(entry)).collect());
        self.rows.iter().map(row).collect()
    }

    pub fn rank(&self, m: &mut Machine) -> Result<usize> {
        Ok(self.exact(m)?.rank(self.columns, m.ctx)?)
    }

    /// The elimination of a matrix of numbers and roots, down to what is `negligible`.
    pub fn eliminated(&self, negligible: &BigRational, m: &mut Machine) -> Result<Elimination> {
        let mut rows = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let entries = row.iter().enumerate().filter(|(_, entry)| !matches!(entry, Value::Int(0)));
            rows.push(entries.map(|(column, entry)| Ok((column, m.convert(entry)?))).collect::<Result<_>>()?);
        }
        Ok(Elimination::new(&rows, self.columns, negligible, m.ctx)?)
    }

    pub fn null_space(&self, m: &mut Machine) -> Result<Vec<Vec<Value>>> {
        Self::ensure_room(self.columns.saturating_sub(self.rows.len()), self.columns, m)?;
        let basis = self.exact(m)?.null_space(self.columns, m.ctx)?;
        Ok(basis.into_iter().map(|vector| vector.into_iter().map(Value::from).collect()).collect())
    }
}

/// The most entries of a matrix.
const MAX_ENTRIES: f64 = 1e7;

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Real(real) => real.into(),
            Scalar::Polynomial(p) => p.into(),
        }
    }
}
