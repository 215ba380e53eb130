//! Determinants, ranks and null spaces of exact matrices.
//!
//! Each row of numbers or polynomials is first cleared of its denominators. A rank is then that modulo random primes,
//! at random points, which can only be too low. The rest is exact: by primes up to Hadamard's bound, by minors, or by
//! [`bareiss`]. Entries that have been rounded are for [`numerical`].

mod bareiss;
pub mod numerical;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::base::{Context, Result};
use crate::factor::gcd::gcd;
use crate::modular::Field;
use crate::modular::elimination::eliminate;
use crate::modular::euclid::{self, common_multiple};
use crate::modular::reconstruction::integers_below;
use crate::poly::coefficients::ensure_bits;
use crate::poly::{Poly, var};
use crate::univariate::roots::Real;
use bareiss::{Echelon, Entry};

/// Up to this order, and with this many variables or more, expansion by minors beats the divisions of elimination.
const MINORS_ORDER: usize = 16;
const MINORS_VARIABLES: usize = 3;

type Rows<T> = Vec<Vec<T>>;

/// Rows of equal length.
pub(crate) enum Matrix {
    Numbers(Rows<BigRational>),
    Roots(Rows<Real>),
    Polynomials(Rows<Poly>),
}

/// An entry of a [`Matrix`].
pub(crate) enum Scalar {
    Real(Real),
    Polynomial(Poly),
}

fn fraction(numerator: &BigInt, denominator: &BigInt) -> Scalar {
    let common = euclid::gcd(numerator, denominator) * num_traits::signum(denominator.clone());
    Scalar::Real(Real::Rational(BigRational::new_raw(numerator / &common, denominator / &common)))
}

/// The rows without denominators, and the product of their multipliers.
fn integer_rows(rows: &Rows<BigRational>, ctx: &Context) -> Result<(Rows<BigInt>, Vec<BigInt>)> {
    let cleared = |row: &Vec<BigRational>| {
        ctx.check()?;
        let common = common_multiple(row.iter().map(BigRational::denom));
        let bytes = row.iter().filter(|it| !it.is_zero()).count() as f64 * common.bits() as f64 / 8.0;
        ctx.ensure_memory(bytes * rows.len() as f64, || "a matrix without its denominators".into())?;
        let entry = |it: &BigRational| if it.is_zero() { BigInt::ZERO } else { it.numer() * (&common / it.denom()) };
        Ok((Vec::from_iter(row.iter().map(entry)), common))
    };
    rows.iter().map(cleared).collect()
}

/// A bound on the logarithm of any minor, from one on that of each entry.
fn hadamard<T>(rows: &Rows<T>, log_size: impl Fn(&T) -> f64) -> f64 {
    rows.iter().map(|row| row.iter().map(&log_size).fold(0.0, f64::max) + (row.len().max(1) as f64).log2()).sum()
}

fn residues<T>(rows: &Rows<T>, residue: impl Fn(&T) -> u64) -> Rows<u64> {
    rows.iter().map(|row| row.iter().map(&residue).collect()).collect()
}

/// The greatest rank of some `images` of a matrix whose minors have at most this `degree` and so many `bits`.
fn likely_rank(degree: f64, bits: f64, images: &dyn Fn(Field) -> Rows<u64>, ctx: &Context) -> Result<usize> {
    let mut rank = 0;
    for _ in 0..Field::rounds_with_bits(Field::SCALAR_BITS, degree, bits) {
        let field = Field::random_with_bits(&mut ctx.generator(), Field::SCALAR_BITS);
        let image = images(field);
        let most = image.len().min(image.first().map_or(0, Vec::len));
        rank = rank.max(eliminate(image, field, ctx)?.rank);
        if rank == most {
            break;
        }
    }
    Ok(rank)
}

impl Matrix {
    /// The determinant of a square matrix.
    pub fn determinant(self, ctx: &Context) -> Result<Scalar> {
        Ok(match self {
            Self::Numbers(rows) => {
                let (rows, multipliers) = integer_rows(&rows, ctx)?;
                let bits = hadamard(&rows, |entry| entry.bits() as f64);
                ensure_bits(bits.max(multipliers.iter().map(|it| it.bits() as f64).sum()))?;
                let image = |field: Field| {
                    let found = eliminate(residues(&rows, |entry| field.of_big(entry)), field, ctx)?;
                    Ok(vec![if found.rank == rows.len() { found.pivots } else { 0 }])
                };
                fraction(&integers_below(bits, Field::SCALAR_BITS, &image, ctx)?[0], &multipliers.iter().product())
            }
            Self::Roots(rows) => Scalar::Real(Echelon::new(rows.clone(), rows.len(), ctx)?.determinant(ctx)?),
            Self::Polynomials(rows) => {
                let (order, vars) = (rows.len(), var::union(rows.iter().flatten().flat_map(Poly::vars)));
                Scalar::Polynomial(match order <= MINORS_ORDER && vars.len() >= MINORS_VARIABLES {
                    true => Poly::determinant(order as u32, &|i, j| Ok(rows[i as usize][j as usize].clone()), ctx)?,
                    false => Echelon::new(rows, order, ctx)?.determinant(ctx)?,
                })
            }
        })
    }

    /// The rank of a matrix with so many `columns`.
    pub fn rank(self, columns: usize, ctx: &Context) -> Result<usize> {
        match self {
            Self::Numbers(rows) => {
                let (rows, _) = integer_rows(&rows, ctx)?;
                let bits = hadamard(&rows, |entry| entry.bits() as f64);
                likely_rank(0.0, bits, &|field| residues(&rows, |entry| field.of_big(entry)), ctx)
            }
            Self::Roots(rows) => Ok(Echelon::new(rows, columns, ctx)?.rank()),
            Self::Polynomials(mut rows) => {
                for row in &mut rows {
                    ctx.check()?;
                    let common = common_multiple(row.iter().map(Poly::denominator)).into();
                    row.iter_mut().for_each(|entry| *entry = entry.scale(&common));
                }
                let vars = var::union(rows.iter().flatten().flat_map(Poly::vars));
                let degree = rows.iter().map(|row| row.iter().map(Poly::degree).max().unwrap_or(0) as f64).sum();
                let image = |field: Field| {
                    let mut rng = ctx.generator();
                    let point = Vec::from_iter(vars.iter().map(|_| field.sample(&mut rng)));
                    let own = |p: &Poly| Vec::from_iter(var::positions(p.vars(), &vars).flatten().map(|at| point[at]));
                    residues(&rows, |entry| entry.evaluate_mod(field, &own(entry)))
                };
                likely_rank(degree, hadamard(&rows, |entry| entry.numerators().log_norm()), &image, ctx)
            }
        }
    }

    /// A basis of the vectors that the rows are orthogonal to, one for each column that depends on earlier ones. It has
    /// 1 there, or for polynomials the least multiple that leaves no fraction, and 0 at the other such columns.
    pub fn null_space(self, columns: usize, ctx: &Context) -> Result<Rows<Scalar>> {
        match self {
            Self::Numbers(rows) => {
                let scaled = |vector: Vec<BigInt>, own: &BigInt| {
                    vector.iter().map(|entry| ctx.check().map(|()| fraction(entry, own))).collect()
                };
                Echelon::new(integer_rows(&rows, ctx)?.0, columns, ctx)?.kernel(&scaled, ctx)
            }
            Self::Roots(rows) => {
                let scaled = |vector, own: &Real| divided(vector, own, Scalar::Real, ctx);
                Echelon::new(rows, columns, ctx)?.kernel(&scaled, ctx)
            }
            Self::Polynomials(rows) => {
                let scaled = |vector: Vec<Poly>, own: &Poly| {
                    let common = vector.iter().try_fold(own.clone(), |common, entry| gcd(&common, entry, ctx))?;
                    divided(vector, &common.scale(&own.content()), Scalar::Polynomial, ctx)
                };
                Echelon::new(rows, columns, ctx)?.kernel(&scaled, ctx)
            }
        }
    }
}

fn divided<T: Entry>(vector: Vec<T>, divisor: &T, scalar: fn(T) -> Scalar, ctx: &Context) -> Result<Vec<Scalar>> {
    vector.iter().map(|entry| T::combined(&[(entry, &T::integer(1))], divisor, ctx).map(scalar)).collect()
}
