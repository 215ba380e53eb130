//! Square systems of equations of degree two in their unknowns and parameters together.

use std::borrow::Cow;

use super::Ball;
use crate::base::Context;
use crate::modular::kernels::Kernel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    One,
    Unknown(usize),
    Parameter(usize),
}

/// A product of two variables, which is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub factors: [Variable; 2],
    pub is_negative: bool,
}

/// As many equations as unknowns, each a sum of terms that is to be zero. No unknown is zero at a solution, so errors
/// are measured relative to each.
#[derive(Clone, Debug)]
pub struct Quadrics {
    pub equations: Vec<Vec<Term>>,
    pub parameters: usize,
    /// Whether exchanging each unknown of even index with the next takes solutions to solutions, for all parameters.
    /// Only one solution of each such pair is then listed.
    pub has_mirror: bool,
}

impl Variable {
    /// What stands for this variable, among the things that stand for each.
    pub fn pick<'a, T>(self, one: &'a T, unknowns: &'a [T], parameters: &'a [T]) -> &'a T {
        match self {
            Self::One => one,
            Self::Unknown(index) => &unknowns[index],
            Self::Parameter(index) => &parameters[index],
        }
    }
}

impl Term {
    pub fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    /// The unknowns in this term, each with the other factor, which up to sign is the derivative by it.
    pub fn derivatives(self) -> impl Iterator<Item = (usize, Variable)> {
        let [a, b] = self.factors;
        [(a, b), (b, a)].into_iter().filter_map(|pair| match pair {
            (Variable::Unknown(index), other) => Some((index, other)),
            _ => None,
        })
    }

    /// The value of a sum of terms.
    pub fn sum(terms: &[Self], unknowns: &[Ball], parameters: &[Ball], bits: u64, ctx: &Context) -> Ball {
        let (one, kernel) = (Ball::dyadic(1, 0), Kernel::detect(ctx.instructions()));
        terms.iter().fold(Ball::ZERO, |sum, term| {
            let [a, b] = term.factors.map(|factor| factor.pick(&one, unknowns, parameters));
            let product =
                if term.factors[1] == Variable::One { Cow::Borrowed(a) } else { Cow::Owned(a.mul_by(kernel, b, bits)) };
            if term.is_negative { sum.sub(&product, bits) } else { sum.add(&product, bits) }
        })
    }
}

impl Quadrics {
    pub fn unknowns(&self) -> usize {
        self.equations.len()
    }
}
