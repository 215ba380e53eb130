//! Root isolation by continued fractions (Vincent's theorem, as used by Akritas and Strzeboński, 2005).
//!
//! A Möbius map takes the positive axis to an interval. By Descartes' rule, the interval holds no root if the
//! transformed polynomial's coefficients never change sign, and exactly one if they do so once. Otherwise it is split,
//! after a jump to a lower bound on its roots, which is what makes huge, tiny and clustered roots cheap.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Located;
use super::bracket::{Bracket, Dyadic, sign_at};
use crate::base::{Context, Result};
use crate::univariate::IntPoly;

/// A numerator and a denominator that are not negative. A denominator of zero stands for infinity.
type Fraction = [BigInt; 2];

/// An open interval, and a polynomial whose positive roots correspond to the roots in it.
#[derive(Clone)]
struct Piece {
    coefficients: Vec<BigInt>,
    /// The images of 0 and of infinity.
    start: Fraction,
    end: Fraction,
}

/// The real roots of a square-free polynomial, ascending.
pub(super) fn isolate(p: &IntPoly, ctx: &Context) -> Result<Vec<Located>> {
    let mirrored = p.coefficients().iter().enumerate().map(|(power, c)| if power % 2 == 1 { -c } else { c.clone() });
    let negate = |root| match root {
        Located::At(fraction) => Located::At(-fraction),
        Located::Within(Bracket { low, high, shift }) => Located::Within(Bracket { low: -high, high: -low, shift }),
    };
    let mut roots: Vec<_> = positive(&IntPoly::new(mirrored.collect()), ctx)?.into_iter().rev().map(negate).collect();
    roots.extend(p.coefficients()[0].is_zero().then(|| Located::At(BigRational::zero())));
    roots.extend(positive(p, ctx)?);
    Ok(roots)
}

fn positive(p: &IntPoly, ctx: &Context) -> Result<Vec<Located>> {
    let coefficients = p.coefficients().iter().skip_while(|c| c.is_zero()).cloned().collect();
    let mut pieces = vec![Piece { coefficients, start: [0.into(), 1.into()], end: [1.into(), 0.into()] }];
    let mut spans = Vec::new();
    while let Some(mut piece) = pieces.pop() {
        if piece.variations() > 1
            && let Ok(jump) = u64::try_from(-root_bound(piece.coefficients.iter().rev()))
        {
            piece.stretch(jump, pieces.len(), ctx)?;
            piece.advance(ctx)?;
        }
        match piece.variations() {
            0 => {}
            1 => spans.push(piece.span()),
            variations => {
                let (mut near, mut far) = (piece.clone(), piece);
                let hit = far.advance(ctx)?;
                if hit {
                    spans.push([far.start.clone(), far.start.clone()]);
                }
                // Budan's theorem bounds the roots that were passed, and gives their parity.
                match variations - far.variations() - usize::from(hit) {
                    0 => {}
                    1 => spans.push([near.start, far.start.clone()]),
                    _ => {
                        near.coefficients.reverse();
                        std::mem::swap(&mut near.start, &mut near.end);
                        near.advance(ctx)?;
                        pieces.push(near);
                    }
                }
                pieces.push(far);
            }
        }
    }
    let order = |[a, b]: &Fraction, [c, d]: &Fraction| (a * d).cmp(&(c * b));
    spans.iter_mut().filter(|[a, b]| order(a, b).is_gt()).for_each(|span| span.reverse());
    spans.sort_by(|[a, b], [c, d]| order(a, c).then_with(|| order(b, d)));
    spans.into_iter().map(|span| locate(p, span, ctx)).collect()
}

impl Piece {
    fn variations(&self) -> usize {
        let signs: Vec<_> = self.coefficients.iter().map(BigInt::sign).filter(|&sign| sign != Sign::NoSign).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// Substitutes 2^`bits` x for x, while `waiting` other pieces are held.
    fn stretch(&mut self, bits: u64, waiting: usize, ctx: &Context) -> Result<()> {
        let len = self.coefficients.len() as f64;
        let widest = self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0) as f64 + len * (bits + 1) as f64;
        ctx.ensure_memory((waiting + 2) as f64 * len * widest / 8.0, || "isolating these roots".into())?;
        (0..).zip(&mut self.coefficients).for_each(|(power, c)| *c <<= power * bits);
        let common = self.coefficients.iter().filter_map(BigInt::trailing_zeros).min().unwrap_or(0);
        self.coefficients.iter_mut().for_each(|c| *c >>= common);
        self.end.iter_mut().for_each(|part| *part <<= bits);
        Ok(())
    }

    /// Substitutes x + 1 for x. Tells whether 1 was a root, which is then divided out.
    fn advance(&mut self, ctx: &Context) -> Result<bool> {
        for done in 0..self.coefficients.len() {
            ctx.check()?;
            for power in (done + 1..self.coefficients.len()).rev() {
                let (lower, upper) = self.coefficients.split_at_mut(power);
                lower[power - 1] += &upper[0];
            }
        }
        self.start.iter_mut().zip(&self.end).for_each(|(start, end)| *start += end);
        let hit = self.coefficients[0].is_zero();
        self.coefficients.drain(..usize::from(hit));
        Ok(hit)
    }

    /// Finite ends for the interval.
    fn span(self) -> [Fraction; 2] {
        let bits = root_bound(self.coefficients.iter()).max(0);
        let end = [0, 1].map(|part| (&self.end[part] << bits) + &self.start[part]);
        [self.start, end]
    }
}

/// A k such that every positive root is below 2^k: the local-max-quadratic bound of Akritas, Strzeboński and Vigklas.
/// Each term whose sign opposes the leading one is outweighed by a share (1/2, 1/4, …) of a higher term.
fn root_bound<'a>(coefficients: impl Iterator<Item = &'a BigInt>) -> i64 {
    let terms: Vec<_> = (0i64..).zip(coefficients).filter(|(_, c)| !c.is_zero()).collect();
    let (mut donors, mut bound) = (Vec::<(i64, i64)>::new(), -i64::MAX);
    for &(power, c) in terms.iter().rev() {
        let bits = c.bits() as i64;
        if c.sign() == terms[terms.len() - 1].1.sign() {
            donors.push((power, bits - 2));
            continue;
        }
        let offers = donors.iter_mut().map(|(higher, share)| (-(*share - bits).div_euclid(*higher - power), share));
        if let Some((needed, share)) = offers.min_by_key(|offer| offer.0) {
            *share -= 1;
            bound = bound.max(needed);
        }
    }
    bound
}

/// The root that equal ends are, or else the one strictly between them.
fn locate(p: &IntPoly, [low, high]: [Fraction; 2], ctx: &Context) -> Result<Located> {
    if low == high {
        let [numerator, denominator] = low;
        return Ok(Located::At(BigRational::new(numerator, denominator)));
    }
    let mut shift = 8;
    loop {
        let inner_low = (&low[0] << shift) / &low[1] + BigInt::one();
        let inner_high = ((&high[0] << shift) - BigInt::one()) / &high[1];
        if inner_low < inner_high {
            let sign = |end: &BigInt| sign_at(p, &Dyadic { numerator: end.clone(), shift }, ctx);
            if sign(&inner_low)? * sign(&inner_high)? == Sign::Minus {
                return Ok(Located::Within(Bracket { low: inner_low, high: inner_high, shift }));
            }
        }
        shift *= 2;
    }
}
