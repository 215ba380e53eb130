//! A polynomial that some permutations of its variables send to itself or to its negative, held as one term of each
//! orbit.
//!
//! Let W be the sum of those terms, each times the size of its orbit. The polynomial is then the average over the group
//! of ±g(W), so anything linear in it can be found without listing the orbits.

mod images;
mod ranking;
mod sketch;

use std::collections::BTreeSet;

use num_traits::Signed;

use crate::base::random::Uniform;
use crate::base::{Context, EngineError, Result};
use crate::modular::{Field, dot};
use crate::poly::build::Terms;
use crate::poly::{Coefficients, Layout, Poly, Var, var};
use crate::rigidity::Dimension;
use images::Images;
pub use ranking::{Masks, Ranking, Representatives};
use sketch::Sketch;

/// The most elements of a group.
pub const MAX_ORDER: usize = 256;

/// A monomial in the layout of a [`Frame`], with the words joined.
pub type Wide = u128;

/// The variables of a polynomial, and its degrees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub vars: Vec<Var>,
    pub degrees: Vec<u32>,
    pub total: u64,
    pub is_homogeneous: bool,
    /// That of the tree which it comes from.
    pub dimension: Dimension,
    layout: Layout,
}

impl Frame {
    /// `vars` are in order, and `degrees` are positive.
    pub fn new(
        vars: Vec<Var>,
        degrees: Vec<u32>,
        total: u64,
        is_homogeneous: bool,
        dimension: Dimension,
    ) -> Result<Self> {
        let layout = Layout::new(&degrees);
        if layout.words() > 2 {
            return Err(EngineError::limit("a monomial of a polynomial in slices", "two 64-bit words"));
        }
        Ok(Self { vars, degrees, total, is_homogeneous, dimension, layout })
    }

    /// The variable at `index`, as a monomial.
    pub fn unit(&self, index: usize) -> Wide {
        let (word, shift) = self.layout.place(index);
        1 << (64 * (self.layout.words() - 1 - word) as u32 + shift)
    }

    /// The product of powers of the variables at the given indices.
    pub fn monomial(&self, powers: impl IntoIterator<Item = (usize, u32)>) -> Wide {
        powers.into_iter().map(|(index, exponent)| self.unit(index) * Wide::from(exponent)).sum()
    }

    /// The bits of the variable at `index`.
    pub fn mask(&self, index: usize) -> Wide {
        self.unit(index) * ((1 << self.layout.width(index)) - 1)
    }

    /// The bits of a monomial below its highest 15.
    fn low_bits(&self) -> u32 {
        if self.vars.is_empty() { 0 } else { self.mask(0).ilog2().saturating_sub(14) }
    }

    /// Whether the terms of `poly` could be among this polynomial's.
    pub fn holds(&self, poly: &Poly) -> bool {
        let fits = |(var, degree)| self.vars.binary_search(var).is_ok_and(|index| degree <= &self.degrees[index]);
        let has_degree = poly.is_homogeneous() && poly.degree() == self.total;
        poly.vars().iter().zip(poly.degrees()).all(fits) && (has_degree || !self.is_homogeneous)
    }

    /// Calls `visit` with the index and the monomial of each term of `poly`, which is within these degrees.
    #[inline]
    pub fn each_key(&self, poly: &Poly, mut visit: impl FnMut(usize, Wide)) {
        let keys = poly.keys_in(&self.vars, &self.layout);
        for (term, key) in keys.chunks_exact(self.layout.words()).enumerate() {
            visit(term, key.iter().fold(0, |wide, &word| wide << 64 | Wide::from(word)));
        }
    }

    /// Appends the words of a monomial to `keys`.
    #[inline]
    pub fn write(&self, key: Wide, keys: &mut Vec<u64>) {
        keys.extend((self.layout.words() == 2).then_some((key >> 64) as u64));
        keys.push(key as u64);
    }

    /// The sum of `terms`, which come in any order.
    pub fn sum(&self, terms: Terms) -> Poly {
        Poly::from_packed(&self.vars, &self.layout, terms.keys, terms.numerators)
    }
}

/// A value modulo a prime for each variable of a [`Frame`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub field: Field,
    pub coordinates: Vec<u64>,
}

impl Point {
    pub fn random(field: Field, frame: &Frame, rng: &mut impl Uniform) -> Self {
        Self { field, coordinates: frame.vars.iter().map(|_| field.sample(rng)).collect() }
    }

    /// The point at which a polynomial has the value that its image under a permutation has here.
    pub fn pulled_back(&self, images: &[usize]) -> Self {
        Self { field: self.field, coordinates: images.iter().map(|&image| self.coordinates[image]).collect() }
    }

    /// The value of `poly`, whose variables are among those of `frame`.
    pub fn value(&self, poly: &Poly, frame: &Frame) -> u64 {
        let places = var::positions(poly.vars(), &frame.vars).flatten();
        poly.evaluate_mod(self.field, &places.map(|index| self.coordinates[index]).collect::<Vec<_>>())
    }
}

/// One symmetry of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Permutation {
    /// For each variable, the index of the one that it becomes.
    pub images: Vec<usize>,
    pub negates: bool,
}

/// A group of symmetries.
#[derive(Clone)]
pub struct Symmetry {
    pub frame: Frame,
    elements: Vec<Permutation>,
    images: Images,
    changes: Sketch,
    tops: Sketch,
}

/// The orbits of some terms.
pub struct Orbits {
    /// Each term times the size of its orbit.
    pub weighted: Poly,
    /// The number of terms in them all.
    pub terms: u64,
}

/// Which terms of an orbit are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    All,
    /// The first in lex order, whichever is stored.
    First,
}

/// The monomial of a term, and its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lead {
    pub monomial: Wide,
    pub is_negative: bool,
}

impl Symmetry {
    /// `elements` are a group of at most [`MAX_ORDER`] permutations that keep the degrees. The identity is first.
    pub fn new(frame: Frame, elements: Vec<Permutation>) -> Self {
        let images = Images::new(&frame, &elements, |index| frame.unit(index));
        let (changes, tops) =
            (Sketch::of_change(&frame, &elements[1..]), Sketch::of_top(&frame, &elements[1..], frame.low_bits()));
        Self { frame, elements, images, changes, tops }
    }

    pub fn elements(&self) -> &[Permutation] {
        &self.elements
    }

    /// The variables that the one at `index` can become.
    pub fn orbit(&self, index: usize) -> BTreeSet<usize> {
        self.elements.iter().map(|element| element.images[index]).collect()
    }

    /// The orbits of the terms of `poly`, which has at most one term of each.
    pub fn orbits(&self, poly: &Poly) -> Orbits {
        let (order, mut images, mut short) = (self.elements.len(), vec![0; self.elements.len()], Vec::new());
        self.frame.each_key(poly, |term, key| {
            if self.changes.any(key, |change| change == 0) {
                self.images.of(key, &mut images);
                short.push((term, order / images.iter().filter(|&&image| image == key).count()));
            }
        });
        let mut weighted = poly.numerators().scaled(&order.into(), &1.into());
        for &(term, size) in &short {
            match &mut weighted {
                Coefficients::Small(values) => values[term] = values[term] / order as i64 * size as i64,
                Coefficients::Big(values) => values[term] = &values[term] / order * size,
            }
        }
        let terms = order * poly.len() - short.iter().map(|(_, size)| order - size).sum::<usize>();
        Orbits { weighted: poly.with_integers(weighted), terms: terms as u64 }
    }

    /// The first term in lex order of all the orbits of those of `poly`.
    pub fn lead(&self, poly: &Poly) -> Option<Lead> {
        let (mut images, mut lead, mut top) = (vec![0; self.elements.len()], None::<Lead>, 0);
        // The terms descend, so only the first can lead as it is.
        self.frame.each_key(poly, |term, key| {
            if term == 0 || self.tops.any(key, |own| own as i16 >= top) {
                self.images.of(key, &mut images);
                for (&monomial, element) in images.iter().zip(&self.elements) {
                    if lead.is_none_or(|lead| lead.monomial < monomial) {
                        let is_negative = element.negates != poly.numerators().at(term).is_negative();
                        (lead, top) =
                            (Some(Lead { monomial, is_negative }), (monomial >> self.frame.low_bits()) as i16);
                    }
                }
            }
        });
        lead
    }

    /// The value at each of `points` of all the terms in `orbits`, which have the frame's degree if that is homogeneous.
    /// The primes are greater than the group's order.
    pub fn values(&self, orbits: &Orbits, points: &[&Point], ctx: &Context) -> Vec<u64> {
        let places = Vec::from_iter(var::positions(orbits.weighted.vars(), &self.frame.vars).flatten());
        let (mut images, mut scales) = (Vec::new(), Vec::new());
        for (point, element) in
            points.iter().flat_map(|point| self.elements.iter().map(move |element| (point, element)))
        {
            let (field, image) =
                (point.field, Vec::from_iter(places.iter().map(|&at| point.coordinates[element.images[at]])));
            // A homogeneous polynomial is quicker to evaluate where its last variable is 1.
            let last = image.last().copied().filter(|&last| self.frame.is_homogeneous && last != 0).unwrap_or(1);
            let (inverse, scale) = (field.inv(last).unwrap_or(0), field.pow(last, self.frame.total));
            images.push((field, image.into_iter().map(|x| field.mul(x, inverse)).collect()));
            scales.push(if element.negates { field.neg(scale) } else { scale });
        }
        let (values, order) = (orbits.weighted.evaluate_groups(&images, ctx), self.elements.len());
        let average = |(point, (values, scales)): (&&Point, (&[u64], &[u64]))| {
            point.field.mul(dot(values.iter().zip(scales), point.field), point.field.inv(order as u64).unwrap_or(0))
        };
        points.iter().zip(values.chunks(order).zip(scales.chunks(order))).map(average).collect()
    }

    /// Appends to `out` the listed terms in the orbits of those of `poly` whose monomials are `wanted`.
    pub fn unfold(&self, poly: &Poly, listing: Listing, mut wanted: impl FnMut(Wide) -> bool, out: &mut Terms) {
        let (mut images, negated) = (vec![0; self.elements.len()], poly.neg());
        self.frame.each_key(poly, |term, key| {
            self.images.of(key, &mut images);
            let repeats = images[1..].contains(&key);
            let least = if listing == Listing::First { images.iter().copied().fold(0, Wide::max) } else { 0 };
            for (at, (&image, element)) in images.iter().zip(&self.elements).enumerate() {
                if image >= least && !(repeats && images[..at].contains(&image)) && wanted(image) {
                    self.frame.write(image, &mut out.keys);
                    out.numerators.push_from(if element.negates { &negated } else { poly }.numerators(), term);
                }
            }
        });
    }
}
