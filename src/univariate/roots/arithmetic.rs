//! Exact arithmetic on real algebraic numbers.
//!
//! A sum is a root of the polynomial whose roots are the sums of all conjugates, and likewise a product or a polynomial
//! of one number. Its power sums follow from those of the operands (Bostan, Flajolet, Salvy and Schost, 2006), modulo
//! as many primes as Mahler's measure asks for. Intervals then single out one real root of one irreducible factor.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Real, Root, changes_sign, real_roots};
use crate::base::{Context, EngineError, Result};
use crate::modular::reconstruction::integers_below;
use crate::modular::{Field, UniPoly, dot};
use crate::univariate::IntPoly;

/// The greatest product of the degrees of two operands.
const MAX_COMPOSED_DEGREE: usize = 600;
/// Past this degree, a result's polynomial is left unfactored. That of a sum of nine square roots would take minutes.
const MAX_FACTORED_DEGREE: usize = 256;
/// The most bits in a coefficient of a result's polynomial, and in all of them together.
const MAX_BITS: f64 = 1e6;
const MAX_TOTAL_BITS: f64 = 5e7;

/// The multiples of 2^-`bits` between which a number lies.
#[derive(Clone)]
struct Enclosure {
    low: BigInt,
    high: BigInt,
    bits: u64,
}

impl Enclosure {
    fn of(number: &Real, bits: u64, ctx: &Context) -> Result<Self> {
        let middle = number.approximate(bits, ctx)?.numerator;
        Ok(Self { low: &middle - 2, high: middle + 2, bits })
    }

    fn integer(n: &BigInt, bits: u64) -> Self {
        Self { low: n << bits, high: n << bits, bits }
    }

    fn add(&self, other: &Self) -> Self {
        Self { low: &self.low + &other.low, high: &self.high + &other.high, bits: self.bits }
    }

    fn mul(&self, other: &Self) -> Self {
        let mut corners =
            [&self.low * &other.low, &self.low * &other.high, &self.high * &other.low, &self.high * &other.high];
        corners.sort();
        Self { low: &corners[0] >> self.bits, high: (&corners[3] >> self.bits) + 1, bits: self.bits }
    }
}

/// `base` to the power `exponent`, where `one` is the empty product.
fn power<T>(base: &T, exponent: u32, one: T, times: impl Fn(&T, &T) -> T) -> T {
    (0..u32::BITS - exponent.leading_zeros()).rev().fold(one, |value, bit| {
        let square = times(&value, &value);
        if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
    })
}

/// The sums of the powers of the roots of a monic polynomial, from the zeroth to the `last`, by Newton's identities.
fn power_sums(monic: &UniPoly, last: usize, field: Field) -> Vec<u64> {
    let below: Vec<u64> = monic.coefficients().iter().rev().skip(1).copied().collect();
    let mut sums = vec![field.of_int(below.len() as u64)];
    for k in 1..=last {
        let own = below.get(k - 1).map_or(0, |&c| field.mul(c, k as u64));
        sums.push(field.neg(field.add(own, dot(below.iter().zip(sums[1..].iter().rev()), field))));
    }
    sums
}

/// The inverses of 1 to `last`.
fn inverses(last: usize, field: Field) -> Vec<u64> {
    field.inv_all(&Vec::from_iter(1..=last as u64)).expect("the prime is far above any degree")
}

/// The polynomial whose roots have these power sums, times `lead`, with its constant term first.
fn from_power_sums(sums: &[u64], lead: u64, field: Field) -> Vec<u64> {
    let mut found = vec![lead];
    for inverse in inverses(sums.len() - 1, field) {
        found.push(field.neg(field.mul(inverse, dot(found.iter().rev().zip(&sums[1..]), field))));
    }
    found.reverse();
    found
}

/// The power sums of all sums of a root with one of another polynomial: a binomial convolution.
fn sums_of_sums([a, b]: [Vec<u64>; 2], field: Field) -> Vec<u64> {
    let running = |factors: &[u64]| {
        factors.iter().fold(vec![1], |mut all, &factor| {
            all.push(field.mul(all[all.len() - 1], factor));
            all
        })
    };
    let (factorials, weights) = (running(&Vec::from_iter(1..a.len() as u64)), running(&inverses(a.len() - 1, field)));
    let [a, b] = [a, b].map(|sums| Vec::from_iter(sums.iter().zip(&weights).map(|(&s, &w)| field.mul(s, w))));
    (0..a.len()).map(|k| field.mul(factorials[k], dot(a[..=k].iter().zip(b[..=k].iter().rev()), field))).collect()
}

/// A bound on the logarithm of Mahler's measure, by Landau's inequality.
fn log_measure(p: &IntPoly) -> f64 {
    p.max_bits() as f64 + (p.coefficients().len() as f64).log2() / 2.0
}

fn monic(p: &IntPoly, field: Field) -> Result<UniPoly> {
    match field.of_big(p.leading()) {
        0 => Err(EngineError::Unverified { what: "the polynomial of a root" }),
        _ => Ok(p.reduce(field).monic(field)),
    }
}

/// The integer polynomial of `degree`, with a measure under 2^`measure`, that has these `residues`.
fn lift(
    degree: usize,
    measure: f64,
    residues: &(dyn Fn(Field) -> Result<Vec<u64>> + Sync),
    ctx: &Context,
) -> Result<IntPoly> {
    let (bits, most) = (measure + degree as f64, MAX_BITS.min(MAX_TOTAL_BITS / degree as f64));
    if bits > most {
        let what = format!("a root of degree {degree} whose polynomial may have coefficients of {bits:.0} bits");
        return Err(EngineError::limit(what, format!("{most:.0} bits")));
    }
    let checked = |field| ctx.check().and_then(|()| residues(field));
    Ok(IntPoly::new(integers_below(bits, Field::SCALAR_BITS, &checked, ctx)?).primitive())
}

/// The real root of one of the coprime `factors` that lies in `enclosure` at every precision.
fn select(factors: Vec<IntPoly>, enclosure: &dyn Fn(u64) -> Result<Enclosure>, ctx: &Context) -> Result<Real> {
    let (mut candidates, mut bits) = (Vec::new(), 32);
    for factor in &factors {
        candidates.extend(real_roots(factor, ctx)?);
    }
    while candidates.len() > 1 {
        bits *= 2;
        let around = enclosure(bits)?;
        for candidate in std::mem::take(&mut candidates) {
            let own = Enclosure::of(&candidate, bits, ctx)?;
            candidates.extend((own.low <= around.high && around.low <= own.high).then_some(candidate));
        }
    }
    Ok(match candidates.pop().ok_or(EngineError::Unverified { what: "the polynomial of a root" })? {
        Real::Irrational(root) => Real::Irrational(Root { is_reduced: true, ..root }),
        fraction => fraction,
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Composition {
    Sum,
    Product,
}

impl From<BigInt> for Real {
    fn from(n: BigInt) -> Self {
        Self::Rational(n.into())
    }
}

impl Real {
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Rational(fraction) if fraction.is_zero())
    }

    pub(crate) fn floor(&self) -> BigInt {
        match self {
            Self::Rational(fraction) => fraction.floor().to_integer(),
            Self::Irrational(root) => root.floor(),
        }
    }

    /// A polynomial of which this is a root. It is irreducible, unless it is a result too large to factor.
    fn minimal(&self, ctx: &Context) -> Result<Arc<IntPoly>> {
        let root = match self {
            Self::Rational(r) => return Ok(IntPoly::new(vec![-r.numer(), r.denom().clone()]).into()),
            // With no rational root, a cubic has no factor.
            Self::Irrational(root) if root.is_reduced || root.poly.degree() <= Some(3) => return Ok(root.poly.clone()),
            Self::Irrational(root) => root,
        };
        for (factor, _) in root.poly.factor(ctx)? {
            if changes_sign(&factor, &root.bracket.ends(), ctx)? {
                return Ok(factor.into());
            }
        }
        unreachable!("a simple root is one of some factor")
    }

    pub(crate) fn add(&self, other: &Self, ctx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(Self::Rational(a + b)),
            (zero, other) | (other, zero) if zero.is_zero() => Ok(other.clone()),
            _ if self == other => self.mul(&BigInt::from(2).into(), ctx),
            _ => self.compose(other, Composition::Sum, ctx),
        }
    }

    pub(crate) fn neg(&self, ctx: &Context) -> Result<Self> {
        self.mul(&BigInt::from(-1).into(), ctx)
    }

    pub(crate) fn sub(&self, other: &Self, ctx: &Context) -> Result<Self> {
        if self == other { Ok(BigInt::zero().into()) } else { self.add(&other.neg(ctx)?, ctx) }
    }

    pub(crate) fn mul(&self, other: &Self, ctx: &Context) -> Result<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(Self::Rational(a * b)),
            (zero, _) | (_, zero) if zero.is_zero() => Ok(zero.clone()),
            _ if self == other => self.pow(2, ctx),
            _ => self.compose(other, Composition::Product, ctx),
        }
    }

    /// The quotient, unless `other` is zero.
    pub(crate) fn div(&self, other: &Self, ctx: &Context) -> Result<Option<Self>> {
        let reciprocal = match other {
            _ if other.is_zero() => return Ok(None),
            _ if self == other => return Ok(Some(BigInt::one().into())),
            Self::Rational(fraction) => Self::Rational(fraction.recip()),
            Self::Irrational(root) => {
                // Reciprocals reverse the order on each side of zero.
                let reversed = IntPoly::new(root.poly.coefficients().iter().rev().cloned().collect());
                let mut all = real_roots(&reversed, ctx)?;
                let negative = all.iter().filter(|it| it.is_negative()).count();
                let last = if root.index < negative { negative - 1 } else { negative + all.len() - 1 };
                all.swap_remove(last - root.index)
            }
        };
        self.mul(&reciprocal, ctx).map(Some)
    }

    fn compose(&self, other: &Self, how: Composition, ctx: &Context) -> Result<Self> {
        let (p, q) = (self.minimal(ctx)?, other.minimal(ctx)?);
        let [m, n] = [&p, &q].map(|poly| poly.coefficients().len() - 1);
        let is_linear = m.min(n) == 1;
        if m * n > MAX_COMPOSED_DEGREE && !is_linear {
            let limit = format!("{MAX_COMPOSED_DEGREE} for the product of the degrees");
            return Err(EngineError::limit(format!("arithmetic on roots of degrees {m} and {n}"), limit));
        }
        let residues = |field: Field| {
            let [a, b] = [monic(&p, field)?, monic(&q, field)?].map(|poly| power_sums(&poly, m * n, field));
            let sums = match how {
                Composition::Sum => sums_of_sums([a, b], field),
                Composition::Product => a.iter().zip(&b).map(|(&a, &b)| field.mul(a, b)).collect(),
            };
            let lead = |poly: &IntPoly, times: usize| field.pow(field.of_big(poly.leading()), times as u64);
            Ok(from_power_sums(&sums, field.mul(lead(&p, n), lead(&q, m)), field))
        };
        let measure = n as f64 * log_measure(&p) + m as f64 * log_measure(&q) + (m * n) as f64;
        let composed = lift(m * n, measure, &residues, ctx)?;
        // A change of scale or of origin keeps a polynomial irreducible.
        let factors = match is_linear || m * n > MAX_FACTORED_DEGREE {
            true => vec![composed],
            false => composed.factor(ctx)?.into_iter().map(|factor| factor.0).collect(),
        };
        let enclosure = |bits| {
            let (a, b) = (Enclosure::of(self, bits, ctx)?, Enclosure::of(other, bits, ctx)?);
            Ok(if how == Composition::Sum { a.add(&b) } else { a.mul(&b) })
        };
        select(factors, &enclosure, ctx)
    }

    pub(crate) fn pow(&self, exponent: u32, ctx: &Context) -> Result<Self> {
        let residue = |modulus: &UniPoly, field| {
            power(&UniPoly::new(vec![0, 1]), exponent, UniPoly::one(), |a, b| a.mul_mod(b, modulus, field))
        };
        let enclosure =
            |at: Enclosure| Ok(power(&at, exponent, Enclosure::integer(&1.into(), at.bits), Enclosure::mul));
        self.image(exponent, 0.0, &residue, &enclosure, ctx)
    }

    /// The value of `p` here. Its degree is at most that of this number.
    pub(crate) fn value_of(&self, p: &IntPoly, ctx: &Context) -> Result<Self> {
        let horner = |at: Enclosure| {
            let constant = |c| Enclosure::integer(c, at.bits);
            let step = |sum: Enclosure, c| ctx.check().map(|()| sum.mul(&at).add(&constant(c)));
            p.coefficients().iter().rev().try_fold(constant(&BigInt::ZERO), step)
        };
        let residue = |modulus: &UniPoly, field| p.reduce(field).div_rem(modulus, field).1;
        let log_norm = p.coefficients().iter().map(Signed::abs).sum::<BigInt>().bits() as f64;
        self.image(p.degree().unwrap_or(0) as u32, log_norm, &residue, &horner, ctx)
    }

    /// The value of an integer polynomial of `degree`, whose coefficients sum to under 2^`log_norm` in absolute value.
    /// It is given by its `residue` modulo a polynomial, and its `enclosure` on an interval.
    fn image(
        &self,
        degree: u32,
        log_norm: f64,
        residue: &(dyn Fn(&UniPoly, Field) -> UniPoly + Sync),
        enclosure: &dyn Fn(Enclosure) -> Result<Enclosure>,
        ctx: &Context,
    ) -> Result<Self> {
        let p = self.minimal(ctx)?;
        let n = p.coefficients().len() - 1;
        let residues = |field: Field| {
            let modulus = monic(&p, field)?;
            let (traces, element) = (power_sums(&modulus, n, field), residue(&modulus, field));
            let (mut sums, mut power) = (Vec::new(), UniPoly::one());
            for _ in 0..=n {
                ctx.check()?;
                sums.push(dot(power.coefficients().iter().zip(&traces), field));
                power = power.mul_mod(&element, &modulus, field);
            }
            Ok(from_power_sums(&sums, field.pow(field.of_big(p.leading()), degree.into()), field))
        };
        let measure = f64::from(degree) * log_measure(&p) + n as f64 * log_norm;
        // A characteristic polynomial is a power of the minimal one.
        let minimal = lift(n, measure, &residues, ctx)?.radical(ctx)?;
        select(vec![minimal], &|bits| enclosure(Enclosure::of(self, bits, ctx)?), ctx)
    }

    /// The nearest multiple of 10^-`places`. A tie goes away from zero.
    pub(crate) fn rounded(&self, places: i32, ctx: &Context) -> Result<BigRational> {
        let scale = BigRational::from(BigInt::from(10)).pow(places);
        let nearest = |numerator: &BigInt, denominator: &BigInt| {
            let (above, below) = (numerator * scale.numer(), denominator * scale.denom());
            (2 * &above + above.signum() * &below) / (2 * below)
        };
        let count: BigInt = match self {
            Self::Rational(fraction) => nearest(fraction.numer(), fraction.denom()),
            Self::Irrational(root) => {
                let bits = scale.numer().bits() + 16;
                root.settle(bits, ctx, |end| nearest(&end.numerator, &(BigInt::one() << end.shift)))?.0
            }
        };
        let digits = count.bits() as usize / 3 + 1;
        Ok(super::round(&(count * scale.denom()), scale.numer(), digits))
    }
}
