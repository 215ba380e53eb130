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
use crate::poly::Poly;

/// About the memory of a row while the table is built.
const ROW_BYTES: f64 = 150.0;

/// The cells that share a mark.
const RUN: usize = 32;

/// A row: one monomial, and where its coefficients are.
#[derive(Clone)]
struct VectorTerm {
    cell: u32,
    minors: Range<u16>,
    /// The place in `values` of its coefficient in the first of those minors.
    offset: usize,
}

/// What the rows of a group share, and where they are.
struct GroupHead {
    key: Wide,
    degree: u32,
    minors: Range<u16>,
    rows: Range<usize>,
}

pub struct Table {
    heads: Vec<GroupHead>,
    rows: Vec<VectorTerm>,
    values: Vec<i64>,
    /// The ranked images of each group's monomial, end to end.
    images: Vec<Wide>,
}

/// The rows with one monomial in the private variables.
pub struct Group<'a> {
    pub key: Wide,
    pub degree: u32,
    pub images: &'a [Wide],
    minors: Range<u16>,
    rows: &'a [VectorTerm],
    values: &'a [i64],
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
        let (mut numbers, mut rows) = (FxHashMap::<Place, u32>::default(), Vec::<VectorTerm>::new());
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
                    rows.push(VectorTerm { cell: place.cell, minors: at..at, offset: 0 });
                    rows.len() as u32 - 1
                });
                rows[number as usize].minors.end = at + 1;
                Some(number)
            };
            numbered.push((0..minor.len()).map(row_of).collect());
        }

        let mut places: Vec<(Place, u32)> = numbers.into_iter().collect();
        places.sort_unstable();
        let mut table = Self { heads: Vec::new(), rows: Vec::new(), values: Vec::new(), images: Vec::new() };
        let mut offset = 0;
        for group in places.chunk_by(|a, b| a.0.key == b.0.key) {
            let (Place { key, degree, .. }, start) = (group[0].0, table.rows.len());
            let mut minors = rows[group[0].1 as usize].minors.clone();
            for &(_, number) in group {
                let row = &mut rows[number as usize];
                (row.offset, offset) = (offset, offset + row.minors.len());
                minors = minors.start.min(row.minors.start)..minors.end.max(row.minors.end);
                table.rows.push(row.clone());
            }
            table.heads.push(GroupHead { key, degree, minors, rows: start..table.rows.len() });
        }
        let images = table.heads.len() * ranking.symmetry.elements().len();
        ctx.ensure_memory((8 * offset + size_of::<Wide>() * images) as f64, what)?;
        table.images = table.heads.iter().flat_map(|head| ranking.images(head.key)).collect();
        table.values = vec![0; offset];
        for ((minor, numbers), at) in minors.into_iter().zip(numbered).zip(0..) {
            let values = minor.numerators().small().expect("the operand's norm bounds the coefficients");
            for (&value, row) in values.iter().zip(numbers).filter_map(|(value, n)| Some((value, &rows[n? as usize]))) {
                table.values[row.offset + usize::from(at - row.minors.start)] = value;
            }
        }
        Ok(table)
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
            values: &self.values,
        })
    }
}

/// A sum for each cell. Of many cells few are used at a time, so each run of them has a mark.
pub struct Sums {
    runs: Vec<[i128; RUN]>,
    is_used: Vec<bool>,
}

impl Sums {
    pub fn new(cells: usize) -> Self {
        Self { runs: vec![[0; RUN]; cells.div_ceil(RUN)], is_used: vec![false; cells.div_ceil(RUN)] }
    }

    #[inline]
    fn add(&mut self, cell: usize, term: i128) {
        self.runs[cell / RUN][cell % RUN] += term;
        self.is_used[cell / RUN] = true;
    }

    /// Gives each sum that is not zero to `visit`, and clears it. They are all among `cells`.
    #[inline]
    pub fn drain<E>(
        &mut self,
        cells: Range<usize>,
        mut visit: impl FnMut(usize, i128) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut run, end) = (cells.start / RUN, cells.end.div_ceil(RUN));
        while let Some(skipped) = self.is_used[run..end].iter().position(|&is_used| is_used) {
            run += skipped;
            self.is_used[run] = false;
            for (at, sum) in self.runs[run].iter_mut().enumerate().filter(|(_, sum)| **sum != 0) {
                visit(run * RUN + at, std::mem::take(sum))?;
            }
        }
        Ok(())
    }
}

impl Group<'_> {
    /// Whether the two may occur in the same minor.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.minors.start < other.minors.end && other.minors.start < self.minors.end
    }

    /// Adds the product to `sums`, by cell, and gives the cells that it may have changed.
    #[inline]
    pub fn multiply(&self, other: &Self, sums: &mut Sums) -> Range<usize> {
        for left in self.rows {
            for right in other.rows {
                let (start, end) = (left.minors.start.max(right.minors.start), left.minors.end.min(right.minors.end));
                if start < end {
                    let [a, b] = [(self.values, left), (other.values, right)].map(|(values, row)| {
                        &values[row.offset + usize::from(start - row.minors.start)..][..usize::from(end - start)]
                    });
                    let dot: i128 = a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
                    sums.add((left.cell + right.cell) as usize, dot);
                }
            }
        }
        let cell = |pick: fn(&[VectorTerm]) -> Option<&VectorTerm>| {
            [self, other].iter().filter_map(|g| pick(g.rows)).map(|r| r.cell as usize).sum::<usize>()
        };
        cell(<[VectorTerm]>::first)..cell(<[VectorTerm]>::last) + 1
    }
}
