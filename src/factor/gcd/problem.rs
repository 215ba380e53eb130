//! Images of a gcd or a cofactor in two variables, by dense interpolation of univariate gcds (Brown, 1971).

use crate::base::Context;
use crate::base::attempt::{Attempt, Miss, require};
use crate::factor::zippel::{BivariateTerm, Plane, Problem, Stage, View};
use crate::modular::{Field, Nodes, UniPoly, dot};

/// The gcd of two polynomials, or the quotient of the first by it.
pub struct GcdProblem<'a> {
    pub views: &'a [View<'a>; 2],
    pub wants_cofactor: bool,
    /// The degree of the target in each variable.
    pub degrees: Vec<u32>,
}

impl GcdProblem<'_> {
    fn target(&self, a: &UniPoly, b: &UniPoly, field: Field) -> UniPoly {
        let gcd = a.gcd(b, field);
        if self.wants_cofactor { a.div_rem(&gcd, field).0.monic(field) } else { gcd }
    }
}

impl Problem for GcdProblem<'_> {
    fn start(&self, inputs: &[UniPoly], field: Field) -> Attempt<Vec<UniPoly>> {
        Ok(vec![self.target(&inputs[0], &inputs[1], field)])
    }

    fn stage(&self, var: usize, field: Field, ctx: &Context) -> Attempt<impl Stage> {
        let (view, mut rng) = (&self.views[0], ctx.generator());
        // The target's leading term divides that of the input, so this power of y clears its denominator.
        let shift = view.poly.exponent(view.lead, var).min(self.degrees[var]);
        let degree = view.poly.degrees()[var].min(self.degrees[var] + shift);
        let points: Vec<u64> = [1].into_iter().chain((0..degree).map(|_| field.sample(&mut rng))).collect();
        let matrix = Nodes::new(&points, field, ctx)?.interpolation_matrix(ctx)?.ok_or(Miss::Unlucky)?;
        Ok(GcdStage { problem: self, var, shift, points, matrix, field })
    }
}

struct GcdStage<'a> {
    problem: &'a GcdProblem<'a>,
    var: usize,
    shift: u32,
    /// The values of y, of which the first is 1.
    points: Vec<u64>,
    matrix: Vec<Vec<u64>>,
    field: Field,
}

impl GcdStage<'_> {
    fn evaluate(&self, view: &View, entries: &[BivariateTerm], y: u64) -> UniPoly {
        let field = self.field;
        let (powers, mut sums) =
            (field.powers(y, view.poly.degrees()[self.var] as usize + 1), vec![0; view.degree + 1]);
        for run in entries.chunk_by(|a, b| a.t == b.t) {
            sums[run[0].t as usize] = dot(run.iter().map(|entry| (&entry.value, &powers[entry.y as usize])), field);
        }
        UniPoly::new(sums)
    }
}

impl Stage for GcdStage<'_> {
    fn shift(&self) -> u32 {
        self.shift
    }

    fn solve(&self, inputs: &[Vec<BivariateTerm>], known: &[UniPoly], ctx: &Context) -> Attempt<Vec<Plane>> {
        let (field, known) = (self.field, &known[0]);
        let mut values: Plane = known.coefficients()[..known.degree().unwrap_or(0)].iter().map(|&c| vec![c]).collect();
        for &y in &self.points[1..] {
            ctx.check()?;
            let [a, b] = [0, 1].map(|i| self.evaluate(&self.problem.views[i], &inputs[i], y));
            let (target, scale) = (self.problem.target(&a, &b, field), field.pow(y, self.shift.into()));
            require(target.degree() == known.degree())?;
            values.iter_mut().zip(target.coefficients()).for_each(|(row, &c)| row.push(field.mul(c, scale)));
        }
        for row in values.iter_mut().filter(|row| row.iter().any(|&value| value != 0)) {
            ctx.check()?;
            *row = self.matrix.iter().map(|weights| dot(weights.iter().zip(&*row), field)).collect();
        }
        Ok(vec![values])
    }
}
