//! A circuit less a vertex of least possible degree, and the norm that this gives, recorded on a tape.

use std::cmp::Reverse;

use super::algebra::Algebra;
use super::taped::{TapedPoly, power};
use super::tower::{Conjugates, Distances, Tower};
use crate::base::{Context, Result};
use crate::cayley::{self, Minor};
use crate::graph::{Edge, Graph, Vertex};
use crate::groebner::Monomial;
use crate::modular::{Tape, Wire};
use crate::poly::{Poly, Var};
use crate::rigidity::Dimension;

/// The most vertices of a circuit. The norm's denominator comes from circuits with one less, which must fit in memory.
const MAX_VERTICES: usize = 7;

/// A vertex with its neighbours.
#[derive(Clone)]
struct Star {
    vertex: Vertex,
    neighbours: Vec<Vertex>,
}

impl Star {
    /// Those of `graph` with so many neighbours.
    fn all(graph: &Graph, degree: usize) -> impl Iterator<Item = Self> {
        let stars = graph.vertices().iter().zip(graph.neighbours()).filter(move |star| star.1.len() == degree);
        stars.map(|(&vertex, others)| Self {
            vertex,
            neighbours: others.iter().map(|&at| graph.vertices()[at]).collect(),
        })
    }

    fn vars(&self) -> impl Iterator<Item = Var> {
        self.neighbours.iter().map(|&other| Var::distance(self.vertex, other))
    }

    fn taken_from(&self, graph: &Graph) -> Graph {
        graph.induced(&Vec::from_iter(graph.vertices().iter().copied().filter(|&it| it != self.vertex)))
    }
}

/// The variables in which a norm is recorded as a polynomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbols {
    None,
    /// The lengths at the removed vertex.
    OneVertex,
    /// Those, and the lengths at the last vertex of a tower, unless that has no other step.
    TwoVertices,
}

pub struct Diagonal {
    pub var: Var,
    /// What its edge would close in the rest of the graph, unless it is an edge already.
    pub circuit: Option<Graph>,
}

#[derive(Clone)]
pub struct Removal {
    pub dimension: Dimension,
    removed: Star,
    /// It is minimally rigid.
    rest: Graph,
    /// The steps that build `rest` from a simplex, the last first. There are none if it cannot be built so.
    tower: Vec<Star>,
}

impl Removal {
    /// All the ways for a circuit, towers first.
    pub fn all(circuit: &Graph, dimension: Dimension) -> Vec<Self> {
        let (axes, vertices, mut all) = (dimension.axes(), circuit.vertices().len(), Vec::new());
        if !(axes + 3..=MAX_VERTICES).contains(&vertices) || circuit.edges().len() != dimension.rigid_rank(vertices) + 1
        {
            return all;
        }
        for removed in Star::all(circuit, axes + 1) {
            let (rest, known) = (removed.taken_from(circuit), all.len());
            let with = |tower| Self { dimension, removed: removed.clone(), rest: rest.clone(), tower };
            for last in Star::all(&rest, axes) {
                let (mut left, mut tower) = (last.taken_from(&rest), vec![last]);
                while let Some(star) = { Star::all(&left, axes).next().filter(|_| left.vertices().len() > axes + 1) } {
                    left = star.taken_from(&left);
                    tower.push(star);
                }
                all.extend((left.vertices().len() == axes + 1).then(|| with(tower)));
            }
            all.extend((all.len() == known).then(|| with(Vec::new())));
        }
        all.sort_by_key(|removal| Reverse(removal.tower.len()));
        all
    }

    #[cfg(test)]
    pub fn without_tower(&self) -> Self {
        Self { tower: Vec::new(), ..self.clone() }
    }

    pub fn is_tower(&self) -> bool {
        !self.tower.is_empty()
    }

    fn stars(&self, symbols: Symbols) -> impl Iterator<Item = &Star> {
        let second = self.tower.first().filter(|_| symbols == Symbols::TwoVertices && self.tower.len() > 1);
        (symbols != Symbols::None).then_some(&self.removed).into_iter().chain(second)
    }

    pub fn vars(&self, symbols: Symbols) -> Vec<Var> {
        self.stars(symbols).flat_map(Star::vars).collect()
    }

    /// The graph on the neighbours of the removed vertex.
    pub fn link(&self) -> Graph {
        self.rest.induced(&self.removed.neighbours)
    }

    /// The distances among the neighbours of the removed vertex.
    pub fn diagonals(&self, ctx: &Context) -> Result<Vec<Diagonal>> {
        let diagonal = |&edge: &Edge| {
            let circuit = self.dimension.find_circuit(&self.rest.union(&Graph::from_edges([edge])), ctx)?;
            Ok(Diagonal { var: cayley::variable(edge), circuit })
        };
        Graph::complete(&self.removed.neighbours).edges().iter().map(diagonal).collect()
    }

    /// The norm, on a tape whose inputs are `vars`. These are the circuit's variables, in order.
    pub fn record(&self, symbols: Symbols, vars: &[Var], ctx: &Context) -> Result<Option<Recording>> {
        let mut tape = Tape::new(vars.len(), ctx);
        let inputs = (0..vars.len()).map(|index| TapedPoly::constant(tape.input(index)));
        let mut distances: Distances = vars.iter().cloned().zip(inputs).collect();
        // A vertex's place depends linearly on the differences of its lengths, so there are far fewer terms in those.
        let (mut shifts, mut count) = (Vec::new(), 0);
        for star in self.stars(symbols) {
            let origin = count;
            for var in star.vars() {
                let own = [origin, count].map(|index| (Monomial::variable(index), Wire::ONE));
                distances.insert(var, TapedPoly::new(own.into_iter().skip(usize::from(count == origin))));
                shifts.extend((count > origin).then_some((count, origin)));
                count += 1;
            }
        }
        let norm = match self.is_tower() {
            true => self.in_tower(count, distances, &mut tape),
            false => self.in_algebra(count, distances, &mut tape, ctx)?,
        };
        let Some((mut product, realizations)) = norm else { return Ok(None) };
        let parts = match &mut product {
            Product::Whole(poly) => std::slice::from_mut(poly),
            Product::OfConjugates(conjugates) => &mut conjugates.parts,
        };
        for part in parts {
            shifts.iter().for_each(|&(index, origin)| *part = part.shifted(index, origin, &mut tape));
        }
        Ok(Some(Recording { tape, product, realizations }))
    }

    /// The Cayley-Menger determinant of the removed vertex and its neighbours.
    fn determinant(&self) -> Option<Poly> {
        Some(Minor::simplex(&[&self.removed.neighbours[..], &[self.removed.vertex]].concat()).ok()?.polynomial())
    }

    /// The variables from the index `free` on are not taken.
    fn in_tower(&self, free: usize, mut distances: Distances, tape: &mut Tape) -> Option<(Product, usize)> {
        let (mut tower, mut placed) = (Tower::new(free), self.rest.vertices().to_vec());
        placed.retain(|&vertex| self.tower.iter().all(|star| star.vertex != vertex));
        for star in self.tower.iter().rev() {
            tower.place(star.vertex, &star.neighbours, &placed, &mut distances, tape)?;
            placed.push(star.vertex);
        }
        let mul = |a: &_, b: &_, tape: &mut _| tower.mul(a, b, tape);
        let determinant = TapedPoly::at(&self.determinant()?, &|var| distances[var].clone(), &mul, tape);
        Some((Product::OfConjugates(tower.norm(determinant, tape)), 1 << self.tower.len()))
    }

    fn in_algebra(
        &self,
        free: usize,
        mut distances: Distances,
        tape: &mut Tape,
        ctx: &Context,
    ) -> Result<Option<(Product, usize)>> {
        let algebra = Algebra::new(self.rest.vertices(), self.dimension, free + 1, &mut distances, tape, ctx)?;
        let Some((algebra, determinant)) = algebra.zip(self.determinant()) else { return Ok(None) };
        // With their differences fixed, the determinant is linear in the first length at the removed vertex.
        let first = distances[&Var::distance(self.removed.vertex, self.removed.neighbours[0])].clone();
        let change = TapedPoly::variable(free).sub(&first, tape);
        for var in self.removed.vars() {
            distances.entry(var).and_modify(|length| *length = length.add(&change, tape));
        }
        let determinant = TapedPoly::at(&determinant, &|var| distances[var].clone(), &TapedPoly::mul, tape);
        let [rest, slope] = determinant.div_rem(Monomial::variable(free));
        Ok(algebra.norm(&slope, &first, &rest, tape).map(|norm| (Product::Whole(norm), algebra.size())))
    }
}

#[derive(Clone)]
enum Product {
    Whole(TapedPoly),
    OfConjugates(Conjugates),
}

/// A norm as a polynomial in some symbols.
#[derive(Clone)]
pub struct Recording {
    pub tape: Tape,
    product: Product,
    pub realizations: usize,
}

impl Recording {
    /// The coefficient of the monomial with these `exponents` in the symbols, times `scale`.
    pub fn coefficient(&mut self, exponents: &[u32], scale: Wire) -> Wire {
        let powers = exponents.iter().enumerate().map(|(index, &exponent)| power(index, exponent));
        let (monomial, tape) = (powers.fold(Monomial::ONE, Monomial::times), &mut self.tape);
        match &self.product {
            Product::Whole(poly) => tape.mul(poly.coefficient(monomial), scale),
            Product::OfConjugates(Conjugates { parts, delta }) => {
                let [p, q] = parts.each_ref().map(|part| part.coefficient_of_square(monomial, tape));
                let minus_delta = tape.mul(*delta, Wire::MINUS_ONE);
                let weight = tape.mul(minus_delta, scale);
                tape.sum([[p, scale], [q, weight]])
            }
        }
    }

    /// The functions that the coefficients are made from.
    pub fn shared(&self) -> Vec<Wire> {
        let parts = match &self.product {
            Product::Whole(poly) => std::slice::from_ref(poly),
            Product::OfConjugates(conjugates) => &conjugates.parts,
        };
        parts.iter().flat_map(|part| part.terms().iter().map(|term| term.1)).collect()
    }
}
