//! The factors of `x^n - 1` and `x^n + 1`, which are cyclotomic polynomials.
//!
//! The k-th is the product of `(1 - x^(k/d))^μ(d)` over the divisors d of k, which is expanded as a power series.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::IntPoly;
use crate::modular::Field;

/// The irreducible factors of `f`, if it is `x^n - 1` or `x^n + 1`.
pub fn factor_binomial(f: &IntPoly) -> Option<Vec<IntPoly>> {
    let [constant, middle @ .., leading] = &f.0[..] else { return None };
    if !(leading.is_one() && constant.magnitude().is_one() && middle.iter().all(Zero::is_zero)) {
        return None;
    }
    let n = middle.len() + 1;
    let is_order = |k: &usize| (2 * n).is_multiple_of(*k) && n.is_multiple_of(*k) == constant.is_negative();
    Some((1..=2 * n).filter(is_order).map(cyclotomic).collect())
}

fn cyclotomic(k: usize) -> IntPoly {
    let primes: Vec<usize> = (2..=k).filter(|&p| k.is_multiple_of(p) && Field::is_prime(p as u64)).collect();
    let degree = primes.iter().fold(k, |degree, p| degree / p * (p - 1));
    let mut series = vec![BigInt::zero(); degree + 1];
    series[0] = BigInt::one();
    for subset in 0..1u32 << primes.len() {
        let gap = primes.iter().enumerate().fold(k, |gap, (i, p)| if subset >> i & 1 == 1 { gap / p } else { gap });
        if subset.count_ones() % 2 == 0 {
            (gap..=degree).rev().for_each(|i| series[i] = &series[i] - &series[i - gap]);
        } else {
            (gap..=degree).for_each(|i| series[i] = &series[i] + &series[i - gap]);
        }
    }
    IntPoly(series).primitive()
}
