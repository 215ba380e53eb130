//! Polynomials modulo a prime, and the way back to the integers.
//!
//! An image is a [`Poly`] whose coefficients are the residues of least absolute value. Images at several primes are
//! joined by Garner's form of the Chinese remainder theorem, until a candidate passes the caller's check.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::attempt::{Attempt, Miss};
use super::{Coefficients, Poly, Var};
use crate::context::Context;
use crate::modular::{Field, euclid};

/// A polynomial known modulo one prime.
pub struct Image {
    pub poly: Poly,
    pub field: Field,
}

/// What the images are images of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    /// The polynomial itself.
    Exact,
    /// Each is of some multiple of the polynomial, which is wanted normalised.
    Unknown,
}

impl Poly {
    /// These monomials with new coefficients, leaving out the zeros.
    fn with_coefficients<T: PartialEq + Default>(
        &self,
        wrap: fn(Vec<T>) -> Coefficients,
        new: impl Fn(usize) -> T,
    ) -> Self {
        let (mut keys, mut values) = (Vec::with_capacity(self.keys().len()), Vec::with_capacity(self.len()));
        for (term, value) in (0..self.len()).map(|term| (term, new(term))).filter(|(_, value)| *value != T::default()) {
            keys.extend_from_slice(self.key(term));
            values.push(value);
        }
        Self::from_packed(self.vars(), self.layout(), keys, wrap(values))
    }

    /// Whether the numerators' image is zero at `point`.
    pub(super) fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64) -> bool {
        self.evaluate_mod(field, &self.vars().iter().map(point).collect::<Vec<_>>()) == 0
    }

    /// The image of the numerators times `factor`.
    fn image_times(&self, factor: u64, field: Field) -> Self {
        self.with_coefficients(Coefficients::Small, |t| {
            field.signed(field.mul(self.numerators().residue(t, field), factor))
        })
    }

    /// The image of the numerators, with a value for each variable for which `value` gives one.
    pub(super) fn specialize(&self, value: impl Fn(&Var) -> Option<u64>, field: Field) -> Self {
        let (mut mask, mut fixed) = (vec![u64::MAX; self.layout().words()], Vec::new());
        for (index, (var, &degree)) in self.vars().iter().zip(self.degrees()).enumerate() {
            if let Some(value) = value(var) {
                let (word, shift) = self.layout().place(index);
                mask[word] &= !(((1 << self.layout().width(index)) - 1) << shift);
                fixed.push((index, field.powers(value, degree as usize + 1)));
            }
        }
        let mut sums: FxHashMap<Vec<u64>, u64> = FxHashMap::default();
        let mut key = mask.clone();
        for term in 0..self.len() {
            let powers = fixed.iter().map(|(index, powers)| powers[self.exponent(term, *index) as usize]);
            let value =
                powers.filter(|&power| power != 1).fold(self.numerators().residue(term, field), |a, b| field.mul(a, b));
            key.iter_mut().zip(self.key(term).iter().zip(&mask)).for_each(|(out, (word, mask))| *out = word & mask);
            match sums.get_mut(&key) {
                Some(sum) => *sum = field.add(*sum, value),
                None => drop(sums.insert(key.clone(), value)),
            }
        }
        sums.retain(|_, sum| *sum != 0);
        let coefficients = Coefficients::Small(sums.values().map(|&sum| field.signed(sum)).collect());
        Self::from_packed(self.vars(), self.layout(), sums.into_keys().flatten().collect(), coefficients)
    }
}

/// The polynomial, with coefficients of at most `bits` bits, that passes `check`. `image` gives it modulo a fresh prime.
pub fn reconstruct(
    scaling: Scaling,
    bits: f64,
    mut image: impl FnMut() -> Attempt<Image>,
    check: impl Fn(&Poly) -> Attempt<bool>,
    ctx: &Context,
) -> Attempt<Poly> {
    let enough = if scaling == Scaling::Exact { bits } else { 2.0 * bits } + 8.0;
    let (mut sum, mut modulus) = (Poly::zero(), BigInt::one());
    while modulus.bits() as f64 <= enough {
        let Image { mut poly, field } = image()?;
        if scaling == Scaling::Unknown {
            let lead = (!poly.is_zero()).then(|| field.inv(poly.numerators().residue(0, field))).flatten();
            poly = poly.image_times(lead.ok_or(Miss::Unlucky)?, field);
        }
        if modulus.is_one() {
            sum = poly;
        } else {
            let inverse = field.inv(field.of_big(&modulus)).ok_or(Miss::Unlucky)?;
            let digit = poly.sub(&sum.image_times(1, field), ctx)?.image_times(inverse, field);
            sum = sum.add(&digit.mul(&Poly::integer(modulus.clone()), ctx)?, ctx)?;
        }
        modulus *= field.prime();
        // Residues that nearly fill the modulus are not worth a check.
        let candidate = match scaling {
            Scaling::Exact => (sum.numerators().max_bits() + 3 < modulus.bits()).then(|| sum.clone()),
            Scaling::Unknown => clear_denominators(&sum, &modulus),
        };
        if let Some(candidate) = candidate
            && check(&candidate)?
        {
            return Ok(candidate);
        }
    }
    Err(Miss::Unlucky)
}

/// The normalised multiple of `monic` modulo `modulus` whose coefficients are all under about the modulus' square root.
fn clear_denominators(monic: &Poly, modulus: &BigInt) -> Option<Poly> {
    let bound = (modulus >> 1u8).sqrt();
    let mut poly = monic.clone();
    loop {
        let large = match poly.numerators() {
            Coefficients::Small(small) => {
                small.iter().position(|c| c.unsigned_abs() > bound.to_u64().unwrap_or(u64::MAX))
            }
            Coefficients::Big(big) => big.iter().position(|c| c.abs() > bound),
        };
        let Some(large) = large else { return Some(poly.normalized()) };
        let ratio: BigRational = euclid::rational(&poly.numerators().get(large).mod_floor(modulus), modulus)?;
        if ratio.is_integer() || poly.numerators().get(0) * ratio.denom() > bound {
            return None;
        }
        poly = match modulus.to_u64().filter(|&small| small < 1 << 62).map(Field::new) {
            Some(ring) => poly.image_times(ring.of_big(ratio.denom()), ring),
            None => poly.with_coefficients(Coefficients::Big, |term| {
                let residue = (poly.numerators().get(term) * ratio.denom()).mod_floor(modulus);
                if &residue << 1u8 > *modulus { residue - modulus } else { residue }
            }),
        };
    }
}
