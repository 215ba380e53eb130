//! The loop for a straight-line program.
//!
//! Each product of a sum waits for the one before, so several sums are taken at once.

use super::jobs::ZERO;
use super::{Accumulator, Block, CAPACITY, CHAINS, Job, Modulus};

/// Sets a slot to a sum of products of other slots, or to the inverse of that sum.
#[derive(Clone, Copy)]
pub struct Step {
    pub slot: u32,
    /// Where its factors start in the program's list, and where they end.
    pub products: [u32; 2],
    pub inverts: bool,
    /// Whether it is the first of [`CHAINS`] steps that have equally many products, do not invert, and do not need each other.
    pub leads: bool,
}

impl Step {
    #[inline(always)]
    pub fn factors<'a>(&self, all: &'a [[u32; 2]]) -> &'a [[u32; 2]] {
        &all[self.products[0] as usize..self.products[1] as usize]
    }
}

/// Takes `steps` in order.
pub struct Steps<'a> {
    pub slots: &'a mut [Block],
    pub steps: &'a [Step],
    pub factors: &'a [[u32; 2]],
    pub invert: &'a mut dyn FnMut(&mut Block),
}

/// The sum of each of `lists`, which are equally long.
#[inline(always)]
fn sums<A: Accumulator>(lists: [&[[u32; 2]]; CHAINS], slots: &[Block], model: A, modulus: Modulus) -> [Block; CHAINS] {
    let (mut values, len) = ([ZERO; CHAINS], lists[0].len());
    let mut start = 0;
    while start < len {
        let mut sums = [model; CHAINS];
        for chain in 0..CHAINS {
            sums[chain] = model.restart(&values[chain]);
        }
        let end = len.min(start + CAPACITY);
        for at in start..end {
            for (sum, list) in sums.iter_mut().zip(&lists) {
                let [a, b] = list[..len][at];
                sum.add_product(&slots[a as usize], &slots[b as usize]);
            }
        }
        for chain in 0..CHAINS {
            values[chain] = sums[chain].reduce(modulus);
        }
        start = end;
    }
    values
}

impl Job for Steps<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let (Self { slots, mut steps, factors, invert }, mut lists) = (self, [&[][..]; CHAINS]);
        while let [step, rest @ ..] = steps {
            let mut products = step.factors(factors);
            if step.leads {
                for chain in 0..CHAINS {
                    lists[chain] = steps[chain].factors(factors);
                }
                let values = sums(lists, slots, model, modulus);
                for chain in 0..CHAINS {
                    slots[steps[chain].slot as usize] = values[chain];
                }
                steps = &steps[CHAINS..];
                continue;
            }
            let mut sum = model.restart(&ZERO);
            if products.len() > CAPACITY {
                let share = products.len() / CHAINS;
                for list in &mut lists {
                    (*list, products) = products.split_at(share);
                }
                for value in &sums(lists, slots, model, modulus) {
                    sum.add_plain(value);
                }
            }
            for &[a, b] in products {
                sum.add_product(&slots[a as usize], &slots[b as usize]);
            }
            slots[step.slot as usize] = sum.reduce(modulus);
            if step.inverts {
                invert(&mut slots[step.slot as usize]);
            }
            steps = rest;
        }
    }
}
