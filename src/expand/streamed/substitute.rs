//! Substitution in a streamed polynomial, one image of one chunk at a time. Only the result must fit in memory.

use std::sync::Mutex;

use num_rational::BigRational;

use super::Streamed;
use crate::base::{Context, Result, workers};
use crate::poly::{Poly, Var};

impl Streamed {
    /// As [`Poly::substitute`].
    pub fn substitute(&self, values: &[(Var, Poly)], ctx: &Context) -> Result<Poly> {
        let (vars, quiet) = (&self.symmetry.frame.vars, &ctx.silent());
        let number = |var: &Var| values.iter().find(|value| value.0 == *var).filter(|value| value.1.vars().is_empty());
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
