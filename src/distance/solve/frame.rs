//! The coordinates of a framework, with a simplex pinned: an edge in the plane, and a triangle in space.
//!
//! A point is a combination of the pins with barycentric weights λ, plus a height z above them in units of their first
//! edge. If the pins have the squared lengths d(a, b), and that edge L, two points are at the squared distance
//! L·Δz² − Σ d(a, b)·Δλa·Δλb. So no square root is needed, and the lengths enter linearly. Reflection changes the sign
//! of every z, so those are the odd variables.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Zero;

use super::Lengths;
use crate::base::{EngineError, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::groebner::Monomial;
use crate::rigidity::Dimension;

/// A polynomial in the coordinates with small integer coefficients, as terms that may repeat.
pub type Form = Vec<(Monomial, i64)>;

/// What a coefficient is a multiple of: the squared length of the edge at an index, or 1.
pub type Factor = Option<usize>;

pub fn product(a: &Form, b: &Form) -> Form {
    a.iter().flat_map(|&(m, c)| b.iter().map(move |&(n, d)| (m.times(n), c * d))).collect()
}

pub fn scaled(form: &Form, scale: i64) -> Form {
    product(form, &vec![(Monomial::ONE, scale)])
}

/// Refuses a framework whose `vertices` have more coordinates than a monomial holds.
pub fn ensure_few_variables(vertices: usize, dimension: Dimension) -> Result<()> {
    let most = (Monomial::VARIABLES - 1) / dimension.axes() + dimension.axes();
    if vertices > most {
        return Err(EngineError::limit(format!("solving for {vertices} vertices"), most));
    }
    Ok(())
}

/// Whether `pins` have lengths between them all, at which they are affinely independent.
pub fn is_simplex(pins: &[Vertex], lengths: &Lengths) -> bool {
    let length = |a, b| Edge::new(a, b).map_or(Some(BigRational::zero()), |edge| lengths.get(&edge).cloned());
    let gram = |&a: &Vertex, &b: &Vertex| Some(length(pins[0], a)? + length(pins[0], b)? - length(a, b)?);
    let rows = pins[1..].iter().map(|a| pins[1..].iter().map(|b| gram(a, b)).collect());
    let Some(mut rows) = rows.collect::<Option<Vec<Vec<BigRational>>>>() else { return false };
    for column in 0..rows.len() {
        let Some(at) = rows.iter().position(|row| !row[column].is_zero()) else { return false };
        let pivot = rows.swap_remove(at);
        for row in &mut rows {
            let multiple = &row[column] / &pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &multiple * above);
        }
    }
    true
}

/// The clique of `graph` that makes the most equations linear when it is pinned, among those that are `usable`.
pub fn best_pins(graph: &Graph, dimension: Dimension, usable: &dyn Fn(&[Vertex]) -> bool) -> Option<Vec<Vertex>> {
    let merit = |pins: &Vec<Vertex>| graph.vertices().iter().map(|&v| ties(graph, pins, v).pow(2)).sum::<usize>();
    graph.cliques(dimension.axes()).filter(|pins| usable(pins)).max_by_key(merit)
}

fn ties(graph: &Graph, pins: &[Vertex], vertex: Vertex) -> usize {
    pins.iter().filter(|&&pin| graph.joins(pin, vertex)).count()
}

/// The coordinates of a graph's vertices.
pub struct Frame {
    /// As many as there are axes, ascending.
    pub pins: Vec<Vertex>,
    /// The weights of the pins after the first, and then the height.
    pub points: BTreeMap<Vertex, Vec<Form>>,
    pub graph: Graph,
    pub odd: Monomial,
}

impl Frame {
    /// Pins the best simplex that is one at these `lengths`, or at general ones, unless there is none.
    pub fn new(graph: Graph, dimension: Dimension, lengths: Option<&Lengths>) -> Result<Option<Self>> {
        ensure_few_variables(graph.vertices().len(), dimension)?;
        let pins = best_pins(&graph, dimension, &|pins| lengths.is_none_or(|lengths| is_simplex(pins, lengths)));
        Ok(pins.map(|pins| Self::on(graph, pins)))
    }

    /// Pins a clique of a graph that has few enough vertices.
    pub fn on(graph: Graph, pins: Vec<Vertex>) -> Self {
        let axes = pins.len();
        let mut free: Vec<Vertex> = graph.vertices().iter().copied().filter(|v| !pins.contains(v)).collect();
        free.sort_by_key(|&v| axes - ties(&graph, &pins, v));
        let corner =
            |at: usize| (1..=axes).map(move |axis| Form::from_iter((axis == at).then_some((Monomial::ONE, 1))));
        let mut points: BTreeMap<_, Vec<Form>> =
            pins.iter().zip(0..).map(|(&v, at)| (v, corner(at).collect())).collect();
        let mut odd = Monomial::ONE;
        for (index, &vertex) in free.iter().enumerate() {
            points.insert(vertex, (0..axes).map(|axis| vec![(Monomial::variable(axes * index + axis), 1)]).collect());
            odd = odd.times(Monomial::variable(axes * (index + 1) - 1));
        }
        Self { pins, points, graph, odd }
    }

    /// The number of coordinates that are unknown.
    pub fn unknowns(&self) -> usize {
        self.pins.len() * (self.points.len() - self.pins.len())
    }

    /// Each edge between pins by its index, with the positions of its ends among them. The first is the unit of
    /// heights.
    pub fn sides(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        let index =
            |[a, b]: [usize; 2]| self.graph.edges().partition_point(|e| e.ends() < (self.pins[a], self.pins[b]));
        (1..self.pins.len()).flat_map(|b| (0..b).map(move |a| [a, b])).map(move |ends| (index(ends), ends))
    }

    /// The squared distance between the ends of `edge`, as a sum.
    pub fn distance(&self, edge: Edge) -> Vec<(Factor, Form)> {
        let (a, b) = (&self.points[&edge.ends().0], &self.points[&edge.ends().1]);
        let mut weights: Vec<Form> = a.iter().zip(b).map(|(a, b)| [a.clone(), scaled(b, -1)].concat()).collect();
        let height = weights.pop().expect("there is an axis");
        weights.insert(0, scaled(&weights.concat(), -1));
        let along = self.sides().map(|(side, [a, b])| (Some(side), product(&scaled(&weights[a], -1), &weights[b])));
        along.chain([(self.sides().next().map(|unit| unit.0), product(&height, &height))]).collect()
    }
}
