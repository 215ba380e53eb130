//! What the tests of polynomials share: a reader, random polynomials and the plain Sylvester determinant.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::{Poly, Var};
use crate::base::Context;
use crate::formats::polynomial::{self, Format, System};

/// A context with a fixed seed.
pub fn ctx() -> Context {
    Context::new(1)
}

/// The polynomial that `text` spells.
pub fn parse(text: &str) -> Poly {
    polynomial::read(&mut text.as_bytes(), Format::Source(System::Text), &ctx()).unwrap()
}

/// `count` variables, in order.
pub fn vars(count: usize) -> Vec<Var> {
    (0..count).map(|index| Var::symbol(&format!("v{index:03}"))).collect()
}

/// An integer of either sign with up to `bits` bits.
pub fn random_integer(rng: &mut fastrand::Rng, bits: u32) -> BigInt {
    let magnitude =
        (0..bits.div_ceil(64)).fold(BigInt::ZERO, |n, _| (n << 64) + rng.u64(..)) >> (bits.wrapping_neg() % 64);
    if rng.bool() { -magnitude } else { magnitude }
}

/// A sum of `terms` random terms, with exponents up to `degree` and coefficients of up to `bits` bits. It may be zero.
pub fn random(rng: &mut fastrand::Rng, vars: &[Var], terms: usize, degree: u32, bits: u32) -> Poly {
    let term = |_| (vars.iter().map(|_| rng.u32(..=degree)).collect(), random_integer(rng, bits));
    Poly::from_terms(vars, (0..terms).map(term))
}

/// The determinant of the Sylvester matrix with the rows of `f` first, expanded by minors.
pub fn sylvester(f: &Poly, g: &Poly, var: &Var) -> Poly {
    let ctx = &ctx();
    if f.is_zero() || g.is_zero() {
        return Poly::zero();
    }
    let (f, g) = (f.coefficients_in(var, ctx).unwrap(), g.coefficients_in(var, ctx).unwrap());
    let mut minors = BTreeMap::from([(0u128, Poly::one())]);
    for (row, shift) in (0..g.len() - 1).map(|s| (&f, s)).chain((0..f.len() - 1).map(|s| (&g, s))) {
        let mut next = BTreeMap::new();
        for (used, minor) in &minors {
            for (column, entry) in (shift..).zip(row.iter().rev()).filter(|(column, _)| used >> column & 1 == 0) {
                let entry = if (used >> column).count_ones() % 2 == 1 { entry.neg() } else { entry.clone() };
                let sum = next.entry(used | 1 << column).or_insert_with(Poly::zero);
                *sum = sum.add(&entry.mul(minor, ctx).unwrap(), ctx).unwrap();
            }
        }
        minors = next;
    }
    minors.into_values().next().unwrap()
}
