//! The equations of a minimally rigid core for path tracking, and all their solutions at random lengths.
//!
//! The base lies at height zero, with coordinates that are parameters. A free vertex has the pair u = x + iz and
//! w = x − iz for its first coordinate and its height, and each other coordinate twice. Then, as in the plane,
//! exchanging the two of each pair reflects a solution, and it is real when that is the same as conjugating it.

use num_complex::Complex64;

use super::order::Core;
use crate::base::{Context, EngineError, Result};
use crate::cache::{Cache, Record};
use crate::distance::solve;
use crate::graph::{Edge, Vertex};
use crate::numeric::{Quadrics, Start, Term, Variable, random_point};

/// Up to this many unknown coordinates, a Gröbner basis counts the solutions sooner than a trace test does.
const COUNTED_UNKNOWNS: usize = 15;
/// The most unknown coordinates. Those are 12 vertices in space.
const MAX_UNKNOWNS: usize = 27;
/// How many times a trace test is begun.
const ATTEMPTS: u64 = 3;

/// The parameters are the coordinates of the pins, and then the lengths of the bars.
pub struct Equations {
    pub core: Core,
    /// The vertices outside the base, and the edges that meet them.
    free: Vec<Vertex>,
    pub bars: Vec<Edge>,
    pub system: Quadrics,
}

/// The complex realizations of a minimally rigid `core` at general lengths, up to congruence.
pub fn count(core: &Core, cache: &Cache, ctx: &Context) -> Result<usize> {
    if core.unknowns() <= COUNTED_UNKNOWNS {
        return solve::general_count(&core.graph, core.dimension(), ctx);
    }
    Ok(Equations::new(core.clone()).start(cache, ctx)?.solutions.len())
}

impl Equations {
    pub fn new(core: Core) -> Self {
        let is_free = |vertex: &Vertex| !core.base.contains(vertex);
        let free = Vec::from_iter(core.graph.vertices().iter().copied().filter(is_free));
        let bars =
            Vec::from_iter(core.graph.edges().iter().copied().filter(|edge| free.iter().any(|&end| edge.meets(end))));
        let (flat, system) = (core.base.len() - 1, Quadrics { equations: Vec::new(), parameters: 0, has_mirror: true });
        let mut this = Self { core, free, bars, system };
        let (pinned, term) = (flat * (flat + 1), |factors, is_negative| Term { factors, is_negative });
        for (at, bar) in this.bars.iter().enumerate() {
            let mut terms = vec![term([Variable::Parameter(pinned + at), Variable::One], true)];
            for axis in 0..flat {
                let [[a, c], [b, d]] = <[_; 2]>::from(bar.ends()).map(|end| this.pair(end, axis));
                terms.extend([term([a, c], false), term([a, d], true), term([b, c], true), term([b, d], false)]);
            }
            this.system.equations.push(terms);
        }
        for (&vertex, axis) in this.free.iter().flat_map(|vertex| (1..flat).map(move |axis| (vertex, axis))) {
            let [own, copy] = this.pair(vertex, axis).map(|variable| [variable, Variable::One]);
            this.system.equations.push(vec![term(own, false), term(copy, true)]);
        }
        this.system.parameters = pinned + this.bars.len();
        this
    }

    /// The number of axes of the base.
    pub fn flat(&self) -> usize {
        self.core.base.len() - 1
    }

    /// The two variables of `vertex` for one of those axes.
    pub fn pair(&self, vertex: Vertex, axis: usize) -> [Variable; 2] {
        match (self.free.binary_search(&vertex), self.core.base.binary_search(&vertex)) {
            (Ok(at), _) => [0, 1].map(|side| Variable::Unknown(2 * (at * self.flat() + axis) + side)),
            (_, Ok(at) | Err(at)) => [Variable::Parameter(at * self.flat() + axis); 2],
        }
    }

    /// All solutions at some random parameters. They are the same on every run, and are kept in memory.
    pub fn start(&self, cache: &Cache, ctx: &Context) -> Result<Start> {
        let (core, system, axes) = (&self.core, &self.system, self.core.base.len());
        if core.unknowns() > MAX_UNKNOWNS {
            let (vertices, place) = (core.graph.vertices().len(), core.dimension().place());
            let what = format!("a rigid part of {vertices} vertices {place} that has no smaller one to build on");
            return Err(EngineError::limit(what, format!("{} vertices", axes + MAX_UNKNOWNS / axes)));
        }
        let record = Record::new("start of a core", format!("{:?}", system.equations).as_bytes());
        if let Some(bytes) = cache.fetch(&record, ctx) {
            return Ok(Start::from_bytes(&bytes, system));
        }
        let count = (core.unknowns() <= COUNTED_UNKNOWNS).then(|| count(core, cache, ctx)).transpose()?;
        let attempt = |seed| {
            let rng = &mut fastrand::Rng::with_seed(seed);
            match (self.one_solution(rng), count) {
                (one, Some(count)) => one.completed(system, count, rng, ctx),
                (one, None) => one.traced(system, rng, ctx),
            }
        };
        let is_lost = |found: &Result<Start>| matches!(found, Err(EngineError::Unverified { .. }));
        let start = (1..ATTEMPTS).map(attempt).find(|found| !is_lost(found)).unwrap_or_else(|| attempt(ATTEMPTS))?;
        cache.keep(&record, start.to_bytes(), false, ctx);
        Ok(start)
    }

    fn one_solution(&self, rng: &mut fastrand::Rng) -> Start {
        let mut draw = |count: usize| Vec::from_iter((0..count).map(|_| random_point(rng)));
        let (mut unknowns, mut parameters) = (draw(self.system.unknowns()), draw(self.system.parameters));
        for point in unknowns.chunks_mut(2 * self.flat()) {
            point[2..].chunks_mut(2).for_each(|pair| pair[1] = pair[0]);
        }
        // The lengths are those that make the random point a solution.
        for (at, terms) in (parameters.len() - self.bars.len()..).zip(&self.system.equations[..self.bars.len()]) {
            let value = |term: &Term| {
                let [a, b] = term.factors.map(|factor| *factor.pick(&Complex64::ONE, &unknowns, &parameters));
                if term.is_negative { -a * b } else { a * b }
            };
            parameters[at] = terms[1..].iter().map(value).sum();
        }
        Start { parameters, solutions: vec![unknowns] }
    }
}
