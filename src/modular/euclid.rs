//! Euclid's algorithm on large integers: gcds, and fractions from their residues.
//!
//! Each remainder of a modulus and a residue, over its cofactor, is a fraction congruent to the residue.
//! [`balanced_fraction`] takes the one of balanced size (Wang, 1981), and [`fraction`] the one before a large quotient (Monagan, 2004).

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::base::{Context, Result};

/// The size of a quotient in Euclid's algorithm that is taken to be no accident.
const TELLING_BITS: u64 = 32;

/// The size from which a gcd takes several steps at a time.
const LEHMER_BITS: u64 = 256;

/// The greatest common divisor. Divisions come first, since the binary method is slow on unequal sizes.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut r, mut next_r) = (a.abs(), b.abs());
    while next_r.bits() > 64 || (r.bits() > 64 && !next_r.is_zero()) {
        if next_r.bits() > LEHMER_BITS
            && r > next_r
            && let Some([[a, b], [c, d]]) = leading_steps(&r, &next_r)
        {
            (r, next_r) = (&r * a + &next_r * b, &r * c + &next_r * d);
        } else {
            r %= &next_r;
            std::mem::swap(&mut r, &mut next_r);
        }
    }
    if let (Some(a), Some(b)) = (r.to_u64(), next_r.to_u64()) { a.gcd(&b).into() } else { r }
}

/// The greatest common divisor of `numbers`.
pub fn common_divisor<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut divisor = BigInt::zero();
    for n in numbers {
        divisor = gcd(n, &divisor);
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

/// The least common multiple of positive `numbers`.
pub fn common_multiple<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    numbers.into_iter().fold(BigInt::one(), |multiple, n| n / gcd(&multiple, n) * multiple)
}

/// The numerator and positive denominator of the fraction congruent to `residue` in which both are at most `bound`, if
/// there is one. It is unique if the bound is at most `sqrt(modulus / 2)`.
pub fn balanced_fraction(residue: BigInt, modulus: &BigInt, bound: &BigInt) -> Option<[BigInt; 2]> {
    if residue.magnitude() <= bound.magnitude() {
        return Some([residue, BigInt::one()]);
    }
    let (mut r, mut next_r) = (modulus.clone(), residue.mod_floor(modulus));
    let (mut s, mut next_s) = (BigInt::zero(), BigInt::one());
    while next_r > *bound {
        let (quotient, rest) = r.div_rem(&next_r);
        s -= quotient * &next_s;
        std::mem::swap(&mut s, &mut next_s);
        (r, next_r) = (next_r, rest);
    }
    (next_s.abs() <= *bound && gcd(&next_r, &next_s).is_one()).then(|| [next_r * next_s.signum(), next_s.abs()])
}

/// The numerator and positive denominator of a fraction congruent to `residue` that is too small to be an accident.
pub fn fraction(residue: &BigInt, modulus: &BigInt, ctx: &Context) -> Result<Option<[BigInt; 2]>> {
    let (mut r, mut next_r) = (modulus.clone(), residue.mod_floor(modulus));
    let (mut s, mut next_s) = (BigInt::zero(), BigInt::one());
    while r.bits() > TELLING_BITS {
        ctx.check()?;
        if r.bits() > next_r.bits() + TELLING_BITS {
            return Ok(Some([next_r * next_s.signum(), next_s.abs()]));
        }
        let [[a, b], [c, d]] = leading_steps(&r, &next_r).unwrap_or_else(|| [[0, 1], [1, quotient(&r, &next_r)]]);
        (r, next_r) = (&r * a + &next_r * b, &r * c + &next_r * d);
        (s, next_s) = (&s * a + &next_s * b, &s * c + &next_s * d);
    }
    Ok(None)
}

/// The last convergent of a fraction whose denominator has at most `bits` bits, or its floor. `denominator` is
/// positive.
pub fn convergent(numerator: &BigInt, denominator: &BigInt, bits: u64) -> [BigInt; 2] {
    let (mut r, mut next_r) = (denominator.clone(), numerator.mod_floor(denominator));
    let (mut s, mut next_s) = (BigInt::zero(), BigInt::one());
    while !next_r.is_zero() {
        // Several steps at once grow the denominator by less than a word.
        let steps = leading_steps(&r, &next_r).filter(|_| next_s.bits() + 64 < bits);
        if let Some([[a, b], [c, d]]) = steps {
            (r, next_r) = (&r * a + &next_r * b, &r * c + &next_r * d);
            (s, next_s) = (&s * a + &next_s * b, &s * c + &next_s * d);
            continue;
        }
        let (quotient, rest) = r.div_rem(&next_r);
        let following = &s - quotient * &next_s;
        if following.bits() > bits {
            break;
        }
        (r, next_r, s, next_s) = (next_r, rest, next_s, following);
    }
    // Each remainder is s·numerator − p·denominator for its own p.
    [(&next_s * numerator - next_r) / denominator * next_s.signum(), next_s.abs()]
}

/// The square root of `fraction`, if that is rational.
pub fn exact_sqrt(fraction: &BigRational) -> Option<BigRational> {
    // Under one number in a hundred is a square modulo all of these without being one.
    let may_be_square = |n: &BigInt| {
        let moduli = [64u32, 63, 65, 11];
        let residue = u32::try_from(n % moduli.iter().product::<u32>());
        residue.is_ok_and(|residue| moduli.iter().all(|m| (0..=m / 2).any(|x| x * x % m == residue % m)))
    };
    let root = |n: &BigInt| Some(n.sqrt()).filter(|root| root * root == *n);
    let (numerator, denominator) = (fraction.numer(), fraction.denom());
    if numerator.is_negative() || !may_be_square(numerator) || !may_be_square(denominator) {
        return None;
    }
    Some(BigRational::new_raw(root(numerator)?, root(denominator)?))
}

/// Minus the quotient of two numbers of nearly one size.
fn quotient(a: &BigInt, b: &BigInt) -> i64 {
    -i64::try_from(a / b).unwrap_or(1)
}

/// The matrix of the steps of Euclid's algorithm that the leading bits decide, if there are any (Lehmer, 1938). Its
/// quotients are too small to be telling.
fn leading_steps(r: &BigInt, next_r: &BigInt) -> Option<[[i64; 2]; 2]> {
    let shift = r.bits().checked_sub(62)?;
    let (mut x, mut y) = (i64::try_from(r >> shift).ok()?, i64::try_from(next_r >> shift).ok()?);
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 {
        let q = (x + a) / (y + c);
        if q != (x + b) / (y + d) || q >> (TELLING_BITS - 2) != 0 {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a - q * c, b - q * d, y, x - q * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Field;

    #[test]
    fn gcds_agree_with_the_binary_method() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [a, b, common] =
                [(); 3].map(|()| (0..rng.usize(..20)).fold(BigInt::from(rng.i8(..)), |n, _| (n << 61) + rng.u64(..)));
            let (a, b) = (a * &common, b * &common);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
            assert_eq!(gcd(&(&a + 1), &a), BigInt::one());
        }
    }

    #[test]
    fn fractions_come_back_only_when_they_are_small() {
        let field = Field::new(10_007);
        let residue = |n: i64, d: u64| field.mul(field.of_int(n), field.inv(d).unwrap()).into();
        let found = |n, d| balanced_fraction(residue(n, d), &10_007.into(), &70.into());
        assert_eq!(found(-22, 7), Some([(-22).into(), 7.into()]));
        assert_eq!(found(0, 7), Some([0.into(), 1.into()]));
        assert_eq!(found(71, 1), None);
    }
}
