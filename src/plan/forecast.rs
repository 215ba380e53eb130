//! Bounds on the degrees at a node, from those of its children, and the cost that they predict.

use std::collections::BTreeMap;

use crate::cayley;
use crate::graph::Edge;
use crate::poly::growth::log_monomials;
use crate::tree::{Shape, Tree};

/// Upper bounds on the degrees of a homogeneous polynomial.
#[derive(Clone)]
pub struct Forecast {
    pub total: f64,
    each: BTreeMap<Edge, f64>,
}

impl Forecast {
    /// The bounds for a tree, as if no node had an extraneous factor.
    pub fn of(tree: &Tree) -> Self {
        match tree.shape() {
            Shape::Leaf { poly, .. } => {
                let each =
                    poly.vars().iter().zip(poly.degrees()).filter_map(|(var, &d)| Some((cayley::edge(var)?, d.into())));
                Self { total: poly.degree() as f64, each: each.collect() }
            }
            Shape::Resultant { left, right, edge } => Self::of(left).resultant(&Self::of(right), *edge),
        }
    }

    pub fn degree_in(&self, edge: Edge) -> f64 {
        self.each.get(&edge).copied().unwrap_or(0.0)
    }

    /// The bounds for the resultant with `other` on `edge`.
    pub fn resultant(&self, other: &Self, edge: Edge) -> Self {
        let (m, n) = (self.degree_in(edge), other.degree_in(edge));
        let edges = self.each.keys().chain(other.each.keys()).filter(|&&e| e != edge);
        Self {
            total: n * self.total + m * other.total - m * n,
            each: edges.map(|&e| (e, n * self.degree_in(e) + m * other.degree_in(e))).collect(),
        }
    }

    /// The tighter of two sets of bounds on the same polynomial.
    pub fn least(&self, other: &Self) -> Self {
        let each = self.each.iter().map(|(&edge, degree)| (edge, degree.min(other.degree_in(edge)))).collect();
        Self { total: self.total.min(other.total), each }
    }

    /// The predicted work: the possible monomials, each dearer where the operands share variables.
    pub fn cost(&self) -> f64 {
        log_monomials(self.total, self.each.len()).exp() * self.each.values().sum::<f64>()
    }
}
