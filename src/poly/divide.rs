//! Exact division.
//!
//! By Gauss's lemma the quotient of integer numerators by a primitive divisor is integral, so one leading term that
//! does not divide settles the matter. The dividend is taken a stretch at a time. The products of known quotient terms
//! that fall in the stretch are subtracted in a hash table, where most cancel, and only the monomials that are left go
//! through a heap. This is the divisor heap of Monagan and Pearce (2011) with its merging done by hashing.

use std::collections::BinaryHeap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::accumulator::{Accumulator, Columns, Factor};
use super::build::Terms;
use super::coefficients::ensure_bits;
use super::key::Key;
use super::{Coefficients, Poly, Var, var};
use crate::base::{Context, Result};
use crate::modular::Field;

/// The least number of terms of the dividend in a stretch.
const STRETCH: usize = 2048;

/// The memory that the quotient may grow by between two checks of the budget.
const CHECK_BYTES: usize = 1 << 23;

/// Why a division stopped early.
enum Stop {
    Remainder,
    /// A coefficient outgrew machine words.
    Overflow,
}

/// A coefficient of the remainder.
trait Remainder: Accumulator<Factor: Zero> {
    /// A coefficient of the dividend, which must fit.
    fn load(values: &Coefficients, index: usize) -> Self;

    /// The exact quotient by `lead`. In machine words it must be below `2^bits`.
    fn over(self, lead: &Self::Factor, bits: u32) -> Result<Self::Factor, Stop>;

    fn bits(factor: &Self::Factor) -> u64;

    fn collect(factors: Vec<Self::Factor>) -> Coefficients;
}

impl Remainder for i128 {
    fn load(values: &Coefficients, index: usize) -> Self {
        match values {
            Coefficients::Small(values) => values[index].into(),
            Coefficients::Big(values) => values[index].to_i128().expect("the size was checked"),
        }
    }

    fn over(self, lead: &i64, bits: u32) -> Result<i64, Stop> {
        match if *lead == 1 { (self, 0) } else { self.div_rem(&(*lead).into()) } {
            (quotient, 0) if quotient.unsigned_abs() >> bits == 0 => Ok(quotient as i64),
            (_, 0) => Err(Stop::Overflow),
            _ => Err(Stop::Remainder),
        }
    }

    fn bits(_: &i64) -> u64 {
        64
    }

    fn collect(factors: Vec<i64>) -> Coefficients {
        Coefficients::Small(factors)
    }
}

impl Remainder for Columns {
    fn load(values: &Coefficients, index: usize) -> Self {
        let mut sum = Self::default();
        sum.add_multiple(1, &values.at(index));
        sum
    }

    fn over(mut self, lead: &BigInt, _: u32) -> Result<BigInt, Stop> {
        let (quotient, rest) = self.take().div_rem(lead);
        if rest.is_zero() { Ok(quotient) } else { Err(Stop::Remainder) }
    }

    fn bits(factor: &BigInt) -> u64 {
        factor.bits() + 448
    }

    fn collect(factors: Vec<BigInt>) -> Coefficients {
        Coefficients::Big(factors)
    }
}

impl Poly {
    /// `self / divisor`, if that is a polynomial and `divisor` is not zero.
    pub fn div_exact(&self, divisor: &Self, ctx: &Context) -> Result<Option<Self>> {
        ctx.check()?;
        if divisor.is_zero() || self.is_zero() || divisor.is_one() {
            return Ok((!divisor.is_zero()).then(|| self.clone()));
        }
        if divisor.vars().iter().zip(divisor.degrees()).any(|(var, &degree)| degree > self.degree_in(var)) {
            return Ok(None);
        }
        let primitive = divisor.normalized();
        let quotient = if primitive.is_one() { Some(self.clone()) } else { self.over_primitive(&primitive, ctx)? };
        let Some(quotient) = quotient else { return Ok(None) };
        let factor = divisor.content().recip();
        if !factor.numer().is_one() {
            quotient.ensure_multiple(factor.numer(), ctx)?;
        }
        Ok(Some(quotient.scale(&factor)))
    }

    fn over_primitive(&self, divisor: &Self, ctx: &Context) -> Result<Option<Self>> {
        let division = Division::new(self, divisor);
        let (last, divisor_last) = (self.len() - 1, divisor.len() - 1);
        let words = self.layout().words();
        if !division.admits(self.key(last), &division.keys[divisor_last * words..])
            || !self.numerators().at(last).is_multiple_of(&divisor.numerators().at(divisor_last))
            || self.differs_at_small_points(divisor, ctx)?
        {
            return Ok(None);
        }
        let outcome = match words {
            _ if divisor.len() == 1 => division.by_monomial(ctx)?,
            1 => division.run::<u64>(ctx)?,
            _ => division.run::<Vec<u64>>(ctx)?,
        };
        Ok(outcome.ok().map(|terms| terms.finish(self.vars(), self.layout(), self.denominator().clone())))
    }

    /// Whether the divisor's value at some small point fails to divide ours. It is tried where the degree is high for
    /// the number of terms, since there a division can run long before it fails.
    fn differs_at_small_points(&self, divisor: &Self, ctx: &Context) -> Result<bool> {
        if self.degrees().iter().all(|&degree| degree as usize <= 64 + self.len()) || divisor.degree() > 60 {
            return Ok(false);
        }
        for start in [2, 3, 7] {
            let point: Vec<u64> = (0..self.vars().len() as u64).map(|index| start + index % 3).collect();
            let values: Vec<(Var, Self)> =
                self.vars().iter().cloned().zip(point.iter().map(|&x| Self::integer(x))).collect();
            let value = divisor.substitute(&values, ctx)?.as_constant().unwrap_or_else(BigRational::zero);
            if let Some(modulus) = value.numer().magnitude().to_u64().filter(|m| (2..1 << 62).contains(m)) {
                // Evaluation never inverts, so the modulus need not be prime.
                let point: Vec<u64> = point.iter().map(|x| x % modulus).collect();
                if self.evaluate_mod(Field::new(modulus), &point) != 0 {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// A division in the layout of the dividend, by a primitive divisor whose degrees are no greater.
struct Division<'a> {
    dividend: &'a Poly,
    divisor: &'a Poly,
    /// The divisor's monomials.
    keys: Vec<u64>,
    /// The degrees that the quotient must have. Its products with the divisor therefore fit the layout.
    degrees: Vec<u32>,
}

impl<'a> Division<'a> {
    fn new(dividend: &'a Poly, divisor: &'a Poly) -> Self {
        let mut degrees = dividend.degrees().to_vec();
        for (index, own) in var::positions(divisor.vars(), dividend.vars()).flatten().zip(divisor.degrees()) {
            degrees[index] -= own;
        }
        Self { dividend, divisor, keys: divisor.keys_in(dividend.vars(), dividend.layout()).into_owned(), degrees }
    }

    /// Whether the monomial `key` over the monomial `by` can be in the quotient.
    fn admits(&self, key: &[u64], by: &[u64]) -> bool {
        let layout = self.dividend.layout();
        let exponent = |index| layout.get(key, index).checked_sub(layout.get(by, index));
        self.degrees.iter().enumerate().all(|(index, &degree)| exponent(index).is_some_and(|e| e <= degree))
    }

    /// A lower bound on the terms of the quotient after the one that has cleared the monomial `top`.
    ///
    /// It is 0 unless there is one variable. Then, before any gap in the quotient that is wider than the divisor, the
    /// lowest product cannot cancel, and so is a term of the dividend. There is thus no such gap above the dividend's
    /// next term.
    fn least_terms_after<K: Key>(&self, top: &K) -> f64 {
        let mut words = Vec::new();
        top.write(&mut words);
        let ([_], &[top], [first, .., last]) = (self.dividend.vars(), &words[..], &self.keys[..]) else { return 0.0 };
        let keys = self.dividend.keys();
        let next = keys.get(keys.partition_point(|&key| key >= top)).unwrap_or(&top);
        ((top - next) / (first - last)).saturating_sub(1) as f64
    }

    fn by_monomial(&self, ctx: &Context) -> Result<Result<Terms, Stop>> {
        let dividend = self.dividend;
        if !(0..dividend.len()).all(|term| self.admits(dividend.key(term), &self.keys)) {
            return Ok(Err(Stop::Remainder));
        }
        ctx.ensure_memory(dividend.bytes() as f64, || format!("a quotient of {} terms", dividend.len()))?;
        let keys = dividend.keys().iter().zip(self.keys.iter().cycle()).map(|(word, less)| word - less).collect();
        Ok(Ok(Terms { keys, numerators: dividend.numerators().clone() }))
    }

    fn run<K: Key>(&self, ctx: &Context) -> Result<Result<Terms, Stop>> {
        if self.dividend.numerators().max_bits() <= 125 && self.divisor.numerators().small().is_some() {
            // A sum is a coefficient of the dividend and at most one product for each term of the divisor.
            let bits = (125.0 - self.divisor.numerators().log_norm()).clamp(0.0, 63.0) as u32;
            match self.divide::<K, i128>(bits, ctx)? {
                Err(Stop::Overflow) => {}
                outcome => return Ok(outcome),
            }
        }
        self.divide::<K, Columns>(0, ctx)
    }

    fn divide<K: Key, R: Remainder>(&self, bits: u32, ctx: &Context) -> Result<Result<Terms, Stop>> {
        let (dividend, words) = (self.dividend, self.dividend.layout().words());
        let negated = self.divisor.numerators().scaled(&-BigInt::one(), &BigInt::one()).canonical();
        let (tail_keys, tail) = (K::list(self.keys[words..].into(), words), &R::Factor::list(&negated)[1..]);
        let lead = R::Factor::list(self.divisor.numerators())[0].clone();

        let (mut quotient_keys, mut quotient): (Vec<K>, Vec<R::Factor>) = Default::default();
        // For each later term of the divisor, how many terms of the quotient it has been multiplied by.
        let mut cursors = vec![0; tail.len()];
        let (mut rest, mut heap) = (FxHashMap::<K, R>::default(), BinaryHeap::new());
        let (mut unpacked, mut unchecked_bytes) = (Vec::new(), 0);
        let stretch = STRETCH.max(tail.len() / 4);
        for start in (0..dividend.len()).step_by(stretch) {
            let end = dividend.len().min(start + stretch);
            let floor = K::from_words(dividend.key(end - 1));
            // The last stretch takes all that is left.
            let is_within = |key: &K| *key >= floor || end == dividend.len();
            rest.clear();
            for term in start..end {
                rest.insert(K::from_words(dividend.key(term)), R::load(dividend.numerators(), term));
            }
            for ((own, scale), cursor) in tail_keys.iter().zip(tail).zip(&mut cursors) {
                ctx.check()?;
                let products = quotient_keys[*cursor..].iter().map(|key| key.times(own)).take_while(is_within);
                for (key, factor) in products.zip(&quotient[*cursor..]) {
                    rest.entry(key).or_default().add_product(scale, factor, ctx)?;
                    *cursor += 1;
                }
                if rest.len() > 16 * stretch && rest.len() > rest.capacity() / 8 * 7 {
                    ctx.ensure_memory(160.0 * rest.len() as f64, || "the remainder of a division".into())?;
                }
            }
            heap.extend(rest.iter().filter(|entry| !entry.1.is_clear()).map(|entry| entry.0.clone()));
            while let Some(top) = heap.pop() {
                let factor = match rest.remove(&top).filter(|sum| !sum.is_clear()).map(|sum| sum.over(&lead, bits)) {
                    Some(Ok(factor)) if !factor.is_zero() => factor,
                    Some(Err(stop)) => return Ok(Err(stop)),
                    _ => continue,
                };
                unpacked.clear();
                top.write(&mut unpacked);
                if !self.admits(&unpacked, &self.keys) {
                    return Ok(Err(Stop::Remainder));
                }
                unpacked.iter_mut().zip(&self.keys).for_each(|(word, less)| *word -= less);
                let own = K::from_words(&unpacked);
                // If this product is within the stretch, so were those of all earlier terms of the quotient.
                let products = tail_keys.iter().map(|key| key.times(&own)).take_while(is_within);
                for ((key, scale), cursor) in products.zip(tail).zip(&mut cursors) {
                    let sum = rest.entry(key.clone()).or_default();
                    if sum.is_clear() {
                        heap.push(key);
                        unchecked_bytes += 16;
                    }
                    sum.add_product(scale, &factor, ctx)?;
                    *cursor += 1;
                }
                unchecked_bytes += size_of::<K>().max(8 * words) + R::bits(&factor) as usize / 8;
                if unchecked_bytes > CHECK_BYTES {
                    ensure_bits(R::bits(&factor) as f64)?;
                    let bytes = std::mem::take(&mut unchecked_bytes) + 160 * rest.len();
                    let least = self.least_terms_after(&top);
                    let term_bytes = (size_of::<K>() + size_of::<R::Factor>()) as f64;
                    ctx.ensure_memory(least * term_bytes, || format!("a quotient of over {least:.1e} terms"))?;
                    let filled = size_of_val(&quotient_keys[..]) + size_of_val(&quotient[..]);
                    let what = || format!("a quotient of over {} terms", quotient.len());
                    ctx.ensure_growth(bytes as f64, filled as f64, what)?;
                }
                ctx.check()?;
                quotient_keys.push(own);
                quotient.push(factor);
            }
        }
        ctx.ensure_memory((8 * words * quotient.len()) as f64, || format!("a quotient of {} terms", quotient.len()))?;
        let mut keys = Vec::with_capacity(quotient.len() * words);
        quotient_keys.into_iter().for_each(|key| key.write(&mut keys));
        Ok(Ok(Terms { keys, numerators: R::collect(quotient) }))
    }
}
