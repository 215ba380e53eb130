//! Sparse polynomials over Q on packed monomials.
//!
//! A [`Poly`] has one form only: the variables that occur, the layout of its exact degrees, terms in descending lex
//! order, and integer numerators over their least common denominator. Equal polynomials are therefore equal in memory.

mod accumulator;
mod arithmetic;
pub mod build;
pub mod codec;
pub mod coefficients;
mod dense;
mod determinant;
mod display;
mod divide;
mod evaluate;
mod fingerprint;
pub mod growth;
pub mod image;
mod key;
mod layout;
mod numbers;
pub mod order;
mod power;
mod product;
mod radix;
mod split;
mod substitute;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
pub mod var;

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub use coefficients::{Coefficients, MAX_COEFFICIENT_BITS};
pub use fingerprint::Fingerprint;
pub use layout::Layout;
pub use var::Var;

/// The number of terms that one thread takes at a time in a pass over a polynomial.
pub const BATCH: usize = 1 << 15;

/// A factor and its multiplicity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Power<T> {
    pub base: T,
    pub exponent: u32,
}

/// A polynomial over Q. It is immutable, and clones share their terms.
#[derive(Clone)]
pub struct Poly(Arc<Inner>);

struct Inner {
    monomials: Arc<Monomials>,
    numerators: Coefficients,
    denominator: BigInt,
    fingerprint: OnceLock<Fingerprint>,
}

/// The monomials of a polynomial, which its multiples by numbers share.
struct Monomials {
    vars: Vec<Var>,
    degrees: Vec<u32>,
    layout: Layout,
    keys: Vec<u64>,
    /// The least and the greatest total degree.
    degree_range: OnceLock<(u64, u64)>,
}

impl Poly {
    /// The number of terms.
    #[allow(clippy::len_without_is_empty, reason = "the polynomial without terms is called zero")]
    #[inline]
    pub fn len(&self) -> usize {
        self.0.numerators.len()
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// Whether this is the number 1.
    pub fn is_one(&self) -> bool {
        self.vars().is_empty() && self.denominator().is_one() && self.numerators().small() == Some(&[1])
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<BigRational> {
        self.vars().is_empty().then(|| if self.is_zero() { BigRational::zero() } else { self.coefficient(0) })
    }

    /// The variables that occur, the most significant first.
    #[inline]
    pub fn vars(&self) -> &[Var] {
        &self.0.monomials.vars
    }

    /// The degree in each of [`Poly::vars`].
    #[inline]
    pub fn degrees(&self) -> &[u32] {
        &self.0.monomials.degrees
    }

    /// The position of `var` among [`Poly::vars`].
    pub fn index_of(&self, var: &Var) -> Option<usize> {
        self.vars().binary_search(var).ok()
    }

    /// The degree in `var`, which is 0 if it does not occur.
    pub fn degree_in(&self, var: &Var) -> u32 {
        self.index_of(var).map_or(0, |index| self.degrees()[index])
    }

    /// The coefficient of the monomial with an `exponent` for each of [`Poly::vars`].
    pub(crate) fn coefficient_of(&self, exponent: impl Fn(&Var) -> u32) -> BigRational {
        let (exponents, mut key) = (Vec::from_iter(self.vars().iter().map(exponent)), vec![0; self.layout().words()]);
        if exponents.iter().zip(self.degrees()).any(|(exponent, degree)| exponent > degree) {
            return BigRational::zero();
        }
        self.layout().pack(&exponents, &mut key);
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.key(middle) > &key[..] { low = middle + 1 } else { high = middle }
        }
        if low < self.len() && self.key(low) == key { self.coefficient(low) } else { BigRational::zero() }
    }

    /// The total degree, which is 0 for zero.
    pub fn degree(&self) -> u64 {
        self.degree_range().1
    }

    /// Whether all terms have the same total degree.
    pub fn is_homogeneous(&self) -> bool {
        self.degree_range().0 == self.degree()
    }

    /// The least and the greatest total degree of a term.
    fn degree_range(&self) -> (u64, u64) {
        let cell = &self.0.monomials.degree_range;
        // The pass is parallel, so it runs outside the cell's lock, on which a stolen task might wait.
        cell.get().copied().unwrap_or_else(|| {
            let range = self.layout().degree_range(self.keys());
            *cell.get_or_init(|| range)
        })
    }

    /// How the exponents are packed.
    #[inline]
    pub(crate) fn layout(&self) -> &Layout {
        &self.0.monomials.layout
    }

    /// The packed monomials of all terms, end to end.
    #[inline]
    pub(crate) fn keys(&self) -> &[u64] {
        &self.0.monomials.keys
    }

    /// The packed monomial of a term.
    #[inline]
    pub(crate) fn key(&self, term: usize) -> &[u64] {
        let words = self.layout().words();
        &self.keys()[term * words..][..words]
    }

    /// The exponent in a term of the variable at `var_index`.
    #[inline]
    pub fn exponent(&self, term: usize, var_index: usize) -> u32 {
        self.layout().get(self.key(term), var_index)
    }

    /// The coefficients times [`Poly::denominator`].
    #[inline]
    pub(crate) fn numerators(&self) -> &Coefficients {
        &self.0.numerators
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> &BigInt {
        &self.0.denominator
    }

    /// The coefficient of a term.
    pub fn coefficient(&self, term: usize) -> BigRational {
        coefficients::ratio(self.numerators().get(term), self.denominator().clone())
    }

    /// About how much memory the polynomial holds.
    pub fn bytes(&self) -> usize {
        let fixed = size_of::<Inner>() + size_of::<Monomials>() + 48 * self.vars().len();
        fixed + size_of_val(self.keys()) + self.numerators().bytes() + self.denominator().bits() as usize / 8
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.vars() == other.vars()
                && self.degrees() == other.degrees()
                && self.denominator() == other.denominator()
                && self.keys() == other.keys()
                && self.numerators() == other.numerators())
    }
}

impl Eq for Poly {}

/// Hashes the shape and a few dozen evenly spaced terms, so that a large polynomial is a cheap key.
impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.vars(), self.degrees(), self.len(), self.denominator()).hash(state);
        for term in (0..self.len()).step_by(self.len() / 64 + 1) {
            self.key(term).hash(state);
            match self.numerators() {
                Coefficients::Small(values) => values[term].hash(state),
                Coefficients::Big(values) => values[term].hash(state),
            }
        }
    }
}
