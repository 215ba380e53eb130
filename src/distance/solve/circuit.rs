//! A circuit polynomial P with all lengths but one put in, and its degrees.
//!
//! For generic lengths, the roots are the values of the unknown over the realizations of the circuit less that edge.
//! Each value is taken 2^b times, where b is the number of 2-separations, since either side of one may be reflected
//! (Jackson, Jordán and Szabadka, 2006). Outside the plane no formula gives these numbers, so they are read from
//! solutions at random lengths, and a flexible circuit is braced by further edges of random length, which P does not
//! depend on.
//!
//! Whenever given lengths have the generic number of realizations, counted with multiplicity, none has escaped to
//! infinity, and the characteristic polynomial of the unknown is still that power of P. All other lengths are
//! approached along a line.

use super::eliminant::is_free;
use super::equations::{Equations, Memo, Solution, Sought, residues};
use super::frame::Frame;
use super::limits::{ensure_few_vertices, ensure_small_core, solvable, unpinned};
use super::line::Line;
use super::multimodular::{ATTEMPTS, Answer, Confirm, descending, lift};
use super::{Lengths, MAX_REALIZATIONS, graph_of};
use crate::base::{Context, EngineError, Result, workers};
use crate::graph::{Edge, Graph};
use crate::groebner::Basis;
use crate::modular::{Field, Lanes, UniPoly};
use crate::rigidity::{Dimension, circuit_degree, realizations};
use crate::univariate::IntPoly;

/// The solutions at random lengths, modulo as many primes, that must agree.
const WITNESSES: usize = 2;

/// What `measure` makes of the Gröbner basis of `equations` at random lengths of the `edges`.
fn at_general_lengths<T: Send + PartialEq>(
    equations: &Equations,
    edges: usize,
    measure: &(dyn Fn(Basis) -> Result<T> + Sync),
    ctx: &Context,
) -> Result<T> {
    ctx.phase("solving at random lengths", 0);
    for _ in 0..ATTEMPTS {
        let mut found = workers::map(WITNESSES, &|_| {
            let (mut rng, field) = (ctx.generator(), Field::random(&mut ctx.generator()));
            let lengths: Vec<u64> = (0..edges).map(|_| field.sample(&mut rng)).collect();
            let basis = equations.basis_once(&lengths, Lanes::new(field, ctx), ctx)?;
            basis.is_finite().then(|| measure(basis)).transpose()
        })?;
        found.dedup();
        if let (Some(Some(agreed)), []) = (found.pop(), &found[..]) {
            return Ok(agreed);
        }
    }
    Err(EngineError::Unverified { what: "the number of realizations" })
}

/// The complex realizations of a minimally rigid `graph` at general lengths, up to congruence, by a Gröbner basis.
pub fn general_count(graph: &Graph, dimension: Dimension, ctx: &Context) -> Result<usize> {
    ensure_small_core(graph, dimension)?;
    let frame = Frame::new(graph.clone(), dimension, None)?.ok_or_else(|| unpinned(dimension))?;
    let equations = Equations::new(&frame, &Sought::Form(Vec::new()), &[]);
    at_general_lengths(&equations, graph.edges().len(), &|basis| Ok(basis.staircase(usize::MAX, ctx)?.len()), ctx)
}

/// The degree of the polynomial of `circuit` in the variable of `edge`.
pub fn degree_in(circuit: &Graph, edge: Edge, dimension: Dimension, ctx: &Context) -> Result<u64> {
    if !circuit.contains(edge) {
        return Ok(0);
    } else if dimension != Dimension::PLANE {
        return Ok(Unknown::general(&circuit.without(edge), edge, dimension, ctx)?.degree as u64);
    }
    realizations(&circuit.without(edge), circuit.separations(ctx)?, ctx)
}

/// The total degree of the polynomial of `circuit`.
pub fn total_degree(circuit: &Graph, dimension: Dimension, ctx: &Context) -> Result<u64> {
    if dimension == Dimension::PLANE {
        circuit_degree(circuit, ctx)
    } else {
        total_degree_on_lines(circuit, dimension, ctx)
    }
}

/// The same from solutions along random lines of lengths.
pub(super) fn total_degree_on_lines(circuit: &Graph, dimension: Dimension, ctx: &Context) -> Result<u64> {
    ensure_few_vertices(circuit, dimension)?;
    // Without an edge between vertices of low degree, there tend to be the fewest realizations.
    let neighbours = circuit.neighbours();
    let degrees = circuit.indexed_edges().map(|[a, b]| neighbours[a].len() * neighbours[b].len());
    let Some((_, &edge)) = degrees.zip(circuit.edges()).min() else { return Ok(0) };
    let unknown = Unknown::general(&circuit.without(edge), edge, dimension, ctx)?;
    Ok((unknown.degree + unknown.leading_degree(ctx)?) as u64)
}

/// The polynomial of the circuit that `edge` closes, with the `lengths` of all its other edges put in, made primitive.
/// There is none if it vanishes identically.
pub fn circuit_at(lengths: &Lengths, edge: Edge, dimension: Dimension, ctx: &Context) -> Result<Option<IntPoly>> {
    let graph = graph_of(lengths);
    if let Some(unknown) = Unknown::new(&graph, edge, dimension, Some(lengths), ctx)? {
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
    if is_free(lengths, edge, dimension, ctx)? == Some(true) {
        return Ok(None);
    }
    let unknown = Unknown::general(&graph, edge, dimension, ctx)?;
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
pub(super) struct Unknown {
    equations: Equations,
    /// The number of those others.
    edges: usize,
    /// The positions of the braces among all edges of the equations, ascending.
    braces: Vec<usize>,
    /// The generic number of realizations of the other edges.
    count: usize,
    /// The degree of P in this edge.
    pub degree: usize,
}

impl Unknown {
    /// The `edge` that makes `graph` a circuit, unless nothing can be pinned at these `lengths`.
    fn new(
        graph: &Graph,
        edge: Edge,
        dimension: Dimension,
        lengths: Option<&Lengths>,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        ensure_few_vertices(graph, dimension)?;
        let braced = dimension.braced(graph, ctx)?;
        ensure_small_core(&braced, dimension)?;
        let known = (dimension == Dimension::PLANE).then(|| solvable(graph, ctx)).transpose()?;
        let Some(frame) = Frame::new(braced, dimension, lengths)? else { return Ok(None) };
        let (equations, all) = (Equations::new(&frame, &Sought::Distance(edge), &[]), frame.graph.edges());
        let measure = |basis: Basis| {
            let (algebra, _) = basis.into_algebra(MAX_REALIZATIONS, ctx)?;
            Ok([algebra.dimension(), algebra.minimal_polynomial(algebra.dimension(), ctx)?.degree().unwrap_or(0)])
        };
        let [count, degree] = match known {
            Some(count) => [count, count >> graph.union(&Graph::from_edges([edge])).separations(ctx)?],
            None => at_general_lengths(&equations, all.len(), &measure, ctx)?,
        };
        let braces = (0..all.len()).filter(|&at| !graph.contains(all[at])).collect();
        Ok(Some(Self { equations, edges: graph.edges().len(), braces, count, degree }))
    }

    /// The same at general lengths.
    pub fn general(graph: &Graph, edge: Edge, dimension: Dimension, ctx: &Context) -> Result<Self> {
        Self::new(graph, edge, dimension, None, ctx)?.ok_or_else(|| unpinned(dimension))
    }

    /// P at `lengths`, made monic, if they have the generic number of realizations.
    fn monic(&self, lengths: &[u64], memo: &Memo, lanes: Lanes, ctx: &Context) -> Result<Option<UniPoly>> {
        let mut lengths = lengths.to_vec();
        self.braces.iter().for_each(|&at| lengths.insert(at, lanes.field().sample(&mut ctx.generator())));
        let algebra = match self.equations.solve(&lengths, memo, lanes, ctx)? {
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
        let mut rng = ctx.generator();
        let direction = Vec::from_iter(start.iter().map(|_| lanes.field().sample(&mut rng)));
        self.follow_along([start, &direction], poles, memo, lanes, ctx)
    }

    /// P on the `line` with a start and a direction.
    pub fn follow_along(
        &self,
        line: [&[u64]; 2],
        poles: usize,
        memo: &Memo,
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Option<Line>> {
        Line::follow(&|lengths| self.monic(lengths, memo, lanes, ctx), line, self.degree, poles, lanes.field(), ctx)
    }

    /// The total degree of P's leading coefficient. A random line can only show too little, so this is the most of
    /// several.
    pub fn leading_degree(&self, ctx: &Context) -> Result<usize> {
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
