//! Sparse outputs in many variables: the last few are a dense window, and the others tell the windows apart.
//!
//! The terms of an operand that agree in the others are a *group*, and the product of two groups falls within one window.
//! So only pairs of groups are sorted. Their products need no hashing, and leave the window in order.

use std::cell::Cell;

use rayon::prelude::*;

use super::rows::{Block, PartialProduct, Reach, Size};
use super::schedule::{self, Table};
use crate::base::{Context, Result, memory};
use crate::poly::build::Terms;
use crate::poly::{BATCH, Coefficients, Layout, Poly, Var};

/// The cells of a window are numbered in 16 bits.
const CELLS: usize = 1 << 16;

/// The cells whose marks share a word.
const WORD: usize = u64::BITS as usize;

/// The most bits that the variables of a window take in a key.
const MAX_BITS: u32 = 30;

/// With fewer products than this for a pair of groups, hashing is quicker.
const LEAST_PER_PAIR: f64 = 10.0;

/// The most products in one range of windows, whose terms are then still in the cache when they are passed on.
const RANGE: f64 = 6e4;

/// One operand, cut into groups.
struct Grouped<'a> {
    /// What the terms of each group share: their keys without the window's bits.
    heads: Vec<u64>,
    /// Where each group starts, and the last ends.
    starts: Vec<usize>,
    cells: Vec<u16>,
    values: &'a [i64],
}

/// The terms of a group, which descend.
#[derive(Clone, Copy)]
struct Group<'a> {
    cells: &'a [u16],
    values: &'a [i64],
}

impl Grouped<'_> {
    fn groups(&self) -> Vec<Group<'_>> {
        let group =
            |ends: &[usize]| Group { cells: &self.cells[ends[0]..ends[1]], values: &self.values[ends[0]..ends[1]] };
        self.starts.windows(2).map(group).collect()
    }
}

/// The numbering of a window's monomials, in the mixed radix of the degree bounds.
struct Shape {
    layout: Layout,
    /// The first variable of the window, and the bits that all of its variables take.
    first: usize,
    bits: u32,
    /// For each variable that is a digit: its lowest bit, the mask of its exponent, and its step in the number of a cell.
    digits: Vec<(u32, u32, u32)>,
    /// The degree of a homogeneous output, in which the last exponent follows from the others.
    total: Option<u64>,
    /// What each cell adds to the key of cell 0.
    offsets: Vec<i32>,
}

impl Shape {
    /// The largest window of at most `most` cells.
    fn new(layout: &Layout, degrees: &[u32], total: Option<u64>, most: usize) -> Option<Self> {
        let first = degrees.len().checked_sub(total.is_some().into())?;
        let bits = if total.is_some() { layout.width(first) } else { 0 };
        let mut shape = Self { layout: layout.clone(), first, bits, digits: Vec::new(), total, offsets: vec![0] };
        for index in (0..first).rev() {
            let (cells, radix, width) = (shape.offsets.len(), degrees[index] as usize + 1, layout.width(index));
            if cells.saturating_mul(radix) > most || shape.bits + width > MAX_BITS {
                break;
            }
            let step = (1 << shape.bits) - i32::from(total.is_some());
            for digit in 1..radix {
                shape.offsets.extend_from_within(..cells);
                shape.offsets[digit * cells..].iter_mut().for_each(|offset| *offset += digit as i32 * step);
            }
            shape.digits.push((shape.bits, (1 << width) - 1, cells as u32));
            (shape.first, shape.bits) = (index, shape.bits + width);
        }
        shape.offsets.resize(shape.offsets.len().next_multiple_of(WORD), 0);
        (!shape.digits.is_empty()).then_some(shape)
    }

    fn group<'a>(&self, poly: &Poly, vars: &[Var], values: &'a Coefficients) -> Option<Grouped<'a>> {
        let (repack, mut cells) = (poly.repack(vars, &self.layout), vec![0; poly.len()]);
        let of_batch = |(batch, cells): (usize, &mut [u16])| {
            let words = poly.layout().words();
            let keys = repack.apply(&poly.keys()[batch * BATCH * words..][..cells.len() * words]);
            for &(shift, mask, step) in &self.digits {
                cells
                    .iter_mut()
                    .zip(&keys)
                    .for_each(|(cell, &key)| *cell += (key as u32 >> shift & mask) as u16 * step as u16);
            }
            let (mut start, mut heads) = (batch * BATCH, Vec::new());
            for run in keys.chunk_by(|a, b| (a ^ b) >> self.bits == 0) {
                heads.push((run[0] >> self.bits, start));
                start += run.len();
            }
            heads
        };
        let mut heads = match poly.len() {
            ..=BATCH => of_batch((0, &mut cells)),
            _ => cells.par_chunks_mut(BATCH).enumerate().map(of_batch).collect::<Vec<_>>().concat(),
        };
        heads.dedup_by_key(|head| head.0);
        let (heads, mut starts): (Vec<_>, Vec<_>) = heads.into_iter().unzip();
        starts.push(poly.len());
        Some(Grouped { heads, starts, cells, values: values.small()? })
    }

    /// The key of cell 0 in the window of `head`.
    fn origin(&self, head: u64) -> u64 {
        let key = head << self.bits;
        let rest = |total: u64| total - (0..self.first).map(|var| u64::from(self.layout.get(&[key], var))).sum::<u64>();
        key.wrapping_add(self.total.map_or(0, rest))
    }
}

/// A sum of products whose partial sums fit in a word.
pub struct Windows<'a> {
    shape: Shape,
    /// The short and the long side of each pair.
    sides: Vec<[Grouped<'a>; 2]>,
    /// The number of pairs of groups.
    pairs: f64,
}

impl<'a> Windows<'a> {
    /// There is none unless keys and coefficients are single words, and a variable fits in `cells` cells.
    pub fn new(blocks: &'a [Block], vars: &[Var], degrees: &[u32], total: Option<u64>, cells: usize) -> Option<Self> {
        let layout = Some(Layout::new(degrees)).filter(|layout| layout.words() == 1)?;
        let shape = Shape::new(&layout, degrees, total, cells.min(CELLS))?;
        // A square is multiplied out in full, by the block whose scales are not doubled.
        let blocks = Vec::from_iter(blocks.iter().filter(|block| !matches!(block.reach, Reach::Later)));
        let sides = |block: &&'a Block| {
            Some([
                shape.group(block.short, vars, &block.scales)?,
                shape.group(block.long, vars, block.long.numerators())?,
            ])
        };
        let sides: Vec<_> = match blocks.len() > 1 && blocks.iter().map(|block| block.long.len()).sum::<usize>() > BATCH
        {
            true => blocks.par_iter().map(sides).collect::<Option<_>>()?,
            false => blocks.iter().map(sides).collect::<Option<_>>()?,
        };
        let pairs = sides.iter().map(|[a, b]| a.heads.len() as f64 * b.heads.len() as f64).sum();
        Some(Self { shape, sides, pairs })
    }

    /// Whether the groups are large enough for this method to pay.
    pub fn pays(&self, size: Size) -> bool {
        size.products >= LEAST_PER_PAIR * self.pairs
    }

    /// The heads that cut the products into `ranges` of about equal work, descending to the least.
    fn floors(&self, ranges: usize) -> Vec<u64> {
        const OVERSAMPLING: usize = 4;
        let products = |[a, b]: &[Grouped; 2]| a.cells.len() as f64 * b.cells.len() as f64;
        let stride = self.sides.iter().map(products).sum::<f64>() / (ranges * OVERSAMPLING) as f64;
        let (mut rng, mut samples) = (fastrand::Rng::with_seed(0), Vec::new());
        let mut head = |side: &Grouped| {
            let term = rng.usize(..side.cells.len());
            side.heads[side.starts.partition_point(|&start| start <= term) - 1]
        };
        for sides @ [a, b] in &self.sides {
            samples.extend((0..(products(sides) / stride).round() as usize).map(|_| head(a) + head(b)));
        }
        samples.sort_unstable();
        let mut floors = Vec::from_iter(samples.into_iter().rev().skip(OVERSAMPLING).step_by(OVERSAMPLING));
        floors.extend(self.sides.iter().filter_map(|[a, b]| Some(a.heads.last()? + b.heads.last()?)).min());
        floors.dedup();
        floors
    }

    pub fn sum(&self, size: Size, ctx: &Context) -> Result<Terms> {
        let groups = Vec::from_iter(self.sides.iter().map(|sides| sides.each_ref().map(Grouped::groups)));
        let mut rows = Vec::new();
        for (sides, groups) in self.sides.iter().zip(&groups) {
            let [few, many] = if groups[0].len() <= groups[1].len() { [0, 1] } else { [1, 0] };
            let row = |(&key, scale)| PartialProduct { key, scale, keys: &sides[many].heads, factors: &groups[many] };
            rows.extend(sides[few].heads.iter().zip(&groups[few]).map(row));
        }
        // A range glances at every row, which is paid for by a few products.
        let size = Size { rows: rows.len() as f64 / 4.0, weight: 0.5, ..size };
        let ranges =
            ((size.products / RANGE.max(16.0 * size.rows)) as usize).min(1 << 18).max(schedule::task_count(size));
        let table = || Window { shape: &self.shape, pairs: Vec::new(), order: Vec::new(), sums: Some(Sums::clean()) };
        let room = size.products.min(ctx.budget() as f64 / 32.0) as usize;
        schedule::run(
            rows,
            &self.floors(ranges),
            &|| Box::new(table()),
            size,
            memory::spare_addresses(room, 2 * size_of::<u64>()),
            ctx,
        )
    }
}

/// The cells of a window, and a bit for each that says whether it has been added to. All are zero between two windows.
struct Sums {
    cells: Box<[i64; CELLS]>,
    marks: Box<[u8; CELLS / 8]>,
}

thread_local! {
    /// Fresh pages would cost a small product more than its arithmetic.
    static SPARE: Cell<Option<Sums>> = const { Cell::new(None) };
}

impl Sums {
    fn clean() -> Self {
        fn zeros<T: Clone + Default, const N: usize>() -> Box<[T; N]> {
            vec![T::default(); N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
        }
        SPARE.take().unwrap_or_else(|| Self { cells: zeros(), marks: zeros() })
    }

    #[inline]
    fn add_product(&mut self, a: Group, b: Group) {
        // The highest cell of a word has the lowest bit, which is the quickest to find and to clear.
        static BITS: [u8; 8] = [128, 64, 32, 16, 8, 4, 2, 1];
        let (outer, inner) = if a.cells.len() <= b.cells.len() { (a, b) } else { (b, a) };
        let (cells, marks) = (&mut *self.cells, &mut *self.marks);
        for (&offset, &scale) in outer.cells.iter().zip(outer.values) {
            for (&cell, &value) in inner.cells.iter().zip(inner.values) {
                let cell = usize::from(cell.wrapping_add(offset));
                cells[cell] = cells[cell].wrapping_add(scale.wrapping_mul(value));
                marks[cell / 8] |= BITS[cell % 8];
            }
        }
    }

    /// Moves the sums from the cell `high` down to `low` to the ends of `keys` and `values`.
    fn drain(
        &mut self,
        [low, high]: [usize; 2],
        origin: u64,
        offsets: &[i32],
        keys: &mut Vec<u64>,
        values: &mut Vec<i64>,
    ) {
        // Terms are written whether they are zero or not, and counted only if not, which needs no branch.
        const HELD: usize = 2 * WORD;
        let (mut held_keys, mut held_values, mut held) = ([0; HELD], [0; HELD], 0);
        let (cells, words) = (self.cells.as_chunks_mut::<WORD>().0, self.marks.as_chunks_mut::<8>().0);
        let (first, mut end) = (low / WORD, high / WORD + 1);
        while let Some(skipped) = words[first..end].iter().rposition(|&word| word != [0; 8]) {
            end = first + skipped;
            let mut word = u64::from_be_bytes(std::mem::take(&mut words[end]));
            let (cells, offsets) = (&mut cells[end], &offsets.as_chunks::<WORD>().0[end]);
            while word != 0 {
                let cell = WORD - 1 - word.trailing_zeros() as usize % WORD;
                word &= word - 1;
                let value = std::mem::take(&mut cells[cell]);
                (held_keys[held % HELD], held_values[held % HELD]) =
                    (origin.wrapping_add_signed(offsets[cell].into()), value);
                held += usize::from(value != 0);
            }
            if held >= WORD {
                keys.extend_from_slice(&held_keys[..held]);
                values.extend_from_slice(&held_values[..std::mem::take(&mut held)]);
            }
        }
        keys.extend_from_slice(&held_keys[..held]);
        values.extend_from_slice(&held_values[..held]);
    }
}

/// The pairs of groups in a range of windows.
struct Window<'a> {
    shape: &'a Shape,
    pairs: Vec<[Group<'a>; 2]>,
    /// The head of each pair's window, with its place in `pairs`.
    order: Vec<(u64, usize)>,
    sums: Option<Sums>,
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        SPARE.set(self.sums.take());
    }
}

impl<'a> Table<u64, Group<'a>> for Window<'a> {
    fn absorb(&mut self, row: &mut PartialProduct<u64, Group<'a>>, floor: &u64, _: &Context) -> Result<()> {
        let start = self.pairs.len();
        for (head, &group) in row.keys.iter().zip(row.factors).take_while(|(head, _)| *head + row.key >= *floor) {
            self.order.push((head + row.key, self.pairs.len()));
            self.pairs.push([*row.scale, group]);
        }
        row.skip(self.pairs.len() - start);
        Ok(())
    }

    fn drain(&mut self, _: &u64, out: &mut Terms, ctx: &Context) -> Result<()> {
        // Sums that an interruption leaves unfinished are dropped.
        let (mut sums, Coefficients::Small(values)) =
            (self.sums.take().unwrap_or_else(Sums::clean), &mut out.numerators)
        else {
            unreachable!("every sum is a word")
        };
        self.order.sort_unstable_by_key(|pair| pair.0);
        for window in self.order.chunk_by(|a, b| a.0 == b.0).rev() {
            let (mut low, mut high) = (CELLS, 0);
            for &(_, at) in window {
                let [a, b] = self.pairs[at];
                if a.cells.len() * b.cells.len() > CELLS / 64 {
                    ctx.check()?;
                }
                sums.add_product(a, b);
                low = low.min(usize::from(a.cells[a.cells.len() - 1] + b.cells[b.cells.len() - 1]));
                high = high.max(usize::from(a.cells[0] + b.cells[0]));
            }
            sums.drain([low, high], self.shape.origin(window[0].0), &self.shape.offsets, &mut out.keys, values);
        }
        self.pairs.clear();
        self.order.clear();
        self.sums = Some(sums);
        Ok(())
    }

    fn stride(&self, _: usize) -> usize {
        1
    }
}
