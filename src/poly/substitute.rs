//! Replacing variables by polynomials or by other variables.
//!
//! Numbers go in first, which keeps the substitution simultaneous since they hold no variable. The polynomial is then
//! split by the other replaced variables, and Horner's rule removes them one by one from the last.

use super::build::{Terms, checked_degree};
use super::layout::Repack;
use super::{Layout, Poly, Var, numbers, var};
use crate::base::{Context, Result};

impl Poly {
    /// Replaces each variable of `values` by its polynomial, all at once. Of repeated variables the first counts.
    pub fn substitute(&self, values: &[(Var, Self)], ctx: &Context) -> Result<Self> {
        let mut values: Vec<&(Var, Self)> = values.iter().filter(|(var, _)| self.index_of(var).is_some()).collect();
        values.sort_by_key(|(var, _)| var);
        values.dedup_by_key(|(var, _)| var);
        let mut numbers = Vec::new();
        values.retain(|(var, value)| {
            let number = value.as_constant().filter(|number| numbers::suits(number, self.degree_in(var)));
            number.map(|number| numbers.push((var.clone(), number))).is_none()
        });
        let rest = if numbers.is_empty() { self.clone() } else { numbers::substitute(self, &numbers, ctx)? };
        if values.is_empty() {
            return Ok(rest);
        }
        let vars: Vec<Var> = values.iter().map(|(var, _)| var.clone()).collect();
        let mut parts = rest.split(&vars, ctx)?;
        for (level, (_, value)) in values.iter().enumerate().rev() {
            let runs = parts.chunk_by(|a, b| a.0[..level] == b.0[..level]);
            parts =
                runs.map(|run| Ok((run[0].0[..level].to_vec(), horner(run, value, ctx)?))).collect::<Result<_>>()?;
        }
        Ok(parts.pop().map_or_else(Self::zero, |part| part.1))
    }

    /// Replaces each variable by its image. Variables with the same image become one.
    pub fn rename(&self, image: &dyn Fn(&Var) -> Var, ctx: &Context) -> Result<Self> {
        let images: Vec<Var> = self.vars().iter().map(image).collect();
        if images == self.vars() {
            return Ok(self.clone());
        }
        let what = || format!("renaming the variables of {} terms", self.len());
        if images.is_sorted_by(|a, b| a < b) {
            ctx.ensure_memory(self.bytes() as f64, what)?;
            return Ok(self.with_vars(images));
        }
        ctx.ensure_memory(3.0 * self.bytes() as f64, what)?;
        let vars = var::union(&images);
        let targets: Vec<usize> = var::positions(&images, &vars).flatten().collect();
        let mut degrees: Vec<u128> = vec![0; vars.len()];
        if vars.len() == images.len() {
            targets.iter().zip(self.degrees()).for_each(|(&target, &degree)| degrees[target] = degree.into());
        } else {
            let mut sums = degrees.clone();
            for term in 0..self.len() {
                ctx.check()?;
                for (index, &target) in targets.iter().enumerate() {
                    sums[target] += u128::from(self.exponent(term, index));
                }
                degrees.iter_mut().zip(&mut sums).for_each(|(degree, sum)| *degree = std::mem::take(sum).max(*degree));
            }
        }
        let degrees: Vec<u32> = vars.iter().zip(degrees).map(|(v, d)| checked_degree(v, d)).collect::<Result<_>>()?;
        let layout = Layout::new(&degrees);
        let keys = Repack::new(self.layout(), &layout, targets.into_iter().map(Some)).apply(self.keys());
        let terms = Terms { keys, numerators: self.numerators().clone() }.sorted(layout.words());
        ctx.check()?;
        Ok(terms.finish(&vars, &layout, self.denominator().clone()))
    }
}

/// The sum of each coefficient in `run` times `value` to its last exponent. Those exponents descend.
fn horner(run: &[(Vec<u32>, Poly)], value: &Poly, ctx: &Context) -> Result<Poly> {
    let exponent = |index: usize| run.get(index).and_then(|part| part.0.last()).map_or(0, |&e| u64::from(e));
    if value.len() <= 1 && (exponent(0) < 256 || value.numerators().max_bits() * value.denominator().bits() <= 1) {
        // The powers are single terms and take little room, so one sum of products takes each term once.
        let pair = |index: usize| Ok((run[index].1.clone(), value.pow(exponent(index), ctx)?));
        return Poly::sum_of_products(&(0..run.len()).map(pair).collect::<Result<Vec<_>>>()?, ctx);
    }
    value.ensure_power(exponent(0), ctx)?;
    (0..run.len()).try_fold(Poly::zero(), |sum, index| {
        sum.add(&run[index].1, ctx)?.mul(&value.pow(exponent(index) - exponent(index + 1), ctx)?, ctx)
    })
}
