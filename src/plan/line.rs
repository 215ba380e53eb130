//! A whole tree run on a line, to learn its real cost and that it ends in the circuit polynomial.
//!
//! The circuit's squared lengths move along a line through those of a point set; the eliminated edges stay
//! variables. Every polynomial is then small, but keeps its total degree and its factors, and the members of the ideal
//! are the factors that vanish at the point set. If each node has just one, which holds the edge eliminated next, the
//! root is a nonzero member on the circuit. The line is fixed, so that a plan never depends on the seed.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::base::{Context, Result};
use crate::cayley;
use crate::factor::factor;
use crate::graph::{Graph, Vertex};
use crate::poly::growth::log_monomials;
use crate::poly::{Poly, Power, Var};
use crate::resultant::Lazy;
use crate::rigidity::Dimension;
use crate::tree::{Shape, Tree};

/// About how many times dearer it is to lift a factor than to divide the others out. The benchmarks show the scale: the
/// polynomial of K33-plus-one takes over 20 times as long by lifting.
const LIFTING: f64 = 30.0;
/// The work of a resultant for each possible monomial of an operand, against that for one of the result. An operand is
/// evaluated again on every probe and every column of the grid. The value is empirical, and only ranks trees.
const OPERAND: f64 = 10.0;

pub struct Line<'a> {
    circuit: &'a Graph,
    places: FxHashMap<Vertex, Vec<i64>>,
    parameter: Var,
    /// Each of the circuit's squared lengths, as a polynomial in the parameter.
    lengths: Vec<(Var, Poly)>,
    ctx: &'a Context,
}

/// The polynomial at a node, on the line, and the cost of the tree up to there.
pub struct Probed {
    poly: Poly,
    pub cost: f64,
}

impl<'a> Line<'a> {
    pub fn new(circuit: &'a Graph, dimension: Dimension, ctx: &'a Context) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut place = || (0..dimension.axes()).map(|_| rng.i64(0..199)).collect();
        let places = circuit.vertices().iter().map(|&vertex| (vertex, place())).collect();
        let mut line = Self { circuit, places, parameter: Var::symbol("t"), lengths: Vec::new(), ctx };
        for var in circuit.edges().iter().map(|&edge| cayley::variable(edge)) {
            let terms = [(vec![0], line.start(&var)), (vec![1], rng.i64(1..10_000).into())];
            line.lengths.push((var, Poly::from_terms(std::slice::from_ref(&line.parameter), terms)));
        }
        line
    }

    /// The value of `var` at the point set.
    fn start(&self, var: &Var) -> BigInt {
        let Some((a, b)) = cayley::edge(var).map(|edge| edge.ends()) else { return 0.into() };
        self.places[&a].iter().zip(&self.places[&b]).map(|(p, q)| (p - q).pow(2)).sum::<i64>().into()
    }

    /// Runs `tree`, which eliminates no edge of the circuit, unless it degenerates somewhere or costs more than
    /// `budget`.
    pub fn run(&self, tree: &Tree, budget: f64) -> Result<Option<Probed>> {
        let ctx = self.ctx;
        let (left, right, var) = match tree.shape() {
            Shape::Leaf { poly, .. } => {
                return Ok(Some(Probed { poly: poly.substitute(&self.lengths, ctx)?, cost: 0.0 }));
            }
            Shape::Resultant { left, right, edge } => (left, right, cayley::variable(*edge)),
        };
        let usable =
            |side: &Tree| Result::<_>::Ok(self.run(side, budget)?.filter(|probed| probed.poly.degree_in(&var) > 0));
        let (Some(f), Some(g)) = (usable(left)?, usable(right)?) else { return Ok(None) };
        let size = |degree: u64, tree: &Tree| log_monomials(degree as f64, tree.graph().edges().len()).exp();
        // Work is counted in the monomials that a degree allows on the node's edges.
        let below = f.cost + g.cost + OPERAND * (size(f.poly.degree(), left) + size(g.poly.degree(), right));
        if below > budget {
            return Ok(None);
        }
        let Some((member, others)) = self.only_member(&Lazy::resultant(f.poly, g.poly, var).expand(ctx)?)? else {
            return Ok(None);
        };
        let (degree, rival) =
            if tree.graph() == self.circuit { at_root(others) } else { (member.base.degree(), others[0]) };
        // Division builds only a simple factor that is larger than the others.
        let needs_lifting = member.exponent > 1 || rival >= degree;
        let cost = below + size(degree, tree) * if needs_lifting { LIFTING } else { 1.0 };
        Ok((cost <= budget).then_some(Probed { poly: member.base, cost }))
    }

    /// The factor of `resultant` that vanishes at the point set, if just one does, and the two greatest degrees of the
    /// others.
    fn only_member(&self, resultant: &Poly) -> Result<Option<(Power<Poly>, [u64; 2])>> {
        let (mut members, mut others) = (Vec::new(), vec![0, 0]);
        for factor in factor(resultant, self.ctx)? {
            let start: Vec<_> =
                factor.base.vars().iter().map(|var| (var.clone(), Poly::integer(self.start(var)))).collect();
            if factor.base.substitute(&start, self.ctx)?.is_zero() {
                members.push(factor);
            } else {
                others.push(factor.base.degree());
            }
        }
        others.sort_unstable_by(|a, b| b.cmp(a));
        Ok(members.pop().filter(|_| members.is_empty()).map(|member| (member, [others[0], others[1]])))
    }
}

/// The degrees of the circuit polynomial and of its largest rival, from the two largest factors that do not vanish.
///
/// At the root the parameter is the only variable, so the member splits into the parameter and a cofactor of one degree
/// less. Of two factors of like size, the cofactor is taken to be the lesser, which errs towards a higher cost.
fn at_root([largest, second]: [u64; 2]) -> (u64, u64) {
    if 2 * second > largest { (second + 1, largest) } else { (largest + 1, second) }
}
