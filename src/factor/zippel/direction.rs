//! A main variable in which the leading coefficient is one term.
//!
//! Each variable x is replaced by `x t^w`, for a small weight w. If one term alone has the greatest weight, then the
//! same is true of every divisor (the separating terms of Huang and Gao, 2022). One variable, the anchor, has weight ±1
//! and is set to 1. That makes the change invertible up to monomials, so it keeps gcds and factorizations.

use crate::base::{Context, Result};
use crate::poly::Poly;
use crate::univariate::ensure_dense;

/// The number of random directions that are compared, when that many are needed or come cheaply.
const TRIALS: usize = 12;

/// A weight for each variable of a polynomial.
pub struct Direction {
    pub anchor: usize,
    pub weights: Vec<i64>,
}

/// The least and greatest weight of a term, and whether each belongs to one term alone.
struct Extent {
    ends: [i64; 2],
    single: [bool; 2],
}

impl Direction {
    /// The direction whose main variable is simply the one at index `anchor` of `f`.
    pub fn axis(f: &Poly, anchor: usize) -> Self {
        Self { anchor, weights: (0..f.vars().len()).map(|var| i64::from(var == anchor)).collect() }
    }

    /// A cheap direction in which `f`, which has several terms, has one leading term.
    pub fn isolating(f: &Poly, ctx: &Context) -> Result<Self> {
        let (count, mut rng) = (f.vars().len(), ctx.rng());
        let anchor = (0..count).max_by_key(|&var| f.degrees()[var]).unwrap_or(0);
        let mean_degree = f.degrees().iter().map(|&degree| f64::from(degree)).sum::<f64>() / count as f64;
        let mut best: Option<(f64, Self)> = None;
        let mut trial = 0;
        loop {
            ctx.check()?;
            let mut direction = Self::axis(f, if trial < count { trial } else { anchor });
            if let Some(round) = trial.checked_sub(count) {
                let reach = 1 << (round / TRIALS).min(16);
                for var in (0..count).filter(|&var| var != anchor) {
                    direction.weights[var] = if round == 0 { 1 } else { rng.i64(-reach..=reach) };
                }
            }
            let Extent { ends: [low, high], single } = direction.extent(f);
            // A higher degree spreads the terms, so it takes fewer images, but each costs more to solve.
            let cost = f.len() as f64 / (high - low) as f64 + 8.0 * (high - low) as f64 * mean_degree;
            if single.contains(&true) && best.as_ref().is_none_or(|best| cost < best.0) {
                if !single[1] {
                    direction.weights.iter_mut().for_each(|weight| *weight = -*weight);
                }
                best = Some((cost, direction));
            }
            trial += 1;
            if trial.checked_sub(count).is_some_and(|round| round % TRIALS == 0)
                && let Some((_, direction)) = best
            {
                return Ok(direction);
            }
        }
    }

    fn weigh<'a>(&self, f: &'a Poly) -> impl Iterator<Item = i64> + use<'a> {
        let used: Vec<(usize, i64)> = self.weights.iter().copied().enumerate().filter(|&(_, w)| w != 0).collect();
        (0..f.len()).map(move |term| used.iter().map(|&(var, w)| w * i64::from(f.exponent(term, var))).sum())
    }

    fn extent(&self, f: &Poly) -> Extent {
        let mut extent = Extent { ends: [i64::MAX, i64::MIN], single: [false; 2] };
        for weight in self.weigh(f) {
            for (side, reaches) in [weight <= extent.ends[0], weight >= extent.ends[1]].into_iter().enumerate() {
                if reaches {
                    extent.single[side] = weight != extent.ends[side];
                    extent.ends[side] = weight;
                }
            }
        }
        extent
    }
}

/// A nonzero polynomial seen in a direction, and divided by its lowest power of t.
pub struct View<'a> {
    pub poly: &'a Poly,
    pub direction: &'a Direction,
    /// The power of t in each term.
    pub powers: Vec<u32>,
    /// The degree in t.
    pub degree: usize,
    /// A term of that degree.
    pub lead: usize,
}

impl<'a> View<'a> {
    /// Fails if the degree in t is past the limit.
    pub fn new(poly: &'a Poly, direction: &'a Direction, ctx: &Context) -> Result<Self> {
        let [low, high] = direction.extent(poly).ends;
        ensure_dense(high.abs_diff(low))?;
        ctx.ensure_memory(4.0 * poly.len() as f64, || format!("an image of {} terms", poly.len()))?;
        ctx.check()?;
        let powers: Vec<u32> = direction.weigh(poly).map(|weight| (weight - low) as u32).collect();
        let degree = (high - low) as usize;
        let lead = powers.iter().position(|&power| power as usize == degree).unwrap_or(0);
        Ok(Self { poly, direction, powers, degree, lead })
    }
}
