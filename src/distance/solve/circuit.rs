//! A circuit polynomial P with all lengths but one put in, and its degrees.
//!
//! For generic lengths, the roots are the values of the unknown over the realizations of the circuit less that edge.
//! Each value is taken 2^b times, where b is the number of 2-separations, since either side of one may be reflected
//! (Jackson, Jordán and Szabadka, 2006). Whenever given lengths have the generic number of realizations, counted with
//! multiplicity, none has escaped to infinity, and the characteristic polynomial of the unknown is still that power of
//! P. All other lengths are approached along a line.

use super::eliminant::is_free;
use super::equations::{Equations, Frame, Memo, Solution, Sought, nonzero, residues};
use super::limits::{ensure_few_vertices, solvable};
use super::line::Line;
use super::multimodular::{ATTEMPTS, Answer, Confirm, descending, lift};
use super::{Lengths, graph_of};
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph};
use crate::modular::{Field, Lanes, UniPoly};
use crate::rigidity::realizations;
use crate::univariate::IntPoly;

/// The degree of the polynomial of `circuit` in the variable of `edge`.
pub fn degree_in(circuit: &Graph, edge: Edge, ctx: &Context) -> Result<u64> {
    if !circuit.contains(edge) {
        return Ok(0);
    }
    realizations(&circuit.without(edge), circuit.separations(ctx)?, ctx)
}

/// The total degree of the polynomial of `circuit`.
pub fn total_degree(circuit: &Graph, ctx: &Context) -> Result<u64> {
    ensure_few_vertices(circuit)?;
    let (mut best, mut refusal) = (None, None);
    for &edge in circuit.edges() {
        match solvable(&circuit.without(edge), ctx) {
            Ok(count) if best.is_none_or(|(least, _)| count < least) => best = Some((count, edge)),
            Ok(_) => {}
            Err(error @ EngineError::Limit { .. }) => refusal = Some(error),
            Err(error) => return Err(error),
        }
    }
    let Some((_, edge)) = best else { return refusal.map_or(Ok(0), Err) };
    let graph = circuit.without(edge);
    let Some(unknown) = Unknown::new(&graph, edge, graph.edges(), ctx)? else { return Ok(0) };
    Ok((unknown.degree + unknown.leading_degree(ctx)?) as u64)
}

/// The polynomial of the circuit that `edge` closes, with the `lengths` of all its other edges put in, made primitive.
/// There is none if it vanishes identically.
pub fn circuit_at(lengths: &Lengths, edge: Edge, ctx: &Context) -> Result<Option<IntPoly>> {
    let graph = graph_of(lengths);
    if let Some(unknown) = Unknown::new(&graph, edge, &nonzero(lengths), ctx)? {
        let direct = |lanes: Lanes, memo: &Memo| {
            let Some(lengths) = residues(lengths, lanes.field()) else { return Ok(None) };
            let is_first = memo.get().is_none();
            let poly = unknown.monic(&lengths, memo, lanes, ctx)?;
            Ok(poly.map(|poly| Answer::of(&poly, lanes.field())).or(is_first.then_some(Answer::Unsuited)))
        };
        if let Answer::Numbers(coefficients) = lift(&direct, Confirm::ByTrace, ctx)? {
            return Ok(Some(descending(&coefficients)));
        }
    }
    if is_free(lengths, edge, ctx)? {
        return Ok(None);
    }
    let Some(unknown) = Unknown::new(&graph, edge, graph.edges(), ctx)? else { return Ok(None) };
    let poles = unknown.leading_degree(ctx)?;
    let limit = |lanes: Lanes, memo: &Memo| {
        let Some(start) = residues(lengths, lanes.field()) else { return Ok(None) };
        let line = unknown.follow(&start, poles, memo, lanes, ctx)?;
        Ok(line
            .map(|line| if line.poles < poles { Answer::Infinite } else { Answer::of(&line.at_start, lanes.field()) }))
    };
    Ok(match lift(&limit, Confirm::ByTrace, ctx)? {
        Answer::Numbers(coefficients) => Some(descending(&coefficients)),
        _ => None,
    })
}

/// One edge of a circuit, as a function of the others.
struct Unknown {
    equations: Equations,
    edges: usize,
    /// The generic number of realizations of the other edges.
    count: usize,
    /// The degree of P in this edge.
    degree: usize,
}

impl Unknown {
    /// The `edge` that makes `graph` a circuit, unless there are no `bases` to pin.
    fn new(graph: &Graph, edge: Edge, bases: &[Edge], ctx: &Context) -> Result<Option<Self>> {
        let count = solvable(graph, ctx)?;
        let degree = count >> graph.union(&Graph::from_edges([edge])).separations(ctx)?;
        let equations =
            Frame::new(graph.clone(), bases)?.map(|frame| Equations::new(&frame, &Sought::Distance(edge), &[]));
        Ok(equations.map(|equations| Self { equations, edges: graph.edges().len(), count, degree }))
    }

    /// P at `lengths`, made monic, if they have the generic number of realizations.
    fn monic(&self, lengths: &[u64], memo: &Memo, lanes: Lanes, ctx: &Context) -> Result<Option<UniPoly>> {
        let algebra = match self.equations.solve(lengths, memo, lanes, ctx)? {
            Solution::Finite(algebra) if algebra.dimension() == self.count => algebra,
            _ => return Ok(None),
        };
        let divisor = algebra.minimal_polynomial(self.degree, ctx)?;
        if divisor.degree() == Some(self.degree) {
            return Ok(Some(divisor));
        }
        Ok(algebra.characteristic_polynomial(ctx)?.root(self.count / self.degree, lanes.field()))
    }

    fn follow(&self, start: &[u64], poles: usize, memo: &Memo, lanes: Lanes, ctx: &Context) -> Result<Option<Line>> {
        Line::follow(&|lengths| self.monic(lengths, memo, lanes, ctx), start, self.degree, poles, lanes.field(), ctx)
    }

    /// The total degree of P's leading coefficient. A random line can only show too little, so this is the most of several.
    fn leading_degree(&self, ctx: &Context) -> Result<usize> {
        ctx.phase("finding the total degree", 0);
        let (mut rng, mut memo, mut most, mut rounds) = (ctx.generator(), Memo::new(), 0, 0);
        for _ in 0..ATTEMPTS {
            let field = Field::random(&mut rng);
            let start: Vec<u64> = (0..self.edges).map(|_| field.sample(&mut rng)).collect();
            let Some(line) = self.follow(&start, most, &memo, Lanes::new(field, ctx), ctx)? else {
                memo = Memo::new();
                continue;
            };
            (most, rounds) = (most.max(line.poles), rounds + 1);
            if rounds >= Field::rounds((most as f64).powi(2), 0.0) {
                return Ok(most);
            }
        }
        Err(EngineError::Unverified { what: "the total degree" })
    }
}
