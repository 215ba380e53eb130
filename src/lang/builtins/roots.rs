//! Real roots and their digits.

use num_bigint::BigInt;

use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{FromValue, expected, map_of};
use crate::poly::{Poly, Var};
use crate::univariate::roots::{self, Real};

builtins! { "polynomials";
    /// The distinct real roots of a polynomial in one variable, ascending. A rational one is a number, and any other
    /// is a root: an exact value that compares and computes with numbers and roots, and whose digits `decimal` gives.
    /// : polynomial -> [real]
    /// > real_roots((x^2 - 2) * (2*x - 1)^2)
    /// [real_roots(x^2 - 2)[0], 1/2, real_roots(x^2 - 2)[1]]
    /// >>> crt.real_roots((crt.x**2 - 2) * (2 * crt.x - 1))
    /// [<root ≈-1.414213562>, Fraction(1, 2), <root ≈1.414213562>]
    fn real_roots(m, p: Poly) {
        if p.is_zero() {
            bail!("every number is a root of the zero polynomial");
        } else if let [first, second, ..] = p.vars() {
            let error = Error::new(format!("`real_roots` needs a polynomial in one variable, but this has {first} and {second}"));
            return Err(error.help("`subs(p, map)` gives values to variables").argument(0));
        }
        roots::real_roots(&p.to_dense()?, m.ctx)?
    }

    /// The exact square root of a number or a root that is not negative. It is a number if it is rational.
    /// : real -> real
    /// > print(sqrt(9/4), sqrt(2), decimal(sqrt(sqrt(2)), 6))
    /// 3/2 real_roots(x^2 - 2)[1] 1.18921
    /// >>> crt.sqrt(2.25), crt.sqrt(2)
    /// (Fraction(3, 2), <root ≈1.414213562>)
    fn sqrt(m, r: Real) {
        if r.is_negative() {
            let error = Error::new("a negative number has no real square root, and this is ");
            return Err(error.ending_in(&r.into()).argument(0));
        }
        r.sqrt(m.ctx)?
    }

    /// A number or a root as text, correctly rounded to between 1 and 100,000 significant digits, with no exponent.
    /// A tie goes away from zero. In a list or a map's values, it replaces each number and root.
    /// : any, int -> any
    /// > print(decimal(real_roots(x^2 - 2)[1], 20), decimal({1: [1/800, sqrt(3)]}, 2))
    /// 1.4142135623730950488 {1: ["0.0013", "1.7"]}
    /// >>> crt.decimal(crt.sqrt(2), 20)
    /// '1.4142135623730950488'
    fn decimal(m, r: Value, significant_digits: usize) {
        if significant_digits == 0 {
            return Err(Error::new("a decimal needs at least 1 significant digit").argument(1));
        } else if significant_digits > roots::MAX_DIGITS {
            return Err(Error::limit(format!("a decimal of {significant_digits} digits"), roots::MAX_DIGITS).argument(1));
        }
        let text = |real, m: &mut Machine| match real {
            Real::Irrational(root) => Ok(root.decimal(significant_digits, m.ctx)?.into()),
            Real::Rational(number) => Ok(roots::decimal(&number, significant_digits).into()),
        };
        within(&r, m, &mut { text }).map_err(|error| error.argument(0))?
    }

    /// The nearest number with so many decimal `places`, or else the nearest integer. A tie goes away from zero. In a
    /// list or a map's values, it replaces each number and root.
    /// : any, int -> any
    /// > print(round(5/2), round(sqrt(2), 2), round([1234, {"a": -1/3}], -2))
    /// 3 141/100 [1200, {"a": 0}]
    /// >>> crt.round(crt.sqrt(2), 2)
    /// Fraction(141, 100)
    fn round(m, v: Value, places: Option<Places>) {
        let places = places.map_or(0, |places| places.0);
        within(&v, m, &mut |real, m| Ok(real.rounded(places, m.ctx)?.into())).map_err(|error| error.argument(0))?
    }
}

/// A number of decimal places.
pub(super) struct Places(i32);

impl Places {
    pub const MAX: u32 = roots::MAX_DIGITS as u32;
}

impl FromValue for Places {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        match value {
            Value::Int(places) if places.unsigned_abs() <= Self::MAX.into() => Ok(Self(places as i32)),
            _ => Err(expected(&format!("a whole number of places, up to {} either way", Self::MAX), &value)),
        }
    }
}

type Change<'a> = dyn FnMut(Real, &mut Machine) -> Result<Value> + 'a;

/// What `change` makes of a number or a root, or a list or a map with that in place of each.
pub(super) fn within(value: &Value, m: &mut Machine, change: &mut Change) -> Result<Value> {
    let inner = |item: &Value, m: &mut Machine| match item {
        Value::Int(_) | Value::Rational(_) | Value::Root(_) | Value::List(_) | Value::Map(_) => within(item, m, change),
        other => Ok(other.clone()),
    };
    m.tick()?;
    let changed = match value {
        Value::List(list) => m.list_of(list.iter(), inner)?.into(),
        Value::Map(map) => {
            let items = m.list_of(map.values(), inner)?;
            map_of(map.keys().cloned().zip(items.iter().cloned()), m)?
        }
        _ => change(m.convert(value)?, m)?,
    };
    m.made(changed)
}

/// The value of `p`, all of whose variables have one of these `values`.
pub(super) fn value_at(p: &Poly, values: &[(Var, Real)], m: &mut Machine) -> Result<Real> {
    let Some(var) = p.vars().first() else { return Ok(Real::Rational(p.as_constant().unwrap_or_default())) };
    let Some((_, value)) = values.iter().find(|entry| entry.0 == *var) else {
        bail!("with a root among the values, every variable needs a number or a root, and {var} has none")
    };
    if p.vars().len() == 1 {
        let (content, dense) = (Real::Rational(p.content()), p.normalized().to_dense()?);
        return Ok(value.value_of(&dense, m.ctx)?.mul(&content, m.ctx)?);
    }
    let mut sum = Real::from(BigInt::ZERO);
    for (exponents, part) in p.split(std::slice::from_ref(var), m.ctx)? {
        sum = sum.add(&value_at(&part, values, m)?.mul(&value.pow(exponents[0], m.ctx)?, m.ctx)?, m.ctx)?;
    }
    Ok(sum)
}
