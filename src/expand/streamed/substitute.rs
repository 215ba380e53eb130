//! Substitution in a streamed polynomial, one image of one chunk at a time. Only the result must fit in memory.

use std::sync::Mutex;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Streamed;
use crate::base::attempt::retry;
use crate::base::{Context, Result, workers};
use crate::expand::orbits::Point;
use crate::modular::Field;
use crate::modular::reconstruction::{Image, Known, reconstruct};
use crate::poly::{Poly, Var};

/// The most primes for a value at integers. Past that, exact arithmetic on each chunk is as quick.
const MAX_PRIMES: u64 = 64;

impl Streamed {
    /// The value at `point`, from its residues modulo enough primes, unless those are too many.
    fn at_integers(&self, point: &[BigInt], ctx: &Context) -> Result<Option<BigInt>> {
        let monomial = point.iter().map(BigInt::bits).max().unwrap_or(0).saturating_mul(self.symmetry.frame.total);
        let bits = monomial.saturating_add(self.census.largest.bits() + u64::from(u64::BITS));
        let (count, mut fields) = (bits / u64::from(Field::BITS - 1) + 1, Vec::new());
        if count > MAX_PRIMES {
            return Ok(None);
        }
        while (fields.len() as u64) < count {
            let field = Field::random(&mut ctx.generator());
            fields.extend((!fields.contains(&field)).then_some(field));
        }
        let modulo = |&field: &Field| Point { field, coordinates: point.iter().map(|x| field.of_big(x)).collect() };
        let values = self.values(&Vec::from_iter(fields.iter().map(modulo)), ctx)?;
        let images =
            |_| Ok(fields.iter().zip(&values).map(|(&field, &value)| Image { residues: vec![value], field }).collect());
        let value = |known: &Known<Vec<BigInt>>| Ok(known.values.first().cloned());
        retry("the value of a polynomial on disk", |_| reconstruct(bits as f64, images, value, ctx)).map(Some)
    }

    /// As [`Poly::substitute`].
    pub fn substitute(&self, values: &[(Var, Poly)], ctx: &Context) -> Result<Poly> {
        let (vars, quiet) = (&self.symmetry.frame.vars, &ctx.silent());
        let number = |var: &Var| values.iter().find(|value| value.0 == *var).filter(|value| value.1.vars().is_empty());
        let integer = |var| Some(number(var)?.1.as_constant().filter(BigRational::is_integer)?.to_integer());
        if let Some(point) = vars.iter().map(integer).collect::<Option<Vec<_>>>()
            && let Some(value) = self.at_integers(&point, ctx)?
        {
            return Ok(Poly::integer(value));
        }
        let sums = Mutex::new(Vec::new());
        let visit = |chunk: Poly| {
            let weighted = self.symmetry.orbits(&chunk).weighted;
            for element in self.symmetry.elements() {
                let image = |var: &Var| vars[element.images[vars.partition_point(|other| other < var)]].clone();
                // The numbers go in before the variables are moved, which leaves fewer terms to move.
                let numbers: Vec<_> =
                    vars.iter().filter_map(|var| Some((var.clone(), number(&image(var))?.1.clone()))).collect();
                let part = weighted.substitute(&numbers, quiet)?.rename(&image, quiet)?.substitute(values, quiet)?;
                add_to(&sums, if element.negates { part.neg() } else { part }, quiet)?;
            }
            Ok(())
        };
        self.each_chunk(&visit, ctx)?;
        let sums = std::mem::take(&mut *workers::lock(&sums));
        let sum = sums.iter().rev().try_fold(Poly::zero(), |sum, part| sum.add(part, ctx))?;
        Ok(sum.scale(&BigRational::new(1.into(), self.symmetry.elements().len().into())))
    }
}

/// Adds `part` to a stack of partial sums. Only sums of about the same length are merged, so the work is n log n.
fn add_to(sums: &Mutex<Vec<Poly>>, mut part: Poly, ctx: &Context) -> Result<()> {
    loop {
        let mut sums = workers::lock(sums);
        let Some(other) = sums.pop_if(|top| top.len() <= 2 * part.len() + 1) else {
            sums.push(part);
            return Ok(());
        };
        drop(sums);
        part = part.add(&other, ctx)?;
    }
}
