//! The leading half of a product of large integers, in vector lanes.
//!
//! The factors are cut into signed digits of 44 bits, and only the columns that reach the wanted places are summed. As
//! in the modular kernels, a fused product into a sum near 3·2^95 keeps its multiples of 2^44, and a second one
//! recovers the rest exactly: 256 products of at most 2^86 leave that sum's exponent alone, and their rests stay below
//! 2^52.

use num_bigint::{BigInt, BigUint};

use super::registers::LANES;
use crate::modular::kernels::{Kernel, Register, Vectorised};

const DIGIT_BITS: u64 = 44;
const OFFSET: f64 = (3u128 << 95) as f64;
/// The most products in one sum.
const CAPACITY: usize = 256;
/// Four sums at a time hide the latency of a fused product.
const SUMS: usize = 4;
const PADDING: usize = SUMS * LANES;
/// Below these sizes, cutting into digits costs what the lanes gain. Above them quadratic time loses to num-bigint's, and
/// a column's total could outgrow a word.
const USEFUL_BITS: std::ops::Range<u64> = 1500..400_000;

/// An integer within 2 of `a`·`b` / 2^`shift`, and exactly that if `shift` is 0.
pub fn short_product(a: &BigInt, b: &BigInt, shift: u64, kernel: Kernel) -> BigInt {
    if matches!(kernel, Kernel::Portable) || !USEFUL_BITS.contains(&a.bits().min(b.bits())) {
        return (a * b) >> shift;
    }
    // The columns that are left out add up to less than 2^57 units of the first that is kept.
    let first = shift.saturating_sub(60) / DIGIT_BITS;
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    let (short, long) = (digits(short.magnitude(), 0), digits(long.magnitude(), PADDING));
    let count = (short.len() + long.len() - 2 * PADDING).saturating_sub(first as usize);
    let mut columns = vec![0; count + PADDING + 1];
    kernel.vectorised(Convolution { short: &short, long: &long, first: first as usize, columns: &mut columns });
    BigInt::from_biguint(a.sign() * b.sign(), joined(&columns) >> (shift - first * DIGIT_BITS))
}

/// The digits of `n` from the lowest, each of at most half the base, between two runs of `padding` zeros.
fn digits(n: &BigUint, padding: usize) -> Vec<f64> {
    let count = (n.bits() / DIGIT_BITS) as usize + 2;
    let (mut digits, mut words) = (vec![0.0; count + 2 * padding], n.iter_u64_digits());
    let (mut pending, mut held, mut carry) = (0u128, 0, 0);
    for digit in &mut digits[padding..][..count] {
        if held < DIGIT_BITS {
            pending |= u128::from(words.next().unwrap_or(0)) << held;
            held += 64;
        }
        let plain = (pending as i64 & ((1 << DIGIT_BITS) - 1)) + carry;
        carry = (plain + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
        *digit = (plain - (carry << DIGIT_BITS)) as f64;
        (pending, held) = (pending >> DIGIT_BITS, held - DIGIT_BITS);
    }
    digits
}

/// The number whose digits are `columns`, which may have any size and sign, or 0 if that is negative.
fn joined(columns: &[i64]) -> BigUint {
    let (mut words, mut pending, mut held, mut carry) = (Vec::with_capacity(3 * columns.len() / 2), 0u128, 0, 0);
    for column in columns {
        let sum = column + carry;
        pending |= ((sum & ((1 << DIGIT_BITS) - 1)) as u128) << held;
        (held, carry) = (held + DIGIT_BITS, sum >> DIGIT_BITS);
        if held >= 64 {
            words.extend([pending as u32, (pending >> 32) as u32]);
            (pending, held) = (pending >> 64, held - 64);
        }
    }
    if carry < 0 { BigUint::ZERO } else { BigUint::new(words) }
}

/// Adds the columns of a product from the `first` on. `long` is padded.
struct Convolution<'a> {
    short: &'a [f64],
    long: &'a [f64],
    first: usize,
    columns: &'a mut [i64],
}

// Plain loops, because a closure would be compiled without the vector instructions.
impl Vectorised for Convolution<'_> {
    #[inline(always)]
    fn run<R: Register, const N: usize>(self, model: R) {
        let (width, length) = (LANES / N, self.long.len() - 2 * PADDING);
        let (mut start, end) = (self.first, self.short.len() + length);
        while start < end {
            let (mut row, last_row) = ((start + 1).saturating_sub(length), self.short.len().min(start + SUMS * width));
            while row < last_row {
                let (mut high, mut low) = ([model.splat(OFFSET); SUMS], [model.splat(0.0); SUMS]);
                for at in row..last_row.min(row + CAPACITY) {
                    let digit = model.splat(self.short[at]);
                    let window = &self.long[PADDING + start - at..][..SUMS * width];
                    for i in 0..SUMS {
                        let others = model.load(&window[i * width..]);
                        let sum = high[i].add_product(digit, others);
                        low[i] = low[i].add(high[i].sub(sum).add_product(digit, others));
                        high[i] = sum;
                    }
                }
                let (mut highs, mut lows) = ([0.0; PADDING], [0.0; PADDING]);
                for i in 0..SUMS {
                    high[i].store(&mut highs[i * width..]);
                    low[i].store(&mut lows[i * width..]);
                }
                let columns = &mut self.columns[start - self.first..][..=SUMS * width];
                for at in 0..SUMS * width {
                    // In the exponent of the offset, the last place is one unit of the next column.
                    columns[at + 1] += highs[at].to_bits() as i64 - OFFSET.to_bits() as i64;
                    columns[at] += lows[at] as i64;
                }
                row += CAPACITY;
            }
            start += SUMS * width;
        }
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::base::context::Instructions;

    #[test]
    fn every_instruction_set_agrees_with_the_plain_product() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..120 {
            let [a, b] = [(); 2].map(|()| {
                // Three kinds have digits that are as large as they can be, or carry all the way.
                let digit =
                    |rng: &mut fastrand::Rng| [rng.u64(..1 << 44), 1 << 43, (1 << 43) - 1, (1 << 44) - 1][round % 4];
                let n = (0..rng.usize(30..700)).fold(BigInt::ZERO, |n, _| (n << DIGIT_BITS) + digit(&mut rng));
                if rng.bool() { -n } else { n }
            });
            for kernel in [Instructions::Portable, Instructions::Avx2, Instructions::Avx512].map(Kernel::detect) {
                assert_eq!(short_product(&a, &b, 0, kernel), &a * &b);
                let shift = rng.u64(..a.bits() + b.bits() + 200);
                let miss = (short_product(&a, &b, shift, kernel) << shift) - &a * &b;
                assert!(miss.abs() < BigInt::from(2) << shift, "round {round}");
            }
        }
    }
}
