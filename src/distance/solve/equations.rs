//! The equations of a framework, with one edge pinned.
//!
//! Coordinates are in units of the base edge, which runs from (0, 0) to (1, 0), so no square root is needed: if its
//! squared length is L, an edge of squared length d gives L(Δx² + Δy²) = d. Reflection changes the sign of every y,
//! so those are the odd variables. One more variable, t, is set equal to the quantity sought.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Lengths, MAX_REALIZATIONS};
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::groebner::{Algebra, Basis, Monomial, System, Trace};
use crate::modular::euclid::common_multiple;
use crate::modular::{Field, Lanes};

/// The most vertices: all but two have two variables.
const MAX_VERTICES: usize = (Monomial::VARIABLES - 1) / 2 + 2;

/// Refuses a framework whose `vertices` have more coordinates than a monomial holds.
pub fn ensure_few_variables(vertices: usize) -> Result<()> {
    if vertices > MAX_VERTICES {
        return Err(EngineError::limit(format!("solving for {vertices} vertices"), MAX_VERTICES));
    }
    Ok(())
}

/// A polynomial in the coordinates with small integer coefficients, as terms that may repeat.
pub type Form = Vec<(Monomial, i64)>;

pub fn product(a: &Form, b: &Form) -> Form {
    a.iter().flat_map(|&(m, c)| b.iter().map(move |&(n, d)| (m.times(n), c * d))).collect()
}

pub fn scaled(form: &Form, scale: i64) -> Form {
    product(form, &vec![(Monomial::ONE, scale)])
}

/// The squared lengths modulo a prime, unless it divides a denominator.
pub fn residues(lengths: &Lengths, field: Field) -> Option<Vec<u64>> {
    lengths.values().map(|d| field.of_fraction(d)).collect()
}

/// The squared lengths, scaled to integers. That does not change the coordinates, which are in units of the base.
pub fn integers(lengths: &Lengths) -> Vec<BigInt> {
    let scale = common_multiple(lengths.values().map(|length| length.denom()));
    lengths.values().map(|length| &scale / length.denom() * length.numer()).collect()
}

/// The edges that can be pinned.
pub fn nonzero(lengths: &Lengths) -> Vec<Edge> {
    lengths.iter().filter(|(_, length)| !length.is_zero()).map(|(&edge, _)| edge).collect()
}

/// The coordinates of a graph's vertices.
pub struct Frame {
    pub base: Edge,
    pub points: BTreeMap<Vertex, [Form; 2]>,
    pub graph: Graph,
    odd: Monomial,
}

impl Frame {
    /// Pins the one of `candidates` that makes the most equations linear, unless there is none.
    pub fn new(graph: Graph, candidates: &[Edge]) -> Result<Option<Self>> {
        ensure_few_variables(graph.vertices().len())?;
        let joined = |a, b| Edge::new(a, b).is_ok_and(|edge| graph.contains(edge));
        let ties = |base: Edge, v| usize::from(joined(base.ends().0, v)) + usize::from(joined(base.ends().1, v));
        let merit = |&base: &Edge| graph.vertices().iter().map(|&v| ties(base, v).pow(2)).sum::<usize>();
        let Some(base) = candidates.iter().copied().max_by_key(merit) else { return Ok(None) };
        let (origin, unit) = base.ends();
        let mut free: Vec<Vertex> = graph.vertices().iter().copied().filter(|&v| v != origin && v != unit).collect();
        free.sort_by_key(|&v| 2 - ties(base, v));
        let mut points = BTreeMap::from([(origin, [vec![], vec![]]), (unit, [vec![(Monomial::ONE, 1)], vec![]])]);
        let mut odd = Monomial::ONE;
        for (index, &vertex) in free.iter().enumerate() {
            let [x, y] = [2 * index, 2 * index + 1].map(Monomial::variable);
            points.insert(vertex, [vec![(x, 1)], vec![(y, 1)]]);
            odd = odd.times(y);
        }
        Ok(Some(Self { base, points, graph, odd }))
    }

    /// The squared distance between the ends of `edge`, in units of the base.
    fn distance(&self, edge: Edge) -> Form {
        let (a, b) = (&self.points[&edge.ends().0], &self.points[&edge.ends().1]);
        let differences = [0, 1].map(|axis| [a[axis].clone(), scaled(&b[axis], -1)].concat());
        differences.iter().flat_map(|difference| product(difference, difference)).collect()
    }
}

/// What the variable t stands for.
pub enum Sought {
    /// The squared distance between two vertices.
    Distance(Edge),
    /// An even form, in units of the base.
    Form(Form),
}

/// What a coefficient is a multiple of: the squared length of the edge at an index, or 1.
type Factor = Option<usize>;

/// The trace of the first solution of some equations, which later ones replay.
pub type Memo = OnceLock<Trace>;

pub enum Solution {
    Finite(Algebra),
    Infinite,
    /// The numbers do not fit the trace.
    Unlucky,
}

/// The equations of a graph, for any lengths.
pub struct Equations {
    system: System,
    /// Each coefficient of the system, as a sum.
    coefficients: Vec<Vec<(Factor, i64)>>,
}

impl Equations {
    pub fn new(frame: &Frame, sought: &Sought, observables: &[Form]) -> Self {
        let mut coefficients = Vec::new();
        let mut collect = |parts: &[(Factor, &Form)]| {
            let mut terms: BTreeMap<Monomial, Vec<(Factor, i64)>> = BTreeMap::new();
            for &(factor, form) in parts {
                form.iter().for_each(|&(monomial, c)| terms.entry(monomial).or_default().push((factor, c)));
            }
            let monomials: Vec<Monomial> = terms.keys().copied().collect();
            coefficients.extend(terms.into_values());
            monomials
        };
        let edges = frame.graph.edges();
        let (base, variables) = (edges.binary_search(&frame.base).ok(), 2 * frame.points.len() - 3);
        let (minus_one, minus_t) = (vec![(Monomial::ONE, -1)], vec![(Monomial::variable(variables - 1), -1)]);
        let mut equations: Vec<_> =
            (0..edges.len()).map(|i| collect(&[(base, &frame.distance(edges[i])), (Some(i), &minus_one)])).collect();
        equations.push(match sought {
            Sought::Distance(edge) => collect(&[(base, &frame.distance(*edge)), (None, &minus_t)]),
            Sought::Form(form) => collect(&[(None, form), (None, &minus_t)]),
        });
        let observables = observables.iter().map(|form| collect(&[(None, form)])).collect();
        Self { system: System { variables, odd: frame.odd, equations, observables }, coefficients }
    }

    fn at(&self, lengths: &[u64], field: Field) -> Vec<u64> {
        let term = |&(factor, c): &(Factor, i64)| i128::from(c) * i128::from(factor.map_or(1, |edge| lengths[edge]));
        self.coefficients.iter().map(|sum| field.of_int(sum.iter().map(term).sum::<i128>())).collect()
    }

    /// The coefficients for these squared `lengths`, over the integers.
    pub fn exactly(&self, lengths: &[BigInt]) -> Vec<BigInt> {
        let term = |&(factor, c): &(Factor, i64)| factor.map_or_else(|| c.into(), |edge| &lengths[edge] * c);
        self.coefficients.iter().map(|sum| sum.iter().map(term).sum()).collect()
    }

    /// A Gröbner basis for these squared `lengths`, which are in the order of the edges.
    pub fn basis(&self, lengths: &[u64], lanes: Lanes, ctx: &Context) -> Result<Basis<'_>> {
        Basis::new(&self.system, &self.at(lengths, lanes.field()), lanes, ctx)
    }

    /// Solves for these squared `lengths`, by the trace in `memo` if it holds one.
    pub fn solve(&self, lengths: &[u64], memo: &Memo, lanes: Lanes, ctx: &Context) -> Result<Solution> {
        if let Some(trace) = memo.get() {
            let algebra = trace.replay(&self.at(lengths, lanes.field()), lanes, ctx)?;
            return Ok(algebra.map_or(Solution::Unlucky, Solution::Finite));
        }
        let basis = self.basis(lengths, lanes, ctx)?;
        if !basis.is_finite() {
            return Ok(Solution::Infinite);
        }
        let (algebra, trace) = basis.into_algebra(MAX_REALIZATIONS, ctx)?;
        memo.get_or_init(|| trace);
        Ok(Solution::Finite(algebra))
    }
}
