//! Real roots and their digits.

use crate::lang::error::{Error, bail};
use crate::poly::Poly;
use crate::univariate::roots::{self, Real};

builtins! { "polynomials";
    /// The distinct real roots of a polynomial in one variable, ascending. A rational one is a number, and any other
    /// is a root: an exact value that compares with numbers and roots, and whose digits `decimal` gives.
    /// > real_roots((x^2 - 2) * (2*x - 1)^2)
    /// [real_roots(x^2 - 2)[0], 1/2, real_roots(x^2 - 2)[1]]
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
    /// > print(sqrt(9/4), sqrt(2), decimal(sqrt(sqrt(2)), 6))
    /// 3/2 real_roots(x^2 - 2)[1] 1.18921
    fn sqrt(m, r: Real) {
        if r.is_negative() {
            let error = Error::new("a negative number has no real square root, and this is ");
            return Err(error.ending_in(&r.into()).argument(0));
        }
        r.sqrt(m.ctx)?
    }

    /// A number or a root as text, correctly rounded to between 1 and 100,000 significant digits, with no exponent.
    /// A tie goes away from zero.
    /// > print(decimal(real_roots(x^2 - 2)[1], 20), decimal(1/800, 2))
    /// 1.4142135623730950488 0.0013
    fn decimal(m, r: Real, significant_digits: usize) {
        if significant_digits == 0 {
            return Err(Error::new("a decimal needs at least 1 significant digit").argument(1));
        } else if significant_digits > roots::MAX_DIGITS {
            return Err(Error::limit(format!("a decimal of {significant_digits} digits"), roots::MAX_DIGITS).argument(1));
        }
        match r {
            Real::Irrational(root) => root.decimal(significant_digits, m.ctx)?,
            Real::Rational(number) => roots::decimal(&number, significant_digits),
        }
    }
}
