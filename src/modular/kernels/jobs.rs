//! The loops that the kernels run: a sum of vectors, and products and substitution with sparse or triangular matrices.
//!
//! They use no closures, which would be compiled without the vector instructions.

use super::{Accumulator, Block, CAPACITY, Job, Modulus, WIDTH};

pub(super) const ZERO: Block = [0.0; WIDTH];

/// A sum of any length: it reduces its accumulator whenever that is full.
pub(super) struct Total<A> {
    sum: A,
    room: usize,
    modulus: Modulus,
}

impl<A: Accumulator> Total<A> {
    #[inline(always)]
    pub fn new(model: A, start: &Block, modulus: Modulus) -> Self {
        Self { sum: model.restart(start), room: CAPACITY, modulus }
    }

    /// The accumulator, with room for one more term.
    #[inline(always)]
    pub fn next(&mut self) -> &mut A {
        if self.room == 0 {
            *self = Self::new(self.sum, &self.sum.reduce(self.modulus), self.modulus);
        }
        self.room -= 1;
        &mut self.sum
    }

    #[inline(always)]
    pub fn finish(self) -> Block {
        self.sum.reduce(self.modulus)
    }
}

/// One term of a [`Sum`].
#[derive(Clone, Copy)]
pub enum Term<'a> {
    Plain(&'a [Block]),
    Product(&'a [Block], &'a [Block]),
    MinusProduct(&'a [Block], &'a [Block]),
    Scaled(f64, &'a [Block]),
}

/// Appends `len` blocks to `out`: the sum of `terms`, lane by lane.
pub struct Sum<'a> {
    pub out: &'a mut Vec<Block>,
    pub len: usize,
    pub terms: &'a [Term<'a>],
}

impl Job for Sum<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        self.out.reserve(self.len);
        for i in 0..self.len {
            let mut total = Total::new(model, &ZERO, modulus);
            for term in self.terms {
                match *term {
                    Term::Plain(a) => total.next().add_plain(&a[i]),
                    Term::Product(a, b) => total.next().add_product(&a[i], &b[i]),
                    Term::MinusProduct(a, b) => total.next().sub_product(&a[i], &b[i]),
                    Term::Scaled(scale, a) => total.next().add_scaled(scale, &a[i]),
                }
            }
            self.out.push(total.finish());
        }
    }
}

/// A list of lists, stored end to end.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    items: Vec<T>,
    ends: Vec<u32>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new() }
    }
}

impl<T> Groups<T> {
    /// The groups of `items` that end at each of `ends`, which ascend.
    pub fn with_ends(items: Vec<T>, ends: Vec<u32>) -> Self {
        Self { items, ends }
    }

    /// Appends a group.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.ends.push(u32::try_from(self.items.len()).expect("callers bound the number of items"));
    }

    /// The number of groups.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn group(&self, index: usize) -> &[T] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.items[start as usize..self.ends[index] as usize]
    }
}

/// What a block can be multiplied by: one residue for all its lanes, or one for each.
pub trait Weight {
    fn is_one(&self) -> bool;
    fn add_to<A: Accumulator>(&self, sum: &mut A, block: &Block);
}

impl Weight for f64 {
    fn is_one(&self) -> bool {
        *self == 1.0
    }

    #[inline(always)]
    fn add_to<A: Accumulator>(&self, sum: &mut A, block: &Block) {
        sum.add_scaled(*self, block);
    }
}

impl Weight for Block {
    fn is_one(&self) -> bool {
        *self == [1.0; WIDTH]
    }

    #[inline(always)]
    fn add_to<A: Accumulator>(&self, sum: &mut A, block: &Block) {
        sum.add_product(self, block);
    }
}

/// One product in a row of a [`Gather`], as indices.
#[derive(Clone, Copy, Debug)]
pub struct Nonzero {
    pub source: u32,
    pub weight: u32,
}

/// Sets each block of `out` to the sum, over the entries of its row, of a weight times a block of `source`. A row
/// ends early at an entry whose weight is past the end of `weights`.
pub struct Gather<'a, W> {
    pub out: &'a mut [Block],
    pub rows: &'a Groups<Nonzero>,
    pub source: &'a [Block],
    pub weights: &'a [W],
}

impl<W: Weight> Job for Gather<'_, W> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let starts_with_one = self.weights.first().is_some_and(W::is_one);
        for (row, out) in self.out.iter_mut().enumerate() {
            let (start, entries) = match self.rows.group(row) {
                [first, rest @ ..] if starts_with_one && first.weight == 0 => {
                    (&self.source[first.source as usize], rest)
                }
                all => (&ZERO, all),
            };
            if !matches!(entries.first(), Some(entry) if (entry.weight as usize) < self.weights.len()) {
                *out = *start;
                continue;
            }
            let mut total = Total::new(model, start, modulus);
            for entry in entries {
                let Some(weight) = self.weights.get(entry.weight as usize) else { break };
                weight.add_to(total.next(), &self.source[entry.source as usize]);
            }
            *out = total.finish();
        }
    }
}

/// Forward substitution: adds to each block of `data` in turn the weighted blocks that its row lists.
pub struct Substitute<'a> {
    pub data: &'a mut [Block],
    pub rows: &'a Groups<Nonzero>,
    pub weights: &'a [f64],
    /// The blocks before this one are zero. Each row lists its sources in ascending order.
    pub first: usize,
}

impl Job for Substitute<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        for row in self.first..self.rows.count() {
            let (mut value, entries) = (self.data[row], self.rows.group(row));
            let zeros = entries.partition_point(|entry| (entry.source as usize) < self.first);
            for entries in entries[zeros..].chunks(CAPACITY) {
                let mut sum = model.restart(&value);
                for entry in entries {
                    sum.add_scaled(self.weights[entry.weight as usize], &self.data[entry.source as usize]);
                }
                value = sum.reduce(modulus);
            }
            self.data[row] = value;
        }
    }
}

/// A square triangular matrix, by rows.
#[derive(Clone, Debug)]
pub enum Triangle {
    /// Its first entry is 1.
    Lower(Vec<Vec<f64>>),
    /// Its diagonal is all 1.
    Upper(Vec<Vec<f64>>),
}

/// Multiplies each line of `data` by the leading part of `matrix`, in place.
///
/// A line lists indices in ascending order, and the lines come in the order of their second index. Indices past the
/// end of `data` are left out.
pub struct Triangular<'a> {
    pub data: &'a mut [Block],
    pub lines: &'a Groups<u32>,
    pub matrix: &'a Triangle,
}

impl Job for Triangular<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        for line in 0..self.lines.count() {
            let mut line = self.lines.group(line);
            if line[1] as usize >= self.data.len() {
                break;
            }
            while line[line.len() - 1] as usize >= self.data.len() {
                line = &line[..line.len() - 1];
            }
            match self.matrix {
                Triangle::Lower(rows) => {
                    for i in (1..line.len()).rev() {
                        let mut total = Total::new(model, &ZERO, modulus);
                        for (&weight, &at) in rows[i].iter().zip(&line[..=i]) {
                            total.next().add_scaled(weight, &self.data[at as usize]);
                        }
                        self.data[line[i] as usize] = total.finish();
                    }
                }
                Triangle::Upper(rows) => {
                    for i in 0..line.len() - 1 {
                        let mut total = Total::new(model, &self.data[line[i] as usize], modulus);
                        for (&weight, &at) in rows[i][i + 1..].iter().zip(&line[i + 1..]) {
                            total.next().add_scaled(weight, &self.data[at as usize]);
                        }
                        self.data[line[i] as usize] = total.finish();
                    }
                }
            }
        }
    }
}
