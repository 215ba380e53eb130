//! Hensel lifting of a factorization modulo p to one modulo a power of p.
//!
//! All factors are lifted together, one base-p digit at a time, beside the digits of their running products. Each
//! product of two digits is formed once, so the whole lift costs about as much as multiplying the factors back, and
//! runs on machine words (the relaxed scheme of Bernardin, 1998, with carries).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::IntPoly;
use crate::base::{Context, EngineError, Result};
use crate::modular::{Field, UniPoly};

/// Monic polynomials whose product, times a leading coefficient, is a given polynomial modulo `modulus`.
pub struct Lifted {
    pub factors: Vec<IntPoly>,
    pub modulus: BigInt,
}

/// A polynomial as the base-p digits of each coefficient, least significant first.
struct Digits(Vec<Vec<u64>>);

impl Digits {
    fn of(coefficients: &[BigInt], prime: u64, count: usize, ctx: &Context) -> Result<Self> {
        let prime = BigInt::from(prime);
        let expand = |mut rest: BigInt| {
            let next = |_| {
                ctx.check()?;
                let digit;
                (rest, digit) = rest.div_mod_floor(&prime);
                Ok(digit.to_u64().unwrap_or(0))
            };
            (0..count).map(next).collect()
        };
        coefficients.iter().cloned().map(expand).collect::<Result<_>>().map(Self)
    }

    fn digit(&self, place: usize) -> UniPoly {
        UniPoly::new(self.0.iter().map(|digits| digits[place]).collect())
    }

    fn value(&self, prime: u64) -> IntPoly {
        IntPoly::new(self.0.iter().map(|c| c.iter().rev().fold(BigInt::zero(), |n, &d| n * prime + d)).collect())
    }
}

/// One factor, with the product of the leading coefficient and the factors up to it.
struct Link {
    image: UniPoly,
    /// The inverse, modulo `image`, of all the rest of the factorization.
    inverse: UniPoly,
    factor: Digits,
    product: Digits,
    /// What has been summed towards the next digit of each coefficient of the product.
    sums: Vec<u128>,
}

impl Link {
    /// Adds the products of digits `i` of `before` and `place - i` of the factor, for each `i` in `range`.
    fn accumulate(&mut self, before: &Digits, place: usize, range: std::ops::Range<usize>) {
        for (shift, a) in before.0.iter().enumerate() {
            for (sum, b) in self.sums[shift..].iter_mut().zip(&self.factor.0) {
                let pairs = a[range.clone()].iter().zip(b[place + 1 - range.end..=place - range.start].iter().rev());
                *sum += pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
            }
        }
    }
}

/// Lifts `images`, the monic factors of the square-free image of `f`, to a modulus of more than `bits` bits.
pub fn lift(f: &IntPoly, images: &[UniPoly], field: Field, bits: u64, ctx: &Context) -> Result<Lifted> {
    let prime = field.prime();
    let count = (bits as f64 / (prime as f64).log2()) as usize + 2;
    let words = (images.len() + 2) as f64 * f.0.len() as f64 * count as f64;
    ctx.ensure_memory(8.0 * words, || format!("factoring a polynomial of degree {}", f.0.len() - 1))?;
    let (whole, target) = (f.reduce(field), Digits::of(&f.0, prime, count, ctx)?);
    let leading = Digits(target.0[f.0.len() - 1..].to_vec());
    let (mut links, mut len) = (Vec::new(), 1);
    for image in images {
        let inverse = whole.div_rem(image, field).0.inverse_mod(image, field);
        len += image.coefficients().len() - 1;
        links.push(Link {
            image: image.clone(),
            inverse: inverse.ok_or(EngineError::Unverified { what: "a factorization modulo a prime" })?,
            factor: Digits(vec![Vec::new(); image.coefficients().len()]),
            product: Digits(vec![Vec::new(); len]),
            sums: vec![0; len],
        });
    }
    let mut modulus = BigInt::one();
    for place in 0..count {
        let error = if place == 0 { None } else { Some(shortfall(&mut links, &leading, &target, place, field, ctx)?) };
        let mut before = &leading;
        for link in &mut links {
            ctx.check()?;
            let digit = error.as_ref().map_or(link.image.clone(), |error| {
                error.div_rem(&link.image, field).1.mul_mod(&link.inverse, &link.image, field)
            });
            link.factor.0.iter_mut().enumerate().for_each(|(power, digits)| digits.push(digit.coefficient(power)));
            link.accumulate(before, place, 0..1);
            if place > 0 {
                link.accumulate(before, place, place..place + 1);
            }
            for (sum, digits) in link.sums.iter_mut().zip(&mut link.product.0) {
                digits.push(field.reduce(*sum));
                *sum /= u128::from(prime);
            }
            before = &link.product;
        }
        modulus *= prime;
    }
    Ok(Lifted { factors: links.iter().map(|link| link.factor.value(prime)).collect(), modulus })
}

/// Sums the products of known digits that land on `place`, and finds by how much they miss the target's digit there.
fn shortfall(
    links: &mut [Link],
    leading: &Digits,
    target: &Digits,
    place: usize,
    field: Field,
    ctx: &Context,
) -> Result<UniPoly> {
    let (mut before, mut digit) = (leading, leading.digit(place));
    for link in links {
        ctx.check()?;
        link.accumulate(before, place, 1..place);
        let known = UniPoly::new(link.sums.iter().map(|&sum| field.reduce(sum)).collect());
        digit = digit.mul(&link.image, field).add(&known, field);
        before = &link.product;
    }
    Ok(target.digit(place).sub(&digit, field))
}

impl Lifted {
    /// The residue of `n` of least absolute value.
    pub fn balanced(&self, n: &BigInt) -> BigInt {
        let residue = n.mod_floor(&self.modulus);
        if &residue << 1u32 > self.modulus { residue - &self.modulus } else { residue }
    }

    /// The factor of `f` that is the product of the factors at `subset`, with its cofactor, if that is a true factor.
    pub fn divide(&self, f: &IntPoly, subset: &[usize], ctx: &Context) -> Result<Option<[IntPoly; 2]>> {
        let bound = f.factor_bits();
        let chosen = || subset.iter().map(|&i| &self.factors[i]);
        let trace: BigInt = chosen().map(|factor| &factor.0[factor.0.len() - 2]).sum();
        if self.balanced(&(trace * f.leading())).bits() > bound
            || chosen().fold(f.leading().clone(), |c, factor| self.balanced(&(c * &factor.0[0]))).bits() > bound
        {
            return Ok(None);
        }
        let mut product = IntPoly(vec![f.leading().clone()]);
        for factor in chosen() {
            product = IntPoly(product.mul(factor, ctx)?.0.iter().map(|c| self.balanced(c)).collect());
        }
        if product.max_bits() > bound {
            return Ok(None);
        }
        let factor = product.primitive();
        Ok(f.div_exact(&factor, ctx)?.map(|cofactor| [factor, cofactor]))
    }
}
