//! Exact real vectors, on axes that are orthogonal but each have a unit of their own.
//!
//! An axis is opened by the first vertex that leaves the span of the others, and its unit is that vertex's height. So
//! no square root is taken for it, and points whose squared distances are rational have rational coordinates.

use num_bigint::Sign;

use crate::base::{Context, Result};
use crate::numeric::{Magnitude, Number, Reals};

pub type Vector = Vec<Number>;

/// A vector that is not zero, with its squared length.
#[derive(Clone)]
pub struct Direction {
    pub vector: Vector,
    pub norm: Number,
}

pub struct Metric<'a> {
    pub reals: Reals<'a>,
    /// The squared unit of each axis. On one that is not open yet, all coordinates are zero.
    pub units: Vector,
    /// Some number was taken for zero, since it vanishes to so many digits.
    pub zero: Option<u64>,
}

impl<'a> Metric<'a> {
    pub fn new(axes: usize, input_bits: u64, ctx: &'a Context) -> Self {
        Self { reals: Reals::new(input_bits, ctx), units: vec![Reals::ONE; axes], zero: None }
    }

    pub fn origin(&self) -> Vector {
        vec![Reals::ZERO; self.units.len()]
    }

    /// The unit of one axis.
    pub fn axis(&self, axis: usize) -> Vector {
        (0..self.units.len()).map(|at| if at == axis { Reals::ONE } else { Reals::ZERO }).collect()
    }

    /// The sign from a ball, or else exactly, or else from as many digits as show it.
    pub fn sign(&mut self, number: Number) -> Result<Sign> {
        for attempt in [Reals::evident_sign, Reals::exact_sign, Reals::visible_sign] {
            if let Some(sign) = attempt(&mut self.reals, number)? {
                return Ok(sign);
            }
        }
        self.zero = Some(Reals::negligible_digits(self.reals.input_bits()));
        Ok(Sign::NoSign)
    }

    /// Whether the difference that `excess` works out is zero. Its numbers are forgotten.
    pub fn vanishes(&mut self, excess: impl FnOnce(&mut Self) -> Number) -> Result<bool> {
        let (numbers, excess) = (self.reals.len(), excess(self));
        let sign = self.sign(excess)?;
        self.reals.truncate(numbers);
        Ok(sign == Sign::NoSign)
    }

    /// The vector from `a` to `b`.
    pub fn offset(&mut self, a: &[Number], b: &[Number]) -> Vector {
        a.iter().zip(b).map(|(&a, &b)| self.reals.sub(b, a)).collect()
    }

    /// `start` plus a `multiple` of `vector`.
    pub fn moved(&mut self, start: &[Number], multiple: Number, vector: &[Number]) -> Vector {
        let step = |(&start, &part): (&Number, &Number)| {
            let change = self.reals.mul(multiple, part);
            self.reals.add(start, change)
        };
        start.iter().zip(vector).map(step).collect()
    }

    /// The sum of these `multiples` of `directions`.
    pub fn combination(&mut self, multiples: &[Number], directions: &[Direction]) -> Vector {
        multiples.iter().zip(directions).fold(self.origin(), |sum, (&it, along)| self.moved(&sum, it, &along.vector))
    }

    pub fn dot(&mut self, a: &[Number], b: &[Number]) -> Number {
        a.iter().zip(b).zip(&self.units).fold(Reals::ZERO, |sum, ((&a, &b), &unit)| {
            let product = self.reals.mul(a, b);
            let term = self.reals.mul(product, unit);
            self.reals.add(sum, term)
        })
    }

    pub fn squared_distance(&mut self, a: &[Number], b: &[Number]) -> Number {
        let side = self.offset(a, b);
        self.dot(&side, &side)
    }

    /// What is left of `vector` beside orthogonal `directions`, with its squared length, which may be zero.
    fn remainder(&mut self, vector: &[Number], directions: &[Direction]) -> Direction {
        let mut rest = vector.to_vec();
        for Direction { vector: along, norm } in directions {
            let product = self.dot(vector, along);
            let share = self.reals.div(product, *norm);
            let back = self.reals.sub(Reals::ZERO, share);
            rest = self.moved(&rest, back, along);
        }
        Direction { norm: self.dot(&rest, &rest), vector: rest }
    }

    /// Adds to orthogonal `directions` what is left of `vector` beside them, and tells whether anything is.
    pub fn extend(&mut self, directions: &mut Vec<Direction>, vector: &[Number]) -> Result<bool> {
        let rest = self.remainder(vector, directions);
        let is_new = self.sign(rest.norm)? != Sign::NoSign;
        directions.extend(is_new.then_some(rest));
        Ok(is_new)
    }

    /// A vector of squared length `norm` at right angles to `directions`, which are fewer than the `open` axes.
    pub fn normal(&mut self, directions: &[Direction], open: usize, norm: Number) -> Result<Vector> {
        // The shares of the axes that are left add up to 1 or more, so one of them is plainly not zero.
        let mut best: Option<(Magnitude, Direction)> = None;
        for axis in (0..open).rev() {
            let rest = self.remainder(&self.axis(axis), directions);
            let share = self.reals.div(rest.norm, self.units[axis]);
            let share = self.reals.ball_until(share, |ball| ball.radius() < Magnitude::power(-10))?.size();
            if best.as_ref().is_none_or(|(most, _)| *most < share) {
                best = Some((share, rest));
            }
            if share > Magnitude::power(-3) {
                break;
            }
        }
        let (_, found) = best.expect("an axis is open");
        let ratio = self.reals.div(norm, found.norm);
        let scale = self.reals.sqrt(ratio);
        Ok(self.moved(&self.origin(), scale, &found.vector))
    }

    /// The determinant of as many `vectors` as they have coordinates. It is positive if they are right-handed.
    pub fn determinant(&mut self, vectors: &[Vector]) -> Number {
        let Some((first, rest)) = vectors.split_first() else { return Reals::ONE };
        (0..first.len()).filter(|&axis| first[axis] != Reals::ZERO).fold(Reals::ZERO, |sum, axis| {
            let minor = Vec::from_iter(rest.iter().map(|vector| [&vector[..axis], &vector[axis + 1..]].concat()));
            let minor = self.determinant(&minor);
            let term = self.reals.mul(first[axis], minor);
            if axis % 2 == 0 { self.reals.add(sum, term) } else { self.reals.sub(sum, term) }
        })
    }
}
