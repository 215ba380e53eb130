//! Sparse outputs: sums in a hash table with linear probing, sorted when a range is done.
//!
//! The ranges are cut at quantiles of a sample of the products. Where many products share a monomial, several ranges
//! are taken at once.

use super::rows::{Operands, PartialProduct, Size};
use super::schedule::{self, Table};
use crate::base::{Context, EngineError, Result};
use crate::poly::accumulator::Accumulator;
use crate::poly::build::Terms;
use crate::poly::key::Key;

/// The number of monomials at a time that keeps the table in the second-level cache.
const TARGET: usize = 4096;

/// A range has at least this many products for each row, which pays for a glance at every row.
const PRODUCTS_PER_ROW: f64 = 3.0;

/// The number of slots for each monomial that is expected.
const SPARSENESS: usize = 6;

/// The number of sampled products in a range.
const OVERSAMPLING: usize = 4;

pub fn sum<K: Key, A: Accumulator>(operands: &Operands<K>, size: Size, ctx: &Context) -> Result<Terms> {
    operands.ensure_room(size, ctx)?;
    let ranges = (size.products / (PRODUCTS_PER_ROW * size.rows).max(TARGET as f64)) as usize;
    let ranges = ranges.max(schedule::task_count(size)).min(1 << 18);
    let factors = operands.factors();
    let rows = operands.rows(&factors);
    let mut floors = Vec::new();
    if ranges > 1 {
        let samples = operands.sample(ranges * OVERSAMPLING);
        let mut order = Vec::new();
        K::order(&samples, &mut order);
        floors
            .extend(order.iter().rev().skip(OVERSAMPLING).step_by(OVERSAMPLING).map(|&i| samples[i as usize].clone()));
    }
    floors.extend(rows.iter().filter_map(|row| Some(row.keys.last()?.times(&row.key))).min());
    floors.dedup();
    let expected = size.products.min(TARGET as f64) as usize;
    schedule::run(rows, &floors, &|| Box::new(Hashed::<K, A>::new(expected, size.term_bytes)), size, 0, ctx)
}

/// The sums lie in order of arrival, which keeps those of neighbouring rows close together.
struct Hashed<K, A> {
    /// Positions in `keys` and `sums`, or `FREE`. There is a power of two of them, and under half are in use.
    slots: Vec<u32>,
    keys: Vec<K>,
    sums: Vec<A>,
    order: Vec<u64>,
    term_bytes: f64,
}

/// The mark of a slot that is not in use, which is past every position.
const FREE: u32 = u32::MAX;

/// The slot that holds the position of `key`, or else a free one for it.
#[inline]
fn find<K: Key>(slots: &[u32], keys: &[K], key: &K) -> usize {
    let mut slot = (key.spread() >> (64 - slots.len().trailing_zeros())) as usize;
    while keys.get(slots[slot] as usize).is_some_and(|other| other != key) {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}

impl<K: Key, A: Accumulator> Hashed<K, A> {
    fn new(expected: usize, term_bytes: f64) -> Self {
        let (keys, sums) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        Self {
            slots: vec![FREE; (SPARSENESS * expected).next_power_of_two()],
            keys,
            sums,
            order: Vec::new(),
            term_bytes,
        }
    }

    #[cold]
    fn grow(&mut self, ctx: &Context) -> Result<()> {
        let count = self.keys.len();
        if count >= 1 << 30 {
            return Err(EngineError::limit("the number of terms in one part of a product", 1 << 30));
        }
        let bytes = count as f64 * (size_of::<(K, A)>() as f64 + 32.0 + 3.0 * self.term_bytes);
        ctx.ensure_memory(bytes, || format!("a product of over {count} terms"))?;
        self.slots = vec![FREE; 2 * self.slots.len()];
        for (position, key) in (0..).zip(&self.keys) {
            let slot = find(&self.slots, &self.keys, key);
            self.slots[slot] = position;
        }
        Ok(())
    }
}

impl<K: Key, A: Accumulator> Table<K, A::Factor> for Hashed<K, A> {
    fn absorb(&mut self, row: &mut PartialProduct<K, A::Factor>, floor: &K, ctx: &Context) -> Result<()> {
        let (own, scale, mut taken) = (row.key.clone(), row.scale, 0);
        for (key, factor) in row.keys.iter().zip(row.factors) {
            let key = key.times(&own);
            if key < *floor {
                break;
            }
            taken += 1;
            let slot = find(&self.slots, &self.keys, &key);
            if let Some(sum) = self.sums.get_mut(self.slots[slot] as usize) {
                sum.add_product(scale, factor, ctx)?;
                continue;
            }
            let mut sum = A::default();
            sum.add_product(scale, factor, ctx)?;
            self.slots[slot] = self.keys.len() as u32;
            self.keys.push(key);
            self.sums.push(sum);
            if 3 * self.keys.len() > self.slots.len() {
                self.grow(ctx)?;
            }
        }
        row.skip(taken);
        Ok(())
    }

    fn drain(&mut self, _: &K, out: &mut Terms, _: &Context) -> Result<()> {
        K::order(&self.keys, &mut self.order);
        for &position in self.order.iter().rev() {
            if std::mem::take(&mut self.sums[position as usize]).emit(&mut out.numerators) {
                self.keys[position as usize].write(&mut out.keys);
            }
        }
        let slots = (SPARSENESS * self.keys.len().max(TARGET)).next_power_of_two().min(self.slots.len());
        self.slots.truncate(slots);
        self.slots.fill(FREE);
        self.keys.clear();
        self.sums.clear();
        Ok(())
    }

    fn stride(&self, ranges: usize) -> usize {
        (ranges * TARGET / self.order.len().max(1)).clamp(1, ranges + ranges.div_ceil(2))
    }
}
