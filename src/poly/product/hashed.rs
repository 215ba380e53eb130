//! Sparse outputs: sums in a hash table with linear probing, sorted when a range is done.
//!
//! The ranges are cut at quantiles of a sample of the products. Where many products share a monomial, several ranges
//! are taken at once.

use super::rows::{Operands, Row, Size};
use super::schedule::{self, PRODUCTS_PER_ROW, Table};
use crate::context::Context;
use crate::error::Result;
use crate::poly::accumulator::Accumulator;
use crate::poly::build::Terms;
use crate::poly::key::Key;

/// The number of monomials at a time that keeps the table in the second-level cache.
const TARGET: usize = 4096;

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
        let mut samples = operands.sample(ranges * OVERSAMPLING);
        samples.sort_unstable_by(|a, b| b.cmp(a));
        floors.extend(samples.into_iter().skip(OVERSAMPLING).step_by(OVERSAMPLING));
    }
    floors.extend(rows.iter().filter_map(|row| Some(row.keys.last()?.times(&row.key))).min());
    floors.dedup();
    let slots = (4 * size.products.min(TARGET as f64) as usize).next_power_of_two();
    schedule::run(rows, &floors, || Hashed::<K, A>::new(slots, size.term_bytes), size, ctx)
}

struct Hashed<K, A> {
    /// A power of two of them, under half of which are in use.
    slots: Vec<(K, A)>,
    /// The first `count` are the slots in use.
    used: Vec<usize>,
    count: usize,
    sorted: Vec<(K, A)>,
    last_count: usize,
    term_bytes: f64,
}

impl<K: Key, A: Accumulator> Hashed<K, A> {
    fn new(slots: usize, term_bytes: f64) -> Self {
        let (used, slots) = (vec![0; slots / 2], vec![(K::VACANT, A::default()); slots]);
        Self { slots, used, count: 0, sorted: Vec::new(), last_count: 0, term_bytes }
    }

    /// The slot that holds `key`, or else a free one for it.
    #[inline]
    fn find(slots: &[(K, A)], key: &K) -> usize {
        let mut slot = (key.spread() >> (slots.len().leading_zeros() + 65 - usize::BITS)) as usize;
        while slots[slot].0.collides(key) {
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }

    #[cold]
    fn grow(&mut self, ctx: &Context) -> Result<()> {
        let bytes = self.slots.len() as f64 * (2.0 * size_of::<(K, A)>() as f64 + 8.0 + self.term_bytes);
        ctx.ensure_memory(bytes, || format!("a product of over {} terms", self.count))?;
        let mut slots = vec![(K::VACANT, A::default()); 2 * self.slots.len()];
        for slot in &mut self.used[..self.count] {
            let entry = std::mem::replace(&mut self.slots[*slot], (K::VACANT, A::default()));
            *slot = Self::find(&slots, &entry.0);
            slots[*slot] = entry;
        }
        self.used.resize(slots.len() / 2, 0);
        self.slots = slots;
        Ok(())
    }
}

impl<K: Key, A: Accumulator> Table<K, A::Factor> for Hashed<K, A> {
    #[inline]
    fn absorb(&mut self, row: &mut Row<K, A::Factor>, floor: &K, ctx: &Context) -> Result<()> {
        loop {
            if 4 * self.count > self.slots.len() {
                self.grow(ctx)?;
            }
            let (slots, used) = (&mut self.slots[..], &mut self.used[..]);
            let (room, own, scale) = (used.len() - self.count, row.key.clone(), row.scale);
            let (mut count, mut taken) = (self.count, 0);
            for (key, factor) in row.keys.iter().zip(row.factors).take(room) {
                let key = key.times(&own);
                if key < *floor {
                    break;
                }
                // Whether the monomial is new cannot be predicted, so nothing branches on it.
                let slot = Self::find(slots, &key);
                used[count] = slot;
                count += usize::from(slots[slot].0 == K::VACANT);
                slots[slot].0 = key;
                slots[slot].1.add_product(scale, factor, ctx)?;
                taken += 1;
            }
            self.count = count;
            row.skip(taken);
            if taken < room {
                return Ok(());
            }
        }
    }

    fn drain(&mut self, _: &K, out: &mut Terms) {
        self.last_count = std::mem::take(&mut self.count);
        let take = |&slot: &usize| std::mem::replace(&mut self.slots[slot], (K::VACANT, A::default()));
        self.sorted.extend(self.used[..self.last_count].iter().map(take).filter(|entry| !entry.1.is_clear()));
        self.sorted.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        for (key, sum) in self.sorted.drain(..) {
            if sum.emit(&mut out.numerators) {
                key.write(&mut out.keys);
            }
        }
    }

    fn stride(&self, ranges: usize) -> usize {
        (ranges * TARGET / self.last_count.max(1)).clamp(1, 2 * ranges)
    }
}
