//! A polynomial computed in slices: the terms with given exponents in a few variables.
//!
//! There are four ways to a slice, and all give the same terms. `laplace` multiplies minors of the Sylvester matrix,
//! and skips nearly all that symmetry gives. It serves a resultant with no other factor. Any other polynomial is
//! computed whole and cut, if it fits in memory. If not, the slices of a circuit's polynomial are interpolated
//! `together` from a norm, and `extract` interpolates each of any other alone.

mod cut;
mod extract;
mod forecast;
mod hull;
mod laplace;
mod slicer;
mod symmetries;
#[cfg(test)]
mod tests;
mod together;

use std::sync::Arc;

pub use cut::Cut;
pub use forecast::Forecast;
pub use slicer::Slice;
pub use symmetries::automorphisms;

use super::norm::{Norm, Removal, Symbols};
use super::orbits::{Frame, Point};
use crate::base::attempt::retry;
use crate::base::{Context, Result};
use crate::cayley;
use crate::modular::{Field, Program};
use crate::poly::{Poly, Power, Var};
use crate::resultant::Resultant;
use crate::resultant::hull::VARIABLES;
use crate::resultant::operands::Operands;
use crate::rigidity::Dimension;
use crate::tree::Circuit;

/// A nonconstant polynomial over Z, in a form from which its slices can be computed.
pub struct Sliceable {
    pub frame: Frame,
    form: Form,
}

enum Form {
    Terms(Poly),
    Quotient(Division),
    /// With the program for its values.
    Norm(Box<Norm>, Program),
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

    /// The polynomial of `circuit`, if that is a norm.
    pub fn of_circuit(circuit: &Circuit, ctx: &Context) -> super::Result<Option<Self>> {
        let (graph, dimension) = (circuit.graph(), circuit.dimension());
        let vars = Vec::from_iter(graph.edges().iter().map(|&edge| cayley::variable(edge)));
        let mut removals = if VARIABLES.contains(&vars.len()) { Removal::all(graph, dimension) } else { Vec::new() };
        // The symmetries that keep a norm's symbols among themselves make some of its slices needless.
        let group = symmetries::group_of(&automorphisms(&vars, ctx)?, vars.len());
        removals.sort_by_cached_key(|removal| {
            let symbols =
                Vec::from_iter(removal.vars(Symbols::TwoVertices).iter().flat_map(|var| vars.binary_search(var)));
            let keeping = group.iter().filter(|images| symbols.iter().all(|&index| symbols.contains(&images[index])));
            std::cmp::Reverse((removal.is_tower(), keeping.count()))
        });
        let Some(norm) = removals.first().map(|removal| Norm::new(removal, &vars, ctx)).transpose()?.flatten() else {
            return Ok(None);
        };
        let singles = Vec::from_iter((0..vars.len()).map(|index| vec![index]));
        let degrees = retry("the degrees of a norm", |_| norm.degrees_in(&singles, ctx))?;
        let (frame, program) = (Frame::new(vars, degrees, norm.degree.into(), true, dimension)?, norm.program());
        Ok(Some(Self { frame, form: Form::Norm(Box::new(norm), program) }))
    }

    /// Whether its values come from a norm, and not from a tree.
    pub fn is_norm(&self) -> bool {
        matches!(self.form, Form::Norm(..))
    }

    /// A number that follows from what the polynomial is made from, and is the same on every machine.
    pub fn seed(&self) -> u64 {
        let variables = |vars: &[Var]| Poly::from_terms(vars, [(vec![1; vars.len()], 1.into())]);
        let sources = match &self.form {
            Form::Terms(poly) => vec![poly.clone()],
            Form::Quotient(division) => division.operands().polys.to_vec(),
            Form::Norm(norm, _) => vec![variables(&norm.vars)],
        };
        let bytes = sources.iter().flat_map(|poly| poly.fingerprint().0);
        bytes.fold(0u64, |seed, byte| seed.wrapping_mul(257).wrapping_add(byte.into()))
    }

    /// A bound on the size of the coefficients, in bits.
    pub fn bits_bound(&self) -> f64 {
        match &self.form {
            Form::Terms(poly) => poly.numerators().max_bits() as f64,
            Form::Quotient(division) => division.operands().factor_bits_bound(),
            Form::Norm(norm, _) => norm.bits_bound(),
        }
    }

    /// The value at `point`, in scalar arithmetic. There is none where something that is divided by is zero.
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
            Form::Norm(_, program) => Ok(program.values(&point.coordinates, point.field).map(|values| values[0])),
        }
    }

    /// The two sides of Laplace's expansion, if it serves for slices by the variables at the indices `fixed`.
    fn sides_fixing<'a>(&'a self, division: &'a Division, fixed: &[usize]) -> Option<laplace::Sides<'a>> {
        laplace::Sides::of(division, &self.frame).filter(|sides| sides.can_fix(fixed))
    }

    /// The removals whose norms could give a quotient's slices. There are none unless its variables are a circuit.
    fn removals(&self, ctx: &Context) -> Result<Vec<Removal>> {
        let (graph, dimension) = (cayley::graph_of(&self.frame.vars), self.frame.dimension);
        let is_circuit = graph.edges().len() == self.frame.vars.len() && dimension.is_circuit(&graph, ctx)?;
        Ok(if is_circuit { Removal::all(&graph, dimension) } else { Vec::new() })
    }

    /// Whether the variables at the indices `fixed` are among the `symbols` of a `removal`.
    fn is_fixed_by(&self, removal: &Removal, symbols: Symbols, fixed: &[usize]) -> bool {
        let vars = removal.vars(symbols);
        fixed.iter().all(|&index| vars.contains(&self.frame.vars[index]))
    }
}
