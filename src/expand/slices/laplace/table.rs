//! One side's minors as a single polynomial whose coefficients are vectors.
//!
//! A row is a monomial with its coefficient in each minor of a run. A group is the rows that have the same exponents in
//! the side's private variables, and within it a row's cell numbers its shared exponents. Cells add as monomials
//! multiply.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Role;
use crate::base::{Context, Result};
use crate::expand::orbits::{Ranking, Wide};
use crate::modular::kernels::WIDTH;
use crate::poly::Poly;

/// About the memory of a row while the table is built.
const ROW_BYTES: f64 = 150.0;

/// The minors whose coefficients are held together.
pub const OCTET: usize = WIDTH / 2;

/// A row: one monomial, and where its coefficients are.
pub struct VectorTerm {
    pub cell: u32,
    /// The octets of minors that it occurs in.
    pub octets: Range<u16>,
    /// The place of the first of those in `values`.
    offset: usize,
}

/// What the rows of a group share, and where they are.
struct GroupHead {
    key: Wide,
    degree: u32,
    minors: Range<u16>,
    rows: Range<usize>,
    /// The Euclidean norm of all their coefficients.
    norm: f64,
}

/// Doubles, if they hold every coefficient.
pub enum Values {
    Doubles(Vec<[f64; OCTET]>),
    Words(Vec<[i64; OCTET]>),
}

impl Values {
    pub fn words(&self, at: usize) -> [i64; OCTET] {
        match self {
            Self::Doubles(values) => values[at].map(|value| value as i64),
            Self::Words(values) => values[at],
        }
    }
}

pub struct Table {
    heads: Vec<GroupHead>,
    rows: Vec<VectorTerm>,
    values: Values,
    /// The ranked images of each group's monomial, end to end.
    images: Vec<Wide>,
}

/// The rows with one monomial in the private variables.
pub struct Group<'a> {
    pub key: Wide,
    pub degree: u32,
    pub images: &'a [Wide],
    minors: Range<u16>,
    pub rows: &'a [VectorTerm],
    pub norm: f64,
    pub values: &'a Values,
}

/// A row's monomial.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    key: Wide,
    degree: u32,
    cell: u32,
}

impl Table {
    /// The table of `minors` times a `monomial` of the given degree in other private variables. Terms that are past
    /// the resultant's degree in a private variable must cancel, and are left out.
    pub fn new(
        minors: Vec<Poly>,
        monomial: (Wide, u32),
        roles: &[Role],
        ranking: &Ranking,
        ctx: &Context,
    ) -> Result<Self> {
        let (frame, what) = (&ranking.symmetry.frame, || "a table of minors of the Sylvester matrix".to_owned());
        let (mut numbers, mut rows) = (FxHashMap::<Place, u32>::default(), Vec::<Range<u16>>::new());
        let mut numbered: Vec<Vec<Option<u32>>> = Vec::new();
        for (minor, at) in minors.iter().zip(0..) {
            ctx.ensure_memory(minor.len() as f64 * ROW_BYTES, what)?;
            ctx.check()?;
            let indices: Vec<usize> = crate::poly::var::positions(minor.vars(), &frame.vars).flatten().collect();
            let row_of = |term: usize| {
                let mut place = Place { key: monomial.0, degree: monomial.1, cell: 0 };
                for (own, &index) in indices.iter().enumerate() {
                    let exponent = minor.exponent(term, own);
                    match roles[index] {
                        Role::Private(_) if exponent > frame.degrees[index] => return None,
                        Role::Private(unit) => {
                            (place.key, place.degree) =
                                (place.key + unit * Wide::from(exponent), place.degree + exponent);
                        }
                        Role::Digit(step) => place.cell += step * exponent,
                        Role::Dropped => {}
                    }
                }
                let number = *numbers.entry(place).or_insert_with(|| {
                    rows.push(at..at);
                    rows.len() as u32 - 1
                });
                rows[number as usize].end = at + 1;
                Some(number)
            };
            numbered.push((0..minor.len()).map(row_of).collect());
        }

        let mut places: Vec<(Place, u32)> = numbers.into_iter().collect();
        places.sort_unstable();
        let (mut heads, mut terms, mut offset) = (Vec::new(), Vec::new(), 0);
        // For each row, its group, and where its coefficient in minor 0 would be.
        let mut homes = vec![(0, 0); rows.len()];
        for group in places.chunk_by(|a, b| a.0.key == b.0.key) {
            let (Place { key, degree, .. }, start) = (group[0].0, terms.len());
            let mut minors = rows[group[0].1 as usize].clone();
            for &(Place { cell, .. }, number) in group {
                let own = &rows[number as usize];
                let octets = own.start / OCTET as u16..own.end.div_ceil(OCTET as u16);
                minors = minors.start.min(own.start)..minors.end.max(own.end);
                homes[number as usize] =
                    (heads.len(), usize::wrapping_sub(offset, octets.start.into()).wrapping_mul(OCTET));
                terms.push(VectorTerm { cell, octets: octets.clone(), offset });
                offset += octets.len();
            }
            heads.push(GroupHead { key, degree, minors, rows: start..terms.len(), norm: 0.0 });
        }
        let images = heads.len() * ranking.symmetry.elements().len();
        ctx.ensure_memory((8 * OCTET * offset + size_of::<Wide>() * images) as f64, what)?;
        let mut values = match minors.iter().all(|minor| minor.numerators().max_bits() <= f64::MANTISSA_DIGITS.into()) {
            true => Values::Doubles(vec![[0.0; OCTET]; offset]),
            false => Values::Words(vec![[0; OCTET]; offset]),
        };
        for (at, (minor, numbers)) in minors.into_iter().zip(numbered).enumerate() {
            let coefficients = minor.numerators().small().expect("the operand's norm bounds the coefficients");
            for (&value, (head, start)) in
                coefficients.iter().zip(numbers).filter_map(|(c, n)| Some((c, homes[n? as usize])))
            {
                heads[head].norm += (value as f64).powi(2);
                match &mut values {
                    Values::Doubles(values) => values.as_flattened_mut()[start.wrapping_add(at)] = value as f64,
                    Values::Words(values) => values.as_flattened_mut()[start.wrapping_add(at)] = value,
                }
            }
        }
        heads.iter_mut().for_each(|head| head.norm = head.norm.sqrt());
        let images = heads.iter().flat_map(|head| ranking.images(head.key)).collect();
        Ok(Self { heads, rows: terms, values, images })
    }

    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let images = self.images.chunks_exact((self.images.len() / self.heads.len().max(1)).max(1));
        self.heads.iter().zip(images).map(|(head, images)| Group {
            key: head.key,
            degree: head.degree,
            images,
            minors: head.minors.clone(),
            rows: &self.rows[head.rows.clone()],
            norm: head.norm,
            values: &self.values,
        })
    }
}

impl VectorTerm {
    #[inline(always)]
    pub fn place(&self, octet: u16) -> usize {
        self.offset + usize::from(octet - self.octets.start)
    }
}

impl Group<'_> {
    /// Whether the two may occur in the same minor.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.minors.start < other.minors.end && other.minors.start < self.minors.end
    }
}
