//! A start in the order of construction: each vertex in turn is placed from its placed neighbours.
//!
//! The one with the most of them comes first, counting up to two more than the dimension. One that has two places about
//! as good waits until no other can go on, by when further neighbours have mostly decided it.

use std::collections::BinaryHeap;

use fastrand::Rng;

use super::network::Network;
use super::point::Point;
use super::trilateration::{Place, Precision, Sphere, Spheres, cheapest};
use crate::base::{Context, Result};

/// A second place is a doubt if it costs less than this much more, in units of the cap on a misfit.
const DOUBT: f64 = 0.6;
/// What the place away from the points nearby may cost more, in the same units.
const AWAY: f64 = 0.03;
/// So many placed neighbours decide a place well enough. More would only take time.
const MOST_SPHERES: usize = 24;

/// A placement that is being made.
#[derive(Clone)]
pub struct Growth<'a, const D: usize> {
    network: &'a Network,
    pub points: Vec<Point<D>>,
    pub is_placed: Vec<bool>,
    /// Whether each vertex may be placed, or moved once it is.
    is_open: Vec<bool>,
    /// Past this, a residual is a contradiction and not noise.
    reach: f64,
    /// How many placed neighbours each vertex has.
    counts: Vec<usize>,
    /// The count at which each was last looked at.
    judged: Vec<usize>,
    /// Vertices by their count, and then the earliest first. An entry whose count is old is passed over.
    frontier: BinaryHeap<(usize, std::cmp::Reverse<usize>, usize)>,
    /// Those in doubt, by their count and then by how clear they are.
    waiting: BinaryHeap<(usize, u64, usize)>,
    entries: usize,
    spheres: Vec<Sphere<D>>,
    places: Vec<Place<D>>,
}

/// How a doubt is settled.
pub enum Choice<'a> {
    /// For the cheaper place, or else for the one away from the points nearby, since points that are close together
    /// mostly have their distance measured.
    Likely,
    Random(&'a mut Rng),
}

impl<'a, const D: usize> Growth<'a, D> {
    /// A placement that keeps the `points` of the vertices for which `is_placed` holds, and will place those that are
    /// `open`.
    pub fn new(
        network: &'a Network,
        points: Vec<Point<D>>,
        mut is_placed: Vec<bool>,
        open: &[usize],
        reach: f64,
    ) -> Self {
        let (mut is_open, counts) = (vec![false; network.order()], vec![0; network.order()]);
        open.iter().for_each(|&vertex| (is_open[vertex], is_placed[vertex]) = (true, false));
        let (frontier, waiting, spheres, places) = Default::default();
        let mut growth = Self {
            network,
            points,
            is_placed,
            is_open,
            reach,
            judged: counts.clone(),
            counts,
            frontier,
            waiting,
            entries: 0,
            spheres,
            places,
        };
        for &vertex in open.iter().filter(|_| open.len() < network.order()) {
            growth
                .add_count(vertex, network.neighbours(vertex).iter().filter(|it| growth.is_placed[it.vertex]).count());
        }
        growth
    }

    /// A placement in which nothing is placed yet.
    pub fn fresh(network: &'a Network, points: Vec<Point<D>>, reach: f64) -> Self {
        Self::new(network, points, vec![false; network.order()], &Vec::from_iter(0..network.order()), reach)
    }

    fn add_count(&mut self, vertex: usize, more: usize) {
        self.counts[vertex] += more;
        self.entries += 1;
        if self.counts[vertex] > 0 {
            self.frontier.push((self.counts[vertex].min(D + 2), std::cmp::Reverse(self.entries), vertex));
        }
    }

    pub fn count(&self, vertex: usize) -> usize {
        self.counts[vertex]
    }

    pub fn put(&mut self, vertex: usize, point: Point<D>) {
        (self.points[vertex], self.is_placed[vertex]) = (point, true);
        for neighbour in self.network.neighbours(vertex) {
            if self.is_open[neighbour.vertex] && !self.is_placed[neighbour.vertex] {
                self.add_count(neighbour.vertex, 1);
            }
        }
    }

    fn gather(&mut self, vertex: usize) {
        let placed = self.network.neighbours(vertex).iter().filter(|it| self.is_placed[it.vertex]).take(MOST_SPHERES);
        self.spheres.clear();
        self.spheres.extend(placed.map(|it| Sphere {
            centre: self.points[it.vertex],
            radius: it.length,
            weight: it.weight,
        }));
    }

    /// The best place for `vertex`, or the one that it is `known` to have, and another if that is about as good.
    pub fn locate(&mut self, vertex: usize, known: Option<Point<D>>, hint: Point<D>) -> (Place<D>, Option<Place<D>>) {
        self.gather(vertex);
        let spheres = Spheres { all: &self.spheres, reach: self.reach, precision: Precision::NOISY };
        spheres.meetings(hint, &mut self.places);
        let best = cheapest(self.places.iter().copied())
            .filter(|_| self.spheres.len() > D)
            .map(|best| spheres.polished(best.point));
        let best = spheres.place(known.or(best).unwrap_or(self.places[0].point));
        // Polishing may lower a rival's cost by a whole cap.
        let rival = spheres
            .rival(best.point, &self.places, best.cost + DOUBT + 1.0)
            .filter(|rival| rival.cost < best.cost + DOUBT);
        (best, rival)
    }

    /// The next vertex, with its place if that is beyond doubt. With `follows`, the places are those in `points`
    /// already.
    pub fn next(&mut self, follows: bool) -> Option<(usize, Option<Point<D>>)> {
        while let Some((_, _, vertex)) = self.frontier.pop() {
            let count = self.counts[vertex];
            if self.is_placed[vertex] || std::mem::replace(&mut self.judged[vertex], count) == count {
                continue;
            }
            let clarity = match count {
                // A vertex with many bars is the likeliest to start a rigid part.
                _ if count < D => self.network.neighbours(vertex).len() as f64,
                _ => match self.locate(vertex, follows.then(|| self.points[vertex]), Point::axis(D - 1)) {
                    (best, None) if count > D || follows => return Some((vertex, Some(best.point))),
                    (best, Some(rival)) if count > D => rival.cost - best.cost,
                    (best, rival) => rival.map_or(0.0, |rival| (rival.point - best.point).norm()),
                },
            };
            // The bits of a float that is not negative are ordered as it is.
            self.waiting.push((count.min(D + 1), clarity.max(0.0).to_bits(), vertex));
        }
        std::iter::from_fn(|| self.waiting.pop()).find(|entry| !self.is_placed[entry.2]).map(|entry| (entry.2, None))
    }

    /// Places up to `most` more vertices, and gives them with the number of guesses among them.
    pub fn grow(&mut self, most: usize, choice: &mut Choice, ctx: &Context) -> Result<(Vec<usize>, usize)> {
        let (mut grown, mut guesses) = (Vec::new(), 0);
        while let Some((vertex, point)) = (grown.len() < most).then(|| self.next(false)).flatten() {
            ctx.check()?;
            guesses += usize::from(point.is_none());
            let point = point.unwrap_or_else(|| self.guess(vertex, choice));
            self.put(vertex, point);
            grown.push(vertex);
            // Errors would build up along the front if each point stayed where it was first put.
            for neighbour in self.network.neighbours(vertex).iter().take(MOST_SPHERES) {
                if self.is_open[neighbour.vertex] && self.is_placed[neighbour.vertex] {
                    self.relax(neighbour.vertex);
                }
            }
        }
        Ok((grown, guesses))
    }

    fn relax(&mut self, vertex: usize) {
        self.gather(vertex);
        self.points[vertex] = Spheres { all: &self.spheres, reach: self.reach, precision: Precision::NOISY }
            .polished(self.points[vertex]);
    }

    fn guess(&mut self, vertex: usize, choice: &mut Choice) -> Point<D> {
        let placed = |vertex: usize| {
            self.network
                .neighbours(vertex)
                .iter()
                .map(|it| it.vertex)
                .filter(|&it| self.is_placed[it])
                .take(MOST_SPHERES)
        };
        let centre = Point::mean(placed(vertex).map(|it| self.points[it]));
        let hint = match choice {
            Choice::Likely => {
                centre - Point::mean(placed(vertex).flat_map(placed).map(|it| self.points[it]))
                    + Point::axis(vertex % D) * 1e-3
            }
            Choice::Random(rng) => Point::random(rng),
        };
        // With `D` neighbours or fewer, the hint has chosen.
        let (best, rival) = self.locate(vertex, None, hint);
        let is_chosen = |rival: &Place<D>| match choice {
            Choice::Likely => rival.cost < best.cost + AWAY.copysign((rival.point - best.point).dot(hint)),
            Choice::Random(rng) => rng.f64() < 0.5 - (rival.cost - best.cost) / (2.0 * DOUBT),
        };
        rival.filter(|_| self.counts[vertex] > D).filter(is_chosen).unwrap_or(best).point
    }
}
