//! The degrees of a resultant, from its restrictions to random lines.
//!
//! A restriction never has a higher degree, so a degree that meets its upper bound is proved. Any other is the greatest
//! seen over enough primes and lines to leave an error under 2^-100.

use super::grid::{Homogenizer, count_exponents};
use super::operands::Operands;
use crate::base::attempt::retry;
use crate::base::{Context, Result};
use crate::modular::{Field, Lanes};
use crate::poly::{Poly, Power};

/// The degrees of a nonzero polynomial in the variables of some operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    pub total: u32,
    pub degrees: Vec<u32>,
}

impl Extent {
    /// The extent of the resultant, unless that is zero.
    pub fn of_resultant(operands: &Operands, ctx: &Context) -> Result<Option<Self>> {
        let count = operands.vars.len();
        let subsets: Vec<Vec<usize>> = (0..count).map(|i| vec![i]).chain([(0..count).collect()]).collect();
        let bounds: Vec<_> = subsets.iter().map(|s| Some(operands.degrees_in(s.iter().copied()).resultant)).collect();
        let mut seen = vec![None; subsets.len()];
        for _ in 0..Field::rounds(operands.degree_bound(), operands.bits_bound()) {
            let lanes = Lanes::new(Field::random(&mut ctx.generator()), ctx);
            let (origin, generic) = (operands.sample(lanes.field(), ctx), operands.sample(lanes.field(), ctx));
            let directions: Vec<_> = subsets.iter().map(|subset| Operands::direction(&generic, subset)).collect();
            let lines = retry("the resultant's degrees", |_| operands.lines(&origin, &directions, lanes, ctx))?;
            seen.iter_mut().zip(&lines).for_each(|(seen, line)| *seen = line.degree().max(*seen));
            if seen == bounds {
                break;
            }
        }
        let degrees = seen[..count].iter().map(|degree| degree.unwrap_or(0) as u32).collect();
        Ok(seen[count].map(|total| Self { total: total as u32, degrees }))
    }

    /// The extent of what is left after dividing by `divisors`, which are factors.
    pub fn without(&self, divisors: &[Power<Poly>], operands: &Operands) -> Self {
        let sum = |degree: &dyn Fn(&Poly) -> u32| divisors.iter().map(|d| d.exponent * degree(&d.base)).sum::<u32>();
        let left = |(degree, var): (&u32, _)| degree - sum(&|poly| poly.degree_in(var));
        Self {
            total: self.total - sum(&|poly| poly.degree() as u32),
            degrees: self.degrees.iter().zip(&operands.vars).map(left).collect(),
        }
    }

    /// Whether `poly` has exactly these degrees.
    pub fn describes(&self, poly: &Poly, operands: &Operands) -> bool {
        poly.degree() == u64::from(self.total)
            && operands.vars.iter().map(|var| poly.degree_in(var)).eq(self.degrees.iter().copied())
    }

    /// The variable of highest degree, which gains the most from being set to 1 in a homogeneous polynomial.
    pub fn highest(&self) -> Option<usize> {
        (0..self.degrees.len()).max_by_key(|&i| self.degrees[i]).filter(|&i| self.degrees[i] > 0)
    }

    /// The variable at `index`, as the one that is set to 1.
    pub fn homogenizer(&self, index: usize, operands: &Operands) -> Homogenizer {
        Homogenizer { var: operands.vars[index].clone(), degree: self.degrees[index], total: self.total }
    }

    /// A bound on the number of terms.
    pub fn terms_bound(&self, homogeneous: bool) -> f64 {
        let mut degrees = self.degrees.clone();
        if let Some(highest) = self.highest().filter(|_| homogeneous) {
            degrees.remove(highest);
        }
        count_exponents(&degrees, self.total.into())
    }
}
