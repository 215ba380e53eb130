//! The realizations of any small minimally rigid graph, as an algebra with one dimension for each.
//!
//! Its unknowns are the squared distances that are no edges, and its relations the bordered minors of the Cayley
//! matrix. A norm there is a coefficient of a characteristic polynomial, which Newton's identities give from traces.

use std::collections::BTreeMap;

use super::buchberger::Basis;
use super::taped::{Products, TapedPoly};
use super::tower::Distances;
use crate::base::subsets::subsets;
use crate::base::{Context, Result};
use crate::cayley::{Index, Minor};
use crate::graph::Vertex;
use crate::groebner::Monomial;
use crate::modular::{Tape, Wire};
use crate::poly::Var;
use crate::rigidity::Dimension;

/// The most realizations.
const MAX_SIZE: usize = 16;

/// A coordinate for each standard monomial. It is a polynomial in variables that are not the algebra's.
type Element = Vec<TapedPoly>;

pub struct Algebra {
    /// The indices of the unknowns among the variables.
    unknowns: std::ops::Range<usize>,
    basis: Basis,
    standard: Vec<Monomial>,
    /// The coordinates of the product of any two standard monomials.
    table: Vec<Vec<Vec<Wire>>>,
}

impl Algebra {
    /// Gives each pair of `vertices` that has none of the `distances` a variable, from the index `first` on.
    pub fn new(
        vertices: &[Vertex],
        dimension: Dimension,
        first: usize,
        distances: &mut Distances,
        tape: &mut Tape,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let mut unknowns = first..first;
        for pair in subsets(vertices, 2) {
            distances.entry(Var::distance(pair[0], pair[1])).or_insert_with(|| {
                unknowns.end += 1;
                TapedPoly::variable(unknowns.end - 1)
            });
        }
        let sides = Vec::from_iter(subsets(vertices, dimension.axes() + 2).map(|side| Index::bordered(&side)));
        let minors = (0..sides.len()).flat_map(|at| sides[..=at].iter().map(move |rows| (rows, at)));
        let minors = minors.flat_map(|(rows, at)| Minor::new(rows, &sides[at]));
        let at =
            |minor: Minor| TapedPoly::at(&minor.polynomial(), &|var| distances[var].clone(), &TapedPoly::mul, tape);
        let basis = Basis::new(&Vec::from_iter(minors.map(at)), tape, ctx)?;
        let variables = Vec::from_iter(unknowns.clone().map(Monomial::variable));
        let Some(standard) = basis.standard_monomials(&variables, MAX_SIZE) else { return Ok(None) };
        let mut algebra = Self { unknowns, basis, standard, table: Vec::new() };
        let row = |a: &Monomial| algebra.standard.iter().map(|b| algebra.coordinates(a.times(*b), tape)).collect();
        algebra.table = algebra.standard.iter().map(row).collect();
        Ok(Some(algebra))
    }

    /// The number of realizations.
    pub fn size(&self) -> usize {
        self.standard.len()
    }

    fn coordinates(&self, monomial: Monomial, tape: &mut Tape) -> Vec<Wire> {
        let normal = self.basis.reduce(Products([(monomial, vec![[Wire::ONE; 2]])].into()), tape);
        self.standard.iter().map(|&standard| normal.coefficient(standard)).collect()
    }

    fn element(&self, poly: &TapedPoly, tape: &mut Tape) -> Element {
        let mut by_unknowns = BTreeMap::<Monomial, Vec<_>>::new();
        for &(monomial, wire) in poly.terms() {
            let own = monomial.part_in(self.unknowns.clone());
            by_unknowns.entry(own).or_default().push((monomial.over(own), wire));
        }
        let part = |(own, terms)| (self.coordinates(own, tape), TapedPoly::new(terms));
        let parts = Vec::from_iter(by_unknowns.into_iter().map(part));
        (0..self.size()).map(|k| TapedPoly::combination(parts.iter().map(|(own, poly)| (own[k], poly)), tape)).collect()
    }

    /// The powers of `x` from 1 to the `last`.
    fn powers(&self, x: &Element, last: usize, tape: &mut Tape) -> Vec<Element> {
        let mut powers = vec![self.element(&TapedPoly::constant(Wire::ONE), tape)];
        let matrix = self.matrix(x, tape);
        (0..last).for_each(|at| powers.push(apply(&matrix, &powers[at], tape)));
        powers
    }

    /// The rows of the matrix that multiplies by `x`.
    fn matrix(&self, x: &Element, tape: &mut Tape) -> Vec<Element> {
        let mut entry = |k: usize, j: usize| TapedPoly::combination(self.table[j].iter().map(|it| it[k]).zip(x), tape);
        (0..self.size()).map(|k| (0..self.size()).map(|j| entry(k, j)).collect()).collect()
    }

    /// The coefficients of the characteristic polynomial of `x`, from the leading 1 down.
    fn characteristic(&self, x: &Element, tape: &mut Tape) -> Option<Vec<TapedPoly>> {
        let trace = |row: &Vec<Vec<Wire>>| tape.sum(row.iter().enumerate().map(|(j, product)| [product[j], Wire::ONE]));
        let traces = Vec::from_iter(self.table.iter().map(trace));
        let mut trace =
            |product: &Vec<Wire>| TapedPoly::constant(tape.sum(product.iter().zip(&traces).map(|(&a, &b)| [a, b])));
        let form = Vec::from_iter(self.table.iter().map(|row| Element::from_iter(row.iter().map(&mut trace))));
        // The trace of a power is the form's value on two powers of half its exponent.
        let powers = self.powers(x, self.size().div_ceil(2), tape);
        let (mut sums, mut coefficients) = (Vec::new(), vec![TapedPoly::constant(Wire::ONE)]);
        for k in 1..=self.size() {
            sums.push(TapedPoly::dot(apply(&form, &powers[k / 2], tape).iter().zip(&powers[k - k / 2]), tape));
            let (total, count) =
                (TapedPoly::dot(coefficients.iter().rev().zip(&sums), tape), tape.integer(-(k as i64)));
            coefficients.push(total.scale(tape.inverse(count)?, tape));
        }
        Some(coefficients)
    }

    /// The norm of `slope`·`w` + `rest`, where `slope` has no variables but the unknowns, and `w` none of those. It is the
    /// norm of `slope` times a characteristic polynomial, so no product in the algebra holds `w`.
    pub fn norm(&self, slope: &TapedPoly, w: &TapedPoly, rest: &TapedPoly, tape: &mut Tape) -> Option<TapedPoly> {
        let (size, [slope, rest]) = (self.size(), [slope, rest].map(|poly| self.element(poly, tape)));
        let of_slope =
            Vec::from_iter(self.characteristic(&slope, tape)?.iter().map(|it| it.coefficient(Monomial::ONE)));
        // By Cayley and Hamilton, this is -1 / slope.
        let (powers, scale) = (self.powers(&slope, size - 1, tape), tape.inverse(of_slope[size])?);
        let coordinate = |k: usize| {
            let parts = of_slope.iter().copied().zip(powers.iter().rev().map(|power| &power[k]));
            TapedPoly::combination(parts, tape).scale(scale, tape)
        };
        let inverse = Element::from_iter((0..size).map(coordinate));
        let coefficients = self.characteristic(&apply(&self.matrix(&inverse, tape), &rest, tape), tape)?;
        let at_w = coefficients.iter().fold(TapedPoly::default(), |sum, next| sum.mul(w, tape).add(next, tape));
        Some(at_w.scale(of_slope[size], tape))
    }
}

fn apply(matrix: &[Element], x: &Element, tape: &mut Tape) -> Element {
    matrix.iter().map(|row| TapedPoly::dot(row.iter().zip(x), tape)).collect()
}
