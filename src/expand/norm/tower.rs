//! The realizations of a graph that is built from a simplex one vertex at a time, as a tower of square roots.
//!
//! A new vertex has as many neighbours as there are axes, and two places, which are mirror images in the hyperplane
//! through those. Its squared distance from any earlier point is a + bσ, where σ² and a and b are known before it.

use std::collections::BTreeMap;

use super::taped::{TapedPoly, power};
use crate::graph::Vertex;
use crate::groebner::Monomial;
use crate::modular::{Tape, Wire};
use crate::poly::Var;

/// Squared distances.
pub type Distances = BTreeMap<Var, TapedPoly>;

/// A ring whose elements are polynomials of degree at most 1 in each root.
pub struct Tower {
    /// The index of the lowest root among the variables.
    first: usize,
    /// The square of each root, in the lower ones.
    squares: Vec<TapedPoly>,
}

/// The norm p² - δq², left as it is.
#[derive(Clone)]
pub struct Conjugates {
    pub parts: [TapedPoly; 2],
    pub delta: Wire,
}

impl Tower {
    pub fn new(first: usize) -> Self {
        Self { first, squares: Vec::new() }
    }

    fn root(&self, level: usize) -> Monomial {
        Monomial::variable(self.first + level)
    }

    /// The element that a polynomial in the roots stands for.
    fn reduce(&self, mut poly: TapedPoly, tape: &mut Tape) -> TapedPoly {
        for (level, square) in self.squares.iter().enumerate().rev() {
            while let [low, high] = poly.div_rem(power(self.first + level, 2))
                && !high.is_zero()
            {
                poly = TapedPoly::dot([(&TapedPoly::constant(Wire::ONE), &low), (square, &high)], tape);
            }
        }
        poly
    }

    pub fn mul(&self, a: &TapedPoly, b: &TapedPoly, tape: &mut Tape) -> TapedPoly {
        self.reduce(a.mul(b, tape), tape)
    }

    /// The inverse of an element that has no variables but the roots. Its conjugates multiply it into the ground field.
    fn inverse(&self, element: &TapedPoly, tape: &mut Tape) -> Option<TapedPoly> {
        let (mut numerator, mut denominator) = (TapedPoly::constant(Wire::ONE), element.clone());
        for level in (0..self.squares.len()).rev() {
            let [p, q] = denominator.div_rem(self.root(level));
            if !q.is_zero() {
                let conjugate = p.add(&p, tape).sub(&denominator, tape);
                [numerator, denominator] = [&numerator, &denominator].map(|part| self.mul(part, &conjugate, tape));
            }
        }
        Some(numerator.scale(tape.inverse(denominator.coefficient(Monomial::ONE))?, tape))
    }

    /// Adds a root, and the `distances` from `vertex` to all that are `placed`. Those to its `neighbours` are there.
    ///
    /// With the first neighbour as the origin, Gram and Schmidt's process takes the other neighbours out of all inner
    /// products. What is left of each point then lies on one line, normal to the neighbours' hyperplane.
    pub fn place(
        &mut self,
        vertex: Vertex,
        neighbours: &[Vertex],
        placed: &[Vertex],
        distances: &mut Distances,
        tape: &mut Tape,
    ) -> Option<()> {
        let (origin, two) = (neighbours[0], tape.integer(2));
        let (half, minus_two) = (tape.inverse(two)?, tape.integer(-2));
        let minus_half = tape.mul(half, Wire::MINUS_ONE);
        let others = placed.iter().filter(|it| !neighbours.contains(it));
        let points = Vec::from_iter(neighbours[1..].iter().chain(others).chain([&vertex]).copied());
        let (pivots, last) = (neighbours.len() - 1, points.len() - 1);
        // An inner product of the new vertex with a point that is no neighbour starts as if they were 0 apart.
        let between = |a, b| if a == b { None } else { distances.get(&Var::distance(a, b)) };
        let mut inner = |a, b| {
            let parts = [(half, between(origin, a)), (half, between(origin, b)), (minus_half, between(a, b))];
            TapedPoly::combination(parts.into_iter().filter_map(|(weight, part)| Some((weight, part?))), tape)
        };
        let mut gram = Vec::from_iter(points.iter().map(|&a| Vec::from_iter(points.iter().map(|&b| inner(a, b)))));
        for pivot in 0..pivots {
            let (inverse, row) = (self.inverse(&gram[pivot][pivot], tape)?, gram[pivot].clone());
            for (i, own) in gram.iter_mut().enumerate().skip(pivot + 1) {
                let share = self.mul(&row[i], &inverse, tape);
                own.iter_mut().zip(&row).for_each(|(entry, it)| *entry = entry.sub(&self.mul(&share, it, tape), tape));
            }
        }
        // The new vertex is σ times as far along that line as the first point that is no neighbour.
        let (reference, root) = (&gram[pivots], TapedPoly::variable(self.first + self.squares.len()));
        let square = self.mul(&gram[last][last], &self.inverse(&reference[pivots], tape)?, tape);
        for at in pivots..last {
            let parts = [(two, &gram[last][at]), (minus_two, &reference[at].mul(&root, tape))];
            distances.insert(Var::distance(vertex, points[at]), TapedPoly::combination(parts, tape));
        }
        self.squares.push(square);
        Some(())
    }

    /// The product of all the conjugates of `element`. The square of the lowest root has no variables.
    pub fn norm(&self, mut element: TapedPoly, tape: &mut Tape) -> Conjugates {
        for level in (1..self.squares.len()).rev() {
            let [p, q] = element.div_rem(self.root(level)).map(|part| self.reduce(part.square(tape), tape));
            let (one, minus_delta) = (TapedPoly::constant(Wire::ONE), self.squares[level].scale(Wire::MINUS_ONE, tape));
            element = self.reduce(TapedPoly::dot([(&one, &p), (&minus_delta, &q)], tape), tape);
        }
        Conjugates { parts: element.div_rem(self.root(0)), delta: self.squares[0].coefficient(Monomial::ONE) }
    }
}
