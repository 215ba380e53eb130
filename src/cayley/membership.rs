//! Membership in the Cayley-Menger ideal, by evaluation at random point sets modulo random primes.
//!
//! A member becomes the zero polynomial when each `x[i,j]` is written in the coordinates of the points, so one nonzero
//! value proves that a polynomial is outside. Any other polynomial becomes a nonzero one of at most twice the degree.
//! It gives zero only if the prime divides all its coefficients, or if the point is one of its few roots (Schwartz and
//! Zippel). Trials are repeated until the chance that all of them mislead is under 2^-100.

use rand::RngExt;

use super::support;
use crate::base::{Context, EngineError, Result};
use crate::modular::Field;
use crate::poly::{MAX_COEFFICIENT_BITS, Var};
use crate::resultant::Lazy;
use crate::rigidity::Dimension;

/// At ten times this degree, the bound on a trial misleading passes one half.
const MAX_DEGREE: u64 = 10_u64.pow(12);

/// A random place over a random prime field for every vertex, and a random value for every symbol.
pub struct PointSet {
    pub field: Field,
    dimension: Dimension,
    key: [u8; 32],
}

impl PointSet {
    /// A new prime and new points.
    pub fn random(dimension: Dimension, ctx: &Context) -> Self {
        let (mut rng, mut key) = (ctx.generator(), [0; 32]);
        rng.fill(&mut key);
        Self { field: Field::random(&mut rng), dimension, key }
    }

    /// The value of `var`: a squared distance between two of the points, or a free value for a symbol.
    pub fn value(&self, var: &Var) -> u64 {
        let field = self.field;
        match var {
            Var::Distance(a, b) => {
                let [a, b] = [a, b].map(|vertex| self.draw(0, format!("{vertex:?}").as_bytes()));
                let differences = a.zip(b).take(self.dimension.axes()).map(|(a, b)| field.sub(a, b));
                differences.fold(0, |sum, difference| field.add(sum, field.mul(difference, difference)))
            }
            Var::Symbol(name) => self.draw(1, name.as_bytes()).next().unwrap_or(0),
        }
    }

    /// Random elements that depend on nothing but the key, `kind` and `name`.
    fn draw(&self, kind: u8, name: &[u8]) -> impl Iterator<Item = u64> + use<> {
        let mut stream = blake3::Hasher::new_keyed(&self.key).update(&[kind]).update(name).finalize_xof();
        let (field, mut bytes) = (self.field, [0; 16]);
        std::iter::repeat_with(move || {
            stream.fill(&mut bytes);
            field.reduce(u128::from_le_bytes(bytes))
        })
    }

    /// Whether `poly` is zero here. If it is not, that proves it to be outside the ideal.
    pub fn is_root_of(&self, poly: &Lazy, ctx: &Context) -> Result<bool> {
        ctx.check()?;
        poly.vanishes_at(self.field, &|var| self.value(var), ctx)
    }
}

/// Whether `poly` is in the ideal, with its symbols as free coefficients. `false` is proved, and `true` is wrong with
/// a chance under 2^-100.
pub fn in_ideal(poly: &Lazy, dimension: Dimension, ctx: &Context) -> Result<bool> {
    let vanishes = || PointSet::random(dimension, ctx).is_root_of(poly, ctx);
    if !vanishes()? {
        return Ok(false);
    }
    // Until a polynomial is expanded, its coefficients are taken to be the largest that the engine can hold.
    let bits = poly.expanded().map_or(MAX_COEFFICIENT_BITS, |known| known.numerators().max_bits());
    for _ in 1..trials(poly.degree(ctx)?, bits, dimension)? {
        if !vanishes()? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The highest dimension whose ideal holds the nonzero `poly`, if that is above the plane. Each ideal lies in those of
/// the lower dimensions, and the support of a member is dependent.
pub fn dimension_above_plane(poly: &Lazy, ctx: &Context) -> Result<Option<Dimension>> {
    let support = support(poly, ctx)?;
    let mut highest = None;
    for dimension in (Dimension::SPACE.axes()..).map_while(Dimension::new) {
        let has_room_for_circuit = support.vertices().len() >= dimension.simplex();
        if !has_room_for_circuit || dimension.is_independent(&support, ctx)? || !in_ideal(poly, dimension, ctx)? {
            break;
        }
        highest = Some(dimension);
    }
    Ok(highest)
}

/// How many trials a polynomial needs, given its total degree and the size of its largest numerator.
pub fn trials(degree: u64, coefficient_bits: u64, dimension: Dimension) -> Result<usize> {
    if degree > MAX_DEGREE {
        return Err(EngineError::limit(format!("a membership test in degree {degree}"), "10^12"));
    }
    // There are under 2^64 terms, and the coefficients of a squared distance sum to 4 for each axis in absolute value.
    let growth = (4.0 * dimension.axes() as f64).log2();
    Ok(Field::rounds(2.0 * degree as f64, coefficient_bits as f64 + 64.0 + growth * degree as f64))
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::cayley::Minor;
    use crate::cayley::testing::side;
    use crate::poly::Poly;

    #[test]
    fn every_minor_is_inside_and_a_perturbed_one_outside() {
        let (ctx, mut rng) = (Context::new(1), fastrand::Rng::with_seed(1));
        let mut indices = || {
            let mut all = side([0, 1, 2, 3, 10, 11, 500, u32::MAX]);
            rng.shuffle(&mut all);
            all[..5].to_vec()
        };
        for _ in 0..50 {
            let minor = Minor::new(&indices(), &indices()).unwrap().polynomial();
            assert!(!in_ideal(&minor.add(&minor.term(0), &ctx).unwrap().into(), Dimension::PLANE, &ctx).unwrap());
            assert!(in_ideal(&minor.into(), Dimension::PLANE, &ctx).unwrap());
        }
    }

    #[test]
    fn symbols_are_free_and_denominators_harmless() {
        let ctx = Context::new(2);
        let inside = |poly: Poly| in_ideal(&poly.into(), Dimension::PLANE, &ctx).unwrap();
        let k4 = Minor::simplex(&[1, 2, 3, 4].map(Into::into)).unwrap().polynomial();
        let (y, z) = (Poly::var(Var::symbol("y")), Poly::var(Var::symbol("z")));
        assert!(inside(k4.mul(&y, &ctx).unwrap().scale(&BigRational::new(2.into(), 7.into()))));
        assert!(!inside(k4.add(&y, &ctx).unwrap().sub(&z, &ctx).unwrap()));
        assert!(inside(Poly::zero()) && !inside(Poly::one()));
    }

    #[test]
    fn trials_grow_with_degree_and_coefficients() {
        assert_eq!(trials(18, 11, Dimension::PLANE), Ok(3));
        assert!(
            trials(1 << 32, 11, Dimension::PLANE).unwrap() >= 8 && trials(18, 1 << 30, Dimension::PLANE).unwrap() >= 6
        );
        assert!(trials(u64::MAX, 1, Dimension::PLANE).is_err());
    }
}
