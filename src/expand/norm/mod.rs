//! A circuit polynomial as a norm, which has no extraneous factor.
//!
//! Take out a vertex v with one more neighbour than there are axes. What is left is minimally rigid, and at any lengths
//! it has a few realizations. Each gives the distances among v's neighbours, and so a Cayley-Menger determinant in the
//! lengths at v. Their product is the *norm*. It is a rational function that vanishes exactly where v has a place, so it
//! is a power of the circuit polynomial, times a rational function of the other lengths.
//!
//! That function has a pole only where a distance among the neighbours is infinite, and a zero where they span two
//! dimensions less than they could. So its factors are sought in a few smaller circuit polynomials, and one line tells
//! their powers. The result must have the degree that the graph gives.
//!
//! `removal` records the norm on a tape, by way of a `tower` of square roots if there is one and of an `algebra` if not.

mod algebra;
mod buchberger;
mod removal;
mod taped;
mod tower;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use removal::Diagonal;
pub use removal::{Recording, Removal, Symbols};
use taped::TapedPoly;

use super::Result;
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{Context, workers};
use crate::cache::Cache;
use crate::cayley;
use crate::distance::solve::total_degree;
use crate::factor::factor;
use crate::factor::gcd::gcd;
use crate::graph::Graph;
use crate::groebner::Monomial;
use crate::modular::kernels::WIDTH;
use crate::modular::{Field, Lanes, Nodes, Program, Tape, UniPoly, Wire, dot};
use crate::poly::{Poly, Power, Var, var};
use crate::resultant::operands::Operands;
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Evaluator, TreeError};

/// The prime at whose fixed point the sign is chosen.
const SIGN_PRIME: u64 = (1 << 61) - 1;

/// A circuit polynomial, times an integer.
#[derive(Clone)]
pub struct Norm {
    pub removal: Removal,
    pub vars: Vec<Var>,
    /// It is `scale` times these times the norm.
    factors: Vec<Factor>,
    scale: BigInt,
    /// The norm as a number.
    numeric: Recording,
    pub degree: u32,
}

#[derive(Clone)]
struct Factor {
    base: Poly,
    exponent: i32,
}

/// A multiple of the norm's denominator, as an integer and some factors. The factors that its numerator may have come with
/// the exponent 0.
fn denominator(removal: &Removal, realizations: u32, ctx: &Context) -> Result<(BigInt, Vec<Factor>)> {
    let evaluator = Evaluator { cache: &Cache::new(), planner: Circuit::plan, ctx };
    let polynomial = |circuit: &Graph, dimension| -> Result<Poly> {
        let tree = Circuit::new(circuit, dimension, ctx)?.plan(ctx)?;
        Ok(evaluator.lazy::<TreeError>(&tree, &mut |_, _| Ok(true))?.expand(ctx)?)
    };
    let (mut scale, mut factors, mut common) = (BigInt::one(), Vec::<Factor>::new(), Poly::zero());
    let mut include = |poly: &Poly, power: u32| -> Result<()> {
        for Power { base, exponent } in factor(poly, ctx)? {
            match factors.iter_mut().find(|known| known.base == base) {
                Some(known) => known.exponent += (power * exponent) as i32,
                None => factors.push(Factor { base, exponent: (power * exponent) as i32 }),
            }
        }
        Ok(())
    };
    for Diagonal { var, circuit } in removal.diagonals(ctx)? {
        let Some(circuit) = circuit else {
            common = gcd(&common, &Poly::var(var), ctx)?;
            continue;
        };
        let poly = polynomial(&circuit, removal.dimension)?;
        let [last, .., first] = &poly.coefficients_in(&var, ctx)?[..] else { continue };
        // The determinant has the degree 2 in each distance, and several realizations may have the same one.
        let power = 2 * realizations.div_ceil(poly.degree_in(&var));
        scale *= first.content().numer().abs().pow(power);
        include(first, power)?;
        common = gcd(&common, last, ctx)?;
    }
    include(&common, 0)?;
    if let Some(flat) = Dimension::new(removal.dimension.axes().saturating_sub(2))
        && let Some(circuit) = flat.find_circuit(&removal.link(), ctx)?
    {
        include(&polynomial(&circuit, flat)?, 0)?;
    }
    Ok((scale, factors))
}

impl Norm {
    /// The polynomial of the circuit on `vars`. There is none if the norm is a higher power of it, as in a 2-sum.
    pub fn new(removal: &Removal, vars: &[Var], ctx: &Context) -> Result<Option<Self>> {
        let Some(numeric) = removal.record(Symbols::None, vars, ctx)? else { return Ok(None) };
        let (scale, factors) = denominator(removal, numeric.realizations as u32, ctx)?;
        let of_factors: u32 = factors.iter().map(|factor| factor.exponent as u32 * factor.base.degree() as u32).sum();
        let degree = of_factors + (numeric.realizations * (removal.dimension.axes() + 1)) as u32;
        let multiple = Self { removal: removal.clone(), vars: vars.to_vec(), factors, scale, numeric, degree };
        let mut norm = retry("the denominator of a norm", |_| multiple.without_factors(ctx))?;
        if u64::from(norm.degree) != total_degree(&cayley::graph_of(vars), removal.dimension, ctx)? {
            return Ok(None);
        }
        // Every removal is to give the same sign.
        let (field, mut rng) = (Field::new(SIGN_PRIME), fastrand::Rng::with_seed(0));
        let point = Vec::from_iter(vars.iter().map(|_| field.sample(&mut rng)));
        if norm.program().values(&point, field).is_some_and(|values| field.signed(values[0]) < 0) {
            norm.scale = -norm.scale;
        }
        Ok(Some(norm))
    }

    /// This polynomial without those of its `factors` that divide it.
    fn without_factors(&self, ctx: &Context) -> Attempt<Self> {
        let (field, mut least) = (Field::random(&mut ctx.generator()), self.clone());
        let [origin, direction] = [(); 2].map(|()| self.sample(field, ctx));
        let mut line = self.on_lines(&origin, std::slice::from_ref(&direction), Lanes::new(field, ctx), ctx)?.remove(0);
        require(line.degree() == Some(self.degree as usize))?;
        for Factor { base, exponent } in &mut least.factors {
            let (places, nodes) =
                (Vec::from_iter(var::positions(base.vars(), &self.vars).flatten()), Vec::from_iter(0..=base.degree()));
            let at =
                |&t: &u64| Vec::from_iter(places.iter().map(|&at| field.add(origin[at], field.mul(t, direction[at]))));
            let values = Vec::from_iter(nodes.iter().map(|t| base.evaluate_mod(field, &at(t))));
            let divisor = Nodes::few(&nodes, field).interpolate(&values).ok_or(Miss::Unlucky)?;
            require(divisor.degree() == Some(base.degree() as usize))?;
            while let (quotient, remainder) = line.div_rem(&divisor, field)
                && remainder.is_zero()
            {
                (line, *exponent, least.degree) = (quotient, *exponent - 1, least.degree - base.degree() as u32);
            }
        }
        least.factors.retain(|factor| factor.exponent != 0);
        Ok(least)
    }

    /// A random point.
    pub fn sample(&self, field: Field, ctx: &Context) -> Vec<u64> {
        self.vars.iter().map(|_| field.sample(&mut ctx.generator())).collect()
    }

    /// Far more than the bits of a coefficient. In the known polynomials they are about as many as the degree.
    pub fn bits_bound(&self) -> f64 {
        8.0 * f64::from(self.degree) + self.scale.bits() as f64 + f64::from(Field::BITS)
    }

    /// The same polynomial times `factor`.
    pub fn times(self, factor: i64) -> Self {
        Self { scale: self.scale * factor, ..self }
    }

    #[cfg(test)]
    pub fn times_variable(&self, index: usize) -> Self {
        let factors =
            [&self.factors[..], &[Factor { base: Poly::var(self.vars[index].clone()), exponent: 1 }]].concat();
        Self { factors, degree: self.degree + 1, ..self.clone() }
    }

    /// What the norm is multiplied by.
    pub fn multiplier(&self, tape: &mut Tape) -> Wire {
        let inputs = Vec::from_iter((0..self.vars.len()).map(|index| TapedPoly::constant(tape.input(index))));
        let input = |var: &Var| inputs[self.vars.partition_point(|it| it < var)].clone();
        self.factors.iter().fold(tape.integer(self.scale.clone()), |product, Factor { base, exponent }| {
            let base = TapedPoly::at(base, &input, &TapedPoly::mul, tape).coefficient(Monomial::ONE);
            let power = tape.pow(base, *exponent);
            tape.mul(product, power)
        })
    }

    /// The program whose one output is the polynomial.
    pub fn program(&self) -> Program {
        let mut recording = self.numeric.clone();
        let multiplier = self.multiplier(&mut recording.tape);
        let value = recording.coefficient(&[], multiplier);
        Program::new(&recording.tape, &[value])
    }

    /// The polynomial on the line from `origin` in each of `directions`.
    fn on_lines(&self, origin: &[u64], directions: &[Vec<u64>], lanes: Lanes, ctx: &Context) -> Attempt<Vec<UniPoly>> {
        let (field, program, nodes) = (lanes.field(), self.program(), Vec::from_iter(0..=u64::from(self.degree)));
        let matrix = Nodes::few(&nodes, field).interpolation_matrix(ctx)?.ok_or(Miss::Unlucky)?;
        let on_line = |at: usize| {
            let (mut registers, mut values) = (program.registers(lanes)?, Vec::new());
            for start in (0..=self.degree).step_by(WIDTH) {
                ctx.check()?;
                for (input, (&from, &step)) in origin.iter().zip(&directions[at]).enumerate() {
                    let lane = |t| lanes.lane(field.add(from, field.mul(step, u64::from(start) + t as u64)));
                    registers.set(input, std::array::from_fn(lane));
                }
                registers.start()?;
                values.extend(registers.output(0)?.map(|lane| lanes.element(lane)));
            }
            Ok(UniPoly::new(matrix.iter().map(|row| dot(row.iter().zip(&values), field)).collect()))
        };
        workers::map(directions.len(), &on_line)
    }

    /// The total degree in each of some sets of variables, on a random line.
    pub fn degrees_in(&self, subsets: &[Vec<usize>], ctx: &Context) -> Attempt<Vec<u32>> {
        let field = Field::random(&mut ctx.generator());
        let [origin, generic] = [(); 2].map(|()| self.sample(field, ctx));
        let directions = Vec::from_iter(subsets.iter().map(|subset| Operands::direction(&generic, subset)));
        let lines = self.on_lines(&origin, &directions, Lanes::new(field, ctx), ctx)?;
        lines.iter().map(|line| Ok(line.degree().ok_or(Miss::Unlucky)? as u32)).collect()
    }
}
