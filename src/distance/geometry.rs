//! The formulas of a construction's steps, in any arithmetic.
//!
//! A body's coordinates are in units of one of its bars, so that no square root is needed to start it. The formulas
//! hold for complex coordinates too.

use rustc_hash::FxHashMap;

use crate::graph::Vertex;
use crate::modular::kernels::Kernel;
use crate::numeric::{Ball, Number, Reals, Surd, Tower};

pub type Point<N> = [N; 2];

/// The points of a body. A squared distance between them, times `unit`, is the true one.
#[derive(Clone)]
pub struct Shape<N> {
    pub unit: N,
    pub points: FxHashMap<Vertex, Point<N>>,
}

pub trait Arithmetic {
    type N: Clone;

    fn plus(&mut self, a: &Self::N, b: &Self::N) -> Self::N;
    fn minus(&mut self, a: &Self::N, b: &Self::N) -> Self::N;
    fn times(&mut self, a: &Self::N, b: &Self::N) -> Self::N;
    fn over(&mut self, a: &Self::N, b: &Self::N) -> Self::N;

    /// The vector from `a` to `b`.
    fn offset(&mut self, a: &Point<Self::N>, b: &Point<Self::N>) -> Point<Self::N> {
        [self.minus(&b[0], &a[0]), self.minus(&b[1], &a[1])]
    }

    fn dot(&mut self, a: &Point<Self::N>, b: &Point<Self::N>) -> Self::N {
        let (first, second) = (self.times(&a[0], &b[0]), self.times(&a[1], &b[1]));
        self.plus(&first, &second)
    }

    fn cross(&mut self, a: &Point<Self::N>, b: &Point<Self::N>) -> Self::N {
        let (first, second) = (self.times(&a[0], &b[1]), self.times(&a[1], &b[0]));
        self.minus(&first, &second)
    }

    /// The true squared distance between two vertices of `shape`.
    fn squared_distance(&mut self, shape: &Shape<Self::N>, [a, b]: [Vertex; 2]) -> Self::N {
        let side = self.offset(&shape.points[&a], &shape.points[&b]);
        let squared = self.dot(&side, &side);
        self.times(&shape.unit, &squared)
    }

    /// The turn and stretch that take the vector `from` to `to`, as a cosine and a sine times the stretch.
    fn turn(&mut self, from: &Point<Self::N>, to: &Point<Self::N>) -> Point<Self::N> {
        let norm = self.dot(from, from);
        [self.dot(from, to), self.cross(from, to)].map(|part| self.over(&part, &norm))
    }

    /// `origin` plus `vector` after a `turn`.
    fn reach(&mut self, origin: &Point<Self::N>, vector: &Point<Self::N>, turn: &Point<Self::N>) -> Point<Self::N> {
        let swapped = [turn[1].clone(), turn[0].clone()];
        let (x, y) = (self.cross(vector, &swapped), self.dot(vector, &swapped));
        [self.plus(&origin[0], &x), self.plus(&origin[1], &y)]
    }

    /// For a triangle with these squared sides: twice the dot product of the first two, and 16 times its squared area.
    fn heron(&mut self, [base, first, second]: &[Self::N; 3]) -> [Self::N; 2] {
        let sum = self.plus(base, first);
        let along = self.minus(&sum, second);
        let [twice_base, twice_first] = [base, first].map(|side| self.plus(side, side));
        let (product, square) = (self.times(&twice_base, &twice_first), self.times(&along, &along));
        let area = self.minus(&product, &square);
        [along, area]
    }

    /// The third corner of a triangle on `pins`, from its squared `base`, and what [`Arithmetic::heron`] gives with a
    /// square root of the second.
    fn apex(&mut self, pins: [&Point<Self::N>; 2], base: &Self::N, heron: [&Self::N; 2]) -> Point<Self::N> {
        let (side, twice) = (self.offset(pins[0], pins[1]), self.plus(base, base));
        let turn = heron.map(|part| self.over(part, &twice));
        self.reach(pins[0], &side, &turn)
    }

    /// The turn that takes the vector between two `pins` of `guest` to that in `host`.
    fn alignment(&mut self, guest: &Shape<Self::N>, host: &Shape<Self::N>, [a, b]: [Vertex; 2]) -> Point<Self::N> {
        let [from, to] = [guest, host].map(|shape| self.offset(&shape.points[&a], &shape.points[&b]));
        self.turn(&from, &to)
    }

    /// The places of some `vertices` of `guest`, once its `pin` is at `origin` and it has made a `turn`.
    fn carry(
        &mut self,
        guest: &Shape<Self::N>,
        vertices: &[Vertex],
        (pin, origin): (Vertex, &Point<Self::N>),
        turn: &Point<Self::N>,
    ) -> Vec<Point<Self::N>> {
        let carried = |vertex| {
            let vector = self.offset(&guest.points[&pin], &guest.points[vertex]);
            self.reach(origin, &vector, turn)
        };
        vertices.iter().map(carried).collect()
    }

    /// For each of `pins` after the second, its turn from the vector between the first two.
    fn outline(&mut self, shape: &Shape<Self::N>, pins: &[Vertex]) -> Vec<Self::N> {
        let vectors: Vec<_> =
            pins[1..].iter().map(|pin| self.offset(&shape.points[&pins[0]], &shape.points[pin])).collect();
        vectors[1..].iter().flat_map(|vector| self.turn(&vectors[0], vector)).collect()
    }
}

impl Arithmetic for Reals<'_> {
    type N = Number;

    fn plus(&mut self, a: &Number, b: &Number) -> Number {
        self.add(*a, *b)
    }
    fn minus(&mut self, a: &Number, b: &Number) -> Number {
        self.sub(*a, *b)
    }
    fn times(&mut self, a: &Number, b: &Number) -> Number {
        self.mul(*a, *b)
    }
    fn over(&mut self, a: &Number, b: &Number) -> Number {
        self.div(*a, *b)
    }
}

/// A result is missing if the work was too much.
impl Arithmetic for Tower {
    type N = Option<Surd>;

    fn plus(&mut self, a: &Self::N, b: &Self::N) -> Self::N {
        self.add(a.as_ref()?, b.as_ref()?)
    }
    fn minus(&mut self, a: &Self::N, b: &Self::N) -> Self::N {
        self.sub(a.as_ref()?, b.as_ref()?)
    }
    fn times(&mut self, a: &Self::N, b: &Self::N) -> Self::N {
        self.mul(a.as_ref()?, b.as_ref()?)
    }
    fn over(&mut self, a: &Self::N, b: &Self::N) -> Self::N {
        self.div(a.as_ref()?, b.as_ref()?)
    }
}

/// Complex balls of some precision.
#[derive(Clone, Copy)]
pub struct Precision {
    pub bits: u64,
    pub kernel: Kernel,
}

impl Arithmetic for Precision {
    type N = Ball;

    fn plus(&mut self, a: &Ball, b: &Ball) -> Ball {
        a.add(b, self.bits)
    }
    fn minus(&mut self, a: &Ball, b: &Ball) -> Ball {
        a.sub(b, self.bits)
    }
    fn times(&mut self, a: &Ball, b: &Ball) -> Ball {
        a.mul_by(self.kernel, b, self.bits)
    }
    fn over(&mut self, a: &Ball, b: &Ball) -> Ball {
        a.div(b, self.bits)
    }
}
