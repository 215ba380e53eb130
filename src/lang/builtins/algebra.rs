//! Taking polynomials apart: coefficients, derivatives, gcds and factors.

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::expand::streamed::Streamed;
use crate::factor::gcd::gcd;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::value::convert::{IntoValue, expected};
use crate::lang::value::{List, number};
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;

builtins! { "polynomials";
    /// The coefficients of the powers of `v`, from the constant term up. `v` may be left out if there is one variable.
    /// : polynomial, variable -> [polynomial]
    /// > var y; coeffs(y*x^2 - 3, x)
    /// [-3, 0, y]
    /// >>> crt.coeffs(crt.poly("y*x^2 - 3"), "x")
    /// [-3, 0, y]
    fn coeffs(m, p: Poly, v: Option<Var>) {
        let v = main_variable(&p, v)?;
        List::ensure_room(p.degree_in(&v).into(), m.ctx)?;
        m.list_of(p.coefficients_in(&v, m.ctx)?, |coefficient, _| Ok(coefficient.into()))?
    }

    /// The monomials, first to last, without their coefficients.
    /// : polynomial -> [polynomial]
    /// > monomials(3*x^2 - 5)
    /// [x^2, 1]
    /// >>> crt.monomials(3 * crt.x**2 - 5)
    /// [x**2, 1]
    fn monomials(m, p: Poly) {
        List::ensure_length(p.len() as f64)?;
        m.ctx.ensure_memory(p.len() as f64 * (400 + 60 * p.vars().len()) as f64, || format!("a list of {} monomials", p.len()))?;
        m.list_of(0..p.len(), |term, _| Ok(p.term(term).normalized().into()))?
    }

    /// The coefficient of each of the `monomials`.
    /// : polynomial -> [number]
    /// > coefficients(3*x^2 - 5)
    /// [3, -5]
    /// >>> crt.coefficients(3 * crt.x**2 - 5)
    /// [3, -5]
    fn coefficients(m, p: Poly) { m.list_of(0..p.len(), |term, m| m.made(p.coefficient(term).into()))? }

    /// The exponents in each of the `monomials`, in the order of `variables`.
    /// : polynomial -> [[int]]
    /// > var y; exponents(3*x^2*y - 5)
    /// [[2, 1], [0, 0]]
    /// >>> crt.exponents(crt.poly("3*x^2*y - 5"))
    /// [[2, 1], [0, 0]]
    fn exponents(m, p: Poly) {
        List::ensure_length(p.len() as f64)?;
        let bytes = (p.vars().len() + 4) * size_of::<Value>();
        m.ctx.ensure_memory(p.len() as f64 * bytes as f64, || format!("the exponents of {} terms", p.len()))?;
        let exponents = |term| Vec::from_iter((0..p.vars().len()).map(|var| p.exponent(term, var)));
        m.list_of(0..p.len(), |term, _| exponents(term).into_value())?
    }

    /// The number that multiplies exactly this monomial; 1 asks for the constant term. `coeffs` gives the polynomial
    /// that multiplies a power of one variable.
    /// : polynomial, polynomial -> number
    /// > print(coefficient(K4(1, 2, 3, 4), x[1,2]^2 * x[3,4]), coefficient(x^2 - 5, 1), coefficient(x^2, x))
    /// 1 -5 0
    /// >>> crt.coefficient(crt.K4(1, 2, 3, 4), crt.x[1, 2] ** 2 * crt.x[3, 4])
    /// 1
    fn coefficient(m, p: Lazy, monomial: Poly) {
        if monomial.len() != 1 || !monomial.coefficient(0).is_one() {
            return Err(expected("a monomial, such as x[1,2]^2 * x[3,4]", &monomial.into()).argument(1));
        }
        let is_within = |vars: &[Var]| monomial.vars().iter().all(|var| vars.contains(var));
        match Streamed::of(&p) {
            Some(streamed) if is_within(&streamed.symmetry().frame.vars) => streamed.coefficient(&monomial, m.ctx)?,
            Some(_) => BigRational::zero(),
            None => {
                let p = p.expand(m.ctx)?;
                if is_within(p.vars()) { p.coefficient_of(|var| monomial.degree_in(var)) } else { BigRational::zero() }
            }
        }
    }

    /// The first term, with its coefficient; 0 for zero.
    /// : polynomial -> polynomial
    /// > leading_term((2*x - 1)^3)
    /// 8*x^3
    /// >>> crt.leading_term((2 * crt.x - 1) ** 3)
    /// 8*x**3
    fn leading_term(_, p: Poly) { if p.is_zero() { p } else { p.term(0) } }

    /// The derivative in `v`, which may be left out if there is one variable.
    /// : polynomial, variable -> polynomial
    /// > diff(x[1,2]^3 * x, 1--2)
    /// 3*x[1,2]^2*x
    /// >>> crt.diff(crt.x[1, 2] ** 3, (1, 2))
    /// 3*x[1,2]**2
    fn diff(m, p: Poly, v: Option<Var>) {
        let v = main_variable(&p, v)?;
        p.ensure_multiple(&p.degree_in(&v).into(), m.ctx)?;
        p.derivative(&v)
    }

    /// The normalised greatest common divisor of two polynomials. For two integers it is their usual gcd.
    /// : polynomial, polynomial -> polynomial
    /// > print(gcd(2*x^2 - 2, 4*x + 4), gcd(12, 18))
    /// x + 1 6
    /// >>> crt.gcd(2 * crt.x**2 - 2, 4 * crt.x + 4)
    /// x + 1
    fn gcd(m, a: Value, b: Value) {
        match a.as_rational().zip(b.as_rational()) {
            Some((a, b)) if a.is_integer() && b.is_integer() => Value::from(number::gcd(a.numer(), b.numer(), m.ctx)?),
            _ => {
                let mut operand = |value, index| m.convert::<Poly>(value).map_err(|error| error.argument(index));
                let (a, b) = (operand(&a, 0)?, operand(&b, 1)?);
                gcd(&a, &b, m.ctx)?.into()
            }
        }
    }

    /// The discriminant in `v`, which may be left out if there is one variable.
    /// : polynomial, variable -> polynomial
    /// > var a, b, c; discriminant(a*x^2 + b*x + c, x)
    /// -4*a*c + b^2
    /// >>> crt.discriminant(crt.poly("a*x^2 + b*x + c"), "x")
    /// -4*a*c + b**2
    fn discriminant(m, p: Poly, v: Option<Var>) {
        let v = main_variable(&p, v)?;
        let absent = || Error::new(format!("a discriminant needs degree 1 or more, but {v} does not occur"));
        p.discriminant(&v, m.ctx)?.ok_or_else(absent)?
    }

    /// The normalised irreducible factors over Q, as `[factor, multiplicity]`, by rising degree. A constant has none.
    /// The factors of a resultant are found without expanding it, and each is built when its terms are needed.
    /// : polynomial -> [[any]]
    /// > factors(2*x^3 - 2*x^2 - 2*x + 2)
    /// [[x - 1, 2], [x + 1, 1]]
    /// >>> crt.factors(crt.x**3 - crt.x**2 - crt.x + 1)
    /// [[x - 1, 2], [x + 1, 1]]
    fn factors(m, p: Lazy) {
        p.factors(m.ctx)?.into_iter().map(|factor| (factor.base, factor.exponent)).collect::<Vec<_>>()
    }

    /// The signed number that, times the product of the `factors` with their multiplicities, gives `p`.
    /// : polynomial -> number
    /// > content(3 - 3*x^2/2)
    /// -3/2
    /// >>> crt.content(3 - 3 * crt.x**2 / 2)
    /// Fraction(-3, 2)
    fn content(_, p: Poly) { p.content() }

    /// Whether `p` is irreducible over Q. A constant is not.
    /// : polynomial -> bool
    /// > print(is_irreducible(x^2 - 2), is_irreducible(x^2 - 4))
    /// true false
    /// >>> crt.is_irreducible(crt.x**2 - 2)
    /// True
    fn is_irreducible(m, p: Lazy) { p.is_irreducible(m.ctx)? }

    /// A hash of the polynomial, as text. Equal polynomials have the same one on every machine.
    /// : polynomial -> string
    /// > fingerprint((x + 1)^2) == fingerprint(x^2 + 2*x + 1)
    /// true
    /// >>> crt.fingerprint((crt.x + 1) ** 2) == crt.fingerprint(crt.x**2 + 2 * crt.x + 1)
    /// True
    fn fingerprint(_, p: Poly) { p.fingerprint().to_string() }
}

/// The variable that was given, or else the only one.
fn main_variable(p: &Poly, given: Option<Var>) -> Result<Var> {
    match (given, p.vars()) {
        (Some(var), _) => Ok(var),
        (None, []) => Ok(Var::symbol("x")),
        (None, [only]) => Ok(only.clone()),
        (None, vars) => {
            bail!("this polynomial has {} variables, so a second argument must say which is meant", vars.len())
        }
    }
}
