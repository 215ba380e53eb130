//! Any number of digits of a certified solution, by Newton's method.
//!
//! A Jacobian that is right to b bits gains b bits with each use. So it is factored at a quarter of the precision that
//! is sought, and used up to three times, which is cheaper than doubling. The radius of the result comes from its
//! residual and the certificate alone.

use super::program::{Builder, ONE, Operand, Point, Program, pivot_order};
use super::registers::{Precise, Registers};
use super::{Ball, Certificate, Magnitude, Quadrics, Term};
use crate::base::{Context, Result};

/// How many times as many bits one factorization brings.
const GROWTH: u64 = 4;
/// A Jacobian of fewer bits than this is no cheaper.
const CHEAP_BITS: u64 = 256;

/// A certified solution, with the best approximation that has been asked for.
pub struct Refined {
    pub certificate: Certificate,
    point: Vec<Ball>,
    /// The bits by which the point is nearer to the solution than the certificate's isolation is.
    accuracy: u64,
}

/// The programs of a step: one factors the Jacobian, and one turns residuals into corrections.
struct Newton {
    factor: Program,
    solve: Program,
    registers: Precise,
    unknowns: Vec<Operand>,
    residuals: Vec<Operand>,
    corrections: Vec<Operand>,
}

impl Newton {
    fn new(system: &Quadrics, certificate: &Certificate, values: &[Ball], ctx: &Context) -> Self {
        let rounded: Vec<_> = values.iter().map(Ball::to_double).collect();
        let order = pivot_order(system, Point { unknowns: certificate.point(), parameters: &rounded });
        let mut builder = Builder::new();
        let [unknowns, residuals, corrections] = [(); 3].map(|()| builder.vector(system.unknowns()));
        let parameters = builder.vector(values.len());
        let factors = builder.factor(system, Point { unknowns: &unknowns, parameters: &parameters }, &order);
        let factor = builder.take();
        builder.solve(&factors, residuals.iter().map(|&residual| vec![[residual, ONE]]).collect(), &corrections);
        let mut registers = Precise::new(builder.slots, 0, ctx);
        parameters.iter().zip(values).for_each(|(&slot, value)| registers.set(slot, 0, value.clone()));
        Self { factor, solve: builder.take(), registers, unknowns, residuals, corrections }
    }
}

impl Refined {
    pub fn new(certificate: Certificate) -> Self {
        let accuracy = Magnitude::new(certificate.isolation / certificate.error, 0).log2().clamp(1, 512) as u64;
        Self { point: Vec::new(), certificate, accuracy }
    }

    /// Balls around the unknowns, of about `bits` bits if the `parameters` are known well enough.
    pub fn balls(&mut self, system: &Quadrics, parameters: &[Ball], bits: u64, ctx: &Context) -> Result<Vec<Ball>> {
        let Certificate { isolation, gain, .. } = self.certificate;
        let [isolation, gain] = [isolation, gain].map(|bound| Magnitude::new(bound, 0));
        // What the condition of the system and of its pivots may cost.
        let guard = 48 + (gain.log2().max(0) - 2 * isolation.log2()) as u64;
        // The point can be no better than the parameters are.
        let doubt = parameters.iter().map(|p| p.radius() * (p.size() + Magnitude::power(0)).recip());
        let known = -doubt.fold(Magnitude::ZERO, Magnitude::max).log2() - (guard as i64 - 48);
        let goal = bits.min(known.max(0) as u64);
        let centre = self.certificate.centre();
        if self.point.is_empty() {
            self.point = centre.clone();
        }
        if self.accuracy < goal {
            self.improve(system, parameters, goal, guard, ctx)?;
        }

        let residuals =
            system.equations.iter().map(|terms| Term::sum(terms, &self.point, parameters, bits + guard, ctx));
        let error = gain * residuals.map(|residual| residual.bound()).fold(Magnitude::ZERO, Magnitude::max);
        let is_inside = |(a, b): (&Ball, &Ball)| a.sub(b, bits + guard).bound() < (isolation * b.size()).widened();
        if !self.point.iter().zip(&centre).all(is_inside) {
            return Ok(vec![Ball::UNKNOWN; centre.len()]);
        }
        Ok(self.point.iter().zip(&centre).map(|(z, centre)| z.clone().with_error(error * centre.size())).collect())
    }

    fn improve(&mut self, system: &Quadrics, parameters: &[Ball], goal: u64, guard: u64, ctx: &Context) -> Result<()> {
        let mut newton = Newton::new(system, &self.certificate, parameters, ctx);
        while self.accuracy < goal {
            // The next of the precisions goal, goal/4, goal/16, …
            let mut stage = goal;
            while stage > GROWTH * self.accuracy {
                stage = stage.div_ceil(GROWTH);
            }
            let missing = stage - self.accuracy;
            let stride = missing.div_ceil(missing.div_ceil(self.accuracy.min(CHEAP_BITS.max(stage.div_ceil(GROWTH)))));
            newton.registers.bits = stride + guard;
            for (&slot, z) in newton.unknowns.iter().zip(&self.point) {
                newton.registers.set(slot, 0, z.clone().rounded(stride + guard).centre());
            }
            newton.registers.run(&newton.factor);
            while self.accuracy < stage {
                ctx.check()?;
                self.accuracy = stage.min(self.accuracy + stride);
                let bits = self.accuracy + guard;
                for (&slot, terms) in newton.residuals.iter().zip(&system.equations) {
                    newton.registers.set(slot, 0, Term::sum(terms, &self.point, parameters, bits, ctx).centre());
                }
                newton.registers.run(&newton.solve);
                for (z, &slot) in self.point.iter_mut().zip(&newton.corrections) {
                    *z = z.sub(&newton.registers.get(slot, 0), bits).centre();
                }
            }
        }
        Ok(())
    }
}
