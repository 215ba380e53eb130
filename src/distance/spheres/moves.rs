//! The ways to take each step, given the points so far.

use num_bigint::Sign;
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

    fn length(&mut self, a: Vertex, b: Vertex) -> Number {
        self.metric.reals.fraction(self.lengths[&Edge::new(a, b).expect("neighbours differ")].clone())
    }

    /// The move that opens no axis.
    fn level(&self, points: Vec<(Vertex, Vector)>) -> Move {
        Move { points, open: self.open, unit: None, is_free: false }
    }

    /// The way to the squared `height` above orthogonal `directions`. If those span all points so far, it opens an axis,
    /// and its two sides differ only if it is the last and mirror images are distinct.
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

    /// Where the spheres around `pins` meet. The differences of their equations are linear, and give the foot of `vertex`
    /// in the flat of the pins. The first sphere then gives its height.
    pub fn apex(&mut self, vertex: Vertex, pins: &[Vertex]) -> Result<Vec<Move>> {
        let Some(first) = pins.first() else { return Ok(vec![self.level(vec![(vertex, self.metric.origin())])]) };
        let (origin, radius) = (self.points[first].clone(), self.length(vertex, *first));
        let (mut foot, mut directions) = (self.metric.origin(), Vec::new());
        for pin in &pins[1..] {
            let (numbers, is_spanned) = (self.metric.reals.len(), directions.len() == self.open);
            let (offset, own) = (self.metric.offset(&origin, &self.points[pin]), self.length(vertex, *pin));
            // This is twice the product that the foot lacks with the offset.
            let (apart, reached) = (self.metric.dot(&offset, &offset), self.metric.dot(&foot, &offset));
            let reals = &mut self.metric.reals;
            let sum = reals.add(radius, apart);
            let lack = [own, reached, reached].into_iter().fold(sum, |sum, term| reals.sub(sum, term));
            if !is_spanned && self.metric.extend(&mut directions, &offset)? {
                let Direction { vector, norm } = &directions[directions.len() - 1];
                let twice = self.metric.reals.add(*norm, *norm);
                let multiple = self.metric.reals.div(lack, twice);
                foot = self.metric.moved(&foot, multiple, vector);
            } else if self.metric.sign(lack)? == Sign::NoSign {
                self.metric.reals.truncate(numbers);
            } else {
                return Ok(Vec::new());
            }
        }
        let (reach, axes) = (self.metric.dot(&foot, &foot), self.metric.units.len());
        let (height, foot) = (self.metric.reals.sub(radius, reach), self.metric.moved(&origin, Reals::ONE, &foot));
        match self.metric.sign(height)? {
            Sign::NoSign => return Ok(vec![self.level(vec![(vertex, foot)])]),
            Sign::Plus if directions.len() < axes => {}
            _ => return Ok(Vec::new()),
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
        let dimension = self.framework.setting.dimension;
        if let Some(found) = paths::real_solutions(core, &lengths, dimension, self.cache, self.ctx)? {
            return Ok(found);
        }
        match solve::parametrize_on(&lengths, &core.base, dimension, self.ctx)? {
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
        let unit = core.base.get(1).map_or(Reals::ONE, |&second| self.length(core.base[0], second));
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
