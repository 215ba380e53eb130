//! The two operands of a resultant, and the bounds on the resultant that follow from their degrees alone.

use std::sync::OnceLock;

use super::grid::{Evaluator, Input, Split, can_pack};
use super::remember;
use crate::base::{Context, Result};
use crate::poly::{Poly, Var, var};

/// The greatest total degree, and the greatest degree in the eliminated variable, at which a resultant is evaluated.
/// The matrices that interpolate along a line have this many rows and columns.
const MAX_DEGREE: u64 = 2500;

/// Two polynomials over Z, each of positive degree in `var`.
pub struct Operands {
    pub polys: [Poly; 2],
    pub var: Var,
    /// The other variables. Points and lists of degrees follow this order.
    pub vars: Vec<Var>,
    evaluators: OnceLock<[Evaluator; 2]>,
    coefficients: OnceLock<[Vec<Poly>; 2]>,
}

impl Operands {
    pub fn new(polys: [Poly; 2], var: Var) -> Self {
        let vars = var::union(polys.iter().flat_map(Poly::vars).filter(|other| **other != var));
        Self { polys, var, vars, evaluators: OnceLock::new(), coefficients: OnceLock::new() }
    }

    /// The degrees in the eliminated variable.
    pub fn orders(&self) -> [u32; 2] {
        self.polys.each_ref().map(|poly| poly.degree_in(&self.var))
    }

    /// The number of terms in both.
    pub fn terms(&self) -> usize {
        self.polys.iter().map(Poly::len).sum()
    }

    /// The operand with more terms.
    pub fn largest(&self) -> &Poly {
        &self.polys[usize::from(self.polys[1].len() > self.polys[0].len())]
    }

    pub fn is_homogeneous(&self) -> bool {
        self.polys.iter().all(Poly::is_homogeneous)
    }

    /// A sum over the rows of the Sylvester matrix.
    pub fn over_rows(&self, value: impl Fn(&Poly) -> f64) -> f64 {
        let [m, n] = self.orders().map(f64::from);
        n * value(&self.polys[0]) + m * value(&self.polys[1])
    }

    /// Bézout's bound on the resultant's total degree. A nonzero resultant of homogeneous operands attains it.
    pub fn degree_bound(&self) -> f64 {
        let [m, n] = self.orders().map(f64::from);
        self.over_rows(|poly| poly.degree() as f64) - m * n
    }

    /// A bound on the base 2 logarithm of the sum of the resultant's absolute coefficients.
    pub fn bits_bound(&self) -> f64 {
        self.over_rows(|poly| poly.numerators().log_norm()) + 1.0
    }

    /// The likely size in bits of the resultant's largest coefficient: that of a product of one entry from each row.
    pub fn likely_bits(&self) -> f64 {
        self.over_rows(|poly| poly.numerators().max_bits() as f64)
    }

    /// As [`Operands::bits_bound`] for any factor of the resultant, by Gelfond's inequality.
    pub fn factor_bits_bound(&self) -> f64 {
        self.bits_bound() + self.over_rows(|poly| poly.degrees().iter().map(|&degree| f64::from(degree)).sum())
    }

    /// Whether a value of the resultant is cheap enough to compute, and says enough, to check an expanded result.
    pub fn can_check(&self) -> bool {
        self.orders().iter().all(|&order| u64::from(order) <= MAX_DEGREE) && self.degree_bound() < 1e12
    }

    /// Whether the resultant is within the limits of the methods that evaluate it.
    pub fn can_evaluate(&self) -> bool {
        let degrees = self.vars.iter().map(|var| self.polys.iter().map(|poly| poly.degree_in(var)).max().unwrap_or(0));
        self.degree_bound() <= MAX_DEGREE as f64
            && self.polys.iter().all(|poly| poly.degree() <= MAX_DEGREE)
            && can_pack(degrees)
    }

    /// Bounds on the total degree in the variables at `subset`: of either operand, and of the resultant.
    pub fn degrees_in(&self, subset: impl Iterator<Item = usize> + Clone) -> SubsetDegrees {
        let bound =
            |poly: &Poly| poly.degree().min(subset.clone().map(|i| u64::from(poly.degree_in(&self.vars[i]))).sum());
        SubsetDegrees {
            operands: self.polys.iter().map(bound).max().unwrap_or(0) as usize,
            resultant: self.over_rows(|poly| bound(poly) as f64).min(self.degree_bound()) as usize,
        }
    }

    /// The operands as inputs whose outputs are their coefficients in the eliminated variable.
    pub fn inputs(&self) -> Vec<Input> {
        let input = |(poly, degree): (&Poly, u32)| Input {
            poly: poly.clone(),
            splits: vec![Split { var: self.var.clone(), degree }],
        };
        self.polys.iter().zip(self.orders()).map(input).collect()
    }

    /// An evaluator of each of [`Operands::inputs`], at points in `vars`.
    pub fn evaluators(&self, ctx: &Context) -> Result<&[Evaluator; 2]> {
        remember(&self.evaluators, || {
            let of_side = |side: usize| Evaluator::new(self.inputs().swap_remove(side), &self.vars, ctx);
            let (f, g) = rayon::join(|| of_side(0), || of_side(1));
            Ok([f?, g?])
        })
    }

    /// Each operand's coefficients in the eliminated variable.
    pub fn coefficients(&self, ctx: &Context) -> Result<&[Vec<Poly>; 2]> {
        let [f, g] = &self.polys;
        remember(&self.coefficients, || Ok([f.coefficients_in(&self.var, ctx)?, g.coefficients_in(&self.var, ctx)?]))
    }

    /// The place of `var` among `vars`.
    pub fn index(&self, var: &Var) -> usize {
        self.vars.partition_point(|other| other < var)
    }
}

/// Bounds on the total degree in some of the variables.
#[derive(Clone, Copy, Default)]
pub struct SubsetDegrees {
    pub operands: usize,
    pub resultant: usize,
}
