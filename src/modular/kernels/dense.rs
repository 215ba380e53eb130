//! The loops for dense matrices and dense polynomials.

use super::jobs::ZERO;
use super::{Accumulator, Block, CAPACITY, CHAINS, Job, Modulus, WIDTH};

/// Sets `out` to the product of `matrix` and `source`, both of whose rows are `len` blocks long. A short row of the
/// matrix ends in zeros, and a long one is cut.
pub struct MatrixProduct<'a, R> {
    pub out: &'a mut [Block],
    pub matrix: &'a [R],
    pub source: &'a [Block],
    pub len: usize,
}

impl<R: AsRef<[f64]>> Job for MatrixProduct<'_, R> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let (len, height) = (self.len, self.source.len() / self.len);
        for (out, row) in self.out.chunks_exact_mut(len).zip(self.matrix) {
            let row = &row.as_ref()[..row.as_ref().len().min(height)];
            if row.is_empty() {
                out.fill(ZERO);
            }
            // A few rows of the source at a time are streams that the processor can follow.
            for (part, weights) in row.chunks(CAPACITY).enumerate() {
                let (source, is_first) = (&self.source[part * CAPACITY * len..], part == 0);
                let (fours, rest) = out.as_chunks_mut::<CHAINS>();
                for (at, out) in fours.iter_mut().enumerate() {
                    add_columns(out, is_first, weights, &source[at * CHAINS..], len, model, modulus);
                }
                for (at, out) in rest.iter_mut().enumerate() {
                    let source = &source[fours.len() * CHAINS + at..];
                    add_columns(std::array::from_mut(out), is_first, weights, source, len, model, modulus);
                }
            }
        }
    }
}

/// Adds weighted rows of `source`, which are `len` apart, to `out`. The sums of its columns do not wait for each other.
#[inline(always)]
fn add_columns<A: Accumulator, const N: usize>(
    out: &mut [Block; N],
    is_first: bool,
    weights: &[f64],
    source: &[Block],
    len: usize,
    model: A,
    modulus: Modulus,
) {
    let mut sums = [model; N];
    for column in 0..N {
        sums[column] = model.restart(if is_first { &ZERO } else { &out[column] });
    }
    for (row, &weight) in weights.iter().enumerate() {
        let blocks = &source[row * len..][..N];
        for column in 0..N {
            sums[column].add_scaled(weight, &blocks[column]);
        }
    }
    for column in 0..N {
        out[column] = sums[column].reduce(modulus);
    }
}

/// Sets `out` to the coefficients of a product of two polynomials, from the power `first` on.
pub struct Convolution<'a> {
    pub out: &'a mut [Block],
    pub first: usize,
    pub a: &'a [f64],
    /// The other polynomial, between two blocks of zeros.
    pub padded: &'a [f64],
}

impl Job for Convolution<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        // A block of `padded` straddles cache lines, so each that is loaded serves two blocks of `out`.
        let a = [&ZERO[..], self.a, &ZERO].concat();
        for (index, out) in self.out.chunks_mut(2).enumerate() {
            // The block of `padded` that starts at `top - i` meets `a[i]` for the first of them, and `a[i + WIDTH]` for the second.
            let top = self.first + 2 * (index + 1) * WIDTH;
            let end = top.min(a.len() - WIDTH);
            let start = (top + WIDTH).saturating_sub(self.padded.len()).min(end);
            let (mut values, mut at) = ([ZERO; 2], top - start);
            for (low, high) in a[start..end].chunks(CAPACITY).zip(a[start + WIDTH..].chunks(CAPACITY)) {
                let mut sums = [model.restart(&values[0]), model.restart(&values[1])];
                for (&low, &high) in low.iter().zip(high) {
                    let block = &self.padded[at..at + WIDTH].as_chunks().0[0];
                    sums[0].add_scaled(low, block);
                    sums[1].add_scaled(high, block);
                    at -= 1;
                }
                values = [sums[0].reduce(modulus), sums[1].reduce(modulus)];
            }
            out.copy_from_slice(&values[..out.len()]);
        }
    }
}
