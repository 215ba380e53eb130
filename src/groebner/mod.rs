//! Systems of polynomial equations modulo a prime, by Faugère's F4 (1999) in the graded reverse lexicographic order.
//!
//! Some variables are odd, and the terms of each polynomial agree in parity. So every matrix splits in two, and the
//! even monomials span a subalgebra of the quotient, which is what a solution gives: see [`Algebra`].
//!
//! Most of F4's work is bookkeeping, or rows that reduce to zero. A first run records the rest as a [`Trace`]
//! (Traverso, 1988), which serves other primes and other coefficients.

mod algebra;
mod basis;
mod echelon;
mod exact;
mod matrix;
mod monomial;
mod nilradical;
mod pairs;
mod quotient;
mod trace;

pub use algebra::Algebra;
pub use basis::Basis;
pub use exact::ExactAlgebra;
pub use monomial::Monomial;
pub use nilradical::{Nilpotents, Relation};
pub use trace::Trace;

/// The monomials of a system. Its coefficients come separately: the equations' and then the observables', end to end.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// The number of variables. The last is even, and is the one whose values are sought.
    pub variables: usize,
    /// The product of the odd variables.
    pub odd: Monomial,
    /// The distinct monomials of each equation, in any order.
    pub equations: Vec<Vec<Monomial>>,
    /// The terms of even polynomials whose images in the quotient are wanted.
    pub observables: Vec<Vec<Monomial>>,
}
