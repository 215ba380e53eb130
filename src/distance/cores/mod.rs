//! The realizations of a core, by following paths from its start solutions.
//!
//! With u = x + iy and w = x − iy, the vector between a link's first two pins is a pair (uₖ, wₖ) whose product is its
//! squared length, and each further pin is at a fixed multiple of that vector. Around each loop of links these add up
//! to zero, linearly in the u and in the w. The first link lies from (0, 0) to (1, 0).
//!
//! For general shapes and lengths the number of solutions is known, from the count of realizations. If that many simple
//! solutions are found for the given ones, there is no other: all solutions for all parameters form an irreducible
//! variety, so near any further one there would be one too many for some general parameters.

mod equations;
mod modular;
mod stored;

use num_bigint::BigUint;
use num_complex::Complex64;

use super::construction::{Link, Part, fan, joints};
use super::geometry::{Arithmetic, Point, Shape};
use crate::base::{Context, EngineError, Result};
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::numeric::{self, Ball, Effort, Homotopy, Refined, Start, random_point};
use crate::rigidity::{MAX_CORE, realization_count};
use equations::Equations;
pub use modular::{Solutions, solutions_modulo_primes};

/// Below this many paths, the work is over before a bar could show it.
const MANY_PATHS: usize = 200;

/// A core in canonical order, so that all cores of one kind have the same equations.
pub struct Core {
    pub links: Vec<Link>,
    pub joints: Vec<Vertex>,
    /// The pins of each link, by their positions among the joints.
    pattern: Vec<Vec<usize>>,
    pub equations: Equations,
}

/// How many complex realizations `links` have at general lengths and shapes, counting mirror images apart.
pub fn count(links: &[Link], ctx: &Context) -> Result<BigUint> {
    let graph = Graph::from_edges(links.iter().flat_map(|link| fan(&link.pins)));
    // In the graph, each pin after the second may be on either side of its link.
    Ok((realization_count(&graph, ctx)? << 1) >> links.iter().map(|link| link.pins.len() - 2).sum::<usize>())
}

impl Core {
    pub fn new(links: &[Link], ctx: &Context) -> Result<Self> {
        let mut joints = joints(links);
        if joints.len() > MAX_CORE {
            let what = format!("a rigid part of {} vertices that has no smaller one to build on", joints.len());
            return Err(EngineError::limit(what, format!("{MAX_CORE} vertices")));
        }
        // In one graph, each link is joined to its pins and to a hub, which alone has a leaf.
        let (hub, leaf, first_link) = (1, 2, 3 + joints.len() as u32);
        let sorted = joints.clone();
        let node = |joint: &Vertex| 3 + sorted.partition_point(|other| other < joint) as u32;
        let ties = links
            .iter()
            .zip(first_link..)
            .flat_map(|(link, at)| link.pins.iter().map(node).chain([hub]).map(move |end| (end, at)));
        let incidences = Graph::from_edges(ties.chain([(hub, leaf)]).flat_map(|(a, b)| Edge::new(a, b)));
        let labelling = incidences.canonical(ctx)?.labelling;
        let rank = |joint: &Vertex| labelling.apply(node(joint).into());
        let mut ranked: Vec<_> = links.iter().cloned().zip(first_link..).collect();
        ranked.sort_by_key(|(_, at)| labelling.apply((*at).into()));
        let mut links: Vec<Link> = ranked.into_iter().map(|(link, _)| link).collect();
        links.iter_mut().for_each(|link| link.pins.sort_by_key(rank));
        joints.sort_by_key(rank);
        let position = |pin: &Vertex| joints.partition_point(|joint| rank(joint) < rank(pin));
        let pattern: Vec<Vec<usize>> = links.iter().map(|link| link.pins.iter().map(position).collect()).collect();
        Ok(Self { equations: Equations::new(&pattern, joints.len()), links, joints, pattern })
    }

    /// The numbers that the core depends on, given the squared distance between each link's first two pins: the ratios
    /// of those to the first, and then the outline of each link.
    pub fn inputs<A: Arithmetic>(&self, bases: &[A::N], shapes: &[Shape<A::N>], arithmetic: &mut A) -> Vec<A::N> {
        let mut inputs: Vec<A::N> = bases[1..].iter().map(|base| arithmetic.over(base, &bases[0])).collect();
        for link in &self.links {
            if let Part::Body(body) = link.part {
                inputs.extend(arithmetic.outline(&shapes[body], &link.pins));
            }
        }
        inputs
    }

    /// For coordinates of the joints, numbers that are all zero exactly if they solve the core with these `inputs`.
    pub fn defects<A: Arithmetic>(&self, shape: &Shape<A::N>, inputs: &[A::N], arithmetic: &mut A) -> Vec<A::N> {
        let bases = self.links.iter().map(|link| arithmetic.squared_distance(shape, [link.pins[0], link.pins[1]]));
        let mut found: Vec<A::N> = bases.skip(1).collect();
        self.links.iter().for_each(|link| found.extend(arithmetic.outline(shape, &link.pins)));
        found.iter().zip(inputs).map(|(found, input)| arithmetic.minus(found, input)).collect()
    }

    /// The parameters of the equations: each point (x, y) of an outline becomes x + iy and x − iy.
    fn parameters(&self, inputs: &[Ball], bits: u64) -> Vec<Ball> {
        let (ratios, outlines) = inputs.split_at(self.links.len() - 1);
        let pairs = outlines.chunks(2).flat_map(|point| {
            let turned = point[1].clone().times_i();
            [point[0].add(&turned, bits), point[0].sub(&turned, bits)]
        });
        ratios.iter().cloned().chain(pairs).collect()
    }

    /// Whether only one of each solution and its mirror image is listed.
    pub fn has_mirror(&self) -> bool {
        self.equations.system.has_mirror
    }

    /// All solutions at some random parameters. They are the same on every run, and are kept in `cache`.
    pub fn start(&self, cache: &Cache, ctx: &Context) -> Result<Start> {
        let system = &self.equations.system;
        let paths = count(&self.links, ctx)? >> u8::from(self.has_mirror());
        let paths = usize::try_from(paths).expect("a core of few vertices has few realizations");
        if let Some(start) = stored::fetch(&self.pattern, system, paths, cache, ctx) {
            return Ok(start);
        }
        let mut rng = fastrand::Rng::with_seed(1);
        let mut points: Vec<[Complex64; 2]> =
            self.joints.iter().map(|_| [(); 2].map(|()| random_point(&mut rng))).collect();
        (points[self.pattern[0][0]], points[self.pattern[0][1]]) = ([Complex64::ZERO; 2], [Complex64::ONE; 2]);
        let start =
            equations::solution_at(&self.pattern, &points).completed(system, paths, &mut rng, &watched(paths, ctx))?;
        stored::store(&self.pattern, &start, cache, ctx);
        Ok(start)
    }

    /// The paths from `start` to the solutions for these `inputs`.
    pub fn paths<'a>(&'a self, start: &'a Start, inputs: &[Ball], ctx: &Context) -> Homotopy<'a> {
        let parameters = self.parameters(inputs, Effort::MOST.bits + 64);
        Homotopy::new(&self.equations.system, start, parameters, watched(start.solutions.len(), ctx))
    }

    /// The coordinates of the joints at a `solution`, to about `bits` bits.
    pub fn points(
        &self,
        solution: &mut Refined,
        inputs: &[Ball],
        bits: u64,
        ctx: &Context,
    ) -> Result<Vec<Point<Ball>>> {
        let parameters = self.parameters(inputs, bits + 64);
        let unknowns = solution.balls(&self.equations.system, &parameters, bits, ctx)?;
        let point = |sums: &[Vec<numeric::Term>; 2]| {
            let [u, w] = sums.each_ref().map(|terms| numeric::Term::sum(terms, &unknowns, &parameters, bits + 64, ctx));
            [u.add(&w, bits).shifted(-1), w.sub(&u, bits).times_i().shifted(-1)]
        };
        Ok(self.equations.positions.iter().map(point).collect())
    }
}

/// The context for work on so many `paths`.
fn watched(paths: usize, ctx: &Context) -> Context {
    if paths < MANY_PATHS { ctx.silent() } else { ctx.clone() }
}
