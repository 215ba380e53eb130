//! Terms as they are read, and their sum.
//!
//! Most terms are a number times powers of variables, and these are packed thousands at a time. Parts of like size are
//! then added, so n terms in any order take time n log n.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::base::addends::Addends;
use crate::base::{Context, EngineError, Result};
use crate::poly::{Poly, Var};

/// The number of terms that are packed at a time.
const BATCH: usize = 4096;
/// The most bits in a numerator or a denominator.
const MAX_BITS: u64 = 1 << 23;
/// The most bits in a denominator that must be cancelled, which takes quadratic time.
const MAX_DENOMINATOR_BITS: u64 = 1 << 18;

/// A product that is not multiplied out.
#[derive(Default)]
pub struct Term {
    pub is_negated: bool,
    /// Not in lowest terms; absent for 1.
    pub number: Option<BigRational>,
    /// Positions in the reader's list of variables, with exponents. A variable may come more than once.
    pub powers: Vec<(usize, u32)>,
    pub rest: Option<Poly>,
}

impl From<BigRational> for Term {
    fn from(number: BigRational) -> Self {
        Self { number: Some(number), ..Self::default() }
    }
}

impl From<Poly> for Term {
    fn from(poly: Poly) -> Self {
        poly.as_constant().map_or_else(|| Self { rest: Some(poly), ..Self::default() }, Self::from)
    }
}

fn ensure_size(numerator_bits: u64, denominator_bits: u64) -> Result<()> {
    if numerator_bits > MAX_BITS {
        Err(EngineError::limit(format!("a number of about {numerator_bits} bits"), format!("{MAX_BITS} bits")))
    } else if denominator_bits > MAX_DENOMINATOR_BITS {
        let what = format!("a denominator of about {denominator_bits} bits");
        Err(EngineError::limit(what, format!("{MAX_DENOMINATOR_BITS} bits")))
    } else {
        Ok(())
    }
}

fn too_high() -> EngineError {
    EngineError::limit("an exponent", u32::MAX)
}

impl Term {
    pub fn multiply(&mut self, other: Self, ctx: &Context) -> Result<()> {
        self.is_negated ^= other.is_negated;
        self.powers.extend(other.powers);
        if self.powers.len().is_power_of_two() && self.powers.len() >= BATCH {
            ctx.ensure_memory(32.0 * self.powers.len() as f64, || "a product".into())?;
        }
        self.number = match (self.number.take(), other.number) {
            (Some(a), Some(b)) => {
                ctx.check()?;
                ensure_size(a.numer().bits() + b.numer().bits(), a.denom().bits() + b.denom().bits())?;
                Some(BigRational::new_raw(a.numer() * b.numer(), a.denom() * b.denom()))
            }
            (a, b) => a.or(b),
        };
        self.rest = match (self.rest.take(), other.rest) {
            (Some(a), Some(b)) => Some(a.mul(&b, ctx)?),
            (a, b) => a.or(b),
        };
        Ok(())
    }

    pub fn raise(&mut self, exponent: u32, ctx: &Context) -> Result<()> {
        self.is_negated &= exponent % 2 == 1;
        for (_, own) in &mut self.powers {
            *own = own.checked_mul(exponent).ok_or_else(too_high)?;
        }
        if let Some(number) = &mut self.number {
            let bits = |n: &BigInt| if n.bits() <= 1 { 1 } else { n.bits() * u64::from(exponent) };
            ensure_size(bits(number.numer()), bits(number.denom()))?;
            ctx.check()?;
            *number = BigRational::new_raw(number.numer().pow(exponent), number.denom().pow(exponent));
        }
        self.rest = self.rest.take().map(|rest| rest.pow(exponent.into(), ctx)).transpose()?;
        Ok(())
    }

    /// The value, if there is no variable.
    pub fn constant(self) -> Option<BigRational> {
        let number = self.number.unwrap_or_else(BigRational::one);
        (self.powers.is_empty() && self.rest.is_none()).then(|| if self.is_negated { -number } else { number })
    }
}

#[derive(Default)]
pub struct Sum {
    waiting: Vec<Term>,
    /// About how much memory the waiting terms hold.
    bytes: usize,
    parts: Addends<Poly>,
}

impl Sum {
    pub fn push(&mut self, mut term: Term, vars: &[Var], ctx: &Context) -> Result<()> {
        if let Some(rest) = term.rest.take() {
            let is_bare = !term.is_negated && term.number.is_none() && term.powers.is_empty();
            return self.add(if is_bare { rest } else { rest.mul(&pack(vec![term], vars, ctx)?, ctx)? }, ctx);
        }
        self.bytes += 16 * term.powers.len() + term.number.as_ref().map_or(0, |n| n.numer().bits() as usize / 8);
        self.waiting.push(term);
        if self.waiting.len() == BATCH || self.bytes > 1 << 22 { self.flush(vars, ctx) } else { Ok(()) }
    }

    pub fn total(mut self, vars: &[Var], ctx: &Context) -> Result<Poly> {
        self.flush(vars, ctx)?;
        Ok(self.parts.total(|earlier, later| earlier.add(&later, ctx))?.unwrap_or_else(Poly::zero))
    }

    fn flush(&mut self, vars: &[Var], ctx: &Context) -> Result<()> {
        self.bytes = 0;
        let part = pack(std::mem::take(&mut self.waiting), vars, ctx)?;
        self.add(part, ctx)
    }

    fn add(&mut self, part: Poly, ctx: &Context) -> Result<()> {
        self.parts.push(part, Poly::len, |earlier, later| {
            let sum = earlier.add(&later, ctx)?;
            ensure_size(0, sum.denominator().bits()).map(|()| sum)
        })
    }
}

/// The sum of terms that have no `rest`.
fn pack(terms: Vec<Term>, vars: &[Var], ctx: &Context) -> Result<Poly> {
    let (mut used, mut column) = (Vec::new(), vec![None; vars.len()]);
    let mut denominator = BigInt::one();
    for term in &terms {
        for &(var, _) in &term.powers {
            column[var].get_or_insert_with(|| {
                used.push(vars[var].clone());
                used.len() - 1
            });
        }
        if let Some(own) = term.number.as_ref().map(BigRational::denom).filter(|own| !own.is_one()) {
            ctx.check()?;
            ensure_size(0, own.bits().max(denominator.bits()))?;
            let remainder = &denominator % own;
            if !remainder.is_zero() {
                denominator *= own / own.gcd(&remainder);
            }
        }
    }
    let bytes = terms.len() as f64 * (16.0 * used.len() as f64 + denominator.bits() as f64 / 4.0);
    ctx.ensure_memory(bytes, || format!("a sum in {} variables", used.len()))?;
    let mut rows = Vec::with_capacity(terms.len());
    for term in terms {
        let mut row = vec![0u32; used.len()];
        for (place, exponent) in term.powers.into_iter().filter_map(|(var, exponent)| Some((column[var]?, exponent))) {
            row[place] = row[place].checked_add(exponent).ok_or_else(too_high)?;
        }
        let numerator = match term.number.map(BigRational::into_raw) {
            None => denominator.clone(),
            Some((numerator, own)) if own == denominator => numerator,
            Some((numerator, own)) => numerator * (&denominator / own),
        };
        rows.push((row, if term.is_negated { -numerator } else { numerator }));
    }
    Ok(Poly::from_terms(&used, rows).scale(&BigRational::new_raw(BigInt::one(), denominator)))
}
