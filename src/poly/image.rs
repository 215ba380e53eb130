//! Polynomials modulo a prime, and the way back to the integers.
//!
//! An image is a [`Poly`] whose coefficients are the residues of least absolute value.

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::{Coefficients, Poly, Var};
use crate::base::attempt::{Attempt, Miss};
use crate::base::{Context, Result};
use crate::modular::reconstruction::{self, Integers, Known, clear_denominators};
use crate::modular::{Field, euclid};

/// A polynomial known modulo one prime.
pub type Image = reconstruction::Image<Poly>;

/// A candidate is checked once its coefficients are this many bits short of the modulus. Those of a wrong one are
/// spread over the whole range, so with more than a few terms it is hardly ever checked.
const MARGIN: u64 = 3;

/// What the images are images of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    /// The polynomial itself.
    Exact,
    /// Each is of some multiple of the polynomial, which is wanted normalised.
    Unknown,
}

impl Poly {
    /// Whether the numerators' image is zero at `point`.
    pub(crate) fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64) -> bool {
        self.evaluate_mod(field, &self.vars().iter().map(point).collect::<Vec<_>>()) == 0
    }

    /// The image of the numerators times `factor`.
    fn image_times(&self, factor: u64, field: Field) -> Self {
        let (mut keys, mut values) = (Vec::with_capacity(self.keys().len()), Vec::with_capacity(self.len()));
        for term in 0..self.len() {
            let value = field.signed(field.mul(self.numerators().residue(term, field), factor));
            if value != 0 {
                keys.extend_from_slice(self.key(term));
                values.push(value);
            }
        }
        Self::from_packed(self.vars(), self.layout(), keys, Coefficients::Small(values))
    }

    /// The image of the numerators, with a value for each variable for which `value` gives one.
    pub(crate) fn specialize(&self, value: impl Fn(&Var) -> Option<u64>, field: Field) -> Self {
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

impl Integers for Poly {
    type Residues = Self;

    fn least(residues: Self, _: Field) -> Self {
        residues
    }

    fn correct(&mut self, residues: Self, modulus: &BigInt, inverse: u64, field: Field, ctx: &Context) -> Attempt<()> {
        let digits = residues.sub(&self.image_times(1, field), ctx)?.image_times(inverse, field);
        *self = self.add(&digits.mul(&Self::integer(modulus.clone()), ctx)?, ctx)?;
        Ok(())
    }
}

impl Known<Poly> {
    /// Whether the coefficients are so far short of the modulus that they are worth a check.
    pub(crate) fn has_room(&self) -> bool {
        self.values.numerators().max_bits() + MARGIN < self.modulus.bits()
    }
}

/// The polynomial, with coefficients of at most `bits` bits, that passes `check`. `image` gives it modulo a fresh prime.
pub fn reconstruct(
    scaling: Scaling,
    bits: f64,
    image: &mut dyn FnMut() -> Attempt<Image>,
    check: &dyn Fn(&Poly) -> Attempt<bool>,
    ctx: &Context,
) -> Attempt<Poly> {
    let images = |_| {
        let Image { mut residues, field } = image()?;
        if scaling == Scaling::Unknown {
            let lead = (!residues.is_zero()).then(|| field.inv(residues.numerators().residue(0, field))).flatten();
            residues = residues.image_times(lead.ok_or(Miss::Unlucky)?, field);
        }
        Ok(vec![Image { residues, field }])
    };
    let conclude = |known: &Known<Poly>| {
        let Known { modulus, values } = known;
        let candidate = match scaling {
            Scaling::Exact => known.has_room().then(|| values.clone()),
            Scaling::Unknown => normalized_multiple(values, modulus)?,
        };
        let Some(candidate) = candidate else { return Ok(None) };
        Ok(check(&candidate)?.then_some(candidate))
    };
    // A monic image has fractions, whose numerators and denominators both need room.
    let enough = if scaling == Scaling::Exact { bits } else { 2.0 * bits } + 2.0 * MARGIN as f64 + 2.0;
    reconstruction::reconstruct(enough, images, conclude, ctx)
}

/// The normalised multiple of `monic` modulo `modulus` whose coefficients are all under about the modulus' square root.
fn normalized_multiple(monic: &Poly, modulus: &BigInt) -> Result<Option<Poly>> {
    let bound = (modulus >> 1u8).sqrt();
    // A leading coefficient of 1 or -1 leaves no fraction.
    if monic.numerators().largest() <= bound {
        return Ok(Some(monic.clone()));
    }
    let fraction = |residue| Ok(euclid::balanced_fraction(residue, modulus, &bound));
    let values = (0..monic.len()).map(|term| monic.numerators().get(term));
    let integers = clear_denominators(values, modulus, &fraction)?.filter(|all| all[0].abs() <= bound);
    let poly = |all| Poly::from_packed(monic.vars(), monic.layout(), monic.keys().to_vec(), Coefficients::Big(all));
    Ok(integers.map(|all| poly(all).normalized()))
}
