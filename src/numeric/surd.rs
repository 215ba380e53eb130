//! Exact arithmetic on the real numbers that ruler and compass construct.
//!
//! A number is a fraction, or a + b√r, where a, b and r use only square roots that were taken earlier. A new root is
//! first looked for among the numbers at hand. That search need not succeed for the results to be right: the sign of
//! a + b√r follows from those of a, b and a² − b²r in any case. The cost can triple with each root, so every question
//! has an allowance of work, and gets no answer past it.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Ball, Magnitude};
use crate::modular::euclid::{exact_sqrt, gcd};

/// The most roots of fractions that a new one is compared with.
const REMEMBERED_ROOTS: usize = 32;
/// The most roots in a chain that each use the one before, which bounds the depth of recursion.
const MAX_HEIGHT: usize = 24;

#[derive(Clone, Debug)]
pub enum Surd {
    Fraction(BigRational),
    Sum(Rc<Quadratic>),
}

/// `a` + `b`·√`root`, where `b` is not written as zero.
#[derive(Debug)]
pub struct Quadratic {
    a: Surd,
    b: Surd,
    root: Rc<Radical>,
}

/// The square root of a positive number.
#[derive(Debug)]
struct Radical {
    /// How many roots were taken before it.
    rank: u64,
    radicand: Surd,
    height: usize,
}

/// The square roots that have been taken, and the work that the current question may still do.
#[derive(Default)]
pub struct Tower {
    taken: u64,
    of_fractions: Vec<Rc<Radical>>,
    /// In products of two machine words, roughly.
    pub allowance: u64,
    /// The most words in the fractions of one operation.
    pub most_words: u64,
}

impl Surd {
    pub fn integer(n: i64) -> Self {
        Self::Fraction(BigInt::from(n).into())
    }

    /// Whether it is written as zero. A number that is not may still be zero.
    fn is_plain_zero(&self) -> bool {
        matches!(self, Self::Fraction(fraction) if fraction.is_zero())
    }

    fn top(&self) -> Option<&Rc<Radical>> {
        if let Self::Sum(sum) = self { Some(&sum.root) } else { None }
    }

    fn height(&self) -> usize {
        if let Self::Sum(sum) = self { sum.root.height.max(sum.a.height()).max(sum.b.height()) } else { 0 }
    }

    /// a and b, for a `root` that is no earlier than any in this number.
    fn parts(&self, root: &Radical) -> [Self; 2] {
        match self {
            Self::Sum(sum) if sum.root.rank == root.rank => [sum.a.clone(), sum.b.clone()],
            _ => [self.clone(), Self::integer(0)],
        }
    }

    fn joined(a: Self, b: Self, root: &Rc<Radical>) -> Self {
        if b.is_plain_zero() { a } else { Self::Sum(Rc::new(Quadratic { a, b, root: root.clone() })) }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Fraction(fraction) => Self::Fraction(-fraction),
            Self::Sum(sum) => Self::joined(sum.a.negated(), sum.b.negated(), &sum.root),
        }
    }

    /// q and r, if the number is q·√r for fractions. A fraction itself has no r.
    pub fn as_multiple_of_root(&self) -> Option<(&BigRational, Option<&BigRational>)> {
        match self {
            Self::Fraction(fraction) => Some((fraction, None)),
            Self::Sum(sum) => match (&sum.b, &sum.root.radicand) {
                (Self::Fraction(q), Self::Fraction(r)) if sum.a.is_plain_zero() => Some((q, Some(r))),
                _ => None,
            },
        }
    }

    /// A ball around the number, if it is a multiple of one root.
    pub fn ball(&self, bits: u64) -> Option<Ball> {
        let (multiple, radicand) = self.as_multiple_of_root()?;
        let multiple = Ball::rational(multiple, bits);
        Some(radicand.map_or_else(|| multiple.clone(), |r| Ball::rational(r, bits).sqrt(bits).mul(&multiple, bits)))
    }
}

/// The later of the last roots in two numbers.
fn later(x: &Surd, y: &Surd) -> Option<Rc<Radical>> {
    x.top().into_iter().chain(y.top()).max_by_key(|root| root.rank).cloned()
}

/// Each method gives nothing once the allowance is spent.
impl Tower {
    /// Pays for an operation on two fractions, whose gcd takes quadratic time.
    fn pay(&mut self, a: &BigRational, b: &BigRational) -> Option<()> {
        let words = [a.numer(), a.denom(), b.numer(), b.denom()].iter().map(|n| n.bits()).sum::<u64>() / 64;
        let cost = words.saturating_mul(words).saturating_add(200);
        self.allowance = self.allowance.checked_sub(cost).filter(|_| words <= self.most_words)?;
        Some(())
    }

    fn fraction(numerator: BigInt, denominator: BigInt) -> Surd {
        let common = if denominator.is_one() { BigInt::one() } else { gcd(&numerator, &denominator) };
        Surd::Fraction(match common.is_one() {
            true => BigRational::new_raw(numerator, denominator),
            false => BigRational::new_raw(numerator / &common, denominator / common),
        })
    }

    pub fn add(&mut self, x: &Surd, y: &Surd) -> Option<Surd> {
        Some(match (x, y) {
            (zero, other) | (other, zero) if zero.is_plain_zero() => other.clone(),
            (Surd::Fraction(a), Surd::Fraction(b)) => {
                self.pay(a, b)?;
                Self::fraction(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
            }
            _ => {
                let root = later(x, y)?;
                let ([a, b], [c, d]) = (x.parts(&root), y.parts(&root));
                Surd::joined(self.add(&a, &c)?, self.add(&b, &d)?, &root)
            }
        })
    }

    pub fn sub(&mut self, x: &Surd, y: &Surd) -> Option<Surd> {
        self.add(x, &y.negated())
    }

    pub fn mul(&mut self, x: &Surd, y: &Surd) -> Option<Surd> {
        Some(match (x, y) {
            (zero, _) | (_, zero) if zero.is_plain_zero() => zero.clone(),
            (Surd::Fraction(a), Surd::Fraction(b)) => {
                self.pay(a, b)?;
                Self::fraction(a.numer() * b.numer(), a.denom() * b.denom())
            }
            _ => {
                let root = later(x, y)?;
                let ([a, b], [c, d]) = (x.parts(&root), y.parts(&root));
                let bd = self.mul(&b, &d)?;
                let [ac, bdr, ad, bc] =
                    [self.mul(&a, &c)?, self.mul(&bd, &root.radicand)?, self.mul(&a, &d)?, self.mul(&b, &c)?];
                Surd::joined(self.add(&ac, &bdr)?, self.add(&ad, &bc)?, &root)
            }
        })
    }

    /// a² − b²r.
    fn norm(&mut self, Quadratic { a, b, root }: &Quadratic) -> Option<Surd> {
        let (a_squared, b_squared) = (self.mul(a, a)?, self.mul(b, b)?);
        let subtracted = self.mul(&b_squared, &root.radicand)?;
        self.sub(&a_squared, &subtracted)
    }

    /// The quotient, unless `y` is zero.
    pub fn div(&mut self, x: &Surd, y: &Surd) -> Option<Surd> {
        let sum = match y {
            Surd::Fraction(fraction) if fraction.is_zero() => return None,
            Surd::Fraction(fraction) => return self.mul(x, &Surd::Fraction(fraction.recip())),
            Surd::Sum(sum) => sum,
        };
        let norm = self.norm(sum)?;
        if self.sign(&norm)? == Sign::NoSign {
            // The root was among the earlier numbers after all, and b√r is a.
            let twice = self.add(&sum.a, &sum.a)?;
            return if self.sign(y)? == Sign::NoSign { None } else { self.div(x, &twice) };
        }
        let numerator = self.mul(x, &Surd::joined(sum.a.clone(), sum.b.negated(), &sum.root))?;
        self.div(&numerator, &norm)
    }

    pub fn sign(&mut self, x: &Surd) -> Option<Sign> {
        let sum = match x {
            Surd::Fraction(fraction) => return Some(fraction.numer().sign()),
            Surd::Sum(sum) => sum,
        };
        Some(match (self.sign(&sum.a)?, self.sign(&sum.b)?) {
            (Sign::NoSign, sign) | (sign, Sign::NoSign) => sign,
            (a, b) if a == b => a,
            (a, _) => {
                let norm = self.norm(sum)?;
                a * self.sign(&norm)?
            }
        })
    }

    /// The square root of a number that is not negative.
    pub fn sqrt(&mut self, x: &Surd) -> Option<Surd> {
        if self.sign(x)? == Sign::NoSign {
            return Some(Surd::integer(0));
        } else if let Some(root) = self.known_sqrt(x) {
            return Some(if self.sign(&root)? == Sign::Minus { root.negated() } else { root });
        }
        let height = Some(x.height() + 1).filter(|&height| height <= MAX_HEIGHT)?;
        self.taken += 1;
        let root = Rc::new(Radical { rank: self.taken, radicand: x.clone(), height });
        if height == 1 {
            if self.of_fractions.len() == REMEMBERED_ROOTS {
                self.of_fractions.pop();
            }
            self.of_fractions.insert(0, root.clone());
        }
        Some(Surd::joined(Surd::integer(0), Surd::integer(1), &root))
    }

    /// A square root of `x` that needs no new one, if it is found.
    fn known_sqrt(&mut self, x: &Surd) -> Option<Surd> {
        let sum = match x {
            Surd::Fraction(fraction) if fraction.is_negative() => return None,
            Surd::Fraction(fraction) => return self.sqrt_of_fraction(fraction),
            Surd::Sum(sum) => sum,
        };
        // If (c + d√r)² is a + b√r, then c² is half of a ± √(a² − b²r), and d is b / 2c.
        let norm = self.norm(sum)?;
        let spread = self.known_sqrt(&norm)?;
        [spread.negated(), spread].iter().find_map(|spread| {
            let twice = self.add(&sum.a, spread)?;
            let square = self.div(&twice, &Surd::integer(2))?;
            let c = self.known_sqrt(&square)?;
            let twice_c = self.add(&c, &c)?;
            let rest = self.div(&Surd::joined(Surd::integer(0), sum.b.clone(), &sum.root), &twice_c)?;
            self.add(&c, &rest)
        })
    }

    fn sqrt_of_fraction(&mut self, fraction: &BigRational) -> Option<Surd> {
        self.pay(fraction, fraction)?;
        if let Some(root) = exact_sqrt(fraction) {
            return Some(Surd::Fraction(root));
        }
        // √(p/q) is √(pq·uv) / (qu) times √(u/v).
        let product = fraction.numer() * fraction.denom();
        let (at, multiple) = self.of_fractions.iter().enumerate().find_map(|(at, root)| {
            let Surd::Fraction(known) = &root.radicand else { return None };
            let (whole, _) = exact_sqrt(&(&product * known.numer() * known.denom()).into())?.into_raw();
            Some((at, Self::fraction(whole, fraction.denom() * known.numer())))
        })?;
        self.of_fractions[..=at].rotate_right(1);
        Some(Surd::joined(Surd::integer(0), multiple, &self.of_fractions[0]))
    }

    /// The same as [`Tower::guess`], if it is certainly nearer to every number in `ball` than `distance`.
    pub fn guess_within(&mut self, ball: &Ball, distance: Magnitude, bits: u64) -> Option<Surd> {
        let guess = self.guess(ball, bits)?;
        (guess.ball(bits)?.sub(ball, bits).bound() < distance).then_some(guess)
    }

    /// The signed square root of a fraction that lies in `ball`, if one is too simple to be there by chance.
    pub fn guess(&mut self, ball: &Ball, bits: u64) -> Option<Surd> {
        let sign = ball.sign().unwrap_or(Sign::NoSign);
        if sign == Sign::NoSign {
            return Some(Surd::integer(0));
        }
        let root = self.sqrt(&Surd::Fraction(ball.mul(ball, bits).fraction(16)?))?;
        Some(if sign == Sign::Minus { root.negated() } else { root })
    }
}
