//! What the tests of polynomials share: a reader, random polynomials and the plain Sylvester determinant.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::{Poly, Var};
use crate::context::Context;

/// A context with a fixed seed.
pub fn ctx() -> Context {
    Context::new(1)
}

/// Reads `+ - * / ^`, brackets, integers, symbols and `x[i,j]`.
pub fn parse(text: &str) -> Poly {
    let text: String = text.split_whitespace().collect();
    let mut reader = Reader(&text);
    let value = reader.sum();
    assert_eq!(reader.0, "", "unread text");
    value
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.0.strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let end = self.0.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.0.len());
        let word;
        (word, self.0) = self.0.split_at(end);
        word
    }

    fn sum(&mut self) -> Poly {
        let mut sum = self.product();
        while self.eat('+') || self.0.starts_with('-') {
            sum = sum.add(&self.product(), &ctx()).unwrap();
        }
        sum
    }

    fn product(&mut self) -> Poly {
        let mut product = self.power();
        loop {
            if self.eat('*') {
                product = product.mul(&self.power(), &ctx()).unwrap();
            } else if self.eat('/') {
                product = product.div_exact(&self.power(), &ctx()).unwrap().unwrap();
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> Poly {
        if self.eat('-') {
            return self.power().neg();
        }
        let base = self.atom();
        if self.eat('^') { base.pow(self.word().parse().unwrap(), &ctx()).unwrap() } else { base }
    }

    fn atom(&mut self) -> Poly {
        if self.eat('(') {
            let inner = self.sum();
            assert!(self.eat(')'));
            return inner;
        }
        let word = self.word();
        if self.eat('[') {
            let (i, comma, j, bracket) = (self.word(), self.eat(','), self.word(), self.eat(']'));
            assert!(comma && bracket);
            return Poly::var(Var::distance(i.parse().unwrap(), j.parse().unwrap()));
        }
        assert!(!word.is_empty(), "expected a value at {}", self.0);
        word.parse::<BigInt>().map_or_else(|_| Poly::var(Var::symbol(word)), Poly::integer)
    }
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
