//! Membership in the Cayley-Menger ideal, by evaluation at random planar point sets modulo random primes.
//!
//! A member becomes the zero polynomial when each `x[i,j]` is written in the coordinates of the points, so one nonzero
//! value proves that a polynomial is outside. Any other polynomial becomes a nonzero one of at most twice the degree.
//! It gives zero only if the prime divides all its coefficients, or if the point is one of its few roots (Schwartz and
//! Zippel). Trials are repeated until the chance that all of them mislead is under 2^-100.

use rand::RngExt;

use crate::base::{Context, EngineError, Result};
use crate::graph::Vertex;
use crate::modular::Field;
use crate::poly::{MAX_COEFFICIENT_BITS, Var};
use crate::resultant::Lazy;

/// At ten times this degree, the bound on a trial misleading passes one half.
const MAX_DEGREE: u64 = 10_u64.pow(12);

/// A random place in the plane over a random prime field for every vertex, and a random value for every symbol.
pub struct PlanarPoints {
    pub field: Field,
    key: [u8; 32],
}

impl PlanarPoints {
    /// A new prime and new points.
    pub fn random(ctx: &Context) -> Self {
        let (mut rng, mut key) = (ctx.generator(), [0; 32]);
        rng.fill(&mut key);
        Self { field: Field::random(&mut rng), key }
    }

    /// The value of `var`: a squared distance between two of the points, or a free value for a symbol.
    pub fn value(&self, var: &Var) -> u64 {
        let field = self.field;
        match var {
            Var::Distance(a, b) => {
                let place = |vertex: &Vertex| self.draw(0, &vertex.to_le_bytes());
                let ([ax, ay], [bx, by]) = (place(a), place(b));
                let (dx, dy) = (field.sub(ax, bx), field.sub(ay, by));
                field.add(field.mul(dx, dx), field.mul(dy, dy))
            }
            Var::Symbol(name) => self.draw(1, name.as_bytes())[0],
        }
    }

    /// Two random elements that depend on nothing but the key, `kind` and `name`.
    fn draw(&self, kind: u8, name: &[u8]) -> [u64; 2] {
        let hash = blake3::Hasher::new_keyed(&self.key).update(&[kind]).update(name).finalize();
        let (halves, _) = hash.as_bytes().as_chunks();
        [0, 1].map(|half| self.field.reduce(u128::from_le_bytes(halves[half])))
    }

    /// Whether `poly` is zero here. If it is not, that proves it to be outside the ideal.
    pub fn is_root_of(&self, poly: &Lazy, ctx: &Context) -> Result<bool> {
        ctx.check()?;
        poly.vanishes_at(self.field, &|var| self.value(var), ctx)
    }
}

/// Whether `poly` is in the ideal, with its symbols as free coefficients. `false` is proved, and `true` is wrong with
/// a chance under 2^-100.
pub fn in_ideal(poly: &Lazy, ctx: &Context) -> Result<bool> {
    let vanishes = || PlanarPoints::random(ctx).is_root_of(poly, ctx);
    if !vanishes()? {
        return Ok(false);
    }
    // Until a polynomial is expanded, its coefficients are taken to be the largest that the engine can hold.
    let bits = poly.expanded().map_or(MAX_COEFFICIENT_BITS, |known| known.numerators().max_bits());
    for _ in 1..trials(poly.degree(ctx)?, bits)? {
        if !vanishes()? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// How many trials a polynomial needs, given its total degree and the size of its largest numerator.
pub fn trials(degree: u64, coefficient_bits: u64) -> Result<usize> {
    if degree > MAX_DEGREE {
        return Err(EngineError::limit(format!("a membership test in degree {degree}"), "10^12"));
    }
    // There are under 2^64 terms, and the coefficients of a squared distance sum to 2^3 in absolute value.
    Ok(Field::rounds(2.0 * degree as f64, coefficient_bits as f64 + 64.0 + 3.0 * degree as f64))
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::cayley::Minor;
    use crate::poly::Poly;

    #[test]
    fn every_minor_is_inside_and_a_perturbed_one_outside() {
        let (ctx, mut rng) = (Context::new(1), fastrand::Rng::with_seed(1));
        let mut indices = || {
            let mut all = [0, 1, 2, 3, 10, 11, 500, u32::MAX];
            rng.shuffle(&mut all);
            all[..5].to_vec()
        };
        for _ in 0..50 {
            let minor = Minor::new(&indices(), &indices()).unwrap().polynomial();
            assert!(!in_ideal(&minor.add(&minor.term(0), &ctx).unwrap().into(), &ctx).unwrap());
            assert!(in_ideal(&minor.into(), &ctx).unwrap());
        }
    }

    #[test]
    fn symbols_are_free_and_denominators_harmless() {
        let ctx = Context::new(2);
        let inside = |poly: Poly| in_ideal(&poly.into(), &ctx).unwrap();
        let k4 = Minor::k4([1, 2, 3, 4]).unwrap().polynomial();
        let (y, z) = (Poly::var(Var::symbol("y")), Poly::var(Var::symbol("z")));
        assert!(inside(k4.mul(&y, &ctx).unwrap().scale(&BigRational::new(2.into(), 7.into()))));
        assert!(!inside(k4.add(&y, &ctx).unwrap().sub(&z, &ctx).unwrap()));
        assert!(inside(Poly::zero()) && !inside(Poly::one()));
    }

    #[test]
    fn trials_grow_with_degree_and_coefficients() {
        assert_eq!(trials(18, 11), Ok(3));
        assert!(trials(1 << 32, 11).unwrap() >= 8 && trials(18, 1 << 30).unwrap() >= 6);
        assert!(trials(u64::MAX, 1).is_err());
    }
}
