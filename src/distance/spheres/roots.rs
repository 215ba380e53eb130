//! The real solutions of a core at any lengths. Each is a real root of the exact solver's polynomial.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;
use num_traits::Zero;

use super::solution::Solution;
use crate::base::{Context, Result};
use crate::distance::evaluate::{Evaluator, Formula};
use crate::distance::solve::Parametrization;
use crate::numeric::{Ball, Implicit, Surd, Tower};
use crate::univariate::IntPoly;
use crate::univariate::roots::{Real, real_roots};

/// The precision at which zeros are looked for.
const FIRST_BITS: u64 = 256;

/// The coordinates as functions of the root.
struct Formulas {
    poly: IntPoly,
    /// The denominator, the norm, and then the weights and the height of each vertex.
    table: Vec<IntPoly>,
    entries: Vec<Formula>,
    axes: usize,
}

struct AtRoot {
    formulas: Rc<Formulas>,
    root: Real,
    /// The best balls so far, with their precision. A coordinate that is zero is so exactly.
    known: RefCell<(u64, Rc<[Ball]>)>,
}

/// The real ones among `all` solutions, up to reflection in their pins.
pub fn real_solutions(all: Parametrization, ctx: &Context) -> Result<Vec<Solution>> {
    let Parametrization { pins, poly, denominator, along, across, norm } = all;
    let points = along.into_values().zip(across.into_values()).flat_map(|(along, up)| along.into_iter().chain([up]));
    let table: Vec<IntPoly> = [denominator, norm].into_iter().chain(points).collect();
    let entries = (0..table.len()).map(|at| Formula::new(&[&[at]], &[])).collect();
    let (formulas, mut found) = (Rc::new(Formulas { poly, table, entries, axes: pins.len() }), Vec::new());
    for root in real_roots(&formulas.poly, ctx)? {
        if let Some(balls) = formulas.at(&root, FIRST_BITS, ctx)? {
            let zeros = balls.iter().map(|ball| !ball.is_nonzero()).collect();
            let coordinates = Rc::new(AtRoot { formulas: formulas.clone(), root, known: (FIRST_BITS, balls).into() });
            found.push(Solution { coordinates, zeros });
        }
    }
    Ok(found)
}

impl Formulas {
    fn is_height(&self, coordinate: usize) -> bool {
        (coordinate + 1).is_multiple_of(self.axes)
    }

    /// The coordinates at `root`, each to `bits` bits, unless they are not real.
    fn at(&self, root: &Real, bits: u64, ctx: &Context) -> Result<Option<Rc<[Ball]>>> {
        let mut evaluator = Evaluator::new(&self.poly, root, &self.table, bits, ctx)?;
        let denominator = evaluator.value(&self.entries[0], ctx)?;
        let product = denominator.mul(&evaluator.value(&self.entries[1], ctx)?, bits);
        if product.sign() == Some(Sign::Minus) {
            return Ok(None);
        }
        let (along, up) = (denominator.recip(bits), product.is_nonzero().then(|| product.sqrt(bits).recip(bits)));
        let coordinate = |(at, entry)| match if self.is_height(at) { up.as_ref() } else { Some(&along) } {
            Some(scale) => Ok(evaluator.value(entry, ctx)?.mul(scale, bits)),
            None => Ok(Ball::ZERO),
        };
        self.entries[2..].iter().enumerate().map(coordinate).collect::<Result<_>>().map(Some)
    }
}

impl Implicit for AtRoot {
    fn balls(&self, _: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>> {
        let mut known = self.known.borrow_mut();
        if known.0 < bits {
            *known = (bits, self.formulas.at(&self.root, bits, ctx)?.expect("the root has been found real"));
        }
        Ok(known.1.clone())
    }

    /// At a rational root the weights are rational, and the heights are multiples of one square root.
    fn exact(&self, _: &[Surd], _: &[Ball], _: u64, tower: &mut Tower) -> Option<Vec<Surd>> {
        let Real::Rational(root) = &self.root else { return None };
        let value = |p: &IntPoly| p.coefficients().iter().rev().fold(BigRational::zero(), |sum, c| sum * root + c);
        let denominator = value(&self.formulas.table[0]);
        let values = Vec::from_iter(self.formulas.table[1..].iter().map(|p| value(p) / &denominator));
        // The balls divide a height's numerator by a positive root, whatever the sign of the denominator.
        let scale = tower.sqrt(&Surd::Fraction(values[0].clone()))?;
        let scale = if denominator < BigRational::zero() { scale.negated() } else { scale };
        let coordinate = |(at, value): (usize, &BigRational)| match self.formulas.is_height(at) {
            true if values[0].is_zero() => Some(Surd::integer(0)),
            true => tower.div(&Surd::Fraction(value.clone()), &scale),
            false => Some(Surd::Fraction(value.clone())),
        };
        values[1..].iter().enumerate().map(coordinate).collect()
    }
}
