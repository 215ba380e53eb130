//! Values modulo a prime.
//!
//! Each bit of a key stands for one power of one variable, so a monomial's value is the product of table entries for
//! any windows that cover its bits. The two lowest windows are looked up for every term, and multiplied by Shoup's
//! method. The others change seldom in sorted terms, and are applied once to the unreduced sum of a run.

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

struct Tables {
    field: Field,
    first: Window,
    second: Window,
    /// Each value of the second window times 2^64, over the prime.
    quotients: Vec<u64>,
    others: Vec<Window>,
}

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
        let quotient = |&value: &u64| ((u128::from(value) << 64) / u128::from(field.prime())) as u64;
        Self {
            field,
            first,
            quotients: second.values.iter().map(quotient).collect(),
            second,
            others: windows.collect(),
        }
    }

    /// The sum of the terms with these keys and coefficients.
    #[inline(always)]
    fn sum(&self, keys: &[u64], words: usize, coefficients: &[i64]) -> u64 {
        let (field, last, high) = (self.field, words - 1, 2 * self.second.shift);
        let close = |sum: i128, key: &[u64]| {
            self.others.iter().fold(field.of_int(sum), |value, w| field.mul(value, w.values[w.index(key[w.word])]))
        };
        let (mut total, mut sum, mut run) = (0, 0i128, &keys[..words]);
        for (key, &coefficient) in keys.chunks_exact(words).zip(coefficients) {
            if (key[last] ^ run[last]) >> high != 0 || (words > 1 && key[..last] != run[..last]) {
                total = field.add(total, close(sum, run));
                (sum, run) = (0, key);
            }
            let (low, index) = (self.first.values[self.first.index(key[last])], self.second.index(key[last]));
            let quotient = ((u128::from(low) * u128::from(self.quotients[index])) >> 64) as u64;
            // This is below twice the prime, so it is a positive signed word.
            let monomial =
                low.wrapping_mul(self.second.values[index]).wrapping_sub(quotient.wrapping_mul(field.prime()));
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
            if words == 1 { tables.sum(keys, 1, &coefficients) } else { tables.sum(keys, words, &coefficients) }
        };
        match self.len().div_ceil(BATCH) {
            0 => 0,
            1 => of_batch(0),
            batches => (0..batches).into_par_iter().map(of_batch).reduce(|| 0, |a, b| field.add(a, b)),
        }
    }
}
