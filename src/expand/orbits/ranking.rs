//! Which term of an orbit stands for it: the first in lex order, with the variables ranked in a given way. A
//! *graded* ranking first compares the total degrees in some of them.
//!
//! Some of a monomial's exponents may already show that it does not come first. That is what saves computing it.

use super::{Images, Symmetry, Wide};
use crate::poly::build::Terms;
use crate::poly::{Coefficients, Poly};

/// The most terms that a [`Representatives`] holds before it passes them on.
const CHUNK: usize = 1 << 17;

pub struct Ranking<'a> {
    pub symmetry: &'a Symmetry,
    /// The indices of the variables, the most significant first.
    pub order: &'a [usize],
    /// The number of first variables whose total degree counts before any exponent.
    pub graded: usize,
    /// The lowest bit of each variable in a ranked monomial.
    units: Vec<Wide>,
    images: Images,
}

/// For each element, the leading bits in which a ranked monomial and its image are both known.
pub struct Masks(Vec<Wide>);

impl<'a> Ranking<'a> {
    /// In a `graded` ranking, a monomial and its degree must fit in a [`Wide`].
    pub fn new(symmetry: &'a Symmetry, order: &'a [usize], graded: usize) -> Self {
        let (mut units, mut shift) = (vec![0; order.len()], 0);
        for &index in order.iter().rev() {
            units[index] = 1 << shift;
            shift += symmetry.frame.layout.width(index);
        }
        let unit = |index| units[index] + if order[..graded].contains(&index) { 1 << shift } else { 0 };
        let images = Images::new(&symmetry.frame, &symmetry.elements, unit);
        Self { symmetry, order, graded, units, images }
    }

    /// The ranked form of each image of `key`. Those of a product are the sums of its factors'.
    pub fn images(&self, key: Wide) -> Vec<Wide> {
        let mut images = vec![0; self.symmetry.elements.len()];
        self.images.of(key, &mut images);
        images
    }

    /// Whether `key` comes before its images under these `elements`, or equals them.
    #[inline]
    pub fn leads_among(&self, elements: &[usize], key: Wide) -> bool {
        elements.is_empty() || {
            let own = self.images.under(0, key);
            elements.iter().all(|&element| self.images.under(element, key) <= own)
        }
    }

    /// Whether a monomial with these `exponents` in the first variables may be the first of its orbit.
    pub fn may_start(&self, exponents: &[u32]) -> bool {
        let images = self.images(self.monomial(exponents));
        self.masks(|index| self.order[..exponents.len()].contains(&index)).may_lead(|element| images[element])
    }

    /// The monomial with these `exponents` in the first variables.
    pub fn monomial(&self, exponents: &[u32]) -> Wide {
        self.symmetry.frame.monomial(self.order.iter().copied().zip(exponents.iter().copied()))
    }

    /// The masks for monomials whose exponents are known only in some variables.
    pub fn masks(&self, is_known: impl Fn(usize) -> bool) -> Masks {
        let bits = |&index: &usize| self.units[index] * ((1 << self.symmetry.frame.layout.width(index)) - 1);
        let mask = |images: &[usize]| {
            let has_known_source = |index| images.iter().position(|&image| image == index).is_some_and(&is_known);
            let graded = &self.order[..self.graded];
            let keeps_degree = graded.iter().all(|&index| graded.contains(&images[index]));
            let decides = |&&index: &&usize| keeps_degree && is_known(index) && has_known_source(index);
            self.order.iter().take_while(decides).map(bits).sum()
        };
        Masks(self.symmetry.elements.iter().map(|element| mask(&element.images)).collect())
    }
}

impl Masks {
    /// Whether a monomial may be the first of its orbit, given the ranked image of its known part by each element.
    #[inline]
    pub fn may_lead(&self, image: impl Fn(usize) -> Wide) -> bool {
        let own = image(0);
        self.0.iter().enumerate().all(|(element, mask)| image(element) & mask <= own & mask)
    }

    /// The same for some `elements` alone. Those of them whose images may still come first are put in `tied`.
    #[inline]
    pub fn may_lead_among(&self, elements: &[usize], image: impl Fn(usize) -> Wide, tied: &mut Vec<usize>) -> bool {
        let own = image(0);
        tied.clear();
        elements.iter().all(|&element| {
            let order = (image(element) & self.0[element]).cmp(&(own & self.0[element]));
            tied.extend(order.is_eq().then_some(element));
            order.is_le()
        })
    }
}

/// Takes terms in any order, and passes on those that are first in their orbits, some thousands at a time.
pub struct Representatives<'a, E> {
    ranking: &'a Ranking<'a>,
    images: Vec<Wide>,
    terms: Terms,
    out: &'a mut dyn FnMut(Poly) -> Result<(), E>,
}

impl<'a, E> Representatives<'a, E> {
    pub fn new(ranking: &'a Ranking<'a>, out: &'a mut dyn FnMut(Poly) -> Result<(), E>) -> Self {
        Self { ranking, images: ranking.images(0), terms: Terms::default(), out }
    }

    /// Offers the term on `key`, whose nonzero coefficient `push` appends to a list.
    #[inline]
    pub fn offer(&mut self, key: Wide, push: impl FnOnce(&mut Coefficients)) -> Result<(), E> {
        self.ranking.images.of(key, &mut self.images);
        if self.images.iter().all(|&image| image <= self.images[0]) { self.take(key, push) } else { Ok(()) }
    }

    /// The same for a term that is known to come first in its orbit.
    #[inline]
    pub fn take(&mut self, key: Wide, push: impl FnOnce(&mut Coefficients)) -> Result<(), E> {
        self.ranking.symmetry.frame.write(key, &mut self.terms.keys);
        push(&mut self.terms.numerators);
        if self.terms.numerators.len() < CHUNK { Ok(()) } else { self.flush() }
    }

    /// Offers each term of `poly` for whose monomial `place` gives one.
    pub fn offer_all(&mut self, poly: &Poly, place: impl Fn(Wide) -> Option<Wide>) -> Result<(), E> {
        let (frame, mut outcome) = (&self.ranking.symmetry.frame, Ok(()));
        frame.each_key(poly, |term, key| {
            if let Some(key) = place(key).filter(|_| outcome.is_ok()) {
                outcome = self.offer(key, |list| list.push_from(poly.numerators(), term));
            }
        });
        outcome
    }

    /// Passes on the terms that are left.
    pub fn flush(&mut self) -> Result<(), E> {
        let terms = std::mem::take(&mut self.terms);
        if terms.keys.is_empty() { Ok(()) } else { (self.out)(self.ranking.symmetry.frame.sum(terms)) }
    }
}
