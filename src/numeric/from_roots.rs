//! An integer polynomial from approximations to its roots.
//!
//! The factors are multiplied in a balanced tree, by Karatsuba's method on their coefficients. The coefficients of the
//! monic product are fractions, whose denominators grow a little at a time. So each is multiplied by the denominators
//! before it, and only what is new must be read from its continued fraction.

use num_bigint::BigInt;
use num_traits::One;

use super::Ball;
use crate::base::{Context, Result};
use crate::modular::kernels::Kernel;

/// The bits of the last common denominator, over those of the first. A core without triangles gave 2.4.
const DENOMINATORS: f64 = 2.5;
/// The common denominator's bits are taken to grow with this power of the number of coefficients. That core gave 0.14,
/// and a guess that is too low costs a whole round.
const GROWTH: f64 = 0.35;
/// Polynomials with this many coefficients or more are multiplied on two threads.
const PARALLEL: usize = 16;

/// The integer polynomial with these `roots`, constant term first, where one that is marked brings its conjugate. Each
/// coefficient must show with `spare` bits to spare. If one does not, the precision to try after `bits` is given
/// instead.
pub fn from_roots(roots: &[(Ball, bool)], bits: u64, spare: u64, ctx: &Context) -> Result<Result<Vec<BigInt>, u64>> {
    // The sum of the roots costs nothing, and tells how large the rest will be.
    let weight = |is_pair: bool| 1 + i64::from(is_pair);
    let sum = roots
        .iter()
        .fold(Ball::ZERO, |sum, (root, is_pair)| sum.add(&root.clone().shifted(weight(*is_pair) - 1), bits));
    let lost = (sum.radius().log2() + bits as i64).max(0);
    let Some(sum) = sum.real_part().fraction(spare) else { return Ok(Err(2 * bits)) };
    let numerators: i64 = roots.iter().map(|(root, is_pair)| weight(*is_pair) * (root.size().log2().max(0) + 1)).sum();
    let needed = |denominators: f64| (numerators + lost.min(bits as i64 / 4)) as u64 + denominators as u64 + spare;
    let likely = needed(DENOMINATORS * sum.denom().bits() as f64);
    if likely > bits + bits / 16 {
        return Ok(Err(likely));
    }

    // With roots of about unit size, the coefficients differ the least.
    let mut sizes: Vec<i64> =
        roots.iter().filter(|(root, _)| root.is_nonzero()).map(|(root, _)| root.size().log2()).collect();
    sizes.sort_unstable();
    let scale = sizes.get(sizes.len() / 2).copied().unwrap_or(0);
    let factor = |(root, is_pair): &(Ball, bool)| {
        let (root, one) = (root.clone().shifted(-scale).negated(), Ball::dyadic(1, 0));
        match is_pair {
            true => {
                vec![one, root.clone().real_part().shifted(1), root.mul(&root.clone().conjugate(), bits).real_part()]
            }
            false => vec![one, root],
        }
    };
    let factors: Vec<Vec<Ball>> = roots.iter().map(factor).collect();
    // The last product of degree n takes about a third of n^log₂3 multiplications, and all before it twice that.
    let degree = factors.iter().map(|factor| factor.len() - 1).sum::<usize>() as f64;
    ctx.phase("multiplying out", (1.3 * degree.powf(3f64.log2())) as u64);
    let monic = product(&factors, bits, ctx)?;

    let (mut common, mut fractions) = (BigInt::one(), Vec::new());
    for (coefficient, at) in monic.iter().zip(0..) {
        ctx.check()?;
        let cleared = coefficient.clone().real_part().shifted(scale * at).mul(&Ball::dyadic(common.clone(), 0), bits);
        let Some(fraction) = cleared.fraction(spare) else {
            let share = monic.len() as f64 / (at + 1) as f64;
            return Ok(Err(needed(common.bits() as f64 * share.powf(GROWTH)).clamp(bits + bits / 4, 3 * bits)));
        };
        common *= fraction.denom();
        fractions.push(fraction);
    }
    let mut later = BigInt::one();
    let integers = fractions.iter().rev().map(|fraction| {
        let integer = fraction.numer() * &later;
        later *= fraction.denom();
        integer
    });
    Ok(Ok(integers.collect()))
}

fn product(factors: &[Vec<Ball>], bits: u64, ctx: &Context) -> Result<Vec<Ball>> {
    if factors.len() < 2 {
        return Ok(factors.first().cloned().unwrap_or_else(|| vec![Ball::dyadic(1, 0)]));
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = both(factors.len(), || product(left, bits, ctx), || product(right, bits, ctx));
    karatsuba(&left?, &right?, bits, ctx)
}

/// The results of two tasks on `size` coefficients.
fn both<T: Send>(size: usize, first: impl FnOnce() -> T + Send, second: impl FnOnce() -> T + Send) -> (T, T) {
    if size < PARALLEL { (first(), second()) } else { rayon::join(first, second) }
}

fn karatsuba(a: &[Ball], b: &[Ball], bits: u64, ctx: &Context) -> Result<Vec<Ball>> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if let [only] = short {
        ctx.advance(long.len() as u64)?;
        return Ok(long.iter().map(|c| c.mul_by(Kernel::detect(ctx.instructions()), only, bits)).collect());
    }
    let half = long.len().div_ceil(2);
    let add = |sum: &mut [Ball], terms: &[Ball]| sum.iter_mut().zip(terms).for_each(|(sum, c)| *sum = sum.add(c, bits));
    let mut result = vec![Ball::ZERO; long.len() + short.len() - 1];
    if short.len() <= half {
        add(&mut result, &karatsuba(&long[..half], short, bits, ctx)?);
        add(&mut result[half..], &karatsuba(&long[half..], short, bits, ctx)?);
        return Ok(result);
    }
    let [long_sum, short_sum] = [long, short].map(|p| {
        let mut sum = p[..half].to_vec();
        add(&mut sum, &p[half..]);
        sum
    });
    let ends = || {
        both(
            half,
            || karatsuba(&long[..half], &short[..half], bits, ctx),
            || karatsuba(&long[half..], &short[half..], bits, ctx),
        )
    };
    let ((low, high), middle) = match half < PARALLEL {
        true => (ends(), karatsuba(&long_sum, &short_sum, bits, ctx)),
        false => rayon::join(ends, || karatsuba(&long_sum, &short_sum, bits, ctx)),
    };
    let (low, mut middle, high) = (low?, middle?, high?);
    for part in [&low, &high] {
        middle.iter_mut().zip(part).for_each(|(middle, c)| *middle = middle.sub(c, bits));
    }
    [(0, low), (half, middle), (2 * half, high)].iter().for_each(|(at, part)| add(&mut result[*at..], part));
    Ok(result)
}
