//! A forecast of the time that the closed forms take, good to a small factor.
//!
//! For degrees `m` and `n`, the resultant has degree `n` in the coefficients of `f` and `m` in those of `g`. Its terms
//! are among those of one coefficient of `f^n g^m`, whose number is estimated, and each method's work follows from it.
//!
//! The times are empirical. They only choose between two ways to one result, so a small factor does no harm.

use super::{Method, ordered};
use crate::base::{Context, Result};
use crate::poly::growth::{Growth, side, simplex};
use crate::poly::{Poly, Var, var};

/// Nanoseconds for one product of terms with machine-word coefficients.
const PRODUCT: f64 = 8.0;

/// Nanoseconds to sort and write one term.
const TERM: f64 = 40.0;

/// Nanoseconds for one operation on tiny polynomials.
const OPERATION: f64 = 1500.0;

/// About how many nanoseconds [`super::resultant`] takes on one core. It is finite, however large.
pub fn cost(f: &Poly, g: &Poly, var: &Var, ctx: &Context) -> Result<f64> {
    ctx.check()?;
    let (f, g, _) = ordered(f, g, var);
    if f.is_zero() || g.is_zero() {
        return Ok(0.0);
    }
    let (high, low) = (f.degree_in(var), g.degree_in(var));
    let (m, n) = (f64::from(high), f64::from(low));
    let model = Model::new(f, g, var);
    let (f_terms, g_terms, output) = (f.len() as f64, g.len() as f64, model.terms(n, m));
    let parts = f.len().min(high as usize + 1);
    let (products, operations) = match Method::choose(high, low, parts, model.vars.len()) {
        // A power of g.
        _ if low == 0 => (output * g_terms, 1.0),
        // Horner's rule: at each step the sum so far meets one of the two coefficients of g.
        Method::Linear => (output * (g_terms / 2.0).min(m * m), 4.0 * parts as f64),
        // Half of all products of two terms of f, and then a recurrence in the coefficients of g.
        Method::Quadratic => {
            (f_terms * f_terms / 2.0 + output * g_terms.min(2.0 * m * m), 3.0 * (parts * parts) as f64)
        }
        // Expansion by minors, of which there are 2^m. The last row, times minors one order less, outweighs the rest.
        Method::Bezout => (2.0 * m * model.terms(1.0, 1.0) * model.terms(n - 1.0, m - 1.0), m * m.exp2()),
        // The last remainders are the largest: products of the result's size with that of the one before.
        Method::Subresultant => {
            let operations = (m - n + 1.0 + n) * (n + 1.0) * 2.0;
            ((m - n + n * n / 4.0) * output * model.terms(n - 1.0, m * (n - 1.0) / n) / 4.0, operations)
        }
    };
    // Up to two words, sums stay in machine integers. Past that a product allocates, and grows as Karatsuba's does.
    let limbs = (n * f.numerators().log_norm() + m * g.numerators().log_norm()) / 64.0;
    let weight = if limbs < 2.0 { 1.0 } else { 4.0 + limbs * (1.0 + limbs / 8.0).min(limbs.sqrt()) };
    let nanoseconds = weight * (products * PRODUCT + (output + f_terms) * TERM) + operations * OPERATION;
    Ok(nanoseconds.min(1e300))
}

/// The sizes of polynomials in the coefficients of `f` and `g`.
struct Model<'a> {
    operands: [&'a Poly; 2],
    growths: [Growth; 2],
    var: &'a Var,
    /// The variables of the coefficients.
    vars: Vec<Var>,
    /// The dimension of the support of products of the two.
    dimension: usize,
}

impl<'a> Model<'a> {
    fn new(f: &'a Poly, g: &'a Poly, var: &'a Var) -> Self {
        let mut vars = var::union(f.vars().iter().chain(g.vars()));
        let dimension = vars.len().saturating_sub(usize::from(f.is_homogeneous() && g.is_homogeneous()));
        vars.retain(|other| other != var);
        Self { operands: [f, g], growths: [Growth::of(f), Growth::of(g)], var, vars, dimension }
    }

    /// About the number of terms in a middle coefficient of `f^i g^j`.
    fn terms(&self, i: f64, j: f64) -> f64 {
        let [f, g] = self.operands;
        let mix = |measure: &dyn Fn(&Poly) -> f64| i * measure(f) + j * measure(g);
        // Two extremes: no two products of terms coincide, or the supports are simplices in the same space.
        let independent = self.growths[0].terms(i) * self.growths[1].terms(j);
        let overlapping = simplex(self.dimension, mix(&|poly| side(self.dimension, poly.len() as f64)));
        // The terms are shared among the powers of the eliminated variable, and cannot outnumber the degrees' box.
        let powers = mix(&|poly| poly.degree_in(self.var).into()) + 1.0;
        let in_box: f64 = self.vars.iter().map(|var| mix(&|poly| poly.degree_in(var).into()) + 1.0).product();
        // The more variables each operand has to itself, the nearer their terms are to independent.
        let own = |a: &Poly, b: &Poly| {
            a.vars().iter().filter(|var| b.index_of(var).is_none()).count() as f64
                / a.vars().len().saturating_sub(1).max(1) as f64
        };
        let apart = if f.vars().len() < g.vars().len() { own(f, g) } else { own(g, f) }.min(1.0);
        (independent.powf(apart) * overlapping.min(independent).powf(1.0 - apart) / powers).clamp(1.0, in_box)
    }
}
