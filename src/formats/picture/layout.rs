//! Places for the vertices of a graph, the same on every run.
//!
//! Each automorphism that can be a rotation or a reflection of the plane gives a family of symmetric drawings, in which
//! one vertex of each orbit is free. Simulated annealing searches each family, and the drawings with no symmetry, for
//! the least [`quality::cost`]. Graphs too large for that keep their [`stress`] layout.

use rustc_hash::FxHashSet;

use super::geometry::Point;
use super::{quality, stress};
use crate::base::{Context, Result};
use crate::graph::Graph;

const MAX_ANNEALED_VERTICES: usize = 30;
const MAX_ANNEALED_EDGES: usize = 120;
/// How many automorphisms are looked at, and how many families are searched.
const MAX_AUTOMORPHISMS: usize = 400;
const MAX_FAMILIES: usize = 8;
const STEPS_PER_ORBIT: usize = 220;
const RESTARTS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symmetry {
    /// Of this order, which is 1 for no symmetry.
    Rotation(usize),
    /// In the vertical axis.
    Reflection,
}

/// The drawings that show one automorphism as a symmetry.
struct Family {
    symmetry: Symmetry,
    orbits: Vec<Vec<usize>>,
}

/// A point of the unit disc for each vertex.
pub fn points(graph: &Graph, ctx: &Context) -> Result<Vec<Point>> {
    let (n, edges): (_, Vec<_>) = (graph.vertices().len(), graph.indexed_edges().collect());
    let mut rng = fastrand::Rng::with_seed(0);
    let mut best = normalized(stress::points(n, &edges, &mut rng, ctx)?);
    if !(3..=MAX_ANNEALED_VERTICES).contains(&n) || edges.len() > MAX_ANNEALED_EDGES {
        return Ok(levelled(best, &edges));
    }
    let (natural, mut least, mut is_symmetric) = (best.clone(), f64::INFINITY, false);
    for family in families(graph, ctx)? {
        for restart in 0..RESTARTS {
            let is_natural = restart == 0 && family.symmetry == Symmetry::Rotation(1);
            let mut points = natural.clone();
            if !is_natural {
                family.orbits.iter().for_each(|orbit| family.place(orbit, anywhere(&mut rng), &mut points));
            }
            let cost = family.anneal(&mut points, &edges, if is_natural { 0.02 } else { 0.25 }, &mut rng, ctx)?
                * family.handicap();
            if cost < least {
                is_symmetric = family.symmetry != Symmetry::Rotation(1);
                let points = normalized(points);
                (least, best) =
                    (cost, if family.symmetry == Symmetry::Reflection { points } else { levelled(points, &edges) });
            }
        }
    }
    Ok(if is_symmetric { best } else { aligned(best) })
}

impl Family {
    /// The factor on the cost, by which symmetry is worth a few crossings.
    fn handicap(&self) -> f64 {
        match self.symmetry {
            Symmetry::Rotation(1) => 1.0,
            Symmetry::Rotation(2) => 0.92,
            Symmetry::Reflection => 0.86,
            Symmetry::Rotation(_) => 0.8,
        }
    }

    /// Puts the first vertex of `orbit` as near `at` as the symmetry allows, and the others at its images.
    fn place(&self, orbit: &[usize], at: Point, points: &mut [Point]) {
        match (self.symmetry, orbit) {
            (Symmetry::Reflection, &[fixed]) => points[fixed] = Point::new(0.0, at.y),
            (Symmetry::Reflection, _) => (points[orbit[0]], points[orbit[1]]) = (at, Point::new(-at.x, at.y)),
            (Symmetry::Rotation(2..), &[fixed]) => points[fixed] = Point::default(),
            (Symmetry::Rotation(order), _) => {
                for (step, &vertex) in orbit.iter().enumerate() {
                    points[vertex] = at.turned(Point::on_circle(step as f64 / order as f64));
                }
            }
        }
    }

    /// Improves `points` from the given temperature down, and gives their cost.
    fn anneal(
        &self,
        points: &mut [Point],
        edges: &[[usize; 2]],
        heat: f64,
        rng: &mut fastrand::Rng,
        ctx: &Context,
    ) -> Result<f64> {
        let (steps, mut cost) = (STEPS_PER_ORBIT * self.orbits.len(), quality::cost(points, edges));
        for step in 0..steps {
            ctx.check()?;
            let left = 1.0 - step as f64 / steps as f64;
            let orbit = &self.orbits[step % self.orbits.len()];
            let old = points[orbit[0]];
            let new =
                if rng.f64() < 0.4 * left { anywhere(rng) } else { old + anywhere(rng) * (0.5 * left * left + 0.01) };
            self.place(orbit, new * new.length().max(1.0).recip(), points);
            let other = quality::cost(points, edges);
            if other < cost + heat * left.powi(4) * rng.f64() {
                cost = other;
            } else {
                self.place(orbit, old, points);
            }
        }
        Ok(cost)
    }
}

/// The family with no symmetry, and one for each kind of automorphism.
fn families(graph: &Graph, ctx: &Context) -> Result<Vec<Family>> {
    let vertices = graph.vertices();
    let index = |vertex| vertices.partition_point(|&other| other < vertex);
    let generators = graph.canonical(ctx)?.automorphisms;
    let generators: Vec<Vec<usize>> =
        generators.iter().map(|map| vertices.iter().map(|&v| index(map.apply(v))).collect()).collect();
    let (mut element, mut rng): (Vec<usize>, _) = ((0..vertices.len()).collect(), fastrand::Rng::with_seed(0));
    let (mut families, mut kinds) = (Vec::new(), FxHashSet::default());
    for _ in 0..MAX_AUTOMORPHISMS {
        let orbits = orbits(&element);
        let order = orbits.iter().map(Vec::len).max().unwrap_or(1);
        let fixed = orbits.iter().filter(|orbit| orbit.len() == 1).count();
        let is_rotation =
            order == 1 || fixed <= 1 && orbits.iter().all(|orbit| orbit.len() == 1 || orbit.len() == order);
        let inside_orbits = graph.indexed_edges().filter(|&[a, b]| element[a] == b || element[b] == a).count();
        for (symmetry, fits) in [(Symmetry::Rotation(order), is_rotation), (Symmetry::Reflection, order == 2)] {
            if fits && kinds.insert((symmetry, fixed, inside_orbits)) {
                families.push(Family { symmetry, orbits: orbits.clone() });
            }
        }
        // A random walk through the group, which may be far too large to list.
        let Some(generator) = rng.choice(&generators) else { break };
        if rng.bool() {
            element = element.iter().map(|&image| generator[image]).collect();
        }
    }
    families[1..].sort_by_key(|family| family.orbits.len());
    families.truncate(MAX_FAMILIES);
    Ok(families)
}

/// The cycles of a permutation.
fn orbits(image: &[usize]) -> Vec<Vec<usize>> {
    let cycle = |first: usize| {
        std::iter::successors(Some(first), |&at| Some(image[at]).filter(|&next| next != first)).collect()
    };
    (0..image.len()).map(cycle).filter(|cycle: &Vec<usize>| cycle.iter().min() == cycle.first()).collect()
}

fn anywhere(rng: &mut fastrand::Rng) -> Point {
    Point::on_circle(rng.f64()) * rng.f64().sqrt()
}

fn normalized(points: Vec<Point>) -> Vec<Point> {
    let radius = points.iter().map(|point| point.length()).fold(1e-9, f64::max);
    points.into_iter().map(|point| point * radius.recip()).collect()
}

/// The drawing turned so that it rests on an edge: of those nearest the rim, the longest.
fn levelled(points: Vec<Point>, edges: &[[usize; 2]]) -> Vec<Point> {
    let downwards = |&[a, b]: &[usize; 2]| {
        let along = points[b] - points[a];
        let normal = Point::new(along.y, -along.x) * (along.length() + 1e-12).recip();
        let height = |point: Point| point.x * normal.x + point.y * normal.y;
        let sign = height(points[a]).signum();
        let beyond = points.iter().map(|&point| sign * height(point - points[a])).fold(0.0, f64::max);
        (along.length() - 10.0 * beyond, normal * sign)
    };
    let Some((_, down)) = edges.iter().map(downwards).max_by(|a, b| a.0.total_cmp(&b.0)) else { return points };
    points.iter().map(|point| point.turned(Point::new(down.x, -down.y))).collect()
}

/// The drawing with vertices that are nearly in a row or a column put exactly so.
fn aligned(mut points: Vec<Point>) -> Vec<Point> {
    let tolerance = 0.1 / (points.len() as f64).sqrt();
    for vertex in 0..points.len() {
        let snap = |axis: fn(&Point) -> f64| {
            let own = axis(&points[vertex]);
            points[..vertex].iter().map(axis).find(|other| (other - own).abs() < tolerance).unwrap_or(own)
        };
        points[vertex] = Point::new(snap(|point| point.x), snap(|point| point.y));
    }
    points
}
