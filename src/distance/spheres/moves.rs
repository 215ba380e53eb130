//! The ways to take each step, given the points so far.

use num_bigint::Sign;
use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::metric::{Direction, Metric, Vector};
use super::order::Core;
use super::solution::Solution;
use super::{paths, roots};
use crate::base::Context;
use crate::cache::Cache;
use crate::distance::digits::number_of;
use crate::distance::error::{DistanceError, Result, VertexList};
use crate::distance::framework::Framework;
use crate::distance::lengths::restrict;
use crate::distance::solve::{self, Lengths, Realizations};
use crate::graph::{Edge, Graph, Vertex};
use crate::numeric::{Number, Reals};

/// One way to take a step.
pub struct Move {
    points: Vec<(Vertex, Vector)>,
    /// How many axes are open afterwards, and the squared unit of the last if it is new.
    pub open: usize,
    unit: Option<Number>,
    /// Whether the vertex could as well be at infinitely many other places.
    pub is_free: bool,
}

/// The points that a search has reached.
pub struct State<'a> {
    pub framework: &'a Framework,
    /// Those of the framework, and those between its anchors if they are rational.
    pub lengths: &'a Lengths,
    pub metric: Metric<'a>,
    pub points: FxHashMap<Vertex, Vector>,
    /// The vertices whose last move was free.
    pub free: FxHashSet<Vertex>,
    /// How many axes the points span, or all if there are anchors.
    pub open: usize,
    pub cache: &'a Cache,
    pub ctx: &'a Context,
}

/// The span of some pins.
struct Flat {
    origin: Vertex,
    spokes: Vec<Spoke>,
    /// The number 1/2.
    half: Number,
}

/// The part of the vector to a pin that is at right angles to the earlier spokes.
struct Spoke {
    pin: Vertex,
    /// The multiples of those that make up the rest.
    shares: Vec<Number>,
    /// Its squared length, which is not zero.
    norm: Number,
}

/// The way up from a flat.
struct Ascent {
    vector: Vector,
    /// How many axes are open afterwards, and the squared unit of the last if it is new.
    open: usize,
    unit: Option<Number>,
    /// The multiples of `vector` that give different placements.
    sides: Vec<Number>,
}

impl State<'_> {
    pub fn apply(&mut self, chosen: &Move) {
        for (vertex, point) in &chosen.points {
            self.points.insert(*vertex, point.clone());
            _ = if chosen.is_free { self.free.insert(*vertex) } else { self.free.remove(vertex) };
        }
        self.open = chosen.open;
        if let Some(unit) = chosen.unit {
            self.metric.units[chosen.open - 1] = unit;
        }
    }

    /// The move that opens no axis.
    fn level(&self, points: Vec<(Vertex, Vector)>) -> Move {
        Move { points, open: self.open, unit: None, is_free: false }
    }

    /// The way to the squared `height` above orthogonal `directions`. If those span all points so far, it opens an
    /// axis, and its two sides differ only if it is the last and mirror images are distinct.
    fn ascent(&mut self, directions: &[Direction], height: Number) -> Result<Ascent> {
        let (axes, both) = (self.metric.units.len(), vec![Reals::ONE, self.metric.reals.sub(Reals::ZERO, Reals::ONE)]);
        if directions.len() < self.open {
            let vector = self.metric.normal(directions, self.open, height)?;
            return Ok(Ascent { vector, open: self.open, unit: None, sides: both });
        }
        let has_sides = self.open + 1 == axes && !self.framework.is_up_to_reflection();
        let sides = if has_sides { both } else { vec![Reals::ONE] };
        Ok(Ascent { vector: self.metric.axis(self.open), open: self.open + 1, unit: Some(height), sides })
    }

    pub fn anchors(&mut self) -> Result<Move> {
        let (setting, mut directions) = (&self.framework.setting, Vec::new());
        let mut numbers = |point: &Vec<_>| point.iter().map(|it| number_of(it, &mut self.metric.reals)).collect();
        let points: Vec<(Vertex, Vector)> = setting.anchors.iter().map(|(&v, point)| (v, numbers(point))).collect();
        for (_, point) in &points {
            if directions.len() + 1 < point.len() {
                let offset = self.metric.offset(&points[0].1, point);
                self.metric.extend(&mut directions, &offset)?;
            }
        }
        if directions.len() + 1 < setting.dimension.axes() {
            return Err(DistanceError::FewAnchors(setting.dimension));
        }
        Ok(Move { open: setting.dimension.axes(), ..self.level(points) })
    }

    /// The squared distance of two points, as a given length if it is one.
    fn span(&mut self, a: Vertex, b: Vertex) -> Number {
        match Edge::new(a, b).map(|edge| self.lengths.get(&edge)) {
            Err(_) => Reals::ZERO,
            Ok(Some(length)) => self.metric.reals.fraction(length.clone()),
            Ok(None) => self.metric.squared_distance(&self.points[&a], &self.points[&b]),
        }
    }

    /// The product of the vectors from `origin` to `a` and to `b`, from squared distances alone.
    fn product(&mut self, origin: Vertex, [a, b]: [Vertex; 2], half: Number) -> Number {
        if a == b {
            return self.span(origin, a);
        }
        let ([first, second], apart) = ([a, b].map(|end| self.span(origin, end)), self.span(a, b));
        let sum = self.metric.reals.add(first, second);
        let twice = self.metric.reals.sub(sum, apart);
        self.metric.reals.mul(twice, half)
    }

    /// The product of the parts of two vertices' vectors that are beside the first spokes, given their shares of those.
    fn remainder(&mut self, flat: &Flat, ends: [Vertex; 2], shares: [&[Number]; 2]) -> Number {
        let whole = self.product(flat.origin, ends, flat.half);
        shares[0].iter().zip(shares[1]).zip(&flat.spokes).fold(whole, |rest, ((&a, &b), spoke)| {
            let both = self.metric.reals.mul(a, b);
            let along = self.metric.reals.mul(both, spoke.norm);
            self.metric.reals.sub(rest, along)
        })
    }

    /// Adds to `shares` the multiples of the remaining spokes of `flat` in the vector to `vertex`.
    fn project(&mut self, vertex: Vertex, flat: &Flat, shares: &mut Vec<Number>) {
        for spoke in &flat.spokes[shares.len()..] {
            let along = self.remainder(flat, [vertex, spoke.pin], [shares, &spoke.shares]);
            shares.push(self.metric.reals.div(along, spoke.norm));
        }
    }

    /// Where the spheres around `pins` meet, by Gram and Schmidt's method on squared distances. Where the pins have
    /// given lengths between them, all that is decided here is decided in small fractions, whatever came before.
    pub fn apex(&mut self, vertex: Vertex, pins: &[Vertex]) -> Result<Vec<Move>> {
        let Some(&origin) = pins.first() else { return Ok(vec![self.level(vec![(vertex, self.metric.origin())])]) };
        let half = self.metric.reals.fraction(BigRational::new_raw(1.into(), 2.into()));
        let (mut flat, mut own) = (Flat { origin, spokes: Vec::new(), half }, Vec::new());
        for &pin in &pins[1..] {
            let (numbers, mut shares) = (self.metric.reals.len(), Vec::new());
            self.project(pin, &flat, &mut shares);
            let norm = (flat.spokes.len() < self.open).then(|| self.remainder(&flat, [pin, pin], [&shares, &shares]));
            if let Some(norm) = norm
                && self.metric.sign(norm)? != Sign::NoSign
            {
                flat.spokes.push(Spoke { pin, shares, norm });
                self.project(vertex, &flat, &mut own);
                continue;
            }
            // The sphere of a pin within the flat of the earlier ones holds all that theirs share, or none of it.
            let misfit = self.remainder(&flat, [vertex, pin], [&own, &shares]);
            if self.metric.sign(misfit)? != Sign::NoSign {
                return Ok(Vec::new());
            }
            self.metric.reals.truncate(numbers);
        }
        let (height, axes) = (self.remainder(&flat, [vertex, vertex], [&own, &own]), self.metric.units.len());
        let sign = self.metric.sign(height)?;
        if sign == Sign::Minus || (sign == Sign::Plus && flat.spokes.len() == axes) {
            return Ok(Vec::new());
        }
        let (mut directions, origin) = (Vec::<Direction>::new(), &self.points[&origin]);
        for Spoke { pin, shares, norm } in flat.spokes {
            let (within, offset) =
                (self.metric.combination(&shares, &directions), self.metric.offset(origin, &self.points[&pin]));
            directions.push(Direction { vector: self.metric.offset(&within, &offset), norm });
        }
        let within = self.metric.combination(&own, &directions);
        let foot = self.metric.moved(origin, Reals::ONE, &within);
        if sign == Sign::NoSign {
            return Ok(vec![self.level(vec![(vertex, foot)])]);
        }
        let is_free = directions.len() < self.open && directions.len() + 1 < axes;
        let Ascent { vector, open, unit, sides } = self.ascent(&directions, height)?;
        let raised =
            |side| Move { points: vec![(vertex, self.metric.moved(&foot, side, &vector))], open, unit, is_free };
        Ok(sides.into_iter().take(if is_free { 1 } else { 2 }).map(raised).collect())
    }

    /// The real solutions of `core`, which is part of the `whole`.
    pub fn solve(&self, core: &Core, whole: &Graph) -> Result<Vec<Solution>> {
        let (lengths, part) = (restrict(self.lengths, &core.graph), || VertexList(core.graph.vertices().to_vec()));
        if lengths.len() < core.graph.edges().len() {
            return Err(DistanceError::TooSpecial(part(), "some distances between the anchors are irrational".into()));
        }
        if let Some(found) = paths::real_solutions(core, &lengths, self.cache, self.ctx)? {
            return Ok(found);
        }
        match solve::parametrize_on(&lengths, &core.base, core.dimension(), self.ctx)? {
            Realizations::Finite(all) => Ok(roots::real_solutions(all, self.ctx)?),
            Realizations::Empty => Ok(Vec::new()),
            Realizations::Infinite if core.graph.vertices() == whole.vertices() => Err(DistanceError::Flexes),
            Realizations::Infinite => Err(DistanceError::PartFlexes(part())),
        }
    }

    /// Each of the `solutions` of `core` on either side of its base, if that is the side of the `placed` vertices.
    pub fn core(&mut self, core: &Core, solutions: &[Solution], placed: &[Vertex]) -> Result<Vec<Move>> {
        let (origin, mut directions) = (self.points[&core.base[0]].clone(), Vec::new());
        let spokes = Vec::from_iter(core.base[1..].iter().map(|pin| self.metric.offset(&origin, &self.points[pin])));
        for spoke in &spokes {
            self.metric.extend(&mut directions, spoke)?;
        }
        let unit = core.base.get(1).map_or(Reals::ONE, |&second| self.span(core.base[0], second));
        let (ascent, mut moves) = (self.ascent(&directions, unit)?, Vec::new());
        // Anchors have their distances in every solution, so one that is off the base tells the side of all.
        let mut raised = None;
        for anchor in placed.iter().filter(|vertex| !core.base.contains(vertex)) {
            let offset = self.metric.offset(&origin, &self.points[anchor]);
            let height = self.metric.dot(&offset, &ascent.vector);
            raised = raised.or(Some((*anchor, self.metric.sign(height)?)).filter(|it| it.1 != Sign::NoSign));
        }
        for solution in solutions {
            let local =
                core.graph.vertices().iter().copied().zip(solution.points(origin.len(), &mut self.metric.reals));
            let (old, new): (Vec<_>, Vec<_>) = local.partition(|(vertex, _)| placed.contains(vertex));
            let is_flat = old.iter().chain(&new).all(|(_, point)| point[spokes.len()] == Reals::ZERO);
            let mut sides = &ascent.sides[..if is_flat { 1 } else { ascent.sides.len() }];
            if let Some((anchor, side)) = raised
                && let Some((_, point)) = old.iter().find(|(vertex, _)| *vertex == anchor)
            {
                sides = &sides[usize::from(self.metric.sign(point[spokes.len()])? != side)..][..1];
            }
            for &side in sides {
                let up = self.metric.moved(&self.metric.origin(), side, &ascent.vector);
                let place = |(vertex, point): &(Vertex, Vector)| {
                    let parts = point.iter().zip(spokes.iter().chain([&up]));
                    (
                        *vertex,
                        parts.fold(origin.clone(), |sum, (&weight, along)| self.metric.moved(&sum, weight, along)),
                    )
                };
                let points = new.iter().map(place).collect();
                let level = self.level(points);
                moves.push(if is_flat { level } else { Move { open: ascent.open, unit: ascent.unit, ..level } });
            }
        }
        Ok(moves)
    }
}
