//! The linear operations: sums by merging sorted terms, multiples by numbers, contents and derivatives.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use super::build::Terms;
use super::coefficients::{ensure_bits, integer_bytes, lcm};
use super::{BATCH, Coefficients, Inner, Layout, Poly, Var, var};
use crate::base::{Context, Result};

impl Poly {
    /// `-self`.
    pub fn neg(&self) -> Self {
        self.scale(&-BigRational::one())
    }

    /// As [`Poly::normalized`], with no copy where only the sign changes.
    pub(crate) fn into_normalized(mut self) -> Self {
        if self.len() > BATCH
            && self.coefficient(0).is_negative()
            && let Some(Inner { numerators: Coefficients::Small(values), fingerprint, .. }) = Arc::get_mut(&mut self.0)
        {
            values.par_chunks_mut(BATCH).for_each(|values| values.iter_mut().for_each(|value| *value = -*value));
            fingerprint.take();
        }
        self.normalized()
    }

    /// `self * factor`. To have the size of the result checked first, multiply by [`Poly::constant`].
    pub fn scale(&self, factor: &BigRational) -> Self {
        if factor.is_zero() {
            return Self::zero();
        } else if factor.is_one() {
            return self.clone();
        }
        let common = self.numerators().gcd(factor.denom());
        let numerators = self.numerators().scaled(factor.numer(), &common);
        Self::assemble(Arc::clone(&self.0.monomials), numerators, factor.denom() / common * self.denominator())
    }

    /// `self + other`.
    pub fn add(&self, other: &Self, ctx: &Context) -> Result<Self> {
        self.merge(other, 1, ctx)
    }

    /// `self - other`.
    pub fn sub(&self, other: &Self, ctx: &Context) -> Result<Self> {
        self.merge(other, -1, ctx)
    }

    /// `self + sign * other`.
    fn merge(&self, other: &Self, sign: i8, ctx: &Context) -> Result<Self> {
        if other.is_zero() {
            return Ok(self.clone());
        } else if self.is_zero() && sign == 1 {
            return Ok(other.clone());
        }
        let vars = var::union(self.vars().iter().chain(other.vars()));
        let degrees: Vec<u32> = vars.iter().map(|v| self.degree_in(v).max(other.degree_in(v))).collect();
        let layout = Layout::new(&degrees);
        let (words, count) = (layout.words(), self.len() + other.len());
        let denominator = lcm(self.denominator(), other.denominator());
        let left = self.numerators_times(&(&denominator / self.denominator()), ctx)?;
        let right = other.numerators_times(&(&denominator / other.denominator() * sign), ctx)?;
        let bytes = 16 * words * count + left.bytes() + right.bytes() + left.widening(&right);
        ctx.ensure_memory(bytes as f64, || format!("a sum of {count} terms"))?;
        let (left_keys, right_keys) = (self.keys_in(&vars, &layout), other.keys_in(&vars, &layout));

        let mut keys = Vec::with_capacity(count * words);
        let mut numerators = Coefficients::Small(Vec::with_capacity(count));
        let (mut i, mut j) = (0, 0);
        for step in 0.. {
            if step % BATCH == 0 {
                ctx.check()?;
            }
            // An exhausted side has no key, which is less than any key.
            let (a, b) = (left_keys.get(i * words..(i + 1) * words), right_keys.get(j * words..(j + 1) * words));
            let order = a.cmp(&b);
            let Some(key) = (if order.is_ge() { a } else { b }) else { break };
            match (order, left.small(), right.small()) {
                (Ordering::Greater, ..) => numerators.push_from(&left, i),
                (Ordering::Less, ..) => numerators.push_from(&right, j),
                (_, Some(left), Some(right)) if left[i] == -right[j] => {}
                (_, Some(left), Some(right)) => numerators.push(i128::from(left[i]) + i128::from(right[j])),
                _ => match &*left.at(i) + &*right.at(j) {
                    sum if sum.is_zero() => {}
                    sum => numerators.push_big(sum),
                },
            }
            if keys.len() < numerators.len() * words {
                keys.extend(key.iter().copied());
            }
            (i, j) = (i + usize::from(order.is_ge()), j + usize::from(order.is_le()));
        }
        Ok(Terms { keys, numerators }.finish(&vars, &layout, denominator))
    }

    /// The numerators times `factor`, if they fit.
    pub(super) fn numerators_times(&self, factor: &BigInt, ctx: &Context) -> Result<Cow<'_, Coefficients>> {
        if factor.is_one() {
            return Ok(Cow::Borrowed(self.numerators()));
        }
        self.ensure_multiple(factor, ctx)?;
        Ok(Cow::Owned(self.numerators().scaled(factor, &BigInt::one())))
    }

    /// Fails unless there is room for a polynomial of this size, such as its negative.
    pub(crate) fn ensure_room_for_copy(&self, ctx: &Context) -> Result<()> {
        ctx.ensure_memory(self.bytes() as f64, || format!("a polynomial of {} terms", self.len()))
    }

    /// Fails unless the numerators times `factor` are within the limits.
    pub(crate) fn ensure_multiple(&self, factor: &BigInt, ctx: &Context) -> Result<()> {
        let bits = (self.numerators().max_bits() + factor.bits()) as f64;
        ensure_bits(bits - 1.0)?;
        // Two machine words can have a product that is none.
        let growth = integer_bytes(if self.numerators().small().is_some() { bits } else { factor.bits() as f64 });
        let bytes = self.numerators().bytes() as f64 + self.len() as f64 * growth;
        ctx.ensure_memory(bytes, || format!("a multiple of {} terms", self.len()))
    }

    /// The number that times [`Poly::normalized`] gives the polynomial; 0 for zero.
    pub fn content(&self) -> BigRational {
        let common = self.numerators().gcd(&BigInt::zero());
        let is_negative = !self.is_zero() && self.numerators().at(0).is_negative();
        BigRational::new_raw(if is_negative { -common } else { common }, self.denominator().clone())
    }

    /// The multiple with coprime integer coefficients and a positive first term; zero for zero.
    pub fn normalized(&self) -> Self {
        let content = self.content();
        if content.is_zero() || content.is_one() {
            return self.clone();
        }
        let numerators = self.numerators().scaled(&BigInt::one(), content.numer());
        Self::assemble(Arc::clone(&self.0.monomials), numerators, BigInt::one())
    }

    /// The partial derivative with respect to `var`.
    pub fn derivative(&self, var: &Var) -> Self {
        let Some(index) = self.index_of(var) else { return Self::zero() };
        let (word, shift) = self.layout().place(index);
        let mut terms = Terms::default();
        for term in 0..self.len() {
            let exponent = self.exponent(term, index);
            if exponent > 0 {
                let start = terms.keys.len();
                terms.keys.extend_from_slice(self.key(term));
                terms.keys[start + word] -= 1 << shift;
                match self.numerators() {
                    Coefficients::Small(values) => {
                        terms.numerators.push(i128::from(values[term]) * i128::from(exponent))
                    }
                    Coefficients::Big(values) => terms.numerators.push_big(&values[term] * exponent),
                }
            }
        }
        terms.finish(self.vars(), self.layout(), self.denominator().clone())
    }
}
