//! From answers modulo primes to the answer over the rationals.
//!
//! Residues are combined until they look like fractions. The fractions share most of their denominator, so only the
//! first is costly. The result must then hold modulo a few fresh primes, as many as a test of a polynomial identity of
//! its size takes. Any disagreement starts the work again. This is a check without a stated chance of error, since no
//! bound is derived on the number of primes at which the equations behave otherwise than over the rationals.

use num_bigint::BigInt;

use super::equations::Memo;
use crate::base::attempt::Miss;
use crate::base::{Context, EngineError, Result, workers};
use crate::modular::euclid::fraction;
use crate::modular::reconstruction::{self, Known, clear_denominators, reconstruct};
use crate::modular::{Field, Lanes, UniPoly};
use crate::univariate::IntPoly;

/// How many times the work may start.
pub const ATTEMPTS: usize = 8;

/// The most bits in the numerator and denominator of one coefficient.
const MAX_BITS: u64 = 1 << 20;

/// An answer, modulo a prime or over the integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<T> {
    /// Numbers up to a common factor. Modulo a prime the first is 1, and over the integers it is positive.
    Numbers(Vec<T>),
    /// There are infinitely many solutions.
    Infinite,
    /// The method does not suit the problem.
    Unsuited,
}

impl Answer<u64> {
    /// The coefficients of `poly` made monic, from the highest down.
    pub fn of(poly: &UniPoly, field: Field) -> Self {
        Self::Numbers(poly.monic(field).coefficients().iter().rev().copied().collect())
    }
}

/// The polynomial with these coefficients, from the highest down.
pub fn descending(coefficients: &[BigInt]) -> IntPoly {
    IntPoly::new(coefficients.iter().rev().cloned().collect())
}

/// Whether the runs that confirm an answer may use the trace that found it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confirm {
    /// They may, since the number of solutions shows that the trace is right.
    ByTrace,
    Afresh,
}

/// Gives the answer modulo a prime, or nothing if it sees that the prime is unlucky.
pub type Image<'a> = dyn Fn(Lanes, &Memo) -> Result<Option<Answer<u64>>> + Sync + 'a;

/// The answer whose residues `image` gives.
pub fn lift(image: &Image, confirm: Confirm, ctx: &Context) -> Result<Answer<BigInt>> {
    ctx.phase("solving modulo primes", 0);
    for _ in 0..ATTEMPTS {
        let (memo, lanes) = (Memo::new(), Lanes::draw(ctx));
        let answer = match image(lanes, &memo)? {
            Some(Answer::Numbers(first)) => gather(image, &memo, lanes.field(), first, ctx)?.map(Answer::Numbers),
            Some(Answer::Infinite) => Some(Answer::Infinite),
            Some(Answer::Unsuited) => return Ok(Answer::Unsuited),
            None => None,
        };
        let Some(answer) = answer else { continue };
        let (len, bits) = match &answer {
            Answer::Numbers(numbers) => (numbers.len(), numbers.iter().map(BigInt::bits).max().unwrap_or(0)),
            _ => (0, 0),
        };
        let checks = workers::map(Field::rounds(len as f64, 2.0 * bits as f64), &|_| {
            let (field, fresh) = (Field::random(&mut ctx.generator()), Memo::new());
            let found = image(Lanes::new(field, ctx), if confirm == Confirm::ByTrace { &memo } else { &fresh })?;
            Result::<_>::Ok(match (&answer, found) {
                (Answer::Numbers(numbers), Some(Answer::Numbers(residues))) => agree(numbers, &residues, field),
                (Answer::Infinite, Some(Answer::Infinite)) => true,
                _ => false,
            })
        })?;
        if !checks.contains(&false) {
            return Ok(answer);
        }
    }
    Err(EngineError::Unverified { what: "the solution of the distance equations" })
}

fn agree(numbers: &[BigInt], residues: &[u64], field: Field) -> bool {
    let scale = field.of_big(&numbers[0]);
    numbers.len() == residues.len()
        && numbers.iter().zip(residues).all(|(n, &r)| field.of_big(n) == field.mul(r, scale))
}

/// Adds primes to the `first` until the numbers can be told, unless one of them gives an answer of another form.
fn gather(image: &Image, memo: &Memo, field: Field, first: Vec<u64>, ctx: &Context) -> Result<Option<Vec<BigInt>>> {
    let mut first = Some(reconstruction::Image { residues: first, field });
    let images = |known_bits: u64| {
        if let Some(first) = first.take() {
            return Ok(vec![first]);
        } else if known_bits > MAX_BITS {
            return Err(
                EngineError::limit("the size of the solution's coefficients", format!("{MAX_BITS} bits")).into()
            );
        }
        // Looking for fractions is dear, so the primes grow by a tenth between two looks.
        let count = (known_bits as usize).div_ceil(10 * Field::BITS as usize);
        workers::map(count.next_multiple_of(rayon::current_num_threads()), &|_| {
            let lanes = Lanes::draw(ctx);
            ctx.advance(1)?;
            let Some(Answer::Numbers(residues)) = image(lanes, memo)? else { return Err(Miss::Unlucky) };
            Ok(reconstruction::Image { residues, field: lanes.field() })
        })
    };
    let conclude = |Known { modulus, values }: &Known<Vec<BigInt>>| {
        Ok(clear_denominators(values.iter().cloned(), modulus, &|residue| fraction(&residue, modulus, ctx))?)
    };
    match reconstruct(f64::INFINITY, images, conclude, ctx) {
        Ok(numbers) => Ok(Some(numbers)),
        Err(Miss::Unlucky) => Ok(None),
        Err(Miss::Stop(error)) => Err(error),
    }
}
