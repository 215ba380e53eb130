//! The rigidity matrix of a framework, with its stresses and flexes.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Named;
use super::dimension::Dim;
use super::draw::edges;
use super::matrices::Table;
use super::rounded_digits;
use super::rounding::{self, Tolerance, log_size};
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
    /// checks. Rounded points near a special position are refused, since the matrix would have the wrong rank;
    /// `tolerance` is as in `stresses`.
    /// : edges, placement, int, number -> matrix
    /// > rigidity_matrix(graph{1--2--3}, {1: [0, 0], 2: [3, 0], 3: [3, 4]})
    /// [[-3, 0, 3, 0, 0, 0], [0, 0, 0, -4, 0, 4]]
    /// >>> crt.rigidity_matrix([(1, 2), (2, 3)], {1: (0, 0), 2: (3, 0), 3: (3, 4)})
    /// [[-3, 0, 3, 0, 0, 0], [0, 0, 0, -4, 0, 4]]
    fn rigidity_matrix(m, g: Value, placement: Map, dim: Dim, tolerance: Named<BigRational>) {
        let framework = Framework::new(g, &placement, dim, tolerance, m)?;
        let matrix = framework.matrix(m)?;
        if let Some(tolerance) = &framework.tolerance
            && let rank = matrix.eliminated(&tolerance.doubt, m)?.rank()
            && rank < framework.most_rank()
            && rank < matrix.rank(m)?
        {
            let message = "these points are so near a special position that rounding decides the rank of their matrix";
            let help = "`stresses` and `flexes` allow for rounding; `tolerance = 0` takes the points as exact";
            return Err(Error::new(message).help(help).argument(1));
        }
        matrix.rows
    }

    /// A basis of the equilibrium stresses, each a map from edges to weights. At every vertex, the vectors of its edges
    /// times their weights sum to zero. Coordinates that are long decimals count as rounded, and keep the stresses of
    /// the special position that they were rounded from. `tolerance` says how far off they may be, or is 0 if they are
    /// exact.
    /// : edges, placement, int, number -> [lengths]
    /// > stresses(complete(4), {1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]})
    /// [{1--2: 1, 1--3: -1, 1--4: 1, 2--3: 1, 2--4: -1, 3--4: 1}]
    /// >>> square = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1)}
    /// >>> crt.stresses(crt.complete(4), square)
    /// [{(1, 2): 1, (1, 3): -1, (1, 4): 1, (2, 3): 1, (2, 4): -1, (3, 4): 1}]
    fn stresses(m, g: Value, placement: Map, dim: Dim, tolerance: Named<BigRational>) {
        let framework = Framework::new(g, &placement, dim, tolerance, m)?;
        let basis = framework.null_space(&framework.matrix(m)?.transposed(m)?, m)?;
        let edges = || framework.graph.edges().iter().map(|&edge| Value::from(edge));
        basis.into_iter().map(|weights| map_of(edges().zip(weights), m)).collect::<Result<Vec<_>>>()?
    }

    /// A basis of the infinitesimal flexes that are orthogonal to all rigid motions, each a map from vertices to
    /// velocities. It is empty if the framework is infinitesimally rigid. Rounded coordinates and `tolerance` are as in
    /// `stresses`.
    /// : edges, placement, int, number -> [{vertex: point}]
    /// > flexes(graph{1--2--3--4--1}, {1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]})
    /// [{1: [1, 1], 2: [1, -1], 3: [-1, -1], 4: [-1, 1]}]
    /// >>> square = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1)}
    /// >>> len(crt.flexes([(1, 2), (2, 3), (3, 4), (4, 1)], square))
    /// 1
    fn flexes(m, g: Value, placement: Map, dim: Dim, tolerance: Named<BigRational>) {
        let framework = Framework::new(g, &placement, dim, tolerance, m)?;
        let mut matrix = framework.matrix(m)?;
        matrix.rows.extend(framework.rigid_motions(m)?);
        let mut flexes = Vec::new();
        for vector in framework.null_space(&matrix, m)? {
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
    /// There is none if the points are exact.
    tolerance: Option<Tolerance>,
}

impl Framework {
    fn new(g: Value, placement: &Map, dim: Dim, tolerance: Named<BigRational>, m: &mut Machine) -> Result<Self> {
        let graph = edges(g, m).map_err(|error| error.argument(0))?;
        let (points, axes) = Self::points(&graph, placement, dim.0).map_err(|error| error.argument(1))?;
        Table::ensure_room(graph.edges().len() + axes * (axes + 1) / 2, points.len() * axes, m)?;
        let mut framework = Self { graph, points, axes, tolerance: None };
        let has_symbols = framework.coordinates().any(|it| matches!(it, Value::Poly(_)));
        framework.tolerance = match tolerance.0 {
            None if has_symbols => None,
            None => framework.apparent_tolerance(m)?,
            Some(stated) if stated.is_zero() => None,
            Some(stated) if stated.is_negative() => {
                return Err(expected("a tolerance that is not negative", &stated.into()).argument(3));
            }
            Some(_) if has_symbols => return Err(Error::new("points with polynomials take no tolerance").argument(3)),
            Some(stated) => Some(Tolerance::stated(stated)),
        };
        Ok(framework)
    }

    /// A bound on the rank of the rigidity matrix.
    fn most_rank(&self) -> usize {
        let of_rigid = Dimension::new(self.axes).map_or(0, |dimension| dimension.rigid_rank(self.points.len()));
        of_rigid.min(self.graph.edges().len())
    }

    fn coordinates(&self) -> impl Iterator<Item = &Value> {
        self.points.iter().flat_map(|point| point.iter())
    }

    /// The tolerance that the digits of the coordinates imply.
    fn apparent_tolerance(&self, m: &mut Machine) -> Result<Option<Tolerance>> {
        let fractions = Vec::from_iter(self.coordinates().filter_map(Value::as_rational));
        let Some(digits) = rounded_digits::median(&fractions) else { return Ok(None) };
        let size = log_size(self.coordinates(), m)?;
        Ok(self.typical_edge(m)?.and_then(|edge| Tolerance::of(digits, size, edge)))
    }

    /// The median [`log_size`] of the edges that are not zero, if there are any.
    fn typical_edge(&self, m: &mut Machine) -> Result<Option<f64>> {
        let mut sizes = Vec::new();
        for [a, b] in self.graph.indexed_edges() {
            sizes.push(log_size(self.offset(a, b, m)?.iter(), m)?);
        }
        sizes.retain(|size| size.is_finite());
        sizes.sort_by(f64::total_cmp);
        Ok(sizes.get(sizes.len() / 2).copied())
    }

    /// A basis of the null space of one of this framework's matrices.
    fn null_space(&self, matrix: &Table, m: &mut Machine) -> Result<Vec<Vec<Value>>> {
        match &self.tolerance {
            Some(tolerance) => tolerance.null_space(matrix, m),
            None => matrix.null_space(m),
        }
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

    /// The vector between two points, given by their positions.
    fn offset(&self, from: usize, to: usize, m: &mut Machine) -> Result<Vec<Value>> {
        let pairs = self.points[to].iter().zip(self.points[from].iter());
        pairs.map(|(to, from)| m.apply(Operator::Subtract, to.clone(), from.clone())).collect()
    }

    fn matrix(&self, m: &mut Machine) -> Result<Table> {
        let mut rows = Vec::new();
        for [a, b] in self.graph.indexed_edges() {
            let mut row = self.zeros();
            for (axis, offset) in self.offset(a, b, m)?.into_iter().enumerate() {
                row[a * self.axes + axis] = m.apply(Operator::Subtract, Value::Int(0), offset.clone())?;
                row[b * self.axes + axis] = offset;
            }
            m.tick()?;
            rows.push(List::new(row)?);
        }
        Ok(Table { rows, columns: self.points.len() * self.axes })
    }

    /// The velocities of a translation along each axis, and of a rotation about the first point in the plane of each
    /// two. With a tolerance the translations are about as fast as the edges are long, so that none is negligible.
    fn rigid_motions(&self, m: &mut Machine) -> Result<Vec<List>> {
        let edge = if self.tolerance.is_some() { self.typical_edge(m)? } else { None };
        let speed = Value::from(rounding::power_of_ten(edge.unwrap_or(0.0)));
        let offsets = (0..self.points.len()).map(|at| self.offset(0, at, m)).collect::<Result<Vec<_>>>()?;
        let mut motions = Vec::new();
        for (first, second) in (0..self.axes).flat_map(|second| (0..=second).map(move |first| (first, second))) {
            let mut row = self.zeros();
            for (velocity, offset) in row.chunks_mut(self.axes).zip(&offsets) {
                if first == second {
                    velocity[first] = speed.clone();
                } else {
                    velocity[first] = m.apply(Operator::Subtract, Value::Int(0), offset[second].clone())?;
                    velocity[second] = offset[first].clone();
                }
            }
            motions.push(List::new(row)?);
        }
        Ok(motions)
    }
}
