//! The final check of a result against the resultant's definition, at fresh points modulo fresh primes.
//!
//! A product is evaluated in scalar arithmetic, which shares no code with the interpolation that made it. By the
//! Schwartz-Zippel lemma, a wrong result passes with probability under 2^-100.

use super::operands::Operands;
use crate::base::{Context, Result};
use crate::modular::{Field, Nodes, UniPoly};
use crate::poly::{Poly, Power};

impl Operands {
    /// The value of a polynomial in `vars`.
    pub fn value_of(&self, poly: &Poly, point: &[u64], field: Field) -> u64 {
        poly.evaluate_mod(field, &poly.vars().iter().map(|var| point[self.index(var)]).collect::<Vec<_>>())
    }

    /// The same at several points.
    fn values_of(&self, poly: &Poly, points: &[(Field, Vec<u64>)], ctx: &Context) -> Vec<u64> {
        let indices = Vec::from_iter(poly.vars().iter().map(|var| self.index(var)));
        let own = |(field, point): &(Field, Vec<u64>)| (*field, Vec::from_iter(indices.iter().map(|&at| point[at])));
        poly.evaluate_groups(&Vec::from_iter(points.iter().map(own)), ctx)
    }

    /// The value of the resultant.
    pub fn value(&self, point: &[u64], field: Field, ctx: &Context) -> Result<u64> {
        ctx.check()?;
        let specialize =
            |parts: &Vec<Poly>| UniPoly::new(parts.iter().map(|c| self.value_of(c, point, field)).collect());
        let [f, g] = self.coefficients(ctx)?.each_ref().map(specialize);
        let [m, n] = self.orders().map(|order| order as usize);
        let Some((low_m, low_n)) = f.degree().zip(g.degree()) else { return Ok(0) };
        // Each vanished leading coefficient of one operand contributes the other's leading coefficient.
        let (lost_f, lost_g) = ((m - low_m) as u64, (n - low_n) as u64);
        let lead_g = if n % 2 == 1 { field.neg(g.coefficient(n)) } else { g.coefficient(n) };
        let scale = field.mul(field.pow(f.coefficient(m), lost_g), field.pow(lead_g, lost_f));
        Ok(field.mul(scale, f.resultant(&g, field)))
    }

    /// Whether the resultant is the product of `factors`, which have integer coefficients.
    pub fn is_product(&self, factors: &[Power<Poly>], ctx: &Context) -> Result<bool> {
        ctx.phase("checking", 0);
        let sum = |size: fn(&Poly) -> f64| factors.iter().map(|f| f64::from(f.exponent) * size(&f.base)).sum::<f64>();
        let degree = self.degree_bound().max(sum(|poly| poly.degree() as f64));
        let bits = self.bits_bound() + sum(|poly| poly.numerators().log_norm());
        let point = |_| {
            let field = Field::random_with_bits(&mut ctx.generator(), Field::SCALAR_BITS);
            (field, self.sample(field, ctx))
        };
        let points = Vec::from_iter((0..Field::rounds_with_bits(Field::SCALAR_BITS, degree, bits)).map(point));
        let values = Vec::from_iter(factors.iter().map(|factor| self.values_of(&factor.base, &points, ctx)));
        for (at, (field, point)) in points.iter().enumerate() {
            let powers = factors.iter().zip(&values).map(|(f, values)| field.pow(values[at], f.exponent.into()));
            if powers.fold(1, |a, b| field.mul(a, b)) != self.value(point, *field, ctx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `factor` divides the resultant, judged on random lines.
    pub fn is_divisible_by(&self, factor: &Poly, ctx: &Context) -> Result<bool> {
        ctx.phase("checking", 0);
        // The pseudo-remainder on a line is a polynomial in the line's coordinates, of about this degree and size.
        let degree = self.degree_bound() + 1.0;
        for _ in
            0..Field::rounds(degree * degree, self.bits_bound() + degree * (factor.numerators().log_norm() + degree))
        {
            let field = Field::random(&mut ctx.generator());
            let (origin, direction) = (self.sample(field, ctx), self.sample(field, ctx));
            let divisor = self.restrict(factor, &origin, &direction, field, ctx)?;
            let whole = self.line(&origin, &direction, field, ctx)?;
            if divisor.degree() != Some(factor.degree() as usize) || !whole.div_rem(&divisor, field).1.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A polynomial in `vars`, restricted to a line.
    pub fn restrict(
        &self,
        poly: &Poly,
        origin: &[u64],
        direction: &[u64],
        field: Field,
        ctx: &Context,
    ) -> Result<UniPoly> {
        let nodes: Vec<u64> = (0..=poly.degree()).collect();
        let point = |t| origin.iter().zip(direction).map(|(&o, &d)| field.add(o, field.mul(t, d))).collect::<Vec<_>>();
        let mut values = Vec::new();
        for nodes in nodes.chunks(32) {
            ctx.check()?;
            values.extend(self.values_of(poly, &Vec::from_iter(nodes.iter().map(|&t| (field, point(t)))), ctx));
        }
        let line = Nodes::few(&nodes, field).interpolate(&values);
        Ok(line.expect("a checking prime is far above any degree"))
    }
}
