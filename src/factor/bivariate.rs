//! Hensel lifting of a factorization in t, at y = 1, to one in t and y.
//!
//! The monic factors are power series in z = y - 1, and are found one order at a time. Their running products are
//! formed at fixed values of t, which makes the cost cubic in the degrees (Monagan and Paluck, 2022). A true factor
//! times the leading coefficient is a polynomial in y of bounded degree, so the order after that exposes a false one.

use super::zippel::{BivariateTerm, Plane, Stage, View};
use crate::base::Context;
use crate::base::attempt::{Attempt, Miss, require};
use crate::modular::{Field, Nodes, UniPoly, dot};

/// What the lifts for one variable share.
pub struct Lifter {
    field: Field,
    /// The degree of the polynomial in y.
    degree: usize,
    /// The power of y in its leading coefficient.
    shift: u32,
    /// The powers of each value of t. There are as many values as the degree in t.
    powers: Vec<Vec<u64>>,
    /// The matrix from those values to coefficients.
    matrix: Vec<Vec<u64>>,
}

/// One factor, with the product of the factors up to it.
struct Link {
    image: UniPoly,
    /// The inverse, modulo `image`, of all the other factors.
    inverse: UniPoly,
    /// The series of each coefficient in t below the leading one.
    series: Plane,
    /// The series of the factor at each value of t.
    factor: Plane,
    /// The series of the product at each value of t.
    product: Plane,
}

impl Lifter {
    /// Prepares to lift images of `view` in its variable at index `var`.
    pub fn new(view: &View, var: usize, field: Field, ctx: &Context) -> Attempt<Self> {
        let points: Vec<u64> = (0..view.degree as u64).map(|t| t % field.prime()).collect();
        let matrix = Nodes::new(&points, field, ctx)?.interpolation_matrix(ctx)?.ok_or(Miss::Unlucky)?;
        let powers = points.iter().map(|&t| field.powers(t, view.degree + 1)).collect();
        let (degree, shift) = (view.poly.degrees()[var] as usize, view.poly.exponent(view.lead, var));
        Ok(Self { field, degree, shift, powers, matrix })
    }

    /// The series in z of each coefficient in t, once the image is divided by its leading coefficient.
    fn monic_series(&self, entries: &[BivariateTerm], ctx: &Context) -> Attempt<Plane> {
        let field = self.field;
        let unit = entries.last().and_then(|entry| field.inv(entry.value)).ok_or(Miss::Unlucky)?;
        let mut rows = vec![vec![0; self.degree + 2]; self.powers.len() + 1];
        for entry in entries {
            let sum = &mut rows[entry.t as usize][entry.y as usize];
            *sum = field.add(*sum, field.mul(entry.value, unit));
        }
        for row in &mut rows {
            ctx.check()?;
            translate(row, |a, b| field.add(a, b));
            for _ in 0..self.shift {
                (1..row.len()).for_each(|i| row[i] = field.sub(row[i], row[i - 1]));
            }
        }
        Ok(rows)
    }

    /// The polynomial in y that is `series` times the power of y in the leading coefficient.
    fn polynomial(&self, mut series: Vec<u64>, ctx: &Context) -> Attempt<Vec<u64>> {
        ctx.check()?;
        for _ in 0..self.shift {
            (1..series.len()).rev().for_each(|i| series[i] = self.field.add(series[i], series[i - 1]));
        }
        require(series.pop() == Some(0))?;
        translate(&mut series, |a, b| self.field.sub(a, b));
        Ok(series)
    }

    /// Appends the next order, `term`, to the series of a factor.
    fn extend(&self, link: &mut Link, term: &UniPoly) {
        link.series.iter_mut().enumerate().for_each(|(power, series)| series.push(term.coefficient(power)));
        for (series, powers) in link.factor.iter_mut().zip(&self.powers) {
            series.push(dot(term.coefficients().iter().zip(powers), self.field));
        }
    }

    /// The factors `known` of `whole` and their cofactor, at order 0.
    fn links(&self, whole: &UniPoly, known: &[UniPoly], ctx: &Context) -> Attempt<Vec<Link>> {
        let (field, count) = (self.field, self.powers.len());
        let words = 3.0 * (known.len() + 1) as f64 * count as f64 * (self.degree + 2) as f64;
        ctx.ensure_memory(8.0 * words, || format!("lifting {} factors", known.len() + 1))?;
        let (cofactor, rest) = whole.div_rem(&known.iter().fold(UniPoly::one(), |a, b| a.mul(b, field)), field);
        require(rest.is_zero())?;
        let table = |rows| (0..rows).map(|_| Vec::with_capacity(self.degree + 2)).collect::<Plane>();
        let mut links: Vec<Link> = Vec::new();
        for image in known.iter().chain([&cofactor]) {
            ctx.check()?;
            let inverse = whole.div_rem(image, field).0.inverse_mod(image, field).ok_or(Miss::Unlucky)?;
            let series = table(image.degree().unwrap_or(0));
            let mut link = Link { image: image.clone(), inverse, series, factor: table(count), product: table(count) };
            self.extend(&mut link, image);
            for (t, product) in link.product.iter_mut().enumerate() {
                product.push(field.mul(link.factor[t][0], links.last().map_or(1, |before| before.product[t][0])));
            }
            links.push(link);
        }
        Ok(links)
    }

    /// Starts order `k` of each running product from the lower orders, and gives that order of the whole product.
    fn predict(&self, links: &mut [Link], k: usize) -> UniPoly {
        let field = self.field;
        let mut values = vec![0; self.powers.len()];
        links[0].product.iter_mut().for_each(|product| product.push(0));
        for i in 1..links.len() {
            let (before, link) = links.split_at_mut(i);
            let (before, link) = (&before[i - 1], &mut link[0]);
            for (t, value) in values.iter_mut().enumerate() {
                let known = dot(before.product[t][1..k].iter().zip(link.factor[t][1..k].iter().rev()), field);
                link.product[t].push(known);
                *value = field.add(known, field.mul(*value, link.factor[t][0]));
            }
        }
        UniPoly::new(self.matrix.iter().map(|weights| dot(weights.iter().zip(&values), field)).collect())
    }

    /// Shares out the `error` at order `k` among the factors, and completes that order of the running products.
    fn correct(&self, links: &mut [Link], k: usize, error: &UniPoly) {
        let field = self.field;
        let mut before: Option<&Plane> = None;
        for link in links {
            let term = error.div_rem(&link.image, field).1.mul_mod(&link.inverse, &link.image, field);
            self.extend(link, &term);
            for (t, (product, factor)) in link.product.iter_mut().zip(&link.factor).enumerate() {
                let ends = before.map_or([1, 0], |before| [before[t][0], before[t][k]]);
                product[k] = field.add(product[k], dot(ends.iter().zip([&factor[k], &factor[0]]), field));
            }
            before = Some(&link.product);
        }
    }
}

impl Stage for Lifter {
    fn shift(&self) -> u32 {
        self.shift
    }

    fn solve(&self, inputs: &[Vec<BivariateTerm>], known: &[UniPoly], ctx: &Context) -> Attempt<Vec<Plane>> {
        let rows = self.monic_series(&inputs[0], ctx)?;
        let order = |k: usize| UniPoly::new(rows.iter().map(|row| row[k]).collect());
        let mut links = self.links(&order(0), known, ctx)?;
        for k in 1..self.degree + 2 {
            ctx.check()?;
            let error = order(k).sub(&self.predict(&mut links, k), self.field);
            self.correct(&mut links, k, &error);
        }
        links.pop();
        links.into_iter().map(|link| link.series.into_iter().map(|row| self.polynomial(row, ctx)).collect()).collect()
    }
}

/// Turns the coefficients of p(x) into those of p(x + 1) if `step` adds, or of p(x - 1) if it subtracts.
fn translate(coefficients: &mut [u64], step: impl Fn(u64, u64) -> u64) {
    let degree = coefficients.iter().rposition(|&c| c != 0).unwrap_or(0);
    for start in (0..degree).rev() {
        (start..degree).for_each(|i| coefficients[i] = step(coefficients[i], coefficients[i + 1]));
    }
}
