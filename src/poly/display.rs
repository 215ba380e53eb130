//! Polynomials as source text, such as `x[1,2]^2 - 2*y/3`.

use std::fmt;

use num_traits::{One, Signed};

use super::Poly;

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let names: Vec<String> = self.vars().iter().map(ToString::to_string).collect();
        for term in 0..self.len() {
            let (numerator, denominator) = self.coefficient(term).into_raw();
            f.write_str(match (term, numerator.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let mut separator = "";
            if !numerator.magnitude().is_one() || self.key(term).iter().all(|&word| word == 0) {
                write!(f, "{}", numerator.magnitude())?;
                separator = "*";
            }
            for (index, name) in names.iter().enumerate() {
                match self.exponent(term, index) {
                    0 => continue,
                    1 => write!(f, "{separator}{name}")?,
                    exponent => write!(f, "{separator}{name}^{exponent}")?,
                }
                separator = "*";
            }
            if !denominator.is_one() {
                write!(f, "/{denominator}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.len() <= 200 { write!(f, "{self}") } else { write!(f, "{} + ... ({} terms)", self.term(0), self.len()) }
    }
}
