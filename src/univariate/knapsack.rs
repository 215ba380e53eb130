//! Recombination in polynomial time, after van Hoeij (2002) and Hart, van Hoeij and Novocin (2011).
//!
//! The map from g to f g'/g turns products into sums, and gives small coefficients when g is a true factor. So the 0/1
//! vectors of the true factors are short in a lattice that is fed these coefficients, a few bits at a time. No short
//! vector is ever dropped. Hence modular factors that the lattice cannot tell apart belong to one true factor, and when
//! each such class gives a factor, those are irreducible.

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::hensel::{self, Lifted};
use super::{IntPoly, lattice};
use crate::base::{Context, Result};
use crate::modular::{Field, UniPoly};

/// The bits of a coefficient in one column of the lattice.
const WINDOW: u64 = 32;
/// The bits from one window to the next. Windows overlap, so that no bit is lost in the rounding.
const STEP: usize = 22;

/// The leading coefficients that are tried before all the others, which cost a product of long integers for each pair.
const LEADING_COLUMNS: usize = 24;

/// The bits of a first lift. A factor's coefficients are seldom larger than those of `f`, whatever Mignotte's bound says.
pub fn likely_bits(f: &IntPoly, factors: usize) -> u64 {
    let bound = f.max_bits() + f.leading().bits() + 2 * u64::from(f.0.len().ilog2());
    bound.min(f.factor_bits()) + 2 * (WINDOW + factors as u64)
}

/// The irreducible factors of the primitive `f`, whose square-free image over `field` has the factors `images`.
pub fn factor(f: &IntPoly, images: &[UniPoly], field: Field, ctx: &Context) -> Result<Vec<IntPoly>> {
    let (degree, mut bits) = (f.0.len() - 1, likely_bits(f, images.len()));
    let sizes = Vec::from_iter(f.0.iter().map(|c| if c.is_zero() { f64::NEG_INFINITY } else { c.bits() as f64 }));
    loop {
        let lifted = hensel::lift(f, images, field, bits, ctx)?;
        let bytes = (images.len() * f.0.len()) as f64 * (64.0 + bits as f64 / 8.0);
        ctx.ensure_memory(bytes, || format!("recombining {} factors", images.len()))?;
        let (mut knapsack, leading) = (Knapsack::new(images.len()), degree.saturating_sub(LEADING_COLUMNS));
        for powers in [leading..degree, 0..leading].into_iter().filter(|powers| !powers.is_empty()) {
            let data = lifted.factors.iter().map(|g| logarithmic_derivative(f, g, powers.start, &lifted, ctx));
            let (data, mut columns) = (data.collect::<Result<Vec<_>>>()?, Vec::new());
            for power in powers.clone() {
                ctx.check()?;
                columns.push((coefficient_bits(&sizes, power), power - powers.start));
            }
            columns.sort_unstable();
            for (size, column) in columns {
                for skipped in (0..bits.saturating_sub(size + WINDOW)).step_by(STEP) {
                    ctx.check()?;
                    let window = |g: &IntPoly| {
                        let fraction = (g.0.get(column)? << skipped).mod_floor(&lifted.modulus);
                        ((fraction << (WINDOW + 1)) / &lifted.modulus).to_i64().map(|twice| (twice + 1) / 2)
                    };
                    if knapsack.feed(&data.iter().map(|g| window(g).unwrap_or(0)).collect::<Vec<_>>(), ctx)?
                        && let Some(factors) = knapsack.solution(f, &lifted, ctx)?
                    {
                        return Ok(factors);
                    }
                }
            }
            // If every modular factor is a true one, no column holds anything new.
            if let Some(factors) = knapsack.solution(f, &lifted, ctx)? {
                return Ok(factors);
            }
        }
        bits *= 2;
    }
}

/// A lattice with a short vector for each true factor: `scale` at each of its modular factors, and in every later
/// column at most `scale` in size.
struct Knapsack {
    rows: Vec<Vec<i64>>,
    count: usize,
    scale: i64,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        // Each window is rounded by at most a half, and the exact sum for a true factor is at most 1.
        let scale = count as i64 / 2 + 2;
        let row = |i| (0..count).map(|j| if i == j { scale } else { 0 }).collect();
        Self { rows: (0..count).map(row).collect(), count, scale }
    }

    /// Adds a column with one window for each modular factor, and tells whether it held anything new.
    fn feed(&mut self, windows: &[i64], ctx: &Context) -> Result<bool> {
        let (width, modulus) = (self.rows.first().map_or(0, Vec::len), 1i128 << WINDOW);
        let entry = |row: &Vec<i64>| {
            let sum = lattice::inner(row, windows) / i128::from(self.scale);
            ((sum + modulus / 2).rem_euclid(modulus) - modulus / 2) as i64
        };
        let entries: Vec<i64> = self.rows.iter().map(entry).collect();
        let bound = self.scale.unsigned_abs().pow(2) * (width as u64 + 1);
        if entries.iter().all(|entry| entry.unsigned_abs() <= bound.isqrt()) {
            return Ok(false);
        }
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        self.rows.insert(0, std::iter::repeat_n(0, width).chain([1 << WINDOW]).collect());
        lattice::keep_short(&mut self.rows, bound, ctx)?;
        Ok(true)
    }

    /// The factors of `f`, if every class of modular factors gives one.
    fn solution(&self, f: &IntPoly, lifted: &Lifted, ctx: &Context) -> Result<Option<Vec<IntPoly>>> {
        let mut classes: IndexMap<Vec<i64>, Vec<usize>> = IndexMap::new();
        for i in 0..self.count {
            classes.entry(self.rows.iter().map(|row| row[i]).collect()).or_default().push(i);
        }
        if classes.len() > self.rows.len() {
            return Ok(None);
        }
        let (mut factors, mut rest) = (Vec::new(), f.clone());
        for class in classes.values().skip(1) {
            let Some([factor, cofactor]) = lifted.divide(&rest, class, ctx)? else { return Ok(None) };
            factors.push(factor);
            rest = cofactor;
        }
        factors.push(rest);
        Ok(Some(factors))
    }
}

/// The coefficients of `f g'/g` from the power `first` on, for one of the lifted factors `g`, up to multiples of the
/// modulus. They follow from as many leading coefficients of `f` and of `g`.
fn logarithmic_derivative(f: &IntPoly, g: &IntPoly, first: usize, lifted: &Lifted, ctx: &Context) -> Result<IntPoly> {
    let count = f.0.len() - 1 - first;
    let leading = |poly: &IntPoly| Vec::from_iter(poly.0.iter().rev().take(count).cloned());
    let (mut quotient, divisor, derivative) = (leading(f), leading(g), leading(&g.derivative()));
    quotient.truncate(f.0.len() - g.0.len() + 1);
    let mut product = vec![BigInt::zero(); count];
    for at in 0..quotient.len() {
        ctx.check()?;
        let digit = lifted.balanced(&quotient[at]);
        quotient[at..].iter_mut().zip(&divisor).for_each(|(rest, c)| *rest -= c * &digit);
        product[at..].iter_mut().zip(&derivative).for_each(|(sum, c)| *sum += c * &digit);
    }
    Ok(IntPoly::new(product.iter().rev().map(|c| lifted.balanced(c)).collect()))
}

/// A bound in bits on the coefficient of `x^power` in `f g'/g`, for any factor `g`.
///
/// That is a sum, over roots a, of coefficients of `f / (x - a)`. Each is the sum of `f_i a^(i - power - 1)` over the
/// `i` above `power`, and also minus that sum over the other `i`. For any radius, the first form bounds it when a is
/// inside, and the second when a is outside. Bisection finds the radius at which they balance.
///
/// `sizes` are the bits of the coefficients of `f`.
fn coefficient_bits(sizes: &[f64], power: usize) -> u64 {
    let largest = |sizes: &[f64], first: f64, log_radius: f64| {
        sizes.iter().zip(0u32..).map(|(size, i)| size + (first + f64::from(i)) * log_radius).fold(0.0, f64::max)
    };
    let (lower, upper) = sizes.split_at(power + 1);
    let (mut radius, mut step, mut best) = (0.0, largest(sizes, 0.0, 0.0), f64::INFINITY);
    while step * sizes.len() as f64 > 0.5 {
        let (inside, outside) = (largest(upper, 0.0, radius), largest(lower, -(lower.len() as f64), radius));
        best = best.min(inside.max(outside));
        step /= 2.0;
        radius += if inside > outside { -step } else { step };
    }
    (best + 2.0 * (sizes.len() as f64).log2()) as u64 + 2
}
