//! The matrices that change a univariate polynomial's basis: coefficients, values at nodes, and Newton's form.

use super::kernels::Triangle;
use super::{Field, Lanes, Nodes};

/// A matrix of residues as the kernels hold them, by rows.
pub type Matrix = Vec<Vec<f64>>;

/// The coefficients of `poly` times `x - root`.
fn times_linear(poly: &[u64], root: u64, field: Field) -> Vec<u64> {
    let at = |i: usize| poly.get(i).copied().unwrap_or(0);
    (0..=poly.len()).map(|i| field.sub(at(i.wrapping_sub(1)), field.mul(root, at(i)))).collect()
}

/// The products of `x - root` over the first 0, 1, 2, ... of `roots`.
fn running_products(roots: impl IntoIterator<Item = u64>, field: Field) -> Vec<Vec<u64>> {
    let mut products = vec![vec![1]];
    for root in roots {
        products.push(times_linear(&products[products.len() - 1], root, field));
    }
    products
}

impl Lanes {
    /// The square matrix with the given columns, each padded with zeros.
    fn with_columns(self, columns: &[Vec<u64>]) -> Matrix {
        let row = |i: usize| columns.iter().map(|c| c.get(i).map_or(0.0, |&x| self.lane(x))).collect();
        (0..columns.len()).map(row).collect()
    }

    /// From `len` coefficients to the values at `nodes`.
    pub fn evaluation(self, nodes: impl IntoIterator<Item = u64>, len: usize) -> Matrix {
        nodes.into_iter().map(|node| self.field().powers(node, len).iter().map(|&x| self.lane(x)).collect()).collect()
    }

    /// From the values at 0, 1, ..., `len - 1` to the coefficients, unless the prime is below `len`.
    pub fn interpolation(self, len: usize) -> Option<Matrix> {
        let field = self.field();
        let nodes: Vec<u64> = (0..len as u64).map(|i| field.of_int(i)).collect();
        let nodes = Nodes::few(&nodes, field);
        Some(self.with_columns(&(0..len).map(|index| nodes.basis(index)).collect::<Option<Vec<_>>>()?))
    }

    /// From the `len` coefficients of p(x) to those of p(x + `by`).
    pub fn shift(self, by: u64, len: usize) -> Matrix {
        self.with_columns(&running_products(std::iter::repeat_n(self.field().neg(by), len - 1), self.field()))
    }

    /// From the values at `nodes` to the divided differences, unless two nodes are equal.
    pub fn divided_differences(self, nodes: &[u64]) -> Option<Triangle> {
        let field = self.field();
        let mut products: Vec<u64> = Vec::new();
        let mut rows = Vec::new();
        for (i, &node) in nodes.iter().enumerate() {
            for (product, &earlier) in products.iter_mut().zip(nodes) {
                *product = field.mul(*product, field.sub(earlier, node));
            }
            products.push(nodes[..i].iter().fold(1, |product, &earlier| field.mul(product, field.sub(node, earlier))));
            rows.push(field.inv_all(&products)?.iter().map(|&x| self.lane(x)).collect());
        }
        Some(Triangle::Lower(rows))
    }

    /// From the divided differences at `nodes` to the values there. Each row ends at the diagonal.
    pub fn newton_values(self, nodes: &[u64]) -> Matrix {
        let field = self.field();
        let row = |(i, &node): (usize, &u64)| {
            let products = nodes[..i].iter().scan(1, |product, &earlier| {
                *product = field.mul(*product, field.sub(node, earlier));
                Some(self.lane(*product))
            });
            std::iter::once(1.0).chain(products).collect()
        };
        nodes.iter().enumerate().map(row).collect()
    }

    /// From the divided differences at `nodes` to the coefficients.
    pub fn newton_to_powers(self, nodes: &[u64]) -> Triangle {
        Triangle::Upper(self.with_columns(&running_products(nodes[..nodes.len() - 1].iter().copied(), self.field())))
    }
}
