//! The rigidity matrix of a framework, with its stresses and flexes.

use super::dimension::Dim;
use super::draw::edges;
use super::matrices::Table;
use crate::graph::Graph;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::eval::Machine;
use crate::lang::syntax::ast::Operator;
use crate::lang::value::convert::{IntoValue, expected, map_of};
use crate::lang::value::{List, Map};
use crate::rigidity::Dimension;

builtins! { "matrices";
    /// The rigidity matrix of a graph at a placement of numbers, roots or polynomials. It has a row for each edge and a
    /// column for each coordinate of each vertex, both ascending. The points give the dimension, which `dim` only
    /// checks.
    /// : edges, placement, int -> matrix
    /// > rigidity_matrix(graph{1--2--3}, {1: [0, 0], 2: [3, 0], 3: [3, 4]})
    /// [[-3, 0, 3, 0, 0, 0], [0, 0, 0, -4, 0, 4]]
    fn rigidity_matrix(m, g: Value, placement: Map, dim: Dim) { Framework::new(g, &placement, dim, m)?.matrix(m)?.rows }

    /// A basis of the equilibrium stresses at exactly these points, each a map from edges to weights. At every vertex,
    /// the vectors of its edges times their weights sum to zero.
    /// : edges, placement, int -> [lengths]
    /// > stresses(complete(4), {1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]})
    /// [{1--2: 1, 1--3: -1, 1--4: 1, 2--3: 1, 2--4: -1, 3--4: 1}]
    fn stresses(m, g: Value, placement: Map, dim: Dim) {
        let framework = Framework::new(g, &placement, dim, m)?;
        let basis = framework.matrix(m)?.transposed(m)?.null_space(m)?;
        let edges = || framework.graph.edges().iter().map(|&edge| Value::from(edge));
        basis.into_iter().map(|weights| map_of(edges().zip(weights), m)).collect::<Result<Vec<_>>>()?
    }

    /// A basis of the infinitesimal flexes at exactly these points that are orthogonal to all rigid motions, each a map
    /// from vertices to velocities. It is empty if the framework is infinitesimally rigid.
    /// : edges, placement, int -> [{vertex: point}]
    /// > flexes(graph{1--2--3--4--1}, {1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]})
    /// [{1: [1, 1], 2: [1, -1], 3: [-1, -1], 4: [-1, 1]}]
    fn flexes(m, g: Value, placement: Map, dim: Dim) {
        let framework = Framework::new(g, &placement, dim, m)?;
        let mut matrix = framework.matrix(m)?;
        matrix.rows.extend(framework.rigid_motions(m)?);
        let mut flexes = Vec::new();
        for vector in matrix.null_space(m)? {
            let velocities = framework.graph.vertices().iter().zip(vector.chunks(framework.axes));
            let entries = velocities.map(|(&vertex, velocity)| Ok((vertex.into(), velocity.to_vec().into_value()?)));
            flexes.push(map_of(entries.collect::<Result<Vec<_>>>()?, m)?);
        }
        flexes
    }
}

struct Framework {
    graph: Graph,
    /// In the order of the vertices.
    points: Vec<List>,
    axes: usize,
}

impl Framework {
    fn new(g: Value, placement: &Map, dim: Dim, m: &mut Machine) -> Result<Self> {
        let graph = edges(g, m).map_err(|error| error.argument(0))?;
        let (points, axes) = Self::points(&graph, placement, dim.0).map_err(|error| error.argument(1))?;
        Table::ensure_room(graph.edges().len() + axes * (axes + 1) / 2, points.len() * axes, m)?;
        Ok(Self { graph, points, axes })
    }

    fn points(graph: &Graph, placement: &Map, dimension: Option<Dimension>) -> Result<(Vec<List>, usize)> {
        let (mut points, mut axes) = (Vec::new(), dimension.map(Dimension::axes));
        for &vertex in graph.vertices() {
            let point = match placement.get(&vertex.into()) {
                Some(Value::List(point)) if Dimension::new(point.len()).is_some() => point,
                Some(other) => return Err(expected("a point [x, y]", other)),
                None => bail!("the placement has no point for the vertex {vertex}"),
            };
            let is_exact =
                |it: &&Value| matches!(it, Value::Int(_) | Value::Rational(_) | Value::Root(_) | Value::Poly(_));
            if let Some(other) = point.iter().find(|it| !is_exact(it)) {
                return Err(expected("a coordinate", other));
            } else if let axes = *axes.get_or_insert(point.len())
                && point.len() != axes
            {
                return Err(Error::new(format!(
                    "the point of {vertex} has {}, not {axes}",
                    counted(point.len(), "coordinate")
                )));
            }
            points.push(point.clone());
        }
        Ok((points, axes.unwrap_or(1)))
    }

    fn zeros(&self) -> Vec<Value> {
        vec![Value::Int(0); self.points.len() * self.axes]
    }

    fn matrix(&self, m: &mut Machine) -> Result<Table> {
        let mut rows = Vec::new();
        for [a, b] in self.graph.indexed_edges() {
            let mut row = self.zeros();
            for (axis, [here, there]) in (0..self.axes).flat_map(|axis| [(axis, [a, b]), (axis, [b, a])]) {
                let [from, to] = [there, here].map(|end| self.points[end][axis].clone());
                row[here * self.axes + axis] = m.apply(Operator::Subtract, to, from)?;
            }
            m.tick()?;
            rows.push(List::new(row)?);
        }
        Ok(Table { rows, columns: self.points.len() * self.axes })
    }

    /// The velocities of a translation along each axis, and of a rotation in the plane of each two.
    fn rigid_motions(&self, m: &mut Machine) -> Result<Vec<List>> {
        let mut motions = Vec::new();
        for (first, second) in (0..self.axes).flat_map(|second| (0..=second).map(move |first| (first, second))) {
            let mut row = self.zeros();
            for (velocity, point) in row.chunks_mut(self.axes).zip(&self.points) {
                if first == second {
                    velocity[first] = Value::Int(1);
                } else {
                    velocity[first] = m.apply(Operator::Subtract, Value::Int(0), point[second].clone())?;
                    velocity[second] = point[first].clone();
                }
            }
            motions.push(List::new(row)?);
        }
        Ok(motions)
    }
}
