//! Lattice reduction (Lenstra, Lenstra and Lovász, 1982) that keeps only what can hold short vectors.
//!
//! Floating point steers the reduction, from exact inner products as in Nguyen and Stehlé's L² (2009). Nothing rests on
//! its accuracy: row operations are exact, and a row is dropped only on the evidence of exact Gram determinants.

use num_bigint::BigInt;
use num_traits::One;

use crate::base::{Context, EngineError, Result};

/// The factor in Lovász's condition.
const DELTA: f64 = 0.95;
/// Entries stay below this, so that inner products fit in 128 bits.
const MAX_ENTRY: i128 = 1 << 54;
/// The passes of size reduction after which floating point has evidently broken down.
const MAX_PASSES: usize = 64;
const BREAKDOWN: EngineError = EngineError::Unverified { what: "a lattice reduction" };

/// The inner product.
pub fn inner(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

/// Replaces the independent `rows` by a reduced basis of a sublattice with every vector of squared length up to `bound`.
pub fn keep_short(rows: &mut Vec<Vec<i64>>, bound: u64, ctx: &Context) -> Result<()> {
    if reduce(rows, ctx)?.last().is_some_and(|&norm| norm > bound as f64) {
        // A vector that uses the last row is at least as long as that row's Gram-Schmidt part.
        let minors = gram_minors(rows, ctx)?;
        rows.truncate(minors.windows(2).rposition(|pair| pair[1] <= &pair[0] * bound).map_or(0, |last| last + 1));
    }
    Ok(())
}

/// Reduces `rows`, and gives the approximate squared lengths of their Gram-Schmidt parts.
fn reduce(rows: &mut [Vec<i64>], ctx: &Context) -> Result<Vec<f64>> {
    let count = rows.len();
    let (mut mu, mut norms, mut parts) = (vec![vec![0.0; count]; count], vec![0.0; count], vec![0.0; count]);
    let along = |mu: &[f64], parts: &[f64]| mu.iter().zip(parts).map(|(a, b)| a * b).sum::<f64>();
    let (mut k, mut passes) = (0, 0);
    while k < count {
        ctx.check()?;
        for j in 0..k {
            parts[j] = inner(&rows[k], &rows[j]) as f64 - along(&mu[j][..j], &parts);
            mu[k][j] = parts[j] / norms[j];
        }
        if mu[k][..k].iter().any(|mu| mu.abs() > 0.51) {
            passes += 1;
            size_reduce(&mut rows[..=k], &mut mu[..=k]).filter(|()| passes < MAX_PASSES).ok_or(BREAKDOWN)?;
            continue;
        }
        passes = 0;
        norms[k] = inner(&rows[k], &rows[k]) as f64 - along(&mu[k][..k], &parts);
        if k > 0 && norms[k] + mu[k][k - 1] * parts[k - 1] < DELTA * norms[k - 1] {
            rows.swap(k - 1, k);
            k -= 1;
        } else {
            k += 1;
        }
    }
    Ok(norms)
}

/// Takes the nearest multiples of the other rows from the last, unless an entry would grow too large.
fn size_reduce(rows: &mut [Vec<i64>], mu: &mut [Vec<f64>]) -> Option<()> {
    let ((row, rows), (own, mu)) = (rows.split_last_mut()?, mu.split_last_mut()?);
    for (j, other) in rows.iter().enumerate().rev() {
        let multiple = own[j].round() as i64;
        if multiple != 0 {
            for (entry, &other) in row.iter_mut().zip(other) {
                let difference = i128::from(*entry) - i128::from(multiple) * i128::from(other);
                *entry = (difference.abs() < MAX_ENTRY).then_some(difference as i64)?;
            }
            own.iter_mut().zip(&mu[j][..j]).for_each(|(own, mu)| *own -= multiple as f64 * mu);
        }
    }
    Some(())
}

/// The Gram determinants of the first 0, 1, 2, ... rows, by Bareiss's elimination.
fn gram_minors(rows: &[Vec<i64>], ctx: &Context) -> Result<Vec<BigInt>> {
    let (mut minors, mut lower) = (vec![BigInt::one()], Vec::<Vec<BigInt>>::new());
    for (k, row) in rows.iter().enumerate() {
        ctx.check()?;
        let mut entries: Vec<BigInt> = Vec::new();
        for (j, other) in rows[..=k].iter().enumerate() {
            let above = lower.get(j).unwrap_or(&entries);
            let step = |entry: BigInt, i: usize| (entry * &minors[i + 1] - &entries[i] * &above[i]) / &minors[i];
            entries.push((0..j).fold(inner(row, other).into(), step));
        }
        minors.push(entries[k].clone());
        lower.push(entries);
    }
    Ok(minors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_relation_is_all_that_is_kept() {
        // 1 + phi - phi^2 = 0, with the powers of the golden ratio scaled by 10^9.
        let mut rows = vec![vec![1, 0, 0, 1_000_000_000], vec![0, 1, 0, 1_618_033_989], vec![0, 0, 1, 2_618_033_989]];
        keep_short(&mut rows, 100, &Context::new(1)).unwrap();
        assert!(rows == [[1, 1, -1, 0]] || rows == [[-1, -1, 1, 0]], "{rows:?}");
    }
}
