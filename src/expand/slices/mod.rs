//! A polynomial computed in slices: the terms with given exponents in a few variables.
//!
//! There are three ways to a slice, and all give the same terms. `laplace` multiplies minors of the Sylvester matrix,
//! and skips nearly all that symmetry gives. It serves a resultant with no other factor. Any other polynomial is
//! computed whole and cut, if it fits in memory. If not, `extract` interpolates each slice alone.

mod cut;
mod extract;
mod forecast;
mod hull;
mod laplace;
mod symmetries;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use cut::Cut;
pub use forecast::Forecast;

use super::orbits::{Frame, Point, Ranking, Representatives, Wide};
use crate::base::{Context, EngineError, Result};
use crate::modular::Field;
use crate::poly::{Poly, Power};
use crate::resultant::Resultant;
use crate::resultant::hull::{Hull, VARIABLES};
use crate::resultant::operands::Operands;
use crate::rigidity::Dimension;
use laplace::Laplace;

/// A nonconstant polynomial over Z, in a form from which its slices can be computed.
pub struct Sliceable {
    pub frame: Frame,
    form: Form,
}

enum Form {
    Terms(Poly),
    Quotient(Division),
}

/// A homogeneous resultant, divided by its smaller factors. This is the remaining factor times an integer.
struct Division {
    resultant: Arc<Resultant>,
    divisors: Vec<Power<Poly>>,
}

impl Division {
    fn operands(&self) -> &Operands {
        &self.resultant.operands
    }

    /// The value at a point of the operands' variables, unless a divisor is zero there.
    fn value(&self, point: &[u64], field: Field, ctx: &Context) -> Result<Option<u64>> {
        let operands = self.operands();
        let power = |d: &Power<Poly>| field.pow(operands.value_of(&d.base, point, field), d.exponent.into());
        let inverse = field.inv(self.divisors.iter().map(power).fold(1, |a, b| field.mul(a, b)));
        inverse.map(|inverse| Ok(field.mul(operands.value(point, field, ctx)?, inverse))).transpose()
    }
}

impl Sliceable {
    /// A polynomial whose terms are known.
    pub fn of_terms(poly: Poly, dimension: Dimension) -> Result<Self> {
        let (vars, degrees) = (poly.vars().to_vec(), poly.degrees().to_vec());
        let frame = Frame::new(vars, degrees, poly.degree(), poly.is_homogeneous(), dimension)?;
        Ok(Self { frame, form: Form::Terms(poly) })
    }

    /// A factor of `resultant`, if its slices can be computed alone.
    pub fn of_factor(
        resultant: &Arc<Resultant>,
        index: usize,
        dimension: Dimension,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let degrees = resultant.factor_degrees(index, ctx)?;
        if !resultant.operands.is_homogeneous() || !VARIABLES.contains(&degrees.each.len()) {
            return Ok(None);
        }
        let Some(divisors) = resultant.smaller_factors(index, ctx)? else { return Ok(None) };
        let (vars, each) = degrees.each.into_iter().unzip();
        let frame = Frame::new(vars, each, degrees.total.unwrap_or(0), true, dimension)?;
        Ok(Some(Self { frame, form: Form::Quotient(Division { resultant: Arc::clone(resultant), divisors }) }))
    }

    /// The polynomials that this one is made from.
    fn sources(&self) -> Vec<&Poly> {
        match &self.form {
            Form::Terms(poly) => vec![poly],
            Form::Quotient(division) => division.operands().polys.iter().collect(),
        }
    }

    /// A number that follows from the polynomial's sources, and is the same on every machine.
    pub fn seed(&self) -> u64 {
        let bytes = self.sources().into_iter().flat_map(|poly| poly.fingerprint().0);
        bytes.fold(0u64, |seed, byte| seed.wrapping_mul(257).wrapping_add(byte.into()))
    }

    /// A bound on the size of the coefficients, in bits.
    pub fn bits_bound(&self) -> f64 {
        match &self.form {
            Form::Terms(poly) => poly.numerators().max_bits() as f64,
            Form::Quotient(division) => division.operands().factor_bits_bound(),
        }
    }

    /// The value at `point`, by the resultant's definition. There is none where a factor that is divided out is zero.
    pub fn value(&self, point: &Point, ctx: &Context) -> Result<Option<u64>> {
        match &self.form {
            Form::Terms(poly) => Ok(Some(point.value(poly, &self.frame))),
            Form::Quotient(division) => {
                let mut all = division.operands().sample(point.field, ctx);
                for (var, &value) in self.frame.vars.iter().zip(&point.coordinates) {
                    all[division.operands().index(var)] = value;
                }
                division.value(&all, point.field, ctx)
            }
        }
    }

    /// The two sides of Laplace's expansion, if it serves for slices by the variables at the indices `fixed`.
    fn sides_fixing<'a>(&'a self, division: &'a Division, fixed: &[usize]) -> Option<laplace::Sides<'a>> {
        laplace::Sides::of(division, &self.frame).filter(|sides| sides.can_fix(fixed))
    }

    /// Prepares the quickest way to slices by the first `depth` variables of `ranking` that fits in memory.
    pub fn slicer<'a>(&'a self, ranking: &'a Ranking<'a>, depth: usize, ctx: &Context) -> Result<Slicer<'a>> {
        let division = match &self.form {
            Form::Terms(poly) => return Ok(Slicer { ranking, way: Way::Whole(poly.clone()) }),
            Form::Quotient(division) => division,
        };
        let sides = self.sides_fixing(division, &ranking.order[..depth]);
        let way = match sides.map(|sides| Laplace::new(&sides, ranking, depth, ctx)) {
            // The other ways would take thousands of times as long as the forecast says, so this asks for more memory.
            Some(Err(refusal)) if depth > extract::SPARE_DEPTH => return Err(refusal),
            None | Some(Err(EngineError::Memory { .. })) => {
                match division.resultant.quotient(&division.divisors, ctx) {
                    Err(EngineError::Memory { .. }) => {
                        Way::Extract(division, division.hull(ranking.symmetry, ctx)?, ctx.with_memory_as_now().silent())
                    }
                    whole => Way::Whole(whole?),
                }
            }
            Some(laplace) => Way::Laplace(Box::new(laplace?)),
        };
        Ok(Slicer { ranking, way })
    }
}

/// Computes slices.
pub struct Slicer<'a> {
    ranking: &'a Ranking<'a>,
    way: Way<'a>,
}

enum Way<'a> {
    Laplace(Box<Laplace>),
    Whole(Poly),
    /// With the context for all its slices.
    Extract(&'a Division, Hull, Context),
}

impl Slicer<'_> {
    /// The way to the slices, in words.
    pub fn method(&self) -> &'static str {
        match self.way {
            Way::Laplace(_) => "multiplying minors of the Sylvester matrix",
            Way::Whole(_) => "cutting the whole polynomial",
            Way::Extract(..) => "interpolating each slice alone",
        }
    }

    /// Whether one slice keeps all the threads busy.
    pub fn is_parallel(&self) -> bool {
        matches!(self.way, Way::Extract(..))
    }

    /// Gives `out`, in chunks, the terms that have these `exponents` in the first variables of the ranking, and are
    /// first in their orbits.
    pub fn slice<E: From<EngineError>>(
        &self,
        exponents: &[u32],
        out: &mut dyn FnMut(Poly) -> Result<(), E>,
        ctx: &Context,
    ) -> Result<(), E> {
        let (frame, mut representatives) = (&self.ranking.symmetry.frame, Representatives::new(self.ranking, out));
        match &self.way {
            Way::Laplace(laplace) => laplace.slice(exponents, self.ranking, &mut representatives, ctx)?,
            Way::Whole(poly) => {
                let mask: Wide = self.ranking.order[..exponents.len()].iter().map(|&index| frame.mask(index)).sum();
                let monomial = self.ranking.monomial(exponents);
                representatives.offer_all(poly, |key| Some(key).filter(|key| key & mask == monomial))?;
            }
            Way::Extract(division, hull, ctx) => {
                let source = extract::Source { division, hull, ranking: self.ranking };
                source.slice(exponents, extract::SPARE_DEPTH, &mut representatives, ctx)?;
            }
        }
        representatives.flush()
    }
}
