//! Values modulo a prime.
//!
//! Each bit of a key stands for one power of one variable, so a monomial's value is the product of table entries for
//! any windows that cover its bits. The two or three lowest windows are looked up for every term, and multiplied by
//! Shoup's method. The others change seldom in sorted terms, and are applied once to the unreduced sum of a run.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{BATCH, Poly};
use crate::modular::Field;

/// The values of all monomials within some bits of one word.
struct Window {
    word: usize,
    shift: usize,
    values: Vec<u64>,
}

impl Window {
    fn new(word: usize, shift: usize, bit_values: &[u64], field: Field) -> Self {
        let mut values = Vec::with_capacity(1 << bit_values.len());
        values.push(1);
        for &factor in bit_values {
            for index in 0..values.len() {
                values.push(field.mul(values[index], factor));
            }
        }
        Self { word, shift, values }
    }

    #[inline]
    fn index(&self, word: u64) -> usize {
        (word >> self.shift) as usize & (self.values.len() - 1)
    }
}

/// A window with each of its values times 2^64, over the prime.
struct Multiplier(Window, Vec<u64>);

impl Multiplier {
    fn new(window: Window, field: Field) -> Self {
        let quotient = |&value: &u64| ((u128::from(value) << 64) / u128::from(field.prime())) as u64;
        let quotients = window.values.iter().map(quotient).collect();
        Self(window, quotients)
    }

    /// `factor` times the value of this window of `word`. It is below twice the prime, so it is a positive signed word.
    #[inline]
    fn times(&self, factor: u64, word: u64, field: Field) -> u64 {
        let index = self.0.index(word);
        let quotient = ((u128::from(factor) * u128::from(self.1[index])) >> 64) as u64;
        factor.wrapping_mul(self.0.values[index]).wrapping_sub(quotient.wrapping_mul(field.prime()))
    }
}

struct Tables {
    field: Field,
    first: Window,
    second: Multiplier,
    third: Option<Multiplier>,
    others: Vec<Window>,
}

/// Ending a run costs about as much as a third window does for this many terms.
const SHORT_RUN: usize = 16;

impl Tables {
    fn new(poly: &Poly, field: Field, point: &[u64]) -> Self {
        let layout = poly.layout();
        let mut bit_values = vec![Vec::new(); layout.words()];
        for (index, &value) in point.iter().enumerate().rev() {
            let squares = std::iter::successors(Some(value), |&power| Some(field.mul(power, power)));
            bit_values[layout.place(index).0].extend(squares.take(layout.width(index) as usize));
        }
        let width = (poly.len() / 16).clamp(4, 2048).ilog2() as usize;
        let mut windows = bit_values.iter().enumerate().rev().flat_map(|(word, bits)| {
            // The last word always has two windows, though they may hold no bits.
            let count = bits.len().div_ceil(width).max(if word + 1 == layout.words() { 2 } else { 0 });
            (0..count).map(move |i| Window::new(word, i * width, bits.chunks(width).nth(i).unwrap_or(&[]), field))
        });
        let (Some(first), Some(second)) = (windows.next(), windows.next()) else { unreachable!("two were made") };
        let sample = (1..poly.len()).step_by(poly.len() / 256 + 1);
        let ends_run = |&term: &usize| (poly.key(term)[0] ^ poly.key(term - 1)[0]) >> (2 * width) != 0;
        let is_scattered = layout.words() == 1 && SHORT_RUN * sample.clone().filter(ends_run).count() > sample.len();
        let third = is_scattered.then(|| windows.next()).flatten().map(|window| Multiplier::new(window, field));
        Self { field, first, second: Multiplier::new(second, field), third, others: windows.collect() }
    }

    /// The sum of the terms with these keys and coefficients.
    #[inline(always)]
    fn sum(&self, keys: &[u64], words: usize, third: Option<&Multiplier>, coefficients: &[i64]) -> u64 {
        let (field, last, high) = (self.field, words - 1, self.second.0.shift * if third.is_some() { 3 } else { 2 });
        let close = |sum: i128, key: &[u64]| {
            self.others.iter().fold(field.of_int(sum), |value, w| field.mul(value, w.values[w.index(key[w.word])]))
        };
        let (mut total, mut sum, mut run) = (0, 0i128, &keys[..words]);
        for (key, &coefficient) in keys.chunks_exact(words).zip(coefficients) {
            if (key[last] ^ run[last]) >> high != 0 || (words > 1 && key[..last] != run[..last]) {
                total = field.add(total, close(sum, run));
                (sum, run) = (0, key);
            }
            let low = self.second.times(self.first.values[self.first.index(key[last])], key[last], field);
            let monomial = third.map_or(low, |third| third.times(low, key[last], field));
            let product = i128::from(monomial as i64) * i128::from(coefficient);
            sum = sum.checked_add(product).unwrap_or_else(|| i128::from(field.of_int(sum)) + product);
        }
        field.add(total, close(sum, run))
    }
}

impl Poly {
    /// The value of the numerators at `point`, which has one element for each of [`Poly::vars`].
    #[doc(hidden)]
    pub fn evaluate_mod(&self, field: Field, point: &[u64]) -> u64 {
        assert_eq!(point.len(), self.vars().len(), "a point has one value for each variable");
        let (tables, words) = (Tables::new(self, field, point), self.layout().words());
        let of_batch = |batch: usize| {
            let terms = batch * BATCH..self.len().min((batch + 1) * BATCH);
            let keys = &self.keys()[terms.start * words..terms.end * words];
            let coefficients: Cow<[i64]> = match self.numerators().small() {
                Some(values) => values[terms].into(),
                None => terms.map(|term| self.numerators().residue(term, field) as i64).collect(),
            };
            match (words, &tables.third) {
                (_, Some(third)) => tables.sum(keys, 1, Some(third), &coefficients),
                (1, None) => tables.sum(keys, 1, None, &coefficients),
                (_, None) => tables.sum(keys, words, None, &coefficients),
            }
        };
        match self.len().div_ceil(BATCH) {
            0 => 0,
            1 => of_batch(0),
            batches => (0..batches).into_par_iter().map(of_batch).reduce(|| 0, |a, b| field.add(a, b)),
        }
    }
}
