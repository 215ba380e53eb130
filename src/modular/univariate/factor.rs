//! Factoring over a field of odd order p, after Cantor and Zassenhaus (1981).
//!
//! `x^(p^d) - x` is the product of the irreducibles whose degree divides d, so gcds with it sort the factors by degree.
//! Among factors of one degree, the norm of a random polynomial is a square modulo about half, which splits them.
//! Raising to the power p is linear, and is done by a matrix.

use super::UniPoly;
use crate::base::random::Uniform;
use crate::base::{Context, Result};
use crate::modular::kernels::Term;
use crate::modular::{Batch, Field, Lanes};

/// How many degrees share one gcd.
const BLOCK: usize = 6;

/// A linear map of the polynomials modulo a given one, stored by columns for the vector kernels.
struct Matrix {
    lanes: Lanes,
    columns: Vec<Batch>,
}

impl Matrix {
    /// The square matrix whose first column is `first`, and in which `next` makes each column from the one before.
    fn orbit(
        size: usize,
        first: UniPoly,
        next: impl Fn(&UniPoly) -> UniPoly,
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Self> {
        ctx.ensure_memory(8.0 * (size as f64).powi(2), || format!("factoring a polynomial of degree {size}"))?;
        let (mut columns, mut column) = (Vec::new(), first);
        for _ in 0..size {
            ctx.check()?;
            columns.push(lanes.batch(size, |row| lanes.lane(column.coefficient(row))));
            column = next(&column);
        }
        Ok(Self { lanes, columns })
    }

    /// Raising to the power p modulo the monic `modulus`.
    fn frobenius(modulus: &UniPoly, field: Field, ctx: &Context) -> Result<Self> {
        let (size, x, lanes) = (modulus.0.len() - 1, UniPoly(vec![0, 1]), Lanes::new(field, ctx));
        let power = x.pow_mod(field.prime(), modulus, field, ctx)?;
        let times_power = Self::orbit(size, power, |column| column.mul_mod(&x, modulus, field), lanes, ctx)?;
        Self::orbit(size, UniPoly::one(), |column| times_power.apply(column), lanes, ctx)
    }

    fn apply(&self, f: &UniPoly) -> UniPoly {
        let Self { lanes, columns } = self;
        let terms: Vec<Term> =
            f.0.iter().zip(columns).map(|(&c, column)| Term::Scaled(lanes.lane(c), column)).collect();
        let image = lanes.sum(columns[0].len(), &terms);
        UniPoly::new(image.as_flattened()[..columns.len()].iter().map(|&lane| lanes.element(lane)).collect())
    }
}

/// A square-free polynomial, split into the products of its irreducible factors of each degree.
pub struct DegreeSplit {
    field: Field,
    frobenius: Matrix,
    parts: Vec<Part>,
}

/// A product of irreducibles that all have one degree.
struct Part {
    product: UniPoly,
    degree: usize,
}

impl DegreeSplit {
    /// Splits `f`, which is square-free and not constant. The prime has at most [`Field::BITS`] bits.
    pub fn new(f: &UniPoly, field: Field, ctx: &Context) -> Result<Self> {
        let (mut rest, x) = (f.monic(field), UniPoly(vec![0, 1]));
        let frobenius = Matrix::frobenius(&rest, field, ctx)?;
        let (mut parts, mut power, mut done) = (Vec::new(), x.clone(), 0);
        while 2 * (done + 1) < rest.0.len() {
            let (mut block, mut product) = (Vec::new(), UniPoly::one());
            while block.len() < BLOCK && 2 * (done + 1) < rest.0.len() {
                ctx.check()?;
                done += 1;
                power = frobenius.apply(&power);
                let vanishing = power.sub(&x, field).div_rem(&rest, field).1;
                product = product.mul_mod(&vanishing, &rest, field);
                block.push((done, vanishing));
            }
            let mut found = rest.gcd(&product, field);
            rest = rest.div_rem(&found, field).0;
            for (degree, vanishing) in block {
                let product = found.gcd(&vanishing, field);
                if product.0.len() > 1 {
                    found = found.div_rem(&product, field).0;
                    parts.push(Part { product, degree });
                }
            }
        }
        if rest.0.len() > 1 {
            parts.push(Part { degree: rest.0.len() - 1, product: rest });
        }
        Ok(Self { field, frobenius, parts })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The degree of each irreducible factor, in ascending order.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| std::iter::repeat_n(part.degree, (part.product.0.len() - 1) / part.degree))
    }

    /// The monic irreducible factors, in ascending order of degree.
    pub fn factors(&self, ctx: &Context) -> Result<Vec<UniPoly>> {
        let (field, mut rng, mut factors) = (self.field, ctx.generator(), Vec::new());
        for part in &self.parts {
            let mut pending = vec![part.product.clone()];
            while let Some(f) = pending.pop() {
                if f.0.len() - 1 == part.degree {
                    factors.push(f);
                    continue;
                }
                let mut conjugate = UniPoly::new((1..f.0.len()).map(|_| rng.draw(0..field.prime())).collect());
                let mut norm = conjugate.clone();
                for _ in 1..part.degree {
                    ctx.check()?;
                    conjugate = self.frobenius.apply(&conjugate).div_rem(&f, field).1;
                    norm = norm.mul_mod(&conjugate, &f, field);
                }
                let character = norm.pow_mod(field.prime() / 2, &f, field, ctx)?;
                let squares = f.gcd(&character.sub(&UniPoly::one(), field), field);
                pending.extend([f.div_rem(&squares, field).0, squares].into_iter().filter(|half| half.0.len() > 1));
            }
        }
        Ok(factors)
    }
}

impl UniPoly {
    fn pow_mod(&self, exponent: u64, modulus: &Self, field: Field, ctx: &Context) -> Result<Self> {
        let mut power = Self::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            ctx.check()?;
            power = power.mul_mod(&power, modulus, field);
            if exponent >> bit & 1 == 1 {
                power = power.mul_mod(self, modulus, field);
            }
        }
        Ok(power)
    }
}
